/* Cells are joined by their indices in the whole mesh, so the aggregates do not depend on how it is split. */
#include "solver/steady/aggregates.h"

#include <stdbool.h>

/* Boxes are merged until they have this many cells. In smaller ones ILU sees too little of the stream's path:
 * with 64, GMRES took 10% more iterations on cut cells. Larger ones leave more ranks idle. */
enum { FEWEST_BOX_CELLS = 256 };

/* Splitting `length` places evenly into `parts`: the part of a place, and the first place of a part. */
static int part_of(int place, int length, int parts) {
    return (int)((int64_t)place * parts / length);
}

static int part_start(int part, int length, int parts) {
    return (int)(((int64_t)part * length + parts - 1) / parts);
}

int64_t level_cell_count(const LevelGrid *level) {
    return (int64_t)level->cells[0] * level->cells[1] * level->cells[2];
}

int level_box_count(const LevelGrid *level) {
    return level->boxes[0] * level->boxes[1] * level->boxes[2];
}

/* Of the directions that are split, that in which the boxes are thinnest. */
static int thinnest_direction(const LevelGrid *level) {
    int thinnest = -1;
    for (int d = 0; d < 3; d++)
        if (level->boxes[d] > 1 && (thinnest < 0 || (int64_t)level->cells[d] * level->boxes[thinnest] <
                                                        (int64_t)level->cells[thinnest] * level->boxes[d]))
            thinnest = d;
    return thinnest;
}

LevelGrid level_coarsen(const LevelGrid *fine) {
    LevelGrid coarse;
    for (int d = 0; d < 3; d++) {
        coarse.cells[d] = (fine->cells[d] + 1) / 2;
        coarse.boxes[d] = fine->boxes[d] < coarse.cells[d] ? fine->boxes[d] : coarse.cells[d];
    }
    while (level_box_count(&coarse) > 1 &&
           level_cell_count(&coarse) < (int64_t)FEWEST_BOX_CELLS * level_box_count(&coarse)) {
        int d = thinnest_direction(&coarse);
        coarse.boxes[d] = (coarse.boxes[d] + 1) / 2;
    }
    return coarse;
}

int64_t level_aggregate_row(const LevelGrid *coarse, const LevelGrid *fine, const int index[3]) {
    int64_t first[3], count[3], place[3];
    for (int d = 0; d < 3; d++) {
        int aggregate = part_of(index[d], fine->cells[d], coarse->cells[d]);
        int box = part_of(aggregate, coarse->cells[d], coarse->boxes[d]);
        first[d] = part_start(box, coarse->cells[d], coarse->boxes[d]);
        count[d] = part_start(box + 1, coarse->cells[d], coarse->boxes[d]) - first[d];
        place[d] = aggregate - first[d];
    }
    int64_t in_earlier_boxes = first[2] * coarse->cells[1] * coarse->cells[0] +
                               count[2] * (first[1] * coarse->cells[0] + count[1] * first[0]);
    return in_earlier_boxes + (place[2] * count[1] + place[1]) * count[0] + place[0];
}

IndexRange level_own_cells(const LevelGrid *level, const int ranks_along[3], int rank) {
    IndexRange own = {0};
    if (rank >= ranks_along[0] * ranks_along[1] * ranks_along[2])
        return own;
    for (int d = 0; d < 3; d++) {
        int place = rank % ranks_along[d];
        rank /= ranks_along[d];
        int box = part_of(place, ranks_along[d], level->boxes[d]);
        bool is_owner = place == part_start(box, ranks_along[d], level->boxes[d]);
        own.begin[d] = part_start(box, level->cells[d], level->boxes[d]);
        own.end[d] = is_owner ? part_start(box + 1, level->cells[d], level->boxes[d]) : own.begin[d];
    }
    return own;
}
