/* The order of writing keeps the folder restartable: the history and the snapshots reach the disk before the
 * checkpoint that counts them, and the summary comes last. */
#include "run/results.h"

#include <math.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "io/checkpoint/checkpoint_write.h"
#include "io/files/embedded.h"
#include "run/folder.h"
#include "run/result_tables.h"

/* Entropy costs about a step, so large states get it less often. */
static const double SMALL_STATE_VALUES = 1e6;
enum { LARGE_STATE_ENTROPY_EVERY = 10 };

/* Publishing snapshots copies the whole series, so it waits this long unless a checkpoint needs it. */
static const double PUBLISH_SECONDS = 30;
/* A finished run that took less is not worth waiting for the disk: the checksums would show a loss. */
static const double DURABLE_SECONDS = 60;

/* Charges the call to a line of PETSc's -log_view. */
#define TRY_LOGGED(event, call)                                                                              \
    do {                                                                                                     \
        log_begin(event);                                                                                    \
        Status logged_ = (call);                                                                             \
        log_end(event);                                                                                      \
        TRY(logged_);                                                                                        \
    } while (0)

static Path result_path(const Run *run, const char *name) {
    return path_join(run->options.directory, name);
}

static bool is_writer(const Run *run) {
    return run->rank == 0 && run->options.directory;
}

static Status agree(const Run *run, Status mine) {
    return collective_status(run->options.comm, mine);
}

static Status require_room(const Run *run) {
    TRY(file_remove_unique_partials(run->options.directory, CHECKPOINT_NAME));
    double bytes = checkpoint_bytes(run->plan);
    if (file_require_room(path_partial(result_path(run, CHECKPOINT_NAME).text).text, bytes) == STATUS_OK)
        return STATUS_OK;
    return FAIL(STATUS_FAILED,
                "%s has no room for a checkpoint of %s; free some disk space or quota, or choose another "
                "--output",
                run->options.directory, format_bytes(bytes).text);
}

Status results_require_room(const Run *run) {
    return agree(run, is_writer(run) ? require_room(run) : STATUS_OK);
}

static Status create_history(Run *run) {
    TRY(folder_clear(run->options.directory, CLEAR_ALL));
    return history_create(&run->history, result_path(run, HISTORY_NAME).text);
}

static Status continue_history(Run *run) {
    TRY(folder_clear(run->options.directory, CLEAR_FOR_RESTART));
    long step = simulation_report(run->simulation)->progress.step;
    bool complete = true;
    TRY(history_continue(&run->history, result_path(run, HISTORY_NAME).text, step, &complete));
    if (!complete)
        run_warn(run, "%s lacks rows from before the checkpoint", run->history.path.text);
    return STATUS_OK;
}

/* Keeps the snapshots that the run's position counts. */
static Status open_flow_file(Run *run) {
    Path flow = result_path(run, FLOW_NAME);
    flow_file_end(&run->flow);
    TRY(flow_file_begin(&run->flow, run->options.comm, flow.text, run_is_transient(run),
                        run->position.snapshots));
    if (run->flow.count < run->position.snapshots)
        run_warn(run, "%s lacks snapshots from before the checkpoint", flow.text);
    run->position.snapshots = run->flow.count;
    return STATUS_OK;
}

Status results_begin(Run *run) {
    run->has_begun = true;
    if (!run->options.directory)
        return agree(run, run->rank == 0 ? history_create(&run->history, NULL) : STATUS_OK);
    run->position.snapshots = 0;
    run->checkpoint_step = -1;
    TRY(agree(run, is_writer(run) ? create_history(run) : STATUS_OK));
    return open_flow_file(run);
}

Status results_continue(Run *run) {
    run->has_begun = true;
    TRY(agree(run, is_writer(run) ? continue_history(run) : STATUS_OK));
    return open_flow_file(run);
}

static bool entropy_is_due(const Run *run, const Progress *progress) {
    const Case *setup = &run->plan->setup;
    double values = plan_distribution_bytes(run->plan) / (double)precision_bytes(setup->solver.precision);
    long every = setup->output.entropy_every;
    if (!run_is_transient(run))
        return every > 0 && progress->step % every == 0;
    if (every == 0)
        every = values < SMALL_STATE_VALUES ? 1 : LARGE_STATE_ENTROPY_EVERY;
    return progress->step % every == 0 || progress->time >= setup->solver.end_time;
}

