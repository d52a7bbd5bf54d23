/* HDF5's own error printing is off while a file is open. Its calls refuse an invalid identifier, so a chain
 * of them is checked only at its end. */
#include "io/files/hdf5_file.h"

#include <stdio.h>
#include <string.h>

#include "base/collective.h"
#include "io/files/checksum.h"
#include "io/files/files.h"

bool hdf5_ok(const Hdf5File *hdf5) {
    return hdf5->failure[0] == '\0';
}

bool hdf5_require(Hdf5File *hdf5, bool good, const char *name) {
    if (!good && hdf5_ok(hdf5))
        (void)snprintf(hdf5->failure, sizeof hdf5->failure, "%s", name);
    return hdf5_ok(hdf5);
}

static void release(hid_t id) {
    if (id >= 0)
        (void)H5Idec_ref(id);
}

Status hdf5_require_visible(MPI_Comm comm, const char *path) {
    Status status = STATUS_OK;
    if (!path_exists(path))
        status =
            FAIL(STATUS_FAILED, "%s is not visible to every rank; use a folder that all nodes share", path);
    return collective_status(comm, status);
}

void hdf5_open(Hdf5File *hdf5, MPI_Comm comm, const char *path, Hdf5Mode mode) {
    *hdf5 = (Hdf5File){.path = path, .group = H5I_INVALID_HID, .writing = mode != HDF5_READ};
    (void)H5Eget_auto2(H5E_DEFAULT, &hdf5->caller_printer, &hdf5->caller_printer_data);
    (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    int ranks = 1;
    if (comm != MPI_COMM_SELF)
        (void)MPI_Comm_size(comm, &ranks);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    /* The 1.8 format has checksums on HDF5's own structures, and no flag that a kill would leave set. */
    (void)H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    (void)H5Pset_sieve_buf_size(access, 0);
    if (ranks > 1)
        (void)H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL);
    hdf5->file = mode == HDF5_CREATE ? H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, access)
                                     : H5Fopen(path, hdf5->writing ? H5F_ACC_RDWR : H5F_ACC_RDONLY, access);
    release(access);
    hdf5_require(hdf5, hdf5->file >= 0, "the file's own structure");
    hdf5_group(hdf5, "/");
}

Status hdf5_close(Hdf5File *hdf5) {
    release(hdf5->group);
    if (hdf5->file >= 0)
        hdf5_require(hdf5, H5Fclose(hdf5->file) >= 0, "the end of the file");
    (void)H5Eset_auto2(H5E_DEFAULT, hdf5->caller_printer, hdf5->caller_printer_data);
    if (hdf5_ok(hdf5))
        return STATUS_OK;
    if (hdf5->writing)
        return FAIL(STATUS_FAILED, "%s: cannot write %s; check the disk space and quota", hdf5->path,
                    hdf5->failure);
    return FAIL(STATUS_FAILED, "%s is truncated or damaged (in %s)", hdf5->path, hdf5->failure);
}

