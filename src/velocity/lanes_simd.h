/* The steps that vector kernels share: velocities, Gaussians and moments of one vector of lanes. */
#pragma once

#include "base/simd_math.h"
#include "gas/gas.h"
#include "velocity/deferred_update.h"

/* A cell of a block is [unknown][BLOCK_VECTORS] vectors. */
enum { BLOCK_VECTORS = BLOCK_LANES / SIMD_WIDTH };
/* The busiest kernels take this many at once, which shares their addressing and hides their latency. */
enum { GROUP = SIMD_BYTES == 64 ? BLOCK_VECTORS : 2 };

/* Runs a statement with the constant SPACE set to `space`, so that the kernels in it are specialised. */
#define SPACE_CASE(value, statement)                                                                         \
    case value: {                                                                                            \
        const VelocitySpace SPACE = value;                                                                   \
        statement;                                                                                           \
    } break
#define WITH_SPACE(space, statement)                                                                         \
    switch (space) {                                                                                         \
        SPACE_CASE(SPACE_LINE, statement);                                                                   \
        SPACE_CASE(SPACE_PLANE, statement);                                                                  \
        SPACE_CASE(SPACE_HALF, statement);                                                                   \
        SPACE_CASE(SPACE_FULL, statement);                                                                   \
    }

typedef struct {
    vreal v[3], weight;
} Lanes;

/* A row of phase_space.h, for one of a block's BLOCK_VECTORS vectors, which is called a part. */
KERNEL vreal lane_row(const PhaseSpace *phase, int block, int row, int part) {
    return ((const vreal(*)[LANE_ROWS][BLOCK_VECTORS])phase->lanes)[block][row][part];
}

/* The velocities and weights of a part. */
KERNEL Lanes lanes_of(const PhaseSpace *phase, int block, int part) {
    return (Lanes){.v = {lane_row(phase, block, LANE_X, part), lane_row(phase, block, LANE_Y, part),
                         lane_row(phase, block, LANE_Z, part)},
                   .weight = lane_row(phase, block, LANE_WEIGHT, part)};
}

/* Of a part of an unknown, within a cell. vector_index(unknowns, 0) is the cell's width in vectors. */
KERNEL size_t vector_index(int unknown, int part) {
    return (size_t)unknown * BLOCK_VECTORS + (size_t)part;
}

KERNEL const real *table_row(const GaussianTable *table, int row) {
    return (const real *)table->rows + (size_t)row * (size_t)table->row_length;
}

/* Kernels branch on this once for a cell or a face, and the hint keeps mixtures off a pure gas's path. */
#define IF_MIXTURE(phase) if (__builtin_expect(is_mixture(phase), 0))
/* Room for one block of one cell of any mixture: its species, Z, Q and G. */
enum { MIXTURE_VECTORS = (GAS_MAX_SPECIES + MARGINALS - 1) * BLOCK_VECTORS };

/* The lanes as seen from the centre of a row's Gaussian. */
KERNEL Lanes centred_lanes(VelocitySpace space, const real *row, Lanes lanes) {
    UNROLLED_FOR (int d = 0; d < space_drift_components(space); d++)
        lanes.v[d] -= row[ROW_CENTRE + d];
    return lanes;
}

/* A row's Gaussian times the nodes' weights, to be multiplied by an unknown's amplitude. */
KERNEL vreal gaussian_at(VelocitySpace space, const real *row, Lanes lanes) {
    const Lanes c = centred_lanes(space, row, lanes);
    vreal with_x = row[ROW_XX] * c.v[0], with_y = row[ROW_YY] * c.v[1];
    if (space >= SPACE_PLANE)
        with_x += row[ROW_XY] * c.v[1];
    if (space == SPACE_FULL) {
        with_x += row[ROW_XZ] * c.v[2];
        with_y += row[ROW_YZ] * c.v[2];
    }
    vreal exponent = with_x * c.v[0];
    if (space >= SPACE_PLANE)
        exponent += with_y * c.v[1];
    if (space >= SPACE_HALF)
        exponent += row[ROW_ZZ] * c.v[2] * c.v[2];
    return lanes.weight * vexp2(exponent);
}

/* Raises a vector of an unknown to the floor. `raised` gains the mass that this adds, lane by lane. */
KERNEL vreal floor_apply(const Floor *floor, const PhaseSpace *phase, int unknown, vreal value,
                         vreal *raised) {
    vreal floored = vmax(vsplat((real)floor->lowest), value);
    if (unknown < phase->mass_unknowns)
        *raised += floored - value;
    return floored;
}

