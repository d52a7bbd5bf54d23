/* A leader sends the first rank a report, as JSON, and gets a Task back. The only other message tells a
 * working team to stop. The first rank looks for reports between the steps of its own point, so a team waits
 * for at most one such step, and no rank is set aside. */
#include "studies/sweep_dispatch.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/collective.h"
#include "io/files/json_values.h"
#include "run/folder.h"
#include "run/summary.h"

/* The runs have communicators of their own, so nothing else travels on the sweep's. */
enum { TAG_TASK, TAG_REPORT };
/* In the place of a task's point. */
enum { NO_POINT = -1, STOP = -2 };

/* Of the first rank between two looks, once its own team has ended. */
static const struct timespec PAUSE = {.tv_nsec = 2000000};

static MPI_Comm all_ranks(const Dispatch *dispatch) {
    return dispatch->sweep->options->comm;
}

static const Log *sweep_log(const Dispatch *dispatch) {
    return &dispatch->sweep->options->log;
}

/* With the present error message. An error outranks a stop, and otherwise the first reason stays. */
static void halt(Dispatch *dispatch, Status reason) {
    if (reason == STATUS_OK ||
        (dispatch->halt != STATUS_OK && (dispatch->halt != STATUS_STOPPED || reason == STATUS_STOPPED)))
        return;
    dispatch->halt = reason;
    (void)snprintf(dispatch->halt_message, sizeof dispatch->halt_message, "%s", error_message());
}

static Status send_task(Dispatch *dispatch, int team, Task task) {
    TRY_MPI(
        MPI_Send(&task, sizeof task, MPI_BYTE, team * dispatch->team_size, TAG_TASK, all_ranks(dispatch)));
    return STATUS_OK;
}

static Task take_next_point(Dispatch *dispatch) {
    const Sweep *sweep = dispatch->sweep;
    while (dispatch->next_point < sweep->count && point_is_finished(sweep, dispatch->next_point))
        dispatch->next_point++;
    if (dispatch->next_point == sweep->count || dispatch->halt != STATUS_OK)
        return (Task){.point = NO_POINT};
    int point = dispatch->next_point++;
    if (dispatch->teams == 1)
        log_line(sweep_log(dispatch), "%sPoint %d of %d", point > 0 ? "\n" : "", point + 1, sweep->count);
    else
        log_line(sweep_log(dispatch), "Point %d of %d begins; its progress is in %s", point + 1, sweep->count,
                 point_log(sweep, point).text);
    return (Task){.point = point, .neighbour = point_neighbour(sweep, point)};
}

static Status assign(Dispatch *dispatch, int team) {
    Task task = take_next_point(dispatch);
    if (team < TRAJECTORY_MAX_POINTS)
        dispatch->working[team] = task.point >= 0;
    if (team > 0)
        return send_task(dispatch, team, task);
    dispatch->task = task;
    return STATUS_OK;
}

static bool is_working(const Dispatch *dispatch, int team) {
    return team < TRAJECTORY_MAX_POINTS && dispatch->working[team];
}

/* A team whose point ends just in time stops at the start of its next, and so gives the sweep its message. */
static Status stop_all_teams(Dispatch *dispatch) {
    for (int team = 1; team < dispatch->teams && !dispatch->stopping; team++)
        if (is_working(dispatch, team))
            TRY(send_task(dispatch, team, (Task){.point = STOP}));
    dispatch->stopping = true;
    return STATUS_OK;
}

/* What a lone team would have said itself. */
static void show_outcome(const Dispatch *dispatch, int point) {
    const Sweep *sweep = dispatch->sweep;
    const json_t *summary = sweep->points[point].summary, *warnings = summary_find(summary, "warnings");
    for (size_t n = 0; n < json_array_size(warnings); n++) {
        error_record("point %d of %d: %s", point + 1, sweep->count,
                     json_string_value(json_array_get(warnings, n)));
        log_warning(sweep_log(dispatch), error_message());
    }
    if (point_is_finished(sweep, point))
        log_line(sweep_log(dispatch), "Point %d of %d has finished, after %.0f steps and %s", point + 1,
                 sweep->count, summary_number(summary, "steps"),
                 format_seconds(summary_number(summary, "wall_seconds")).text);
}

/* A point that fails or runs out of steps does not hold up the others. One that is refused or out of time
 * lets those under way go on, and a signal stops them too. */
static Status take_report(Dispatch *dispatch, int team, const json_t *report) {
    Sweep *sweep = dispatch->sweep;
    int point = (int)summary_number(report, "point");
    Status status = (Status)summary_number(report, "status");
    sweep->points[point].summary = json_incref(summary_find(report, "summary"));
    if (dispatch->teams > 1)
        show_outcome(dispatch, point);
    if (status != STATUS_OK) {
        const char *ending = json_string_value(summary_find(report, "summary.ending"));
        error_record("point %d of %d: %s", point + 1, sweep->count,
                     json_string_value(summary_find(report, "error")));
        if (!ending || (status == STATUS_STOPPED && strcmp(ending, "step_limit") != 0)) {
            halt(dispatch, status);
        } else {
            log_warning(sweep_log(dispatch), error_message());
            dispatch->unfinished++;
            dispatch->worst = dispatch->worst == STATUS_FAILED ? STATUS_FAILED : status;
        }
        if (!ending && dispatch->teams > 1)
            log_line(sweep_log(dispatch), "Point %d of %d cannot run, so no further points begin", point + 1,
                     sweep->count);
        if (ending && strcmp(ending, "signal") == 0)
            TRY(stop_all_teams(dispatch));
    }
    /* A restart with the wrong case is refused, and must leave the table as it was. */
    if (sweep->points[point].summary)
        halt(dispatch, points_write_table(sweep));
    return assign(dispatch, team);
}

