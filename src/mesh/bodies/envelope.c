#include "mesh/bodies/envelope.h"

#include <stdlib.h>

#include "base/vector3.h"

enum { AZIMUTHS = 48, POINTS_A_MERIDIAN = 300 };

/* In the stream's frame: component 0 is downstream, 1 is towards the lift, and 2 is z. */
typedef struct {
    double vertex[3], curvature_radius;
    double flat[3]; /* half-width of its flat middle, for a cross-section that is far from round */
} Hyperboloid;

struct Envelope {
    Sizing sizing;
    double cosine, sine;
    int count;
    Hyperboloid *hyperboloids;
};

static void to_stream_frame(const Envelope *envelope, const double vector[3], double turned[3]) {
    turned[0] = envelope->cosine * vector[0] + envelope->sine * vector[1];
    turned[1] = envelope->cosine * vector[1] - envelope->sine * vector[0];
    turned[2] = vector[2];
}

static int upstream_first(const void *a, const void *b) {
    for (int c = 0; c < 3; c++) {
        double difference = ((const double *)a)[c] - ((const double *)b)[c];
        if (difference != 0)
            return difference < 0 ? -1 : 1;
    }
    return 0;
}

static Hyperboloid hyperboloid_ahead_of(const Sizing *sizing, const Extent *section, bool planar) {
    double half[3] = {0, (section->high[1] - section->low[1]) / 2, (section->high[2] - section->low[2]) / 2};
    double width = planar ? half[1] : fmin(sqrt(half[1] * half[2]), 2.5 * fmin(half[1], half[2]));
    Hyperboloid hyperboloid = {.vertex = {section->high[0] - sizing->lead * width - sizing->precursor},
                               .curvature_radius = sizing->bluntness * width + sizing->precursor};
    for (int c = 1; c < 3; c++) {
        hyperboloid.vertex[c] = section->low[c] + half[c];
        hyperboloid.flat[c] = fmax(half[c] - width, 0);
    }
    return hyperboloid;
}

static double frontal_diagonal(const Extent *section) {
    return hypot(section->high[1] - section->low[1], section->high[2] - section->low[2]);
}

static void add_hyperboloids(Envelope *envelope, double (*points)[3], int count, bool planar) {
    qsort(points, (size_t)count, sizeof *points, upstream_first);
    Extent section = EXTENT_EMPTY;
    double covered = -1, negligible = 1e-9 * envelope->sizing.reach;
    for (int n = 0; n < count; n++) {
        extent_include(&section, points[n]);
        bool level_with_next = n + 1 < count && points[n + 1][0] - points[n][0] < negligible;
        if (level_with_next || frontal_diagonal(&section) <= 1.02 * covered + negligible)
            continue;
        covered = frontal_diagonal(&section);
        envelope->hyperboloids[envelope->count++] = hyperboloid_ahead_of(&envelope->sizing, &section, planar);
    }
}

Status envelope_create(const Body *body, const Sizing *sizing, double angle_of_attack, Arena *arena,
                       Envelope **envelope) {
    bool planar = body->kind == BODY_PLANAR;
    int azimuths = planar ? 2 : AZIMUTHS, count = azimuths * (POINTS_A_MERIDIAN + 1);
    double(*points)[3] = arena_allocate(arena, (size_t)count, sizeof *points);
    Hyperboloid *hyperboloids = ARENA_NEW(arena, Hyperboloid, count);
    *envelope = ARENA_NEW(arena, Envelope, 1);
    TRY(arena_check(arena));
    **envelope = (Envelope){*sizing, cos(angle_of_attack), sin(angle_of_attack), 0, hyperboloids};
    for (int n = 0; n < count; n++) {
        double azimuth = 2 * M_PI * (n % azimuths) / azimuths;
        MeridianPoint point =
            body_point(body, azimuth, n / azimuths * (body->meridians->count - 1) / POINTS_A_MERIDIAN);
        to_stream_frame(*envelope, (double[3]){point.x, point.r * cos(azimuth), point.r * sin(azimuth)},
                        points[n]);
    }
    add_hyperboloids(*envelope, points, count, planar);
    return STATUS_OK;
}

static bool contains(const Envelope *envelope, const double point[3]) {
    double slope = envelope->sizing.slope;
    for (int h = envelope->count - 1; h >= 0; h--) {
        const Hyperboloid *hyperboloid = &envelope->hyperboloids[h];
        double behind = point[0] - hyperboloid->vertex[0], aside_squared = 0;
        for (int c = 1; c < 3; c++) {
            double aside = fabs(point[c] - hyperboloid->vertex[c]) - hyperboloid->flat[c];
            aside_squared += aside > 0 ? aside * aside : 0;
        }
        if (behind > 0 &&
            aside_squared < behind * (2 * hyperboloid->curvature_radius + slope * slope * behind))
            return true;
    }
    return false;
}

double envelope_distance(const Envelope *envelope, const double start[3], const double direction[3]) {
    const Sizing *sizing = &envelope->sizing;
    double from[3], along[3];
    to_stream_frame(envelope, start, from);
    to_stream_frame(envelope, direction, along);
    double downstream = fmax(along[0], 0);
    double limit =
        1 / hypot(downstream / sizing->wake, sqrt(fmax(1 - downstream * downstream, 0)) / sizing->reach);

    double inside = 0.5 * fmin(sizing->precursor, limit), outside = 10 * limit;
    for (int pass = 0; pass < 32; pass++) {
        double distance = sqrt(inside * outside), point[3] = {from[0], from[1], from[2]};
        vector_add_scaled(point, distance, along);
        *(contains(envelope, point) ? &inside : &outside) = distance;
    }
    /* A soft minimum rounds the corner between the flank and the end of the wake. */
    return inside / pow(1 + pow(inside / limit, 4), 0.25);
}
