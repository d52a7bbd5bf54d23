/* With x the unknowns, one step is
 *
 *   1. the targets M[x], and the walls' emission;
 *   2. the upwind sweep of v . grad f = rate (M - f), which gives the moments of f - M and what arrives at
 * the walls. Added to the moments that M was fitted to, they are the image of x;
 *   3. in dense gas, the macroscopic correction of that image, as on a body-fitted mesh, and
 *      otherwise its over-relaxation;
 *   4. Anderson mixing of the image with the earlier ones, which gives the next x.
 *
 * Summing f - M instead of f makes collisions conserve exactly at convergence, however well M is fitted, and
 * keeps the round-off of single precision out of the residual. Steps 3 and 4 wait until the next step begins,
 * so that between steps the flow is exactly what the last sweep gave. */
#include "solver/steady/moment_iteration.h"

#include <string.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "base/vector3.h"
#include "solver/flow/exchange.h"
#include "solver/steady/correction_filter.h"
#include "solver/steady/correction_update.h"
#include "solver/steady/moment_targets.h"

/* Of the correction's pseudo-time term. Its steps are capped, so the term need only keep the matrix regular
 * where there is next to no gas. */
static const double CORRECTION_CFL = 1000;
/* With its shortest waves filtered out, more of the correction can be applied than on a body-fitted mesh. */
static const double FILTERED_GAIN = 1.4;
/* Above this residual the shock is still on its way. Iterates so far apart mislead the mixing, which is
 * linear, and cost a hypersonic cylinder at Knudsen 0.02 some 20 more passes. */
static const double LINEAR_RESIDUAL = 0.5;

/* The first passes fill the shadows and the shock layer, which says nothing of the later ones. */
enum { UNMIXED_PASSES = 2 };

static Status allocate(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    Arena *arena = &flow->arena;
    size_t size = iterate_wall_index(iteration, flow->walls.count);
    iteration->balances = balances_allocate(flow, arena);
    iteration->target_states = ARENA_NEW(arena, CellState, flow->domain->cells);
    iteration->fitted_states = ARENA_NEW(arena, FittedState, flow->domain->cells);
    if (iteration->species)
        iteration->target_species = ARENA_NEW(arena, SpeciesState, flow->domain->cells);
    iteration->iterate = ARENA_NEW(arena, double, size);
    iteration->image = ARENA_NEW(arena, double, size);
    iteration->weights = ARENA_NEW(arena, double, size);
    if (iteration->corrects)
        iteration->unfiltered = ARENA_NEW(arena, MacroChange, flow->domain->ghosted_cells);
    iteration->anderson = anderson_allocate(flow->domain->comm, size, arena);
    return arena_check(arena);
}

Status moment_iteration_init(MomentIteration *iteration, Flow *flow) {
    iteration->flow = flow;
    iteration->species = is_mixture(&flow->phase) ? flow->phase.species : 0;
    iteration->corrects = plan_needs_correction(flow->plan);
    TRY(collective_status(flow->domain->comm, allocate(iteration)));
    return iteration->corrects ? correction_init(&iteration->correction, flow, &flow->arena) : STATUS_OK;
}

void moment_iteration_release(MomentIteration *iteration) {
    correction_release(&iteration->correction);
    *iteration = (MomentIteration){0};
}

/* The mass that a Maxwellian of this state would send to a wall piece. */
static double equilibrium_arrival(const CellState *state, const WallFace *wall) {
    if (state->density == 0)
        return 0;
    Macro macro = {{[MACRO_DENSITY] = state->density, [MACRO_THETA] = state_theta(state)}};
    memcpy(macro.of + MACRO_VELOCITY, state->velocity, sizeof state->velocity);
    HalfFlux half = half_flux_of(&macro, wall->outward);
    return wall->area * half_flux_mass(&half);
}

