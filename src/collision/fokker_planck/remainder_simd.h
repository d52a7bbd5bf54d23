/* The part of an ellipsoidal diffusion that positive jumps cannot carry: the cross terms of Pi, its
 * anisotropy within a disc, and what it lacks of the least diffusion that jumps on a coarse line have. With A
 * that remainder, its term is
 *
 *     X(g) = sum over d and e of A_de D_d D_e g.
 *
 * It would drain a node beside a much fuller one below zero, so the rate at which it takes from a node is
 * bounded. The mass that this adds is taken back from all nodes in proportion, and coefficients_simd.h has
 * the jumps restore the momentum and the energy. Near equilibrium A is small, and the bound does not act. */
#pragma once

#include "collision/fokker_planck/batch_simd.h"

/* The bound, in R T / spacing^2 for each component, so it recedes as the grid is refined. The steady solver
 * is implicit only in the jumps, and from about 1 on a faster loss makes it swing in a shock. */
static const real FASTEST_LOSS = (real)0.6;
/* The most mass that the bound may move in the time tau, over the cell's; beyond that the whole term is
 * scaled down. Only a beam that the grid does not resolve asks for more, and the jumps could not then restore
 * the energy. */
static const real MOST_MOVED = (real)0.1;
/* A step leaves at least the rest of each value, so that rounding cannot make it negative. */
static const real DEEPEST_LOSS = (real)0.999;

/* Chooses how much of one lane's Pi the jumps carry, and leaves the rest. Jumps between nodes h apart that
 * drift at the speed c spread the gas at least as a diffusion of |c| h / 2 does. They carry twice that, but
 * no more than they have to in equilibrium. Needs the marginals of F. */
static inline void remainder_split(Batch *batch) {
    batch->has_remainder = false;
    for (int d = 0; d < batch->moving; d++) {
        Factor *factor = &batch->factor[d];
        if (factor->kind == FACTOR_LINE) {
            vreal spread = {0};
            for (int n = 0; n < factor->points; n++)
                spread += factor->marginal[n] * vabs(factor->speed[n] - factor->velocity) *
                          (real)factor->axis->weight[n];
            vreal least = vmin(spread / batch->density, batch->theta);
            batch->remainder[d][d] =
                vif_positive(batch->rate, -vpositive_part(least - factor->theta), (vreal){0});
            factor->theta -= batch->remainder[d][d];
        }
        for (int e = 0; e <= d; e++)
            batch->has_remainder |= vpositive_lanes(vabs(batch->remainder[d][e])) != 0;
    }
}

/* Replaces the gradient by A times it. */
KERNEL void multiply_gradient(const Batch *batch, int components) {
    vreal remainder[3][3], *gradient[3];
    memcpy(remainder, batch->remainder, sizeof remainder);
    memcpy(gradient, batch->gradient, sizeof gradient);
    for (size_t at = 0, nodes = batch->nodes; at < nodes; at++) {
        vreal flux[3] = {0};
        UNROLLED_FOR (int n = 0; n < components * components; n++)
            flux[n / components] += remainder[n / components][n % components] * gradient[n % components][at];
        UNROLLED_FOR (int d = 0; d < components; d++)
            gradient[d][at] = flux[d];
    }
}

/* Bounds the term in `extra`, so that it keeps the sum of `values`, and a step of it their signs. */
static inline void bound_losses(const Batch *batch, const vreal *values, vreal step) {
    const size_t nodes = batch->nodes;
    const real *stiffness = batch->stiffness;
    const vreal diffusion = FASTEST_LOSS * batch->theta,
                emptying = DEEPEST_LOSS / vmax(vsplat(REAL_TINY), step);
    vreal *extra = batch->extra;
    vreal gained = {0}, held = {0};
    for (size_t at = 0; at < nodes; at++) {
        vreal value = vpositive_part(values[at]);
        extra[at] = vmax(-vmin(emptying, diffusion * stiffness[at]) * value, extra[at]);
        gained += extra[at];
        held += value;
    }
    vreal growth = vif_less(vsplat(REAL_TINY), held, gained / held, (vreal){0});
    vreal part = MOST_MOVED / vmax(vsplat(MOST_MOVED), growth);
    vreal kept = vif_less(vsplat(REAL_TINY), held, part / (1 + step * part * growth), (vreal){0});
    for (size_t at = 0; at < nodes; at++)
        extra[at] = kept * (extra[at] - growth * vpositive_part(values[at]));
}

/* Sets `extra` to X(source), bounded for adding `step` times it to `values`. */
static inline void remainder_term(const Batch *batch, const vreal *source, const vreal *values, vreal step) {
    for (int d = 0; d < batch->moving; d++)
        derivative_apply(&batch->factor[d], batch->derivative[d], DERIVATIVE_SET, source, batch->nodes,
                         batch->gradient[d]);
    if (batch->moving == 1)
        multiply_gradient(batch, 1);
    else if (batch->moving == 2)
        multiply_gradient(batch, 2);
    else
        multiply_gradient(batch, 3);
    derivative_apply(&batch->factor[0], batch->derivative[0], DERIVATIVE_SET, batch->gradient[0],
                     batch->nodes, batch->extra);
    for (int d = 1; d < batch->moving; d++)
        derivative_apply(&batch->factor[d], batch->derivative[d], DERIVATIVE_ADD, batch->gradient[d],
                         batch->nodes, batch->extra);
    bound_losses(batch, values, step);
}
