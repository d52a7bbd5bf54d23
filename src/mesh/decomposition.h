/* Chooses how the ranks split the block. */
#pragma once

#include "mesh/mesh.h"

/* The sweeps of cut cells run through the ranks as a pipeline; all else only exchanges halos. */
typedef enum { SPLIT_FOR_HALOS, SPLIT_FOR_PIPELINE } SplitPurpose;

/* The ranks along each direction. Bad input if every way leaves a rank fewer than two cells across. */
Status decomposition_choose(const Mesh *mesh, SplitPurpose purpose, int ranks, int along[3]);
/* The same, but some ranks may be left without cells, so that any number will do. */
Status decomposition_choose_within(const Mesh *mesh, SplitPurpose purpose, int most_ranks, int along[3]);

static inline int decomposition_ranks(const int along[3]) {
    return along[0] * along[1] * along[2];
}
