/* The choices follow one another: the mesh from the gas's length scales, the solver's defaults from the mesh,
 * and the velocity and energy grids from the states that the mesh's boundaries lead to. */
#include "solver/plan/planner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/variant.h"
#include "collision/model_table.h"
#include "gas/reaction_length.h"
#include "mesh/shapes/shape_table.h"
#include "solver/plan/energy_choice.h"
#include "solver/plan/mesh_check.h"
#include "solver/plan/velocity_choice.h"
#include "solver/plan/wall_choice.h"
#include "velocity/blocks.h"
#include "velocity/grid_setup.h"

static const char *const FORM_NAMES[] = {"reduced", "rotation", "levels"};

/* Cells in each direction, from one `resolution` to the next: enough to show the mesh's error, at about three
 * times the cells in 3D. */
static const double RESOLUTION_RATIO = 1.5;
/* A margin below the limit of stability of explicit transport, which is 1. */
static const double DEFAULT_CFL = 0.8;

static bool has_coupled_term(const Case *setup) {
    return collision_model_find(setup->model)->coupled_term != NULL;
}

static Status check_mixture(const Case *setup, const CollisionModel *model) {
    if (!model->mixture_target)
        return FAIL(STATUS_BAD_INPUT,
                    "model: %s does not run with a mixture; use model: es-bgk or bgk, or a pure gas",
                    model->name);
    if (setup->energy != ENERGY_REDUCED)
        return FAIL(STATUS_BAD_INPUT,
                    "energy: %s does not run with a mixture; use energy: reduced, or a pure gas",
                    FORM_NAMES[setup->energy]);
    return STATUS_OK;
}

static Status check_model(const Case *setup) {
    const CollisionModel *model = collision_model_find(setup->model);
    const char *form = FORM_NAMES[setup->energy];
    if (!model)
        return FAIL(STATUS_BAD_INPUT, "model: %s is not known", setup->model);
    if (case_species(setup) > 1)
        return check_mixture(setup, model);
    if (!(model->forms >> setup->energy & 1))
        return FAIL(STATUS_BAD_INPUT,
                    "model: %s does not run with energy: %s; use energy: reduced, or model: bgk", model->name,
                    form);
    if (setup->energy == ENERGY_REDUCED)
        return STATUS_OK;
    if (setup->gas.rotational_dof != 2 || gas_vibration(&setup->gas, 1) > 0 ||
        (setup->energy == ENERGY_LEVELS && setup->gas.vibrational_temperature == 0))
        return FAIL(STATUS_BAD_INPUT,
                    "energy: %s needs a diatomic gas%s, which %s is not; use energy: reduced", form,
                    setup->energy == ENERGY_LEVELS ? " with a vibrational temperature" : "", setup->gas.name);
    return STATUS_OK;
}

static double shock_reaction_length(const Case *setup, const GasState *stream) {
    MixtureState upstream = {.gas = *stream};
    memcpy(upstream.mass_fractions, setup->freestream.composition.mass_fractions,
           sizeof upstream.mass_fractions);
    return strcmp(setup->geometry.shape, "shock") == 0 ? reaction_length(&setup->mixture, &upstream) : 0;
}

/* The cells along each direction, over those of `resolution: normal`. */
static double mesh_refinement(const Plan *plan) {
    return pow(RESOLUTION_RATIO, plan->setup.resolution) * plan->adjustment.refinement;
}

static MeshScales mesh_scales(const Plan *plan) {
    const Case *setup = &plan->setup;
    const Gas *gas = &setup->gas;
    const Freestream *stream = &setup->freestream;
    GasState upstream = gas_equilibrium_state(stream->density, stream->speed, stream->temperature);
    GasState behind = gas_behind_shock(gas, &upstream);
    double wall_temperature =
        setup->walls[0].temperature > 0 ? setup->walls[0].temperature : stream->temperature;
    double stagnation_pressure = behind.density * (gas->gas_constant * behind.temperature_translational +
                                                   pow(behind.velocity[0], 2) / 2);
    return (MeshScales){
        .mach = plan->mach,
        .angle_of_attack = stream->angle_of_attack,
        .sideslip = stream->sideslip,
        .shock_density_ratio = behind.density / stream->density,
        .mean_free_path = gas_mean_free_path(gas, stream->density, stream->temperature),
        .shock_mean_free_path = gas_mean_free_path(gas, behind.density, behind.temperature_translational),
        .wall_mean_free_path = gas_mean_free_path(
            gas, stagnation_pressure / (gas->gas_constant * wall_temperature), wall_temperature),
        .reaction_length = shock_reaction_length(setup, &upstream),
        .uniform = case_is_uniform(setup),
        .refinement = mesh_refinement(plan),
        .enlargement = plan->adjustment.mesh_enlargement,
    };
}

