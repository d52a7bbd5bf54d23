/* The matrix has a block for each pair of neighbouring cells. A block's columns are the operator's responses
 * to a unit change of each unknown. */
#include "solver/steady/macro_matrix.h"

#include <string.h>

#include "base/collective.h"
#include "mesh/halo.h"
#include "solver/steady/macro_packing.h"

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

Status macro_matrix_init(MacroMatrix *first_order, const MacroOperator *jacobian, Arena *arena) {
    first_order->jacobian = jacobian;
    const Domain *domain = jacobian->flow->domain;
    PetscInt size = jacobian->size;
    PetscInt rows = size * domain->cells;
    PetscInt first = 0;
    PetscInt *own = ARENA_NEW(arena, PetscInt, domain->cells),
             *others = ARENA_NEW(arena, PetscInt, domain->cells);
    first_order->row = ARENA_NEW(arena, PetscInt, domain->ghosted_cells);
    TRY(collective_status(domain->comm, arena_check(arena)));
    count_blocks(jacobian, own, others);
    TRY_PETSC(MatCreateBAIJ(domain->comm, size, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, 0, own, 0,
                            others, &first_order->matrix));
    TRY_PETSC(MatSetOption(first_order->matrix, MAT_ROW_ORIENTED, PETSC_FALSE));
    TRY_PETSC(MatSetOption(first_order->matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
    TRY_PETSC(MatGetOwnershipRange(first_order->matrix, &first, NULL));
    for (int cell = 0; cell < domain->cells; cell++)
        first_order->row[domain->ghosted_index[cell]] = first / size + cell;
    return halo_exchange(&domain->halo[0], MPIU_INT, first_order->row);
}

static void unit_change(const MacroOperator *jacobian, int ghosted, int unknown, MacroChange *change) {
    double unknowns[MACRO_MOST_UNKNOWNS] = {0};
    unknowns[unknown] = 1;
    macro_unpack(jacobian, ghosted, unknowns, change);
}

/* Adds to the block that couples `cell` to the cell at `ghosted`. `columns` are the first one's losses for a
 * unit change of each unknown of the second. Rows of other ranks are left to them. */
static Status add_block(const MacroMatrix *first_order, int cell, int ghosted, const MacroLoss *columns,
                        double sign) {
    const MacroOperator *jacobian = first_order->jacobian;
    if (cell < 0)
        return STATUS_OK;
    double block[MACRO_MOST_UNKNOWNS * MACRO_MOST_UNKNOWNS];
    memset(block, 0, sizeof(double) * jacobian->size * jacobian->size);
    for (int n = 0; n < jacobian->size; n++)
        macro_pack(jacobian, cell, &columns[n], block + (ptrdiff_t)n * jacobian->size);
    for (int n = 0; n < jacobian->size * jacobian->size; n++)
        block[n] *= sign;
    TRY_PETSC(MatSetValuesBlocked(first_order->matrix, 1,
                                  &first_order->row[jacobian->flow->domain->ghosted_index[cell]], 1,
                                  &first_order->row[ghosted], block, ADD_VALUES));
    return STATUS_OK;
}

static Status add_face(const MacroMatrix *first_order, const MacroFace *face) {
    const MacroOperator *jacobian = first_order->jacobian;
    for (int side = 0; side < (face->boundary < 0 ? 2 : 1); side++) {
        int ghosted = face->side[side].ghosted;
        MacroLoss columns[MACRO_MOST_UNKNOWNS];
        for (int n = 0; n < jacobian->size; n++) {
            MacroChange change;
            unit_change(jacobian, ghosted, n, &change);
            macro_side_loss(jacobian, face, side, &change, &change, &columns[n]);
        }
        TRY(add_block(first_order, face->side[side].cell, ghosted, columns, 1));
        if (face->boundary < 0)
            TRY(add_block(first_order, face->side[1 - side].cell, ghosted, columns, -1));
    }
    return STATUS_OK;
}

Status macro_matrix_assemble(const MacroMatrix *first_order) {
    const MacroOperator *jacobian = first_order->jacobian;
    const Domain *domain = jacobian->flow->domain;
    TRY_PETSC(MatZeroEntries(first_order->matrix));
    for (int cell = 0; cell < domain->cells; cell++) {
        MacroLoss columns[MACRO_MOST_UNKNOWNS];
        for (int n = 0; n < jacobian->size; n++) {
            MacroChange change;
            unit_change(jacobian, domain->ghosted_index[cell], n, &change);
            macro_cell_loss(jacobian, cell, &change, &columns[n]);
        }
        TRY(add_block(first_order, cell, domain->ghosted_index[cell], columns, 1));
    }
    for (int n = 0; n < jacobian->face_count; n++)
        TRY(add_face(first_order, &jacobian->faces[n]));
    TRY_PETSC(MatAssemblyBegin(first_order->matrix, MAT_FINAL_ASSEMBLY));
    TRY_PETSC(MatAssemblyEnd(first_order->matrix, MAT_FINAL_ASSEMBLY));
    return STATUS_OK;
}
