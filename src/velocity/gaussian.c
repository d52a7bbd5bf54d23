/* A Gaussian is stored as a few coefficients, and the kernels evaluate it at the nodes when they need it,
 * which saves a second distribution in memory. The exponent is in base 2, whose powers are the cheapest. */
#include "velocity/gaussian.h"

#include <math.h>
#include <string.h>

/* By cofactors. The matrix is positive definite if its three leading minors are positive. */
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

void gaussian_store_shape(const Gaussian *gaussian, Precision precision, void *row) {
    double inverse[3][3] = {{0}};
    (void)covariance_invert(gaussian->covariance, inverse);
    double shape[SHAPE_LENGTH] = {
        [ROW_XX] = -M_LOG2E / 2 * inverse[0][0], [ROW_XY] = -M_LOG2E * inverse[0][1],
        [ROW_YY] = -M_LOG2E / 2 * inverse[1][1], [ROW_XZ] = -M_LOG2E * inverse[0][2],
        [ROW_ZZ] = -M_LOG2E / 2 * inverse[2][2], [ROW_YZ] = -M_LOG2E * inverse[1][2],
    };
    memcpy(shape + ROW_CENTRE, gaussian->centre, sizeof gaussian->centre);
    for (size_t n = 0; n < SHAPE_LENGTH; n++)
        real_store(precision, row, n, shape[n]);
}

static size_t row_bytes(const GaussianTable *table) {
    return (size_t)table->row_length * precision_bytes(table->precision);
}

static void *row_at(const GaussianTable *table, int row) {
    return (char *)table->rows + (size_t)row * row_bytes(table);
}

GaussianTable gaussian_table_allocate(Arena *arena, const PhaseSpace *phase, int rows) {
    int term_length = ROW_AMPLITUDES + 1 + phase->unknowns - phase->species;
    GaussianTable table = {.precision = phase->precision,
                           .term_length = term_length,
                           .row_length = phase->species * term_length};
    table.rows = arena_allocate(arena, (size_t)rows, row_bytes(&table));
    return table;
}

void gaussian_table_set(const GaussianTable *table, int row, int species, const Gaussian *gaussian,
                        double density, const double *amplitudes) {
    void *stored = (char *)row_at(table, row) +
                   (size_t)species * (size_t)table->term_length * precision_bytes(table->precision);
    gaussian_store_shape(gaussian, table->precision, stored);
    for (int n = 0; n < table->term_length - ROW_AMPLITUDES; n++)
        real_store(table->precision, stored, (size_t)ROW_AMPLITUDES + n,
                   density * gaussian->scale * amplitudes[n]);
}

void gaussian_table_clear(const GaussianTable *table, int row) {
    memset(row_at(table, row), 0, row_bytes(table));
}
