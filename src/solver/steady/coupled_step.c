/* With D the transport and L the term, a step factorises D - L as (D + rate) (1 - step L). As in any
 * alternating-direction method, its error is about rate + D L / rate, so the best rate is a geometric mean of
 * the two operators' own. */
#include "solver/steady/coupled_step.h"

/* Of 1 / rate. The whole would damp fine detail twice, and cost a fifth more steps; at a half, the finest
 * would swing without decay. */
static const double STEP_PART = 0.65;
/* L acts on the stream's narrow beam faster than on the stress, by the ratio of their temperatures. The rate
 * follows that from this ratio on. From 40 on, a run at Mach 35 swings. */
static const double STIFF_HEATING = 15;
/* Times the rate at which slow molecules cross the body and the cell: what D amounts to, and what it damps
 * without help from the solve in velocity. Without them a rarefied run takes hundreds of steps. With ten
 * times the second it diverges. */
static const double TYPICAL_TRANSPORT = 7, LEAST_TRANSPORT = 0.4;

CoupledStep coupled_step(const Flow *flow, int cell, double rate, double theta) {
    const Plan *plan = flow->plan;
    if (flow->domain->dimensions == 1) /* a shock has no body to measure D by */
        return (CoupledStep){.sweep_rate = rate, .velocity_step = STEP_PART / rate};
    double stream = plan->setup.gas.gas_constant * plan->setup.freestream.temperature;
    double width = 4 * flow_cell_volume(flow, cell) / flow->domain->surface[cell];
    double crossing = sqrt(stream) / (plan->mesh->body_length + width);
    rate *= sqrt(fmax(1, theta / (STIFF_HEATING * stream)));
    rate = sqrt(rate * (rate + TYPICAL_TRANSPORT * crossing));
    return (CoupledStep){.sweep_rate = rate,
                         .velocity_step = STEP_PART / (rate + LEAST_TRANSPORT * crossing)};
}
