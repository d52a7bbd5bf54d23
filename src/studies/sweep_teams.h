/* How many points a sweep solves at once. Its ranks form that many teams of equal size, each of consecutive
 * ranks. */
#pragma once

#include "studies/sweep_points.h"

/* Collective. Takes `at_once`, or if that is 0, the number that should end soonest and fits the memory.
 * `finished` says which points a restart need not repeat. */
Status teams_choose(const Sweep *sweep, int at_once, bool finished[TRAJECTORY_MAX_POINTS], int *teams);
