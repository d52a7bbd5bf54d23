/* The mesh's part of a CGNS file: a base "Flow" with the block and its boundaries, and a base "Wall" with a
 * zone for each wall patch, or on cut cells the zones of wall_zones.h. */
#pragma once

#include <cgnslib.h>

#include "io/results/shared_slabs.h"
#include "io/results/wall_zones.h"

Status cgns_status(int code);
#define TRY_CGNS(call) TRY(cgns_status(call))

/* Of the patch in the base "Wall", from 1; 0 if it has none. */
int cgns_wall_zone(const Mesh *mesh, int patch);
/* Of WALL_BASE or WALL_MAP_BASE; 0 if the file lacks that base. */
int cgns_zone_count(const Mesh *mesh, int base);
/* Sets the units of the node that the library is at. */
Status cgns_write_exponents(const float exponents[4]);
/* The box as CGNS counts it: from 1, with both ends included. */
void cgns_range(const Box *box, cgsize_t low[3], cgsize_t high[3]);
/* More than the mesh takes in the file. */
double cgns_mesh_bytes(const Mesh *mesh);

/* On one of so many `ranks`. Leaves the new file open, unless it fails. */
Status cgns_create(const char *path, const Mesh *mesh, int ranks, int *file);
/* Collective. If the ranks share the slabs, writes the block's nodes that cgns_create has left out. */
Status cgns_share_nodes(Hdf5File *hdf5, MPI_Comm comm, const Mesh *mesh);
/* A file with nothing but the mesh. */
Status cgns_write_mesh_file(const char *path, const Mesh *mesh);
