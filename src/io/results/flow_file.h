/* flow.cgns: the volume and wall fields, written slab by slab. All functions are collective.
 *
 * Fields are added to a copy, which replaces the file when it is published, so a kill never damages it. */
#pragma once

#include "io/files/files.h"
#include "io/results/solution.h"

typedef struct {
    Path path;
    bool transient;
    int count;        /* of snapshots */
    double published; /* the MPI_Wtime when it last was */
    bool changed;     /* since it was published */
    Path copy;        /* its name is empty while there is none */
    bool shared;      /* all ranks write to the copy (shared_slabs.h) */
    bool open;        /* the copy, in the CGNS library; this and the rest are the first rank's */
    int file;
    double *times; /* [snapshot] */
} FlowFile;

/* A steady run's file holds the latest fields only. A transient run keeps up to `kept` snapshots of the file
 * that is there; `count` says how many it found. */
Status flow_file_begin(FlowFile *flow, MPI_Comm comm, const char *path, bool transient, int kept);
/* The solution must be up to date. */
Status flow_file_add(FlowFile *flow, const Solution *solution);
bool flow_file_ends_at(const FlowFile *flow, const Solution *solution, double time);
Status flow_file_publish(FlowFile *flow, const Solution *solution, bool durable);
/* Drops what was not published. Not collective. */
void flow_file_end(FlowFile *flow);
