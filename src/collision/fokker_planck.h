/* What the Fokker-Planck models share. Each gives a Diffusion, whose tau, Pi and e_g enter
 *
 *     tau C(F) = L(F),   tau C(g) = L(g) + 2 (e_g F - g)   for g = Z, Q, G,
 *
 * where L(g) = div_v((v - u) g + Pi grad_v g), plus 2 d/deps (eps g + R T eps dg/deps) if eps is resolved.
 * The folder of this name discretises that. */
#pragma once

#include "collision/model.h"

const CoupledTerm *fokker_planck_term(Precision precision);
