/* Each snapshot is a FlowSolution node in every zone. For a transient run, publishing also writes the
 * iterative data that tie those nodes to their times. */
#include "io/results/flow_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/collective.h"
#include "io/results/cgns_fields.h"
#include "io/results/cgns_mesh.h"

typedef struct {
    char text[CGNS_NAME_SIZE];
} SnapshotName;

static SnapshotName snapshot_name(const FlowFile *flow, int snapshot) {
    SnapshotName name = {"FlowSolution"};
    if (flow->transient)
        (void)snprintf(name.text, sizeof name.text, "FlowSolution%06d", snapshot);
    return name;
}

static Status make_room_for_times(FlowFile *flow, int count) {
    double *times = realloc(flow->times, (size_t)count * sizeof *times);
    if (!times)
        return FAIL(STATUS_FAILED, "out of memory for the times of %d snapshots", count);
    flow->times = times;
    return STATUS_OK;
}

/* The number of snapshots in the published file; 0 if it cannot be read. */
static int read_times(FlowFile *flow) {
    int file = 0, count = 0;
    char name[CGNS_NAME_SIZE];
    if (!path_exists(flow->path.text) || cg_open(flow->path.text, CG_MODE_READ, &file) != CG_OK)
        return 0;
    bool good = cg_biter_read(file, FLOW_BASE, name, &count) == CG_OK && count > 0 &&
                make_room_for_times(flow, count) == STATUS_OK &&
                cg_goto(file, FLOW_BASE, "BaseIterativeData_t", 1, "end") == CG_OK &&
                cg_array_read_as(1, CGNS_ENUMV(RealDouble), flow->times) == CG_OK;
    (void)cg_close(file);
    return good ? count : 0;
}

Status flow_file_begin(FlowFile *flow, MPI_Comm comm, const char *path, bool transient, int kept) {
    *flow = (FlowFile){.path = path_join("", path), .transient = transient, .published = MPI_Wtime()};
    int rank = 0;
    TRY_MPI(MPI_Comm_rank(comm, &rank));
    int found = rank == 0 && transient && kept > 0 ? read_times(flow) : 0;
    TRY_MPI(MPI_Bcast(&found, 1, MPI_INT, 0, comm));
    flow->count = found < kept ? found : kept;
    flow->changed = found > kept;
    return STATUS_OK;
}

typedef Status (*ZoneAction)(const FlowFile *flow, int base, int zone);

static Status for_each_zone(const FlowFile *flow, const Mesh *mesh, ZoneAction act) {
    TRY(act(flow, FLOW_BASE, 1));
    for (int base = WALL_BASE; base <= WALL_MAP_BASE; base++) {
        int zones = cgns_zone_count(mesh, base);
        for (int zone = 1; zone <= zones; zone++)
            TRY(act(flow, base, zone));
    }
    return STATUS_OK;
}

static Status drop_later_snapshots(const FlowFile *flow, int base, int zone) {
    int count = 0;
    TRY_CGNS(cg_nsols(flow->file, base, zone, &count));
    TRY_CGNS(cg_goto(flow->file, base, "Zone_t", zone, "end"));
    while (count > flow->count)
        TRY_CGNS(cg_delete_node(snapshot_name(flow, --count).text));
    return STATUS_OK;
}

static Status write_times(const FlowFile *flow, int base) {
    TRY_CGNS(cg_simulation_type_write(flow->file, base, CGNS_ENUMV(TimeAccurate)));
    TRY_CGNS(cg_biter_write(flow->file, base, "BaseIterativeData", flow->count));
    TRY_CGNS(cg_goto(flow->file, base, "BaseIterativeData_t", 1, "end"));
    TRY_CGNS(cg_array_write("TimeValues", CGNS_ENUMV(RealDouble), 1, &(cgsize_t){flow->count}, flow->times));
    TRY_CGNS(cg_gorel(flow->file, "TimeValues", 0, "end"));
    return cgns_write_exponents((float[]){0, 0, 1, 0});
}

static Status write_series(const FlowFile *flow, int base, int zone) {
    enum { POINTER_SIZE = CGNS_NAME_SIZE - 1 };
    if (zone == 1)
        TRY(write_times(flow, base));
    TRY_CGNS(cg_ziter_write(flow->file, base, zone, "ZoneIterativeData"));
    TRY_CGNS(cg_goto(flow->file, base, "Zone_t", zone, "ZoneIterativeData_t", 1, "end"));
    Arena arena = {0};
    char *names = arena_allocate(&arena, (size_t)flow->count + 1, POINTER_SIZE);
    TRY(arena_check(&arena));
    for (int n = 0; n < flow->count; n++)
        (void)snprintf(names + (size_t)n * POINTER_SIZE, CGNS_NAME_SIZE, "%-32s",
                       snapshot_name(flow, n).text);
    int code = cg_array_write("FlowSolutionPointers", CGNS_ENUMV(Character), 2,
                              (cgsize_t[]){POINTER_SIZE, flow->count}, names);
    arena_free(&arena);
    return cgns_status(code);
}

static Status reopen_copy(FlowFile *flow) {
    if (!flow->open)
        TRY_CGNS(cg_open(flow->copy.text, CG_MODE_MODIFY, &flow->file));
    flow->open = true;
    return STATUS_OK;
}

