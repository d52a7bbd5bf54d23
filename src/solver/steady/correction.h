/* Solves the macroscopic Jacobian for the change of state that would cancel the kinetic residual's moments.
 */
#pragma once

#include <petscksp.h>

#include "solver/steady/cell_balances.h"
#include "solver/steady/macro_matrix.h"
#include "solver/steady/multigrid.h"

typedef struct {
    MacroOperator jacobian;
    MacroChange *changes; /* [ghosted]: the result */
    MacroLoss *losses;    /* [cell] */
    Mat product;          /* the second-order Jacobian, matrix-free */
    MacroMatrix first_order;
    Vec right_side, solution;
    KSP solver;
    Multigrid multigrid; /* has no levels if another preconditioner is in use */
    double capped;       /* cells on this rank in which the latest correction was cut short */
    int age;             /* solves since the preconditioner was built */
} Correction;

/* All are collective. Starts from a zeroed object, which correction_release takes in any state. */
Status correction_init(Correction *correction, const Flow *flow, Arena *arena);
void correction_release(Correction *correction);

/* Fills `changes`, which are of no use unless `solved`. */
Status correction_solve(Correction *correction, const CellBalances *balances, double cfl, bool *solved);
