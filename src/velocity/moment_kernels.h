/* Vector kernels that need only the velocity grid: deferred updates, moments and sums of distributions. Most
 * work on consecutive cells of one block. */
#pragma once

#include "base/variant.h"
#include "velocity/deferred_update.h"

enum { HEAT_FLUX_EDGE = 3 };

typedef struct MomentKernels {
    /* Makes the input's blend, if it has one, and applies its deferred update in place. */
    void (*apply_deferred)(const PassInput *input, int block, int first, int count);
    /* Copies cells as they will be after the deferred update, and leaves `f` as it is. */
    void (*load)(const Distribution *f, const DeferredUpdate *deferred, int block, int first, int count,
                 void *target);
    /* Adds one block's part of the moments of consecutive cells. */
    void (*add_moments)(const PhaseSpace *phase, int block, const void *values, int count, Moments *moments);
    /* Adds one block's part of a cell's flux of energy, both measured in a frame that moves at `velocity`.
     * flux[HEAT_FLUX_EDGE] gains twice the kinetic energy on the grid's edge, which bounds that flux's error.
     */
    void (*add_heat_flux)(const PhaseSpace *phase, int block, const void *values, const double velocity[3],
                          double flux[8]);
    /* target = sum of weights[n] * sources[n], over `cells` cells of a block. The target may be a source. */
    void (*combine)(const PhaseSpace *phase, int terms, const double *weights, const void *const *sources,
                    int cells, void *target);
    /* values = max(floor, values + change) */
    void (*add_change)(const PhaseSpace *phase, const void *change, const Floor *floor, int cells,
                       void *values);
    /* The sums over the whole grid of 1, c and c c times a Gaussian, given its stored shape. The second is
     * far cheaper, but needs a complete grid and a diagonal covariance. */
    void (*gaussian_sums)(const PhaseSpace *phase, const void *shape, Moments *sums);
    void (*separable_gaussian_sums)(const PhaseSpace *phase, const void *shape, Moments *sums);
    /* See distribution_get_cell and distribution_set_cell. */
    void (*get_cell)(const Distribution *f, int cell, double *values);
    void (*set_cell)(const Distribution *f, int cell, const double *values);
} MomentKernels;

DECLARE_VARIANTS(MomentKernels, moment_kernels);

/* Copy all values of one cell out of a distribution, and into it. `values` is [unknown][node]. */
static inline void distribution_get_cell(const Distribution *f, int cell, double *values) {
    f->phase->kernels->get_cell(f, cell, values);
}

static inline void distribution_set_cell(const Distribution *f, int cell, const double *values) {
    f->phase->kernels->set_cell(f, cell, values);
}
