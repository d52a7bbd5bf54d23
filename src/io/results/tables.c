/* surface.csv, wall_pieces.csv, profile.csv and probes.csv. The first rank gathers what each needs, and
 * writes it. */
#include "io/results/tables.h"

#include <math.h>
#include <string.h>

#include "base/collective.h"
#include "base/vector3.h"
#include "io/files/csv.h"
#include "io/results/quantities.h"
#include "io/results/stagnation_ray.h"
#include "io/results/wall_rows.h"
#include "mesh/cut/cell_shapes.h"
#include "mesh/wall_lines.h"
#include "mesh/wind_frame.h"

static void write_names(FILE *file, const Quantity *list) {
    for (const Quantity *quantity = list; quantity->name; quantity++)
        (void)fprintf(file, "%s%s", quantity == list ? "" : ",", quantity->name);
}

/* The texts of the row before. Formatting is most of a table's cost, and the many small facets on one wall
 * piece repeat its values. Starts as {0}. */
enum { MOST_COLUMNS = 64 };
typedef struct {
    double value[MOST_COLUMNS];
    NumberText text[MOST_COLUMNS];
} PreviousRow;

static void write_values(FILE *file, const Quantity *list, const void *record, PreviousRow *previous) {
    for (int column = 0; list[column].name; column++) {
        double value = quantity_value(&list[column], record);
        int slot = column % MOST_COLUMNS;
        if (value != previous->value[slot] || value == 0) { /* a zero may have either sign */
            previous->value[slot] = value;
            previous->text[slot] = number_text(value);
        }
        if (column > 0)
            (void)fputc(',', file);
        (void)fputs(previous->text[slot].text, file);
    }
}

typedef PlacedFace (*RowSource)(const Solution *solution, int row);

static Status write_wall(TextOutput *table, const Solution *solution, RowSource source, int rows) {
    bool has_facets = solution->plan->mesh->cut;
    FILE *file = NULL;
    TRY(text_output_open(table, &file));
    write_names(file, WALL_QUANTITIES);
    (void)fputs(has_facets ? ",patch,i,j,k,facet,part\n" : ",patch,i,j,k\n", file);
    PreviousRow previous = {0};
    for (int n = 0; n < rows; n++) {
        PlacedFace row = source(solution, n);
        const int *cell = row.face.cell;
        write_values(file, WALL_QUANTITIES, &row, &previous);
        (void)fprintf(file, ",%d,%d,%d,%d", row.face.patch, cell[0], cell[1], cell[2]);
        if (has_facets)
            (void)fprintf(file, ",%d,%d", (int)row.facet, (int)row.part);
        (void)fputc('\n', file);
    }
    return text_output_close(table, file);
}

Status table_write_surface(TextOutput *table, const Solution *solution) {
    Status status =
        solution->rank == 0 ? write_wall(table, solution, wall_row, wall_row_count(solution)) : STATUS_OK;
    return collective_status(solution->comm, status);
}

static PlacedFace piece_row(const Solution *solution, int piece) {
    return solution->faces[piece];
}

Status table_write_wall_pieces(TextOutput *table, const Solution *solution) {
    Status status =
        solution->rank == 0 ? write_wall(table, solution, piece_row, solution->face_count) : STATUS_OK;
    return collective_status(solution->comm, status);
}

/* The cells of profile.csv, on the first rank. */
typedef struct {
    const Quantity *quantities;
    CellFields *cells;
    int count;
    bool reversed; /* the stream meets the last one first */
} Profile;

static Status write_line(TextOutput *table, const Profile *profile, const double stream[3]) {
    FILE *file = NULL;
    TRY(text_output_open(table, &file));
    write_names(file, profile->quantities);
    (void)fputs(",velocity\n", file);
    PreviousRow previous = {0};
    for (int n = 0; n < profile->count; n++) {
        const CellFields *cell = &profile->cells[profile->reversed ? profile->count - 1 - n : n];
        write_values(file, profile->quantities, cell, &previous);
        (void)fprintf(file, ",%s\n", number_text(vector_dot(cell->velocity, stream)).text);
    }
    return text_output_close(table, file);
}

static Status gather_index_line(const Solution *solution, const double stream[3], Arena *arena,
                                Profile *profile) {
    const Mesh *mesh = solution->plan->mesh;
    Box wanted = {0};
    if (solution->rank == 0) {
        CellLine line = wall_stagnation_line(mesh, stream);
        wanted = (Box){.first = {line.cell[0], line.cell[1], line.cell[2]}, .count = {1, 1, 1}};
        wanted.first[line.direction] = 0;
        wanted.count[line.direction] = mesh->cells[line.direction];
        profile->reversed = line.reversed;
    }
    profile->count = (int)box_size(&wanted);
    profile->cells = ARENA_NEW(arena, CellFields, profile->count);
    TRY(collective_status(solution->comm, arena_check(arena)));
    return box_transfer(solution->comm, CELL_FIELD_COUNT, &solution->box, solution->cells, &wanted,
                        profile->cells);
}

