/* All points are validated. The ranks then form teams (sweep_teams.h), each of which solves one point after
 * another, as the first rank hands them out (sweep_dispatch.h). */
#include "studies/sweep.h"

#include <string.h>

#include "base/collective.h"
#include "run/folder.h"
#include "run/summary.h"
#include "studies/series.h"
#include "studies/sweep_dispatch.h"
#include "studies/sweep_teams.h"

Status sweep_multiply(Trajectory *points, TrajectoryColumn column, const double *values, int count) {
    const char *name = trajectory_column_name(column);
    int before = points->point_count > 0 ? points->point_count : 1;
    if (points->has[column])
        return FAIL(STATUS_BAD_INPUT, "the sweep has values of %s already; give them once", name);
    if (count < 1 || count > TRAJECTORY_MAX_POINTS / before)
        return FAIL(STATUS_BAD_INPUT, "with %d values of %s the sweep does not have 1 to %d points; split it",
                    count, name, TRAJECTORY_MAX_POINTS);
    points->has[column] = true;
    points->point_count = before * count;
    for (int point = points->point_count - 1; point >= 0; point--) {
        memmove(points->values[point], points->values[point / count], sizeof points->values[point]);
        points->values[point][column] = values[point % count];
    }
    return STATUS_OK;
}

static Status read_conditions(Sweep *sweep) {
    for (int n = 0; n < sweep->count; n++) {
        Case setup;
        TRY(point_case(sweep, n, &setup));
        sweep->points[n].freestream = setup.freestream;
    }
    return STATUS_OK;
}

/* On the first rank. */
static Status prepare_folder(Sweep *sweep, const bool *finished, FileLock *lock) {
    const RunOptions *options = sweep->options;
    TRY(folder_claim(options->directory, options->restart, options->force, lock));
    for (int n = 0; n < sweep->count; n++)
        if (finished[n])
            TRY(summary_read(MPI_COMM_SELF, point_folder(sweep, n).text, &sweep->points[n].summary));
    if (options->restart)
        return STATUS_OK;
    TRY(folder_clear(options->directory, CLEAR_ALL));
    /* Teams that were killed may have left gaps in the numbers. */
    for (int n = 0; options->force && n < TRAJECTORY_MAX_POINTS; n++) {
        if (path_exists(point_folder(sweep, n).text))
            TRY(folder_clear(point_folder(sweep, n).text, CLEAR_ALL));
        TRY(file_remove(point_log(sweep, n).text));
    }
    return points_write_table(sweep);
}

static Status solve_point(const Sweep *sweep, Task task, RunOptions options, json_t **summary) {
    Case setup = {0};
    /* Each rank opens a mechanism's file for itself. */
    TRY(collective_status(options.comm, point_case(sweep, task.point, &setup)));
    Path folder = point_folder(sweep, task.point);
    Path warm_start = point_folder(sweep, task.neighbour);
    bool starts_warm = setup.solver.mode == MODE_STEADY && task.neighbour >= 0;
    options.directory = folder.text;
    options.warm_start_directory = starts_warm ? warm_start.text : NULL;
    options.warm_start_optional = true;
    return series_run(&setup, &options, summary);
}

/* The lines of several teams would mix in one stream. */
static Status solve_with_own_log(const Sweep *sweep, Task task, RunOptions options, bool leads,
                                 json_t **summary) {
    Path path = point_log(sweep, task.point);
    FILE *file = leads ? fopen(path.text, "a") : NULL;
    TRY(collective_status(options.comm, leads && !file ? file_write_failure(path.text) : STATUS_OK));
    options.log = (Log){.progress = file, .warnings = file};
    Status status = solve_point(sweep, task, options, summary);
    if (status != STATUS_OK)
        log_line(&options.log, "%s", error_message());
    if (file)
        (void)fclose(file);
    return status;
}

static Status work_in_team(Sweep *sweep, int teams, MPI_Comm team) {
    Dispatch dispatch;
    TRY(dispatch_begin(&dispatch, sweep, teams));
    RunOptions options = *sweep->options;
    options.comm = team;
    options.between_steps = dispatch.leads ? dispatch_between_steps : NULL;
    options.between_steps_context = &dispatch;
    for (;;) {
        Task task = dispatch.task;
        TRY_MPI(MPI_Bcast(&task, sizeof task, MPI_BYTE, 0, team));
        if (task.point < 0)
            return dispatch_end(&dispatch);
        json_t *summary = NULL;
        Status status = teams == 1 ? solve_point(sweep, task, options, &summary)
                                   : solve_with_own_log(sweep, task, options, dispatch.leads, &summary);
        Status reported = dispatch.leads ? dispatch_report(&dispatch, status, summary) : STATUS_OK;
        json_decref(summary);
        TRY(reported);
    }
}

static Status run_sweep(Sweep *sweep, int at_once, FileLock *lock) {
    MPI_Comm comm = sweep->options->comm;
    TRY_MPI(MPI_Comm_rank(comm, &sweep->rank));
    TRY_MPI(MPI_Comm_size(comm, &sweep->ranks));
    TRY(collective_status(comm, read_conditions(sweep)));
    bool finished[TRAJECTORY_MAX_POINTS];
    int teams = 1;
    TRY(teams_choose(sweep, at_once, finished, &teams));
    TRY(collective_status(comm, sweep->rank == 0 ? prepare_folder(sweep, finished, lock) : STATUS_OK));
    MPI_Comm team = MPI_COMM_NULL;
    TRY_MPI(MPI_Comm_split(comm, sweep->rank / (sweep->ranks / teams), sweep->rank, &team));
    Status status = work_in_team(sweep, teams, team);
    (void)MPI_Comm_free(&team);
    return collective_status(comm, status);
}

Status sweep_case(const CaseSource *source, const Trajectory *points, int at_once,
                  const RunOptions *options) {
    if (points->point_count == 0 || !options->directory)
        return FAIL(
            STATUS_BAD_INPUT,
            "a sweep needs a folder, and --altitudes, --speeds, --angles, --sideslips or --trajectory");
    Point states[TRAJECTORY_MAX_POINTS] = {0};
    FileLock lock = FILE_LOCK_NONE;
    Sweep sweep = {.source = source,
                   .trajectory = points,
                   .options = options,
                   .count = points->point_count,
                   .points = states};
    Status status = run_sweep(&sweep, at_once, &lock);
    file_lock_release(&lock);
    for (int n = 0; n < points->point_count; n++)
        json_decref(states[n].summary);
    return status;
}
