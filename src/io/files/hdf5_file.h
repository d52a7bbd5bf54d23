/* Named values in an HDF5 file. The same calls write and read, so that one function states a format for both.
 *
 * After a failure nothing more is written or read, and hdf5_close reports it. */
#pragma once

#include <hdf5.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

typedef enum { HDF5_CREATE, HDF5_UPDATE, HDF5_READ } Hdf5Mode;

typedef struct {
    const char *path;
    hid_t file;
    hid_t group; /* the current one */
    bool writing;
    uint64_t checksum; /* of all values that have passed */
    char failure[128]; /* the name that failed first */
    H5E_auto2_t caller_printer;
    void *caller_printer_data;
} Hdf5File;

/* Collective. Fails unless every rank sees the file, which MPI-IO would otherwise wait for. */
Status hdf5_require_visible(MPI_Comm comm, const char *path);
/* Collective over `comm`, as is hdf5_close. `path` must outlive the open file. */
void hdf5_open(Hdf5File *hdf5, MPI_Comm comm, const char *path, Hdf5Mode mode);
Status hdf5_close(Hdf5File *hdf5);
bool hdf5_ok(const Hdf5File *hdf5);
/* Notes a failure at `name` unless `good`. */
bool hdf5_require(Hdf5File *hdf5, bool good, const char *name);

/* Later names are within this group, whose path starts at the root. */
void hdf5_group(Hdf5File *hdf5, const char *path);

/* Attributes. A count of 1 is a scalar. */
void hdf5_doubles(Hdf5File *hdf5, const char *name, double *values, int count);
void hdf5_ints(Hdf5File *hdf5, const char *name, int *values, int count);
void hdf5_long(Hdf5File *hdf5, const char *name, long *value);
void hdf5_flags(Hdf5File *hdf5, const char *name, bool *values, int count); /* at most 3 */
int hdf5_choice(Hdf5File *hdf5, const char *name, int value);               /* for an enum */
void hdf5_text(Hdf5File *hdf5, const char *name, char *text, size_t capacity);
/* Stores the checksum so far, or requires it to be the stored one. */
void hdf5_pass_checksum(Hdf5File *hdf5, const char *name);

/* A whole dataset of `rows` by `columns`; one column makes it a list. */
void hdf5_table(Hdf5File *hdf5, const char *name, double *values, int rows, int columns);
/* Makes a dataset, and the groups on its path, with its place in the file fixed, to be filled later and by
 * any rank. */
void hdf5_declare(Hdf5File *hdf5, const char *name, hid_t type, int rank, const hsize_t *shape);

typedef struct {
    Hdf5File *owner;
    const char *name;
    hid_t id;
} Hdf5Dataset;

/* Both are collective, as HDF5 requires for a dataset that is changed ("Collective Calling Requirements in
 * Parallel HDF5 Applications"). So they act even after a failure, which other ranks may not have had. */
Hdf5Dataset hdf5_open_dataset(Hdf5File *hdf5, const char *name);
void hdf5_close_dataset(const Hdf5Dataset *dataset);
/* Writes or reads a block, independently of other ranks. The file's running checksum leaves it out. */
void hdf5_block(const Hdf5Dataset *dataset, hid_t type, int rank, const hsize_t *first, const hsize_t *count,
                void *values);
