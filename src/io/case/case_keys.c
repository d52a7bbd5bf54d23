/* The top level of a case, and the sections that steer the run. */
#include "io/case/case_keys.h"

#include "base/text.h"
#include "collision/model_table.h"
#include "io/case/sections.h"
#include "velocity/axes.h"

static const Range TIME_RANGE = {1e-30, 1e30, "s"}, WALL_TIME_RANGE = {0, 1e12, "s"};
static const Range STEPS_RANGE = {1, 1e15, ""}, OPTIONAL_STEPS_RANGE = {0, 1e15, ""};
static const Range CFL_RANGE = {1e-6, 1e6, ""}, TOLERANCE_RANGE = {1e-300, 1, ""};
static const Range LOAD_TOLERANCE_RANGE = {1e-12, 0.05, ""};
static const Range POINTS_RANGE = {2, AXIS_MAX_POINTS, ""}, LEVELS_RANGE = {1, 512, ""};
static const Range HALF_WIDTH_RANGE = {1e-3, 1e7, "m/s"}, REFINEMENT_RANGE = {0.1, 16, ""};
static const Range AREA_RANGE = {1e-30, 1e24, "m^2"}, SNAPSHOTS_RANGE = {1, 9999, ""};
static const Range GROUPS_RANGE = {1, 1e6, ""};

static const Choice MODES[] = {{"steady", MODE_STEADY}, {"transient", MODE_TRANSIENT}, {0}};
static const Choice METHODS[] = {{"implicit", METHOD_IMPLICIT}, {"imex", METHOD_IMEX}, {0}};
static const Choice PRECISIONS[] = {{"single", PRECISION_SINGLE}, {"double", PRECISION_DOUBLE}, {0}};
static const Choice LIMITERS[] = {{"van-albada", LIMITER_VAN_ALBADA}, {"none", LIMITER_NONE}, {0}};
static const Choice ENERGY_FORMS[] = {
    {"reduced", ENERGY_REDUCED}, {"rotation", ENERGY_ROTATION}, {"levels", ENERGY_LEVELS}, {0}};
static const Choice RESOLUTIONS[] = {
    {"coarse", RESOLUTION_COARSE}, {"normal", RESOLUTION_NORMAL}, {"fine", RESOLUTION_FINE}, {0}};

static const char *needs_transient(const Case *setup, const void *object, const Key *key) {
    (void)object, (void)key;
    return setup->solver.mode == MODE_TRANSIENT
               ? NULL
               : "the run is steady; remove the key, or set solver.mode to transient";
}

static const Key SOLVER_KEYS[] = {
    {KEY(KEY_CHOICE, SolverSettings, mode), .choices = MODES},
    {KEY(KEY_CHOICE, SolverSettings, method), .choices = METHODS},
    {KEY(KEY_DOUBLE, SolverSettings, end_time), .range = &TIME_RANGE, .flags = KEY_NEEDED,
     .obstacle = needs_transient},
    {KEY(KEY_DOUBLE, SolverSettings, time_step), .range = &TIME_RANGE, .obstacle = needs_transient},
    {KEY(KEY_DOUBLE, SolverSettings, cfl), .range = &CFL_RANGE},
    {KEY(KEY_LONG, SolverSettings, max_steps), .range = &STEPS_RANGE},
    {KEY(KEY_DOUBLE, SolverSettings, tolerance), .range = &TOLERANCE_RANGE},
    {KEY(KEY_DOUBLE, SolverSettings, load_tolerance), .range = &LOAD_TOLERANCE_RANGE},
    {KEY(KEY_DOUBLE, SolverSettings, max_wall_time), .range = &WALL_TIME_RANGE},
    {KEY(KEY_CHOICE, SolverSettings, precision), .choices = PRECISIONS},
    {KEY(KEY_INT, SolverSettings, velocity_groups), .range = &GROUPS_RANGE},
    {KEY(KEY_CHOICE, SolverSettings, limiter), .choices = LIMITERS},
    {0},
};

static Status finish_solver(const Reading *reading) {
    SolverSettings *solver = reading->object;
    const Node *method = node_child(reading->node, "method");
    if (solver->mode == MODE_STEADY)
        return STATUS_OK;
    if (method && solver->method != METHOD_IMEX)
        return NODE_FAIL(method,
                         "it conflicts with 'mode: transient', which always uses imex; remove the key");
    solver->method = METHOD_IMEX;
    return STATUS_OK;
}

