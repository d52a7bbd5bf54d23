/* Sums the state and the imbalances of all cells in one reduction. The residual is
 *
 *   sum over cells |net inflow| / what the stream carries,
 *
 * the largest for mass, momentum and energy. In a mixture each element counts as a mass too, and the energy
 * includes that of formation. */
#include "solver/diagnostics/monitor.h"

#include <float.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "solver/diagnostics/invariants.h"
#include "transport/walls/wall_loads.h"
#include "transport/walls/wall_smoothing.h"

/* Sums over a rank's cells, and then over the ranks. Only doubles, so that one reduction does it. */
typedef struct {
    Conserved total, rate;
    BoundaryFlux boundary;
    double thermal_energy;
    double absolute_rate[LAWS]; /* the cells' imbalances, without their signs */
    double species_total[GAS_MAX_SPECIES], species_rate[GAS_MAX_SPECIES];
    double absolute_invariant_rate[INVARIANTS];
    double limited, unfitted, floored;
} Sums;

/* The sizes of mass, momentum and energy. `balanced_only` leaves out momentum across a symmetry plane or away
 * from the axis, which has no balance of its own. */
static void magnitudes(const VelocityAxes *axes, const Conserved *conserved, bool balanced_only,
                       double sizes[LAWS]) {
    double squared = 0;
    for (int d = 0; d < 3; d++) {
        bool balanced = !axes->mirrored[d] && !(axes->cylindrical && d > 0);
        if (balanced || !balanced_only)
            squared += pow(conserved->of[CONSERVED_MOMENTUM + d], 2);
    }
    sizes[MASS] = fabs(conserved->of[CONSERVED_MASS]);
    sizes[MOMENTUM] = sqrt(squared);
    sizes[ENERGY] = fabs(conserved->of[CONSERVED_ENERGY]);
}

static Sums sum_state(const Flow *flow) {
    Sums sums = {.limited = (double)flow->limited,
                 .unfitted = (double)flow->unfitted,
                 .floored = (double)flow->floored};
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        Conserved held = moments_conserved(&flow->moments[cell]);
        double volume = flow_cell_volume(flow, cell);
        const double *momentum = held.of + CONSERVED_MOMENTUM;
        for (int n = 0; n < CONSERVED_SLOTS; n++)
            sums.total.of[n] += volume * held.of[n];
        if (held.of[CONSERVED_MASS] > 0)
            sums.thermal_energy += volume * (held.of[CONSERVED_ENERGY] -
                                             vector_dot(momentum, momentum) / (2 * held.of[CONSERVED_MASS]));
        for (int s = 0; is_mixture(&flow->phase) && s < flow->phase.species; s++)
            sums.species_total[s] +=
                volume * flow->species_moments[species_entries(&flow->phase, cell) + s].density;
    }
    return sums;
}

/* Returns the rate of the energy of formation. */
static double add_species_rates(const Flow *flow, const double *rates, double noise, Sums *sums) {
    const Collider *collider = &flow->collider;
    double invariants[INVARIANTS];
    invariants_of(collider->mixture, collider->freestream_fractions, rates, invariants);
    for (int n = 0; n < INVARIANTS; n++)
        sums->absolute_invariant_rate[n] += fmax(0, fabs(invariants[n]) - noise);
    for (int s = 0; s < flow->phase.species; s++)
        sums->species_rate[s] += rates[s];
    return mixture_formation_energy(collider->mixture, rates);
}

static void add_rates(const Flow *flow, const StepOutcome *outcome, Sums *sums) {
    double rounding = flow->phase.precision == PRECISION_SINGLE ? FLT_EPSILON : DBL_EPSILON;
    sums->boundary = outcome->boundary;
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        Conserved held = moments_conserved(&flow->moments[cell]);
        double mass = held.of[CONSERVED_MASS]; /* in a vacuum, round-off may leave it below 0 */
        double speed = mass > 0 ? sqrt(2 * fabs(held.of[CONSERVED_ENERGY]) / mass) : 0;
        /* Rounding in the fluxes is no residual; it would add up over the large cells of a far field. */
        double noise = rounding * flow->domain->surface[cell] * speed * mass;
        double noises[LAWS] = {noise, noise * speed, noise * speed * speed};
        Conserved rate = outcome->rates[cell];
        if (is_mixture(&flow->phase))
            rate.of[CONSERVED_ENERGY] += add_species_rates(
                flow, outcome->species_rates + species_entries(&flow->phase, cell), noise, sums);
        double sizes[LAWS];
        magnitudes(&flow->phase.grid->axes, &rate, false, sizes);
        for (int n = 0; n < CONSERVED_SLOTS; n++)
            sums->rate.of[n] += rate.of[n];
        for (int law = 0; law < LAWS; law++)
            sums->absolute_rate[law] += fmax(0, sizes[law] - noises[law]);
    }
}

