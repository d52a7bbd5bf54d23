/* Vector kernels that solve one block's SweepSystem by Gauss-Seidel sweeps, and then use its change. */
#pragma once

#include "transport/flux_kernels.h"

typedef struct {
    /* Visits the entries of `order` that have all the `flags`, from its end if `backward`. Returns their
     * number. */
    int (*sweep)(const Transport *transport, int block, const SweepSystem *system, const uint32_t *order,
                 uint32_t flags, bool backward);
    /* Each of these ends a block. It adds the change's net first-order outflow to outflow[cell], and zeroes
     * the next block's change. */

    /* f = max(floor, f + change). Adds the block's part of the new moments to moments[cell]. */
    void (*add_change)(const Transport *transport, int block, const SweepSystem *system,
                       const Distribution *f, Moments *moments, Conserved *outflow);
    /* Stores the change in `changes`, for a coupled collision term to work on before it is added. */
    void (*store_change)(const Transport *transport, int block, const SweepSystem *system,
                         const Distribution *changes, Conserved *outflow);
} SweepKernels;

DECLARE_VARIANTS(SweepKernels, sweep_kernels);
