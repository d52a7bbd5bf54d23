/* Walks through the cells of a block, row by row and segment by segment. In each it takes the net inflow from
 * stencil_simd.h, and makes of it a stage of the time stepper or the right side of a steady step. It applies
 * the deferred update to the interior cells as it goes, just before a stencil first reads them. */
#include "transport/flux_kernels.h"

#include "transport/stencil_simd.h"

/* The deferred update is applied to this many cells at a time: enough to spread the cost of the call, and few
 * enough that they are still in the cache when the stencil comes. */
enum { UPDATE_RUN = 4 };

typedef enum { VISIT_STAGE, VISIT_RESIDUAL } VisitKind;

/* One visit of a block's cells. Its first three members are constants once the kernels are inlined. */
typedef struct {
    VisitKind kind;
    int dimensions;
    VelocitySpace space;
    Smoothness smoothness;
    const Transport *transport;
    const BlockView *view;
    const Stage *stage;        /* of VISIT_STAGE */
    const SweepSystem *system; /* of VISIT_RESIDUAL */
    vreal *mixture_term;       /* likewise: room for one cell's collision term */
    size_t width;              /* vectors in a cell */
} Visit;

/* The cell lies `offset` vectors into the segment. */
KERNEL void stage_cell(Visit visit, const Segment *segment, int cell, size_t offset) {
    const Stage *stage = visit.stage;
    const PhaseSpace *phase = visit.transport->phase;
    int block = visit.view->block;
    vreal *result = distribution_at(stage->result, block, cell);
    ptrdiff_t lead = segment->coming - segment->values; /* how far ahead the result is prefetched */
    real loaded = (real)stage->loaded;
    real transported = (real)stage->transported * ((const real *)stage->step_over_volume)[cell];
    vreal sums[MOMENT_SLOTS] = {0};
    for (int group = 0; group < BLOCK_VECTORS; group += GROUP) {
        CellCrossings crossings;
        find_crossings(visit.dimensions, visit.space, visit.transport, block, segment, cell, group,
                       &crossings);
        Marginals marginals[GROUP];
        marginals_clear(marginals);
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, group);
            vreal value[GROUP];
            net_inflow(visit.dimensions, visit.space, visit.smoothness, segment, &crossings, offset + at, at,
                       value);
            UNROLLED_FOR (int n = 0; n < GROUP; n++)
                value[n] = loaded * segment->values[offset + at + n] + transported * value[n];
            if (stage->adds) {
                UNROLLED_FOR (int n = 0; n < GROUP; n++) {
                    prefetch_far(result + lead + at + n);
                    value[n] += result[at + n];
                    result[at + n] = value[n];
                }
            } else {
                UNROLLED_FOR (int n = 0; n < GROUP; n++)
                    vstore_past_cache(&result[at + n], value[n]);
            }
            marginals_add_group(marginals, phase, unknown, value);
        }
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            moments_add(visit.space, sums, lanes_of(phase, block, group + n), marginals[n]);
    }
    moments_finish(visit.space, sums, &stage->moments[cell]);
}

/* A mixture's target is evaluated beforehand, so that residual_cell finds its collision term given. */
static __attribute__((noinline)) void relax_mixture(const PhaseSpace *phase, int block,
                                                    const GaussianTable *targets, int cell, real rate,
                                                    const vreal *values, vreal *term) {
    phase->species_kernels->evaluate(phase, block, targets, cell, 1, term);
    for (size_t at = 0; at < vector_index(phase->unknowns, 0); at++)
        term[at] = rate * (term[at] - values[at]);
}

