/* The entropy of a mixture, in the form of entropy.h. */
#pragma once

#include "collision/model.h"

/* Of a node, in the freestream's density. Most nodes of a cold stream are below it, and add only round-off.
 */
static const double ENTROPY_NEGLIGIBLE_MASS = 1e-20;

/* One block's part of a cell's H. */
double mixture_block_entropy(const Collider *collider, int block, const void *values);
