/* A line through a normal shock at x = 0: fine in the front, and long enough for precursor and relaxation. */
#include <math.h>

#include "mesh/shapes/shapes.h"
#include "mesh/spacing.h"

enum { CELLS = 256 };

typedef struct {
    double reach, rate;
} ShockLine;

static void shock_node(const Mesh *mesh, const int index[3], double position[3]) {
    const ShockLine *line = mesh->node_data;
    double fraction = (2.0 * index[0] - mesh->cells[0]) / mesh->cells[0];
    position[0] = line->reach * sinh(line->rate * fraction) / sinh(line->rate);
    position[1] = position[2] = 0;
}

Status shape_shock(const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
    if (scales->mach <= 1)
        return FAIL(STATUS_BAD_INPUT, "a shock needs a supersonic freestream, but the Mach number is %.3g",
                    scales->mach);
    ShockLine *line = ARENA_NEW(&mesh->arena, ShockLine, 1);
    TRY(arena_check(&mesh->arena));
    double weakness = fmax(1, 0.5 / (scales->mach - 1)); /* a weak shock thickens as 1 / (M - 1) */
    mesh->automatic_extent = geometry->upstream_distance == 0;
    line->reach = mesh->automatic_extent
                      ? scales->enlargement * weakness * fmax(500, 60 * scales->mach) * scales->mean_free_path
                      : geometry->upstream_distance;
    /* Solves sinh(rate) / rate = the mean spacing over the central one. */
    double ratio = fmax(1.01, 2 * line->reach / CELLS / (0.1 * weakness * scales->shock_mean_free_path));
    line->rate = 1;
    for (int pass = 0; pass < 50; pass++)
        line->rate = asinh(ratio * line->rate);

    mesh->dimensions = 1;
    mesh->node = shock_node;
    mesh->node_data = line;
    mesh->body_length = mesh->reference_length = scales->mean_free_path;
    mesh->reference_area = 1;
    TRY(spacing_set_cells(mesh, 0, geometry->cells[0], CELLS, scales->refinement));
    mesh_cover_side(mesh, 0, BOUNDARY_FREESTREAM);
    mesh_cover_side(mesh, 1, BOUNDARY_BEHIND_SHOCK);
    return STATUS_OK;
}
