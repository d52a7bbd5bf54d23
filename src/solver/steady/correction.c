/* GMRES on the second-order Jacobian, preconditioned by ILU of the first-order one. Options take the prefix
 * -correction_. */
#include "solver/steady/correction.h"

#include <string.h>

#include "base/collective.h"
#include "base/work_counts.h"
#include "mesh/halo.h"
#include "solver/steady/macro_linearise.h"
#include "solver/steady/macro_packing.h"

/* The Jacobian is only approximate, so a rough solve with an older factorisation does as well as a fine one.
 */
static const double TOLERANCE = 0.05;
enum { MOST_ITERATIONS = 25, PRECONDITIONER_LIFE = 3 };
/* Growth of the linear residual at which GMRES gives up. High, since only a breakdown should end a solve
 * early. */
static const double DIVERGENCE = 1e10;

static Status unpack_all(Correction *correction, Vec unknowns) {
    const MacroOperator *jacobian = &correction->jacobian;
    const Domain *domain = jacobian->flow->domain;
    const PetscScalar *values = NULL;
    TRY_PETSC(VecGetArrayRead(unknowns, &values));
    for (int cell = 0; cell < domain->cells; cell++)
        macro_unpack(jacobian, domain->ghosted_index[cell], values + (size_t)cell * jacobian->size,
                     &correction->changes[domain->ghosted_index[cell]]);
    TRY_PETSC(VecRestoreArrayRead(unknowns, &values));
    return STATUS_OK;
}

static Status pack_all(const Correction *correction, const MacroLoss *losses, Vec rows) {
    const MacroOperator *jacobian = &correction->jacobian;
    PetscScalar *values = NULL;
    TRY_PETSC(VecGetArrayWrite(rows, &values));
    for (int cell = 0; cell < jacobian->flow->domain->cells; cell++)
        macro_pack(jacobian, cell, &losses[cell], values + (size_t)cell * jacobian->size);
    TRY_PETSC(VecRestoreArrayWrite(rows, &values));
    return STATUS_OK;
}

static Status multiply(Mat product, Vec unknowns, Vec rows) {
    Correction *correction = NULL;
    TRY_PETSC(MatShellGetContext(product, &correction));
    TRY(unpack_all(correction, unknowns));
    TRY(macro_operator_apply(&correction->jacobian, correction->changes, correction->losses));
    return pack_all(correction, correction->losses, rows);
}

static PetscErrorCode multiply_for_petsc(Mat product, Vec unknowns, Vec rows) {
    return (PetscErrorCode)(multiply(product, unknowns, rows) == STATUS_OK ? 0 : PETSC_ERR_LIB);
}

/* The blocks in each cell's row of the matrix: in this rank's columns, and in the others'. */
static void count_blocks(const MacroOperator *jacobian, PetscInt *own, PetscInt *others) {
    int cells = jacobian->flow->domain->cells;
    for (int cell = 0; cell < cells; cell++)
        own[cell] = 1;
    for (const MacroFace *face = jacobian->faces; face < jacobian->faces + jacobian->face_count; face++)
        for (int n = 0; n < 2 && face->boundary < 0; n++) {
            int cell = face->side[n].cell;
            if (cell < 0)
                continue;
            /* Across a periodic side or a cut, a cell of the halo may be the rank's own after all. */
            own[cell] += own[cell] < cells;
            others[cell] += face->side[1 - n].cell < 0;
        }
}

