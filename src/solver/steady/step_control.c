/* Pseudo-transient continuation: the CFL number of the correction grows while steps go well, and is cut when
 * they do not. A residual that stalls is taken for a limit cycle, and both parts of the step are then
 * shortened. */
#include "solver/steady/step_control.h"

#include <math.h>

/* The run starts far from its solution, so with short steps. At the most, the pseudo-time term is negligible;
 * at the least, the correction still does about what an explicit step would. */
static const double FIRST_CFL = 5, LEAST_CFL = 0.5, MOST_CFL = 1e7;
/* Nothing holds a normal shock in its place. Longer steps would turn the least mismatch of its two ends into
 * a drift, which keeps the residual above the tolerance. The bound waits for a stall, since it slows other
 * runs. */
static const double MOST_CFL_OF_FREE_SHOCK = 1e5;
/* For each good step: a factor of ten in nine steps, while a shock finds its place. */
static const double CFL_GROWTH = 1.3;

/* A residual this many times its lowest value is a setback; smaller rises are usual while a shock moves. */
static const double SETBACK_RISE = 3;
/* A cut first lowers the CFL number to a ceiling, since a fraction of a huge one would change nothing. */
static const double SETBACK_CEILING = 200, SETBACK_CUT = 0.25;

/* Fractions of the cells whose correction was capped. Above the first the CFL number stops growing. Above the
 * second the linearisation does not reach as far as the step does, and it is cut. */
static const double SOME_CAPPED = 0.05, MANY_CAPPED = 0.15;
static const double CAPPED_CEILING = 50, CAPPED_CUT = 0.7;

/* The residual has stalled if it does not fall to PROGRESS times its value in PATIENCE steps. After
 * MOST_CAUTION stalls the correction is a quarter of what it was, and shorter steps would only be slower. */
enum { PATIENCE = 20, MOST_CAUTION = 4 };
static const double PROGRESS = 0.9;
/* Swinging loads show an overshoot long before the residual stalls, and count as a stall. It takes this many
 * steps to see whether the shorter ones swing too. */
enum { SWING_PATIENCE = 5 };

/* Through a shock the limited scheme responds up to twice as strongly as either approximate operator says. So
 * only a part of the correction is applied, and the sweeps' operator is made larger. Bolder values overshoot
 * and oscillate there; more careful ones take more steps everywhere. */
static const double FIRST_WEIGHT = 0.6, WEIGHT_PER_STALL = 0.7;
static const double FIRST_DAMPING = 1.45, DAMPING_PER_STALL = 1.2;

StepControl step_control_start(double cfl) {
    return (StepControl){
        .cfl = cfl > 0 ? cfl : FIRST_CFL, .lowest_since_setback = INFINITY, .lowest = INFINITY};
}

static double next_cfl(double cfl, bool setback, double capped_fraction) {
    if (setback)
        return SETBACK_CUT * fmin(cfl, SETBACK_CEILING);
    if (capped_fraction > MANY_CAPPED)
        return CAPPED_CUT * fmin(cfl, CAPPED_CEILING);
    return capped_fraction > SOME_CAPPED ? cfl : CFL_GROWTH * cfl;
}

void step_control_update(StepControl *control, double residual, double capped_fraction, bool solved) {
    bool setback = !solved || residual > SETBACK_RISE * control->lowest_since_setback;
    control->cfl = fmax(LEAST_CFL, fmin(MOST_CFL, next_cfl(control->cfl, setback, capped_fraction)));
    control->lowest_since_setback = setback ? residual : fmin(control->lowest_since_setback, residual);

    control->steps_since_swing++;
    bool stalled = ++control->steps_since_lowest > PATIENCE;
    if (stalled && control->caution < MOST_CAUTION)
        control->caution++;
    if (stalled || residual < PROGRESS * control->lowest) {
        control->lowest = residual;
        control->steps_since_lowest = 0;
    }
}

void step_control_hold_shock(StepControl *control) {
    if (control->caution > 0)
        control->cfl = fmin(control->cfl, MOST_CFL_OF_FREE_SHOCK);
}

void step_control_damp_swing(StepControl *control) {
    if (control->steps_since_swing < SWING_PATIENCE || control->caution == MOST_CAUTION)
        return;
    control->caution++;
    control->steps_since_swing = 0;
}

double step_control_weight(const StepControl *control) {
    return FIRST_WEIGHT * pow(WEIGHT_PER_STALL, control->caution);
}

double step_control_damping(const StepControl *control) {
    return FIRST_DAMPING * pow(DAMPING_PER_STALL, control->caution);
}
