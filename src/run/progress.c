/* Prints the table of steps, with an estimate of the time that is left. */
#include "run/progress.h"

#include <math.h>

enum { ROWS_UNDER_A_HEADING = 40 };

/* Rows are a tenth of the elapsed time apart, but slow enough to read and often enough to show life. */
static const double PAUSE_OVER_ELAPSED = 0.1;
static const double SHORTEST_PAUSE_SECONDS = 0.5;
static const double LONGEST_PAUSE_SECONDS = 60;

ProgressMeter progress_begin(const Run *run) {
    return (ProgressMeter){
        .run = run, .last = *simulation_report(run->simulation), .last_clock = MPI_Wtime()};
}

static bool row_is_due(const ProgressMeter *meter) {
    double now = MPI_Wtime();
    double pause = PAUSE_OVER_ELAPSED * (now - meter->run->started);
    return now - meter->last_clock >= fmin(LONGEST_PAUSE_SECONDS, fmax(SHORTEST_PAUSE_SECONDS, pause));
}

void progress_coarse_step(ProgressMeter *meter, int64_t cells, const StepReport *report) {
    if (cells == meter->cells && !row_is_due(meter))
        return;
    if (cells != meter->cells)
        log_line(&meter->run->options.log, "Starting on a coarser mesh of %lld cells", (long long)cells);
    else
        log_line(&meter->run->options.log, "  step %ld, residual %.2e, drag %.6g", report->progress.step,
                 report->residual, report->loads.drag);
    meter->cells = cells;
    meter->last_clock = MPI_Wtime();
}

/* At the pace since the latest row; a steady run's errors are taken to fall geometrically. */
static double seconds_left(const ProgressMeter *meter, const StepReport *report) {
    const SolverSettings *solver = &meter->run->plan->setup.solver;
    const Progress *now = &report->progress, *then = &meter->last.progress;
    double seconds = MPI_Wtime() - meter->last_clock;
    if (solver->mode == MODE_TRANSIENT)
        return seconds * (solver->end_time - now->time) / (now->time - then->time);
    if (!(report->residual < meter->last.residual))
        return NAN;
    double excess = fmin(report->residual / solver->tolerance, report->load_error / solver->load_tolerance);
    return seconds * fmax(0, log(excess)) / log(meter->last.residual / report->residual);
}

void progress_step(ProgressMeter *meter, const StepReport *report, bool final) {
    bool stepped = report->progress.step > meter->last.progress.step;
    if (!stepped || !(final || meter->rows == 0 || row_is_due(meter)))
        return;
    const Run *run = meter->run;
    bool transient = run_is_transient(run);
    if (meter->rows++ % ROWS_UNDER_A_HEADING == 0)
        log_line(&run->options.log, "\n%9s %11s %10s %13s %13s %10s %10s", "step",
                 transient ? "time" : "imbalance", "residual", "drag", "heat load", "elapsed", "left");
    const double *balance = report->balance;
    double imbalance = fmax(fabs(balance[0]), fmax(fabs(balance[1]), fabs(balance[2])));
    log_line(&run->options.log, "%9ld %11.*e %10.2e %13.6g %13.6g %10s %10s", report->progress.step,
             transient ? 4 : 1, transient ? report->progress.time : imbalance, report->residual,
             report->loads.drag, report->loads.heat_load, format_seconds(MPI_Wtime() - run->started).text,
             final ? "-" : format_seconds(seconds_left(meter, report)).text);
    meter->last = *report;
    meter->last_clock = MPI_Wtime();
}
