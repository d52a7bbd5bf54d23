/* With one velocity group the flow is its own kinetic flow, and the calls of groups.h do nothing. */
#include "solver/flow/exchange.h"

#include <string.h>

#include "base/collective.h"

static Status spread_table(const Flow *flow, Places places, const GaussianTable *owned,
                           const GaussianTable *kinetic) {
    size_t bytes = (size_t)owned->row_length * precision_bytes(owned->precision);
    return groups_spread(&flow->groups, places, bytes, owned->rows, kinetic->rows);
}

Status exchange_deferred(Flow *flow) {
    Flow *kinetic = flow->kinetic;
    if (kinetic == flow)
        return STATUS_OK;
    /* A rank without cells has filled none, and so does not know that the others have. */
    int kind = (int)flow->deferred.kind;
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &kind, 1, MPI_INT, MPI_MAX, flow->domain->comm));
    if (kind == DEFERRED_NONE)
        return STATUS_OK;
    kinetic->deferred = (DeferredUpdate){
        .kind = (DeferredKind)kind,
        .added = &kinetic->added,
        .kept = kinetic->kept,
        .removed = &kinetic->removed,
        .floor = {.lowest = flow->deferred.floor.lowest, .added_mass = kinetic->floored_mass}};
    flow->deferred = (DeferredUpdate){0};
    TRY(spread_table(flow, AT_CELLS, &flow->added, &kinetic->added));
    if (kind == DEFERRED_CORRECTION)
        return spread_table(flow, AT_CELLS, &flow->removed, &kinetic->removed);
    return groups_spread(&flow->groups, AT_CELLS, sizeof(double), flow->kept, kinetic->kept);
}

Status exchange_targets(Flow *flow) {
    Flow *kinetic = flow->kinetic;
    return spread_table(flow, AT_CELLS, flow->stored ? &flow->added : &flow->targets,
                        flow->stored ? &kinetic->added : &kinetic->targets);
}

static Status sum_all(const Flow *flow, Places places, size_t bytes, const void *parts, void *sums) {
    return groups_sum(&flow->groups, places, bytes, (int)(bytes / sizeof(double)), parts, sums);
}

Status exchange_sum_conserved(const Flow *flow, Places places, const Conserved *parts, Conserved *sums) {
    return groups_sum(&flow->groups, places, sizeof *sums, CONSERVED_MOMENTUM + 3, parts, sums);
}

Status exchange_sum_masses(const Flow *flow, Places places, const double *parts, double *sums) {
    return sum_all(flow, places, species_entries(&flow->phase, 1) * sizeof *sums, parts, sums);
}

static Status sum_moments_of(const Flow *flow, const Moments *parts, const SpeciesMoments *species_parts,
                             Moments *sums, SpeciesMoments *species_sums) {
    TRY(groups_sum(&flow->groups, AT_CELLS, sizeof *sums, moment_count(flow->phase.grid->space), parts,
                   sums));
    return sum_all(flow, AT_CELLS, species_entries(&flow->phase, 1) * sizeof *species_sums, species_parts,
                   species_sums);
}

static Status sum_moments(Flow *flow) {
    return sum_moments_of(flow, flow->kinetic->moments, flow->kinetic->species_moments, flow->moments,
                          flow->species_moments);
}

Status exchange_moments(Flow *flow) {
    const Flow *kinetic = flow->kinetic;
    if (kinetic == flow)
        return STATUS_OK;
    TRY(sum_all(flow, AT_CELLS, sizeof(double), kinetic->floored_mass, flow->floored_mass));
    memset(kinetic->floored_mass, 0, (size_t)kinetic->domain->cells * sizeof(double));
    return sum_moments(flow);
}

Status exchange_measure(Flow *flow) {
    TRY(exchange_deferred(flow));
    flow_apply_deferred(flow->kinetic);
    flow_measure(flow->kinetic, &flow->kinetic->f);
    return sum_moments(flow);
}

static Status spread_emission(Flow *flow) {
    const Transport *owned = &flow->transport, *kinetic = &flow->kinetic->transport;
    TRY(spread_table(flow, AT_BOUNDARY_FACES, &owned->inflow, &kinetic->inflow));
    if (owned->scattering)
        TRY(groups_spread(&flow->groups, AT_WALL_FACES, owned->scattering->face_bytes,
                          owned->scattering->faces, kinetic->scattering->faces));
    return groups_spread(&flow->groups, AT_BOUNDARY_FACES, sizeof(double), owned->inflow_scale,
                         kinetic->inflow_scale);
}

