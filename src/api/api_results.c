/* The public functions that read the results of the latest run. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/api.h"
#include "api/libraries.h"
#include "base/collective.h"
#include "io/results/quantities.h"
#include "io/results/wall_rows.h"
#include "mesh/cut/cell_shapes.h"
#include "run/folder.h"
#include "run/result_tables.h"
#include "run/summary.h"

static const char GAS_FRACTION[] = "gas_fraction";

static BowshockStatus refuse_without_run(const char *name) {
    return FAIL(BOWSHOCK_BAD_INPUT, "there is no solution to read '%s' from; call bowshock_run first", name);
}

BowshockStatus bowshock_result(const Bowshock *bowshock, const char *name, double *value) {
    *value = NAN;
    if (!bowshock->run.summary)
        return refuse_without_run(name);
    const json_t *found = summary_find(bowshock->run.summary, name);
    if (!json_is_number(found) && !json_is_boolean(found) && !json_is_null(found))
        return FAIL(BOWSHOCK_BAD_INPUT, "'%s' is not a number of summary.json; docs/results.md lists them",
                    name);
    *value = summary_number(bowshock->run.summary, name);
    return BOWSHOCK_OK;
}

size_t bowshock_cell_count(const Bowshock *bowshock) {
    return has_fields(bowshock) ? (size_t)box_size(&bowshock->run.solution.box) : 0;
}

size_t bowshock_face_count(const Bowshock *bowshock) {
    return has_fields(bowshock) ? (size_t)wall_row_count(&bowshock->run.solution) : 0;
}

static BowshockStatus refuse_field(const char *name) {
    return FAIL(BOWSHOCK_BAD_INPUT, "there is no field '%s'; docs/results.md lists them", name);
}

BowshockStatus bowshock_cell_field(const Bowshock *bowshock, const char *name, double *values) {
    if (!has_fields(bowshock))
        return refuse_without_run(name);
    const Quantity *quantity = quantity_find(bowshock->run.solution.cell_quantities, name);
    if (!quantity)
        return refuse_field(name);
    quantity_column(quantity, bowshock->run.solution.cells, sizeof(CellFields), bowshock_cell_count(bowshock),
                    values);
    return BOWSHOCK_OK;
}

BowshockStatus bowshock_face_field(const Bowshock *bowshock, const char *name, double *values) {
    if (!has_fields(bowshock))
        return refuse_without_run(name);
    const Quantity *quantity = quantity_find(WALL_QUANTITIES, name);
    if (!quantity)
        quantity = quantity_find(FACET_QUANTITIES, name);
    if (!quantity)
        return refuse_field(name);
    const Solution *solution = &bowshock->run.solution;
    for (int n = 0; n < wall_row_count(solution); n++) {
        PlacedFace row = wall_row(solution, n);
        values[n] = quantity_value(quantity, &row);
    }
    return BOWSHOCK_OK;
}

/* Collective. Only the first rank gets the text, and none if the run has no such file. */
static Status make_text(const Bowshock *bowshock, const char *name, char **text) {
    const Run *run = &bowshock->run;
    if (strcmp(name, SUMMARY_NAME) == 0) {
        if (!run->summary || bowshock->rank != 0)
            return STATUS_OK;
        *text = json_dumps(run->summary, JSON_INDENT(2));
        return *text ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory for the summary");
    }
    if (strcmp(name, HISTORY_NAME) == 0)
        return has_fields(bowshock) && bowshock->rank == 0 ? history_text(&run->history, text) : STATUS_OK;
    const ResultTable *table = RESULT_TABLES;
    while (table->name && strcmp(table->name, name) != 0)
        table++;
    if (!table->name)
        return FAIL(STATUS_BAD_INPUT, "there is no result '%s'; bowshock.h lists them", name);
    if (!has_fields(bowshock) || run->ending == ENDING_FAILED || !table->applies(run))
        return STATUS_OK;
    TextOutput memory = {0};
    Status status = table->write(&memory, &run->solution);
    *text = memory.text;
    return status;
}

