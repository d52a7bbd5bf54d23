/* The ranks share out the points and plan each, which gives its time on a team of each possible size. Handing
 * out the points is then played through for each size. Small teams use their ranks best, but leave more of
 * them idle at the end, most of all when one point is much dearer than the others. */
#include "studies/sweep_teams.h"

#include <math.h>

#include "base/collective.h"
#include "run/memory.h"
#include "run/summary.h"
#include "solver/plan/layout_choice.h"
#include "studies/series.h"

/* The share of time that a run loses whenever its ranks double, beyond the estimate of a pass: planning and
 * the tables are not split, and the coarse meshes poorly. */
static const double DOUBLING_LOSS = 0.1;

typedef struct {
    const Sweep *sweep;
    int at_once;
    double memory; /* bytes that each rank can have */
    int option_count;
    int *teams;      /* [option] */
    double *seconds; /* [option][point]: of one pass; infinite if the point cannot run so */
    double *busy;    /* [team]: room for the time until each is free */
} Survey;

static Status list_options(Survey *survey, Arena *arena) {
    const Sweep *sweep = survey->sweep;
    survey->teams = ARENA_NEW(arena, int, sweep->ranks);
    survey->busy = ARENA_NEW(arena, double, sweep->ranks);
    TRY(arena_check(arena));
    for (int teams = 1; teams <= sweep->ranks; teams++)
        if (survey->at_once ? teams == survey->at_once : sweep->ranks % teams == 0)
            survey->teams[survey->option_count++] = teams;
    survey->seconds = ARENA_NEW(arena, double, (size_t)survey->option_count * sweep->count);
    return arena_check(arena);
}

static Status estimate(const Survey *survey, int point, const Plan *plan) {
    const Sweep *sweep = survey->sweep;
    for (int option = 0; option < survey->option_count; option++) {
        int ranks = sweep->ranks / survey->teams[option];
        Layout layout;
        double bytes = 0;
        bool splits = layout_choose(plan, ranks, &layout) == STATUS_OK &&
                      memory_rank_bytes(plan, ranks, &bytes) == STATUS_OK;
        /* A run checks its own memory, but does not know of the other teams on its node. */
        if (survey->at_once > 1 && bytes > survey->memory)
            return FAIL(STATUS_BAD_INPUT,
                        "with --at-once %d, point %d needs %s of memory for each rank, but only %s is "
                        "available; solve fewer points at once, or use coarser grids",
                        survey->at_once, point + 1, format_bytes(bytes).text,
                        format_bytes(survey->memory).text);
        survey->seconds[(size_t)option * sweep->count + point] =
            splits && bytes <= survey->memory
                ? layout_pass_seconds(plan, &layout) * pow(1 + DOUBLING_LOSS, log2(ranks))
                : INFINITY;
    }
    return STATUS_OK;
}

/* A point that cannot be planned takes no time here, and is refused when its turn comes. */
static Status survey_point(const Survey *survey, int point, bool *finished) {
    const Sweep *sweep = survey->sweep;
    Case setup;
    TRY(point_case(sweep, point, &setup));
    json_t *summary = NULL;
    if (sweep->options->restart)
        TRY(summary_read(MPI_COMM_SELF, point_folder(sweep, point).text, &summary));
    *finished = series_is_finished(summary, &setup, sweep->options->adjustment);
    json_decref(summary);
    Plan *plan = NULL;
    bool only_one_team = survey->teams[survey->option_count - 1] == 1;
    if (*finished || only_one_team || plan_create(&setup, sweep->options->adjustment, &plan) != STATUS_OK)
        return STATUS_OK;
    Status status = estimate(survey, point, plan);
    plan_destroy(plan);
    return status;
}

/* When the last team ends, if each point goes to the first that is free. */
static double total_seconds(const Survey *survey, int option) {
    int count = survey->sweep->count;
    int teams = survey->teams[option] < count ? survey->teams[option] : count;
    double *busy = survey->busy, last = 0;
    for (int team = 0; team < teams; team++)
        busy[team] = 0;
    for (int point = 0; point < count; point++) {
        int first_free = 0;
        for (int team = 1; team < teams; team++)
            first_free = busy[team] < busy[first_free] ? team : first_free;
        busy[first_free] += survey->seconds[(size_t)option * count + point];
        last = fmax(last, busy[first_free]);
    }
    return last;
}

static Status choose(Survey *survey, Arena *arena, bool *finished, int *teams) {
    const Sweep *sweep = survey->sweep;
    MPI_Comm comm = sweep->options->comm;
    TRY(memory_for_each_rank(comm, &survey->memory));
    Status status = list_options(survey, arena);
    for (int point = 0; point < sweep->count; point++) {
        finished[point] = false;
        if (status == STATUS_OK && point % sweep->ranks == sweep->rank)
            status = survey_point(survey, point, &finished[point]);
    }
    TRY(collective_status(comm, status));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, finished, sweep->count, MPI_C_BOOL, MPI_LOR, comm));
    TRY_MPI(MPI_Allreduce(MPI_IN_PLACE, survey->seconds, survey->option_count * sweep->count, MPI_DOUBLE,
                          MPI_MAX, comm));
    int best = 0;
    for (int option = 1; option < survey->option_count; option++)
        best = total_seconds(survey, option) < total_seconds(survey, best) ? option : best;
    *teams = survey->teams[best];
    return STATUS_OK;
}

Status teams_choose(const Sweep *sweep, int at_once, bool finished[TRAJECTORY_MAX_POINTS], int *teams) {
    if (at_once > 0 && sweep->ranks % at_once != 0)
        return FAIL(STATUS_BAD_INPUT,
                    "--at-once is %d, which does not divide the number of ranks, %d; change either, or leave "
                    "it out",
                    at_once, sweep->ranks);
    Arena arena = {0};
    Status status = choose(&(Survey){.sweep = sweep, .at_once = at_once}, &arena, finished, teams);
    arena_free(&arena);
    return status;
}
