/* The built-in gases. docs/gases.md says where their constants come from. */
#pragma once

#include "gas/gas.h"

/* By index; NULL past the last. */
const Gas *species_at(int index);

/* The mass of one molecule, k_B / R, which turns a number density into a density. */
double species_molecular_mass(const Gas *gas);
