/* Each cell has the variables of mixed_state.h. Each wall piece has the logarithm of the mass flux that
 * arrives, and in a mixture the fraction of each species in it. If any wall emits lobes, those of
 * mixed_arrival.h follow. */
#include "solver/steady/moment_iterate.h"

#include <string.h>

#include "base/vector3.h"
#include "solver/steady/mixed_arrival.h"
#include "solver/steady/mixed_state.h"

static int variables_of_cell(const MomentIteration *iteration) {
    return MIXED_VARIABLES + iteration->species * MIXED_PER_SPECIES;
}

/* Where the variables of a cell begin. */
static size_t cell_variable(const MomentIteration *iteration, int cell) {
    return (size_t)cell * (size_t)variables_of_cell(iteration);
}

size_t iterate_wall_index(const MomentIteration *iteration, int face) {
    const Scattering *scattering = iteration->flow->transport.scattering;
    int variables = 1 + iteration->species + (scattering ? mixed_arrival_count(scattering->face_sums) : 0);
    return cell_variable(iteration, iteration->flow->domain->cells) + (size_t)face * (size_t)variables;
}

static double wall_log_flux(const WallFace *wall) {
    return log(fmax(wall->arriving.of[CONSERVED_MASS] / wall->area, LEAST_WALL_FLUX));
}

/* An empty cell keeps the variables that it last had, so that it adds no steps to the mixing's history. */
void iterate_pack_states(const MomentIteration *iteration, double *variables) {
    const CellBalances *balances = &iteration->balances;
    for (int cell = 0; cell < iteration->flow->domain->cells; cell++) {
        size_t first = cell_variable(iteration, cell);
        if (balances->states[cell].density > 0) {
            mixed_from_state(&balances->states[cell], variables + first);
            mixed_from_species(iteration->species, balances_species(balances, cell),
                               variables + first + MIXED_VARIABLES);
        } else {
            memmove(variables + first, iteration->iterate + first,
                    sizeof(double) * variables_of_cell(iteration));
        }
    }
}

/* Where no species is known to arrive, the composition is that of the piece's cell. */
void iterate_pack_arrivals(const MomentIteration *iteration, double *variables) {
    const Flow *flow = iteration->flow;
    for (int n = 0; n < flow->walls.count; n++) {
        const WallFace *wall = &flow->walls.faces[n];
        double *of_wall = variables + iterate_wall_index(iteration, n);
        of_wall[0] = wall_log_flux(wall);
        if (flow->transport.scattering)
            mixed_from_arrival(&flow->walls, n, of_wall + 1 + iteration->species);
        double sum = 0;
        for (int s = 0; s < iteration->species; s++)
            sum += wall->species->arriving[s];
        for (int s = 0; s < iteration->species; s++)
            of_wall[1 + s] = sum > 0 ? wall->species->arriving[s] / sum
                                     : iteration->balances.species[cell_of_wall(flow, n)].fractions[s];
    }
}

void iterate_divide_arrival(MomentIteration *iteration, int face) {
    const WallFace *wall = &iteration->flow->walls.faces[face];
    double *fractions = iteration->iterate + iterate_wall_index(iteration, face) + 1;
    double sum = 0;
    for (int s = 0; s < iteration->species; s++) {
        fractions[s] = fmax(fractions[s], 0);
        sum += fractions[s];
    }
    for (int s = 0; s < iteration->species; s++)
        wall->species->arriving[s] = wall->arriving.of[CONSERVED_MASS] * fractions[s] / sum;
}

/* About the number of collisions that a molecule has in a cell, from the mean of |v| along an axis. */
static double optical_thickness(const Flow *flow, int cell, const CellState *state) {
    double speed = sqrt(2 / M_PI * state_theta(state) + vector_dot(state->velocity, state->velocity) / 3);
    return flow->collisions[cell] / (flow->domain->surface[cell] * speed);
}

