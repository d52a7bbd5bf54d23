/* Spacings and reaches are in thermal speeds, sqrt(R T). They are first guesses, which velocity_choice.c
 * checks. */
#include "solver/plan/expected_body.h"

#include "solver/plan/expectation.h"
#include "transport/walls/wall_model_table.h"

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

void expect_body(const Plan *plan, Expectation *expectation) {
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
    expect_state(expectation, (ExpectedState){.theta = hot, .has_gradients = true, .reach_saved = saved});
    double returned = unaccommodated_theta(plan);
    if (returned > hot)
        expect_state(expectation, (ExpectedState){.theta = returned});
    for (size_t n = 0; n < sizeof SHOCK_LAYER / sizeof *SHOCK_LAYER; n++)
        expect_state(expectation, (ExpectedState){.velocity = {SHOCK_LAYER[n].along * speed,
                                                               SHOCK_LAYER[n].across * speed},
                                                  .theta = stream + SHOCK_LAYER[n].heating * (hot - stream),
                                                  .has_gradients = SHOCK_LAYER[n].has_gradients,
                                                  .reach_saved = saved});

    double at_wall = grid->wall_spacing * sqrt(wall);
    double in_stream = stream_spacing(speed, stream);
    double for_beams = 1 + grid->beam_refinement * beam_importance(plan->knudsen);
    expectation->along =
        (Stretching){.growth = grid->growth, .coarsest = coarsest * sqrt(expectation->hottest)};
    expectation->across = expectation->along;
    stretching_add_core(&expectation->along, 0, at_wall);
    stretching_add_core(&expectation->along, speed, in_stream);
    stretching_add_core(&expectation->across, 0, fmin(across_wider * at_wall / for_beams, in_stream));
    expectation->reach = grid->reach;
    expectation->tolerance = grid->tolerance;
    expectation->ball_centre = ball_centre * speed;
    expectation->prune = grid != &PLANAR_GRID; /* a square has little to lose in its corners */
}
