/* Allocates a flow's parts in one arena, and holds the operations on it that both solvers use. */
#include "solver/flow/flow.h"

#include <float.h>
#include <string.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "collision/model_table.h"
#include "mesh/domain_setup.h"
#include "mesh/metrics.h"
#include "solver/plan/layout_choice.h"
#include "transport/transport_setup.h"
#include "velocity/phase_space_setup.h"
#include "velocity/species_kernels.h"

/* In the distribution's unit. Below it, values are at the edge of single precision's range. */
static const double EMPTY_DENSITY = 1e-12;
/* J/kg. Below these, the unknowns that carry vibration are lost to underflow in the distribution's tails. */
static const double LEAST_SINGLE_VIBRATION = 1e-12, LEAST_DOUBLE_VIBRATION = 1e-135;

/* Of a cell's mass. Rounding in single precision can make the floor add up to about a tenth of this. */
static const double NEGLIGIBLE_FLOORED_MASS = 1e-6;

static GasState freestream_state(const Case *setup) {
    const Freestream *stream = &setup->freestream;
    return gas_equilibrium_state(stream->density, stream->speed, stream->temperature);
}

/* What both of a rank's flows have. */
static Status allocate_cells(Flow *flow, BlockRange blocks) {
    const Plan *plan = flow->plan;
    const Case *setup = &plan->setup;
    Arena *arena = &flow->arena;
    int cells = flow->domain->cells;
    TRY(phase_space_init(&flow->phase, arena, plan->grid, setup->solver.precision, plan->unknowns->count,
                         (const double(*)[MARGINALS])plan->unknowns->marginal_weights));
    const CollisionModel *model = collision_model_find(setup->model);
    flow->collider = (Collider){.model = model,
                                .gas = &setup->gas,
                                .unknowns = plan->unknowns,
                                .phase = &flow->phase,
                                .density_unit = setup->freestream.density,
                                .amplitudes = ARENA_NEW(arena, double, plan->unknowns->count),
                                .mixture = &setup->mixture,
                                .freestream_fractions = setup->freestream.composition.mass_fractions,
                                .species_targets = ARENA_NEW(arena, SpeciesTarget, flow->phase.species)};
    if (model->coupled_term) {
        flow->coupled_term = model->coupled_term(flow->phase.precision);
        flow->coupled_work = arena_allocate(arena, 1, flow->coupled_term->work_bytes(&flow->collider));
    }
    if (flow->stored) {
        flow->added = gaussian_table_allocate(arena, &flow->phase, cells);
        flow->kept = ARENA_NEW(arena, double, cells);
        if (setup->solver.method == METHOD_IMPLICIT)
            flow->removed = gaussian_table_allocate(arena, &flow->phase, cells);
    } else {
        flow->targets = gaussian_table_allocate(arena, &flow->phase, cells);
        flow->collisions = ARENA_NEW(arena, double, cells);
    }
    flow->floored_mass = ARENA_NEW(arena, double, cells);
    flow->one_cell = arena_allocate(arena, 1, flow->phase.cell_bytes);
    flow->moments = ARENA_NEW(arena, Moments, cells);
    flow->species_moments = ARENA_NEW(arena, SpeciesMoments, species_entries(&flow->phase, cells));
    TRY(arena_check(arena));
    GasState stream = freestream_state(setup);
    TRY(transport_init(&flow->transport, flow->domain, &flow->collider, blocks, setup->solver.limiter,
                       &stream));
    return walls_init(&flow->walls, &flow->transport, setup->walls, &stream);
}

static Status allocate_passes(Flow *kinetic) {
    Transport *transport = &kinetic->transport;
    if (!kinetic->stored) {
        GasState stream = freestream_state(&kinetic->plan->setup);
        return upwind_sweep_init(&kinetic->sweep, transport, &stream, &kinetic->targets, kinetic->collisions);
    }
    kinetic->f = distribution_allocate_blocks(&kinetic->arena, &kinetic->phase, transport->blocks,
                                              kinetic->domain->cells);
    TRY(arena_check(&kinetic->arena));
    return transport_init_passes(transport);
}

