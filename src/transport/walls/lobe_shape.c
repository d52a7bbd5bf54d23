/* In the flux of a Gaussian with normal drift z s and variance s^2, the normal speed has the moments
 * s^k I_(k+1) / I_1, where
 *
 *     I_k(z) = the integral of x^k exp(-(x - z)^2 / 2) over x > 0.
 *
 * The first two give z and s. At each normal speed the tangential components are those of the whole Gaussian,
 * so the rest is a linear regression on that speed. */
#include "transport/walls/lobe_shape.h"

#include "base/vector3.h"

/* Limits of the normal speed's variance over its squared mean. A diffuse wall has 0.27. No Gaussian has more
 * than 0.5, and on the way there its drift falls without bound. */
static const double NARROWEST = 1e-4, WIDEST = 0.4;
/* Of the normal speed's mean square, the least tangential variance; and the largest correlation. They keep
 * the covariance of a single node, or of round-off, positive definite. */
static const double LEAST_VARIANCE = 1e-6, LARGEST_CORRELATION = 0.999;
/* In spacings of the grid, the least standard deviation along its lines. A narrower Gaussian may miss all
 * nodes but one, and then no fit can move it. */
static const double LEAST_WIDTH = 0.5;

static void half_range_integrals(double z, double integrals[4]) {
    integrals[0] = sqrt(M_PI / 2) * erfc(-z * M_SQRT1_2);
    integrals[1] = z * integrals[0] + exp(-z * z / 2);
    for (int k = 2; k < 4; k++)
        integrals[k] = z * integrals[k - 1] + (k - 1) * integrals[k - 2];
}

/* Returns z, and leaves its integrals. The mean over the standard deviation is convex in z and above it, so
 * Newton's method comes down to the root from there. It uses I_k' = k I_(k-1). */
static double drift_ratio(double relative_variance, double in[4]) {
    enum { MAX_STEPS = 20 };
    const double tolerance = 1e-8; /* of a step, whose square is about the error that it leaves */
    double wanted = 1 / sqrt(relative_variance), z = wanted, step = INFINITY;
    for (int n = 0; n < MAX_STEPS && step > tolerance * wanted; n++) {
        half_range_integrals(z, in);
        double ratio = in[3] * in[1] / (in[2] * in[2]), found = 1 / sqrt(ratio - 1);
        double ratio_slope = ratio * (3 * in[2] / in[3] + in[0] / in[1] - 4 * in[1] / in[2]);
        step = (found - wanted) / (-ratio_slope * found * found * found / 2);
        z -= step;
    }
    half_range_integrals(z, in);
    return z;
}

static double clamp(double value, double limit) {
    return fmax(-limit, fmin(limit, value));
}

/* Along the face's axes, and in the wall's frame. */
static Gaussian continuous_shape(const LobeMoments *lobe, double theta) {
    const double *mean = lobe->mean;
    double square = fmax(lobe->products[0][0], LEAST_VARIANCE * theta), in[4];
    double z = drift_ratio(fmax(NARROWEST, fmin(WIDEST, square / (mean[0] * mean[0]) - 1)), in);
    double width = sqrt(square * in[1] / in[3]), normal_mean = width * in[2] / in[1];
    double normal_variance = square - normal_mean * normal_mean;
    Gaussian shape = {.centre = {z * width}};
    double slope[3] = {1}, rest[3][3] = {{0}};
    for (int d = 1; d < 3; d++) {
        double variance = fmax(lobe->products[d][d] - mean[d] * mean[d], 0);
        slope[d] = clamp((lobe->products[0][d] - mean[0] * mean[d]) / normal_variance,
                         sqrt(variance / normal_variance));
        rest[d][d] = fmax(variance - slope[d] * slope[d] * normal_variance, LEAST_VARIANCE * square);
        shape.centre[d] = mean[d] + slope[d] * (shape.centre[0] - normal_mean);
    }
    rest[1][2] = rest[2][1] =
        clamp(lobe->products[1][2] - mean[1] * mean[2] - slope[1] * slope[2] * normal_variance,
              LARGEST_CORRELATION * sqrt(rest[1][1] * rest[2][2]));
    for (int d = 0; d < 3; d++)
        for (int e = 0; e < 3; e++)
            shape.covariance[d][e] = rest[d][e] + slope[d] * slope[e] * width * width;
    return shape;
}

static Gaussian in_wind_frame(const ScatteringFace *face, const Gaussian *local) {
    Gaussian turned = {.centre = {face->velocity[0], face->velocity[1], face->velocity[2]}};
    for (int a = 0; a < 3; a++) {
        vector_add_scaled(turned.centre, local->centre[a], face->axes[a]);
        for (int b = 0; b < 3; b++)
            for (int d = 0; d < 3; d++)
                vector_add_scaled(turned.covariance[d], face->axes[a][d] * local->covariance[a][b],
                                  face->axes[b]);
    }
    return turned;
}

/* The gap between the two nodes nearest a value. */
static double spacing_near(const Axis *axis, double value) {
    int high = 1;
    while (high < axis->points - 1 && axis->node[high] < value)
        high++;
    return axis->node[high] - axis->node[high - 1];
}

static double grid_spacing(const VelocityAxes *axes, int d, const double velocity[3]) {
    if (!axes->cylindrical || d == 0)
        return spacing_near(&axes->axis[d], velocity[d]);
    double across = fabs(velocity[1]);
    return d == 1 ? spacing_near(&axes->axis[1], across) : across * spacing_near(&axes->axis[2], 0);
}

/* Along a line of the grid, the variance is the reciprocal of a diagonal entry of the inverse. */
static void widen_for_grid(const VelocityGrid *grid, const double velocity[3], Gaussian *shape) {
    double inverse[3][3];
    bool definite = covariance_invert(shape->covariance, inverse) > 0;
    for (int d = 0; d < space_components(grid->space); d++) {
        double least = LEAST_WIDTH * grid_spacing(&grid->axes, d, velocity);
        shape->covariance[d][d] += fmax(0, least * least - (definite ? 1 / inverse[d][d] : 0));
    }
}

Gaussian lobe_shape(const VelocityGrid *grid, const ScatteringFace *face, const LobeMoments *lobe,
                    const Gaussian *maxwellian, double theta) {
    const Gaussian local = continuous_shape(lobe, theta);
    Gaussian shape = in_wind_frame(face, &local);
    /* The discrete Maxwellian's parameters differ a little from its moments. A colder lobe takes less of
     * that, so that it stays positive definite. */
    double inverse[3][3], share = 0;
    if (covariance_invert(shape.covariance, inverse) > 0)
        share = fmin(1, 3 / (theta * (inverse[0][0] + inverse[1][1] + inverse[2][2])));
    double velocity[3] = {face->velocity[0], face->velocity[1], face->velocity[2]};
    for (int d = 0; d < 3; d++) {
        shape.centre[d] += share * (maxwellian->centre[d] - face->velocity[d]);
        for (int e = 0; e < 3; e++)
            shape.covariance[d][e] += share * (maxwellian->covariance[d][e] - (d == e ? theta : 0));
        vector_add_scaled(velocity, lobe->mean[d], face->axes[d]);
    }
    widen_for_grid(grid, velocity, &shape);
    return shape;
}
