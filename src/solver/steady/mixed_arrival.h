/* What the mixing on cut cells knows of a wall piece that emits lobes, besides the mass that arrives: the
 * conserved fluxes and the populations' sums, each for a unit of that mass. Left out, they would lag a pass
 * behind the mixed variables, which doubles the passes where molecules go from wall to wall. */
#pragma once

#include "transport/walls/wall_face.h"

/* For each piece, given the ArrivalSums that it has. */
static inline int mixed_arrival_count(size_t face_sums) {
    return CONSERVED_SLOTS + (int)face_sums * ARRIVAL_SUMS;
}

/* The walls must have a Scattering. A piece without lobes gets zeros, and ignores what is mixed. */
void mixed_from_arrival(const Walls *walls, int face, double *variables);
void mixed_arrival_weights(const Walls *walls, int face, double *weights);
/* Pulls `mixed` back until no part of it differs from its `image` by more than the fraction `limit`, and
 * gives it to the piece. The piece keeps its mass. */
void mixed_to_arrival(Walls *walls, int face, const double *image, double limit, double *mixed);
