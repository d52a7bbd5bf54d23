/* Three kinds of case are told apart: a body in a stream, a normal shock, and an enclosed gas. The numbers
 * here are first guesses that trade nodes against accuracy: velocity_choice.c measures the grid's moments of
 * the expected states, and refines it where they fall short. Spacings are in thermal speeds, sqrt(R T). */
#include "solver/plan/expected_states.h"

#include "base/vector3.h"
#include "collision/model_table.h"
#include "solver/plan/expectation.h"
#include "solver/plan/expected_body.h"
#include "solver/plan/expected_species.h"

/* Over half a turn, in a cylindrical grid. */
enum { DEFAULT_ANGLES = 12 };

/* One-dimensional runs are cheap and serve as references, so their grids leave no error worth the name. */
static const double REACH_1D = 6, TOLERANCE_1D = 1e-3;
/* An enclosed gas in 2D and 3D. Beyond 5 thermal speeds lies a millionth of a Maxwellian. */
static const double ENCLOSED_REACH = 5, ENCLOSED_TOLERANCE = 0.02;

static void scale_stretching(Stretching *stretching, double factor) {
    for (int core = 0; core < stretching->cores; core++)
        stretching->spacing[core] *= factor;
    stretching->growth *= factor;
    stretching->coarsest *= factor;
}

/* Inside a shock the distribution has two peaks, and the slowest molecules set its downstream tail. */
static void expect_shock(const Plan *plan, Expectation *expectation) {
    const double overshoot_speed = 0.4; /* of the stream's, about where T_tr peaks */
    const double growth = 0.16, coarsest = 0.45, spacing_at_rest = 0.2, spacing_in_stream = 0.6;
    const Case *setup = &plan->setup;
    double speed = setup->freestream.speed;
    GasState behind = expected_behind_shock(setup);
    double stream = setup->gas.gas_constant * setup->freestream.temperature;
    double shocked = setup->gas.gas_constant * behind.temperature_translational;
    expect_freestream(setup, true, expectation);
    expect_state(expectation, (ExpectedState){.velocity = {behind.velocity[0]},
                                              .theta = shocked,
                                              .has_gradients = true,
                                              .given = "the gas behind the shock"});
    expect_state(expectation, (ExpectedState){.velocity = {overshoot_speed * speed},
                                              .theta = stagnation_theta(setup),
                                              .has_gradients = true});
    expectation->along = (Stretching){.growth = growth, .coarsest = coarsest * sqrt(shocked)};
    stretching_add_core(&expectation->along, 0, spacing_at_rest * sqrt(shocked));
    stretching_add_core(&expectation->along, speed, spacing_in_stream * sqrt(stream));
    expectation->across = expectation->along;
    expectation->reach = REACH_1D;
    expectation->tolerance = TOLERANCE_1D;
}

/* The states so far may mix, which turns their relative motion into heat, and waves and the jumps between
 * regions may compress or expand them. Adds the hottest and the coldest outcome, and returns R T of the
 * coldest. */
static double expect_mixtures(const Initial *initial, Expectation *expectation) {
    double swing = initial->region_count > 0 ? 1 : 0; /* relative change of temperature */
    for (int n = 0; n < initial->wave_count; n++)
        swing += fabs(initial->waves[n].amplitude);
    double mean[3] = {0};
    for (int n = 0; n < expectation->count; n++)
        for (int d = 0; d < 3; d++)
            mean[d] += expectation->states[n].velocity[d] / expectation->count;
    double relative_squared = 0;
    for (int n = 0; n < expectation->count; n++) {
        double apart[3];
        vector_subtract(expectation->states[n].velocity, mean, apart);
        relative_squared = fmax(relative_squared, vector_dot(apart, apart));
    }
    double hottest = (expectation->hottest + relative_squared / 2) * (1 + swing);
    double coldest = expectation->coldest / (1 + swing);
    expect_state(expectation,
                 (ExpectedState){.velocity = {mean[0], mean[1]}, .theta = hottest, .has_gradients = true});
    expect_state(
        expectation,
        (ExpectedState){.velocity = {mean[0], mean[1]}, .theta = coldest, .has_gradients = swing == 0});
    return coldest;
}

