#include <cgnslib.h>
#include <string.h>

#include "mesh/readers/grid_file.h"

enum { BASE = 1, NAME_SIZE = 33, FAMILY_PATH_SIZE = 20 * NAME_SIZE + 1 };

#define TRY_CGNS(call)                                                                                       \
    do {                                                                                                     \
        if ((call) != CG_OK)                                                                                 \
            return FAIL(STATUS_BAD_INPUT, "the CGNS library cannot read it: %s", cg_get_error());            \
    } while (0)

typedef struct {
    int file, zone, cell_dimensions, space_dimensions;
} Source;

/* False for the types that are found from the nodes, and those that the case has to settle. */
static bool kind_of(CGNS_ENUMT(BCType_t) type, BoundaryKind *kind) {
    switch (type) {
    case CGNS_ENUMV(BCWall):
    case CGNS_ENUMV(BCWallInviscid):
    case CGNS_ENUMV(BCWallViscous):
    case CGNS_ENUMV(BCWallViscousHeatFlux):
    case CGNS_ENUMV(BCWallViscousIsothermal):
        *kind = BOUNDARY_WALL;
        return true;
    case CGNS_ENUMV(BCFarfield):
    case CGNS_ENUMV(BCInflow):
    case CGNS_ENUMV(BCInflowSubsonic):
    case CGNS_ENUMV(BCInflowSupersonic):
    case CGNS_ENUMV(BCTunnelInflow):
        *kind = BOUNDARY_FREESTREAM;
        return true;
    case CGNS_ENUMV(BCExtrapolate):
    case CGNS_ENUMV(BCOutflow):
    case CGNS_ENUMV(BCOutflowSubsonic):
    case CGNS_ENUMV(BCOutflowSupersonic):
    case CGNS_ENUMV(BCTunnelOutflow):
        *kind = BOUNDARY_OUTFLOW;
        return true;
    default:
        *kind = BOUNDARY_SYMMETRY;
        return type == CGNS_ENUMV(BCSymmetryPlane);
    }
}

static CGNS_ENUMT(BCType_t) family_type(const Source *source, int boundary) {
    CGNS_ENUMT(BCType_t) type = CGNS_ENUMV(BCTypeNull);
    char wanted[FAMILY_PATH_SIZE] = "", name[NAME_SIZE];
    int families = 0, boundaries = 0, geometries = 0;
    if (cg_goto(source->file, BASE, "Zone_t", source->zone, "ZoneBC_t", 1, "BC_t", boundary, "end") !=
            CG_OK ||
        cg_famname_read(wanted) != CG_OK || cg_nfamilies(source->file, BASE, &families) != CG_OK)
        return type;
    const char *last_part = strrchr(wanted, '/') ? strrchr(wanted, '/') + 1 : wanted;
    for (int f = 1; f <= families; f++)
        if (cg_family_read(source->file, BASE, f, name, &boundaries, &geometries) == CG_OK &&
            boundaries > 0 && strcmp(name, last_part) == 0 &&
            cg_fambc_read(source->file, BASE, f, 1, name, &type) == CG_OK)
            break;
    return type;
}

/* The side and nodes that a boundary's points span; false if they are not a part of one side. */
static bool place_boundary(const Source *source, const Block *block, const cgsize_t *points, size_t count,
                           CGNS_ENUMT(GridLocation_t) location, BoundaryRequest *request) {
    int faces_across = (location == CGNS_ENUMV(IFaceCenter)) + 2 * (location == CGNS_ENUMV(JFaceCenter)) +
                       3 * (location == CGNS_ENUMV(KFaceCenter)) - 1;
    int sides = 0;
    for (int d = 0; d < source->cell_dimensions; d++) {
        cgsize_t first = points[d], last = points[d];
        for (size_t n = 1; n < count; n++) {
            cgsize_t index = points[n * (size_t)source->cell_dimensions + (size_t)d];
            first = index < first ? index : first;
            last = index > last ? index : last;
        }
        bool counts_faces =
            faces_across >= 0 ? d != faces_across : location != CGNS_ENUMV(Vertex) && first != last;
        if (first < 1 || last > block->nodes[d] - counts_faces)
            return false;
        request->first_node[d] = (int)first;
        request->last_node[d] = (int)last + counts_faces;
        if (request->last_node[d] == first && block->nodes[d] > 1) {
            sides += first == 1 || first == block->nodes[d] ? 1 : 2;
            request->side = 2 * d + (first > 1);
        }
    }
    return sides == 1;
}

