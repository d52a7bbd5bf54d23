/* The balance of one whole cell, by diamond differences with a fix-up for negative values (Lewis and Miller,
 * 1984). With a = |v| times a face's area along each direction, c the volume times the collision rate, and g
 * the target,
 *
 *     sum of (a_out out - a_in in) + c (f - g) = 0,        out = 2 f - in.
 *
 * A negative `out` is set to 0, and f and all outgoing values are then scaled together to restore the
 * balance. In an axisymmetric mesh the angle of the velocity is a third direction. */
#pragma once

#include "transport/cut/beam_simd.h"

typedef struct {
    int cell;
    vreal *face[3];               /* the slots of its lines, or for the third direction of its angle */
    real area_in[3], area_out[3]; /* they differ only if axisymmetric */
    ptrdiff_t to_next;            /* from those slots to the next cell's */
} WholeCell;

/* The rates at which a group of vectors crosses a cell's faces. All unknowns share them. */
typedef struct {
    vreal in[3][GROUP], out[3][GROUP];
    real reach[3]; /* out = f + reach (f - in) */
    real collisions;
    vreal per_loss[GROUP]; /* one over the rate at which f is lost */
} Rates;

KERNEL int whole_cell_directions(VelocitySpace space) {
    return space == SPACE_PLANE ? 2 : 3;
}

/* Of the group that begins with vector `first` of the beam. */
KERNEL void whole_cell_rates(VelocitySpace space, const BeamLanes *beam, const WholeCell *cell, int first,
                             real collisions, Rates *rates) {
    rates->collisions = collisions;
    UNROLLED_FOR (int n = 0; n < GROUP; n++) {
        vreal loss = vsplat(collisions + REAL_TINY);
        UNROLLED_FOR (int d = 0; d < whole_cell_directions(space); d++) {
            rates->in[d][n] = beam->speed[first + n][d] * cell->area_in[d];
            rates->out[d][n] =
                space == SPACE_HALF ? beam->speed[first + n][d] * cell->area_out[d] : rates->in[d][n];
            rates->reach[d] = space == SPACE_HALF && d == 2 ? beam->angular_reach : 1;
            loss += (1 + rates->reach[d]) * rates->out[d][n];
        }
        rates->per_loss[n] = 1 / loss;
    }
}

/* Sets `value` to f, and replaces the values that enter by those that leave. Each step waits on the one
 * before, so it is taken for the whole group before the next. */
KERNEL void balance_whole_cell(VelocitySpace space, const WholeCell *cell, const Rates *rates, size_t at,
                               const vreal goal[GROUP], vreal value[GROUP]) {
    const int directions = whole_cell_directions(space);
    vreal in[3][GROUP], out[3][GROUP], inflow[GROUP], continued[GROUP], supply[GROUP], spent[GROUP];
    UNROLLED_FOR (int d = 0; d < directions; d++)
        UNROLLED_FOR (int n = 0; n < GROUP; n++) {
            in[d][n] = cell->face[d][at + n];
            if (d > 0)
                __builtin_prefetch(cell->face[d] + cell->to_next + at + n);
            vreal entering = rates->in[d][n] * in[d][n], kept = rates->reach[d] * rates->out[d][n] * in[d][n];
            inflow[n] = d == 0 ? entering : inflow[n] + entering;
            continued[n] = d == 0 ? kept : continued[n] + kept;
        }
    UNROLLED_FOR (int n = 0; n < GROUP; n++) {
        supply[n] = inflow[n] + rates->collisions * goal[n];
        value[n] = (supply[n] + (space == SPACE_HALF ? continued[n] : inflow[n])) * rates->per_loss[n];
        spent[n] = rates->collisions * value[n] + REAL_TINY;
    }
    UNROLLED_FOR (int d = 0; d < directions; d++)
        UNROLLED_FOR (int n = 0; n < GROUP; n++) {
            out[d][n] = vpositive_part((1 + rates->reach[d]) * value[n] - rates->reach[d] * in[d][n]);
            spent[n] += rates->out[d][n] * out[d][n];
        }
    UNROLLED_FOR (int n = 0; n < GROUP; n++) {
        vreal scale = supply[n] / spent[n];
        UNROLLED_FOR (int d = 0; d < directions; d++)
            cell->face[d][at + n] = scale * out[d][n];
        value[n] *= scale;
    }
}

