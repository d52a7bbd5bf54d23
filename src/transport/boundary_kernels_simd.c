/* The value at a boundary face is upwinded, velocity by velocity. One that leaves the gas takes the first
 * cell's value, extrapolated to second order at a wall. One that enters takes the face's Gaussian plus what a
 * wall reflects or, at an outflow, the first cell's value times the face's scale. */
#include "transport/boundary_kernels.h"

#include <string.h>

#include "transport/faces_simd.h"
#include "transport/scattering.h"

KERNEL vreal outward_speed(const BoundaryFace *face, Lanes lanes) {
    return face_speed(3, (real[3]){(real)face->outward[0], (real)face->outward[1], (real)face->outward[2]},
                      lanes);
}

/* The two cells behind a boundary face, and the two ghosts beyond it. */
typedef struct {
    const vreal *first, *second;
    vreal *continued, *face;
} FaceCells;

KERNEL FaceCells face_cells(const Transport *transport, const BoundaryFace *face, const vreal *values,
                            vreal *ghosts) {
    ptrdiff_t width = (ptrdiff_t)vector_index(transport->phase->unknowns, 0);
    return (FaceCells){
        .first = values + face->cell * width,
        .second = values + boundary_second_cell(transport->domain, face) * width,
        .continued = ghosts + boundary_ghost(transport->domain, face, 0) * width,
        .face = ghosts + boundary_ghost(transport->domain, face, 1) * width,
    };
}

/* Adds `sign` times the mass of each species that a face's values carry out of the gas. */
static void add_species_crossing(const Transport *transport, int block, int index, real sign,
                                 const void *values, double *masses) {
    const PhaseSpace *phase = transport->phase;
    vreal rates[BLOCK_VECTORS];
    for (int part = 0; part < BLOCK_VECTORS; part++)
        rates[part] = sign * outward_speed(&transport->domain->boundary[index], lanes_of(phase, block, part));
    phase->species_kernels->add_fluxes(phase, rates, values, masses);
}

/* What a wall sends into the gas besides its Gaussian, or NULL. Lobes are evaluated into `room`. */
static inline const vreal *reflected_values(const Transport *transport, int block, int wall, vreal *room) {
    const Scattering *scattering = transport->scattering;
    if (!scattering_emits(scattering, wall))
        return transport->reflected.values ? distribution_at(&transport->reflected, block, wall) : NULL;
    memset(room, 0, transport->phase->cell_bytes);
    scattering->kernels->add_lobes(scattering, wall, 1, &block, room);
    return room;
}

/* `net` and `entering` gain the fluxes into the gas, lane by lane. `mixture` is a constant once inlined. */
KERNEL void fill_face(VelocitySpace space, bool mixture, const Transport *transport, int block, int index,
                      FaceCells cells, vreal net[CONSERVED_SLOTS], vreal entering[CONSERVED_SLOTS]) {
    const PhaseSpace *phase = transport->phase;
    const BoundaryFace *face = &transport->domain->boundary[index];
    BoundaryKind kind = face->patch->kind;
    /* Dense gas leaves through a layer far thinner than a cell, across which nothing can be extrapolated. */
    bool open = kind != BOUNDARY_WALL;
    const real *row = table_row(&transport->inflow, index);
    real scale = (real)transport->inflow_scale[index];
    const vreal *reflected =
        open ? NULL : reflected_values(transport, block, transport->wall_index[index], cells.face);
    vreal terms[MIXTURE_VECTORS];
    if (mixture)
        phase->species_kernels->evaluate(phase, block, &transport->inflow, index, scale, terms);
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Lanes lanes = lanes_of(phase, block, part);
        vreal speed = outward_speed(face, lanes);
        vreal gaussian = scale * gaussian_at(space, row, lanes);
        Marginals crossing = {0}, coming = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            size_t at = vector_index(unknown, part);
            vreal first = cells.first[at];
            vreal leaving =
                open ? first : boundary_value(transport->limiter != LIMITER_NONE, first, cells.second[at]);
            vreal of_row = mixture ? terms[at] : row[ROW_AMPLITUDES + unknown] * gaussian;
            vreal given = kind == BOUNDARY_OUTFLOW ? scale * first : of_row;
            if (reflected)
                given += reflected[at];
            vreal value = vif_positive(speed, leaving, given);
            cells.face[at] = value;
            cells.continued[at] = 2 * value - first;
            marginals_add(&crossing, phase, unknown, -speed * value);
            marginals_add(&coming, phase, unknown, vpositive_part(-speed) * value);
        }
        conserved_add(space, net, lanes, crossing);
        conserved_add(space, entering, lanes, coming);
    }
}

/* Nothing crosses a collapsed side, and the cell beyond it is unknown, so the first cell's slope is
 * one-sided. */
static void fill_collapsed_face(const Transport *transport, FaceCells cells) {
    for (size_t at = 0; at < vector_index(transport->phase->unknowns, 0); at++)
        cells.continued[at] =
            2 * boundary_value(transport->limiter != LIMITER_NONE, cells.first[at], cells.second[at]) -
            cells.first[at];
}

