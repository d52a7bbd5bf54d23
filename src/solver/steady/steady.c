#include "solver/steady/steady.h"

#include <stdio.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "base/vector3.h"
#include "solver/steady/knob.h"
#include "transport/wall_loads.h"

Status steady_init(Steady *steady, Flow *flow) {
    int cells = flow->domain->cells;
    steady->flow = flow;
    steady->removed = gaussian_table_allocate(&flow->arena, &flow->phase, cells);
    steady->states = ARENA_NEW(&flow->arena, CellState, cells);
    steady->residuals = ARENA_NEW(&flow->arena, Amounts, cells);
    steady->steps = ARENA_NEW(&flow->arena, double, cells);
    steady->volumes = ARENA_NEW(&flow->arena, double, cells);
    TRY(kinetic_pass_init(&steady->pass, flow));
    for (int cell = 0; cell < cells; cell++)
        steady->volumes[cell] = flow_cell_volume(flow, cell);
    return correction_init(&steady->correction, flow, &flow->arena);
}

void steady_release(Steady *steady) {
    correction_release(&steady->correction);
    *steady = (Steady){0};
}

static void read_states(Steady *steady) {
    for (int cell = 0; cell < steady->flow->domain->cells; cell++)
        if (!flow_cell_state(steady->flow, cell, &steady->states[cell]))
            steady->states[cell] = (CellState){0};
}

/* The moments of the kinetic residual after the pass, without another pass to compute them. */
static void estimate_residuals(Steady *steady) {
    Flow *flow = steady->flow;
    double share = KNOB("SHARE", 1);
    for (int cell = 0; cell < flow->domain->cells; cell++)
        for (int k = 0; k < AMOUNT_SLOTS; k++)
            steady->residuals[cell].of[k] =
                steady->pass.system.transport_term[cell].of[k] - share * steady->pass.outflow[cell].of[k];
    for (int n = 0; n < flow->walls.count; n++) {
        const WallFace *wall = &flow->walls.faces[n];
        Amounts returned = wall_response(&flow->collider, wall, &steady->pass.wall_arrivals[n]);
        for (int k = 0; k < AMOUNT_SLOTS; k++)
            steady->residuals[flow->domain->boundary[wall->boundary].cell].of[k] += share * returned.of[k];
    }
    const Collider *collider = &flow->collider;
    for (int cell = 0; cell < flow->domain->cells && collider->model->exchange_rates; cell++) {
        const CellState *state = &steady->states[cell];
        if (state->density == 0)
            continue;
        double temperature = state_theta(state) / collider->gas->gas_constant,
               mass = steady->volumes[cell] * state->density;
        ExchangeRates rates = collider->model->exchange_rates(collider, state->density, temperature);
        InternalState goal = internal_equilibrium(collider->gas, temperature);
        steady->residuals[cell].of[AMOUNT_ROTATION] +=
            mass * rates.rotation * (goal.rotational_energy - state->rotational_energy);
        steady->residuals[cell].of[AMOUNT_VIBRATION] +=
            mass * rates.vibration * (goal.vibrational_energy - state->vibrational_energy);
    }
}

static CellState corrected_state(Steady *steady, int cell) {
    const Flow *flow = steady->flow;
    int site = flow->domain->site[cell];
    const double *q = steady->correction.jacobian.state[site].of, *dq = steady->correction.changes[site].of;
    double sigma = sqrt(q[MACRO_THETA]),
           knudsen = q[MACRO_VISCOSITY] / (q[MACRO_DENSITY] * sigma) / (flow->plan->mesh->body_length / 2);
    double weight = KNOB("WEIGHT", 0.7) / (1 + pow(knudsen / KNOB("FADE", 0.3), 2));
    double size = fmax(fmax(fabs(dq[MACRO_DENSITY]), fabs(dq[MACRO_THETA])),
                       sqrt(dot3(dq + MACRO_VELOCITY, dq + MACRO_VELOCITY)) / sigma);
    steady->capped += weight * size > KNOB("CAP", 0.3);
    weight /= fmax(1, weight * size / KNOB("CAP", 0.3));
    CellState state = steady->states[cell];
    /* Exponentials keep the pressure of an isobaric change, which is most of a cold wall layer's. */
    double heating = exp(weight * dq[MACRO_THETA]);
    state.density *= exp(weight * dq[MACRO_DENSITY]);
    for (int d = 0; d < 3; d++) {
        state.velocity[d] += weight * dq[MACRO_VELOCITY + d];
        for (int e = 0; e < 3; e++)
            state.theta[d][e] *= heating;
    }
    state.rotational_energy =
        heating *
        fmax(state.rotational_energy / 2,
             state.rotational_energy + weight * (dq[MACRO_ROTATION] - q[MACRO_ROTATION] * dq[MACRO_THETA]));
    state.vibrational_energy =
        heating * fmax(state.vibrational_energy / 2,
                       state.vibrational_energy +
                           weight * (dq[MACRO_VIBRATION] - q[MACRO_VIBRATION] * dq[MACRO_THETA]));
    return state;
}