/* Single precision halves the memory and its traffic. Slow and one-dimensional flows are converged further
 * than it resolves. */
static Precision default_precision(const Plan *plan) {
    bool implicit = plan->setup.solver.method == METHOD_IMPLICIT;
    bool single = implicit && plan->mesh->dimensions > 1 && plan->mach > 1;
    return single ? PRECISION_SINGLE : PRECISION_DOUBLE;
}

/* The residual is relative to what the stream carries. A slow stream's loads are a part of that which falls
 * with Mach^2, so the tolerance does too. */
static double default_tolerance(const Plan *plan) {
    const double tolerance_1d = 1e-7; /* these runs are cheap, and their profiles converge slowly */
    const double tolerance = 1e-3;    /* leaves the loads well within the error of the mesh */
    const double fast_mach = 3;       /* from here on the tolerance is constant */
    const double least_factor = 1e-3; /* a gas at rest has Mach 0 */
    double mach_squared = plan->mach * plan->mach;
    if (plan->mesh->dimensions == 1)
        return tolerance_1d * fmax(1, mach_squared);
    return tolerance * fmax(least_factor, fmin(1, mach_squared / (fast_mach * fast_mach)));
}

/* About a tenth of the discretisation's error at `resolution: normal` (docs/validation.md). On a finer mesh
 * it falls as that error does, so that a study of refinement sees the mesh alone. */
static double default_load_tolerance(const Plan *plan) {
    const double body_fitted = 1e-3, cut_cells = 2.5e-3;
    return (plan->mesh->cut ? cut_cells : body_fitted) / pow(fmax(1, mesh_refinement(plan)), 2);
}

/* Each limit is far above what its method needs, and only ends a run that does not converge. */
static long default_max_steps(const Plan *plan) {
    enum { TRANSIENT = 1000000000, MARCHING = 1000000, SLOW_IMPLICIT = 10000, IMPLICIT = 1000 };
    const Case *setup = &plan->setup;
    if (setup->solver.mode == MODE_TRANSIENT)
        return TRANSIENT;
    if (setup->solver.method != METHOD_IMPLICIT)
        return MARCHING;
    return has_coupled_term(setup) || plan->mesh->dimensions == 1 ? SLOW_IMPLICIT : IMPLICIT;
}

static void fill_defaults(Plan *plan) {
    SolverSettings *solver = &plan->setup.solver;
    if (solver->precision == PRECISION_AUTOMATIC)
        solver->precision = default_precision(plan);
    if (solver->tolerance == 0 && solver->load_tolerance == 0 && plan_estimates_load_error(plan))
        solver->load_tolerance = default_load_tolerance(plan);
    if (solver->mode == MODE_STEADY && solver->tolerance == 0)
        solver->tolerance = default_tolerance(plan);
    if (solver->method != METHOD_IMPLICIT && solver->cfl == 0 && solver->time_step == 0)
        solver->cfl = DEFAULT_CFL;
    if (solver->max_steps == 0)
        solver->max_steps = default_max_steps(plan);
    Reference *reference = &plan->setup.reference;
    reference->area = reference->area > 0 ? reference->area : plan->mesh->reference_area;
    reference->length = reference->length > 0 ? reference->length : plan->mesh->reference_length;
}

static Status accept_case(const Case *setup, PlanAdjustment adjustment, Plan *plan) {
    TRY(variant_check_request());
    plan->setup = *setup;
    plan->adjustment = adjustment;
    plan->mach = setup->freestream.speed / gas_sound_speed(&setup->gas, setup->freestream.temperature);
    TRY(check_model(setup));
    return walls_accept(&plan->setup, FORM_NAMES[setup->energy]);
}

