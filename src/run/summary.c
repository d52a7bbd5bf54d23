/* Builds, writes and reads summary.json. docs/results.md lists its keys, which stay in later releases. */
#include "run/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/collective.h"
#include "base/variant.h"
#include "io/files/json_values.h"
#include "run/folder.h"
#include "run/memory.h"
#include "transport/walls/load_sums.h"

static void put(json_t *object, const char *key, json_t *value) {
    (void)json_object_set_new(object, key, value);
}

static void put_real(json_t *object, const char *key, double value) {
    put(object, key, json_finite(value));
}

static json_t *put_object(json_t *object, const char *key) {
    put(object, key, json_object());
    return json_object_get(object, key);
}

static json_t *vector(const double values[3]) {
    return json_pack("[ooo]", json_finite(values[0]), json_finite(values[1]), json_finite(values[2]));
}

static void put_ending(json_t *summary, Ending ending, const char *error) {
    static const char *const NAMES[] = {
        [ENDING_NONE] = "running",
        [ENDING_CONVERGED] = "converged",
        [ENDING_END_TIME] = "end_time",
        [ENDING_STEP_LIMIT] = "step_limit",
        [ENDING_WALL_TIME] = "wall_time_limit",
        [ENDING_SIGNAL] = "signal",
        [ENDING_FAILED] = "failed",
    };
    put(summary, "converged", json_boolean(ending == ENDING_CONVERGED));
    put(summary, "finished", json_boolean(ending_is_finished(ending)));
    put(summary, "ending", json_string(NAMES[ending]));
    if (ending == ENDING_FAILED)
        put(summary, "error", json_text(error));
}

static void put_progress(json_t *summary, const StepReport *report) {
    put(summary, "steps", json_integer(report->progress.step));
    put_real(summary, "time", report->progress.time);
    put_real(summary, "residual", report->residual);
    put_real(summary, "iteration_error", report->load_error);
}

static void put_load(json_t *object, const char *key, double load, double reference) {
    char coefficient_key[64];
    (void)snprintf(coefficient_key, sizeof coefficient_key, "%s_coefficient", key);
    put_real(object, key, load);
    put_real(object, coefficient_key, load / reference);
}

static void put_loads(json_t *summary, const Case *setup, const Loads *loads) {
    const Freestream *stream = &setup->freestream;
    double force = 0.5 * stream->density * stream->speed * stream->speed * setup->reference.area;
    double moment = force * setup->reference.length;
    put_load(summary, "drag", loads->drag, force);
    put_load(summary, "lift", loads->lift, force);
    put_load(summary, "side_force", loads->side_force, force);
    put_load(summary, "moment_x", loads->moment[0], moment);
    put_load(summary, "moment_y", loads->moment[1], moment);
    put_load(summary, "moment_z", loads->moment[2], moment);
    put_real(summary, "heat_load", loads->heat_load);
    put_real(summary, "peak_heat_flux", loads->peak_heat_flux);
    put_real(summary, "peak_shear", loads->peak_shear);
    put_real(summary, "wetted_area", loads->wetted_area);
    put(summary, "force", vector(loads->force));
    put(summary, "moment", vector(loads->moment));
}

/* A body-fitted mesh has one part, named after its shape, unless it has no wall. */
static void put_parts(json_t *summary, const Solution *solution) {
    const Case *setup = &solution->plan->setup;
    const Mesh *mesh = solution->plan->mesh;
    int count = mesh->cut ? mesh->surface->part_count : solution->face_count > 0;
    LoadSums sums[SURFACE_MAX_PARTS];
    for (int part = 0; part < SURFACE_MAX_PARTS; part++)
        sums[part] = LOAD_SUMS_EMPTY;
    for (int n = 0; n < solution->face_count; n++)
        load_sums_add(&sums[(int)solution->faces[n].part], &solution->faces[n].face);
    WindFrame wind = freestream_frame(&setup->freestream);
    json_t *parts = put_object(summary, "parts");
    for (int part = 0; part < count; part++) {
        Loads loads = load_sums_complete(&sums[part], mesh, &wind, setup->reference.point);
        put_loads(put_object(parts, mesh->cut ? mesh->surface->part_name[part] : setup->geometry.shape),
                  setup, &loads);
    }
}

