/* The diffuse wall with incomplete accommodation of energy. With a the accommodation and E the translational
 * energy of a unit of the arriving mass, in the wall's frame, all species leave at the temperature T_r of
 *
 *     2 R T_r = E + a (2 R T_wall - E). */
#include "base/vector3.h"
#include "transport/walls/lobes.h"

/* Of T_r over T_wall. Only round-off, or the grid's error in a very cold gas, can ask for less. */
static const double COLDEST = 1e-3;

static bool applies(const WallProperties *properties) {
    return properties->accommodation_translational < 1;
}

/* T_r over T_wall. The wall's 2 R T is taken as its Maxwellian would bring it on the grid. */
static double temperature_ratio(const WallFace *wall) {
    const double *in = wall->arriving.of;
    double excess = conserved_translational(&wall->arriving) -
                    vector_dot(wall->velocity, in + CONSERVED_MOMENTUM) +
                    in[CONSERVED_MASS] * vector_dot(wall->velocity, wall->velocity) / 2;
    double at_wall = 0;
    for (int s = 0; s < wall_species_count(wall); s++) {
        const double *unit = wall->equilibrium_arrivals[s].of;
        double mass = wall_species_arriving(wall, s), theta = wall_species_internal(wall, s)->hidden_theta;
        double resolved = (unit[ARRIVAL_NN] + unit[ARRIVAL_TT] + unit[ARRIVAL_BB]) / 2;
        excess -= mass * (resolved + (3 - space_components(wall->space)) * theta / 2);
        at_wall += mass * 2 * theta;
    }
    return fmax(COLDEST, 1 + (1 - wall->properties->accommodation_translational) * excess / at_wall);
}

static int lobes(const WallFace *wall, LobeMoments *found) {
    ArrivingGas gas = {.energies = {.rotational_energy = wall->arriving.of[CONSERVED_ROTATION],
                                    .vibrational_energy = wall->arriving.of[CONSERVED_VIBRATION]}};
    for (int s = 0; s < wall_species_count(wall); s++)
        gas.masses[s] = wall_species_arriving(wall, s);
    double ratio = temperature_ratio(wall);
    int count = 0;
    for (int s = 0; s < wall_species_count(wall); s++) {
        double mass = lobes_scattered_mass(wall, s);
        if (mass == 0)
            continue;
        InternalState internal = lobes_internal_state(wall, &gas, s);
        found[count] = (LobeMoments){.species = s,
                                     .mass = mass,
                                     .rotational_energy = internal.rotational_energy,
                                     .vibrational_energy = internal.vibrational_energy};
        lobe_make_diffuse(&found[count++], ratio * wall_species_internal(wall, s)->hidden_theta);
    }
    return count;
}

/* The normal momentum is the root of mass times energy, times a constant. */
static Conserved response(const WallFace *wall, const Conserved *change) {
    KeptFractions kept = {.energy = 1 - wall->properties->accommodation_translational};
    Conserved returned = lobes_response(wall, change, kept);
    double mass = wall->emitted.of[CONSERVED_MASS], energy = conserved_translational(&wall->emitted);
    if (!(mass > 0 && energy > 0))
        return returned;
    double *momentum = returned.of + CONSERVED_MOMENTUM;
    double relative = (returned.of[CONSERVED_MASS] / mass + conserved_translational(&returned) / energy) / 2;
    double normal = relative * vector_dot(wall->emitted.of + CONSERVED_MOMENTUM, wall->outward);
    vector_add_scaled(momentum, normal - vector_dot(momentum, wall->outward), wall->outward);
    return returned;
}

const WallModel INCOMPLETE_DIFFUSE_WALL = {
    .applies = applies, .emit = lobes_emit, .emission = lobes_emission, .response = response, .lobes = lobes};