/* At a wall the distribution jumps at v . n = 0, so the axis is fine there: very fine where that is cheap. */
static Stretching towards_wall(int dimensions, double wall, double coldest, double hottest) {
    const double growth = 0.25, spacing_1d = 0.06, spacing = 0.5;
    const double cold_part = 0.8, hot_part = 0.2; /* only hot gas reaches the far nodes */
    Stretching stretching = {.growth = growth,
                             .coarsest = cold_part * sqrt(coldest) + hot_part * sqrt(hottest)};
    stretching_add_core(&stretching, 0, (dimensions == 1 ? spacing_1d : spacing) * sqrt(wall));
    return stretching;
}

/* Gas in a box or between plates. Without walls the grid is uniform, and resolves the coldest state. */
static void expect_enclosed(const Plan *plan, Expectation *expectation) {
    const double base_spacing = 0.7, wider_per_dimension = 0.1;
    const double moving_spacing = 0.8; /* around a gas that starts in motion towards a wall */
    int dimensions = plan->mesh->dimensions;
    double wall = expect_walls(plan, expectation);
    const ExpectedState *start = &expectation->states[expectation->count];
    expect_initial(plan, expectation);
    if (mesh_has_boundary(plan->mesh, BOUNDARY_FREESTREAM))
        expect_freestream(&plan->setup, true, expectation);
    double coldest = expect_mixtures(&plan->setup.initial, expectation);

    expectation->along =
        (Stretching){.coarsest = (base_spacing + wider_per_dimension * dimensions) * sqrt(coldest)};
    expectation->across = expectation->along;
    if (isfinite(wall)) {
        expectation->along = towards_wall(dimensions, wall, coldest, expectation->hottest);
        if (dimensions > 1)
            expectation->across = expectation->along;
        if (start->velocity[0] != 0)
            stretching_add_core(&expectation->along, start->velocity[0], moving_spacing * sqrt(start->theta));
    }
    expectation->reach = dimensions == 1 ? REACH_1D : ENCLOSED_REACH;
    expectation->tolerance = dimensions == 1 ? TOLERANCE_1D : ENCLOSED_TOLERANCE;
}

/* A coupled term takes differences in velocity, which are second order where sums are spectral. It gets as
 * fine a grid as the mesh's dimensions leave affordable, with whole lines of nodes for its solves. Around a
 * body, most of the error is made where the stream slows down through the nodes of v_x. */
static void refine_for_differences(int dimensions, bool body, Expectation *expectation) {
    static const double SPACING_FACTOR[] = {0.3, 0.55, 0.75}; /* by the mesh's dimensions */
    const double along_line = 0.55;                           /* further, for v_x in 1D */
    const double body_stream_spacing = 0.55, body_growth = 0.7;
    expectation->prune = false;
    if (body) {
        expectation->along.spacing[STREAM_CORE] *= body_stream_spacing;
        expectation->along.growth *= body_growth;
        return;
    }
    double factor = SPACING_FACTOR[dimensions - 1];
    scale_stretching(&expectation->along, dimensions == 1 ? along_line * factor : factor);
    scale_stretching(&expectation->across, factor);
}

Expectation expect_states(const Plan *plan) {
    Expectation expectation = {.coldest = INFINITY, .angles = DEFAULT_ANGLES};
    const Mesh *mesh = plan->mesh;
    bool body = mesh->dimensions > 1 && mesh_has_boundary(mesh, BOUNDARY_FREESTREAM) &&
                (!plan->setup.initial.given || mesh_has_boundary(mesh, BOUNDARY_WALL));
    if (mesh_has_boundary(mesh, BOUNDARY_BEHIND_SHOCK))
        expect_shock(plan, &expectation);
    else if (body)
        expect_body(plan, &expectation);
    else
        expect_enclosed(plan, &expectation);
    if (collision_model_find(plan->setup.model)->coupled_term)
        refine_for_differences(mesh->dimensions, body, &expectation);
    expected_species_range(&plan->setup, &expectation.lightest, &expectation.heaviest);
    expectation_refine(&expectation, 1 / sqrt(expectation.heaviest));
    return expectation;
}

void expectation_refine(Expectation *expectation, double factor) {
    scale_stretching(&expectation->along, 1 / factor);
    scale_stretching(&expectation->across, 1 / factor);
}
