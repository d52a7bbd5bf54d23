/* The balance of one cut control volume. Gas enters by its sources, the upwind apertures and the wall where
 * it emits, and leaves by its sinks. Each sink's value is linear in the volume's value f and the sources'
 * values:
 *
 *     out_m = gain_m f + sum over k of transfer_mk in_k.
 *
 * The balance then gives f, with the same fix-up as in a whole cell. cut_transfer_simd.h has the
 * coefficients. */
#pragma once

#include <string.h>

#include "transport/cut/cut_transfer_simd.h"
#include "transport/scattering.h"

/* Lists the apertures by the way that the beam crosses them, then the angle, then each wall piece as both. */
KERNEL void list_crossings(VelocitySpace space, const BeamSweep *sweep, const Beam *beam,
                           const SweptVolume *volume, Exchange *exchange) {
    exchange->sources = exchange->sinks = 0;
    for (int n = 0; n < volume->apertures; n++) {
        const Port *port = &volume->ports[n];
        bool leaves = beam->forward[port->side / 2] == (port->side % 2 == 1);
        Crossing *crossing =
            leaves ? &exchange->sink[exchange->sinks++] : &exchange->source[exchange->sources++];
        crossing->port = n;
        crossing->values = beam_slot(sweep, port->slot);
    }
    if (space == SPACE_HALF) {
        Crossing angle = {.port = ANGULAR_PORT, .values = beam_angular_slot(sweep, volume->cell)};
        exchange->source[exchange->sources++] = exchange->sink[exchange->sinks++] = angle;
    }
    exchange->open_sources = exchange->sources;
    exchange->open_sinks = exchange->sinks;
    for (int n = volume->apertures; n < volume->port_count; n++) {
        vreal *values = exchange->wall_values + (size_t)(n - volume->apertures) * exchange->slot_vectors;
        Crossing wall = {.port = n, .values = values};
        exchange->source[exchange->sources++] = exchange->sink[exchange->sinks++] = wall;
    }
}

KERNEL vreal open_rate(const BeamLanes *lanes, int n, const SweptVolume *volume, int port, real angular) {
    if (port == ANGULAR_PORT)
        return lanes->speed[n][2] * (angular * (real)volume->planar_area);
    return lanes->speed[n][volume->ports[port].side / 2] * (real)volume->ports[port].area;
}

KERNEL vreal wall_rate(const BeamLanes *lanes, int n, const Port *port) {
    vreal rate = {0};
    UNROLLED_FOR (int d = 0; d < 3; d++)
        rate += lanes->velocity[n][d] * (real)(port->outward[d] * port->area);
    return rate;
}

KERNEL void set_rates(const BeamLanes *lanes, int n, const SweptVolume *volume, Exchange *exchange) {
    for (int k = 0; k < exchange->open_sources; k++)
        exchange->source[k].rate = open_rate(lanes, n, volume, exchange->source[k].port, lanes->angular_in);
    for (int m = 0; m < exchange->open_sinks; m++)
        exchange->sink[m].rate = open_rate(lanes, n, volume, exchange->sink[m].port, lanes->angular_out);
    for (int piece = 0; piece < volume->port_count - volume->apertures; piece++) {
        vreal outward = wall_rate(lanes, n, &volume->ports[volume->apertures + piece]);
        exchange->sink[exchange->open_sinks + piece].rate = vpositive_part(outward);
        exchange->source[exchange->open_sources + piece].rate = vpositive_part(-outward);
    }
}

/* A wall that reflects keeps, for each velocity, either what it sends out or what last arrived. */
KERNEL vreal *reflected_at(const BeamSweep *sweep, const Beam *beam, int n, int boundary) {
    const Transport *transport = sweep->transport;
    vreal *cell = distribution_at(&transport->reflected, beam->block[n / BLOCK_VECTORS],
                                  transport->wall_index[boundary]);
    return cell + n % BLOCK_VECTORS;
}

/* Adds to a wall piece's `masses` what a slot carries of each species: out of the gas if `sign` is 1, and
 * into it if -1. */
