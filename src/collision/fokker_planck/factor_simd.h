/* The velocity grid is a product of factors, and the diffusion of fokker_planck.h is a sum of one operator
 * for each. That operator is a set of positive rates of jumps between neighbouring points. This file applies
 * and inverts it, and rates_simd.h sets the rates. Each lane is another cell. */
#pragma once

#include <stddef.h>

#include "base/simd.h"
#include "velocity/axes.h"

typedef enum {
    FACTOR_LINE,   /* one Cartesian component of the velocity */
    FACTOR_DISC,   /* v_y and v_z of a cylindrical grid: its points are rings, each of `band` angles */
    FACTOR_ENERGY, /* the rotational energy eps */
} FactorKind;

/* Sums of a mass over a factor's points, in the frame of the gas. */
typedef struct {
    vreal momentum, energy;
} FactorSums;

/* The arrays have an entry for each point. */
typedef struct {
    vreal velocity;     /* the gas's, in that component */
    vreal shift, theta; /* the equilibrium has its centre at velocity + shift, and this R T */
    vreal first_theta;  /* `theta` before it is fitted */

    const Axis *axis;
    FactorKind kind;
    int points, band; /* neighbours along the axis are `band` points apart */
    size_t stride;    /* between its points, in a field */
    real *cosine;     /* [band]: of each angle; 1 on a line */
    real *speed;      /* the component in which the gas can move: v_d, v_y, or 0 */
    real *rest;       /* the energy that is not in that component */

    vreal *up, *down;     /* the rates of the jumps from each point along the axis, */
    vreal *turn, *back;   /* and on a disc to the next angle and the previous one */
    vreal *lower, *upper; /* [point][band]: the LU factors of 1 - step * L, without their minus signs */
    vreal *inverse_pivot;
    vreal *marginal; /* F summed over the other factors */
    vreal *scratch;  /* room for two values a point */
} Factor;

/* A run of `size` values in which the factor's point changes every `stride`. */
#define FOR_RUNS(factor, size, at, n)                                                                        \
    for (size_t at = 0; (at) < (size);)                                                                      \
        for (int(n) = 0; (n) < (factor)->points; (n)++, (at) += (factor)->stride)

/* Fills the off-diagonal entries of 1 - step * L. lower[k][b] is in row k + 1 + b and column k, and
 * upper[k][b] in row k and column k + 1 + b. */
KERNEL void fill_band(Factor *factor, int band, vreal step) {
    for (int k = 0; k < factor->points; k++) {
        vreal *lower = factor->lower + (size_t)k * band, *upper = factor->upper + (size_t)k * band;
        for (int b = 0; b < band; b++)
            lower[b] = upper[b] = (vreal){0};
        if (band > 1 && k + 1 < factor->points) {
            lower[0] = step * factor->turn[k];
            upper[0] = step * factor->back[k + 1];
        }
        if (k + band < factor->points) {
            lower[band - 1] = step * factor->up[k];
            upper[band - 1] = step * factor->down[k + band];
        }
    }
}

/* Gaussian elimination that takes each pivot from its column's sum, which starts as 1. Nothing is subtracted,
 * so a solve keeps signs, and mass to round-off, at any step. */
KERNEL void eliminate(Factor *factor, int band) {
    vreal *column_sum = factor->inverse_pivot; /* until each is replaced */
    for (int k = 0; k < factor->points; k++)
        column_sum[k] = vsplat(1);
    for (int k = 0; k < factor->points; k++) {
        vreal *lower = factor->lower + (size_t)k * band, *upper = factor->upper + (size_t)k * band;
        int reach = factor->points - 1 - k < band ? factor->points - 1 - k : band;
        vreal pivot = column_sum[k];
        for (int b = 0; b < reach; b++)
            pivot += lower[b];
        vreal inverse = 1 / pivot, staying = column_sum[k] * inverse;
        factor->inverse_pivot[k] = inverse;
        for (int b = 0; b < reach; b++)
            lower[b] *= inverse;
        for (int b = 0; b < reach; b++) {
            column_sum[k + 1 + b] += upper[b] * staying;
            for (int c = b + 1; c < reach; c++) {
                lower[(b + 1) * band + c - b - 1] += lower[c] * upper[b];
                upper[(b + 1) * band + c - b - 1] += lower[b] * upper[c];
            }
        }
    }
}

/* Readies factor_solve for a step, in units of tau. */
static inline void factor_prepare(Factor *factor, vreal step) {
    if (factor->band == 1) {
        fill_band(factor, 1, step);
        eliminate(factor, 1);
    } else {
        fill_band(factor, factor->band, step);
        eliminate(factor, factor->band);
    }
}

/* Enough systems at a time to hide the latency of each, and few enough to stay in the first cache. */
enum { SOLVED_TOGETHER = 6 };