/* Books that mass to a cell. Mostly there is none, and the sum over the lanes is saved. */
KERNEL void floor_record(const Floor *floor, int cell, vreal raised) {
    if (__builtin_expect(vpositive_lanes(raised) != 0, 0))
        floor->added_mass[cell] += vlane_sums(&raised, 1)[0];
}

/* F, Z, Q and G of one vector of lanes, in any form of the internal energy. */
typedef struct {
    vreal of[MARGINALS];
} Marginals;

/* Call it once for each unknown, on marginals that start as zeros. */
KERNEL void marginals_add(Marginals *marginals, const PhaseSpace *phase, int unknown, vreal value) {
    if (__builtin_expect(phase->reduced, 1)) {
        marginals->of[phase->marginal[unknown]] = value;
        return;
    }
    const real *marginal_weights = phase->marginal_weights;
    UNROLLED_FOR (int n = 0; n < MARGINALS; n++)
        marginals->of[n] += marginal_weights[unknown * MARGINALS + n] * value;
}

KERNEL void marginals_clear(Marginals marginals[GROUP]) {
    UNROLLED_FOR (int n = 0; n < GROUP * MARGINALS; n++)
        marginals[n / MARGINALS].of[n % MARGINALS] = (vreal){0};
}

KERNEL void marginals_add_group(Marginals marginals[GROUP], const PhaseSpace *phase, int unknown,
                                const vreal value[GROUP]) {
    if (__builtin_expect(phase->reduced, 1)) {
        int marginal = phase->marginal[unknown];
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            marginals[n].of[marginal] = value[n];
    } else {
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            marginals_add(&marginals[n], phase, unknown, value[n]);
    }
}

/* Adds to the moments, lane by lane. `sums` starts as zeros, and moments_finish adds up its lanes. */
KERNEL void moments_add(VelocitySpace space, vreal sums[MOMENT_SLOTS], Lanes lanes, Marginals marginals) {
    UNROLLED_FOR (int n = 0; n < MARGINALS; n++)
        sums[n] += marginals.of[n];
    UNROLLED_FOR (int d = 0; d < space_components(space); d++) {
        vreal momentum = lanes.v[d] * marginals.of[MARGINAL_MASS];
        sums[moment_of_product(d, d)] += momentum * lanes.v[d];
        if (d == space_drift_components(space))
            break;
        sums[moment_of_velocity(d)] += momentum;
        UNROLLED_FOR (int e = 0; e < d; e++)
            sums[moment_of_product(d, e)] += momentum * lanes.v[e];
    }
}

KERNEL void moments_finish(VelocitySpace space, vreal sums[MOMENT_SLOTS], Moments *moments) {
    vadd_lane_sums(moments->of, sums, moment_count(space));
}

KERNEL vreal kinetic_energy(VelocitySpace space, Lanes lanes) {
    vreal squared = lanes.v[0] * lanes.v[0];
    UNROLLED_FOR (int d = 1; d < space_components(space); d++)
        squared += lanes.v[d] * lanes.v[d];
    return squared * (real)0.5;
}

/* Like moments_add, for the conserved variables alone. */
KERNEL void conserved_add(VelocitySpace space, vreal sums[CONSERVED_SLOTS], Lanes lanes,
                          Marginals marginals) {
    const vreal *of = marginals.of;
    sums[CONSERVED_MASS] += of[MARGINAL_MASS];
    sums[CONSERVED_ENERGY] += kinetic_energy(space, lanes) * of[MARGINAL_MASS] + of[MARGINAL_HIDDEN] +
                              of[MARGINAL_ROTATION] + of[MARGINAL_VIBRATION];
    sums[CONSERVED_ROTATION] += of[MARGINAL_ROTATION];
    sums[CONSERVED_VIBRATION] += of[MARGINAL_VIBRATION];
    UNROLLED_FOR (int d = 0; d < space_drift_components(space); d++)
        sums[CONSERVED_MOMENTUM + d] += lanes.v[d] * of[MARGINAL_MASS];
}

KERNEL void conserved_finish(VelocitySpace space, vreal sums[CONSERVED_SLOTS], Conserved *conserved) {
    vadd_lane_sums(conserved->of, sums, CONSERVED_MOMENTUM + space_drift_components(space));
}
