/* Counts of the steady solvers' work in this process. Unlike times, they show on any machine whether more
 * ranks make more work. */
#pragma once

typedef enum {
    WORK_CELL_UPDATES,      /* one cell and one block of velocities, by the fluxes */
    WORK_CELL_SWEEPS,       /* the same by a sweep */
    WORK_LINEAR_ITERATIONS, /* one cell, by an iteration of the correction */
    WORK_KINDS
} WorkKind;

typedef struct {
    double of[WORK_KINDS];
} WorkCounts;

void work_count(WorkKind kind, double amount);
/* Since the process began. */
WorkCounts work_counted(void);
