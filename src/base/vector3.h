/* Points and directions in space. */
#pragma once

#include <math.h>

static inline double vector_dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double vector_length(const double a[3]) {
    return sqrt(vector_dot(a, a));
}

static inline void vector_subtract(const double a[3], const double b[3], double difference[3]) {
    for (int c = 0; c < 3; c++)
        difference[c] = a[c] - b[c];
}

static inline void vector_add_scaled(double sum[3], double factor, const double a[3]) {
    for (int c = 0; c < 3; c++)
        sum[c] += factor * a[c];
}

static inline double vector_distance(const double a[3], const double b[3]) {
    double difference[3];
    vector_subtract(a, b, difference);
    return vector_length(difference);
}

static inline void vector_cross(const double a[3], const double b[3], double product[3]) {
    for (int c = 0; c < 3; c++)
        product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

static inline int vector_largest_component(const double a[3]) {
    int largest = fabs(a[1]) > fabs(a[0]) ? 1 : 0;
    return fabs(a[2]) > fabs(a[largest]) ? 2 : largest;
}

static inline double radians(double degrees) {
    return degrees * (M_PI / 180);
}

/* The box around some points. */
typedef struct {
    double low[3], high[3];
} Extent;
#define EXTENT_EMPTY ((Extent){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline void extent_include(Extent *extent, const double point[3]) {
    for (int c = 0; c < 3; c++) {
        extent->low[c] = fmin(extent->low[c], point[c]);
        extent->high[c] = fmax(extent->high[c], point[c]);
    }
}

static inline double extent_diagonal(const Extent *extent) {
    return vector_distance(extent->low, extent->high);
}
