/* Tries every way to write the number of ranks as a product of three, and takes the cheapest by
 *     cost = (cells of the largest part) * (1 + sum over directions of weight * interfaces / cells). */
#include "mesh/decomposition.h"

#include <math.h>
#include <string.h>

/* A rank's ghost layers are two cells deep, and must come from its nearest neighbour alone. */
enum { FEWEST_CELLS = 2 };

/* An interface costs the steady solver most where cells are strongly coupled: across a wall, where they are
 * thin, and on cut cells along x, which the stream follows. */
static const double STRONG_COUPLING_WEIGHT = 4;

/* A pipeline passes on slabs across the last direction. At a cut across that, or between a beam and its
 * mirror image, one side would wait for the other's whole box. */
static const double STALLING_CUT_COST = 100;

static double cut_cost(const Mesh *mesh, SplitPurpose purpose, int direction) {
    if (purpose == SPLIT_FOR_PIPELINE && (mesh->mirrored[direction] || direction == mesh->dimensions - 1))
        return STALLING_CUT_COST;
    bool along_stream = mesh->cut && direction == 0 && purpose == SPLIT_FOR_HALOS;
    return along_stream || mesh_has_wall_across(mesh, direction) ? STRONG_COUPLING_WEIGHT : 1;
}

static double layout_cost(const Mesh *mesh, SplitPurpose purpose, const int along[3]) {
    double largest = 1, halo = 0;
    for (int d = 0; d < 3; d++) {
        largest *= ceil((double)mesh->cells[d] / along[d]);
        halo += cut_cost(mesh, purpose, d) * (along[d] - 1) / mesh->cells[d];
    }
    return largest * (1 + halo);
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* With `all_ranks`, returns false if they cannot all have cells. */
static bool best_layout(const Mesh *mesh, SplitPurpose purpose, int ranks, bool all_ranks, int along[3]) {
    int most[3];
    for (int d = 0; d < 3; d++)
        most[d] = mesh->cells[d] < FEWEST_CELLS ? 1 : mesh->cells[d] / FEWEST_CELLS;
    double best = INFINITY;
    for (int j = least(most[1], ranks); j >= 1; j--)
        for (int k = 1; k <= most[2] && k <= ranks / j; k++) {
            int trial[3] = {least(most[0], ranks / j / k), j, k};
            double cost = all_ranks && decomposition_ranks(trial) < ranks ? INFINITY
                                                                          : layout_cost(mesh, purpose, trial);
            if (cost < best) {
                best = cost;
                memcpy(along, trial, sizeof trial);
            }
        }
    return isfinite(best);
}

static Status require_cells(const Mesh *mesh) {
    for (int d = 0; d < mesh->dimensions; d++)
        if (mesh->cells[d] < FEWEST_CELLS)
            return FAIL(STATUS_BAD_INPUT, "the mesh has %d cell along %c; it needs at least %d",
                        mesh->cells[d], "ijk"[d], FEWEST_CELLS);
    return STATUS_OK;
}

Status decomposition_choose(const Mesh *mesh, SplitPurpose purpose, int ranks, int along[3]) {
    TRY(require_cells(mesh));
    if (best_layout(mesh, purpose, ranks, true, along))
        return STATUS_OK;
    (void)best_layout(mesh, purpose, ranks, false, along);
    return FAIL(
        STATUS_BAD_INPUT,
        "too many ranks: a mesh of %d x %d x %d cells cannot be split among %d, since each needs %d cells "
        "across; use %d ranks, or a finer mesh",
        mesh->cells[0], mesh->cells[1], mesh->cells[2], ranks, FEWEST_CELLS, decomposition_ranks(along));
}

Status decomposition_choose_within(const Mesh *mesh, SplitPurpose purpose, int most_ranks, int along[3]) {
    TRY(require_cells(mesh));
    if (!best_layout(mesh, purpose, most_ranks, true, along))
        (void)best_layout(mesh, purpose, most_ranks, false, along);
    return STATUS_OK;
}
