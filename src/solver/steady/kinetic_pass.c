/* transport_pass hands over one block of velocities at a time. Each gets its residual, a sweep from upwind to
 * downwind and a partial one back, and its update, while it is in the cache. Across ranks the sweeps are
 * block Jacobi: ranks exchange the change, and sweep again over the cells that it reaches. */
#include "solver/steady/kinetic_pass.h"

#include <string.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "base/work_counts.h"
#include "mesh/halo.h"
#include "solver/flow/exchange.h"
#include "transport/boundary_kernels.h"
#include "transport/sweep_order.h"

/* Above this Knudsen number, the change that a sweep finds flies through the whole mesh. */
static const double FAR_REACHING_KNUDSEN = 0.5;

/* How often the ranks exchange the change and sweep again. A change crosses one boundary between ranks in
 * each round, and the correction carries it the rest of the way. More than two rounds save no passes. A round
 * costs a fifth of a pass, which it wins back only where the change would reach several boundaries. */
static int halo_rounds(const Domain *domain, double knudsen) {
    enum { COSTLY = 2 }; /* a boundary that the flow's information must cross counts double */
    enum { MOST_FOR_NO_ROUND = 1, MOST_FOR_ONE_ROUND = 6 };
    const Mesh *mesh = domain->mesh;
    bool joined = mesh_has_boundary(mesh, BOUNDARY_PERIODIC) || mesh_has_boundary(mesh, BOUNDARY_CUT);
    double reach = domain->dimensions == 1 ? 1 : fmin(1, knudsen / FAR_REACHING_KNUDSEN);
    double crossings = joined ? COSTLY : 0;
    for (int d = 0; d < 3; d++) {
        bool costly = domain->dimensions == 1 || mesh_has_wall_across(mesh, d);
        crossings += reach * (domain->ranks_along[d] - 1) * (costly ? COSTLY : 1);
    }
    if (crossings <= MOST_FOR_NO_ROUND)
        return 0;
    return crossings <= MOST_FOR_ONE_ROUND ? 1 : 2;
}

static PassArrays allocate_arrays(const Flow *flow, Arena *arena) {
    const PhaseSpace *phase = &flow->phase;
    int cells = flow->domain->cells, walls = flow->walls.count;
    return (PassArrays){.diagonal = ARENA_NEW(arena, double, cells),
                        .transport_term = ARENA_NEW(arena, Conserved, cells),
                        .outflow = ARENA_NEW(arena, Conserved, cells),
                        .wall_arrivals = ARENA_NEW(arena, Conserved, walls),
                        .species_inflow = ARENA_NEW(arena, double, species_entries(phase, cells)),
                        .species_outflow = ARENA_NEW(arena, double, species_entries(phase, cells)),
                        .species_arrivals = ARENA_NEW(arena, double, species_entries(phase, walls))};
}

static Status allocate(KineticPass *pass) {
    const Flow *flow = pass->flow->kinetic;
    const Domain *domain = flow->domain;
    const PhaseSpace *phase = &flow->phase;
    Arena *arena = &pass->flow->arena;
    SweepSystem *system = &pass->system;
    pass->kinetic = allocate_arrays(flow, arena);
    pass->owned = flow == pass->flow ? pass->kinetic : allocate_arrays(pass->flow, arena);
    pass->order = ARENA_NEW(arena, uint32_t, (size_t)block_range_size(flow->f.blocks) * domain->cells);
    system->diagonal = pass->kinetic.diagonal;
    system->transport_term = pass->kinetic.transport_term;
    system->species_inflow = pass->kinetic.species_inflow;
    system->species_outflow = pass->kinetic.species_outflow;
    system->species_moments = flow->species_moments;
    system->right_side = arena_allocate(arena, (size_t)domain->cells, phase->cell_bytes);
    system->change[0] = arena_allocate(arena, (size_t)domain->ghosted_cells, phase->cell_bytes);
    /* Around an axis, a block's sweep reads the change of the angle before it. */
    system->change[1] = domain->mesh->axisymmetric
                            ? arena_allocate(arena, (size_t)domain->ghosted_cells, phase->cell_bytes)
                            : system->change[0];
    if (flow->coupled_term) {
        pass->term = distribution_allocate(arena, phase, domain->cells);
        system->coupled = true;
        system->collision_term = &pass->term;
    }
    TRY(arena_check(arena));
    return sweep_order_fill(domain, phase->grid, flow->f.blocks, pass->order);
}

Status kinetic_pass_init(KineticPass *pass, Flow *flow) {
    *pass = (KineticPass){
        .flow = flow,
        .kernels = CHOOSE_VARIANT(sweep_kernels, flow->phase.precision),
        /* The limited scheme has no negative values, so the floor only guards iterations on their way there.
         */
        .system = {.floor = {.lowest = flow->transport.limiter == LIMITER_NONE ? -INFINITY : 0,
                             .added_mass = flow->kinetic->floored_mass},
                   .targets = &flow->kinetic->added},
        /* In 3D that would take six cells in ten again, and in a supersonic stream it saves no pass. */
        .sweeps_back = flow->domain->dimensions < 3 || flow->plan->mach <= 1,
        .halo_rounds = halo_rounds(flow->kinetic->domain, flow->plan->knudsen),
    };
    return collective_status(flow->domain->comm, allocate(pass));
}

