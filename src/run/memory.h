/* What a plan needs of the machine's memory, and what there is. */
#pragma once

#include <mpi.h>

#include "solver/plan/plan.h"

/* Peak bytes of the fullest rank, with the libraries and the writers. Bad input for too many ranks. */
Status memory_rank_bytes(const Plan *plan, int ranks, double *bytes);
/* The fewest ranks with which each needs at most `bytes`; 0 if no number does. */
int memory_ranks_needed(const Plan *plan, double bytes);

/* Of this node, within the limits of the process's control groups; infinite if unknown. */
double memory_available_bytes(void);
/* Of this process. */
double memory_peak_bytes(void);

/* Collective. Bad input, with the number of ranks that would do, if a node cannot hold its ranks. */
Status memory_require(MPI_Comm comm, const Plan *plan);
/* Collective. What is available to a rank on the node that has the least for each. */
Status memory_for_each_rank(MPI_Comm comm, double *bytes);
