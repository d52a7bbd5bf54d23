/* Flows on cut cells around bodies that are shifted and turned at random, for both solvers' tests. */
#pragma once

#include "test_bodies.h"

#include "mesh/cut/control_volumes.h"
#include "mesh/cut/cutter.h"
#include "solver/flow/flow.h"
#include "solver/plan/planner.h"
#include "transport/walls/wall_model.h"

typedef enum { PLANAR, PLANAR_MIRRORED, AXISYMMETRIC, SPATIAL, SPATIAL_MIRRORED, ARRANGEMENTS } Arrangement;

/* A triangle in 2D, which a mirror or the axis doubles, and a box or two in 3D. */
static inline Body random_body(Arrangement arrangement, double stretch) {
    Body body = arrangement < SPATIAL ? body_in_block(2, 16, stretch) : body_in_block(3, 8, stretch);
    body.pose = random_pose(body.mesh->dimensions, 0.1);
    bool halved = arrangement != PLANAR && arrangement != SPATIAL;
    int normal = body.mesh->dimensions - 1;
    if (halved)
        body_halve_block(&body, normal, arrangement == AXISYMMETRIC ? BOUNDARY_AXIS : BOUNDARY_SYMMETRY);
    for (int image = 0; image <= halved; image++) {
        if (arrangement < SPATIAL)
            body_add_outline(&body, (const double[][3]){{-0.5, -0.3}, {0.6, -0.1}, {0, 0.5}, {-0.5, -0.3}},
                             4);
        else
            body_add_box(&body, (Extent){{-0.45, -0.3, -0.2}, {0.45, 0.3, 0.2}});
        body.pose.shift[normal] *= -1;
        for (int c = 0; c < 3; c++)
            body.pose.turn[normal][c] *= -1;
    }
    return body;
}

/* Plans the case around a round body of the same dimensions, then puts the body's mesh in its place. */
static inline Plan *plan_around(const Body *body, const char *text, const char *const *overrides) {
    static Case setup;
    Mesh *mesh = body->mesh;
    expect_ok(parse_case_text(text, overrides, &setup));
    if (mesh->dimensions == 2 && !mesh->axisymmetric)
        (void)snprintf(setup.geometry.shape, sizeof setup.geometry.shape, "cylinder");
    if (mesh->dimensions == 3)
        setup.geometry.dimensions = 3;
    mesh->patches[mesh->patch_count++] = (Patch){.kind = BOUNDARY_WALL, .side = SIDE_OF_CUT_WALL};
    expect_ok(cut_mesh(mesh));
    Plan *plan = NULL;
    expect_ok(plan_create(&setup, PLAN_AS_GIVEN, &plan));
    mesh_destroy(plan->mesh);
    plan->mesh = mesh;
    return plan;
}

static inline void expect_freestream(const Flow *flow, double tolerance) {
    const Case *setup = &flow->plan->setup;
    double theta = setup->gas.gas_constant * setup->freestream.temperature;
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        CellState state;
        assert_int_equal(flow_cell_state(flow, cell, &state), flow_cell_volume(flow, cell) > 0);
        if (flow_cell_volume(flow, cell) == 0)
            continue;
        expect_near(state.density, 1, tolerance);
        expect_near(state_theta(&state), theta, tolerance);
        assert_true(vector_distance(state.velocity, (double[3]){setup->freestream.speed}) <
                    tolerance * sqrt(theta));
    }
}

static inline void emit_maxwellian(const Walls *walls, int face) {
    wall_set_inflow(walls, &walls->faces[face], &walls->faces[face].maxwellian, 1);
}

static inline Conserved maxwellian_flux(const WallFace *wall) {
    return wall->maxwellian_flux;
}

static inline void make_walls_emit_the_stream(Flow *flow) {
    static const WallModel POROUS_WALL = {.emit = emit_maxwellian, .emission = maxwellian_flux};
    Walls *walls = &flow->walls;
    for (int face = 0; face < walls->count; face++) {
        walls->faces[face].model = &POROUS_WALL;
        walls->faces[face].velocity[0] = flow->plan->setup.freestream.speed;
        walls_set_temperature(walls, face, flow->plan->setup.freestream.temperature);
    }
}