Status moment_iteration_start(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    iteration->passes = 0;
    iteration->control = step_control_start(CORRECTION_CFL);
    anderson_restart(&iteration->anderson);
    balances_read_states(&iteration->balances);
    iterate_pack_states(iteration, iteration->iterate);
    moment_targets_set(iteration);
    for (int n = 0; n < flow->walls.count; n++) {
        WallFace *wall = &flow->walls.faces[n];
        double *mass = &wall->arriving.of[CONSERVED_MASS];
        if (*mass == 0)
            *mass = equilibrium_arrival(&iteration->balances.states[cell_of_wall(flow, n)], wall);
    }
    iterate_pack_arrivals(iteration, iteration->iterate);
    for (int n = 0; n < flow->walls.count; n++)
        iterate_divide_arrival(iteration, n);
    walls_emit_diffusely(&flow->walls);
    return monitor_report_start(flow);
}

/* What arrives at a wall piece changes as what its cell's Maxwellian would send. */
static void correct_arrival(MomentIteration *iteration, int face, double weight) {
    const WallFace *wall = &iteration->flow->walls.faces[face];
    int cell = cell_of_wall(iteration->flow, face);
    const SpeciesState *species = balances_species(&iteration->balances, cell);
    CellState corrected = iteration->balances.states[cell];
    SpeciesState corrected_species = *species;
    double before = equilibrium_arrival(&corrected, wall);
    if (before <= LEAST_WALL_FLUX * wall->area)
        return;
    correction_apply(&iteration->correction, cell, weight, &corrected, &corrected_species);
    double *image = iteration->image + iterate_wall_index(iteration, face);
    double change = log(equilibrium_arrival(&corrected, wall) / before);
    image[0] += fmax(-LARGEST_EXTRAPOLATION, fmin(LARGEST_EXTRAPOLATION, change));
    for (int s = 0; s < iteration->species; s++)
        image[1 + s] += corrected_species.fractions[s] - species->fractions[s];
}

static Status correct_image(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    Correction *correction = &iteration->correction;
    CellBalances *balances = &iteration->balances;
    for (int cell = 0; cell < flow->domain->cells; cell++)
        if (balances->states[cell].density > 0 && flow->collisions[cell] > 0)
            balances_add_collisions(balances, cell);
    bool solved = false;
    TRY(correction_solve(correction, balances, CORRECTION_CFL, &solved));
    if (solved)
        TRY(correction_filter(correction, iteration->unfiltered));
    double weight = solved ? FILTERED_GAIN * step_control_weight(&iteration->control) : 0;
    for (int n = 0; n < flow->walls.count && solved; n++)
        correct_arrival(iteration, n, weight);
    correction->capped = 0;
    for (int cell = 0; cell < flow->domain->cells && solved; cell++)
        if (balances->states[cell].density > 0)
            correction_apply(correction, cell, weight, &balances->states[cell],
                             balances_species(balances, cell));
    double capped = 0;
    TRY(correction_capped_fraction(correction, &capped));
    step_control_update(&iteration->control, flow->report.residual, capped, solved);
    return STATUS_OK;
}

static Status find_next_iterate(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    balances_read_states(&iteration->balances);
    iterate_pack_arrivals(iteration, iteration->image);
    if (iteration->corrects)
        TRY(correct_image(iteration));
    iterate_pack_states(iteration, iteration->image);
    if (!iteration->corrects && iteration->passes > UNMIXED_PASSES)
        iterate_overrelax(iteration);
    iterate_weigh(iteration);
    /* Without the correction, or once it has stalled, mixing is all that speeds the passes up. */
    bool shock_is_moving =
        iteration->corrects && iteration->control.caution == 0 && flow->report.residual > LINEAR_RESIDUAL;
    if (iteration->passes <= UNMIXED_PASSES || shock_is_moving)
        anderson_restart(&iteration->anderson);
    TRY(anderson_mix(&iteration->anderson, iteration->iterate, iteration->image, iteration->weights));
    iterate_take(iteration);
    return STATUS_OK;
}

