/* One case at many flight conditions: `bowshock sweep`. */
#pragma once

#include "io/case/trajectory.h"
#include "run/run.h"

/* Replaces each point by one for each of the values. */
Status sweep_multiply(Trajectory *points, TrajectoryColumn column, const double *values, int count);
/* Collective. Solves the case at each point, in a folder of its own, and keeps sweep.csv up to date.
 * `at_once` points run at the same time; 0 chooses their number. */
Status sweep_case(const CaseSource *source, const Trajectory *points, int at_once, const RunOptions *options);
