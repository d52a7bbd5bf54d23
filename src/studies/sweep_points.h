/* The points of a sweep: their cases and folders, what each has given, and sweep.csv. No MPI. */
#pragma once

#include "io/case/trajectory.h"
#include "run/run.h"

typedef struct {
    Freestream freestream;
    json_t *summary; /* on the first rank; NULL until the point has run */
} Point;

typedef struct {
    const CaseSource *source;
    const Trajectory *trajectory;
    const RunOptions *options; /* of all ranks together */
    int rank, ranks;
    int count;
    Point *points;
} Sweep;

/* Points count from 0 here, and from 1 in all that users see. */

Status point_case(const Sweep *sweep, int point, Case *setup);
Path point_folder(const Sweep *sweep, int point);
/* Takes its progress when several points run at once. */
Path point_log(const Sweep *sweep, int point);
bool point_is_finished(const Sweep *sweep, int point);
/* The nearest flight condition among the finished points before this one; -1 if there is none. */
int point_neighbour(const Sweep *sweep, int point);

Status points_write_table(const Sweep *sweep);
