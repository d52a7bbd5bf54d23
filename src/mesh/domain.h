/* One rank's box of a mesh, as a DMDA splits it, with its metrics in the wind frame and its halos.
 *
 * Arrays are indexed in one of two ways, both with i fastest. [cell] counts the rank's own cells. [ghosted]
 * counts the same box with GHOSTS layers of ghost cells around it, along each of the mesh's directions.
 *
 * On cut cells, a "cell" is a control volume. Those that splitting adds follow the box in both numberings,
 * and a solid cell has the volume 0.
 *
 * A small mesh is split among the first few ranks only. The others have an empty box, and still take part in
 * every collective call. */
#pragma once

#include "mesh/halo.h"
#include "mesh/mesh.h"
#include "mesh/wind_frame.h"

/* A second-order flux reads two cells on each side of its face. */
enum { GHOSTS = 2 };

/* A face that has a boundary condition. Periodic sides and cuts have none, since halos cross them. */
typedef struct {
    const Patch *patch;
    int cell, ghosted; /* the cell next to the face, in both numberings */
    int piece;         /* among the wall pieces of cut cells, or -1 */
    /* The next three are not set on a cut cell. */
    int inward;        /* the step in the ghosted index that leads away from the face, into the gas */
    int direction;     /* 0, 1 or 2 for a face of constant i, j or k */
    int ghosted_face;  /* the ghosted index of the cell whose low face this is */
    double outward[3]; /* area vector, out of the gas */
} BoundaryFace;

typedef struct {
    const Mesh *mesh;
    MPI_Comm comm;
    int dimensions, ranks_along[3];
    PetscInt *counts_along[3]; /* [place among the ranks along that direction]: the cells of its box */
    WindFrame wind;

    int first[3], count[3]; /* the rank's box, in the whole mesh */
    int stride[3];          /* of the ghosted index */
    int cells, ghosted_cells;
    int box_cells, ghosted_box_cells; /* without the added control volumes */
    int *ghosted_index;               /* [cell] */
    int *added_id;                    /* [cell - box_cells]: its number among the mesh's control volumes */
    int *added_ghosted; /* [added control volume of the mesh]: its ghosted index, or -1 if it is far away */

    double *volume; /* [ghosted], halo included; 0 beyond a boundary */
    double (
        *face)[3][3];    /* [ghosted][direction]: uncut area vector of the low face, towards higher indices */
    double *surface;     /* [cell]: the area of all its faces */
    double *planar_area; /* [cell]: its area in the meridian plane; only in an axisymmetric mesh */

    int boundary_count;
    BoundaryFace *boundary; /* ordered by side, then by cell */

    /* They fill the ghosts that stand for cells: across a rank's edge, a periodic side or a cut. */
    Halo halo[GHOSTS]; /* one and two layers deep, within a [ghosted] array */
    Halo cell_halo;    /* two layers deep, from a [cell] array into a [ghosted] one */
    Arena arena;
} Domain;

typedef enum { BY_CELL, BY_GHOSTED_INDEX } Numbering;

typedef struct {
    int rank;
    int index;    /* of the cell, on that rank */
    int box_size; /* the cells of that rank's box */
} CellOwner;

/* The (i, j, k) of one of the rank's cells, in the whole mesh. */
void domain_cell_index(const Domain *domain, int cell, int index[3]);
/* The reverse, for any cell of the mesh, in either numbering. */
CellOwner domain_owner(const Domain *domain, const int index[3], Numbering numbering);

/* The owners of all control volumes that splitting has added to the mesh, in its order; NULL if the arena is
 * out of memory. */
PetscSFNode *domain_added_owners(const Domain *domain, Numbering numbering, Arena *arena);

/* A cell's number among the control volumes of the whole mesh; see cut/cut_cells.h. */
int domain_volume_id(const Domain *domain, int cell);
/* The reverse; -1 if another rank owns it. */
int domain_cell_of(const Domain *domain, int id);
/* For a control volume of this rank, or one next to its box. */
int domain_ghosted_of(const Domain *domain, int id);
/* The cell of the box in which a cell lies: itself, unless splitting added it. */
int domain_box_cell(const Domain *domain, int cell);

/* The cells on one side of the rank's box, across `direction`. */
static inline int domain_side_cells(const Domain *domain, int direction) {
    return domain->count[(direction + 1) % 3] * domain->count[(direction + 2) % 3];
}

static inline void domain_to_wind_frame(const Domain *domain, double vector[3]) {
    wind_from_mesh(&domain->wind, vector);
}

static inline void domain_to_mesh_frame(const Domain *domain, double vector[3]) {
    wind_to_mesh(&domain->wind, vector);
}
