#include "transport/wall.h"

#include <string.h>

#include "base/log_events.h"
#include "base/vector3.h"
#include "transport/boundary_kernels.h"
#include "transport/specular.h"
#include "transport/wall_loads.h"

void walls_set_temperature(Walls *walls, int face, double temperature) {
    Transport *transport = walls->transport;
    WallFace *wall = &walls->faces[face];
    GasState state = gas_equilibrium_state(transport->collider->density_unit, 0, temperature);
    memcpy(state.velocity, wall->velocity, sizeof state.velocity);
    wall->temperature = temperature;
    wall->maxwellian = collider_equilibrium(transport->collider, &state);
    collider_store(transport->collider, &wall->maxwellian, 1, 1, &transport->inflow, wall->boundary);
    wall->maxwellian_flux = transport->boundary_kernels->entering(transport, wall->boundary);
}

static void add_face(Walls *walls, int boundary, const WallProperties *properties) {
    const Domain *domain = walls->transport->domain;
    const BoundaryFace *face = &domain->boundary[boundary];
    int index = walls->transport->wall_index[boundary];
    WallFace *wall = &walls->faces[index];
    *wall = (WallFace){.boundary = boundary, .properties = &properties[face->patch->wall]};
    wall->area = vector_length(face->outward);
    for (int d = 0; d < 3 && wall->area > 0; d++)
        wall->outward[d] = face->outward[d] / wall->area;
    wall->velocity[1] = wall->properties->speed;
    domain_to_wind_frame(domain, wall->velocity);
    walls_set_temperature(walls, index, wall->properties->temperature);
    wall_describe(domain, wall, &walls->surface[index]);
}

Status walls_init(Walls *walls, Transport *transport, const WallProperties *properties) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    Arena *arena = &transport->arena;
    *walls = (Walls){.transport = transport};
    bool reflects = false;
    for (int n = 0; n < domain->boundary_count; n++)
        if (transport->wall_index[n] >= 0) {
            walls->count++;
            reflects |= properties[domain->boundary[n].patch->wall].accommodation < 1;
        }
    walls->faces = ARENA_NEW(arena, WallFace, walls->count);
    walls->surface = ARENA_NEW(arena, SurfaceFace, walls->count);
    walls->two_cells = arena_allocate(arena, 2, phase->cell_bytes);
    if (reflects) {
        transport->reflected = distribution_allocate(arena, phase, walls->count);
        walls->arriving_values = ARENA_NEW(arena, double, (size_t)phase->unknowns * phase->grid->nodes);
        walls->reflected_values = ARENA_NEW(arena, double, (size_t)phase->unknowns * phase->grid->nodes);
    }
    TRY(arena_check(arena));
    for (int n = 0; n < domain->boundary_count; n++)
        if (transport->wall_index[n] >= 0)
            add_face(walls, n, properties);
    return STATUS_OK;
}

/* Where walls reflect, also leaves the arriving values in the transport's `reflected`. */
static void sum_arrivals(Walls *walls, const Distribution *f, const Pending *pending) {
    const Transport *transport = walls->transport;
    const PhaseSpace *phase = transport->phase;
    for (int n = 0; n < walls->count; n++)
        walls->faces[n].arriving = (Amounts){{0}};
    for (int block = 0; block < phase->grid->blocks; block++)
        for (int n = 0; n < walls->count; n++) {
            WallFace *wall = &walls->faces[n];
            const BoundaryFace *face = &transport->domain->boundary[wall->boundary];
            phase->kernels->load(f, pending, block, face->cell, 1, walls->two_cells);
            phase->kernels->load(f, pending, block, boundary_second_cell(transport->domain, face), 1,
                                 (char *)walls->two_cells + phase->cell_bytes);
            transport->boundary_kernels->add_leaving(transport, block, wall->boundary, walls->two_cells,
                                                     &wall->arriving);
            if (transport->reflected.values)
                memcpy(distribution_at(&transport->reflected, block, n), walls->two_cells, phase->cell_bytes);
        }
}

/* A mode that accommodates more than the velocity does so in the specular part too. */
static void accommodate_specular_mode(const Walls *walls, const WallFace *wall, int unknown,
                                      double accommodation, double wall_energy) {
    double specular = 1 - wall->properties->accommodation;
    if (unknown < 0 || 1 - accommodation >= specular)
        return;
    int nodes = walls->transport->phase->grid->nodes;
    double kept = (1 - accommodation) / specular, *mass = walls->reflected_values,
           *energy = mass + (size_t)unknown * nodes;
    for (int node = 0; node < nodes; node++)
        energy[node] = kept * energy[node] + (1 - kept) * wall_energy * mass[node];
}

static void reflect(const Walls *walls, int face) {
    const Transport *transport = walls->transport;
    const Unknowns *unknowns = transport->collider->unknowns;
    const WallFace *wall = &walls->faces[face];
    const WallProperties *properties = wall->properties;
    distribution_get_cell(&transport->reflected, face, walls->arriving_values);
    specular_reflect(transport->phase, wall->outward, walls->arriving_values, walls->reflected_values);
    for (size_t n = 0; n < (size_t)unknowns->count * transport->phase->grid->nodes; n++)
        walls->reflected_values[n] *= 1 - properties->accommodation;
    accommodate_specular_mode(walls, wall, unknowns->rotation, properties->accommodation_rotational,
                              wall->maxwellian.internal.rotational_energy);
    accommodate_specular_mode(walls, wall, unknowns->vibration, properties->accommodation_vibrational,
                              wall->maxwellian.internal.vibrational_energy);
    distribution_set_cell(&transport->reflected, face, walls->reflected_values);
}

/* A mode that accommodates less than the velocity keeps some of its energy in the diffuse part. */
static double diffuse_mode_energy(const WallFace *wall, int amount, double accommodation,
                                  double wall_energy) {
    double diffuse = wall->properties->accommodation, mass = wall->arriving.of[AMOUNT_MASS];
    if (accommodation >= diffuse || !(mass > 0))
        return wall_energy;
    return wall_energy + (1 - accommodation / diffuse) * (wall->arriving.of[amount] / mass - wall_energy);
}

static void emit_diffusely(const Walls *walls, const WallFace *wall) {
    const WallProperties *properties = wall->properties;
    Target emitted = wall->maxwellian;
    emitted.internal.rotational_energy = diffuse_mode_energy(
        wall, AMOUNT_ROTATION, properties->accommodation_rotational, emitted.internal.rotational_energy);
    emitted.internal.vibrational_energy = diffuse_mode_energy(
        wall, AMOUNT_VIBRATION, properties->accommodation_vibrational, emitted.internal.vibrational_energy);
    collider_store(walls->transport->collider, &emitted, 1,
                   properties->accommodation * wall_emission_density(wall), &walls->transport->inflow,
                   wall->boundary);
}

void walls_update(Walls *walls, const Distribution *f, const Pending *pending) {
    const Transport *transport = walls->transport;
    log_begin(EVENT_WALLS);
    sum_arrivals(walls, f, pending);
    for (int n = 0; n < walls->count; n++) {
        WallFace *wall = &walls->faces[n];
        if (wall->properties->emissivity > 0 && wall->area > 0)
            walls_set_temperature(walls, n, wall_radiative_temperature(transport->collider, wall));
        if (transport->reflected.values)
            reflect(walls, n);
        emit_diffusely(walls, wall);
        wall->emitted = wall_emission(wall);
        wall_measure(transport, wall, &walls->surface[n]);
    }
    log_end(EVENT_WALLS);
}
