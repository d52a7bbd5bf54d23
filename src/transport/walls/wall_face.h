/* The data of one rank's wall faces, which the wall models and the loads work on. */
#pragma once

#include "transport/scattering.h"
#include "transport/surface.h"
#include "transport/transport.h"
#include "transport/wall_properties.h"

/* What a face has of each species of a mixture. */
typedef struct {
    int count;
    double arriving[GAS_MAX_SPECIES], emitted[GAS_MAX_SPECIES]; /* fluxes of mass */
    SpeciesTarget *maxwellians; /* [species]: the terms of the face's `maxwellian` */
    Conserved *unit_fluxes;     /* [species]: what each carries into the gas at unit density */
} WallSpecies;

/* Fluxes are for the whole face, in the distribution's unit of density and the wind frame. */
typedef struct {
    int boundary; /* its index among the domain's boundary faces */
    const WallProperties *properties;
    const struct WallModel *model;
    double area;
    double outward[3]; /* the unit normal, out of the gas */
    double velocity[3];
    double temperature;
    Target maxwellian;         /* of the wall's velocity and temperature, at unit density */
    Conserved maxwellian_flux; /* what that carries into the gas */
    Conserved arriving;        /* from the gas */
    Conserved emitted;         /* into the gas, reflected molecules included */
    /* NULL for a pure gas. A mixture's `maxwellian` has the composition of what leaves diffusely. */
    WallSpecies *species;

    /* Only a face whose model has lobes has these. */
    ScatteringFace *scattering;
    VelocitySpace space;
    const ArrivalSums *populations; /* [population][species], if the model sums them */
    ArrivalSums
        *equilibrium_arrivals; /* [species]: of a unit of mass that arrives with the wall's Maxwellian */
} WallFace;

typedef struct {
    Transport *transport;
    const WallProperties *properties; /* all the case's walls, as wall_places.h orders them */
    int count;
    WallFace *faces;
    SurfaceFace *surface; /* the loads on each face, as they are reported */
    void *two_cells;      /* room for one block of the two cells next to a face */
    /* Room for the [unknown][node] values of one face; only if some wall reflects. */
    double *arriving_values, *reflected_values;
    bool keeps_temperatures; /* of radiating faces, while a restart takes up those that were saved */
} Walls;

/* These treat a pure gas as a mixture of one species. */
static inline int wall_species_count(const WallFace *wall) {
    return wall->species ? wall->species->count : 1;
}

static inline double wall_species_arriving(const WallFace *wall, int species) {
    return wall->species ? wall->species->arriving[species] : wall->arriving.of[CONSERVED_MASS];
}

static inline double wall_species_emitted(const WallFace *wall, int species) {
    return wall->species ? wall->species->emitted[species] : wall->arriving.of[CONSERVED_MASS];
}

/* Of a species' Maxwellian at the wall: its Gaussian, its internal state, and its flux at unit density. */
static inline const Gaussian *wall_species_gaussian(const WallFace *wall, int species) {
    return wall->species ? &wall->species->maxwellians[species].gaussian : &wall->maxwellian.gaussian;
}

static inline const InternalState *wall_species_internal(const WallFace *wall, int species) {
    return wall->species ? &wall->species->maxwellians[species].internal : &wall->maxwellian.internal;
}

static inline const Conserved *wall_species_flux(const WallFace *wall, int species) {
    return wall->species ? &wall->species->unit_fluxes[species] : &wall->maxwellian_flux;
}

/* The density of the wall's Maxwellian that returns all the arriving mass. */
static inline double wall_emission_density(const WallFace *wall) {
    double unit = wall->maxwellian_flux.of[CONSERVED_MASS];
    return unit > 0 ? wall->arriving.of[CONSERVED_MASS] / unit : 0;
}

/* Makes `scale` times a Gaussian enter the gas through the face. */
static inline void wall_set_inflow(const Walls *walls, const WallFace *wall, const Target *gaussian,
                                   double scale) {
    Transport *transport = walls->transport;
    collider_store(transport->collider, gaussian, 1, &transport->inflow, wall->boundary);
    transport->inflow_scale[wall->boundary] = scale;
}
