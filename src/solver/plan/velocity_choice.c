/* Builds the axes that expected_states.c asks for, or the case's uniform ones, and measures the moments of
 * each expected Maxwellian on them. An automatic grid that misses its tolerance is refined and measured
 * again. */
#include "solver/plan/velocity_choice.h"

#include <math.h>

#include "solver/plan/expected_states.h"
#include "transport/mirror.h"
#include "velocity/gaussian_fit.h"
#include "velocity/grid_setup.h"
#include "velocity/phase_space_setup.h"
#include "velocity/quadrature_check.h"

enum { MAX_REFINEMENTS = 8, MAX_VELOCITIES = 4000000 };
/* On an axis: mass, momentum, energy and heat flux are four independent moments. */
enum { FEWEST_POINTS = 4 };

/* Each attempt is a little finer and wider than the last: small steps, since the cost goes with their cube.
 */
static const double RETRY_REFINEMENT = 1.05, RETRY_WIDENING = 1.02;
/* For `resolution: fine`. The quadrature converges spectrally, so it needs less than the mesh's 1.5. */
static const double FINE_REFINEMENT = 1.25;
/* A finer grid reaches farther by this power of its refinement, or the cut tails would bound its accuracy. */
static const double REACH_EXPONENT = 0.25;
/* In thermal speeds. A ball cuts more off a Gaussian than a box of the same width does. */
static const double BALL_MARGIN = 0.7;
/* In thermal speeds. On a coarser grid a discrete Maxwellian may not exist. */
static const double WIDEST_SPACING = 1.5;
/* Of the moments of a prescribed state's discrete Maxwellian: round-off, with a margin. */
static const double FIT_TOLERANCE = 1e-10;

static bool moves_along(const Case *setup, int component) {
    bool moves = setup->initial.state.velocity[component] != 0;
    for (int n = 0; n < setup->initial.region_count; n++)
        moves |= setup->initial.regions[n].state.velocity[component] != 0;
    if (component != 1)
        return moves;
    for (int n = 0; n < setup->initial.wave_count; n++)
        moves |= setup->initial.waves[n].kind == WAVE_SHEAR;
    return moves || setup->walls[0].speed != 0 || setup->walls[1].speed != 0 ||
           setup->freestream.angle_of_attack != 0;
}

/* Which velocity components are resolved, and in which the grid must be its own mirror image. */
static Status choose_space(const Plan *plan, VelocityAxes *axes) {
    const Mesh *mesh = plan->mesh;
    *axes = (VelocityAxes){.dimensions = mesh->axisymmetric ? 3 : mesh->dimensions,
                           .cylindrical = mesh->axisymmetric};
    if (mesh->dimensions == 1 && moves_along(&plan->setup, 1))
        axes->dimensions = 2;
    if (mesh->dimensions < 3 && moves_along(&plan->setup, 2))
        return FAIL(STATUS_BAD_INPUT,
                    "initial.velocity has a z component, which needs a three-dimensional mesh");
    if (plan->setup.freestream.sideslip != 0 && (mesh->dimensions < 3 || mesh->mirrored[2]))
        return FAIL(STATUS_BAD_INPUT, "freestream.sideslip needs a three-dimensional mesh of the whole body");
    for (int n = 0; n < mesh->patch_count; n++) {
        double outward = 0;
        int component = patch_mirror_component(mesh, &mesh->patches[n], &outward);
        if (component >= 0)
            axes->mirrored[component] = true;
        if (component >= 0 && component < 2 && plan->setup.freestream.angle_of_attack != 0)
            return FAIL(
                STATUS_BAD_INPUT,
                "freestream.angle_of_attack breaks the symmetry of side %s; use a mesh of the whole body",
                mesh_side_name(mesh->patches[n].side));
        if (component == 2 && plan->setup.freestream.sideslip != 0)
            return FAIL(STATUS_BAD_INPUT,
                        "freestream.sideslip breaks the symmetry of side %s; use a mesh of the whole body",
                        mesh_side_name(mesh->patches[n].side));
        if (component == 0 && mesh->axisymmetric)
            return FAIL(STATUS_BAD_INPUT,
                        "side %s is a symmetry plane across the axis, which axisymmetric runs do not support",
                        mesh_side_name(mesh->patches[n].side));
    }
    return STATUS_OK;
}

