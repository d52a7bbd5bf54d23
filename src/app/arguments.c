/* A table lists the options, and the commands that take each. Words with two dashes are Bowshock's, those
 * with one are PETSc's, and the remaining one is the case file. */
#include "app/arguments.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    RUN = 1 << COMMAND_RUN,
    CHECK = 1 << COMMAND_CHECK,
    MESH = 1 << COMMAND_MESH,
    SWEEP = 1 << COMMAND_SWEEP
};

static const char *const COMMAND_NAMES[COMMANDS] = {"run", "check", "mesh", "sweep"};

static const struct {
    const char *name;
    const char *value; /* as in the help; NULL for a switch */
    int commands;      /* a bit for each that takes it */
} KNOWN[OPTIONS] = {
    [OPTION_SET] = {"--set", "KEY.PATH=VALUE", RUN | CHECK | MESH | SWEEP},
    [OPTION_OUTPUT] = {"--output", "DIR", RUN | MESH | SWEEP},
    [OPTION_RESTART] = {"--restart", NULL, RUN | SWEEP},
    [OPTION_FORCE] = {"--force", NULL, RUN | SWEEP},
    [OPTION_REFINE] = {"--refine", NULL, RUN},
    [OPTION_FROM] = {"--from", "DIR", RUN},
    [OPTION_RANKS] = {"--ranks", "N", CHECK},
    [OPTION_TRAJECTORY] = {"--trajectory", "FILE.csv", SWEEP},
    [OPTION_ALTITUDES] = {"--altitudes", "90e3,100e3", SWEEP},
    [OPTION_SPEEDS] = {"--speeds", "7000,7500", SWEEP},
    [OPTION_ANGLES] = {"--angles", "0,10,20", SWEEP},
    [OPTION_SIDESLIPS] = {"--sideslips", "0,5,10", SWEEP},
    [OPTION_AT_ONCE] = {"--at-once", "N", SWEEP},
};

#define REFUSE(...) ((void)snprintf(arguments->error, sizeof arguments->error, __VA_ARGS__), false)

static bool refuse_option(Arguments *arguments, const char *word) {
    char known[256] = "";
    for (int option = 0; option < OPTIONS; option++)
        if (KNOWN[option].commands >> arguments->command & 1)
            (void)snprintf(known + strlen(known), sizeof known - strlen(known), " %s", KNOWN[option].name);
    return REFUSE("'bowshock %s' has no option %.100s; it takes%s", COMMAND_NAMES[arguments->command], word,
                  known);
}

static char *take_next(char ***words) {
    *words += 1;
    return **words;
}

/* Moves `words` past the value, if that is a word of its own. */
static bool take_option(Arguments *arguments, char ***words) {
    const char *word = **words;
    size_t length = strcspn(word, "=");
    int option = 0;
    while (option < OPTIONS && (strncmp(word, KNOWN[option].name, length) != 0 || KNOWN[option].name[length]))
        option++;
    if (option == OPTIONS || !(KNOWN[option].commands >> arguments->command & 1))
        return refuse_option(arguments, word);
    const char *name = KNOWN[option].name;
    const char *value = word[length] ? word + length + 1 : "";
    const char *next = (*words)[1];
    if (!KNOWN[option].value && word[length])
        return REFUSE("%s takes no value", name);
    if (KNOWN[option].value && !word[length] && next && strncmp(next, "--", 2) != 0)
        value = take_next(words);
    if (KNOWN[option].value && !value[0])
        return REFUSE("%s needs a value, as in %s %s", name, name, KNOWN[option].value);
    if (option == OPTION_SET)
        arguments->sets[arguments->set_count++] = value;
    else if (arguments->values[option])
        return REFUSE("%s is given twice; give it once", name);
    arguments->values[option] = value;
    return true;
}

