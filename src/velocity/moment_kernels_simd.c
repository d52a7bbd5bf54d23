/* Each kernel is written once for any VelocitySpace, and WITH_SPACE specialises it. Sums run lane by lane in
 * the kernels' precision within a block, and in double precision from block to block. */
#include "velocity/moment_kernels.h"

#include <string.h>

#include "velocity/lanes_simd.h"
#include "velocity/species_kernels.h"

/* Applies a relaxation or a correction to one cell of a block. */
KERNEL void update_cell(VelocitySpace space, DeferredKind kind, const PhaseSpace *phase, int block,
                        const DeferredUpdate *deferred, int cell, const vreal *source, vreal *target) {
    bool corrects = kind == DEFERRED_CORRECTION;
    const real *added = table_row(deferred->added, cell);
    const real *removed = corrects ? table_row(deferred->removed, cell) : added;
    real kept = corrects ? 1 : (real)deferred->kept[cell];
    const Floor floor = deferred->floor;
    vreal raised = {0};
    vreal gain[BLOCK_VECTORS], loss[BLOCK_VECTORS];
    UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++) {
        gain[part] = gaussian_at(space, added, lanes_of(phase, block, part));
        loss[part] = corrects ? gaussian_at(space, removed, lanes_of(phase, block, part)) : (vreal){0};
    }
    for (int unknown = 0; unknown < phase->unknowns; unknown++)
        UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++) {
            size_t at = vector_index(unknown, part);
            prefetch_ahead(&source[at]);
            vreal change = added[ROW_AMPLITUDES + unknown] * gain[part];
            vreal old = kept * source[at];
            if (corrects)
                target[at] =
                    floor_apply(&floor, phase, unknown,
                                old + (change - removed[ROW_AMPLITUDES + unknown] * loss[part]), &raised);
            else
                target[at] = old + change;
        }
    /* A copy is not counted, since the update in place is still to come. */
    if (corrects && target == source)
        floor_record(&floor, cell, raised);
}

KERNEL void blend_cell(size_t width, real kept, real raw, const vreal *source, vreal *blend) {
    for (size_t first = 0; first < width; first += BLOCK_VECTORS)
        UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++) {
            prefetch_ahead(&blend[first + part]);
            blend[first + part] = kept * blend[first + part] + raw * source[first + part];
        }
}

KERNEL void load_cells(VelocitySpace space, const PassInput *input, int block, int first, int count,
                       vreal *target) {
    const PhaseSpace *phase = input->source->phase;
    const DeferredUpdate *deferred = &input->deferred;
    const vreal *source = distribution_at(input->source, block, first);
    size_t width = vector_index(phase->unknowns, 0);
    for (int cell = first; cell < first + count; cell++, source += width, target += width) {
        if (input->blends)
            blend_cell(width, (real)input->blend.kept, (real)input->blend.raw, source,
                       distribution_at(input->blend.target, block, cell));
        if (deferred->kind == DEFERRED_RELAXATION) /* the time stepper's, specialised */
            update_cell(space, DEFERRED_RELAXATION, phase, block, deferred, cell, source, target);
        else if (deferred->kind != DEFERRED_NONE)
            update_cell(space, deferred->kind, phase, block, deferred, cell, source, target);
    }
}

/* The same as update_cell, with the rows evaluated beforehand. */
KERNEL void update_mixture_cell(const PhaseSpace *phase, int block, const DeferredUpdate *deferred, int cell,
                                const vreal *source, vreal *target) {
    const size_t width = vector_index(phase->unknowns, 0);
    vreal added[MIXTURE_VECTORS], removed[MIXTURE_VECTORS];
    phase->species_kernels->evaluate(phase, block, deferred->added, cell, 1, added);
    if (deferred->kind == DEFERRED_RELAXATION) {
        real kept = (real)deferred->kept[cell];
        for (size_t at = 0; at < width; at++)
            target[at] = kept * source[at] + added[at];
        return;
    }
    phase->species_kernels->evaluate(phase, block, deferred->removed, cell, 1, removed);
    const Floor floor = deferred->floor;
    vreal raised = {0};
    for (int unknown = 0; unknown < phase->unknowns; unknown++)
        UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++) {
            size_t at = vector_index(unknown, part);
            prefetch_ahead(&source[at]);
            target[at] = floor_apply(&floor, phase, unknown, source[at] + (added[at] - removed[at]), &raised);
        }
    if (target == source)
        floor_record(&floor, cell, raised);
}

