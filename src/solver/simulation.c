/* Joins a flow to the solver that its case asks for, implicit or time marching, and brings its deferred
 * update and moments up to date before anything is read from it. */
#include "solver/simulation.h"

#include <stdlib.h>
#include <string.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "solver/diagnostics/diagnostics.h"
#include "solver/diagnostics/fit_measures.h"
#include "solver/flow/cell_stream.h"
#include "solver/flow/exchange.h"
#include "solver/flow/initial_state.h"
#include "solver/marching/imex.h"
#include "solver/steady/coarse_start.h"
#include "solver/steady/moment_resume.h"
#include "solver/steady/steady.h"

typedef enum { SOLVER_MARCHING, SOLVER_STEADY, SOLVER_MOMENT_ITERATION } Solver;

struct Simulation {
    Flow flow;
    Solver solver; /* which of the next three is at work */
    Imex imex;
    Steady steady;
    MomentIteration iteration;
    CellStream cells;
    bool measured; /* the flow's moments are the exact sums of a distribution with no deferred update */
    /* [cell]: kept until the flow changes, since on cut cells they take a sweep; or NULL */
    DistributionSums *sums;
    Arena sums_arena;
};

/* Of the initial density, for a cell that another run left empty: a Maxwellian needs some mass. */
static const double VACUUM_FRACTION = 1e-10;

/* Runs a piece of work without denormal numbers, and leaves the caller's floating-point mode as it was. */
#define FLUSHED(statement)                                                                                   \
    do {                                                                                                     \
        unsigned mode_ = denormals_flush();                                                                  \
        statement;                                                                                           \
        denormals_restore(mode_);                                                                            \
    } while (0)

static Status build(MPI_Comm comm, const Plan *plan, Simulation *simulation) {
    Flow *flow = &simulation->flow;
    TRY(flow_init(flow, comm, plan, plan->mesh));
    if (!flow->stored) {
        simulation->solver = SOLVER_MOMENT_ITERATION;
        return moment_iteration_init(&simulation->iteration, flow);
    }
    simulation->solver = plan->setup.solver.method == METHOD_IMPLICIT ? SOLVER_STEADY : SOLVER_MARCHING;
    return simulation->solver == SOLVER_MARCHING ? imex_init(&simulation->imex, flow) : STATUS_OK;
}

