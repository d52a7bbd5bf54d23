/* Hands a sweep's points to its teams, each to the first that is free, and collects what they give. The first
 * rank of a team leads it. The first rank of all also keeps the table and the log, between its own steps. */
#pragma once

#include "studies/sweep_points.h"

typedef struct {
    int point;     /* negative if there is no more to do */
    int neighbour; /* whose flow it may start from, or -1 */
} Task;

typedef struct {
    Sweep *sweep;
    int teams, team_size;
    bool leads;
    Task task;     /* a leader's: that of its team */
    bool stopping; /* a leader's: a signal has reached some team */

    /* The first rank's. */
    int next_point;
    bool working[TRAJECTORY_MAX_POINTS]; /* [team]; any further teams never get a point */
    int unfinished;                      /* points that failed or ran out of steps */
    Status worst;                        /* of those */
    Status halt;                         /* unless this is STATUS_OK, no more points begin */
    char halt_message[ERROR_MESSAGE_SIZE];
} Dispatch;

/* Collective. Gives each leader its first task. */
Status dispatch_begin(Dispatch *dispatch, Sweep *sweep, int teams);
/* For a leader's RunOptions. */
bool dispatch_between_steps(void *dispatch);
/* A leader tells how its point ended, with the present error message, and gets its next task. `summary` is
 * NULL if the point was refused. */
Status dispatch_report(Dispatch *dispatch, Status status, json_t *summary);
/* For a rank whose team has no more to do. The first waits for all teams, and gives the sweep's status. */
Status dispatch_end(Dispatch *dispatch);
