/* Three kinds of case are told apart: a body in a stream, a normal shock, and an enclosed gas. The numbers
 * here are first guesses that trade nodes against accuracy: velocity_choice.c measures the grid's moments of
 * the expected states, and refines it where they fall short. Spacings are in thermal speeds, sqrt(R T). */
#include "solver/plan/expected_states.h"

#include "base/vector3.h"
#include "collision/model_table.h"
#include "solver/plan/expected_species.h"
#include "transport/walls/wall_model_table.h"

/* Over half a turn, in a cylindrical grid. */
enum { DEFAULT_ANGLES = 12 };
/* Around a body, v_x has this core at the stream's speed. The first is at the wall's. */
enum { STREAM_CORE = 1 };

/* One-dimensional runs are cheap and serve as references, so their grids leave no error worth the name. */
static const double REACH_1D = 6, TOLERANCE_1D = 1e-3;
/* An enclosed gas in 2D and 3D. Beyond 5 thermal speeds lies a millionth of a Maxwellian. */
static const double ENCLOSED_REACH = 5, ENCLOSED_TOLERANCE = 0.02;

/* The grid around a body. Each further resolved component multiplies the cost, so it is coarser there. */
typedef struct {
    double wall_spacing;    /* at v = 0, in the wall's thermal speed */
    double growth;          /* of the spacing from node to node */
    double beam_refinement; /* how much finer it gets across the stream near Knudsen 1 */
    double reach, tolerance;
    double rarefied_saving; /* of that reach, around a shock layer that few collisions leave colder than
                               expected */
} BodyGrid;

static const BodyGrid PLANAR_GRID = {
    .wall_spacing = 0.6, .growth = 0.33, .beam_refinement = 5, .reach = 4.6, .tolerance = 0.02};
static const BodyGrid AXISYMMETRIC_GRID = {
    .wall_spacing = 0.6, .growth = 0.4, .beam_refinement = 2, .reach = 4.6, .tolerance = 0.02};
static const BodyGrid SOLID_GRID = {.wall_spacing = 0.85,
                                    .growth = 0.45,
                                    .beam_refinement = 1.6,
                                    .reach = 4.2,
                                    .tolerance = 0.06,
                                    .rarefied_saving = 0.65};

/* Gas between the stream and the stagnation point, which has gained heat as it has lost speed. */
static const struct {
    double along, across; /* its velocity, over the stream's speed */
    double heating;       /* from 0 in the stream to 1 at the stagnation point */
    bool has_gradients;
} SHOCK_LAYER[] = {
    {.along = 0.25, .heating = 0.94, .has_gradients = true},                /* behind the normal shock */
    {.along = 0.6, .across = 0.25, .heating = 0.45, .has_gradients = true}, /* around the shoulder */
    {.along = 0.85, .across = 0.2, .heating = 0.15},                        /* behind the oblique shock */
};

static void widen_temperatures(Expectation *expectation, double theta) {
    expectation->coldest = fmin(expectation->coldest, theta);
    expectation->hottest = fmax(expectation->hottest, theta);
}

static void expect(Expectation *expectation, ExpectedState state) {
    state.rotational_theta = state.vibrational_theta = state.theta;
    expectation->states[expectation->count++] = state;
    widen_temperatures(expectation, state.theta);
}

static void expect_freestream(const Case *setup, bool has_gradients, Expectation *expectation) {
    expect(expectation, (ExpectedState){.velocity = {setup->freestream.speed},
                                        .theta = setup->gas.gas_constant * setup->freestream.temperature,
                                        .has_gradients = has_gradients,
                                        .given = "the freestream"});
}

static void add_core(Stretching *stretching, double centre, double spacing) {
    stretching->centre[stretching->cores] = centre;
    stretching->spacing[stretching->cores++] = spacing;
}

static void scale_stretching(Stretching *stretching, double factor) {
    for (int core = 0; core < stretching->cores; core++)
        stretching->spacing[core] *= factor;
    stretching->growth *= factor;
    stretching->coarsest *= factor;
}

/* R T_tr where the stream comes to rest. Translation overshoots before the internal modes take up their
 * energy, so only a part of rotation's heat capacity counts: less where it relaxes at a rate of its own. */
static double stagnation_theta(const Case *setup) {
    const double lagging_part = 0.4, prompt_part = 0.8;
    const Gas *gas = &setup->gas;
    double kinetic = pow(setup->freestream.speed, 2) / 2;
    bool lagging = collision_model_find(setup->model)->exchange_rates != NULL;
    double heat_capacity = 2.5 + gas->rotational_dof / 2.0 * (lagging ? lagging_part : prompt_part);
    return gas->gas_constant * setup->freestream.temperature + kinetic / heat_capacity;
}

