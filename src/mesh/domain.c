/* Converts between a rank's two numberings of its cells, and the indices of the whole mesh. */
#include "mesh/domain.h"

#include "mesh/cut/control_volumes.h"
#include "mesh/decomposition.h"

void domain_cell_index(const Domain *domain, int cell, int index[3]) {
    if (cell >= domain->box_cells) {
        mesh_volume_index(domain->mesh, domain->added_id[cell - domain->box_cells], index);
        return;
    }
    for (int d = 0; d < 3; d++) {
        index[d] = domain->first[d] + cell % domain->count[d];
        cell /= domain->count[d];
    }
}

CellOwner domain_owner(const Domain *domain, const int index[3], Numbering numbering) {
    PetscInt *const *counts = domain->counts_along;
    CellOwner owner = {.box_size = 1};
    for (int d = 2; d >= 0; d--) {
        int padding = numbering == BY_GHOSTED_INDEX && d < domain->dimensions ? GHOSTS : 0;
        int place = 0, offset = index[d];
        while (offset >= counts[d][place])
            offset -= (int)counts[d][place++];
        int length = (int)counts[d][place] + 2 * padding;
        owner.rank = owner.rank * domain->ranks_along[d] + place;
        owner.index = owner.index * length + offset + padding;
        owner.box_size *= length;
    }
    return owner;
}

/* Each rank numbers its added control volumes in the mesh's order, after the cells of its box. */
PetscSFNode *domain_added_owners(const Domain *domain, Numbering numbering, Arena *arena) {
    const Mesh *mesh = domain->mesh;
    int added = mesh->cut ? mesh->cut->added_count : 0;
    PetscSFNode *owners = ARENA_NEW(arena, PetscSFNode, added);
    int *added_so_far = ARENA_NEW(arena, int, decomposition_ranks(domain->ranks_along));
    if (!owners || !added_so_far)
        return NULL;
    for (int n = 0; n < added; n++) {
        int index[3];
        mesh_volume_index(mesh, (int)mesh_cell_count(mesh) + n, index);
        CellOwner owner = domain_owner(domain, index, numbering);
        owners[n] = (PetscSFNode){.rank = owner.rank, .index = owner.box_size + added_so_far[owner.rank]++};
    }
    return owners;
}

int domain_volume_id(const Domain *domain, int cell) {
    if (cell >= domain->box_cells)
        return domain->added_id[cell - domain->box_cells];
    int index[3];
    domain_cell_index(domain, cell, index);
    return (int)index_offset(domain->mesh->cells, index);
}

/* Of the cell in which a control volume lies, counted from the first of the box. */
static void place_in_box(const Domain *domain, int id, int place[3]) {
    mesh_volume_index(domain->mesh, id, place);
    for (int d = 0; d < 3; d++)
        place[d] -= domain->first[d];
}

int domain_cell_of(const Domain *domain, int id) {
    int place[3];
    place_in_box(domain, id, place);
    if (!range_contains(range_of(domain->count), place))
        return -1;
    if (id < mesh_cell_count(domain->mesh))
        return (int)index_offset(domain->count, place);
    return domain->box_cells + domain_ghosted_of(domain, id) - domain->ghosted_box_cells;
}

int domain_ghosted_of(const Domain *domain, int id) {
    int64_t added = id - mesh_cell_count(domain->mesh);
    if (added >= 0)
        return domain->added_ghosted[added];
    int place[3], ghosted = 0;
    place_in_box(domain, id, place);
    for (int d = 0; d < 3; d++)
        ghosted += d < domain->dimensions ? (place[d] + GHOSTS) * domain->stride[d] : 0;
    return ghosted;
}

int domain_box_cell(const Domain *domain, int cell) {
    if (cell < domain->box_cells)
        return cell;
    int place[3];
    place_in_box(domain, domain_volume_id(domain, cell), place);
    return (int)index_offset(domain->count, place);
}
