#include "mesh/bodies/sizing.h"

#include "base/vector3.h"

static double clamp(double value, double low, double high) {
    return fmin(fmax(value, low), high);
}

/* The stand-off of a sphere's or a cylinder's shock, in radii: a fit in the density ratio. */
static double stand_off(bool planar, double density_ratio) {
    double thinness = 1 / fmax(density_ratio, 1.05), widening = 1 - thinness * thinness;
    return (planar ? 2.2 : 0.8) * thinness / pow(widening, 2.5);
}

static void size_outer_boundary(const Body *body, const MeshScales *scales, Sizing *sizing) {
    bool planar = body->kind == BODY_PLANAR;
    double size = fmax(body->radius, body->length / 2), mach = scales->mach;
    double radii = 1.5 * stand_off(planar, scales->shock_density_ratio);
    /* Chosen so that the cross-sections of a sphere or cylinder together put the boundary `radii` ahead. */
    sizing->lead = sqrt(radii * (radii + 2));
    sizing->bluntness = 1.5 + sizing->lead * sizing->lead;
    /* In a plane, what a body sheds into a rarefied stream thins out only as one over the distance. */
    double knudsen = scales->mean_free_path / (2 * size), lingering = planar ? knudsen / (knudsen + 0.2) : 0;
    /* Molecules that leave the shock layer upstream fly farther the hotter it is. Half this distance would
     * put the loads 1% high. */
    sizing->precursor = fmax((8 + 0.6 * mach) * scales->mean_free_path, 0.01 * size);
    double mach_slope = 1 / sqrt(fmax(mach * mach - 1, 0.01));
    double viscous_slope = fmin(0.3 * mach * sqrt(knudsen), 0.5);
    sizing->slope = 1.1 * mach_slope + viscous_slope;

    /* Below Mach 1.5 the disturbance spreads ever farther, and below Mach 1 in every direction. */
    double subsonic = clamp((1.5 - mach) / 0.5, 0, 1), far = (planar ? 30 : 15) * size;
    sizing->precursor += subsonic * subsonic * 2 * far;
    sizing->reach = (1 - subsonic) * fmax(8 + 50 * lingering, fmin(7 * radii, 30)) * size + subsonic * far;
    sizing->wake = (1 - subsonic) * 3.5 * fmax(body->radius, body->length / 3) + subsonic * far;
}

Sizing sizing_for(const Body *body, const MeshScales *scales) {
    double size = fmax(body->radius, body->length / 2), knudsen = scales->mean_free_path / (2 * size);
    double girth = body->radius > 0 ? body->radius : size;
    double nose = body->nose_radius > 0 ? body->nose_radius : girth;
    Sizing sizing = {
        .longest_face = size / 18,
        .turn_a_face = radians(8),
        .shortest_face = fmin(0.008 * girth, 0.06 * nose),
        .face_growth = 0.16,
        .axis_shortening = 0.45,
        .axis_faces = 10,
        .wall_spacing = 0.7 * scales->wall_mean_free_path,
        .largest_wall_spacing = 0.01 * girth,
        .growth = 1.19,
        .level_cells = clamp(17 * pow(0.05 / knudsen, 0.25), 12, 48),
        .azimuth_cells = 12 + 4 * pow(sin(radians(scales->angle_of_attack)), 2),
    };
    sizing.wall_spacing = fmin(sizing.wall_spacing, 0.01 * fmin(girth, 2 * nose));
    size_outer_boundary(body, scales, &sizing);
    return sizing;
}

double sizing_face_length(const Sizing *sizing, double curvature, double lee) {
    double shelter = clamp((lee - radians(60)) / radians(90), 0, 1);
    double coarsening = 1 + 2.5 * shelter * shelter * (3 - 2 * shelter);
    return coarsening *
           fmax(1 / (1 / sizing->longest_face + curvature / sizing->turn_a_face), sizing->shortest_face);
}

/* The mean free path at the wall lengthens as the pressure falls. */
double sizing_wall_spacing(const Sizing *sizing, double lee) {
    return fmin(sizing->wall_spacing * (1 + 3 * (1 - cos(lee))), sizing->largest_wall_spacing);
}

double sizing_cells_along(double faces, int dimensions) {
    return dimensions == 3 ? clamp(0.55 * faces, 32, 48) : clamp(faces, 56, 112);
}

double sizing_cells_away(const Sizing *sizing, double stagnation_length, int dimensions) {
    double level_spacing = stagnation_length / sizing->level_cells;
    double cells = sizing->level_cells + log1p(level_spacing / sizing->wall_spacing) / log(sizing->growth);
    return dimensions == 3 ? fmax(0.68 * cells, 24) : fmax(cells, 32);
}