/* Returns R T of the coldest part of any wall. A radiating wall is cooler on its sheltered side. */
static double expect_walls(const Plan *plan, Expectation *expectation) {
    const double sheltered_cooling = 0.5;
    double coldest = INFINITY;
    int64_t faces[MOST_WALLS];
    wall_count_faces(plan->setup.walls, plan->mesh, faces);
    for (int n = 0; n < MOST_WALLS; n++) {
        if (faces[n] == 0)
            continue;
        const WallProperties *wall = &plan->setup.walls[n];
        double theta = plan->setup.gas.gas_constant * wall->temperature;
        expect(expectation, (ExpectedState){.velocity = {0, wall->speed},
                                            .theta = theta,
                                            .has_gradients = true,
                                            .given = "the wall's gas"});
        coldest = fmin(coldest, wall->emissivity > 0 ? sheltered_cooling * theta : theta);
    }
    return coldest;
}

/* R T of the hottest gas into which a wall turns the stream, by taking too little of its energy. A diffuse
 * wall emits that gas. A CLL wall emits a beam, but in the hollows of a 3D body it is reflected in all
 * directions, and its lobes are then wider than that grid's short reach allows for. */
static double unaccommodated_theta(const Plan *plan) {
    const bool may_have_hollows = plan->mesh->cut && plan->mesh->dimensions == 3;
    const double kinetic = pow(plan->setup.freestream.speed, 2) / 2;
    double theta = 0;
    int64_t faces[MOST_WALLS];
    wall_count_faces(plan->setup.walls, plan->mesh, faces);
    for (int n = 0; n < MOST_WALLS; n++) {
        const WallProperties *wall = &plan->setup.walls[n];
        if (faces[n] == 0 || wall->accommodation < 1)
            continue;
        double kept = (1 - wall_energy_accommodation(wall)) * kinetic;
        if (wall->kernel != WALL_KERNEL_CLL)
            theta = fmax(theta, kept / 2);
        else if (may_have_hollows)
            theta = fmax(theta, kept / 1.5);
    }
    return theta;
}

/* A state that the run starts from, and the temperature at which it comes to equilibrium. */
static void expect_start(const Plan *plan, const GasState *state, const Composition *composition,
                         Expectation *expectation) {
    double r = plan->setup.gas.gas_constant;
    double angle = radians(plan->setup.freestream.angle_of_attack);
    const double *u = state->velocity;
    expect(expectation, (ExpectedState){.velocity = {u[0] * cos(angle) + u[1] * sin(angle),
                                                     u[1] * cos(angle) - u[0] * sin(angle), u[2]},
                                        .theta = r * state->temperature_translational,
                                        .has_gradients = true,
                                        .given = "the initial state"});
    ExpectedState *added = &expectation->states[expectation->count - 1];
    added->rotational_theta = r * state->temperature_rotational;
    added->vibrational_theta = r * state->temperature_vibrational;
    widen_temperatures(expectation, r * expected_final_temperature(&plan->setup, state, composition));
}

static void expect_initial(const Plan *plan, Expectation *expectation) {
    const Initial *initial = &plan->setup.initial;
    expect_start(plan, &initial->state, &initial->composition, expectation);
    for (int n = 0; n < initial->region_count; n++)
        expect_start(plan, &initial->regions[n].state, &initial->regions[n].composition, expectation);
}

static const BodyGrid *body_grid(const Mesh *mesh) {
    if (mesh->dimensions == 3)
        return &SOLID_GRID;
    return mesh->axisymmetric ? &AXISYMMETRIC_GRID : &PLANAR_GRID;
}

/* The spacing around the stream's velocity. A slow stream is cut in two by the wall, like the wall's own
 * Maxwellian, and needs as fine a grid. A fast one arrives whole, and its moments are all that matter. */
static double stream_spacing(double speed, double theta) {
    const double at_rest = 0.6, per_speed_ratio = 0.1;
    const double widest = 1.45; /* beyond about 1.5, no discrete Maxwellian has the right temperature */
    return fmin(widest, at_rest + per_speed_ratio * speed / sqrt(theta)) * sqrt(theta);
}

/* In a rarefied stream, molecules from the wall fly far upstream as one beam for each node, and the gap
 * between the beams nearest the axis must not leave the stream ahead of the body untouched. This is near 1
 * where that matters: a denser gas scatters the beams, and a thinner one does not collide with them. */
static double beam_importance(double knudsen) {
    const double dense_knudsen_squared = 0.1, free_knudsen = 100;
    return knudsen * knudsen / (knudsen * knudsen + dense_knudsen_squared) / (1 + knudsen / free_knudsen);
}

/* Near 1 where a strong shock merges with the wall's cold layer, so that no gas reaches the stagnation
 * temperature. Below these numbers a grid that counted on that would be found too small, and the run
 * repeated. */
