/* How the ranks of a run share its work.
 *
 * Within a steady pass the blocks of velocities are independent, apart from mirror images and the angles
 * around an axis. So the ranks form velocity groups: each group splits all of space among its ranks, and
 * passes over some of the blocks. The work on moments, which is the targets, the walls and the correction, is
 * split in space once more, among the ranks of all groups. */
#pragma once

#include <stdint.h>

#include "velocity/grid.h"

typedef struct {
    int groups;
    int along[3]; /* the ranks of a group, in each direction */
} Layout;

/* At most so many ranks share the work on the moments of a mesh. With one group they are those of the passes.
 */
static inline int layout_moment_ranks(const Layout *layout, int64_t cells) {
    /* With fewer on a rank, the correction's messages take longer than its arithmetic. */
    enum { FEWEST_CELLS = 100 };
    int ranks = layout->groups * layout->along[0] * layout->along[1] * layout->along[2];
    int64_t most = 1 + cells / FEWEST_CELLS;
    return layout->groups > 1 && most < ranks ? (int)most : ranks;
}

/* A block stays with its mirror images, or with all its angles. */
static inline int layout_most_groups(const VelocityGrid *grid) {
    return grid->blocks / grid->images;
}

/* The blocks of one group. None has more than the first. */
static inline BlockRange layout_blocks(const VelocityGrid *grid, int groups, int group) {
    int64_t sets = layout_most_groups(grid);
    int first = (int)((sets * group + groups - 1) / groups),
        end = (int)((sets * (group + 1) + groups - 1) / groups);
    return (BlockRange){.first = first * grid->images, .end = end * grid->images};
}
