/* The rates of the jumps on a factor. With m its discrete Maxwellian, the flux between two neighbours is
 *
 *     K (f_i / m_i - f_j / m_j),   K > 0.
 *
 * As in Chang and Cooper's scheme, the rates are then positive, m is the exact equilibrium, and the entropy
 * relative to m falls. Along an axis, K is chosen so that a coordinate s drifts exactly as it does under the
 * continuous operator, at the rate <q> - q, where <q> is the mean over m:
 *
 *     K_i = sum over j <= i of (<q> - q_j) m_j / (s_i+1 - s_i)
 *
 *     on a line                  s = v            q = v
 *     for eps                    s = eps          q = 2 eps
 *     on each ray of a disc      s = zeta^2 / 2   q = zeta (zeta - u_y cos phi)
 *
 * On a line that makes v - u an exact eigenfunction, so the viscosity has no discretisation error. Around a
 * ring of a disc the flux is Scharfetter and Gummel's. */
#pragma once

#include "base/simd_math.h"
#include "collision/fokker_planck/factor_simd.h"

/* Bounds on a sum of the kind in K and on log2 of a ratio of m, whose product then stays finite. */
#if SIMD_REAL_BITS == 32
static const real HUGE_SUM = 1e15F, STEEPEST_RISE = 40;
#else
static const real HUGE_SUM = 1e100, STEEPEST_RISE = 200;
#endif

KERNEL vreal ratio_of_rise(vreal rise) {
    return vexp2(vmin(vsplat(STEEPEST_RISE), vmax(vsplat(-STEEPEST_RISE), rise)));
}

/* Sets log2 of m over the node's weight, and q - <q>, at the nodes of the axis on one ray. */
static inline void ray_equilibrium(const Factor *factor, int ray, vreal *exponent, vreal *pull) {
    const Axis *axis = factor->axis;
    const vreal per_theta = (real)-M_LOG2E / factor->theta;
    const vreal velocity = factor->velocity * factor->cosine[ray],
                shift = factor->shift * factor->cosine[ray];
    vreal highest = vsplat(-INFINITY), mass = {0}, mean = {0};
    for (int n = 0; n < axis->points; n++) {
        real node = (real)axis->node[n];
        vreal c = (node - velocity) - shift;
        exponent[n] = per_theta * (factor->kind == FACTOR_ENERGY ? c : c * c / 2);
        pull[n] = c * (factor->kind == FACTOR_DISC ? node : factor->kind == FACTOR_ENERGY ? 2 : 1);
        highest = vmax(highest, exponent[n]);
    }
    for (int n = 0; n < axis->points; n++) {
        vreal m = (real)axis->weight[n] * vexp2(exponent[n] - highest);
        mass += m;
        mean += m * pull[n];
    }
    mean /= mass;
    for (int n = 0; n < axis->points; n++)
        pull[n] -= mean;
}

/* 1 / (s_n+1 - s_n) */
KERNEL real inverse_gap(const Factor *factor, int n) {
    const double *node = factor->axis->node;
    return (real)(1 / ((node[n + 1] - node[n]) *
                       (factor->kind == FACTOR_DISC ? (node[n + 1] + node[n]) / 2 : 1)));
}

/* K / m is summed from each end towards the peak, through ratios of m, because m underflows in cold gas. */
static inline void set_ray_rates(Factor *factor, int ray) {
    const Axis *axis = factor->axis;
    const int last = axis->points - 1;
    const size_t band = (size_t)factor->band;
    vreal *exponent = factor->scratch, *pull = exponent + axis->points;
    vreal *ratio = factor->lower; /* m_n+1 / m_n, in room that is free until factor_prepare */
    vreal *up = factor->up + ray, *down = factor->down + ray;
    ray_equilibrium(factor, ray, exponent, pull);
    vreal sum = {0};
    for (int n = 0; n < last; n++) {
        ratio[n] =
            (real)(axis->weight[n + 1] / axis->weight[n]) * ratio_of_rise(exponent[n + 1] - exponent[n]);
        vreal per_ratio = 1 / ratio[n];
        sum = vmin(vsplat(HUGE_SUM), vabs(sum - pull[n]));
        up[n * band] = sum * inverse_gap(factor, n);
        down[(n + 1) * band] = up[n * band] * per_ratio;
        sum *= per_ratio;
    }
    down[0] = up[last * band] = sum = (vreal){0};
    for (int n = last - 1; n >= 0; n--) {
        sum = vmin(vsplat(HUGE_SUM), vabs(sum + pull[n + 1]));
        vreal falling = sum * inverse_gap(factor, n);
        down[(n + 1) * band] = vif_less(exponent[n + 1], exponent[n], falling, down[(n + 1) * band]);
        up[n * band] = vif_less(exponent[n + 1], exponent[n], falling * ratio[n], up[n * band]);
        sum *= ratio[n];
    }
}

/* With P = log(m_j / m_i), the rate from i to j is D P / (1 - exp(-P)). D is R T over the square of the chord
 * between them, with which cos phi decays exactly. */
static inline void set_ring_rates(Factor *factor, int ring) {
    const real small = (real)0.1; /* below it, P / (1 - exp(-P)) is taken from its series */
    const real zeta = (real)factor->axis->node[ring];
    const vreal diffusion = factor->theta / (zeta * zeta * (real)(2 - 2 * cos(M_PI / factor->band)));
    const vreal steepness = zeta * (factor->velocity + factor->shift) / factor->theta;
    vreal *turn = factor->turn + (size_t)ring * factor->band,
          *back = factor->back + (size_t)ring * factor->band;
    back[0] = turn[factor->band - 1] = (vreal){0};
    for (int n = 0; n + 1 < factor->band; n++) {
        vreal rise = steepness * (factor->cosine[n + 1] - factor->cosine[n]), size = vabs(rise);
        vreal ratio = ratio_of_rise((real)-M_LOG2E * size), squared = size * size;
        vreal series = 1 + size / 2 + squared / 12 * (1 - squared / 60 * (1 - squared / 42));
        vreal likelier =
            diffusion * vif_less(size, vsplat(small), series, size / vmax(vsplat(small / 2), 1 - ratio));
        turn[n] = vif_positive(rise, likelier, likelier * ratio);
        back[n + 1] = vif_positive(rise, likelier * ratio, likelier);
    }
}

/* From the factor's velocity, shift and theta. */
static inline void factor_set_rates(Factor *factor) {
    for (int ray = 0; ray < factor->band; ray++)
        set_ray_rates(factor, ray);
    for (int ring = 0; factor->kind == FACTOR_DISC && ring < factor->axis->points; ring++)
        set_ring_rates(factor, ring);
}
