/* A rank gathers the cells of a slab and writes each of its fields, so that its memory does not grow with the
 * mesh. The wall faces are on every rank already. */
#include "io/results/cgns_fields.h"

#include <stdio.h>
#include <string.h>

#include "base/collective.h"
#include "io/files/files.h"
#include "io/results/cgns_mesh.h"
#include "io/results/quantities.h"
#include "io/results/wall_rows.h"
#include "mesh/cut/cell_shapes.h"

typedef struct {
    int file, base, zone, solution;
    Hdf5File *shared; /* unless NULL, takes the place of those four */
    double *column;   /* one field of a slab or a patch */
    int dimensions;   /* of the mesh */
} Destination;

/* A generous allowance for the HDF5 nodes of one field in one zone. */
static const double FIELD_OVERHEAD_BYTES = 3e3;

double cgns_fields_bytes(const Solution *solution) {
    const Mesh *mesh = solution->plan->mesh;
    double zones = 2 + mesh->patch_count + wall_zone_count(mesh, WALL_BASE);
    double places = (double)mesh_cell_count(mesh) + solution->face_count + wall_zones_most_elements(mesh);
    return (CELL_FIELD_COUNT + solution->levels) * (sizeof(double) * places + FIELD_OVERHEAD_BYTES * zones);
}

static Status begin_solution(Destination *target, const char *name) {
    return cgns_status(cg_sol_write(target->file, target->base, target->zone, name, CGNS_ENUMV(CellCenter),
                                    &target->solution));
}

/* What a list of quantities is taken from: a record for each place of a box of the zone. */
typedef struct {
    const void *records;
    size_t record_bytes;
    Box box;
    bool whole_zone; /* a wall, written at once; its box is in the block's indices rather than the zone's */
} Source;

static Status write_field(const Destination *target, const Quantity *quantity, const Source *source) {
    const Box *box = &source->box;
    quantity_column(quantity, source->records, source->record_bytes, (size_t)box_size(box), target->column);
    if (target->shared) {
        slab_write(target->shared, quantity->cgns_name, target->dimensions, box, target->column);
        return STATUS_OK;
    }
    int field = 0;
    if (source->whole_zone) {
        TRY_CGNS(cg_field_write(target->file, target->base, target->zone, target->solution,
                                CGNS_ENUMV(RealDouble), quantity->cgns_name, target->column, &field));
    } else {
        cgsize_t low[3], high[3];
        cgns_range(box, low, high);
        TRY_CGNS(cg_field_partial_write(target->file, target->base, target->zone, target->solution,
                                        CGNS_ENUMV(RealDouble), quantity->cgns_name, low, high,
                                        target->column, &field));
        bool has_units = box->first[0] + box->first[1] + box->first[2] > 0; /* from the first slab */
        if (has_units)
            return STATUS_OK;
    }
    TRY_CGNS(cg_goto(target->file, target->base, "Zone_t", target->zone, "FlowSolution_t", target->solution,
                     quantity->cgns_name, 0, "end"));
    return cgns_write_exponents(quantity->exponents);
}

/* ParaView joins a vector only if it has as many components as the mesh. */
static bool is_z_component(const Quantity *quantity) {
    return strchr(quantity->cgns_name, 'Z') && strstr(quantity->name, "_z");
}

static Status write_quantities(const Destination *target, const Quantity *list, const Source *source) {
    for (const Quantity *quantity = list; quantity->name; quantity++)
        if (quantity->cgns_name && !(target->dimensions == 2 && is_z_component(quantity)))
            TRY(write_field(target, quantity, source));
    return STATUS_OK;
}

static Status write_gas_fractions(const Destination *target, const Mesh *mesh, const Box *piece,
                                  double *fractions) {
    static const Quantity GAS_FRACTION = {.name = "gas_fraction", .cgns_name = "GasFraction"};
    for (int64_t n = 0; n < box_size(piece); n++) {
        int cell[3];
        box_index(piece, n, cell);
        fractions[n] = mesh_cell_gas_fraction(mesh, cell);
    }
    return write_field(target, &GAS_FRACTION,
                       &(Source){.records = fractions, .record_bytes = sizeof *fractions, .box = *piece});
}

typedef struct {
    Destination target;
    const Solution *solution;
    CellFields *cells; /* [place in the slab], as are the next two */
    double *populations, *gas_fractions;
} SlabWriter;

/* Only a rank that `writes` gets room for a slab. */
static Status create_slab_writer(const Solution *solution, bool writes, Arena *arena, SlabWriter *writer) {
    const Mesh *mesh = solution->plan->mesh;
    int64_t slab = writes ? SLAB_PLACES : 0;
    slab = mesh_cell_count(mesh) < slab ? mesh_cell_count(mesh) : slab;
    *writer = (SlabWriter){.target = {.base = FLOW_BASE,
                                      .zone = 1,
                                      .column = ARENA_NEW(arena, double, slab + solution->face_count),
                                      .dimensions = mesh->dimensions},
                           .solution = solution,
                           .cells = ARENA_NEW(arena, CellFields, slab),
                           .populations = ARENA_NEW(arena, double, solution->levels *slab),
                           .gas_fractions = ARENA_NEW(arena, double, slab)};
    return collective_status(solution->comm, arena_check(arena));
}

/* Collective. */
static Status gather_slab(const SlabWriter *writer, const Box *slab) {
    const Solution *solution = writer->solution;
    MPI_Comm comm = solution->comm;
    TRY(box_transfer(comm, CELL_FIELD_COUNT, &solution->box, solution->cells, slab, writer->cells));
    if (solution->levels == 0)
        return STATUS_OK;
    return box_transfer(comm, solution->levels, &solution->box, solution->populations, slab,
                        writer->populations);
}