static double rarefaction(const Plan *plan, double hottest_wall) {
    const double merging_knudsen = 0.08, strong_mach = 6, cold_wall = 0.25;
    const WallNeeds needs = wall_needs(plan->setup.walls, plan->mesh);
    if (needs.distribution || needs.lobes || hottest_wall > cold_wall * stagnation_theta(&plan->setup))
        return 0;
    return 1 / (1 + pow(merging_knudsen / plan->knudsen, 4) + pow(strong_mach / plan->mach, 4));
}

/* Fine around the stream and around the wall's Maxwellian, and coarse between them, where the gas is hot. */
static void expect_body(const Plan *plan, Expectation *expectation) {
    const double coarsest = 1.3;     /* still resolves the hottest state */
    const double across_wider = 1.2; /* at v = 0: the nose cuts the distribution along v_x */
    const double ball_centre = 0.15; /* of the stream's speed: near the hot gas, whose tails reach farthest */
    const Case *setup = &plan->setup;
    double speed = setup->freestream.speed;
    double stream = setup->gas.gas_constant * setup->freestream.temperature;
    double hot = stagnation_theta(setup);
    double wall = fmin(expect_walls(plan, expectation), hot);
    const BodyGrid *grid = body_grid(plan->mesh);
    double saved = grid->rarefied_saving * rarefaction(plan, expectation->hottest);
    if (setup->initial.given)
        expect_initial(plan, expectation);
    expect_freestream(setup, false, expectation);
    expect(expectation, (ExpectedState){.theta = hot, .has_gradients = true, .reach_saved = saved});
    double returned = unaccommodated_theta(plan);
    if (returned > hot)
        expect(expectation, (ExpectedState){.theta = returned});
    for (size_t n = 0; n < sizeof SHOCK_LAYER / sizeof *SHOCK_LAYER; n++)
        expect(expectation,
               (ExpectedState){.velocity = {SHOCK_LAYER[n].along * speed, SHOCK_LAYER[n].across * speed},
                               .theta = stream + SHOCK_LAYER[n].heating * (hot - stream),
                               .has_gradients = SHOCK_LAYER[n].has_gradients,
                               .reach_saved = saved});

    double at_wall = grid->wall_spacing * sqrt(wall);
    double in_stream = stream_spacing(speed, stream);
    double for_beams = 1 + grid->beam_refinement * beam_importance(plan->knudsen);
    expectation->along =
        (Stretching){.growth = grid->growth, .coarsest = coarsest * sqrt(expectation->hottest)};
    expectation->across = expectation->along;
    add_core(&expectation->along, 0, at_wall);
    add_core(&expectation->along, speed, in_stream);
    add_core(&expectation->across, 0, fmin(across_wider * at_wall / for_beams, in_stream));
    expectation->reach = grid->reach;
    expectation->tolerance = grid->tolerance;
    expectation->ball_centre = ball_centre * speed;
    expectation->prune = grid != &PLANAR_GRID; /* a square has little to lose in its corners */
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
    expect(expectation, (ExpectedState){.velocity = {behind.velocity[0]},
                                        .theta = shocked,
                                        .has_gradients = true,
                                        .given = "the gas behind the shock"});
    expect(expectation, (ExpectedState){.velocity = {overshoot_speed * speed},
                                        .theta = stagnation_theta(setup),
                                        .has_gradients = true});
    expectation->along = (Stretching){.growth = growth, .coarsest = coarsest * sqrt(shocked)};
    add_core(&expectation->along, 0, spacing_at_rest * sqrt(shocked));
    add_core(&expectation->along, speed, spacing_in_stream * sqrt(stream));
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
    expect(expectation,
           (ExpectedState){.velocity = {mean[0], mean[1]}, .theta = hottest, .has_gradients = true});
    expect(expectation,
           (ExpectedState){.velocity = {mean[0], mean[1]}, .theta = coldest, .has_gradients = swing == 0});
    return coldest;
}

/* At a wall the distribution jumps at v . n = 0, so the axis is fine there: very fine where that is cheap. */
static Stretching towards_wall(int dimensions, double wall, double coldest, double hottest) {
    const double growth = 0.25, spacing_1d = 0.06, spacing = 0.5;
    const double cold_part = 0.8, hot_part = 0.2; /* only hot gas reaches the far nodes */
    Stretching stretching = {.growth = growth,
                             .coarsest = cold_part * sqrt(coldest) + hot_part * sqrt(hottest)};
    add_core(&stretching, 0, (dimensions == 1 ? spacing_1d : spacing) * sqrt(wall));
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
            add_core(&expectation->along, start->velocity[0], moving_spacing * sqrt(start->theta));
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
