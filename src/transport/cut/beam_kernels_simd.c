/* Walks a rank's cells in the order in which a beam meets them, so that one visit solves each. */
#include "transport/cut/beam_kernels.h"

#include "transport/cut/cut_volume_simd.h"
#include "transport/cut/whole_cell_simd.h"

static size_t slot_vectors(const PhaseSpace *phase) {
    return vector_index(BEAM_BLOCKS * phase->unknowns, 0);
}

/* The angle is one port more. */
static size_t work_bytes(const PhaseSpace *phase, int most_ports) {
    return exchange_bytes(slot_vectors(phase), (size_t)most_ports + 1);
}

/* One build serves every velocity space, since the balances of the many unknowns take most of the time. */
static __attribute__((noinline)) void solve_cut_mixture(const BeamSweep *sweep, const Beam *beam,
                                                        const BeamLanes *lanes, const SweptVolume *volume,
                                                        Exchange *exchange) {
    solve_cut_volume(sweep->transport->phase->grid->space, true, sweep, beam, lanes, volume, exchange);
}

/* Out of line, so that the loop over whole cells keeps its registers. */
static __attribute__((noinline)) void solve_cut_cell(const BeamSweep *sweep, const Beam *beam,
                                                     const BeamLanes *lanes, const SweptVolume *volume) {
    const PhaseSpace *phase = sweep->transport->phase;
    Exchange exchange = exchange_in(sweep->work, slot_vectors(phase), (size_t)sweep->graph->most_ports + 1);
    do {
        if (is_mixture(phase))
            solve_cut_mixture(sweep, beam, lanes, volume, &exchange);
        else if (phase->grid->space == SPACE_FULL)
            solve_cut_volume(SPACE_FULL, false, sweep, beam, lanes, volume, &exchange);
        else if (phase->grid->space == SPACE_HALF)
            solve_cut_volume(SPACE_HALF, false, sweep, beam, lanes, volume, &exchange);
        else
            solve_cut_volume(SPACE_PLANE, false, sweep, beam, lanes, volume, &exchange);
    } while (!volume++->last);
}

KERNEL WholeCell whole_cell_at(VelocitySpace space, const BeamSweep *sweep, const Beam *beam,
                               const BeamLanes *lanes, int index, const int place[3]) {
    const SweepGraph *graph = sweep->graph;
    ptrdiff_t vectors = (ptrdiff_t)(sweep->slot_bytes / sizeof(vreal));
    WholeCell cell = {.cell = index, .to_next = beam->forward[0] ? vectors : -vectors};
    double width[3];
    UNROLLED_FOR (int d = 0; d < 3; d++)
        width[d] = graph->planes[d][place[d] + 1] - graph->planes[d][place[d]];
    const int dimensions = space == SPACE_FULL ? 3 : 2;
    UNROLLED_FOR (int d = 0; d < dimensions; d++) {
        cell.face[d] = beam_slot(sweep, graph_line_slot(graph, d, place));
        cell.area_in[d] = cell.area_out[d] = (real)(width[(d + 1) % 3] * width[(d + 2) % 3]);
    }
    if (space != SPACE_HALF)
        return cell;
    const double *radius = graph->planes[1] + place[1];
    cell.area_in[0] = cell.area_out[0] = (real)(width[1] * (radius[0] + radius[1]) / 2);
    cell.area_in[1] = (real)(width[0] * radius[!beam->forward[1]]);
    cell.area_out[1] = (real)(width[0] * radius[beam->forward[1]]);
    cell.face[2] = beam_angular_slot(sweep, index);
    cell.area_in[2] = lanes->angular_in * (real)(width[0] * width[1]);
    cell.area_out[2] = lanes->angular_out * (real)(width[0] * width[1]);
    return cell;
}

/* The place of the n-th cell that the beam meets along a direction. */
KERNEL int place_along(const Beam *beam, const IndexRange *part, int direction, int n) {
    return beam->forward[direction] ? part->begin[direction] + n : part->end[direction] - 1 - n;
}

KERNEL void sweep_row(VelocitySpace space, bool mixture, const BeamSweep *sweep, const Beam *beam,
                      const BeamLanes *lanes, BeamSums *sums, int j, int k) {
    const SweepGraph *graph = sweep->graph;
    const int *count = graph->domain->count;
    for (int n = 0; n < count[0]; n++) {
        const int place[3] = {beam->forward[0] ? n : count[0] - 1 - n, j, k};
        int index = (k * count[1] + j) * count[0] + place[0], entry = graph->entry[index];
        if (entry == CELL_WHOLE) {
            const WholeCell cell = whole_cell_at(space, sweep, beam, lanes, index, place);
            solve_whole_cell(space, mixture, sweep, beam, lanes, &cell, sums);
        } else if (entry != CELL_SOLID) {
            solve_cut_cell(sweep, beam, lanes, &graph->volumes[entry]);
        }
    }
}