/* Each cell is zero on all ranks but its owner, so their sum is exact. */
static Status gather_ray(const Solution *solution, const double stream[3], Arena *arena, Profile *profile) {
    int capacity = stagnation_ray_capacity(solution->plan->mesh);
    int(*ray)[3] = arena_allocate(arena, (size_t)capacity, sizeof *ray);
    profile->cells = ARENA_NEW(arena, CellFields, capacity);
    TRY(collective_status(solution->comm, arena_check(arena)));
    profile->count = stagnation_ray(solution, stream, ray);
    profile->reversed = true;
    for (int n = 0; n < profile->count; n++)
        if (box_contains(&solution->box, ray[n]))
            profile->cells[n] = solution->cells[box_offset(&solution->box, ray[n])];
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, profile->cells, profile->count * CELL_FIELD_COUNT, MPI_DOUBLE,
                          MPI_SUM, solution->comm));
    return STATUS_OK;
}

static Status write_profile(TextOutput *table, const Solution *solution, Arena *arena) {
    WindFrame wind = freestream_frame(&solution->plan->setup.freestream);
    const double *stream = wind.axis[0];
    Profile profile = {.quantities = solution->cell_quantities};
    TRY(solution->plan->mesh->cut ? gather_ray(solution, stream, arena, &profile)
                                  : gather_index_line(solution, stream, arena, &profile));
    return collective_status(solution->comm,
                             solution->rank == 0 ? write_line(table, &profile, stream) : STATUS_OK);
}

Status table_write_profile(TextOutput *table, const Solution *solution) {
    Arena arena = {0};
    Status status = write_profile(table, solution, &arena);
    arena_free(&arena);
    return status;
}

/* Gives every rank the centre of the nearest cell of gas, followed by its distribution. */
static Status sample(const Solution *solution, const double point[3], double *record) {
    struct {
        double distance;
        int rank;
    } nearest = {INFINITY, solution->rank};
    int cell = 0;
    int values = 3 + solution->plan->grid->nodes;
    for (int n = 0; n < box_size(&solution->box); n++) {
        const double *centre = solution->cells[n].centre;
        double distance = 0;
        for (int d = 0; d < solution->plan->mesh->dimensions; d++)
            distance = hypot(distance, centre[d] - point[d]);
        int index[3];
        box_index(&solution->box, n, index);
        if (distance < nearest.distance && !mesh_cell_is_solid(solution->plan->mesh, index)) {
            nearest.distance = distance;
            cell = n;
        }
    }
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, &nearest, 1, MPI_DOUBLE_INT, MPI_MINLOC, solution->comm));
    memcpy(record, solution->cells[cell].centre, sizeof(double[3]));
    TRY(simulation_velocity_distribution(solution->simulation, nearest.rank == solution->rank ? cell : -1,
                                         record + 3));
    TRY_MPI(MPI_Bcast(record, values, MPI_DOUBLE, nearest.rank, solution->comm));
    return STATUS_OK;
}

static Status write_samples(TextOutput *table, const VelocityGrid *grid, const double *records, int count) {
    FILE *file = NULL;
    TRY(text_output_open(table, &file));
    (void)fputs("probe,x,y,z,velocity_x,velocity_y,velocity_z,weight,distribution\n", file);
    for (int probe = 1; probe <= count; probe++, records += 3 + grid->nodes)
        for (int node = 0; node < grid->nodes; node++) {
            double row[9] = {probe, [7] = grid->weight[node], [8] = records[3 + node]};
            memcpy(row + 1, records, sizeof(double[3]));
            memcpy(row + 4, grid->velocity[node], sizeof(double[3]));
            csv_write_row(file, row, 9);
        }
    return text_output_close(table, file);
}

static Status write_probes(TextOutput *table, const Solution *solution, Arena *arena) {
    const OutputSettings *output = &solution->plan->setup.output;
    const VelocityGrid *grid = solution->plan->grid;
    size_t values = 3 + (size_t)grid->nodes;
    double *records = ARENA_NEW(arena, double, values * output->probe_count);
    TRY(collective_status(solution->comm, arena_check(arena)));
    for (int probe = 0; probe < output->probe_count; probe++)
        TRY(sample(solution, output->probes[probe], records + probe * values));
    return collective_status(solution->comm, solution->rank == 0
                                                 ? write_samples(table, grid, records, output->probe_count)
                                                 : STATUS_OK);
}

Status table_write_probes(TextOutput *table, const Solution *solution) {
    Arena arena = {0};
    Status status = write_probes(table, solution, &arena);
    arena_free(&arena);
    return status;
}
