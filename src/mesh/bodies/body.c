/* Between the meridians that it has, a body is interpolated linearly in azimuth. */
#include "mesh/bodies/body.h"

MeridianPoint body_point(const Body *body, double azimuth, int n) {
    if (body->meridian_count == 1)
        return body->meridians->points[n];
    double place = azimuth / (2 * M_PI) * body->meridian_count;
    MeridianPoint before = body->meridians[(int)place % body->meridian_count].points[n];
    MeridianPoint after = body->meridians[((int)place + 1) % body->meridian_count].points[n];
    return meridian_between(before, after, place - floor(place));
}

Status body_start_mesh(const Body *body, const Geometry *geometry, const MeshScales *scales, Mesh *mesh) {
    bool planar = body->kind == BODY_PLANAR;
    if (planar && scales->sideslip != 0)
        return FAIL(STATUS_BAD_INPUT, "a planar body takes no freestream.sideslip; remove the key");
    mesh->body_length = mesh->reference_length =
        planar ? fmax(2 * body->radius, body->length) : 2 * body->radius;
    mesh->reference_area = planar ? mesh->body_length : M_PI * body->radius * body->radius;
    mesh->axisymmetric = body->kind == BODY_REVOLVED && stream_is_along_axis(scales) &&
                         geometry->dimensions != 3 &&
                         (geometry->dimensions == 2 || !scales->varies_around_axis);
    mesh->dimensions = planar || mesh->axisymmetric ? 2 : 3;
    if (geometry->dimensions != 0 && geometry->dimensions != mesh->dimensions)
        return FAIL(
            STATUS_BAD_INPUT,
            "geometry.dimensions is %d, but this shape at %g degrees angle of attack%s needs %d; leave "
            "the key out",
            geometry->dimensions, scales->angle_of_attack, scales->sideslip != 0 ? " with sideslip" : "",
            mesh->dimensions);
    return STATUS_OK;
}
