/* The grid planes, the surface and the cut cells in a checkpoint. Each member of their records is a dataset
 * of its own, so that the file does not depend on how a compiler lays out a struct. */
#pragma once

#include "io/files/hdf5_file.h"
#include "mesh/cut/cut_geometry.h"

/* Needs only the geometry's counts. */
double checkpoint_geometry_bytes(const CutGeometry *geometry);
void checkpoint_declare_geometry(Hdf5File *hdf5, const CutGeometry *geometry);
/* Collective over the file's ranks, of which this is `rank` of `ranks`. Each writes or reads its own part of
 * the rows of every dataset, and gets the checksum of those. */
uint64_t checkpoint_pass_geometry(Hdf5File *hdf5, const CutGeometry *geometry, int rank, int ranks);
