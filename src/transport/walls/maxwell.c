/* Maxwell's wall. With alpha the accommodation, M the wall's Maxwellian and n the normal, what leaves is
 *
 *     f(v) = alpha rho_w M(v) + (1 - alpha) f(v - 2 (v . n) n),
 *
 * where rho_w returns the arriving mass. Rotation and vibration have accommodation coefficients of their own:
 * each mode's flux of energy moves that fraction of the way from what arrives to what M would carry. */
#include <string.h>

#include "base/vector3.h"
#include "transport/walls/specular.h"
#include "transport/walls/wall_model.h"

static bool applies(const WallProperties *properties) {
    return properties->accommodation < 1 || properties->accommodation_rotational < 1 ||
           properties->accommodation_vibrational < 1;
}

/* An internal mode, by its slot among the conserved variables. */
static double *mode_energy(InternalState *state, int slot) {
    return slot == CONSERVED_ROTATION ? &state->rotational_energy : &state->vibrational_energy;
}

static double mode_accommodation(const WallFace *wall, int slot) {
    return slot == CONSERVED_ROTATION ? wall->properties->accommodation_rotational
                                      : wall->properties->accommodation_vibrational;
}

/* Of a unit of one species' mass, at the wall's temperature. */
static double wall_energy(const WallFace *wall, int species, int slot) {
    InternalState state = *wall_species_internal(wall, species);
    return *mode_energy(&state, slot);
}

/* The flux of a mode's energy in the molecules that a catalytic wall makes, which are fully accommodated. */
static double product_energy(const WallFace *wall, int slot) {
    double energy = 0;
    for (int s = 0; wall->species && s < wall->species->count; s++)
        energy += (wall->species->emitted[s] - wall->species->arriving[s]) * wall_energy(wall, s, slot);
    return energy;
}

/* A mode that accommodates more than the velocity does so in the specular part too. */
static void accommodate_specular_mode(const Walls *walls, const WallFace *wall, int unknown, int slot) {
    double accommodation = mode_accommodation(wall, slot);
    double specular = 1 - wall->properties->accommodation;
    if (unknown < 0 || 1 - accommodation >= specular)
        return;
    int nodes = walls->transport->phase->grid->nodes;
    double kept = (1 - accommodation) / specular;
    double *energy = walls->reflected_values + (size_t)unknown * nodes;
    for (int node = 0; node < nodes; node++)
        energy[node] *= kept;
    for (int s = 0; s < walls->transport->phase->species; s++) {
        const double *mass = walls->reflected_values + (size_t)s * nodes;
        double gained = (1 - kept) * wall_energy(wall, s, slot);
        for (int node = 0; node < nodes; node++)
            energy[node] += gained * mass[node];
    }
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
    accommodate_specular_mode(walls, wall, unknowns->rotation, CONSERVED_ROTATION);
    accommodate_specular_mode(walls, wall, unknowns->vibration, CONSERVED_VIBRATION);
    distribution_set_cell(&transport->reflected, face, walls->reflected_values);
}

/* A mode that accommodates less than the velocity keeps some of its energy in the diffuse part. This is the
 * flux that it keeps, over the accommodation. */
static double kept_energy(const WallFace *wall, int slot) {
    double diffuse = wall->properties->accommodation, accommodation = mode_accommodation(wall, slot);
    if (accommodation >= diffuse)
        return 0;
    double accommodated =
        wall_emission_density(wall) * wall->maxwellian_flux.of[slot] - product_energy(wall, slot) / diffuse;
    return (1 - accommodation / diffuse) * (wall->arriving.of[slot] - accommodated);
}

/* In a mixture, the molecules share that energy as they share the wall's own. */
static void keep_mode_energy(const WallFace *wall, int slot, Target *emitted, SpeciesTarget *terms) {
    double mass = wall->arriving.of[CONSERVED_MASS];
    double accommodated = wall_emission_density(wall) * wall->maxwellian_flux.of[slot];
    if (!wall->species && mass > 0)
        *mode_energy(&emitted->internal, slot) += kept_energy(wall, slot) / mass;
    for (int s = 0; wall->species && accommodated > 0 && s < wall->species->count; s++)
        *mode_energy(&terms[s].internal, slot) *= 1 + kept_energy(wall, slot) / accommodated;
}

static void emit_diffusely(const Walls *walls, const WallFace *wall) {
    Target emitted = wall->maxwellian;
    SpeciesTarget *terms = walls->transport->collider->species_targets;
    if (wall->species)
        emitted.species =
            memcpy(terms, wall->species->maxwellians, (size_t)wall->species->count * sizeof *terms);
    keep_mode_energy(wall, CONSERVED_ROTATION, &emitted, terms);
    keep_mode_energy(wall, CONSERVED_VIBRATION, &emitted, terms);
    wall_set_inflow(walls, wall, &emitted, wall->properties->accommodation * wall_emission_density(wall));
}

static void emit(const Walls *walls, int face) {
    reflect(walls, face);
    emit_diffusely(walls, &walls->faces[face]);
}

static double blend(double kept, double accommodated, double accommodation) {
    return kept + accommodation * (accommodated - kept);
}

/* Uses the exact reflection, not the one on the grid. */
static Conserved emission(const WallFace *wall) {
    const WallProperties *properties = wall->properties;
    const double *in = wall->arriving.of, *diffuse = wall->maxwellian_flux.of;
    double density = wall_emission_density(wall);
    double normal = vector_dot(in + CONSERVED_MOMENTUM, wall->outward);
    Conserved out = {.of[CONSERVED_MASS] = in[CONSERVED_MASS]};
    for (int d = 0; d < 3; d++)
        out.of[CONSERVED_MOMENTUM + d] =
            blend(in[CONSERVED_MOMENTUM + d] - 2 * normal * wall->outward[d],
                  density * diffuse[CONSERVED_MOMENTUM + d], properties->accommodation);
    for (int slot = CONSERVED_ROTATION; slot <= CONSERVED_VIBRATION; slot++) {
        double accommodation = mode_accommodation(wall, slot);
        out.of[slot] = blend(in[slot], density * diffuse[slot], accommodation);
        if (wall->species &&
            properties->accommodation > 0) /* the blend has only a part of the products' energy */
            out.of[slot] += (1 - accommodation / properties->accommodation) * product_energy(wall, slot);
    }
    out.of[CONSERVED_ENERGY] =
        out.of[CONSERVED_ROTATION] + out.of[CONSERVED_VIBRATION] +
        blend(conserved_translational(&wall->arriving),
              density * conserved_translational(&wall->maxwellian_flux), properties->accommodation);
    return out;
}

const WallModel MAXWELL_WALL = {.applies = applies, .emit = emit, .emission = emission, .reflects = true};
