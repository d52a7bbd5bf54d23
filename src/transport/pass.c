/* The loop over velocity blocks that every solver shares. It runs one block ahead with the outer cells and
 * the halo, so the exchange overlaps the work on the block before. */
#include "transport/pass.h"

#include <string.h>

#include "base/log_events.h"
#include "mesh/halo.h"
#include "transport/boundary_kernels.h"

static bool is_interior(const Domain *domain, int direction, int place) {
    return direction >= domain->dimensions || (place >= GHOSTS && place < domain->count[direction] - GHOSTS);
}

/* Applies the deferred update to the cells near the sides of the rank's box. In memory they are the gaps
 * between the interior part of one row and that of the next. */
static void update_outer_cells(const Domain *domain, const PassInput *input, int block) {
    const MomentKernels *kernels = input->source->phase->kernels;
    int length = domain->count[0];
    int first = 0; /* of the outer cells that are not yet updated */
    bool has_interior = length > 2 * GHOSTS && !domain->mesh->cut;
    for (int row = 0; has_interior && row < domain->cells / length; row++)
        if (is_interior(domain, 1, row % domain->count[1]) &&
            is_interior(domain, 2, row / domain->count[1])) {
            kernels->apply_deferred(input, block, first, row * length + GHOSTS - first);
            first = (row + 1) * length - GHOSTS;
        }
    kernels->apply_deferred(input, block, first, domain->cells - first);
}

/* Updates the outer cells of the block at this position in the order, and starts to send its halo. */
static Status start_block(Transport *transport, const PassInput *input, int position) {
    int block = transport->order[position];
    log_begin(EVENT_DEFERRED_UPDATE);
    update_outer_cells(transport->domain, input, block);
    log_end(EVENT_DEFERRED_UPDATE);
    transport->started[block] = true;
    return halo_begin(&transport->domain->cell_halo, transport->unit,
                      distribution_at(input->source, block, 0), transport->ghosts[position % 2]);
}

/* Fills the ghosts beyond symmetry planes and the axis from the block's mirror image, a run of neighbouring
 * faces at a time. If the pass has not reached the image, its deferred update is applied to the copy. */
static void fill_mirrors(const Transport *transport, const PassInput *input, int block, char *ghosts) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    for (int n = 0, run = 1; n < domain->boundary_count; n += run) {
        const BoundaryFace *face = &domain->boundary[n];
        run = 1;
        if (transport->mirror_component[n] < 0)
            continue;
        while (n + run < domain->boundary_count && face[run].patch == face->patch &&
               !boundary_face_is_cut(&face[run]) && face[run].ghosted == face->ghosted + run)
            run++;
        int image = phase->grid->mirror_block[block][transport->mirror_component[n]];
        const DeferredUpdate *due =
            transport->started[image] ? &(DeferredUpdate){.kind = DEFERRED_NONE} : &input->deferred;
        int cells[GHOSTS] = {face->cell, boundary_second_cell(domain, face)};
        for (int layer = 0; layer < GHOSTS; layer++)
            phase->kernels->load(input->source, due, image, cells[layer], run,
                                 ghosts + (size_t)boundary_ghost(domain, face, layer) * phase->cell_bytes);
    }
}

Status transport_pass(Transport *transport, const PassInput *input, BlockWork work, void *context) {
    const VelocityGrid *grid = transport->phase->grid;
    memset(transport->started, 0, (size_t)grid->blocks * sizeof(bool));
    transport->boundary_flux = (BoundaryFlux){0};
    int blocks = block_range_size(transport->blocks);
    TRY(start_block(transport, input, 0));
    for (int position = 0; position < blocks; position++) {
        int block = transport->order[position];
        int angle = block % grid->angles;
        bool has_next_angle = angle + 1 < grid->angles;
        const void *values = distribution_at(input->source, block, 0);
        char *ghosts = transport->ghosts[position % 2];
        if (position + 1 < blocks)
            TRY(start_block(transport, input, position + 1));
        log_begin(EVENT_BOUNDARIES);
        fill_mirrors(transport, input, block, ghosts);
        transport->boundary_kernels->fill_given_faces(transport, block, values, ghosts,
                                                      &transport->boundary_flux);
        log_end(EVENT_BOUNDARIES);
        TRY(halo_end(&transport->domain->cell_halo, transport->unit, values, ghosts));
        TRY(work(
            context,
            &(BlockView){.block = block,
                         .values = values,
                         .has_next_angle = has_next_angle,
                         .next_angle = has_next_angle ? distribution_at(input->source, block + 1, 0) : NULL,
                         .ghosts = ghosts,
                         .input = input,
                         .first_due = block + (angle > 0),
                         .last_due = block + has_next_angle}));
    }
    return STATUS_OK;
}
