/* Each window is moved by a star forest of its own, whose roots are the blocks of the window's cells and
 * whose leaves are the same blocks in the groups' distributions. */
#include "solver/flow/cell_stream.h"

#include <limits.h>

#include "base/collective.h"

/* Small beside a rank's distribution, and still large enough that setting up its messages costs little. */
enum { WINDOW_BYTES = 4 << 20 };

static Status open_window(CellStream *stream) {
    const Flow *flow = stream->flow;
    MPI_Comm comm = flow->domain->comm;
    TRY_MPI(MPI_Allreduce(&flow->domain->cells, &stream->end, 1, MPI_INT, MPI_MAX, comm));
    size_t cell_bytes = flow->phase.cell_bytes * (size_t)flow->phase.grid->blocks;
    stream->window =
        distribution_allocate(&stream->arena, &flow->phase, 1 + (int)(WINDOW_BYTES / cell_bytes));
    return collective_status(comm, arena_check(&stream->arena));
}

static Status connect_window(const CellStream *stream, Arena *scratch, PetscSF *graph) {
    const Flow *flow = stream->flow;
    const Distribution *f = &flow->kinetic->f;
    const PetscSFNode *cell_owners = NULL;
    TRY_PETSC(PetscSFGetGraph(flow->groups.graph[AT_CELLS], NULL, NULL, NULL, &cell_owners));
    int length = stream->window.cells, count = 0;
    int *inside = ARENA_NEW(scratch, int, f->cells);
    for (int cell = 0; inside && cell < f->cells; cell++)
        if (cell_owners[cell].index / length == stream->first / length)
            inside[count++] = cell;
    int blocks = block_range_size(f->blocks);
    PetscInt *leaves = ARENA_NEW(scratch, PetscInt, count * blocks);
    PetscSFNode *owners = ARENA_NEW(scratch, PetscSFNode, count * blocks);
    TRY(collective_status(flow->domain->comm, arena_check(scratch)));
    for (int block = 0; block < blocks; block++)
        for (int n = 0; n < count; n++) {
            PetscSFNode owner = cell_owners[inside[n]];
            owner.index += (f->blocks.first + block) * length - stream->first;
            owners[block * count + n] = owner;
            leaves[block * count + n] = block * f->cells + inside[n];
        }
    return groups_create_graph(flow->domain->comm, flow->phase.grid->blocks * length, count * blocks, leaves,
                               owners, graph);
}

static Status transfer(const CellStream *stream, PetscSF graph) {
    const Flow *kinetic = stream->flow->kinetic;
    MPI_Datatype unit = kinetic->transport.unit;
    char *window = stream->window.values, *f = kinetic->f.values;
    if (stream->direction == CELLS_INTO_FLOW) {
        TRY_PETSC(PetscSFBcastBegin(graph, unit, window, f, MPI_REPLACE));
        TRY_PETSC(PetscSFBcastEnd(graph, unit, window, f, MPI_REPLACE));
    } else {
        TRY_PETSC(PetscSFReduceBegin(graph, unit, f, window, MPI_REPLACE));
        TRY_PETSC(PetscSFReduceEnd(graph, unit, f, window, MPI_REPLACE));
    }
    return STATUS_OK;
}

static void move_window(CellStream *stream) {
    Arena scratch = {0};
    PetscSF graph = NULL;
    if (stream->status == STATUS_OK)
        stream->status = connect_window(stream, &scratch, &graph);
    if (stream->status == STATUS_OK)
        stream->status = transfer(stream, graph);
    (void)PetscSFDestroy(&graph);
    arena_free(&scratch);
}

/* A window is fetched before its cells are given out, and sent after they have been taken in. */
static void advance_to(CellStream *stream, int cell) {
    while (stream->status == STATUS_OK && stream->first < stream->end &&
           cell >= stream->first + stream->window.cells) {
        if (stream->direction == CELLS_INTO_FLOW)
            move_window(stream);
        stream->first += stream->window.cells;
        if (stream->direction == CELLS_OUT_OF_FLOW && stream->first < stream->end)
            move_window(stream);
    }
}

void cell_stream_open(CellStream *stream, Flow *flow, StreamDirection direction) {
    *stream = (CellStream){.flow = flow, .direction = direction, .window = flow->f};
    if (flow->kinetic == flow)
        return;
    stream->status = open_window(stream);
    if (direction == CELLS_OUT_OF_FLOW)
        move_window(stream);
}

void cell_stream_pass(CellStream *stream, int cell, double *values) {
    advance_to(stream, cell);
    if (stream->status != STATUS_OK)
        return;
    if (stream->direction == CELLS_INTO_FLOW)
        distribution_set_cell(&stream->window, cell - stream->first, values);
    else
        distribution_get_cell(&stream->window, cell - stream->first, values);
}

Status cell_stream_close(CellStream *stream) {
    advance_to(stream, INT_MAX);
    arena_free(&stream->arena);
    return stream->status;
}
