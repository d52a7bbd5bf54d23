/* Allocates a Transport, and works out what stays the same from pass to pass: the geometry in the kernels'
 * precision, the angular flux, the order of the blocks, the open boundaries and the segments. */
#include "transport/transport_setup.h"

#include "mesh/halo.h"
#include "transport/boundary_kernels.h"
#include "transport/cut/face_list_setup.h"
#include "transport/flux_kernels.h"
#include "transport/mirror.h"

/* A cell has a low face in each of three directions, each with an area vector. */
enum { FACE_REALS = 3 * 3 };

static Status allocate_for_passes(Transport *transport) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    Arena *arena = &transport->arena;
    size_t real_bytes = precision_bytes(phase->precision);
    transport->order = ARENA_NEW(arena, int, block_range_size(transport->blocks));
    transport->started = ARENA_NEW(arena, bool, phase->grid->blocks);
    size_t ghosts = (size_t)domain->ghosted_cells;
    for (int n = 0; n < domain->boundary_count; n++)
        ghosts += boundary_face_is_cut(&domain->boundary[n]) ? GHOSTS : 0;
    for (int n = 0; n < 2; n++)
        transport->ghosts[n] = arena_allocate(arena, ghosts, phase->cell_bytes);
    if (domain->mesh->axisymmetric) {
        transport->carried_angular_flux = arena_allocate(arena, (size_t)domain->cells, phase->cell_bytes);
        transport->carried_angular_difference =
            arena_allocate(arena, (size_t)domain->cells, phase->cell_bytes);
        transport->planar_area = arena_allocate(arena, (size_t)domain->cells, real_bytes);
    }
    return arena_check(arena);
}

/* The flux from angle n to n + 1 is proportional to a_n = a_n-1 - cos(angle_n), which is 0 at both ends.
 * Adding up the radial direction cosines like this keeps a uniform stream uniform (Mieussens, 2000).
 *
 * Face values are interpolated in that cosine, to the point that makes the flux exact for a distribution
 * linear in it. Near the axis every distribution is, so the heat flux there has no dip. */
static void set_angular_flux(Transport *transport) {
    const Axis *axis = &transport->phase->grid->axes.axis[2];
    int angles = axis->points;
    double spacing = M_PI / angles;
    double coefficient = 0;
    for (int n = 0; n < angles; n++) {
        double angle = axis->node[angles - 1 - n], cosine = cos(angle);
        double width = 2 * (cos(angle - spacing / 2) / cos(spacing / 2) - cosine);
        AngularFlux *angular = &transport->angular_flux[n];
        angular->inflow = coefficient / sin(angle);
        coefficient = n + 1 < angles ? coefficient - cosine : 0;
        angular->outflow = coefficient / sin(angle);
        angular->behind = n > 0 ? width / (cosine - cos(angle + spacing)) : 0;
        double last_face = cos(angle + spacing / 2) / cos(spacing / 2);
        angular->reach = n > 0 ? width / 2 / (cosine - last_face) : 0;
        angular->ahead = n + 1 < angles ? width / (cos(angle - spacing) - cosine) : 0;
    }
}

/* What leaves a symmetry plane is the image of what arrives. With the arriving blocks first, a steady pass
 * reflects values that it has already improved. */
static void set_order(Transport *transport) {
    const Mesh *mesh = transport->domain->mesh;
    const VelocityGrid *grid = transport->phase->grid;
    bool positive_first[3] = {false};
    for (int n = 0; n < mesh->patch_count && !mesh->axisymmetric; n++) {
        double outward = 0;
        int component = patch_mirror_component(mesh, &mesh->patches[n], &outward);
        if (component >= 0)
            positive_first[component] = outward > 0;
    }
    for (int n = 0; n < block_range_size(transport->blocks); n++) {
        transport->order[n] = transport->blocks.first + n;
        for (int d = 0; d < 3; d++)
            if (positive_first[d])
                transport->order[n] = grid->mirror_block[transport->order[n]][d];
    }
}

static void store_inflow(Transport *transport, BoundaryKind kind, const GasState *state,
                         const double *fractions) {
    const Domain *domain = transport->domain;
    const Target maxwellian = collider_equilibrium(transport->collider, state, fractions);
    for (int n = 0; n < domain->boundary_count; n++)
        if (domain->boundary[n].patch->kind == kind)
            collider_store(transport->collider, &maxwellian, 1, &transport->inflow, n);
}

