/* Gaussians on a velocity grid, and tables of them in the form that the kernels evaluate. */
#pragma once

#include "velocity/moments.h"

/* At a node: scale * weight * exp(-c . covariance^-1 c / 2), c = v - centre, over the resolved components. */
typedef struct {
    double centre[3], covariance[3][3];
    double scale;
} Gaussian;

/* A row is the shape of one Gaussian, a factor whose meaning the table's user sets, and each unknown's
 * amplitude. */
enum { ROW_CENTRE = 0, ROW_XX = 3, ROW_XY, ROW_YY, ROW_ZZ, ROW_XZ, ROW_YZ, ROW_FACTOR, ROW_AMPLITUDES };

typedef struct {
    Precision precision;
    int unknowns;
    void *rows; /* real [row][ROW_AMPLITUDES + unknown] */
} GaussianTable;

/* The caller checks the arena. */
GaussianTable gaussian_table_allocate(Arena *arena, const PhaseSpace *phase, int rows);
/* Unknown n becomes `density` times amplitudes[n] times the Gaussian. */
void gaussian_table_set(const GaussianTable *table, int row, const Gaussian *gaussian, double density,
                        const double *amplitudes, double factor);
/* Copies a row into the same row of another table, with another factor. */
void gaussian_table_copy(const GaussianTable *table, int row, double factor, const GaussianTable *copy);
/* Leaves only the factor. */
void gaussian_table_clear(const GaussianTable *table, int row, double factor);

/* Returns the determinant, or 0 if the symmetric matrix is not positive definite. */
double covariance_invert(const double covariance[3][3], double inverse[3][3]);

/* The sums of 1, c and c c with a scale of 1, in the slots of Moments. */
Moments gaussian_sums(const PhaseSpace *phase, const Gaussian *gaussian);
