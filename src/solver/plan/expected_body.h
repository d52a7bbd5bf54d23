/* The states and the spacing of the velocity grid around a body in a stream. */
#pragma once

#include "solver/plan/expectation.h"

/* v_x has this core at the stream's speed. The first is at the wall's. */
enum { STREAM_CORE = 1 };

/* Fine around the stream and around the wall's Maxwellian, and coarse between them, where the gas is hot. */
void expect_body(const Plan *plan, Expectation *expectation);