Status results_record_step(Run *run) {
    StepReport report = *simulation_report(run->simulation);
    double entropy = NAN;
    if (entropy_is_due(run, &report.progress))
        TRY(simulation_entropy(run->simulation, &entropy));
    return agree(run, history_append(&run->history, &report, entropy));
}

/* Whether writes should wait for the disk. The first rank decides, since clocks differ. */
static bool is_durable(const Run *run) {
    int durable =
        !run_is_finished(run) || run->earlier_seconds > 0 || run_wall_seconds(run) > DURABLE_SECONDS;
    (void)MPI_Bcast(&durable, 1, MPI_INT, 0, run->options.comm);
    return durable;
}

Status results_add_snapshot(Run *run) {
    if (!run->options.directory)
        return STATUS_OK;
    TRY(solution_update(&run->solution));
    TRY_LOGGED(EVENT_OUTPUT, flow_file_add(&run->flow, &run->solution));
    run->position.snapshots = run->flow.count;
    int due = MPI_Wtime() - run->flow.published > PUBLISH_SECONDS;
    TRY_MPI(MPI_Bcast(&due, 1, MPI_INT, 0, run->options.comm));
    return due ? flow_file_publish(&run->flow, &run->solution, true) : STATUS_OK;
}

Status results_checkpoint(Run *run) {
    long step = simulation_report(run->simulation)->progress.step;
    if (!run->options.directory || step == run->checkpoint_step)
        return STATUS_OK;
    bool durable = is_durable(run);
    /* The series must reach the disk first: a restart can cut them back, but not fill them in. */
    TRY(agree(run, durable ? history_sync(&run->history) : STATUS_OK));
    TRY_LOGGED(EVENT_OUTPUT, flow_file_publish(&run->flow, &run->solution, durable));
    /* Moments alone are always current, and their fields would take a sweep. */
    if (plan_stores_distribution(run->plan))
        TRY(solution_update(&run->solution));
    run->position.wall_seconds = run_wall_seconds(run);
    TRY_LOGGED(EVENT_CHECKPOINT, checkpoint_write(run->options.directory, &run->solution, &run->setup,
                                                  &run->position, durable));
    run->checkpoint_step = step;
    return STATUS_OK;
}

/* A transient run has its last snapshot already, unless it stopped or failed between two. */
static Status write_fields(Run *run) {
    const Solution *solution = &run->solution;
    double time = simulation_report(run->simulation)->progress.time;
    if (!run_is_transient(run) || run->ending == ENDING_FAILED ||
        !flow_file_ends_at(&run->flow, solution, time))
        TRY_LOGGED(EVENT_OUTPUT, flow_file_add(&run->flow, solution));
    TRY_LOGGED(EVENT_OUTPUT, flow_file_publish(&run->flow, solution, is_durable(run)));
    return agree(run, is_writer(run)
                          ? file_write_text(result_path(run, VIEW_NAME).text, EMBEDDED_VIEW[0].text)
                          : STATUS_OK);
}

Status results_write(Run *run) {
    TRY(results_checkpoint(run));
    TRY(solution_update(&run->solution));
    if (!run->options.directory)
        return STATUS_OK;
    for (const ResultTable *table = RESULT_TABLES; table->name; table++) {
        Path path = result_path(run, table->name);
        if (table->applies(run))
            TRY_LOGGED(EVENT_OUTPUT, table->write(&(TextOutput){.path = path.text}, &run->solution));
    }
    return write_fields(run);
}

Status results_write_failure(Run *run, Status failure) {
    char message[ERROR_MESSAGE_SIZE];
    (void)snprintf(message, sizeof message, "%s", error_message());
    run->ending = ENDING_FAILED;
    run->solution.step = -1; /* the failed step changed the fields, perhaps without counting */
    if (solution_update(&run->solution) == STATUS_OK && run->options.directory &&
        write_fields(run) == STATUS_OK)
        return FAIL(failure, "%s; the fields of that step are in %s", message,
                    result_path(run, FLOW_NAME).text);
    return FAIL(failure, "%s", message);
}
