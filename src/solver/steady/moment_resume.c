/* The walls answer the fluxes that were saved, so the loads are those of the run that stopped. A wall that
 * reflects also needs the distribution that arrives, which is not saved: one sweep finds it again. */
#include "solver/steady/moment_resume.h"

#include <string.h>

#include "solver/flow/exchange.h"
#include "transport/walls/wall_model_table.h"

/* Only its shape is taken from the sweep, in which the walls are still diffuse. */
static Status recover_arriving_distribution(Flow *flow) {
    TRY(exchange_sweep(flow));
    for (int n = 0; n < flow->walls.count; n++) {
        WallFace *wall = &flow->walls.faces[n];
        const Conserved saved = wall->arriving;
        double saved_species[GAS_MAX_SPECIES];
        if (wall->species)
            memcpy(saved_species, wall->species->arriving, sizeof saved_species);
        double swept = flow->sweep.data.arriving[n].of[CONSERVED_MASS];
        if (swept > 0)
            walls_scale_arrivals(&flow->walls, n, saved.of[CONSERVED_MASS] / swept);
        wall->arriving = saved;
        if (wall->species)
            memcpy(wall->species->arriving, saved_species, sizeof saved_species);
    }
    return STATUS_OK;
}

Status moment_iteration_resume(MomentIteration *iteration) {
    Flow *flow = iteration->flow;
    TRY(moment_iteration_start(iteration));
    const WallNeeds needs = wall_needs(flow->plan->setup.walls, flow->plan->mesh);
    if (needs.distribution || needs.populations)
        TRY(recover_arriving_distribution(flow));
    walls_emit(&flow->walls);
    return monitor_report_start(flow);
}
