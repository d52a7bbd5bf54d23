/* Time marching on cut cells, around bodies that are shifted and turned at random. */
#include "cut_flows.h"

#include "mesh/cut/control_volumes.h"
#include "solver/flow/initial_state.h"
#include "solver/marching/imex.h"
#include "transport/cut/face_list.h"

#define MARCHING_CASE                                                                                        \
    "gas: Ar\n"                                                                                              \
    "freestream: {density: 3.0e-7, temperature: 300, mach: 1.5}\n"                                           \
    "geometry: {shape: sphere, radius: 0.5}\n"                                                               \
    "wall: {temperature: 300}\n"                                                                             \
    "velocity_grid: {points: 10}\n"                                                                          \
    "solver: {mode: transient, end_time: 1}\n"

typedef struct {
    Plan *plan;
    Flow flow;
    Imex imex;
} March;

static void march_open(March *march, const Body *body, const char *const *overrides) {
    *march = (March){.plan = plan_around(body, MARCHING_CASE, overrides)};
    expect_ok(flow_init(&march->flow, MPI_COMM_WORLD, march->plan, body->mesh));
    expect_ok(imex_init(&march->imex, &march->flow));
    expect_ok(initial_fill(&march->flow));
}

/* Each step must change the totals by what crosses the boundaries. */
static void march_steps(March *march, int steps) {
    Flow *flow = &march->flow;
    flow_apply_deferred(flow);
    flow_measure(flow, &flow->f);
    expect_ok(imex_start(&march->imex));
    for (int step = 0; step < steps; step++) {
        expect_ok(imex_step(&march->imex, INFINITY));
        for (int law = 0; law < 3; law++)
            assert_true(flow->report.balance[law] < 1e-10);
    }
    flow_apply_deferred(flow);
    flow_measure(flow, &flow->f);
}

static void march_close(March *march) {
    flow_release(&march->flow);
    plan_destroy(march->plan);
}

static void gas_at_the_walls_temperature_stays_at_rest(void **state) {
    (void)state;
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Body body = random_body(arrangement, 0.3);
        March march;
        march_open(&march, &body, OVERRIDES("freestream.mach=0"));
        march_steps(&march, 10);
        expect_freestream(&march.flow, 1e-10);
        march_close(&march);
    }
}

static void stream_stays_uniform_if_the_wall_emits_it(void **state) {
    (void)state;
    for (int round = 0; round < 2 * ARRANGEMENTS; round++) {
        Body body = random_body(round % ARRANGEMENTS, 0.3);
        March march;
        march_open(&march, &body, OVERRIDES(round < ARRANGEMENTS ? "solver.limiter=none" : "model=bgk"));
        make_walls_emit_the_stream(&march.flow);
        march_steps(&march, 10);
        expect_freestream(&march.flow, 1e-10);
        march_close(&march);
    }
}

static void expect_no_negative_value(const Flow *flow) {
    const double *values = distribution_at(&flow->f, 0, 0);
    size_t bytes = (size_t)flow->phase.grid->blocks * (size_t)flow->f.cells * flow->phase.cell_bytes;
    double least = 0;
    for (size_t n = 0; n < bytes / sizeof *values; n++)
        least = fmin(least, values[n]);
    assert_true(least == 0);
}

/* A body that appears in a fast stream leaves nearly a vacuum behind it, and no collisions smooth that. */
static void sudden_start_stays_positive(void **state) {
    (void)state;
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Body body = random_body(arrangement, 0);
        March march;
        march_open(&march, &body,
                   OVERRIDES("freestream.mach=3", "freestream.density=1e-12", "velocity_grid.points=14"));
        for (int look = 0; look < 4; look++) {
            march_steps(&march, 5);
            expect_no_negative_value(&march.flow);
        }
        march_close(&march);
    }
}

