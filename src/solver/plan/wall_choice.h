/* What a plan makes of the case's walls, and whether its gas and its mesh can have them. */
#pragma once

#include "solver/plan/case.h"

/* Completes the walls: the slip wall, and the first temperatures of those that radiate. Bad input if one does
 * not go with the gas or the form of its energy, whose name is given. */
Status walls_accept(Case *setup, const char *form);
/* Asks for a mesh that can tell the places of `wall.parts` from each other. */
void walls_constrain_mesh(const Case *setup, Geometry *geometry, MeshScales *scales);
/* Bad input if the mesh has no such place. */
Status walls_check_places(const Case *setup, const Mesh *mesh);
