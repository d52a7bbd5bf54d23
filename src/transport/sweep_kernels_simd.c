/* With r_n the rate at which a velocity enters a cell from its neighbour n, a sweep sets, cell after cell,
 *
 *     change = (right side + sum of r_n change_n) / (diagonal + sum of r_n),
 *
 * with the right side and the diagonal divided by the damping. The previous angle of a cylindrical grid
 * counts as one more neighbour. If all upwind neighbours come earlier in the order, one sweep is an exact
 * solve. */
#include "transport/sweep_kernels.h"

#include "transport/faces_simd.h"
#include "transport/sweep_order.h"

/* The rates at which a group of lanes enters a cell from each neighbour, and one over that of all losses. */
typedef struct {
    vreal from_low[3][GROUP], from_high[3][GROUP], from_angle[GROUP], inverse[GROUP];
} Coupling;

KERNEL void couple(int dimensions, VelocitySpace space, const Transport *transport, int block, int cell,
                   int group, real diagonal, Coupling *coupling) {
    const Domain *domain = transport->domain;
    int ghosted = domain->ghosted_index[cell];
    UNROLLED_FOR (int n = 0; n < GROUP; n++) {
        Lanes lanes = lanes_of(transport->phase, block, group + n);
        vreal leaving = vsplat(diagonal + REAL_TINY);
        UNROLLED_FOR (int d = 0; d < dimensions; d++) {
            vreal low = face_speed(dimensions, face_area(transport, ghosted, d), lanes);
            vreal high = face_speed(dimensions, face_area(transport, ghosted + domain->stride[d], d), lanes);
            coupling->from_low[d][n] = vpositive_part(low);
            coupling->from_high[d][n] = vpositive_part(-high);
            /* A cell's area vectors sum to zero, so the rates out of it sum to the rates into it. */
            leaving += coupling->from_low[d][n] + coupling->from_high[d][n];
        }
        if (space == SPACE_HALF) {
            const AngularFlux *angular = &transport->angular_flux[block % transport->phase->grid->angles];
            coupling->from_angle[n] =
                (real)angular->inflow * ((const real *)transport->planar_area)[cell] * lanes.v[2];
            leaving += coupling->from_angle[n];
        }
        coupling->inverse[n] = 1 / leaving;
    }
}

KERNEL void solve_cell(int dimensions, VelocitySpace space, const Transport *transport, int block,
                       const SweepSystem *system, int cell) {
    const Domain *domain = transport->domain;
    int unknowns = transport->phase->unknowns;
    int ghosted = domain->ghosted_index[cell];
    ptrdiff_t width = (ptrdiff_t)vector_index(unknowns, 0);
    const vreal *right_side = (const vreal *)system->right_side + cell * width;
    const vreal *previous_angle = (const vreal *)system->change[(block + 1) % 2] + ghosted * width;
    vreal *change = (vreal *)system->change[block % 2] + ghosted * width;
    real diagonal = (real)system->diagonal[cell] * (1 / (real)system->damping);
    for (int group = 0; group < BLOCK_VECTORS; group += GROUP) {
        Coupling coupling;
        couple(dimensions, space, transport, block, cell, group, diagonal, &coupling);
        for (ptrdiff_t at = group; at < width; at += BLOCK_VECTORS)
            UNROLLED_FOR (int n = 0; n < GROUP; n++) {
                vreal sum = right_side[at + n];
                if (space == SPACE_HALF)
                    sum += coupling.from_angle[n] * previous_angle[at + n];
                UNROLLED_FOR (int d = dimensions - 1; d >= 0; d--) {
                    sum += coupling.from_low[d][n] * change[at + n - domain->stride[d] * width];
                    sum += coupling.from_high[d][n] * change[at + n + domain->stride[d] * width];
                }
                change[at + n] = sum * coupling.inverse[n];
            }
    }
}

/* The order of a sweep jumps about in memory, so the processor cannot foresee it. */
KERNEL void prefetch_cell(int dimensions, const Transport *transport, int block, const SweepSystem *system,
                          int cell) {
    const Domain *domain = transport->domain;
    ptrdiff_t bytes = (ptrdiff_t)transport->phase->cell_bytes;
    ptrdiff_t farthest_neighbour = domain->stride[dimensions - 1] * bytes;
    const char *right_side = (const char *)system->right_side + cell * bytes;
    const char *change = (const char *)system->change[block % 2] + domain->ghosted_index[cell] * bytes;
    for (ptrdiff_t line = 0; line < bytes; line += CACHE_LINE_BYTES) {
        __builtin_prefetch(right_side + line);
        __builtin_prefetch(change + line - farthest_neighbour);
        __builtin_prefetch(change + line + farthest_neighbour);
    }
}

