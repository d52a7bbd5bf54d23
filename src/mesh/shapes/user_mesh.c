/* A Plot3D or CGNS grid, made into one right-handed block in the solver's frame. import_grid lists the
 * steps; the files in mesh/readers carry them out. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "mesh/metrics.h"
#include "mesh/readers/boundaries.h"
#include "mesh/readers/cgns_grid.h"
#include "mesh/readers/flatten.h"
#include "mesh/readers/join_blocks.h"
#include "mesh/readers/placement.h"
#include "mesh/readers/plot3d.h"
#include "mesh/readers/slip_planes.h"
#include "mesh/readers/symmetry_planes.h"
#include "mesh/readers/topology.h"
#include "mesh/shapes/from_file.h"
#include "mesh/shapes/shapes.h"
#include "mesh/shapes/size_warning.h"

/* Nodes may be this far below the axis of an axisymmetric grid, over its diagonal: the rounding of single
 * precision, with a margin. */
static const double BELOW_AXIS = 1e-6;

/* A grid on its way from the file to the mesh. */
typedef struct {
    const Geometry *geometry;
    GridFile file;
    Flattening flat;
    Block block; /* in the mesh's arena */
    SideMap map;
    bool axisymmetric;
} Import;

/* Plot3D or CGNS, by the file's content. */
static Status read_grid(GeometryFile *file, GridFile *grid) {
    if (cgns_grid_recognises(file->bytes, file->size))
        TRY(cgns_grid_read(file->geometry->file, &file->scratch, grid));
    else
        TRY(plot3d_read(file->bytes, file->size, &file->scratch, grid));
    for (int b = 0; b < grid->block_count; b++)
        if (points_check(block_points(&grid->blocks[b])) != STATUS_OK)
            return FAIL(STATUS_BAD_INPUT, "in block %d, %s", b + 1, error_message());
    return STATUS_OK;
}

static Status scale_to_metres(const Geometry *geometry, GridFile *grid) {
    double metres = geometry->scale;
    if (metres == 0) {
        if (grid->unknown_unit)
            return FAIL(
                STATUS_BAD_INPUT,
                "its DimensionalUnits give a length unit of its own; set geometry.scale to that in metres");
        if (grid->normalized)
            grid_warn(grid, "coordinates",
                      "are NormalizedByUnknownDimensional; set geometry.scale to their unit in metres");
        metres = grid->unit > 0 ? grid->unit : 1;
    }
    points_scale(block_points(grid->blocks), metres);
    return points_check(block_points(grid->blocks));
}

/* A file that is axisymmetric leaves the case only the choice of the stream's sense. */
static Status choose_frame(const Geometry *geometry, const GridFile *grid, Frame *frame) {
    *frame = (Frame){.axis = geometry->axis ? geometry->axis : grid->axis_of_revolution, .up = geometry->up};
    if (grid->axis_of_revolution && abs(frame->axis) != grid->axis_of_revolution)
        return FAIL(STATUS_BAD_INPUT, "it is axisymmetric about %c, but geometry.axis is %s",
                    "xyz"[grid->axis_of_revolution - 1], frame_direction_name(frame->axis));
    return STATUS_OK;
}

