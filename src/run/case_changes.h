/* Whether a case is still the one that earlier results came from. No MPI. */
#pragma once

#include "io/checkpoint/checkpoint.h"

/* Bad input that names the difference, unless the case changes only what a restart may change. */
Status case_require_continuation(const char *path, const CheckpointHeader *header, const Case *setup);

/* Whether a summary's case differs from a plan's at most in its limits on steps and time, and in how often it
 * checkpoints. */
bool case_has_same_answer(json_t *saved, const Case *setup);
