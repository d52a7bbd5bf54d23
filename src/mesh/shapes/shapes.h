/* One builder a file; each has its line in the table of geometry.c. */
#pragma once

#include "mesh/geometry.h"

typedef Status ShapeBuilder(const Geometry *geometry, const MeshScales *scales, Mesh *mesh);

ShapeBuilder shape_box, shape_plates, shape_shock;
ShapeBuilder shape_cylinder, shape_flat_plate, shape_sphere, shape_sphere_cone, shape_capsule;
ShapeBuilder shape_stl, shape_user_mesh;
