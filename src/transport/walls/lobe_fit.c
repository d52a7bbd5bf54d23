/* The Gaussian is multiplied by exp(x . t), where the terms t are the velocity and the energy less their
 * goals, in units of the goal's speed. With Z the mass flux, Newton's method minimises the convex function
 *
 *     log Z(x) + GIVE |x_velocity|^4 / 4,
 *
 * whose gradient is the mean of t, but for the second part. That part matters only where a lobe is narrower
 * than the grid: its nodes then have more energy than its mean velocity allows, so that no positive values
 * have both. The energy is kept, and the momentum gives way. */
#include "transport/walls/lobe_fit.h"

#include "base/symmetric_system.h"
#include "base/vector3.h"

/* A lobe that the grid resolves has |x| below 1, and so misses its momentum by less than this. At |x| = 25
 * the miss is 3%, and a narrow lobe has shrunk to the nodes next to it. */
static const double GIVE = 2e-6;
/* Added to the Hessian's diagonal, for lobes with fewer nodes than terms. */
static const double RIDGE = 1e-9;
/* In standard deviations of x . t. Beyond that the quadratic model says little. */
static const double LONGEST_STEP = 2;
/* A resolved lobe takes 2 to 5, and a narrow one about 10. This only ends a fit whose energy is off the grid.
 */
enum { MOST_TRIALS = 30 };

typedef struct {
    const Scattering *scattering;
    int face;
    LobeShape start;
    double drift[3], spread; /* the energy's term is c^2 / 2 + drift . c - spread */
    double unit_mass;        /* Z(0) */
} Problem;

typedef struct {
    double x[LOBE_TERMS];
    double shift; /* added to the exponent, to keep its peak near 0 */
    LobeShape shape;
    double mass, objective;
    double mean[LOBE_TERMS], gradient[LOBE_TERMS], hessian[LOBE_TERMS][LOBE_TERMS];
} Trial;

static LobeShape shape_about_goal(VelocitySpace space, const Gaussian *gaussian, const LobeGoal *goal) {
    double speed = sqrt(2 * goal->energy), inverse[3][3] = {{0}};
    (void)covariance_invert(gaussian->covariance, inverse);
    LobeShape shape = {.per_speed = 1 / speed};
    for (int d = 0; d < space_drift_components(space); d++) {
        shape.origin[d] = goal->velocity[d];
        for (int e = 0; e < space_drift_components(space); e++)
            shape.linear[d] += M_LOG2E * speed * inverse[d][e] * (gaussian->centre[e] - goal->velocity[e]);
    }
    for (int d = 0; d < 3; d++)
        for (int e = d; e < 3; e++)
            shape.quadratic[d][e] = -M_LOG2E * speed * speed * inverse[d][e] * (d == e ? 0.5 : 1);
    return shape;
}

static LobeShape tilted_shape(const Problem *problem, const Trial *trial) {
    LobeShape shape = problem->start;
    double of_energy = trial->x[LOBE_ENERGY];
    shape.constant = M_LOG2E * (trial->shift - of_energy * problem->spread);
    for (int d = 0; d < 3; d++) {
        shape.linear[d] += M_LOG2E * (trial->x[d] + of_energy * problem->drift[d]);
        shape.quadratic[d][d] += M_LOG2E * of_energy / 2;
    }
    return shape;
}

