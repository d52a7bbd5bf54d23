/* A rank moves its box in pieces of about 1 MB, each one hyperslab, so that it never holds a second copy of
 * the distribution. Records are converted and summed into the checksum while the piece is in the cache. */
#include "io/checkpoint/checkpoint_arrays.h"

#include <string.h>

#include "base/collective.h"
#include "io/checkpoint/records.h"
#include "io/files/checksum.h"
#include "io/files/files.h"

/* Small enough to stay in the cache from being filled to being written. */
enum { PIECE_BYTES = 1 << 20 };

typedef enum { OVER_NODES, OVER_CELLS, OVER_ADDED_VOLUMES, OVER_WALL_PIECES } ArrayPlaces;
typedef enum { ALWAYS, IF_DISTRIBUTION, IF_BODY_FITTED, IF_CUT } ArrayPresence;

static const struct {
    const char *name;
    ArrayPlaces places;
    ArrayPresence presence;
    hsize_t width;         /* values in a record; the distribution's depends on the grids */
    hsize_t species_width; /* and those that each species of a mixture adds */
} ARRAYS[CHECKPOINT_ARRAYS] = {
    [ARRAY_MESH_NODES] = {"/mesh/nodes", OVER_NODES, ALWAYS, 3, 0},
    [ARRAY_DISTRIBUTION] = {"/distribution", OVER_CELLS, IF_DISTRIBUTION, 0, 0},
    [ARRAY_STATES] = {"/cells/state", OVER_CELLS, ALWAYS, STATE_VALUES, 1},
    [ARRAY_CENTRES] = {"/cells/centre", OVER_CELLS, ALWAYS, 3, 0},
    [ARRAY_WALL_TEMPERATURES] = {"/cells/wall_temperature", OVER_CELLS, IF_BODY_FITTED, MESH_SIDES, 0},
    [ARRAY_MOMENTS] = {"/cells/moments", OVER_CELLS, IF_CUT, MOMENT_VALUES, SPECIES_MOMENT_VALUES},
    [ARRAY_ADDED_DISTRIBUTION] = {"/added/distribution", OVER_ADDED_VOLUMES, IF_DISTRIBUTION, 0, 0},
    [ARRAY_ADDED_STATES] = {"/added/state", OVER_ADDED_VOLUMES, IF_CUT, STATE_VALUES, 1},
    [ARRAY_ADDED_MOMENTS] = {"/added/moments", OVER_ADDED_VOLUMES, IF_CUT, MOMENT_VALUES,
                             SPECIES_MOMENT_VALUES},
    [ARRAY_WALL_STATES] = {"/wall/state", OVER_WALL_PIECES, IF_CUT, WALL_VALUES, 1},
};

static Box whole_array(const CheckpointHeader *header, CheckpointArray array) {
    const bool present[] = {[ALWAYS] = true,
                            [IF_DISTRIBUTION] = header->has_distribution,
                            [IF_BODY_FITTED] = !header->cut_cells,
                            [IF_CUT] = header->cut_cells};
    Box boxes[] = {[OVER_CELLS] = box_from_origin(header->mesh.cells),
                   [OVER_ADDED_VOLUMES] = {.count = {header->geometry.cut.added_count, 1, 1}},
                   [OVER_WALL_PIECES] = {.count = {header->geometry.cut.piece_count, 1, 1}}};
    mesh_node_counts(&header->mesh, boxes[OVER_NODES].count);
    return present[ARRAYS[array].presence] ? boxes[ARRAYS[array].places] : (Box){0};
}

ArrayLayout checkpoint_array_layout(const CheckpointHeader *header, CheckpointArray array) {
    ArrayPlaces places = ARRAYS[array].places;
    ArrayLayout layout = {.name = ARRAYS[array].name,
                          .whole = whole_array(header, array),
                          .list = places == OVER_ADDED_VOLUMES || places == OVER_WALL_PIECES,
                          .values =
                              ARRAYS[array].width + ARRAYS[array].species_width * record_species(header)};
    for (int d = layout.list ? 0 : 2; d >= 0; d--)
        layout.shape[layout.rank++] = layout.whole.count[d];
    if (ARRAYS[array].presence != IF_DISTRIBUTION) {
        layout.shape[layout.rank++] = layout.values;
        return layout;
    }
    layout.shape[layout.rank++] = header->unknowns;
    layout.shape[layout.rank++] = header->velocities;
    layout.values = (size_t)header->unknowns * header->velocities;
    layout.single = header->precision == PRECISION_SINGLE;
    return layout;
}

void store_take_record(const void *store, int64_t offset, double *record) {
    const RecordStore *to = store;
    memcpy((char *)to->records + (size_t)offset * to->stride, record, to->record_bytes);
}

hid_t array_value_type(const ArrayLayout *layout) {
    return layout->single ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
}

size_t array_record_bytes(const ArrayLayout *layout) {
    return layout->values * (layout->single ? sizeof(float) : sizeof(double));
}

typedef struct {
    Hdf5File *hdf5;
    Hdf5Dataset dataset;
    const ArrayLayout *layout;
    RecordVisitor visit;
    const void *context;
    char *piece;  /* as in the file */
    double *wide; /* one record, for a file in single precision */
} Transfer;

/* Loops of a fixed length are the ones that compilers vectorise at -O2. */
enum { STRIDE = 8 };

