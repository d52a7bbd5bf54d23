/* The U.S. Standard Atmosphere, 1976 (NOAA, NASA and the U.S. Air Force). */
#pragma once

#include <stdbool.h>

enum { ATMOSPHERE_TOP = 1000000 };

/* Both take the geometric altitude in metres, from 0 to ATMOSPHERE_TOP. */
double atmosphere_temperature(double altitude);
double atmosphere_density(double altitude);

/* No rarefied flow is this near the ground, so the number was probably meant in kilometres. */
static inline bool altitude_looks_like_kilometres(double altitude) {
    return altitude > 0 && altitude <= 1000;
}