/* Joins, scales and flattens the file's blocks, and gives the mesh a copy of the nodes. */
static Status take_nodes(Import *import, Arena *scratch, Mesh *mesh) {
    const Geometry *geometry = import->geometry;
    Block *block = import->file.blocks;
    if (import->file.block_count > 1)
        mesh_add_note(mesh, "%d blocks joined into ", import->file.block_count);
    TRY(grid_join_blocks(&import->file, scratch));
    mesh_add_note(mesh, "%d x %d x %d nodes", block->nodes[0], block->nodes[1], block->nodes[2]);
    boundaries_check_periods(&import->file);
    TRY(scale_to_metres(geometry, &import->file));
    Frame frame;
    TRY(choose_frame(geometry, &import->file, &frame));
    TRY(grid_flatten(block, frame, &import->flat));
    import->axisymmetric = import->flat.wedge || geometry->axisymmetric || import->file.axis_of_revolution;
    if (import->axisymmetric && import->flat.dimensions == 3)
        return FAIL(STATUS_BAD_INPUT, "it is a 3D grid, so it cannot be revolved; remove %s",
                    geometry->axisymmetric ? "geometry.axisymmetric" : "its Axisymmetry node");
    if (import->flat.dimensions == 2)
        mesh_add_note(mesh, "%s", import->flat.wedge ? ", a wedge" : ", flat");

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

/* `rotation` is in the frame that the grid has now. Keeps track of which of the file's directions are x and
 * y. */
static void rotate_grid(Import *import, Frame rotation) {
    Frame *frame = &import->flat.frame;
    int third = vector_largest_component(frame_rotation(*frame).rows[2]);
    const int file_direction[3] = {frame->axis, frame->up,
                                   (int)frame_rotation(*frame).rows[2][third] * (third + 1)};
    *frame = (Frame){(rotation.axis > 0 ? 1 : -1) * file_direction[abs(rotation.axis) - 1],
                     (rotation.up > 0 ? 1 : -1) * file_direction[abs(rotation.up) - 1]};
    points_turn(block_points(&import->block), frame_rotation(rotation));
}

static Status put_above_axis(Import *import) {
    Extent extent = points_extent(block_points(&import->block));
    double tolerance = BELOW_AXIS * extent_diagonal(&extent);
    if (extent.high[1] <= tolerance)
        rotate_grid(import, (Frame){.axis = 1, .up = -2});
    else if (extent.low[1] < -tolerance)
        return FAIL(STATUS_BAD_INPUT,
                    "it lies on both sides of the axis %s, so it cannot be revolved; check geometry.axis, or "
                    "keep one half",
                    frame_direction_name(import->flat.frame.axis));
    return STATUS_OK;
}

static void face_the_stream(Import *import, Mesh *mesh) {
    const Geometry *geometry = import->geometry;
    int stream = geometry->axis ? 1 : placement_stream_direction(mesh, import->axisymmetric || geometry->up);
    rotate_grid(import, (Frame){.axis = stream, .up = abs(stream) == 2 ? 1 : 2});
    Frame frame = import->flat.frame;
    if (frame.axis != 1 || (frame.up != 2 && !import->flat.wedge))
        mesh_add_note(mesh, "; the file's %s is downstream%s", frame_direction_name(frame.axis),
                      geometry->axis ? "" : " (if not, set geometry.axis)");
    if (frame.up != 2 && !import->flat.wedge)
        mesh_add_note(mesh, " and its %s is up", frame_direction_name(frame.up));
}

static void describe(const Import *import, Mesh *mesh) {
    text_append(mesh->warnings, sizeof mesh->warnings, "%s", import->file.warnings);
    if (mesh_has_wall(mesh, WALL_SLIP))
        mesh_add_note(mesh, "; the loads include the pressure on slip walls");
    Extent grid = points_extent(block_points(&import->block)),
           wall = placement_extent_of(mesh, BOUNDARY_WALL);
    mesh_add_note(mesh, "; grid ");
    extent_describe(&grid, mesh->dimensions, mesh->note, sizeof mesh->note);
    if (wall.low[0] <= wall.high[0]) {
        mesh_add_note(mesh, "; wall ");
        extent_describe(&wall, mesh->dimensions, mesh->note, sizeof mesh->note);
        if (import->geometry->scale == 0 && import->file.unit == 0)
            size_warn_if_unlikely(&wall, mesh);
    }
}

static Status import_grid(GeometryFile *file, Mesh *mesh) {
    Arena *scratch = &file->scratch;
    Import *import = ARENA_NEW(scratch, Import, 1);
    TRY(arena_check(scratch));
    import->geometry = file->geometry;
    TRY(read_grid(file, &import->file));
    TRY(take_nodes(import, scratch, mesh));
    if (import->axisymmetric)
        TRY(put_above_axis(import));
    TRY(check_cells(import, mesh));
    TRY(side_map_create(mesh, import->flat.file_direction, file->scales->names_walls, scratch, &import->map));
    TRY(boundaries_assign(&import->map, &import->file, file->geometry, &import->block, import->axisymmetric,
                          scratch));
    if (!import->axisymmetric)
        slip_planes_make_symmetry(mesh, &import->block);
    face_the_stream(import, mesh);
    slip_planes_restore_across_stream(mesh);
    mesh->axisymmetric = import->axisymmetric;
    TRY(symmetry_planes_align(&import->map, &import->block));
    TRY(check_cells(import, mesh)); /* again, since nodes have been welded and levelled */
    TRY(topology_check_areas(&import->map));
    if (placement_handedness(mesh) < 0)
        placement_reverse_i(mesh, &import->block);
    placement_measure_body(mesh, &import->block);
    describe(import, mesh);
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
