/* One structured block of cells with its boundaries, known to every rank. No MPI and no PETSc.
 *
 * The block is right-handed. In 1D it lies along x, and in 2D in the x-y plane; y is the radius of an
 * axisymmetric one. Directions past `dimensions` have one cell and one node. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"
#include "mesh/cut/cut_cells.h"
#include "mesh/surface/surface.h"

/* Checkpoints store these values: add at the end. */
typedef enum {
    BOUNDARY_FREESTREAM,
    BOUNDARY_OUTFLOW,
    BOUNDARY_WALL,
    BOUNDARY_SYMMETRY,     /* a plane normal to x, y or z */
    BOUNDARY_AXIS,         /* faces without area: y = 0 of an axisymmetric block, or a collapsed side */
    BOUNDARY_PERIODIC,     /* joins the opposite side; also the seam of an O-grid */
    BOUNDARY_CUT,          /* joins its own side, reversed along `cut_direction`: the wake of a C-grid */
    BOUNDARY_BEHIND_SHOCK, /* the Rankine-Hugoniot state of the freestream flows in */
    BOUNDARY_SLIP_WALL,    /* only ever requested: its patch is a BOUNDARY_WALL with WALL_SLIP */
} BoundaryKind;

/* Whose properties a wall patch has. Checkpoints store these values too. */
enum {
    WALL_MAIN,       /* the case's `wall`, or its low plate */
    WALL_HIGH_PLATE, /* the case's high plate */
    WALL_SLIP,       /* reflects specularly, and so takes no shear or heat, whatever the case says */
    WALL_COUNT
};

/* Sides are numbered 2 * direction, plus 1 for the high end: imin, imax, jmin, jmax, kmin, kmax. */
enum { MESH_SIDES = 6, MESH_MAX_PATCHES = 64 };

/* What a case may call a wall patch: the name of its boundary, in the case or in a CGNS file; its family
 * there; and its side, in the file's own indices. */
enum { PATCH_OWN_NAME, PATCH_FAMILY_NAME, PATCH_SIDE_NAME, PATCH_NAMES };

typedef struct {
    BoundaryKind kind;
    int side;
    int begin[3], end[3];                    /* the cells behind its faces; `end` is exclusive */
    int wall;                                /* WALL_MAIN, WALL_HIGH_PLATE or WALL_SLIP */
    int cut_direction, cut_sum;              /* cell n along that direction faces cell cut_sum - n */
    char names[PATCH_NAMES][PART_NAME_SIZE]; /* all empty, unless MeshScales asks for them */
} Patch;

typedef struct Mesh Mesh;
struct Mesh {
    int dimensions;
    bool axisymmetric;
    int cells[3];
    /* Shapes compute their nodes on demand, so that no rank need hold them all. */
    void (*node)(const Mesh *mesh, const int index[3], double position[3]);
    const void *node_data;

    int patch_count;
    Patch patches[MESH_MAX_PATCHES]; /* they tile the sides of the first `dimensions` directions */
    bool mirrored[3];                /* the whole body is this part and its image in x, y or z = 0 */

    /* A Cartesian block may hold a body that cuts its cells. Both are NULL on a body-fitted mesh. */
    const Surface *surface;
    const CutCells *cut;

    double body_length;                      /* the Knudsen number's length: diameter, chord or gap */
    double reference_area, reference_length; /* defaults of the coefficients, for the whole body */
    bool automatic_extent;                   /* the outer boundary was placed by the shape, and may move */
    char note[512];                          /* for the start-up report; may be empty */
    char warnings[1024];                     /* what is unlikely to be as the user meant it, a line each */
    Arena arena;
};

/* An empty mesh in its own arena. */
Status mesh_allocate(Mesh **mesh);
/* Makes it empty again, after an attempt to fill it. */
void mesh_clear(Mesh *mesh);
void mesh_destroy(Mesh *mesh);
/* Makes the mesh read its nodes from [k][j][i][3], which the caller allocated in its arena. */
void mesh_use_node_array(Mesh *mesh, const double *positions);

/* Appends to the note. */
void mesh_add_note(Mesh *mesh, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds a patch that covers the whole side. */
Patch *mesh_cover_side(Mesh *mesh, int side, BoundaryKind kind);

const char *mesh_side_name(int side);
int64_t mesh_cell_count(const Mesh *mesh);
void mesh_node_counts(const Mesh *mesh, int nodes[3]);
bool mesh_has_boundary(const Mesh *mesh, BoundaryKind kind);
/* Whether a wall patch has that value of Patch.wall. */
bool mesh_has_wall(const Mesh *mesh, int wall);
/* At either end of that direction. */
bool mesh_has_wall_across(const Mesh *mesh, int direction);
/* The patch on `side` behind which `cell` lies. */
const Patch *mesh_patch_at(const Mesh *mesh, int side, const int cell[3]);
/* Moves a cell index that is outside the block along one direction to the cell that it stands for, across a
 * periodic side or a cut. False at every other boundary. */
bool mesh_follow_join(const Mesh *mesh, int cell[3]);
