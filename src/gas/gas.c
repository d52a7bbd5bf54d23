#include "gas/gas.h"

#include <float.h>
#include <math.h>

static const double ATMOSPHERE_PASCALS = 101325;

GasState gas_equilibrium_state(double density, double velocity_x, double temperature) {
    return (GasState){density, {velocity_x, 0, 0}, temperature, temperature, temperature};
}

double gas_rotational_energy(const Gas *gas, double temperature) {
    return 0.5 * gas->rotational_dof * gas->gas_constant * temperature;
}

double gas_vibrational_energy(const Gas *gas, double temperature) {
    double t0 = gas->vibrational_temperature;
    return t0 > 0 && temperature > 0 ? gas->gas_constant * t0 / expm1(t0 / temperature) : 0;
}

double gas_vibrational_heat_capacity(const Gas *gas, double temperature) {
    double energy = gas_vibrational_energy(gas, temperature), r = gas->gas_constant;
    return energy * (energy + r * gas->vibrational_temperature) / (r * temperature * temperature);
}

static double frozen_heat_capacity(const Gas *gas) {
    return 0.5 * (3 + gas->rotational_dof) * gas->gas_constant;
}

double gas_energy(const Gas *gas, double temperature) {
    return frozen_heat_capacity(gas) * temperature + gas_vibrational_energy(gas, temperature);
}

double gas_heat_capacity(const Gas *gas, double temperature) {
    return frozen_heat_capacity(gas) + gas_vibrational_heat_capacity(gas, temperature);
}

double gas_gamma(const Gas *gas, double temperature) {
    return 1 + gas->gas_constant / gas_heat_capacity(gas, temperature);
}

double gas_sound_speed(const Gas *gas, double temperature) {
    return sqrt(gas_gamma(gas, temperature) * gas->gas_constant * temperature);
}

double gas_temperature(const Gas *gas, double energy) {
    /* e(T) is convex, so Newton's method descends to the root from this upper bound. */
    double temperature = energy / frozen_heat_capacity(gas);
    for (int iteration = 0; gas->vibrational_temperature > 0 && iteration < 30; iteration++) {
        double step = (gas_energy(gas, temperature) - energy) / gas_heat_capacity(gas, temperature);
        temperature -= step;
        if (fabs(step) < 1e-8 * temperature)
            break;
    }
    return temperature;
}

double gas_vibrational_mode_temperature(const Gas *gas, double energy) {
    double t0 = gas->vibrational_temperature;
    return energy > DBL_MIN && t0 > 0 ? t0 / log1p(gas->gas_constant * t0 / energy) : 0;
}

double gas_viscosity(const Gas *gas, double temperature) {
    return gas->viscosity_reference * pow(temperature / gas->viscosity_temperature, gas->viscosity_exponent);
}

double gas_collision_time_factor(const Gas *gas) {
    return (5 - 2 * gas->viscosity_exponent) * (7 - 2 * gas->viscosity_exponent) / 30;
}

double gas_collision_time(const Gas *gas, double density, double temperature) {
    double pressure = density * gas->gas_constant * temperature;
    return gas_collision_time_factor(gas) * gas_viscosity(gas, temperature) / pressure;
}

double gas_mean_free_path(const Gas *gas, double density, double temperature) {
    return sqrt(8 * gas->gas_constant * temperature / M_PI) * gas_collision_time(gas, density, temperature);
}

double gas_collision_number(const Gas *gas, const CollisionNumber *number, double temperature) {
    if (number->law == COLLISION_NUMBER_PARKER) {
        double ratio = number->parker_temperature / temperature;
        return number->parker_limit / (1 + M_PI * sqrt(M_PI * ratio) / 2 + M_PI * (1 + M_PI / 4) * ratio);
    }
    if (number->law == COLLISION_NUMBER_MILLIKAN_WHITE) {
        double exponent = number->millikan_white_a * (1 / cbrt(temperature) - number->millikan_white_b);
        return ATMOSPHERE_PASCALS * exp(exponent - 18.42) /
               (gas_collision_time_factor(gas) * gas_viscosity(gas, temperature));
    }
    return number->constant;
}

static double enthalpy(const Gas *gas, double temperature) {
    return gas_energy(gas, temperature) + gas->gas_constant * temperature;
}

GasState gas_behind_shock(const Gas *gas, const GasState *upstream) {
    double speed = upstream->velocity[0], cold = upstream->temperature_translational;
    if (speed <= gas_sound_speed(gas, cold))
        return *upstream;
    /* Bisects the velocity ratio: mass and momentum give T, and the total enthalpy is too low below the root.
     */
    double low = 0, high = 1, ratio = 0, hot = 0;
    for (int iteration = 0; iteration < 60; iteration++) {
        ratio = (low + high) / 2;
        hot = ratio * (cold + (1 - ratio) * speed * speed / gas->gas_constant);
        bool too_low = enthalpy(gas, hot) - enthalpy(gas, cold) < (1 - ratio * ratio) * speed * speed / 2;
        *(too_low ? &low : &high) = ratio;
    }
    return gas_equilibrium_state(upstream->density / ratio, ratio * speed, hot);
}
