/* A steady run has converged when three things hold (docs/numerics.md): the residual is below the tolerance,
 * the loads have stopped changing, and what enters through the boundaries also leaves. With a load tolerance,
 * an estimate of the loads' error below it stands for the first two. */
#include "solver/diagnostics/convergence.h"

#include <math.h>

#include "base/vector3.h"
#include "mesh/cut/control_volumes.h"
#include "mesh/metrics.h"

/* Of the net flux through the boundaries, over what enters. It catches a slow drift of the whole flow, which
 * is small in each cell. */
static const double BALANCE_TOLERANCE = 1e-4;
/* The loads may change by this fraction of the tolerance over the window, since more change is still to come.
 */
static const double LOAD_TOLERANCE_FRACTION = 0.25;
/* The peak heat flux is that of one face, so it is noisier than the integrals. */
static const double PEAK_ALLOWANCE = 2;
/* The least changes of the loads that each precision can tell from round-off. */
static const double SINGLE_LOAD_NOISE = 1e-5, DOUBLE_LOAD_NOISE = 1e-9;
/* A load that vanishes has no relative change, so it is compared with this fraction of what the stream
 * carries. */
static const double SMALL_LOAD = 0.01;

/* Of the computed part of the body. A panel that flies edge on has next to no frontal area, but still
 * disturbs the stream, so on cut cells it is at least a tenth of the wetted area. */
static double cross_section(const Mesh *mesh) {
    double area = mesh->reference_area > 0 ? mesh->reference_area / metrics_whole_body_factor(mesh) : 1;
    double wetted = 0;
    for (int piece = 0; mesh->cut && piece < mesh->cut->piece_count; piece++)
        wetted += vector_length(mesh->cut->pieces[piece].outward);
    return fmax(area, wetted / 10);
}

Convergence convergence_start(const Plan *plan) {
    const Case *setup = &plan->setup;
    Convergence convergence = {.plan = plan, .load_error = {.knudsen = plan->knudsen}};
    double *fluxes = convergence.stream_fluxes;
    /* Next to a much hotter wall, the gas is at about half its temperature. */
    double temperature = fmax(setup->freestream.temperature, setup->walls[0].temperature / 2);
    double speed = sqrt(pow(setup->freestream.speed, 2) + setup->gas.gas_constant * temperature);
    fluxes[MASS] = cross_section(plan->mesh) * speed;
    fluxes[MOMENTUM] = fluxes[MASS] * speed;
    fluxes[ENERGY] = fluxes[MASS] * (speed * speed / 2 + gas_energy(&setup->gas, temperature));
    return convergence;
}

/* How much each load may change over the window in a converged run. */
static LoadSizes load_bounds(const Convergence *convergence, const Loads *now) {
    const Case *setup = &convergence->plan->setup;
    const Mesh *mesh = convergence->plan->mesh;
    double noise = setup->solver.precision == PRECISION_SINGLE ? SINGLE_LOAD_NOISE : DOUBLE_LOAD_NOISE;
    double tolerance = fmax(LOAD_TOLERANCE_FRACTION * setup->solver.tolerance, noise);
    double unit = SMALL_LOAD * setup->freestream.density * metrics_whole_body_factor(mesh);
    double force = fmax(vector_length(now->force), unit * convergence->stream_fluxes[MOMENTUM]);
    double heat = fmax(fabs(now->heat_load), unit * convergence->stream_fluxes[ENERGY]);
    double flux =
        fmax(fabs(now->peak_heat_flux), mesh->reference_area > 0 ? heat / mesh->reference_area : heat);
    return (LoadSizes){.force = tolerance * force,
                       .heat_load = tolerance * heat,
                       .peak_heat_flux = PEAK_ALLOWANCE * tolerance * flux};
}

bool convergence_judge(Convergence *convergence, const StepReport *report) {
    load_history_add(&convergence->history, &report->loads);
    LoadSizes bounds = load_bounds(convergence, &report->loads);
    convergence->loads_swing = loads_swing(&convergence->history, bounds);
    double balance = fmax(report->balance[MASS], fmax(report->balance[MOMENTUM], report->balance[ENERGY]));
    const SolverSettings *solver = &convergence->plan->setup.solver;
    bool settled = report->residual < solver->tolerance && loads_are_steady(&convergence->history, bounds);
    return (settled || report->load_error < solver->load_tolerance) && balance < BALANCE_TOLERANCE;
}
