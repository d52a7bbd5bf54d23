/* A plan's lifetime, and the estimate of its memory, which follows the solvers' allocations. */
#include "solver/plan/plan.h"

#include <math.h>
#include <stdlib.h>

#include "collision/model_table.h"
#include "mesh/domain.h"
#include "solver/steady/mixed_arrival.h"
#include "transport/cut/beam.h"
#include "transport/cut/face_list.h"
#include "transport/walls/scattering_setup.h"
#include "velocity/grid_setup.h"

/* Moments, metrics, Gaussian tables and result fields. */
static const double BYTES_PER_CELL = 800;
/* What each species of a mixture adds to that: its moments, its fit, its term in three tables, its fields. */
static const double BYTES_PER_SPECIES = 500;
/* The steady correction's faces, matrix, factors and Krylov vectors, for each dimension of the mesh. */
static const double CORRECTION_BYTES_PER_CELL = 2500;

/* Work arrays of one block over the ghosted cells: ghost buffers and fluxes, the sweeps' right side and
 * change, and around an axis what passes from one angle to the next. */
enum { MARCHING_WORK_BLOCKS = 2, IMPLICIT_WORK_BLOCKS = 4, AXISYMMETRIC_WORK_BLOCKS = 3 };
/* Work arrays of one cell's whole distribution. A coupled term has up to six for a batch of eight cells. */
enum { RELAXATION_WORK_CELLS = 2, COUPLED_WORK_CELLS = 48 };

/* On cut cells, Anderson mixing alone takes about 25 passes at the first Knudsen number in 3D, and saves the
 * correction's time and memory. In 2D and in slow streams it takes more, up to the second. */
static const double CORRECTED_KNUDSEN = 0.15, CAUTIOUS_KNUDSEN = 1, SLOW_MACH = 3;
/* Typical of steady runs on cut cells, with and without the correction; see docs/performance.md. */
static const double SECONDS_PER_VALUE = 0.7e-9, CORRECTION_SECONDS_PER_CELL = 15e-6;
static const double CUTTING_SECONDS_PER_CELL = 1.5e-6; /* every rank cuts the whole mesh */
enum { DENSE_PASSES = 25, RAREFIED_PASSES = 15 };
/* On cut cells: the states, Anderson's history, and a beam of the distribution while the fields are written.
 */
static const double MOMENT_ITERATION_BYTES_PER_CELL = 1800;
/* What each species of a mixture adds to those two: its Krylov vectors and its row of the chemical Jacobian;
 * and its four variables in Anderson's history. */
static const double CORRECTION_BYTES_PER_SPECIES = 400, MOMENT_ITERATION_BYTES_PER_SPECIES = 550;
/* Of a wall piece that emits lobes: five doubles and sixteen floats, in the iterate and Anderson's history.
 */
static const double BYTES_PER_MIXED_VARIABLE = 104;
/* Every rank holds the cut cells of the whole mesh. */
static const double BYTES_PER_CUT_VOLUME = 2000, BYTES_PER_FACET = 300;

bool case_is_uniform(const Case *setup) {
    return setup->geometry.size[0] > 0 && setup->geometry.boundary_count == 0 &&
           setup->initial.region_count == 0 && setup->initial.wave_count == 0;
}

void plan_destroy(Plan *plan) {
    if (!plan)
        return;
    unknowns_destroy(plan->unknowns);
    velocity_grid_destroy(plan->grid);
    if (plan->mesh)
        mesh_destroy(plan->mesh);
    free(plan);
}

bool plan_stores_distribution(const Plan *plan) {
    return !plan->mesh->cut || plan->setup.solver.method != METHOD_IMPLICIT;
}

bool plan_needs_correction(const Plan *plan) {
    bool cautious = plan->mesh->dimensions < 3 || plan->mach < SLOW_MACH;
    return plan->knudsen < (cautious ? CAUTIOUS_KNUDSEN : CORRECTED_KNUDSEN);
}

