/* Broyden's method for a few equations in each lane, whose Jacobian is close to the identity. */
#pragma once

#include "base/simd.h"

enum { BROYDEN_MOST = 6 };

typedef struct {
    int size;
    vreal inverse[BROYDEN_MOST][BROYDEN_MOST]; /* of the Jacobian, as far as the steps have shown it */
    vreal defects[BROYDEN_MOST];               /* the last ones */
    vreal step[BROYDEN_MOST]; /* from there. A caller that takes a shorter one writes that here */
} Broyden;

static inline Broyden broyden_start(int size) {
    Broyden broyden = {.size = size};
    for (int n = 0; n < size; n++)
        broyden.inverse[n][n] = vsplat(1);
    return broyden;
}

/* Sets the next step from the defects after the last. It learns nothing from a step shorter than `noise`,
 * whose effect is mostly rounding, nor from one that had almost none. */
static inline void broyden_step(Broyden *broyden, const vreal *defects, real noise) {
    const real least_effect = (real)0.01; /* of what was expected */
    const int size = broyden->size;
    vreal found[BROYDEN_MOST] = {0}, row[BROYDEN_MOST] = {0}, effect = {0}, squared = {0};
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            found[i] += broyden->inverse[i][j] * (defects[j] - broyden->defects[j]);
            row[j] += broyden->step[i] * broyden->inverse[i][j];
        }
        effect += broyden->step[i] * found[i];
        squared += broyden->step[i] * broyden->step[i];
    }
    vreal weight = vif_less(least_effect * squared + noise * noise, effect, 1 / effect, (vreal){0});
    for (int i = 0; i < size; i++) {
        vreal missed = weight * (broyden->step[i] - found[i]), step = {0};
        for (int j = 0; j < size; j++) {
            broyden->inverse[i][j] += missed * row[j];
            step -= broyden->inverse[i][j] * defects[j];
        }
        broyden->step[i] = step;
        broyden->defects[i] = defects[i];
    }
}
