/* The public functions that solve a case. */
#include "api/api.h"
#include "api/libraries.h"
#include "base/collective.h"
#include "run/driver.h"
#include "run/inspect.h"
#include "studies/refine.h"
#include "studies/sweep.h"

static RunOptions options_of_call(const Bowshock *bowshock, const char *directory, unsigned flags) {
    RunOptions options = bowshock->options;
    options.directory = directory;
    options.restart = flags & BOWSHOCK_RESTART;
    options.force = flags & BOWSHOCK_FORCE;
    options.started = MPI_Wtime();
    return options;
}

static Status parse(const Bowshock *bowshock, Case *setup) {
    return collective_status(bowshock->options.comm, case_parse(&bowshock->source, setup));
}

static BowshockStatus leave(locale_t callers, Status status) {
    libraries_leave(callers);
    return (BowshockStatus)status;
}

BowshockStatus bowshock_check(Bowshock *bowshock, int ranks) {
    locale_t callers = libraries_enter();
    Case setup;
    Status status = parse(bowshock, &setup);
    return leave(callers, status == STATUS_OK ? inspect_case(&setup, &bowshock->options, ranks) : status);
}

BowshockStatus bowshock_write_mesh(Bowshock *bowshock, const char *directory) {
    locale_t callers = libraries_enter();
    RunOptions options = options_of_call(bowshock, directory, 0);
    Case setup;
    Status status = parse(bowshock, &setup);
    return leave(callers, status == STATUS_OK ? inspect_mesh(&setup, &options) : status);
}

static Status solve(Bowshock *bowshock, RunOptions options, unsigned flags, WarmStart *warm_start) {
    Run *run = &bowshock->run;
    Status status = STATUS_OK;
    if (flags & BOWSHOCK_WARM_START && has_fields(bowshock) && run->ending != ENDING_FAILED) {
        status = warm_start_from_solution(&run->solution, warm_start);
        options.warm_start = warm_start;
        options.warm_start_directory = NULL;
        options.warm_start_optional = true;
    }
    run_destroy(run);
    TRY(status);
    if (options.restart && !options.directory)
        return FAIL(STATUS_BAD_INPUT, "a restart needs the folder of the run; give it");
    Case setup;
    TRY(parse(bowshock, &setup));
    return flags & BOWSHOCK_REFINE ? refine_case(&setup, &options, run) : run_case(&setup, &options, run);
}

BowshockStatus bowshock_run(Bowshock *bowshock, const char *directory, unsigned flags) {
    locale_t callers = libraries_enter();
    WarmStart warm_start = {0};
    Status status = solve(bowshock, options_of_call(bowshock, directory, flags), flags, &warm_start);
    warm_start_destroy(&warm_start);
    return leave(callers, status);
}

BowshockStatus bowshock_sweep(Bowshock *bowshock, const char *directory, unsigned flags) {
    locale_t callers = libraries_enter();
    RunOptions options = options_of_call(bowshock, directory, flags);
    run_destroy(&bowshock->run);
    return leave(callers,
                 sweep_case(&bowshock->source, &bowshock->points, bowshock->points_at_once, &options));
}
