/* Copies the grid's nodes, weights and axes into arrays of the kernels' precision. */
#include "velocity/phase_space_setup.h"

#include "base/vector3.h"
#include "velocity/moment_kernels.h"
#include "velocity/species_kernels.h"

static void store_lanes(PhaseSpace *phase) {
    const VelocityGrid *grid = phase->grid;
    for (int slot = 0; slot < grid->blocks * BLOCK_LANES; slot++) {
        int node = grid->slot_node[slot];
        int lane = slot % BLOCK_LANES;
        /* Padding moves with the block's first lane, so that it changes no upwind direction. */
        const double *velocity = grid->velocity[node >= 0 ? node : grid->slot_node[slot - lane]];
        double rows[LANE_ROWS] = {velocity[0], velocity[1], velocity[2]};
        if (node >= 0) {
            rows[LANE_WEIGHT] = grid->weight[node];
            rows[LANE_LOG_WEIGHT] = log(grid->weight[node]);
            rows[LANE_EDGE] = grid->outermost[node] ? vector_dot(velocity, velocity) : 0;
        }
        for (int row = 0; row < LANE_ROWS; row++)
            real_store(phase->precision, phase->lanes,
                       (size_t)(slot - lane) * LANE_ROWS + (size_t)row * BLOCK_LANES + lane, rows[row]);
    }
}

static void store_axes(PhaseSpace *phase) {
    for (size_t d = 0; d < 3; d++) {
        const Axis *axis = &phase->grid->axes.axis[d];
        for (int n = 0; n < axis->points; n++) {
            real_store(phase->precision, phase->axes, 2 * d * AXIS_MAX_POINTS + n, axis->node[n]);
            real_store(phase->precision, phase->axes, (2 * d + 1) * AXIS_MAX_POINTS + n, axis->weight[n]);
        }
    }
}

/* Finds whether each unknown is a marginal by itself, which lets the kernels skip the weighted sums. */
static void find_marginals(PhaseSpace *phase, const double (*marginal_weights)[MARGINALS]) {
    int found = 0;
    for (int marginal = 0; marginal < MARGINALS; marginal++)
        if (found < phase->unknowns && marginal_weights[found][marginal] == 1 &&
            (marginal > MARGINAL_MASS || marginal_weights[found][MARGINAL_ROTATION] == 0))
            phase->marginal[found++] = marginal;
    phase->reduced = found == phase->unknowns;
}

/* A species' unknown is mass and nothing else. Those of the resolved energy forms carry energy too. */
static int count_species(int unknowns, const double (*marginal_weights)[MARGINALS]) {
    int species = 1;
    while (species < unknowns && marginal_weights[species][MARGINAL_MASS] == 1 &&
           marginal_weights[species][MARGINAL_ROTATION] + marginal_weights[species][MARGINAL_VIBRATION] == 0)
        species++;
    return species;
}

Status phase_space_init(PhaseSpace *phase, Arena *arena, const VelocityGrid *grid, Precision precision,
                        int unknowns, const double (*marginal_weights)[MARGINALS]) {
    size_t bytes = precision_bytes(precision);
    *phase = (PhaseSpace){
        .grid = grid,
        .precision = precision,
        .unknowns = unknowns,
        .species = count_species(unknowns, marginal_weights),
        .cell_bytes = bytes * BLOCK_LANES * (size_t)unknowns,
        .marginal_weights = arena_allocate(arena, (size_t)unknowns * MARGINALS, bytes),
        .lanes = arena_allocate(arena, (size_t)grid->blocks * LANE_ROWS * BLOCK_LANES, bytes),
        .axes = arena_allocate(arena, (size_t)3 * 2 * AXIS_MAX_POINTS, bytes),
        .kernels = CHOOSE_VARIANT(moment_kernels, precision),
        .species_kernels = CHOOSE_VARIANT(species_kernels, precision),
    };
    TRY(arena_check(arena));
    for (int n = 0; n < unknowns * MARGINALS; n++)
        real_store(precision, phase->marginal_weights, (size_t)n,
                   marginal_weights[n / MARGINALS][n % MARGINALS]);
    for (int n = 0; n < unknowns; n++)
        phase->mass_unknowns += marginal_weights[n][MARGINAL_MASS] > 0;
    find_marginals(phase, marginal_weights);
    store_lanes(phase);
    store_axes(phase);
    return STATUS_OK;
}
