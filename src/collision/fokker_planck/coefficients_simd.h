/* The centres and temperatures of the jumps' equilibrium. They start as u and Pi, and are moved until the
 * discrete term conserves momentum and energy. With one temperature, that energy is the total. In an
 * ellipsoidal model each factor has a temperature, and gains the energy that the model's moment equations
 * give it. Each factor's marginal of F evolves by itself, so all this takes work on marginals only. */
#pragma once

#include "collision/fokker_planck/broyden_simd.h"
#include "collision/fokker_planck/rates_simd.h"
#include "collision/fokker_planck/remainder_simd.h"

/* Defects are in thermal units. The iteration ends one step after the first bound, which leaves round-off. A
 * cell that is above the second after so many steps is left without collisions. */
#if SIMD_REAL_BITS == 32
static const real DEFECT_TOLERANCE = 1e-5F, LARGEST_DEFECT = 1e-4F;
#else
static const real DEFECT_TOLERANCE = 1e-13, LARGEST_DEFECT = 1e-11;
#endif
enum { MAX_COEFFICIENT_STEPS = 40 };
/* In units of tau. Below it, the difference that a step makes has lost a digit to cancellation. */
static const real SHORT_STEP = (real)0.1;

static inline void set_goals(Batch *batch, int lane, const InternalState *internal) {
    batch->goal[MARGINAL_HIDDEN][lane] =
        (real)(batch->collider->unknowns->hidden_components * internal->hidden_theta / 2);
    batch->goal[MARGINAL_ROTATION][lane] = (real)internal->rotational_energy;
    batch->goal[MARGINAL_VIBRATION][lane] = (real)internal->vibrational_energy;
}

/* Gives a lane the coefficients of a continuous operator, for `step` seconds from `state`. */
static inline void coefficients_set_lane(Batch *batch, int lane, const CellState *state,
                                         const Diffusion *diffusion, double step) {
    const double(*pi)[3] = diffusion->pi;
    batch->rate[lane] = (real)diffusion->rate;
    batch->step[lane] = (real)(step * diffusion->rate);
    batch->theta[lane] = (real)diffusion->theta;
    batch->density[lane] = (real)state->density;
    batch->held[MARGINAL_HIDDEN][lane] =
        (real)(batch->collider->unknowns->hidden_components * state->theta[2][2] / 2);
    batch->held[MARGINAL_ROTATION][lane] = (real)state->rotational_energy;
    batch->held[MARGINAL_VIBRATION][lane] = (real)state->vibrational_energy;
    set_goals(batch, lane, &diffusion->internal);
    for (int d = 0; d < batch->factors; d++) {
        Factor *factor = &batch->factor[d];
        int along = factor->kind == FACTOR_LINE ? d : 2;
        factor->velocity[lane] = d < batch->moving ? (real)state->velocity[d] : 0;
        factor->shift[lane] = 0;
        factor->theta[lane] = (real)pi[along][along];
        if (d == batch->moving)
            break;
        batch->heating[d][lane] = (real)(pi[d][d] - state->theta[d][d] +
                                         (factor->kind == FACTOR_DISC ? pi[2][2] - state->theta[2][2] : 0));
        for (int e = 0; e < batch->moving; e++)
            batch->remainder[d][e][lane] = (real)(pi[d][e] - (d == e ? pi[along][along] : 0));
    }
}

/* Any state that the grid holds will do to keep the lane finite, since its rate is 0. */
static inline void coefficients_switch_off(Batch *batch, int lane) {
    double theta = pow(batch->collider->phase->grid->axes.axis[0].node[0] / 4, 2);
    Diffusion none = {.theta = theta, .pi = {{theta, 0, 0}, {0, theta, 0}, {0, 0, theta}}};
    coefficients_set_lane(batch, lane, &(CellState){.density = 1}, &none, 0);
}

/* Starts a lane from the model's coefficients, and counts its rescues. */
static inline void coefficients_guess(Batch *batch, int lane, const CellState *state, double step,
                                      Rescues *rescues) {
    if (!state_is_physical(state)) {
        coefficients_switch_off(batch, lane);
        rescues->unfitted += lane < batch->count && state->density != 0;
        return;
    }
    Diffusion diffusion = batch->collider->model->diffusion(batch->collider, state, step);
    coefficients_set_lane(batch, lane, state, &diffusion, step);
    rescues->limited += lane < batch->count && diffusion.limited;
}

