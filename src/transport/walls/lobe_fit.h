/* Gives a lobe its momentum and energy on the velocity grid. */
#pragma once

#include "transport/scattering.h"

/* For a unit of the mass that crosses the face, in the wind frame. The energy is that of the resolved
 * components. */
typedef struct {
    double velocity[3], energy;
} LobeGoal;

/* Starts from a Gaussian, and stops when the relative error is below `tolerance`. Returns the mass that the
 * shape carries through a unit of area, which is 0 if the Gaussian misses the grid. */
double lobe_fit(const Scattering *scattering, int face, const Gaussian *start, const LobeGoal *goal,
                double tolerance, LobeShape *shape);
