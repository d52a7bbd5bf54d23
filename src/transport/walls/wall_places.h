/* Which of a case's walls each face of a mesh has. No MPI. */
#pragma once

#include "mesh/mesh.h"
#include "transport/wall_properties.h"

/* A case's walls: first those that Patch.wall indexes, and then those of `wall.parts`. */
enum { MOST_WALL_PARTS = 32, MOST_WALLS = WALL_COUNT + MOST_WALL_PARTS };

/* The index of the wall on a piece of the cut cells, and on the face that a cell has in a patch. Where the
 * places of several parts overlap, the last one has the face. */
int wall_of_piece(const WallProperties walls[MOST_WALLS], const Mesh *mesh, int piece);
int wall_of_face(const WallProperties walls[MOST_WALLS], const Mesh *mesh, const Patch *patch,
                 const int cell[3]);

/* How many faces of the whole mesh each wall has. */
void wall_count_faces(const WallProperties walls[MOST_WALLS], const Mesh *mesh, int64_t faces[MOST_WALLS]);