/* The first probe may only set MPI to work, and then miss a message that is there. */
static Status probe(const Dispatch *dispatch, int tag, int *found, MPI_Status *message) {
    *found = 0;
    for (int attempt = 0; attempt < 2 && !*found; attempt++)
        TRY_MPI(MPI_Iprobe(MPI_ANY_SOURCE, tag, all_ranks(dispatch), found, message));
    return STATUS_OK;
}

static Status receive_report(Dispatch *dispatch, const MPI_Status *message) {
    int size = 0;
    TRY_MPI(MPI_Get_count(message, MPI_CHAR, &size));
    char *text = malloc((size_t)size);
    json_t *report = NULL;
    if (text && MPI_Recv(text, size, MPI_CHAR, message->MPI_SOURCE, TAG_REPORT, all_ranks(dispatch),
                         MPI_STATUS_IGNORE) == MPI_SUCCESS)
        report = json_loadb(text, (size_t)size, 0, NULL);
    free(text);
    if (!report)
        return FAIL(STATUS_FAILED, "cannot receive a point's results from rank %d", message->MPI_SOURCE);
    Status status = take_report(dispatch, message->MPI_SOURCE / dispatch->team_size, report);
    json_decref(report);
    return status;
}

static Status serve_teams(Dispatch *dispatch) {
    const volatile sig_atomic_t *stop = dispatch->sweep->options->stop;
    if (stop && *stop)
        TRY(stop_all_teams(dispatch));
    for (;;) {
        int found = 0;
        MPI_Status message;
        TRY(probe(dispatch, TAG_REPORT, &found, &message));
        if (!found)
            return STATUS_OK;
        TRY(receive_report(dispatch, &message));
    }
}

static Status receive_task(Dispatch *dispatch, Task *task) {
    TRY_MPI(MPI_Recv(task, sizeof *task, MPI_BYTE, 0, TAG_TASK, all_ranks(dispatch), MPI_STATUS_IGNORE));
    return STATUS_OK;
}

static Status look_for_stop(Dispatch *dispatch) {
    int found = 0;
    TRY(probe(dispatch, TAG_TASK, &found, MPI_STATUS_IGNORE));
    dispatch->stopping |= found;
    return found ? receive_task(dispatch, &(Task){0}) : STATUS_OK;
}

bool dispatch_between_steps(void *dispatch) {
    Dispatch *own = dispatch;
    halt(own, own->sweep->rank == 0 ? serve_teams(own) : look_for_stop(own));
    return own->stopping;
}

Status dispatch_begin(Dispatch *dispatch, Sweep *sweep, int teams) {
    int size = sweep->ranks / teams;
    *dispatch =
        (Dispatch){.sweep = sweep, .teams = teams, .team_size = size, .leads = sweep->rank % size == 0};
    if (sweep->rank > 0)
        return dispatch->leads ? receive_task(dispatch, &dispatch->task) : STATUS_OK;
    int finished = 0;
    for (int point = 0; point < sweep->count; point++)
        finished += point_is_finished(sweep, point);
    if (finished == sweep->count)
        halt(dispatch, points_write_table(sweep));
    if (finished > 0)
        log_line(sweep_log(dispatch), "%d of %d points had finished before", finished, sweep->count);
    if (teams > 1)
        log_line(sweep_log(dispatch), "Solving %d points at once, each on %d of the %d ranks", teams, size,
                 sweep->ranks);
    for (int team = 0; team < teams; team++)
        TRY(assign(dispatch, team));
    return STATUS_OK;
}

/* It listens while it sends, since the first rank may be sending it a stop. */
static Status send_report(Dispatch *dispatch, const json_t *report) {
    char *text = json_dumps(report, JSON_COMPACT | JSON_REAL_PRECISION(17));
    if (!text)
        return FAIL(STATUS_FAILED, "out of memory for a point's results");
    int code = MPI_Sendrecv(text, (int)strlen(text), MPI_CHAR, 0, TAG_REPORT, &dispatch->task, sizeof(Task),
                            MPI_BYTE, 0, TAG_TASK, all_ranks(dispatch), MPI_STATUS_IGNORE);
    free(text);
    TRY(mpi_status(code, "MPI_Sendrecv"));
    while (dispatch->task.point == STOP) {
        dispatch->stopping = true;
        TRY(receive_task(dispatch, &dispatch->task));
    }
    return STATUS_OK;
}

Status dispatch_report(Dispatch *dispatch, Status status, json_t *summary) {
    json_t *report = json_pack("{si si so sO?}", "point", dispatch->task.point, "status", (int)status,
                               "error", json_text(error_message()), "summary", summary);
    if (!report)
        return FAIL(STATUS_FAILED, "out of memory for a point's results");
    Status sent =
        dispatch->sweep->rank == 0 ? take_report(dispatch, 0, report) : send_report(dispatch, report);
    json_decref(report);
    return sent;
}

Status dispatch_end(Dispatch *dispatch) {
    const Sweep *sweep = dispatch->sweep;
    for (int team = 1; sweep->rank == 0 && team < dispatch->teams; team++)
        while (is_working(dispatch, team)) {
            (void)nanosleep(&PAUSE, NULL);
            TRY(serve_teams(dispatch));
        }
    if (dispatch->halt != STATUS_OK)
        return FAIL(dispatch->halt, "%s", dispatch->halt_message);
    Path table = path_join(sweep->options->directory, SWEEP_NAME);
    log_line(sweep_log(dispatch), "\nThe table is in %s", table.text);
    if (dispatch->worst == STATUS_OK)
        return STATUS_OK;
    return FAIL(dispatch->worst,
                "%d of %d points did not finish, and have no loads in %s; see the warnings above",
                dispatch->unfinished, sweep->count, table.text);
}
