/* Lays out the faces' lobes and sums, and chooses the populations. */
#include "transport/walls/scattering_setup.h"

#include <string.h>

#include "base/vector3.h"

/* In its thermal speeds, the stream's population reaches so far, which leaves out 0.1% of it. A stream slower
 * than that is not told from the gas at the wall, and all that arrives is one population. */
static const double STREAM_REACH = 4;
/* The slow population reaches this part of the stream's speed, and at least so many of the wall's thermal
 * speeds. That leaves out 0.05% of a gas in equilibrium with the wall. */
static const double SLOW_PART = 0.5, SLOW_REACH = 4.5;

static size_t lobe_bytes(const Unknowns *unknowns) {
    return sizeof(Lobe) + (size_t)(1 + unknowns->count - unknowns->species) * sizeof(double);
}

size_t scattering_face_bytes(const Unknowns *unknowns) {
    size_t of_species = POPULATIONS * lobe_bytes(unknowns) + (POPULATIONS + 1) * sizeof(ArrivalSums);
    return sizeof(ScatteringFace) + (size_t)unknowns->species * of_species;
}

static void choose_populations(const Collider *collider, const GasState *stream, Scattering *scattering) {
    for (int s = 0; s < collider->phase->species; s++)
        scattering->gas_constants[s] = collider->mixture->species[s].gas_constant;
    scattering->stream_speed = stream->velocity[0];
    scattering->stream_temperature = stream->temperature_translational;
    bool fast = stream->velocity[0] >
                STREAM_REACH * sqrt(collider->gas->gas_constant * stream->temperature_translational);
    scattering->stream_reach = fast ? STREAM_REACH : 0;
    scattering->slow_speed = fast ? SLOW_PART * stream->velocity[0] : INFINITY;
    scattering->slow_reach = SLOW_REACH;
}

/* Below 3D the normal lies in the x-y plane, and the last axis becomes z. */
static void set_axes(const WallFace *wall, double axes[3][3]) {
    vector_add_scaled(axes[0], -1, wall->outward);
    bool along_z = fabs(wall->outward[2]) > M_SQRT1_2;
    double tangent[3];
    vector_cross((double[3]){along_z, 0, !along_z}, axes[0], tangent);
    if (wall->area > 0)
        vector_add_scaled(axes[1], 1 / vector_length(tangent), tangent);
    vector_cross(axes[0], axes[1], axes[2]);
}

static void add_face(const Scattering *scattering, int index, ArrivalSums *equilibrium, WallFace *wall) {
    ScatteringFace *face = scattering_face(scattering, index);
    set_axes(wall, face->axes);
    memcpy(face->velocity, wall->velocity, sizeof face->velocity);
    face->sums_arrivals = wall->model->sums_populations;
    face->normal_accommodation = wall->properties->accommodation_normal;
    face->temperature = wall->properties->temperature;
    wall->scattering = face;
    wall->space = scattering->phase->grid->space;
    wall->populations = scattering_arrivals(scattering, index);
    wall->equilibrium_arrivals = equilibrium + (size_t)index * scattering->phase->species;
}

Status scattering_init(Walls *walls, WallNeeds needs, const GasState *stream) {
    if (!needs.lobes)
        return STATUS_OK;
    Transport *transport = walls->transport;
    Arena *arena = &transport->arena;
    size_t species = (size_t)transport->phase->species, count = (size_t)walls->count;
    Scattering made = {.phase = transport->phase,
                       .kernels = CHOOSE_VARIANT(scattering_kernels, transport->phase->precision),
                       .lobe_bytes = lobe_bytes(transport->collider->unknowns),
                       .face_sums = needs.populations ? POPULATIONS * species : 0};
    choose_populations(transport->collider, stream, &made);
    made.face_bytes =
        sizeof(ScatteringFace) + (needs.populations ? POPULATIONS : 1) * species * made.lobe_bytes;
    made.faces = arena_allocate(arena, count, made.face_bytes);
    made.arrivals = ARENA_NEW(arena, ArrivalSums, count * made.face_sums);
    ArrivalSums *equilibrium = ARENA_NEW(arena, ArrivalSums, count * species);
    Scattering *scattering = ARENA_NEW(arena, Scattering, 1);
    TRY(arena_check(arena));
    *scattering = made;
    transport->scattering = scattering;
    for (int n = 0; n < walls->count; n++)
        if (walls->faces[n].model->lobes)
            add_face(scattering, n, equilibrium, &walls->faces[n]);
    return STATUS_OK;
}

void scattering_follow_temperature(Walls *walls, int face) {
    const Scattering *scattering = walls->transport->scattering;
    WallFace *wall = &walls->faces[face];
    wall->scattering->temperature = wall->temperature;
    for (int s = 0; s < wall_species_count(wall); s++) {
        ArrivalSums sums =
            scattering->kernels->gaussian_arrivals(scattering, face, s, wall_species_gaussian(wall, s));
        for (int n = 0; n < ARRIVAL_SUMS && sums.of[ARRIVAL_MASS] > 0; n++)
            wall->equilibrium_arrivals[s].of[n] = sums.of[n] / sums.of[ARRIVAL_MASS];
    }
}
