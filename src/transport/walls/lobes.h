/* What the wall models that scatter in lobes share. Such a model only says what moments its lobes have. */
#pragma once

#include "transport/walls/wall_model.h"

/* The `emit` and the `emission` of a model that has `lobes`. */
void lobes_emit(const Walls *walls, int face);
Conserved lobes_emission(const WallFace *wall);

/* The mass of a species that arrives and does not recombine. It is 0 for a mere trace, which leaves with the
 * wall's Maxwellian, like the molecules that the wall makes. */
double lobes_scattered_mass(const WallFace *wall, int species);

/* What arrives of some or all of the gas: the mass of each species, and the internal energy of them all. */
typedef struct {
    double masses[GAS_MAX_SPECIES];
    InternalState energies; /* fluxes; `hidden_theta` is that of R T */
} ArrivingGas;

/* What a unit of one species of that gas leaves with. Each energy moves towards the wall's by its own
 * coefficient; the hidden components are tangential. */
InternalState lobes_internal_state(const WallFace *wall, const ArrivingGas *gas, int species);

/* Of a small change in what arrives, the part that leaves again beyond what a diffuse wall would return. */
typedef struct {
    double normal_momentum, tangential_momentum, energy;
} KeptFractions;

/* The response of a wall near equilibrium. */
Conserved lobes_response(const WallFace *wall, const Conserved *change, KeptFractions kept);
