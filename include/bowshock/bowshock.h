/* Bowshock: rarefied reentry flows. SI units and degrees throughout. docs/api.md has an example.
 *
 * Errors are returned, never fatal. A function marked collective must be called by every rank of the case's
 * communicator with the same arguments, and gives each the same status and message. Change a case in the same
 * way on every rank. Use the library from one thread at a time. */
#pragma once

#include <mpi.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The program's exit statuses. */
typedef enum {
    BOWSHOCK_OK = 0,
    BOWSHOCK_FAILED = 1,
    BOWSHOCK_BAD_INPUT = 2,
    BOWSHOCK_STOPPED = 3 /* by a limit or the stop flag; the results can be read, but are not the answer */
} BowshockStatus;

/* A case, and its latest solution. */
typedef struct Bowshock Bowshock;

const char *bowshock_version(void);
/* Why the latest call did not return BOWSHOCK_OK. */
const char *bowshock_error(void);

/* Optional, and collective over MPI_COMM_WORLD. Starts whichever of MPI and PETSc is not running, and gives
 * PETSc these options, which start with the program's name and must outlive bowshock_finalize. Without it the
 * caller starts MPI, and PETSc, unless it is running already, runs while any case exists. */
BowshockStatus bowshock_initialize(int argc, char **argv);
/* Ends what bowshock_initialize started. */
void bowshock_finalize(void);

/* Collective. The case is validated when it is used, so that it may be completed by bowshock_set first. Paths
 * in a text are relative to the current folder. */
BowshockStatus bowshock_load(MPI_Comm comm, const char *path, Bowshock **bowshock);
BowshockStatus bowshock_load_text(MPI_Comm comm, const char *yaml, Bowshock **bowshock);
/* Collective. NULL is allowed. */
void bowshock_destroy(Bowshock *bowshock);

/* As --set: "wall.temperature=800". */
BowshockStatus bowshock_set(Bowshock *bowshock, const char *assignment);
BowshockStatus bowshock_set_number(Bowshock *bowshock, const char *key, double value);
/* The first rank writes to these streams. Both start as NULL, which is silent. */
void bowshock_set_log(Bowshock *bowshock, FILE *progress, FILE *warnings);
/* A run stops after the step in which this is nonzero on any rank. A signal handler may set it. */
void bowshock_set_stop_flag(Bowshock *bowshock, const volatile sig_atomic_t *flag);
/* As --from: runs start from the flow in that result folder. NULL undoes it. */
BowshockStatus bowshock_set_start(Bowshock *bowshock, const char *directory);

/* Collective. Validates the case, and logs what a run on that many ranks would take. */
BowshockStatus bowshock_check(Bowshock *bowshock, int ranks);
/* Collective. Writes mesh.cgns into the folder. */
BowshockStatus bowshock_write_mesh(Bowshock *bowshock, const char *directory);

enum {
    BOWSHOCK_RESTART = 1,   /* continue the folder's run */
    BOWSHOCK_FORCE = 2,     /* overwrite the folder's results */
    BOWSHOCK_REFINE = 4,    /* solve on three meshes, and estimate the error of each load */
    BOWSHOCK_WARM_START = 8 /* start from this object's latest solution, where the mesh allows */
};

/* Collective. Solves the case as it stands. A NULL folder writes no files. */
BowshockStatus bowshock_run(Bowshock *bowshock, const char *directory, unsigned flags);

/* The points of a sweep: a CSV table, times the values of each key of `freestream` that is given after it.
 * The first is collective. */
BowshockStatus bowshock_sweep_trajectory(Bowshock *bowshock, const char *path);
BowshockStatus bowshock_sweep_values(Bowshock *bowshock, const char *key, const double *values, int count);
/* As --at-once: a sweep solves so many points at the same time, each on an equal share of the ranks. 0, the
 * default, chooses the number. */
BowshockStatus bowshock_sweep_at_once(Bowshock *bowshock, int points);
/* Collective. Solves at each point and writes sweep.csv. It takes BOWSHOCK_RESTART and BOWSHOCK_FORCE. */
BowshockStatus bowshock_sweep(Bowshock *bowshock, const char *directory, unsigned flags);

/* A number of the latest run's summary.json, such as "drag", "balance.mass" or "force.1"; the same on every
 * rank. True is 1, false is 0, and null is NaN. */
BowshockStatus bowshock_result(const Bowshock *bowshock, const char *name, double *value);

/* This rank's cells, and a field of them, named as in profile.csv: "x", "density", "velocity_y", ... */
size_t bowshock_cell_count(const Bowshock *bowshock);
BowshockStatus bowshock_cell_field(const Bowshock *bowshock, const char *name, double *values);
/* All rows of surface.csv, on every rank, and a field of them by its name there. They are the wall's faces,
 * or on cut cells the facets of the user's surface. */
size_t bowshock_face_count(const Bowshock *bowshock);
BowshockStatus bowshock_face_field(const Bowshock *bowshock, const char *name, double *values);

/* Collective. Gives every rank the text of a result file of the latest run, also if that had no folder:
 * "summary.json", "history.csv", "surface.csv", "wall_pieces.csv", "profile.csv" or "probes.csv". It is empty
 * if the run has no such file, and lasts until the next such call. */
BowshockStatus bowshock_result_text(Bowshock *bowshock, const char *name, const char **text);

/* The cells and nodes of the latest run's whole mesh along i, j and k. All are 0 if it has no fields. */
void bowshock_mesh_size(const Bowshock *bowshock, int cells[3], int nodes[3]);
/* Fills [k][j][i][3]. */
BowshockStatus bowshock_mesh_nodes(const Bowshock *bowshock, double *positions);
/* The fields of the cells, counted from 0, and NULL after the last. Cut cells add "gas_fraction". */
const char *bowshock_mesh_field_name(const Bowshock *bowshock, int number);
/* Collective. Fills [k][j][i] with a field of all cells, on each rank whose `values` is not NULL. */
BowshockStatus bowshock_mesh_field(const Bowshock *bowshock, const char *name, double *values);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
