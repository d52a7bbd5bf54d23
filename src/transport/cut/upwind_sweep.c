/* Orders the beams, and passes each through the sides of the rank's box. */
#include "transport/cut/upwind_sweep.h"

#include <string.h>

#include "base/collective.h"
#include "base/log_events.h"
#include "base/work_counts.h"
#include "mesh/halo.h"
#include "transport/scattering.h"

/* The sign of each of a block's components in the mesh's frame. Its lanes agree on them. */
static void find_octant(const Transport *transport, int block, bool forward[3]) {
    const VelocityGrid *grid = transport->phase->grid;
    double velocity[3];
    memcpy(velocity, grid->velocity[grid->slot_node[(size_t)block * BLOCK_LANES]], sizeof velocity);
    wind_to_mesh(&transport->domain->wind, velocity);
    for (int d = 0; d < 3; d++)
        forward[d] = velocity[d] > 0;
}

/* A beam is followed by its images. Those that fly towards a mirror come first, and so do inward angles. */
static void list_beams(UpwindSweep *sweep) {
    const VelocityGrid *grid = sweep->transport->phase->grid;
    BlockRange blocks = sweep->transport->blocks;
    for (int first = blocks.first; first < blocks.end;) {
        Beam beam = {0};
        find_octant(sweep->transport, first, beam.forward);
        for (; first < blocks.end && beam.blocks < BEAM_BLOCKS; first += grid->images) {
            bool forward[3];
            find_octant(sweep->transport, first, forward);
            if (memcmp(forward, beam.forward, sizeof forward) != 0)
                break;
            beam.block[beam.blocks++] = first;
        }
        for (; beam.image < grid->images; beam.image++) {
            find_octant(sweep->transport, beam.block[0], beam.forward);
            sweep->beams[sweep->beam_count++] = beam;
            for (int n = 0; n < beam.blocks; n++)
                beam.block[n]++;
        }
    }
}

void upwind_sweep_allocate_sums(UpwindSweep *sweep, Transport *transport) {
    const PhaseSpace *phase = transport->phase;
    Arena *arena = &transport->arena;
    BeamSweep *data = &sweep->data;
    int cells = transport->domain->cells, walls = transport->wall_count;
    data->departures = ARENA_NEW(arena, Moments, cells);
    data->arriving = ARENA_NEW(arena, Conserved, walls);
    data->sent = ARENA_NEW(arena, Conserved, walls);
    data->species_departures = ARENA_NEW(arena, SpeciesMoments, species_entries(phase, cells));
    data->species_arriving = ARENA_NEW(arena, double, species_entries(phase, walls));
    data->species_sent = ARENA_NEW(arena, double, species_entries(phase, walls));
}

static Status allocate(UpwindSweep *sweep) {
    Transport *transport = sweep->transport;
    const PhaseSpace *phase = transport->phase;
    const SweepGraph *graph = &sweep->graph;
    Arena *arena = &transport->arena;
    BeamSweep *data = &sweep->data;
    int cells = transport->domain->cells;
    upwind_sweep_allocate_sums(sweep, transport);
    data->slots = arena_allocate(arena, (size_t)graph->slots, data->slot_bytes);
    data->work = arena_allocate(arena, 1, sweep->kernels->work_bytes(phase, graph->most_ports));
    if (phase->grid->axes.cylindrical)
        data->angular = arena_allocate(arena, (size_t)cells, data->slot_bytes);
    for (int side = 0; side < MESH_SIDES; side++) {
        const BoxSide *faces = &graph->sides[side];
        size_t sets = faces->mirror ? (size_t)phase->grid->images : faces->neighbour != MPI_PROC_NULL;
        sweep->crossing[side] = arena_allocate(arena, sets * (size_t)faces->count, data->slot_bytes);
    }
    sweep->sending = ARENA_NEW(arena, MPI_Request, MESH_SIDES * graph->slabs);
    sweep->beams = ARENA_NEW(arena, Beam, block_range_size(transport->blocks));
    sweep->stream = gaussian_table_allocate(arena, phase, 1);
    return arena_check(arena);
}

Status upwind_sweep_init(UpwindSweep *sweep, Transport *transport, const GasState *freestream,
                         const GaussianTable *targets, const double *collisions) {
    const PhaseSpace *phase = transport->phase;
    sweep->transport = transport;
    sweep->kernels = CHOOSE_VARIANT(beam_kernels, phase->precision);
    sweep->data = (BeamSweep){.transport = transport,
                              .graph = &sweep->graph,
                              .targets = targets,
                              .collisions = collisions,
                              .slot_bytes = BEAM_BLOCKS * phase->cell_bytes};
    bool has_cells = transport->domain->cells > 0;
    if (has_cells)
        TRY(sweep_graph_init(&sweep->graph, transport->domain, &transport->arena));
    TRY(allocate(sweep));
    for (int n = 0; n < MESH_SIDES * sweep->graph.slabs; n++)
        sweep->sending[n] = MPI_REQUEST_NULL;
    if (has_cells)
        list_beams(sweep);
    Target stream =
        collider_equilibrium(transport->collider, freestream, transport->collider->freestream_fractions);
    collider_store(transport->collider, &stream, 1, &sweep->stream, 0);
    return halo_unit_create(sweep->data.slot_bytes, &sweep->unit);
}

