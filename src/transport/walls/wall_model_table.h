/* Chooses the model of a wall. */
#pragma once

#include "transport/walls/wall_model.h"
#include "transport/walls/wall_places.h"

const WallModel *wall_model_for(const WallProperties *properties);

/* What any wall on the whole mesh needs, so that all ranks agree. */
typedef struct {
    bool lobes;        /* room for them */
    bool populations;  /* their sums, which velocity groups can add up */
    bool distribution; /* all that arrives, on one rank */
} WallNeeds;

WallNeeds wall_needs(const WallProperties walls[MOST_WALLS], const Mesh *mesh);