void iterate_overrelax(MomentIteration *iteration) {
    /* A gain of 1 would allow for the cell alone, and its neighbours hand back more; 5 overshoots. The two
     * bounds are guards: the gain is untried in thicker cells, and the step is one in a logarithm. */
    const double gain = 2.5, thickest = 0.5, longest_step = 0.3;
    /* What collisions keep, or pass on as slowly. Vibration takes many more of them, and stress only one. */
    static const int SLOW[] = {MIXED_LOG_DENSITY, MIXED_LOG_THETA,    MIXED_ROTATION,
                               MIXED_VELOCITY,    MIXED_VELOCITY + 1, MIXED_VELOCITY + 2};
    for (int cell = 0; cell < iteration->flow->domain->cells; cell++) {
        const CellState *state = &iteration->balances.states[cell];
        if (state->density == 0 || iteration->flow->collisions[cell] == 0)
            continue;
        double factor = gain * fmin(thickest, optical_thickness(iteration->flow, cell, state));
        for (size_t k = 0; k < sizeof SLOW / sizeof *SLOW; k++) {
            size_t n = cell_variable(iteration, cell) + (size_t)SLOW[k];
            double step = factor * (iteration->image[n] - iteration->iterate[n]);
            iteration->image[n] +=
                SLOW[k] < MIXED_VELOCITY ? fmax(-longest_step, fmin(longest_step, step)) : step;
        }
    }
}

static void weigh_cell(const MomentIteration *iteration, int cell, double weight, double *weights) {
    const CellState *state = &iteration->balances.states[cell];
    mixed_weights(state, weight, weights);
    mixed_species_weights(iteration->species, state, balances_species(&iteration->balances, cell), weight,
                          weights + MIXED_VARIABLES);
}

/* A cell counts by the mass that collides in it in a second, and a wall piece by the mass that it returns.
 * Both are the sources of the next sweep. */
void iterate_weigh(MomentIteration *iteration) {
    const Flow *flow = iteration->flow;
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        double density = iteration->balances.states[cell].density;
        double *weights = iteration->weights + cell_variable(iteration, cell);
        if (density > 0)
            weigh_cell(iteration, cell, density * flow->collisions[cell], weights);
        else
            memset(weights, 0, sizeof(double) * variables_of_cell(iteration));
    }
    for (int n = 0; n < flow->walls.count; n++) {
        size_t first = iterate_wall_index(iteration, n);
        double mass = flow->walls.faces[n].arriving.of[CONSERVED_MASS];
        iteration->weights[first] = mass;
        for (int s = 1; s <= iteration->species; s++)
            iteration->weights[first + s] = mixed_fraction_weight(iteration->image[first + s], mass);
        if (flow->transport.scattering)
            mixed_arrival_weights(&flow->walls, n, iteration->weights + first + 1 + iteration->species);
    }
}

/* Pulls the mixed variables back towards their image, and makes them the cell's state. */
static void take_mixed_state(MomentIteration *iteration, int cell) {
    CellState *state = &iteration->balances.states[cell];
    double *mixed = iteration->iterate + cell_variable(iteration, cell);
    const double *image = iteration->image + cell_variable(iteration, cell);
    int count = variables_of_cell(iteration);
    double kept = 0;
    if (state->density > 0) {
        double weights[MIXED_MOST_VARIABLES], squared = 0;
        weigh_cell(iteration, cell, 1, weights);
        for (int n = 0; n < count; n++)
            squared += weights[n] * (mixed[n] - image[n]) * (mixed[n] - image[n]);
        kept = LARGEST_EXTRAPOLATION / fmax(sqrt(squared), LARGEST_EXTRAPOLATION);
    }
    for (int n = 0; n < count; n++)
        mixed[n] = image[n] + kept * (mixed[n] - image[n]);
    if (state->density > 0) {
        *state = mixed_to_state(mixed);
        mixed_to_species(iteration->species, mixed + MIXED_VARIABLES,
                         balances_species(&iteration->balances, cell));
    }
}

static void take_mixed_arrival(MomentIteration *iteration, int face) {
    Walls *walls = &iteration->flow->walls;
    size_t n = iterate_wall_index(iteration, face);
    double change = iteration->iterate[n] - iteration->image[n];
    iteration->iterate[n] =
        iteration->image[n] + fmax(-LARGEST_EXTRAPOLATION, fmin(LARGEST_EXTRAPOLATION, change));
    walls_scale_arrivals(walls, face, exp(iteration->iterate[n] - wall_log_flux(&walls->faces[face])));
    iterate_divide_arrival(iteration, face);
    n += 1 + iteration->species;
    if (walls->transport->scattering)
        mixed_to_arrival(walls, face, iteration->image + n, LARGEST_EXTRAPOLATION, iteration->iterate + n);
}

void iterate_take(MomentIteration *iteration) {
    const Flow *flow = iteration->flow;
    for (int cell = 0; cell < flow->domain->cells; cell++)
        take_mixed_state(iteration, cell);
    for (int n = 0; n < flow->walls.count; n++)
        take_mixed_arrival(iteration, n);
}
