/* The levels of the correction's multigrid as grids of indices: which cells each coarse cell joins, which
 * rank has it, and its row in the level's matrix. No MPI. */
#pragma once

#include <stdint.h>

#include "mesh/index_range.h"

/* A level is split into boxes, each on one rank. Coarse levels have fewer boxes than there are ranks. */
typedef struct {
    int cells[3];
    int boxes[3];
} LevelGrid;

int64_t level_cell_count(const LevelGrid *level);
int level_box_count(const LevelGrid *level);

/* Its cells are aggregates of two finer ones along each direction. */
LevelGrid level_coarsen(const LevelGrid *fine);
/* The row of the aggregate that the finer level's cell `index` belongs to. Rows go box by box, and so rank by
 * rank. */
int64_t level_aggregate_row(const LevelGrid *coarse, const LevelGrid *fine, const int index[3]);

/* The cells that a rank has, which may be none. The ranks are arranged as `ranks_along` says, with i fastest.
 * A box goes to the rank at its first corner. */
IndexRange level_own_cells(const LevelGrid *level, const int ranks_along[3], int rank);
