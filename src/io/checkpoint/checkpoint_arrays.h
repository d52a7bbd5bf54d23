/* A checkpoint's arrays over nodes, control volumes and wall pieces, and their checksums. As in hdf5_file.h,
 * to "pass" is to write or to read, whichever the file was opened for. */
#pragma once

#include "io/checkpoint/checkpoint.h"
#include "io/files/box.h"
#include "io/files/hdf5_file.h"

/* In the order of the dataset /checksums. */
typedef enum {
    ARRAY_MESH_NODES,
    ARRAY_DISTRIBUTION,
    ARRAY_STATES,
    ARRAY_CENTRES,
    ARRAY_WALL_TEMPERATURES,
    ARRAY_MOMENTS, /* from here on, only on cut cells */
    ARRAY_ADDED_DISTRIBUTION,
    ARRAY_ADDED_STATES,
    ARRAY_ADDED_MOMENTS,
    ARRAY_WALL_STATES,
    CHECKPOINT_ARRAYS
} CheckpointArray;
enum { CHECKSUM_OF_GEOMETRY = CHECKPOINT_ARRAYS, CHECKPOINT_CHECKSUMS };

/* A dataset [k][j][i][record], where a record is all that it holds of one cell or node. A list, of added
 * control volumes or wall pieces, is a box with one row, and its dataset is [i][record]. */
typedef struct {
    const char *name;
    Box whole; /* empty if this checkpoint does not have the array */
    bool list;
    int rank; /* the dataset's number of dimensions */
    hsize_t shape[5];
    bool single;   /* stored as float */
    size_t values; /* of a record */
} ArrayLayout;

ArrayLayout checkpoint_array_layout(const CheckpointHeader *header, CheckpointArray array);
hid_t array_value_type(const ArrayLayout *layout);
size_t array_record_bytes(const ArrayLayout *layout);

/* Collective. This rank writes or reads the first `count` checksums, which may be none. */
void checkpoint_pass_checksums(Hdf5File *hdf5, hsize_t count, uint64_t *checksums);

/* Gives the record at `offset` among the rank's own when writing, and takes it when reading. */
typedef void (*RecordVisitor)(const void *context, int64_t offset, double *record);

/* Records that are read into one array in memory, with store_take_record as the visitor. */
typedef struct {
    void *records;
    size_t record_bytes; /* in the file */
    size_t stride;       /* from one to the next in memory, which may be more */
} RecordStore;

void store_take_record(const void *store, int64_t offset, double *record);

/* One rank's records of an array, which may be none: a box, or else the rows of a list, in any order. */
typedef struct {
    Box box;
    const int *rows;
    int row_count;
    /* If given, every rank calls these before its first record and after its last, with the visitor's
     * context.
     */
    void (*open)(const void *context, bool writing);
    Status (*close)(const void *context);
} Selection;

/* Collective. Each rank writes or reads its own records, through a small buffer, and gets their checksum. */
uint64_t checkpoint_pass_array(Hdf5File *hdf5, const ArrayLayout *layout, const Selection *own,
                               RecordVisitor visit, const void *context);
/* Collective. Opens the file, reads and checks. Each record must be in exactly one rank's selection. */
Status checkpoint_read_array(MPI_Comm comm, const char *path, const CheckpointHeader *header,
                             CheckpointArray array, const Selection *own, RecordVisitor take,
                             const void *context);
