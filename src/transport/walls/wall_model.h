/* The interface of a wall model, which says how a wall returns the molecules that arrive. Each model is one
 * file of this folder, and wall_model_table.c lists them. */
#pragma once

#include "transport/walls/lobe_moments.h"
#include "transport/walls/wall_face.h"

typedef struct WallModel {
    /* Whether a wall with these properties asks for this model. */
    bool (*applies)(const WallProperties *properties);
    /* Sets the Gaussian that enters the gas, with wall_set_inflow. A model that `reflects` also finds the
     * arriving values in the face's cell of the transport's `reflected`, and replaces them by what enters
     * besides that Gaussian. */
    void (*emit)(const Walls *walls, int face);
    /* The fluxes of all that enters. */
    Conserved (*emission)(const WallFace *wall);
    /* Roughly their change for a small change in what arrives, but with exactly its mass. It guides the
     * steady solver. NULL if `emission` is linear in the face's `arriving`, and so serves for that. */
    Conserved (*response)(const WallFace *wall, const Conserved *change);
    /* Fills up to MOST_LOBES, and returns how many. A model that has this takes its `emit` and `emission`
     * from lobes.h. */
    int (*lobes)(const WallFace *wall, LobeMoments *found);

    /* What it needs to know of what arrives, besides the fluxes: the face's `populations`, which are sums
     * over velocity too; or the whole distribution. */
    bool sums_populations, reflects;
} WallModel;
