/* A box from the origin to `size`, periodic unless the case gives its sides other boundaries. */
#include <math.h>

#include "mesh/shapes/shapes.h"
#include "mesh/side_map.h"
#include "mesh/spacing.h"

typedef struct {
    double size[3], distortion;
} Box;

/* Nodes slide within the sides, alike on opposite ones. No cell folds up to a distortion of 1. */
static void box_node(const Mesh *mesh, const int index[3], double position[3]) {
    const Box *box = mesh->node_data;
    double wave[3] = {0, 0, 0};
    for (int d = 0; d < mesh->dimensions; d++)
        wave[d] = sin(2 * M_PI * (index[d] % mesh->cells[d]) / mesh->cells[d]);
    for (int d = 0; d < 3; d++) {
        double others =
            mesh->dimensions == 1 ? 1 : (wave[0] + wave[1] + wave[2] - wave[d]) / (mesh->dimensions - 1);
        position[d] =
            box->size[d] * ((double)index[d] / mesh->cells[d] + 0.08 * box->distortion * wave[d] * others);
    }
}

static Status make_patches(const Geometry *geometry, Mesh *mesh, Arena *scratch) {
    for (int b = 0; b < geometry->boundary_count; b++) {
        if (geometry->boundaries[b].kind == BOUNDARY_AXIS)
            return FAIL(STATUS_BAD_INPUT, "a box has no axis; use symmetry on side %s",
                        mesh_side_name(geometry->boundaries[b].side));
        if (geometry->boundaries[b].side >= 2 * mesh->dimensions)
            return FAIL(STATUS_BAD_INPUT,
                        "a %dD box has no side %s; remove its boundary or raise geometry.dimensions",
                        mesh->dimensions, mesh_side_name(geometry->boundaries[b].side));
    }
    SideMap map;
    TRY(side_map_create(mesh, (int[3]){0, 1, 2}, scratch, &map));
    for (int side = 0; side < 2 * mesh->dimensions; side++)
        side_map_fill(&map, side, BOUNDARY_PERIODIC);
    TRY(side_map_apply(&map, geometry->boundaries, geometry->boundary_count));
    return side_map_make_patches(&map);
}

Status shape_box(const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
    static const double uniform_cells[3] = {16, 8, 4}, varied_cells[3] = {256, 64, 24};
    int dimensions = geometry->dimensions ? geometry->dimensions : 1;
    if (dimensions < 1 || dimensions > 3)
        return FAIL(STATUS_BAD_INPUT, "geometry.dimensions is %d; a box has 1, 2 or 3", dimensions);
    Box *box = ARENA_NEW(&mesh->arena, Box, 1);
    TRY(arena_check(&mesh->arena));
    box->distortion = geometry->distortion;
    mesh->dimensions = dimensions;
    mesh->node = box_node;
    mesh->node_data = box;
    mesh->body_length = mesh->reference_length = geometry->size[0];
    mesh->reference_area = 1;

    double longest = 0;
    for (int d = 0; d < dimensions; d++) {
        box->size[d] = geometry->size[d] > 0 ? geometry->size[d] : geometry->size[0];
        longest = fmax(longest, box->size[d]);
        mesh->reference_area *= d > 0 ? box->size[d] : 1;
    }
    bool uniform = scales->uniform && geometry->boundary_count == 0;
    double cells = uniform ? uniform_cells[dimensions - 1] : varied_cells[dimensions - 1];
    for (int d = 0; d < dimensions; d++)
        TRY(spacing_set_cells(mesh, d, geometry->cells[d], cells * box->size[d] / longest,
                              scales->refinement));

    Arena scratch = {0};
    Status status = make_patches(geometry, mesh, &scratch);
    arena_free(&scratch);
    return status;
}
