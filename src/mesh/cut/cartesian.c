/* Measures the body, places the grid planes around it, and has the cutter cut them. */
#include "mesh/cut/cartesian.h"

#include "base/text.h"
#include "mesh/cut/control_volumes.h"
#include "mesh/cut/cut_sizing.h"
#include "mesh/cut/cutter.h"
#include "mesh/cut/silhouette.h"
#include "mesh/spacing.h"

/* An expected error of the heating above this is worth a warning: it is as large as the model's own. */
static const double DOUBTFUL_HEATING_ERROR = 0.05;

static void node_on_planes(const Mesh *mesh, const int index[3], double position[3]) {
    double *const *planes = mesh->node_data;
    for (int d = 0; d < 3; d++)
        position[d] = d < mesh->dimensions ? planes[d][index[d]] : 0;
}

void cartesian_use_planes(Mesh *mesh, double *const planes[3]) {
    mesh->node = node_on_planes;
    mesh->node_data = planes;
}

double *const *cartesian_planes(const Mesh *mesh) {
    return mesh->node_data;
}

/* The coefficients refer to the frontal area and its diameter, as on a body-fitted mesh, or in a plane to the
 * longer side. The Knudsen number takes the longest side. */
static Status measure_body(const CutBody *body, const Extent *extent, Mesh *mesh) {
    double side[3];
    vector_subtract(extent->high, extent->low, side);
    if (body->axisymmetric)
        side[1] = 2 * extent->high[1];
    double longest = fmax(side[0], fmax(side[1], side[2])), area = longest, length = longest;
    if (body->axisymmetric)
        area = M_PI * (pow(extent->high[1], 2) - pow(extent->low[1], 2));
    if (mesh->dimensions == 3)
        TRY(silhouette_area(body->surface, extent, &area));
    if (body->axisymmetric || mesh->dimensions == 3)
        length = sqrt(4 * area / M_PI);
    mesh->body_length = body->body_length > 0 ? body->body_length : longest;
    mesh->reference_area = body->reference_area > 0 ? body->reference_area : area;
    mesh->reference_length = body->reference_length > 0 ? body->reference_length : length;
    return STATUS_OK;
}

static Status place_planes(const CutSizing *sizing, const Geometry *geometry, double refinement, Mesh *mesh) {
    double **planes = ARENA_NEW(&mesh->arena, double *, 3);
    for (int d = 0; d < mesh->dimensions; d++) {
        int cells = geometry->cells[d];
        if (cells == 0)
            cells = (int)fmin(MESH_MAX_CELLS_A_SIDE + 1, ceil(planes_cells_wanted(&sizing->along[d])));
        TRY(spacing_set_cells(mesh, d, cells, 0, refinement));
    }
    for (int d = 0; d < mesh->dimensions; d++) {
        double *along = ARENA_NEW(&mesh->arena, double, mesh->cells[d] + 1);
        TRY(arena_check(&mesh->arena));
        planes_place(&sizing->along[d], mesh->cells[d], along);
        planes[d] = along;
    }
    cartesian_use_planes(mesh, planes);
    return STATUS_OK;
}

static void cover_sides(Mesh *mesh) {
    for (int side = 0; side < 2 * mesh->dimensions; side++) {
        BoundaryKind kind = BOUNDARY_FREESTREAM;
        if (side % 2 == 0 && mesh->mirrored[side / 2])
            kind = BOUNDARY_SYMMETRY;
        if (side == 2 && mesh->axisymmetric)
            kind = BOUNDARY_AXIS;
        mesh_cover_side(mesh, side, kind);
    }
    mesh->patches[mesh->patch_count++] = (Patch){.kind = BOUNDARY_WALL, .side = SIDE_OF_CUT_WALL};
}

/* The spacing across windward walls, after the refinement and the case's own counts of cells. */
static double actual_wall_spacing(const CutSizing *sizing, const Mesh *mesh) {
    double coarsest = 0;
    for (int d = 0; d < mesh->dimensions; d++)
        coarsest = fmax(coarsest, planes_cells_wanted(&sizing->along[d]) / mesh->cells[d]);
    return coarsest * sizing->wall_spacing;
}

static void describe(const CutSizing *sizing, const MeshScales *scales, Mesh *mesh) {
    double spacing = actual_wall_spacing(sizing, mesh), paths = spacing / scales->mean_free_path;
    text_append(mesh->note, sizeof mesh->note,
                "%scut cells, %d of them at the wall, from %.2g m or %.2g mean free paths",
                mesh->note[0] ? "; " : "", mesh->cut->volume_count, spacing, paths);
    double error = cut_sizing_heating_error(scales, spacing);
    if (error > DOUBTFUL_HEATING_ERROR)
        text_append(
            mesh->warnings, sizeof mesh->warnings,
            "the flow is too dense for these cut cells, which are %.2g mean free paths thick at the "
            "wall: the peak heating may be %.0f%% too high; set mesh.wall_spacing to %.2g or less, on "
            "more ranks\n",
            paths, 100 * error, cut_sizing_spacing_for_error(scales, DOUBTFUL_HEATING_ERROR / 2));
}

Status cartesian_build_mesh(const CutBody *body, const Geometry *geometry, const MeshScales *scales,
                            Mesh *mesh) {
    const Surface *surface = mesh->surface = body->surface;
    mesh->dimensions = surface->dimensions;
    mesh->axisymmetric = body->axisymmetric;
    mesh->mirrored[1] =
        body->symmetric[1] && !body->axisymmetric && scales->angle_of_attack == 0 && !scales->one_sided[1];
    mesh->mirrored[2] =
        body->symmetric[2] && mesh->dimensions == 3 && scales->sideslip == 0 && !scales->one_sided[2];
    mesh->automatic_extent = true;

    Extent extent = EXTENT_EMPTY;
    for (int vertex = 0; vertex < surface->vertex_count; vertex++)
        extent_include(&extent, surface->vertex[vertex]);
    for (int d = 0; d < mesh->dimensions; d++)
        if (!(extent.high[d] > extent.low[d]))
            return FAIL(STATUS_BAD_INPUT, "the surface has no thickness, so it encloses nothing");
    TRY(measure_body(body, &extent, mesh));
    CutSizing sizing;
    TRY(cut_sizing_choose(mesh, &extent, geometry, scales, &sizing));
    TRY(place_planes(&sizing, geometry, scales->refinement, mesh));
    cover_sides(mesh);
    TRY(cut_mesh(mesh));
    describe(&sizing, scales, mesh);
    return STATUS_OK;
}
