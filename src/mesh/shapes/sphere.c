#include <math.h>

#include "mesh/bodies/outline.h"
#include "mesh/shapes/shapes.h"

Status shape_sphere(const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
    const Arc half_circle = {{geometry->radius, 0}, geometry->radius, 0, M_PI};
    return outline_build_mesh(BODY_REVOLVED, &half_circle, 1, geometry, scales, mesh);
}