static Status allocate(Flow *flow) {
    const VelocityGrid *grid = flow->plan->grid;
    TRY(allocate_cells(flow, velocity_grid_all_blocks(grid)));
    walls_set_own_temperatures(&flow->walls);
    flow->memory = ARENA_NEW(&flow->arena, FitMemory, (size_t)flow->domain->cells * flow->phase.species);
    TRY(arena_check(&flow->arena));
    if (flow->kinetic != flow) {
        TRY(allocate_cells(flow->kinetic, layout_blocks(grid, flow->groups.count, flow->groups.own)));
        if (!flow->stored)
            upwind_sweep_allocate_sums(&flow->sweep, &flow->transport);
        TRY(arena_check(&flow->transport.arena));
    }
    return allocate_passes(flow->kinetic);
}

static Status add_kinetic_flow(Flow *flow, int group_ranks) {
    const Domain *domain = flow->domain;
    Flow *kinetic = ARENA_NEW(&flow->arena, Flow, 1);
    TRY(collective_status(domain->comm, arena_check(&flow->arena)));
    *kinetic = (Flow){.plan = flow->plan, .kinetic = kinetic, .stored = flow->stored};
    flow->kinetic = kinetic;
    TRY(collective_status(domain->comm,
                          domain_create(flow->groups.group, domain->mesh, layout_purpose(flow->plan),
                                        group_ranks, domain->wind, &kinetic->domain)));
    return groups_connect(&flow->groups, domain, kinetic->domain);
}

Status flow_init(Flow *flow, MPI_Comm comm, const Plan *plan, const Mesh *mesh) {
    flow->plan = plan;
    flow->kinetic = flow;
    flow->stored = plan_stores_distribution(plan);
    flow->closed =
        !mesh_has_boundary(mesh, BOUNDARY_FREESTREAM) && !mesh_has_boundary(mesh, BOUNDARY_OUTFLOW);
    int ranks = 0;
    Layout layout;
    TRY_MPI(MPI_Comm_size(comm, &ranks));
    TRY(layout_choose(plan, ranks, &layout));
    TRY(groups_init(&flow->groups, comm, layout.groups, plan->setup.solver.precision));
    TRY(domain_create(comm, mesh, layout.groups > 1 ? SPLIT_FOR_HALOS : layout_purpose(plan),
                      layout_moment_ranks(&layout, mesh_cell_count(mesh)),
                      freestream_frame(&plan->setup.freestream), &flow->domain));
    if (layout.groups > 1)
        TRY(add_kinetic_flow(flow, ranks / layout.groups));
    return collective_status(comm, allocate(flow));
}

static void release_parts(Flow *flow) {
    upwind_sweep_release(&flow->sweep);
    transport_release(&flow->transport);
    domain_destroy(flow->domain);
    arena_free(&flow->arena);
}

void flow_release(Flow *flow) {
    if (flow->kinetic && flow->kinetic != flow)
        release_parts(flow->kinetic);
    groups_release(&flow->groups);
    release_parts(flow);
    *flow = (Flow){0};
}

void flow_fill_cell(Flow *flow, int cell, GasState state, const double *fractions) {
    domain_to_wind_frame(flow->domain, state.velocity);
    if (flow_cell_volume(flow, cell) == 0)
        state.density = 0;
    if (!flow->stored) {
        CellState filled = collider_cell_state(&flow->collider, &state, fractions);
        flow->moments[cell] = state_moments(&filled, flow->phase.grid->space);
        SpeciesState species = {0};
        if (is_mixture(&flow->phase))
            memcpy(species.fractions, fractions, (size_t)flow->phase.species * sizeof *fractions);
        flow_set_species(flow, cell, &filled, &species);
        return;
    }
    if (state.density > 0) {
        Target target = collider_equilibrium(&flow->collider, &state, fractions);
        flow->unfitted += !target.fitted;
        collider_store(&flow->collider, &target, 1, &flow->added, cell);
    } else {
        gaussian_table_clear(&flow->added, cell);
    }
    flow->kept[cell] = 0;
    flow->deferred = (DeferredUpdate){.kind = DEFERRED_RELAXATION, .added = &flow->added, .kept = flow->kept};
}

