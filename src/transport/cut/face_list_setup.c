/* A whole cell's side of a face has the stencil that it would have on a body-fitted mesh: behind it lies a
 * neighbour's first control volume, a halo or a boundary's ghost. A cut cell has nothing behind it. */
#include "transport/cut/face_list_setup.h"

#include "base/collective.h"
#include "base/vector3.h"
#include "mesh/cut/control_volumes.h"
#include "mesh/inner_faces.h"
#include "transport/cut/face_list_kernels.h"

typedef struct {
    FaceList *list;
    int *cell;   /* [ghosted]: the rank's own cell there, or -1 */
    bool *whole; /* [ghosted]: a whole cell, in the rank's box or its halo */
} Listing;

static void classify_ghosted(const Domain *domain, const Listing *listing) {
    for (int ghosted = 0; ghosted < domain->ghosted_cells; ghosted++)
        listing->cell[ghosted] = -1;
    for (int cell = 0; cell < domain->cells; cell++)
        listing->cell[domain->ghosted_index[cell]] = cell;
    IndexRange box = {{0}, {1, 1, 1}};
    for (int d = 0; d < domain->dimensions; d++) {
        box.begin[d] = domain->first[d] - GHOSTS;
        box.end[d] = domain->first[d] + domain->count[d] + GHOSTS;
    }
    int ghosted = 0;
    FOR_RANGE (index, box)
        listing->whole[ghosted++] = mesh_cell_is_whole(domain->mesh, index);
}

static StencilCell stencil_cell(const Listing *listing, int ghosted) {
    int cell = listing->cell[ghosted];
    return (StencilCell){.is_ghost = cell < 0, .index = cell < 0 ? ghosted : cell};
}

static void add_inner_face(void *context, const InnerFace *inner) {
    const Listing *listing = context;
    int low = inner->side[0].ghosted, high = inner->side[1].ghosted, stride = high - low;
    listing->list->faces[listing->list->face_count++] =
        (ListedFace){.stencil = {stencil_cell(listing, listing->whole[low] ? low - stride : low),
                                 stencil_cell(listing, low), stencil_cell(listing, high),
                                 stencil_cell(listing, listing->whole[high] ? high + stride : high)},
                     .cell = {inner->side[0].cell, inner->side[1].cell},
                     .area = {inner->area[0], inner->area[1], inner->area[2]}};
}

/* The ghosts beyond a symmetry plane hold mirror images. Elsewhere the second ghost holds the face's value,
 * which a stencil of four equal cells returns. */
static void add_boundary_face(const Transport *transport, FaceList *list, int n) {
    const Domain *domain = transport->domain;
    const BoundaryFace *face = &domain->boundary[n];
    if (vector_length(face->outward) == 0)
        return;
    ListedFace *listed = &list->faces[list->face_count++];
    *listed = (ListedFace){.cell = {face->cell, -1}};
    vector_add_scaled(listed->area, 1, face->outward);
    for (int place = 0; place < 4; place++)
        listed->stencil[place] = (StencilCell){.is_ghost = true, .index = boundary_ghost(domain, face, 1)};
    if (transport->mirror_component[n] < 0)
        return;
    listed->stencil[0] = (StencilCell){.index = boundary_second_cell(domain, face)};
    listed->stencil[1] = (StencilCell){.index = face->cell};
    listed->stencil[2].index = boundary_ghost(domain, face, 0);
}

static Status list_faces(Transport *transport, Arena *scratch) {
    const Domain *domain = transport->domain;
    FaceList *list = transport->face_list;
    Listing listing = {.list = list,
                       .cell = ARENA_NEW(scratch, int, domain->ghosted_cells),
                       .whole = ARENA_NEW(scratch, bool, domain->ghosted_cells)};
    list->faces =
        ARENA_NEW(&transport->arena, ListedFace, inner_faces_bound(domain) + domain->boundary_count);
    TRY(arena_check(scratch));
    TRY(arena_check(&transport->arena));
    classify_ghosted(domain, &listing);
    inner_faces_visit(domain, add_inner_face, &listing);
    for (int n = 0; n < domain->boundary_count; n++)
        add_boundary_face(transport, list, n);
    return STATUS_OK;
}

