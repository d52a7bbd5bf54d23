/* Fills a flow's report after each step. */
#pragma once

#include "solver/diagnostics/convergence.h"
#include "solver/flow/flow.h"

/* What a step did, on this rank. */
typedef struct {
    const Conserved *rates;      /* [cell]: the net inflow of each quantity, which is 0 in a steady state */
    const double *species_rates; /* [cell * species + s]: the same, of a mixture only */
    BoundaryFlux boundary;
    bool transient; /* the boundary flux should equal the sum of the rates, not 0 */
} StepOutcome;

/* Both are collective, and need current moments and walls. */

/* Before the first step: the totals, temperatures and loads. */
Status monitor_report_start(Flow *flow);
/* After a step: also the residual, the balances and the verdict. `convergence` starts as {0}. */
Status monitor_report_step(Convergence *convergence, Flow *flow, const StepOutcome *outcome);
