/* A signal only sets a flag, which the run reads between steps. The launcher is recognised by its environment
 * variables, since MPI is not running yet. */
#include "app/process.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

/* NULL without a launcher. */
static const char *launched_rank(void) {
    static const char *const NAMES[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", NULL};
    const char *rank = NULL;
    for (const char *const *name = NAMES; *name && !rank; name++)
        rank = getenv(*name);
    return rank;
}

/* Without a daemon, Open MPI 4 gives all lone processes of a user the same temporary folder. One that ends
 * removes it, which makes MPI_Init fail in one that is just starting. */
static void use_own_mpi_folder(void) {
    if (getenv("OMPI_MCA_orte_tmpdir_base"))
        return;
    const char *temporary = getenv("TMPDIR");
    char folder[4096];
    (void)snprintf(folder, sizeof folder, "%s/ompi.bowshock.%ld.%ld",
                   temporary && temporary[0] ? temporary : "/tmp", (long)getuid(), (long)getpid());
    (void)setenv("OMPI_MCA_orte_top_session_dir", folder, 0);
}

/* Open MPI spends a quarter of a second loading the drivers of network fabrics, and as long again starting a
 * daemon for a lone process. A job on one machine without a fabric needs neither. */
static void shorten_mpi_start(void) {
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    bool alone = !launched_rank() && !getenv("SLURM_STEP_ID");
    bool one_machine = alone || (ranks && here && strcmp(ranks, here) == 0);
    bool fabric = access("/sys/class/infiniband", F_OK) == 0 || access("/sys/class/cxi", F_OK) == 0;
    if (alone) {
        (void)setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        use_own_mpi_folder();
    }
    if (one_machine && !fabric && !getenv("OMPI_MCA_mtl") && !getenv("OMPI_MCA_btl"))
        (void)setenv("OMPI_MCA_pml", "ob1", 0);
}

void process_prepare_environment(void) {
    shorten_mpi_start();
    /* HDF5's locks fail on some parallel file systems. The output folder has its own. */
    (void)setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
}

void process_prepare(void) {
    process_prepare_environment();
    handle(SIGTERM, request_stop, 0);
    handle(SIGUSR1, request_stop, 0);
    handle(SIGINT, request_stop, (int)SA_RESETHAND); /* a second Ctrl-C ends the program at once */
    /* A closed pipe must not end a run, and a file size limit gets the message of a full disk. */
    handle(SIGPIPE, SIG_IGN, 0);
    handle(SIGXFSZ, SIG_IGN, 0);
}

bool process_is_first(void) {
    const char *rank = launched_rank();
    return !rank || strcmp(rank, "0") == 0;
}