static void set_target(Steady *steady, int cell, bool corrected) {
    Flow *flow = steady->flow;
    const Collider *collider = &flow->collider;
    const CellState *old = &steady->states[cell];
    Target target = {0};
    if (old->density > 0) {
        CellState state = corrected ? corrected_state(steady, cell) : *old;
        target = flow_target(flow, cell, &state, 0, KNOB("FITTOL", 1e-3));
    }
    if (!target.fitted) {
        gaussian_table_clear(&steady->pass.targets, cell, 0);
        gaussian_table_clear(&flow->added, cell, 1);
        gaussian_table_clear(&steady->removed, cell, 0);
        steady->steps[cell] = 0;
        return;
    }
    double rate = target.rate;
    if (flow->coupled_term) {
        static const char *dummy;
        (void)dummy;
        double cycle[] = {KNOB("S0", 1), KNOB("S1", 4), KNOB("S2", 16)};
        rate *= cycle[flow->report.progress.step % (int)KNOB("SN", 3)];
        steady->steps[cell] = 1 / rate;
    }
    collider_store(collider, &target, 1, rate * steady->volumes[cell], &steady->pass.targets, cell);
    if (!corrected)
        return;
    collider_store(collider, &target, 1, 1, &flow->added, cell);
    FitMemory memory = flow->memory[cell];
    Target before = collider->model->target(collider, old, 0, INFINITY, &memory);
    collider_store(collider, &before, 1, 0, &steady->removed, cell);
}

/* Readies the collision terms and the walls for the next pass. */
static void prepare_pass(Steady *steady, bool corrected) {
    Flow *flow = steady->flow;
    log_begin(EVENT_COLLISIONS);
    for (int cell = 0; cell < flow->domain->cells; cell++)
        set_target(steady, cell, corrected);
    if (corrected)
        flow->pending = (Pending){&flow->added, &steady->removed, steady->pass.system.floor};
    if (flow->coupled_term) {
        if (corrected) {
            flow_settle(flow);
            flow_measure(flow, &flow->f);
            read_states(steady);
        }
        flow->unfitted += flow->coupled_term->evaluate(&flow->collider, flow->coupled_work, steady->volumes,
                                                       &flow->f, flow->moments, &steady->pass.term);
    }
    log_end(EVENT_COLLISIONS);
    walls_update(&flow->walls, &flow->f, &flow->pending);
}

static void apply_coupled_change(Steady *steady) {
    Flow *flow = steady->flow;
    const Distribution *change = &steady->pass.term;
    log_begin(EVENT_COLLISIONS);
    flow->coupled_term->smooth(&flow->collider, flow->coupled_work, steady->steps, steady->states, change);
    for (int block = 0; block < flow->phase.grid->blocks; block++) {
        void *values = distribution_at(&flow->f, block, 0);
        flow->phase.kernels->add_change(&flow->phase, distribution_at(change, block, 0),
                                        steady->pass.system.floor, flow->f.cells, values);
    }
    flow_measure(flow, &flow->f);
    log_end(EVENT_COLLISIONS);
}

Status steady_start(Steady *steady) {
    Flow *flow = steady->flow;
    if (flow->report.progress.pseudo_cfl == 0)
        flow->report.progress.pseudo_cfl = KNOB("CFL0", 5);
    steady->best_residual = INFINITY;
    read_states(steady);
    prepare_pass(steady, false);
    return monitor_report(&steady->monitor, flow, NULL);
}

