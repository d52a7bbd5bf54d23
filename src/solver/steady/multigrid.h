/* The preconditioner of the macroscopic correction: multigrid by aggregation, on its first-order matrix. */
#pragma once

#include <petscksp.h>

#include "mesh/domain.h"
#include "solver/steady/aggregates.h"
#include "solver/steady/coarse_matrix.h"

/* Each level halves the cells along a direction, of which a mesh has fewer than 2^31. */
enum { MOST_LEVELS = 32 };

/* Up to this many boxes lose little of their coupling if ILU takes each alone. More have to overlap. */
enum { FEW_BOXES = 2 };

typedef struct {
    const Domain *domain;
    Mat matrix;     /* not owned */
    Vec row_scales; /* for the caller to fill: each row of the matrix is a conservation law divided by this */
    int level_count;
    LevelGrid grids[MOST_LEVELS];     /* the mesh is the first */
    CoarseMatrix coarse[MOST_LEVELS]; /* [n] makes the level n + 1 from the level n */
    PC preconditioner;                /* not owned */
    Arena arena;
} Multigrid;

/* All are collective. Starts from a zeroed object, which multigrid_release takes in any state. `matrix` has a
 * row of blocks for each of the domain's cells. This sets the type and the smoothers of `preconditioner`,
 * which PETSc's options can change afterwards. */
Status multigrid_init(Multigrid *multigrid, const Domain *domain, Mat matrix, PC preconditioner);
void multigrid_release(Multigrid *multigrid);

/* After the matrix has been assembled anew, and `row_scales` set to match. */
Status multigrid_update(Multigrid *multigrid);
