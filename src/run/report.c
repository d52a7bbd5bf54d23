/* The lines that describe a plan, the warnings that follow from it, and the closing lines with the loads. */
#include "run/report.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "base/variant.h"
#include "run/gas_doubts.h"
#include "run/memory.h"
#include "run/summary.h"
#include "solver/plan/layout_choice.h"

/* Quadrature errors above which a velocity grid gets a warning. An automatic grid is allowed more, since it
 * is coarse only for states that matter little, unless the case changed after it was made. */
static const double DOUBTFUL_USERS_GRID = 0.02;
static const double DOUBTFUL_AUTOMATIC_GRID = 0.1;
/* Of a mode's energy, over R T. The gas's temperature is then off by about 0.3%. */
static const double DOUBTFUL_ENERGY_GRID = 0.01;

static const char *mesh_kind(const Mesh *mesh) {
    static const char *const KINDS[] = {"1D", "planar", "3D"};
    return mesh->axisymmetric ? "axisymmetric" : KINDS[mesh->dimensions - 1];
}

static void report_mixture(const Log *log, const Case *setup) {
    const Mixture *mixture = &setup->mixture;
    char species[512] = "";
    for (int s = 0; s < mixture->species_count; s++)
        text_append(species, sizeof species, "%s%s %.4g", s > 0 ? ", " : "", mixture->species[s].name,
                    setup->freestream.composition.mole_fractions[s]);
    log_line(log, "  species     %s by mole in the stream", species);
    if (mixture->reaction_count == 0)
        log_line(log, "  reactions   none");
    else
        log_line(log, "  reactions   %d, at the %s temperature", mixture->reaction_count,
                 mixture->rate_temperature == RATE_AT_PARK ? "park" : "collision-energy");
}

static void report_case(const Log *log, const Plan *plan) {
    static const char *const FORMS[] = {"reduced", "rotation", "levels"};
    const Case *setup = &plan->setup;
    const Freestream *stream = &setup->freestream;
    log_line(log, "  gas         %s, model %s, energy %s", setup->mixture.name, setup->model,
             FORMS[setup->energy]);
    if (setup->mixture.species_count > 1)
        report_mixture(log, setup);
    char sideslip[64] = "";
    if (stream->sideslip != 0)
        text_append(sideslip, sizeof sideslip, ", and %g of sideslip", stream->sideslip);
    log_line(log, "  freestream  %.4g kg/m^3, %.5g K, %.5g m/s at %g degrees%s", stream->density,
             stream->temperature, stream->speed, stream->angle_of_attack, sideslip);
    log_line(log, "  regime      Mach %.4g, Knudsen %.3g on %.4g m", plan->mach, plan->knudsen,
             plan->mesh->body_length);
    if (setup->solver.mode == MODE_TRANSIENT)
        log_line(log, "  solver      transient, to %g s", setup->solver.end_time);
    else if (setup->solver.load_tolerance > 0)
        log_line(log, "  solver      steady, implicit, to a residual of %g or loads within %.2g%%",
                 setup->solver.tolerance, 100 * setup->solver.load_tolerance);
    else
        log_line(log, "  solver      steady, %s, to a residual of %g",
                 setup->solver.method == METHOD_IMEX ? "imex" : "implicit", setup->solver.tolerance);
}

static void report_grids(const Log *log, const Plan *plan) {
    const Mesh *mesh = plan->mesh;
    const VelocityAxes *axes = &plan->grid->axes;
    char cells[64] = "", points[64] = "";
    for (int d = 0; d < mesh->dimensions; d++)
        text_append(cells, sizeof cells, "%s%d", d > 0 ? " x " : "", mesh->cells[d]);
    for (int d = 0; d < axes->dimensions; d++)
        text_append(points, sizeof points, "%s%d", d > 0 ? " x " : "", axes->axis[d].points);
    bool part = mesh->mirrored[0] || mesh->mirrored[1] || mesh->mirrored[2];
    log_line(log, "  mesh        %lld cells (%s), %s, %s%s", (long long)mesh_cell_count(mesh), cells,
             plan->setup.geometry.shape, mesh_kind(mesh), part ? ", mirrored" : "");
    if (mesh->note[0])
        log_line(log, "              %s", mesh->note);
    log_line(log, "  velocities  %d (from %s), %d unknowns each; moments within %.1e", plan->grid->nodes,
             points, plan->unknowns->count, plan->quadrature_error);
}

static void report_layout(const Log *log, const Plan *plan, int ranks) {
    Layout layout;
    if (ranks == 1 || layout_choose(plan, ranks, &layout) != STATUS_OK)
        return;
    log_line(log, "  layout      %d velocity group%s of %d x %d x %d ranks", layout.groups,
             layout.groups == 1 ? "" : "s", layout.along[0], layout.along[1], layout.along[2]);
}

void report_plan(const Log *log, const Plan *plan, int ranks) {
    log_line(log, "Bowshock %s on %d rank%s", BOWSHOCK_VERSION, ranks, ranks == 1 ? "" : "s");
    report_case(log, plan);
    report_grids(log, plan);
    report_layout(log, plan, ranks);
    log_line(log, "  kernels     %s", variant_instruction_set_name(variant_instruction_set()));
    double bytes = 0;
    if (!log->progress || memory_rank_bytes(plan, ranks, &bytes) != STATUS_OK)
        return;
    const char *precision = plan->setup.solver.precision == PRECISION_SINGLE ? "single" : "double";
    if (plan_stores_distribution(plan))
        log_line(log, "  memory      %s for each rank; the distribution is %s in %s precision",
                 format_bytes(bytes).text, format_bytes(plan_distribution_bytes(plan)).text, precision);
    else
        log_line(log, "  memory      %s for each rank; the sweeps are in %s precision",
                 format_bytes(bytes).text, precision);
}