/* The range of one component that covers all expected states. It always has 0 inside it. */
static void find_span(const Expectation *expectation, const VelocityAxes *axes, int component, double *low,
                      double *high) {
    *low = -1e-9;
    *high = 1e-9;
    for (int n = 0; n < expectation->count; n++) {
        const ExpectedState *state = &expectation->states[n];
        double reach = (expectation->reach - state->reach_saved) * sqrt(expectation->lightest * state->theta);
        *low = fmin(*low, state->velocity[component] - reach);
        *high = fmax(*high, state->velocity[component] + reach);
    }
    if (component > 0 || axes->mirrored[0]) {
        *high = fmax(*high, -*low);
        *low = -*high;
    }
}

static bool build_stretched(const Expectation *expectation, int component, VelocityAxes *axes) {
    Stretching stretching = component == 0 ? expectation->along : expectation->across;
    double low = 0, high = 0;
    find_span(expectation, axes, component, &low, &high);
    if (axes->cylindrical && component == 1)
        return axis_radial(&stretching, high, &axes->axis[1]);
    for (int core = stretching.cores - 1; core >= 0 && axes->mirrored[component]; core--)
        if (stretching.centre[core] != 0) {
            stretching.centre[stretching.cores] = -stretching.centre[core];
            stretching.spacing[stretching.cores++] = stretching.spacing[core];
        }
    return axis_stretched(&stretching, low, high, &axes->axis[component]);
}

static Status build_uniform(const Plan *plan, const Expectation *expectation, int component,
                            VelocityAxes *axes) {
    const VelocitySettings *settings = &plan->setup.velocity_grid;
    int points = settings->points[component] > 0 ? settings->points[component] : settings->points[0];
    double low = 0, high = 0;
    find_span(expectation, axes, component, &low, &high);
    double centre = (low + high) / 2;
    double half_width = settings->half_width > 0 ? settings->half_width : (high - low) / 2;
    if (points > AXIS_MAX_POINTS || points < FEWEST_POINTS || (axes->mirrored[component] && points % 2 != 0))
        return FAIL(STATUS_BAD_INPUT,
                    "velocity_grid.points is %d along v_%c; give %d to %d, and an even number where the mesh "
                    "has a symmetry",
                    points, "xyz"[component], FEWEST_POINTS, AXIS_MAX_POINTS);
    if (axes->cylindrical && component == 1)
        (void)axis_radial(&(Stretching){.coarsest = 2 * half_width / points}, half_width * (1 - 1.0 / points),
                          &axes->axis[1]);
    else
        axis_uniform(points, centre - half_width, centre + half_width, &axes->axis[component]);
    return STATUS_OK;
}

/* Over half a turn, and an even number of them, so that each has its mirror image. */
static Status build_angles(int count, Axis *axis) {
    count += count % 2;
    if (count < FEWEST_POINTS)
        return FAIL(STATUS_BAD_INPUT,
                    "the velocity grid has %d angles around the axis, and cannot hold a stress with fewer "
                    "than %d; raise the third of velocity_grid.points, or velocity_grid.refinement",
                    count, FEWEST_POINTS);
    axis_uniform((int)fmin(AXIS_MAX_POINTS, count), 0, M_PI, axis);
    for (int n = 0; n < axis->points; n++)
        axis->weight[n] *= 2; /* for the half that is not stored */
    return STATUS_OK;
}

static void set_ball(const Expectation *expectation, VelocityAxes *axes) {
    axes->ball_centre = axes->mirrored[0] ? 0 : expectation->ball_centre;
    for (int n = 0; n < expectation->count; n++) {
        const ExpectedState *state = &expectation->states[n];
        double radius = (expectation->reach - state->reach_saved + BALL_MARGIN) *
                        sqrt(expectation->lightest * state->theta);
        axes->ball_radius = fmax(axes->ball_radius,
                                 radius + hypot(state->velocity[0] - axes->ball_centre, state->velocity[1]));
    }
}