/* The same for all lanes of a batch that has been read, for implicit steps of steps[cell] seconds. Without
 * `steps`, for the term itself. */
static inline void coefficients_start(Batch *batch, const Moments *moments, const double *steps,
                                      Rescues *rescues) {
    for (int lane = 0; lane < SIMD_WIDTH; lane++) {
        int cell = batch_cell(batch, lane);
        CellState state = moments_state(&moments[cell], batch->collider->phase->grid->space);
        coefficients_guess(batch, lane, &state, steps ? steps[cell] : 0, rescues);
    }
    Field mass = batch_field(batch, MARGINAL_MASS);
    for (int d = 0; d < batch->factors; d++)
        factor_marginal(&batch->factor[d], mass.values, mass.size, batch->factor[d].marginal);
    if (batch->ellipsoidal)
        remainder_split(batch);
}

static inline void coefficients_set_rates(Batch *batch) {
    for (int d = 0; d < batch->factors; d++)
        factor_set_rates(&batch->factor[d]);
}

/* What the jumps on a factor add in the step, over the density and over step / (1 + 2 step). That stays
 * finite at both extremes. */
static inline FactorSums jump_gains(Batch *batch, int d) {
    Factor *factor = &batch->factor[d];
    vreal step = batch->step, scale = (1 + 2 * step) / batch->density, *solved = factor->marginal;
    if (vpositive_lanes(step)) {
        solved = memcpy(factor->scratch, factor->marginal, (size_t)factor->points * sizeof(vreal));
        factor_prepare(factor, step);
        factor_solve(factor, solved, (size_t)factor->points, 1);
    }
    /* Two ways to the same numbers: the first is accurate for short steps, the second for long ones. */
    FactorSums rates = factor_term_sums(factor, solved), change = {0};
    if (vpositive_lanes(step - SHORT_STEP)) {
        for (int n = 0; n < factor->points; n++)
            solved[n] -= factor->marginal[n];
        change = factor_sums(factor, solved);
    }
    vreal per_step = 1 / vmax(vsplat(SHORT_STEP), step);
    return (FactorSums){
        .momentum = scale * vif_less(vsplat(SHORT_STEP), step, change.momentum * per_step, rates.momentum),
        .energy = scale * vif_less(vsplat(SHORT_STEP), step, change.energy * per_step, rates.energy)};
}

/* The same for the energy in Z, Q or G. */
static inline vreal carried_gain(const Batch *batch, int marginal) {
    return batch_field(batch, marginal).carried ? 2 * (batch->goal[marginal] - batch->held[marginal])
                                                : (vreal){0};
}

/* Adds a step of the remainder's term of F, which is in `extra`, to the marginals. Sets its gains. */
static inline void take_in_remainder(Batch *batch, FactorSums gains[MAX_FACTORS]) {
    vreal scale = (1 + 2 * batch->step) / batch->density;
    for (int d = 0; d < batch->moving; d++) {
        Factor *factor = &batch->factor[d];
        factor_marginal(factor, batch->extra, batch->nodes, factor->scratch);
        FactorSums sums = factor_sums(factor, factor->scratch);
        gains[d] = (FactorSums){.momentum = scale * sums.momentum, .energy = scale * sums.energy};
        for (int n = 0; n < factor->points; n++)
            factor->marginal[n] += batch->step * factor->scratch[n];
    }
}

/* Jumps on a coarse factor spread the gas even as their temperature goes to 0, and may give it more energy
 * than it should gain. So one that has lost half of its temperature gets an allowance, which all factors pay
 * for. */
static inline void allow_for_spreading(const Batch *batch, vreal *allowance) {
    vreal sum = {0};
    for (int d = 0; d < batch->moving; d++) {
        vreal shortfall = vpositive_part(batch->factor[d].first_theta / (2 * batch->factor[d].theta) - 1);
        allowance[d] = batch->theta * shortfall * shortfall;
        sum += allowance[d];
    }
    for (int d = 0; d < batch->moving; d++)
        allowance[d] -= sum / (real)batch->moving;
}

/* The unknowns are the shift of each moving factor and then the temperatures, in thermal units. Their defects
 * are the gains of momentum and of energy, over the continuous operator's slopes. */