static Status create_matrices(Correction *correction, Arena *arena) {
    const Domain *domain = correction->jacobian.flow->domain;
    PetscInt size = correction->jacobian.size;
    PetscInt rows = size * domain->cells;
    PetscInt first = 0;
    TRY_PETSC(MatCreateShell(domain->comm, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, correction,
                             &correction->product));
    TRY_PETSC(MatShellSetOperation(correction->product, MATOP_MULT, (void (*)(void))multiply_for_petsc));
    PetscInt *own = ARENA_NEW(arena, PetscInt, domain->cells),
             *others = ARENA_NEW(arena, PetscInt, domain->cells);
    TRY(collective_status(domain->comm, arena_check(arena)));
    count_blocks(&correction->jacobian, own, others);
    TRY_PETSC(MatCreateBAIJ(domain->comm, size, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 0, own, 0,
                            others, &correction->first_order));
    TRY_PETSC(MatSetOption(correction->first_order, MAT_ROW_ORIENTED, PETSC_FALSE));
    TRY_PETSC(MatSetOption(correction->first_order, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
    TRY_PETSC(MatCreateVecs(correction->first_order, &correction->solution, &correction->right_side));
    TRY_PETSC(MatGetOwnershipRange(correction->first_order, &first, NULL));
    for (int cell = 0; cell < domain->cells; cell++)
        correction->row[domain->ghosted_index[cell]] = first / size + cell;
    return halo_exchange(&domain->halo[0], MPIU_INT, correction->row);
}

static Status create_solver(Correction *correction) {
    MPI_Comm comm = correction->jacobian.flow->domain->comm;
    PC preconditioner = NULL;
    int ranks = 0;
    TRY_MPI(MPI_Comm_size(comm, &ranks));
    TRY_PETSC(KSPCreate(comm, &correction->solver));
    TRY_PETSC(KSPSetOptionsPrefix(correction->solver, "correction_"));
    TRY_PETSC(KSPSetOperators(correction->solver, correction->product, correction->first_order));
    TRY_PETSC(KSPSetTolerances(correction->solver, TOLERANCE, 0, DIVERGENCE, MOST_ITERATIONS));
    TRY_PETSC(KSPGetPC(correction->solver, &preconditioner));
    /* With more ranks, blocks that do not overlap lose too much of the coupling between them. */
    TRY_PETSC(PCSetType(preconditioner, ranks > 2 ? PCASM : PCBJACOBI));
    TRY_PETSC(KSPSetFromOptions(correction->solver));
    return STATUS_OK;
}

static Status allocate(Correction *correction, const Flow *flow, Arena *arena) {
    correction->changes = ARENA_NEW(arena, MacroChange, flow->domain->ghosted_cells);
    correction->losses = ARENA_NEW(arena, MacroLoss, flow->domain->cells);
    correction->row = ARENA_NEW(arena, PetscInt, flow->domain->ghosted_cells);
    return macro_operator_init(&correction->jacobian, flow, arena);
}

Status correction_init(Correction *correction, const Flow *flow, Arena *arena) {
    TRY(collective_status(flow->domain->comm, allocate(correction, flow, arena)));
    TRY(create_matrices(correction, arena));
    return create_solver(correction);
}

void correction_release(Correction *correction) {
    (void)KSPDestroy(&correction->solver);
    (void)MatDestroy(&correction->product);
    (void)MatDestroy(&correction->first_order);
    (void)VecDestroy(&correction->right_side);
    (void)VecDestroy(&correction->solution);
    macro_operator_release(&correction->jacobian);
}

static void unit_change(const MacroOperator *jacobian, int ghosted, int unknown, MacroChange *change) {
    double unknowns[MACRO_MOST_UNKNOWNS] = {0};
    unknowns[unknown] = 1;
    macro_unpack(jacobian, ghosted, unknowns, change);
}

/* Adds to the block that couples `cell` to the cell at `ghosted`. `columns` are the first one's losses for a
 * unit change of each unknown of the second. Rows of other ranks are left to them. */
static Status add_block(const Correction *correction, int cell, int ghosted, const MacroLoss *columns,
                        double sign) {
    const MacroOperator *jacobian = &correction->jacobian;
    if (cell < 0)
        return STATUS_OK;
    double block[MACRO_MOST_UNKNOWNS * MACRO_MOST_UNKNOWNS];
    memset(block, 0, sizeof(double) * jacobian->size * jacobian->size);
    for (int n = 0; n < jacobian->size; n++)
        macro_pack(jacobian, cell, &columns[n], block + (ptrdiff_t)n * jacobian->size);
    for (int n = 0; n < jacobian->size * jacobian->size; n++)
        block[n] *= sign;
    TRY_PETSC(MatSetValuesBlocked(correction->first_order, 1,
                                  &correction->row[jacobian->flow->domain->ghosted_index[cell]], 1,
                                  &correction->row[ghosted], block, ADD_VALUES));
    return STATUS_OK;
}

static Status add_face(const Correction *correction, const MacroFace *face) {
    const MacroOperator *jacobian = &correction->jacobian;
    for (int side = 0; side < (face->boundary < 0 ? 2 : 1); side++) {
        int ghosted = face->side[side].ghosted;
        MacroLoss columns[MACRO_MOST_UNKNOWNS];
        for (int n = 0; n < jacobian->size; n++) {
            MacroChange change;
            unit_change(jacobian, ghosted, n, &change);
            macro_side_loss(jacobian, face, side, &change, &change, &columns[n]);
        }
        TRY(add_block(correction, face->side[side].cell, ghosted, columns, 1));
        if (face->boundary < 0)
            TRY(add_block(correction, face->side[1 - side].cell, ghosted, columns, -1));
    }
    return STATUS_OK;
}

static Status assemble(const Correction *correction) {
    const MacroOperator *jacobian = &correction->jacobian;
    const Domain *domain = jacobian->flow->domain;
    TRY_PETSC(MatZeroEntries(correction->first_order));
    for (int cell = 0; cell < domain->cells; cell++) {
        MacroLoss columns[MACRO_MOST_UNKNOWNS];
        for (int n = 0; n < jacobian->size; n++) {
            MacroChange change;
            unit_change(jacobian, domain->ghosted_index[cell], n, &change);
            macro_cell_loss(jacobian, cell, &change, &columns[n]);
        }
        TRY(add_block(correction, cell, domain->ghosted_index[cell], columns, 1));
    }
    for (int n = 0; n < jacobian->face_count; n++)
        TRY(add_face(correction, &jacobian->faces[n]));
    TRY_PETSC(MatAssemblyBegin(correction->first_order, MAT_FINAL_ASSEMBLY));
    TRY_PETSC(MatAssemblyEnd(correction->first_order, MAT_FINAL_ASSEMBLY));
    return STATUS_OK;
}

static Status set_right_side(Correction *correction, const CellBalances *balances) {
    int species = correction->jacobian.species;
    for (int cell = 0; cell < balances->flow->domain->cells; cell++) {
        correction->losses[cell].totals = balances->residuals[cell];
        for (int s = 0; s < species; s++)
            correction->losses[cell].species[s] = balances->species_residuals[(size_t)cell * species + s];
    }
    return pack_all(correction, correction->losses, correction->right_side);
}

Status correction_solve(Correction *correction, const CellBalances *balances, double cfl, bool *solved) {
    correction->capped = 0;
    TRY(macro_operator_linearise(&correction->jacobian, balances, cfl));
    if (correction->age++ % PRECONDITIONER_LIFE == 0)
        TRY(assemble(correction));
    TRY(set_right_side(correction, balances));
    TRY_PETSC(KSPSolve(correction->solver, correction->right_side, correction->solution));
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    TRY_PETSC(KSPGetConvergedReason(correction->solver, &reason));
    PetscInt iterations = 0;
    TRY_PETSC(KSPGetIterationNumber(correction->solver, &iterations));
    work_count(WORK_LINEAR_ITERATIONS, (double)iterations * balances->flow->domain->box_cells);
    *solved = reason > 0 || reason == KSP_DIVERGED_ITS;
    if (!*solved)
        correction->age = 0;
    return unpack_all(correction, correction->solution);
}