/* Successive faces can be far apart in memory, where the processor does not foresee them. */
KERNEL void prefetch_face(const Transport *transport, FaceCells cells) {
    for (size_t at = 0; at < vector_index(transport->phase->unknowns, 0);
         at += CACHE_LINE_BYTES / SIMD_BYTES) {
        __builtin_prefetch(cells.first + at);
        __builtin_prefetch(cells.second + at);
        __builtin_prefetch(cells.continued + at);
        __builtin_prefetch(cells.face + at);
    }
}

KERNEL void fill_faces(VelocitySpace space, bool mixture, const Transport *transport, int block,
                       const vreal *values, vreal *ghosts, BoundaryFlux *flux) {
    enum { FACES_AHEAD = 2 }; /* so that a face's cells arrive while the ones before it are filled */
    vreal net[CONSERVED_SLOTS] = {0}, entering[CONSERVED_SLOTS] = {0};
    for (int index = 0; index < transport->domain->boundary_count; index++) {
        const BoundaryFace *face = &transport->domain->boundary[index];
        if (transport->mirror_component[index] >= 0)
            continue;
        if (index + FACES_AHEAD < transport->domain->boundary_count)
            prefetch_face(transport, face_cells(transport, face + FACES_AHEAD, values, ghosts));
        FaceCells cells = face_cells(transport, face, values, ghosts);
        if (face->patch->kind == BOUNDARY_AXIS) {
            fill_collapsed_face(transport, cells);
            continue;
        }
        fill_face(space, mixture, transport, block, index, cells, net, entering);
        if (mixture)
            add_species_crossing(transport, block, index, -1, cells.face, flux->species_inflow);
    }
    conserved_finish(space, net, &flux->net_inflow);
    conserved_finish(space, entering, &flux->entering);
}

static void fill_given_faces(const Transport *transport, int block, const void *values, void *ghosts,
                             BoundaryFlux *flux) {
    IF_MIXTURE (transport->phase) {
        WITH_SPACE(transport->phase->grid->space,
                   fill_faces(SPACE, true, transport, block, values, ghosts, flux));
        return;
    }
    WITH_SPACE(transport->phase->grid->space,
               fill_faces(SPACE, false, transport, block, values, ghosts, flux));
}

KERNEL void sum_leaving(VelocitySpace space, const Transport *transport, int block, int index, vreal *cells,
                        Conserved *flux) {
    const PhaseSpace *phase = transport->phase;
    vreal sums[CONSERVED_SLOTS] = {0};
    for (int part = 0; part < BLOCK_VECTORS; part++) {
        Lanes lanes = lanes_of(phase, block, part);
        vreal speed = outward_speed(&transport->domain->boundary[index], lanes);
        Marginals leaving = {0};
        for (int unknown = 0; unknown < phase->unknowns; unknown++) {
            vreal *first = cells + vector_index(unknown, part);
            vreal value = boundary_value(transport->limiter != LIMITER_NONE, first[0],
                                         first[vector_index(phase->unknowns, 0)]);
            *first = vif_positive(speed, value, (vreal){0});
            marginals_add(&leaving, phase, unknown, speed * *first);
        }
        conserved_add(space, sums, lanes, leaving);
    }
    conserved_finish(space, sums, flux);
}

static void add_leaving(const Transport *transport, int block, int face, void *cells, Conserved *flux) {
    WITH_SPACE(transport->phase->grid->space, sum_leaving(SPACE, transport, block, face, cells, flux));
}

static void add_species_leaving(const Transport *transport, int block, int face, const void *cells,
                                double *masses) {
    add_species_crossing(transport, block, face, 1, cells, masses);
}

/* Of one species' term of the face's row. */
KERNEL void sum_entering(VelocitySpace space, const Transport *transport, int index, int species,
                         Conserved *flux) {
    const PhaseSpace *phase = transport->phase;
    const real *row = table_row(&transport->inflow, index) + (size_t)species * transport->inflow.term_length;
    Marginals carried = {0};
    for (int n = 0; n <= phase->unknowns - phase->species; n++)
        marginals_add(&carried, phase, phase->species - 1 + n, vsplat(row[ROW_AMPLITUDES + n]));
    for (int block = 0; block < phase->grid->blocks; block++) {
        vreal sums[CONSERVED_SLOTS] = {0};
        for (int part = 0; part < BLOCK_VECTORS; part++) {
            Lanes lanes = lanes_of(phase, block, part);
            vreal crossing = vpositive_part(-outward_speed(&transport->domain->boundary[index], lanes)) *
                             gaussian_at(space, row, lanes);
            Marginals coming = carried;
            UNROLLED_FOR (int marginal = 0; marginal < MARGINALS; marginal++)
                coming.of[marginal] *= crossing;
            conserved_add(space, sums, lanes, coming);
        }
        conserved_finish(space, sums, flux);
    }
}

static Conserved entering_flux(const Transport *transport, int face, int species) {
    Conserved flux = {{0}};
    WITH_SPACE(transport->phase->grid->space, sum_entering(SPACE, transport, face, species, &flux));
    return flux;
}

const BoundaryKernels VARIANT(boundary_kernels) = {
    .fill_given_faces = fill_given_faces,
    .add_leaving = add_leaving,
    .add_species_leaving = add_species_leaving,
    .entering = entering_flux,
};
