/* The CoupledTerm of both Fokker-Planck models, whose equation is in fokker_planck.h. L is a sum of jumps on
 * each factor of the grid and, in the ellipsoidal model, of a remainder. So an implicit step is a banded
 * solve on each factor, in time linear in the number of velocities. */
#include "collision/fokker_planck/coefficients_simd.h"
#include "collision/fokker_planck/transpose_simd.h"
#include "velocity/moment_kernels.h"

static void split_solve(Batch *batch, Field field, vreal *values, vreal step) {
    for (Factor *factor = batch->factor; factor < batch->factor + field.factors; factor++) {
        factor_prepare(factor, step);
        factor_solve(factor, values, field.size, factor->stride);
    }
}

/* Solves (1 - h L) new = old for the jumps. For a mode with the eigenvalues a and b on two factors, solving
 * factor by factor gives
 *
 *     1 / ((1 + h a) (1 + h b))   instead of   1 / (1 + h (a + b)),
 *
 * which spoils the viscosity once h is not small. One correction, with the step h / (1 + h), is exact for
 * every mode with a = 1, so for the stress and the heat flux at any h, and is second order for the rest. Its
 * sum over all factors but one is zero, so it conserves everything. It is scaled down where it would make a
 * value negative. */
static void corrected_solve(Batch *batch, Field field, vreal step) {
    vreal *values = field.values, *correction = batch->spare;
    if (field.factors > 1)
        memcpy(correction, values, field.size * sizeof(vreal));
    split_solve(batch, field, values, step);
    if (field.factors == 1)
        return;
    for (size_t at = 0; at < field.size; at++)
        correction[at] -= values[at];
    for (int d = 0; d < field.factors; d++)
        factor_add_term(&batch->factor[d], step, values, field.size, correction);
    vreal short_step = step / (1 + step);
    vreal weight = (1 + short_step) * (1 + short_step) / (1 + 2 * step);
    split_solve(batch, field, correction, short_step);

    vreal deepest = {0};
    for (size_t at = 0; at < field.size; at++)
        deepest = vif_positive(values[at], vmax(-correction[at] / values[at], deepest), deepest);
    weight = vmin(weight, DEEPEST_LOSS / vmax(deepest, vsplat(REAL_TINY)));
    for (size_t at = 0; at < field.size; at++)
        values[at] += weight * correction[at];
}

/* Z, Q and G also relax towards e_g F. This does that part of an implicit step, once F has had its own, and
 * returns the step that is left for L. */
static vreal relax_to_goal(const Batch *batch, Field field, int marginal) {
    if (marginal == MARGINAL_MASS)
        return batch->step;
    vreal kept = 1 / (1 + 2 * batch->step), gained = 2 * batch->step * kept * batch->goal[marginal];
    for (size_t at = 0; at < field.size; at++)
        field.values[at] = kept * field.values[at] + gained * field.mass[at];
    return kept * batch->step;
}

/* result = values + step * extra */
static void add_remainder(const Batch *batch, Field field, vreal step, vreal *result) {
    const vreal *extra = batch->extra;
    for (size_t at = 0; at < field.size; at++)
        result[at] = field.values[at] + step * extra[at];
}

/* Sets `extra` to the remainder's term at the end of a step. That end is predicted to first order, which
 * keeps the time stepping at second. */
static void predict_remainder(Batch *batch, Field field, vreal step) {
    remainder_term(batch, field.values, field.values, step);
    add_remainder(batch, field, step, batch->spare);
    split_solve(batch, field, batch->spare, step);
    remainder_term(batch, batch->spare, field.values, step);
}

static void advance_field(Batch *batch, int marginal, Rescues *rescues) {
    Field field = batch_field(batch, marginal);
    if (!field.carried)
        return;
    vreal step = relax_to_goal(batch, field, marginal);
    if (batch->has_remainder)
        predict_remainder(batch, field, step);
    if (marginal == MARGINAL_MASS) {
        coefficients_find(batch, rescues);
        step = batch->step;
    }
    if (batch->has_remainder)
        add_remainder(batch, field, step, field.values);
    corrected_solve(batch, field, step);
    if (marginal == MARGINAL_MASS)
        batch_sum_over_eps(batch);
}

/* Brings the moments' energies to the end of the step; the report needs no more of them. */
static void exchange_energies(Batch *batch, Moments *moments) {
    vreal scale = batch->density * batch->step / (1 + 2 * batch->step);
    vreal rotation = scale * (batch->factors > batch->moving ? jump_gains(batch, batch->moving).energy
                                                             : carried_gain(batch, MARGINAL_ROTATION));
    vreal vibration = scale * carried_gain(batch, MARGINAL_VIBRATION);
    for (int lane = 0; lane < batch->count; lane++) {
        double *of = moments[batch->first + lane].of;
        of[MOMENT_ROTATION] += rotation[lane];
        of[MOMENT_VIBRATION] += vibration[lane];
        of[MOMENT_XX] -= 2 * (rotation[lane] + vibration[lane]);
    }
}

static Rescues advance(const Collider *collider, void *work, const double *steps, const Distribution *f,
                       Moments *moments) {
    Rescues rescues = {0};
    for (Batch batch = batch_open(collider, work); batch_next(&batch, f->cells);) {
        batch_read(&batch, f);
        coefficients_start(&batch, moments, steps, &rescues);
        if (batch.has_remainder)
            coefficients_set_rates(&batch);
        for (int marginal = 0; marginal < MARGINALS; marginal++)
            advance_field(&batch, marginal, &rescues);
        exchange_energies(&batch, moments);
        batch_write(&batch, f);
    }
    return rescues;
}

