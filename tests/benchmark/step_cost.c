/* Times the steps of a case beside a STREAM triad, in turns, so that both meet the same noise.
 *
 *     mpirun -n N step_cost CASE.yaml [KEY=VALUE]...
 *
 * Prints JSON: the median nanoseconds of a triad element and of a step, both for all ranks together. */
#include <petscsys.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/variant.h"
#include "io/case/case_file.h"
#include "mesh/cut/control_volumes.h"
#include "solver/simulation.h"

enum { TRIAD_ELEMENTS = 30000000, WARM_UP = 2, ROUNDS = 9 };

static double synchronised_time(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    return MPI_Wtime();
}

__attribute__((noinline)) static void triad(double *restrict a, const double *restrict b,
                                            const double *restrict c) {
    for (size_t n = 0; n < TRIAD_ELEMENTS; n++)
        a[n] = b[n] + 3 * c[n];
}

static int compare(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static double median_nanoseconds(double *seconds) {
    qsort(seconds + WARM_UP, ROUNDS, sizeof *seconds, compare);
    return 1e9 * seconds[WARM_UP + ROUNDS / 2];
}

/* The coarse stages are not what is timed. */
static bool cut_short(void *context, int64_t cells, const StepReport *report) {
    (void)context;
    (void)report;
    return cells > 1000;
}

/* Cells inside a body cost nothing, so they are not counted. */
static double gas_cell_count(const Mesh *mesh) {
    int64_t cells = mesh_cell_count(mesh), solid = 0;
    for (int64_t cell = 0; mesh->cut && cell < cells; cell++)
        solid += mesh->cut->entry[cell] == CELL_SOLID;
    return (double)(cells - solid);
}

static Status time_steps(const Plan *plan, Simulation *simulation, Arena *arena) {
    double *arrays = ARENA_NEW(arena, double, (size_t)3 * TRIAD_ELEMENTS);
    TRY(arena_check(arena));
    for (size_t n = 0; n < (size_t)3 * TRIAD_ELEMENTS; n++)
        arrays[n] = 1;
    TRY(simulation_start(simulation, cut_short, NULL));
    double triads[WARM_UP + ROUNDS], steps[WARM_UP + ROUNDS];
    for (int round = 0; round < WARM_UP + ROUNDS; round++) {
        double start = synchronised_time();
        triad(arrays, arrays + TRIAD_ELEMENTS, arrays + (size_t)2 * TRIAD_ELEMENTS);
        double middle = synchronised_time();
        TRY(simulation_step(simulation, INFINITY));
        triads[round] = middle - start;
        steps[round] = synchronised_time() - middle;
    }
    int rank = 0, ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (rank == 0)
        printf(
            "{\"triad\": %g, \"step\": %g, \"cells\": %g, \"values\": %g, \"unknowns\": %d, \"bytes\": %g, "
            "\"instructions\": \"%s\"}\n",
            median_nanoseconds(triads) / ranks / TRIAD_ELEMENTS, median_nanoseconds(steps),
            gas_cell_count(plan->mesh),
            gas_cell_count(plan->mesh) * plan->grid->nodes * plan->unknowns->count, plan->unknowns->count,
            plan_distribution_bytes(plan), variant_instruction_set_name(variant_instruction_set()));
    return STATUS_OK;
}

static Status read_case(int count, char **words, Case *setup) {
    static CaseSource source;
    if (count < 1)
        return FAIL(STATUS_BAD_INPUT, "usage: step_cost CASE.yaml [KEY=VALUE]...");
    TRY(case_source_read(words[0], &source));
    for (int n = 1; n < count && words[n][0] != '-'; n++)
        TRY(case_source_override(&source, words[n]));
    return case_parse(&source, setup);
}

int main(int argc, char **argv) {
    if (PetscInitialize(&argc, &argv, NULL, NULL) != 0)
        return STATUS_FAILED;
    static Case setup;
    Plan *plan = NULL;
    Simulation *simulation = NULL;
    Arena arena = {0};
    Status status = read_case(argc - 1, argv + 1, &setup);
    if (status == STATUS_OK)
        status = plan_create(&setup, PLAN_AS_GIVEN, &plan);
    if (status == STATUS_OK)
        status = simulation_create(MPI_COMM_WORLD, plan, &simulation);
    if (status == STATUS_OK)
        status = time_steps(plan, simulation, &arena);
    if (status != STATUS_OK)
        (void)fprintf(stderr, "step_cost: %s\n", error_message());
    arena_free(&arena);
    simulation_destroy(simulation);
    plan_destroy(plan);
    (void)PetscFinalize();
    return (int)status;
}
