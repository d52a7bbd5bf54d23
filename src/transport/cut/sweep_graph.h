/* One rank's cut cells as a sweep walks them: where the value on each face is kept, and by which ports gas
 * enters and leaves each control volume. All of it is in the mesh's frame.
 *
 * A sweep keeps face values in slots. Each line of cells has one slot, which carries the value from cell to
 * cell along that line. An aperture that leads to a control volume added by splitting has a slot of its own.
 */
#pragma once

#include "mesh/domain.h"

/* An aperture or a wall piece of a cut control volume. */
typedef struct {
    int side; /* of an aperture */
    int slot; /* of an aperture; of a wall piece, its index among the boundary faces */
    double area;
    double outward[3]; /* unit normal */
    double offset[3];  /* from the control volume's centre, in its cell's widths */
} Port;

typedef struct {
    int cell;       /* on this rank */
    bool last;      /* of the control volumes of its cell */
    bool sharp;     /* its wall has a convex edge, or two sides */
    int apertures;  /* they come first among its ports */
    int port_count; /* then its wall pieces */
    const Port *ports;
    /* [wall piece][port], if sharp: how much of the port lies in front of the piece, from 0 to 1 */
    const float *in_view;
    double planar_area;
} SweptVolume;

/* A slab is so many layers of cells across the mesh's last direction. A rank passes a beam on to its
 * neighbours after each. Thinner ones would fill the pipeline sooner, but take more messages and suit the
 * cache less. */
enum { SLAB_LAYERS = 4 };

/* The faces on one side of the rank's box, slab by slab, in an order that the rank beyond it shares. */
typedef struct {
    int count;
    int *first_of_slab; /* [slab + 1] */
    int *slot;
    double *open_area;
    int neighbour; /* the rank beyond it, or MPI_PROC_NULL on the mesh's boundary */
    bool mirror;   /* it is a symmetry plane or the axis */
} BoxSide;

typedef struct {
    const Domain *domain;
    int *entry; /* [cell of the box]: its first place in `volumes`, or CELL_WHOLE or CELL_SOLID */
    SweptVolume *volumes;
    int most_ports;
    double *planes[3]; /* of the box; 0 and 1 along a direction that the mesh lacks */
    int first_line_slot[3];
    int slots;
    int slabs; /* 1 unless there is a rank beside the box to pass them to */
    BoxSide sides[MESH_SIDES];
} SweepGraph;

Status sweep_graph_init(SweepGraph *graph, const Domain *domain, Arena *arena);

/* The slot of the line along `direction` through a cell, whose `place` counts from the box's first. */
static inline int graph_line_slot(const SweepGraph *graph, int direction, const int place[3]) {
    const int *count = graph->domain->count;
    int fast = direction == 0 ? 1 : 0, slow = direction == 2 ? 1 : 2;
    return graph->first_line_slot[direction] + place[slow] * count[fast] + place[fast];
}
