/* Linear interpolation in index space, from the coarse cell that contains a fine one and its nearer neighbour
 * in each direction. A PetscSF first gathers, block by block, the coarse cells that this rank needs. */
#include "solver/steady/prolongation.h"

#include "base/collective.h"
#include "mesh/coarsen.h"

/* Along one direction, a fine cell lies in a coarse one, some way towards a neighbour of it. */
typedef struct {
    int parent, neighbour;
    double weight;
} Placement;

typedef struct {
    Placement *placement[3]; /* [the rank's fine cells along that direction] */
    int first[3], count[3];  /* the coarse cells that they need */
    char *gathered;
    PetscSF graph;
    Arena arena;
} Gather;

static double coarse_centre(const Mesh *coarse, int direction, int cell) {
    return (mesh_finer_node(coarse, direction, cell) + mesh_finer_node(coarse, direction, cell + 1)) / 2.0;
}

static Placement place(const Mesh *coarse, int direction, int fine_cell) {
    if (coarse->cells[direction] == 1)
        return (Placement){0};
    int parent = 0;
    while (mesh_finer_node(coarse, direction, parent + 1) <= fine_cell)
        parent++;
    double centre = coarse_centre(coarse, direction, parent);
    double offset = fine_cell + 0.5 - centre;
    int neighbour = parent + (offset < 0 ? -1 : 1);
    if (neighbour < 0 || neighbour >= coarse->cells[direction])
        return (Placement){.parent = parent, .neighbour = parent};
    return (Placement){.parent = parent,
                       .neighbour = neighbour,
                       .weight = offset / (coarse_centre(coarse, direction, neighbour) - centre)};
}

static Status plan_gather(const Flow *coarse, const Domain *fine, Gather *gather, PetscSFNode **owners) {
    const Mesh *mesh = coarse->domain->mesh;
    for (int d = 0; d < 3; d++) {
        Placement *placement = gather->placement[d] = ARENA_NEW(&gather->arena, Placement, fine->count[d]);
        TRY(arena_check(&gather->arena));
        for (int n = 0; n < fine->count[d]; n++)
            placement[n] = place(mesh, d, fine->first[d] + n);
        if (fine->cells == 0)
            continue;
        gather->first[d] = (int)fmax(0, placement[0].parent - 1);
        gather->count[d] =
            (int)fmin(mesh->cells[d], placement[fine->count[d] - 1].parent + 2) - gather->first[d];
    }
    int cells = gather->count[0] * gather->count[1] * gather->count[2];
    gather->gathered = arena_allocate(&gather->arena, (size_t)cells, coarse->phase.cell_bytes);
    *owners = ARENA_NEW(&gather->arena, PetscSFNode, cells);
    TRY(arena_check(&gather->arena));
    for (int n = 0; n < cells; n++) {
        int index[3];
        for (int d = 0, rest = n; d < 3; rest /= gather->count[d++])
            index[d] = gather->first[d] + rest % gather->count[d];
        CellOwner owner = domain_owner(coarse->domain, index, BY_CELL);
        (*owners)[n] = (PetscSFNode){.rank = owner.rank, .index = owner.index};
    }
    return STATUS_OK;
}

/* Term 0 is the parent, and term d + 1 its neighbour along d. */
static void interpolate_cell(const Gather *gather, const Flow *fine, int block, int cell) {
    double weights[4] = {1};
    ptrdiff_t offsets[4] = {0};
    ptrdiff_t stride = 1;
    for (int d = 0, rest = cell; d < 3; rest /= fine->domain->count[d], stride *= gather->count[d++]) {
        Placement placement = gather->placement[d][rest % fine->domain->count[d]];
        for (int term = 0; term < 4; term++)
            offsets[term] +=
                stride * ((term == d + 1 ? placement.neighbour : placement.parent) - gather->first[d]);
        weights[d + 1] = placement.weight;
        weights[0] -= placement.weight;
    }
    const void *sources[4];
    for (int term = 0; term < 4; term++)
        sources[term] = gather->gathered + offsets[term] * (ptrdiff_t)fine->phase.cell_bytes;
    fine->phase.kernels->combine(&fine->phase, 1 + fine->domain->dimensions, weights, sources, 1,
                                 distribution_at(&fine->f, block, cell));
}

static Status interpolate(const Flow *coarse, Flow *fine, Gather *gather) {
    PetscSFNode *owners = NULL;
    TRY(collective_status(fine->domain->comm, plan_gather(coarse, fine->domain, gather, &owners)));
    TRY_PETSC(PetscSFCreate(fine->domain->comm, &gather->graph));
    TRY_PETSC(PetscSFSetGraph(gather->graph, coarse->domain->cells,
                              gather->count[0] * gather->count[1] * gather->count[2], NULL, PETSC_COPY_VALUES,
                              owners, PETSC_COPY_VALUES));
    for (int block = fine->f.blocks.first; block < fine->f.blocks.end; block++) {
        const void *values = distribution_at(&coarse->f, block, 0);
        TRY_PETSC(
            PetscSFBcastBegin(gather->graph, fine->transport.unit, values, gather->gathered, MPI_REPLACE));
        TRY_PETSC(
            PetscSFBcastEnd(gather->graph, fine->transport.unit, values, gather->gathered, MPI_REPLACE));
        for (int cell = 0; cell < fine->domain->cells; cell++)
            interpolate_cell(gather, fine, block, cell);
    }
    return STATUS_OK;
}

Status prolong(const Flow *coarse, Flow *fine) {
    Gather gather = {0};
    Status status = interpolate(coarse, fine, &gather);
    (void)PetscSFDestroy(&gather.graph);
    arena_free(&gather.arena);
    return status;
}
