#include "transport/flux_kernels.h"

#include "transport/faces_simd.h"

/* The two cells behind a face and the two ahead. At a given face all four are its value. */
typedef struct {
    const vreal *cell[4];
    const real *area;
} Stencil;

/* One cell's high faces, and where the fluxes through its low faces are carried. */
typedef struct {
    int cell, site;
    const vreal *values, *next;
    Stencil stencil[3];
    vreal *carried[3], *turned, *turning_step;
    bool first_angle;
    real turning_area, turning_behind, turning_ahead;
    const vreal *coming, *coming_blend; /* soon to be settled */
} Cell;

/* One vector of lanes at a face. Lanes have neighbouring directions, so they mostly cross it the same way,
 * and the stencil is then turned to run along that way. */
typedef struct {
    vreal speed;
    const vreal *farther, *upwind, *downwind;
    const vreal *beyond; /* NULL unless lanes cross both ways */
} Crossing;

typedef struct {
    Lanes lanes;
    Crossing crossing[3];
} Flight;

/* Of the face `side` (0 or 1) of a cell that is at `place` along the direction. */
KERNEL Stencil stencil_of(const Transport *transport, const BlockView *view, int cell, int place,
                          int direction, int side) {
    const Domain *domain = transport->domain;
    ptrdiff_t width = (ptrdiff_t)vector_index(transport->phase->unknowns, 0);
    int site_stride = domain->stride[direction], site = domain->site[cell] + side * site_stride;
    int cell_stride = direction == 0   ? 1
                      : direction == 1 ? domain->count[0]
                                       : domain->count[0] * domain->count[1];
    Stencil stencil = {.area = face_area(transport, site, direction)};
    UNROLLED for (int n = 0; n < 4; n++) stencil.cell[n] =
        (const vreal *)view->values + (cell + (side + n - 2) * cell_stride) * width;
    if (__builtin_expect(place + side >= 2 && place + side + 1 < domain->count[direction], 1))
        return stencil;
    unsigned given = transport->given_faces[site] >> (2 * direction) & 3U;
    UNROLLED for (int n = 0; n < 4; n++) {
        int offset = !given ? n - 2 : given == 1 ? -2 : 1;
        if (place + side + offset < 0 || place + side + offset >= domain->count[direction])
            stencil.cell[n] = (const vreal *)view->ghosts + (site + offset * site_stride) * width;
    }
    return stencil;
}

KERNEL Crossing crossing_of(int dimensions, Stencil stencil, Lanes lanes) {
    vreal speed = face_speed(dimensions, stencil.area, lanes);
    unsigned forward = vpositive_lanes(speed);
    if (forward == 0)
        return (Crossing){speed, stencil.cell[3], stencil.cell[2], stencil.cell[1], NULL};
    return (Crossing){speed, stencil.cell[0], stencil.cell[1], stencil.cell[2],
                      forward == (1U << SIMD_WIDTH) - 1 ? NULL : stencil.cell[3]};
}

KERNEL vreal face_flux(Smoothness smoothness, const Crossing *crossing, size_t at) {
    vreal speed = crossing->speed, farther = crossing->farther[at], upwind = crossing->upwind[at],
          downwind = crossing->downwind[at];
    if (__builtin_expect(crossing->beyond != NULL, 0)) {
        vreal behind = upwind;
        farther = vif_positive(speed, farther, crossing->beyond[at]);
        upwind = vif_positive(speed, behind, downwind);
        downwind = vif_positive(speed, downwind, behind);
    }
    return speed * face_value(smoothness, upwind, upwind - farther, downwind - upwind);
}

KERNEL vreal turning_flux(Smoothness smoothness, const Cell *cell, size_t at, Lanes lanes) {
    if (!cell->next)
        return (vreal){0};
    vreal value = cell->values[at], step = cell->next[at] - value, ahead = step * cell->turning_ahead,
          behind = ahead;
    if (!cell->first_angle)
        behind = cell->turning_step[at] * cell->turning_behind;
    else if (smoothness.absolute < 1)
        behind *= vabs(value) / (vabs(value) + vabs(ahead) + REAL_TINY);
    cell->turning_step[at] = step;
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
    prefetch_far(&cell->coming[at]);
    UNROLLED for (int d = 0; d < dimensions; d++) {
        vreal flux = face_flux(smoothness, &flight->crossing[d], at);
        net = d == 0 ? cell->carried[d][at] - flux : net + (cell->carried[d][at] - flux);
        cell->carried[d][at] = flux;
    }
    if (space == SPACE_HALF) {
        vreal flux = turning_flux(smoothness, cell, at, flight->lanes);
        prefetch_ahead(&cell->turned[at]);
        prefetch_ahead(&cell->turning_step[at]);
        net += cell->turned[at] - flux;
        cell->turned[at] = flux;
    }
    return net;
}

