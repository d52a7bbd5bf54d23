/* Patches are found greedily: from each face that is still free, a rectangle grows while its faces are alike.
 */
#include "mesh/side_map.h"

#include <string.h>

#include "base/text.h"

Status side_map_create(Mesh *mesh, const int file_direction[3], bool names_walls, Arena *scratch,
                       SideMap *map) {
    *map = (SideMap){.mesh = mesh, .names_walls = names_walls};
    memcpy(map->file_direction, file_direction, sizeof map->file_direction);
    for (int side = 0; side < 2 * mesh->dimensions; side++)
        map->faces[side] = ARENA_NEW(scratch, SideFace, mesh_cell_count(mesh) / mesh->cells[side / 2]);
    return arena_check(scratch);
}

SideFace *side_map_face(const SideMap *map, int side, const int cell[3]) {
    int a = (side / 2 + 1) % 3, b = (side / 2 + 2) % 3;
    return &map->faces[side][(size_t)cell[b] * (size_t)map->mesh->cells[a] + (size_t)cell[a]];
}

const char *side_map_name(const SideMap *map, int side) {
    return mesh_side_name(2 * map->file_direction[side / 2] + side % 2);
}

static void set_faces(const SideMap *map, int side, IndexRange cells, SideFace face) {
    FOR_RANGE (cell, cells) {
        *side_map_face(map, side, cell) = face;
    }
}

static SideFace face_of_kind(BoundaryKind kind) {
    if (kind == BOUNDARY_SLIP_WALL)
        return (SideFace){.assigned = true, .kind = BOUNDARY_WALL, .wall = WALL_SLIP};
    return (SideFace){.assigned = true, .kind = kind};
}

void side_map_fill(const SideMap *map, int side, BoundaryKind kind) {
    set_faces(map, side, range_of_side(map->mesh->cells, side), face_of_kind(kind));
}

bool side_map_has(const SideMap *map, int side, BoundaryKind kind) {
    IndexRange cells = range_of_side(map->mesh->cells, side);
    FOR_RANGE (cell, cells) {
        const SideFace *face = side_map_face(map, side, cell);
        if (face->assigned && face->kind == kind)
            return true;
    }
    return false;
}

static Status apply_request(const SideMap *map, const BoundaryRequest *request, int side, SideFace face) {
    IndexRange cells = range_of_side(map->mesh->cells, side);
    for (int d = 0; d < map->mesh->dimensions; d++) {
        if (d == side / 2)
            continue;
        int own = map->file_direction[d];
        int nodes = map->mesh->cells[d] + 1;
        int first = request->first_node[own] ? request->first_node[own] : 1;
        int last = request->last_node[own] ? request->last_node[own] : nodes;
        if (first < 1 || last > nodes || first >= last)
            return FAIL(
                STATUS_BAD_INPUT,
                "the boundary on side %s runs from node %d to %d along %c; it must rise, within 1 to %d",
                mesh_side_name(request->side), first, last, "ijk"[own], nodes);
        cells.begin[d] = first - 1;
        cells.end[d] = last - 1;
        face.given_by_range |= first > 1 || last < nodes;
    }
    if (map->names_walls && face.assigned && request->kind == BOUNDARY_WALL)
        face.named = request;
    set_faces(map, side, cells, face);
    return STATUS_OK;
}

static Status apply_on_its_side(const SideMap *map, const BoundaryRequest *request, SideFace face) {
    for (int d = 0; d < map->mesh->dimensions; d++)
        if (map->file_direction[d] == request->side / 2)
            return apply_request(map, request, 2 * d + request->side % 2, face);
    return STATUS_OK;
}

Status side_map_apply(const SideMap *map, const BoundaryRequest *requests, int count) {
    for (int r = 0; r < count; r++)
        TRY(apply_on_its_side(map, &requests[r], face_of_kind(requests[r].kind)));
    return STATUS_OK;
}

Status side_map_clear(const SideMap *map, const BoundaryRequest *request, const char *reason) {
    return apply_on_its_side(map, request, (SideFace){.why_bare = reason});
}

static bool same_names(const BoundaryRequest *a, const BoundaryRequest *b) {
    return a == b || (a && b && strcmp(a->name, b->name) == 0 && strcmp(a->family, b->family) == 0);
}