static void put_checks(json_t *summary, const Run *run) {
    static const char *const BALANCES[] = {"mass", "momentum", "energy"};
    static const char *const TOTALS[] = {"mass", "momentum_x", "momentum_y", "momentum_z", "energy"};
    const StepReport *report = simulation_report(run->simulation);
    json_t *balance = put_object(summary, "balance"), *totals = put_object(summary, "totals");
    for (int n = 0; n < 3; n++)
        put_real(balance, BALANCES[n], report->balance[n]);
    for (int n = 0; n < 5; n++)
        put_real(totals, TOTALS[n], report->totals[n]);
    json_t *rescues = put_object(summary, "rescues"), *fit = put_object(summary, "grid_fit");
    put(rescues, "limited_gaussians", json_integer(report->progress.limited_gaussians));
    put(rescues, "unfitted_targets", json_integer(report->progress.unfitted_targets));
    put(rescues, "floored_cells", json_integer(report->progress.floored_cells));
    put_real(fit, "quadrature_error", run->plan->quadrature_error);
    EnergyError energy = run->plan->energy_error;
    if (run->fit_checked)
        energy = energy_error_worst(energy, run->fit.energy_error);
    put_real(fit, "rotation_error", energy.rotation);
    put_real(fit, "vibration_error", energy.vibration);
    put(fit, "enlargements", json_integer(run->position.enlargements));
    put_real(fit, "mesh_enlargement", run->position.adjustment.mesh_enlargement);
    put_real(fit, "velocity_enlargement", run->position.adjustment.velocity_enlargement);
    if (!run->fit_checked)
        return;
    put_real(fit, "velocity_edge_share", run->fit.velocity_edge_share);
    put_real(fit, "boundary_disturbance", run->fit.boundary_disturbance);
    put(fit, "velocity_grid_too_small", json_boolean(run->fit.velocity_grid_too_small));
    put(fit, "mesh_too_small", json_boolean(run->fit.mesh_too_small));
}

static json_t *species_names(const Mixture *mixture) {
    json_t *names = json_array();
    for (int s = 0; s < mixture->species_count; s++)
        (void)json_array_append_new(names, json_text(mixture->species[s].name));
    return names;
}

static void put_plan(json_t *summary, const Plan *plan) {
    const Mesh *mesh = plan->mesh;
    put_real(summary, "mach", plan->mach);
    put_real(summary, "knudsen", plan->knudsen);
    put(summary, "cells", json_integer(mesh_cell_count(mesh)));
    put(summary, "velocities", json_integer(plan->grid->nodes));
    put(summary, "unknowns", json_integer(plan->unknowns->count));
    put(summary, "species", species_names(&plan->setup.mixture));
    put(summary, "reactions", json_integer(plan->setup.mixture.reaction_count));
    put(summary, "mesh",
        json_pack("{ss si sb s[iii] s[bbb] so}", "kind", mesh->cut ? "cut-cell" : "body-fitted", "dimensions",
                  mesh->dimensions, "axisymmetric", mesh->axisymmetric, "cells", mesh->cells[0],
                  mesh->cells[1], mesh->cells[2], "mirrored", mesh->mirrored[0], mesh->mirrored[1],
                  mesh->mirrored[2], "body_length", json_finite(mesh->body_length)));
    put(summary, "distribution_bytes", json_integer((json_int_t)plan_distribution_bytes(plan)));
}

static Status put_work(json_t *summary, const Run *run) {
    WorkCounts work = work_counted();
    for (int kind = 0; kind < WORK_KINDS; kind++)
        work.of[kind] -= run->work_before.of[kind];
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, work.of, WORK_KINDS, MPI_DOUBLE, MPI_SUM, run->options.comm));
    double cells = (double)mesh_cell_count(run->plan->mesh), blocks = run->plan->grid->blocks;
    json_t *counts = put_object(summary, "work");
    put_real(counts, "cell_updates", work.of[WORK_CELL_UPDATES] / cells / blocks);
    put_real(counts, "cell_sweeps", work.of[WORK_CELL_SWEEPS] / cells / blocks);
    put_real(counts, "linear_iterations", work.of[WORK_LINEAR_ITERATIONS] / cells);
    return STATUS_OK;
}

