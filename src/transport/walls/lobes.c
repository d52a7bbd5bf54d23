/* A lobe's moments are those of kinetic theory. On the grid, its fluxes are those of the wall's discrete
 * Maxwellian, plus the difference that theory gives between the two. So the grid's error is that of the
 * diffuse wall, and a gas at the wall's temperature stays in equilibrium exactly. */
#include "transport/walls/lobes.h"

#include <string.h>

#include "base/vector3.h"
#include "transport/walls/lobe_fit.h"
#include "transport/walls/lobe_shape.h"

/* Of the arriving mass. The moments of less than this may be round-off, and are not worth a fit. */
static const double TRACE = 1e-9;
/* Of the wall's R T. A lobe's energy stays above it, whatever the grid's error takes away from a cold gas. */
static const double LEAST_ENERGY = 1e-3;

double lobes_scattered_mass(const WallFace *wall, int species) {
    double total = wall->arriving.of[CONSERVED_MASS];
    double mass = wall_species_arriving(wall, species) * (1 - wall->properties->catalysis[species]);
    return total > 0 && mass > TRACE * total && wall_species_flux(wall, species)->of[CONSERVED_MASS] > 0
               ? mass
               : 0;
}

/* The species share the energy that arrives as they would share that at the wall's temperature. */
static double accommodate(double accommodation, double at_wall, double arriving, double all_at_wall,
                          double mass) {
    double brought = all_at_wall > 0 ? arriving * (at_wall / all_at_wall) : arriving / mass;
    return accommodation < 1 ? at_wall + (1 - accommodation) * (fmax(brought, 0) - at_wall) : at_wall;
}

InternalState lobes_internal_state(const WallFace *wall, const ArrivingGas *gas, int species) {
    InternalState all = {0};
    double mass = 0;
    for (int s = 0; s < wall_species_count(wall); s++) {
        const InternalState *of_species = wall_species_internal(wall, s);
        mass += gas->masses[s];
        all.hidden_theta += gas->masses[s] * of_species->hidden_theta;
        all.rotational_energy += gas->masses[s] * of_species->rotational_energy;
        all.vibrational_energy += gas->masses[s] * of_species->vibrational_energy;
    }
    const WallProperties *properties = wall->properties;
    const InternalState *own = wall_species_internal(wall, species), *in = &gas->energies;
    return (InternalState){
        .hidden_theta = accommodate(properties->accommodation_tangential, own->hidden_theta, in->hidden_theta,
                                    all.hidden_theta, mass),
        .rotational_energy = accommodate(properties->accommodation_rotational, own->rotational_energy,
                                         in->rotational_energy, all.rotational_energy, mass),
        .vibrational_energy = accommodate(properties->accommodation_vibrational, own->vibrational_energy,
                                          in->vibrational_energy, all.vibrational_energy, mass)};
}

static void add_flux(Conserved *sum, double factor, const Conserved *flux) {
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        sum->of[k] += factor * flux->of[k];
}

/* Adds what `mass` of one species carries with the wall's Maxwellian. */
static void add_diffuse_flux(const WallFace *wall, int species, double mass, Conserved *sum) {
    const Conserved *unit = wall_species_flux(wall, species);
    if (unit->of[CONSERVED_MASS] > 0)
        add_flux(sum, mass / unit->of[CONSERVED_MASS], unit);
}

/* What a unit of the lobe's mass carries beyond that. */
static Conserved excess_flux(const WallFace *wall, const LobeMoments *lobe) {
    const InternalState *own = wall_species_internal(wall, lobe->species);
    LobeMoments diffuse;
    lobe_make_diffuse(&diffuse, own->hidden_theta);
    Conserved excess = {.of[CONSERVED_ROTATION] = lobe->rotational_energy - own->rotational_energy,
                        .of[CONSERVED_VIBRATION] = lobe->vibrational_energy - own->vibrational_energy};
    double *momentum = excess.of + CONSERVED_MOMENTUM, kinetic = 0;
    for (int d = 0; d < 3; d++) {
        vector_add_scaled(momentum, lobe->mean[d] - diffuse.mean[d], wall->scattering->axes[d]);
        kinetic += (lobe->products[d][d] - diffuse.products[d][d]) / 2;
    }
    excess.of[CONSERVED_ENERGY] = kinetic + vector_dot(wall->velocity, momentum) +
                                  excess.of[CONSERVED_ROTATION] + excess.of[CONSERVED_VIBRATION];
    return excess;
}

Conserved lobes_emission(const WallFace *wall) {
    Conserved emitted = {{0}};
    for (int s = 0; s < wall_species_count(wall); s++)
        add_diffuse_flux(wall, s, wall_species_emitted(wall, s), &emitted);
    LobeMoments lobes[MOST_LOBES];
    int count = wall->model->lobes(wall, lobes);
    for (const LobeMoments *lobe = lobes; lobe < lobes + count; lobe++) {
        const Conserved excess = excess_flux(wall, lobe);
        add_flux(&emitted, lobe->mass, &excess);
    }
    return emitted;
}

