/* The Maxwellians that a velocity grid has to hold, and the spacing that should do it, with the pieces that
 * every kind of case builds them from. Velocities are in the wind frame, and theta is R T, with the
 * freestream's R. */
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

void expect_state(Expectation *expectation, ExpectedState state);
void stretching_add_core(Stretching *stretching, double centre, double spacing);
void expect_freestream(const Case *setup, bool has_gradients, Expectation *expectation);
void expect_initial(const Plan *plan, Expectation *expectation);
/* Returns R T of the coldest part of any wall. A radiating wall is cooler on its sheltered side. */
double expect_walls(const Plan *plan, Expectation *expectation);
/* R T_tr where the stream comes to rest. Translation overshoots before the internal modes take up their
 * energy, so only a part of rotation's heat capacity counts: less where it relaxes at a rate of its own. */
double stagnation_theta(const Case *setup);