static Status share_text(MPI_Comm comm, char **text) {
    uint64_t length = *text ? strlen(*text) : 0;
    TRY_MPI(MPI_Bcast(&length, 1, MPI_UINT64_T, 0, comm));
    if (length > INT_MAX)
        return FAIL(STATUS_FAILED, "the table is over 2 GiB; give the run a folder, and read it there");
    if (!*text)
        *text = calloc(length + 1, 1);
    TRY(collective_status(comm, *text ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory for a table")));
    TRY_MPI(MPI_Bcast(*text, (int)length, MPI_CHAR, 0, comm));
    return STATUS_OK;
}

BowshockStatus bowshock_result_text(Bowshock *bowshock, const char *name, const char **text) {
    MPI_Comm comm = bowshock->options.comm;
    free(bowshock->result_text);
    bowshock->result_text = NULL;
    locale_t callers = libraries_enter();
    Status status = collective_status(comm, make_text(bowshock, name, &bowshock->result_text));
    if (status == STATUS_OK)
        status = share_text(comm, &bowshock->result_text);
    libraries_leave(callers);
    *text = status == STATUS_OK ? bowshock->result_text : "";
    return (BowshockStatus)status;
}

void bowshock_mesh_size(const Bowshock *bowshock, int cells[3], int nodes[3]) {
    for (int d = 0; d < 3; d++)
        cells[d] = nodes[d] = 0;
    if (!has_fields(bowshock))
        return;
    memcpy(cells, bowshock->run.plan->mesh->cells, sizeof(int[3]));
    mesh_node_counts(bowshock->run.plan->mesh, nodes);
}

BowshockStatus bowshock_mesh_nodes(const Bowshock *bowshock, double *positions) {
    if (!has_fields(bowshock))
        return refuse_without_run("nodes");
    const Mesh *mesh = bowshock->run.plan->mesh;
    Box nodes = {0};
    mesh_node_counts(mesh, nodes.count);
    for (int64_t n = 0; n < box_size(&nodes); n++) {
        int index[3];
        box_index(&nodes, n, index);
        mesh->node(mesh, index, positions + 3 * n);
    }
    return BOWSHOCK_OK;
}

const char *bowshock_mesh_field_name(const Bowshock *bowshock, int number) {
    if (!has_fields(bowshock))
        return NULL;
    for (const Quantity *quantity = bowshock->run.solution.cell_quantities; quantity->name; quantity++)
        if (number-- == 0)
            return quantity->name;
    return number == 0 && bowshock->run.plan->mesh->cut ? GAS_FRACTION : NULL;
}

static Status gather_field(const Bowshock *bowshock, const char *name, const Box *wanted, double *values) {
    const Solution *solution = &bowshock->run.solution;
    double *mine = calloc(bowshock_cell_count(bowshock) + 1, sizeof *mine);
    Status status =
        mine ? (Status)bowshock_cell_field(bowshock, name, mine) : FAIL(STATUS_FAILED, "out of memory");
    status = collective_status(solution->comm, status);
    if (status == STATUS_OK)
        status = box_transfer(solution->comm, 1, &solution->box, mine, wanted, values);
    free(mine);
    return status;
}

BowshockStatus bowshock_mesh_field(const Bowshock *bowshock, const char *name, double *values) {
    if (!has_fields(bowshock))
        return refuse_without_run(name);
    const Mesh *mesh = bowshock->run.plan->mesh;
    Box wanted = values ? box_from_origin(mesh->cells) : (Box){0};
    if (!mesh->cut || strcmp(name, GAS_FRACTION) != 0)
        return (BowshockStatus)gather_field(bowshock, name, &wanted, values);
    for (int64_t n = 0; values && n < box_size(&wanted); n++) {
        int cell[3];
        box_index(&wanted, n, cell);
        values[n] = mesh_cell_gas_fraction(mesh, cell);
    }
    return BOWSHOCK_OK;
}
