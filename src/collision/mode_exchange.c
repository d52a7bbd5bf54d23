/* Theta, e_rot and e_vib are not conserved, so an implicit step of an ellipsoidal model first solves their
 * own equations. */
#include "collision/mode_exchange.h"

#include <math.h>

#include "collision/ellipsoid.h"

/* Newton's method on T_tr in an implicit step runs to round-off. The limit on its steps is only a guard. */
static const double THETA_TOLERANCE = 1e-14;
enum { MAX_NEWTON_STEPS = 50 };

static double exchange_rate(const Gas *gas, const CollisionNumber *number, double temperature,
                            double stress_rate) {
    double rate =
        stress_rate / (gas_collision_time_factor(gas) * gas_collision_number(gas, number, temperature));
    /* Far outside their range the laws would relax a mode faster than the distribution itself relaxes. */
    return number->law == COLLISION_NUMBER_CONSTANT ? rate : fmin(rate, gas->prandtl * stress_rate);
}

static ExchangeRates rates_at(const Gas *gas, double temperature, double stress_rate) {
    return (ExchangeRates){
        .rotation = gas->rotational_dof > 0 ? exchange_rate(gas, &gas->z_rot, temperature, stress_rate) : 0,
        .vibration =
            gas->vibrational_temperature > 0 ? exchange_rate(gas, &gas->z_vib, temperature, stress_rate) : 0,
    };
}

ExchangeRates mode_exchange_rates(const Collider *collider, double density, double temperature) {
    return rates_at(collider->gas, temperature, collider_stress_rate(collider, density, temperature));
}

CellState mode_exchange_step(const Collider *collider, const CellState *start, double step) {
    const Gas *gas = collider->gas;
    CellState end = *start;
    double energy = state_energy(start), theta = state_theta(start);
    double stress_rate = 0;
    for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
        double temperature = theta / gas->gas_constant;
        stress_rate = collider_stress_rate(collider, start->density, temperature);
        ExchangeRates rates = rates_at(gas, temperature, stress_rate);
        double rotation = 1 - 1 / (1 + step * rates.rotation);
        double vibration = 1 - 1 / (1 + step * rates.vibration);
        InternalState goal = internal_equilibrium(gas, temperature);
        end.rotational_energy =
            start->rotational_energy + rotation * (goal.rotational_energy - start->rotational_energy);
        end.vibrational_energy =
            start->vibrational_energy + vibration * (goal.vibrational_energy - start->vibrational_energy);
        double slope = 1.5 + rotation * gas->rotational_dof / 2 +
                       vibration * gas_vibrational_heat_capacity(gas, temperature) / gas->gas_constant;
        double change = (energy - 1.5 * theta - end.rotational_energy - end.vibrational_energy) / slope;
        if (fabs(change) < THETA_TOLERANCE * theta)
            break;
        theta = fmax(theta + change, theta / 2);
    }
    theta = (energy - end.rotational_energy - end.vibrational_energy) / 1.5;
    ellipsoid_relax(start, theta, step * stress_rate, &end);
    return end;
}

Exchange mode_exchange(const Gas *gas, const CellState *state, double stress_rate, double rate) {
    double theta = state_theta(state), temperature = theta / gas->gas_constant;
    ExchangeRates rates = rates_at(gas, temperature, stress_rate);
    InternalState goal = internal_equilibrium(gas, temperature);
    double rotation = rates.rotation / rate * (goal.rotational_energy - state->rotational_energy);
    double vibration = rates.vibration / rate * (goal.vibrational_energy - state->vibrational_energy);
    /* With a collision number below about 2, a mode could give more than it has. */
    double kept = fmin(1, 1.5 * (1 - COLDEST_MEAN) * theta / fmax(rotation + vibration, 1e-300));
    if (rates.rotation > rate && rotation < 0)
        kept = fmin(kept, state->rotational_energy / -rotation);
    if (rates.vibration > rate && vibration < 0)
        kept = fmin(kept, state->vibrational_energy / -vibration);
    return (Exchange){.rotation = kept * rotation, .vibration = kept * vibration, .limited = kept < 1};
}
