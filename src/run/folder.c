/* One list of result files decides both whether a folder holds results and what is cleared away. */
#include "run/folder.h"

#include "io/checkpoint/checkpoint.h"
#include "io/files/files.h"

/* In the order of removal: a kill in between must not leave a checkpoint without its history. */
static const struct {
    const char *name;
    bool continued; /* a restart carries on with it */
} RESULTS[] = {
    {SUMMARY_NAME, false},
    {SURFACE_NAME, false},
    {WALL_PIECES_NAME, false},
    {PROFILE_NAME, false},
    {PROBES_NAME, false},
    {SWEEP_NAME, true},
    {DAMAGED_CHECKPOINT_NAME, true},
    {PREVIOUS_CHECKPOINT_NAME, true},
    {CHECKPOINT_NAME, true},
    {FLOW_NAME, true},
    {HISTORY_NAME, true},
};
enum { RESULT_COUNT = sizeof RESULTS / sizeof *RESULTS };

static Status require_no_results(const char *directory) {
    for (int n = 0; n < RESULT_COUNT; n++)
        if (path_exists(path_join(directory, RESULTS[n].name).text))
            return FAIL(STATUS_BAD_INPUT,
                        "%s already holds results (%s); continue them with --restart, overwrite them with "
                        "--force, or choose another --output",
                        directory, RESULTS[n].name);
    return STATUS_OK;
}

Status folder_claim(const char *directory, bool restart, bool force, FileLock *lock) {
    if (restart && !path_exists(directory))
        return FAIL(STATUS_BAD_INPUT,
                    "%s does not exist, so there is no checkpoint to restart from; check --output, or leave "
                    "out --restart",
                    directory);
    TRY(directory_create(directory));
    if (file_lock_take(path_join(directory, LOCK_NAME).text, lock) == LOCK_HELD_BY_ANOTHER)
        return FAIL(STATUS_BAD_INPUT, "%s is in use by another run; wait for it, or choose another --output",
                    directory);
    return restart || force ? STATUS_OK : require_no_results(directory);
}

Status folder_clear(const char *directory, Clearing clearing) {
    for (int n = 0; n < RESULT_COUNT; n++) {
        Path path = path_join(directory, RESULTS[n].name);
        if (clearing == CLEAR_ALL || !RESULTS[n].continued)
            TRY(file_remove(path.text));
        TRY(file_remove(path_partial(path.text).text));
    }
    TRY(file_remove_unique_partials(directory, FLOW_NAME));
    return file_remove_unique_partials(directory, CHECKPOINT_NAME);
}
