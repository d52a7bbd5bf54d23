/* How ranks share the writing of a large block's arrays in a CGNS file.
 *
 * The serial CGNS library, on the first rank, makes each array by writing its first slab. All ranks then open
 * the file through parallel HDF5, and the other slabs are dealt out among them. A slab is one stretch of the
 * file, which a rank's own box is not. */
#pragma once

#include "io/files/box.h"
#include "io/files/hdf5_file.h"
#include "mesh/mesh.h"

enum { SLAB_PLACES = 1 << 15 }; /* cells or nodes written at once: few calls, and only a few MB */

/* Whether the block of the open CGNS file is written so. If not, the first rank writes every slab. */
bool slabs_are_shared(int file, const Mesh *mesh, int ranks);

typedef struct {
    Box whole;
    Box dealt;   /* the latest slab that any rank got */
    int writers; /* the ranks that get one in each round */
    int turn;    /* this rank's place among them, or -1 */
} SlabDealer;

/* Of all slabs but the first. */
SlabDealer slabs_deal(const Box *whole, MPI_Comm comm);
/* Gives this rank's slab of the next round, which may be empty. False on all ranks when none is left. */
bool slabs_next_round(SlabDealer *dealer, Box *slab);

/* Collective. Writes this rank's slab of an array, which is named by its CGNS node in the current group. */
void slab_write(Hdf5File *hdf5, const char *array, int dimensions, const Box *slab, double *values);
