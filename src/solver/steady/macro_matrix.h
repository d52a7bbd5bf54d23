/* The first-order part of the macroscopic Jacobian, assembled. The correction's preconditioner is made from
 * it. */
#pragma once

#include <petscmat.h>

#include "solver/steady/macro_operator.h"

typedef struct {
    const MacroOperator *jacobian;
    PetscInt *row; /* [ghosted]: its row of blocks */
    Mat matrix;    /* for the caller to destroy */
} MacroMatrix;

/* Both are collective. */
Status macro_matrix_init(MacroMatrix *first_order, const MacroOperator *jacobian, Arena *arena);
/* From the operator's present linearisation. */
Status macro_matrix_assemble(const MacroMatrix *first_order);
