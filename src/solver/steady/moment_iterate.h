/* The data of the steady solver on cut cells, and the vector of variables that it iterates on. */
#pragma once

#include "solver/diagnostics/monitor.h"
#include "solver/steady/anderson.h"
#include "solver/steady/correction.h"
#include "solver/steady/step_control.h"

/* Mixing extrapolates. It may move a cell by this relative change from its image, where it weighs little. */
static const double LARGEST_EXTRAPOLATION = 0.5;
/* In the distribution's unit of density times m/s: a wall in a vacuum is given this, to have a logarithm. */
static const double LEAST_WALL_FLUX = 1e-20;

typedef struct {
    double velocity[3], theta;
} FittedState;

typedef struct {
    Flow *flow;
    Convergence convergence;
    long passes; /* since the start or the restart */

    CellBalances balances; /* a residual is the net inflow, if the walls returned what now arrives */
    /* [cell]: the moments that the targets are fitted to; density 0 where there is none */
    CellState *target_states;
    FittedState *fitted_states;   /* [cell]: when its target was last fitted */
    SpeciesState *target_species; /* of a mixture only */
    int species;                  /* 0 for a pure gas */

    bool corrects; /* the gas is dense enough to need the macroscopic correction */
    Correction correction;
    MacroChange *unfiltered; /* [ghosted] */
    StepControl control;

    /* The variables that are mixed: those of each cell, and then those of each wall piece. */
    double *iterate, *image, *weights;
    Anderson anderson;
} MomentIteration;

static inline int cell_of_wall(const Flow *flow, int face) {
    return flow->domain->boundary[flow->walls.faces[face].boundary].cell;
}

/* Where a wall piece's variables begin; for the count of pieces, the length of the vector. */
size_t iterate_wall_index(const MomentIteration *iteration, int face);

/* Fill `variables` from the cells' states, and from what arrives at the walls. */
void iterate_pack_states(const MomentIteration *iteration, double *variables);
void iterate_pack_arrivals(const MomentIteration *iteration, double *variables);
/* Moves each cell's `image` further from its `iterate`, the more so the more its molecules collide before
 * they leave it. Those only hand the cell's own error back to it, which is what makes passes slow. */
void iterate_overrelax(MomentIteration *iteration);
/* Sets the `weights`, once the `image` is known. */
void iterate_weigh(MomentIteration *iteration);
/* Makes the mixed `iterate` the cells' states and the walls' arrivals. */
void iterate_take(MomentIteration *iteration);
/* Divides the mass that arrives at a piece among the species, as the `iterate` says. */
void iterate_divide_arrival(MomentIteration *iteration, int face);
