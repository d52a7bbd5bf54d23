/* Each state also widens the range of temperatures that the grids must hold. */
#include "solver/plan/expectation.h"

#include "base/vector3.h"
#include "collision/model_table.h"
#include "solver/plan/expected_species.h"
#include "transport/walls/wall_model_table.h"

static void widen_temperatures(Expectation *expectation, double theta) {
    expectation->coldest = fmin(expectation->coldest, theta);
    expectation->hottest = fmax(expectation->hottest, theta);
}

void expect_state(Expectation *expectation, ExpectedState state) {
    state.rotational_theta = state.vibrational_theta = state.theta;
    expectation->states[expectation->count++] = state;
    widen_temperatures(expectation, state.theta);
}

void expect_freestream(const Case *setup, bool has_gradients, Expectation *expectation) {
    expect_state(expectation,
                 (ExpectedState){.velocity = {setup->freestream.speed},
                                 .theta = setup->gas.gas_constant * setup->freestream.temperature,
                                 .has_gradients = has_gradients,
                                 .given = "the freestream"});
}

void stretching_add_core(Stretching *stretching, double centre, double spacing) {
    stretching->centre[stretching->cores] = centre;
    stretching->spacing[stretching->cores++] = spacing;
}

double stagnation_theta(const Case *setup) {
    const double lagging_part = 0.4, prompt_part = 0.8;
    const Gas *gas = &setup->gas;
    double kinetic = pow(setup->freestream.speed, 2) / 2;
    bool lagging = collision_model_find(setup->model)->exchange_rates != NULL;
    double heat_capacity = 2.5 + gas->rotational_dof / 2.0 * (lagging ? lagging_part : prompt_part);
    return gas->gas_constant * setup->freestream.temperature + kinetic / heat_capacity;
}

double expect_walls(const Plan *plan, Expectation *expectation) {
    const double sheltered_cooling = 0.5;
    double coldest = INFINITY;
    int64_t faces[MOST_WALLS];
    wall_count_faces(plan->setup.walls, plan->mesh, faces);
    for (int n = 0; n < MOST_WALLS; n++) {
        if (faces[n] == 0)
            continue;
        const WallProperties *wall = &plan->setup.walls[n];
        double theta = plan->setup.gas.gas_constant * wall->temperature;
        expect_state(expectation, (ExpectedState){.velocity = {0, wall->speed},
                                                  .theta = theta,
                                                  .has_gradients = true,
                                                  .given = "the wall's gas"});
        coldest = fmin(coldest, wall->emissivity > 0 ? sheltered_cooling * theta : theta);
    }
    return coldest;
}

/* A state that the run starts from, and the temperature at which it comes to equilibrium. */
static void expect_start(const Plan *plan, const GasState *state, const Composition *composition,
                         Expectation *expectation) {
    double r = plan->setup.gas.gas_constant;
    double angle = radians(plan->setup.freestream.angle_of_attack);
    const double *u = state->velocity;
    expect_state(expectation, (ExpectedState){.velocity = {u[0] * cos(angle) + u[1] * sin(angle),
                                                           u[1] * cos(angle) - u[0] * sin(angle), u[2]},
                                              .theta = r * state->temperature_translational,
                                              .has_gradients = true,
                                              .given = "the initial state"});
    ExpectedState *added = &expectation->states[expectation->count - 1];
    added->rotational_theta = r * state->temperature_rotational;
    added->vibrational_theta = r * state->temperature_vibrational;
    widen_temperatures(expectation, r * expected_final_temperature(&plan->setup, state, composition));
}

void expect_initial(const Plan *plan, Expectation *expectation) {
    const Initial *initial = &plan->setup.initial;
    expect_start(plan, &initial->state, &initial->composition, expectation);
    for (int n = 0; n < initial->region_count; n++)
        expect_start(plan, &initial->regions[n].state, &initial->regions[n].composition, expectation);
}
