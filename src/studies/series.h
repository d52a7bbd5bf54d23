/* One run of the series that a sweep or a refinement study is made of. */
#pragma once

#include "run/run.h"

/* Whether the run that left `summary`, which may be NULL, has finished with this case. */
bool series_is_finished(const json_t *summary, const Case *setup, PlanAdjustment adjustment);
/* Collective. On a restart, one that has finished with the same case is not repeated, and one that
 * has no folder yet starts anew. Gives its summary, or NULL; the caller owns it. */
Status series_run(const Case *setup, const RunOptions *options, json_t **summary);