static Status write_slab(const SlabWriter *writer, const Box *slab) {
    const Solution *solution = writer->solution;
    const Mesh *mesh = solution->plan->mesh;
    Source moments = {.records = writer->cells, .record_bytes = sizeof(CellFields), .box = *slab};
    TRY(write_quantities(&writer->target, solution->cell_quantities, &moments));
    Source fractions = {
        .records = writer->populations, .record_bytes = solution->levels * sizeof(double), .box = *slab};
    for (int level = 0; level < solution->levels; level++) {
        char name[CGNS_NAME_SIZE];
        (void)snprintf(name, sizeof name, "MassFractionLevel%03d", level);
        Quantity population = {.name = name, .cgns_name = name, .offset = level * sizeof(double)};
        TRY(write_field(&writer->target, &population, &fractions));
    }
    return mesh->cut ? write_gas_fractions(&writer->target, mesh, slab, writer->gas_fractions) : STATUS_OK;
}

typedef struct {
    Destination target;
    const char *snapshot;
    const Solution *solution;
    PlacedFace *rows; /* of one slab */
} CutWallWriter;

static Status write_cut_wall(void *context, const WallZone *zone) {
    CutWallWriter *writer = context;
    writer->target.base = zone->base;
    writer->target.zone = zone->zone;
    TRY(begin_solution(&writer->target, writer->snapshot));
    Box whole = {.count = {zone->element_count, 1, 1}};
    for (Box piece = {0}; box_next_piece(&whole, SLAB_PLACES, &piece);) {
        const int *sources = zone->source + piece.first[0];
        for (int n = 0; n < piece.count[0]; n++)
            writer->rows[n] = zone->base == WALL_BASE ? wall_row(writer->solution, sources[n])
                                                      : wall_contact_row(writer->solution, sources[n]);
        Source rows = {.records = writer->rows, .record_bytes = sizeof(PlacedFace), .box = piece};
        TRY(write_quantities(&writer->target, WALL_QUANTITIES, &rows));
        TRY(write_quantities(&writer->target, FACET_QUANTITIES, &rows));
    }
    return STATUS_OK;
}

static Status write_cut_walls(const Destination *target, const char *name, const Solution *solution,
                              Arena *arena) {
    CutWallWriter writer = {.target = *target,
                            .snapshot = name,
                            .solution = solution,
                            .rows = ARENA_NEW(arena, PlacedFace, SLAB_PLACES)};
    writer.target.column = ARENA_NEW(arena, double, SLAB_PLACES);
    TRY(arena_check(arena));
    return wall_zones_visit(solution->plan->mesh, write_cut_wall, &writer);
}

static Status write_walls(Destination *target, const char *name, const Solution *solution) {
    const Mesh *mesh = solution->plan->mesh;
    target->base = WALL_BASE;
    for (int p = 0; p < mesh->patch_count; p++) {
        target->zone = cgns_wall_zone(mesh, p);
        if (target->zone == 0)
            continue;
        Source faces = {.records = solution_patch_faces(solution, p),
                        .record_bytes = sizeof(PlacedFace),
                        .box = patch_cells(&mesh->patches[p]),
                        .whole_zone = true};
        TRY(begin_solution(target, name));
        TRY(write_quantities(target, WALL_QUANTITIES, &faces));
    }
    return STATUS_OK;
}

static Status write_fields(int file, const char *name, const Solution *solution, bool shared, Arena *arena) {
    const Mesh *mesh = solution->plan->mesh;
    bool writes = solution->rank == 0;
    SlabWriter writer;
    TRY(create_slab_writer(solution, writes, arena, &writer));
    writer.target.file = file;
    /* After a failure the writer still takes its slabs, so that no rank is left waiting. */
    Status status = writes ? begin_solution(&writer.target, name) : STATUS_OK;
    Box whole = box_from_origin(mesh->cells);
    for (Box slab = {0}; box_next_piece(&whole, SLAB_PLACES, &slab);) {
        TRY(gather_slab(&writer, writes ? &slab : &(Box){0}));
        if (writes && status == STATUS_OK)
            status = write_slab(&writer, &slab);
        if (shared)
            break;
    }
    if (writes && status == STATUS_OK)
        status = mesh->cut ? write_cut_walls(&writer.target, name, solution, arena)
                           : write_walls(&writer.target, name, solution);
    return collective_status(solution->comm, status);
}

Status cgns_write_fields(int file, const char *name, const Solution *solution, bool shared) {
    Arena arena = {0};
    Status status = write_fields(file, name, solution, shared, &arena);
    arena_free(&arena);
    return status;
}

static Status share_fields(Hdf5File *hdf5, const Solution *solution, Arena *arena) {
    Box whole = box_from_origin(solution->plan->mesh->cells);
    SlabDealer dealer = slabs_deal(&whole, solution->comm);
    SlabWriter writer;
    TRY(create_slab_writer(solution, dealer.turn >= 0, arena, &writer));
    writer.target.shared = hdf5;
    for (Box slab; slabs_next_round(&dealer, &slab);) {
        TRY(gather_slab(&writer, &slab));
        TRY(write_slab(&writer, &slab));
    }
    return STATUS_OK;
}

Status cgns_share_fields(Hdf5File *hdf5, const char *name, const Solution *solution) {
    hdf5_group(hdf5, path_join("/Flow/Block", name).text);
    Arena arena = {0};
    Status status = share_fields(hdf5, solution, &arena);
    arena_free(&arena);
    return status;
}
