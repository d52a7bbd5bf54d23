/* A wall couples all velocities, but a pass sees one block at a time. So before each pass, the walls read the
 * two cells next to each face in every block, and leave what they emit in the transport's tables. */
#include "transport/walls/wall.h"

#include <string.h>

#include "base/log_events.h"
#include "base/vector3.h"
#include "transport/boundary_kernels.h"
#include "transport/walls/catalysis.h"
#include "transport/walls/scattering_setup.h"
#include "transport/walls/wall_loads.h"
#include "transport/walls/wall_model_table.h"

/* Fits each species' Maxwellian, and measures its flux. */
static void set_species_maxwellians(Walls *walls, WallFace *wall, const GasState *state) {
    Transport *transport = walls->transport;
    int count = transport->phase->species;
    double unit_densities[GAS_MAX_SPECIES];
    for (int s = 0; s < count; s++)
        unit_densities[s] = 1;
    wall->maxwellian = collider_equilibrium(transport->collider, state, unit_densities);
    wall->maxwellian.species =
        memcpy(wall->species->maxwellians, wall->maxwellian.species, (size_t)count * sizeof(SpeciesTarget));
    wall_set_inflow(walls, wall, &wall->maxwellian, 1);
    for (int s = 0; s < count; s++)
        wall->species->unit_fluxes[s] = transport->boundary_kernels->entering(transport, wall->boundary, s);
    catalysis_compose(transport->collider, wall);
}

void walls_set_temperature(Walls *walls, int face, double temperature) {
    Transport *transport = walls->transport;
    WallFace *wall = &walls->faces[face];
    GasState state = gas_equilibrium_state(transport->collider->density_unit, 0, temperature);
    memcpy(state.velocity, wall->velocity, sizeof state.velocity);
    wall->temperature = temperature;
    if (wall->species) {
        set_species_maxwellians(walls, wall, &state);
    } else {
        wall->maxwellian =
            collider_equilibrium(transport->collider, &state, transport->collider->freestream_fractions);
        wall_set_inflow(walls, wall, &wall->maxwellian, 1);
        wall->maxwellian_flux = transport->boundary_kernels->entering(transport, wall->boundary, 0);
    }
    if (wall->scattering)
        scattering_follow_temperature(walls, face);
}

static void add_face(Walls *walls, int boundary) {
    const Domain *domain = walls->transport->domain;
    const BoundaryFace *face = &domain->boundary[boundary];
    int index = walls->transport->wall_index[boundary];
    WallFace *wall = &walls->faces[index];
    wall->boundary = boundary;
    int cell[3];
    domain_cell_index(domain, face->cell, cell);
    wall->properties = walls->properties +
                       (face->piece >= 0 ? wall_of_piece(walls->properties, domain->mesh, face->piece)
                                         : wall_of_face(walls->properties, domain->mesh, face->patch, cell));
    wall->model = wall_model_for(wall->properties);
    wall->area = vector_length(face->outward);
    for (int d = 0; d < 3 && wall->area > 0; d++)
        wall->outward[d] = face->outward[d] / wall->area;
    wall->velocity[1] = wall->properties->speed;
    domain_to_wind_frame(domain, wall->velocity);
    wall_describe(domain, wall, &walls->surface[index]);
}

static Status allocate_species(Walls *walls) {
    const PhaseSpace *phase = walls->transport->phase;
    Arena *arena = &walls->transport->arena;
    WallSpecies *species = ARENA_NEW(arena, WallSpecies, walls->count);
    SpeciesTarget *maxwellians = ARENA_NEW(arena, SpeciesTarget, species_entries(phase, walls->count));
    Conserved *unit_fluxes = ARENA_NEW(arena, Conserved, species_entries(phase, walls->count));
    TRY(arena_check(arena));
    for (int n = 0; n < walls->count; n++) {
        species[n].count = phase->species;
        species[n].maxwellians = maxwellians + species_entries(phase, n);
        species[n].unit_fluxes = unit_fluxes + species_entries(phase, n);
        walls->faces[n].species = &species[n];
    }
    return STATUS_OK;
}

Status walls_init(Walls *walls, Transport *transport, const WallProperties *properties,
                  const GasState *stream) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    Arena *arena = &transport->arena;
    *walls = (Walls){.transport = transport, .properties = properties, .count = transport->wall_count};
    const WallNeeds needs = wall_needs(properties, domain->mesh);
    walls->faces = ARENA_NEW(arena, WallFace, walls->count);
    walls->surface = ARENA_NEW(arena, SurfaceFace, walls->count);
    walls->two_cells = arena_allocate(arena, 2, phase->cell_bytes);
    if (needs.distribution) {
        transport->reflected = distribution_allocate(arena, phase, walls->count);
        walls->arriving_values = ARENA_NEW(arena, double, (size_t)phase->unknowns * phase->grid->nodes);
        walls->reflected_values = ARENA_NEW(arena, double, (size_t)phase->unknowns * phase->grid->nodes);
    }
    TRY(arena_check(arena));
    if (is_mixture(phase))
        TRY(allocate_species(walls));
    for (int n = 0; n < domain->boundary_count; n++)
        if (transport->wall_index[n] >= 0)
            add_face(walls, n);
    return scattering_init(walls, needs, stream);
}

