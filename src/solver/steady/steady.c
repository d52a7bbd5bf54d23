/* Solves v . grad f = rate (M[f] - f), where M is the model's target. One step is
 *
 *   1. the kinetic pass (kinetic_pass.c): f += df, with (upwind operator + rate) df = the residual, and M
 * lagged;
 *   2. the moments r of the residual that remains, from sums made in that pass;
 *   3. the correction (correction.c): J dq = r, with J the Jacobian of a Navier-Stokes scheme and q the
 * state;
 *   4. f += M[q + weight dq] - M[q], left as the deferred update for the next pass.
 *
 * The pass alone converges where the gas is rarefied. Where it is dense, a pass carries information only a
 * mean free path, and the correction does the rest, as in the synthetic acceleration of neutron transport. */
#include "solver/steady/steady.h"

#include <float.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "solver/flow/exchange.h"
#include "solver/flow/outflow.h"
#include "solver/steady/closed_domain.h"
#include "solver/steady/correction_update.h"
#include "solver/steady/coupled_step.h"
#include "solver/steady/wall_return.h"

/* A fit goes on from where the last one stopped, so it is exact by the time the flow has converged. */
static const double FIT_TOLERANCE = 1e-3;
/* A coupled term enters the sweeps as a relaxation at no less than this multiple of p / mu. It damps fine
 * detail in velocity faster than the stress, so that p / mu itself would overshoot. */
static const double COUPLED_RATE = 2;
/* The sweeps' relaxation rate is at least the modes' rate of exchange over this; at 2 they would stop
 * converging. */
static const double EXCHANGE_MARGIN = 1.5;
/* The rates are compared at 10, 100, ... K, which covers every flow. */
enum { TEMPERATURE_DECADES = 5 };

/* The model's collision rate over the rate that the sweeps relax at. With the target lagged, modes that
 * exchange energy about as fast as the gas relaxes overshoot from pass to pass, unless this is below 1. */
static double collision_rate_ratio(const Collider *collider) {
    const Gas *gas = collider->gas;
    double ratio = collider->model->coupled_term ? 1 / COUPLED_RATE : 1;
    if (!collider->model->exchange_rates)
        return ratio;
    for (int decade = 1; decade <= TEMPERATURE_DECADES; decade++) {
        double temperature = pow(10, decade);
        ExchangeRates rates = collider->model->exchange_rates(collider, 1, temperature);
        double exchange = fmax(rates.rotation, rates.vibration) +
                          (gas->rotational_dof * rates.rotation + 2 * rates.vibration) / 3;
        ratio = fmin(ratio, EXCHANGE_MARGIN * gas->prandtl * collider_stress_rate(collider, 1, temperature) /
                                fmax(exchange, DBL_MIN));
    }
    return ratio;
}

Status steady_init(Steady *steady, Flow *flow) {
    int cells = flow->domain->cells;
    steady->flow = flow;
    steady->balances = balances_allocate(flow, &flow->arena);
    steady->steps = ARENA_NEW(&flow->arena, double, cells);
    steady->volumes = ARENA_NEW(&flow->arena, double, cells);
    log_begin(EVENT_SET_UP);
    Status status = kinetic_pass_init(&steady->pass, flow);
    if (status == STATUS_OK)
        status = correction_init(&steady->correction, flow, &flow->arena);
    log_end(EVENT_SET_UP);
    steady->pass.system.rate_over_diagonal = collision_rate_ratio(&flow->collider);
    return status;
}

void steady_release(Steady *steady) {
    correction_release(&steady->correction);
    *steady = (Steady){0};
}

static void add_wall_return(Steady *steady, int face) {
    const Flow *flow = steady->flow;
    const PhaseSpace *phase = &flow->phase;
    const WallFace *wall = &flow->walls.faces[face];
    int cell = flow->domain->boundary[wall->boundary].cell;
    double species[GAS_MAX_SPECIES] = {0};
    Conserved returned =
        wall_return(&flow->collider, wall, &steady->pass.owned.wall_arrivals[face],
                    steady->pass.owned.species_arrivals + species_entries(phase, face), species);
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        steady->balances.residuals[cell].of[k] += returned.of[k];
    for (int s = 0; wall->species && s < phase->species; s++)
        steady->balances.species_residuals[species_entries(phase, cell) + s] += species[s];
}

/* The moments of the kinetic residual after the pass, without another pass to compute them. The estimate has
 * to be conservative: a false source of mass at a cold wall would blow its dense layer off. */
static void estimate_residuals(Steady *steady) {
    const Flow *flow = steady->flow;
    const PassArrays *sums = &steady->pass.owned;
    CellBalances *balances = &steady->balances;
    for (size_t n = 0; n < species_entries(&flow->phase, flow->domain->cells); n++)
        balances->species_residuals[n] = sums->species_inflow[n] - sums->species_outflow[n];
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        for (int k = 0; k < CONSERVED_SLOTS; k++)
            balances->residuals[cell].of[k] = sums->transport_term[cell].of[k] - sums->outflow[cell].of[k];
        if (balances->states[cell].density > 0 && steady->steps[cell] > 0)
            balances_add_collisions(balances, cell);
    }
    for (int n = 0; n < flow->walls.count; n++)
        add_wall_return(steady, n);
}

/* Stores a cell's target for the next pass. The same Gaussian is what the deferred update adds, since the
 * correction reaches the distribution as the new target minus the old one. */