void flow_apply_deferred(Flow *flow) {
    for (int block = flow->f.blocks.first; block < flow->f.blocks.end; block++)
        flow->phase.kernels->apply_deferred(&(PassInput){.source = &flow->f, .deferred = flow->deferred},
                                            block, 0, flow->f.cells);
    flow->deferred = (DeferredUpdate){0};
}

void flow_measure(Flow *flow, const Distribution *f) {
    memset(flow->moments, 0, (size_t)f->cells * sizeof(Moments));
    const PhaseSpace *phase = &flow->phase;
    memset(flow->species_moments, 0, species_entries(phase, f->cells) * sizeof(SpeciesMoments));
    for (int block = f->blocks.first; block < f->blocks.end; block++) {
        const void *values = distribution_at(f, block, 0);
        phase->kernels->add_moments(phase, block, values, f->cells, flow->moments);
        if (is_mixture(phase))
            phase->species_kernels->add_moments(phase, block, values, f->cells, flow->species_moments);
    }
}

Status flow_visit_blocks(Flow *flow, BlockVisitor visit, void *context) {
    if (!flow->stored)
        return upwind_sweep_visit(&flow->sweep, visit, context);
    for (int block = flow->f.blocks.first; block < flow->f.blocks.end; block++)
        visit(context, block, distribution_at(&flow->f, block, 0));
    return STATUS_OK;
}

bool flow_cell_state(const Flow *flow, int cell, CellState *state) {
    *state = moments_state(&flow->moments[cell], flow->phase.grid->space);
    return state->density > EMPTY_DENSITY && state_is_physical(state);
}

void flow_species_state(const Flow *flow, int cell, SpeciesState *species) {
    if (!is_mixture(&flow->phase))
        return;
    const SpeciesMoments *of = flow->species_moments + species_entries(&flow->phase, cell);
    SpeciesMoments all = {0};
    for (int s = 0; s < flow->phase.species; s++) {
        all.density += of[s].density;
        vector_add_scaled(all.momentum, 1, of[s].momentum);
    }
    *species = (SpeciesState){0};
    for (int s = 0; s < flow->phase.species; s++) {
        species->fractions[s] =
            all.density > 0 ? of[s].density / all.density : flow->collider.freestream_fractions[s];
        for (int d = 0; d < 3 && all.density > 0 && of[s].density > DBL_MIN; d++)
            species->drifts[s][d] = of[s].momentum[d] / of[s].density - all.momentum[d] / all.density;
    }
}

void flow_set_species(Flow *flow, int cell, const CellState *state, const SpeciesState *species) {
    for (int s = 0; is_mixture(&flow->phase) && s < flow->phase.species; s++) {
        SpeciesMoments *of = flow->species_moments + species_entries(&flow->phase, cell) + s;
        of->density = state->density * species->fractions[s];
        for (int d = 0; d < 3; d++)
            of->momentum[d] = of->density * (state->velocity[d] + species->drifts[s][d]);
    }
}

static Target model_target(const Collider *collider, const CellState *state, const SpeciesState *species,
                           double step, double tolerance, FitMemory *memory) {
    if (is_mixture(collider->phase))
        return collider->model->mixture_target(collider, state, species, step, tolerance, memory);
    return collider->model->target(collider, state, step, tolerance, memory);
}

Target flow_target(Flow *flow, int cell, const CellState *state, const SpeciesState *species, double step,
                   double tolerance) {
    Target target = model_target(&flow->collider, state, species, step, tolerance,
                                 flow->memory + (size_t)cell * flow->phase.species);
    flow->limited += target.limited;
    flow->unfitted += !target.fitted;
    target.rate = target.fitted ? target.rate : 0;
    return target;
}