static bool continues_patch(const SideMap *map, int side, IndexRange cells, const SideFace *model) {
    FOR_RANGE (cell, cells) {
        const SideFace *face = side_map_face(map, side, cell);
        if (face->in_patch || face->assigned != model->assigned || face->kind != model->kind ||
            face->wall != model->wall || face->why_bare != model->why_bare ||
            face->cut_direction != model->cut_direction || face->cut_sum != model->cut_sum ||
            !same_names(face->named, model->named))
            return false;
    }
    return true;
}

/* Grows a rectangle of like faces from `corner`, one direction after the other, and marks it as taken. */
static IndexRange claim_rectangle(const SideMap *map, int side, const int corner[3]) {
    IndexRange cells = range_of_one(corner);
    for (int d = 0; d < 3; d++) {
        while (d != side / 2 && cells.end[d] < map->mesh->cells[d]) {
            if (!continues_patch(map, side, range_next_layer(cells, d), side_map_face(map, side, corner)))
                break;
            cells.end[d]++;
        }
    }
    FOR_RANGE (cell, cells) {
        side_map_face(map, side, cell)->in_patch = true;
    }
    return cells;
}

static Status refuse_bare_faces(const SideMap *map, int side, IndexRange cells) {
    char where[640] = "";
    for (int d = 0; d < map->mesh->dimensions; d++)
        if (d != side / 2 && cells.end[d] - cells.begin[d] < map->mesh->cells[d])
            text_append(where, sizeof where, " from %c = %d to %d", "ijk"[map->file_direction[d]],
                        cells.begin[d] + 1, cells.end[d] + 1);
    const char *why_bare = side_map_face(map, side, cells.begin)->why_bare;
    if (why_bare)
        text_append(where, sizeof where, ", since %s, which is not supported", why_bare);
    return FAIL(STATUS_BAD_INPUT,
                "side %s has no boundary%s; give it one under geometry.boundaries: wall, slip-wall, "
                "freestream, outflow "
                "or symmetry",
                side_map_name(map, side), where);
}

static void name_patch(const BoundaryRequest *request, Patch *patch) {
    const char *names[PATCH_NAMES] = {request->name, request->family, mesh_side_name(request->side)};
    for (int n = 0; n < PATCH_NAMES; n++)
        text_append(patch->names[n], sizeof patch->names[n], "%s", names[n]);
}

static Status make_side_patches(const SideMap *map, int side) {
    Mesh *mesh = map->mesh;
    IndexRange whole = range_of_side(mesh->cells, side);
    FOR_RANGE (cell, whole) {
        const SideFace *face = side_map_face(map, side, cell);
        if (face->in_patch)
            continue;
        IndexRange cells = claim_rectangle(map, side, cell);
        if (!face->assigned)
            return refuse_bare_faces(map, side, cells);
        if (face->kind == BOUNDARY_PERIODIC &&
            (memcmp(&cells, &whole, sizeof cells) != 0 || !side_map_has(map, side ^ 1, BOUNDARY_PERIODIC)))
            return FAIL(STATUS_BAD_INPUT,
                        "sides %s and %s must be wholly periodic or not at all; give both their boundaries",
                        side_map_name(map, side & ~1), side_map_name(map, side | 1));
        if (mesh->patch_count == MESH_MAX_PATCHES)
            return FAIL(STATUS_BAD_INPUT, "the boundaries make more than %d patches; merge some",
                        MESH_MAX_PATCHES);
        Patch *patch = mesh_cover_side(mesh, side, face->kind);
        memcpy(patch->begin, cells.begin, sizeof patch->begin);
        memcpy(patch->end, cells.end, sizeof patch->end);
        patch->wall = face->wall;
        patch->cut_direction = face->cut_direction;
        patch->cut_sum = face->cut_sum;
        if (face->named)
            name_patch(face->named, patch);
    }
    return STATUS_OK;
}

Status side_map_make_patches(const SideMap *map) {
    for (int side = 0; side < 2 * map->mesh->dimensions; side++)
        TRY(make_side_patches(map, side));
    return STATUS_OK;
}
