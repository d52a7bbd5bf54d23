/* What the public handle holds. */
#pragma once

#include "bowshock/bowshock.h"
#include "io/case/trajectory.h"
#include "run/run.h"

struct Bowshock {
    int rank;
    CaseSource source;
    RunOptions options; /* those that outlast a call */
    Path start;         /* holds options.warm_start_directory */
    Trajectory points;  /* of the next sweep */
    int points_at_once; /* in it; 0 is automatic */
    Run run;            /* the latest */
    char *result_text;  /* what bowshock_result_text gave last */
};

static inline bool has_fields(const Bowshock *bowshock) {
    return bowshock->run.summary && bowshock->run.has_flow && bowshock->run.solution.step >= 0;
}