Target flow_target_from_last_fit(const Flow *flow, int cell, const CellState *state,
                                 const SpeciesState *species) {
    FitMemory memory[GAS_MAX_SPECIES];
    memcpy(memory, flow->memory + (size_t)cell * flow->phase.species,
           (size_t)flow->phase.species * sizeof *memory);
    return model_target(&flow->collider, state, species, 0, INFINITY, memory);
}

static const char *fault_name(bool finite, const Conserved *conserved) {
    if (!finite)
        return "a NaN";
    return conserved->of[CONSERVED_MASS] < 0 ? "a negative density" : "a negative temperature";
}

void flow_count_floored(Flow *flow) {
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        double mass = fmax(flow->moments[cell].of[MOMENT_MASS], EMPTY_DENSITY);
        flow->floored += flow->floored_mass[cell] > NEGLIGIBLE_FLOORED_MASS * mass;
        flow->floored_mass[cell] = 0;
    }
}

static Status check_cell(const Flow *flow, int cell, bool strict) {
    Conserved conserved = moments_conserved(&flow->moments[cell]);
    CellState state;
    bool finite = isfinite(conserved.of[CONSERVED_MASS] + conserved.of[CONSERVED_ENERGY]);
    if (finite && (!strict || flow_cell_state(flow, cell, &state) || fabs(state.density) <= EMPTY_DENSITY))
        return STATUS_OK;
    int index[3];
    double centre[3];
    domain_cell_index(flow->domain, cell, index);
    (void)metrics_cell(flow->domain->mesh, index, centre);
    return FAIL(
        STATUS_FAILED, "step %ld gave %s in cell (%d, %d, %d), counted from 1, at (%.6g, %.6g, %.6g) m; %s",
        flow->report.progress.step + 1, fault_name(finite, &conserved), index[0] + 1, index[1] + 1,
        index[2] + 1, centre[0], centre[1], centre[2],
        strict ? "try a smaller solver.cfl or a finer mesh" : "try a finer mesh or solver.precision: double");
}

Status flow_check(const Flow *flow, bool strict) {
    Status status = STATUS_OK;
    for (int cell = 0; cell < flow->domain->cells && status == STATUS_OK; cell++)
        status = check_cell(flow, cell, strict);
    return collective_status(flow->domain->comm, status);
}

static Status flow_mass(const Flow *flow, double *mass) {
    *mass = 0;
    for (int cell = 0; cell < flow->domain->cells; cell++)
        *mass += flow_cell_volume(flow, cell) * flow->moments[cell].of[MOMENT_MASS];
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, mass, 1, MPI_DOUBLE, MPI_SUM, flow->domain->comm));
    return STATUS_OK;
}

Status flow_restore_mass(Flow *flow) {
    if (!flow->closed)
        return STATUS_OK;
    double mass = 0;
    TRY(flow_mass(flow, &mass));
    double scale = flow->initial_mass / mass;
    const Distribution *f = &flow->kinetic->f;
    for (int block = f->blocks.first; block < f->blocks.end; block++) {
        void *values = distribution_at(f, block, 0);
        flow->phase.kernels->combine(&flow->phase, 1, &scale, (const void *[]){values}, f->cells, values);
    }
    for (int cell = 0; cell < flow->domain->cells; cell++)
        for (int n = 0; n < MOMENT_SLOTS; n++)
            flow->moments[cell].of[n] *= scale;
    for (size_t n = 0; n < species_entries(&flow->phase, flow->domain->cells); n++) {
        flow->species_moments[n].density *= scale;
        for (int d = 0; d < 3; d++)
            flow->species_moments[n].momentum[d] *= scale;
    }
    return STATUS_OK;
}

double flow_vibrational_temperature(const Flow *flow, const double *fractions, double energy,
                                    double translational) {
    double smallest =
        flow->phase.precision == PRECISION_SINGLE ? LEAST_SINGLE_VIBRATION : LEAST_DOUBLE_VIBRATION;
    double temperature =
        mixture_vibrational_temperature(flow->collider.mixture, fractions, fmax(energy, smallest));
    if (temperature == 0) /* nothing here vibrates */
        return translational;
    return energy > smallest ? temperature : fmin(translational, temperature);
}
