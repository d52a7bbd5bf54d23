/* Solves the case on a coarser, its own and a finer mesh, and estimates each load's error from the three
 * values by Richardson extrapolation. The finest run has the study's folder, and the others have folders
 * within it. */
#include "studies/refine.h"

#include <math.h>

#include "base/collective.h"
#include "io/files/json_values.h"
#include "run/driver.h"
#include "run/folder.h"
#include "run/memory.h"
#include "run/summary.h"
#include "studies/richardson.h"
#include "studies/series.h"

enum { COARSE, MIDDLE, FINE, LEVELS };
/* Of the cells along each direction. The middle one is the case's own resolution. A ratio of 2 would make the
 * fine mesh too dear in 3D, and one near 1 would let the iteration error hide the differences. */
static const double REFINEMENTS[LEVELS] = {1 / 1.5, 1, 1.5};
static const char *const FOLDERS[LEVELS - 1] = {"level-1", "level-2"};
static const char *const LOADS[] = {"drag",     "lift",      "side_force",     "moment_x",   "moment_y",
                                    "moment_z", "heat_load", "peak_heat_flux", "peak_shear", NULL};

static Status count_cells(MPI_Comm comm, const Case *setup, int level, int64_t *cells) {
    Plan *plan = NULL;
    PlanAdjustment adjustment = PLAN_AS_GIVEN;
    adjustment.refinement = REFINEMENTS[level];
    Status status = collective_status(comm, plan_create(setup, adjustment, &plan));
    if (status == STATUS_OK) {
        *cells = mesh_cell_count(plan->mesh);
        status = memory_require(comm, plan);
    }
    if (plan)
        plan_destroy(plan);
    return status;
}

/* Refuses now what would be refused after the coarser runs. */
static Status require_refinable(const Case *setup, const RunOptions *options) {
    if (!options->directory)
        return FAIL(STATUS_BAD_INPUT, "refining needs a folder for its runs; give one");
    int64_t cells[LEVELS] = {0};
    for (int level = 0; level < LEVELS; level++)
        TRY(count_cells(options->comm, setup, level, &cells[level]));
    if (cells[COARSE] >= cells[MIDDLE] || cells[MIDDLE] >= cells[FINE])
        return FAIL(STATUS_BAD_INPUT,
                    "--refine: this case's mesh is fixed and cannot be refined; use a shape "
                    "that Bowshock meshes, or compare runs on meshes of your own");
    return STATUS_OK;
}

/* On the first rank. */
static Status prepare_folders(const RunOptions *options, FileLock *lock) {
    TRY(folder_claim(options->directory, options->restart, options->force, lock));
    if (options->restart)
        return STATUS_OK;
    TRY(folder_clear(options->directory, CLEAR_ALL));
    for (int level = 0; options->force && level < FINE; level++)
        TRY(folder_clear(path_join(options->directory, FOLDERS[level]).text, CLEAR_ALL));
    return STATUS_OK;
}

static json_t *estimate_load(const Log *log, json_t *const summaries[LEVELS], const char *load) {
    double spacing[LEVELS], values[LEVELS];
    for (int level = 0; level < LEVELS; level++) {
        const json_t *summary = summaries[level];
        spacing[level] =
            pow(summary_number(summary, "cells"), -1 / summary_number(summary, "mesh.dimensions"));
        values[level] = summary_number(summary, load);
    }
    ErrorEstimate estimate = richardson_estimate(spacing, values);
    char order[16] = "-";
    if (isfinite(estimate.order))
        (void)snprintf(order, sizeof order, "%.2g", estimate.order);
    if (estimate.error > 0)
        log_line(log, "  %-15s %12.6g %12.6g %12.6g  +- %-9.2g %6.2g%% %6s", load, values[COARSE],
                 values[MIDDLE], values[FINE], estimate.error, 100 * estimate.error / fabs(values[FINE]),
                 order);
    return json_pack("{s[ooo] so so so}", "values", json_finite(values[COARSE]), json_finite(values[MIDDLE]),
                     json_finite(values[FINE]), "error", json_finite(estimate.error), "extrapolated",
                     json_finite(estimate.extrapolated), "order", json_finite(estimate.order));
}

