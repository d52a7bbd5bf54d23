/* The Gaussian whose flux into the gas has a lobe's moments, as far as a velocity grid can hold it. */
#pragma once

#include "transport/walls/lobe_moments.h"

/* `maxwellian` is the wall's discrete one, of R T = theta. A lobe with the moments of that temperature gets
 * exactly this Gaussian. The scale is left at 0. */
Gaussian lobe_shape(const VelocityGrid *grid, const ScatteringFace *face, const LobeMoments *lobe,
                    const Gaussian *maxwellian, double theta);
