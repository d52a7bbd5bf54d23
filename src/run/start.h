/* Bringing a run to its first step: anew, from a seed, or from a checkpoint. All functions are collective. */
#pragma once

#include "run/run.h"

/* Nothing in the folder changes until the run is sure to begin. */
Status start_run(Run *run);

/* The plan for the run's case and adjustment, if it fits the memory; otherwise NULL. */
Status start_make_plan(const Run *run, Plan **plan);
/* Drops the run's solution and its files, and starts anew on this plan, which it takes over. */
Status start_over(Run *run, Plan *plan);