static __attribute__((noinline)) void load_mixture(const PassInput *input, int block, int first, int count,
                                                   vreal *target) {
    const PhaseSpace *phase = input->source->phase;
    const vreal *source = distribution_at(input->source, block, first);
    size_t width = vector_index(phase->unknowns, 0);
    for (int cell = first; cell < first + count; cell++, source += width, target += width) {
        if (input->blends)
            blend_cell(width, (real)input->blend.kept, (real)input->blend.raw, source,
                       distribution_at(input->blend.target, block, cell));
        if (input->deferred.kind != DEFERRED_NONE)
            update_mixture_cell(phase, block, &input->deferred, cell, source, target);
    }
}

static void load_into(const PassInput *input, int block, int first, int count, void *target) {
    IF_MIXTURE (input->source->phase) {
        load_mixture(input, block, first, count, target);
        return;
    }
    WITH_SPACE(input->source->phase->grid->space, load_cells(SPACE, input, block, first, count, target));
}

static void apply_deferred(const PassInput *input, int block, int first, int count) {
    load_into(input, block, first, count, distribution_at(input->source, block, first));
}

static void load(const Distribution *f, const DeferredUpdate *deferred, int block, int first, int count,
                 void *target) {
    if (deferred->kind != DEFERRED_NONE)
        load_into(&(PassInput){.source = f, .deferred = *deferred}, block, first, count, target);
    else
        memcpy(target, distribution_at(f, block, first), (size_t)count * f->phase->cell_bytes);
}

KERNEL Marginals marginals_of(const PhaseSpace *phase, const vreal *cell, int part) {
    Marginals marginals = {0};
    for (int unknown = 0; unknown < phase->unknowns; unknown++)
        marginals_add(&marginals, phase, unknown, cell[vector_index(unknown, part)]);
    return marginals;
}

KERNEL void add_cell_moments(VelocitySpace space, const PhaseSpace *phase, int block, const vreal *cell,
                             Moments *moments) {
    vreal sums[MOMENT_SLOTS] = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++)
        moments_add(space, sums, lanes_of(phase, block, part), marginals_of(phase, cell, part));
    moments_finish(space, sums, moments);
}

static void add_moments(const PhaseSpace *phase, int block, const void *values, int count, Moments *moments) {
    const vreal *cell = values;
    for (int n = 0; n < count; n++, cell += vector_index(phase->unknowns, 0))
        WITH_SPACE(phase->grid->space, add_cell_moments(SPACE, phase, block, cell, &moments[n]));
}

KERNEL void sum_heat_flux(VelocitySpace space, const PhaseSpace *phase, int block, const vreal *values,
                          const double velocity[3], double totals[8]) {
    vreal sums[HEAT_FLUX_EDGE + 1] = {0};
    UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++) {
        Lanes c = lanes_of(phase, block, part);
        UNROLLED_FOR (int d = 0; d < 3; d++)
            c.v[d] -= (real)velocity[d];
        vreal conserved[CONSERVED_SLOTS] = {0};
        conserved_add(SPACE_FULL, conserved, c, marginals_of(phase, values, part));
        UNROLLED_FOR (int d = 0; d < space_drift_components(space); d++)
            sums[d] += c.v[d] * conserved[CONSERVED_ENERGY];
        sums[HEAT_FLUX_EDGE] += lane_row(phase, block, LANE_EDGE, part) * conserved[CONSERVED_MASS];
    }
    vadd_lane_sums(totals, sums, HEAT_FLUX_EDGE + 1);
}

static void add_heat_flux(const PhaseSpace *phase, int block, const void *values, const double velocity[3],
                          double flux[8]) {
    WITH_SPACE(phase->grid->space, sum_heat_flux(SPACE, phase, block, values, velocity, flux));
}

static void combine(const PhaseSpace *phase, int terms, const double *weights, const void *const *sources,
                    int cells, void *target) {
    size_t vectors = (size_t)cells * vector_index(phase->unknowns, 0);
    for (size_t first = 0; first < vectors; first += BLOCK_VECTORS) {
        vreal sum[BLOCK_VECTORS] = {0};
        for (int term = 0; term < terms; term++)
            UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++)
                sum[part] += (real)weights[term] * ((const vreal *)sources[term])[first + part];
        UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++)
            ((vreal *)target)[first + part] = sum[part];
    }
}

static void add_change(const PhaseSpace *phase, const void *change, const Floor *floor, int cells,
                       void *values) {
    vreal *f = values;
    const vreal *step = change;
    for (int cell = 0; cell < cells; cell++) {
        vreal raised = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++)
            UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++, f++, step++)
                *f = floor_apply(floor, phase, unknown, *f + *step, &raised);
        floor_record(floor, cell, raised);
    }
}

