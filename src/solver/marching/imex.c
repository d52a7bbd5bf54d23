/* The scheme ARS(2,2,2) of Ascher, Ruuth and Spiteri (1997). With T the transport and C the collision term, a
 * step of length h from f is
 *
 *     s = f + GAMMA h T(f),                                                 y  = s + GAMMA h C(y)
 *     r = f + DELTA h T(f) + (1 - DELTA) h T(y) + (1 - GAMMA) h C(y),       f' = r + GAMMA h C(f')
 *
 * h T(f) and h C(y) follow from f, s and y, so neither is stored. */
#include "solver/marching/imex.h"

#include <string.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "solver/flow/outflow.h"
#include "solver/marching/stable_step.h"
#include "transport/cut/face_list.h"
#include "transport/cut/face_list_setup.h"
#include "transport/cut/face_list_stage.h"
#include "transport/flux_kernels.h"
#include "velocity/species_kernels.h"

#define GAMMA (1 - M_SQRT1_2)
#define DELTA (-M_SQRT1_2)

/* Transport puts no limit on the step of a uniform gas, so its history is resolved instead. */
enum { UNIFORM_STEPS = 1000 };
/* A step may be longer by this fraction to end on the time limit, so that round-off leaves no sliver of a
 * step. */
static const double LAST_STEP_SLACK = 1e-6;

static Status choose_steps(Imex *imex) {
    const Flow *flow = imex->flow;
    const SolverSettings *solver = &flow->plan->setup.solver;
    double shortest = INFINITY;
    const Domain *domain = flow->domain;
    const MergedCells *merged = domain->mesh->cut ? &flow->transport.face_list->merged : &(MergedCells){0};
    for (int cell = 0; cell < domain->cells; cell++) {
        if (flow_cell_volume(flow, cell) == 0)
            continue;
        imex->volume[cell] = merged_volume(merged, domain->mesh, domain_volume_id(domain, cell));
        imex->stable_step[cell] = stable_step(domain, merged, &flow->phase.grid->axes, cell);
        shortest = fmin(shortest, imex->stable_step[cell]);
    }
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &shortest, 1, MPI_DOUBLE, MPI_MIN, flow->domain->comm));
    bool uniform = case_is_uniform(&flow->plan->setup);
    if (solver->time_step > shortest)
        return FAIL(STATUS_BAD_INPUT,
                    "solver.time_step is %g s, but transport on this mesh is stable only up to %.3g s",
                    solver->time_step, shortest);
    imex->time_step = solver->time_step > 0 ? solver->time_step : solver->cfl * shortest;
    if (uniform && solver->time_step == 0 && solver->mode == MODE_TRANSIENT)
        imex->time_step = fmin(imex->time_step, solver->end_time / UNIFORM_STEPS);
    return STATUS_OK;
}

Status imex_init(Imex *imex, Flow *flow) {
    int cells = flow->domain->cells;
    *imex = (Imex){
        .flow = flow,
        .stage = distribution_allocate(&flow->arena, &flow->phase, cells),
        .volume = ARENA_NEW(&flow->arena, double, cells),
        .stable_step = ARENA_NEW(&flow->arena, double, cells),
        .implicit_step = ARENA_NEW(&flow->arena, double, cells),
        .step_over_volume =
            arena_allocate(&flow->arena, (size_t)cells, precision_bytes(flow->phase.precision)),
        .rates = ARENA_NEW(&flow->arena, Conserved, cells),
        .species_rates = ARENA_NEW(&flow->arena, double, species_entries(&flow->phase, cells)),
    };
    TRY(collective_status(flow->domain->comm, arena_check(&flow->arena)));
    if (flow->domain->mesh->cut)
        TRY(face_list_connect(&flow->transport));
    return choose_steps(imex);
}

Status imex_start(Imex *imex) {
    Flow *flow = imex->flow;
    if (flow->domain->mesh->cut) {
        TRY(face_list_equalise(&flow->transport, &flow->f));
        flow_measure(flow, &flow->f);
    }
    walls_update(&flow->walls, &flow->f, &flow->deferred);
    TRY(outflow_update(flow, &flow->f));
    return monitor_report_start(flow);
}

