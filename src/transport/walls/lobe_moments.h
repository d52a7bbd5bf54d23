/* What a wall model says of a lobe that it emits, in the terms of kinetic theory and without a grid. */
#pragma once

#include "transport/scattering.h"

/* Means over the lobe's flux, with velocities along the face's axes and in the wall's frame. They include the
 * components that the grid integrates out. */
typedef struct {
    int species;
    double mass; /* the flux, through the whole face */
    double mean[3], products[3][3];
    double rotational_energy, vibrational_energy;
} LobeMoments;

enum { MOST_LOBES = POPULATIONS * GAS_MAX_SPECIES };

/* Sets the velocities to those that leave a diffuse wall with R T = theta. */
static inline void lobe_make_diffuse(LobeMoments *lobe, double theta) {
    for (int d = 0; d < 3; d++) {
        lobe->mean[d] = d == 0 ? sqrt(M_PI * theta / 2) : 0;
        for (int e = 0; e < 3; e++)
            lobe->products[d][e] = d != e ? 0 : d == 0 ? 2 * theta : theta;
    }
}