static void round_to_single(const double *restrict from, float *restrict to, size_t count) {
    size_t n = 0;
    for (; n + STRIDE <= count; n += STRIDE)
        for (size_t lane = 0; lane < STRIDE; lane++)
            to[n + lane] = (float)from[n + lane];
    for (; n < count; n++)
        to[n] = (float)from[n];
}

static void visit_record(const Transfer *transfer, int64_t offset, void *stored) {
    size_t values = transfer->layout->values;
    if (!transfer->layout->single) {
        transfer->visit(transfer->context, offset, stored);
    } else if (transfer->hdf5->writing) {
        transfer->visit(transfer->context, offset, transfer->wide);
        round_to_single(transfer->wide, stored, values);
    } else {
        for (size_t n = 0; n < values; n++)
            transfer->wide[n] = ((const float *)stored)[n];
        transfer->visit(transfer->context, offset, transfer->wide);
    }
}

static void move_piece(const Transfer *transfer, const Box *piece) {
    const ArrayLayout *layout = transfer->layout;
    hsize_t first[5] = {0}, count[5];
    memcpy(count, layout->shape, sizeof count);
    for (int d = layout->list ? 0 : 2, axis = 0; d >= 0; d--, axis++) {
        first[axis] = piece->first[d];
        count[axis] = piece->count[d];
    }
    hdf5_block(&transfer->dataset, array_value_type(layout), layout->rank, first, count, transfer->piece);
}

static uint64_t pass_piece(const Transfer *transfer, const Box *piece, int64_t first_offset) {
    size_t bytes = array_record_bytes(transfer->layout);
    uint64_t checksum = 0;
    if (!transfer->hdf5->writing)
        move_piece(transfer, piece);
    for (int64_t n = 0; n < box_size(piece); n++) {
        int index[3];
        box_index(piece, n, index);
        char *stored = transfer->piece + (size_t)n * bytes;
        visit_record(transfer, first_offset + n, stored);
        checksum += checksum_record((uint64_t)box_offset(&transfer->layout->whole, index), stored, bytes);
    }
    if (transfer->hdf5->writing)
        move_piece(transfer, piece);
    return checksum;
}

/* The piece after the `done` records that have passed. That of a list is a run of consecutive rows. */
static bool next_piece(const Selection *own, int64_t done, int64_t limit, Box *piece) {
    if (!own->rows)
        return box_next_piece(&own->box, limit, piece);
    if (done == own->row_count)
        return false;
    const int *rows = own->rows + done;
    int length = 1;
    while (length < limit && done + length < own->row_count && rows[length] == rows[0] + length)
        length++;
    *piece = (Box){.first = {rows[0]}, .count = {length, 1, 1}};
    return true;
}

uint64_t checkpoint_pass_array(Hdf5File *hdf5, const ArrayLayout *layout, const Selection *own,
                               RecordVisitor visit, const void *context) {
    if (box_size(&layout->whole) == 0)
        return 0;
    size_t bytes = array_record_bytes(layout);
    size_t records = PIECE_BYTES / bytes + 1;
    Arena arena = {0};
    Transfer transfer = {.hdf5 = hdf5,
                         .dataset = hdf5_open_dataset(hdf5, layout->name),
                         .layout = layout,
                         .visit = visit,
                         .context = context,
                         .piece = arena_allocate(&arena, records, bytes),
                         .wide = ARENA_NEW(&arena, double, layout->values)};
    bool has_buffers = transfer.piece && transfer.wide;
    hdf5_require(hdf5, has_buffers, "a buffer, for lack of memory");
    uint64_t checksum = 0;
    Box piece = {0};
    if (own->open)
        own->open(context, hdf5->writing);
    for (int64_t done = 0; has_buffers && hdf5_ok(hdf5) && next_piece(own, done, (int64_t)records, &piece);
         done += box_size(&piece))
        checksum += pass_piece(&transfer, &piece, done);
    if (own->close)
        hdf5_require(hdf5, own->close(context) == STATUS_OK, "the blocks that other ranks hold");
    hdf5_close_dataset(&transfer.dataset);
    arena_free(&arena);
    return checksum;
}

void checkpoint_pass_checksums(Hdf5File *hdf5, hsize_t count, uint64_t *checksums) {
    Hdf5Dataset dataset = hdf5_open_dataset(hdf5, "/checksums");
    if (count > 0)
        hdf5_block(&dataset, H5T_NATIVE_UINT64, 1, &(hsize_t){0}, &count, checksums);
    hdf5_close_dataset(&dataset);
}

Status checkpoint_read_array(MPI_Comm comm, const char *path, const CheckpointHeader *header,
                             CheckpointArray array, const Selection *own, RecordVisitor take,
                             const void *context) {
    ArrayLayout layout = checkpoint_array_layout(header, array);
    if (box_size(&layout.whole) == 0)
        return STATUS_OK;
    TRY(hdf5_require_visible(comm, path));
    uint64_t stored[CHECKPOINT_ARRAYS] = {0};
    Hdf5File hdf5;
    hdf5_open(&hdf5, comm, path, HDF5_READ);
    checkpoint_pass_checksums(&hdf5, (hsize_t)array + 1, stored); /* an earlier format has fewer */
    uint64_t checksum = checkpoint_pass_array(&hdf5, &layout, own, take, context);
    int code = MPI_Allreduce(MPI_IN_PLACE, &checksum, 1, MPI_UINT64_T, MPI_SUM, comm);
    hdf5_require(&hdf5, code == MPI_SUCCESS && checksum == stored[array], layout.name);
    return collective_status(comm, hdf5_close(&hdf5));
}
