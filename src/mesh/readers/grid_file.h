/* A structured grid as its file has it. Messages leave the file's name to the caller. */
#pragma once

#include "mesh/geometry.h"
#include "mesh/index_range.h"
#include "mesh/readers/points.h"

enum { GRID_MAX_BLOCKS = 256, GRID_MAX_NODES = 20000000, GRID_MAX_BOUNDARIES = 2048 };

typedef struct {
    int nodes[3];           /* 1 along k in a 2D file */
    double (*positions)[3]; /* [k][j][i] */
} Block;

typedef struct {
    int block_count;
    Block blocks[GRID_MAX_BLOCKS];
    size_t node_count;
    int boundary_count;
    BoundaryRequest boundaries[GRID_MAX_BOUNDARIES]; /* with all their nodes given */
    int block_of_boundary[GRID_MAX_BOUNDARIES];
    double unit; /* in metres, if the file says; else 0 */
} GridFile;

static inline double *block_node(const Block *block, const int index[3]) {
    return block->positions[index_offset(block->nodes, index)];
}

static inline Points block_points(const Block *block) {
    return (Points){index_count(block->nodes), block->positions};
}

/* Whether `point` is that node, given the size of the cells around it. */
bool block_node_is_at(const Block *block, const int index[3], const double point[3]);

/* Appends a block with room for its nodes, or refuses one past the limits. */
Status grid_add_block(GridFile *grid, const int64_t nodes[3], Arena *arena);

/* Plot3D or CGNS, by the file's content. */
Status grid_read(const char *path, const char *bytes, size_t size, Arena *arena, GridFile *grid);
Status grid_read_plot3d(const char *bytes, size_t size, Arena *arena, GridFile *grid);
Status grid_read_cgns(const char *path, Arena *arena, GridFile *grid);

/* Leaves a single block, indexed like the first, with the boundaries that are on its sides. */
Status grid_join_blocks(GridFile *grid, Arena *arena);

typedef struct {
    int dimensions;
    bool wedge;
    int file_direction[3]; /* of each of the block's directions */
    Frame frame;
} Flattening;

/* Turns the block into the solver's frame, completing `frame`. One plane or two parallel ones become a 2D
 * block in z = 0, and so does a wedge, with its radius along y. */
Status grid_flatten(Block *block, Frame frame, Flattening *result);
