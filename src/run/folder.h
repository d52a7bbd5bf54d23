/* The output folder: whose it is, and what may be overwritten. No MPI. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

#define SURFACE_NAME "surface.csv"
#define PROFILE_NAME "profile.csv"
#define PROBES_NAME "probes.csv"
#define VIEW_NAME "view.py"
#define SWEEP_NAME "sweep.csv"
#define DAMAGED_CHECKPOINT_NAME "checkpoint.damaged.h5"

/* Creates the folder and locks it against other runs, where its file system has locks. Bad input if it holds
 * results and neither flag is set, or if there is no folder to restart in. */
Status folder_claim(const char *directory, bool restart, bool force, int *lock);
void folder_release(int *lock);

/* Removes what would pass for the result of the coming run, the summary first. What a restart continues is
 * kept if `continuing`. Files that Bowshock did not write stay. */
Status folder_clear(const char *directory, bool continuing);
