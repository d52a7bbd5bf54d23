/* The gas when a run starts. */
#pragma once

#include "solver/flow/flow.h"

/* Fills each cell with the Maxwellian of the case's initial state there. Leaves no deferred update. */
Status initial_fill(Flow *flow);
/* Collective. Sets the flow's initial mass. */
Status initial_mass(Flow *flow);
