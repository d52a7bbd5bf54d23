/* Chooses the number of velocity groups for a plan and a number of ranks. */
#pragma once

#include "mesh/decomposition.h"
#include "solver/plan/plan.h"

/* Of the split within a group. */
static inline SplitPurpose layout_purpose(const Plan *plan) {
    return plan_stores_distribution(plan) ? SPLIT_FOR_HALOS : SPLIT_FOR_PIPELINE;
}

/* Takes solver.velocity_groups, or else the fastest by an estimate. Bad input if the case's number is not
 * possible, or if the mesh cannot be split in any layout. */
Status layout_choose(const Plan *plan, int ranks, Layout *layout);
/* That estimate, for one steady pass. It only serves comparisons. */
double layout_pass_seconds(const Plan *plan, const Layout *layout);
