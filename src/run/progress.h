/* The table of steps. Rows come often at first, and then at most once a minute. */
#pragma once

#include "run/run.h"

typedef struct {
    const Run *run;
    StepReport last; /* of the latest row */
    double last_clock;
    int rows;
    int64_t cells; /* of the coarser mesh in hand */
} ProgressMeter;

/* `report` is NULL for the coarser meshes. */
ProgressMeter progress_begin(const Run *run, const StepReport *report);
void progress_coarse_step(ProgressMeter *meter, int64_t cells, const StepReport *report);
void progress_step(ProgressMeter *meter, const StepReport *report, bool final);
