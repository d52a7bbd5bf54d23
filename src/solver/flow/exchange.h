/* The operations on a flow that reach its distribution, whichever ranks hold that. Each sends the kinetic
 * flow what it needs, and sums what the velocity groups return. All are collective. */
#pragma once

#include "solver/flow/flow.h"

/* Sums over the groups, for the arrays that passes fill. Masses are [place][species]; a pure gas has none. */
Status exchange_sum_conserved(const Flow *flow, Places places, const Conserved *parts, Conserved *sums);
Status exchange_sum_masses(const Flow *flow, Places places, const double *parts, double *sums);

/* Hands the flow's deferred update to the distribution. */
Status exchange_deferred(Flow *flow);
/* Sends the targets of the next pass. A deferred update brings them with it. */
Status exchange_targets(Flow *flow);
/* Sums the moments, and the mass that the floor has added, which a pass has left in the kinetic flow. */
Status exchange_moments(Flow *flow);
/* Applies the deferred update now, and finds the moments of the result. */
Status exchange_measure(Flow *flow);
/* Finds what arrives at the walls once the deferred update is applied, and sets what they emit. */
Status exchange_update_walls(Flow *flow);

/* On cut cells: sweeps with the flow's targets and its walls' emission, and sets the sums in `sweep.data`. */
Status exchange_sweep(Flow *flow);

/* Visits the blocks of the kinetic flow, whose moments are then those of all blocks. The flow must have no
 * deferred update. */
Status exchange_visit_blocks(Flow *flow, BlockVisitor visit, void *context);
/* Adds one block's part to `sums`, which is [cell][width]. */
typedef void (*BlockSummand)(const Flow *kinetic, int block, const void *values, double *sums);
/* Finds the `sums` of the flow's own cells by such a visit, and leaves them in the arena. */
Status exchange_sum_blocks(Flow *flow, BlockSummand add, int width, Arena *arena, double **sums);
