/* A Plot3D or CGNS grid, made into one right-handed block in the solver's frame. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "mesh/metrics.h"
#include "mesh/readers/placement.h"
#include "mesh/readers/topology.h"
#include "mesh/shapes/from_file.h"
#include "mesh/shapes/shapes.h"

typedef struct {
    const Geometry *geometry;
    GridFile file;
    Flattening flat;
    Block block; /* in the mesh's arena */
    SideMap map;
    bool axisymmetric;
} Import;

#define NOTE(mesh, ...) text_append((mesh)->note, sizeof(mesh)->note, __VA_ARGS__)

static Status take_nodes(Import *import, Arena *scratch, Mesh *mesh) {
    const Geometry *geometry = import->geometry;
    Block *block = import->file.blocks;
    if (import->file.block_count > 1)
        NOTE(mesh, "%d blocks joined into ", import->file.block_count);
    TRY(grid_join_blocks(&import->file, scratch));
    NOTE(mesh, "%d x %d x %d nodes", block->nodes[0], block->nodes[1], block->nodes[2]);
    double unit = import->file.unit > 0 ? import->file.unit : 1;
    points_scale(block_points(block), geometry->scale > 0 ? geometry->scale : unit);
    TRY(grid_flatten(block, (Frame){geometry->axis, geometry->up}, &import->flat));
    if (geometry->axisymmetric && import->flat.dimensions == 3)
        return FAIL(STATUS_BAD_INPUT,
                    "it is a 3D grid, so it cannot be revolved; remove geometry.axisymmetric");
    import->axisymmetric = import->flat.wedge || geometry->axisymmetric;
    if (import->flat.dimensions == 2)
        NOTE(mesh, import->flat.wedge ? ", a wedge" : ", flat");

    import->block = *block;
    import->block.positions =
        arena_allocate(&mesh->arena, index_count(block->nodes), sizeof *block->positions);
    TRY(arena_check(&mesh->arena));
    memcpy(import->block.positions, block->positions, index_count(block->nodes) * sizeof *block->positions);
    mesh->dimensions = import->flat.dimensions;
    for (int d = 0; d < mesh->dimensions; d++)
        mesh->cells[d] = block->nodes[d] - 1;
    mesh_use_node_array(mesh, *import->block.positions);
    return STATUS_OK;
}

static Status check_cells(const Import *import, const Mesh *mesh) {
    int cell[3], own[3];
    if (!metrics_find_tangled_cell(mesh, placement_handedness(mesh), cell))
        return STATUS_OK;
    for (int d = 0; d < 3; d++)
        own[import->flat.file_direction[d]] = cell[d] + 1;
    return FAIL(STATUS_BAD_INPUT,
                "cell i = %d, j = %d, k = %d is tangled or has no volume; repair the grid there", own[0],
                own[1], own[2]);
}

/* `turn` is in the frame that the grid has now. */
static void turn_grid(Import *import, Frame turn) {
    Frame *frame = &import->flat.frame;
    int third = vector_largest_component(frame_rotation(*frame).rows[2]);
    const int file_direction[3] = {frame->axis, frame->up,
                                   (int)frame_rotation(*frame).rows[2][third] * (third + 1)};
    *frame = (Frame){(turn.axis > 0 ? 1 : -1) * file_direction[abs(turn.axis) - 1],
                     (turn.up > 0 ? 1 : -1) * file_direction[abs(turn.up) - 1]};
    points_turn(block_points(&import->block), frame_rotation(turn));
}

static Status put_above_axis(Import *import) {
    Extent extent = points_extent(block_points(&import->block));
    double tolerance = 1e-6 * extent_diagonal(&extent);
    if (extent.high[1] <= tolerance)
        turn_grid(import, (Frame){1, -2});
    else if (extent.low[1] < -tolerance)
        return FAIL(STATUS_BAD_INPUT,
                    "it lies on both sides of the axis %s, so it cannot be revolved; check geometry.axis, or "
                    "keep one half",
                    frame_direction_name(import->flat.frame.axis));
    return STATUS_OK;
}

