/* A rank sums its own cells of an aggregate before it hands the blocks to PETSc, since the aggregate's row is
 * often another rank's. */
#include "solver/steady/coarse_matrix.h"

#include <petscsf.h>
#include <string.h>

#include "base/collective.h"

/* An aggregate has itself and six neighbours, or a few more across a cut. Any beyond these are added in a
 * second batch. */
enum { MOST_COLUMNS = 16 };

typedef struct {
    PetscInt row, count, column[MOST_COLUMNS];
} CoarseRow;

static MPI_Comm communicator(const CoarseMatrix *coarse) {
    return PetscObjectComm((PetscObject)coarse->fine);
}

static bool is_own(const CoarseMatrix *coarse, PetscInt row) {
    return row >= coarse->first_cell && row < coarse->first_cell + coarse->cells;
}

/* With repeats. Only counts them while `far_cell` is NULL. */
static Status list_far_cells(CoarseMatrix *coarse) {
    coarse->far_count = 0;
    for (PetscInt row = coarse->first_cell; is_own(coarse, row); row++) {
        PetscInt length = 0;
        const PetscInt *columns = NULL;
        TRY_PETSC(MatGetRow(coarse->fine, row * coarse->size, &length, &columns, NULL));
        for (PetscInt n = 0; n < length; n += coarse->size) {
            PetscInt cell = columns[n] / coarse->size;
            if (!is_own(coarse, cell) && coarse->far_cell)
                coarse->far_cell[coarse->far_count] = cell;
            coarse->far_count += !is_own(coarse, cell);
        }
        TRY_PETSC(MatRestoreRow(coarse->fine, row * coarse->size, &length, &columns, NULL));
    }
    return STATUS_OK;
}

static Status fetch_far_aggregates(CoarseMatrix *coarse, PetscLayout *cells, PetscSF *graph) {
    TRY_PETSC(PetscSortRemoveDupsInt(&coarse->far_count, coarse->far_cell));
    TRY_PETSC(PetscLayoutCreateFromSizes(communicator(coarse), coarse->cells, PETSC_DECIDE, 1, cells));
    TRY_PETSC(PetscSFCreate(communicator(coarse), graph));
    TRY_PETSC(
        PetscSFSetGraphLayout(*graph, *cells, coarse->far_count, NULL, PETSC_COPY_VALUES, coarse->far_cell));
    TRY_PETSC(PetscSFBcastBegin(*graph, MPIU_INT, coarse->aggregate, coarse->far_aggregate, MPI_REPLACE));
    TRY_PETSC(PetscSFBcastEnd(*graph, MPIU_INT, coarse->aggregate, coarse->far_aggregate, MPI_REPLACE));
    return STATUS_OK;
}

static Status aggregate_of(const CoarseMatrix *coarse, PetscInt row, PetscInt *aggregate) {
    PetscInt place = row - coarse->first_cell;
    if (!is_own(coarse, row))
        TRY_PETSC(PetscFindInt(row, coarse->far_count, coarse->far_cell, &place));
    *aggregate = is_own(coarse, row) ? coarse->aggregate[place] : coarse->far_aggregate[place];
    return STATUS_OK;
}

/* Until the matrix is preallocated, `pattern` takes one entry of each block in its place. */
static Status flush(const CoarseMatrix *coarse, Mat pattern, CoarseRow *sum) {
    PetscInt size = coarse->size;
    for (PetscInt n = 0; n < sum->count; n++) {
        if (pattern)
            TRY_PETSC(MatSetValue(pattern, sum->row * size, sum->column[n] * size, 0, INSERT_VALUES));
        else
            TRY_PETSC(MatSetValuesBlocked(coarse->matrix, 1, &sum->row, 1, &sum->column[n],
                                          coarse->sums + (size_t)n * size * size, ADD_VALUES));
    }
    memset(coarse->sums, 0, (size_t)sum->count * size * size * sizeof *coarse->sums);
    sum->count = 0;
    return STATUS_OK;
}

/* Where the block of the fine column `cell` is summed. */
static Status find_block(const CoarseMatrix *coarse, Mat pattern, PetscInt cell, CoarseRow *sum,
                         PetscScalar **block) {
    PetscInt column = 0, place = 0;
    TRY(aggregate_of(coarse, cell, &column));
    while (place < sum->count && sum->column[place] != column)
        place++;
    if (place == MOST_COLUMNS) {
        TRY(flush(coarse, pattern, sum));
        place = 0;
    }
    if (place == sum->count)
        sum->column[sum->count++] = column;
    *block = coarse->sums + (size_t)place * coarse->size * coarse->size;
    return STATUS_OK;
}

static Status add_equation(const CoarseMatrix *coarse, Mat pattern, PetscInt cell, PetscInt equation,
                           PetscScalar weight, CoarseRow *sum) {
    PetscInt size = coarse->size, row = (coarse->first_cell + cell) * size + equation, length = 0;
    const PetscInt *columns = NULL;
    const PetscScalar *values = NULL;
    TRY_PETSC(MatGetRow(coarse->fine, row, &length, &columns, &values));
    for (PetscInt n = 0; n < length; n += size) {
        PetscScalar *block = NULL;
        TRY(find_block(coarse, pattern, columns[n] / size, sum, &block));
        for (PetscInt unknown = 0; unknown < size; unknown++)
            block[equation * size + unknown] += weight * values[n + unknown];
    }
    TRY_PETSC(MatRestoreRow(coarse->fine, row, &length, &columns, &values));
    return STATUS_OK;
}

