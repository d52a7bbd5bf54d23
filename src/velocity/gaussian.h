/* Gaussians on a velocity grid, and tables of them in the form that the kernels evaluate. */
#pragma once

#include "velocity/moments.h"

/* At a node: scale * weight * exp(-c . covariance^-1 c / 2), c = v - centre, over the resolved components. */
typedef struct {
    double centre[3], covariance[3][3];
    double scale;
} Gaussian;

/* A row of a table has a term for each species: the shape of its Gaussian, then its amplitude in the species'
 * own mass and in each unknown that the species share. For a pure gas that is every unknown in turn. The
 * shape is the centre and the coefficients of the exponent in base 2, ROW_XX c_x^2 + ROW_XY c_x c_y + ... */
enum { ROW_CENTRE = 0, ROW_XX = 3, ROW_XY, ROW_YY, ROW_ZZ, ROW_XZ, ROW_YZ, ROW_AMPLITUDES };
enum { SHAPE_LENGTH = ROW_AMPLITUDES };

typedef struct {
    Precision precision;
    int term_length, row_length; /* in reals */
    void *rows;                  /* real [row][species][ROW_AMPLITUDES + amplitude] */
} GaussianTable;

/* The caller checks the arena. */
GaussianTable gaussian_table_allocate(Arena *arena, const PhaseSpace *phase, int rows);
/* Sets one species' term to `density` times each of the amplitudes times the Gaussian. */
void gaussian_table_set(const GaussianTable *table, int row, int species, const Gaussian *gaussian,
                        double density, const double *amplitudes);
/* Makes a row zero at every node. */
void gaussian_table_clear(const GaussianTable *table, int row);
/* Writes the SHAPE_LENGTH reals with which a row begins. */
void gaussian_store_shape(const Gaussian *gaussian, Precision precision, void *row);

/* Returns the determinant, or 0 if the symmetric matrix is not positive definite. */
double covariance_invert(const double covariance[3][3], double inverse[3][3]);
