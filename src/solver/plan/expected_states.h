/* What a velocity grid has to hold, judged from the case alone. */
#pragma once

#include "solver/plan/expectation.h"

Expectation expect_states(const Plan *plan);

/* Multiplies the density of points. */
void expectation_refine(Expectation *expectation, double factor);
