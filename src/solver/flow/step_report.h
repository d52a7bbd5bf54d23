/* What a solver tells of its progress after each step. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "collision/model.h"
#include "transport/surface.h"

/* Where a run stands. With the state of the gas and of the walls it is all that a restart needs. */
typedef struct {
    long step; /* IMEX steps, or passes over the finest state */
    double time;
    double pseudo_cfl;                        /* of the steady solver's correction */
    long limited_gaussians, unfitted_targets; /* cell updates that needed a rescue */
    long floored_cells;                       /* those in which the positivity floor added mass */
} Progress;

typedef struct {
    Progress progress;
    double time_step; /* 0 in a steady run */
    double residual;
    Loads loads;
    double load_error; /* relative: what more steps would change of them; infinite if that is not known */
    double balance[3]; /* relative defects of mass, momentum and energy over the boundaries */
    double totals[5];  /* mass, momentum and energy in the mesh */
    double temperature[ENERGY_MODES]; /* of the mesh's mean thermal energies */
    bool converged;                   /* steady runs: residual, loads and balances are all within bounds */
} StepReport;

/* Called on every rank after each step on a coarser mesh. Returning true cuts the coarse stages short; the
 * answer must be the same on every rank. */
typedef bool (*CoarseObserver)(void *context, int64_t cells, const StepReport *report);
