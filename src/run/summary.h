/* summary.json. Functions that return a Status are collective, and give every rank the same object. */
#pragma once

#include "run/run.h"

/* `error` is recorded if the run failed. One that failed before it had a flow gets no loads. */
Status summary_create(const Run *run, const char *error, json_t **summary);
/* For a command that ended outside the run to which its folder belongs: by a failure, or else as did the run
 * that left the summary `stopped`. */
json_t *summary_without_run(const char *message, const json_t *stopped);
/* Whether it is a run's own, and so not one of those. */
bool summary_has_run(const json_t *summary);
Status summary_write(MPI_Comm comm, const char *directory, const json_t *summary);
/* NULL if there is none, or it cannot be read. */
Status summary_read(MPI_Comm comm, const char *directory, json_t **summary);

/* The value at a path such as "balance.mass" or "force.0"; NULL if there is none. */
json_t *summary_find(const json_t *summary, const char *path);
/* NaN unless it is a number or a truth value. */
double summary_number(const json_t *summary, const char *path);
