/* Each kind of place has a PETSc star forest. For a sum, each owner gathers the groups' parts of its own
 * cells, so no rank handles more than about one box of values. The kernels sum a block in the precision of
 * the distribution, so the parts lose nothing by travelling in that. They are added in double, in a fixed
 * order. */
#include "solver/flow/groups.h"

#include "base/collective.h"
#include "base/log_events.h"

/* Of each place, in one message: as many as a cell has moments. */
enum { MOST_NUMBERS = 16 };

Status groups_init(Groups *groups, MPI_Comm comm, int count, Precision precision) {
    *groups =
        (Groups){.count = count, .precision = precision, .group = MPI_COMM_NULL, .across = MPI_COMM_NULL};
    if (count == 1)
        return STATUS_OK;
    int rank = 0, ranks = 0;
    TRY_MPI(MPI_Comm_rank(comm, &rank));
    TRY_MPI(MPI_Comm_size(comm, &ranks));
    int size = ranks / count;
    groups->own = rank / size;
    TRY_MPI(MPI_Comm_split(comm, groups->own, rank, &groups->group));
    TRY_MPI(MPI_Comm_split(comm, rank % size, rank, &groups->across));
    return STATUS_OK;
}

void groups_release(Groups *groups) {
    for (int places = 0; places < PLACE_KINDS; places++)
        (void)PetscSFDestroy(&groups->graph[places]);
    if (groups->count > 1 && groups->group != MPI_COMM_NULL)
        (void)MPI_Comm_free(&groups->group);
    if (groups->count > 1 && groups->across != MPI_COMM_NULL)
        (void)MPI_Comm_free(&groups->across);
    arena_free(&groups->arena);
}

Status groups_create_graph(MPI_Comm comm, int roots, int count, PetscInt *leaves, PetscSFNode *owners,
                           PetscSF *graph) {
    TRY_PETSC(PetscSFDestroy(graph));
    TRY_PETSC(PetscSFCreate(comm, graph));
    TRY_PETSC(PetscSFSetRankOrder(*graph, PETSC_TRUE));
    TRY_PETSC(PetscSFSetGraph(*graph, roots, count, leaves, PETSC_COPY_VALUES, owners, PETSC_COPY_VALUES));
    TRY_PETSC(PetscSFSetUp(*graph));
    return STATUS_OK;
}

/* A domain's wall faces, sorted by cell. Those of one cell keep their order, which is the same in any domain.
 */
typedef struct {
    int count;
    int *first; /* [cell + 1]: where its faces begin among the sorted ones */
    struct {
        int boundary, wall; /* its index among the boundary faces, and among the wall faces */
    } * sorted;
} WallList;

static WallList list_walls(const Domain *domain, Arena *arena) {
    WallList list = {.first = ARENA_NEW(arena, int, domain->cells + 1),
                     .sorted = arena_allocate(arena, (size_t)domain->boundary_count, sizeof *list.sorted)};
    int *listed = ARENA_NEW(arena, int, domain->cells);
    if (!list.first || !list.sorted || !listed)
        return list;
    for (int n = 0; n < domain->boundary_count; n++)
        list.first[domain->boundary[n].cell + 1] += domain->boundary[n].patch->kind == BOUNDARY_WALL;
    for (int cell = 0; cell < domain->cells; cell++)
        list.first[cell + 1] += list.first[cell];
    for (int n = 0; n < domain->boundary_count; n++) {
        int cell = domain->boundary[n].cell;
        if (domain->boundary[n].patch->kind != BOUNDARY_WALL)
            continue;
        int place = list.first[cell] + listed[cell]++;
        list.sorted[place].boundary = n;
        list.sorted[place].wall = list.count++;
    }
    return list;
}

/* Faces are first matched by their places in the sorted lists, which then tell each its owner's indices. */
static Status connect_walls(Groups *groups, const Domain *moment, const Domain *kinetic,
                            const PetscSFNode *cell_owners, Arena *scratch) {
    MPI_Comm comm = moment->comm;
    WallList owned = list_walls(moment, scratch), copies = list_walls(kinetic, scratch);
    WallList answers = {.first = ARENA_NEW(scratch, int, kinetic->cells),
                        .sorted = arena_allocate(scratch, (size_t)copies.count, sizeof *answers.sorted)};
    PetscSFNode *owners = ARENA_NEW(scratch, PetscSFNode, copies.count);
    PetscInt *leaves = ARENA_NEW(scratch, PetscInt, copies.count);
    TRY(collective_status(comm, arena_check(scratch)));
    TRY(groups_spread(groups, AT_CELLS, sizeof(int), owned.first, answers.first));
    for (int cell = 0; cell < kinetic->cells; cell++)
        for (int n = copies.first[cell]; n < copies.first[cell + 1]; n++)
            owners[n] = (PetscSFNode){.rank = cell_owners[cell].rank,
                                      .index = answers.first[cell] + n - copies.first[cell]};
    TRY(groups_create_graph(comm, owned.count, copies.count, NULL, owners, &groups->graph[AT_WALL_FACES]));
    TRY(groups_spread(groups, AT_WALL_FACES, sizeof *owned.sorted, owned.sorted, answers.sorted));
    for (int n = 0; n < copies.count; n++) {
        leaves[n] = copies.sorted[n].wall;
        owners[n].index = answers.sorted[n].wall;
    }
    TRY(groups_create_graph(comm, owned.count, copies.count, leaves, owners, &groups->graph[AT_WALL_FACES]));
    for (int n = 0; n < copies.count; n++) {
        leaves[n] = copies.sorted[n].boundary;
        owners[n].index = answers.sorted[n].boundary;
    }
    return groups_create_graph(comm, moment->boundary_count, copies.count, leaves, owners,
                               &groups->graph[AT_BOUNDARY_FACES]);
}

