/* Splits the mesh among the ranks, measures this rank's cells and faces, and lists the ghosts of its
 * halos. */
#include "mesh/domain_setup.h"

#include <limits.h>
#include <petscdmda.h>
#include <string.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "mesh/cut/control_volumes.h"
#include "mesh/cut/cut_domain.h"
#include "mesh/metrics.h"

/* Indices are ints. This leaves room for ghost cells, and for several entries a cell. */
enum { MAX_CELLS = INT_MAX / 16 };

/* The DMDA has one degree of freedom: with the velocities in it, 32-bit indices would overflow. Halos are
 * built from its ownership, so that a cut is handled like any other neighbour. */
static Status take_ownership(Domain *domain, MPI_Comm owners, DM *dmda) {
    const int *cells = domain->mesh->cells, *along = domain->ranks_along;
    TRY_PETSC(DMDACreate3d(owners, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR,
                           cells[0], cells[1], cells[2], along[0], along[1], along[2], 1, 0, NULL, NULL, NULL,
                           dmda));
    TRY_PETSC(DMSetUp(*dmda));
    PetscInt first[3], count[3];
    const PetscInt *counts[3] = {NULL};
    TRY_PETSC(DMDAGetCorners(*dmda, &first[0], &first[1], &first[2], &count[0], &count[1], &count[2]));
    TRY_PETSC(DMDAGetOwnershipRanges(*dmda, &counts[0], &counts[1], &counts[2]));
    domain->box_cells = domain->ghosted_box_cells = 1;
    for (int d = 0; d < 3; d++) {
        memcpy(domain->counts_along[d], counts[d], (size_t)along[d] * sizeof(PetscInt));
        domain->first[d] = (int)first[d];
        domain->count[d] = (int)count[d];
        domain->stride[d] = domain->ghosted_box_cells;
        domain->box_cells *= domain->count[d];
        domain->ghosted_box_cells *= domain->count[d] + (d < domain->dimensions ? 2 * GHOSTS : 0);
    }
    domain->cells = domain->box_cells;
    domain->ghosted_cells = domain->ghosted_box_cells;
    return STATUS_OK;
}

static Status split(Domain *domain, SplitPurpose purpose, int most_ranks) {
    const int *along = domain->ranks_along;
    TRY(decomposition_choose_within(domain->mesh, purpose, most_ranks, domain->ranks_along));
    for (int d = 0; d < 3; d++)
        domain->counts_along[d] = ARENA_NEW(&domain->arena, PetscInt, along[d]);
    TRY(collective_status(domain->comm, arena_check(&domain->arena)));
    int rank = 0;
    MPI_Comm owners = MPI_COMM_NULL;
    TRY_MPI(MPI_Comm_rank(domain->comm, &rank));
    bool has_cells = rank < decomposition_ranks(along);
    TRY_MPI(MPI_Comm_split(domain->comm, has_cells, rank, &owners));
    DM dmda = NULL;
    Status status = has_cells ? take_ownership(domain, owners, &dmda) : STATUS_OK;
    (void)DMDestroy(&dmda);
    (void)MPI_Comm_free(&owners);
    TRY(collective_status(domain->comm, status));
    for (int d = 0; d < 3; d++)
        TRY_MPI(MPI_Bcast(domain->counts_along[d], along[d], MPIU_INT, 0, domain->comm));
    return STATUS_OK;
}

static void measure_face(Domain *domain, int ghosted, int direction, const int index[3]) {
    double centre[3];
    metrics_face(domain->mesh, direction, index, domain->face[ghosted][direction], centre);
    domain_to_wind_frame(domain, domain->face[ghosted][direction]);
}

/* Measures a cell and its low faces. Its high faces are the next cells' low ones, except at the box's
 * edge. */
static void measure_cell(Domain *domain, int cell) {
    int index[3];
    double centre[3];
    domain_cell_index(domain, cell, index);
    int ghosted = domain_owner(domain, index, BY_GHOSTED_INDEX).index;
    domain->ghosted_index[cell] = ghosted;
    domain->volume[ghosted] = metrics_cell(domain->mesh, index, centre);
    for (int d = 0; d < domain->dimensions; d++) {
        measure_face(domain, ghosted, d, index);
        index[d]++;
        if (index[d] == domain->first[d] + domain->count[d])
            measure_face(domain, ghosted + domain->stride[d], d, index);
        index[d]--;
    }
}

/* In an axisymmetric mesh, the radial components of a cell's area vectors add up to its planar area. */
static void sum_faces(Domain *domain, int cell) {
    int ghosted = domain->ghosted_index[cell];
    for (int d = 0; d < domain->dimensions; d++) {
        const double *low = domain->face[ghosted][d], *high = domain->face[ghosted + domain->stride[d]][d];
        domain->surface[cell] += vector_length(low) + vector_length(high);
        if (domain->mesh->axisymmetric)
            domain->planar_area[cell] += high[1] - low[1];
    }
}

/* Does nothing unless that side of the cell has a boundary condition. */
static void add_boundary_face(Domain *domain, int cell, int side) {
    int d = side / 2, high = side % 2;
    int index[3];
    domain_cell_index(domain, cell, index);
    if (index[d] != (high ? domain->mesh->cells[d] - 1 : 0) || !mesh_cell_is_whole(domain->mesh, index))
        return;
    const Patch *patch = mesh_patch_at(domain->mesh, side, index);
    if (patch->kind == BOUNDARY_PERIODIC || patch->kind == BOUNDARY_CUT)
        return;
    int ghosted = domain->ghosted_index[cell], stride = domain->stride[d];
    BoundaryFace *face = &domain->boundary[domain->boundary_count++];
    *face = (BoundaryFace){.patch = patch,
                           .cell = cell,
                           .ghosted = ghosted,
                           .piece = -1,
                           .inward = high ? -stride : stride,
                           .direction = d,
                           .ghosted_face = ghosted + high * stride};
    for (int e = 0; e < 3; e++)
        face->outward[e] = (high ? 1 : -1) * domain->face[face->ghosted_face][d][e];
}