KERNEL void sum_gaussian(VelocitySpace space, const PhaseSpace *phase, const real *shape, Moments *moments) {
    vreal sums[MOMENT_SLOTS] = {0};
    for (int block = 0; block < phase->grid->blocks; block++)
        UNROLLED_FOR (int part = 0; part < BLOCK_VECTORS; part++) {
            Lanes lanes = lanes_of(phase, block, part);
            moments_add(space, sums, centred_lanes(space, shape, lanes),
                        (Marginals){{gaussian_at(space, shape, lanes)}});
        }
    moments_finish(space, sums, moments);
}

static void gaussian_sums(const PhaseSpace *phase, const void *shape, Moments *sums) {
    WITH_SPACE(phase->grid->space, sum_gaussian(SPACE, phase, shape, sums));
}

/* Without cross terms, on a complete grid, the sums are products of sums along the axes. */
static void separable_gaussian_sums(const PhaseSpace *phase, const void *shape, Moments *sums) {
    static const int SQUARE[3] = {ROW_XX, ROW_YY, ROW_ZZ};
    const real *row = shape;
    int components = space_components(phase->grid->space);
    double mass = 1, mean[3] = {0}, square[3] = {0};
    for (int d = 0; d < components; d++) {
        const vreal *node = (const vreal *)phase->axes + (size_t)2 * d * AXIS_MAX_POINTS / SIMD_WIDTH;
        const vreal *weight = node + AXIS_MAX_POINTS / SIMD_WIDTH;
        vreal powers[3] = {0};
        for (int n = 0; n * SIMD_WIDTH < phase->grid->axes.axis[d].points; n++) {
            vreal c = node[n] - row[ROW_CENTRE + d], value = weight[n] * vexp2(row[SQUARE[d]] * c * c);
            powers[0] += value;
            powers[1] += value * c;
            powers[2] += value * c * c;
        }
        double total[8] = {0};
        vadd_lane_sums(total, powers, 3);
        mass *= total[0];
        mean[d] = total[1] / total[0];
        square[d] = total[2] / total[0];
    }
    sums->of[MOMENT_MASS] = mass;
    for (int d = 0; d < components; d++) {
        sums->of[moment_of_velocity(d)] = mass * mean[d];
        for (int e = 0; e <= d; e++)
            sums->of[moment_of_product(d, e)] = mass * (e == d ? square[d] : mean[d] * mean[e]);
    }
}

/* A cell's blocks lie far apart in memory, so each is fetched a few blocks ahead. */
static void get_cell(const Distribution *f, int cell, double *values) {
    enum { AHEAD = 4 };
    const VelocityGrid *grid = f->phase->grid;
    const size_t unknowns = (size_t)f->phase->unknowns, nodes = (size_t)grid->nodes;
    for (int block = 0; block < grid->blocks; block++) {
        const int *node = grid->slot_node + (size_t)block * BLOCK_LANES;
        const real *stored = distribution_at(f, block, cell);
        const char *coming = distribution_at(f, block + AHEAD < grid->blocks ? block + AHEAD : block, cell);
        for (size_t line = 0; line < f->phase->cell_bytes; line += CACHE_LINE_BYTES)
            __builtin_prefetch(coming + line);
        int lanes = BLOCK_LANES;
        while (node[lanes - 1] < 0)
            lanes--;
        for (size_t unknown = 0; unknown < unknowns; unknown++, stored += BLOCK_LANES)
            for (int lane = 0; lane < lanes; lane++)
                values[unknown * nodes + node[lane]] = stored[lane];
    }
}

static void set_cell(const Distribution *f, int cell, const double *values) {
    const VelocityGrid *grid = f->phase->grid;
    for (int block = 0; block < grid->blocks; block++) {
        const int *node = grid->slot_node + (size_t)block * BLOCK_LANES;
        real *stored = distribution_at(f, block, cell);
        for (size_t unknown = 0; unknown < (size_t)f->phase->unknowns; unknown++, stored += BLOCK_LANES)
            for (int lane = 0; lane < BLOCK_LANES && node[lane] >= 0; lane++)
                stored[lane] = (real)values[unknown * grid->nodes + node[lane]];
    }
}

const MomentKernels VARIANT(moment_kernels) = {
    .apply_deferred = apply_deferred,
    .load = load,
    .add_moments = add_moments,
    .add_heat_flux = add_heat_flux,
    .combine = combine,
    .add_change = add_change,
    .gaussian_sums = gaussian_sums,
    .separable_gaussian_sums = separable_gaussian_sums,
    .get_cell = get_cell,
    .set_cell = set_cell,
};