static Status sweep_block(const KineticPass *pass, int block) {
    const Transport *transport = &pass->flow->kinetic->transport;
    const Halo *halo = &transport->domain->halo[0];
    const uint32_t *order =
        pass->order + (size_t)(block - transport->blocks.first) * (size_t)transport->domain->cells;
    char *change = pass->system.change[block % 2];
    for (int n = 0; n < halo->count; n++)
        memset(change + (size_t)halo->ghosts[n] * transport->phase->cell_bytes, 0,
               transport->phase->cell_bytes);
    for (int round = 0; round <= pass->halo_rounds; round++) {
        uint32_t reached = round == 0 ? 0 : SWEEP_FROM_HALO;
        if (round > 0)
            TRY(halo_exchange(halo, transport->unit, change));
        log_begin(EVENT_SWEEP);
        int solved = pass->kernels->sweep(transport, block, &pass->system, order, reached, false);
        if (pass->sweeps_back)
            solved +=
                pass->kernels->sweep(transport, block, &pass->system, order, reached | SWEEP_AGAINST, true);
        work_count(WORK_CELL_SWEEPS, solved);
        log_end(EVENT_SWEEP);
    }
    return STATUS_OK;
}

/* Sums what the change sends into each wall face. The kernel extrapolates from two cells, so giving it the
 * same values twice makes it first order, like the sweeps. */
static void add_wall_arrivals(const KineticPass *pass, int block) {
    const Walls *walls = &pass->flow->kinetic->walls;
    const Transport *transport = walls->transport;
    size_t bytes = transport->phase->cell_bytes;
    for (int n = 0; n < walls->count; n++) {
        int boundary = walls->faces[n].boundary;
        const char *change = (char *)pass->system.change[block % 2] +
                             (size_t)transport->domain->boundary[boundary].ghosted * bytes;
        memcpy(walls->two_cells, change, bytes);
        memcpy((char *)walls->two_cells + bytes, change, bytes);
        transport->boundary_kernels->add_leaving(transport, block, boundary, walls->two_cells,
                                                 &pass->kinetic.wall_arrivals[n]);
        if (is_mixture(transport->phase))
            transport->boundary_kernels->add_species_leaving(transport, block, boundary, walls->two_cells,
                                                             pass->kinetic.species_arrivals +
                                                                 species_entries(transport->phase, n));
    }
}

static Status solve_block(void *context, const BlockView *view) {
    const KineticPass *pass = context;
    Flow *flow = pass->flow->kinetic;
    log_begin(EVENT_FLUXES);
    flow->transport.kernels->residual(&flow->transport, view, &pass->system);
    log_end(EVENT_FLUXES);
    work_count(WORK_CELL_UPDATES, flow->domain->cells);
    TRY(sweep_block(pass, view->block));
    log_begin(EVENT_UPDATE);
    add_wall_arrivals(pass, view->block);
    if (flow->coupled_term)
        pass->kernels->store_change(&flow->transport, view->block, &pass->system, &pass->term,
                                    pass->kinetic.outflow);
    else
        pass->kernels->add_change(&flow->transport, view->block, &pass->system, &flow->f, flow->moments,
                                  pass->kinetic.outflow);
    log_end(EVENT_UPDATE);
    return STATUS_OK;
}

static void clear_sums(const Flow *kinetic, const PassArrays *sums) {
    size_t cells = (size_t)kinetic->domain->cells;
    memset(kinetic->moments, 0, cells * sizeof(Moments));
    memset(sums->wall_arrivals, 0, (size_t)kinetic->walls.count * sizeof(Conserved));
    memset(sums->outflow, 0, cells * sizeof(Conserved));
    memset(sums->transport_term, 0, cells * sizeof(Conserved));
    size_t entries = species_entries(&kinetic->phase, kinetic->domain->cells);
    memset(kinetic->species_moments, 0, entries * sizeof(SpeciesMoments));
    memset(sums->species_inflow, 0, entries * sizeof(double));
    memset(sums->species_outflow, 0, entries * sizeof(double));
    memset(sums->species_arrivals, 0,
           species_entries(&kinetic->phase, kinetic->walls.count) * sizeof(double));
}

static Status sum_over_groups(const KineticPass *pass) {
    Flow *flow = pass->flow;
    const PassArrays *parts = &pass->kinetic, *sums = &pass->owned;
    flow->transport.boundary_flux = flow->kinetic->transport.boundary_flux;
    TRY(exchange_sum_conserved(flow, AT_CELLS, parts->transport_term, sums->transport_term));
    TRY(exchange_sum_conserved(flow, AT_CELLS, parts->outflow, sums->outflow));
    TRY(exchange_sum_conserved(flow, AT_WALL_FACES, parts->wall_arrivals, sums->wall_arrivals));
    TRY(exchange_sum_masses(flow, AT_CELLS, parts->species_inflow, sums->species_inflow));
    TRY(exchange_sum_masses(flow, AT_CELLS, parts->species_outflow, sums->species_outflow));
    TRY(exchange_sum_masses(flow, AT_WALL_FACES, parts->species_arrivals, sums->species_arrivals));
    return exchange_moments(flow);
}

Status kinetic_pass_run(KineticPass *pass) {
    Flow *kinetic = pass->flow->kinetic;
    TRY(groups_spread(&pass->flow->groups, AT_CELLS, sizeof(double), pass->owned.diagonal,
                      pass->kinetic.diagonal));
    clear_sums(kinetic, &pass->kinetic);
    TRY(transport_pass(&kinetic->transport,
                       &(PassInput){.source = &kinetic->f, .deferred = kinetic->deferred}, solve_block,
                       pass));
    kinetic->deferred = (DeferredUpdate){0};
    return sum_over_groups(pass);
}
