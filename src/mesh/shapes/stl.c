/* A star-shaped body from an STL file, meshed like the built-in bodies in 3D. */
#include "base/text.h"
#include "mesh/bodies/wrap.h"
#include "mesh/readers/stl_file.h"
#include "mesh/shapes/from_file.h"
#include "mesh/shapes/shapes.h"

/* The file's x stays the axis, unless the body is one of revolution about a line far from it. */
static Status choose_rotation(const Geometry *geometry, Points corners, Rotation *rotation) {
    Frame frame = {geometry->axis, geometry->up};
    double axis[3] = {1, 0, 0};
    bool tilted = false;
    if (frame.axis == 0 && triangles_find_axis(corners, axis) && fabs(axis[0]) < cos(radians(30))) {
        int nearest = vector_largest_component(axis);
        tilted = fabs(axis[nearest]) < cos(radians(1));
        frame.axis = axis[nearest] > 0 ? nearest + 1 : -(nearest + 1);
    }
    TRY(frame_complete(&frame, 0));
    *rotation = frame_rotation(frame);
    if (tilted) {
        double(*rows)[3] = rotation->rows;
        vector_add_scaled(rows[1], -vector_dot(rows[1], axis), axis);
        double length = vector_length(rows[1]);
        for (int c = 0; c < 3; c++) {
            rows[0][c] = axis[c];
            rows[1][c] /= length;
        }
        vector_cross(rows[0], rows[1], rows[2]);
    }
    return STATUS_OK;
}

static Status check_thickness(Points corners) {
    Extent extent = points_extent(corners);
    for (int c = 0; c < 3; c++)
        if (extent.high[c] - extent.low[c] <= 1e-3 * extent_diagonal(&extent))
            return FAIL(STATUS_BAD_INPUT, "it has next to no thickness, so it encloses no body");
    return STATUS_OK;
}

static Status refuse_wrapping(const Wrapping *wrapping, const Rotation *rotation, double scale) {
    double place[3] = {0, 0, 0};
    for (int c = 0; c < 3; c++)
        vector_add_scaled(place, wrapping->trouble[c] / scale, rotation->rows[c]);
    return FAIL(STATUS_BAD_INPUT,
                "the body cannot be wrapped: %s at (%.4g, %.4g, %.4g) in the file's coordinates. Close or "
                "simplify it there, or bring a grid with shape: mesh",
                error_message(), place[0], place[1], place[2]);
}

static double without_minus_zero(double component) {
    return fabs(component) < 5e-4 ? 0 : component;
}

static void describe_direction(const double unit[3], const char *role, Mesh *mesh) {
    int nearest = vector_largest_component(unit);
    if (fabs(unit[nearest]) > 1 - 1e-5)
        text_append(mesh->note, sizeof mesh->note, "%s%s",
                    frame_direction_name((int)copysign(nearest + 1, unit[nearest])), role);
    else
        text_append(mesh->note, sizeof mesh->note, "(%.3f, %.3f, %.3f)%s", without_minus_zero(unit[0]),
                    without_minus_zero(unit[1]), without_minus_zero(unit[2]), role);
}

static void describe(const Geometry *geometry, Points corners, const Rotation *rotation,
                     const Wrapping *wrapping, Mesh *mesh) {
    char *note = mesh->note;
    Extent extent = points_extent(corners);
    text_append(note, sizeof mesh->note, "%zu triangles; the file's ", corners.count / 3);
    describe_direction(rotation->rows[0],
                       geometry->axis ? " runs from nose to rear, and "
                                      : " runs from nose to rear (if not, set geometry.axis), and ",
                       mesh);
    describe_direction(rotation->rows[1], " is up; body ", mesh);
    extent_describe(&extent, 3, note, sizeof mesh->note);
    text_append(note, sizeof mesh->note,
                ", %ssymmetric in z; the wrapped surface is within %.2g m of the STL (%.2g%% of the radius), "
                "and %.2g m on average",
                mesh->mirrored[2] ? "" : "not ", wrapping->largest_distance,
                100 * wrapping->largest_distance / wrapping->body.radius, wrapping->mean_distance);
}

static Status import_triangles(GeometryFile *file, Mesh *mesh) {
    const Geometry *geometry = file->geometry;
    Points corners;
    TRY(stl_read(file->bytes, file->size, &file->scratch, &corners));
    double scale = geometry->scale > 0 ? geometry->scale : 1;
    points_scale(corners, scale);
    Rotation rotation;
    TRY(choose_rotation(geometry, corners, &rotation));
    points_turn(corners, rotation);
    TRY(check_thickness(corners));
    Wrapping wrapping;
    Status status = wrap_triangles(corners, &file->scratch, &wrapping);
    if (status != STATUS_OK)
        return status == STATUS_BAD_INPUT ? refuse_wrapping(&wrapping, &rotation, scale) : status;
    TRY(body_build_mesh(&wrapping.body, geometry, file->scales, mesh));
    describe(geometry, corners, &rotation, &wrapping, mesh);
    return STATUS_OK;
}

Status shape_stl(const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
    return shape_from_file(geometry, scales, import_triangles, mesh);
}