Status simulation_create(MPI_Comm comm, const Plan *plan, Simulation **simulation) {
    log_register_events();
    Simulation *made = calloc(1, sizeof *made);
    Status status = collective_status(comm, made ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory"));
    log_begin(EVENT_SET_UP);
    if (status == STATUS_OK && made)
        FLUSHED(status = build(comm, plan, made));
    log_end(EVENT_SET_UP);
    if (status == STATUS_OK)
        *simulation = made;
    else
        simulation_destroy(made);
    return status;
}

void simulation_destroy(Simulation *simulation) {
    if (!simulation)
        return;
    moment_iteration_release(&simulation->iteration);
    steady_release(&simulation->steady);
    flow_release(&simulation->flow);
    arena_free(&simulation->sums_arena);
    free(simulation);
}

void simulation_local_box(const Simulation *simulation, int first[3], int count[3]) {
    memcpy(first, simulation->flow.domain->first, 3 * sizeof(int));
    memcpy(count, simulation->flow.domain->count, 3 * sizeof(int));
}

const int *simulation_added_volumes(const Simulation *simulation, int *count) {
    const Domain *domain = simulation->flow.domain;
    *count = domain->cells - domain->box_cells;
    return domain->added_id;
}

static void forget_measures(Simulation *simulation) {
    simulation->measured = false;
    simulation->sums = NULL;
    arena_free(&simulation->sums_arena);
}

static Status measure(Simulation *simulation) {
    if (simulation->measured || !simulation->flow.stored)
        return STATUS_OK;
    simulation->measured = true;
    return exchange_measure(&simulation->flow);
}

/* Hands a flow that has been filled, in whichever way, to its solver. */
static Status begin(Simulation *simulation) {
    Flow *flow = &simulation->flow;
    forget_measures(simulation);
    TRY(measure(simulation));
    TRY(initial_mass(flow));
    if (simulation->solver == SOLVER_MARCHING)
        return imex_start(&simulation->imex);
    if (simulation->solver == SOLVER_MOMENT_ITERATION)
        return flow->report.progress.step > 0 ? moment_iteration_resume(&simulation->iteration)
                                              : moment_iteration_start(&simulation->iteration);
    if (!simulation->steady.flow)
        TRY(steady_init(&simulation->steady, flow));
    return steady_start(&simulation->steady);
}

static Status start(Simulation *simulation, CoarseObserver observer, void *context) {
    if (simulation->solver == SOLVER_STEADY)
        TRY(coarse_start(&simulation->flow, observer, context));
    else
        TRY(initial_fill(&simulation->flow));
    return begin(simulation);
}

Status simulation_start(Simulation *simulation, CoarseObserver observer, void *context) {
    Status status = STATUS_OK;
    FLUSHED(status = start(simulation, observer, context));
    return status;
}

Status simulation_resume(Simulation *simulation, const Progress *progress) {
    simulation->flow.report.progress = *progress;
    simulation->flow.unfitted = 0; /* a rough first state is no rescue */
    Status status = STATUS_OK;
    FLUSHED(status = begin(simulation));
    simulation->flow.walls.keeps_temperatures = false;
    return status;
}

static Status step(Simulation *simulation, double time_limit) {
    if (simulation->solver == SOLVER_MARCHING)
        return imex_step(&simulation->imex, time_limit);
    if (simulation->solver == SOLVER_MOMENT_ITERATION)
        return moment_iteration_step(&simulation->iteration);
    return steady_step(&simulation->steady);
}

Status simulation_step(Simulation *simulation, double time_limit) {
    Status status = STATUS_OK;
    forget_measures(simulation);
    FLUSHED(status = step(simulation, time_limit));
    return status;
}

const StepReport *simulation_report(const Simulation *simulation) {
    return &simulation->flow.report;
}

/* Returns the status of a diagnostic, which runs once the flow's distribution and moments are current. It may
 * allocate in `scratch`. */
#define RETURN_DIAGNOSIS(simulation, call)                                                                   \
    do {                                                                                                     \
        Status status_ = STATUS_OK;                                                                          \
        Arena scratch = {0};                                                                                 \
        log_begin(EVENT_DIAGNOSTICS);                                                                        \
        FLUSHED(status_ = measure(simulation); status_ = status_ == STATUS_OK ? (call) : status_);           \
        log_end(EVENT_DIAGNOSTICS);                                                                          \
        arena_free(&scratch);                                                                                \
        return status_;                                                                                      \
    } while (0)

Status simulation_entropy(Simulation *simulation, double *total) {
    RETURN_DIAGNOSIS(simulation, diagnose_entropy(&simulation->flow, &scratch, total));
}

static Status find_sums(Simulation *simulation) {
    if (simulation->sums)
        return STATUS_OK;
    RETURN_DIAGNOSIS(simulation,
                     diagnose_sums(&simulation->flow, &simulation->sums_arena, &simulation->sums));
}

Status simulation_fields(Simulation *simulation, CellFields *local_cells) {
    TRY(find_sums(simulation));
    FLUSHED(diagnose_fields(&simulation->flow, simulation->sums, local_cells));
    return STATUS_OK;
}

Status simulation_grid_fit(Simulation *simulation, GridFit *fit) {
    TRY(find_sums(simulation));
    RETURN_DIAGNOSIS(simulation, diagnose_grid_fit(&simulation->flow, simulation->sums, fit));
}

Status simulation_level_populations(Simulation *simulation, double *populations) {
    RETURN_DIAGNOSIS(simulation, diagnose_level_populations(&simulation->flow, &scratch, populations));
}

const SurfaceFace *simulation_surface(const Simulation *simulation, int *count) {
    *count = simulation->flow.walls.count;
    return simulation->flow.walls.surface;
}

void simulation_open_cells(Simulation *simulation, bool setting) {
    FLUSHED(flow_apply_deferred(simulation->flow.kinetic));
    cell_stream_open(&simulation->cells, &simulation->flow, setting ? CELLS_INTO_FLOW : CELLS_OUT_OF_FLOW);
}

void simulation_pass_cell(Simulation *simulation, int local_cell, double *values) {
    cell_stream_pass(&simulation->cells, local_cell, values);
}

Status simulation_close_cells(Simulation *simulation) {
    return cell_stream_close(&simulation->cells);
}

CellMoments simulation_get_moments(const Simulation *simulation, int local_cell) {
    const Flow *flow = &simulation->flow;
    CellMoments moments = {.total = flow->moments[local_cell]};
    for (int s = 0; is_mixture(&flow->phase) && s < flow->phase.species; s++)
        moments.species[s] = flow->species_moments[species_entries(&flow->phase, local_cell) + s];
    return moments;
}

void simulation_set_moments(Simulation *simulation, int local_cell, const CellMoments *moments) {
    Flow *flow = &simulation->flow;
    flow->moments[local_cell] = moments->total;
    for (int s = 0; is_mixture(&flow->phase) && s < flow->phase.species; s++)
        flow->species_moments[species_entries(&flow->phase, local_cell) + s] = moments->species[s];
}

MixtureState simulation_get_state(const Simulation *simulation, int local_cell) {
    return diagnose_gas_state(&simulation->flow, local_cell);
}

void simulation_set_state(Simulation *simulation, int local_cell, const MixtureState *state) {
    bool usable = state->gas.density > 0 && state->gas.temperature_translational > 0;
    const Initial *initial = &simulation->flow.plan->setup.initial;
    GasState vacuum = initial->state;
    vacuum.density *= VACUUM_FRACTION;
    FLUSHED(flow_fill_cell(&simulation->flow, local_cell, usable ? state->gas : vacuum,
                           usable ? state->mass_fractions : initial->composition.mass_fractions));
}

WallState simulation_get_wall(const Simulation *simulation, int face) {
    const WallFace *wall = &simulation->flow.walls.faces[face];
    WallState state = {.temperature = wall->temperature, .arriving = wall->arriving};
    if (wall->species)
        memcpy(state.arriving_species, wall->species->arriving, sizeof state.arriving_species);
    return state;
}

void simulation_set_wall(Simulation *simulation, int face, const WallState *state) {
    Walls *walls = &simulation->flow.walls;
    walls->faces[face].arriving = state->arriving;
    if (walls->faces[face].species)
        memcpy(walls->faces[face].species->arriving, state->arriving_species, sizeof state->arriving_species);
    /* Each update depends a little on the last temperature, so one more would part from the unbroken run. */
    walls->keeps_temperatures = true;
    if (walls->faces[face].properties->emissivity > 0 && state->temperature > 0)
        walls_set_temperature(walls, face, state->temperature);
}

Status simulation_velocity_distribution(Simulation *simulation, int local_cell, double *density) {
    RETURN_DIAGNOSIS(simulation, diagnose_velocity_distribution(&simulation->flow, local_cell, density));
}