static Status build_axes(const Plan *plan, const Expectation *expectation, VelocityAxes *axes) {
    const VelocitySettings *settings = &plan->setup.velocity_grid;
    TRY(choose_space(plan, axes));
    double product = 1;
    for (int d = 0; d < 3; d++) {
        if (d >= axes->dimensions) {
            axes->axis[d] = (Axis){.points = 1, .weight = {1}};
        } else if (axes->cylindrical && d == 2) {
            TRY(build_angles(settings->points[2] > 0 ? settings->points[2] : expectation->angles,
                             &axes->axis[2]));
        } else if (settings->points[0] > 0) {
            TRY(build_uniform(plan, expectation, d, axes));
        } else if (!build_stretched(expectation, d, axes)) {
            product = INFINITY;
        }
        product *= axes->axis[d].points;
    }
    if (!(product <= MAX_VELOCITIES))
        return FAIL(STATUS_BAD_INPUT,
                    "the velocity grid would need over %d points on an axis, or %d in all, to hold "
                    "temperatures from %.3g to %.3g K; narrow that range, or set velocity_grid.points",
                    AXIS_MAX_POINTS, MAX_VELOCITIES, expectation->coldest / plan->setup.gas.gas_constant,
                    expectation->hottest / plan->setup.gas.gas_constant);
    if (expectation->prune && settings->points[0] == 0)
        set_ball(expectation, axes);
    return STATUS_OK;
}

double velocity_grid_error(const Plan *plan) {
    Expectation expectation = expect_states(plan);
    double worst = 0;
    for (int n = 0; n < expectation.count; n++) {
        const ExpectedState *state = &expectation.states[n];
        const double ratios[] = {expectation.heaviest, expectation.lightest};
        for (int k = 0; k < (ratios[0] < ratios[1] ? 2 : 1); k++)
            worst = fmax(worst, quadrature_error(plan->grid, state->velocity, ratios[k] * state->theta,
                                                 state->has_gradients));
    }
    return worst;
}

static bool holds(const PhaseSpace *phase, const ExpectedState *state, double species_ratio) {
    const double theta = species_ratio * state->theta;
    const double covariance[3][3] = {{theta, 0, 0}, {0, theta, 0}, {0, 0, theta}};
    Gaussian gaussian;
    return gaussian_fit(phase, state->velocity, covariance, FIT_TOLERANCE, &(FitMemory){0}, &gaussian);
}

/* Without an equilibrium for each prescribed state, a run would converge to the answer of another case. */
static Status require_given_states(const Plan *plan, const Expectation *expectation) {
    const Axis *axis = &plan->grid->axes.axis[0];
    Arena arena = {0};
    PhaseSpace phase;
    Status status =
        phase_space_init(&phase, &arena, plan->grid, PRECISION_DOUBLE, 1, (const double[][MARGINALS]){{1}});
    for (int n = 0; n < expectation->count && status == STATUS_OK; n++) {
        const ExpectedState *state = &expectation->states[n];
        if (state->given &&
            !(holds(&phase, state, expectation->heaviest) && holds(&phase, state, expectation->lightest)))
            status =
                FAIL(STATUS_BAD_INPUT,
                     "the velocity grid, with %d points from %.0f to %.0f m/s, cannot hold %s, which needs "
                     "them at most %.3g m/s apart around %.0f m/s; change velocity_grid, or leave it out",
                     axis->points, axis->node[0], axis->node[axis->points - 1], state->given,
                     WIDEST_SPACING * sqrt(expectation->heaviest * state->theta), state->velocity[0]);
    }
    arena_free(&arena);
    return status;
}

Status velocity_choose(Plan *plan) {
    const VelocitySettings *settings = &plan->setup.velocity_grid;
    Expectation expectation = expect_states(plan);
    double refinement = settings->refinement;
    if (refinement == 0)
        refinement = plan->setup.resolution == RESOLUTION_FINE ? FINE_REFINEMENT : 1;
    expectation_refine(&expectation, refinement);
    expectation.angles = (int)lround(expectation.angles * refinement);
    expectation.reach *=
        plan->adjustment.velocity_enlargement * (refinement > 1 ? pow(refinement, REACH_EXPONENT) : 1);
    for (int attempt = 0;; attempt++) {
        VelocityAxes axes;
        TRY(build_axes(plan, &expectation, &axes));
        TRY(velocity_grid_create(&axes, &plan->grid));
        plan->quadrature_error = velocity_grid_error(plan);
        if (plan->quadrature_error <= expectation.tolerance || settings->points[0] > 0 || refinement < 1 ||
            attempt == MAX_REFINEMENTS)
            return require_given_states(plan, &expectation);
        velocity_grid_destroy(plan->grid);
        plan->grid = NULL;
        expectation_refine(&expectation, RETRY_REFINEMENT);
        expectation.reach *= RETRY_WIDENING;
    }
}