/* Leaves tau times a field's term in `sum`, which holds the remainder's part if there is one. */
static void sum_term(const Batch *batch, Field field, int marginal, vreal *sum) {
    if (!batch->has_remainder)
        memset(sum, 0, field.size * sizeof(vreal));
    const vreal goal = batch->goal[marginal];
    for (size_t at = 0; marginal != MARGINAL_MASS && at < field.size; at++)
        sum[at] += 2 * (goal * field.mass[at] - field.values[at]);
    for (int d = 0; d < field.factors; d++)
        factor_add_term(&batch->factor[d], vsplat(1), field.values, field.size, sum);
}

/* Replaces each field by weights[cell] times its term. F comes last, since the others need it. */
static void replace_by_terms(Batch *batch, const double *weights) {
    vreal weight = batch->rate, *of_mass = batch->extra, *spare = batch->spare;
    for (int lane = 0; lane < SIMD_WIDTH; lane++)
        weight[lane] *= (real)weights[batch_cell(batch, lane)];
    Batch others = *batch; /* whose remainders leave F's in place */
    others.extra = spare;
    for (int marginal = MARGINALS - 1; marginal >= 0; marginal--) {
        Field field = batch_field(batch, marginal);
        if (!field.carried)
            continue;
        if (batch->has_remainder && marginal != MARGINAL_MASS)
            remainder_term(&others, field.values, field.values, vsplat(0));
        vreal *sum = batch->has_remainder && marginal == MARGINAL_MASS ? of_mass : spare;
        sum_term(batch, field, marginal, sum);
        for (size_t at = 0; at < field.size; at++)
            field.values[at] = weight * sum[at];
    }
}

/* Each block is updated, measured and read while it is in the cache. */
static void read_updated(const Batch *batch, const PassInput *input, Moments *moments) {
    const PhaseSpace *phase = batch->collider->phase;
    memset(moments + batch->first, 0, (size_t)batch->count * sizeof *moments);
    for (int block = 0; block < phase->grid->blocks; block++) {
        const vreal *cells = distribution_at(input->source, block, batch->first);
        batch_prefetch(batch, input->source, block + 1);
        phase->kernels->apply_deferred(input, block, batch->first, batch->count);
        phase->kernels->add_moments(phase, block, cells, batch->count, moments + batch->first);
        batch_read_block(batch, block, cells);
    }
}

static Rescues evaluate(const Collider *collider, void *work, const double *weights, const PassInput *input,
                        Moments *moments, const Distribution *term) {
    Rescues rescues = {0};
    for (Batch batch = batch_open(collider, work); batch_next(&batch, term->cells);) {
        read_updated(&batch, input, moments);
        coefficients_start(&batch, moments, NULL, &rescues);
        if (batch.has_remainder)
            remainder_term(&batch, batch.values, batch.values, vsplat(0));
        coefficients_find(&batch, &rescues);
        batch_sum_over_eps(&batch);
        replace_by_terms(&batch, weights);
        batch_write(&batch, term);
    }
    return rescues;
}

/* The jumps alone stand for the term, with diffusion enough to damp whatever the remainder can drive. */
static void freeze_coefficients(Batch *batch, const double *steps, const CellState *states) {
    for (int lane = 0; lane < SIMD_WIDTH; lane++) {
        int cell = batch_cell(batch, lane);
        coefficients_guess(batch, lane, &states[cell], 0, &(Rescues){0});
        batch->step[lane] = batch->rate[lane] * (real)steps[cell];
    }
    for (int d = 0; d < batch->moving; d++)
        batch->factor[d].theta = vmax(FASTEST_LOSS * batch->theta,
                                      batch->factor[d].theta + vpositive_part(batch->remainder[d][d]));
    coefficients_set_rates(batch);
}

/* Adds the batch to its cells of f, and measures them. */
static void add_to_distribution(const Batch *batch, Floor floor, const Distribution *f, Moments *moments) {
    const PhaseSpace *phase = f->phase;
    floor.added_mass += batch->first;
    memset(moments + batch->first, 0, (size_t)batch->count * sizeof *moments);
    for (int block = 0; block < phase->grid->blocks; block++) {
        void *cells = distribution_at(f, block, batch->first);
        batch_prefetch(batch, f, block + 1);
        batch_write_block(batch, block, batch->block);
        phase->kernels->add_change(phase, batch->block, &floor, batch->count, cells);
        phase->kernels->add_moments(phase, block, cells, batch->count, moments + batch->first);
    }
}

static void add_smoothed(const Collider *collider, void *work, const SmoothedChange *change,
                         const Distribution *f, Moments *moments) {
    for (Batch batch = batch_open(collider, work); batch_next(&batch, f->cells);) {
        batch_read(&batch, change->values);
        freeze_coefficients(&batch, change->steps, change->states);
        for (int marginal = 0; marginal < MARGINALS; marginal++) {
            Field field = batch_field(&batch, marginal);
            if (field.carried)
                split_solve(&batch, field, field.values, relax_to_goal(&batch, field, marginal));
            if (marginal == MARGINAL_MASS)
                batch_sum_over_eps(&batch);
        }
        add_to_distribution(&batch, change->floor, f, moments);
    }
}

const CoupledTerm VARIANT(fokker_planck_term) = {
    .work_bytes = batch_bytes,
    .advance = advance,
    .evaluate = evaluate,
    .add_smoothed = add_smoothed,
};
