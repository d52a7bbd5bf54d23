/* A cell starts in the state at its centre: the case's own, or that behind a shock at x = 0, then the last
 * region that contains it, then the waves on top. */
#include "solver/flow/initial_state.h"

#include <string.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "mesh/metrics.h"
#include "solver/flow/exchange.h"

static void scale_temperatures(GasState *state, double factor) {
    state->temperature_translational *= factor;
    state->temperature_rotational *= factor;
    state->temperature_vibrational *= factor;
}

/* The other species make room in proportion, so that the number density stays as it is. */
static void scale_first_species(const Mixture *mixture, double factor, MixtureState *state) {
    double *y = state->mass_fractions, x[GAS_MAX_SPECIES];
    mixture_mole_fractions(mixture, y, x);
    double first = fmin(factor * x[0], 1);
    for (int s = 1; s < mixture->species_count && x[0] < 1; s++)
        x[s] *= (1 - first) / (1 - x[0]);
    x[0] = first;
    state->gas.density *= mixture_gas_constant(mixture, y);
    mixture_mass_fractions(mixture, x, y);
    state->gas.density /= mixture_gas_constant(mixture, y);
}

static void add_wave(const Plan *plan, const Wave *wave, const double point[3], MixtureState *mixture) {
    double k[3] = {0};
    for (int d = 0; d < plan->mesh->dimensions; d++) {
        const double *size = plan->setup.geometry.size;
        k[d] = 2 * M_PI * wave->periods[d] / (size[d] > 0 ? size[d] : plan->mesh->body_length);
    }
    GasState *state = &mixture->gas;
    double temperature = state->temperature_translational;
    const Mixture *gas = &plan->setup.mixture;
    double height = wave->amplitude * sin(vector_dot(k, point));
    double length = vector_length(k);
    double in_plane = hypot(k[0], k[1]);
    double speed = height * mixture_sound_speed(gas, mixture->mass_fractions, temperature);
    if (wave->kind == WAVE_SHEAR) {
        state->velocity[0] += in_plane > 0 ? -speed * k[1] / in_plane : speed;
        state->velocity[1] += in_plane > 0 ? speed * k[0] / in_plane : 0;
    } else if (wave->kind == WAVE_TEMPERATURE) {
        state->density /= 1 + height;
        scale_temperatures(state, 1 + height);
    } else if (wave->kind == WAVE_COMPOSITION) {
        scale_first_species(gas, 1 + height, mixture);
    } else { /* sound: isentropic, with the velocity in phase with the density */
        for (int d = 0; d < 3 && length > 0; d++)
            state->velocity[d] += speed * k[d] / length;
        state->density *= 1 + height;
        scale_temperatures(state,
                           pow(1 + height, mixture_gamma(gas, mixture->mass_fractions, temperature) - 1));
    }
}

static MixtureState with_composition(const GasState *gas, const Composition *composition) {
    MixtureState state = {.gas = *gas};
    memcpy(state.mass_fractions, composition->mass_fractions, sizeof state.mass_fractions);
    return state;
}

static MixtureState cell_state(const Flow *flow, const MixtureState *behind_shock, int cell) {
    const Plan *plan = flow->plan;
    int index[3];
    double point[3];
    domain_cell_index(flow->domain, cell, index);
    (void)metrics_cell(flow->domain->mesh, index, point);
    const Initial *initial = &plan->setup.initial;
    MixtureState state = with_composition(&initial->state, &initial->composition);
    if (point[0] > 0 && mesh_has_boundary(plan->mesh, BOUNDARY_BEHIND_SHOCK))
        state = *behind_shock;
    for (int n = 0; n < initial->region_count; n++)
        if (region_contains(&initial->regions[n], point))
            state = with_composition(&initial->regions[n].state, &initial->regions[n].composition);
    for (int n = 0; n < initial->wave_count; n++)
        add_wave(plan, &initial->waves[n], point, &state);
    return state;
}

/* Of the case's own state, if the mesh has a shock. */
static MixtureState state_behind_shock(const Flow *flow) {
    const Initial *initial = &flow->plan->setup.initial;
    if (!mesh_has_boundary(flow->plan->mesh, BOUNDARY_BEHIND_SHOCK))
        return (MixtureState){0};
    return collider_behind_shock(&flow->collider, &initial->state, initial->composition.mass_fractions);
}

Status initial_fill(Flow *flow) {
    const MixtureState behind_shock = state_behind_shock(flow);
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        MixtureState state = cell_state(flow, &behind_shock, cell);
        flow_fill_cell(flow, cell, state.gas, state.mass_fractions);
    }
    TRY(exchange_deferred(flow));
    flow_apply_deferred(flow->kinetic);
    return STATUS_OK;
}

Status initial_mass(Flow *flow) {
    const MixtureState behind_shock = state_behind_shock(flow);
    double mass = 0, species[GAS_MAX_SPECIES] = {0};
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        MixtureState state = cell_state(flow, &behind_shock, cell);
        double held = flow_cell_volume(flow, cell) * state.gas.density / flow->collider.density_unit;
        mass += held;
        for (int s = 0; s < flow->phase.species; s++)
            species[s] += held * state.mass_fractions[s];
    }
    TRY_MPI(MPI_Allreduce(&mass, &flow->initial_mass, 1, MPI_DOUBLE, MPI_SUM, flow->domain->comm));
    TRY_MPI(MPI_Allreduce(species, flow->initial_species, GAS_MAX_SPECIES, MPI_DOUBLE, MPI_SUM,
                          flow->domain->comm));
    return STATUS_OK;
}
