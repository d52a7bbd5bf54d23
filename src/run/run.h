/* The state of one run, as data that the other files of this folder work on. driver.c calls them in order. */
#pragma once

#include <jansson.h>
#include <signal.h>

#include "base/work_counts.h"
#include "io/checkpoint/checkpoint.h"
#include "io/files/file_lock.h"
#include "io/results/flow_file.h"
#include "io/results/history.h"
#include "run/log.h"
#include "run/warm_start.h"

typedef struct {
    MPI_Comm comm;
    const char *directory; /* NULL writes no files */
    bool restart;          /* continue from the folder's checkpoint */
    bool force;            /* overwrite the folder's results */
    /* A run that does not restart begins from one of these, if given. */
    const char *warm_start_directory;
    const WarmStart *warm_start;
    bool warm_start_optional; /* one of another topology is passed over, and not refused */
    PlanAdjustment adjustment;
    bool fixed_extent; /* grids that do not fit are not enlarged */
    Log log;
    const volatile sig_atomic_t *stop; /* may be NULL */
    /* May be NULL. Called before each step, also on the starting meshes; true acts like `stop`. */
    bool (*between_steps)(void *context);
    void *between_steps_context;
    double started; /* the MPI_Wtime from which solver.max_wall_time counts */
} RunOptions;

/* In rising order of urgency, for the ranks to agree by their maximum. */
typedef enum {
    ENDING_NONE,
    ENDING_CONVERGED,
    ENDING_END_TIME,
    ENDING_STEP_LIMIT,
    ENDING_WALL_TIME,
    ENDING_SIGNAL,
    ENDING_FAILED
} Ending;

/* Whether the run reached its goal, rather than a limit or an error. */
bool ending_is_finished(Ending ending);

typedef struct {
    RunOptions options; /* its pointers are valid only during run_case */
    int rank, ranks;
    Case setup; /* as given; the plan has a copy with the automatic choices made */
    Plan *plan;
    Simulation *simulation;
    bool has_flow; /* the simulation has been started or resumed */
    Solution solution;
    RunPosition position;
    double started;         /* MPI_Wtime */
    WorkCounts work_before; /* of the process, when the run began */
    double earlier_seconds; /* taken by the runs that this one continues */

    FileLock folder_lock;
    bool has_begun; /* earlier results have been cleared away, so any ending must leave a summary */
    History history;
    FlowFile flow;
    long checkpoint_step; /* of the folder's checkpoint; -1 without one */

    Ending ending;
    bool fit_checked; /* `fit` is that of the present grids */
    GridFit fit;
    json_t *warnings;
    json_t *summary; /* NULL if the run was refused before it began */
} Run;

void run_destroy(Run *run);

bool run_is_transient(const Run *run);
bool run_is_finished(const Run *run);
double run_wall_seconds(const Run *run);
/* Tells the user now, and keeps it for the summary. */
void run_warn(Run *run, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Frees the plan and all that was made from it. */
void run_drop_plan(Run *run);
