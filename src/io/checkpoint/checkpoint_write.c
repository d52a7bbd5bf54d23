/* In three stages: the first rank lays the file out under a temporary name, all ranks fill in their own
 * cells, and the first rank renames it. */
#include "io/checkpoint/checkpoint_write.h"

#include <stdlib.h>
#include <string.h>

#include "base/collective.h"
#include "io/checkpoint/checkpoint_arrays.h"
#include "io/checkpoint/checkpoint_geometry.h"
#include "io/checkpoint/checkpoint_header.h"
#include "io/checkpoint/own_records.h"
#include "io/checkpoint/records.h"
#include "io/files/files.h"
#include "mesh/metrics.h"

/* More than the header can take: the case, as much again for HDF5's structures, and each velocity's three
 * components and weight. */
static double header_bytes(const Plan *plan) {
    return 2.0 * CASE_MAX_BYTES + 4.0 * sizeof(double) * plan->grid->nodes;
}

static void describe_plan(const Plan *plan, CheckpointHeader *header) {
    header->gas = plan->setup.gas;
    header->mixture = plan->setup.mixture;
    header->freestream = plan->setup.freestream;
    header->mesh = *plan->mesh;
    header->cut_cells = plan->mesh->cut != NULL;
    if (header->cut_cells)
        header->geometry = cut_geometry_of(plan->mesh);
    header->has_distribution = plan_stores_distribution(plan);
    header->axes = plan->grid->axes;
    header->energy = plan->unknowns->energy;
    header->precision = plan->setup.solver.precision;
    header->unknowns = plan->unknowns->count;
    header->velocities = plan->grid->nodes;
}

double checkpoint_bytes(const Plan *plan) {
    CheckpointHeader header = {0};
    describe_plan(plan, &header);
    double bytes = header_bytes(plan) + checkpoint_geometry_bytes(&header.geometry);
    for (int array = 0; array < CHECKPOINT_ARRAYS; array++) {
        ArrayLayout layout = checkpoint_array_layout(&header, (CheckpointArray)array);
        bytes += (double)box_size(&layout.whole) * (double)array_record_bytes(&layout);
    }
    return bytes;
}

static Status describe_case(const Case *setup, CheckpointHeader *header) {
    json_t *json = case_to_json(setup);
    size_t room = sizeof header->case_text - 1;
    size_t size = json ? json_dumpb(json, header->case_text, room, JSON_REAL_PRECISION(17)) : 0;
    json_decref(json);
    return size > 0 && size <= room ? STATUS_OK
                                    : FAIL(STATUS_FAILED, "cannot put the case into a checkpoint");
}

/* One rank lays out the file and claims its space, so that the ranks' writes cannot fail halfway. */
static Status lay_out(const char *path, const Plan *plan, const Case *setup, CheckpointHeader *header) {
    TRY(describe_case(setup, header));
    TRY(file_require_room(path, checkpoint_bytes(plan)));
    Hdf5File hdf5;
    hdf5_open(&hdf5, MPI_COMM_SELF, path, HDF5_CREATE);
    checkpoint_pass_header(&hdf5, header);
    hdf5_table(&hdf5, "/velocity/nodes", plan->grid->velocity[0], plan->grid->nodes, 3);
    hdf5_table(&hdf5, "/velocity/weights", plan->grid->weight, plan->grid->nodes, 1);
    hdf5_declare(&hdf5, "/checksums", H5T_NATIVE_UINT64, 1, &(hsize_t){CHECKPOINT_CHECKSUMS});
    for (int array = 0; array < CHECKPOINT_ARRAYS; array++) {
        ArrayLayout layout = checkpoint_array_layout(header, (CheckpointArray)array);
        if (box_size(&layout.whole) > 0)
            hdf5_declare(&hdf5, layout.name, array_value_type(&layout), layout.rank, layout.shape);
    }
    checkpoint_declare_geometry(&hdf5, &header->geometry);
    hsize_t bytes = 0;
    hdf5_require(&hdf5, H5Fget_filesize(hdf5.file, &bytes) >= 0, "the layout");
    TRY(hdf5_close(&hdf5));
    return file_reserve(path, (double)bytes);
}

static void give_node(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    const Mesh *mesh = own->solution->plan->mesh;
    int index[3];
    box_index(&own->selection.box, offset, index);
    mesh->node(mesh, index, record);
}

static void give_moments(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    CellMoments moments = simulation_get_moments(own->solution->simulation, own->first_cell + (int)offset);
    moments_to_record(&moments, own->species, record);
}

static void give_state(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    MixtureState state = simulation_get_state(own->solution->simulation, own->first_cell + (int)offset);
    memcpy(record, &state, own->record_bytes);
}

static void give_centre(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    int index[3];
    box_index(&own->selection.box, offset, index);
    (void)metrics_cell(own->solution->plan->mesh, index, record);
}

