#include "mesh/readers/triangles.h"

#include <string.h>

static void triangle_measure(Points corners, size_t n, double area_vector[3], double centre[3]) {
    const double *a = corners.at[3 * n], *b = corners.at[3 * n + 1], *c = corners.at[3 * n + 2];
    double edges[2][3];
    vector_subtract(b, a, edges[0]);
    vector_subtract(c, a, edges[1]);
    vector_cross(edges[0], edges[1], area_vector);
    for (int d = 0; d < 3; d++) {
        area_vector[d] /= 2;
        centre[d] = (a[d] + b[d] + c[d]) / 3;
    }
}

void triangles_centroid(Points corners, double centroid[3]) {
    double total = 0, moment[3] = {0, 0, 0};
    for (size_t n = 0; n < corners.count / 3; n++) {
        double area_vector[3], centre[3];
        triangle_measure(corners, n, area_vector, centre);
        total += vector_length(area_vector);
        vector_add_scaled(moment, vector_length(area_vector), centre);
    }
    for (int c = 0; c < 3; c++)
        centroid[c] = total > 0 ? moment[c] / total : 0;
}

/* Every normal of a body of revolution meets its axis, so none has a moment about it. */
typedef struct {
    double moments[3][3]; /* summed products of the normals' moments about the centroid */
    double spread[3][3];  /* summed products of the distances from it */
} Products;

static Products sum_products(Points corners, const double centroid[3]) {
    Products products = {0};
    for (size_t n = 0; n < corners.count / 3; n++) {
        double area_vector[3], arm[3], moment[3];
        triangle_measure(corners, n, area_vector, arm);
        vector_subtract(arm, centroid, arm);
        vector_cross(arm, area_vector, moment);
        double area = vector_length(area_vector);
        for (int c = 0; c < 3 && area > 0; c++) {
            vector_add_scaled(products.moments[c], moment[c] / area, moment);
            vector_add_scaled(products.spread[c], arm[c] * area, arm);
        }
    }
    return products;
}

static double trace(const double matrix[3][3]) {
    return matrix[0][0] + matrix[1][1] + matrix[2][2];
}

static double along(const double matrix[3][3], const double unit[3]) {
    return unit[0] * vector_dot(matrix[0], unit) + unit[1] * vector_dot(matrix[1], unit) +
           unit[2] * vector_dot(matrix[2], unit);
}

/* Of a symmetric matrix, by iterating with its adjugate. */
static void weakest_eigenvector(const double matrix[3][3], double unit[3]) {
    double adjugate[3][3];
    for (int c = 0; c < 3; c++)
        vector_cross(matrix[(c + 1) % 3], matrix[(c + 2) % 3], adjugate[c]);
    memset(unit, 0, sizeof(double[3]));
    unit[vector_largest_component((double[3]){adjugate[0][0], adjugate[1][1], adjugate[2][2]})] = 1;
    for (int pass = 0; pass < 20; pass++) {
        const double next[3] = {vector_dot(adjugate[0], unit), vector_dot(adjugate[1], unit),
                                vector_dot(adjugate[2], unit)};
        for (int c = 0; c < 3; c++)
            unit[c] = next[c] / vector_length(next);
    }
}

static bool points_to_rear(Points corners, const double centroid[3], const double axis[3]) {
    double low = INFINITY, high = -INFINITY, widest = 0, base_at_high_end = 0;
    for (size_t n = 0; n < corners.count; n++) {
        double arm[3], aside[3];
        vector_subtract(corners.at[n], centroid, arm);
        vector_cross(arm, axis, aside);
        low = fmin(low, vector_dot(arm, axis));
        high = fmax(high, vector_dot(arm, axis));
        widest = fmax(widest, vector_length(aside));
    }
    for (size_t n = 0; n < corners.count / 3; n++) {
        double area_vector[3], centre[3];
        triangle_measure(corners, n, area_vector, centre);
        double from_middle = vector_dot(centre, axis) - vector_dot(centroid, axis) - (low + high) / 2;
        if (fabs(from_middle) > 0.495 * (high - low))
            base_at_high_end += copysign(vector_dot(area_vector, axis), from_middle);
    }
    return fabs(base_at_high_end) > 0.08 * M_PI * widest * widest ? base_at_high_end > 0 : high > -low;
}

bool triangles_find_axis(Points corners, double axis[3]) {
    double centroid[3];
    triangles_centroid(corners, centroid);
    const Products products = sum_products(corners, centroid);
    weakest_eigenvector(products.moments, axis);
    double twist = along(products.moments, axis),
           girth = trace(products.spread) - along(products.spread, axis);
    bool found = twist < 0.01 * girth && twist < 0.05 * trace(products.moments) &&
                 trace(products.moments) > 0.005 * girth;
    if (found && !points_to_rear(corners, centroid, axis))
        vector_add_scaled(axis, -2, axis);
    return found;
}
