/* What is read from a flow for the user. The flow must have current moments and no deferred update. */
#pragma once

#include "solver/diagnostics/fields.h"
#include "solver/flow/flow.h"

/* In the mesh's frame; all 0 in an empty or a solid cell. */
MixtureState diagnose_gas_state(const Flow *flow, int cell);

/* All are collective, and simulation.h says what they give. Of a cell that is split, they show the largest
 * control volume. */
Status diagnose_entropy(Flow *flow, Arena *scratch, double *total);
Status diagnose_fields(Flow *flow, Arena *scratch, CellFields *cells);
Status diagnose_level_populations(Flow *flow, Arena *scratch, double *populations);
Status diagnose_velocity_distribution(Flow *flow, int cell, double *density);
