/* Everything that a case file states, as plain data that can be copied and broadcast. SI units and degrees.
 * Zero means "automatic" wherever the solver can choose. */
#pragma once

#include "base/precision.h"
#include "collision/model.h"
#include "gas/mixture.h"
#include "mesh/geometry.h"
#include "mesh/wind_frame.h"
#include "transport/limiter.h"
#include "transport/walls/wall_places.h"

enum { CASE_MAX_REGIONS = 16, CASE_MAX_WAVES = 8, CASE_MAX_PROBES = 16 };

typedef struct {
    double density, temperature, speed, angle_of_attack, sideslip;
    double altitude; /* negative unless it set the density and temperature */
    Composition composition;
} Freestream;

static inline WindFrame freestream_frame(const Freestream *stream) {
    return wind_frame_at(stream->angle_of_attack, stream->sideslip);
}

/* A box-shaped part of the domain that starts in its own state; later regions lie on top. */
typedef struct {
    double low[3], high[3]; /* infinite where not given */
    GasState state;
    Composition composition;
} Region;

static inline bool region_contains(const Region *region, const double point[3]) {
    for (int d = 0; d < 3; d++)
        if (point[d] < region->low[d] || point[d] > region->high[d])
            return false;
    return true;
}

typedef enum { WAVE_SHEAR, WAVE_TEMPERATURE, WAVE_SOUND, WAVE_COMPOSITION } WaveKind;

/* sin(2 pi periods . x / size) on top of a box's state: a velocity across the wave vector, an isobaric
 * temperature, a sound wave that runs along it, or the mole fraction of a mixture's first species at constant
 * pressure and temperature. */
typedef struct {
    WaveKind kind;
    double amplitude; /* relative to the sound speed, the temperature, the density or that fraction */
    int periods[3];
} Wave;

typedef struct {
    bool given;     /* the case has an `initial` section */
    GasState state; /* complete: what the case leaves out is the freestream's */
    Composition composition;
    int region_count, wave_count;
    Region regions[CASE_MAX_REGIONS]; /* complete too, from `state` */
    Wave waves[CASE_MAX_WAVES];
} Initial;

typedef enum { RESOLUTION_COARSE = -1, RESOLUTION_NORMAL, RESOLUTION_FINE } Resolution;
typedef enum { MODE_STEADY, MODE_TRANSIENT } SolverMode;
typedef enum { METHOD_IMPLICIT, METHOD_IMEX } SolverMethod;

typedef struct {
    SolverMode mode;
    SolverMethod method; /* always METHOD_IMEX in a transient run */
    double end_time, time_step, cfl;
    long max_steps;
    double tolerance;
    double load_tolerance; /* of the estimated error of the loads; 0 if only the residual may end the run */
    int velocity_groups;   /* 0 is automatic; see layout.h */
    double max_wall_time;  /* seconds; 0 is no limit */
    Precision precision;
    Limiter limiter;
} SolverSettings;

/* The case's `velocity_grid` section. */
typedef struct {
    int points[3];     /* a uniform grid with this many on each axis */
    double half_width; /* m/s; how far a uniform grid reaches on either side of its centre */
    double refinement; /* multiplies the points of an automatic grid */
    int rotation_points, levels;
} VelocitySettings;

typedef struct {
    double area, length; /* 0 takes the shape's */
    double point[3];     /* moments are about it; the nose by default */
} Reference;

typedef struct {
    int snapshots;      /* equal intervals of a transient run at whose ends the fields are written */
    long entropy_every; /* steps */
    int probe_count;
    double probes[CASE_MAX_PROBES][3]; /* points whose velocity distribution is written */
} OutputSettings;

typedef struct {
    Gas gas; /* the pure gas; of a mixture, mixture_as_one_gas in the freestream, for estimates only */
    Mixture mixture; /* always filled: a pure gas is its one species */
    char model[32];
    EnergyForm energy;
    Freestream freestream;
    Geometry geometry;
    WallProperties walls[MOST_WALLS];
    int wall_part_count;
    Initial initial;
    Resolution resolution;
    SolverSettings solver;
    VelocitySettings velocity_grid;
    Reference reference;
    OutputSettings output;
    long checkpoint_every; /* steps; 0 writes one only at the end */
} Case;
