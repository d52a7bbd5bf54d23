#include "mesh/spacing.h"

#include <math.h>

static double multiple_of_4(double count) {
    return 4 * fmax(1, round(count / 4));
}

int spacing_base_count(int given, double automatic) {
    return given > 0 ? given : (int)multiple_of_4(automatic);
}

Status spacing_set_cells(Mesh *mesh, int direction, int given, double automatic, double refinement) {
    double wanted = spacing_base_count(given, automatic) * refinement;
    double count = given > 0 ? fmax(1, round(wanted)) : multiple_of_4(wanted);
    mesh->cells[direction] = 1;
    if (count > MESH_MAX_CELLS_A_SIDE || count * (double)mesh_cell_count(mesh) > MESH_MAX_CELLS)
        return FAIL(STATUS_BAD_INPUT,
                    "the mesh would have more than %d cells, or %d along one direction; lower mesh.cells or "
                    "the resolution",
                    MESH_MAX_CELLS, MESH_MAX_CELLS_A_SIDE);
    mesh->cells[direction] = (int)count;
    return STATUS_OK;
}

static Stretching stretching_of(double rate, double knee) {
    return (Stretching){rate, knee, log1p(knee * expm1(rate))};
}

/* The spacing is a logistic curve: a knee of 1 makes it uniform, and one near 0 purely geometric. */
double stretching_at(const Stretching *stretching, double fraction) {
    return log1p(stretching->knee * expm1(stretching->rate * fraction)) / stretching->span;
}

/* The rate at which purely geometric cells start with `first`. */
static double geometric_rate(int cells, double first) {
    double low = 0, high = 60;
    for (int pass = 0; pass < 40; pass++) {
        double rate = (low + high) / 2;
        *(expm1(rate / cells) / expm1(rate) > first ? &low : &high) = rate;
    }
    return high;
}

Stretching stretching_fit(int cells, double first, double growth) {
    double rate = fmax(fmin(cells * log(growth), 25), 1.1 * geometric_rate(cells, first));
    double low = -rate - 20, high = 0;
    for (int pass = 0; pass < 50; pass++) {
        double log_knee = (low + high) / 2;
        Stretching trial = stretching_of(rate, exp(log_knee));
        *(stretching_at(&trial, 1.0 / cells) < first ? &low : &high) = log_knee;
    }
    return stretching_of(rate, exp(high));
}
