/* The factor of an outflow face is the transport's inflow_scale. It follows the cell's pressure from pass to
 * pass, as a wall's emission follows what arrives. */
#include "solver/flow/outflow.h"

#include "base/collective.h"
#include "base/vector3.h"

/* A face whose normal has a smaller cosine with the stream lies along it, to the rounding of a mesh file. */
static const double GRAZING_COSINE = 1e-4;
/* Gas that crosses a boundary at less than this fraction of sqrt(R T) is at rest, as far as a converged run
 * can tell. */
static const double RESTING_SPEED_RATIO = 1e-3;

static bool is_steady_and_subsonic(const Plan *plan) {
    return plan->setup.solver.mode == MODE_STEADY && plan->mach > 0 && plan->mach < 1;
}

bool outflow_holds_pressure(const Flow *flow, const BoundaryFace *face) {
    /* In the wind frame the stream runs along x. */
    bool stream_leaves = face->outward[0] > GRAZING_COSINE * vector_length(face->outward);
    return face->patch->kind == BOUNDARY_OUTFLOW && is_steady_and_subsonic(flow->plan) && stream_leaves;
}

/* R T of the freestream, which is also its pressure in the distribution's unit of density. */
static double freestream_theta(const Flow *flow) {
    return flow->collider.gas->gas_constant * flow->plan->setup.freestream.temperature;
}

static void add_cell_moments(const Flow *kinetic, const Distribution *f, int cell, Moments *moments) {
    const PhaseSpace *phase = &kinetic->phase;
    for (int block = f->blocks.first; block < f->blocks.end; block++) {
        phase->kernels->load(f, &kinetic->deferred, block, cell, 1, kinetic->one_cell);
        phase->kernels->add_moments(phase, block, kinetic->one_cell, 1, moments);
    }
}

/* Ranks with the same box have the same faces, so they sum their blocks' moments without the cells' owners.
 */
static Status hold_pressures(Flow *flow, const Distribution *f, Moments *moments) {
    const Flow *kinetic = flow->kinetic;
    const Domain *domain = kinetic->domain;
    for (int n = 0; n < domain->boundary_count; n++)
        if (outflow_holds_pressure(flow, &domain->boundary[n]))
            add_cell_moments(kinetic, f, domain->boundary[n].cell, &moments[n]);
    if (flow->groups.count > 1)
        TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, moments, domain->boundary_count * MOMENT_SLOTS, MPI_DOUBLE,
                              MPI_SUM, flow->groups.across));
    for (int n = 0; n < domain->boundary_count; n++) {
        if (!outflow_holds_pressure(flow, &domain->boundary[n]))
            continue;
        CellState state = moments_state(&moments[n], flow->phase.grid->space);
        double pressure = state.density * state_theta(&state);
        kinetic->transport.inflow_scale[n] = pressure > 0 ? freestream_theta(flow) / pressure : 1;
    }
    return STATUS_OK;
}

Status outflow_update(Flow *flow, const Distribution *f) {
    if (!is_steady_and_subsonic(flow->plan) || !mesh_has_boundary(flow->domain->mesh, BOUNDARY_OUTFLOW))
        return STATUS_OK;
    Arena scratch = {0};
    Moments *moments = ARENA_NEW(&scratch, Moments, flow->kinetic->domain->boundary_count);
    Status status = collective_status(flow->domain->comm, arena_check(&scratch));
    if (status == STATUS_OK)
        status = hold_pressures(flow, f, moments);
    arena_free(&scratch);
    return status;
}

Status outflow_backflow_fraction(const Flow *flow, double *fraction) {
    enum { THROUGH_OUTFLOWS, THROUGH_ALL, SUMS };
    double entering[SUMS] = {0};
    double resting_speed = RESTING_SPEED_RATIO * sqrt(freestream_theta(flow));
    for (int n = 0; n < flow->domain->boundary_count; n++) {
        const BoundaryFace *face = &flow->domain->boundary[n];
        BoundaryKind kind = face->patch->kind;
        if (kind != BOUNDARY_OUTFLOW && kind != BOUNDARY_FREESTREAM)
            continue;
        Conserved held = moments_conserved(&flow->moments[face->cell]);
        double inward = -vector_dot(held.of + CONSERVED_MOMENTUM, face->outward);
        if (inward <= resting_speed * held.of[CONSERVED_MASS] * vector_length(face->outward))
            continue;
        entering[THROUGH_ALL] += inward;
        if (kind == BOUNDARY_OUTFLOW)
            entering[THROUGH_OUTFLOWS] += inward;
    }
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, entering, SUMS, MPI_DOUBLE, MPI_SUM, flow->domain->comm));
    *fraction = entering[THROUGH_ALL] > 0 ? entering[THROUGH_OUTFLOWS] / entering[THROUGH_ALL] : 0;
    return STATUS_OK;
}
