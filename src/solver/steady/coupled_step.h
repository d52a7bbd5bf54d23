/* How far each half of a steady step goes under a coupled collision term. */
#pragma once

#include "solver/flow/flow.h"

typedef struct {
    double sweep_rate;    /* the relaxation that stands for the term in the sweeps, in 1/s */
    double velocity_step; /* of the solve in velocity that follows them, in seconds */
} CoupledStep;

/* `rate` is the least that the sweeps need, and `theta` the cell's R T_tr. */
CoupledStep coupled_step(const Flow *flow, int cell, double rate, double theta);
