#include "app/process.h"

#include <stdlib.h>
#include <string.h>

volatile sig_atomic_t process_stop_requested;

static void request_stop(int number) {
    (void)number;
    process_stop_requested = 1;
}

static void handle(int number, void (*handler)(int), int flags) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | flags};
    (void)sigemptyset(&action.sa_mask);
    (void)sigaction(number, &action, NULL);
}

void process_prepare(void) {
    handle(SIGTERM, request_stop, 0);
    handle(SIGUSR1, request_stop, 0);
    handle(SIGINT, request_stop, (int)SA_RESETHAND); /* a second Ctrl-C ends the program at once */
    /* A closed pipe must not end a run, and a file size limit gets the message of a full disk. */
    handle(SIGPIPE, SIG_IGN, 0);
    handle(SIGXFSZ, SIG_IGN, 0);
    /* HDF5's locks fail on some parallel file systems. The output folder has its own. */
    (void)setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
}

bool process_is_first(void) {
    static const char *const NAMES[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", NULL};
    for (const char *const *name = NAMES; *name; name++) {
        const char *rank = getenv(*name);
        if (rank)
            return strcmp(rank, "0") == 0;
    }
    return true;
}
