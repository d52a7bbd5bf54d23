/* A cell's unknowns are the flow's variables that the gas has, and then the mass fractions without the
 * carrier's. Its rows are the matching conserved quantities. */
#include "solver/steady/macro_packing.h"

/* The size of a variable for a unit of mass: an energy is like theta, and a velocity like its root, sigma. */
static double variable_scale(int variable, double theta, double sigma) {
    if (variable == MACRO_DENSITY)
        return 1;
    return variable < MACRO_VELOCITY ? theta : sigma;
}

static void unpack_fractions(const MacroOperator *jacobian, const double *unknowns, double *fractions) {
    fractions[jacobian->carrier] = 0;
    for (int s = 0; s < jacobian->species; s++)
        if (s != jacobian->carrier) {
            fractions[s] = *unknowns++;
            fractions[jacobian->carrier] -= fractions[s];
        }
}

void macro_unpack(const MacroOperator *jacobian, int ghosted, const double *unknowns, MacroChange *change) {
    const Collider *collider = &jacobian->flow->collider;
    const double *q = jacobian->state[ghosted].of;
    double theta = q[MACRO_THETA];
    double sigma = sqrt(theta);
    change->flow = (Macro){{0}};
    double *dq = change->flow.of;
    for (int n = 0; n < jacobian->flow_size; n++) {
        int k = jacobian->variable[n];
        bool relative = k <= MACRO_THETA;
        dq[k] = relative ? unknowns[n] : unknowns[n] * variable_scale(k, theta, sigma);
    }
    if (jacobian->species)
        unpack_fractions(jacobian, unknowns + jacobian->flow_size, change->fractions);
    if (jacobian->separate_modes)
        return;
    /* Both modes stay in equilibrium with T_tr. */
    if (jacobian->species) {
        macro_follow_translation(collider->mixture, &jacobian->mixtures[ghosted], change);
    } else {
        double quantum = collider->gas->gas_constant * collider->gas->vibrational_temperature;
        dq[MACRO_ROTATION] = q[MACRO_ROTATION] * dq[MACRO_THETA];
        dq[MACRO_VIBRATION] = q[MACRO_VIBRATION] * (q[MACRO_VIBRATION] + quantum) / theta * dq[MACRO_THETA];
        if (gas_vibration(collider->gas, 1) > 0) {
            double temperature = theta / collider->gas->gas_constant;
            dq[MACRO_VIBRATION] =
                gas_vibrational_heat_capacity(collider->gas, temperature) * temperature * dq[MACRO_THETA];
        }
    }
}

/* The mass that the cell's thermal speed carries through its smallest section. */
static double mass_scale(const MacroOperator *jacobian, int cell, const double *q, double sigma) {
    return q[MACRO_DENSITY] * sigma * jacobian->cells[cell].area;
}

void macro_pack(const MacroOperator *jacobian, int cell, const MacroLoss *loss, double *row) {
    const double *q = jacobian->state[jacobian->flow->domain->ghosted_index[cell]].of;
    double theta = q[MACRO_THETA];
    double sigma = sqrt(theta);
    double per_mass = 1 / mass_scale(jacobian, cell, q, sigma);
    for (int n = 0; n < jacobian->flow_size; n++) {
        int k = jacobian->variable[n];
        *row++ = loss->totals.of[k] * per_mass / variable_scale(k, theta, sigma);
    }
    for (int s = 0; s < jacobian->species; s++)
        if (s != jacobian->carrier)
            *row++ = loss->species[s] * per_mass;
}

void macro_row_scales(const MacroOperator *jacobian, int cell, double *scales) {
    const double *q = jacobian->state[jacobian->flow->domain->ghosted_index[cell]].of;
    double theta = q[MACRO_THETA];
    double sigma = sqrt(theta);
    double mass = mass_scale(jacobian, cell, q, sigma);
    for (int n = 0; n < jacobian->size; n++)
        scales[n] =
            mass * (n < jacobian->flow_size ? variable_scale(jacobian->variable[n], theta, sigma) : 1);
}
