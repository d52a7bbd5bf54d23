#include "velocity/blocks.h"

#include <math.h>
#include <stdlib.h>

#include "base/vector3.h"

/* A node from which others follow by mirroring, or by turning about x. */
typedef struct {
    int node;
    double direction[3];
    double key;
} Seed;

static int compare_seeds(const void *left, const void *right) {
    const Seed *a = left, *b = right;
    return a->key != b->key ? (a->key < b->key ? -1 : 1) : a->node - b->node;
}

static int widest_component(const Seed *seeds, int count) {
    int widest = 0;
    double most = -1;
    for (int d = 0; d < 3; d++) {
        double low = 1, high = -1;
        for (int n = 0; n < count; n++) {
            low = fmin(low, seeds[n].direction[d]);
            high = fmax(high, seeds[n].direction[d]);
        }
        if (high - low > most) {
            most = high - low;
            widest = d;
        }
    }
    return widest;
}

/* Bisects the directions, always between two blocks. */
static void group_by_direction(Seed *seeds, int count) { // NOLINT(misc-no-recursion): logarithmic depth
    if (count <= BLOCK_LANES)
        return;
    int component = widest_component(seeds, count);
    for (int n = 0; n < count; n++)
        seeds[n].key = seeds[n].direction[component];
    qsort(seeds, (size_t)count, sizeof *seeds, compare_seeds);
    int half = (count + BLOCK_LANES - 1) / BLOCK_LANES / 2 * BLOCK_LANES;
    group_by_direction(seeds, half);
    group_by_direction(seeds + half, count - half);
}

static bool is_seed(const VelocityGrid *grid, int node) {
    if (grid->axes.cylindrical)
        return grid->index[node][2] == 0;
    for (int d = 0; d < 3; d++)
        if (grid->axes.mirrored[d] && grid->velocity[node][d] > 0)
            return false;
    return true;
}

static int list_seeds(const VelocityGrid *grid, Seed *seeds) {
    int count = 0;
    for (int node = 0; node < grid->nodes; node++) {
        if (!is_seed(grid, node))
            continue;
        const double *v = grid->velocity[node];
        double speed = fmax(vector_length(v), 1e-300);
        seeds[count++] = (Seed){node, {v[0] / speed, v[1] / speed, v[2] / speed}, atan2(v[1], v[0])};
    }
    if (grid->space == SPACE_FULL)
        group_by_direction(seeds, count);
    else
        qsort(seeds, (size_t)count, sizeof *seeds, compare_seeds);
    return count;
}

/* An image is an angle of a cylindrical grid, or else a set of mirrorings, one bit for each that the grid
 * has. */
static int mirror_bit(const VelocityGrid *grid, int component) {
    int bit = 1;
    for (int d = 0; d < component; d++)
        bit <<= grid->axes.mirrored[d];
    return bit;
}

static int image_node(const VelocityGrid *grid, int seed, int image) {
    int index[3] = {grid->index[seed][0], grid->index[seed][1], grid->index[seed][2]};
    if (grid->axes.cylindrical)
        index[2] = grid->angles - 1 - image;
    else
        for (int d = 0; d < 3; d++)
            if (grid->axes.mirrored[d] && (image & mirror_bit(grid, d)))
                index[d] = grid->axes.axis[d].points - 1 - index[d];
    return grid->product_node[velocity_product_index(&grid->axes, index)];
}

static void fill_block(VelocityGrid *grid, int block, int image, const Seed *seeds, int count) {
    for (int lane = 0; lane < BLOCK_LANES; lane++) {
        int node = lane < count ? image_node(grid, seeds[lane].node, image) : -1;
        grid->slot_node[block * BLOCK_LANES + lane] = node;
        if (node < 0)
            continue;
        grid->slot[node] = block * BLOCK_LANES + lane;
        const double *v = grid->velocity[node];
        for (int d = 0; d < 3; d++)
            grid->direction[block][d] += v[d] / fmax(vector_length(v), 1e-300) / fmin(count, BLOCK_LANES);
    }
    for (int d = 0; d < 3; d++) {
        int mirrored = grid->axes.cylindrical ? grid->angles - 1 - image : image ^ mirror_bit(grid, d);
        grid->mirror_block[block][d] = grid->axes.mirrored[d] ? block - image + mirrored : block;
    }
}

Status blocks_arrange(VelocityGrid *grid) {
    Seed *seeds = ARENA_NEW(&grid->arena, Seed, grid->nodes);
    TRY(arena_check(&grid->arena));
    int count = list_seeds(grid, seeds);
    grid->angles = grid->axes.cylindrical ? grid->axes.axis[2].points : 1;
    int images = grid->axes.cylindrical ? grid->angles : mirror_bit(grid, 3);
    if (count * images != grid->nodes)
        return FAIL(STATUS_BAD_INPUT,
                    "the velocity grid is not its own mirror image, which a symmetry plane needs");
    grid->blocks = (count + BLOCK_LANES - 1) / BLOCK_LANES * images;
    grid->slot_node = ARENA_NEW(&grid->arena, int, grid->blocks *BLOCK_LANES);
    grid->mirror_block = arena_allocate(&grid->arena, (size_t)grid->blocks, sizeof *grid->mirror_block);
    grid->direction = arena_allocate(&grid->arena, (size_t)grid->blocks, sizeof *grid->direction);
    TRY(arena_check(&grid->arena));
    for (int block = 0; block < grid->blocks; block++) {
        int first = block / images * BLOCK_LANES;
        fill_block(grid, block, block % images, seeds + first, count - first);
    }
    return STATUS_OK;
}