static Status accept_mesh(Plan *plan) {
    const Case *setup = &plan->setup;
    if (mesh_has_wall(plan->mesh, WALL_MAIN) && !(setup->walls[WALL_MAIN].temperature > 0))
        return FAIL(STATUS_BAD_INPUT,
                    "the mesh has a wall, but the case has no wall.temperature or wall.emissivity");
    if (plan->mesh->cut && has_coupled_term(setup) && setup->solver.method == METHOD_IMPLICIT)
        return FAIL(STATUS_BAD_INPUT,
                    "model: %s has no implicit steady solver on cut cells; set solver.method: imex, or use "
                    "model: es-bgk",
                    setup->model);
    if (setup->solver.load_tolerance > 0 && !plan_estimates_load_error(plan))
        return FAIL(
            STATUS_BAD_INPUT,
            "solver.load_tolerance needs an implicit steady run around a body in a supersonic stream; "
            "use solver.tolerance");
    TRY(walls_check_places(setup, plan->mesh));
    plan->knudsen =
        gas_mean_free_path(&setup->gas, setup->freestream.density, setup->freestream.temperature) /
        plan->mesh->body_length;
    fill_defaults(plan);
    return STATUS_OK;
}

/* A grid whose wall was lost on its way from the mesh tool reports no drag. A wall that the file does name is
 * checked as it is read. */
static void warn_of_missing_wall(Plan *plan) {
    const Case *setup = &plan->setup;
    if (strcmp(setup->geometry.shape, "mesh") == 0 && setup->walls[WALL_MAIN].temperature > 0 &&
        !mesh_has_boundary(plan->mesh, BOUNDARY_WALL))
        text_append(
            plan->mesh->warnings, sizeof plan->mesh->warnings,
            "the grid has no wall, and so no loads, but the case describes one; put it on its side under "
            "geometry.boundaries, or remove the section 'wall'\n");
}

/* A sweep of cut cells takes each block through them in one order. */
static Status arrange_blocks(Plan *plan) {
    if (plan_stores_distribution(plan))
        return STATUS_OK;
    const WindFrame wind = freestream_frame(&plan->setup.freestream);
    return blocks_arrange_by_octant(plan->grid, wind.axis);
}

static Status choose(const Case *setup, PlanAdjustment adjustment, Plan *plan) {
    TRY(accept_case(setup, adjustment, plan));
    MeshScales scales = mesh_scales(plan);
    Geometry geometry = setup->geometry;
    walls_constrain_mesh(setup, &geometry, &scales);
    TRY(geometry_build_mesh(&geometry, &scales, &plan->mesh));
    warn_of_missing_wall(plan);
    TRY(accept_mesh(plan));
    TRY(mesh_check_initial_state(setup, plan->mesh));
    TRY(velocity_choose(plan));
    TRY(arrange_blocks(plan));
    EnergyGrid energy;
    TRY(energy_choose(plan, &energy));
    TRY(unknowns_create(&setup->gas, case_species(setup), &energy, plan->grid->axes.dimensions,
                        &plan->unknowns));
    plan->energy_error = energy_grid_error(plan);
    return energy_require_given_states(plan);
}

static Status restore(const Case *setup, const VelocityAxes *axes, const EnergyGrid *energy, Plan *plan) {
    TRY(accept_case(setup, PLAN_AS_GIVEN, plan));
    TRY(accept_mesh(plan));
    TRY(velocity_grid_create(axes, &plan->grid));
    TRY(arrange_blocks(plan));
    plan->quadrature_error = velocity_grid_error(plan);
    TRY(unknowns_create(&setup->gas, case_species(setup), energy, axes->dimensions, &plan->unknowns));
    plan->energy_error = energy_grid_error(plan);
    return STATUS_OK;
}

/* Gives the caller the plan if all went well, and otherwise destroys it. */
static Status hand_over(Status status, Plan *made, Plan **plan) {
    if (status == STATUS_OK)
        *plan = made;
    else
        plan_destroy(made);
    return status;
}

Status plan_create(const Case *setup, PlanAdjustment adjustment, Plan **plan) {
    Plan *made = calloc(1, sizeof *made);
    return made ? hand_over(choose(setup, adjustment, made), made, plan)
                : FAIL(STATUS_FAILED, "out of memory");
}

Status plan_restore(const Case *setup, Mesh *mesh, const VelocityAxes *axes, const EnergyGrid *energy,
                    Plan **plan) {
    Plan *made = calloc(1, sizeof *made);
    if (!made) {
        mesh_destroy(mesh);
        return FAIL(STATUS_FAILED, "out of memory");
    }
    made->mesh = mesh;
    return hand_over(restore(setup, axes, energy, made), made, plan);
}
