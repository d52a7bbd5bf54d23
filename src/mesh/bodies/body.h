/* A body as its meridians, and the O-grid around it.
 *
 * Index i runs from the nose to the rear, j from the wall to the freestream, and k around the x axis from +y
 * towards +z. Angles here are in radians. The angle of a direction in a meridian plane is 0 when it points to
 * -x, pi / 2 away from the axis, and pi to +x. */
#pragma once

#include "mesh/geometry.h"

typedef struct {
    double x, r;
} MeridianPoint;

/* A dense polyline from the nose, at the origin, to the rear, also on the axis. */
typedef struct {
    int count;
    MeridianPoint *points;
} Meridian;

typedef enum {
    BODY_PLANAR,    /* one meridian and its image in y = 0 */
    BODY_REVOLVED,  /* one meridian */
    BODY_MIRRORED,  /* several; symmetric in z = 0 */
    BODY_IRREGULAR, /* several */
} BodyKind;

typedef struct {
    BodyKind kind;
    int meridian_count;
    const Meridian *meridians; /* equally spaced around the whole axis, all with the same count of points */
    double radius, length; /* of the circle with its frontal area (the half thickness if planar); along x */
    double nose_radius;    /* 0 if sharp or unknown */
    double focus;          /* x of a point from which all of it can be seen; 0 if it is convex */
} Body;

/* Point n of the meridian at any azimuth. */
MeridianPoint body_point(const Body *body, double azimuth, int n);

/* Fills the mesh, which does not refer to the body afterwards. */
Status body_build_mesh(const Body *body, const Geometry *geometry, const MeshScales *scales, Mesh *mesh);
