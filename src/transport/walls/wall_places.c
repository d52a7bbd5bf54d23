/* A face belongs to a place if its centre does. */
#include "transport/walls/wall_places.h"

#include <string.h>

#include "mesh/cut/control_volumes.h"
#include "mesh/index_range.h"
#include "mesh/metrics.h"

/* What a face answers to: the name of its part of a surface, or those of its patch. */
typedef struct {
    int count;
    const char (*of)[PART_NAME_SIZE];
} Names;

static bool has_name(const WallPlace *place, Names names) {
    bool found = !place->names[0][0];
    for (int n = 0; n < WALL_PLACE_MOST_NAMES && place->names[n][0]; n++)
        for (int own = 0; own < names.count; own++)
            found |= strcmp(place->names[n], names.of[own]) == 0;
    return found;
}

static bool contains(const WallPlace *place, Names names, const double centre[3]) {
    for (int d = 0; d < 3; d++)
        if (centre[d] < place->low[d] || centre[d] > place->high[d])
            return false;
    return has_name(place, names);
}

static int wall_at(const WallProperties walls[MOST_WALLS], Names names, const double centre[3]) {
    for (int n = MOST_WALLS - 1; n >= WALL_COUNT; n--)
        if (walls[n].place.given && contains(&walls[n].place, names, centre))
            return n;
    return WALL_MAIN;
}

static bool has_parts(const WallProperties walls[MOST_WALLS]) {
    return walls[WALL_COUNT].place.given;
}

int wall_of_piece(const WallProperties walls[MOST_WALLS], const Mesh *mesh, int piece) {
    if (!has_parts(walls))
        return WALL_MAIN;
    const WallPiece *own = &mesh->cut->pieces[piece];
    return wall_at(walls, (Names){1, &mesh->surface->part_name[own->part]}, own->centre);
}

int wall_of_face(const WallProperties walls[MOST_WALLS], const Mesh *mesh, const Patch *patch,
                 const int cell[3]) {
    if (patch->wall != WALL_MAIN || !has_parts(walls))
        return patch->wall;
    double area[3], centre[3];
    metrics_outward_face(mesh, patch->side, cell, area, centre);
    return wall_at(walls, (Names){PATCH_NAMES, patch->names}, centre);
}

void wall_count_faces(const WallProperties walls[MOST_WALLS], const Mesh *mesh, int64_t faces[MOST_WALLS]) {
    memset(faces, 0, MOST_WALLS * sizeof *faces);
    for (int piece = 0; mesh->cut && piece < mesh->cut->piece_count; piece++)
        faces[wall_of_piece(walls, mesh, piece)]++;
    for (const Patch *patch = mesh->patches; patch < mesh->patches + mesh->patch_count; patch++)
        if (patch->kind == BOUNDARY_WALL && !mesh->cut) {
            const IndexRange cells = range_between(patch->begin, patch->end);
            FOR_RANGE (cell, cells)
                faces[wall_of_face(walls, mesh, patch, cell)]++;
        }
}
