/* A caller of the public API. Rank 0 stays out, and the others solve on their own communicator. With the
 * argument "petsc" the caller has started PETSc itself. It exits 0 if every expectation holds. */
#include <bowshock/bowshock.h>
#include <math.h>
#include <petscsys.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const char CASE[] = "gas: Ar\n"
                           "freestream: {density: 1.0e-5, temperature: 300}\n"
                           "geometry: {shape: plates, gap: 0.01}\n"
                           "wall: {low: {temperature: 300}, high: {temperature: 600}}\n"
                           "mesh: {cells: 24}\n";
enum { CELLS = 24 };

static void expect(bool holds, int line) {
    if (holds)
        return;
    (void)fprintf(stderr, "line %d does not hold; the latest error is: %s\n", line, bowshock_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}
#define EXPECT(condition) expect((condition), __LINE__)

static double result(const Bowshock *bowshock, const char *name) {
    double value = 0;
    EXPECT(bowshock_result(bowshock, name, &value) == BOWSHOCK_OK);
    return value;
}

static void read_fields(MPI_Comm comm, const Bowshock *bowshock) {
    double values[CELLS] = {0};
    int cells = (int)bowshock_cell_count(bowshock), all = 0;
    MPI_Allreduce(&cells, &all, 1, MPI_INT, MPI_SUM, comm);
    EXPECT(all == CELLS && bowshock_cell_field(bowshock, "temperature", values) == BOWSHOCK_OK);
    for (int n = 0; n < cells && n < CELLS; n++)
        EXPECT(values[n] > 300 && values[n] < 600);
    EXPECT(bowshock_face_count(bowshock) == 2 &&
           bowshock_face_field(bowshock, "heat_flux", values) == BOWSHOCK_OK);
    EXPECT(values[0] == result(bowshock, "peak_heat_flux") && fabs(values[0] + values[1]) < 1e-3 * values[0]);
    EXPECT(bowshock_cell_field(bowshock, "colour", values) == BOWSHOCK_BAD_INPUT);
    EXPECT(bowshock_result(bowshock, "balance", values) == BOWSHOCK_BAD_INPUT);
}

/* Two cubes of 12 triangles each. The second is named like a number with a dot, which a path must get past.
 */
static void read_parts_and_facets(MPI_Comm comm) {
    enum { FACETS = 24 };
    Bowshock *bowshock = NULL;
    EXPECT(bowshock_load_text(comm,
                              "gas: Ar\n"
                              "freestream: {density: 1.0e-12, temperature: 300, speed: 500, sideslip: 10}\n"
                              "geometry: {shape: stl, file: cubes.stl, axis: x}\n"
                              "wall: {temperature: 300}\n"
                              "mesh: {kind: cut-cell, cells: [16, 8, 8]}\n",
                              &bowshock) == BOWSHOCK_OK);
    EXPECT(bowshock_run(bowshock, NULL, 0) == BOWSHOCK_OK);
    double parts = result(bowshock, "parts.1.side_force") + result(bowshock, "parts.1.5.side_force");
    EXPECT(fabs(parts - result(bowshock, "side_force")) < 1e-9 * result(bowshock, "drag"));
    double areas[FACETS] = {0}, numbers[FACETS] = {0};
    EXPECT(bowshock_face_count(bowshock) == FACETS &&
           bowshock_face_field(bowshock, "area", areas) == BOWSHOCK_OK);
    EXPECT(bowshock_face_field(bowshock, "part", numbers) == BOWSHOCK_OK);
    for (int n = 0; n < FACETS; n++)
        EXPECT(fabs(areas[n] - 0.5) < 1e-5 && numbers[n] == (n >= FACETS / 2));
    bowshock_destroy(bowshock);
}

static void solve(MPI_Comm comm) {
    Bowshock *bowshock = NULL;
    double value = 0;
    EXPECT(bowshock_load(comm, "absent.yaml", &bowshock) == BOWSHOCK_BAD_INPUT && !bowshock);
    EXPECT(strstr(bowshock_error(), "absent.yaml"));
    EXPECT(bowshock_load_text(comm, CASE, &bowshock) == BOWSHOCK_OK);
    EXPECT(bowshock_result(bowshock, "drag", &value) == BOWSHOCK_BAD_INPUT);
    EXPECT(bowshock_run(bowshock, NULL, 0) == BOWSHOCK_OK && result(bowshock, "converged") == 1);
    read_fields(comm, bowshock);
    double flux = result(bowshock, "peak_heat_flux");

    for (int n = 0; n < 2000; n++)
        EXPECT(bowshock_set_number(bowshock, "wall.high.temperature", 500 + 0.1 * n) == BOWSHOCK_OK);
    EXPECT(bowshock_run(bowshock, NULL, BOWSHOCK_WARM_START) == BOWSHOCK_OK);
    EXPECT(result(bowshock, "peak_heat_flux") > 1.2 * flux &&
           result(bowshock, "case.wall.low.temperature") == 300);

    volatile sig_atomic_t stop = 1;
    bowshock_set_stop_flag(bowshock, &stop);
    EXPECT(bowshock_run(bowshock, NULL, 0) == BOWSHOCK_STOPPED && result(bowshock, "converged") == 0);
    EXPECT(bowshock_set(bowshock, "wall.high.temperature=cold") == BOWSHOCK_OK);
    EXPECT(bowshock_run(bowshock, NULL, 0) == BOWSHOCK_BAD_INPUT && bowshock_cell_count(bowshock) == 0);
    bowshock_destroy(bowshock);
}

static void start_warm_on_cut_cells(MPI_Comm comm) {
    static const char CYLINDER[] = "gas: N2\n"
                                   "freestream: {density: 2.0e-6, temperature: 200, mach: 4}\n"
                                   "geometry: {shape: cylinder, radius: 0.15}\n"
                                   "wall: {temperature: 400}\n"
                                   "mesh: {kind: cut-cell, cells: [24, 12]}\n";
    Bowshock *bowshock = NULL;
    EXPECT(bowshock_load_text(comm, CYLINDER, &bowshock) == BOWSHOCK_OK);
    EXPECT(bowshock_run(bowshock, NULL, 0) == BOWSHOCK_OK);
    double steps = result(bowshock, "steps");
    double drag = result(bowshock, "drag");
    EXPECT(bowshock_run(bowshock, NULL, BOWSHOCK_WARM_START) == BOWSHOCK_OK);
    EXPECT(result(bowshock, "steps") < steps && fabs(result(bowshock, "drag") - drag) < 1e-3 * drag);
    bowshock_destroy(bowshock);
}

/* Between plates at one temperature, a mixture stays as it is. It starts from the flow of a pure gas. */
static void read_mass_fractions(MPI_Comm comm) {
    Bowshock *bowshock = NULL;
    double values[CELLS] = {0};
    EXPECT(bowshock_load_text(comm, CASE, &bowshock) == BOWSHOCK_OK);
    EXPECT(bowshock_set_number(bowshock, "wall.high.temperature", 300) == BOWSHOCK_OK);
    EXPECT(bowshock_run(bowshock, NULL, 0) == BOWSHOCK_OK);
    EXPECT(bowshock_cell_field(bowshock, "mass_fraction_Ar", values) == BOWSHOCK_BAD_INPUT);
    EXPECT(bowshock_set(bowshock, "gas={species: [N2, Ar]}") == BOWSHOCK_OK);
    EXPECT(bowshock_set(bowshock, "freestream.composition={N2: 0.5, Ar: 0.5}") == BOWSHOCK_OK);
    EXPECT(bowshock_run(bowshock, NULL, BOWSHOCK_WARM_START) == BOWSHOCK_OK);
    EXPECT(bowshock_cell_field(bowshock, "mass_fraction_Ar", values) == BOWSHOCK_OK);
    for (int n = 0; n < (int)bowshock_cell_count(bowshock) && n < CELLS; n++)
        EXPECT(fabs(values[n] - 39.95 / (39.95 + 28.01)) < 1e-3);
    EXPECT(bowshock_face_field(bowshock, "heat_flux_chemical", values) == BOWSHOCK_OK && values[0] == 0);
    bowshock_destroy(bowshock);
}

int main(int argc, char **argv) {
    bool own_petsc = argc > 1 && strcmp(argv[1], "petsc") == 0;
    int rank = 0;
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Init(NULL, NULL);
    EXPECT(!own_petsc || PetscInitializeNoArguments() == 0);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank > 0, rank, &comm);
    for (int round = 0; round < 2 && rank > 0; round++)
        solve(comm);
    if (rank > 0) {
        read_parts_and_facets(comm);
        start_warm_on_cut_cells(comm);
        read_mass_fractions(comm);
    }
    PetscBool running = PETSC_FALSE;
    EXPECT(PetscInitialized(&running) == 0 && (bool)running == own_petsc);
    MPI_Comm_free(&comm);
    EXPECT(!own_petsc || PetscFinalize() == 0);
    MPI_Finalize();
    return EXIT_SUCCESS;
}
