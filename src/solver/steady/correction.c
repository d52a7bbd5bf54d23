/* GMRES on the second-order Jacobian, preconditioned by multigrid or ILU on the first-order one. Options take
 * the prefix -correction_. */
#include "solver/steady/correction.h"

#include <string.h>

#include "base/collective.h"
#include "base/work_counts.h"
#include "mesh/decomposition.h"
#include "solver/steady/macro_linearise.h"
#include "solver/steady/macro_packing.h"

/* The Jacobian is only approximate, so a rough solve with an older factorisation does as well as a fine one.
 */
static const double TOLERANCE = 0.05;
enum { MOST_ITERATIONS = 25, PRECONDITIONER_LIFE = 3 };
/* Multigrid sums the cells' equations by their scales, so it is also rebuilt once one has changed by this
 * factor. Without that, a dense cylinder took 50% more iterations. */
static const double LARGEST_DRIFT = 1.5;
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

static Status create_matrices(Correction *correction, Arena *arena) {
    const Domain *domain = correction->jacobian.flow->domain;
    PetscInt rows = correction->jacobian.size * domain->cells;
    TRY_PETSC(MatCreateShell(domain->comm, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, correction,
                             &correction->product));
    TRY_PETSC(MatShellSetOperation(correction->product, MATOP_MULT, (void (*)(void))multiply_for_petsc));
    TRY(macro_matrix_init(&correction->first_order, &correction->jacobian, arena));
    TRY_PETSC(MatCreateVecs(correction->first_order.matrix, &correction->solution, &correction->right_side));
    return STATUS_OK;
}

/* On a body-fitted mesh in one or two boxes, multigrid saves half of ILU's iterations but none of its time.
 */
static PCType default_preconditioner(const Domain *domain) {
    return domain->mesh->cut || decomposition_ranks(domain->ranks_along) > FEW_BOXES ? PCMG : PCBJACOBI;
}

static Status create_solver(Correction *correction) {
    const Domain *domain = correction->jacobian.flow->domain;
    PC preconditioner = NULL;
    TRY_PETSC(KSPCreate(domain->comm, &correction->solver));
    TRY_PETSC(KSPSetOptionsPrefix(correction->solver, "correction_"));
    TRY_PETSC(KSPSetOperators(correction->solver, correction->product, correction->first_order.matrix));
    TRY_PETSC(KSPSetTolerances(correction->solver, TOLERANCE, 0, DIVERGENCE, MOST_ITERATIONS));
    TRY_PETSC(KSPGetPC(correction->solver, &preconditioner));
    char type[64] = "";
    TRY_PETSC(PetscOptionsGetString(NULL, "correction_", "-pc_type", type, sizeof type, NULL));
    TRY_PETSC(PCSetType(preconditioner, default_preconditioner(domain)));
    if (strcmp(*type ? type : default_preconditioner(domain), PCMG) == 0)
        TRY(multigrid_init(&correction->multigrid, domain, correction->first_order.matrix, preconditioner));
    TRY_PETSC(KSPSetFromOptions(correction->solver));
    return STATUS_OK;
}

static Status allocate(Correction *correction, const Flow *flow, Arena *arena) {
    correction->changes = ARENA_NEW(arena, MacroChange, flow->domain->ghosted_cells);
    correction->losses = ARENA_NEW(arena, MacroLoss, flow->domain->cells);
    return macro_operator_init(&correction->jacobian, flow, arena);
}

Status correction_init(Correction *correction, const Flow *flow, Arena *arena) {
    TRY(collective_status(flow->domain->comm, allocate(correction, flow, arena)));
    TRY(create_matrices(correction, arena));
    return create_solver(correction);
}

void correction_release(Correction *correction) {
    (void)KSPDestroy(&correction->solver);
    multigrid_release(&correction->multigrid);
    (void)MatDestroy(&correction->product);
    (void)MatDestroy(&correction->first_order.matrix);
    (void)VecDestroy(&correction->right_side);
    (void)VecDestroy(&correction->solution);
    macro_operator_release(&correction->jacobian);
}

static Status update_multigrid(Correction *correction) {
    const MacroOperator *jacobian = &correction->jacobian;
    PetscScalar *scales = NULL;
    TRY_PETSC(VecGetArrayWrite(correction->multigrid.row_scales, &scales));
    for (int cell = 0; cell < jacobian->flow->domain->cells; cell++)
        macro_row_scales(jacobian, cell, scales + (size_t)cell * jacobian->size);
    TRY_PETSC(VecRestoreArrayWrite(correction->multigrid.row_scales, &scales));
    return multigrid_update(&correction->multigrid);
}

/* Since the multigrid was built. Those of mass and energy speak for all rows. */
static Status scales_have_drifted(const Correction *correction, bool *drifted) {
    const MacroOperator *jacobian = &correction->jacobian;
    const Domain *domain = jacobian->flow->domain;
    const PetscScalar *then = NULL;
    TRY_PETSC(VecGetArrayRead(correction->multigrid.row_scales, &then));
    *drifted = false;
    for (int cell = 0; cell < domain->cells; cell++) {
        double now[MACRO_MOST_UNKNOWNS];
        macro_row_scales(jacobian, cell, now);
        for (int row = MACRO_DENSITY; row <= MACRO_THETA; row++) {
            double ratio = now[row] / then[(size_t)cell * jacobian->size + row];
            *drifted |= ratio > LARGEST_DRIFT || ratio * LARGEST_DRIFT < 1;
        }
    }
    TRY_PETSC(VecRestoreArrayRead(correction->multigrid.row_scales, &then));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, drifted, 1, MPI_C_BOOL, MPI_LOR, domain->comm));
    return STATUS_OK;
}

static Status renew_preconditioner_if_due(Correction *correction) {
    bool has_multigrid = correction->multigrid.level_count > 0;
    bool due = correction->age % PRECONDITIONER_LIFE == 0;
    if (!due && has_multigrid)
        TRY(scales_have_drifted(correction, &due));
    correction->age = due ? 1 : correction->age + 1;
    if (due)
        TRY(macro_matrix_assemble(&correction->first_order));
    return due && has_multigrid ? update_multigrid(correction) : STATUS_OK;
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
    TRY(renew_preconditioner_if_due(correction));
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
