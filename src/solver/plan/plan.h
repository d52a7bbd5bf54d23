/* The discretisation of a case: its mesh, velocity grid and unknowns, and the memory that they will take. A
 * plan needs no MPI, and allocates nothing that grows with the distribution. planner.h makes one. */
#pragma once

#include "collision/unknowns.h"
#include "solver/plan/case.h"
#include "solver/plan/energy_error.h"
#include "solver/plan/layout.h"

/* Factors on the automatic choices; PLAN_AS_GIVEN changes nothing. */
typedef struct {
    double refinement;           /* cells in each direction, on top of the case's resolution */
    double mesh_enlargement;     /* distance to the outer boundary */
    double velocity_enlargement; /* reach of the velocity grid */
} PlanAdjustment;
#define PLAN_AS_GIVEN ((PlanAdjustment){.refinement = 1, .mesh_enlargement = 1, .velocity_enlargement = 1})

typedef struct {
    Case setup; /* with precision, tolerances, cfl, max_steps and the reference area and length filled in */
    PlanAdjustment adjustment;
    Mesh *mesh;
    VelocityGrid *grid;
    Unknowns *unknowns;
    double mach, knudsen;
    double quadrature_error; /* worst relative error of the grid's moments, over the states that it expects */
    EnergyError energy_error; /* the worst over those states */
} Plan;

void plan_destroy(Plan *plan);

/* How many species the gas has: 1 if it is pure. */
static inline int case_species(const Case *setup) {
    return setup->mixture.species_count > 1 ? setup->mixture.species_count : 1;
}

/* A periodic box of gas that is the same everywhere. */
bool case_is_uniform(const Case *setup);

/* False for a steady run on cut cells, which keeps only moments. */
bool plan_stores_distribution(const Plan *plan);
/* Whether such a run is dense enough to need the macroscopic correction. */
bool plan_needs_correction(const Plan *plan);
/* True for an implicit run around a body in a supersonic stream. Other flows have errors that the walls do
 * not show, or that fade too slowly for their rate to be measured. */
bool plan_estimates_load_error(const Plan *plan);
/* Of a steady run on cut cells, to within a factor of two or so on a current processor; NaN for any other. */
double plan_rough_seconds(const Plan *plan, int ranks);

/* Bytes of one copy of the distribution; 0 if none is stored. */
double plan_distribution_bytes(const Plan *plan);
/* Peak bytes of the fullest rank, without the libraries' fixed overhead. */
double plan_rank_bytes(const Plan *plan, const Layout *layout);
