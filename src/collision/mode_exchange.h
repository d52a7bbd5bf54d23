/* The moment equations that both ellipsoidal models have. Stress decays at p / mu, and
 *
 *     de_k/dt = (e_k(T_tr) - e_k) / (Z_k tau_c)   for rotation and vibration. */
#pragma once

#include "collision/model.h"

/* What rotation and vibration gain, for a unit of mass. */
typedef struct {
    double rotation, vibration;
    bool limited; /* scaled down, so that no mode gives more than it has */
} Exchange;

ExchangeRates mode_exchange_rates(const Collider *collider, double density, double temperature);
/* The state after a backward Euler step of `step` seconds. */
CellState mode_exchange_step(const Collider *collider, const CellState *start, double step);
/* The gains in the time 1 / `rate`, at their present pace. `stress_rate` is p / mu. */
Exchange mode_exchange(const Gas *gas, const CellState *state, double stress_rate, double rate);
