/* One pass of the steady solver over the distribution: for each block, the second-order residual with the
 * collision target lagged, then Gauss-Seidel sweeps of the first-order operator for the change. */
#pragma once

#include "solver/flow/flow.h"
#include "transport/sweep_kernels.h"

/* What the solver gives a pass besides the targets, and the sums that it gets back besides the moments. */
typedef struct {
    double *diagonal;          /* [cell]: the volume times the sweeps' rate of relaxation */
    Conserved *transport_term; /* [cell]: its net inflow before the change */
    Conserved *outflow;        /* [cell]: by how much the change raised its net outflow, to first order */
    Conserved *wall_arrivals;  /* [wall face]: the part of that which reaches the wall */
    /* [cell or wall face * species + s]: those three of a mixture's species */
    double *species_inflow, *species_outflow, *species_arrivals;
} PassArrays;

typedef struct {
    Flow *flow;
    const SweepKernels *kernels;
    SweepSystem system;
    PassArrays owned, kinetic; /* of the flow and of its kinetic flow; with one group, the same */
    Distribution term;         /* a coupled model's collision term, which the pass replaces by the change */
    uint32_t *order;           /* [block of this rank][cell] */
    bool sweeps_back;          /* over the cells whose order is wrong for some lane */
    int halo_rounds;
} KineticPass;

/* Both are collective. Allocates in the flow's arena. */
Status kinetic_pass_init(KineticPass *pass, Flow *flow);
/* Without a coupled term, leaves the flow updated and measured. */
Status kinetic_pass_run(KineticPass *pass);