void walls_set_own_temperatures(Walls *walls) {
    for (int n = 0; n < walls->count; n++)
        walls_set_temperature(walls, n, walls->faces[n].properties->temperature);
}

void walls_sum_arrivals(Walls *walls, const Distribution *f, const DeferredUpdate *deferred) {
    log_begin(EVENT_WALLS);
    const Transport *transport = walls->transport;
    const PhaseSpace *phase = transport->phase;
    for (WallFace *wall = walls->faces; wall < walls->faces + walls->count; wall++) {
        wall->arriving = (Conserved){{0}};
        if (wall->species)
            memset(wall->species->arriving, 0, sizeof wall->species->arriving);
    }
    scattering_clear_arrivals(transport->scattering, walls->count);
    for (int block = f->blocks.first; block < f->blocks.end; block++)
        for (int n = 0; n < walls->count; n++) {
            WallFace *wall = &walls->faces[n];
            const BoundaryFace *face = &transport->domain->boundary[wall->boundary];
            phase->kernels->load(f, deferred, block, face->cell, 1, walls->two_cells);
            phase->kernels->load(f, deferred, block, boundary_second_cell(transport->domain, face), 1,
                                 (char *)walls->two_cells + phase->cell_bytes);
            transport->boundary_kernels->add_leaving(transport, block, wall->boundary, walls->two_cells,
                                                     &wall->arriving);
            if (wall->species)
                transport->boundary_kernels->add_species_leaving(transport, block, wall->boundary,
                                                                 walls->two_cells, wall->species->arriving);
            if (wall->model->sums_populations)
                transport->scattering->kernels->add_arrivals(transport->scattering, n, 1, &block,
                                                             walls->two_cells);
            if (wall->model->reflects)
                memcpy(distribution_at(&transport->reflected, block, n), walls->two_cells, phase->cell_bytes);
        }
    log_end(EVENT_WALLS);
}

static void compose(const Walls *walls, WallFace *wall) {
    if (wall->species)
        catalysis_compose(walls->transport->collider, wall);
}

void walls_measure_face(Walls *walls, int face) {
    WallFace *wall = &walls->faces[face];
    compose(walls, wall);
    wall->emitted = wall->model->emission(wall);
    wall_measure(walls->transport, wall, &walls->surface[face]);
}

void walls_emit(Walls *walls) {
    log_begin(EVENT_WALLS);
    for (int n = 0; n < walls->count; n++) {
        WallFace *wall = &walls->faces[n];
        compose(walls, wall);
        if (wall->properties->emissivity > 0 && wall->area > 0 && !walls->keeps_temperatures)
            walls_set_temperature(walls, n, wall_radiative_temperature(walls->transport->collider, wall));
        wall->model->emit(walls, n);
        walls_measure_face(walls, n);
    }
    log_end(EVENT_WALLS);
}

void walls_update(Walls *walls, const Distribution *f, const DeferredUpdate *deferred) {
    walls_sum_arrivals(walls, f, deferred);
    walls_emit(walls);
}

void walls_emit_diffusely(Walls *walls) {
    for (WallFace *wall = walls->faces; wall < walls->faces + walls->count; wall++) {
        compose(walls, wall);
        double density = wall_emission_density(wall);
        wall_set_inflow(walls, wall, &wall->maxwellian, density);
        if (wall->scattering)
            wall->scattering->lobe_count = 0;
        for (int k = 0; k < CONSERVED_SLOTS; k++)
            wall->emitted.of[k] = density * wall->maxwellian_flux.of[k];
    }
}

void walls_scale_arrivals(Walls *walls, int face, double factor) {
    const Transport *transport = walls->transport;
    WallFace *wall = &walls->faces[face];
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        wall->arriving.of[k] *= factor;
    for (int s = 0; wall->species && s < transport->phase->species; s++)
        wall->species->arriving[s] *= factor;
    for (int block = 0; wall->model->reflects && block < transport->phase->grid->blocks; block++) {
        void *values = distribution_at(&transport->reflected, block, face);
        transport->phase->kernels->combine(transport->phase, 1, &factor, (const void *[]){values}, 1, values);
    }
}
