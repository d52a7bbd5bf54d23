/* The one-dimensional quadratures whose product is a velocity grid. They define it fully, so checkpoints
 * store them.
 *
 * Velocities are in the wind frame: the mesh's frame turned about z by the angle of attack. */
#pragma once

#include <stdbool.h>

enum { AXIS_MAX_POINTS = 512 };

typedef struct {
    int points;
    double node[AXIS_MAX_POINTS]; /* increasing */
    double weight[AXIS_MAX_POINTS];
} Axis;

typedef struct {
    int dimensions;   /* components that are resolved; the others are integrated out */
    bool cylindrical; /* the axes are v_x, the speed across x, and its angle from the radial direction */
    bool mirrored[3]; /* the grid is its own image when this component changes sign */
    Axis axis[3];     /* those past `dimensions` have one node, 0, of weight 1 */
    double ball_centre,
        ball_radius; /* nodes farther from (ball_centre, 0, 0) are left out; radius 0 keeps all */
} VelocityAxes;