static Status close_copy(FlowFile *flow) {
    bool was_open = flow->open;
    flow->open = false;
    return was_open ? cgns_status(cg_close(flow->file)) : STATUS_OK;
}

static void discard_copy(FlowFile *flow) {
    (void)close_copy(flow);
    if (*flow->copy.text)
        (void)remove(flow->copy.text);
    flow->copy = (Path){""};
}

static Status create_copy(FlowFile *flow, const Solution *solution, double bytes) {
    const Mesh *mesh = solution->plan->mesh;
    const char *copy = flow->copy.text;
    int ranks = 0;
    TRY_MPI(MPI_Comm_size(solution->comm, &ranks));
    flow->copy = path_unique_partial(flow->path.text);
    if (flow->count == 0) {
        TRY(file_require_room(copy, bytes + cgns_mesh_bytes(mesh)));
        TRY(cgns_create(copy, mesh, ranks, &flow->file));
        flow->open = true;
    } else {
        TRY(file_copy(flow->path.text, copy));
        TRY(file_require_room(copy, bytes));
        TRY(reopen_copy(flow));
        TRY(for_each_zone(flow, mesh, drop_later_snapshots));
    }
    flow->shared = slabs_are_shared(flow->file, mesh, ranks);
    return STATUS_OK;
}

/* Leaves it open, with room for `bytes` more. */
static Status prepare_copy(FlowFile *flow, const Solution *solution, double bytes) {
    if (*flow->copy.text) {
        TRY(bytes > 0 ? file_require_room(flow->copy.text, bytes) : STATUS_OK);
        return reopen_copy(flow);
    }
    Status status = create_copy(flow, solution, bytes);
    if (status != STATUS_OK)
        discard_copy(flow);
    return status;
}

static Status prepare_snapshot(FlowFile *flow, const Solution *solution) {
    TRY(make_room_for_times(flow, flow->count + 1));
    flow->times[flow->count] = simulation_report(solution->simulation)->progress.time;
    return prepare_copy(flow, solution, cgns_fields_bytes(solution));
}

static Status write_shared_slabs(FlowFile *flow, const char *snapshot, const Solution *solution) {
    MPI_Comm comm = solution->comm;
    TRY(collective_status(comm, close_copy(flow)));
    TRY_MPI(MPI_Bcast(&flow->copy, sizeof flow->copy, MPI_BYTE, 0, comm));
    TRY(hdf5_require_visible(comm, flow->copy.text));
    Hdf5File hdf5;
    hdf5_open(&hdf5, comm, flow->copy.text, HDF5_UPDATE);
    Status status = flow->count == 0 ? cgns_share_nodes(&hdf5, comm, solution->plan->mesh) : STATUS_OK;
    if (status == STATUS_OK)
        status = cgns_share_fields(&hdf5, snapshot, solution);
    Status closed = hdf5_close(&hdf5);
    return collective_status(comm, status == STATUS_OK ? closed : status);
}

Status flow_file_add(FlowFile *flow, const Solution *solution) {
    if (!flow->transient)
        flow->count = 0;
    SnapshotName name = snapshot_name(flow, flow->count);
    TRY(collective_status(solution->comm,
                          solution->rank == 0 ? prepare_snapshot(flow, solution) : STATUS_OK));
    TRY_MPI(MPI_Bcast(&flow->shared, 1, MPI_C_BOOL, 0, solution->comm));
    TRY(cgns_write_fields(flow->file, name.text, solution, flow->shared));
    if (flow->shared)
        TRY(write_shared_slabs(flow, name.text, solution));
    flow->count++;
    flow->changed = true;
    return STATUS_OK;
}

bool flow_file_ends_at(const FlowFile *flow, const Solution *solution, double time) {
    int ends = solution->rank == 0 && flow->count > 0 && flow->times[flow->count - 1] == time;
    (void)MPI_Bcast(&ends, 1, MPI_INT, 0, solution->comm);
    return ends;
}

static Status finish_copy(FlowFile *flow, const Solution *solution) {
    if (flow->transient) {
        TRY(prepare_copy(flow, solution, 0));
        TRY(for_each_zone(flow, solution->plan->mesh, write_series));
    }
    return close_copy(flow);
}

Status flow_file_publish(FlowFile *flow, const Solution *solution, bool durable) {
    if (!flow->changed)
        return STATUS_OK;
    MPI_Comm comm = solution->comm;
    const char *copy = flow->copy.text;
    flow->changed = false;
    flow->published = MPI_Wtime();
    TRY(collective_status(comm, solution->rank == 0 ? finish_copy(flow, solution) : STATUS_OK));
    /* Each node that has written has its own cache to empty. */
    TRY(collective_status(comm, durable && *copy ? file_sync(copy) : STATUS_OK));
    TRY(collective_status(comm, solution->rank == 0 ? file_rename(copy, flow->path.text) : STATUS_OK));
    flow->copy = (Path){""};
    return STATUS_OK;
}

void flow_file_end(FlowFile *flow) {
    if (flow->times)
        discard_copy(flow);
    free(flow->times);
    *flow = (FlowFile){0};
}
