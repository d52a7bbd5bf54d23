/* The variables come in sets: the conserved fluxes, and then each ArrivalSums. A set begins with its mass.
 * The others are that times a power of a speed, so the speed of what arrives makes them comparable. */
#include "solver/steady/mixed_arrival.h"

#include <string.h>

/* Of these variables, beside 1 for the mass. They are many, and tell the same change several times over. */
static const double WEIGHT = 0.2;

static const int CONSERVED_POWERS[CONSERVED_SLOTS] = {
    [CONSERVED_ENERGY] = 2,   [CONSERVED_ROTATION] = 2,     [CONSERVED_VIBRATION] = 2,
    [CONSERVED_MOMENTUM] = 1, [CONSERVED_MOMENTUM + 1] = 1, [CONSERVED_MOMENTUM + 2] = 1};
static const int ARRIVAL_POWERS[ARRIVAL_SUMS] = {
    [ARRIVAL_T] = 1,         [ARRIVAL_B] = 1,      [ARRIVAL_LEAVING] = 1,  [ARRIVAL_NN] = 2,
    [ARRIVAL_TT] = 2,        [ARRIVAL_TB] = 2,     [ARRIVAL_BB] = 2,       [ARRIVAL_LEAVING_T] = 2,
    [ARRIVAL_LEAVING_B] = 2, [ARRIVAL_HIDDEN] = 2, [ARRIVAL_ROTATION] = 2, [ARRIVAL_VIBRATION] = 2};

/* Gives the squares of a set's variables the weight `of_mass`, in units of the speed. */
static void weigh_set(int count, const int *powers, double of_mass, double speed_squared, double *weights) {
    const double by_power[] = {of_mass, of_mass / speed_squared, of_mass / speed_squared / speed_squared};
    for (int n = 0; n < count; n++)
        weights[n] = by_power[powers[n]];
}

static bool is_mixed(const WallFace *wall) {
    return wall->scattering && wall->arriving.of[CONSERVED_MASS] > 0 &&
           wall->arriving.of[CONSERVED_ENERGY] > 0;
}

void mixed_from_arrival(const Walls *walls, int face, double *variables) {
    const WallFace *wall = &walls->faces[face];
    const size_t sets = walls->transport->scattering->face_sums;
    memset(variables, 0, mixed_arrival_count(sets) * sizeof *variables);
    if (!is_mixed(wall))
        return;
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        variables[k] = wall->arriving.of[k] / wall->arriving.of[CONSERVED_MASS];
    double mass = 0;
    for (size_t set = 0; set < sets; set++)
        mass += wall->populations[set].of[ARRIVAL_MASS];
    for (size_t set = 0; set < sets && mass > 0; set++)
        for (int n = 0; n < ARRIVAL_SUMS; n++)
            variables[mixed_arrival_count(set) + n] = wall->populations[set].of[n] / mass;
}

void mixed_arrival_weights(const Walls *walls, int face, double *weights) {
    const WallFace *wall = &walls->faces[face];
    const size_t sets = walls->transport->scattering->face_sums;
    memset(weights, 0, mixed_arrival_count(sets) * sizeof *weights);
    if (!is_mixed(wall))
        return;
    double mass = wall->arriving.of[CONSERVED_MASS];
    double speed_squared = 2 * wall->arriving.of[CONSERVED_ENERGY] / mass;
    weigh_set(CONSERVED_SLOTS, CONSERVED_POWERS, WEIGHT * mass, speed_squared, weights);
    for (size_t set = 0; set < sets; set++)
        weigh_set(ARRIVAL_SUMS, ARRIVAL_POWERS, WEIGHT * mass, speed_squared,
                  weights + mixed_arrival_count(set));
}

/* The change counts against the set's own mass, so that a faint population is not swamped. */
static void limit_set(int count, const int *powers, double speed_squared, const double *image, double limit,
                      double *mixed) {
    double kept = 0, most = limit * image[0];
    if (most > 0) {
        double weights[ARRIVAL_SUMS], squared = 0;
        weigh_set(count, powers, 1, speed_squared, weights);
        for (int n = 0; n < count; n++)
            squared += weights[n] * (mixed[n] - image[n]) * (mixed[n] - image[n]);
        kept = most / fmax(sqrt(squared), most);
    }
    for (int n = 0; n < count; n++)
        mixed[n] = image[n] + kept * (mixed[n] - image[n]);
}

void mixed_to_arrival(Walls *walls, int face, const double *image, double limit, double *mixed) {
    WallFace *wall = &walls->faces[face];
    const Scattering *scattering = walls->transport->scattering;
    double speed_squared = 2 * image[CONSERVED_ENERGY];
    bool has_variables = image[CONSERVED_MASS] > 0;
    limit_set(CONSERVED_SLOTS, CONSERVED_POWERS, speed_squared, image, limit, mixed);
    for (int k = CONSERVED_MASS + 1; k < CONSERVED_SLOTS && has_variables; k++)
        wall->arriving.of[k] = mixed[k] * wall->arriving.of[CONSERVED_MASS];
    for (size_t set = 0; set < scattering->face_sums; set++) {
        int first = mixed_arrival_count(set);
        limit_set(ARRIVAL_SUMS, ARRIVAL_POWERS, speed_squared, image + first, limit, mixed + first);
        if (has_variables) /* only their ratios count */
            memcpy(scattering_arrivals(scattering, face)[set].of, mixed + first,
                   ARRIVAL_SUMS * sizeof *mixed);
    }
}
