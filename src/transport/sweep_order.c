/* A topological sort, by depth-first search, of the graph in which each cell depends on the neighbours upwind
 * of it for the block's mean direction. Cells for which that order is wrong in some lane get a flag, and are
 * swept again. */
#include "transport/sweep_order.h"

#include <float.h>
#include <string.h>

#include "base/vector3.h"

/* What stands for a neighbour that is none of the rank's cells. */
enum { BOUNDARY = -1, HALO = -2 };
/* A cell's state in the search. An OPEN one waits on the stack for its upwind neighbours. */
enum { UNSEEN, OPEN, PLACED, PLACED_FROM_HALO };

typedef struct {
    const Domain *domain;
    int sides;
    int (*neighbour)[MESH_SIDES];    /* [cell]: a cell, BOUNDARY or HALO */
    float (*inward)[MESH_SIDES][3];  /* [cell]: unit normals */
    uint8_t *upwind, *partly_upwind; /* [cell]: sides through which the mean direction, or any lane, enters */
    uint8_t *state;
    int *stack;
} Graph;

static void connect(Graph *graph, int *cell_of_ghosted) {
    const Domain *domain = graph->domain;
    for (int ghosted = 0; ghosted < domain->ghosted_cells; ghosted++)
        cell_of_ghosted[ghosted] = BOUNDARY;
    for (int n = 0; n < domain->halo[0].count; n++)
        cell_of_ghosted[domain->halo[0].ghosts[n]] = HALO;
    for (int cell = 0; cell < domain->cells; cell++)
        cell_of_ghosted[domain->ghosted_index[cell]] = cell;
    for (int cell = 0; cell < domain->cells; cell++)
        for (int side = 0; side < graph->sides; side++) {
            int d = side / 2, sign = side % 2 ? 1 : -1;
            int ghosted = domain->ghosted_index[cell];
            const double *area = domain->face[ghosted + side % 2 * domain->stride[d]][d];
            double scale = -sign / fmax(vector_length(area), DBL_MIN);
            graph->neighbour[cell][side] = cell_of_ghosted[ghosted + sign * domain->stride[d]];
            for (int e = 0; e < 3; e++)
                graph->inward[cell][side][e] = (float)(scale * area[e]);
        }
}

/* The direction of a vector's part in the mesh's dimensions. */
static void unit_in_mesh(int dimensions, const double vector[3], double unit[3]) {
    for (int d = 0; d < 3; d++)
        unit[d] = d < dimensions ? vector[d] : 0;
    double length = fmax(vector_length(unit), DBL_MIN);
    for (int d = 0; d < 3; d++)
        unit[d] /= length;
}

/* The sine of the widest angle between a lane and the mean direction; above 1 past a right angle. */
static double block_spread(const VelocityGrid *grid, int block, int dimensions, const double mean[3]) {
    double cosine = 1;
    for (int lane = 0; lane < BLOCK_LANES; lane++) {
        int node = grid->slot_node[block * BLOCK_LANES + lane];
        double unit[3];
        if (node < 0)
            break;
        unit_in_mesh(dimensions, grid->velocity[node], unit);
        cosine = fmin(cosine, vector_dot(unit, mean));
    }
    return cosine > 0 ? sqrt(1 - cosine * cosine) : 2;
}

static void find_upwind_sides(Graph *graph, const VelocityGrid *grid, int block) {
    double mean[3];
    unit_in_mesh(graph->domain->dimensions, grid->direction[block], mean);
    double spread = block_spread(grid, block, graph->domain->dimensions, mean);
    for (int cell = 0; cell < graph->domain->cells; cell++) {
        unsigned upwind = 0, partly = 0;
        for (int side = 0; side < graph->sides; side++) {
            const float *normal = graph->inward[cell][side];
            double cosine = mean[0] * normal[0] + mean[1] * normal[1] + mean[2] * normal[2];
            upwind |= (unsigned)(cosine > 0) << side;
            partly |= (unsigned)(cosine > -spread) << side;
        }
        graph->upwind[cell] = (uint8_t)upwind;
        graph->partly_upwind[cell] = (uint8_t)partly;
    }
}

/* Trying i last keeps runs of the order along i, where memory is contiguous. */
static int unseen_upwind_cell(const Graph *graph, int cell) {
    for (int side = MESH_SIDES - 1; side >= 0; side--) {
        int next = graph->neighbour[cell][side];
        if ((graph->upwind[cell] >> side & 1) && next >= 0 && graph->state[next] == UNSEEN)
            return next;
    }
    return -1;
}

/* Returns the cell's entry in the order, with its flags. */
static uint32_t place(Graph *graph, int cell) {
    uint32_t entry = (uint32_t)cell;
    for (int side = 0; side < graph->sides; side++) {
        int next = graph->neighbour[cell][side];
        if (!(graph->partly_upwind[cell] >> side & 1) || next == BOUNDARY)
            continue;
        if (next == HALO || graph->state[next] == PLACED_FROM_HALO)
            entry |= SWEEP_FROM_HALO;
        else if (graph->state[next] < PLACED)
            entry |= SWEEP_AGAINST;
    }
    graph->state[cell] = entry & SWEEP_FROM_HALO ? PLACED_FROM_HALO : PLACED;
    return entry;
}

/* Depth first: a cell is placed after all its upwind neighbours, except where they form a cycle. */
static void sort_cells(Graph *graph, uint32_t *order) {
    memset(graph->state, UNSEEN, (size_t)graph->domain->cells);
    for (int root = 0; root < graph->domain->cells; root++) {
        int depth = 0;
        for (int next = graph->state[root] == UNSEEN ? root : -1; next >= 0 || depth > 0;) {
            if (next >= 0) {
                graph->state[next] = OPEN;
                graph->stack[depth++] = next;
            } else {
                *order++ = place(graph, graph->stack[--depth]);
            }
            next = depth > 0 ? unseen_upwind_cell(graph, graph->stack[depth - 1]) : -1;
        }
    }
}

Status sweep_order_fill(const Domain *domain, const VelocityGrid *grid, BlockRange blocks, uint32_t *order) {
    Arena arena = {0};
    size_t cells = (size_t)domain->cells;
    Graph graph = {.domain = domain, .sides = 2 * domain->dimensions};
    graph.neighbour = arena_allocate(&arena, cells, sizeof *graph.neighbour);
    graph.inward = arena_allocate(&arena, cells, sizeof *graph.inward);
    graph.upwind = ARENA_NEW(&arena, uint8_t, cells);
    graph.partly_upwind = ARENA_NEW(&arena, uint8_t, cells);
    graph.state = ARENA_NEW(&arena, uint8_t, cells);
    graph.stack = ARENA_NEW(&arena, int, domain->ghosted_cells);
    Status status = arena_check(&arena);
    if (status == STATUS_OK)
        connect(&graph, graph.stack); /* the stack is not yet in use, and is large enough for its table */
    for (int block = blocks.first; block < blocks.end && status == STATUS_OK; block++) {
        find_upwind_sides(&graph, grid, block);
        sort_cells(&graph, order + (size_t)(block - blocks.first) * cells);
    }
    arena_free(&arena);
    return status;
}