KERNEL void stage_cell(int dimensions, VelocitySpace space, Smoothness smoothness, bool adds,
                       const PhaseSpace *phase, int block, const Cell *cell, const Stage *stage) {
    vreal *result = distribution_at(stage->result, block, cell->cell);
    real loaded = (real)stage->loaded;
    real transported = (real)stage->transported * ((const real *)stage->step_over_volume)[cell->cell];
    vreal sums[MOMENT_SLOTS] = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Flight flight = flight_of(dimensions, phase, block, cell, part);
        Marginals marginals = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            vreal value = loaded * cell->values[at] +
                          transported * net_inflow(dimensions, space, smoothness, cell, at, &flight);
            if (adds) {
                prefetch_far(&cell->coming_blend[at]);
                result[at] = value += result[at];
            } else {
                vstore_past_cache(&result[at], value);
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
static void carry_in(const Transport *transport, const BlockView *view, int cell, int direction,
                     vreal *carried) {
    Stencil stencil = stencil_of(transport, view, cell, 0, direction, 0);
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Crossing crossing = crossing_of(3, stencil, lanes_of(transport->phase, view->block, part));
        for (int unknown = 0; unknown < transport->phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            carried[at] = face_flux(smoothness_of(transport->limiter), &crossing, at);
        }
    }
}

/* Cells are settled RUN at a time, GHOSTS ahead in each direction of the cell that is visited. */
enum { RUN = 4 };

KERNEL int settling_lead(int dimensions, const Domain *domain) {
    const int *count = domain->count;
    return GHOSTS * (1 + (dimensions > 1) * count[0] + (dimensions > 2) * count[0] * count[1]);
}

KERNEL void settle_ahead(int dimensions, const Domain *domain, const BlockView *view, int index,
                         const int place[3]) {
    UNROLLED for (int d = 0; d < dimensions; d++) if (place[d] + 2 * GHOSTS >= domain->count[d]) return;
    int left = domain->count[0] - 2 * GHOSTS - place[0];
    for (int block = view->first_due; block <= view->last_due; block++)
        settle_cells(view->settling, block, index + settling_lead(dimensions, domain),
                     left < RUN ? left : RUN);
}

KERNEL Cell cell_at(int dimensions, VelocitySpace space, const Transport *transport, const BlockView *view,
                    int index, const int place[3]) {
    const Domain *domain = transport->domain;
    size_t width = vector_index(transport->phase->unknowns, 0);
    Cell cell = {.cell = index, .site = domain->site[index]};
    cell.values = (const vreal *)view->values + (size_t)index * width;
    int across[3] = {0, place[2] * domain->count[0] + place[0], place[1] * domain->count[0] + place[0]};
    UNROLLED for (int d = 0; d < dimensions; d++) {
        cell.carried[d] = (vreal *)transport->carried_flux[d] + (size_t)across[d] * width;
        if (place[d] == 0)
            carry_in(transport, view, index, d, cell.carried[d]);
        cell.stencil[d] = stencil_of(transport, view, index, place[d], d, 1);
    }
    const Settling *settling = view->settling;
    int coming = index + settling_lead(dimensions, domain) + 2 * RUN;
    cell.coming = distribution_at(settling->source, view->last_due, coming);
    cell.coming_blend =
        settling->blend ? distribution_at(settling->blend, view->last_due, coming) : cell.coming;
    if (space == SPACE_HALF) {
        int angle = view->block % transport->phase->grid->angles;
        const Turning *turning = &transport->turning[angle];
        cell.first_angle = angle == 0;
        cell.next = view->next ? (const vreal *)view->next + (size_t)index * width : NULL;
        cell.turned = (vreal *)transport->carried_turning + 2 * (size_t)index * width;
        cell.turning_step = cell.turned + width;
        cell.turning_area = (real)turning->outflow * ((const real *)transport->planar_area)[index];
        cell.turning_behind = (real)turning->behind;
        cell.turning_ahead = (real)turning->ahead;
    }
    return cell;
}

/* Exactly one of `stage` and `system` is given. */
KERNEL void visit_row(int dimensions, VelocitySpace space, Smoothness smoothness, const Transport *transport,
                      const BlockView *view, const Stage *stage, const SweepSystem *system, int j, int k) {
    const int *count = transport->domain->count;
    const PhaseSpace phase = *transport->phase;
    for (int i = 0, index = (k * count[1] + j) * count[0]; i < count[0]; i++, index++) {
        if (i % RUN == 0)
            settle_ahead(dimensions, transport->domain, view, index, (int[3]){i, j, k});
        Cell cell = cell_at(dimensions, space, transport, view, index, (int[3]){i, j, k});
        if (!stage)
            residual_cell(dimensions, space, smoothness, &phase, view->block, &cell, system);
        else if (stage->adds)
            stage_cell(dimensions, space, smoothness, true, &phase, view->block, &cell, stage);
        else
            stage_cell(dimensions, space, smoothness, false, &phase, view->block, &cell, stage);
    }
}

/* In 3D, a strip of rows of each plane at a time, so that the planes of a stencil stay in the second cache.
 */
KERNEL void visit_cells(int dimensions, VelocitySpace space, Smoothness smoothness,
                        const Transport *transport, const BlockView *view, const Stage *stage,
                        const SweepSystem *system) {
    enum { STRIP_BYTES = 90000 };
    const int *count = transport->domain->count;
    int rows = dimensions < 3 ? count[1]
                              : 2 + (int)(STRIP_BYTES / (transport->phase->cell_bytes * (size_t)count[0]));
    for (int first_row = 0; first_row < count[1]; first_row += rows)
        for (int k = 0; k < count[2]; k++)
            for (int j = first_row; j < first_row + rows && j < count[1]; j++)
                visit_row(dimensions, space, smoothness, transport, view, stage, system, j, k);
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
