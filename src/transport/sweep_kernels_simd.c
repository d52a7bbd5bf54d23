#include "transport/sweep_kernels.h"

#include "transport/faces_simd.h"
#include "transport/sweep_order.h"

KERNEL void solve_cell(int dimensions, VelocitySpace space, const Transport *transport, int block,
                       const SweepSystem *system, int cell) {
    const Domain *domain = transport->domain;
    int unknowns = transport->phase->unknowns, site = domain->site[cell];
    ptrdiff_t width = (ptrdiff_t)vector_index(unknowns, 0);
    const vreal *right_side = (const vreal *)system->right_side + cell * width;
    const vreal *previous_angle = (const vreal *)system->change[(block + 1) % 2] + site * width;
    vreal *change = (vreal *)system->change[block % 2] + site * width;
    real diagonal = table_row(system->targets, cell)[ROW_FACTOR] * (1 / (real)system->damping);
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Lanes lanes = lanes_of(transport->phase, block, part);
        vreal from_low[3], from_high[3], from_angle = {0}, leaving = vsplat(diagonal);
        UNROLLED for (int d = 0; d < dimensions; d++) {
            vreal low = face_speed(dimensions, face_area(transport, site, d), lanes);
            vreal high = face_speed(dimensions, face_area(transport, site + domain->stride[d], d), lanes);
            from_low[d] = vpositive_part(low);
            from_high[d] = vpositive_part(-high);
            leaving += (from_low[d] - low) + (from_high[d] + high);
        }
        if (space == SPACE_HALF) {
            const Turning *turning = &transport->turning[block % transport->phase->grid->angles];
            vreal swept = ((const real *)transport->planar_area)[cell] * lanes.v[2];
            from_angle = (real)turning->inflow * swept;
            leaving += (real)turning->outflow * swept;
        }
        vreal inverse = 1 / (leaving + REAL_TINY);
        for (int unknown = 0; unknown < unknowns; unknown++) {
            ptrdiff_t at = (ptrdiff_t)vector_index(unknown, part);
            vreal sum = right_side[at];
            if (space == SPACE_HALF)
                sum += from_angle * previous_angle[at];
            UNROLLED for (int d = dimensions - 1; d >= 0; d--) {
                sum += from_low[d] * change[at - domain->stride[d] * width];
                sum += from_high[d] * change[at + domain->stride[d] * width];
            }
            change[at] = sum * inverse;
        }
    }
}

/* The order jumps about, so the processor cannot foresee it. */
KERNEL void prefetch_cell(int dimensions, const Transport *transport, int block, const SweepSystem *system,
                          int cell) {
    const Domain *domain = transport->domain;
    ptrdiff_t bytes = (ptrdiff_t)transport->phase->cell_bytes, last = domain->stride[dimensions - 1] * bytes;
    const char *right_side = (const char *)system->right_side + cell * bytes;
    const char *change = (const char *)system->change[block % 2] + domain->site[cell] * bytes;
    for (ptrdiff_t line = 0; line < bytes; line += 64) {
        __builtin_prefetch(right_side + line);
        __builtin_prefetch(change + line - last);
        __builtin_prefetch(change + line + last);
    }
}

KERNEL void sweep_cells(int dimensions, VelocitySpace space, const Transport *transport, int block,
                        SweepSystem system, const uint32_t *order, uint32_t flags, bool backward) {
    enum { AHEAD = 4 };
    int cells = transport->domain->cells;
    for (int n = 0; n < cells; n++) {
        uint32_t entry = order[backward ? cells - 1 - n : n];
        int later = n + AHEAD < cells ? n + AHEAD : n;
        uint32_t coming = order[backward ? cells - 1 - later : later];
        if ((coming & flags) == flags)
            prefetch_cell(dimensions, transport, block, &system, (int)(coming & SWEEP_CELL));
        if ((entry & flags) == flags)
            solve_cell(dimensions, space, transport, block, &system, (int)(entry & SWEEP_CELL));
    }
}

static void sweep(const Transport *transport, int block, const SweepSystem *system, const uint32_t *order,
                  uint32_t flags,
                  bool backward){WITH_GEOMETRY(transport, sweep_cells(DIMENSIONS, SPACE, transport, block,
                                                                      *system, order, flags, backward))}

KERNEL void update_cell(VelocitySpace space, const PhaseSpace *phase, const BlockView *view,
                        const SweepSystem *system, int cell, int site, vreal *result, Moments *moments,
                        Amounts *outflow) {
    size_t width = vector_index(phase->unknowns, 0);
    const vreal *values = (const vreal *)view->values + (size_t)cell * width;
    const vreal *change = (const vreal *)system->change[view->block % 2] + (size_t)site * width;
    const vreal *right_side = (const vreal *)system->right_side + (size_t)cell * width;
    real diagonal = table_row(system->targets, cell)[ROW_FACTOR] * (1 / (real)system->damping);
    vreal moment_sums[MOMENT_SLOTS] = {0}, outflow_sums[AMOUNT_SLOTS] = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Marginals stored = {0}, flowing = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            vreal value = moments ? vmax(vsplat((real)system->floor), values[at] + change[at]) : change[at];
            prefetch_ahead(&values[at]);
            prefetch_ahead(&change[at]);
            prefetch_ahead(&right_side[at]);
            prefetch_ahead(&result[at]);
            result[at] = value;
            marginals_add(&stored, phase, unknown, value);
            marginals_add(&flowing, phase, unknown, right_side[at] - diagonal * change[at]);
        }
        Lanes lanes = lanes_of(phase, view->block, part);
        moments_add(space, moment_sums, lanes, stored);
        amounts_add(space, outflow_sums, lanes, flowing);
    }
    amounts_finish(space, outflow_sums, &outflow[cell]);
    if (moments)
        moments_finish(space, moment_sums, &moments[cell]);
}

KERNEL void update_cells(VelocitySpace space, const Transport *transport, BlockView view, SweepSystem system,
                         const Distribution *result, Moments *moments, Amounts *outflow) {
    const PhaseSpace phase = *transport->phase;
    for (int cell = 0; cell < transport->domain->cells; cell++)
        update_cell(space, &phase, &view, &system, cell, transport->domain->site[cell],
                    distribution_at(result, view.block, cell), moments, outflow);
}

static void update(const Transport *transport, const BlockView *view, const SweepSystem *system,
                   const Distribution *result, Moments *moments, Amounts *outflow) {
    WITH_SPACE(transport->phase->grid->space,
               update_cells(SPACE, transport, *view, *system, result, moments, outflow))
}

const SweepKernels VARIANT(sweep_kernels) = {sweep, update};