static void slivers_do_not_limit_the_step(void **state) {
    (void)state;
    double smallest_fraction = 1;
    for (int round = 0; round < 4 * ARRANGEMENTS; round++) {
        Body body = random_body(round % ARRANGEMENTS, 0);
        March march;
        march_open(&march, &body, OVERRIDES(NULL));
        const Domain *domain = march.flow.domain;
        double whole = INFINITY, any = INFINITY;
        for (int cell = 0; cell < domain->cells; cell++) {
            int id = domain_volume_id(domain, cell), entry = body.mesh->cut->entry[id];
            if (entry == CELL_SOLID)
                continue;
            any = fmin(any, march.imex.stable_step[cell]);
            if (entry == CELL_WHOLE && march.flow.transport.face_list->alone[cell])
                whole = fmin(whole, march.imex.stable_step[cell]);
            smallest_fraction =
                fmin(smallest_fraction, flow_cell_volume(&march.flow, cell) / march.imex.volume[cell]);
        }
        assert_true(any > 0.6 * whole);
        march_close(&march);
    }
    assert_true(smallest_fraction < 1e-3);
}

/* The plate closes a duct, which is empty behind it. */
static void thin_tilted_plate_does_not_leak(void **state) {
    (void)state;
    for (int round = 0; round < 3; round++) {
        Body body = body_in_block(3, 8, 0.3);
        for (int side = 2; side < MESH_SIDES; side++)
            body.mesh->patches[side].kind = BOUNDARY_WALL;
        double tilt = random_between(0.2, 0.5), roll = random_between(0, 2 * M_PI);
        const double normal[3] = {cos(tilt), sin(tilt) * cos(roll), sin(tilt) * sin(roll)};
        const double along[3] = {0, -sin(roll), cos(roll)};
        double across[3];
        vector_cross(normal, along, across);
        for (int d = 0; d < 3; d++) {
            body.pose.turn[d][0] = normal[d];
            body.pose.turn[d][1] = along[d];
            body.pose.turn[d][2] = across[d];
        }
        body_add_box(&body, (Extent){{-1e-3, -3, -3}, {1e-3, 3, 3}});
        March march;
        march_open(&march, &body, OVERRIDES(NULL));
        Flow *flow = &march.flow;
        bool *behind = ARENA_NEW(&flow->arena, bool, flow->domain->cells);
        assert_true(body.mesh->cut->added_count > 0);
        for (int cell = 0; cell < flow->domain->cells; cell++) {
            int index[3], entry = body.mesh->cut->entry[domain_volume_id(flow->domain, cell)];
            double centre[3];
            domain_cell_index(flow->domain, cell, index);
            (void)metrics_cell(body.mesh, index, centre);
            behind[cell] =
                vector_dot(normal, entry >= 0 ? body.mesh->cut->volumes[entry].centre : centre) > 0;
            for (int block = 0; behind[cell] && block < flow->phase.grid->blocks; block++)
                memset(distribution_at(&flow->f, block, cell), 0, flow->phase.cell_bytes);
        }
        march_steps(&march, 20);
        for (int cell = 0; cell < flow->domain->cells; cell++)
            if (flow_cell_volume(flow, cell) > 0)
                assert_int_equal(flow->moments[cell].of[MOMENT_MASS] == 0, behind[cell]);
        march_close(&march);
    }
}

/* Merging along the gap would not lengthen the step, but would let gas pass through it at once. */
static void narrow_gap_is_not_merged_along_its_length(void **state) {
    (void)state;
    Body body = body_in_block(2, 16, 0);
    body_add_outline(&body, (const double[][3]){{-0.7, 0.08}, {0.7, 0.08}, {0, 0.6}, {-0.7, 0.08}}, 4);
    body_add_outline(&body, (const double[][3]){{-0.7, 0.03}, {0.7, 0.03}, {0, -0.6}, {-0.7, 0.03}}, 4);
    expect_ok(cut_mesh(body.mesh));
    MergedCells merged;
    expect_ok(merged_cells_init(&merged, &body.mesh->arena, body.mesh));
    for (int i = 5; i < 11; i++) {
        int id = 8 * 16 + i;
        expect_near(merged_volume(&merged, body.mesh, id), 0.125 * 0.05, 1e-6);
    }
    mesh_destroy(body.mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gas_at_the_walls_temperature_stays_at_rest),
        cmocka_unit_test(stream_stays_uniform_if_the_wall_emits_it),
        cmocka_unit_test(sudden_start_stays_positive),
        cmocka_unit_test(slivers_do_not_limit_the_step),
        cmocka_unit_test(thin_tilted_plate_does_not_leak),
        cmocka_unit_test(narrow_gap_is_not_merged_along_its_length),
    };
    if (PetscInitializeNoArguments())
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return PetscFinalize() ? 1 : failures;
}
