/* What a case says of a wall, in SI units. */
#pragma once

#include "gas/gas.h"
#include "mesh/surface/surface.h"

enum { WALL_PLACE_MOST_NAMES = 16 };

/* Where an entry of `wall.parts` applies: at the faces that meet all of these. */
typedef struct {
    bool given;                                        /* the wall is such an entry */
    char names[WALL_PLACE_MOST_NAMES][PART_NAME_SIZE]; /* of parts or patches; an empty one ends the list */
    double low[3], high[3];                            /* infinite where not given */
} WallPlace;

typedef enum { WALL_KERNEL_MAXWELL, WALL_KERNEL_CLL } WallKernel;

/* An accommodation coefficient that a wall's kernel does not have is 1. */
typedef struct {
    double temperature;   /* with an emissivity, only the first guess, and 0 if the case gives none */
    double speed;         /* plates slide along y */
    WallKernel kernel;    /* the key `model` */
    double accommodation; /* the fraction of the molecules that does not leave specularly */
    /* How far each energy moves towards its value at the wall's temperature, from 0 to 1: that of translation
     * at a diffuse wall, its normal and tangential parts at a CLL wall, and those of the internal modes. */
    double accommodation_translational, accommodation_normal, accommodation_tangential;
    double accommodation_rotational, accommodation_vibrational;
    double emissivity; /* above 0, each face takes its radiative-equilibrium temperature */
    /* By species, the probability that an arriving atom leaves as Mixture.recombines_to; 0 where that is
     * none. */
    double catalysis[GAS_MAX_SPECIES];
    WallPlace place;
} WallProperties;

/* The fraction of a change in the arriving translational energy that the wall takes, in a gas near
 * equilibrium. Half of that energy is in the normal component. */
static inline double wall_energy_accommodation(const WallProperties *wall) {
    return wall->accommodation * wall->accommodation_translational *
           (wall->accommodation_normal + wall->accommodation_tangential) / 2;
}

/* A wall that accommodates nothing. */
static inline WallProperties wall_specular(double temperature) {
    return (WallProperties){.temperature = temperature,
                            .accommodation_translational = 1,
                            .accommodation_normal = 1,
                            .accommodation_tangential = 1};
}
