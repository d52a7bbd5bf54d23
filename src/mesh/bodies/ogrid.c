/* Chooses the counts of cells, and keeps one grid line for each node of the wall. The other nodes are
 * computed from their line on demand. */
#include "mesh/bodies/ogrid.h"

#include <string.h>

#include "base/vector3.h"
#include "mesh/bodies/grid_lines.h"
#include "mesh/metrics.h"
#include "mesh/spacing.h"

/* Lines stay near the wall's normal through the boundary layer: they bend over this fraction of the radius.
 * For a slender body, a quarter of the length is the radius. */
static const double BEND_IN_RADII = 0.1, LENGTHS_A_BEND_RADIUS = 4;
enum { FEWEST_CELLS = 4 }; /* in each direction */

typedef struct {
    int faces;           /* along one meridian */
    int meridians;       /* a whole planar O-grid has two: the upper and the lower side */
    double azimuth_step; /* between them */
    double widening;     /* of radii, which gives the polygon of a cross-section the area of the smooth one */
    double bend;         /* the distance over which lines bend */
    double nose[3];
    GridLine *lines;         /* [meridian][node] */
    Stretching *stretchings; /* of the nodes along each line */
} OGrid;

typedef struct {
    const Body *body;
    const Geometry *geometry;
    const MeshScales *scales;
    Sizing sizing;
    LineField field;
    double *node_stations;
    double enlargement;  /* of the lines beyond the envelope */
    int base_cells_away; /* at refinement 1; the stretching is fitted to it, so all resolutions share that */
    bool lines_cross;
} Builder;

static void ogrid_node(const Mesh *mesh, const int index[3], double position[3]) {
    const OGrid *grid = mesh->node_data;
    bool lower_side = index[0] > grid->faces;
    int i = lower_side ? 2 * grid->faces - index[0] : index[0];
    int k = lower_side ? 1 : index[2] % grid->meridians;
    bool on_axis = i == 0 || i == grid->faces;
    int n = (on_axis ? 0 : k) * (grid->faces + 1) + i;
    double fraction = stretching_at(&grid->stretchings[n], (double)index[1] / mesh->cells[1]);
    MeridianPoint point = grid_line_point(&grid->lines[n], grid->bend, fraction * grid->lines[n].length);
    point.r = on_axis ? 0 : grid->widening * point.r;
    meridian_to_space(point, k * grid->azimuth_step, position);
    vector_add_scaled(position, 1, grid->nose);
}

static void draw_lines(const Builder *builder, const OGrid *grid) {
    for (int k = 0; k < grid->meridians; k++) {
        double azimuth = k * grid->azimuth_step;
        bool like_first = k > 0 && builder->body->meridian_count == 1;
        if (!like_first)
            line_field_select_meridian(&builder->field, azimuth);
        for (int i = 0; i <= grid->faces; i++) {
            int n = k * (grid->faces + 1) + i;
            GridLine *line = &grid->lines[n];
            if (like_first)
                *line = grid->lines[i];
            else
                line_field_aim(&builder->field, azimuth, builder->node_stations[i], line);
            line_field_measure(&builder->field, azimuth, line);
            line->length *= builder->enlargement;
            double first = builder->geometry->wall_spacing;
            if (first == 0)
                first = sizing_wall_spacing(&builder->sizing, line->from_windward);
            grid->stretchings[n] =
                stretching_fit(builder->base_cells_away, first / line->length, builder->sizing.growth);
        }
    }
}

/* If lines cross, they bend sooner, and then turn towards rays from the focus. Those never cross, but they
 * meet the wall at a slant. */
static Status draw_untangled_lines(Builder *builder, OGrid *grid, Mesh *mesh) {
    static const struct {
        double bend_factor, radial_blend;
    } attempts[] = {{1, 0}, {0.1, 0}, {0.01, 0}, {0.1, 0.25}, {0.1, 0.5}, {0.1, 0.75}, {1, 1}};
    const Body *body = builder->body;
    double bend = BEND_IN_RADII * fmax(body->radius, body->length / LENGTHS_A_BEND_RADIUS);
    /* Only a hollow, or the knife edge of a plate, can fold a cell. */
    bool is_safe = body->focus == 0 && body->radius > 0;
    int cell[3] = {0, 0, 0};
    for (size_t n = 0; n < sizeof attempts / sizeof *attempts; n++) {
        grid->bend = attempts[n].bend_factor * bend;
        builder->field.radial_blend = attempts[n].radial_blend;
        draw_lines(builder, grid);
        if (is_safe || !metrics_find_tangled_cell(mesh, 1, cell))
            return STATUS_OK;
    }
    double centre[3];
    metrics_cell(mesh, (int[3]){cell[0], 0, cell[2]}, centre);
    vector_subtract(centre, grid->nose, centre);
    builder->lines_cross = true;
    return FAIL(STATUS_BAD_INPUT,
                "the body cannot be wrapped: grid lines cross above the wall at (%.4g, %.4g, %.4g) m from "
                "the nose; smooth it there, or leave out mesh.kind to have cut cells",
                centre[0], centre[1], centre[2]);
}

