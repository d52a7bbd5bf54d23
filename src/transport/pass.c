/* The loop over velocity blocks that every solver shares. */
#include <string.h>

#include "base/log_events.h"
#include "mesh/halo.h"
#include "transport/boundary_kernels.h"

static char *ring_at(const Transport *transport, int position) {
    return transport->ring[position % transport->ring_size];
}

static Status start_block(Transport *transport, const Distribution *source, const Pending *pending,
                          int position) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    char *padded = ring_at(transport, position);
    log_begin(EVENT_LOAD);
    for (int cell = 0; cell < domain->cells; cell += domain->count[0])
        phase->kernels->load(source, pending, transport->order[position], cell, domain->count[0],
                             padded + (size_t)domain->site[cell] * phase->cell_bytes);
    log_end(EVENT_LOAD);
    return halo_begin(&domain->halo[GHOSTS - 1], transport->unit, padded);
}

static void fill_mirrors(const Transport *transport, const Distribution *source, const Pending *pending,
                         int block, char *padded) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    for (int n = 0, run = 1; n < domain->boundary_count; n += run) {
        const BoundaryFace *face = &domain->boundary[n];
        run = 1;
        if (transport->mirror_component[n] < 0)
            continue;
        while (n + run < domain->boundary_count && face[run].patch == face->patch &&
               face[run].site == face->site + run)
            run++;
        int image = phase->grid->mirror_block[block][transport->mirror_component[n]];
        const Pending *due = transport->finished[image] ? &(Pending){0} : pending;
        int cells[GHOSTS] = {face->cell, boundary_second_cell(domain, face)};
        for (int layer = 0; layer < GHOSTS; layer++)
            phase->kernels->load(source, due, image, cells[layer], run,
                                 padded +
                                     (size_t)(face->site - (layer + 1) * face->inward) * phase->cell_bytes);
    }
}

Status transport_pass(Transport *transport, const Distribution *source, const Pending *pending, bool in_place,
                      BlockWork work, void *context) {
    const VelocityGrid *grid = transport->phase->grid;
    memset(transport->finished, 0, (size_t)grid->blocks * sizeof(bool));
    transport->boundary_flux = (BoundaryFlux){0};
    TRY(start_block(transport, source, pending, 0));
    for (int position = 0; position < grid->blocks; position++) {
        int block = transport->order[position], angle = block % grid->angles;
        char *padded = ring_at(transport, position);
        if (position + 1 < grid->blocks)
            TRY(start_block(transport, source, pending, position + 1));
        log_begin(EVENT_BOUNDARIES);
        fill_mirrors(transport, source, pending, block, padded);
        transport->boundary_kernels->fill_given_faces(transport, block, padded, &transport->boundary_flux);
        log_end(EVENT_BOUNDARIES);
        TRY(halo_end(&transport->domain->halo[GHOSTS - 1], transport->unit, padded));
        BlockView view = {block, padded, angle > 0 ? ring_at(transport, position - 1) : NULL,
                          angle + 1 < grid->angles ? ring_at(transport, position + 1) : NULL};
        TRY(work(context, &view));
        transport->finished[block] = in_place;
    }
    return STATUS_OK;
}