/* Brings the moments' energies to the end of the relaxation; the report needs no more of them. */
static void relax_energies(const Flow *flow, const Target *target, double kept, Moments *moments) {
    InternalState held = unknowns_held(flow->collider.unknowns, &target->internal);
    double *of = moments->of;
    double rotation = (1 - kept) * (target->density * held.rotational_energy - of[MOMENT_ROTATION]);
    double vibration = (1 - kept) * (target->density * held.vibrational_energy - of[MOMENT_VIBRATION]);
    of[MOMENT_ROTATION] += rotation;
    of[MOMENT_VIBRATION] += vibration;
    of[MOMENT_XX] -= 2 * (rotation + vibration);
}

/* The same for a mixture's species. Translation pays for the energy of formation that they gain. */
static void relax_species(Flow *flow, int cell, const Target *target, double kept) {
    SpeciesMoments *of = flow->species_moments + species_entries(&flow->phase, cell);
    for (int s = 0; s < flow->phase.species; s++) {
        const SpeciesTarget *term = &target->species[s];
        double density = target->density * term->fraction;
        double gained = (1 - kept) * (density - of[s].density);
        of[s].density += gained;
        for (int d = 0; d < 3; d++)
            of[s].momentum[d] +=
                (1 - kept) * (density * (target->gaussian.centre[d] + term->drift[d]) - of[s].momentum[d]);
        flow->moments[cell].of[MOMENT_XX] -=
            2 * gained * flow->collider.mixture->species[s].chemical.formation_energy;
    }
}

/* Backward Euler for a relaxation: f becomes (f + h rate target) / (1 + h rate). */
static void relax_cell(Imex *imex, int cell) {
    Flow *flow = imex->flow;
    CellState state;
    if (!flow_cell_state(flow, cell, &state)) {
        gaussian_table_clear(&flow->added, cell);
        flow->kept[cell] = 1;
        return;
    }
    SpeciesState species;
    flow_species_state(flow, cell, &species);
    double step = imex->implicit_step[cell];
    Target target =
        flow_target(flow, cell, &state, &species, step, collider_exact_tolerance(&flow->collider));
    double kept = 1 / (1 + step * target.rate);
    collider_store(&flow->collider, &target, 1 - kept, &flow->added, cell);
    flow->kept[cell] = kept;
    relax_energies(flow, &target, kept, &flow->moments[cell]);
    if (target.species)
        relax_species(flow, cell, &target, kept);
}

/* The implicit collisions of a stage. A relaxation becomes the deferred update, which the next pass applies.
 */
static Status collide(Imex *imex, const Distribution *f) {
    Flow *flow = imex->flow;
    flow->deferred = (DeferredUpdate){0};
    TRY(flow_check(flow, true));
    log_begin(EVENT_COLLISIONS);
    if (flow->coupled_term) {
        Rescues rescues = flow->coupled_term->advance(&flow->collider, flow->coupled_work,
                                                      imex->implicit_step, f, flow->moments);
        flow->limited += rescues.limited;
        flow->unfitted += rescues.unfitted;
    } else {
        for (int cell = 0; cell < f->cells; cell++)
            relax_cell(imex, cell);
        flow->deferred =
            (DeferredUpdate){.kind = DEFERRED_RELAXATION, .added = &flow->added, .kept = flow->kept};
    }
    log_end(EVENT_COLLISIONS);
    walls_update(&flow->walls, f, &flow->deferred);
    return outflow_update(flow, f);
}

typedef struct {
    const Transport *transport;
    Stage stage;
    SpeciesMoments *species_moments; /* gain the result's */
} StageWork;

/* With h T(f) and h C(y) written in terms of f, s and y, the second stage is
 *
 *     r = WEIGHT_OF_F f + WEIGHT_OF_S s + WEIGHT_OF_Y y + (1 - DELTA) h T(y). */
static const double WEIGHT_OF_F = 1 - DELTA / GAMMA;
static const double WEIGHT_OF_S = (DELTA - 1 + GAMMA) / GAMMA;
static const double WEIGHT_OF_Y = (1 - GAMMA) / GAMMA;

static Status stage_block(void *context, const BlockView *view) {
    const StageWork *work = context;
    Status status = STATUS_OK;
    log_begin(EVENT_FLUXES);
    if (work->transport->face_list)
        status = face_list_stage(work->transport, view, &work->stage);
    else
        work->transport->kernels->stage(work->transport, view, &work->stage);
    const Distribution *result = work->stage.result;
    if (is_mixture(result->phase))
        result->phase->species_kernels->add_moments(result->phase, view->block,
                                                    distribution_at(result, view->block, 0), result->cells,
                                                    work->species_moments);
    log_end(EVENT_FLUXES);
    return status;
}

