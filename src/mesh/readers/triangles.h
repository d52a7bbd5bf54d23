/* Measures of a surface that is given as three corners for each triangle, wound either way. */
#pragma once

#include <stdbool.h>

#include "mesh/readers/points.h"

void triangles_centroid(Points corners, double centroid[3]);

/* The unit vector from nose to rear of a body of revolution. A flat base is the rear; without one, the
 * blunter end is the nose. False for a sphere and for any other body. */
bool triangles_find_axis(Points corners, double axis[3]);
