/* Time stepping by ARS(2,2,2): explicit transport and implicit collisions, second order, L-stable and stiffly
 * accurate, in two copies of the distribution. A steady run gives each cell its own step. */
#pragma once

#include "solver/diagnostics/monitor.h"

typedef struct {
    Flow *flow;
    Convergence convergence;
    Distribution stage;     /* the first stage, before its collisions */
    double *volume;         /* [cell]: with those that it is merged with; 0 if it is solid */
    double *stable_step;    /* [cell]: the longest that explicit transport allows */
    double time_step;       /* of a transient run */
    double *implicit_step;  /* [cell]: the part of its step that a stage's collisions take */
    void *step_over_volume; /* real [cell] */
    Conserved *rates;       /* [cell]: its gain over the last step, for each unit of time */
    double *species_rates;  /* [cell * species + s]: the same, of a mixture only */
} Imex;

/* Collective. Allocates in the flow's arena. */
Status imex_init(Imex *imex, Flow *flow);
/* Takes up a flow with no deferred update and current moments. */
Status imex_start(Imex *imex);
Status imex_step(Imex *imex, double time_limit);
