#include "mesh/bodies/slice.h"

#include <string.h>

enum { RAYS = 3073, TAPS_A_WIDTH = 6, TAPS = 4 * TAPS_A_WIDTH };
static const double SHARP_EDGE = 25 * M_PI / 180;
static const double WIDEST_CRACK = 0.04, WIDEST_SMOOTHING = 0.08; /* in radii of the body */

/* What a ray from the focus meets. */
typedef struct {
    bool hit;
    MeridianPoint point;
    double facet_length; /* in the meridian's plane */
    double arc, smoothing;
} Ray;

struct Slicer {
    Points corners;
    double radius, slenderness; /* rays are equally spaced after x is divided by the slenderness */
    double azimuth, focus, *trouble;
    double weights[TAPS + 1];
    Ray rays[RAYS];
    MeridianPoint *faceted;
    double smoothing[SLICE_POINTS];
};

Status slicer_create(Points corners, Arena *arena, Slicer **slicer) {
    Extent extent = points_extent(corners);
    double size[3], total = 0;
    vector_subtract(extent.high, extent.low, size);
    *slicer = ARENA_NEW(arena, Slicer, 1);
    TRY(arena_check(arena));
    (*slicer)->corners = corners;
    (*slicer)->radius = sqrt(size[1] * size[2]) / 2;
    (*slicer)->slenderness = size[0] / (2 * (*slicer)->radius);
    for (int t = -TAPS; t <= TAPS; t++)
        total += slice_smoothing_weight((double)t / TAPS_A_WIDTH);
    for (int t = 0; t <= TAPS; t++)
        (*slicer)->weights[t] = slice_smoothing_weight((double)t / TAPS_A_WIDTH) / total;
    return STATUS_OK;
}

static MeridianPoint between(MeridianPoint a, MeridianPoint b, double part) {
    return (MeridianPoint){a.x + part * (b.x - a.x), a.r + part * (b.r - a.r)};
}

static double apart(MeridianPoint a, MeridianPoint b) {
    return hypot(a.x - b.x, a.r - b.r);
}

static Status refuse(const Slicer *slicer, MeridianPoint where, const char *what) {
    memcpy(slicer->trouble,
           (double[3]){where.x, where.r * cos(slicer->azimuth), where.r * sin(slicer->azimuth)},
           sizeof(double[3]));
    return FAIL(STATUS_BAD_INPUT, "%s", what);
}

/* The number of the ray through a point, not rounded. */
static double ray_through(const Slicer *slicer, MeridianPoint point) {
    return (RAYS - 1) / M_PI * atan2(fabs(point.r), (slicer->focus - point.x) / slicer->slenderness);
}

static void add_segment(Slicer *slicer, MeridianPoint a, MeridianPoint b, const MeridianPoint corners[3]) {
    if ((a.r <= 0 && b.r <= 0) || apart(a, b) == 0)
        return;
    if (a.r < 0 || b.r < 0) {
        MeridianPoint on_axis = {between(a, b, a.r / (a.r - b.r)).x, 0};
        *(a.r < 0 ? &a : &b) = on_axis;
    }
    if (ray_through(slicer, a) > ray_through(slicer, b)) {
        MeridianPoint kept = a;
        a = b;
        b = kept;
    }
    double slope = atan2(b.r - a.r, b.x - a.x), cosine = cos(slope), sine = sin(slope), length = 0;
    for (int n = 0; n < 3; n++)
        length = fmax(length, fabs((corners[n].x - corners[(n + 1) % 3].x) * cosine +
                                   (corners[n].r - corners[(n + 1) % 3].r) * sine));
    int last = (int)floor(ray_through(slicer, b) + 1e-9);
    for (int n = (int)ceil(ray_through(slicer, a) - 1e-9); n <= last; n++) {
        double dx = -cos(M_PI * n / (RAYS - 1)) * slicer->slenderness, dr = sin(M_PI * n / (RAYS - 1));
        double part = (dx * a.r - dr * (a.x - slicer->focus)) / (dr * (b.x - a.x) - dx * (b.r - a.r));
        MeridianPoint point = between(a, b, fmin(fmax(part, 0), 1));
        /* CAD files keep the parts of surfaces that end up inside the body. */
        MeridianPoint focus = {slicer->focus, 0};
        if (!slicer->rays[n].hit || apart(focus, point) > apart(focus, slicer->rays[n].point))
            slicer->rays[n] = (Ray){.hit = true, .point = point, .facet_length = length};
    }
}

static void cast_rays(Slicer *slicer) {
    memset(slicer->rays, 0, sizeof slicer->rays);
    double cosine = cos(slicer->azimuth), sine = sin(slicer->azimuth);
    for (size_t first = 0; first < slicer->corners.count; first += 3) {
        MeridianPoint corners[3], ends[3];
        double height[3];
        for (int n = 0; n < 3; n++) {
            const double *corner = slicer->corners.at[first + (size_t)n];
            corners[n] = (MeridianPoint){corner[0], corner[1] * cosine + corner[2] * sine};
            height[n] = corner[2] * cosine - corner[1] * sine;
        }
        int crossings = 0;
        for (int n = 0, next = 1; n < 3; n++, next = (n + 1) % 3)
            if ((height[n] > 0) != (height[next] > 0))
                ends[crossings++] =
                    between(corners[n], corners[next], height[n] / (height[n] - height[next]));
        if (crossings == 2)
            add_segment(slicer, ends[0], ends[1], corners);
    }
}

