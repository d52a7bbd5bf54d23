/* The steady sweeps on cut cells, around bodies that are shifted and turned at random. */
#include "cut_flows.h"

#include "solver/flow/initial_state.h"
#include "solver/steady/moment_iteration.h"

#define STEADY_CASE                                                                                          \
    "gas: Ar\n"                                                                                              \
    "freestream: {density: 3.0e-7, temperature: 300, mach: 1.5}\n"                                           \
    "geometry: {shape: sphere, radius: 0.5}\n"                                                               \
    "wall: {temperature: 300}\n"                                                                             \
    "velocity_grid: {points: 12}\n"                                                                          \
    "mesh: {kind: cut-cell}\n"                                                                               \
    "solver: {precision: double}\n"

typedef struct {
    Plan *plan;
    Flow flow;
    MomentIteration iteration;
} Solution;

static void solution_open(Solution *solution, const Body *body, const char *const *overrides) {
    body->mesh->patches[1].kind = BOUNDARY_FREESTREAM; /* as on every mesh that the planner cuts */
    *solution = (Solution){.plan = plan_around(body, STEADY_CASE, overrides)};
    expect_ok(flow_init(&solution->flow, MPI_COMM_WORLD, solution->plan, body->mesh));
    expect_ok(moment_iteration_init(&solution->iteration, &solution->flow));
    expect_ok(initial_fill(&solution->flow));
    expect_ok(moment_iteration_start(&solution->iteration));
}

static void take_passes(Solution *solution, int passes) {
    for (int pass = 0; pass < passes; pass++)
        expect_ok(moment_iteration_step(&solution->iteration));
}

static void solution_close(Solution *solution) {
    moment_iteration_release(&solution->iteration);
    flow_release(&solution->flow);
    plan_destroy(solution->plan);
}

/* The walls' first emission is a guess, which the passes must correct. */
static void gas_at_the_walls_temperature_comes_to_rest(void **state) {
    (void)state;
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Body body = random_body(arrangement, 0.3);
        Solution solution;
        solution_open(&solution, &body, OVERRIDES("freestream.mach=0"));
        take_passes(&solution, 30);
        expect_freestream(&solution.flow, 1e-10);
        solution_close(&solution);
    }
}

static void stream_stays_uniform_if_the_wall_emits_it(void **state) {
    (void)state;
    for (int round = 0; round < 2 * ARRANGEMENTS; round++) {
        Body body = random_body(round % ARRANGEMENTS, 0.3);
        Solution solution;
        solution_open(&solution, &body, OVERRIDES(round < ARRANGEMENTS ? "gas=N2" : "model=bgk"));
        make_walls_emit_the_stream(&solution.flow);
        walls_emit(&solution.flow.walls);
        take_passes(&solution, 4);
        expect_freestream(&solution.flow, 1e-7);
        solution_close(&solution);
    }
}

static void what_enters_the_mesh_leaves_it_or_reaches_the_wall(void **state) {
    (void)state;
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Body body = random_body(arrangement, 0.3);
        Solution solution;
        solution_open(&solution, &body, OVERRIDES("wall.accommodation=0.7"));
        take_passes(&solution, 30);
        for (int law = 0; law < 3; law++)
            assert_true(solution.flow.report.balance[law] < 1e-6);
        solution_close(&solution);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gas_at_the_walls_temperature_comes_to_rest),
        cmocka_unit_test(stream_stays_uniform_if_the_wall_emits_it),
        cmocka_unit_test(what_enters_the_mesh_leaves_it_or_reaches_the_wall),
    };
    if (PetscInitializeNoArguments())
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return PetscFinalize() ? 1 : failures;
}