/* The departures f - target of one control volume. They start as zeros, and those of a marginal that the gas
 * lacks stay so. */
typedef struct {
    vreal marginal[MARGINALS][BEAM_VECTORS];
} BeamSums;

/* Takes one unknown's departures in the group that begins with vector `first`. Unknowns come in order. */
KERNEL void beam_sums_take(const PhaseSpace *phase, bool reduced, int unknown, int first,
                           const vreal departure[GROUP], BeamSums *sums) {
    if (__builtin_expect(reduced, 1)) {
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            sums->marginal[phase->marginal[unknown]][first + n] = departure[n];
        return;
    }
    UNROLLED_FOR (int marginal = 0; marginal < MARGINALS; marginal++) {
        real weight = ((const real *)phase->marginal_weights)[unknown * MARGINALS + marginal];
        vreal *sum = sums->marginal[marginal] + first;
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            sum[n] = weight * departure[n] + (unknown > 0 ? sum[n] : (vreal){0});
    }
}

KERNEL void beam_add_moments(VelocitySpace space, const BeamSweep *sweep, const BeamLanes *beam, int cell,
                             const BeamSums *sums) {
    vreal moments[MOMENT_SLOTS];
    UNROLLED_FOR (int n = 0; n < MOMENT_SLOTS; n++)
        moments[n] = (vreal){0};
    for (int n = 0; n < beam->count; n++) {
        Marginals marginals;
        UNROLLED_FOR (int marginal = 0; marginal < MARGINALS; marginal++)
            marginals.of[marginal] = sums->marginal[marginal][n];
        moments_add(space, moments, beam->lanes[n], marginals);
    }
    moments_finish(space, moments, &sweep->departures[cell]);
}

/* The targets, the balances and the moments each have a loop of their own. Their steps wait on one another,
 * so only short loops let the processor work on several vectors at once. */
KERNEL void solve_whole_cell(VelocitySpace space, bool mixture, const BeamSweep *sweep, const Beam *beam,
                             const BeamLanes *lanes, const WholeCell *cell, BeamSums *sums) {
    const PhaseSpace *phase = sweep->transport->phase;
    const int unknowns = phase->unknowns;
    const bool reduced = !mixture && phase->reduced, keeps = sweep->keeps;
    const real *target = table_row(sweep->targets, cell->cell);
    const real collisions = (real)sweep->collisions[cell->cell];
    /* A pure gas's Gaussian; or a mixture's targets, whose place the departures then take. */
    vreal slot[MIXTURE_SLOT_VECTORS];
    if (mixture)
        beam_evaluate_mixture(phase, beam, sweep->targets, cell->cell, 1, slot);
    for (int first = 0; !mixture && first < lanes->count; first += GROUP)
        UNROLLED_FOR (int n = 0; n < GROUP; n++)
            slot[first + n] = gaussian_at(space, target, lanes->lanes[first + n]);
    for (int first = 0; first < lanes->count; first += GROUP) {
        Rates rates;
        whole_cell_rates(space, lanes, cell, first, collisions, &rates);
        size_t at = lanes->at[first];
        for (int unknown = 0; unknown < unknowns; unknown++, at += BLOCK_VECTORS) {
            vreal goal[GROUP], value[GROUP];
            UNROLLED_FOR (int n = 0; n < GROUP; n++)
                goal[n] = mixture ? slot[at + n] : target[ROW_AMPLITUDES + unknown] * slot[first + n];
            balance_whole_cell(space, cell, &rates, at, goal, value);
            if (__builtin_expect(keeps, 0))
                UNROLLED_FOR (int n = 0; n < GROUP; n++)
                    *beam_kept_at(sweep, cell->cell, first + n, unknown) = value[n];
            UNROLLED_FOR (int n = 0; n < GROUP; n++) {
                value[n] -= goal[n];
                if (mixture)
                    slot[at + n] = value[n];
            }
            beam_sums_take(phase, reduced, unknown, first, value, sums);
        }
    }
    beam_add_moments(space, sweep, lanes, cell->cell, sums);
    if (mixture)
        beam_add_species_departures(sweep, beam, cell->cell, slot);
}
