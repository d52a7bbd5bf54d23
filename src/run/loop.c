/* The loop over steps. Before each it looks for an ending, on which all ranks agree, and checkpoints if that
 * is due. A transient step is cut short to land on the time of the next snapshot. */
#include "run/loop.h"

#include <math.h>

#include "base/collective.h"
#include "run/progress.h"
#include "run/results.h"

/* Times that differ by less than this fraction are the same: a sum of time steps has round-off. */
static const double TIME_SLACK = 1e-12;

/* Collective. A signal, or the wall-time limit if another step as long as the last would pass it. */
static Ending interruption(const Run *run, double step_seconds) {
    double limit = run->setup.solver.max_wall_time;
    int ending = ENDING_NONE;
    if (limit > 0 && MPI_Wtime() - run->options.started + step_seconds >= limit)
        ending = ENDING_WALL_TIME;
    if (run->options.stop && *run->options.stop)
        ending = ENDING_SIGNAL;
    if (run->options.between_steps && run->options.between_steps(run->options.between_steps_context))
        ending = ENDING_SIGNAL;
    (void)MPI_Allreduce(MPI_IN_PLACE, &ending, 1, MPI_INT, MPI_MAX, run->options.comm);
    return (Ending)ending;
}

/* A steady run starts on coarser meshes, whose steps are only shown, and can be interrupted. */
typedef struct {
    const Run *run;
    ProgressMeter meter;
} CoarseWatch;

static bool watch_coarse_step(void *context, int64_t cells, const StepReport *report) {
    CoarseWatch *watch = context;
    progress_coarse_step(&watch->meter, cells, report);
    return interruption(watch->run, 0) != ENDING_NONE;
}

Status loop_start_from_case(Run *run) {
    CoarseWatch watch = {.run = run, .meter = progress_begin(run)};
    return simulation_start(run->simulation, watch_coarse_step, &watch);
}

static Ending natural_ending(const Run *run, const StepReport *report) {
    const SolverSettings *solver = &run->plan->setup.solver;
    if (run_is_transient(run) && report->progress.time >= solver->end_time * (1 - TIME_SLACK))
        return ENDING_END_TIME;
    if (!run_is_transient(run) && report->converged)
        return ENDING_CONVERGED;
    return solver->max_steps > 0 && report->progress.step >= solver->max_steps ? ENDING_STEP_LIMIT
                                                                               : ENDING_NONE;
}

static double next_snapshot_time(const Case *setup, double time) {
    double end = setup->solver.end_time;
    double intervals = fmax(1, setup->output.snapshots);
    double next = floor(time / end * intervals * (1 + TIME_SLACK)) + 1;
    return next >= intervals ? end : end * next / intervals;
}

static Status advance(Run *run) {
    const StepReport *report = simulation_report(run->simulation);
    double limit = run_is_transient(run) ? next_snapshot_time(&run->setup, report->progress.time) : INFINITY;
    Status status = simulation_step(run->simulation, limit);
    if (status != STATUS_OK)
        return results_write_failure(run, status);
    TRY(results_record_step(run));
    if (simulation_report(run->simulation)->progress.time >= limit * (1 - TIME_SLACK))
        TRY(results_add_snapshot(run));
    return STATUS_OK;
}

Status loop_until_ending(Run *run) {
    ProgressMeter meter = progress_begin(run);
    long first_step = meter.last.progress.step;
    long every = run->setup.checkpoint_every;
    for (double step_seconds = 0;;) {
        const StepReport *report = simulation_report(run->simulation);
        run->ending = natural_ending(run, report);
        if (run->ending == ENDING_NONE)
            run->ending = interruption(run, step_seconds);
        progress_step(&meter, report, run->ending != ENDING_NONE);
        if (run->ending != ENDING_NONE)
            return STATUS_OK;
        if (every > 0 && report->progress.step % every == 0 && report->progress.step > first_step)
            TRY(results_checkpoint(run));
        double before = MPI_Wtime();
        TRY(advance(run));
        step_seconds = MPI_Wtime() - before;
    }
}
