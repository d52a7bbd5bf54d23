/* For each velocity block, the rank's cells from upwind to downwind, so that one Gauss-Seidel sweep solves
 * the first-order upwind operator on a curved mesh. */
#pragma once

#include "mesh/domain.h"
#include "velocity/grid.h"

/* An entry is a cell and these flags. */
#define SWEEP_CELL 0x3FFFFFFFU
#define SWEEP_AGAINST 0x40000000U   /* some lane enters from a cell that comes later */
#define SWEEP_FROM_HALO 0x80000000U /* what enters through the halo reaches it */

/* Fills [block of the range][cell]. */
Status sweep_order_fill(const Domain *domain, const VelocityGrid *grid, BlockRange blocks, uint32_t *order);
