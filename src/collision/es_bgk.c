/* ES-BGK with separate rotational and vibrational rates (Mathiaud, Mieussens and Pfeiffer, 2022). F relaxes
 * at the rate 1 / tau = Pr p / mu towards the Gaussian of covariance
 *
 *     Pi = (R T_tr - 2/3 (d_rot + d_vib)) I + (1 - 1 / Pr) (Theta - R T_tr I),
 *
 * which carries the internal energies e_k + d_k, with d_k = tau / (Z_k tau_c) (e_k(T_tr) - e_k). */
#include "collision/es_bgk.h"

#include "collision/ellipsoid.h"
#include "collision/mixture_target.h"
#include "collision/mode_exchange.h"

Target es_bgk_target_at(const Collider *collider, double prandtl, const CellState *start, double step,
                        double tolerance, FitMemory *memory) {
    const Gas *gas = collider->gas;
    CellState state = step > 0 ? mode_exchange_step(collider, start, step) : *start;
    double stress_rate =
        collider_stress_rate(collider, state.density, state_theta(&state) / gas->gas_constant);
    Target target = {.density = state.density, .rate = prandtl * stress_rate};
    Exchange gains = mode_exchange(gas, &state, stress_rate, target.rate);
    target.internal.rotational_energy = state.rotational_energy + gains.rotation;
    target.internal.vibrational_energy = state.vibrational_energy + gains.vibration;

    double pi[3][3], isotropic = state_theta(&state) - (gains.rotation + gains.vibration) / 1.5;
    target.limited = ellipsoid_covariance(&state, prandtl, isotropic, pi) || gains.limited;
    target.internal.hidden_theta = pi[2][2];
    target.fitted = gaussian_fit(collider->phase, state.velocity, (const double(*)[3])pi, tolerance, memory,
                                 &target.gaussian);
    return target;
}

static Target es_bgk_target(const Collider *collider, const CellState *state, double step, double tolerance,
                            FitMemory *memory) {
    return es_bgk_target_at(collider, collider->gas->prandtl, state, step, tolerance, memory);
}

const CollisionModel ES_BGK_MODEL = {
    .name = "es-bgk",
    .forms = 1U << ENERGY_REDUCED,
    .target = es_bgk_target,
    .mixture_target = mixture_es_bgk_target,
    .exchange_rates = mode_exchange_rates,
};
