/* The collision models, and the forms in which they hold internal energy. */
#pragma once

#include "base/error.h"
#include "gas/gas.h"

typedef enum { ENERGY_REDUCED, ENERGY_ROTATION, ENERGY_LEVELS } EnergyForm;

typedef struct CollisionModel CollisionModel;

/* The names in the case file, by index; NULL past the last. */
const char *collision_model_name(int index);