static void adapt_cfl(Steady *steady, bool solved) {
    StepReport *report = &steady->flow->report;
    double *cfl = &report->progress.pseudo_cfl;
    bool worse = !solved || report->residual > KNOB("WORSE", 3) * steady->best_residual;
    MPI_Allreduce(MPI_IN_PLACE, &steady->capped, 1, MPI_DOUBLE, MPI_SUM, steady->flow->domain->comm);
    double share = steady->capped / (double)mesh_cell_count(steady->flow->domain->mesh);
    steady->share = share;
    steady->capped = 0;
    *cfl = worse                      ? fmax(0.5, fmin(*cfl, 200) / 4)
           : share > KNOB("HI", 0.15) ? fmax(0.5, fmin(*cfl, 50) * 0.7)
           : share > KNOB("LO", 0.05) ? *cfl
                                      : fmin(KNOB("CFLMAX", 1e7), *cfl * KNOB("GROW", 1.3));
    steady->best_residual = worse ? report->residual : fmin(steady->best_residual, report->residual);
}

Status steady_step(Steady *steady) {
    Flow *flow = steady->flow;
    TRY(kinetic_pass_run(&steady->pass));
    if (flow->coupled_term)
        apply_coupled_change(steady);
    TRY(flow_check(flow, false));
    TRY(flow_restore_mass(flow));
    read_states(steady);
    bool corrected = (flow->report.progress.step + 1) % (int)KNOB("EVERY", 1) == 0, solved = true;
    if (corrected) {
        estimate_residuals(steady);
        log_begin(EVENT_CORRECTION);
        Status status = correction_solve(&steady->correction, steady->states, steady->residuals,
                                         flow->report.progress.pseudo_cfl, &solved);
        log_end(EVENT_CORRECTION);
        TRY(status);
    }
    if (flow->report.progress.step >= KNOB("DUMP", 1e9) && flow->report.progress.step < KNOB("DUMP", 1e9) + 2)
        for (int c = (int)KNOB("COL", 0); c < flow->domain->cells; c += flow->domain->count[0]) {
            int s = flow->domain->site[c];
            double *q = steady->correction.jacobian.state[s].of, *d = steady->correction.changes[s].of;
            fprintf(stderr,
                    "D %2d rho %8.3g T %8.0f u %7.0f %7.0f rot %6.0f vib %6.0f | d %6.3f %6.3f %6.3f %6.3f "
                    "%6.3f | R %9.2e %9.2e est %9.2e %9.2e thick %.1f\n",
                    c / flow->domain->count[0], q[0], q[1] / 297, q[4], q[5], q[2] / 297, q[3] / 297, d[0],
                    d[1], d[4] / sqrt(q[1]), d[2] / q[1], d[3] / q[1],
                    steady->pass.system.transport_term[c].of[0], steady->pass.system.transport_term[c].of[1],
                    steady->residuals[c].of[0], steady->residuals[c].of[1],
                    q[0] * sqrt(q[1]) / q[7] * 2 * steady->volumes[c] / flow->domain->surface[c]);
        }
    flow->report.progress.step++;
    prepare_pass(steady, corrected && solved);
    long unfit = flow->unfitted;
    StepOutcome outcome = {.rates = steady->pass.system.transport_term,
                           .boundary = flow->transport.boundary_flux};
    TRY(monitor_report(&steady->monitor, flow, &outcome));
    adapt_cfl(steady, solved);
    if (KNOB("TRACE", 0) && flow->domain->first[0] + flow->domain->first[1] + flow->domain->first[2] == 0) {
        PetscInt its;
        KSPGetIterationNumber(steady->correction.solver, &its);
        int worst = 0, at[3];
        for (int c = 0; c < flow->domain->cells; c++)
            if (fabs(outcome.rates[c].of[1]) > fabs(outcome.rates[worst].of[1]))
                worst = c;
        domain_cell_index(flow->domain, worst, at);
        fprintf(stderr,
                "T %d %3ld res %.2e bal %.1e cfl %.0f its %d drag %.6g q %.6g Q %.6g unfit %ld cap %.2f at "
                "%d,%d,%d\n",
                (int)mesh_cell_count(flow->domain->mesh), flow->report.progress.step, flow->report.residual,
                flow->report.balance[2], flow->report.progress.pseudo_cfl, (int)its, flow->report.loads.drag,
                flow->report.loads.peak_heat_flux, flow->report.loads.heat_load, unfit, steady->share, at[0],
                at[1], at[2]);
    }
    return STATUS_OK;
}