KERNEL void residual_cell(Visit visit, const Segment *segment, int cell, size_t offset) {
    const SweepSystem *system = visit.system;
    const PhaseSpace *phase = visit.transport->phase;
    int block = visit.view->block;
    vreal *right_side = (vreal *)system->right_side + (size_t)cell * visit.width;
    const vreal *term = system->coupled ? distribution_at(system->collision_term, block, cell) : NULL;
    const real *target = table_row(system->targets, cell);
    real undamping = 1 / (real)system->damping;
    real rate = (real)system->rate_over_diagonal * (real)system->diagonal[cell];
    IF_MIXTURE (phase) {
        relax_mixture(phase, block, system->targets, cell, rate, segment->values + offset,
                      visit.mixture_term);
        term = visit.mixture_term;
    }
    vreal sums[CONSERVED_SLOTS] = {0};
    for (int group = 0; group < BLOCK_VECTORS; group += GROUP) {
        CellCrossings crossings;
        find_crossings(visit.dimensions, visit.space, visit.transport, block, segment, cell, group,
                       &crossings);
        vreal gaussian[GROUP];
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            gaussian[n] = gaussian_at(visit.space, target, lanes_of(phase, block, group + n));
        Marginals marginals[GROUP];
        marginals_clear(marginals);
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, group);
            vreal net[GROUP];
            net_inflow(visit.dimensions, visit.space, visit.smoothness, segment, &crossings, offset + at, at,
                       net);
            UNROLLED_FOR (int n = 0; n < GROUP; n++) {
                vreal collisions = term ? term[at + n]
                                        : rate * (target[ROW_AMPLITUDES + unknown] * gaussian[n] -
                                                  segment->values[offset + at + n]);
                prefetch_ahead(&right_side[at + n]);
                right_side[at + n] = (net[n] + collisions) * undamping;
            }
            marginals_add_group(marginals, phase, unknown, net);
        }
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            conserved_add(visit.space, sums, lanes_of(phase, block, group + n), marginals[n]);
    }
    conserved_finish(visit.space, sums, &system->transport_term[cell]);
    IF_MIXTURE (phase)
        phase->species_kernels->add_masses(phase, system->damping, right_side, -1, term,
                                           system->species_inflow + (size_t)cell * phase->species);
}

/* The flux through a face on the low edge of the rank's box, which no earlier cell has left behind. */
static void carry_in(const Transport *transport, const BlockView *view, int cell, int direction,
                     vreal *carried) {
    Stencil stencil = stencil_of(transport, view, cell, 0, direction, 0);
    for (int group = 0; group < BLOCK_VECTORS; group += GROUP) {
        Crossing crossing;
        cross(3, transport->phase, view->block, group, &stencil,
              face_area(transport, transport->domain->ghosted_index[cell], direction), &crossing);
        for (int unknown = 0; unknown < transport->phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, group);
            face_fluxes(smoothness_of(transport->limiter), &crossing, at, carried + at);
        }
    }
}

/* How many cells the deferred update runs ahead: GHOSTS in each direction, which is as far as a stencil
 * reads. */
KERNEL int update_lead(Visit visit) {
    const int *count = visit.transport->domain->count;
    int row = visit.dimensions > 1 ? count[0] : 0;
    int plane = visit.dimensions > 2 ? count[0] * count[1] : 0;
    return GHOSTS * (1 + row + plane);
}

/* Applies the deferred update that far ahead of `cell`, unless those are outer cells, which already have
 * it. */
KERNEL void update_ahead(Visit visit, int cell, const int place[3]) {
    const int *count = visit.transport->domain->count;
    UNROLLED_FOR (int d = 0; d < visit.dimensions; d++) {
        if (place[d] + 2 * GHOSTS >= count[d])
            return;
    }
    int left = count[0] - 2 * GHOSTS - place[0];
    for (int block = visit.view->first_due; block <= visit.view->last_due; block++)
        visit.transport->phase->kernels->apply_deferred(visit.view->input, block, cell + update_lead(visit),
                                                        left < UPDATE_RUN ? left : UPDATE_RUN);
}

