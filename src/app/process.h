/* The program's surroundings: its launcher, its signals and its environment. */
#pragma once

#include <signal.h>
#include <stdbool.h>

/* Set by SIGTERM, SIGUSR1 and SIGINT. */
extern volatile sig_atomic_t process_stop_requested;

/* Call it before MPI starts. What the user has set in the environment stays. */
void process_prepare_environment(void);
/* The same, and takes the signals. */
void process_prepare(void);
/* Without MPI: false on the ranks that a launcher started besides the first. */
bool process_is_first(void);