/* The means and covariances of the terms. Those of a velocity in which the gas cannot drift are left 0. */
static void take_sums(const Problem *problem, const LobeSums *sums, Trial *trial) {
    int drifting = space_drift_components(problem->scattering->phase->grid->space);
    double(*h)[LOBE_TERMS] = trial->hessian, *mean = trial->mean;
    for (int a = 0; a < LOBE_TERMS; a++)
        mean[a] = sums->first[a] / sums->mass;
    for (int a = 0; a < LOBE_TERMS; a++)
        for (int b = 0; b < LOBE_TERMS; b++)
            h[a][b] = sums->second[a][b] / sums->mass - mean[a] * mean[b];
    for (int d = drifting; d < 3; d++)
        for (int a = 0; a < LOBE_TERMS; a++)
            mean[d] = h[d][a] = h[a][d] = 0;
    mean[LOBE_ENERGY] += vector_dot(problem->drift, mean) - problem->spread;
    for (int a = 0; a < LOBE_TERMS; a++)
        h[a][LOBE_ENERGY] += vector_dot(problem->drift, h[a]);
    for (int d = 0; d < 3; d++)
        for (int a = 0; a < LOBE_TERMS; a++)
            h[LOBE_ENERGY][a] += problem->drift[d] * h[d][a];
}

/* Completes a trial from its x and shift. */
static void evaluate(const Problem *problem, Trial *trial) {
    const Scattering *scattering = problem->scattering;
    trial->shape = tilted_shape(problem, trial);
    const LobeSums sums = scattering->kernels->lobe_sums(scattering, problem->face, &trial->shape);
    trial->mass = sums.mass;
    trial->objective = INFINITY;
    if (!(sums.mass > 0 && isfinite(sums.second[LOBE_ENERGY][LOBE_ENERGY])))
        return;
    take_sums(problem, &sums, trial);
    const double *x = trial->x;
    double squared = vector_dot(x, x);
    trial->objective = log(sums.mass) - trial->shift + GIVE * squared * squared / 4;
    for (int a = 0; a < LOBE_TERMS; a++) {
        trial->gradient[a] = trial->mean[a] + (a < 3 ? GIVE * squared * x[a] : 0);
        trial->hessian[a][a] += RIDGE + (a < 3 ? GIVE * squared : 0);
    }
    for (int d = 0; d < 3; d++)
        vector_add_scaled(trial->hessian[d], 2 * GIVE * x[d], x);
}

/* Takes this fraction of Newton's step. */
static Trial step_from(const Problem *problem, Trial from, double fraction) {
    double step[LOBE_TERMS], squared = 0;
    for (int a = 0; a < LOBE_TERMS; a++)
        step[a] = -from.gradient[a];
    symmetric_solve(LOBE_TERMS, &from.hessian[0][0], step);
    for (int a = 0; a < LOBE_TERMS; a++)
        squared -= step[a] * from.gradient[a];
    fraction *= LONGEST_STEP / fmax(LONGEST_STEP, sqrt(fabs(squared)));
    Trial next = {.shift = from.shift - log(from.mass / problem->unit_mass)};
    for (int a = 0; a < LOBE_TERMS; a++) {
        next.x[a] = from.x[a] + fraction * step[a];
        next.shift -= fraction * step[a] * from.mean[a];
    }
    evaluate(problem, &next);
    return next;
}

static double error_of(const Trial *trial) {
    return fmax(vector_length(trial->gradient), fabs(trial->gradient[LOBE_ENERGY]));
}

double lobe_fit(const Scattering *scattering, int face, const Gaussian *start, const LobeGoal *goal,
                double tolerance, LobeShape *shape) {
    Problem problem = {.scattering = scattering,
                       .face = face,
                       .start = shape_about_goal(scattering->phase->grid->space, start, goal)};
    vector_add_scaled(problem.drift, problem.start.per_speed, problem.start.origin);
    problem.spread = (1 - vector_dot(problem.drift, problem.drift)) / 2;
    Trial best = {0};
    evaluate(&problem, &best);
    if (!isfinite(best.objective))
        return 0;
    problem.unit_mass = best.mass;
    double fraction = 1;
    for (int n = 1; n < MOST_TRIALS && error_of(&best) > tolerance; n++) {
        const Trial next = step_from(&problem, best, fraction);
        bool better = next.objective <= best.objective + tolerance;
        fraction = better ? 1 : fraction / 4;
        if (better)
            best = next;
    }
    *shape = best.shape;
    return best.mass;
}