/* Of the mesh's mean composition and thermal energies. */
static void report_temperatures(Flow *flow, const Sums *sums) {
    const Mixture *mixture = flow->collider.mixture;
    double mass = sums->total.of[CONSERVED_MASS];
    double fractions[GAS_MAX_SPECIES];
    for (int s = 0; s < flow->phase.species; s++)
        fractions[s] = sums->species_total[s] / mass;
    double rotation = sums->total.of[CONSERVED_ROTATION] / mass;
    double vibration = sums->total.of[CONSERVED_VIBRATION] / mass;
    double translational = (sums->thermal_energy / mass - rotation - vibration) /
                           (1.5 * mixture_gas_constant(mixture, fractions));
    double capacity = mixture_rotational_energy(mixture, fractions, 1);
    double *temperature = flow->report.temperature;
    temperature[MODE_TRANSLATIONAL] = translational;
    temperature[MODE_ROTATIONAL] = capacity > 0 ? rotation / capacity : translational;
    temperature[MODE_VIBRATIONAL] = flow_vibrational_temperature(flow, fractions, vibration, translational);
}

static void report_state(Flow *flow, Sums *sums) {
    StepReport *report = &flow->report;
    double *total = sums->total.of;
    double mass = total[CONSERVED_MASS];
    double unit = flow->collider.density_unit;
    report_temperatures(flow, sums);
    if (is_mixture(&flow->phase))
        total[CONSERVED_ENERGY] += mixture_formation_energy(flow->collider.mixture, sums->species_total);
    domain_to_mesh_frame(flow->domain, total + CONSERVED_MOMENTUM);
    report->totals[0] = unit * mass;
    for (int d = 0; d < 3; d++)
        report->totals[1 + d] = unit * total[CONSERVED_MOMENTUM + d];
    report->totals[4] = unit * total[CONSERVED_ENERGY];
    report->progress.limited_gaussians += (long)sums->limited;
    report->progress.unfitted_targets += (long)sums->unfitted;
    report->progress.floored_cells += (long)sums->floored;
    flow->limited = flow->unfitted = flow->floored = 0;
}

/* The largest defect of a mixture's invariants. Adds the energy of formation to the net inflow. */
static double species_defect(const Flow *flow, Sums *sums, bool transient) {
    const Collider *collider = &flow->collider;
    double *net = sums->boundary.species_inflow;
    sums->boundary.net_inflow.of[CONSERVED_ENERGY] += mixture_formation_energy(collider->mixture, net);
    for (int s = 0; s < flow->phase.species && transient; s++)
        net[s] -= sums->species_rate[s];
    double invariants[INVARIANTS], largest = 0;
    invariants_of(collider->mixture, collider->freestream_fractions, net, invariants);
    for (int n = 0; n < INVARIANTS; n++)
        largest = fmax(largest, fabs(invariants[n]));
    return largest;
}

static void report_residuals(Flow *flow, Sums *sums, const double reference[LAWS], bool transient) {
    const VelocityAxes *axes = &flow->phase.grid->axes;
    double defect[LAWS], inflow[LAWS];
    double of_species = is_mixture(&flow->phase) ? species_defect(flow, sums, transient) : 0;
    Conserved *net = &sums->boundary.net_inflow;
    for (int n = 0; n < CONSERVED_SLOTS && transient; n++)
        net->of[n] -= sums->rate.of[n];
    magnitudes(axes, net, true, defect);
    defect[MASS] = fmax(defect[MASS], of_species);
    for (int n = 0; n < INVARIANTS; n++)
        sums->absolute_rate[MASS] = fmax(sums->absolute_rate[MASS], sums->absolute_invariant_rate[n]);
    magnitudes(axes, &sums->boundary.entering, true, inflow);
    /* Momentum that enters from opposite sides cancels in the sum; this is its size. */
    inflow[MOMENTUM] = fmax(inflow[MOMENTUM], sqrt(inflow[MASS] * inflow[ENERGY] / 2));
    flow->report.residual = 0;
    for (int law = 0; law < LAWS; law++) {
        flow->report.balance[law] = defect[law] / (inflow[MASS] > 0 ? inflow[law] : reference[law]);
        flow->report.residual = fmax(flow->report.residual, sums->absolute_rate[law] / reference[law]);
    }
}

static Status report_sums(Flow *flow, Sums *sums) {
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, sums, sizeof *sums / sizeof(double), MPI_DOUBLE, MPI_SUM,
                          flow->domain->comm));
    TRY(walls_smooth_surface(&flow->walls));
    TRY(walls_total_loads(&flow->walls, flow->plan->setup.reference.point, &flow->report.loads));
    report_state(flow, sums);
    return STATUS_OK;
}

Status monitor_report_start(Flow *flow) {
    Sums sums = sum_state(flow);
    flow->report.load_error = INFINITY;
    return report_sums(flow, &sums);
}

Status monitor_report_step(Convergence *convergence, Flow *flow, const StepOutcome *outcome) {
    if (!convergence->plan)
        *convergence = convergence_start(flow->plan);
    Sums sums = sum_state(flow);
    add_rates(flow, outcome, &sums);
    TRY(report_sums(flow, &sums));
    report_residuals(flow, &sums, convergence->stream_fluxes, outcome->transient);
    StepReport *report = &flow->report;
    if (plan_estimates_load_error(flow->plan))
        TRY(load_error_update(&convergence->load_error, &flow->walls, report->residual, &report->load_error));
    report->converged = !outcome->transient && convergence_judge(convergence, report);
    return STATUS_OK;
}
