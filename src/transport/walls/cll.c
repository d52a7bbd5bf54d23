/* Cercignani and Lampis's wall, with Lord's extension to internal energy. With theta the wall's R T, and g a
 * normal deviate in a plane, a molecule leaves with
 *
 *     c_t' = sqrt(1 - a_t) c_t + sqrt(a_t theta) g,      c_n' = |sqrt(1 - a_n) (c_n, 0) + sqrt(a_n theta) g|.
 *
 * So each energy moves the fraction a of the way to the wall's, as those of the internal modes do. Each
 * population that arrives leaves as a lobe with all the first and second moments that this kernel gives it.
 * They are written as departures from those of the wall's Maxwellian, which the kernel leaves as it is. */
#include "transport/walls/lobes.h"

/* A population with less than this share of its species joins the largest, which saves its fit. */
static const double LEAST_SHARE = 1e-4;

/* The plan sets `accommodation` to 0 if the wall is a mirror, and Maxwell's then serves. */
static bool applies(const WallProperties *properties) {
    return properties->accommodation == 1 &&
           (properties->accommodation_normal < 1 || properties->accommodation_tangential < 1);
}

/* `in` is for a unit of mass. */
static void scatter(const WallFace *wall, const ArrivalSums *in, LobeMoments *lobe) {
    double departure[ARRIVAL_HIDDEN];
    for (int n = 0; n < ARRIVAL_HIDDEN; n++)
        departure[n] = in->of[n] - wall->equilibrium_arrivals[lobe->species].of[n];
    if (wall->space == SPACE_HALF) /* the half that is not stored cancels them */
        departure[ARRIVAL_B] = departure[ARRIVAL_TB] = departure[ARRIVAL_LEAVING_B] = 0;
    double kept = 1 - wall->properties->accommodation_tangential, kept_speed = sqrt(kept);
    double(*products)[3] = lobe->products;
    lobe_make_diffuse(lobe, wall_species_internal(wall, lobe->species)->hidden_theta);
    lobe->mean[0] += departure[ARRIVAL_LEAVING];
    lobe->mean[1] = kept_speed * departure[ARRIVAL_T];
    lobe->mean[2] = kept_speed * departure[ARRIVAL_B];
    products[0][0] += (1 - wall->properties->accommodation_normal) * departure[ARRIVAL_NN];
    products[1][1] += kept * departure[ARRIVAL_TT];
    products[2][2] += kept * departure[ARRIVAL_BB];
    products[0][1] = products[1][0] = kept_speed * departure[ARRIVAL_LEAVING_T];
    products[0][2] = products[2][0] = kept_speed * departure[ARRIVAL_LEAVING_B];
    products[1][2] = products[2][1] = kept * departure[ARRIVAL_TB];
}

/* One species' sums in a population, with its share of the energies that all species have there together. */
static ArrivalSums species_sums(const WallFace *wall, int population, int species) {
    int count = wall_species_count(wall), hidden = 3 - space_components(wall->space);
    const ArrivalSums *all = wall->populations + (size_t)population * count;
    ArrivingGas gas = {.energies = {.hidden_theta = hidden ? 2 * all->of[ARRIVAL_HIDDEN] / hidden : 0,
                                    .rotational_energy = all->of[ARRIVAL_ROTATION],
                                    .vibrational_energy = all->of[ARRIVAL_VIBRATION]}};
    for (int s = 0; s < count; s++)
        gas.masses[s] = fmax(all[s].of[ARRIVAL_MASS], 0);
    if (gas.masses[species] == 0)
        return (ArrivalSums){{0}};
    ArrivalSums sums = all[species];
    const InternalState leaving = lobes_internal_state(wall, &gas, species);
    sums.of[ARRIVAL_HIDDEN] = gas.masses[species] * leaving.hidden_theta;
    sums.of[ARRIVAL_ROTATION] = gas.masses[species] * leaving.rotational_energy;
    sums.of[ARRIVAL_VIBRATION] = gas.masses[species] * leaving.vibrational_energy;
    return sums;
}

/* Returns their mass. */
static double gather_populations(const WallFace *wall, int species, ArrivalSums sums[POPULATIONS]) {
    double mass = 0;
    int largest = 0;
    for (int p = 0; p < POPULATIONS; p++) {
        sums[p] = species_sums(wall, p, species);
        mass += sums[p].of[ARRIVAL_MASS];
        if (sums[p].of[ARRIVAL_MASS] > sums[largest].of[ARRIVAL_MASS])
            largest = p;
    }
    for (int p = 0; p < POPULATIONS; p++)
        if (sums[p].of[ARRIVAL_MASS] < LEAST_SHARE * mass) {
            for (int n = 0; n < ARRIVAL_SUMS; n++)
                sums[largest].of[n] += sums[p].of[n];
            sums[p] = (ArrivalSums){{0}};
        }
    return mass;
}

/* The populations only divide a species' mass, which the steady solver may have changed since they were
 * summed. */
static int lobes(const WallFace *wall, LobeMoments *found) {
    int count = 0;
    for (int s = 0; s < wall_species_count(wall); s++) {
        ArrivalSums sums[POPULATIONS];
        double scattered = lobes_scattered_mass(wall, s), summed = gather_populations(wall, s, sums);
        for (ArrivalSums *in = sums; in < sums + POPULATIONS && scattered > 0; in++) {
            double mass = in->of[ARRIVAL_MASS];
            if (mass == 0)
                continue;
            for (int n = 0; n < ARRIVAL_SUMS; n++)
                in->of[n] /= mass;
            LobeMoments *lobe = &found[count++];
            *lobe = (LobeMoments){.species = s,
                                  .mass = scattered * (mass / summed),
                                  .rotational_energy = in->of[ARRIVAL_ROTATION],
                                  .vibrational_energy = in->of[ARRIVAL_VIBRATION]};
            scatter(wall, in, lobe);
            for (int d = space_components(wall->space); d < 3; d++)
                lobe->products[d][d] = in->of[ARRIVAL_HIDDEN];
        }
    }
    return count;
}

/* Near equilibrium, the normal momentum is kept about as its energy is. */
static Conserved response(const WallFace *wall, const Conserved *change) {
    const WallProperties *properties = wall->properties;
    return lobes_response(
        wall, change,
        (KeptFractions){.normal_momentum = 1 - properties->accommodation_normal,
                        .tangential_momentum = sqrt(1 - properties->accommodation_tangential),
                        .energy = 1 - wall_energy_accommodation(properties)});
}

const WallModel CLL_WALL = {.applies = applies,
                            .emit = lobes_emit,
                            .emission = lobes_emission,
                            .response = response,
                            .lobes = lobes,
                            .sums_populations = true};
