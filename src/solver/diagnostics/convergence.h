/* Decides when a steady run has converged, from the reports of its steps. */
#pragma once

#include "solver/diagnostics/load_error.h"
#include "solver/diagnostics/load_history.h"
#include "solver/flow/step_report.h"
#include "solver/plan/plan.h"

/* What has a balance. */
enum { MASS, MOMENTUM, ENERGY, LAWS };

typedef struct {
    const Plan *plan;
    /* What the freestream carries through the computed part of the body's cross-section, over its density. */
    double stream_fluxes[LAWS];
    LoadHistory history;
    LoadError load_error;
    bool loads_swing; /* the drag or the heat load goes up and down by turns, and does so with little decay */
} Convergence;

Convergence convergence_start(const Plan *plan);
/* Takes the report of the next step, and says whether the run has converged with it. */
bool convergence_judge(Convergence *convergence, const StepReport *report);