bool plan_estimates_load_error(const Plan *plan) {
    const Mesh *mesh = plan->mesh;
    return plan->setup.solver.method == METHOD_IMPLICIT && mesh->dimensions > 1 && plan->mach > 1 &&
           mesh_has_boundary(mesh, BOUNDARY_FREESTREAM) && mesh_has_boundary(mesh, BOUNDARY_WALL);
}

/* The entries in a block of the correction's matrix: 4 unknowns and the velocity, and all species but one. */
static double correction_block(const Plan *plan, int species) {
    return pow(4 + plan->mesh->dimensions + species - 1, 2);
}

/* A row has a block for the cell and each neighbour, in the matrix and again in its factors. */
static double correction_bytes_per_cell(const Plan *plan) {
    int species = plan->unknowns->species, dimensions = plan->mesh->dimensions;
    double entries = 2 * (2 * dimensions + 1) * (correction_block(plan, species) - correction_block(plan, 1));
    return CORRECTION_BYTES_PER_CELL * dimensions + entries * sizeof(double) +
           (species > 1 ? CORRECTION_BYTES_PER_SPECIES * species : 0);
}

double plan_rough_seconds(const Plan *plan, int ranks) {
    if (plan_stores_distribution(plan))
        return NAN;
    bool dense = plan_needs_correction(plan);
    double values = (double)plan->grid->nodes * plan->unknowns->count;
    double growth = correction_block(plan, plan->unknowns->species) / correction_block(plan, 1);
    double cell_seconds = SECONDS_PER_VALUE * values + (dense ? CORRECTION_SECONDS_PER_CELL * growth : 0);
    double passes = dense ? DENSE_PASSES : RAREFIED_PASSES;
    return (CUTTING_SECONDS_PER_CELL + passes * cell_seconds / ranks) * (double)mesh_cell_count(plan->mesh);
}

static double block_cell_bytes(const Plan *plan) {
    return (double)precision_bytes(plan->setup.solver.precision) * BLOCK_LANES * plan->unknowns->count;
}

static double bytes_per_cell(const Plan *plan) {
    int species = plan->unknowns->species;
    return BYTES_PER_CELL + (species > 1 ? BYTES_PER_SPECIES * species : 0);
}

double plan_distribution_bytes(const Plan *plan) {
    if (!plan_stores_distribution(plan))
        return 0;
    return (double)mesh_cell_count(plan->mesh) * plan->grid->blocks * block_cell_bytes(plan);
}

/* A wall that reflects keeps the distribution at each of its pieces. They may all lie on one rank. */
static double cut_bytes(const Plan *plan) {
    const Mesh *mesh = plan->mesh;
    if (!mesh->cut)
        return 0;
    double bytes =
        BYTES_PER_CUT_VOLUME * mesh->cut->volume_count + BYTES_PER_FACET * mesh->surface->facet_count;
    if (plan->unknowns->species > 1)
        bytes += (double)mesh->cut->piece_count *
                 (double)(sizeof(WallSpecies) +
                          (size_t)plan->unknowns->species * (sizeof(SpeciesTarget) + sizeof(Conserved)));
    const WallNeeds needs = wall_needs(plan->setup.walls, mesh);
    if (needs.lobes)
        bytes += (double)mesh->cut->piece_count * (double)scattering_face_bytes(plan->unknowns);
    if (needs.lobes && !plan_stores_distribution(plan))
        bytes += (double)mesh->cut->piece_count * BYTES_PER_MIXED_VARIABLE *
                 mixed_arrival_count(needs.populations ? (size_t)POPULATIONS * plan->unknowns->species : 0);
    if (needs.distribution)
        bytes += (double)mesh->cut->piece_count * plan->grid->blocks * block_cell_bytes(plan);
    return bytes;
}

