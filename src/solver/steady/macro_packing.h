/* Between the macroscopic operator's changes and losses, and the vectors of its linear system. Unknowns and
 * rows are scaled by each cell's own state, so that all are of order 1. */
#pragma once

#include "solver/steady/macro_operator.h"

/* Turns a cell's unknowns into a change. */
void macro_unpack(const MacroOperator *jacobian, int ghosted, const double *unknowns, MacroChange *change);
/* Turns a cell's loss into its rows. */
void macro_pack(const MacroOperator *jacobian, int cell, const MacroLoss *loss, double *row);
/* What macro_pack divides each of the cell's rows by. */
void macro_row_scales(const MacroOperator *jacobian, int cell, double *scales);
