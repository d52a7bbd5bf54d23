/* The vibrational Fokker-Planck model of Mathiaud and Mieussens (docs/paper.md). All modes have the one
 * temperature T that the gas's energy gives:
 *
 *     tau = 2 mu / p,   Pi = R T I,   e_g = e_g(T). */
#include "collision/fokker_planck.h"

#include "base/variant.h"
#include "collision/bgk.h"

DECLARE_VARIANTS(CoupledTerm, fokker_planck_term);

const CoupledTerm *fokker_planck_term(Precision precision) {
    return CHOOSE_VARIANT(fokker_planck_term, precision);
}

/* Collisions keep T, so it is the same before and after an implicit step. */
static Diffusion isotropic_diffusion(const Collider *collider, const CellState *state, double step) {
    (void)step;
    const Gas *gas = collider->gas;
    double temperature = gas_temperature(gas, state_energy(state)), theta = gas->gas_constant * temperature;
    return (Diffusion){.rate = collider_stress_rate(collider, state->density, temperature) / 2,
                       .theta = theta,
                       .pi = {{theta, 0, 0}, {0, theta, 0}, {0, 0, theta}},
                       .internal = internal_equilibrium(gas, temperature)};
}

const CollisionModel FOKKER_PLANCK_MODEL = {
    .name = "fokker-planck",
    .prandtl = 1.5,
    .forms = 1U << ENERGY_REDUCED | 1U << ENERGY_ROTATION,
    .target = bgk_target,
    .coupled_term = fokker_planck_term,
    .diffusion = isotropic_diffusion,
};
