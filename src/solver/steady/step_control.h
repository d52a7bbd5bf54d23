/* The steady solver's pseudo-time step and under-relaxation. They adapt to the residual, so that no case
 * needs tuning. */
#pragma once

#include <stdbool.h>

typedef struct {
    double cfl;                  /* of the correction's pseudo-time term */
    int caution;                 /* how often the residual has stalled, or the loads have swung */
    double lowest_since_setback; /* of the residual */
    double lowest;               /* the residual when it last made progress, or stalled */
    int steps_since_lowest;
    int steps_since_swing; /* since the last swing of the loads that was damped */
} StepControl;

/* A cfl of 0 starts from the beginning. */
StepControl step_control_start(double cfl);

/* After a step in which this fraction of the cells had its correction cut short. */
void step_control_update(StepControl *control, double residual, double capped_fraction, bool solved);
/* Call it after the update, if the flow is a normal shock. */
void step_control_hold_shock(StepControl *control);
/* After that, if the loads swing up and down from step to step. */
void step_control_damp_swing(StepControl *control);

/* The part of the macroscopic correction that is applied. */
double step_control_weight(const StepControl *control);
/* The factor on the first-order operator of the sweeps. */
double step_control_damping(const StepControl *control);