static inline void add_species_at_wall(const BeamSweep *sweep, const Beam *beam, const BeamLanes *lanes,
                                       const Port *port, real sign, const vreal *values, double *masses) {
    const Transport *transport = sweep->transport;
    vreal rates[BEAM_VECTORS];
    for (int n = 0; n < lanes->count; n++)
        rates[n] = vpositive_part(sign * wall_rate(lanes, n, port));
    beam_add_species_fluxes(transport->phase, beam, rates, values,
                            masses + (size_t)transport->wall_index[port->slot] * transport->phase->species);
}

KERNEL void load_emission(VelocitySpace space, bool mixture, const BeamSweep *sweep, const Beam *beam,
                          const BeamLanes *lanes, const Port *port, vreal *values) {
    const Transport *transport = sweep->transport;
    const real *row = table_row(&transport->inflow, port->slot);
    const real scale = (real)transport->inflow_scale[port->slot];
    const Scattering *scattering = transport->scattering;
    const int wall = transport->wall_index[port->slot];
    const bool has_lobes = scattering_emits(scattering, wall);
    if (mixture)
        beam_evaluate_mixture(transport->phase, beam, &transport->inflow, port->slot, scale, values);
    else if (has_lobes)
        memset(values, 0, sweep->slot_bytes);
    if (has_lobes)
        scattering->kernels->add_lobes(scattering, wall, beam->blocks, beam->block, values);
    vreal sums[CONSERVED_SLOTS] = {0};
    for (int n = 0; n < lanes->count; n++) {
        vreal gaussian = scale * gaussian_at(space, row, lanes->lanes[n]);
        vreal inward = vpositive_part(-wall_rate(lanes, n, port));
        Marginals sent = {0};
        for (int unknown = 0; unknown < transport->phase->unknowns; unknown++) {
            size_t at = lanes->at[n] + vector_index(unknown, 0);
            vreal emitted = mixture ? values[at] : row[ROW_AMPLITUDES + unknown] * gaussian;
            if (has_lobes && !mixture)
                emitted += values[at];
            if (transport->reflected.values)
                emitted += reflected_at(sweep, beam, n, port->slot)[vector_index(unknown, 0)];
            values[at] = emitted;
            marginals_add(&sent, transport->phase, unknown, inward * emitted);
        }
        conserved_add(space, sums, lanes->lanes[n], sent);
    }
    conserved_finish(space, sums, &sweep->sent[wall]);
    if (mixture)
        add_species_at_wall(sweep, beam, lanes, port, -1, values, sweep->species_sent);
}

KERNEL void add_arrivals(VelocitySpace space, const BeamSweep *sweep, const Beam *beam,
                         const BeamLanes *lanes, const Port *port, const vreal *values) {
    const Transport *transport = sweep->transport;
    vreal sums[CONSERVED_SLOTS] = {0};
    for (int n = 0; n < lanes->count; n++) {
        vreal outward = wall_rate(lanes, n, port);
        Marginals arriving = {0};
        for (int unknown = 0; unknown < transport->phase->unknowns; unknown++) {
            vreal value = values[lanes->at[n] + vector_index(unknown, 0)];
            marginals_add(&arriving, transport->phase, unknown, vpositive_part(outward) * value);
            if (transport->reflected.values) {
                vreal *kept = reflected_at(sweep, beam, n, port->slot) + vector_index(unknown, 0);
                *kept = vif_positive(outward, value, *kept);
            }
        }
        conserved_add(space, sums, lanes->lanes[n], arriving);
    }
    const int wall = transport->wall_index[port->slot];
    conserved_finish(space, sums, &sweep->arriving[wall]);
    if (scattering_sums_arrivals(transport->scattering, wall))
        transport->scattering->kernels->add_arrivals(transport->scattering, wall, beam->blocks, beam->block,
                                                     values);
    IF_MIXTURE (transport->phase)
        add_species_at_wall(sweep, beam, lanes, port, 1, values, sweep->species_arriving);
}