/* Solves `count` systems, `gap` apart, whose points are `stride` apart. */
KERNEL void solve_together(const Factor *factor, int band, vreal *first, size_t stride, int count,
                           size_t gap) {
    const vreal *lower = factor->lower, *upper = factor->upper, *inverse_pivot = factor->inverse_pivot;
    const int points = factor->points;
    vreal sum[SOLVED_TOGETHER];
    for (int k = 1; k < points; k++) {
        vreal *at = first + k * stride;
        UNROLLED_FOR (int n = 0; n < count; n++)
            sum[n] = at[n * gap];
        for (int b = (k < band ? k : band) - 1; b >= 0; b--) {
            UNROLLED_FOR (int n = 0; n < count; n++)
                sum[n] += lower[(k - 1 - b) * band + b] * (at - (b + 1) * stride)[n * gap];
        }
        UNROLLED_FOR (int n = 0; n < count; n++)
            at[n * gap] = sum[n];
    }
    for (int k = points - 1; k >= 0; k--) {
        vreal *at = first + k * stride;
        UNROLLED_FOR (int n = 0; n < count; n++)
            sum[n] = at[n * gap];
        for (int b = (points - 1 - k < band ? points - 1 - k : band) - 1; b >= 0; b--) {
            UNROLLED_FOR (int n = 0; n < count; n++)
                sum[n] += upper[k * band + b] * at[(b + 1) * stride + n * gap];
        }
        vreal inverse = inverse_pivot[k];
        UNROLLED_FOR (int n = 0; n < count; n++)
            at[n * gap] = sum[n] * inverse;
    }
}

KERNEL void solve_field(const Factor *factor, int band, vreal *field, size_t size, size_t stride) {
    size_t length = stride * (size_t)factor->points;
    bool contiguous = stride == 1;
    size_t systems = contiguous ? size / length : stride;
    size_t gap = contiguous ? length : 1;
    for (size_t start = 0; start < size; start += contiguous ? size : length) {
        size_t done = 0;
        for (; done + SOLVED_TOGETHER <= systems; done += SOLVED_TOGETHER)
            solve_together(factor, band, field + start + done * gap, stride, SOLVED_TOGETHER, gap);
        for (; done < systems; done++)
            solve_together(factor, band, field + start + done * gap, stride, 1, gap);
    }
}

/* field = (1 - step * L)^-1 field. `stride` is the factor's, or 1 for a marginal. */
static inline void factor_solve(const Factor *factor, vreal *field, size_t size, size_t stride) {
    if (factor->band == 1)
        solve_field(factor, 1, field, size, stride);
    else
        solve_field(factor, factor->band, field, size, stride);
}

/* sum += weight * what the jumps between points that are `apart` do to a field. */
KERNEL void add_jumps(const Factor *factor, int apart, const vreal *up, const vreal *down, vreal weight,
                      const vreal *field, size_t size, vreal *sum) {
    const size_t stride = factor->stride;
    FOR_RUNS (factor, size, at, n) {
        bool has_below = n >= apart, has_above = n + apart < factor->points;
        const vreal *below = field + at - (has_below ? apart * stride : 0);
        const vreal *above = field + at + (has_above ? apart * stride : 0);
        vreal from_below = has_below ? weight * up[n - apart] : (vreal){0};
        vreal from_above = has_above ? weight * down[n + apart] : (vreal){0};
        vreal leaving = weight * (up[n] + down[n]);
        for (size_t k = 0; k < stride; k++)
            sum[at + k] += from_below * below[k] + from_above * above[k] - leaving * field[at + k];
    }
}

/* sum += weight * L(field) */
static inline void factor_add_term(const Factor *factor, vreal weight, const vreal *field, size_t size,
                                   vreal *sum) {
    const Factor local = *factor; /* which the compiler knows that no store of a vector can change */
    add_jumps(&local, local.band, local.up, local.down, weight, field, size, sum);
    if (local.kind == FACTOR_DISC)
        add_jumps(&local, 1, local.turn, local.back, weight, field, size, sum);
}

/* Sums a field over all other factors. */
static inline void factor_marginal(const Factor *factor, const vreal *field, size_t size, vreal *marginal) {
    const Factor local = *factor;
    for (int n = 0; n < local.points; n++)
        marginal[n] = (vreal){0};
    FOR_RUNS (&local, size, at, n) {
        vreal sum = {0};
        for (size_t k = 0; k < local.stride; k++)
            sum += field[at + k];
        marginal[n] += sum;
    }
}

/* Of a marginal. */
static inline FactorSums factor_sums(const Factor *factor, const vreal *marginal) {
    FactorSums sums = {0};
    for (int n = 0; n < factor->points; n++) {
        vreal c = factor->speed[n] - factor->velocity;
        sums.momentum += marginal[n] * c;
        sums.energy += marginal[n] * (c * c / 2 + factor->rest[n]);
    }
    return sums;
}

KERNEL void add_jump_sums(const Factor *factor, int apart, const vreal *up, const vreal *down,
                          const vreal *marginal, FactorSums *sums) {
    for (int n = 0, next = apart; next < factor->points; n++, next++) {
        vreal flux = up[n] * marginal[n] - down[next] * marginal[next];
        real jump = factor->speed[next] - factor->speed[n];
        vreal midway = factor->speed[n] - factor->velocity + jump / 2;
        sums->momentum += flux * jump;
        sums->energy += flux * (jump * midway + (factor->rest[next] - factor->rest[n]));
    }
}

/* Of L(marginal). They are summed over the jumps, which cancels far less than a sum over the points. */
static inline FactorSums factor_term_sums(const Factor *factor, const vreal *marginal) {
    FactorSums sums = {0};
    add_jump_sums(factor, factor->band, factor->up, factor->down, marginal, &sums);
    if (factor->kind == FACTOR_DISC)
        add_jump_sums(factor, 1, factor->turn, factor->back, marginal, &sums);
    return sums;
}
