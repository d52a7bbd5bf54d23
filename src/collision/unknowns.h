/* What is stored for each velocity, in each form of the internal energy. */
#pragma once

#include "collision/model.h"
#include "velocity/axes.h"

/* Defines the unknowns fully, with the gas and the velocity axes, so checkpoints store it. */
typedef struct {
    EnergyForm form;
    Axis rotation; /* the energies eps, in J/kg; no points in the reduced form */
    int levels;    /* vibrational levels; 0 unless the form is `levels` */
} EnergyGrid;

typedef struct {
    EnergyGrid energy;
    int count;
} Unknowns;
