/* The public functions that make and change a case. */
#include <stdlib.h>
#include <string.h>

#include "api/api.h"
#include "api/libraries.h"
#include "base/collective.h"
#include "base/names.h"
#include "studies/sweep.h"

const char *bowshock_version(void) {
    return BOWSHOCK_VERSION;
}

const char *bowshock_error(void) {
    return error_message();
}

BowshockStatus bowshock_initialize(int argc, char **argv) {
    return (BowshockStatus)libraries_initialize(argc, argv);
}

void bowshock_finalize(void) {
    libraries_finalize();
}

/* Makes a source from a path, or from the text of a case. */
typedef Status (*SourceReader)(const char *argument, CaseSource *source);

static Status source_from_text(const char *yaml, CaseSource *source) {
    return case_source_from_text("case", yaml, source);
}

static Status read_case(Bowshock *bowshock, MPI_Comm callers, SourceReader reader, const char *argument) {
    MPI_Comm *comm = &bowshock->options.comm;
    TRY_MPI(MPI_Comm_dup(callers, comm));
    TRY_MPI(MPI_Comm_set_errhandler(*comm, MPI_ERRORS_RETURN));
    TRY_MPI(MPI_Comm_rank(*comm, &bowshock->rank));
    CaseSource *source = &bowshock->source;
    Status status = STATUS_OK;
    if (bowshock->rank == 0)
        status = reader(argument, source);
    TRY(collective_status(*comm, status));
    TRY_MPI(MPI_Bcast(source, sizeof *source, MPI_BYTE, 0, *comm));
    return STATUS_OK;
}

static Status load(MPI_Comm comm, SourceReader reader, const char *argument, Bowshock **result) {
    if (comm == MPI_COMM_NULL || !argument || !result)
        return FAIL(STATUS_BAD_INPUT, "loading needs a communicator, a case and a place for the handle");
    *result = NULL;
    TRY(libraries_acquire());
    Bowshock *bowshock = calloc(1, sizeof *bowshock);
    Status status = collective_status(comm, bowshock ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory"));
    if (!bowshock) {
        libraries_release();
        return status;
    }
    bowshock->options = (RunOptions){.comm = MPI_COMM_NULL, .adjustment = PLAN_AS_GIVEN};
    if (status == STATUS_OK)
        status = read_case(bowshock, comm, reader, argument);
    if (status == STATUS_OK)
        *result = bowshock;
    else
        bowshock_destroy(bowshock);
    return status;
}

BowshockStatus bowshock_load(MPI_Comm comm, const char *path, Bowshock **bowshock) {
    return (BowshockStatus)load(comm, case_source_read, path, bowshock);
}

BowshockStatus bowshock_load_text(MPI_Comm comm, const char *yaml, Bowshock **bowshock) {
    return (BowshockStatus)load(comm, source_from_text, yaml, bowshock);
}

void bowshock_destroy(Bowshock *bowshock) {
    if (!bowshock)
        return;
    run_destroy(&bowshock->run);
    if (bowshock->options.comm != MPI_COMM_NULL)
        (void)MPI_Comm_free(&bowshock->options.comm);
    free(bowshock->result_text);
    free(bowshock);
    libraries_release();
}

BowshockStatus bowshock_set(Bowshock *bowshock, const char *assignment) {
    return (BowshockStatus)case_source_override(&bowshock->source, assignment);
}

BowshockStatus bowshock_set_number(Bowshock *bowshock, const char *key, double value) {
    char assignment[256];
    locale_t callers = libraries_enter();
    (void)snprintf(assignment, sizeof assignment, "%.200s=%.17g", key, value);
    libraries_leave(callers);
    return bowshock_set(bowshock, assignment);
}

void bowshock_set_log(Bowshock *bowshock, FILE *progress, FILE *warnings) {
    if (bowshock->rank == 0)
        bowshock->options.log = (Log){.progress = progress, .warnings = warnings};
}

void bowshock_set_stop_flag(Bowshock *bowshock, const volatile sig_atomic_t *flag) {
    bowshock->options.stop = flag;
}

BowshockStatus bowshock_set_start(Bowshock *bowshock, const char *directory) {
    if (directory && strlen(directory) >= PATH_SIZE)
        return FAIL(BOWSHOCK_BAD_INPUT, "--from: the path is longer than %d characters", PATH_SIZE - 1);
    bowshock->start = path_join("", directory ? directory : "");
    bowshock->options.warm_start_directory = directory ? bowshock->start.text : NULL;
    return BOWSHOCK_OK;
}

static Status read_trajectory(Bowshock *bowshock, const char *path) {
    MPI_Comm comm = bowshock->options.comm;
    Trajectory points = {0};
    TRY(collective_status(comm, bowshock->rank == 0 ? trajectory_read(path, &points) : STATUS_OK));
    TRY_MPI(MPI_Bcast(&points, sizeof points, MPI_BYTE, 0, comm));
    bowshock->points = points;
    if (points.ignored[0]) {
        error_record("%s: these columns are not used: %s", path, points.ignored);
        log_warning(&bowshock->options.log, error_message());
    }
    return STATUS_OK;
}

BowshockStatus bowshock_sweep_trajectory(Bowshock *bowshock, const char *path) {
    return (BowshockStatus)read_trajectory(bowshock, path);
}

BowshockStatus bowshock_sweep_values(Bowshock *bowshock, const char *key, const double *values, int count) {
    const char *names[TRAJECTORY_COLUMNS + 1] = {NULL};
    for (int column = 0; column < TRAJECTORY_COLUMNS; column++)
        names[column] = trajectory_column_name((TrajectoryColumn)column);
    int column = name_find(key, names);
    if (column < 0)
        return FAIL(BOWSHOCK_BAD_INPUT, "a sweep cannot vary '%s'; %s", key, name_hint(key, names).text);
    return (BowshockStatus)sweep_multiply(&bowshock->points, (TrajectoryColumn)column, values, count);
}

BowshockStatus bowshock_sweep_at_once(Bowshock *bowshock, int points) {
    if (points < 0)
        return FAIL(BOWSHOCK_BAD_INPUT,
                    "a sweep cannot solve %d points at once; give 1 or more, or 0 to have the number chosen",
                    points);
    bowshock->points_at_once = points;
    return BOWSHOCK_OK;
}
