/* The whole distribution of each of a rank's own cells in turn, as a checkpoint stores it. With velocity
 * groups a cell's blocks lie on several ranks, which send them, or receive them, a window of cells at a time.
 * Every rank must therefore open a stream, go through its cells in rising order, and close it, with no other
 * collective call in between. A rank that fails on the way just closes it. */
#pragma once

#include "solver/flow/flow.h"

typedef enum { CELLS_OUT_OF_FLOW, CELLS_INTO_FLOW } StreamDirection;

typedef struct {
    Flow *flow;
    StreamDirection direction;
    Distribution window; /* with one group, the flow's own */
    int first;           /* the cell that the window begins with */
    int end;             /* of the cells of the rank that has most */
    Status status;
    Arena arena;
} CellStream;

/* The flow must have no deferred update. An error of these two shows when the stream is closed. */
void cell_stream_open(CellStream *stream, Flow *flow, StreamDirection direction);
/* Gives or takes a cell's `values`, [unknown][node]. */
void cell_stream_pass(CellStream *stream, int cell, double *values);
Status cell_stream_close(CellStream *stream);
