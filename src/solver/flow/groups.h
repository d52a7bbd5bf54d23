/* The messages between a rank's two domains, when the ranks form velocity groups (solver/plan/layout.h). The
 * moment domain is its part of a split among all ranks, and the kinetic domain its part of its group's split.
 * Each cell thus has one owner, and one copy in each group. Calls are collective over all ranks. */
#pragma once

#include "base/precision.h"
#include "mesh/domain.h"

/* What an array is indexed by. Of the boundary faces, only those on walls are exchanged. */
typedef enum { AT_CELLS, AT_BOUNDARY_FACES, AT_WALL_FACES, PLACE_KINDS } Places;

typedef struct {
    int count, own;             /* the number of groups, and which is this rank's */
    MPI_Comm group;             /* the ranks of this group */
    MPI_Comm across;            /* one rank of each group, which all have the same box */
    PetscSF graph[PLACE_KINDS]; /* roots in the moment domain, leaves in the kinetic one */
    Precision precision;        /* in which the groups' parts of a sum travel */
    void *sent, *received;      /* real [place][number] and [place][group][number] */
    Arena arena;
} Groups;

/* Starts from a zeroed object, which groups_release takes in any state. One group needs nothing further. */
Status groups_init(Groups *groups, MPI_Comm comm, int count, Precision precision);
Status groups_connect(Groups *groups, const Domain *moment, const Domain *kinetic);
void groups_release(Groups *groups);

/* Replaces `graph`, which may be NULL, by one with `count` leaves. `leaves` may be NULL if they are
 * consecutive. */
Status groups_create_graph(MPI_Comm comm, int roots, int count, PetscInt *leaves, PetscSFNode *owners,
                           PetscSF *graph);

/* The arrays of these two have `bytes` for each place. With one group they are one array, and nothing
 * happens. */

/* Copies the owner's values to every group. `bytes` is a multiple of 4. */
Status groups_spread(const Groups *groups, Places places, size_t bytes, const void *owned, void *kinetic);
/* Sets the first `count` doubles of each place to their sums over the groups. */
Status groups_sum(const Groups *groups, Places places, size_t bytes, int count, const void *kinetic,
                  void *owned);
