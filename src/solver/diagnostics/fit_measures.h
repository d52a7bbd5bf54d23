/* Measures how well the mesh and the grids hold a flow that has been solved. */
#pragma once

#include "solver/diagnostics/diagnostics.h"
#include "solver/diagnostics/grid_fit.h"

/* Collective. The flow must have current moments and no deferred update. */
Status diagnose_grid_fit(Flow *flow, const DistributionSums *sums, GridFit *fit);
