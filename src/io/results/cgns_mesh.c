/* Writes zones through the CGNS mid-level library. The block's nodes are computed and written slab by slab.
 */
#include "io/results/cgns_mesh.h"

#include <stdio.h>

#include "base/collective.h"
#include "io/files/files.h"
#include "io/results/solution.h"
#include "mesh/cut/control_volumes.h"

Status cgns_status(int code) {
    if (code == CG_OK)
        return STATUS_OK;
    return FAIL(STATUS_FAILED, "cannot write the CGNS file (%s); check the disk space and quota",
                cg_get_error());
}

int cgns_wall_zone(const Mesh *mesh, int patch) {
    if (mesh->dimensions == 1 || mesh->cut || mesh->patches[patch].kind != BOUNDARY_WALL)
        return 0;
    int zone = 0;
    for (int p = 0; p <= patch; p++)
        zone += mesh->patches[p].kind == BOUNDARY_WALL;
    return zone;
}

int cgns_zone_count(const Mesh *mesh, int base) {
    int count = wall_zone_count(mesh, base);
    for (int p = 0; p < mesh->patch_count && base == WALL_BASE; p++)
        count += cgns_wall_zone(mesh, p) > 0;
    return count;
}

Status cgns_write_exponents(const float exponents[4]) {
    if (exponents[0] == 0 && exponents[1] == 0 && exponents[2] == 0 && exponents[3] == 0)
        return cgns_status(cg_dataclass_write(CGNS_ENUMV(NondimensionalParameter)));
    float with_angle[5] = {exponents[0], exponents[1], exponents[2], exponents[3], 0};
    return cgns_status(cg_exponents_write(CGNS_ENUMV(RealSingle), with_angle));
}

void cgns_range(const Box *box, cgsize_t low[3], cgsize_t high[3]) {
    for (int d = 0; d < 3; d++) {
        low[d] = box->first[d] + 1;
        high[d] = box->first[d] + box->count[d];
    }
}

/* A generous allowance for the HDF5 nodes of one zone or boundary. */
static const double ZONE_OVERHEAD_BYTES = 3e4;

double cgns_mesh_bytes(const Mesh *mesh) {
    double nodes = 1;
    for (int d = 0; d < mesh->dimensions; d++)
        nodes *= mesh->cells[d] + 3; /* with a wall on either side */
    double element_bytes = 3 * (sizeof(double[3]) + sizeof(cgsize_t));
    double zones = mesh->patch_count + 2 + wall_zone_count(mesh, WALL_BASE);
    return sizeof(double[3]) * nodes + element_bytes * wall_zones_most_elements(mesh) +
           ZONE_OVERHEAD_BYTES * zones;
}

/* A 1D mesh has three coordinates, because the gas between plates moves across it. */
static int coordinate_count(const Mesh *mesh) {
    return mesh->dimensions == 2 ? 2 : 3;
}

static Box patch_nodes(const Mesh *mesh, const Patch *patch) {
    Box nodes = patch_cells(patch);
    for (int d = 0; d < mesh->dimensions; d++)
        nodes.count[d] += d != patch->side / 2;
    nodes.first[patch->side / 2] += patch->side % 2;
    return nodes;
}

typedef struct {
    int file, base, zone;
    const Mesh *mesh;
    Box nodes;    /* in the block */
    Box own;      /* the same nodes in the zone's own indices */
    double *slab; /* [3][SLAB_PLACES] */
    bool first_slab_only;
} Zone;

static const char *const COORDINATES[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};

static Status write_coordinate_units(const Zone *zone) {
    for (int d = 1; d <= coordinate_count(zone->mesh); d++) {
        TRY_CGNS(cg_goto(zone->file, zone->base, "Zone_t", zone->zone, "GridCoordinates_t", 1, "DataArray_t",
                         d, "end"));
        TRY(cgns_write_exponents((float[]){0, 1, 0, 0}));
    }
    return STATUS_OK;
}

static void compute_slab(const Zone *zone, const Box *piece) {
    for (int64_t n = 0, first = box_offset(&zone->own, piece->first); n < box_size(piece); n++) {
        int index[3];
        double position[3];
        box_index(&zone->nodes, first + n, index);
        zone->mesh->node(zone->mesh, index, position);
        for (int64_t d = 0; d < 3; d++)
            zone->slab[d * SLAB_PLACES + n] = position[d];
    }
}