void hdf5_group(Hdf5File *hdf5, const char *path) {
    if (!hdf5_ok(hdf5))
        return;
    release(hdf5->group);
    hdf5->group = H5Gopen2(hdf5->file, path, H5P_DEFAULT);
    if (hdf5->group < 0 && hdf5->writing)
        hdf5->group = H5Gcreate2(hdf5->file, path, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    hdf5_require(hdf5, hdf5->group >= 0, path);
}

static void add_to_checksum(Hdf5File *hdf5, const void *values, size_t bytes) {
    hdf5->checksum = checksum_record(hdf5->checksum, values, bytes);
}

static bool write_attribute(hid_t group, const char *name, hid_t type, const void *values, int count) {
    hid_t space = count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &(hsize_t){count}, NULL);
    hid_t attribute = H5Acreate2(group, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    bool good = H5Awrite(attribute, type, values) >= 0;
    release(attribute);
    release(space);
    return good;
}

static bool read_attribute(hid_t group, const char *name, hid_t type, void *values, int count) {
    hid_t attribute = H5Aopen(group, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    bool good = H5Sget_simple_extent_npoints(space) == count && H5Aread(attribute, type, values) >= 0;
    release(space);
    release(attribute);
    return good;
}

static bool pass_attribute(Hdf5File *hdf5, const char *name, hid_t type, void *values, int count) {
    if (!hdf5_ok(hdf5))
        return false;
    bool good = hdf5->writing ? write_attribute(hdf5->group, name, type, values, count)
                              : read_attribute(hdf5->group, name, type, values, count);
    return hdf5_require(hdf5, good, name);
}

static void pass_numbers(Hdf5File *hdf5, const char *name, hid_t type, void *values, int count) {
    if (pass_attribute(hdf5, name, type, values, count))
        add_to_checksum(hdf5, values, (size_t)count * H5Tget_size(type));
}

void hdf5_doubles(Hdf5File *hdf5, const char *name, double *values, int count) {
    pass_numbers(hdf5, name, H5T_NATIVE_DOUBLE, values, count);
}

void hdf5_ints(Hdf5File *hdf5, const char *name, int *values, int count) {
    pass_numbers(hdf5, name, H5T_NATIVE_INT, values, count);
}

void hdf5_long(Hdf5File *hdf5, const char *name, long *value) {
    int64_t wide = *value;
    pass_numbers(hdf5, name, H5T_NATIVE_INT64, &wide, 1);
    *value = (long)wide;
}

void hdf5_flags(Hdf5File *hdf5, const char *name, bool *values, int count) {
    int numbers[3] = {0};
    for (int n = 0; n < count; n++)
        numbers[n] = values[n];
    hdf5_ints(hdf5, name, numbers, count);
    for (int n = 0; n < count; n++)
        values[n] = numbers[n] != 0;
}

int hdf5_choice(Hdf5File *hdf5, const char *name, int value) {
    hdf5_ints(hdf5, name, &value, 1);
    return value;
}

void hdf5_text(Hdf5File *hdf5, const char *name, char *text, size_t capacity) {
    hid_t type = H5Tcopy(H5T_C_S1);
    (void)H5Tset_size(type, hdf5->writing ? strlen(text) + 1 : capacity);
    (void)H5Tset_cset(type, H5T_CSET_UTF8);
    if (pass_attribute(hdf5, name, type, text, 1))
        add_to_checksum(hdf5, text, strlen(text));
    release(type);
}

void hdf5_pass_checksum(Hdf5File *hdf5, const char *name) {
    uint64_t stored = hdf5->checksum;
    pass_attribute(hdf5, name, H5T_NATIVE_UINT64, &stored, 1);
    hdf5_require(hdf5, stored == hdf5->checksum, name);
}

void hdf5_declare(Hdf5File *hdf5, const char *name, hid_t type, int rank, const hsize_t *shape) {
    if (!hdf5_ok(hdf5))
        return;
    hid_t space = H5Screate_simple(rank, shape, NULL), creation = H5Pcreate(H5P_DATASET_CREATE);
    (void)H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
    (void)H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    hid_t link = H5Pcreate(H5P_LINK_CREATE);
    (void)H5Pset_create_intermediate_group(link, 1);
    hid_t dataset = H5Dcreate2(hdf5->group, name, type, space, link, creation, H5P_DEFAULT);
    hdf5_require(hdf5, dataset >= 0, name);
    release(dataset);
    release(link);
    release(creation);
    release(space);
}

Hdf5Dataset hdf5_open_dataset(Hdf5File *hdf5, const char *name) {
    Hdf5Dataset dataset = {.owner = hdf5, .name = name, .id = H5Dopen2(hdf5->group, name, H5P_DEFAULT)};
    hdf5_require(hdf5, dataset.id >= 0, name);
    return dataset;
}

void hdf5_close_dataset(const Hdf5Dataset *dataset) {
    if (dataset->id >= 0)
        hdf5_require(dataset->owner, H5Dclose(dataset->id) >= 0, dataset->name);
}

void hdf5_block(const Hdf5Dataset *dataset, hid_t type, int rank, const hsize_t *first, const hsize_t *count,
                void *values) {
    if (!hdf5_ok(dataset->owner))
        return;
    hid_t in_file = H5Dget_space(dataset->id);
    hid_t in_memory = H5Screate_simple(rank, count, NULL);
    bool good = H5Sget_simple_extent_ndims(in_file) == rank &&
                H5Sselect_hyperslab(in_file, H5S_SELECT_SET, first, NULL, count, NULL) >= 0;
    if (good && dataset->owner->writing)
        good = H5Dwrite(dataset->id, type, in_memory, in_file, H5P_DEFAULT, values) >= 0;
    else if (good)
        good = H5Dread(dataset->id, type, in_memory, in_file, H5P_DEFAULT, values) >= 0;
    hdf5_require(dataset->owner, good, dataset->name);
    release(in_memory);
    release(in_file);
}

void hdf5_table(Hdf5File *hdf5, const char *name, double *values, int rows, int columns) {
    if (rows == 0)
        return;
    hsize_t shape[2] = {rows, columns}, first[2] = {0, 0};
    int rank = columns == 1 ? 1 : 2;
    if (hdf5->writing)
        hdf5_declare(hdf5, name, H5T_NATIVE_DOUBLE, rank, shape);
    Hdf5Dataset dataset = hdf5_open_dataset(hdf5, name);
    hdf5_block(&dataset, H5T_NATIVE_DOUBLE, rank, first, shape, values);
    hdf5_close_dataset(&dataset);
    if (hdf5_ok(hdf5))
        add_to_checksum(hdf5, values, sizeof *values * rows * columns);
}
