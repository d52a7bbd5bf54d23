/* H is the sum of F log F over the nodes, plus a term for each mode that is carried as an energy alone. That
 * term is the entropy of the mode's equilibrium at the node's own energy per unit mass. */
#include "collision/entropy.h"

#include "collision/mixture_entropy.h"
#include "velocity/lanes_simd.h"

KERNEL vreal safe_log(vreal value) {
    return vlog(vmax(vsplat(REAL_TINY), value));
}

/* What spreading the energy over the Gaussian of `components` degrees of freedom adds. `measure` is the
 * logarithm of the constant in that Gaussian's normalisation. */
KERNEL vreal continuous_mode(vreal mass, vreal energy, int components, double measure) {
    double half = components / 2.0;
    return (real)-half * mass * (safe_log(energy) - safe_log(mass) + (real)(1 + measure - log(half)));
}

/* F log(R T0 F / (R T0 F + G)) + G / (R T0) log(G / (R T0 F + G)) */
KERNEL vreal vibration_mode(const Gas *gas, vreal mass, vreal energy) {
    vreal quanta = vpositive_part(energy) * (real)(1 / (gas->gas_constant * gas->vibrational_temperature));
    vreal both = safe_log(mass + quanta);
    return mass * (safe_log(mass) - both) + quanta * (safe_log(quanta) - both);
}

static double block_entropy(const Collider *collider, int block, const void *values) {
    /* Several oscillators have no closed form either. */
    if (is_mixture(collider->phase) || gas_vibration(collider->gas, 1) > 0)
        return mixture_block_entropy(collider, block, values);
    const Unknowns *unknowns = collider->unknowns;
    const Axis *eps = &unknowns->energy.rotation;
    const vreal *f = values;
    const real log_density_unit = (real)log(collider->density_unit);
    vreal sum = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        vreal total = {0};
        for (int n = 0; n < unknowns->mass_count; n++)
            total += vpositive_part(f[vector_index(n, part)]);
        if (vpositive_lanes(total - (real)ENTROPY_NEGLIGIBLE_MASS) == 0)
            continue;
        vreal unit = log_density_unit - lane_row(collider->phase, block, LANE_LOG_WEIGHT, part);
        for (int n = 0; n < unknowns->mass_count; n++) {
            vreal mass = vpositive_part(f[vector_index(n, part)]);
            real eps_weight = eps->points > 0 ? (real)log(eps->weight[n % eps->points]) : 0;
            sum += mass * (safe_log(mass) + unit - eps_weight);
            if (unknowns->vibration >= 0)
                sum += vibration_mode(collider->gas, mass, f[vector_index(unknowns->vibration + n, part)]);
        }
        if (unknowns->hidden >= 0)
            sum += continuous_mode(total, f[vector_index(unknowns->hidden, part)],
                                   unknowns->hidden_components, log(2 * M_PI));
        if (unknowns->rotation >= 0)
            sum += continuous_mode(total, f[vector_index(unknowns->rotation, part)],
                                   collider->gas->rotational_dof, 0);
    }
    double entropy[8] = {0};
    vadd_lane_sums(entropy, &sum, 1);
    return collider->density_unit * entropy[0];
}

const EntropyKernels VARIANT(entropy_kernels) = {.block_entropy = block_entropy};
