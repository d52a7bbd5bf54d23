/* At each velocity, the species share Z, Q and G as the least entropy has it: with one temperature for each
 * of the three. With n_s the number density in velocity space and q_s the species' partition function there,
 *
 *     H = m (sum of n_s (log(n_s / q_s) - 1) - sum of E_k / (k T_k)),
 *
 * over the modes k that are carried as energies. It is -m / k times the thermodynamic entropy, so reactions
 * lower it too. The mean mass m of the freestream's molecules gives it the units of a pure gas's. */
#include "collision/mixture_entropy.h"

#include <math.h>

/* Any temperature serves to take the constant factors out of a species' partition function. */
static const double SOME_TEMPERATURE = 1000;

/* ln of the partition function of all its oscillators. */
static double log_vibration(const Gas *gas, double temperature) {
    double sum = 0, quantum = gas->vibrational_temperature;
    for (int mode = 0; quantum > 0 && temperature > 0; mode++) {
        sum -= log1p(-exp(-quantum / temperature));
        quantum = mode < GAS_MAX_VIBRATIONS - 1 ? gas->further_vibrations[mode] : 0;
    }
    return sum;
}

/* ln of the factors of q_s that depend on no temperature, for each unit of mass and of all three velocities.
 * A species that cannot react needs none. */
static double log_constant(const Gas *gas) {
    const double t = SOME_TEMPERATURE;
    if (!(gas->chemical.degeneracy > 0))
        return 0;
    return reaction_log_partition(gas, t) + gas->chemical.formation_energy / (gas->gas_constant * t) -
           1.5 * log(2 * M_PI * gas->gas_constant * t) - gas->rotational_dof / 2.0 * log(t) -
           log_vibration(gas, t) + log(BOLTZMANN / gas->gas_constant);
}

/* An unknown's value at a node, or 0 if it is not carried or not positive. */
static double value_at(const PhaseSpace *phase, const void *values, int unknown, int lane) {
    return unknown < 0 ? 0
                       : fmax(real_load(phase->precision, values, (size_t)unknown * BLOCK_LANES + lane), 0);
}

/* -S at one node, in the distribution's unit of density. */
static double node_entropy(const Collider *collider, const double *constants, const void *values, int lane,
                           double weight) {
    const Mixture *mixture = collider->mixture;
    const PhaseSpace *phase = collider->phase;
    const Unknowns *unknowns = collider->unknowns;
    double y[GAS_MAX_SPECIES], mass = 0;
    for (int s = 0; s < phase->species; s++)
        mass += y[s] = value_at(phase, values, s, lane);
    if (!(mass > ENTROPY_NEGLIGIBLE_MASS))
        return 0;
    for (int s = 0; s < phase->species; s++)
        y[s] /= mass;
    double hidden_modes = unknowns->hidden_components / 2.0;
    double hidden = value_at(phase, values, unknowns->hidden, lane) /
                    (mass * hidden_modes * mixture_gas_constant(mixture, y));
    double rotational =
        mixture_rotational_temperature(mixture, y, value_at(phase, values, unknowns->rotation, lane) / mass);
    double vibration = value_at(phase, values, unknowns->vibration, lane) / mass;
    double vibrational = mixture_vibrational_temperature(mixture, y, vibration);
    double sum = vibrational > 0 ? -vibration / vibrational : 0;
    double shared = log(mass * collider->density_unit / weight) - 1;
    if (hidden > 0)
        shared -= hidden_modes * (1 + log(hidden));
    double rotation = rotational > 0 ? 1 + log(rotational) : 0;
    for (int s = 0; s < phase->species; s++) {
        const Gas *gas = &mixture->species[s];
        if (y[s] == 0)
            continue;
        double each = log(y[s]) + shared - constants[s] - gas->rotational_dof / 2.0 * rotation -
                      log_vibration(gas, vibrational);
        sum += y[s] * gas->gas_constant * each;
    }
    return mass * sum;
}

double mixture_block_entropy(const Collider *collider, int block, const void *values) {
    const VelocityGrid *grid = collider->phase->grid;
    const int *node = grid->slot_node + (size_t)block * BLOCK_LANES;
    double constants[GAS_MAX_SPECIES], sum = 0;
    for (int s = 0; s < collider->phase->species; s++) {
        const Gas *gas = &collider->mixture->species[s];
        constants[s] = log_constant(gas) +
                       collider->unknowns->hidden_components / 2.0 * log(2 * M_PI * gas->gas_constant);
    }
    for (int lane = 0; lane < BLOCK_LANES && node[lane] >= 0; lane++)
        sum += node_entropy(collider, constants, values, lane, grid->weight[node[lane]]);
    return collider->density_unit * sum /
           mixture_gas_constant(collider->mixture, collider->freestream_fractions);
}
