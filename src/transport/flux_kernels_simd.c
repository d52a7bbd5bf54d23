#include "transport/flux_kernels.h"

#include <stdlib.h>

#include "transport/faces_simd.h"

/* The four cells around a face start one `stride` before `behind`. A given face has stride 0. */
typedef struct {
    const vreal *behind;
    ptrdiff_t stride;
    const real *area;
} Stencil;

/* One cell's high faces, and where the fluxes through its low faces are carried. */
typedef struct {
    int cell, site;
    const vreal *values, *previous, *next;
    Stencil stencil[3];
    vreal *carried[4];
    real turning_area, turning_behind, turning_ahead;
} Cell;

/* One vector of lanes at a face. Lanes have neighbouring directions, so they mostly cross it the same way,
 * and the stencil is then turned to run along that way. */
typedef struct {
    vreal speed;
    const vreal *behind;
    ptrdiff_t stride;
    bool both_ways;
} Crossing;

typedef struct {
    Lanes lanes;
    Crossing crossing[3];
} Flight;

KERNEL Stencil stencil_of(const Transport *transport, const vreal *values, int site, int direction) {
    ptrdiff_t width = (ptrdiff_t)vector_index(transport->phase->unknowns, 0);
    ptrdiff_t stride = transport->domain->stride[direction] * width;
    const vreal *ahead = values + site * width;
    const real *area = face_area(transport, site, direction);
    unsigned given = transport->given_faces[site] >> (2 * direction) & 3U;
    if (given)
        return (Stencil){given == 1 ? ahead - 2 * stride : ahead + stride, 0, area};
    return (Stencil){ahead - stride, stride, area};
}

KERNEL Crossing crossing_of(int dimensions, Stencil stencil, Lanes lanes) {
    vreal speed = face_speed(dimensions, stencil.area, lanes);
    unsigned forward = vpositive_lanes(speed);
    if (forward == 0)
        return (Crossing){speed, stencil.behind + stencil.stride, -stencil.stride, false};
    return (Crossing){speed, stencil.behind, stencil.stride, forward != (1U << SIMD_WIDTH) - 1};
}

KERNEL vreal face_flux(Smoothness smoothness, const Crossing *crossing, size_t at) {
    const vreal *f = crossing->behind + at;
    vreal speed = crossing->speed, farther = f[-crossing->stride], upwind = f[0],
          downwind = f[crossing->stride];
    if (__builtin_expect(crossing->both_ways, 0)) {
        farther = vif_positive(speed, farther, f[2 * crossing->stride]);
        upwind = vif_positive(speed, upwind, downwind);
        downwind = vif_positive(speed, downwind, f[0]);
    }
    return speed * face_value(smoothness, upwind, upwind - farther, downwind - upwind);
}

KERNEL vreal turning_flux(Smoothness smoothness, const Cell *cell, size_t at, Lanes lanes) {
    if (!cell->next)
        return (vreal){0};
    vreal value = cell->values[at], ahead = (cell->next[at] - value) * cell->turning_ahead, behind = ahead;
    if (cell->previous)
        behind = (value - cell->previous[at]) * cell->turning_behind;
    else if (smoothness.absolute < 1)
        behind *= vabs(value) / (vabs(value) + vabs(ahead) + REAL_TINY);
    return cell->turning_area * lanes.v[2] * face_value(smoothness, value, behind, ahead);
}

KERNEL Flight flight_of(int dimensions, const PhaseSpace *phase, int block, const Cell *cell, int part) {
    Flight flight = {.lanes = lanes_of(phase, block, part)};
    UNROLLED for (int d = 0; d < dimensions; d++) flight.crossing[d] =
        crossing_of(dimensions, cell->stencil[d], flight.lanes);
    return flight;
}

KERNEL vreal net_inflow(int dimensions, VelocitySpace space, Smoothness smoothness, const Cell *cell,
                        size_t at, const Flight *flight) {
    vreal net = {0};
    UNROLLED for (int d = 0; d < dimensions; d++) {
        vreal flux = face_flux(smoothness, &flight->crossing[d], at);
        /* The last direction reaches cells that no nearer cache holds. */
        const Crossing *crossing = &flight->crossing[d];
        const int distant = d == 2 ? 3 : d == 1 && dimensions == 2;
        UNROLLED for (int n = 0; n < distant; n++) prefetch_ahead(
            crossing->behind + at + (d == 2 ? (n - 1) * crossing->stride : labs(crossing->stride)));
        if (d == 2)
            prefetch_ahead(&cell->carried[d][at]);
        net = d == 0 ? cell->carried[d][at] - flux : net + (cell->carried[d][at] - flux);
        cell->carried[d][at] = flux;
    }
    if (space == SPACE_HALF) {
        vreal flux = turning_flux(smoothness, cell, at, flight->lanes);
        prefetch_ahead(&cell->carried[3][at]);
        net += cell->carried[3][at] - flux;
        cell->carried[3][at] = flux;
    }
    return net;
}

KERNEL void stage_cell(int dimensions, VelocitySpace space, Smoothness smoothness, bool first,
                       const PhaseSpace *phase, int block, const Cell *cell, const Stage *stage) {
    vreal *source = distribution_at(stage->source, block, cell->cell),
          *result = distribution_at(stage->result, block, cell->cell);
    real loaded = (real)stage->loaded, kept = (real)stage->kept, raw = (real)stage->raw;
    real transported = (real)stage->transported * ((const real *)stage->step_over_volume)[cell->cell];
    vreal sums[MOMENT_SLOTS] = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Flight flight = flight_of(dimensions, phase, block, cell, part);
        Marginals marginals = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            vreal value = loaded * cell->values[at] +
                          transported * net_inflow(dimensions, space, smoothness, cell, at, &flight);
            prefetch_ahead(&source[at]);
            if (first) {
                source[at] = cell->values[at];
                vstore_past_cache(&result[at], value);
            } else {
                prefetch_ahead(&result[at]);
                result[at] = value += kept * result[at] + raw * source[at];
            }
            marginals_add(&marginals, phase, unknown, value);
        }
        moments_add(space, sums, flight.lanes, marginals);
    }
    moments_finish(space, sums, &stage->moments[cell->cell]);
}

