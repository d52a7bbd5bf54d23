/* Every rule of thumb behind a body's automatic mesh, at refinement 1. `lee` is the angle between an outward
 * direction and the one from which the stream comes. */
#pragma once

#include "mesh/bodies/body.h"

typedef struct {
    /* Along the wall */
    double longest_face, turn_a_face; /* to windward: on a straight piece, and the angle on a tight curve */
    double shortest_face;
    double face_growth; /* the most by which neighbours differ, as a fraction */
    double axis_shortening,
        axis_faces; /* where the stream meets an axis: that fraction, over so many faces */

    /* Away from it */
    double wall_spacing, largest_wall_spacing, growth;
    double level_cells;   /* across the stagnation line, at the spacing where growth levels off */
    double azimuth_cells; /* on half the body */

    /* The outer boundary */
    double lead;        /* ahead of a cross-section, as a multiple of its half-width */
    double bluntness;   /* radius of curvature there, as a multiple of that half-width */
    double precursor;   /* added to the lead */
    double slope;       /* of the asymptote */
    double reach, wake; /* the most that it is from the wall: ahead and sideways, and behind */
} Sizing;

Sizing sizing_for(const Body *body, const MeshScales *scales);

double sizing_face_length(const Sizing *sizing, double curvature, double lee);
double sizing_wall_spacing(const Sizing *sizing, double lee);
/* `faces` is what the meridian would take at sizing_face_length. */
double sizing_cells_along(double faces, int dimensions);
double sizing_cells_away(const Sizing *sizing, double stagnation_length, int dimensions);
