/* The derivative of a field in the velocity component of a factor.
 *
 * A field holds masses, so its derivative D is minus the transpose of G, the central difference of a
 * function. G is exact for 1, v and the energy. So the second derivatives D D have exactly the mass, momentum
 * and energy of the continuous ones, on any grid and however rough the field. */
#pragma once

#include <math.h>
#include <string.h>

#include "collision/fokker_planck/factor_simd.h"

enum { LINE_STENCIL = 3, DISC_STENCIL = 5 };

/* One point's row of D. Entries that are not used are zero. */
typedef struct {
    int count, offset[DISC_STENCIL]; /* in points */
    real weight[DISC_STENCIL];
} DerivativeRow;

/* Books that G at `point` takes `weight` times the value at `other`. */
static inline void add_difference(DerivativeRow *rows, int point, int other, double weight) {
    DerivativeRow *row = &rows[other];
    int n = 0;
    while (n < row->count && row->offset[n] != point - other)
        n++;
    row->count += n == row->count;
    row->offset[n] = point - other;
    row->weight[n] -= (real)weight;
}

/* The slope of the parabola through three nodes of the axis, or of the line through two at an end. A disc's
 * ray goes on through the centre, into the mirror image of the opposite one. */
static inline void add_axis_differences(const Factor *factor, int point, DerivativeRow *rows) {
    const double *node = factor->axis->node;
    int band = factor->band, n = point / band, ray = point % band;
    bool through_centre = n == 0 && factor->kind == FACTOR_DISC;
    double behind = n > 0 ? node[n] - node[n - 1] : through_centre * 2 * node[0];
    double ahead = n + 1 < factor->axis->points ? node[n + 1] - node[n] : 0;
    double part_ahead = ahead > 0 && behind > 0 ? behind / (behind + ahead) : ahead > 0;
    if (ahead > 0) {
        add_difference(rows, point, point + band, factor->cosine[ray] * part_ahead / ahead);
        add_difference(rows, point, point, -factor->cosine[ray] * part_ahead / ahead);
    }
    if (behind > 0) {
        double weight = factor->cosine[ray] * (1 - part_ahead) / behind;
        add_difference(rows, point, through_centre ? band - 1 - ray : point - band, -weight);
        add_difference(rows, point, point, weight);
    }
}

/* On a disc, d/dv_y = cos phi d/dzeta - sin phi / zeta d/dphi. Fields are even about both ends of a ring. */
static inline void add_ring_differences(const Factor *factor, int point, DerivativeRow *rows) {
    int band = factor->band, ray = point % band;
    double turn = M_PI / band;
    double weight = sin((ray + 0.5) * turn) / (2 * sin(turn) * factor->axis->node[point / band]);
    add_difference(rows, point, point - (ray > 0), weight);
    add_difference(rows, point, point + (ray + 1 < band), -weight);
}

static inline void derivative_fill(const Factor *factor, DerivativeRow *rows) {
    memset(rows, 0, (size_t)factor->points * sizeof *rows);
    for (int point = 0; point < factor->points; point++) {
        add_axis_differences(factor, point, rows);
        if (factor->kind == FACTOR_DISC)
            add_ring_differences(factor, point, rows);
    }
}

/* About one over the spacing at a point. */
static inline real derivative_size(const DerivativeRow *row) {
    double size = 0;
    for (int n = 0; n < row->count; n++)
        size += fabs((double)row->weight[n]);
    return (real)size;
}

typedef enum { DERIVATIVE_SET, DERIVATIVE_ADD } DerivativeUse;

KERNEL void derive(Factor factor, const DerivativeRow *rows, int stencil, DerivativeUse use,
                   const vreal *field, size_t size, vreal *result) {
    FOR_RUNS (&factor, size, at, n) {
        const DerivativeRow row = rows[n];
        for (size_t k = at; k < at + factor.stride; k++) {
            vreal sum = use == DERIVATIVE_ADD ? result[k] : (vreal){0};
            UNROLLED_FOR (int s = 0; s < stencil; s++)
                sum += row.weight[s] * (field + k)[row.offset[s] * (ptrdiff_t)factor.stride];
            result[k] = sum;
        }
    }
}

/* result = D field, or gains it. */
KERNEL void derivative_apply(const Factor *factor, const DerivativeRow *rows, DerivativeUse use,
                             const vreal *field, size_t size, vreal *result) {
    if (factor->kind == FACTOR_DISC)
        derive(*factor, rows, DISC_STENCIL, use, field, size, result);
    else
        derive(*factor, rows, LINE_STENCIL, use, field, size, result);
}