/* Classifies the boundary faces, and stores the Maxwellians that enter through the open ones. */
static void set_boundaries(Transport *transport, const GasState *freestream) {
    const Domain *domain = transport->domain;
    const Collider *collider = transport->collider;
    store_inflow(transport, BOUNDARY_FREESTREAM, freestream, collider->freestream_fractions);
    if (mesh_has_boundary(domain->mesh, BOUNDARY_BEHIND_SHOCK)) {
        MixtureState shocked = collider_behind_shock(collider, freestream, collider->freestream_fractions);
        store_inflow(transport, BOUNDARY_BEHIND_SHOCK, &shocked.gas, shocked.mass_fractions);
    }
    for (int n = 0; n < domain->boundary_count; n++) {
        const BoundaryFace *face = &domain->boundary[n];
        BoundaryKind kind = face->patch->kind;
        double outward = 0;
        transport->mirror_component[n] = patch_mirror_component(domain->mesh, face->patch, &outward);
        transport->wall_index[n] = kind == BOUNDARY_WALL ? transport->wall_count++ : -1;
        transport->inflow_scale[n] = 1;
    }
}

/* A segment ends where a stencil reaches the ghosts along i, or where a boundary along j or k changes. */
static void set_segments(Transport *transport) {
    const Domain *domain = transport->domain;
    for (int cell = 0; cell < domain->cells; cell++) {
        int i = cell % domain->count[0];
        /* The high face of cell i reads the cells i - 1 to i + 2, and that of the next cell up to i + 3. */
        bool continues = i > 0 && i + 3 < domain->count[0];
        for (int d = 1; d < domain->dimensions && continues; d++) {
            const uint8_t *high_face =
                &transport->given_faces[domain->ghosted_index[cell] + domain->stride[d]];
            continues = high_face[0] == high_face[1];
        }
        transport->segment_continues[cell] = continues;
    }
}

Status transport_init(Transport *transport, const Domain *domain, const Collider *collider, BlockRange blocks,
                      Limiter limiter, const GasState *freestream) {
    const PhaseSpace *phase = collider->phase;
    *transport = (Transport){
        .domain = domain, .collider = collider, .phase = phase, .limiter = limiter, .blocks = blocks};
    transport->kernels = CHOOSE_VARIANT(flux_kernels, phase->precision);
    transport->boundary_kernels = CHOOSE_VARIANT(boundary_kernels, phase->precision);
    Arena *arena = &transport->arena;
    transport->inflow = gaussian_table_allocate(arena, phase, domain->boundary_count);
    transport->inflow_scale = ARENA_NEW(arena, double, domain->boundary_count);
    transport->wall_index = ARENA_NEW(arena, int, domain->boundary_count);
    transport->mirror_component = ARENA_NEW(arena, int, domain->boundary_count);
    if (domain->mesh->axisymmetric)
        transport->angular_flux = ARENA_NEW(arena, AngularFlux, phase->grid->angles);
    TRY(arena_check(arena));
    if (domain->mesh->axisymmetric)
        set_angular_flux(transport);
    set_boundaries(transport, freestream);
    return STATUS_OK;
}

/* What the flux kernels of a body-fitted mesh need to walk through its box. */
static Status prepare_box(Transport *transport) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    Arena *arena = &transport->arena;
    size_t face_reals = (size_t)domain->ghosted_cells * FACE_REALS;
    transport->faces = arena_allocate(arena, face_reals, precision_bytes(phase->precision));
    transport->given_faces = ARENA_NEW(arena, uint8_t, domain->ghosted_cells);
    transport->segment_continues = ARENA_NEW(arena, bool, domain->cells);
    /* Cells are visited with i fastest, so one flux is carried along i, and a plane of them along j and k. */
    int carried[3] = {1, domain->count[0] * domain->count[2], domain->count[0] * domain->count[1]};
    for (int d = 0; d < 3 && d < domain->dimensions; d++)
        transport->carried_flux[d] = arena_allocate(arena, (size_t)carried[d], phase->cell_bytes);
    TRY(arena_check(arena));
    for (size_t n = 0; n < face_reals; n++)
        real_store(phase->precision, transport->faces, n, domain->face[n / FACE_REALS][n / 3 % 3][n % 3]);
    for (int n = 0; n < domain->boundary_count; n++) {
        const BoundaryFace *face = &domain->boundary[n];
        if (transport->mirror_component[n] < 0)
            transport->given_faces[face->ghosted_face] |= (uint8_t)(1U << face->patch->side);
    }
    set_segments(transport);
    return STATUS_OK;
}

Status transport_init_passes(Transport *transport) {
    const Domain *domain = transport->domain;
    const PhaseSpace *phase = transport->phase;
    TRY(allocate_for_passes(transport));
    TRY(domain->mesh->cut ? face_list_create(transport) : prepare_box(transport));
    for (int cell = 0; domain->mesh->axisymmetric && cell < domain->cells; cell++)
        real_store(phase->precision, transport->planar_area, (size_t)cell, domain->planar_area[cell]);
    set_order(transport);
    return halo_unit_create(phase->cell_bytes, &transport->unit);
}

void transport_release(Transport *transport) {
    face_list_release(transport);
    halo_unit_free(&transport->unit);
    arena_free(&transport->arena);
}
