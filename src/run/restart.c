/* Tries the folder's checkpoint, then the previous one. The mesh and the grids come from the checkpoint, not
 * from the case, so that a later release's other automatic choices cannot spoil a restart. */
#include "run/restart.h"

#include "base/collective.h"
#include "io/checkpoint/checkpoint_mesh.h"
#include "io/checkpoint/checkpoint_read.h"
#include "run/case_changes.h"
#include "run/folder.h"
#include "run/memory.h"
#include "run/results.h"
#include "run/start.h"
#include "run/summary.h"

/* `damaged` tells whether a failure was the file's. */
static Status restore(Run *run, const char *path, bool *damaged) {
    MPI_Comm comm = run->options.comm;
    CheckpointHeader header;
    Mesh *mesh = NULL;
    *damaged = true;
    TRY(checkpoint_read_header(comm, path, &header));
    TRY(collective_status(comm, case_require_continuation(path, &header, &run->setup)));
    TRY(checkpoint_read_mesh(comm, path, &header, &mesh));
    *damaged = false;
    Case setup = run->setup;
    if (setup.solver.precision == PRECISION_AUTOMATIC)
        setup.solver.precision = header.precision;
    TRY(collective_status(comm, plan_restore(&setup, mesh, &header.axes, &header.energy, &run->plan)));
    run->plan->adjustment = header.position.adjustment;
    TRY(memory_require(comm, run->plan));
    TRY(start_allocate(run));
    *damaged = true;
    TRY(checkpoint_resume(path, &header, &run->solution));
    if (plan_stores_distribution(run->plan) && !header.has_distribution)
        run_warn(run, "%s holds moments only, so solver.method: imex goes on from their Maxwellians", path);
    run->has_flow = true;
    run->position = header.position;
    run->earlier_seconds = header.position.wall_seconds;
    run->checkpoint_step = header.progress.step;
    log_line(&run->options.log, "Continuing from step %ld of %s", header.progress.step, path);
    return STATUS_OK;
}

/* Renames a damaged checkpoint, so that the next checkpoint does not make it the previous one. */
static Status set_aside(const Run *run, const char *path) {
    Path aside = path_join(run->options.directory, DAMAGED_CHECKPOINT_NAME);
    return collective_status(run->options.comm, run->rank == 0 ? file_rename(path, aside.text) : STATUS_OK);
}

static Status restore_latest(Run *run, bool has_current, bool has_previous) {
    Path current = path_join(run->options.directory, CHECKPOINT_NAME);
    Path previous = path_join(run->options.directory, PREVIOUS_CHECKPOINT_NAME);
    bool damaged = false;
    Status status = STATUS_FAILED;
    if (has_current) {
        status = restore(run, current.text, &damaged);
        if (status != STATUS_FAILED || !damaged)
            return status;
        run_drop_plan(run);
    } else {
        error_record("%s is missing", current.text);
    }
    if (has_previous) {
        run_warn(run, "%s; using the previous checkpoint", error_message());
        status = restore(run, previous.text, &damaged);
        run->checkpoint_step = -1;
    }
    if (status == STATUS_FAILED && damaged)
        return FAIL(STATUS_BAD_INPUT, "%s, and there is no earlier checkpoint; start again with --force",
                    error_message());
    return status == STATUS_OK && has_current ? set_aside(run, current.text) : status;
}

/* As the first rank sees it. */
static bool folder_holds(const Run *run, const char *name) {
    int exists = run->rank == 0 && path_exists(path_join(run->options.directory, name).text);
    (void)MPI_Bcast(&exists, 1, MPI_INT, 0, run->options.comm);
    return exists;
}

Status restart_run(Run *run) {
    const char *directory = run->options.directory;
    bool has_current = folder_holds(run, CHECKPOINT_NAME);
    bool has_previous = folder_holds(run, PREVIOUS_CHECKPOINT_NAME);
    if (has_current || has_previous) {
        TRY(restore_latest(run, has_current, has_previous));
        return results_continue(run);
    }
    json_t *summary = NULL;
    TRY(summary_read(run->options.comm, directory, &summary));
    bool has_results = summary_has_run(summary) && !summary_find(summary, "error");
    json_decref(summary);
    if (has_results && !run->options.force)
        return FAIL(STATUS_BAD_INPUT,
                    "%s holds results but no checkpoint to restart from; start again with --force",
                    directory);
    run_warn(run, "%s holds no checkpoint yet; starting from the beginning", directory);
    return start_run(run);
}
