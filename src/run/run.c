/* Questions about a Run, its warnings, and freeing it. */
#include "run/run.h"

#include <stdarg.h>

#include "io/files/json_values.h"

bool run_is_transient(const Run *run) {
    return run->setup.solver.mode == MODE_TRANSIENT;
}

bool ending_is_finished(Ending ending) {
    return ending == ENDING_CONVERGED || ending == ENDING_END_TIME;
}

bool run_is_finished(const Run *run) {
    return ending_is_finished(run->ending);
}

double run_wall_seconds(const Run *run) {
    return run->earlier_seconds + MPI_Wtime() - run->started;
}

void run_warn(Run *run, const char *format, ...) {
    char text[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    json_t *warning = json_text(text);
    json_t *earlier = NULL;
    size_t index = 0;
    bool repeated = false;
    json_array_foreach(run->warnings, index, earlier) repeated |= json_equal(warning, earlier);
    if (!repeated) {
        log_warning(&run->options.log, text);
        (void)json_array_append(run->warnings, warning);
    }
    json_decref(warning);
}

void run_drop_plan(Run *run) {
    solution_destroy(&run->solution);
    if (run->simulation)
        simulation_destroy(run->simulation);
    if (run->plan)
        plan_destroy(run->plan);
    run->simulation = NULL;
    run->plan = NULL;
    run->has_flow = false;
}

void run_destroy(Run *run) {
    run_drop_plan(run);
    history_destroy(&run->history);
    json_decref(run->warnings);
    json_decref(run->summary);
    run->warnings = run->summary = NULL;
}
