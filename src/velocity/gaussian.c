#include "velocity/gaussian.h"

#include <math.h>
#include <string.h>

#include "velocity/moment_kernels.h"

double covariance_invert(const double covariance[3][3], double inverse[3][3]) {
    const double(*c)[3] = covariance;
    double xx = c[1][1] * c[2][2] - c[1][2] * c[1][2], xy = c[0][2] * c[1][2] - c[0][1] * c[2][2];
    double yy = c[0][0] * c[2][2] - c[0][2] * c[0][2], xz = c[0][1] * c[1][2] - c[0][2] * c[1][1];
    double zz = c[0][0] * c[1][1] - c[0][1] * c[0][1], yz = c[0][1] * c[0][2] - c[0][0] * c[1][2];
    double determinant = c[0][0] * xx + c[0][1] * xy + c[0][2] * xz;
    if (!(c[0][0] > 0 && zz > 0 && determinant > 0))
        return 0;
    double cofactors[3][3] = {{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}}, reciprocal = 1 / determinant;
    for (int d = 0; d < 3; d++)
        for (int e = 0; e < 3; e++)
            inverse[d][e] = cofactors[d][e] * reciprocal;
    return determinant;
}

/* The exponent is in base 2. */
static void pack_shape(Precision precision, void *rows, size_t start, const Gaussian *gaussian) {
    double inverse[3][3] = {{0}};
    (void)covariance_invert(gaussian->covariance, inverse);
    double shape[ROW_FACTOR] = {
        gaussian->centre[0],          gaussian->centre[1],      gaussian->centre[2],
        -M_LOG2E / 2 * inverse[0][0], -M_LOG2E * inverse[0][1], -M_LOG2E / 2 * inverse[1][1],
        -M_LOG2E / 2 * inverse[2][2], -M_LOG2E * inverse[0][2], -M_LOG2E * inverse[1][2],
    };
    for (size_t n = 0; n < ROW_FACTOR; n++)
        real_store(precision, rows, start + n, shape[n]);
}

GaussianTable gaussian_table_allocate(Arena *arena, const PhaseSpace *phase, int rows) {
    size_t reals = (size_t)rows * (size_t)(ROW_AMPLITUDES + phase->unknowns);
    return (GaussianTable){phase->precision, phase->unknowns,
                           arena_allocate(arena, reals, precision_bytes(phase->precision))};
}

void gaussian_table_set(const GaussianTable *table, int row, const Gaussian *gaussian, double density,
                        const double *amplitudes, double factor) {
    size_t start = (size_t)row * (size_t)(ROW_AMPLITUDES + table->unknowns);
    pack_shape(table->precision, table->rows, start, gaussian);
    real_store(table->precision, table->rows, start + ROW_FACTOR, factor);
    for (int n = 0; n < table->unknowns; n++)
        real_store(table->precision, table->rows, start + ROW_AMPLITUDES + n,
                   density * gaussian->scale * amplitudes[n]);
}

void gaussian_table_copy(const GaussianTable *table, int row, double factor, const GaussianTable *copy) {
    size_t length = (size_t)ROW_AMPLITUDES + (size_t)table->unknowns,
           bytes = length * precision_bytes(table->precision);
    memcpy((char *)copy->rows + row * bytes, (const char *)table->rows + row * bytes, bytes);
    real_store(copy->precision, copy->rows, row * length + ROW_FACTOR, factor);
}

void gaussian_table_clear(const GaussianTable *table, int row, double factor) {
    int length = ROW_AMPLITUDES + table->unknowns;
    for (int n = 0; n < length; n++)
        real_store(table->precision, table->rows, (size_t)row * length + n, n == ROW_FACTOR ? factor : 0);
}

Moments gaussian_sums(const PhaseSpace *phase, const Gaussian *gaussian) {
    union {
        float single[ROW_FACTOR];
        double wide[ROW_FACTOR];
    } shape;
    pack_shape(phase->precision, &shape, 0, gaussian);
    const double(*c)[3] = gaussian->covariance;
    bool separable = phase->grid->complete && c[0][1] == 0 && c[0][2] == 0 && c[1][2] == 0;
    Moments sums = {{0}};
    (separable ? phase->kernels->separable_gaussian_sums : phase->kernels->gaussian_sums)(phase, &shape,
                                                                                          &sums);
    return sums;
}
