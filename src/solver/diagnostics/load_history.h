/* The loads of a run's last steps, and what they say of its convergence. */
#pragma once

#include <stdbool.h>

#include "transport/surface.h"

/* Steps over which the loads must be steady: enough that the crest of an oscillation does not pass. */
enum { LOAD_WINDOW = 4 };

/* Starts as {0}. */
typedef struct {
    long steps;
    Loads recent[LOAD_WINDOW + 1]; /* the latest first */
} LoadHistory;

/* A size for each load that is watched. */
typedef struct {
    double force, heat_load, peak_heat_flux;
} LoadSizes;

void load_history_add(LoadHistory *history, const Loads *loads);

/* Whether each load has stayed within its bound of its latest value over the whole window. */
bool loads_are_steady(const LoadHistory *history, LoadSizes bounds);
/* Whether the drag or the heat load goes up and down by turns, with little decay, and by enough to break its
 * bound. */
bool loads_swing(const LoadHistory *history, LoadSizes bounds);
