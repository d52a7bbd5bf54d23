/* The command line of the commands that take a case. */
#pragma once

#include <stdbool.h>

typedef enum { COMMAND_RUN, COMMAND_CHECK, COMMAND_MESH, COMMAND_SWEEP, COMMANDS } Command;

typedef enum {
    OPTION_SET,
    OPTION_OUTPUT,
    OPTION_RESTART,
    OPTION_FORCE,
    OPTION_REFINE,
    OPTION_FROM,
    OPTION_RANKS,
    OPTION_TRAJECTORY,
    OPTION_ALTITUDES,
    OPTION_SPEEDS,
    OPTION_ANGLES,
    OPTION_SIDESLIPS,
    OPTION_AT_ONCE,
    OPTIONS
} Option;

enum { MAX_WORDS = 1024 };

typedef struct {
    Command command;
    const char *case_path;
    const char *values[OPTIONS]; /* NULL if not given, and "" for a switch */
    int set_count, petsc_count;
    const char *sets[MAX_WORDS];
    char *petsc[MAX_WORDS + 1]; /* an argv of its own */
    char error[512];
} Arguments;

/* False, with `error` filled in, for a command line that is wrong. */
bool arguments_parse(int argc, char **argv, Arguments *arguments);
/* False, with `error` filled in, unless the option is a whole number. An absent one leaves `number`. */
bool arguments_whole_number(Arguments *arguments, Option option, int *number);
/* The numbers of an option, separated by commas. Their count, or 0 with `error` filled in. */
int arguments_numbers(Arguments *arguments, Option option, double *numbers, int capacity);
