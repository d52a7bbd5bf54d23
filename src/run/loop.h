/* Stepping, and deciding when to stop. All functions are collective. */
#pragma once

#include "run/run.h"

/* Starts from the case's initial state. A stop cuts the coarser meshes short. */
Status loop_start_from_case(Run *run);
/* Sets the run's ending. A step that fails leaves its fields in the folder. */
Status loop_until_ending(Run *run);
