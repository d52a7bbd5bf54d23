/* One table states the datasets. A member is gathered from its records, or scattered to them, through a small
 * buffer. */
#include "io/checkpoint/checkpoint_geometry.h"

#include <string.h>

#include "io/files/checksum.h"

typedef enum { REAL, INTEGER, CHARACTER } ValueKind;

typedef struct {
    const char *name;
    CutArrayName array;
    ValueKind kind;
    size_t offset, bytes; /* within a row of the array */
} Column;

#define MEMBER(group, array, record, kind, member)                                                           \
    { group "/" #member, array, kind, offsetof(record, member), sizeof((record){0}.member) }
#define VOLUME(kind, member) MEMBER("/cut/volumes", CUT_VOLUMES, CutVolume, kind, member)
#define APERTURE(kind, member) MEMBER("/cut/apertures", CUT_APERTURES, Aperture, kind, member)
#define PIECE(kind, member) MEMBER("/cut/pieces", CUT_PIECES, WallPiece, kind, member)
#define CONTACT(kind, member) MEMBER("/cut/contacts", CUT_CONTACTS, FacetContact, kind, member)

/* The names and the order are part of the format. */
static const Column COLUMNS[] = {
    {"/cut/planes_0", CUT_PLANES_X, REAL, 0, sizeof(double)},
    {"/cut/planes_1", CUT_PLANES_Y, REAL, 0, sizeof(double)},
    {"/cut/planes_2", CUT_PLANES_Z, REAL, 0, sizeof(double)},
    {"/surface/vertex", CUT_VERTICES, REAL, 0, sizeof(double[3])},
    {"/surface/facet", CUT_FACETS, INTEGER, 0, sizeof(int[3])},
    {"/surface/part", CUT_FACET_PARTS, INTEGER, 0, sizeof(int)},
    {"/surface/part_name", CUT_PART_NAMES, CHARACTER, 0, PART_NAME_SIZE},
    {"/cut/entry", CUT_ENTRIES, INTEGER, 0, sizeof(int)},
    VOLUME(INTEGER, id),
    VOLUME(INTEGER, cell),
    VOLUME(REAL, volume),
    VOLUME(REAL, centre),
    VOLUME(REAL, planar_area),
    VOLUME(INTEGER, first_aperture),
    VOLUME(INTEGER, aperture_count),
    VOLUME(INTEGER, first_piece),
    VOLUME(INTEGER, piece_count),
    APERTURE(INTEGER, side),
    APERTURE(INTEGER, neighbour),
    APERTURE(REAL, area),
    APERTURE(REAL, centre),
    PIECE(INTEGER, volume),
    PIECE(INTEGER, part),
    PIECE(REAL, outward),
    PIECE(REAL, centre),
    CONTACT(INTEGER, facet),
    CONTACT(INTEGER, piece),
    CONTACT(INTEGER, mirrored),
    CONTACT(REAL, area),
};
enum { COLUMN_COUNT = sizeof COLUMNS / sizeof *COLUMNS };

/* Large enough for a write to cost more than its call, and small enough for the stack. */
enum { BUFFER_BYTES = 1 << 17 };

static hid_t value_type(const Column *column) {
    const hid_t types[] = {
        [REAL] = H5T_NATIVE_DOUBLE, [INTEGER] = H5T_NATIVE_INT, [CHARACTER] = H5T_NATIVE_UCHAR};
    return types[column->kind];
}

static hsize_t values_in_row(const Column *column) {
    return column->bytes / H5Tget_size(value_type(column));
}

static int dataset_rank(const Column *column) {
    return values_in_row(column) > 1 ? 2 : 1;
}

double checkpoint_geometry_bytes(const CutGeometry *geometry) {
    double bytes = 0;
    for (const Column *column = COLUMNS; column < COLUMNS + COLUMN_COUNT; column++)
        bytes += (double)cut_geometry_array(geometry, column->array).rows * (double)column->bytes;
    return bytes;
}

void checkpoint_declare_geometry(Hdf5File *hdf5, const CutGeometry *geometry) {
    for (const Column *column = COLUMNS; column < COLUMNS + COLUMN_COUNT; column++) {
        hsize_t shape[2] = {cut_geometry_array(geometry, column->array).rows, values_in_row(column)};
        if (shape[0] > 0)
            hdf5_declare(hdf5, column->name, value_type(column), dataset_rank(column), shape);
    }
}

/* At most a buffer of rows. A row's place in the checksum tells both its column and its number. */
static uint64_t pass_rows(const Hdf5Dataset *dataset, const Column *column, const CutArray *array,
                          size_t first, size_t count) {
    double aligned[BUFFER_BYTES / sizeof(double)];
    char *buffer = (char *)aligned;
    char *members = array->values + first * array->row_bytes + column->offset;
    bool writing = dataset->owner->writing;
    for (size_t row = 0; writing && row < count; row++)
        memcpy(buffer + row * column->bytes, members + row * array->row_bytes, column->bytes);
    hdf5_block(dataset, value_type(column), dataset_rank(column), (hsize_t[2]){first, 0},
               (hsize_t[2]){count, values_in_row(column)}, buffer);
    uint64_t checksum = 0;
    for (size_t row = 0; row < count && hdf5_ok(dataset->owner); row++) {
        const char *stored = buffer + row * column->bytes;
        if (!writing)
            memcpy(members + row * array->row_bytes, stored, column->bytes);
        checksum +=
            checksum_record(((uint64_t)(column - COLUMNS) << 32) + first + row, stored, column->bytes);
    }
    return checksum;
}

uint64_t checkpoint_pass_geometry(Hdf5File *hdf5, const CutGeometry *geometry, int rank, int ranks) {
    uint64_t checksum = 0;
    for (const Column *column = COLUMNS; column < COLUMNS + COLUMN_COUNT; column++) {
        CutArray array = cut_geometry_array(geometry, column->array);
        if (array.rows == 0)
            continue;
        size_t end = array.rows * (rank + 1) / ranks, most = BUFFER_BYTES / column->bytes;
        Hdf5Dataset dataset = hdf5_open_dataset(hdf5, column->name);
        for (size_t first = array.rows * rank / ranks; first < end; first += most)
            checksum += pass_rows(&dataset, column, &array, first, end - first < most ? end - first : most);
        hdf5_close_dataset(&dataset);
    }
    return checksum;
}
