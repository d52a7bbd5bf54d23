/* The matrix of a coarser level, by Galerkin's rule: an aggregate's equations are the sums of its cells', and
 * its unknowns are those of each of its cells. PETSc's own products do not take matrices of blocks. */
#pragma once

#include <petscmat.h>

#include "base/arena.h"

typedef struct {
    Mat fine; /* not owned */
    Mat matrix;
    Mat interpolation; /* copies each aggregate's values to its cells; its transpose sums them */
    PetscInt size;     /* of a block */
    PetscInt first_cell, cells, own_aggregates; /* of this rank, in rows of blocks */
    PetscInt *aggregate;                        /* [cell]: its coarse row */
    PetscInt *order;                            /* [cell]: the cells, aggregate by aggregate */
    PetscInt far_count;                         /* cells of other ranks that this one's rows refer to */
    PetscInt *far_cell, *far_aggregate;         /* their rows, ascending, and their coarse rows */
    PetscScalar *sums;                          /* room for the blocks of one coarse row */
} CoarseMatrix;

/* All are collective. Starts from a zeroed object, which coarse_matrix_release takes in any state. `fine`
 * must be assembled, and keeps its pattern from then on. `aggregate` must outlive the object. */
Status coarse_matrix_init(CoarseMatrix *coarse, Mat fine, PetscInt *aggregate, PetscInt own_aggregates,
                          Arena *arena);
void coarse_matrix_release(CoarseMatrix *coarse);

/* From the present values of `fine`, with each of this rank's rows multiplied by its weight, unless `weights`
 * is NULL. */
Status coarse_matrix_update(const CoarseMatrix *coarse, const PetscScalar *weights);