static void give_wall_state(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    WallState state = simulation_get_wall(own->solution->simulation, (int)offset);
    wall_to_record(&state, own->species, record);
}

static void give_wall_temperatures(const void *context, int64_t offset, double *record) {
    const Solution *solution = ((const OwnArray *)context)->solution;
    const Mesh *mesh = solution->plan->mesh;
    int cell[3];
    box_index(&solution->box, offset, cell);
    memset(record, 0, sizeof(double[MESH_SIDES]));
    for (int p = 0; p < mesh->patch_count; p++) {
        Box cells = patch_cells(&mesh->patches[p]);
        if (mesh->patches[p].kind == BOUNDARY_WALL && box_contains(&cells, cell))
            record[mesh->patches[p].side] =
                solution_patch_faces(solution, p)[box_offset(&cells, cell)].face.temperature;
    }
}

static Status fill(const char *path, const OwnRecords *records, const CheckpointHeader *header) {
    static const RecordVisitor GIVERS[CHECKPOINT_ARRAYS] = {
        [ARRAY_MESH_NODES] = give_node,
        [ARRAY_DISTRIBUTION] = own_pass_distribution,
        [ARRAY_STATES] = give_state,
        [ARRAY_CENTRES] = give_centre,
        [ARRAY_WALL_TEMPERATURES] = give_wall_temperatures,
        [ARRAY_MOMENTS] = give_moments,
        [ARRAY_ADDED_DISTRIBUTION] = own_pass_distribution,
        [ARRAY_ADDED_STATES] = give_state,
        [ARRAY_ADDED_MOMENTS] = give_moments,
        [ARRAY_WALL_STATES] = give_wall_state,
    };
    const Solution *solution = records->solution;
    int ranks = 0;
    TRY_MPI(MPI_Comm_size(solution->comm, &ranks));
    uint64_t mine[CHECKPOINT_CHECKSUMS], checksums[CHECKPOINT_CHECKSUMS];
    Hdf5File hdf5;
    hdf5_open(&hdf5, solution->comm, path, HDF5_UPDATE);
    for (int array = 0; array < CHECKPOINT_ARRAYS; array++) {
        ArrayLayout layout = checkpoint_array_layout(header, (CheckpointArray)array);
        OwnArray own = own_array(records, header, (CheckpointArray)array);
        mine[array] = checkpoint_pass_array(&hdf5, &layout, &own.selection, GIVERS[array], &own);
    }
    mine[CHECKSUM_OF_GEOMETRY] = checkpoint_pass_geometry(&hdf5, &header->geometry, solution->rank, ranks);
    int code = MPI_Reduce(mine, checksums, CHECKPOINT_CHECKSUMS, MPI_UINT64_T, MPI_SUM, 0, solution->comm);
    hdf5_require(&hdf5, code == MPI_SUCCESS, "the checksums");
    checkpoint_pass_checksums(&hdf5, solution->rank == 0 ? CHECKPOINT_CHECKSUMS : 0, checksums);
    return hdf5_close(&hdf5);
}

static Status publish(const char *directory, const char *partial, bool durable) {
    Path current = path_join(directory, CHECKPOINT_NAME);
    if (path_exists(current.text))
        TRY(file_rename(current.text, path_join(directory, PREVIOUS_CHECKPOINT_NAME).text));
    TRY(file_rename(partial, current.text));
    return durable ? file_sync(directory) : STATUS_OK;
}

static Status write_partial(const char *path, const Solution *solution, const Case *setup,
                            CheckpointHeader *header, bool durable) {
    MPI_Comm comm = solution->comm;
    TRY(collective_status(comm,
                          solution->rank == 0 ? lay_out(path, solution->plan, setup, header) : STATUS_OK));
    TRY(hdf5_require_visible(comm, path));
    Arena arena = {0};
    OwnRecords records;
    Status status = own_records_list(solution, &arena, &records);
    if (status == STATUS_OK)
        status = fill(path, &records, header);
    arena_free(&arena);
    /* Each node has its own cache to empty. */
    return collective_status(comm, status == STATUS_OK && durable ? file_sync(path) : status);
}

Status checkpoint_write(const char *directory, const Solution *solution, const Case *setup,
                        const RunPosition *position, bool durable) {
    CheckpointHeader header = {.progress = simulation_report(solution->simulation)->progress,
                               .position = *position};
    describe_plan(solution->plan, &header);
    Path partial = path_unique_partial(path_join(directory, CHECKPOINT_NAME).text);
    TRY_MPI(MPI_Bcast(&partial, sizeof partial, MPI_BYTE, 0, solution->comm));
    Status status = write_partial(partial.text, solution, setup, &header, durable);
    if (solution->rank == 0 && status == STATUS_OK)
        status = publish(directory, partial.text, durable);
    else if (solution->rank == 0)
        (void)remove(partial.text);
    return collective_status(solution->comm, status);
}