static Status assemble(const CoarseMatrix *coarse, Mat pattern, const PetscScalar *weights) {
    CoarseRow sum = {0};
    for (PetscInt n = 0; n < coarse->cells; n++) {
        PetscInt cell = coarse->order[n];
        if (coarse->aggregate[cell] != sum.row)
            TRY(flush(coarse, pattern, &sum));
        sum.row = coarse->aggregate[cell];
        for (PetscInt equation = 0; equation < (pattern ? 1 : coarse->size); equation++)
            TRY(add_equation(coarse, pattern, cell, equation,
                             weights ? weights[cell * coarse->size + equation] : 1, &sum));
    }
    TRY(flush(coarse, pattern, &sum));
    TRY_PETSC(MatAssemblyBegin(pattern ? pattern : coarse->matrix, MAT_FINAL_ASSEMBLY));
    TRY_PETSC(MatAssemblyEnd(pattern ? pattern : coarse->matrix, MAT_FINAL_ASSEMBLY));
    return STATUS_OK;
}

static Status create_square(const CoarseMatrix *coarse, MatType type, Mat *matrix) {
    PetscInt rows = coarse->own_aggregates * coarse->size;
    TRY_PETSC(MatCreate(communicator(coarse), matrix));
    TRY_PETSC(MatSetSizes(*matrix, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
    TRY_PETSC(MatSetBlockSize(*matrix, coarse->size));
    TRY_PETSC(MatSetType(*matrix, type));
    return STATUS_OK;
}

static Status create_matrix(CoarseMatrix *coarse, Mat *pattern) {
    TRY(create_square(coarse, MATPREALLOCATOR, pattern));
    TRY_PETSC(MatSetUp(*pattern));
    TRY(assemble(coarse, *pattern, NULL));
    TRY(create_square(coarse, MATBAIJ, &coarse->matrix));
    TRY_PETSC(MatPreallocatorPreallocate(*pattern, PETSC_FALSE, coarse->matrix));
    return STATUS_OK;
}

static Status create_interpolation(CoarseMatrix *coarse, Mat *of_one_unknown) {
    TRY_PETSC(MatCreateAIJ(communicator(coarse), coarse->cells, coarse->own_aggregates, PETSC_DETERMINE,
                           PETSC_DETERMINE, coarse->own_aggregates > 0, NULL, 1, NULL, of_one_unknown));
    for (PetscInt cell = 0; cell < coarse->cells; cell++)
        TRY_PETSC(MatSetValue(*of_one_unknown, coarse->first_cell + cell, coarse->aggregate[cell], 1,
                              INSERT_VALUES));
    TRY_PETSC(MatAssemblyBegin(*of_one_unknown, MAT_FINAL_ASSEMBLY));
    TRY_PETSC(MatAssemblyEnd(*of_one_unknown, MAT_FINAL_ASSEMBLY));
    TRY_PETSC(MatCreateMAIJ(*of_one_unknown, coarse->size, &coarse->interpolation));
    return STATUS_OK;
}

static Status allocate(CoarseMatrix *coarse, Arena *arena) {
    PetscInt first = 0, end = 0;
    TRY_PETSC(MatGetBlockSize(coarse->fine, &coarse->size));
    TRY_PETSC(MatGetOwnershipRange(coarse->fine, &first, &end));
    coarse->first_cell = first / coarse->size;
    coarse->cells = (end - first) / coarse->size;
    TRY(list_far_cells(coarse));
    coarse->far_cell = ARENA_NEW(arena, PetscInt, coarse->far_count);
    coarse->far_aggregate = ARENA_NEW(arena, PetscInt, coarse->far_count);
    coarse->order = ARENA_NEW(arena, PetscInt, coarse->cells);
    coarse->sums = ARENA_NEW(arena, PetscScalar, MOST_COLUMNS * coarse->size * coarse->size);
    TRY(arena_check(arena));
    for (PetscInt cell = 0; cell < coarse->cells; cell++)
        coarse->order[cell] = cell;
    TRY_PETSC(PetscSortIntWithPermutation(coarse->cells, coarse->aggregate, coarse->order));
    return list_far_cells(coarse);
}

Status coarse_matrix_init(CoarseMatrix *coarse, Mat fine, PetscInt *aggregate, PetscInt own_aggregates,
                          Arena *arena) {
    *coarse = (CoarseMatrix){.fine = fine, .own_aggregates = own_aggregates};
    coarse->aggregate = aggregate;
    TRY(collective_status(communicator(coarse), allocate(coarse, arena)));
    PetscLayout cells = NULL;
    PetscSF graph = NULL;
    Mat pattern = NULL, of_one_unknown = NULL;
    Status status = fetch_far_aggregates(coarse, &cells, &graph);
    if (status == STATUS_OK)
        status = create_matrix(coarse, &pattern);
    if (status == STATUS_OK)
        status = create_interpolation(coarse, &of_one_unknown);
    (void)PetscLayoutDestroy(&cells);
    (void)PetscSFDestroy(&graph);
    (void)MatDestroy(&pattern);
    (void)MatDestroy(&of_one_unknown);
    return status;
}

void coarse_matrix_release(CoarseMatrix *coarse) {
    (void)MatDestroy(&coarse->matrix);
    (void)MatDestroy(&coarse->interpolation);
}

Status coarse_matrix_update(const CoarseMatrix *coarse, const PetscScalar *weights) {
    TRY_PETSC(MatZeroEntries(coarse->matrix));
    return assemble(coarse, NULL, weights);
}
