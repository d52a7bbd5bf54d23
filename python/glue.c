/* What the Python package needs beside the C API, and cannot do through ctypes: MPI's handles, C's streams,
 * and a signal handler that runs while Python waits. bowshock/library.py declares these functions. */
#include <stdbool.h>
#include <stdlib.h>

#include "app/process.h"
#include "bowshock/bowshock.h"

#pragma GCC visibility push(default)

static const int STOP_SIGNALS[] = {SIGINT, SIGTERM, SIGUSR1};
enum { STOP_SIGNAL_COUNT = sizeof STOP_SIGNALS / sizeof *STOP_SIGNALS };

typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} Capture;

static volatile sig_atomic_t caught_signal;
static struct sigaction pythons_handlers[STOP_SIGNAL_COUNT];
static Capture progress, warnings;

bool glue_mpi_has_ended(void) {
    int ended = 0;
    return MPI_Finalized(&ended) != MPI_SUCCESS || ended;
}

/* If mpi4py has started MPI, it ends it too, and not all ranks need come here. */
BowshockStatus glue_start(void) {
    int started = 0;
    (void)MPI_Initialized(&started);
    if (started)
        return BOWSHOCK_OK;
    process_prepare_environment();
    return bowshock_initialize(0, NULL);
}

/* After a crash of the script on one rank, MPI_Finalize would wait for ranks that are waiting for this one.
 * Without it the launcher ends them. */
void glue_end(bool crashed) {
    int ranks = 1;
    if (!glue_mpi_has_ended() && MPI_Comm_size(MPI_COMM_WORLD, &ranks) == MPI_SUCCESS &&
        (!crashed || ranks == 1))
        bowshock_finalize();
}

/* A NULL communicator is the world. */
BowshockStatus glue_load(const MPI_Fint *comm, const char *source, bool is_text, Bowshock **bowshock) {
    MPI_Comm ranks = comm && !glue_mpi_has_ended() ? MPI_Comm_f2c(*comm) : MPI_COMM_WORLD;
    return is_text ? bowshock_load_text(ranks, source, bowshock) : bowshock_load(ranks, source, bowshock);
}

static void note_signal(int number) {
    caught_signal = number;
}

static FILE *capture_begin(Capture *capture, bool wanted) {
    free(capture->text);
    *capture = (Capture){0};
    if (wanted)
        capture->stream = open_memstream(&capture->text, &capture->size);
    return capture->stream;
}

static void capture_end(Capture *capture) {
    if (capture->stream)
        (void)fclose(capture->stream);
    capture->stream = NULL;
}

/* Until glue_end_call, signals that are not ignored stop the run, and its log is kept unless `verbose`. */
void glue_begin_call(Bowshock *bowshock, bool verbose) {
    FILE *kept_progress = capture_begin(&progress, !verbose);
    FILE *kept_warnings = capture_begin(&warnings, !verbose);
    bowshock_set_log(bowshock, verbose ? stdout : kept_progress, verbose ? stderr : kept_warnings);
    caught_signal = 0;
    bowshock_set_stop_flag(bowshock, &caught_signal);
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    (void)sigemptyset(&action.sa_mask);
    for (int n = 0; n < STOP_SIGNAL_COUNT; n++)
        if (sigaction(STOP_SIGNALS[n], NULL, &pythons_handlers[n]) == 0 &&
            pythons_handlers[n].sa_handler != SIG_IGN)
            (void)sigaction(STOP_SIGNALS[n], &action, NULL);
}

/* Gives the signal that came meanwhile, or 0. */
int glue_end_call(Bowshock *bowshock) {
    for (int n = 0; n < STOP_SIGNAL_COUNT; n++) {
        struct sigaction now;
        if (sigaction(STOP_SIGNALS[n], NULL, &now) == 0 && now.sa_handler == note_signal)
            (void)sigaction(STOP_SIGNALS[n], &pythons_handlers[n], NULL);
    }
    bowshock_set_log(bowshock, NULL, NULL);
    capture_end(&progress);
    capture_end(&warnings);
    return caught_signal;
}

/* What the latest call logged. */
const char *glue_progress(void) {
    return progress.text ? progress.text : "";
}

const char *glue_warnings(void) {
    return warnings.text ? warnings.text : "";
}

#pragma GCC visibility pop