/* What time marching adds on cut cells, whose wall may all lie on one rank. */
static double face_list_bytes(const Plan *plan, double cells) {
    const Mesh *mesh = plan->mesh;
    const CutCells *cut = mesh->cut;
    /* A cut volume and a neighbour are gathered, and each piece of wall has ghosts in two buffers. */
    double blocks = cells + 2.0 * cut->volume_count + 2.0 * GHOSTS * cut->piece_count;
    double faces = cells * mesh->dimensions + cut->aperture_count + cut->piece_count;
    double merging = 2.0 * sizeof(int) * (double)mesh_cell_count(mesh);
    return blocks * block_cell_bytes(plan) + faces * sizeof(ListedFace) + merging;
}

/* Of each cell whose moments a rank owns. */
static double moment_bytes_per_cell(const Plan *plan) {
    if (plan->setup.solver.method != METHOD_IMPLICIT)
        return bytes_per_cell(plan);
    if (plan_stores_distribution(plan))
        return bytes_per_cell(plan) + correction_bytes_per_cell(plan);
    int species = plan->unknowns->species;
    double mixing =
        MOMENT_ITERATION_BYTES_PER_CELL + (species > 1 ? MOMENT_ITERATION_BYTES_PER_SPECIES * species : 0);
    return bytes_per_cell(plan) + mixing +
           (plan_needs_correction(plan) ? correction_bytes_per_cell(plan) : 0);
}

/* Of a stored distribution, and the work arrays of its passes. */
static double stored_bytes(const Plan *plan, double blocks, double cells, double ghosted_cells) {
    const Mesh *mesh = plan->mesh;
    bool implicit = plan->setup.solver.method == METHOD_IMPLICIT;
    bool coupled = collision_model_find(plan->setup.model)->coupled_term != NULL;
    double copies = implicit && !coupled ? 1 : 2;
    double coarser_copy = implicit ? pow(0.5, mesh->dimensions) : 0; /* while the run starts from that mesh */
    double work_blocks = (implicit ? IMPLICIT_WORK_BLOCKS : MARCHING_WORK_BLOCKS) +
                         (mesh->axisymmetric ? AXISYMMETRIC_WORK_BLOCKS : 0);
    double sweep_order = implicit ? (double)sizeof(uint32_t) * blocks * cells : 0;
    double cell_work = (coupled ? COUPLED_WORK_CELLS : RELAXATION_WORK_CELLS) * (double)sizeof(double) *
                       plan->grid->nodes * plan->unknowns->count;
    return block_cell_bytes(plan) * (cells * blocks * (copies + coarser_copy) + ghosted_cells * work_blocks) +
           sweep_order + cell_work;
}

double plan_rank_bytes(const Plan *plan, const Layout *layout) {
    const Mesh *mesh = plan->mesh;
    double cells = 1, ghosted_cells = 1; /* of the kinetic domain */
    for (int d = 0; d < mesh->dimensions; d++) {
        double count = ceil((double)mesh->cells[d] / layout->along[d]);
        cells *= count;
        ghosted_cells *= count + 2 * GHOSTS;
    }
    double bytes = cut_bytes(plan);
    if (mesh->cut && plan_stores_distribution(plan)) {
        bytes += face_list_bytes(plan, cells);
        cells += fmin(cells, mesh->cut->added_count);
    }
    if (layout->groups > 1)
        bytes += moment_bytes_per_cell(plan) * (double)mesh_cell_count(mesh) /
                     layout_moment_ranks(layout, mesh_cell_count(mesh)) +
                 bytes_per_cell(plan) * cells;
    else
        bytes += moment_bytes_per_cell(plan) * cells;
    if (!plan_stores_distribution(plan))
        return bytes + cells * BEAM_BLOCKS * block_cell_bytes(plan) * (mesh->axisymmetric ? 2 : 1);
    return bytes + stored_bytes(plan, block_range_size(layout_blocks(plan->grid, layout->groups, 0)), cells,
                                ghosted_cells);
}
