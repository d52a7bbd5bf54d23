/* The boundaries that a grid's nodes show by themselves. `block` holds the nodes of the map's mesh. */
#pragma once

#include "mesh/readers/grid_file.h"
#include "mesh/side_map.h"

/* Marks collapsed faces, the seam of an O-grid and the cut of a C-grid over what the map has, and with
 * `axisymmetric` the faces on y = 0. A wall without thickness stays a wall. Nodes that should coincide are
 * made to, so that fluxes cancel exactly. */
void topology_detect(const SideMap *map, const Block *block, bool axisymmetric);

/* Refuses periodic sides that are not translations of each other. */
Status topology_check_periodic(const SideMap *map, const Block *block);

/* The nodes of the face on `side` of a cell, or of a range of cells. */
IndexRange topology_face_nodes(const Mesh *mesh, int side, IndexRange cells);