static Status add_errors(const RunOptions *options, json_t *const summaries[LEVELS]) {
    json_t *cells = json_array(), *refinement = json_pack("{so}", "cells", cells);
    for (int level = 0; level < LEVELS; level++)
        (void)json_array_append(cells, summary_find(summaries[level], "cells"));
    log_line(&options->log,
             "\nDiscretisation error of the finest mesh\n  %-15s %12.0f %12.0f %12.0f     %-17s %6s", "cells",
             summary_number(cells, "0"), summary_number(cells, "1"), summary_number(cells, "2"), "error",
             "order");
    for (const char *const *load = LOADS; *load; load++)
        (void)json_object_set_new(refinement, *load, estimate_load(&options->log, summaries, *load));
    (void)json_object_set_new(summaries[FINE], "refinement", refinement);
    return summary_write(options->comm, options->directory, summaries[FINE]);
}

static void begin_level(RunOptions *options, int level) {
    static const char *const NAMES[LEVELS] = {"\nThe coarser mesh", "The case's own mesh",
                                              "\nThe finer mesh"};
    log_line(&options->log, "%s", NAMES[level]);
    options->adjustment.refinement = REFINEMENTS[level];
}

/* The case's own mesh comes first, and sets the extent of all grids, so that the meshes differ in nothing
 * else. */
static Status solve_levels(const Case *setup, const RunOptions *options, json_t *summaries[LEVELS],
                           Run *run) {
    Path coarse = path_join(options->directory, FOLDERS[COARSE]);
    Path middle = path_join(options->directory, FOLDERS[MIDDLE]);
    RunOptions own = *options;
    own.directory = middle.text;
    begin_level(&own, MIDDLE);
    TRY(series_run(setup, &own, &summaries[MIDDLE]));
    own.adjustment.mesh_enlargement = summary_number(summaries[MIDDLE], "grid_fit.mesh_enlargement");
    own.adjustment.velocity_enlargement = summary_number(summaries[MIDDLE], "grid_fit.velocity_enlargement");
    own.fixed_extent = true;
    if (setup->solver.mode == MODE_STEADY) {
        own.warm_start_directory = middle.text;
        own.warm_start_optional = true;
    }
    own.directory = coarse.text;
    begin_level(&own, COARSE);
    TRY(series_run(setup, &own, &summaries[COARSE]));
    own.directory = options->directory;
    begin_level(&own, FINE);
    TRY(run_case(setup, &own, run));
    summaries[FINE] = run->summary;
    if (run->position.adjustment.refinement != REFINEMENTS[FINE])
        return FAIL(STATUS_BAD_INPUT,
                    "%s holds a run that was made without --refine; choose another --output",
                    options->directory);
    return add_errors(options, summaries);
}

/* A failure or a stop on a coarser mesh is in that level's summary, but users and scripts look in the study's
 * folder. */
static Status record_ending(const RunOptions *options, Status status, const json_t *latest) {
    char message[ERROR_MESSAGE_SIZE];
    (void)snprintf(message, sizeof message, "%s", error_message());
    json_t *summary = NULL;
    if (summary_read(options->comm, options->directory, &summary) == STATUS_OK && !summary_has_run(summary)) {
        json_decref(summary);
        summary = summary_without_run(message, status == STATUS_STOPPED ? latest : NULL);
        (void)summary_write(options->comm, options->directory, summary);
    }
    json_decref(summary);
    return FAIL(status, "%s", message);
}

static Status refine_in_folder(const Case *setup, const RunOptions *options, FileLock *lock, Run *run) {
    int rank = 0;
    TRY_MPI(MPI_Comm_rank(options->comm, &rank));
    TRY(collective_status(options->comm, rank == 0 ? prepare_folders(options, lock) : STATUS_OK));
    json_t *summaries[LEVELS] = {NULL};
    Status status = solve_levels(setup, options, summaries, run);
    if (status != STATUS_OK)
        status = record_ending(options, status, summaries[summaries[COARSE] ? COARSE : MIDDLE]);
    for (int level = 0; level < FINE; level++)
        json_decref(summaries[level]);
    return status;
}

Status refine_case(const Case *setup, const RunOptions *options, Run *run) {
    *run = (Run){0};
    TRY(require_refinable(setup, options));
    FileLock lock = FILE_LOCK_NONE;
    Status status = refine_in_folder(setup, options, &lock, run);
    file_lock_release(&lock);
    return status;
}
