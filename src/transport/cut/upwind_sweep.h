/* Solves v . grad f = rate (target - f) on cut cells, for given targets and a given emission of the walls,
 * and keeps only sums of f. On a Cartesian mesh every velocity of an octant meets the cells in the same
 * order, so one visit of each cell is exact, and no distribution need be stored. Neutron transport codes work
 * this way.
 *
 * Ranks form a pipeline, as Koch, Baker and Alcouffe (1992) describe: each sweeps a slab of a beam once its
 * upwind neighbours have, and goes on to the next. The result does not depend on their number. */
#pragma once

#include "transport/cut/beam_kernels.h"

typedef struct {
    BeamSweep data;
    SweepGraph graph;
    const BeamKernels *kernels;
    Transport *transport;
    int beam_count;
    Beam *beams;
    GaussianTable stream; /* one row */
    BoundaryFlux inflow;  /* of the stream, which the first sweep sums for all */
    bool knows_inflow;
    /* [side]: the packed slots that cross it. At a mirror, one set for each image that flies towards it. */
    char *crossing[MESH_SIDES];
    MPI_Request *sending; /* [side * slabs + slab] */
    MPI_Datatype unit;    /* a slot */
} UpwindSweep;

/* Given the values [cell] of one block, with every block in turn. */
typedef void (*BlockVisitor)(void *context, int block, const void *values);

/* The targets and `collisions`, [cell] volumes times rates, stay the caller's, who may change them between
 * sweeps. Allocates in the transport's arena. Starts from a zeroed object, which upwind_sweep_release takes
 * in any state. */
Status upwind_sweep_init(UpwindSweep *sweep, Transport *transport, const GasState *freestream,
                         const GaussianTable *targets, const double *collisions);
void upwind_sweep_release(UpwindSweep *sweep);
/* Only the sums of `data`, for a domain that receives them from other ranks. The caller checks the arena. */
void upwind_sweep_allocate_sums(UpwindSweep *sweep, Transport *transport);

/* Both are collective. They set the sums of `data`, and the transport's boundary flux through
 * the outer boundary alone. */
Status upwind_sweep_run(UpwindSweep *sweep);
Status upwind_sweep_visit(UpwindSweep *sweep, BlockVisitor visit, void *context);
