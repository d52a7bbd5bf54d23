/* Like PETSc's log, the counts belong to the process, so that coarser meshes and grids are included. */
#include "base/work_counts.h"

static WorkCounts counts;

void work_count(WorkKind kind, double amount) {
    counts.of[kind] += amount;
}

WorkCounts work_counted(void) {
    return counts;
}
