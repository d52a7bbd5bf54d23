/* A velocity grid: the nodes and weights of a quadrature over velocity, cut into blocks. A block is
 * BLOCK_LANES nodes with neighbouring directions, which the vector kernels treat together; a lane is a place
 * in a block. grid_setup.h makes a grid. */
#pragma once

#include <math.h>

#include "base/arena.h"
#include "base/precision.h"
#include "velocity/axes.h"

/* Two of the widest vectors in single precision. A larger block would span more directions, which one order
 * of the cells suits less well in a sweep. */
enum { BLOCK_LANES = 32 };

/* Which velocity components are resolved: v_x; v_x and v_y; all three on a cylindrical grid, which is the
 * half v_z > 0 of a distribution that is even in v_z; or all three on a Cartesian grid. */
typedef enum { SPACE_LINE, SPACE_PLANE, SPACE_HALF, SPACE_FULL } VelocitySpace;

static inline int space_components(VelocitySpace space) {
    if (space == SPACE_LINE)
        return 1;
    return space == SPACE_PLANE ? 2 : 3;
}

/* The components in which the gas can have a mean velocity. */
static inline int space_drift_components(VelocitySpace space) {
    return space == SPACE_HALF ? 2 : space_components(space);
}

/* A slot is block * BLOCK_LANES + lane. Slots without a node pad a block: they have weight 0 and hold 0.
 *
 * The mirror image of a block is a block with its lanes in the same order. In a cylindrical grid a block has
 * one angle, and `angles` consecutive blocks share their other coordinates, from inward to outward. */
typedef struct {
    VelocityAxes axes;
    VelocitySpace space;
    int nodes;             /* velocities, numbered through the axes' product with the last axis fastest */
    double (*velocity)[3]; /* [node] */
    double *weight;        /* [node] */
    int (*index)[3];       /* [node]: along each axis */
    int *slot;             /* [node] */
    bool *outermost;       /* [node]: on the edge of the grid */
    int *product_node;     /* [the axes' product]: the node there, or -1 outside the ball */
    bool complete;         /* Cartesian, and no node is left out */

    int blocks, angles;
    int images;     /* consecutive blocks that are mirror images, or the angles, of the first of them */
    int *slot_node; /* [slot]: its node, or -1 */
    int (*mirror_block)[3]; /* [block]: its image in each mirrored component */
    double (*direction)[3]; /* [block]: mean unit vector */
    Arena arena;
} VelocityGrid;

/* Consecutive blocks, from `first` up to but not including `end`. */
typedef struct {
    int first, end;
} BlockRange;

static inline BlockRange velocity_grid_all_blocks(const VelocityGrid *grid) {
    return (BlockRange){.end = grid->blocks};
}

static inline int block_range_size(BlockRange blocks) {
    return blocks.end - blocks.first;
}

/* The smallest gap between two values of v_x. */
static inline double velocity_grid_finest_spacing(const VelocityGrid *grid) {
    const Axis *axis = &grid->axes.axis[0];
    double finest = INFINITY;
    for (int n = 0; n < axis->points; n++)
        finest = fmin(finest, axis->weight[n]);
    return finest;
}

/* The index into product_node of the point with these indices along the axes. */
static inline size_t velocity_product_index(const VelocityAxes *axes, const int index[3]) {
    return ((size_t)index[0] * axes->axis[1].points + index[1]) * axes->axis[2].points + index[2];
}