static void set_target(Steady *steady, int cell, bool corrected) {
    Flow *flow = steady->flow;
    const Collider *collider = &flow->collider;
    const CellState *old = &steady->balances.states[cell];
    const SpeciesState *old_species = balances_species(&steady->balances, cell);
    Target target = {0};
    if (old->density > 0) {
        CellState state = *old;
        SpeciesState species = *old_species;
        if (corrected)
            correction_apply(&steady->correction, cell, step_control_weight(&steady->control), &state,
                             &species);
        target = flow_target(flow, cell, &state, &species, 0, FIT_TOLERANCE);
    }
    double rate = target.rate / steady->pass.system.rate_over_diagonal;
    steady->steps[cell] = target.fitted ? 1 / rate : 0;
    if (target.fitted && flow->coupled_term) {
        CoupledStep step = coupled_step(flow, cell, rate, state_theta(old));
        rate = step.sweep_rate;
        steady->steps[cell] = step.velocity_step;
    }
    steady->pass.owned.diagonal[cell] = target.fitted ? rate * flow_cell_volume(flow, cell) : 0;
    if (!target.fitted) {
        gaussian_table_clear(&flow->added, cell);
        gaussian_table_clear(&flow->removed, cell);
        return;
    }
    collider_store(collider, &target, 1, &flow->added, cell);

    /* The old target takes the fit that the new one has just found, so that they differ by the correction
     * alone. A change of the fit must stay out of f: it does not fade in rarefied gas, where it would move
     * the moments, and they the fit, without end. */
    Target uncorrected = flow_target_from_last_fit(flow, cell, old, old_species);
    collider_store(collider, &uncorrected, 1, &flow->removed, cell);
}

static void evaluate_coupled_term(Steady *steady) {
    Flow *flow = steady->flow;
    for (int cell = 0; cell < flow->domain->cells; cell++)
        steady->volumes[cell] = steady->steps[cell] > 0 ? flow_cell_volume(flow, cell) : 0;
    const PassInput input = {.source = &flow->f, .deferred = flow->deferred};
    Rescues rescues = flow->coupled_term->evaluate(&flow->collider, flow->coupled_work, steady->volumes,
                                                   &input, flow->moments, &steady->pass.term);
    flow->limited += rescues.limited;
    flow->unfitted += rescues.unfitted;
    flow->deferred = (DeferredUpdate){0};
    balances_read_states(&steady->balances);
}

/* Readies the collision terms and the boundaries for the next pass. */
static Status prepare_pass(Steady *steady, bool corrected) {
    Flow *flow = steady->flow;
    log_begin(EVENT_COLLISIONS);
    for (int cell = 0; cell < flow->domain->cells; cell++)
        set_target(steady, cell, corrected);
    if (corrected)
        flow->deferred = (DeferredUpdate){.kind = DEFERRED_CORRECTION,
                                          .added = &flow->added,
                                          .removed = &flow->removed,
                                          .floor = steady->pass.system.floor};
    if (flow->coupled_term)
        evaluate_coupled_term(steady);
    log_end(EVENT_COLLISIONS);
    TRY(corrected ? exchange_deferred(flow) : exchange_targets(flow));
    TRY(exchange_update_walls(flow));
    return outflow_update(flow, &flow->kinetic->f);
}

/* The second factor of an approximate factorisation: the sweeps were implicit in space, and this is in
 * velocity. */
static void apply_coupled_change(Steady *steady) {
    Flow *flow = steady->flow;
    const SmoothedChange change = {.values = &steady->pass.term,
                                   .steps = steady->steps,
                                   .states = steady->balances.states,
                                   .floor = steady->pass.system.floor};
    log_begin(EVENT_COLLISIONS);
    flow->coupled_term->add_smoothed(&flow->collider, flow->coupled_work, &change, &flow->f, flow->moments);
    log_end(EVENT_COLLISIONS);
}

Status steady_start(Steady *steady) {
    Flow *flow = steady->flow;
    steady->control = step_control_start(flow->report.progress.pseudo_cfl);
    balances_read_states(&steady->balances);
    TRY(prepare_pass(steady, false));
    return monitor_report_start(flow);
}

Status steady_step(Steady *steady) {
    Flow *flow = steady->flow;
    StepReport *report = &flow->report;
    steady->pass.system.damping = step_control_damping(&steady->control);
    TRY(kinetic_pass_run(&steady->pass));
    if (flow->coupled_term)
        apply_coupled_change(steady);
    TRY(flow_check(flow, false));
    flow_count_floored(flow);
    TRY(closed_domain_restore(flow));

    log_begin(EVENT_CORRECTION);
    balances_read_states(&steady->balances);
    estimate_residuals(steady);
    bool solved = false;
    Status status = correction_solve(&steady->correction, &steady->balances, steady->control.cfl, &solved);
    log_end(EVENT_CORRECTION);
    TRY(status);
    TRY(prepare_pass(steady, solved));

    report->progress.step++;
    StepOutcome outcome = {.rates = steady->pass.owned.transport_term,
                           .species_rates = steady->pass.owned.species_inflow,
                           .boundary = flow->transport.boundary_flux};
    TRY(monitor_report_step(&steady->convergence, flow, &outcome));
    double capped = 0;
    TRY(correction_capped_fraction(&steady->correction, &capped));
    step_control_update(&steady->control, report->residual, capped, solved);
    if (mesh_has_boundary(flow->domain->mesh, BOUNDARY_BEHIND_SHOCK))
        step_control_hold_shock(&steady->control);
    /* A 1D flow's swings die out faster than shorter steps would converge. */
    if (steady->convergence.loads_swing && flow->domain->dimensions > 1)
        step_control_damp_swing(&steady->control);
    report->progress.pseudo_cfl = steady->control.cfl;
    return STATUS_OK;
}