static Status find_boundaries(Import *import, Arena *scratch, Mesh *mesh) {
    const SideMap *map = &import->map;
    TRY(side_map_create(mesh, import->flat.file_direction, scratch, &import->map));
    TRY(side_map_apply(map, import->file.boundaries, import->file.boundary_count));
    TRY(side_map_apply(map, import->geometry->boundaries, import->geometry->boundary_count));
    TRY(topology_detect(map, &import->block, import->axisymmetric));
    TRY(side_map_make_patches(map));
    for (int side = 0; side < 2 * mesh->dimensions; side++) {
        if (side_map_has(map, side, BOUNDARY_AXIS))
            NOTE(mesh, "; %s is an axis", side_map_name(map, side));
        if (side_map_has(map, side, BOUNDARY_CUT))
            NOTE(mesh, "; %s has a wake cut", side_map_name(map, side));
        if (side % 2 && side_map_has(map, side, BOUNDARY_PERIODIC))
            NOTE(mesh, "; %s joins %s", side_map_name(map, side - 1), side_map_name(map, side));
    }
    return topology_check_periodic(map, &import->block);
}

static void face_the_stream(Import *import, Mesh *mesh) {
    const Geometry *geometry = import->geometry;
    int stream = geometry->axis ? 1 : placement_stream_direction(mesh, import->axisymmetric || geometry->up);
    turn_grid(import, (Frame){stream, abs(stream) == 2 ? 1 : 2});
    Frame frame = import->flat.frame;
    if (frame.axis != 1 || (frame.up != 2 && !import->flat.wedge))
        NOTE(mesh, "; the file's %s is downstream%s", frame_direction_name(frame.axis),
             geometry->axis ? "" : " (if not, set geometry.axis)");
    if (frame.up != 2 && !import->flat.wedge)
        NOTE(mesh, " and its %s is up", frame_direction_name(frame.up));
}

static void describe_extents(const Import *import, Mesh *mesh) {
    Extent grid = points_extent(block_points(&import->block)),
           wall = placement_extent_of(mesh, BOUNDARY_WALL);
    NOTE(mesh, "; grid ");
    extent_describe(&grid, mesh->dimensions, mesh->note, sizeof mesh->note);
    if (wall.low[0] <= wall.high[0]) {
        NOTE(mesh, "; wall ");
        extent_describe(&wall, mesh->dimensions, mesh->note, sizeof mesh->note);
    }
}

static Status import_grid(GeometryFile *file, Mesh *mesh) {
    Arena *scratch = &file->scratch;
    Import *import = ARENA_NEW(scratch, Import, 1);
    TRY(arena_check(scratch));
    import->geometry = file->geometry;
    TRY(grid_read(file->geometry->file, file->bytes, file->size, scratch, &import->file));
    TRY(take_nodes(import, scratch, mesh));
    if (import->axisymmetric)
        TRY(put_above_axis(import));
    TRY(check_cells(import, mesh));
    TRY(find_boundaries(import, scratch, mesh));
    face_the_stream(import, mesh);
    mesh->axisymmetric = import->axisymmetric;
    TRY(placement_settle_symmetry(&import->map, &import->block));
    TRY(check_cells(import, mesh)); /* again, since nodes have been welded and levelled */
    TRY(topology_check_areas(&import->map));
    if (placement_handedness(mesh) < 0)
        placement_reverse_i(mesh, &import->block);
    placement_measure_body(mesh, &import->block);
    describe_extents(import, mesh);
    return STATUS_OK;
}

Status shape_user_mesh(const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
    TRY(shape_from_file(geometry, scales, import_grid, mesh));
    if (fmod(scales->angle_of_attack, 180) != 0 && (mesh->axisymmetric || mesh->mirrored[1]))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the grid is %s, which rules out an angle of attack; use a grid of the whole body",
                    geometry->file, mesh->axisymmetric ? "axisymmetric" : "mirrored in y");
    return STATUS_OK;
}
