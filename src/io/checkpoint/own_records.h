/* Which records of a checkpoint's arrays belong to one rank of a simulation, for writing and for resuming. */
#pragma once

#include "io/checkpoint/checkpoint_arrays.h"
#include "io/results/solution.h"

typedef struct {
    const Solution *solution;
    Selection added_volumes, wall_pieces; /* in the simulation's order; none on a body-fitted mesh */
} OwnRecords;

/* Collective. */
Status own_records_list(const Solution *solution, Arena *arena, OwnRecords *records);

/* A rank's part of one array, which is also the context of its RecordVisitor. */
typedef struct {
    const Solution *solution;
    Selection selection;
    int first_cell; /* the local cell of its first record, in an array over control volumes */
    size_t record_bytes;
    int species; /* as record_species gives them */
} OwnArray;

OwnArray own_array(const OwnRecords *records, const CheckpointHeader *header, CheckpointArray array);
/* The RecordVisitor of a distribution, for writing and for reading. */
void own_pass_distribution(const void *context, int64_t offset, double *record);
