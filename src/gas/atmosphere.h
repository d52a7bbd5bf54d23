/* The U.S. Standard Atmosphere, 1976 (NOAA, NASA and the U.S. Air Force). */
#pragma once

enum { ATMOSPHERE_TOP = 1000000 };

/* Both take the geometric altitude in metres, from 0 to ATMOSPHERE_TOP. */
double atmosphere_temperature(double altitude);
double atmosphere_density(double altitude);