static Status spread_points(const Reading *reading) {
    int *points = ((VelocitySettings *)reading->object)->points;
    if (reading->node->kind == NODE_SCALAR)
        points[1] = points[2] = points[0];
    return STATUS_OK;
}

static const Key VELOCITY_KEYS[] = {
    {KEY(KEY_INT, VelocitySettings, points), .range = &POINTS_RANGE, .most = 3, .convert = spread_points},
    {KEY(KEY_DOUBLE, VelocitySettings, half_width), .range = &HALF_WIDTH_RANGE},
    {KEY(KEY_DOUBLE, VelocitySettings, refinement), .range = &REFINEMENT_RANGE},
    {KEY(KEY_INT, VelocitySettings, rotation_points), .range = &POINTS_RANGE},
    {KEY(KEY_INT, VelocitySettings, levels), .range = &LEVELS_RANGE},
    {0},
};

static const Key REFERENCE_KEYS[] = {
    {KEY(KEY_DOUBLE, Reference, area), .range = &AREA_RANGE},
    {KEY(KEY_DOUBLE, Reference, length), .range = &LENGTH_RANGE},
    {KEY(KEY_DOUBLE, Reference, point), .range = &POSITION_RANGE, .most = 3},
    {0},
};

static const Key OUTPUT_KEYS[] = {
    {KEY(KEY_INT, OutputSettings, snapshots), .range = &SNAPSHOTS_RANGE, .obstacle = needs_transient},
    {KEY(KEY_LONG, OutputSettings, entropy_every), .range = &STEPS_RANGE},
    {KEY(KEY_POINTS, OutputSettings, probes), .range = &POSITION_RANGE, .most = CASE_MAX_PROBES,
     .count_offset = offsetof(OutputSettings, probe_count)},
    {0},
};

static const Key CHECKPOINT_KEYS[] = {
    {KEY_AS("every", KEY_LONG, Case, checkpoint_every), .range = &OPTIONAL_STEPS_RANGE},
    {0},
};

static const Section SOLVER_SECTION = {.keys = SOLVER_KEYS, .finish = finish_solver};
static const Section VELOCITY_SECTION = {.keys = VELOCITY_KEYS}, REFERENCE_SECTION = {.keys = REFERENCE_KEYS};
static const Section OUTPUT_SECTION = {.keys = OUTPUT_KEYS}, CHECKPOINT_SECTION = {.keys = CHECKPOINT_KEYS};

static const Key CASE_KEYS[] = {
    {KEY(KEY_SECTION, Case, gas), .section = &GAS_SECTION, .flags = KEY_NEEDED},
    {KEY(KEY_TEXT, Case, model), .known = collision_model_name},
    {KEY(KEY_CHOICE, Case, energy), .choices = ENERGY_FORMS},
    {KEY(KEY_SECTION, Case, freestream), .section = &FREESTREAM_SECTION, .flags = KEY_NEEDED},
    {KEY(KEY_SECTION, Case, geometry), .section = &GEOMETRY_SECTION, .flags = KEY_NEEDED},
    {KEY_AS("mesh", KEY_SECTION, Case, geometry), .section = &MESH_SECTION},
    {KEY_AS("wall", KEY_SECTION, Case, walls), .section = &WALL_SECTION, .obstacle = wall_obstacle},
    {KEY(KEY_SECTION, Case, initial), .section = &INITIAL_SECTION},
    {KEY(KEY_CHOICE, Case, resolution), .choices = RESOLUTIONS},
    {KEY(KEY_SECTION, Case, solver), .section = &SOLVER_SECTION},
    {KEY(KEY_SECTION, Case, velocity_grid), .section = &VELOCITY_SECTION},
    {KEY(KEY_SECTION, Case, reference), .section = &REFERENCE_SECTION},
    {KEY(KEY_SECTION, Case, output), .section = &OUTPUT_SECTION},
    {KEY_GROUP("checkpoint", &CHECKPOINT_SECTION)},
    {0},
};

static Status start_case(const Reading *reading) {
    text_append(reading->setup->model, sizeof reading->setup->model, "es-bgk");
    return STATUS_OK;
}

const Section CASE_SECTION = {.keys = CASE_KEYS, .start = start_case};