static bool looks_like_case(const char *word) {
    const char *dot = strrchr(word, '.');
    return dot && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

/* PETSc's options have an underscore in their names, all but a few. A negative number is the value of one. */
static bool looks_like_petsc_option(const char *word) {
    static const char *const PLAIN[] = {"-help",    "-info", "-version", "-history",
                                        "-display", "-nox",  "-malloc",  NULL};
    for (const char *const *name = PLAIN; *name; name++)
        if (strcmp(word, *name) == 0)
            return true;
    return memchr(word, '_', strcspn(word, "=")) || isdigit((unsigned char)word[1]) || word[1] == '.';
}

/* PETSc would pass over `-restart` or `-o DIR` without a word. */
static bool refuse_one_dash(Arguments *arguments, const char *word) {
    int length = (int)strcspn(word, "=");
    for (int option = 0; option < OPTIONS; option++)
        if (length == (int)strlen(KNOWN[option].name + 1) &&
            strncmp(word, KNOWN[option].name + 1, length) == 0)
            return REFUSE("%.*s needs two dashes: %s", length, word, KNOWN[option].name);
    return refuse_option(arguments, word);
}

static bool take_petsc_option(Arguments *arguments, char ***words) {
    if (!looks_like_petsc_option(**words))
        return refuse_one_dash(arguments, **words);
    const char *next = (*words)[1];
    arguments->petsc[arguments->petsc_count++] = **words;
    if (next && next[0] != '-' && (arguments->case_path || !looks_like_case(next)))
        arguments->petsc[arguments->petsc_count++] = take_next(words);
    return true;
}

static bool take_word(Arguments *arguments, char ***words) {
    const char *word = **words;
    if (strncmp(word, "--", 2) == 0)
        return take_option(arguments, words);
    if (word[0] == '-')
        return take_petsc_option(arguments, words);
    if (arguments->case_path)
        return REFUSE("'%.200s' is one word too many; give one case file, and quote paths with spaces", word);
    arguments->case_path = word;
    return true;
}

bool arguments_parse(int argc, char **argv, Arguments *arguments) {
    *arguments = (Arguments){.petsc_count = 1, .petsc = {argv[0]}};
    if (argc < 2)
        return REFUSE("give a command, as in 'bowshock run CASE.yaml'; see 'bowshock --help'");
    if (argc > MAX_WORDS)
        return REFUSE("the command line has more than %d words; move settings into the case file", MAX_WORDS);
    while (arguments->command < COMMANDS && strcmp(argv[1], COMMAND_NAMES[arguments->command]) != 0)
        arguments->command++;
    if (arguments->command == COMMANDS)
        return REFUSE("'%.200s' is not a command; use run, check, mesh, sweep, plot or init", argv[1]);
    for (char **words = argv + 2; *words; words++)
        if (!take_word(arguments, &words))
            return false;
    if (!arguments->case_path)
        return REFUSE("give a case file, as in 'bowshock %s CASE.yaml'", argv[1]);
    return true;
}

int arguments_numbers(Arguments *arguments, Option option, double *numbers, int capacity) {
    const char *next = arguments->values[option];
    for (int count = 0; count < capacity;) {
        char *end = NULL;
        numbers[count] = strtod(next, &end);
        if (end == next || !isfinite(numbers[count++]) || (*end && *end != ','))
            break;
        if (!*end)
            return count;
        next = end + 1;
    }
    return REFUSE("%s %.200s: give plain numbers, as in %s %s", KNOWN[option].name, arguments->values[option],
                  KNOWN[option].name, KNOWN[option].value);
}

bool arguments_whole_number(Arguments *arguments, Option option, int *number) {
    double value = *number;
    if (arguments->values[option] &&
        (arguments_numbers(arguments, option, &value, 1) == 0 || value != floor(value) || fabs(value) > 1e9))
        return REFUSE("%s needs a whole number, as in %s 4", KNOWN[option].name, KNOWN[option].name);
    *number = (int)value;
    return true;
}