void upwind_sweep_release(UpwindSweep *sweep) {
    halo_unit_free(&sweep->unit);
}

static char *slot_of_face(const UpwindSweep *sweep, int side, int face) {
    return sweep->data.slots + (size_t)sweep->graph.sides[side].slot[face] * sweep->data.slot_bytes;
}

/* Copies the faces of a side from `first` up to `end`, into their slots or out of them. */
static void unpack(const UpwindSweep *sweep, int side, int first, int end, const char *packed) {
    size_t bytes = sweep->data.slot_bytes;
    for (int face = first; face < end; face++)
        memcpy(slot_of_face(sweep, side, face), packed + face * bytes, bytes);
}

static void pack(const UpwindSweep *sweep, int side, int first, int end, char *packed) {
    size_t bytes = sweep->data.slot_bytes;
    for (int face = first; face < end; face++)
        memcpy(packed + face * bytes, slot_of_face(sweep, side, face), bytes);
}

static char *mirror_faces(const UpwindSweep *sweep, int side, int image) {
    return sweep->crossing[side] + (size_t)image * sweep->graph.sides[side].count * sweep->data.slot_bytes;
}

static void enter_boundary(UpwindSweep *sweep, const Beam *beam, int side) {
    const VelocityGrid *grid = sweep->transport->phase->grid;
    const BoxSide *faces = &sweep->graph.sides[side];
    if (faces->neighbour != MPI_PROC_NULL)
        return;
    if (faces->mirror) {
        int image = grid->mirror_block[beam->block[0]][side / 2] % grid->images;
        unpack(sweep, side, 0, faces->count, mirror_faces(sweep, side, image));
        return;
    }
    sweep->kernels->fill_slot(&sweep->data, beam, &sweep->stream, 0, slot_of_face(sweep, side, 0));
    for (int face = 1; face < faces->count; face++)
        memcpy(slot_of_face(sweep, side, face), slot_of_face(sweep, side, 0), sweep->data.slot_bytes);
    if (!sweep->knows_inflow)
        sweep->kernels->add_side_flux(&sweep->data, beam, side, &sweep->inflow.entering,
                                      sweep->inflow.species_inflow);
}

/* Through the outer boundary. */
typedef struct {
    Conserved total;
    double species[GAS_MAX_SPECIES];
} Leaving;

static void leave_boundary(UpwindSweep *sweep, const Beam *beam, int side, Leaving *leaving) {
    const BoxSide *faces = &sweep->graph.sides[side];
    if (faces->mirror)
        pack(sweep, side, 0, faces->count, mirror_faces(sweep, side, beam->image));
    else if (faces->neighbour == MPI_PROC_NULL)
        sweep->kernels->add_side_flux(&sweep->data, beam, side, &leaving->total, leaving->species);
}

typedef enum { RECEIVE, SEND } Crossing;

/* Moves one slab's faces through a side that has a rank beyond it. */
static Status cross(UpwindSweep *sweep, Crossing crossing, int side, int slab) {
    const BoxSide *faces = &sweep->graph.sides[side];
    if (faces->neighbour == MPI_PROC_NULL)
        return STATUS_OK;
    MPI_Comm comm = sweep->transport->domain->comm;
    MPI_Request *sending = &sweep->sending[side * sweep->graph.slabs + slab];
    int first = faces->first_of_slab[slab], end = faces->first_of_slab[slab + 1];
    char *message = sweep->crossing[side] + (size_t)first * sweep->data.slot_bytes;
    TRY_MPI(MPI_Wait(sending, MPI_STATUS_IGNORE));
    if (crossing == SEND) {
        pack(sweep, side, first, end, sweep->crossing[side]);
        TRY_MPI(MPI_Isend(message, end - first, sweep->unit, faces->neighbour, side, comm, sending));
        return STATUS_OK;
    }
    TRY_MPI(MPI_Recv(message, end - first, sweep->unit, faces->neighbour, side ^ 1, comm, MPI_STATUS_IGNORE));
    unpack(sweep, side, first, end, sweep->crossing[side]);
    return STATUS_OK;
}

static int upwind_side(const Beam *beam, int direction) {
    return 2 * direction + !beam->forward[direction];
}