static inline void find_defects(Batch *batch, const FactorSums *of_remainder, vreal per_sigma,
                                vreal *defects) {
    const int moving = batch->moving;
    vreal total = {0}, allowance[3] = {0};
    if (batch->ellipsoidal)
        allow_for_spreading(batch, allowance);
    for (int d = 0; d < batch->factors; d++) {
        FactorSums gains = jump_gains(batch, d);
        total += gains.energy;
        if (d < moving)
            defects[d] = (gains.momentum + of_remainder[d].momentum) * per_sigma * (1 + batch->step) /
                         (1 + 2 * batch->step);
        if (batch->ellipsoidal)
            defects[moving + d] = (gains.energy + of_remainder[d].energy - batch->heating[d] - allowance[d]) /
                                  (batch->factor[d].kind == FACTOR_DISC ? 2 * batch->theta : batch->theta);
    }
    if (batch->ellipsoidal)
        return;
    for (int marginal = MARGINAL_HIDDEN; marginal < MARGINALS; marginal++)
        total += carried_gain(batch, marginal);
    vreal vibrating = 2 * batch->goal[MARGINAL_VIBRATION]; /* near enough to its part of the slope */
    defects[moving] = total / ((real)(3 + batch->collider->gas->rotational_dof) * batch->theta + vibrating);
}

/* Takes a step of the unknowns, and leaves in it what was taken: no more than a thermal speed, and a factor
 * of two in a temperature. */
static inline void move_coefficients(Batch *batch, vreal sigma, vreal *step) {
    for (int d = 0; d < batch->moving; d++) {
        step[d] = vmin(vsplat(1), vmax(vsplat(-1), step[d]));
        batch->factor[d].shift += step[d] * sigma;
    }
    for (int d = 0; d < batch->factors; d++) {
        vreal *warming = &step[batch->moving + (batch->ellipsoidal ? d : 0)];
        vreal now = batch->factor[d].theta / batch->theta;
        *warming = vmin(now, vmax(-now / 2, *warming));
        batch->factor[d].theta += *warming * batch->theta;
    }
    const Gas *gas = &batch->collider->unknowns->gas;
    for (int lane = 0; lane < SIMD_WIDTH && !batch->ellipsoidal; lane++) {
        InternalState internal = internal_equilibrium(gas, batch->factor[0].theta[lane] / gas->gas_constant);
        set_goals(batch, lane, &internal);
    }
}

/* Returns each lane's largest defect before the last step. */
static inline vreal coefficients_iterate(Batch *batch, const FactorSums *of_remainder) {
    vreal sigma = {0};
    for (int lane = 0; lane < SIMD_WIDTH; lane++)
        sigma[lane] = (real)sqrt(batch->theta[lane]);
    for (int d = 0; d < batch->moving; d++)
        batch->factor[d].first_theta = batch->factor[d].theta;
    Broyden broyden = broyden_start(batch->moving + (batch->ellipsoidal ? batch->moving : 1));
    for (int iteration = 0;; iteration++) {
        vreal defects[BROYDEN_MOST] = {0}, largest = {0};
        coefficients_set_rates(batch);
        find_defects(batch, of_remainder, 1 / sigma, defects);
        for (int n = 0; n < broyden.size; n++) {
            defects[n] = vif_positive(batch->rate, defects[n], (vreal){0});
            largest = vmax(largest, vabs(defects[n])) + 0 * largest; /* which keeps a NaN */
        }
        broyden_step(&broyden, defects, DEFECT_TOLERANCE);
        move_coefficients(batch, sigma, broyden.step);
        if (iteration == MAX_COEFFICIENT_STEPS || !vpositive_lanes(largest - DEFECT_TOLERANCE))
            return largest;
    }
}

/* Completes what coefficients_start began, given the remainder's term of F in `extra`, and sets the rates. A
 * cell whose state the grid cannot hold is left without collisions. */
static inline void coefficients_find(Batch *batch, Rescues *rescues) {
    FactorSums of_remainder[MAX_FACTORS] = {0};
    if (batch->has_remainder)
        take_in_remainder(batch, of_remainder);
    vreal defect = coefficients_iterate(batch, of_remainder);
    for (int lane = 0; lane < SIMD_WIDTH; lane++)
        if (!(defect[lane] < LARGEST_DEFECT)) {
            coefficients_switch_off(batch, lane);
            rescues->unfitted += lane < batch->count;
        }
    coefficients_set_rates(batch);
}
