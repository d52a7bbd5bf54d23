/* The course of a run: claim the folder; start or restart; step until an ending; solve again if the grids
 * were too small; write the results; and, whatever happened, write the summary. */
#include "run/driver.h"

#include <string.h>

#include "base/collective.h"
#include "run/folder.h"
#include "run/grid_fit.h"
#include "run/loop.h"
#include "run/report.h"
#include "run/restart.h"
#include "run/results.h"
#include "run/start.h"
#include "run/summary.h"

static Status begin(Run *run) {
    const RunOptions *options = &run->options;
    Status claimed = STATUS_OK;
    if (options->directory && run->rank == 0)
        claimed = folder_claim(options->directory, options->restart, options->force, &run->folder_lock);
    TRY(collective_status(options->comm, claimed));
    if (run->folder_lock.error)
        run_warn(run, "%s cannot be locked (%s); make sure that no other run writes to it",
                 options->directory, strerror(run->folder_lock.error));
    return options->directory && options->restart ? restart_run(run) : start_run(run);
}

static Status solve(Run *run) {
    for (;;) {
        TRY(loop_until_ending(run));
        Plan *larger = NULL;
        if (run_is_finished(run))
            TRY(grid_fit_check(run, &larger));
        if (!larger)
            return results_write(run);
        TRY(start_over(run, larger));
    }
}

/* Writes the summary, and gives the run's status. The error that ended the run outranks one in writing it. */
static Status conclude(Run *run, Status status) {
    char message[ERROR_MESSAGE_SIZE];
    (void)snprintf(message, sizeof message, "%s", error_message());
    if (status != STATUS_OK)
        run->ending = ENDING_FAILED;
    if (!run->has_begun)
        return status;
    Status written = summary_create(run, message, &run->summary);
    if (written == STATUS_OK && run->options.directory)
        written = summary_write(run->options.comm, run->options.directory, run->summary);
    if (status != STATUS_OK)
        return FAIL(status, "%s", message);
    TRY(written);
    report_ending(run);
    return run_is_finished(run) ? STATUS_OK : report_stop(run);
}

Status run_case(const Case *setup, const RunOptions *options, Run *run) {
    *run = (Run){.options = *options, .setup = *setup, .folder_lock = FILE_LOCK_NONE, .checkpoint_step = -1};
    run->started = MPI_Wtime();
    run->work_before = work_counted();
    run->position.adjustment = options->adjustment;
    run->warnings = json_array();
    TRY_MPI(MPI_Comm_rank(options->comm, &run->rank));
    TRY_MPI(MPI_Comm_size(options->comm, &run->ranks));
    Status status = begin(run);
    if (status == STATUS_OK)
        status = solve(run);
    status = conclude(run, status);
    history_close(&run->history);
    flow_file_end(&run->flow);
    file_lock_release(&run->folder_lock);
    return status;
}