/* Returns f, and replaces the values that enter by those that leave. */
KERNEL vreal balance_unknown(Exchange *exchange, size_t at, real collisions, vreal goal, vreal per_loss) {
    vreal supply = collisions * goal, passed = {0};
    for (int k = 0; k < exchange->sources; k++) {
        exchange->source[k].value = exchange->source[k].values[at];
        supply += exchange->source[k].rate * exchange->source[k].value;
    }
    const vreal *transfer = exchange->transfer;
    for (Crossing *sink = exchange->sink; sink < exchange->sink + exchange->sinks; sink++) {
        vreal out = {0};
        for (int k = 0; k < exchange->sources; k++)
            out += *transfer++ * exchange->source[k].value;
        sink->value = out;
        passed += sink->rate * out;
    }
    vreal value = vpositive_part(supply - passed) * per_loss, spent = collisions * value + REAL_TINY;
    for (Crossing *sink = exchange->sink; sink < exchange->sink + exchange->sinks; sink++) {
        sink->value = vpositive_part(sink->value + sink->gain * value);
        spent += sink->rate * sink->value;
    }
    vreal scale = supply / spent;
    for (Crossing *sink = exchange->sink; sink < exchange->sink + exchange->sinks; sink++)
        sink->values[at] = scale * sink->value;
    return scale * value;
}

/* `mixture` is a constant once inlined. Its targets are evaluated into a slot, and the departures replace
 * them. */
KERNEL void solve_cut_volume(VelocitySpace space, bool mixture, const BeamSweep *sweep, const Beam *beam,
                             const BeamLanes *lanes, const SweptVolume *volume, Exchange *exchange) {
    const PhaseSpace *phase = sweep->transport->phase;
    const real *target = table_row(sweep->targets, volume->cell);
    const real collisions = (real)sweep->collisions[volume->cell];
    list_crossings(space, sweep, beam, volume, exchange);
    for (int k = exchange->open_sources; k < exchange->sources; k++)
        load_emission(space, mixture, sweep, beam, lanes, &volume->ports[exchange->source[k].port],
                      exchange->source[k].values);
    if (!volume->sharp)
        fit_slopes(volume, exchange);
    vreal slot[MIXTURE_SLOT_VECTORS];
    if (mixture)
        beam_evaluate_mixture(phase, beam, sweep->targets, volume->cell, 1, slot);
    vreal moments[MOMENT_SLOTS] = {0};
    for (int n = 0; n < lanes->count; n++) {
        set_rates(lanes, n, volume, exchange);
        if (volume->sharp)
            transfer_by_sight(volume, collisions, exchange);
        else
            transfer_by_slopes(lanes->angular_reach, exchange);
        vreal loss = vsplat(collisions + REAL_TINY);
        for (int m = 0; m < exchange->sinks; m++)
            loss += exchange->sink[m].rate * exchange->sink[m].gain;
        const vreal per_loss = 1 / loss, gaussian = gaussian_at(space, target, lanes->lanes[n]);
        Marginals departure = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = lanes->at[n] + vector_index(unknown, 0);
            vreal goal = mixture ? slot[at] : target[ROW_AMPLITUDES + unknown] * gaussian;
            vreal value = balance_unknown(exchange, at, collisions, goal, per_loss);
            if (sweep->keeps)
                *beam_kept_at(sweep, volume->cell, n, unknown) = value;
            marginals_add(&departure, phase, unknown, value - goal);
            if (mixture)
                slot[at] = value - goal;
        }
        moments_add(space, moments, lanes->lanes[n], departure);
    }
    moments_finish(space, moments, &sweep->departures[volume->cell]);
    if (mixture)
        beam_add_species_departures(sweep, beam, volume->cell, slot);
    for (int m = exchange->open_sinks; m < exchange->sinks; m++)
        add_arrivals(space, sweep, beam, lanes, &volume->ports[exchange->sink[m].port],
                     exchange->sink[m].values);
}
