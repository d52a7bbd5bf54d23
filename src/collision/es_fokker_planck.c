/* The ellipsoidal Fokker-Planck model, after Mathiaud and Mieussens (2016), with the moment equations of
 * ES-BGK. So it has the gas's Prandtl number, and separate rotational and vibrational rates:
 *
 *     nu = 1 - 3 / (2 Pr),   tau = 2 (1 - nu) mu / p,   d_k = tau / (2 Z_k tau_c) (e_k(T_tr) - e_k),
 *     Pi = (R T_tr - 2/3 (d_rot + d_vib)) I + nu (Theta - R T_tr I),   e_g = Pi_zz / 2, e_k + d_k.
 *
 * Where Pi or an e_g would not be positive, nu moves towards 0. tau follows it, so the viscosity and the
 * exchange of energy stay right, and only the Prandtl number moves towards 3/2. */
#include <math.h>

#include "collision/es_bgk.h"
#include "collision/fokker_planck.h"
#include "collision/mode_exchange.h"

/* The least part of R T_tr that Pi keeps in any direction. With less, the stream crosses a shock as a beam
 * too narrow for the grid: steady runs slow down at 0.2, and stall at 0.1. More takes the gas's Prandtl
 * number from more of the shock. */
static const double LEAST_DIFFUSION = 0.3;

/* The largest eigenvalue of a symmetric matrix without a trace, from the cubic's trigonometric solution. */
static double largest_eigenvalue(const double a[3][3]) {
    double squares = 0, determinant = 0;
    for (int d = 0; d < 3; d++) {
        int e = (d + 1) % 3, f = (d + 2) % 3;
        squares += a[d][d] * a[d][d] + 2 * a[d][e] * a[d][e];
        determinant += a[0][d] * (a[1][e] * a[2][f] - a[1][f] * a[2][e]);
    }
    double radius = sqrt(squares / 6), cube = 2 * radius * radius * radius;
    return cube > 0 ? 2 * radius * cos(acos(fmax(-1, fmin(1, determinant / cube))) / 3) : 0;
}

/* The part of the way from `start` to `end` over which a quantity that is linear in it stays above `least`.
 */
static double part_above(double start, double end, double least) {
    return end < least && end < start ? fmax(0, (start - least) / (start - end)) : 1;
}

static Diffusion ellipsoidal_diffusion(const Collider *collider, const CellState *start, double step) {
    const Gas *gas = collider->gas;
    const CellState state = step > 0 ? mode_exchange_step(collider, start, step) : *start;
    double theta = state_theta(&state), nu = 1 - 1.5 / gas->prandtl;
    double stress_rate = collider_stress_rate(collider, state.density, theta / gas->gas_constant);

    /* The d_k are 1 - nu times those at nu = 0. */
    Exchange at_zero = mode_exchange(gas, &state, stress_rate, stress_rate);
    double cooling = (at_zero.rotation + at_zero.vibration) / 1.5;
    double narrowing[3][3]; /* -nu (Theta - R T_tr I) */
    for (int d = 0; d < 3; d++)
        for (int e = 0; e < 3; e++)
            narrowing[d][e] = -nu * (state.theta[d][e] - (d == e) * theta);
    double narrowest = theta - (1 - nu) * cooling - largest_eigenvalue((const double(*)[3])narrowing);
    double kept = part_above(theta - cooling, narrowest, LEAST_DIFFUSION * theta);
    kept = fmin(kept, part_above(state.rotational_energy + at_zero.rotation,
                                 state.rotational_energy + (1 - nu) * at_zero.rotation, 0));
    kept = fmin(kept, part_above(state.vibrational_energy + at_zero.vibration,
                                 state.vibrational_energy + (1 - nu) * at_zero.vibration, 0));
    nu *= kept;

    Diffusion diffusion = {
        .rate = stress_rate / (2 * (1 - nu)), .theta = theta, .limited = kept < 1 || at_zero.limited};
    for (int d = 0; d < 3; d++)
        for (int e = 0; e < 3; e++)
            diffusion.pi[d][e] = (d == e) * (theta - (1 - nu) * cooling) - kept * narrowing[d][e];
    diffusion.internal = (InternalState){
        .hidden_theta = diffusion.pi[2][2],
        .rotational_energy = fmax(0, state.rotational_energy + (1 - nu) * at_zero.rotation),
        .vibrational_energy = fmax(0, state.vibrational_energy + (1 - nu) * at_zero.vibration)};
    return diffusion;
}

/* ES-BGK's at a Prandtl number of 1 is isotropic, has the rate p / mu, and exchanges energy as this model
 * does. ellipsoidal_diffusion counts the limits. */
static Target isotropic_target(const Collider *collider, const CellState *state, double step,
                               double tolerance, FitMemory *memory) {
    Target target = es_bgk_target_at(collider, 1, state, step, tolerance, memory);
    target.limited = false;
    return target;
}

const CollisionModel ES_FOKKER_PLANCK_MODEL = {
    .name = "es-fokker-planck",
    .forms = 1U << ENERGY_REDUCED,
    .target = isotropic_target,
    .exchange_rates = mode_exchange_rates,
    .coupled_term = fokker_planck_term,
    .diffusion = ellipsoidal_diffusion,
};
