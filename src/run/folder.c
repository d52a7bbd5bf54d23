#define _DEFAULT_SOURCE // NOLINT: the C library's switch for flock
#include "run/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "run/run.h"

/* In the order of removal: a kill in between must not leave a checkpoint without its history. */
static const struct {
    const char *name;
    bool continued;
} RESULTS[] = {
    {SUMMARY_NAME, false},
    {SURFACE_NAME, false},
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

/* The ranks of a job that was just killed may take a moment to go. */
static Status take_lock(const char *directory, int *lock) {
    *lock = open(directory, O_RDONLY | O_CLOEXEC);
    for (int attempt = 0; attempt < 30; attempt++) {
        if (flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return STATUS_OK;
        (void)nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    }
    return FAIL(STATUS_BAD_INPUT, "%s is in use by another run; wait for it, or choose another --output",
                directory);
}

Status folder_claim(const char *directory, bool restart, bool force, int *lock) {
    if (restart && !path_exists(directory))
        return FAIL(STATUS_BAD_INPUT,
                    "%s does not exist, so there is no checkpoint to restart from; check --output, or leave "
                    "out --restart",
                    directory);
    TRY(directory_create(directory));
    for (int n = 0; n < RESULT_COUNT && !restart && !force; n++)
        if (path_exists(path_join(directory, RESULTS[n].name).text))
            return FAIL(STATUS_BAD_INPUT,
                        "%s already holds results (%s); continue them with --restart, overwrite them with "
                        "--force, or choose another --output",
                        directory, RESULTS[n].name);
    return take_lock(directory, lock);
}

void folder_release(int *lock) {
    if (*lock >= 0)
        (void)close(*lock);
    *lock = -1;
}

Status folder_clear(const char *directory, bool continuing) {
    for (int n = 0; n < RESULT_COUNT; n++) {
        Path path = path_join(directory, RESULTS[n].name);
        if (!continuing || !RESULTS[n].continued)
            TRY(file_remove(path.text));
        TRY(file_remove(path_partial(path.text).text));
    }
    return STATUS_OK;
}