static Status close_poles(Slicer *slicer) {
    Ray *rays = slicer->rays;
    int first = 0, last = RAYS - 1;
    while (first < last && !rays[first].hit)
        first++;
    while (first < last && !rays[last].hit)
        last--;
    if (first == last)
        return refuse(slicer, (MeridianPoint){slicer->focus, slicer->radius}, "its surface is open");
    for (int end = 0; end < 2; end++) {
        Ray *pole = &rays[end ? RAYS - 1 : 0];
        *pole = rays[end ? last : first];
        if (pole->point.r > WIDEST_CRACK * slicer->radius || (pole->point.x > slicer->focus) != end)
            return refuse(slicer, pole->point, "its surface has a hole");
        pole->point.r = 0;
    }
    return STATUS_OK;
}

/* Rays through a crack meet nothing, or something inside the body; an overhang is a step that lasts. */
static Status close_cracks(Slicer *slicer) {
    Ray *rays = slicer->rays;
    for (int before = 0, n = 1; before < RAYS - 1; before = n++) {
        while (n < RAYS &&
               !(rays[n].hit && apart(rays[before].point, rays[n].point) <= WIDEST_CRACK * slicer->radius))
            n++;
        if (n == RAYS || n > before + RAYS / 32)
            return refuse(slicer, rays[before].point,
                          rays[before + 1].hit
                              ? "it is not star-shaped: one part hides another from the centre"
                              : "its surface has a hole");
        for (int missed = before + 1; missed < n; missed++) {
            rays[missed] = rays[n];
            rays[missed].point =
                between(rays[before].point, rays[n].point, (double)(missed - before) / (n - before));
        }
    }
    return STATUS_OK;
}

/* Looks a few rays to either side, so that cracks and slivers pass neither for edges nor for fine facets. */
static double local_smoothing(const Slicer *slicer, int n) {
    enum { REACH = 4 };
    int first = n > REACH ? n - REACH : 0, last = n + REACH < RAYS ? n + REACH : RAYS - 1;
    MeridianPoint a = slicer->rays[first].point, b = slicer->rays[n].point, c = slicer->rays[last].point;
    a = n == 0 ? (MeridianPoint){c.x, -c.r} : a;
    c = n == RAYS - 1 ? (MeridianPoint){a.x, -a.r} : c;
    double ahead = (b.x - a.x) * (c.x - b.x) + (b.r - a.r) * (c.r - b.r), facet_length = 0;
    if (ahead < cos(SHARP_EDGE) * apart(a, b) * apart(b, c))
        return 0;
    for (int near = first; near <= last; near++)
        facet_length = fmax(facet_length, slicer->rays[near].facet_length);
    return fmin(0.7 * facet_length, WIDEST_SMOOTHING * slicer->radius);
}

/* The width follows the facets, and narrows so fast towards an edge that it never reaches across. */
static void choose_smoothing(Slicer *slicer) {
    Ray *rays = slicer->rays;
    for (int n = 0; n < RAYS; n++) {
        const Ray *before = &rays[n > 0 ? n - 1 : 0];
        double step = apart(before->point, rays[n].point);
        rays[n].arc = before->arc + step;
        rays[n].smoothing = local_smoothing(slicer, n);
        rays[n].smoothing = fmin(rays[n].smoothing, before->smoothing + 0.25 * step);
    }
    for (int n = RAYS - 2; n >= 0; n--)
        rays[n].smoothing =
            fmin(rays[n].smoothing, rays[n + 1].smoothing + 0.25 * (rays[n + 1].arc - rays[n].arc));
}

static void space_equally(Slicer *slicer) {
    const Ray *ray = slicer->rays;
    double spacing = slicer->rays[RAYS - 1].arc / (SLICE_POINTS - 1);
    for (int n = 0; n < SLICE_POINTS; n++) {
        while (ray < &slicer->rays[RAYS - 2] && ray[1].arc < n * spacing)
            ray++;
        double part = fmin((n * spacing - ray->arc) / (ray[1].arc - ray->arc), 1);
        slicer->faceted[n] = between(ray->point, ray[1].point, part);
        slicer->smoothing[n] = ray->smoothing / spacing;
    }
}

/* Past its ends the meridian goes on as its image across the axis. */
static MeridianPoint faceted_at(const Slicer *slicer, double place) {
    double last = SLICE_POINTS - 1, inside = fabs(last - fabs(last - fabs(place)));
    int n = inside < last - 1 ? (int)inside : SLICE_POINTS - 2;
    MeridianPoint point = between(slicer->faceted[n], slicer->faceted[n + 1], inside - n);
    point.r *= place < 0 || place > last ? -1 : 1;
    return point;
}

Status slicer_cut(Slicer *slicer, double azimuth, double focus, MeridianPoint *faceted, MeridianPoint *smooth,
                  double trouble[3]) {
    slicer->faceted = faceted;
    slicer->focus = focus;
    slicer->trouble = trouble;
    /* A crack may run along the very plane, as the seams of CAD surfaces do. */
    static const double nudges[] = {1e-6, 0.005, -0.005, 0.015};
    Status status = STATUS_BAD_INPUT;
    for (size_t n = 0; n < sizeof nudges / sizeof *nudges && status != STATUS_OK; n++) {
        slicer->azimuth = azimuth + nudges[n];
        cast_rays(slicer);
        status = close_poles(slicer);
        status = status == STATUS_OK ? close_cracks(slicer) : status;
    }
    TRY(status);
    choose_smoothing(slicer);
    space_equally(slicer);
    for (int n = 0; n < SLICE_POINTS; n++) {
        smooth[n] = (MeridianPoint){0, 0};
        for (int t = -TAPS; t <= TAPS; t++) {
            MeridianPoint point = faceted_at(slicer, n + t * slicer->smoothing[n] / TAPS_A_WIDTH);
            smooth[n].x += slicer->weights[t < 0 ? -t : t] * point.x;
            smooth[n].r += slicer->weights[t < 0 ? -t : t] * point.r;
        }
    }
    return STATUS_OK;
}
