/* A distribution on one mesh, with all that both solvers need to advance it.
 *
 * A relaxation or a correction changes every value of f, but takes only a few numbers a cell to describe. It
 * is therefore kept as a deferred update, which the next pass applies as it reaches each cell. Until then the
 * gas is `f` with `deferred` applied.
 *
 * A steady flow on cut cells stores no f. It keeps each cell's target instead, from which a sweep gives f.
 *
 * With velocity groups (solver/plan/layout.h) a rank has two flows. The one that the solvers hold has the
 * moments, targets and walls of the cells that the rank owns. Its `kinetic` flow has the rank's box in its
 * group, with the group's blocks of f. exchange.h keeps the two in step. With one group they are the same. */
#pragma once

#include "solver/flow/groups.h"
#include "solver/flow/step_report.h"
#include "solver/plan/plan.h"
#include "transport/cut/upwind_sweep.h"
#include "transport/walls/wall.h"

typedef struct Flow {
    const Plan *plan;
    struct Flow *kinetic; /* only this has f, the passes and the sweeps; its moments are its blocks' part */
    Groups groups;
    Domain *domain;
    PhaseSpace phase;
    Collider collider;
    Transport transport;
    Walls walls;
    const CoupledTerm *coupled_term; /* NULL for a relaxation model */
    void *coupled_work;

    bool stored; /* it has the next five, and not the three after them */
    Distribution f;
    DeferredUpdate deferred;
    GaussianTable added;   /* the Gaussians that `deferred` adds; in a steady run, the targets */
    GaussianTable removed; /* those that a deferred correction takes away */
    double *kept;          /* [cell]: the part of f that a deferred relaxation keeps */

    GaussianTable targets; /* [cell] */
    double *collisions;    /* [cell]: the volume times the collision rate */
    UpwindSweep sweep;

    Moments *moments;                /* [cell] */
    SpeciesMoments *species_moments; /* [cell * species + s], of a mixture only */
    FitMemory *memory;               /* [cell * species + s]: where the next fit of its Gaussian starts */
    double *floored_mass; /* [cell]: what the positivity floor has added since flow_count_floored */
    void *one_cell;       /* scratch for one block of one cell */
    long limited, unfitted, floored; /* rescues on this rank since the last report */

    bool closed;                             /* no gas enters or leaves */
    double initial_mass;                     /* in the distribution's unit */
    double initial_species[GAS_MAX_SPECIES]; /* its parts */
    StepReport report;
    Arena arena;
} Flow;

/* Functions that return a Status are collective. */

/* `mesh` is the plan's, or a coarser one. Starts from a zeroed object, which flow_release takes in any state.
 */
Status flow_init(Flow *flow, MPI_Comm comm, const Plan *plan, const Mesh *mesh);
void flow_release(Flow *flow);

/* Makes a cell the Maxwellian of a state in the mesh's frame, as a deferred update. A pure gas does not
 * read the mass `fractions`. */
void flow_fill_cell(Flow *flow, int cell, GasState state, const double *fractions);
/* The next three take a kinetic flow, and only its own blocks. */

/* Applies the deferred update now, in a pass of its own. */
void flow_apply_deferred(Flow *flow);
/* Sums the moments of a distribution that has no deferred update. */
void flow_measure(Flow *flow, const Distribution *f);
/* Shows each block of a flow that has no deferred update. If f is not stored, that takes a sweep. */
Status flow_visit_blocks(Flow *flow, BlockVisitor visit, void *context);

/* False if the cell is empty or its state is not physical. It then has no temperature, and gets no
 * collisions. */
bool flow_cell_state(const Flow *flow, int cell, CellState *state);
/* The mass fractions and drifts of a cell that has such a state, and the species' moments that they give. For
 * a pure gas both do nothing: what takes a SpeciesState never reads it then. */
void flow_species_state(const Flow *flow, int cell, SpeciesState *species);
void flow_set_species(Flow *flow, int cell, const CellState *state, const SpeciesState *species);
/* The model's target, with the rate 0 where it would not conserve. Counts the rescues. */
Target flow_target(Flow *flow, int cell, const CellState *state, const SpeciesState *species, double step,
                   double tolerance);
/* Counts as rescues the cells to which the positivity floor has added more than a negligible mass. */
void flow_count_floored(Flow *flow);
/* The model's target with the parameters of the cell's last fit, which takes no sums over the grid. */
Target flow_target_from_last_fit(const Flow *flow, int cell, const CellState *state,
                                 const SpeciesState *species);
/* Fails, naming a cell, on moments that are not finite or, if `strict`, not physical. */
Status flow_check(const Flow *flow, bool strict);

/* T_vib. In cold gas the vibrational energy underflows, which only says that T_vib is below some bound; the
 * result is then T_tr, or that bound if it is lower. */
double flow_vibrational_temperature(const Flow *flow, const double *fractions, double energy,
                                    double translational);

/* Steady iterations do not conserve the mass of a closed domain; this scales `f` and the moments back to it.
 */
Status flow_restore_mass(Flow *flow);

static inline double flow_cell_volume(const Flow *flow, int cell) {
    return flow->domain->volume[flow->domain->ghosted_index[cell]];
}