static Status transport_stage(Imex *imex, PassInput input, Stage stage, double weight,
                              BoundaryFlux *boundary) {
    Flow *flow = imex->flow;
    stage.step_over_volume = imex->step_over_volume;
    stage.moments = memset(flow->moments, 0, (size_t)flow->domain->cells * sizeof(Moments));
    memset(flow->species_moments, 0,
           species_entries(&flow->phase, flow->domain->cells) * sizeof(SpeciesMoments));
    StageWork work = {
        .transport = &flow->transport, .stage = stage, .species_moments = flow->species_moments};
    input.deferred = flow->deferred;
    TRY(transport_pass(&flow->transport, &input, stage_block, &work));
    for (int n = 0; n < CONSERVED_SLOTS; n++)
        boundary->net_inflow.of[n] += weight * flow->transport.boundary_flux.net_inflow.of[n];
    for (int s = 0; s < flow->phase.species; s++)
        boundary->species_inflow[s] += weight * flow->transport.boundary_flux.species_inflow[s];
    boundary->entering = flow->transport.boundary_flux.entering;
    return STATUS_OK;
}

static Status advance(Imex *imex, BoundaryFlux *boundary) {
    Flow *flow = imex->flow;
    const Distribution *f = &flow->f, *s = &imex->stage;
    TRY(transport_stage(imex, (PassInput){.source = f},
                        (Stage){.loaded = 1, .transported = GAMMA, .result = s}, DELTA, boundary));

    PassInput second = {
        .source = s, .blends = true, .blend = {.target = f, .kept = WEIGHT_OF_F, .raw = WEIGHT_OF_S}};
    if (flow->coupled_term) { /* it overwrites s with y, so f takes in s first */
        for (int block = 0; block < flow->phase.grid->blocks; block++)
            flow->phase.kernels->apply_deferred(&second, block, 0, f->cells);
        second.blends = false;
    }
    Status status = collide(imex, s);
    if (status != STATUS_OK) { /* the failed stage is the state to look at */
        memcpy(f->values, s->values,
               (size_t)flow->phase.grid->blocks * (size_t)f->cells * flow->phase.cell_bytes);
        return status;
    }
    TRY(transport_stage(imex, second,
                        (Stage){.loaded = WEIGHT_OF_Y, .transported = 1 - DELTA, .result = f, .adds = true},
                        1 - DELTA, boundary));
    if (flow->plan->setup.solver.mode == MODE_STEADY)
        TRY(flow_restore_mass(flow));
    return collide(imex, f);
}

Status imex_step(Imex *imex, double time_limit) {
    Flow *flow = imex->flow;
    const SolverSettings *solver = &flow->plan->setup.solver;
    Progress *progress = &flow->report.progress;
    bool transient = solver->mode == MODE_TRANSIENT;
    bool last = time_limit - progress->time < imex->time_step * (1 + LAST_STEP_SLACK);
    double common = transient && last ? time_limit - progress->time : imex->time_step;
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        if (imex->volume[cell] == 0)
            continue;
        double step = transient || solver->time_step > 0 ? common : solver->cfl * imex->stable_step[cell];
        imex->implicit_step[cell] = GAMMA * step;
        real_store(flow->phase.precision, imex->step_over_volume, (size_t)cell, step / imex->volume[cell]);
        imex->rates[cell] = moments_conserved(&flow->moments[cell]);
    }
    const PhaseSpace *phase = &flow->phase;
    for (size_t n = 0; n < species_entries(phase, flow->domain->cells); n++)
        imex->species_rates[n] = flow->species_moments[n].density;
    StepOutcome outcome = {
        .rates = imex->rates, .species_rates = imex->species_rates, .transient = transient};
    TRY(advance(imex, &outcome.boundary));
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        if (imex->volume[cell] == 0)
            continue;
        Conserved after = moments_conserved(&flow->moments[cell]);
        double scale = flow_cell_volume(flow, cell) * GAMMA / imex->implicit_step[cell];
        for (int n = 0; n < CONSERVED_SLOTS; n++)
            imex->rates[cell].of[n] = scale * (after.of[n] - imex->rates[cell].of[n]);
        for (size_t n = species_entries(phase, cell); n < species_entries(phase, cell + 1); n++)
            imex->species_rates[n] = scale * (flow->species_moments[n].density - imex->species_rates[n]);
    }
    progress->step++;
    if (transient) {
        progress->time = last ? time_limit : progress->time + common;
        flow->report.time_step = common;
    }
    return monitor_report_step(&imex->convergence, flow, &outcome);
}
