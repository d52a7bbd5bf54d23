/* The data of the transport term, -v . grad f, on one rank's domain: the geometry in the kernels' precision,
 * the boundary conditions, and the buffers of a pass. transport_setup.h fills it, and pass.h uses it.
 *
 * Arrays of `real` are void pointers here, since the precision is chosen at run time. */
#pragma once

#include "collision/model.h"
#include "mesh/domain.h"
#include "transport/limiter.h"
#include "velocity/moment_kernels.h"

/* In axisymmetric flow, the angle between a molecule's velocity and the radial direction shrinks as it flies.
 * That is a flux from each angle of the cylindrical velocity grid to the next. These are one angle's
 * coefficients. */
typedef struct {
    double inflow,
        outflow;          /* times v_z and the cell's planar area, the rates from the last and to the next */
    double behind, ahead; /* scale the differences to the neighbouring angles to an even spacing */
    double reach;         /* in cosines, from this angle to its next face, over the distance from its last */
} AngularFlux;

/* Summed over the faces of all boundaries but symmetry planes. */
typedef struct {
    Conserved net_inflow; /* what enters less what leaves */
    Conserved entering;
    double species_inflow[GAS_MAX_SPECIES]; /* of a mixture: the net inflow of each species' mass */
} BoundaryFlux;

typedef struct {
    const Domain *domain;
    const Collider *collider;
    const PhaseSpace *phase;
    const struct FluxKernels *kernels;
    const struct BoundaryKernels *boundary_kernels;
    Limiter limiter;

    /* On cut cells, it takes the place of faces, given_faces, segment_continues and carried_flux. */
    struct FaceList *face_list;

    void *faces;               /* real [ghosted][direction][3]: the domain's area vectors */
    void *planar_area;         /* real [cell], if axisymmetric */
    AngularFlux *angular_flux; /* [angle], if axisymmetric */
    /* [ghosted]: bit `side` is set if the cell's low face lies on that side of the mesh, and a boundary
     * condition gives the face's value. Symmetry planes give none: their ghosts hold mirror images. */
    uint8_t *given_faces;
    /* [cell]: the next cell along i is in the same segment. A segment is a run of cells whose stencils differ
     * only by a shift, so that the flux kernels work out their addresses once. */
    bool *segment_continues;

    /* What enters through a boundary face is inflow_scale times its row of `inflow`, plus what a wall
     * reflects. At an outflow, the cell's own values take the place of the row. */
    GaussianTable inflow;
    double *inflow_scale;          /* [boundary face]: 1, unless a wall or a subsonic outflow sets it */
    Distribution reflected;        /* a cell for each wall face; not allocated if all walls are diffuse */
    struct Scattering *scattering; /* the lobes that walls emit besides; NULL if none has any */
    int wall_count;
    int *wall_index;            /* [boundary face]: among the wall faces, or -1 */
    int *mirror_component;      /* [boundary face]: that a symmetry plane or the axis reverses, or -1 */
    BoundaryFlux boundary_flux; /* of the latest pass, on this rank */

    BlockRange blocks;     /* that this rank passes over; it has the images and all angles of each */
    int *order;            /* of those blocks: those that fly towards a symmetry plane precede their images */
    bool *started;         /* [block]: this pass has updated its outer cells, and sent its halo */
    char *ghosts[2];       /* [ghosted], for the block at work and the next */
    void *carried_flux[3]; /* through the latest face along each direction: the next cell's inflow */
    void *carried_angular_flux;       /* [cell]: from the previous angle */
    void *carried_angular_difference; /* [cell]: this angle's values less the previous angle's */
    MPI_Datatype unit;                /* one cell of one block */
    Arena arena;
} Transport;

static inline bool boundary_face_is_cut(const BoundaryFace *face) {
    return face->inward == 0;
}

/* The place in a buffer of ghosts of the first (`layer` 0) or second ghost beyond a boundary face. The faces
 * of cut cells come last among the boundary faces, and their ghosts follow the ghosted cells, from the last
 * back. */
static inline int boundary_ghost(const Domain *domain, const BoundaryFace *face, int layer) {
    if (!boundary_face_is_cut(face))
        return face->ghosted - (layer + 1) * face->inward;
    int faces_after = domain->boundary_count - 1 - (int)(face - domain->boundary);
    return domain->ghosted_cells + GHOSTS * faces_after + layer;
}

/* The [cell] index of the second cell from a boundary face. A cut cell stands in for its own. */
static inline int boundary_second_cell(const Domain *domain, const BoundaryFace *face) {
    if (boundary_face_is_cut(face))
        return face->cell;
    int stride = 1;
    for (int d = 0; d < face->direction; d++)
        stride *= domain->count[d];
    return face->cell + (face->inward > 0 ? stride : -stride);
}
