/* Estimates how far the loads of a steady run still are from those that its iteration converges to. */
#pragma once

#include "transport/walls/wall_face.h"

/* The steps over which the rate of convergence is measured. Over one, a swing would hide it. */
enum { RATE_STEPS = 2 };

/* Starts with only the Knudsen number set. */
typedef struct {
    double knudsen;
    long steps;
    struct FaceLoads *last; /* [wall face]: of the step before */
    /* The latest first: the relative change of the loads in each step, and its residual. */
    double changes[RATE_STEPS + 1], residuals[RATE_STEPS + 1];
    double mean_heat_flux; /* of the step before */
} LoadError;

/* Collective. Takes the walls and the residual of the next step. `error` becomes the relative error that
 * remains in the loads, or infinity while they do not converge steadily. */
Status load_error_update(LoadError *estimate, const Walls *walls, double residual, double *error);
