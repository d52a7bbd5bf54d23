/* Each measure is that of the worst cell or face. */
#include "solver/diagnostics/fit_measures.h"

#include "base/collective.h"
#include "base/vector3.h"
#include "solver/flow/outflow.h"

/* Of a cell's energy, on the outermost velocities. The error of the heat flux is about as large. */
static const double EDGE_FRACTION_LIMIT = 0.005;
/* Of the density at the upstream boundary. The error of the loads is about half this. */
static const double DISTURBANCE_LIMIT = 0.02;
/* Of the stream's density. Cells far thinner than that carry no load, so their misfit counts for less. */
static const double THIN_DENSITY = 0.1;
/* Above this Knudsen number, a disturbance upstream is molecules from the wall rather than a shock. */
static const double RAREFIED_KNUDSEN = 0.2;

/* The part of a cell's translational energy that lies on the velocity grid's edge. */
static double edge_fraction(const Flow *flow, int cell, double edge_energy) {
    CellState state;
    if (!flow_cell_state(flow, cell, &state))
        return 0;
    return edge_energy / (fmax(state.density, THIN_DENSITY) *
                          (vector_dot(state.velocity, state.velocity) + 3 * state_theta(&state)));
}

/* How far the density next to an inflow face is from the stream's. Where the stream enters faster than sound,
 * only a shock that is too close changes its density. In a rarefied stream, molecules from the wall get there
 * too, but meet few others. */
static double disturbance(const Flow *flow, const BoundaryFace *face) {
    const Plan *plan = flow->plan;
    double inward_mach = -plan->mach * face->outward[0] / vector_length(face->outward);
    if (face->patch->kind != BOUNDARY_FREESTREAM || !(inward_mach > fmax(1, plan->mach / 2)))
        return 0;
    double rarefaction = plan->mesh->dimensions > 1 ? plan->knudsen / RAREFIED_KNUDSEN : 0;
    return fabs(flow->moments[face->cell].of[MOMENT_MASS] - 1) / (1 + rarefaction * rarefaction);
}

/* At the temperatures that a cell's modes have, and at the one that they relax to. */
static EnergyError cell_energy_error(const Flow *flow, int cell) {
    const Unknowns *unknowns = flow->collider.unknowns;
    CellState state;
    if (unknowns->energy.form == ENERGY_REDUCED || !flow_cell_state(flow, cell, &state) ||
        state.density < THIN_DENSITY)
        return (EnergyError){0};
    GasState gas = diagnose_gas_state(flow, cell).gas;
    double mean = gas_temperature(flow->collider.gas, state_energy(&state));
    return energy_error_worst(
        energy_error_at(unknowns, gas.temperature_rotational, gas.temperature_vibrational),
        energy_error_at(unknowns, mean, mean));
}

Status diagnose_grid_fit(Flow *flow, const DistributionSums *sums, GridFit *fit) {
    enum { EDGE, BOUNDARY, ROTATION, VIBRATION, MEASURES };
    double worst[MEASURES] = {0};
    for (int cell = 0; cell < flow->domain->cells; cell++) {
        worst[EDGE] = fmax(worst[EDGE], edge_fraction(flow, cell, sums[cell].edge_energy));
        EnergyError error = cell_energy_error(flow, cell);
        worst[ROTATION] = fmax(worst[ROTATION], error.rotation);
        worst[VIBRATION] = fmax(worst[VIBRATION], error.vibration);
    }
    for (int n = 0; n < flow->domain->boundary_count; n++)
        worst[BOUNDARY] = fmax(worst[BOUNDARY], disturbance(flow, &flow->domain->boundary[n]));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, worst, MEASURES, MPI_DOUBLE, MPI_MAX, flow->domain->comm));
    *fit = (GridFit){.velocity_edge_share = worst[EDGE],
                     .boundary_disturbance = worst[BOUNDARY],
                     .energy_error = {.rotation = worst[ROTATION], .vibration = worst[VIBRATION]},
                     .velocity_grid_too_small = worst[EDGE] > EDGE_FRACTION_LIMIT,
                     .mesh_too_small = worst[BOUNDARY] > DISTURBANCE_LIMIT};
    return outflow_backflow_fraction(flow, &fit->backflow_fraction);
}
