/* A box from the origin to `size`, periodic unless the case gives its sides other boundaries. */
#include <math.h>

#include "mesh/shapes/shapes.h"
#include "mesh/side_map.h"
#include "mesh/spacing.h"

/* The largest displacement of a node, over the box's size. A cell would fold at 1 / (2 pi), about twice this.
 */
static const double DISTORTION_AMPLITUDE = 0.08;

/* Cells along the longest side in 1D, 2D and 3D. A uniform gas has nothing to resolve. Otherwise there are
 * fewer each way as the dimensions rise, to keep the cost in bounds. */
static const double UNIFORM_CELLS[3] = {16, 8, 4};
static const double VARIED_CELLS[3] = {256, 64, 24};

typedef struct {
    double size[3];
    double distortion;
} Box;

/* Distortion moves a node along each direction by a sine wave of its index that way, times the mean wave of
 * the other directions. So nodes stay within the sides, and opposite sides still match. */
static void box_node(const Mesh *mesh, const int index[3], double position[3]) {
    const Box *box = mesh->node_data;
    double wave[3] = {0, 0, 0};
    for (int d = 0; d < mesh->dimensions; d++)
        wave[d] = sin(2 * M_PI * (index[d] % mesh->cells[d]) / mesh->cells[d]);
    for (int d = 0; d < 3; d++) {
        double others =
            mesh->dimensions == 1 ? 1 : (wave[0] + wave[1] + wave[2] - wave[d]) / (mesh->dimensions - 1);
        position[d] = box->size[d] * ((double)index[d] / mesh->cells[d] +
                                      DISTORTION_AMPLITUDE * box->distortion * wave[d] * others);
    }
}

static Status make_patches(const Geometry *geometry, const MeshScales *scales, Mesh *mesh, Arena *scratch) {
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
    TRY(side_map_create(mesh, (int[3]){0, 1, 2}, scales->names_walls, scratch, &map));
    for (int side = 0; side < 2 * mesh->dimensions; side++)
        side_map_fill(&map, side, BOUNDARY_PERIODIC);
    TRY(side_map_apply(&map, geometry->boundaries, geometry->boundary_count));
    return side_map_make_patches(&map);
}

Status shape_box(const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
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
    double cells = uniform ? UNIFORM_CELLS[dimensions - 1] : VARIED_CELLS[dimensions - 1];
    for (int d = 0; d < dimensions; d++)
        TRY(spacing_set_cells(mesh, d, geometry->cells[d], cells * box->size[d] / longest,
                              scales->refinement));

    Arena scratch = {0};
    Status status = make_patches(geometry, scales, mesh, &scratch);
    arena_free(&scratch);
    return status;
}