/* A strip of rows at a time through all planes, so that its slots along k stay in the second cache. */
KERNEL void sweep_part(VelocitySpace space, bool mixture, const BeamSweep *shared, const Beam *beam,
                       const IndexRange *part) {
    enum { STRIP_BYTES = 400000 };
    const BeamSweep sweep = *shared;
    const int rows = part->end[1] - part->begin[1], planes = part->end[2] - part->begin[2];
    BeamLanes lanes;
    beam_lanes_load(&sweep, beam, &lanes);
    BeamSums sums = {0};
    int strip = 2 + (int)(STRIP_BYTES / (sweep.slot_bytes * (size_t)sweep.graph->domain->count[0]));
    for (int first_row = 0; first_row < rows; first_row += strip)
        for (int k = 0; k < planes; k++)
            for (int j = first_row; j < first_row + strip && j < rows; j++)
                sweep_row(space, mixture, &sweep, beam, &lanes, &sums, place_along(beam, part, 1, j),
                          place_along(beam, part, 2, k));
}

KERNEL void sweep_in_space(bool mixture, const BeamSweep *sweep, const Beam *beam, const IndexRange *part) {
    VelocitySpace space = sweep->transport->phase->grid->space;
    if (space == SPACE_FULL)
        sweep_part(SPACE_FULL, mixture, sweep, beam, part);
    else if (space == SPACE_HALF)
        sweep_part(SPACE_HALF, mixture, sweep, beam, part);
    else
        sweep_part(SPACE_PLANE, mixture, sweep, beam, part);
}

static __attribute__((noinline)) void sweep_mixture(const BeamSweep *sweep, const Beam *beam,
                                                    const IndexRange *part) {
    sweep_in_space(true, sweep, beam, part);
}

static void sweep_beam(const BeamSweep *sweep, const Beam *beam, const IndexRange *part) {
    if (is_mixture(sweep->transport->phase))
        sweep_mixture(sweep, beam, part);
    else
        sweep_in_space(false, sweep, beam, part);
}

/* These two run once for each side, so they take the general form that serves every velocity space. */
static void fill_slot(const BeamSweep *sweep, const Beam *beam, const GaussianTable *table, int row,
                      void *slot) {
    const PhaseSpace *phase = sweep->transport->phase;
    if (is_mixture(phase)) {
        beam_evaluate_mixture(phase, beam, table, row, 1, slot);
        return;
    }
    const real *shape = table_row(table, row);
    BeamLanes lanes;
    beam_lanes_load(sweep, beam, &lanes);
    for (int n = 0; n < lanes.count; n++) {
        vreal gaussian = gaussian_at(phase->grid->space, shape, lanes.lanes[n]);
        for (int unknown = 0; unknown < phase->unknowns; unknown++)
            ((vreal *)slot)[lanes.at[n] + vector_index(unknown, 0)] =
                shape[ROW_AMPLITUDES + unknown] * gaussian;
    }
}

static void add_side_flux(const BeamSweep *sweep, const Beam *beam, int side, Conserved *flux,
                          double *masses) {
    /* Faces that are summed in the kernels' precision, before their sum is added in double. */
    enum { TOGETHER = 32 };
    const PhaseSpace *phase = sweep->transport->phase;
    const BoxSide *faces = &sweep->graph->sides[side];
    BeamLanes lanes;
    beam_lanes_load(sweep, beam, &lanes);
    for (int first = 0; first < faces->count; first += TOGETHER) {
        vreal sums[CONSERVED_SLOTS] = {0};
        for (int n = 0; n < lanes.count; n++) {
            Marginals carried = {0};
            for (int unknown = 0; unknown < phase->unknowns; unknown++) {
                vreal sum = {0};
                for (int face = first; face < first + TOGETHER && face < faces->count; face++)
                    sum += (real)faces->open_area[face] *
                           beam_slot(sweep, faces->slot[face])[lanes.at[n] + vector_index(unknown, 0)];
                marginals_add(&carried, phase, unknown, sum * lanes.speed[n][side / 2]);
                if (is_mixture(phase) && unknown < phase->species) {
                    sum *= lanes.speed[n][side / 2];
                    masses[unknown] += vlane_sums(&sum, 1)[0];
                }
            }
            conserved_add(SPACE_FULL, sums, lanes.lanes[n], carried);
        }
        conserved_finish(phase->grid->space == SPACE_FULL ? SPACE_FULL : SPACE_PLANE, sums, flux);
    }
}

const BeamKernels VARIANT(beam_kernels) = {
    .work_bytes = work_bytes, .sweep = sweep_beam, .fill_slot = fill_slot, .add_side_flux = add_side_flux};
