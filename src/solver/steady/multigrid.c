/* A V-cycle of PETSc's PCMG. Each level is smoothed by ILU in each rank's box, widened by a cell. The mesh
 * itself is smoothed only after its coarse correction, and the cheap coarser levels also before theirs.
 *
 * The rows are turned back into conservation laws before they are summed. An aggregate's equations are then
 * those of a larger finite volume, whose inner fluxes cancel. Sums of the scaled rows give no useful
 * correction. */
#include "solver/steady/multigrid.h"

#include "base/collective.h"

/* ILU in a box this small is nearly exact. */
enum { COARSEST_CELLS = 16 };

static const char ROW_SCALES[] = "row scales";

/* On a line, ILU is exact. */
static bool is_coarsest(const LevelGrid *grid, int dimensions) {
    return level_box_count(grid) == 1 && (dimensions == 1 || level_cell_count(grid) <= COARSEST_CELLS);
}

static void choose_levels(Multigrid *multigrid) {
    const Domain *domain = multigrid->domain;
    LevelGrid *grid = multigrid->grids;
    for (int d = 0; d < 3; d++) {
        grid->cells[d] = domain->mesh->cells[d];
        grid->boxes[d] = domain->ranks_along[d];
    }
    for (; !is_coarsest(grid, domain->dimensions); grid++)
        grid[1] = level_coarsen(grid);
    multigrid->level_count = (int)(grid - multigrid->grids) + 1;
}

/* PETSc counts from the coarsest. */
static PetscInt petsc_level(const Multigrid *multigrid, int level) {
    return multigrid->level_count - 1 - level;
}

static Status set_smoother(KSP smoother, KSPType type, PetscInt sweeps, PCType factorisation) {
    PC preconditioner = NULL;
    TRY_PETSC(KSPSetType(smoother, type));
    TRY_PETSC(KSPSetTolerances(smoother, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, sweeps));
    TRY_PETSC(KSPGetPC(smoother, &preconditioner));
    TRY_PETSC(PCSetType(preconditioner, factorisation));
    return STATUS_OK;
}

static Status set_smoothers(const Multigrid *multigrid, int level) {
    PC cycle = multigrid->preconditioner;
    PetscInt number = petsc_level(multigrid, level);
    KSP smoother = NULL;
    TRY_PETSC(PCMGGetSmoother(cycle, number, &smoother));
    if (level == 0 && number > 0) {
        TRY(set_smoother(smoother, KSPRICHARDSON, 0, PCNONE));
        TRY_PETSC(PCMGGetSmootherUp(cycle, number, &smoother));
    }
    return set_smoother(smoother, number > 0 ? KSPRICHARDSON : KSPPREONLY, 1,
                        level_box_count(&multigrid->grids[level]) > FEW_BOXES ? PCASM : PCBJACOBI);
}

/* The mesh's residual in a cycle, as conservation laws. The solution is still 0 there. */
static PetscErrorCode unscaled_residual(Mat matrix, Vec right_side, Vec solution, Vec residual) {
    (void)solution;
    PetscObject scales = NULL;
    PetscErrorCode code = PetscObjectQuery((PetscObject)matrix, ROW_SCALES, &scales);
    return code ? code : VecPointwiseMult(residual, (Vec)scales, right_side);
}

Status multigrid_init(Multigrid *multigrid, const Domain *domain, Mat matrix, PC preconditioner) {
    *multigrid = (Multigrid){.domain = domain, .matrix = matrix, .preconditioner = preconditioner};
    choose_levels(multigrid);
    TRY_PETSC(MatCreateVecs(matrix, NULL, &multigrid->row_scales));
    TRY_PETSC(PetscObjectCompose((PetscObject)matrix, ROW_SCALES, (PetscObject)multigrid->row_scales));
    TRY_PETSC(PCSetType(preconditioner, PCMG));
    TRY_PETSC(PCSetUseAmat(preconditioner, PETSC_FALSE));
    TRY_PETSC(PCMGSetLevels(preconditioner, multigrid->level_count, NULL));
    TRY_PETSC(PCMGSetResidual(preconditioner, petsc_level(multigrid, 0), unscaled_residual, matrix));
    for (int level = 0; level < multigrid->level_count; level++)
        TRY(set_smoothers(multigrid, level));
    return STATUS_OK;
}

void multigrid_release(Multigrid *multigrid) {
    for (int level = 0; level + 1 < multigrid->level_count; level++)
        coarse_matrix_release(&multigrid->coarse[level]);
    (void)VecDestroy(&multigrid->row_scales);
    arena_free(&multigrid->arena);
}

static IndexRange own_cells(const Multigrid *multigrid, int level) {
    int rank = 0;
    (void)MPI_Comm_rank(multigrid->domain->comm, &rank);
    return level_own_cells(&multigrid->grids[level], multigrid->domain->ranks_along, rank);
}

static int cells_in(IndexRange range) {
    return (range.end[0] - range.begin[0]) * (range.end[1] - range.begin[1]) *
           (range.end[2] - range.begin[2]);
}

/* The aggregate of each of this rank's cells on a level. That of a control volume which splitting added is
 * its cell's. */
static void find_aggregates(const Multigrid *multigrid, int level, PetscInt *aggregate) {
    const LevelGrid *fine = &multigrid->grids[level];
    if (level > 0) {
        IndexRange own = own_cells(multigrid, level);
        FOR_RANGE (index, own)
            *aggregate++ = (PetscInt)level_aggregate_row(fine + 1, fine, index);
        return;
    }
    for (int cell = 0; cell < multigrid->domain->cells; cell++) {
        int index[3];
        domain_cell_index(multigrid->domain, cell, index);
        aggregate[cell] = (PetscInt)level_aggregate_row(fine + 1, fine, index);
    }
}

/* Makes the next coarser level, once the matrix of this one has its pattern. */
static Status connect_coarser(Multigrid *multigrid, int level) {
    CoarseMatrix *coarse = &multigrid->coarse[level];
    int cells = level > 0 ? cells_in(own_cells(multigrid, level)) : multigrid->domain->cells;
    PetscInt *aggregate = ARENA_NEW(&multigrid->arena, PetscInt, cells);
    TRY(collective_status(multigrid->domain->comm, arena_check(&multigrid->arena)));
    find_aggregates(multigrid, level, aggregate);
    TRY(coarse_matrix_init(coarse, level > 0 ? coarse[-1].matrix : multigrid->matrix, aggregate,
                           cells_in(own_cells(multigrid, level + 1)), &multigrid->arena));
    KSP smoother = NULL;
    TRY_PETSC(PCMGSetInterpolation(multigrid->preconditioner, petsc_level(multigrid, level),
                                   coarse->interpolation));
    TRY_PETSC(PCMGGetSmoother(multigrid->preconditioner, petsc_level(multigrid, level + 1), &smoother));
    TRY_PETSC(KSPSetOperators(smoother, coarse->matrix, coarse->matrix));
    return STATUS_OK;
}

Status multigrid_update(Multigrid *multigrid) {
    const PetscScalar *scales = NULL;
    TRY_PETSC(VecGetArrayRead(multigrid->row_scales, &scales));
    for (int level = 0; level + 1 < multigrid->level_count; level++) {
        if (!multigrid->coarse[level].matrix)
            TRY(connect_coarser(multigrid, level));
        TRY(coarse_matrix_update(&multigrid->coarse[level], level == 0 ? scales : NULL));
    }
    TRY_PETSC(VecRestoreArrayRead(multigrid->row_scales, &scales));
    return STATUS_OK;
}
