/* The implicit steady solver. A step is a kinetic pass, then a macroscopic correction that is driven by the
 * kinetic residual, and so cannot move the answer. */
#pragma once

#include "solver/diagnostics/monitor.h"
#include "solver/steady/correction.h"
#include "solver/steady/kinetic_pass.h"
#include "solver/steady/step_control.h"

typedef struct {
    Flow *flow;
    Convergence convergence;
    StepControl control;
    KineticPass pass;
    Correction correction;
    CellBalances balances; /* the residuals are the moments of the kinetic one, after the pass */
    double *steps;         /* [cell]: of a coupled term's solve in velocity; 0 without collisions */
    double *volumes;       /* [cell]: the weights of a coupled term; 0 without collisions */
} Steady;

/* All are collective. Starts from a zeroed object, which steady_release takes in any state. */
Status steady_init(Steady *steady, Flow *flow);
void steady_release(Steady *steady);

/* Takes up a flow with no deferred update and current moments. */
Status steady_start(Steady *steady);
Status steady_step(Steady *steady);
