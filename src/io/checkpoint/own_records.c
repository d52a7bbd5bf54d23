/* A rank has its box of cells, the control volumes that splitting added to those, and their wall pieces. */
#include "io/checkpoint/own_records.h"

#include "base/collective.h"
#include "io/checkpoint/records.h"

Status own_records_list(const Solution *solution, Arena *arena, OwnRecords *records) {
    const Mesh *mesh = solution->plan->mesh;
    *records = (OwnRecords){.solution = solution};
    if (!mesh->cut)
        return STATUS_OK;
    int added_count = 0, piece_count = 0;
    const int *ids = simulation_added_volumes(solution->simulation, &added_count);
    const SurfaceFace *faces = simulation_surface(solution->simulation, &piece_count);
    int *added = ARENA_NEW(arena, int, added_count);
    int *pieces = ARENA_NEW(arena, int, piece_count);
    TRY(collective_status(solution->comm, arena_check(arena)));
    for (int n = 0; n < added_count; n++)
        added[n] = ids[n] - (int)mesh_cell_count(mesh);
    for (int n = 0; n < piece_count; n++)
        pieces[n] = faces[n].piece;
    records->added_volumes = (Selection){.rows = added, .row_count = added_count};
    records->wall_pieces = (Selection){.rows = pieces, .row_count = piece_count};
    return STATUS_OK;
}

/* The low corners of this rank's cells, and the nodes that end the block. */
static Box own_nodes(const Solution *solution) {
    const Mesh *mesh = solution->plan->mesh;
    Box nodes = solution->box;
    for (int d = 0; d < mesh->dimensions; d++)
        nodes.count[d] += nodes.first[d] + nodes.count[d] == mesh->cells[d];
    return nodes;
}

static void open_distribution(const void *context, bool writing) {
    simulation_open_cells(((const OwnArray *)context)->solution->simulation, !writing);
}

void own_pass_distribution(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    simulation_pass_cell(own->solution->simulation, own->first_cell + (int)offset, record);
}

static Status close_distribution(const void *context) {
    return simulation_close_cells(((const OwnArray *)context)->solution->simulation);
}

OwnArray own_array(const OwnRecords *records, const CheckpointHeader *header, CheckpointArray array) {
    const Solution *solution = records->solution;
    ArrayLayout layout = checkpoint_array_layout(header, array);
    OwnArray own = {.solution = solution,
                    .selection = {.box = solution->box},
                    .record_bytes = array_record_bytes(&layout),
                    .species = record_species(header)};
    if (array == ARRAY_MESH_NODES) {
        own.selection.box = own_nodes(solution);
    } else if (array == ARRAY_WALL_STATES) {
        own.selection = records->wall_pieces;
    } else if (layout.list) {
        own.selection = records->added_volumes;
        own.first_cell = (int)box_size(&solution->box);
    }
    if (array == ARRAY_DISTRIBUTION || array == ARRAY_ADDED_DISTRIBUTION) {
        own.selection.open = open_distribution;
        own.selection.close = close_distribution;
    }
    return own;
}
