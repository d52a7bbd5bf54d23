/* Which run has which table. */
#include "run/result_tables.h"

#include "io/results/tables.h"
#include "run/folder.h"

static bool always(const Run *run) {
    (void)run;
    return true;
}

static bool has_cut_cells(const Run *run) {
    return run->plan->mesh->cut;
}

static bool has_probes(const Run *run) {
    return run->setup.output.probe_count > 0;
}

const ResultTable RESULT_TABLES[] = {
    {SURFACE_NAME, always, table_write_surface},
    {WALL_PIECES_NAME, has_cut_cells, table_write_wall_pieces},
    {PROFILE_NAME, always, table_write_profile},
    {PROBES_NAME, has_probes, table_write_probes},
    {NULL, NULL, NULL},
};