/* Puts a lobe on the grid. False if the grid does not reach it. */
static bool store_lobe(const Walls *walls, int face, const LobeMoments *lobe, Lobe *stored) {
    const Collider *collider = walls->transport->collider;
    const WallFace *wall = &walls->faces[face];
    const double theta = wall_species_internal(wall, lobe->species)->hidden_theta;
    const int hidden = collider->unknowns->hidden_components;
    const InternalState internal = {.hidden_theta = lobe->products[2][2],
                                    .rotational_energy = lobe->rotational_energy,
                                    .vibrational_energy = lobe->vibrational_energy};
    Conserved flux = excess_flux(wall, lobe);
    add_diffuse_flux(wall, lobe->species, 1, &flux);
    LobeGoal goal = {.energy = fmax(conserved_translational(&flux) - hidden * internal.hidden_theta / 2,
                                    LEAST_ENERGY * theta)};
    memcpy(goal.velocity, flux.of + CONSERVED_MOMENTUM, sizeof goal.velocity);
    const Gaussian start = lobe_shape(collider->phase->grid, wall->scattering, lobe,
                                      wall_species_gaussian(wall, lobe->species), theta);
    double unit_mass = lobe_fit(walls->transport->scattering, face, &start, &goal,
                                collider_exact_tolerance(collider), &stored->shape);
    if (unit_mass == 0)
        return false;
    stored->species = lobe->species;
    unknowns_amplitudes(collider->unknowns, &internal, stored->amplitudes);
    for (int n = 0; n <= collider->phase->unknowns - collider->phase->species; n++)
        stored->amplitudes[n] *= lobe->mass / (wall->area * unit_mass);
    return true;
}

/* Makes these masses of the species enter with the wall's Maxwellians. */
static void emit_diffusely(const Walls *walls, const WallFace *wall, const double *masses) {
    double densities[GAS_MAX_SPECIES] = {0};
    for (int s = 0; s < wall_species_count(wall); s++) {
        double unit = wall_species_flux(wall, s)->of[CONSERVED_MASS];
        densities[s] = unit > 0 ? masses[s] / unit : 0;
    }
    Target emitted = wall->maxwellian;
    SpeciesTarget *terms = walls->transport->collider->species_targets;
    for (int s = 0; wall->species && s < wall->species->count; s++) {
        terms[s] = wall->species->maxwellians[s];
        terms[s].fraction = densities[s];
        emitted.species = terms;
    }
    wall_set_inflow(walls, wall, &emitted, wall->species ? 1 : densities[0]);
}

void lobes_emit(const Walls *walls, int face) {
    const WallFace *wall = &walls->faces[face];
    LobeMoments lobes[MOST_LOBES];
    int count = wall->model->lobes(wall, lobes), stored = 0;
    double in_lobes[GAS_MAX_SPECIES] = {0}, rest[GAS_MAX_SPECIES] = {0};
    for (const LobeMoments *lobe = lobes; lobe < lobes + count; lobe++)
        if (store_lobe(walls, face, lobe, scattering_lobe(walls->transport->scattering, face, stored))) {
            in_lobes[lobe->species] += lobe->mass;
            stored++;
        }
    for (int s = 0; s < wall_species_count(wall); s++) {
        rest[s] = wall_species_emitted(wall, s) - in_lobes[s];
        if (in_lobes[s] > 0) /* round-off must not make the Maxwellian negative */
            rest[s] = fmax(rest[s], 0);
    }
    emit_diffusely(walls, wall, rest);
    wall->scattering->lobe_count = stored;
}

Conserved lobes_response(const WallFace *wall, const Conserved *change, KeptFractions kept) {
    Conserved diffuse = {{0}};
    if (wall->maxwellian_flux.of[CONSERVED_MASS] > 0)
        add_flux(&diffuse, change->of[CONSERVED_MASS] / wall->maxwellian_flux.of[CONSERVED_MASS],
                 &wall->maxwellian_flux);
    /* The mirror image of the change, less what the diffuse wall returns */
    Conserved excess = *change;
    double *momentum = excess.of + CONSERVED_MOMENTUM;
    vector_add_scaled(momentum, -2 * vector_dot(momentum, wall->outward), wall->outward);
    add_flux(&excess, -1, &diffuse);
    double normal = vector_dot(momentum, wall->outward), work = vector_dot(momentum, wall->velocity);
    double kinetic =
        kept.energy * (conserved_translational(&excess) - work) + kept.tangential_momentum * work;
    for (int d = 0; d < 3; d++)
        momentum[d] = kept.tangential_momentum * momentum[d] +
                      (kept.normal_momentum - kept.tangential_momentum) * normal * wall->outward[d];
    excess.of[CONSERVED_ROTATION] *= 1 - wall->properties->accommodation_rotational;
    excess.of[CONSERVED_VIBRATION] *= 1 - wall->properties->accommodation_vibrational;
    excess.of[CONSERVED_ENERGY] = kinetic + excess.of[CONSERVED_ROTATION] + excess.of[CONSERVED_VIBRATION];
    add_flux(&diffuse, 1, &excess);
    return diffuse;
}