static Status sweep_slab(UpwindSweep *sweep, const Beam *beam, int slab) {
    const Domain *domain = sweep->transport->domain;
    int last = domain->dimensions - 1;
    IndexRange cells = range_of(domain->count);
    cells.begin[last] = slab * SLAB_LAYERS;
    if (slab + 1 < sweep->graph.slabs)
        cells.end[last] = (slab + 1) * SLAB_LAYERS;
    for (int d = 0; d < last; d++)
        TRY(cross(sweep, RECEIVE, upwind_side(beam, d), slab));
    log_begin(EVENT_SWEEP);
    sweep->kernels->sweep(&sweep->data, beam, &cells);
    log_end(EVENT_SWEEP);
    for (int d = 0; d < last; d++)
        TRY(cross(sweep, SEND, upwind_side(beam, d) ^ 1, slab));
    return STATUS_OK;
}

/* The two sides across the last direction have all their faces in the first slab's list. */
static Status sweep_beam(UpwindSweep *sweep, const Beam *beam, Leaving *leaving) {
    int last = sweep->transport->domain->dimensions - 1, slabs = sweep->graph.slabs;
    log_begin(EVENT_BOUNDARIES);
    for (int d = 0; d <= last; d++)
        enter_boundary(sweep, beam, upwind_side(beam, d));
    log_end(EVENT_BOUNDARIES);
    TRY(cross(sweep, RECEIVE, upwind_side(beam, last), 0));
    for (int n = 0; n < slabs; n++)
        TRY(sweep_slab(sweep, beam, beam->forward[last] ? n : slabs - 1 - n));
    TRY(cross(sweep, SEND, upwind_side(beam, last) ^ 1, 0));
    log_begin(EVENT_BOUNDARIES);
    for (int d = 0; d <= last; d++)
        leave_boundary(sweep, beam, upwind_side(beam, d) ^ 1, leaving);
    log_end(EVENT_BOUNDARIES);
    double visits = (double)sweep->transport->domain->box_cells * beam->blocks;
    work_count(WORK_CELL_UPDATES, visits);
    work_count(WORK_CELL_SWEEPS, visits);
    return STATUS_OK;
}

static Status sweep_beams(UpwindSweep *sweep, BlockVisitor visit, void *context) {
    Transport *transport = sweep->transport;
    BeamSweep *data = &sweep->data;
    memset(data->departures, 0, (size_t)transport->domain->cells * sizeof(Moments));
    memset(data->arriving, 0, (size_t)transport->wall_count * sizeof(Conserved));
    memset(data->sent, 0, (size_t)transport->wall_count * sizeof(Conserved));
    const PhaseSpace *phase = transport->phase;
    memset(data->species_departures, 0,
           species_entries(phase, transport->domain->cells) * sizeof(SpeciesMoments));
    memset(data->species_arriving, 0, species_entries(phase, transport->wall_count) * sizeof(double));
    memset(data->species_sent, 0, species_entries(phase, transport->wall_count) * sizeof(double));
    scattering_clear_arrivals(transport->scattering, transport->wall_count);
    Leaving leaving = {0};
    for (const Beam *beam = sweep->beams; beam < sweep->beams + sweep->beam_count; beam++) {
        TRY(sweep_beam(sweep, beam, &leaving));
        for (int n = 0; data->keeps && n < beam->blocks; n++)
            visit(context, beam->block[n], distribution_at(&data->kept, n, 0));
    }
    TRY_MPI(MPI_Waitall(MESH_SIDES * sweep->graph.slabs, sweep->sending, MPI_STATUSES_IGNORE));
    sweep->knows_inflow = true;
    BoundaryFlux *boundary = &transport->boundary_flux;
    *boundary = sweep->inflow;
    for (int k = 0; k < CONSERVED_SLOTS; k++)
        boundary->net_inflow.of[k] = boundary->entering.of[k] - leaving.total.of[k];
    for (int s = 0; s < phase->species; s++)
        boundary->species_inflow[s] -= leaving.species[s];
    return STATUS_OK;
}

Status upwind_sweep_run(UpwindSweep *sweep) {
    return sweep_beams(sweep, NULL, NULL);
}

Status upwind_sweep_visit(UpwindSweep *sweep, BlockVisitor visit, void *context) {
    const Domain *domain = sweep->transport->domain;
    BeamSweep *data = &sweep->data;
    Arena arena = {0};
    data->kept = distribution_allocate_blocks(&arena, sweep->transport->phase,
                                              (BlockRange){.end = BEAM_BLOCKS}, domain->cells);
    data->keeps = true;
    Status status = collective_status(domain->comm, arena_check(&arena));
    if (status == STATUS_OK)
        status = sweep_beams(sweep, visit, context);
    data->keeps = false;
    arena_free(&arena);
    return status;
}