static Status sum_populations(Flow *flow) {
    const Scattering *sums = flow->transport.scattering, *parts = flow->kinetic->transport.scattering;
    if (!sums)
        return STATUS_OK;
    return sum_all(flow, AT_WALL_FACES, sums->face_sums * sizeof(ArrivalSums), parts->arrivals,
                   sums->arrivals);
}

/* What arrives at one wall face. */
typedef struct {
    Conserved total;
    double species[GAS_MAX_SPECIES];
} Arrival;

static Status sum_arrivals(Flow *flow, Arena *scratch) {
    const Walls *parts = &flow->kinetic->walls;
    Arrival *sent = ARENA_NEW(scratch, Arrival, parts->count);
    Arrival *sums = ARENA_NEW(scratch, Arrival, flow->walls.count);
    TRY(collective_status(flow->domain->comm, arena_check(scratch)));
    for (int n = 0; n < parts->count; n++) {
        sent[n].total = parts->faces[n].arriving;
        if (parts->faces[n].species)
            memcpy(sent[n].species, parts->faces[n].species->arriving, sizeof sent[n].species);
    }
    TRY(groups_sum(&flow->groups, AT_WALL_FACES, sizeof(Arrival),
                   CONSERVED_SLOTS + (int)species_entries(&flow->phase, 1), sent, sums));
    for (int n = 0; n < flow->walls.count; n++) {
        WallFace *wall = &flow->walls.faces[n];
        wall->arriving = sums[n].total;
        if (wall->species)
            memcpy(wall->species->arriving, sums[n].species, sizeof sums[n].species);
    }
    return sum_populations(flow);
}

Status exchange_update_walls(Flow *flow) {
    Flow *kinetic = flow->kinetic;
    walls_sum_arrivals(&kinetic->walls, &kinetic->f, &kinetic->deferred);
    Arena scratch = {0};
    Status status = kinetic == flow ? STATUS_OK : sum_arrivals(flow, &scratch);
    arena_free(&scratch);
    TRY(status);
    walls_emit(&flow->walls);
    return spread_emission(flow);
}

static Status spread_sources(Flow *flow) {
    TRY(exchange_targets(flow));
    TRY(groups_spread(&flow->groups, AT_CELLS, sizeof(double), flow->collisions, flow->kinetic->collisions));
    return spread_emission(flow);
}

Status exchange_sweep(Flow *flow) {
    const BeamSweep *parts = &flow->kinetic->sweep.data, *sums = &flow->sweep.data;
    TRY(spread_sources(flow));
    TRY(upwind_sweep_run(&flow->kinetic->sweep));
    flow->transport.boundary_flux = flow->kinetic->transport.boundary_flux;
    TRY(sum_moments_of(flow, parts->departures, parts->species_departures, sums->departures,
                       sums->species_departures));
    TRY(exchange_sum_conserved(flow, AT_WALL_FACES, parts->arriving, sums->arriving));
    TRY(exchange_sum_conserved(flow, AT_WALL_FACES, parts->sent, sums->sent));
    TRY(sum_populations(flow));
    TRY(exchange_sum_masses(flow, AT_WALL_FACES, parts->species_arriving, sums->species_arriving));
    return exchange_sum_masses(flow, AT_WALL_FACES, parts->species_sent, sums->species_sent);
}

Status exchange_visit_blocks(Flow *flow, BlockVisitor visit, void *context) {
    if (!flow->stored)
        TRY(spread_sources(flow));
    TRY(groups_spread(&flow->groups, AT_CELLS, sizeof(Moments), flow->moments, flow->kinetic->moments));
    return collective_status(flow->domain->comm, flow_visit_blocks(flow->kinetic, visit, context));
}

typedef struct {
    const Flow *kinetic;
    BlockSummand add;
    double *sums;
} Summation;

static void add_block(void *context, int block, const void *values) {
    const Summation *summation = context;
    summation->add(summation->kinetic, block, values, summation->sums);
}

Status exchange_sum_blocks(Flow *flow, BlockSummand add, int width, Arena *arena, double **sums) {
    const Flow *kinetic = flow->kinetic;
    size_t bytes = (size_t)width * sizeof(double);
    double *parts = arena_allocate(arena, (size_t)kinetic->domain->cells, bytes);
    *sums = kinetic == flow ? parts : arena_allocate(arena, (size_t)flow->domain->cells, bytes);
    TRY(collective_status(flow->domain->comm, arena_check(arena)));
    TRY(exchange_visit_blocks(flow, add_block, &(Summation){.kinetic = kinetic, .add = add, .sums = parts}));
    return sum_all(flow, AT_CELLS, bytes, parts, *sums);
}
