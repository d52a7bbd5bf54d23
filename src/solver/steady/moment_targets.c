/* A target's fit only has to keep it near its state, since the sweep sums f - M (moment_iteration.c). */
#include "solver/steady/moment_targets.h"

#include <string.h>

#include "base/log_events.h"
#include "base/vector3.h"

static const double FIT_TOLERANCE = 1e-2;
/* A fit sums over all velocities, and takes a fifth of a pass. So it is kept while the state stays within
 * this of where it was made, in thermal speeds and relative temperature. Below that residual every cell is
 * fitted in every pass, so that the answer does not depend on the way to it. */
static const double REFIT_DISTANCE = 0.05, EXACT_FIT_RESIDUAL = 5e-3;

/* Records the moments that a target is meant to have. Its mean temperature is whatever conserves the energy,
 * that of formation included. */
static void record_target(MomentIteration *iteration, int cell, const Target *target) {
    const Flow *flow = iteration->flow;
    const CellState *state = &iteration->balances.states[cell];
    CellState *meant = &iteration->target_states[cell];
    InternalState held = unknowns_held(flow->collider.unknowns, &target->internal);
    *meant = *state;
    meant->rotational_energy = held.rotational_energy;
    meant->vibrational_energy = held.vibrational_energy;
    if (target->species)
        memcpy(meant->theta, target->gaussian.covariance, sizeof meant->theta);
    else
        gaussian_fit_goal(&target->gaussian, &flow->memory[cell], meant->theta);
    double missing = state_energy(state) - state_energy(meant);
    for (int s = 0; target->species && s < iteration->species; s++) {
        const SpeciesTarget *term = &target->species[s];
        iteration->target_species[cell].fractions[s] = term->fraction;
        memcpy(iteration->target_species[cell].drifts[s], term->drift, sizeof term->drift);
        missing -= (term->fraction - iteration->balances.species[cell].fractions[s]) *
                   flow->collider.mixture->species[s].chemical.formation_energy;
    }
    for (int d = 0; d < 3; d++)
        meant->theta[d][d] += missing / 1.5;
}

/* Infinite to keep the cell's last fit. */
static double fit_tolerance(MomentIteration *iteration, int cell) {
    const CellState *state = &iteration->balances.states[cell];
    FittedState *fitted = &iteration->fitted_states[cell];
    double theta = state_theta(state);
    double moved =
        vector_distance(state->velocity, fitted->velocity) / sqrt(theta) + fabs(fitted->theta / theta - 1);
    bool has_fit = iteration->passes > 0 && iteration->target_states[cell].density > 0;
    if (has_fit && moved < REFIT_DISTANCE && iteration->flow->report.residual > EXACT_FIT_RESIDUAL)
        return INFINITY;
    memcpy(fitted->velocity, state->velocity, sizeof fitted->velocity);
    fitted->theta = theta;
    return FIT_TOLERANCE;
}

void moment_targets_set(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    log_begin(EVENT_COLLISIONS);
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        const CellState *state = &iteration->balances.states[cell];
        Target target = {0};
        if (state->density > 0)
            target = flow_target(flow, cell, state, balances_species(&iteration->balances, cell), 0,
                                 fit_tolerance(iteration, cell));
        flow->collisions[cell] = target.rate * flow_cell_volume(flow, cell);
        if (target.fitted) {
            collider_store(&flow->collider, &target, 1, &flow->targets, cell);
            record_target(iteration, cell, &target);
        } else {
            gaussian_table_clear(&flow->targets, cell);
            iteration->target_states[cell] = (CellState){0};
        }
    }
    log_end(EVENT_COLLISIONS);
}
