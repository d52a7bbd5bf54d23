/* What a pass exchanges with walls that scatter in lobes: a few sums over what arrives at each face, and the
 * lobes that it emits. A lobe is a Gaussian of one species, on the half of velocity space that enters the
 * gas. No distribution is kept, and the sums over any blocks of velocities can be added up.
 *
 * Velocities are in the wind frame. */
#pragma once

#include <string.h>

#include "base/variant.h"
#include "gas/gas.h"
#include "velocity/gaussian.h"

/* What arrives is sorted by its velocity, and each population leaves as a lobe of its own. One lobe would
 * blur the reflection of a hypersonic stream with that of the gas that has collided. */
enum { POPULATION_SLOW, POPULATION_FAST, POPULATION_STREAM, POPULATIONS };

/* Sums over the arriving flux of one species in one population. N, T and B are the components of its velocity
 * along the face's axes, in the wall's frame. LEAVING is the mean normal speed with which the CLL kernel
 * returns a molecule. Only the first species has the three energies, which are those of all species. */
enum {
    ARRIVAL_MASS,
    ARRIVAL_NN,
    ARRIVAL_T,
    ARRIVAL_B,
    ARRIVAL_TT,
    ARRIVAL_TB,
    ARRIVAL_BB,
    ARRIVAL_LEAVING,
    ARRIVAL_LEAVING_T,
    ARRIVAL_LEAVING_B,
    ARRIVAL_HIDDEN,
    ARRIVAL_ROTATION,
    ARRIVAL_VIBRATION,
    ARRIVAL_SUMS,
    ARRIVAL_SLOTS = 16 /* whole vectors */
};

typedef struct {
    double of[ARRIVAL_SLOTS];
} ArrivalSums;

/* At a node: weight * 2^(constant + linear . c + c . quadratic c), with c = (v - origin) * per_speed. Only
 * the upper triangle of `quadratic` counts. */
typedef struct {
    double origin[3], per_speed;
    double constant, linear[3], quadratic[3][3];
} LobeShape;

typedef struct {
    int species;
    LobeShape shape;
    double amplitudes[]; /* in that species' mass, and in each unknown that the species share */
} Lobe;

/* What the kernels know of a face. The first three members never change. */
typedef struct {
    double axes[3][3];  /* the normal into the gas, and two tangents; below 3D, the last is z */
    double velocity[3]; /* of the wall */
    bool sums_arrivals; /* its wall needs the ArrivalSums, besides the conserved fluxes */
    double normal_accommodation, temperature;
    int lobe_count; /* so many lobes follow this struct in memory */
} ScatteringFace;

typedef struct Scattering {
    const PhaseSpace *phase;
    const struct ScatteringKernels *kernels;
    double gas_constants[GAS_MAX_SPECIES];
    /* Molecules within this many thermal speeds of the stream are POPULATION_STREAM. Of the others, those
     * slower than `slow_speed`, or than `slow_reach` thermal speeds of the wall, are POPULATION_SLOW. */
    double stream_speed, stream_temperature, stream_reach;
    double slow_speed, slow_reach;

    size_t lobe_bytes, face_bytes; /* the second holds a ScatteringFace and all its lobes */
    char *faces;                   /* [wall face] */
    size_t face_sums;              /* POPULATIONS * species, or 0 if no wall needs any */
    ArrivalSums *arrivals;         /* [wall face][population][species]: a pass adds to them */
} Scattering;

static inline ScatteringFace *scattering_face(const Scattering *scattering, int face) {
    return (ScatteringFace *)(scattering->faces + (size_t)face * scattering->face_bytes);
}

static inline Lobe *scattering_lobe(const Scattering *scattering, int face, int lobe) {
    return (Lobe *)((char *)(scattering_face(scattering, face) + 1) + (size_t)lobe * scattering->lobe_bytes);
}

static inline ArrivalSums *scattering_arrivals(const Scattering *scattering, int face) {
    return scattering->arrivals + (size_t)face * scattering->face_sums;
}

/* These three also take the NULL of a transport whose walls have no lobes. */
static inline void scattering_clear_arrivals(const Scattering *scattering, int faces) {
    if (scattering && scattering->face_sums > 0)
        memset(scattering->arrivals, 0, (size_t)faces * scattering->face_sums * sizeof(ArrivalSums));
}

static inline bool scattering_emits(const Scattering *scattering, int face) {
    return scattering && scattering_face(scattering, face)->lobe_count > 0;
}

static inline bool scattering_sums_arrivals(const Scattering *scattering, int face) {
    return scattering && scattering_face(scattering, face)->sums_arrivals;
}

/* The functions of a lobe's c whose fluxes are fitted: its three components, and c^2 / 2. */
enum { LOBE_ENERGY = 3, LOBE_TERMS };

/* The fluxes of 1, of those terms and of their products. */
typedef struct {
    double mass, first[LOBE_TERMS], second[LOBE_TERMS][LOBE_TERMS];
} LobeSums;

/* `values` is [block of the list][unknown][lane]. Fluxes are for a unit of area. */
typedef struct ScatteringKernels {
    /* Adds to the face's arrivals what these values carry into the wall. */
    void (*add_arrivals)(const Scattering *scattering, int face, int count, const int *blocks,
                         const void *values);
    /* Adds the face's lobes to the values of the velocities that enter the gas. */
    void (*add_lobes)(const Scattering *scattering, int face, int count, const int *blocks, void *values);
    /* What a Gaussian of one species carries into the wall, as one population. */
    ArrivalSums (*gaussian_arrivals)(const Scattering *scattering, int face, int species,
                                     const Gaussian *gaussian);
    /* What a shape carries into the gas. */
    LobeSums (*lobe_sums)(const Scattering *scattering, int face, const LobeShape *shape);
} ScatteringKernels;

DECLARE_VARIANTS(ScatteringKernels, scattering_kernels);