KERNEL int sweep_cells(int dimensions, VelocitySpace space, const Transport *transport, int block,
                       SweepSystem system, const uint32_t *order, uint32_t flags, bool backward) {
    enum { AHEAD = 4 }; /* cells: so many solves cover the wait for memory */
    int cells = transport->domain->cells, solved = 0;
    for (int n = 0; n < cells; n++) {
        uint32_t entry = order[backward ? cells - 1 - n : n];
        int later = n + AHEAD < cells ? n + AHEAD : n;
        uint32_t coming = order[backward ? cells - 1 - later : later];
        if ((coming & flags) == flags)
            prefetch_cell(dimensions, transport, block, &system, (int)(coming & SWEEP_CELL));
        if ((entry & flags) != flags)
            continue;
        solve_cell(dimensions, space, transport, block, &system, (int)(entry & SWEEP_CELL));
        solved++;
    }
    return solved;
}

static int sweep(const Transport *transport, int block, const SweepSystem *system, const uint32_t *order,
                 uint32_t flags, bool backward) {
    int solved = 0;
    WITH_GEOMETRY(transport,
                  solved = sweep_cells(DIMENSIONS, SPACE, transport, block, *system, order, flags, backward));
    return solved;
}

typedef enum { ADD_CHANGE, STORE_CHANGE } UpdateKind;

/* Where the change of a block goes. */
typedef struct {
    UpdateKind kind;
    const Distribution *result;
    Moments *moments;   /* [cell], of ADD_CHANGE */
    Conserved *outflow; /* [cell] */
} Update;

/* The linear system gives the change's net outflow without any flux: right side - diagonal * change. */
KERNEL void update_cell(VelocitySpace space, const PhaseSpace *phase, int block, const SweepSystem *system,
                        int cell, int ghosted, Update update) {
    vreal *result = distribution_at(update.result, block, cell);
    size_t width = vector_index(phase->unknowns, 0);
    vreal *next_change = (vreal *)system->change[(block + 1) % 2] + (size_t)ghosted * width;
    const vreal *change = (const vreal *)system->change[block % 2] + (size_t)ghosted * width;
    const vreal *right_side = (const vreal *)system->right_side + (size_t)cell * width;
    real diagonal = (real)system->diagonal[cell] * (1 / (real)system->damping);
    const size_t first_species = (size_t)cell * phase->species;
    IF_MIXTURE (phase)
        phase->species_kernels->add_masses(update.result->phase, 1, right_side, -diagonal, change,
                                           system->species_outflow + first_species);
    vreal moment_sums[MOMENT_SLOTS] = {0}, outflow_sums[CONSERVED_SLOTS] = {0};
    vreal raised = {0};
    for (int group = 0; group < BLOCK_VECTORS; group += GROUP) {
        Marginals stored[GROUP], flowing[GROUP];
        marginals_clear(stored);
        marginals_clear(flowing);
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            vreal value[GROUP], flow[GROUP];
            UNROLLED_FOR (int n = 0; n < GROUP; n++) {
                size_t at = vector_index(unknown, group + n);
                prefetch_ahead(&change[at]);
                prefetch_ahead(&right_side[at]);
                prefetch_ahead(&result[at]);
                value[n] = change[at];
                if (update.kind == ADD_CHANGE)
                    value[n] = floor_apply(&system->floor, phase, unknown, result[at] + change[at], &raised);
                flow[n] = right_side[at] - diagonal * change[at];
                result[at] = value[n];
                next_change[at] = (vreal){0};
            }
            marginals_add_group(stored, phase, unknown, value);
            marginals_add_group(flowing, phase, unknown, flow);
        }
        UNROLLED_FOR (int n = 0; n < GROUP; n++) {
            Lanes lanes = lanes_of(phase, block, group + n);
            moments_add(space, moment_sums, lanes, stored[n]);
            conserved_add(space, outflow_sums, lanes, flowing[n]);
        }
    }
    conserved_finish(space, outflow_sums, &update.outflow[cell]);
    if (update.kind == ADD_CHANGE) {
        moments_finish(space, moment_sums, &update.moments[cell]);
        floor_record(&system->floor, cell, raised);
        IF_MIXTURE (phase)
            phase->species_kernels->add_moments(update.result->phase, block, result, 1,
                                                system->species_moments + first_species);
    }
}

/* The system and the phase space are copies, which the compiler knows that no store of a vector can
 * change. */
KERNEL void update_cells(VelocitySpace space, const Transport *transport, int block, SweepSystem system,
                         Update update) {
    const PhaseSpace phase = *transport->phase;
    for (int cell = 0; cell < transport->domain->cells; cell++)
        update_cell(space, &phase, block, &system, cell, transport->domain->ghosted_index[cell], update);
}

static void add_change(const Transport *transport, int block, const SweepSystem *system,
                       const Distribution *f, Moments *moments, Conserved *outflow) {
    const Update update = {.kind = ADD_CHANGE, .result = f, .moments = moments, .outflow = outflow};
    WITH_SPACE(transport->phase->grid->space, update_cells(SPACE, transport, block, *system, update));
}

static void store_change(const Transport *transport, int block, const SweepSystem *system,
                         const Distribution *changes, Conserved *outflow) {
    const Update update = {.kind = STORE_CHANGE, .result = changes, .outflow = outflow};
    WITH_SPACE(transport->phase->grid->space, update_cells(SPACE, transport, block, *system, update));
}

const SweepKernels VARIANT(sweep_kernels) = {
    .sweep = sweep,
    .add_change = add_change,
    .store_change = store_change,
};
