/* A table with the boundary of each face on a block's sides. Boundaries are laid on it one over another, and
 * it is then turned into the mesh's rectangular patches. */
#pragma once

#include "mesh/geometry.h"
#include "mesh/index_range.h"

typedef struct {
    bool assigned;
    bool given_by_range; /* and not for the whole side; such a wall is kept where a cut is detected */
    bool in_patch;       /* already taken by side_map_make_patches */
    BoundaryKind kind;
    int wall, cut_direction, cut_sum; /* as in Patch */
    const char *why_bare;             /* if not NULL, why a face that is not assigned lost its boundary */
    const BoundaryRequest *named;     /* what gave it its wall, if the map keeps names; else NULL */
} SideFace;

typedef struct {
    Mesh *mesh;
    int file_direction[3]; /* what requests and messages call each of the mesh's directions */
    bool names_walls;      /* as in MeshScales */
    SideFace *faces[MESH_SIDES];
} SideMap;

/* Starts with no face assigned. The mesh needs only its dimensions and cells. */
Status side_map_create(Mesh *mesh, const int file_direction[3], bool names_walls, Arena *scratch,
                       SideMap *map);
SideFace *side_map_face(const SideMap *map, int side, const int cell[3]);
/* As the grid's file calls that side. */
const char *side_map_name(const SideMap *map, int side);

/* Gives the whole side that kind. */
void side_map_fill(const SideMap *map, int side, BoundaryKind kind);
/* Whether any face of the side has been given that kind. */
bool side_map_has(const SideMap *map, int side, BoundaryKind kind);
/* Requests for the sides that a 1D or 2D mesh does not have are ignored. They must outlive the map. */
Status side_map_apply(const SideMap *map, const BoundaryRequest *requests, int count);
/* Takes the boundary off the faces of the request. `reason` is for the error if they get no other. */
Status side_map_clear(const SideMap *map, const BoundaryRequest *request, const char *reason);
/* Adds the mesh's patches. Refuses a face without a boundary, and a periodic side without its partner. */
Status side_map_make_patches(const SideMap *map);
