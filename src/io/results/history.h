/* history.csv: a row for each step. Used on one rank. */
#pragma once

#include "io/files/files.h"
#include "io/files/text_output.h"
#include "solver/simulation.h"

/* Starts as {0}. Appending, syncing and closing do nothing while it is not open. */
typedef struct {
    FILE *file;
    Path path;
    TextOutput memory; /* holds the rows of a run without a folder */
} History;

/* A NULL path keeps the rows in memory. */
Status history_create(History *history, const char *path);
/* Keeps the rows up to `step` and drops the rest. `complete` tells whether that step's row was there. */
Status history_continue(History *history, const char *path, long step, bool *complete);

/* `entropy` is NaN where it was not computed. The row reaches the operating system at once. */
Status history_append(History *history, const StepReport *report, double entropy);
Status history_sync(const History *history);
void history_close(History *history);
/* All rows so far, to be freed by the caller. */
Status history_text(const History *history, char **text);
void history_destroy(History *history);
