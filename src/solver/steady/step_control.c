#include "solver/steady/step_control.h"

#include <math.h>

enum { PATIENCE = 20, MOST_CAUTION = 4 };

static const double FIRST_CFL = 5, LEAST_CFL = 0.5, MOST_CFL = 1e7;

StepControl step_control_start(double cfl) {
    return (StepControl){
        .cfl = cfl > 0 ? cfl : FIRST_CFL, .lowest_since_setback = INFINITY, .lowest = INFINITY};
}

/* Many capped cells mean that the linearisation does not reach as far as the step does. */
static double next_cfl(double cfl, bool setback, double capped_share) {
    if (setback)
        return fmin(cfl, 200) / 4;
    if (capped_share > 0.15)
        return 0.7 * fmin(cfl, 50);
    return capped_share > 0.05 ? cfl : 1.3 * cfl;
}

void step_control_update(StepControl *control, double residual, double capped_share, bool solved) {
    bool setback = !solved || residual > 3 * control->lowest_since_setback;
    control->cfl = fmax(LEAST_CFL, fmin(MOST_CFL, next_cfl(control->cfl, setback, capped_share)));
    control->lowest_since_setback = setback ? residual : fmin(control->lowest_since_setback, residual);

    bool stalled = ++control->steps_since_lowest > PATIENCE;
    if (stalled && control->caution < MOST_CAUTION)
        control->caution++;
    if (stalled || residual < 0.9 * control->lowest) {
        control->lowest = residual;
        control->steps_since_lowest = 0;
    }
}

/* Through a shock the limited scheme responds up to twice as strongly as either approximate operator says, so
 * whole steps would overshoot. */
double step_control_weight(const StepControl *control) {
    return 0.6 * pow(0.7, control->caution);
}

double step_control_damping(const StepControl *control) {
    return 1.45 * pow(1.2, control->caution);
}
