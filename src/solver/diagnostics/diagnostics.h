/* What is read from a flow for the user. The flow must have current moments and no deferred update. */
#pragma once

#include "solver/diagnostics/fields.h"
#include "solver/flow/flow.h"

/* What a cell's moments do not tell of its distribution. Only doubles, to be summed over the groups. */
typedef struct {
    double heat_flux[3]; /* in the wind frame */
    double entropy;
    double edge_energy; /* twice the kinetic energy on the velocity grid's edge, in the distribution's unit */
} DistributionSums;

/* In the mesh's frame; all 0 in an empty or a solid cell. */
MixtureState diagnose_gas_state(const Flow *flow, int cell);

/* All are collective, and simulation.h says what they give. Of a cell that is split, they show the largest
 * control volume. */
Status diagnose_entropy(Flow *flow, Arena *scratch, double *total);
Status diagnose_sums(Flow *flow, Arena *arena, DistributionSums **sums);
Status diagnose_level_populations(Flow *flow, Arena *scratch, double *populations);
Status diagnose_velocity_distribution(Flow *flow, int cell, double *density);

void diagnose_fields(const Flow *flow, const DistributionSums *sums, CellFields *cells);
