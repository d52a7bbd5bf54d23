/* Looking at a case without solving it. Both are collective. */
#pragma once

#include "run/run.h"

Status inspect_case(const Case *setup, const RunOptions *options, int ranks);
Status inspect_mesh(const Case *setup, const RunOptions *options);