Status summary_create(const Run *run, const char *error, json_t **summary) {
    double seconds = run_wall_seconds(run);
    double peak_bytes = memory_peak_bytes();
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, run->options.comm));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &peak_bytes, 1, MPI_DOUBLE, MPI_MAX, run->options.comm));
    json_t *object = json_object();
    *summary = object;
    put_ending(object, run->ending, error);
    put(object, "warnings", json_incref(run->warnings));
    if (run->has_flow) {
        const StepReport *report = simulation_report(run->simulation);
        put_progress(object, report);
        put_loads(object, &run->plan->setup, &report->loads);
        if (run->solution.plan && run->solution.step == report->progress.step)
            put_parts(object, &run->solution);
        put_checks(object, run);
    }
    put_plan(object, run->plan);
    if (run->plan->setup.solver.method == METHOD_IMPLICIT)
        TRY(put_work(object, run));
    put(object, "peak_memory_bytes", json_integer((json_int_t)peak_bytes));
    put_real(object, "wall_seconds", seconds);
    put(object, "ranks", json_integer(run->ranks));
    put(object, "instruction_set", json_string(variant_instruction_set_name(variant_instruction_set())));
    put(object, "version", json_string(BOWSHOCK_VERSION));
    put(object, "case", case_to_json(&run->plan->setup));
    bool whole = json_object_get(object, "case");
    return collective_status(run->options.comm,
                             whole ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory for the summary"));
}

json_t *summary_without_run(const char *message, const json_t *stopped) {
    json_t *summary = json_object();
    put_ending(summary, stopped ? ENDING_NONE : ENDING_FAILED, message);
    if (stopped)
        put(summary, "ending", json_incref(json_object_get(stopped, "ending")));
    put(summary, "warnings", stopped ? json_pack("[o]", json_text(message)) : json_array());
    put(summary, "version", json_string(BOWSHOCK_VERSION));
    return summary;
}

bool summary_has_run(const json_t *summary) {
    return json_object_get(summary, "case") != NULL;
}

static Status write_file(const char *path, const json_t *summary) {
    FILE *file = NULL;
    TRY(staged_open(path, &file));
    (void)json_dumpf(summary, file, JSON_INDENT(2) | JSON_REAL_PRECISION(17));
    (void)fputc('\n', file);
    return staged_close(path, file);
}

Status summary_write(MPI_Comm comm, const char *directory, const json_t *summary) {
    int rank = 0;
    TRY_MPI(MPI_Comm_rank(comm, &rank));
    Path path = path_join(directory, SUMMARY_NAME);
    return collective_status(comm, rank == 0 ? write_file(path.text, summary) : STATUS_OK);
}

Status summary_read(MPI_Comm comm, const char *directory, json_t **summary) {
    enum { PART_BYTES = 1200 }; /* some 25 lines of loads */
    /* The case, the parts, and as much as the case for the rest. */
    char text[2 * CASE_MAX_BYTES + SURFACE_MAX_PARTS * PART_BYTES];
    int rank = 0, size = 0;
    TRY_MPI(MPI_Comm_rank(comm, &rank));
    FILE *file = rank == 0 ? fopen(path_join(directory, SUMMARY_NAME).text, "r") : NULL;
    if (file) {
        size = (int)fread(text, 1, sizeof text, file);
        (void)fclose(file);
    }
    TRY_MPI(MPI_Bcast(&size, 1, MPI_INT, 0, comm));
    TRY_MPI(MPI_Bcast(text, size, MPI_CHAR, 0, comm));
    *summary = json_loadb(text, (size_t)size, 0, NULL);
    return STATUS_OK;
}

/* A part's name may have dots, so each dot is tried as the end of the first key. */
json_t *summary_find(const json_t *summary, const char *path) {
    for (size_t length = strcspn(path, "."); length < PART_NAME_SIZE;
         length += 1 + strcspn(path + length + 1, ".")) {
        char key[PART_NAME_SIZE];
        (void)snprintf(key, sizeof key, "%.*s", (int)length, path);
        char *end = NULL;
        size_t index = strtoul(key, &end, 10);
        bool is_index = json_is_array(summary) && end != key && !*end;
        json_t *value = is_index ? json_array_get(summary, index) : json_object_get(summary, key);
        if (!path[length])
            return value;
        json_t *found = value ? summary_find(value, path + length + 1) : NULL;
        if (found)
            return found;
    }
    return NULL;
}

double summary_number(const json_t *summary, const char *path) {
    const json_t *value = summary_find(summary, path);
    if (json_is_boolean(value))
        return json_is_true(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
}