/* Otherwise the mesh covers half, y >= 0 of a planar body and z >= 0 in 3D, or is axisymmetric. */
static bool needs_whole_body(const Body *body, const MeshScales *scales) {
    if (body->kind == BODY_PLANAR)
        return scales->angle_of_attack != 0 || body->nose[1] != 0 || scales->one_sided[1];
    return body->kind == BODY_IRREGULAR || body->nose[2] != 0 || scales->sideslip != 0 ||
           scales->one_sided[2];
}

static void cover_sides(const Body *body, bool whole, Mesh *mesh) {
    BoundaryKind halves = whole ? BOUNDARY_PERIODIC : BOUNDARY_SYMMETRY;
    BoundaryKind ends = body->kind == BODY_PLANAR ? halves : BOUNDARY_AXIS;
    const BoundaryKind kinds[MESH_SIDES] = {ends, ends, BOUNDARY_WALL, BOUNDARY_FREESTREAM, halves, halves};
    for (int side = 0; side < MESH_SIDES && side < 2 * mesh->dimensions; side++)
        mesh_cover_side(mesh, side, kinds[side]);
    mesh->mirrored[mesh->dimensions - 1] = !whole && !mesh->axisymmetric;
}

static Status check_given_cells(const int given[3], int dimensions, double refinement) {
    for (int d = 0; d < dimensions; d++)
        if (given[d] > 0 && round(given[d] * refinement) < FEWEST_CELLS)
            return FAIL(STATUS_BAD_INPUT,
                        "mesh.cells is too small: a body needs at least %d cells in each direction, and %d "
                        "becomes %.0f, since mesh.cells counts at resolution: normal and this run "
                        "multiplies it by %.3g",
                        FEWEST_CELLS, given[d], round(given[d] * refinement), refinement);
    return STATUS_OK;
}

static Status lay_out_block(Builder *builder, OGrid *grid, Mesh *mesh) {
    const Geometry *geometry = builder->geometry;
    const int *given = geometry->cells;
    double refinement = builder->scales->refinement;
    TRY(check_given_cells(given, mesh->dimensions, refinement));

    double upstream = line_field_stagnation_length(&builder->field);
    mesh->automatic_extent = geometry->upstream_distance == 0;
    builder->enlargement =
        mesh->automatic_extent ? builder->scales->enlargement : geometry->upstream_distance / upstream;
    double along = sizing_cells_along(builder->field.stations.faces, mesh->dimensions);
    double away = sizing_cells_away(&builder->sizing, builder->enlargement * upstream, mesh->dimensions);
    builder->base_cells_away = spacing_base_count(given[1], away);
    TRY(spacing_set_cells(mesh, 0, given[0], along, refinement));
    TRY(spacing_set_cells(mesh, 1, given[1], away, refinement));

    *grid = (OGrid){.faces = mesh->cells[0], .meridians = 1, .azimuth_step = M_PI, .widening = 1};
    memcpy(grid->nose, builder->body->nose, sizeof grid->nose);
    bool whole = needs_whole_body(builder->body, builder->scales);
    if (mesh->dimensions == 3) {
        int halves = whole ? 2 : 1;
        TRY(spacing_set_cells(mesh, 2, given[2], halves * builder->sizing.azimuth_cells, refinement));
        grid->meridians = whole ? mesh->cells[2] : mesh->cells[2] + 1;
        grid->azimuth_step = halves * M_PI / mesh->cells[2];
        grid->widening = sqrt(grid->azimuth_step / sin(grid->azimuth_step));
    } else if (whole) {
        grid->meridians = 2;
        mesh->cells[0] *= 2;
    }
    cover_sides(builder->body, whole, mesh);
    return STATUS_OK;
}

static Status build(Builder *builder, Arena *scratch, Mesh *mesh) {
    OGrid *grid = ARENA_NEW(&mesh->arena, OGrid, 1);
    TRY(arena_check(&mesh->arena));
    TRY(line_field_create(builder->body, &builder->sizing, builder->scales, scratch, &builder->field));
    TRY(lay_out_block(builder, grid, mesh));

    size_t line_count = (size_t)grid->meridians * (size_t)(grid->faces + 1);
    grid->lines = ARENA_NEW(&mesh->arena, GridLine, line_count);
    grid->stretchings = ARENA_NEW(&mesh->arena, Stretching, line_count);
    builder->node_stations = ARENA_NEW(scratch, double, grid->faces + 1);
    TRY(arena_check(scratch));
    TRY(arena_check(&mesh->arena));
    stations_of_nodes(&builder->field.stations, grid->faces, builder->node_stations);
    mesh->node = ogrid_node;
    mesh->node_data = grid;
    return draw_untangled_lines(builder, grid, mesh);
}

Status ogrid_build_mesh(const Body *body, const Geometry *geometry, const MeshScales *scales, Mesh *mesh,
                        bool *lines_cross) {
    TRY(body_start_mesh(body, geometry, scales, mesh));
    Builder builder = {
        .body = body, .geometry = geometry, .scales = scales, .sizing = sizing_for(body, scales)};
    Arena scratch = {0};
    Status status = build(&builder, &scratch, mesh);
    arena_free(&scratch);
    *lines_cross = builder.lines_cross;
    return status;
}
