/* Outflow boundaries. What enters through one is the distribution of the cell next to it, times a factor.
 *
 * The factor is 1 in supersonic and in transient flow. A steady subsonic stream has another solution for each
 * back pressure, some with gas flowing in, so where it leaves the factor is p_inf / p. That holds the
 * freestream's pressure, and leaves the velocity and temperature of a boundary layer or a wake free. */
#pragma once

#include "solver/flow/flow.h"

/* Whether this is an outflow face that holds the freestream's pressure. */
bool outflow_holds_pressure(const Flow *flow, const BoundaryFace *face);

/* Collective. Sets the factors of those faces, from the kinetic flow's `f` with its deferred update applied.
 */
Status outflow_update(Flow *flow, const Distribution *f);

/* Collective. Of all the gas that flows into the mesh, the fraction that does so through outflow faces. Needs
 * current moments. */
Status outflow_backflow_fraction(const Flow *flow, double *fraction);
