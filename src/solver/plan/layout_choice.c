/* Every number of groups that divides the ranks is tried, and the one with the shortest pass is taken:
 *
 *     seconds = cells of a box * blocks of a group * (time of a block) / (a rank's busy share of the time)
 *               + (the halos of those blocks + the box's targets and moments) / bandwidth.
 *
 * Few groups leave small boxes with large halos. Many leave large boxes, whose moments must all be summed. */
#include "solver/plan/layout_choice.h"

#include "collision/model_table.h"
#include "mesh/domain.h"
#include "transport/cut/beam.h"
#include "transport/walls/wall_model_table.h"

/* Of one value in a pass, with a stored distribution and on cut cells; see docs/performance.md. */
static const double STORED_VALUE_SECONDS = 3.5e-9, SWEPT_VALUE_SECONDS = 0.7e-9;
/* For each rank, when all ranks of a cluster's node send at once. */
static const double BYTES_A_SECOND = 1e9;
/* What a pass sends to each group for one cell, and gets back from it. */
static const double STORED_CELL_BYTES = 220, SWEPT_CELL_BYTES = 110;
/* The sweeps of a body-fitted mesh stop at each boundary between ranks, which costs passes or repeated
 * sweeps: this share of the time when the boxes double in number. It fades below this Knudsen number, since
 * the correction then carries the change: at 0.005, 64 boxes cost 1%. */
static const double SPLIT_SWEEP_COST = 0.04, RAREFIED_KNUDSEN = 0.1;

/* Why each rank needs all velocities of its cells, or NULL. */
static const char *reason_for_one_group(const Plan *plan) {
    const Case *setup = &plan->setup;
    if (setup->solver.method != METHOD_IMPLICIT)
        return "time marching";
    if (collision_model_find(setup->model)->coupled_term)
        return "a Fokker-Planck model";
    if (wall_needs(setup->walls, plan->mesh).distribution)
        return "a wall that reflects";
    return NULL;
}

double layout_pass_seconds(const Plan *plan, const Layout *layout) {
    const Mesh *mesh = plan->mesh;
    int last = mesh->dimensions - 1;
    double cells = 1, halo_share = 0, pipeline_stages = 0;
    for (int d = 0; d < mesh->dimensions; d++) {
        double count = ceil((double)mesh->cells[d] / layout->along[d]);
        cells *= count;
        halo_share += fmin(2, layout->along[d] - 1) / count;
        /* Along the last direction a rank waits for its neighbour's box, and along the others for a slab. */
        double slabs = ceil((double)mesh->cells[last] / layout->along[last] / SLAB_LAYERS);
        pipeline_stages += (layout->along[d] - 1) / (d == last ? 1 : slabs);
    }
    double blocks = block_range_size(layout_blocks(plan->grid, layout->groups, 0));
    double values = cells * blocks * BLOCK_LANES * plan->unknowns->count;
    double halo_layer_bytes = values * halo_share * (double)precision_bytes(plan->setup.solver.precision);
    double cells_sent = layout->groups > 1 ? cells : 0;
    double split_cost = SPLIT_SWEEP_COST * fmin(1, plan->knudsen / RAREFIED_KNUDSEN);
    if (plan_stores_distribution(plan))
        return values * STORED_VALUE_SECONDS * (1 + split_cost * log2(decomposition_ranks(layout->along))) +
               (GHOSTS * halo_layer_bytes + cells_sent * STORED_CELL_BYTES) / BYTES_A_SECOND;
    /* The pipeline fills anew for each octant of the group's beams. Values cross only the downwind sides. */
    double octants = ceil(pow(2, mesh->dimensions) / layout->groups);
    double beams = fmax(octants, ceil(blocks / BEAM_BLOCKS));
    return values * SWEPT_VALUE_SECONDS * (1 + octants * pipeline_stages / beams) +
           (halo_layer_bytes / 2 + cells_sent * SWEPT_CELL_BYTES) / BYTES_A_SECOND;
}

static Status with_groups(const Plan *plan, int ranks, int groups, Layout *layout) {
    layout->groups = groups;
    return decomposition_choose(plan->mesh, layout_purpose(plan), ranks / groups, layout->along);
}

static Status as_the_case_says(const Plan *plan, int ranks, Layout *layout) {
    int groups = plan->setup.solver.velocity_groups;
    if (groups > 1 && reason_for_one_group(plan))
        return FAIL(STATUS_BAD_INPUT,
                    "solver.velocity_groups is %d, but %s needs all velocities on each rank; remove the key",
                    groups, reason_for_one_group(plan));
    if (groups > layout_most_groups(plan->grid))
        return FAIL(STATUS_BAD_INPUT,
                    "solver.velocity_groups is %d, but this velocity grid can be shared among at most %d",
                    groups, layout_most_groups(plan->grid));
    if (ranks % groups != 0)
        return FAIL(
            STATUS_BAD_INPUT,
            "solver.velocity_groups is %d, which does not divide the number of ranks, %d; change either, "
            "or remove the key",
            groups, ranks);
    return with_groups(plan, ranks, groups, layout);
}

Status layout_choose(const Plan *plan, int ranks, Layout *layout) {
    if (plan->setup.solver.velocity_groups > 0)
        return as_the_case_says(plan, ranks, layout);
    int most_groups = ranks == 1 || reason_for_one_group(plan) ? 1 : layout_most_groups(plan->grid);
    double shortest = INFINITY;
    for (int groups = 1; groups <= most_groups; groups++) {
        Layout trial;
        if (ranks % groups != 0 || with_groups(plan, ranks, groups, &trial) != STATUS_OK)
            continue;
        double seconds = layout_pass_seconds(plan, &trial);
        if (seconds < shortest) {
            shortest = seconds;
            *layout = trial;
        }
    }
    return isfinite(shortest) ? STATUS_OK : with_groups(plan, ranks, 1, layout);
}
