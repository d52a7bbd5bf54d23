/* The Maxwellians that a velocity grid has to hold, and the spacing that should do it, judged from the case
 * alone. Velocities are in the wind frame, and theta is R T, with the freestream's R. */
#pragma once

#include "solver/plan/plan.h"

/* The regions, and room for the walls, the initial state, the freestream and the shock layer. */
enum { MAX_EXPECTED = CASE_MAX_REGIONS + MOST_WALLS + 10 };

typedef struct {
    double velocity[3], theta;
    double rotational_theta, vibrational_theta; /* the same, except in an initial state */
    bool has_gradients;                         /* so the grid must give its viscosity and conductivity */
    const char *given;                          /* its name, if the case prescribes it */
    double reach_saved; /* thermal speeds by which the grid may reach less far around it */
} ExpectedState;

typedef struct {
    int count;
    ExpectedState states[MAX_EXPECTED];
    double coldest, hottest; /* R T of any mode */
    double lightest,
        heaviest;             /* of a mixture's species, R_s over the freestream's R; both 1 for a pure gas */
    double reach;             /* in thermal speeds around each state */
    double tolerance;         /* of the quadrature */
    Stretching along, across; /* for v_x, and for the other components */
    bool prune;               /* cut the grid's corners off, to a ball */
    double ball_centre;       /* its v_x */
    int angles;               /* of a cylindrical grid */
} Expectation;

Expectation expect_states(const Plan *plan);

/* Multiplies the density of points. */
void expectation_refine(Expectation *expectation, double factor);
