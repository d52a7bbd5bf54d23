/* The targets of the steady solver on cut cells. */
#pragma once

#include "solver/steady/moment_iterate.h"

/* From the cells' states, sets the flow's targets and collision rates, and the iteration's target states. */
void moment_targets_set(MomentIteration *iteration);