static void take_swept_species(MomentIteration *iteration, int cell) {
    Flow *flow = iteration->flow;
    flow_set_species(flow, cell, &iteration->target_states[cell], &iteration->target_species[cell]);
    for (size_t n = species_entries(&flow->phase, cell); n < species_entries(&flow->phase, cell + 1); n++) {
        const SpeciesMoments *departure = &flow->sweep.data.species_departures[n];
        flow->species_moments[n].density += departure->density;
        vector_add_scaled(flow->species_moments[n].momentum, 1, departure->momentum);
        iteration->balances.species_residuals[n] = flow->collisions[cell] * departure->density;
    }
}

/* The sweep leaves the net inflow of a cell equal to what its collisions take away. */
static void take_swept_cell(MomentIteration *iteration, int cell) {
    Flow *flow = iteration->flow;
    const Moments *departure = &flow->sweep.data.departures[cell];
    Conserved *residual = &iteration->balances.residuals[cell];
    flow->moments[cell] = state_moments(&iteration->target_states[cell], flow->phase.grid->space);
    for (int n = 0; n < MOMENT_SLOTS; n++)
        flow->moments[cell].of[n] += departure->of[n];
    *residual = moments_conserved(departure);
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        residual->of[k] *= flow->collisions[cell];
    if (iteration->species)
        take_swept_species(iteration, cell);
}

/* The piece's cell gains what the wall would emit for what now arrives, beyond what it did emit. */
static void take_swept_wall(MomentIteration *iteration, int face) {
    Flow *flow = iteration->flow;
    const BeamSweep *swept = &flow->sweep.data;
    BoundaryFlux *boundary = &flow->transport.boundary_flux;
    WallFace *wall = &flow->walls.faces[face];
    int cell = cell_of_wall(flow, face);
    size_t first = species_entries(&flow->phase, face);
    const Conserved before = wall->emitted;
    double species_before[GAS_MAX_SPECIES];
    wall->arriving = swept->arriving[face];
    for (int s = 0; s < iteration->species; s++) {
        species_before[s] = wall->species->emitted[s];
        wall->species->arriving[s] = swept->species_arriving[first + s];
    }
    walls_measure_face(&flow->walls, face);
    for (int k = 0; k < CONSERVED_SLOTS; k++) {
        double change = wall->emitted.of[k] - before.of[k];
        iteration->balances.residuals[cell].of[k] += change;
        boundary->net_inflow.of[k] += swept->sent[face].of[k] + change - wall->arriving.of[k];
        boundary->entering.of[k] += swept->sent[face].of[k];
    }
    for (int s = 0; s < iteration->species; s++) {
        double change = wall->species->emitted[s] - species_before[s];
        iteration->balances.species_residuals[species_entries(&flow->phase, cell) + s] += change;
        boundary->species_inflow[s] += swept->species_sent[first + s] + change - wall->species->arriving[s];
    }
}

Status moment_iteration_step(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    if (iteration->passes > 0) {
        log_begin(EVENT_CORRECTION);
        Status status = find_next_iterate(iteration);
        log_end(EVENT_CORRECTION);
        TRY(status);
        moment_targets_set(iteration);
        walls_emit(&flow->walls);
    }
    TRY(exchange_sweep(flow));
    for (int cell = 0; cell < flow->domain->cells; cell++)
        take_swept_cell(iteration, cell);
    for (int n = 0; n < flow->walls.count; n++)
        take_swept_wall(iteration, n);
    TRY(flow_check(flow, false));
    iteration->passes++;
    flow->report.progress.step++;
    StepOutcome outcome = {.rates = iteration->balances.residuals,
                           .species_rates = iteration->balances.species_residuals,
                           .boundary = flow->transport.boundary_flux};
    return monitor_report_step(&iteration->convergence, flow, &outcome);
}