static Status measure(Domain *domain) {
    Arena *arena = &domain->arena;
    const CutCells *cut = domain->mesh->cut;
    if (cut)
        TRY(cut_domain_number(domain));
    int edge_cells = cut ? cut->piece_count + 2 * domain->dimensions * cut->added_count : 0;
    for (int d = 0; d < domain->dimensions; d++)
        edge_cells += 2 * domain_side_cells(domain, d);
    domain->ghosted_index = ARENA_NEW(arena, int, domain->cells);
    domain->volume = ARENA_NEW(arena, double, domain->ghosted_cells);
    domain->face = arena_allocate(arena, (size_t)domain->ghosted_cells, sizeof *domain->face);
    domain->planar_area = domain->mesh->axisymmetric ? ARENA_NEW(arena, double, domain->cells) : NULL;
    domain->surface = ARENA_NEW(arena, double, domain->cells);
    domain->boundary = ARENA_NEW(arena, BoundaryFace, edge_cells);
    TRY(arena_check(arena));
    for (int cell = 0; cell < domain->box_cells; cell++)
        measure_cell(domain, cell);
    for (int cell = 0; cell < domain->box_cells; cell++)
        sum_faces(domain, cell);
    for (int side = 0; side < 2 * domain->dimensions; side++)
        for (int cell = 0; cell < domain->box_cells; cell++)
            add_boundary_face(domain, cell, side);
    if (cut)
        cut_domain_measure(domain);
    return STATUS_OK;
}

/* Appends the ghosts on one side of the rank's box that stand for cells of the mesh, and their owners. */
static void list_ghosts(const Domain *domain, int depth, Numbering source, int side, Halo *halo,
                        PetscSFNode *owners) {
    int d = side / 2;
    int step = side % 2 ? 1 : -1;
    int edge = domain->first[d] + (step > 0 ? domain->count[d] - 1 : 0);
    for (int layer = 1; layer <= depth; layer++)
        for (int cell = 0; cell < domain->box_cells; cell++) {
            int index[3];
            domain_cell_index(domain, cell, index);
            if (index[d] != edge)
                continue;
            index[d] += step * layer;
            bool outside = index[d] < 0 || index[d] >= domain->mesh->cells[d];
            if (outside && !mesh_follow_join(domain->mesh, index))
                continue;
            halo->ghosts[halo->count] = domain->ghosted_index[cell] + step * layer * domain->stride[d];
            CellOwner owner = domain_owner(domain, index, source);
            owners[halo->count++] = (PetscSFNode){.rank = owner.rank, .index = owner.index};
        }
}

/* `source` is the numbering of the arrays from which the halo will take its values. */
static Status create_halo(Domain *domain, int depth, Numbering source, Halo *halo) {
    int room = domain->ghosted_cells - domain->cells;
    halo->ghosts = ARENA_NEW(&domain->arena, PetscInt, room);
    PetscSFNode *owners = ARENA_NEW(&domain->arena, PetscSFNode, room);
    TRY(collective_status(domain->comm, arena_check(&domain->arena)));
    for (int side = 0; side < 2 * domain->dimensions; side++)
        list_ghosts(domain, depth, source, side, halo, owners);
    if (domain->mesh->cut)
        TRY(cut_domain_list_ghosts(domain, source, halo, owners));
    return halo_connect(halo, domain->comm, source == BY_CELL ? domain->cells : domain->ghosted_cells,
                        owners);
}

static Status build(Domain *domain, SplitPurpose purpose, int most_ranks) {
    if (mesh_cell_count(domain->mesh) > MAX_CELLS)
        return FAIL(STATUS_BAD_INPUT, "the mesh has %lld cells; the limit is %d",
                    (long long)mesh_cell_count(domain->mesh), MAX_CELLS);
    TRY(split(domain, purpose, most_ranks));
    TRY(collective_status(domain->comm, measure(domain)));
    for (int depth = 1; depth <= GHOSTS; depth++)
        TRY(create_halo(domain, depth, BY_GHOSTED_INDEX, &domain->halo[depth - 1]));
    TRY(create_halo(domain, GHOSTS, BY_CELL, &domain->cell_halo));
    return halo_exchange(&domain->halo[GHOSTS - 1], MPI_DOUBLE, domain->volume);
}

Status domain_create(MPI_Comm comm, const Mesh *mesh, SplitPurpose purpose, int most_ranks, WindFrame wind,
                     Domain **domain) {
    Arena arena = {0};
    Domain *made = ARENA_NEW(&arena, Domain, 1);
    Status status = collective_status(comm, arena_check(&arena));
    if (status != STATUS_OK) {
        arena_free(&arena);
        return status;
    }
    *made =
        (Domain){.mesh = mesh, .comm = comm, .dimensions = mesh->dimensions, .wind = wind, .arena = arena};
    status = build(made, purpose, most_ranks);
    if (status != STATUS_OK) {
        domain_destroy(made);
        return status;
    }
    *domain = made;
    return STATUS_OK;
}

void domain_destroy(Domain *domain) {
    if (!domain)
        return;
    for (int depth = 0; depth < GHOSTS; depth++)
        halo_release(&domain->halo[depth]);
    halo_release(&domain->cell_halo);
    arena_free(&domain->arena);
}