static void warn_of_each_line(Run *run, const char *lines) {
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        run_warn(run, "%.*s", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

static void warn_of_velocity_grid(Run *run) {
    const Plan *plan = run->plan;
    const VelocitySettings *settings = &plan->setup.velocity_grid;
    bool uniform = settings->points[0] > 0;
    bool thinned = settings->refinement > 0 && settings->refinement < 1;
    if (plan->quadrature_error > (uniform || thinned ? DOUBTFUL_USERS_GRID : DOUBTFUL_AUTOMATIC_GRID))
        run_warn(run,
                 "the velocity grid gives the moments of the expected states only to %.3g%%; raise "
                 "velocity_grid.%s",
                 100 * plan->quadrature_error, uniform ? "points" : "refinement");
    if (settings->half_width > 0 && !uniform)
        run_warn(run, "velocity_grid.half_width has no effect without velocity_grid.points");
}

static void warn_of_energy_grids(Run *run, EnergyError error, const char *subject) {
    if (error.rotation > DOUBTFUL_ENERGY_GRID)
        run_warn(run,
                 "the rotational energy of %s is wrong by up to %.3g%%; raise velocity_grid.rotation_points",
                 subject, 100 * error.rotation);
    if (error.vibration > DOUBTFUL_ENERGY_GRID)
        run_warn(run,
                 "the vibrational energy of %s is wrong by up to %.3g%% of R T; raise velocity_grid.levels",
                 subject, 100 * error.vibration);
}

void report_doubts(Run *run) {
    const Plan *plan = run->plan;
    warn_of_each_line(run, plan->mesh->warnings);
    gas_doubts_report(run);
    warn_of_velocity_grid(run);
    warn_of_energy_grids(run, plan->energy_error, "the expected states");
}

void report_energy_fit(Run *run) {
    /* A grid that was doubted before the run is not doubted again. */
    EnergyError expected = run->plan->energy_error;
    EnergyError reached = run->fit.energy_error;
    if (expected.rotation > DOUBTFUL_ENERGY_GRID)
        reached.rotation = 0;
    if (expected.vibration > DOUBTFUL_ENERGY_GRID)
        reached.vibration = 0;
    warn_of_energy_grids(run, reached, "the solution");
}

static void report_load(const Run *run, const char *label, const char *key, const char *unit) {
    static const char *const PER[] = {"/m^2", "/m", ""};
    const Mesh *mesh = run->plan->mesh;
    char line[128] = "", coefficient_key[64] = "";
    text_append(line, sizeof line, "%.6g %s%s", summary_number(run->summary, key), unit,
                mesh->axisymmetric ? "" : PER[mesh->dimensions - 1]);
    text_append(coefficient_key, sizeof coefficient_key, "%s_coefficient", key);
    double coefficient = summary_number(run->summary, coefficient_key);
    if (isnan(coefficient))
        log_line(&run->options.log, "  %-15s %s", label, line);
    else
        log_line(&run->options.log, "  %-15s %-20s coefficient %.5g", label, line, coefficient);
}

void report_ending(const Run *run) {
    const Log *log = &run->options.log;
    const StepReport *report = simulation_report(run->simulation);
    const char *verdict = run_is_transient(run) ? "Finished" : "Converged";
    log_line(log, "\n%s after %ld steps and %s", run_is_finished(run) ? verdict : "Stopped early",
             report->progress.step, format_seconds(summary_number(run->summary, "wall_seconds")).text);
    if (run->solution.face_count > 0) {
        report_load(run, "drag", "drag", "N");
        report_load(run, "lift", "lift", "N");
        /* Symmetry makes these exactly zero, as in any 2D flow. */
        if (report->loads.side_force != 0)
            report_load(run, "side force", "side_force", "N");
        if (report->loads.moment[0] != 0)
            report_load(run, "moment_x", "moment_x", "N m");
        if (report->loads.moment[1] != 0)
            report_load(run, "moment_y", "moment_y", "N m");
        report_load(run, "moment_z", "moment_z", "N m");
        report_load(run, "heat load", "heat_load", "W");
        log_line(log, "  %-15s %.6g W/m^2", "peak heat flux", report->loads.peak_heat_flux);
    }
    if (run->options.directory)
        log_line(log, "Results are in %s", run->options.directory);
}

Status report_stop(const Run *run) {
    const StepReport *report = simulation_report(run->simulation);
    static const char *const CAUSES[] = {[ENDING_STEP_LIMIT] = "solver.max_steps",
                                         [ENDING_WALL_TIME] = "solver.max_wall_time",
                                         [ENDING_SIGNAL] = "a signal"};
    bool step_limit = run->ending == ENDING_STEP_LIMIT;
    error_record("stopped by %s at step %ld, ", CAUSES[run->ending], report->progress.step);
    if (run_is_transient(run))
        error_record("%s%g s into %g s", error_message(), report->progress.time, run->setup.solver.end_time);
    else if (report->progress.step == 0)
        error_record("%snot converged", error_message());
    else
        error_record("%snot converged (residual %.2g)", error_message(), report->residual);
    if (!run->options.directory)
        return STATUS_STOPPED;
    return FAIL(STATUS_STOPPED, "%s; %scontinue with --restart", error_message(),
                step_limit ? "raise the limit and " : "");
}
