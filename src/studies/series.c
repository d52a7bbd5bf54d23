/* A run counts as done if its summary says that it finished, and holds the case that would be solved now. */
#include "studies/series.h"

#include "base/collective.h"
#include "run/case_changes.h"
#include "run/driver.h"
#include "run/summary.h"

bool series_is_finished(const json_t *summary, const Case *setup, PlanAdjustment adjustment) {
    Plan *plan = NULL;
    if (summary_number(summary, "finished") != 1 || plan_create(setup, adjustment, &plan) != STATUS_OK)
        return false;
    bool same = case_has_same_answer(summary_find(summary, "case"), &plan->setup);
    plan_destroy(plan);
    return same;
}

Status series_run(const Case *setup, const RunOptions *options, json_t **summary) {
    RunOptions own = *options;
    *summary = NULL;
    if (options->restart) {
        TRY(summary_read(options->comm, options->directory, summary));
        /* The first rank's view counts, since another node's may lag behind. */
        int done = series_is_finished(*summary, setup, options->adjustment);
        int has_folder = path_exists(options->directory);
        TRY_MPI(MPI_Bcast(&done, 1, MPI_INT, 0, options->comm));
        TRY_MPI(MPI_Bcast(&has_folder, 1, MPI_INT, 0, options->comm));
        if (done)
            return STATUS_OK;
        own.restart = has_folder;
        json_decref(*summary);
    }
    Run run;
    Status status = run_case(setup, &own, &run);
    *summary = json_incref(run.summary);
    run_destroy(&run);
    return status;
}
