/* The need is the plan's own count plus the libraries and the writers. What there is comes from Linux's /proc
 * and control groups, through which batch systems limit a job. */
#include "run/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/collective.h"
#include "io/files/files.h"
#include "io/results/solution.h"
#include "run/log.h"
#include "solver/plan/layout_choice.h"

static const double LIBRARY_BYTES = 50e6; /* MPI, PETSc, HDF5 and the writers' buffers */
enum { MOST_RANKS = 1 << 24 };            /* ends the search for a number of ranks; beyond any machine */
enum { COUNTS_TRIED_PER_DOUBLING = 16 };

#ifdef __APPLE__
static const double MAXRSS_UNIT_BYTES = 1;
#else
static const double MAXRSS_UNIT_BYTES = 1024;
#endif

Status memory_rank_bytes(const Plan *plan, int ranks, double *bytes) {
    Layout layout;
    TRY(layout_choose(plan, ranks, &layout));
    double cell_bytes = (double)sizeof(CellFields) + (double)sizeof(double) * plan->unknowns->energy.levels;
    int64_t cells = mesh_cell_count(plan->mesh);
    *bytes = plan_rank_bytes(plan, &layout) + LIBRARY_BYTES +
             cell_bytes * (double)cells / layout_moment_ranks(&layout, cells);
    return STATUS_OK;
}

int memory_ranks_needed(const Plan *plan, double bytes) {
    double most = fmin(MOST_RANKS, (double)mesh_cell_count(plan->mesh));
    double needed = 0;
    int least = (int)fmax(1, fmin(MOST_RANKS, plan_distribution_bytes(plan) / bytes));
    /* Large counts go up in round steps, because one with a large prime factor may not split the mesh. */
    for (int ranks = least, step = 1; ranks <= most; ranks += step - ranks % step) {
        if (memory_rank_bytes(plan, ranks, &needed) == STATUS_OK && needed <= bytes)
            return ranks;
        while (ranks >= 2 * COUNTS_TRIED_PER_DOUBLING * step)
            step *= 2;
    }
    return 0;
}

/* The number after `label` at the start of a line; infinite if there is none. */
static double read_labelled(const char *path, const char *label) {
    FILE *file = fopen(path, "r");
    if (!file)
        return INFINITY;
    double value = INFINITY;
    for (char line[256]; isinf(value) && fgets(line, sizeof line, file);) {
        char *start = line + strlen(label), *end = start;
        double number = strncmp(line, label, strlen(label)) == 0 ? strtod(start, &end) : 0;
        value = end > start ? number : INFINITY;
    }
    (void)fclose(file);
    return value;
}

/* The tightest limit of the group and its ancestors. */
static double group_limit(const char *root, char *group, const char *limit_file) {
    double limit = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        limit = fmin(limit, read_labelled(path_join(path_join(root, group).text, limit_file).text, ""));
    }
    return limit;
}

static double control_group_limit(void) {
    static const char VERSION_1[] = ":memory:", VERSION_2[] = "0::";
    FILE *file = fopen("/proc/self/cgroup", "r");
    if (!file)
        return INFINITY;
    double limit = INFINITY;
    for (char line[1024]; fgets(line, sizeof line, file);) {
        char *old = strstr(line, VERSION_1);
        if (old)
            limit = fmin(limit, group_limit("/sys/fs/cgroup/memory", old + strlen(VERSION_1),
                                            "memory.limit_in_bytes"));
        else if (strncmp(line, VERSION_2, strlen(VERSION_2)) == 0)
            limit = fmin(limit, group_limit("/sys/fs/cgroup", line + strlen(VERSION_2), "memory.max"));
    }
    (void)fclose(file);
    return limit;
}

double memory_available_bytes(void) {
    return fmin(1024 * read_labelled("/proc/meminfo", "MemAvailable:"), control_group_limit());
}

double memory_peak_bytes(void) {
    /* Unlike getrusage, this does not count the launcher from before exec. */
    double kibibytes = read_labelled("/proc/self/status", "VmHWM:");
    if (isfinite(kibibytes))
        return 1024 * kibibytes;
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? MAXRSS_UNIT_BYTES * (double)usage.ru_maxrss : 0;
}

static Status require_on_node(const Plan *plan, int ranks, int node_ranks) {
    double bytes = 0;
    double available = memory_available_bytes();
    TRY(memory_rank_bytes(plan, ranks, &bytes));
    if (bytes * node_ranks <= available)
        return STATUS_OK;
    int needed = memory_ranks_needed(plan, available / node_ranks);
    error_record("the case needs %s of memory on a node with %d of its %d ranks, but only %s is available",
                 format_bytes(bytes * node_ranks).text, node_ranks, ranks, format_bytes(available).text);
    if (needed == 0)
        return FAIL(STATUS_BAD_INPUT, "%s; put fewer ranks on each node, or use coarser grids",
                    error_message());
    return FAIL(STATUS_BAD_INPUT, "%s; run it on %d ranks over %d such nodes, or use coarser grids",
                error_message(), needed, (needed + node_ranks - 1) / node_ranks);
}

/* Those of `comm` that share this one's memory, and its place among them. */
static Status count_node_ranks(MPI_Comm comm, int *node_ranks, int *node_rank) {
    MPI_Comm node = MPI_COMM_NULL;
    TRY_MPI(MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node));
    TRY_MPI(MPI_Comm_size(node, node_ranks));
    TRY_MPI(MPI_Comm_rank(node, node_rank));
    TRY_MPI(MPI_Comm_free(&node));
    return STATUS_OK;
}

Status memory_require(MPI_Comm comm, const Plan *plan) {
    int ranks = 0, node_ranks = 0, node_rank = 0;
    TRY_MPI(MPI_Comm_size(comm, &ranks));
    TRY(count_node_ranks(comm, &node_ranks, &node_rank));
    return collective_status(comm, node_rank == 0 ? require_on_node(plan, ranks, node_ranks) : STATUS_OK);
}

Status memory_for_each_rank(MPI_Comm comm, double *bytes) {
    int node_ranks = 0, node_rank = 0;
    TRY(count_node_ranks(comm, &node_ranks, &node_rank));
    *bytes = node_rank == 0 ? memory_available_bytes() / node_ranks : INFINITY;
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, bytes, 1, MPI_DOUBLE, MPI_MIN, comm));
    return STATUS_OK;
}