/* The segment that begins with `cell`, which is at `place` in the rank's box. */
KERNEL Segment segment_from(Visit visit, int cell, const int place[3]) {
    const Transport *transport = visit.transport;
    const BlockView *view = visit.view;
    int length = transport->domain->count[0];
    /* The cell's place in the plane of carried fluxes, for each direction. */
    int across[3] = {0, place[2] * length + place[0], place[1] * length + place[0]};
    size_t offset = (size_t)cell * visit.width;
    Segment segment = {.values = (const vreal *)view->values + offset,
                       .coming = distribution_at(view->input->source, view->last_due,
                                                 cell + update_lead(visit) + 2 * UPDATE_RUN)};
    UNROLLED_FOR (int d = 0; d < visit.dimensions; d++) {
        segment.carried[d] = (vreal *)transport->carried_flux[d] + (size_t)across[d] * visit.width;
        segment.stencil[d] = stencil_of(transport, view, cell, place[d], d, 1);
    }
    if (visit.space == SPACE_HALF)
        set_segment_angle(transport, view, offset, &segment);
    return segment;
}

KERNEL void visit_row(Visit visit, int j, int k) {
    const Transport *transport = visit.transport;
    const int *count = transport->domain->count;
    for (int i = 0, cell = (k * count[1] + j) * count[0]; i < count[0];) {
        const Segment segment = segment_from(visit, cell, (int[3]){i, j, k});
        size_t offset = 0;
        do {
            const int place[3] = {i, j, k};
            if (i % UPDATE_RUN == 0)
                update_ahead(visit, cell, place);
            UNROLLED_FOR (int d = 0; d < visit.dimensions; d++) {
                if (place[d] == 0)
                    carry_in(transport, visit.view, cell, d, segment.carried[d] + offset);
            }
            if (visit.kind == VISIT_STAGE)
                stage_cell(visit, &segment, cell, offset);
            else
                residual_cell(visit, &segment, cell, offset);
            offset += visit.width;
            i++;
        } while (transport->segment_continues[cell++]);
    }
}

/* In 3D it takes a strip of rows of each plane at a time, so that the planes of a stencil stay in the L2
 * cache. */
KERNEL void visit_cells(Visit visit) {
    /* Of one plane. The planes of a stencil and of the results then take well under a megabyte. */
    enum { STRIP_BYTES = 90000 };
    const int *count = visit.transport->domain->count;
    if (count[0] == 0) /* a rank that a coarse mesh has no use for */
        return;
    int rows = visit.dimensions < 3 ? count[1]
                                    : 2 + (int)(STRIP_BYTES / (SIMD_BYTES * visit.width * (size_t)count[0]));
    for (int first_row = 0; first_row < count[1]; first_row += rows)
        for (int k = 0; k < count[2]; k++)
            for (int j = first_row; j < first_row + rows && j < count[1]; j++)
                visit_row(visit, j, k);
}

KERNEL void visit_in_geometry(int dimensions, VelocitySpace space, Visit visit) {
    visit.dimensions = dimensions;
    visit.space = space;
    visit_cells(visit);
}

/* Completes the visit, and makes it with the build of the kernels for this geometry. */
KERNEL void visit_block(Visit visit) {
    visit.smoothness = smoothness_of(visit.transport->limiter);
    visit.width = vector_index(visit.transport->phase->unknowns, 0);
    WITH_GEOMETRY(visit.transport, visit_in_geometry(DIMENSIONS, SPACE, visit));
}

/* Both work on a local copy, which the compiler knows that no store of a vector can change. */
static void stage_block(const Transport *transport, const BlockView *view, const Stage *stage) {
    const Stage local = *stage;
    visit_block((Visit){.kind = VISIT_STAGE, .transport = transport, .view = view, .stage = &local});
    vfinish_stores();
}

static void residual_block(const Transport *transport, const BlockView *view, const SweepSystem *system) {
    const SweepSystem local = *system;
    vreal term[MIXTURE_VECTORS];
    visit_block((Visit){.kind = VISIT_RESIDUAL,
                        .transport = transport,
                        .view = view,
                        .system = &local,
                        .mixture_term = term});
}

const FluxKernels VARIANT(flux_kernels) = {.stage = stage_block, .residual = residual_block};
