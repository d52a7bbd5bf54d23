/* What a mesh is made from: the case's geometry, and the flow's length scales. Lengths in metres, angles in
 * degrees. */
#pragma once

#include "mesh/mesh.h"

enum { PATH_SIZE = 4096, GEOMETRY_MAX_FILES = 32, GEOMETRY_MAX_BOUNDARIES = 32 };
enum { GEOMETRY_MAX_FILE_BYTES = 1000000000 };

typedef enum { ORIGIN_NOSE, ORIGIN_FILE } Origin;
typedef enum { MESH_KIND_AUTO, MESH_KIND_BODY_FITTED, MESH_KIND_CUT_CELL } MeshKind;

/* A boundary that the case puts on a side, or on part of it. */
typedef struct {
    BoundaryKind kind;
    int side;
    int first_node[3], last_node[3]; /* counted from 1 in the file's own indices; 0 leaves that end open */
    char name[PART_NAME_SIZE], family[PART_NAME_SIZE]; /* may be empty */
} BoundaryRequest;

/* Zero always means "not given". */
typedef struct {
    char shape[32];
    int dimensions;
    bool axisymmetric; /* mesh, outline: revolve it about x */
    double radius, length, nose_radius, half_angle, shoulder_radius, aft_angle, aft_radius, gap;
    double size[3]; /* box: it spans 0 to size */
    union {
        char files[GEOMETRY_MAX_FILES][PATH_SIZE]; /* stl, outline; an empty name ends the list */
        char file[PATH_SIZE];                      /* the first of them */
    };
    double scale;
    Origin origin; /* stl, outline */
    /* stl, outline, mesh: the file's directions that become +x and +y; 1, 2, 3 for x, y, z, or negative */
    int axis, up;
    int boundary_count;
    BoundaryRequest boundaries[GEOMETRY_MAX_BOUNDARIES]; /* mesh, box; later ones win */

    /* The case's `mesh` section, which overrides automatic choices. */
    MeshKind kind;
    int cells[3]; /* for a body: along its surface, away from it, and around its axis */
    double wall_spacing;
    double upstream_distance; /* from the nose to the outer boundary */
    double distortion;        /* box: smooth displacement of the nodes, 0 to 1, to test the scheme */
} Geometry;

typedef struct {
    double mach, angle_of_attack, sideslip;
    double shock_density_ratio;  /* across a normal shock in equilibrium; 1 in a subsonic stream */
    double mean_free_path;       /* of the freestream, or of the gas that fills a box or plates */
    double shock_mean_free_path; /* behind a normal shock */
    double wall_mean_free_path;  /* at stagnation pressure and wall temperature */
    double reaction_length;      /* how far behind the shape `shock` its gas reacts; else 0 */
    bool uniform;                /* a box whose gas is the same everywhere */
    double refinement;           /* multiplies the cells in each direction; 1 is `resolution: normal` */
    double enlargement;          /* multiplies the distance to an automatic outer boundary; normally 1 */
    /* The walls differ between the two sides of x, y or z = 0, or around the x axis. */
    bool one_sided[3], varies_around_axis;
    bool names_walls; /* box, mesh: wall patches keep their names, and so end where a name does */
} MeshScales;