static Status connect(Groups *groups, const Domain *moment, const Domain *kinetic, Arena *scratch) {
    PetscSFNode *owners = ARENA_NEW(scratch, PetscSFNode, kinetic->cells);
    const PetscSFNode *added_owners = domain_added_owners(moment, BY_CELL, scratch);
    TRY(collective_status(moment->comm, arena_check(scratch)));
    for (int cell = 0; cell < kinetic->box_cells; cell++) {
        int index[3];
        domain_cell_index(kinetic, cell, index);
        CellOwner owner = domain_owner(moment, index, BY_CELL);
        owners[cell] = (PetscSFNode){.rank = owner.rank, .index = owner.index};
    }
    for (int cell = kinetic->box_cells; cell < kinetic->cells; cell++)
        owners[cell] = added_owners[domain_volume_id(kinetic, cell) - mesh_cell_count(kinetic->mesh)];
    TRY(groups_create_graph(moment->comm, moment->cells, kinetic->cells, NULL, owners,
                            &groups->graph[AT_CELLS]));
    return connect_walls(groups, moment, kinetic, owners, scratch);
}

static size_t most_places(const Domain *domain) {
    return (size_t)(domain->cells > domain->boundary_count ? domain->cells : domain->boundary_count);
}

Status groups_connect(Groups *groups, const Domain *moment, const Domain *kinetic) {
    size_t bytes = MOST_NUMBERS * precision_bytes(groups->precision);
    groups->sent = arena_allocate(&groups->arena, most_places(kinetic), bytes);
    groups->received = arena_allocate(&groups->arena, most_places(moment) * (size_t)groups->count, bytes);
    TRY(collective_status(moment->comm, arena_check(&groups->arena)));
    Arena scratch = {0};
    Status status = connect(groups, moment, kinetic, &scratch);
    arena_free(&scratch);
    return status;
}

typedef Status (*Transfer)(PetscSF graph, MPI_Datatype unit, const void *from, void *to);

static Status spread(PetscSF graph, MPI_Datatype unit, const void *owned, void *kinetic) {
    TRY_PETSC(PetscSFBcastBegin(graph, unit, owned, kinetic, MPI_REPLACE));
    TRY_PETSC(PetscSFBcastEnd(graph, unit, owned, kinetic, MPI_REPLACE));
    return STATUS_OK;
}

static Status gather(PetscSF graph, MPI_Datatype unit, const void *kinetic, void *owned) {
    TRY_PETSC(PetscSFGatherBegin(graph, unit, kinetic, owned));
    TRY_PETSC(PetscSFGatherEnd(graph, unit, kinetic, owned));
    return STATUS_OK;
}

/* Moves `bytes` for each place, as so many ints. PETSc 3.18 fails on a contiguous type of one. */
static Status move(Transfer transfer, PetscSF graph, size_t bytes, const void *from, void *to) {
    int count = (int)(bytes / sizeof(int));
    MPI_Datatype unit = MPI_INT;
    if (count > 1) {
        TRY_MPI(MPI_Type_contiguous(count, MPI_INT, &unit));
        TRY_MPI(MPI_Type_commit(&unit));
    }
    log_begin(EVENT_GROUPS);
    Status status = transfer(graph, unit, from, to);
    log_end(EVENT_GROUPS);
    if (count > 1)
        halo_unit_free(&unit);
    return status;
}

Status groups_spread(const Groups *groups, Places places, size_t bytes, const void *owned, void *kinetic) {
    if (groups->count == 1 || bytes == 0)
        return STATUS_OK;
    return move(spread, groups->graph[places], bytes, owned, kinetic);
}

/* At most MOST_NUMBERS of each place, whose values are `stride` apart. */
static Status sum_some(const Groups *groups, PetscSF graph, size_t stride, size_t count, const double *parts,
                       double *sums) {
    Precision precision = groups->precision;
    PetscInt owned = 0, copies = 0;
    TRY_PETSC(PetscSFGetGraph(graph, &owned, &copies, NULL, NULL));
    for (size_t place = 0; place < (size_t)copies; place++)
        for (size_t n = 0; n < count; n++)
            real_store(precision, groups->sent, place * count + n, parts[place * stride + n]);
    TRY(move(gather, graph, count * precision_bytes(precision), groups->sent, groups->received));
    for (size_t place = 0; place < (size_t)owned; place++)
        for (size_t n = 0; n < count; n++) {
            double sum = 0;
            for (size_t group = 0; group < (size_t)groups->count; group++)
                sum += real_load(precision, groups->received, (place * groups->count + group) * count + n);
            sums[place * stride + n] = sum;
        }
    return STATUS_OK;
}

Status groups_sum(const Groups *groups, Places places, size_t bytes, int count, const void *kinetic,
                  void *owned) {
    for (int first = 0; groups->count > 1 && bytes > 0 && first < count; first += MOST_NUMBERS)
        TRY(sum_some(groups, groups->graph[places], bytes / sizeof(double),
                     (size_t)(count - first < MOST_NUMBERS ? count - first : MOST_NUMBERS),
                     (const double *)kinetic + first, (double *)owned + first));
    return STATUS_OK;
}