KERNEL void residual_cell(int dimensions, VelocitySpace space, Smoothness smoothness, const PhaseSpace *phase,
                          int block, const Cell *cell, const SweepSystem *system) {
    size_t width = vector_index(phase->unknowns, 0);
    vreal *right_side = (vreal *)system->right_side + (size_t)cell->cell * width;
    vreal *change = (vreal *)system->change[block % 2] + (size_t)cell->site * width;
    const vreal *term =
        system->collision_term ? distribution_at(system->collision_term, block, cell->cell) : NULL;
    const real *target = table_row(system->targets, cell->cell);
    real undamping = 1 / (real)system->damping, rate = (real)system->collision_share * target[ROW_FACTOR];
    vreal sums[AMOUNT_SLOTS] = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Flight flight = flight_of(dimensions, phase, block, cell, part);
        vreal gaussian = gaussian_at(space, target, flight.lanes);
        Marginals marginals = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            vreal net = net_inflow(dimensions, space, smoothness, cell, at, &flight);
            vreal collisions =
                term ? term[at] : rate * (target[ROW_AMPLITUDES + unknown] * gaussian - cell->values[at]);
            prefetch_ahead(&right_side[at]);
            prefetch_ahead(&change[at]);
            right_side[at] = (net + collisions) * undamping;
            change[at] = (vreal){0};
            marginals_add(&marginals, phase, unknown, net);
        }
        amounts_add(space, sums, flight.lanes, marginals);
    }
    amounts_finish(space, sums, &system->transport_term[cell->cell]);
}

/* The flux through a face on the low edge of the rank's box, which no earlier cell has left behind. */
static void carry_in(const Transport *transport, const BlockView *view, int site, int direction,
                     vreal *carried) {
    Stencil stencil = stencil_of(transport, view->values, site, direction);
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Crossing crossing = crossing_of(3, stencil, lanes_of(transport->phase, view->block, part));
        for (int unknown = 0; unknown < transport->phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            carried[at] = face_flux(smoothness_of(transport->limiter), &crossing, at);
        }
    }
}

KERNEL Cell cell_at(int dimensions, VelocitySpace space, const Transport *transport, const BlockView *view,
                    int index, const int place[3]) {
    const Domain *domain = transport->domain;
    size_t width = vector_index(transport->phase->unknowns, 0);
    Cell cell = {.cell = index, .site = domain->site[index]};
    cell.values = (const vreal *)view->values + (size_t)cell.site * width;
    int across[3] = {0, place[0], place[1] * domain->count[0] + place[0]};
    UNROLLED for (int d = 0; d < dimensions; d++) {
        cell.carried[d] = (vreal *)transport->carried_flux[d] + (size_t)across[d] * width;
        if (place[d] == 0)
            carry_in(transport, view, cell.site, d, cell.carried[d]);
        cell.stencil[d] = stencil_of(transport, view->values, cell.site + domain->stride[d], d);
    }
    if (space == SPACE_HALF) {
        const Turning *turning = &transport->turning[view->block % transport->phase->grid->angles];
        cell.previous = view->previous ? (const vreal *)view->previous + (size_t)cell.site * width : NULL;
        cell.next = view->next ? (const vreal *)view->next + (size_t)cell.site * width : NULL;
        cell.carried[3] = (vreal *)transport->carried_flux[3] + (size_t)index * width;
        cell.turning_area = (real)turning->outflow * ((const real *)transport->planar_area)[index];
        cell.turning_behind = (real)turning->behind;
        cell.turning_ahead = (real)turning->ahead;
    }
    return cell;
}

/* Exactly one of `stage` and `system` is given. */
KERNEL void visit_cells(int dimensions, VelocitySpace space, Smoothness smoothness,
                        const Transport *transport, const BlockView *view, const Stage *stage,
                        const SweepSystem *system) {
    const int *count = transport->domain->count;
    const PhaseSpace phase = *transport->phase;
    int index = 0;
    for (int k = 0; k < count[2]; k++)
        for (int j = 0; j < count[1]; j++)
            for (int i = 0; i < count[0]; i++) {
                Cell cell = cell_at(dimensions, space, transport, view, index++, (int[3]){i, j, k});
                if (!stage)
                    residual_cell(dimensions, space, smoothness, &phase, view->block, &cell, system);
                else if (stage->first)
                    stage_cell(dimensions, space, smoothness, true, &phase, view->block, &cell, stage);
                else
                    stage_cell(dimensions, space, smoothness, false, &phase, view->block, &cell, stage);
            }
}

KERNEL void visit_block(const Transport *transport, const BlockView *view, const Stage *stage,
                        const SweepSystem *system) {
    Smoothness smoothness = smoothness_of(transport->limiter);
    WITH_GEOMETRY(transport, visit_cells(DIMENSIONS, SPACE, smoothness, transport, view, stage, system))
}

static void stage_block(const Transport *transport, const BlockView *view, const Stage *stage) {
    const Stage local = *stage;
    visit_block(transport, view, &local, NULL);
    vfinish_stores();
}

static void residual_block(const Transport *transport, const BlockView *view, const SweepSystem *system) {
    const SweepSystem local = *system;
    visit_block(transport, view, NULL, &local);
}

const FluxKernels VARIANT(flux_kernels) = {stage_block, residual_block};