static Status read_boundary(const Source *source, int boundary, Arena *arena, GridFile *grid) {
    char name[NAME_SIZE];
    CGNS_ENUMT(BCType_t) type;
    CGNS_ENUMT(PointSetType_t) set_type;
    CGNS_ENUMT(DataType_t) normal_type;
    CGNS_ENUMT(GridLocation_t) location;
    cgsize_t count = 0, normal_count = 0;
    int normal_index[3], datasets = 0;
    TRY_CGNS(cg_boco_info(source->file, BASE, source->zone, boundary, name, &type, &set_type, &count,
                          normal_index, &normal_count, &normal_type, &datasets));
    TRY_CGNS(cg_boco_gridlocation_read(source->file, BASE, source->zone, boundary, &location));
    BoundaryRequest request = {.first_node = {1, 1, 1}, .last_node = {1, 1, 1}};
    if (!kind_of(type, &request.kind) && !kind_of(family_type(source, boundary), &request.kind))
        return STATUS_OK;
    if (count < 1 || count > GRID_MAX_NODES || grid->boundary_count == GRID_MAX_BOUNDARIES)
        return FAIL(STATUS_BAD_INPUT,
                    "boundary '%s' of block %d is empty or too large, or there are more than %d", name,
                    source->zone, GRID_MAX_BOUNDARIES);
    cgsize_t *points = ARENA_NEW(arena, cgsize_t, 3 * count);
    TRY(arena_check(arena));
    TRY_CGNS(cg_boco_read(source->file, BASE, source->zone, boundary, points, NULL));
    if (place_boundary(source, &grid->blocks[source->zone - 1], points, (size_t)count, location, &request)) {
        grid->block_of_boundary[grid->boundary_count] = source->zone - 1;
        grid->boundaries[grid->boundary_count++] = request;
    }
    return STATUS_OK;
}

static Status read_zone(const Source *source, Arena *arena, GridFile *grid) {
    static const char *const coordinates[3] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    CGNS_ENUMT(ZoneType_t) type;
    TRY_CGNS(cg_zone_type(source->file, BASE, source->zone, &type));
    if (type != CGNS_ENUMV(Structured))
        return FAIL(STATUS_BAD_INPUT,
                    "block %d is unstructured; export a structured grid, or the surface as STL",
                    source->zone);
    char name[NAME_SIZE];
    cgsize_t sizes[9] = {0}, first[3] = {1, 1, 1};
    TRY_CGNS(cg_zone_read(source->file, BASE, source->zone, name, sizes));
    TRY(grid_add_block(grid, (int64_t[3]){sizes[0], sizes[1], source->cell_dimensions == 3 ? sizes[2] : 1},
                       arena));

    Points points = block_points(&grid->blocks[source->zone - 1]);
    double *values = ARENA_NEW(arena, double, points.count);
    TRY(arena_check(arena));
    for (int c = 0; c < 3 && c < source->space_dimensions; c++) {
        int outcome = cg_coord_read(source->file, BASE, source->zone, coordinates[c], CGNS_ENUMV(RealDouble),
                                    first, sizes, values);
        if (outcome == CG_NODE_NOT_FOUND && source->cell_dimensions == 2)
            continue;
        TRY_CGNS(outcome);
        for (size_t n = 0; n < points.count; n++)
            points.at[n][c] = values[n];
    }
    int boundaries = 0;
    TRY_CGNS(cg_nbocos(source->file, BASE, source->zone, &boundaries));
    for (int b = 1; b <= boundaries; b++)
        TRY(read_boundary(source, b, arena, grid));
    return STATUS_OK;
}

/* Of the node that cg_goto last went to; `inherited` if it does not say. */
static double length_unit(double inherited) {
    CGNS_ENUMT(MassUnits_t) mass;
    CGNS_ENUMT(LengthUnits_t) length;
    CGNS_ENUMT(TimeUnits_t) time;
    CGNS_ENUMT(TemperatureUnits_t) temperature;
    CGNS_ENUMT(AngleUnits_t) angle;
    static const double metres[NofValidLengthUnits] = {[CGNS_ENUMV(Meter)] = 1,
                                                       [CGNS_ENUMV(Centimeter)] = 0.01,
                                                       [CGNS_ENUMV(Millimeter)] = 0.001,
                                                       [CGNS_ENUMV(Foot)] = 0.3048,
                                                       [CGNS_ENUMV(Inch)] = 0.0254};
    bool known =
        cg_units_read(&mass, &length, &time, &temperature, &angle) == CG_OK && length < NofValidLengthUnits;
    return known && metres[length] > 0 ? metres[length] : inherited;
}

static Status read_base(int file, Arena *arena, GridFile *grid) {
    Source source = {.file = file};
    char name[NAME_SIZE];
    int zones = 0;
    TRY_CGNS(cg_base_read(file, BASE, name, &source.cell_dimensions, &source.space_dimensions));
    TRY_CGNS(cg_nzones(file, BASE, &zones));
    if (zones < 1 || source.cell_dimensions < 2 || source.cell_dimensions > 3)
        return FAIL(STATUS_BAD_INPUT, "its first base, '%s', holds no 2D or 3D grid", name);
    for (source.zone = 1; source.zone <= zones; source.zone++)
        TRY(read_zone(&source, arena, grid));
    if (cg_goto(file, BASE, "end") == CG_OK)
        grid->unit = length_unit(0);
    if (cg_goto(file, BASE, "Zone_t", 1, "end") == CG_OK)
        grid->unit = length_unit(grid->unit);
    if (cg_goto(file, BASE, "Zone_t", 1, "GridCoordinates_t", 1, "end") == CG_OK)
        grid->unit = length_unit(grid->unit);
    return STATUS_OK;
}

Status grid_read_cgns(const char *path, Arena *arena, GridFile *grid) {
    int file = 0;
    if (cg_open(path, CG_MODE_READ, &file) != CG_OK)
        return FAIL(STATUS_BAD_INPUT,
                    "CGNS %.1f cannot open it: %s. If it is from a newer CGNS, such as 4, save it for "
                    "version 3 or as Plot3D",
                    CGNS_DOTVERS, cg_get_error());
    Status status = read_base(file, arena, grid);
    (void)cg_close(file);
    return status;
}
