/* A velocity grid and the unknowns on it, laid out in one precision for the vector kernels, and the
 * distributions that live there. phase_space_setup.h fills a PhaseSpace.
 *
 * A distribution is stored as [block][cell][unknown][lane]. A value is the distribution times its node's
 * weight, over a unit of density, so moments are plain sums. */
#pragma once

#include "velocity/grid.h"

/* The marginals are the four functions of velocity that remain when all else is summed over: the mass F, and
 * the energies Z, Q and G. Z is the "hidden" kinetic energy, of the velocity components that are integrated
 * out. Each is a weighted sum of the unknowns. */
enum { MARGINAL_MASS, MARGINAL_HIDDEN, MARGINAL_ROTATION, MARGINAL_VIBRATION, MARGINALS };

/* What is stored of each lane: its velocity and its weight. */
/* LANE_EDGE is the squared speed of a node on the grid's edge, and 0 for any other. */
enum { LANE_X, LANE_Y, LANE_Z, LANE_WEIGHT, LANE_LOG_WEIGHT, LANE_EDGE, LANE_ROWS };

typedef struct {
    const VelocityGrid *grid;
    Precision precision;
    int unknowns;
    int species;             /* in a mixture, the first so many are their masses F_s; 1 for a pure gas */
    int mass_unknowns;       /* the first so many carry mass */
    size_t cell_bytes;       /* of one cell in one block */
    void *marginal_weights;  /* real [unknown][MARGINALS] */
    bool reduced;            /* each unknown is a marginal by itself */
    int marginal[MARGINALS]; /* [unknown]: which one, if `reduced` */
    void *lanes;             /* real [block][LANE_ROWS][lane] */
    void *axes;              /* real [axis][node, weight][AXIS_MAX_POINTS] */
    const struct MomentKernels *kernels;
    const struct SpeciesKernels *species_kernels;
} PhaseSpace;

static inline bool is_mixture(const PhaseSpace *phase) {
    return phase->species > 1;
}

/* The length of an array that has an entry [item * species + s] for each species of so many cells or faces. A
 * pure gas needs none, since its totals say it all. */
static inline size_t species_entries(const PhaseSpace *phase, int items) {
    return is_mixture(phase) ? (size_t)items * (size_t)phase->species : 0;
}

/* One cell among the values [cell] of a block. */
static inline const void *block_cell(const PhaseSpace *phase, const void *values, int cell) {
    return (const char *)values + (size_t)cell * phase->cell_bytes;
}

/* The sum of `count` consecutive unknowns, in one lane of such a cell. */
static inline double lane_sum(const PhaseSpace *phase, const void *cell, int lane, int first, int count) {
    double sum = 0;
    for (size_t unknown = (size_t)first; unknown < (size_t)first + count; unknown++)
        sum += real_load(phase->precision, cell, unknown * BLOCK_LANES + lane);
    return sum;
}

typedef struct {
    const PhaseSpace *phase;
    BlockRange blocks; /* all of the grid's, unless ranks share them out in velocity groups */
    int cells;
    char *values;
} Distribution;

/* The caller of these two checks the arena. */
static inline Distribution distribution_allocate_blocks(Arena *arena, const PhaseSpace *phase,
                                                        BlockRange blocks, int cells) {
    char *values = arena_allocate(arena, (size_t)block_range_size(blocks) * cells, phase->cell_bytes);
    return (Distribution){.phase = phase, .blocks = blocks, .cells = cells, .values = values};
}

static inline Distribution distribution_allocate(Arena *arena, const PhaseSpace *phase, int cells) {
    return distribution_allocate_blocks(arena, phase, velocity_grid_all_blocks(phase->grid), cells);
}

static inline size_t distribution_offset(const Distribution *f, int block, int cell) {
    return ((size_t)(block - f->blocks.first) * (size_t)f->cells + (size_t)cell) * f->phase->cell_bytes;
}

static inline void *distribution_at(const Distribution *f, int block, int cell) {
    return f->values + distribution_offset(f, block, cell);
}
