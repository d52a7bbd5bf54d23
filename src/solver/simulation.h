/* One plan being solved on a communicator. PETSc must be initialised.
 *
 * Functions that return a Status are collective, and give every rank the same status and message. Local cells
 * are numbered with i fastest within the rank's box. The control volumes that splitting adds to cut cells
 * follow them. */
#pragma once

#include <mpi.h>

#include "solver/diagnostics/fields.h"
#include "solver/diagnostics/grid_fit.h"
#include "solver/flow/step_report.h"
#include "solver/plan/planner.h"
#include "transport/surface.h"
#include "velocity/moments.h"

typedef struct Simulation Simulation;

/* The plan must outlive the simulation. Follow it with one of the two ways to start. */
Status simulation_create(MPI_Comm comm, const Plan *plan, Simulation **simulation);
void simulation_destroy(Simulation *simulation);
void simulation_local_box(const Simulation *simulation, int first[3], int count[3]);
/* The numbers, in the whole mesh, of the local cells that follow the box. */
const int *simulation_added_volumes(const Simulation *simulation, int *count);

/* Starts from the case's initial state; the implicit solver first solves on coarser meshes. */
Status simulation_start(Simulation *simulation, CoarseObserver observer, void *context);
/* Starts from what the setters below have stored in every cell, and perhaps on the walls. */
Status simulation_resume(Simulation *simulation, const Progress *progress);

/* One step. A transient one ends at `time_limit` at the latest, and then exactly on it. A NaN or a negative
 * temperature fails with a message that names the cell; the fields can still be read. */
Status simulation_step(Simulation *simulation, double time_limit);
/* Of the latest step, or of the start. The same on every rank. */
const StepReport *simulation_report(const Simulation *simulation);

/* The following each cost about a step. */
Status simulation_entropy(Simulation *simulation, double *total);
Status simulation_fields(Simulation *simulation, CellFields *local_cells);
Status simulation_grid_fit(Simulation *simulation, GridFit *fit);
/* Mass fractions, [local cell][level], of the form `levels`. */
Status simulation_level_populations(Simulation *simulation, double *populations);
/* The mass density in velocity space, kg/m^3 for each (m/s)^dimensions, at each node. A rank that wants none
 * gives the cell -1. */
Status simulation_velocity_distribution(Simulation *simulation, int local_cell, double *density);
/* This rank's wall faces; valid until the next step. */
const SurfaceFace *simulation_surface(const Simulation *simulation, int *count);

/* Read or set the distribution of the local cells, in rising order, as solver/flow/cell_stream.h describes. A
 * cell's values are [unknown][node]: the distribution times the node's weight, over the freestream density.
 */
void simulation_open_cells(Simulation *simulation, bool setting);
void simulation_pass_cell(Simulation *simulation, int local_cell, double *values);
Status simulation_close_cells(Simulation *simulation);

typedef struct {
    Moments total;
    SpeciesMoments species[GAS_MAX_SPECIES]; /* of a mixture only */
} CellMoments;

/* With a stored distribution, these getters need a call of simulation_fields since the last step. Moments are
 * in the wind frame, over the freestream density; setting them serves a plan that stores no distribution. */
CellMoments simulation_get_moments(const Simulation *simulation, int local_cell);
void simulation_set_moments(Simulation *simulation, int local_cell, const CellMoments *moments);
/* In the mesh's frame. Setting it makes the cell a Maxwellian, or nearly a vacuum if the state is empty. */
MixtureState simulation_get_state(const Simulation *simulation, int local_cell);
void simulation_set_state(Simulation *simulation, int local_cell, const MixtureState *state);

typedef struct {
    double temperature; /* only a radiating wall takes it */
    Conserved arriving; /* through the whole face, in the moments' units; only a plan without a distribution
                           needs it */
    double arriving_species[GAS_MAX_SPECIES]; /* the fluxes of mass that make up a mixture's */
} WallState;

/* Faces are in the order of simulation_surface. */
WallState simulation_get_wall(const Simulation *simulation, int face);
void simulation_set_wall(Simulation *simulation, int face, const WallState *state);