Status face_list_create(Transport *transport) {
    const Domain *domain = transport->domain;
    Arena *arena = &transport->arena;
    FaceList *list = transport->face_list = ARENA_NEW(arena, FaceList, 1);
    TRY(arena_check(arena));
    list->kernels = CHOOSE_VARIANT(face_list_kernels, transport->phase->precision);
    list->net_inflow = arena_allocate(arena, (size_t)domain->cells, transport->phase->cell_bytes);
    list->alone = ARENA_NEW(arena, bool, domain->cells);
    TRY(merged_cells_init(&list->merged, arena, domain->mesh));
    int members = 0;
    for (int cell = 0; cell < domain->cells; cell++) {
        bool alone = merged_is_alone(&list->merged, domain_volume_id(domain, cell));
        list->alone[cell] = alone && domain->volume[domain->ghosted_index[cell]] > 0;
        members += !alone;
    }
    list->members = ARENA_NEW(arena, MergedMember, members);
    Arena scratch = {0};
    Status status = list_faces(transport, &scratch);
    arena_free(&scratch);
    return status;
}

/* Lists the rank's members of the merged cell whose largest member is `largest`. If it has any, all members
 * get places in `gathered`. */
static void list_members(const Domain *domain, FaceList *list, int largest, const PetscSFNode *added_owners,
                         PetscSFNode *owners) {
    int first = list->gather.count, count = 0, listed = list->member_count;
    FOR_MEMBERS (member, &list->merged, largest) {
        int added = member - (int)mesh_cell_count(domain->mesh), index[3];
        mesh_volume_index(domain->mesh, member, index);
        CellOwner owner = domain_owner(domain, index, BY_CELL);
        owners[first + count++] =
            added >= 0 ? added_owners[added] : (PetscSFNode){.rank = owner.rank, .index = owner.index};
        int cell = domain_cell_of(domain, member);
        if (cell >= 0)
            list->members[list->member_count++] = (MergedMember){.cell = cell, .first = first};
    }
    for (int n = listed; n < list->member_count; n++)
        list->members[n].count = count;
    if (list->member_count > listed)
        list->gather.count += count;
}

static Status connect_members(Transport *transport, Arena *scratch) {
    const Domain *domain = transport->domain;
    FaceList *list = transport->face_list;
    int added = domain->mesh->cut->added_count, volumes = (int)mesh_cell_count(domain->mesh) + added;
    int all_members = 0;
    for (int id = 0; id < volumes; id++)
        all_members += !merged_is_alone(&list->merged, id);
    const PetscSFNode *added_owners = domain_added_owners(domain, BY_CELL, scratch);
    PetscSFNode *owners = ARENA_NEW(scratch, PetscSFNode, all_members);
    TRY(collective_status(domain->comm, arena_check(scratch)));
    for (int id = 0; id < volumes; id++)
        if (!merged_is_alone(&list->merged, id) && merged_largest(&list->merged, id) == id)
            list_members(domain, list, id, added_owners, owners);
    list->gathered =
        arena_allocate(&transport->arena, (size_t)list->gather.count, transport->phase->cell_bytes);
    TRY(collective_status(domain->comm, arena_check(&transport->arena)));
    return halo_connect(&list->gather, domain->comm, domain->cells, owners);
}

Status face_list_connect(Transport *transport) {
    Arena scratch = {0};
    Status status = connect_members(transport, &scratch);
    arena_free(&scratch);
    return status;
}

void face_list_release(Transport *transport) {
    if (transport->face_list)
        halo_release(&transport->face_list->gather);
}
