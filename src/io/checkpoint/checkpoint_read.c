/* The first rank reads the header and the mesh and broadcasts them; each rank reads its own cells. Every
 * array is compared with its checksum. */
#include "io/checkpoint/checkpoint_read.h"

#include <string.h>

#include "base/collective.h"
#include "io/checkpoint/checkpoint_arrays.h"
#include "io/checkpoint/checkpoint_header.h"
#include "io/checkpoint/own_records.h"
#include "io/checkpoint/records.h"

static Status read_header(const char *path, CheckpointHeader *header) {
    memset(header, 0, sizeof *header);
    Hdf5File hdf5;
    hdf5_open(&hdf5, MPI_COMM_SELF, path, HDF5_READ);
    bool known = checkpoint_pass_header(&hdf5, header);
    TRY(hdf5_close(&hdf5));
    if (!known)
        return FAIL(
            STATUS_BAD_INPUT,
            "%s has format version %d, and this Bowshock reads up to version %d; use the newer Bowshock "
            "that wrote it",
            path, header->version, CHECKPOINT_VERSION);
    return STATUS_OK;
}

Status checkpoint_read_header(MPI_Comm comm, const char *path, CheckpointHeader *header) {
    int rank = 0;
    TRY_MPI(MPI_Comm_rank(comm, &rank));
    TRY(collective_status(comm, rank == 0 ? read_header(path, header) : STATUS_OK));
    TRY_MPI(MPI_Bcast(header, sizeof *header, MPI_BYTE, 0, comm));
    return STATUS_OK;
}

static RecordStore store_of_states(const CheckpointHeader *header, MixtureState *states) {
    ArrayLayout layout = checkpoint_array_layout(header, ARRAY_STATES);
    return (RecordStore){
        .records = states, .record_bytes = array_record_bytes(&layout), .stride = sizeof *states};
}

Status checkpoint_read_states(MPI_Comm comm, const char *path, const CheckpointHeader *header, const Box *box,
                              MixtureState *states) {
    RecordStore store = store_of_states(header, states);
    return checkpoint_read_array(comm, path, header, ARRAY_STATES, &(Selection){.box = *box},
                                 store_take_record, &store);
}

Status checkpoint_read_added_states(MPI_Comm comm, const char *path, const CheckpointHeader *header,
                                    MixtureState *states) {
    RecordStore store = store_of_states(header, states);
    Selection all = {.box = checkpoint_array_layout(header, ARRAY_ADDED_STATES).whole};
    int rank = 0;
    TRY_MPI(MPI_Comm_rank(comm, &rank));
    Status status = STATUS_OK;
    if (rank == 0)
        status = checkpoint_read_array(MPI_COMM_SELF, path, header, ARRAY_ADDED_STATES, &all,
                                       store_take_record, &store);
    TRY(collective_status(comm, status));
    TRY_MPI(
        MPI_Bcast(states, (int)(box_size(&all.box) * sizeof *states / sizeof(double)), MPI_DOUBLE, 0, comm));
    return STATUS_OK;
}

/* One rank's reading of its own records. */
typedef struct {
    const char *path;
    const CheckpointHeader *header;
    const OwnRecords *own;
} Reading;

static Status read_own(const Reading *reading, CheckpointArray array, RecordVisitor take) {
    OwnArray own = own_array(reading->own, reading->header, array);
    return checkpoint_read_array(reading->own->solution->comm, reading->path, reading->header, array,
                                 &own.selection, take, &own);
}

static void take_moments(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    CellMoments moments = moments_from_record(record, own->species);
    simulation_set_moments(own->solution->simulation, own->first_cell + (int)offset, &moments);
}

static void take_state(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    MixtureState state = {.mass_fractions = {1}};
    memcpy(&state, record, own->record_bytes);
    simulation_set_state(own->solution->simulation, own->first_cell + (int)offset, &state);
}

static void take_wall_state(const void *context, int64_t offset, double *record) {
    const OwnArray *own = context;
    WallState state = wall_from_record(record, own->species);
    simulation_set_wall(own->solution->simulation, (int)offset, &state);
}

/* A body-fitted mesh keeps only the temperatures of its walls, for each side of each cell. */
static Status read_wall_temperatures(const Reading *reading, Arena *arena) {
    const Solution *solution = reading->own->solution;
    const Box *box = &solution->box;
    double(*temperatures)[MESH_SIDES] = arena_allocate(arena, (size_t)box_size(box), sizeof *temperatures);
    TRY(collective_status(solution->comm, arena_check(arena)));
    RecordStore store = {
        .records = temperatures, .record_bytes = sizeof *temperatures, .stride = sizeof *temperatures};
    TRY(checkpoint_read_array(solution->comm, reading->path, reading->header, ARRAY_WALL_TEMPERATURES,
                              &(Selection){.box = *box}, store_take_record, &store));
    int count = 0;
    const SurfaceFace *faces = simulation_surface(solution->simulation, &count);
    for (int n = 0; n < count; n++) {
        int side = solution->plan->mesh->patches[faces[n].patch].side;
        WallState state = {.temperature = temperatures[box_offset(box, faces[n].cell)][side]};
        simulation_set_wall(solution->simulation, n, &state);
    }
    return STATUS_OK;
}

static Status read_gas(const Reading *reading) {
    if (!plan_stores_distribution(reading->own->solution->plan)) {
        TRY(read_own(reading, ARRAY_MOMENTS, take_moments));
        return read_own(reading, ARRAY_ADDED_MOMENTS, take_moments);
    }
    if (!reading->header->has_distribution) {
        TRY(read_own(reading, ARRAY_STATES, take_state));
        return read_own(reading, ARRAY_ADDED_STATES, take_state);
    }
    TRY(read_own(reading, ARRAY_DISTRIBUTION, own_pass_distribution));
    return read_own(reading, ARRAY_ADDED_DISTRIBUTION, own_pass_distribution);
}

static Status resume(const char *path, const CheckpointHeader *header, const Solution *solution,
                     Arena *arena) {
    OwnRecords own;
    TRY(own_records_list(solution, arena, &own));
    Reading reading = {.path = path, .header = header, .own = &own};
    TRY(header->cut_cells ? read_own(&reading, ARRAY_WALL_STATES, take_wall_state)
                          : read_wall_temperatures(&reading, arena));
    TRY(read_gas(&reading));
    return simulation_resume(solution->simulation, &header->progress);
}

Status checkpoint_resume(const char *path, const CheckpointHeader *header, const Solution *solution) {
    const Plan *plan = solution->plan;
    if (plan->grid->nodes != header->velocities || plan->unknowns->count != header->unknowns)
        return FAIL(STATUS_BAD_INPUT,
                    "%s holds %d unknowns at %d velocities, but its grids now give %d at %d; start a new run "
                    "from it with --from",
                    path, header->unknowns, header->velocities, plan->unknowns->count, plan->grid->nodes);
    Arena arena = {0};
    Status status = resume(path, header, solution, &arena);
    arena_free(&arena);
    return status;
}
