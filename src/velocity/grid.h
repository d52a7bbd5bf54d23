/* A velocity grid, cut into blocks of neighbouring directions. */
#pragma once

#include "base/arena.h"
#include "base/precision.h"
#include "velocity/axes.h"

enum { BLOCK_LANES = 32 };

typedef struct {
    VelocityAxes axes;
    int nodes;             /* velocities, numbered through the axes' product with the last axis fastest */
    double (*velocity)[3]; /* [node] */
    double *weight;        /* [node] */
} VelocityGrid;