static Status write_coordinates(const Zone *zone) {
    int coordinate = 0, coordinates = coordinate_count(zone->mesh);
    for (Box piece = {0}; box_next_piece(&zone->own, SLAB_PLACES, &piece);) {
        compute_slab(zone, &piece);
        cgsize_t low[3], high[3];
        cgns_range(&piece, low, high);
        for (int64_t d = 0; d < 3 && d < coordinates; d++)
            TRY_CGNS(cg_coord_partial_write(zone->file, zone->base, zone->zone, CGNS_ENUMV(RealDouble),
                                            COORDINATES[d], low, high, zone->slab + d * SLAB_PLACES,
                                            &coordinate));
        if (zone->first_slab_only)
            break;
    }
    return write_coordinate_units(zone);
}

/* The zone's directions are those in which it has more than one node. */
static Status write_zone(Zone *zone, const char *name) {
    int dimensions = 0;
    zone->own = (Box){.count = {1, 1, 1}};
    for (int d = 0; d < 3; d++)
        if (zone->nodes.count[d] > 1)
            zone->own.count[dimensions++] = zone->nodes.count[d];
    cgsize_t size[9] = {0};
    for (int d = 0; d < dimensions; d++) {
        size[d] = zone->own.count[d];
        size[dimensions + d] = size[d] - 1;
    }
    TRY_CGNS(cg_zone_write(zone->file, zone->base, name, size, CGNS_ENUMV(Structured), &zone->zone));
    return write_coordinates(zone);
}

static Status write_base(Zone *zone, const char *name, int dimensions) {
    TRY_CGNS(cg_base_write(zone->file, name, dimensions, coordinate_count(zone->mesh), &zone->base));
    TRY_CGNS(cg_goto(zone->file, zone->base, "end"));
    TRY_CGNS(cg_dataclass_write(CGNS_ENUMV(Dimensional)));
    return cgns_status(cg_units_write(CGNS_ENUMV(Kilogram), CGNS_ENUMV(Meter), CGNS_ENUMV(Second),
                                      CGNS_ENUMV(Kelvin), CGNS_ENUMV(Degree)));
}

/* Periodic sides and cuts are no boundaries of the flow, and a wall that cuts cells has no range of nodes. */
static Status write_boundary(int file, const Mesh *mesh, int p) {
    static const struct {
        const char *name;
        CGNS_ENUMT(BCType_t) type;
    } KINDS[] = {
        [BOUNDARY_FREESTREAM] = {"Freestream", CGNS_ENUMV(BCFarfield)},
        [BOUNDARY_OUTFLOW] = {"Outflow", CGNS_ENUMV(BCOutflow)},
        [BOUNDARY_WALL] = {"Wall", CGNS_ENUMV(BCWallViscous)},
        [BOUNDARY_SYMMETRY] = {"Symmetry", CGNS_ENUMV(BCSymmetryPlane)},
        [BOUNDARY_AXIS] = {"Axis", CGNS_ENUMV(BCDegenerateLine)},
        [BOUNDARY_BEHIND_SHOCK] = {"BehindShock", CGNS_ENUMV(BCOutflowSubsonic)},
    };
    const Patch *patch = &mesh->patches[p];
    if (!KINDS[patch->kind].name || patch->side == SIDE_OF_CUT_WALL)
        return STATUS_OK;
    char name[CGNS_NAME_SIZE];
    (void)snprintf(name, sizeof name, "%s%02d", KINDS[patch->kind].name, p + 1);
    CGNS_ENUMT(BCType_t)
    type = patch->wall == WALL_SLIP ? CGNS_ENUMV(BCWallInviscid) : KINDS[patch->kind].type;
    Box nodes = patch_nodes(mesh, patch);
    cgsize_t low[3] = {0}, high[3] = {0}, range[6];
    cgns_range(&nodes, low, high);
    for (int d = 0; d < 3 && d < mesh->dimensions; d++) {
        range[d] = low[d];
        range[mesh->dimensions + d] = high[d];
    }
    int boundary = 0;
    return cgns_status(
        cg_boco_write(file, FLOW_BASE, 1, name, type, CGNS_ENUMV(PointRange), 2, range, &boundary));
}

static Status write_elements(const Zone *zone, const WallZone *wall, Arena *arena) {
    int dimensions = zone->mesh->dimensions;
    size_t corner_count = (size_t)dimensions * (size_t)wall->element_count;
    double *column = ARENA_NEW(arena, double, wall->vertex_count);
    cgsize_t *corners = ARENA_NEW(arena, cgsize_t, corner_count);
    TRY(arena_check(arena));
    int written = 0;
    for (int d = 0; d < 3 && d < dimensions; d++) {
        for (int n = 0; n < wall->vertex_count; n++)
            column[n] = wall->vertex[n][d];
        TRY_CGNS(cg_coord_write(zone->file, zone->base, zone->zone, CGNS_ENUMV(RealDouble), COORDINATES[d],
                                column, &written));
    }
    for (size_t n = 0; n < corner_count; n++)
        corners[n] = wall->corners[n] + 1;
    TRY_CGNS(cg_section_write(zone->file, zone->base, zone->zone, "Facets",
                              dimensions == 3 ? CGNS_ENUMV(TRI_3) : CGNS_ENUMV(BAR_2), 1, wall->element_count,
                              0, corners, &written));
    return write_coordinate_units(zone);
}

static Status write_cut_wall(void *context, const WallZone *wall) {
    Zone *zone = context;
    if (wall->zone == 1)
        TRY(write_base(zone, wall->base == WALL_BASE ? "Wall" : "WallMap", zone->mesh->dimensions - 1));
    cgsize_t size[3] = {wall->vertex_count, wall->element_count, 0};
    TRY_CGNS(cg_zone_write(zone->file, zone->base, wall->name, size, CGNS_ENUMV(Unstructured), &zone->zone));
    Arena arena = {0};
    Status status = write_elements(zone, wall, &arena);
    arena_free(&arena);
    return status;
}

static Zone block_zone(const Mesh *mesh, Arena *arena) {
    Zone zone = {.mesh = mesh, .nodes = box_from_origin(mesh->cells)};
    zone.slab = ARENA_NEW(arena, double, 3 * SLAB_PLACES);
    for (int d = 0; d < mesh->dimensions; d++)
        zone.nodes.count[d]++;
    zone.own = zone.nodes;
    return zone;
}

static Status write_mesh(int file, const Mesh *mesh, int ranks, Arena *arena) {
    Zone zone = block_zone(mesh, arena);
    TRY(arena_check(arena));
    zone.file = file;
    zone.first_slab_only = slabs_are_shared(file, mesh, ranks);
    TRY(write_base(&zone, "Flow", mesh->dimensions));
    TRY(write_zone(&zone, "Block"));
    zone.first_slab_only = false;
    for (int p = 0; p < mesh->patch_count; p++) {
        TRY(write_boundary(file, mesh, p));
        int wall = cgns_wall_zone(mesh, p);
        if (wall == 0)
            continue;
        if (wall == 1)
            TRY(write_base(&zone, "Wall", mesh->dimensions - 1));
        /* The library sorts zones by name when it opens a file, so names must sort as the numbers do. */
        char name[CGNS_NAME_SIZE];
        (void)snprintf(name, sizeof name, "Wall%02d", p + 1);
        zone.nodes = patch_nodes(mesh, &mesh->patches[p]);
        TRY(write_zone(&zone, name));
    }
    return wall_zones_visit(mesh, write_cut_wall, &zone);
}

Status cgns_create(const char *path, const Mesh *mesh, int ranks, int *file) {
    TRY_CGNS(cg_open(path, CG_MODE_WRITE, file));
    Arena arena = {0};
    Status status = write_mesh(*file, mesh, ranks, &arena);
    arena_free(&arena);
    if (status != STATUS_OK)
        (void)cg_close(*file);
    return status;
}

Status cgns_share_nodes(Hdf5File *hdf5, MPI_Comm comm, const Mesh *mesh) {
    Arena arena = {0};
    Zone zone = block_zone(mesh, &arena);
    Status status = collective_status(comm, arena_check(&arena));
    SlabDealer dealer = slabs_deal(&zone.nodes, comm);
    hdf5_group(hdf5, "/Flow/Block/GridCoordinates");
    for (Box slab; status == STATUS_OK && slabs_next_round(&dealer, &slab);) {
        compute_slab(&zone, &slab);
        for (int64_t d = 0; d < 3 && d < coordinate_count(mesh); d++)
            slab_write(hdf5, COORDINATES[d], mesh->dimensions, &slab, zone.slab + d * SLAB_PLACES);
    }
    arena_free(&arena);
    return status;
}

Status cgns_write_mesh_file(const char *path, const Mesh *mesh) {
    Path partial = path_partial(path);
    int file = 0;
    TRY(file_require_room(partial.text, cgns_mesh_bytes(mesh)));
    TRY(cgns_create(partial.text, mesh, 1, &file));
    TRY_CGNS(cg_close(file));
    return file_rename(partial.text, path);
}
