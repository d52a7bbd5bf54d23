/* The program. It reaches the solver through the public API alone. */
#include <string.h>

#include "app/arguments.h"
#include "app/process.h"
#include "app/serial_commands.h"
#include "bowshock/bowshock.h"

#define TRY(call)                                                                                            \
    do {                                                                                                     \
        BowshockStatus tried_ = (call);                                                                      \
        if (tried_ != BOWSHOCK_OK)                                                                           \
            return tried_;                                                                                   \
    } while (0)

enum { MAX_LIST = 1000 }; /* as many values as a sweep can have points */

static BowshockStatus check(Bowshock *bowshock, Arguments *arguments) {
    int ranks = 1;
    (void)MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return arguments_whole_number(arguments, OPTION_RANKS, &ranks) ? bowshock_check(bowshock, ranks)
                                                                   : BOWSHOCK_BAD_INPUT;
}

static BowshockStatus sweep(Bowshock *bowshock, Arguments *arguments, const char *directory, unsigned flags) {
    static const char *const KEYS[OPTIONS] = {[OPTION_ALTITUDES] = "altitude",
                                              [OPTION_SPEEDS] = "speed",
                                              [OPTION_ANGLES] = "angle_of_attack",
                                              [OPTION_SIDESLIPS] = "sideslip"};
    int at_once = 0;
    TRY(arguments_whole_number(arguments, OPTION_AT_ONCE, &at_once)
            ? bowshock_sweep_at_once(bowshock, at_once)
            : BOWSHOCK_BAD_INPUT);
    if (arguments->values[OPTION_TRAJECTORY])
        TRY(bowshock_sweep_trajectory(bowshock, arguments->values[OPTION_TRAJECTORY]));
    for (int option = 0; option < OPTIONS; option++) {
        if (!KEYS[option] || !arguments->values[option])
            continue;
        double values[MAX_LIST];
        int count = arguments_numbers(arguments, (Option)option, values, MAX_LIST);
        TRY(count > 0 ? bowshock_sweep_values(bowshock, KEYS[option], values, count) : BOWSHOCK_BAD_INPUT);
    }
    return bowshock_sweep(bowshock, directory, flags);
}

/* results/NAME for NAME.yaml, and results/NAME-sweep for its sweep. */
static void name_default_folder(const Arguments *arguments, char *folder, size_t size) {
    const char *slash = strrchr(arguments->case_path, '/');
    const char *name = slash ? slash + 1 : arguments->case_path;
    const char *dot = strrchr(name, '.');
    int length = dot && dot > name ? (int)(dot - name) : (int)strlen(name);
    (void)snprintf(folder, size, "results/%.*s%s", length, name,
                   arguments->command == COMMAND_SWEEP ? "-sweep" : "");
}

static BowshockStatus execute(Arguments *arguments, Bowshock **loaded) {
    TRY(bowshock_load(MPI_COMM_WORLD, arguments->case_path, loaded));
    Bowshock *bowshock = *loaded;
    bowshock_set_log(bowshock, stdout, stderr);
    bowshock_set_stop_flag(bowshock, &process_stop_requested);
    for (int n = 0; n < arguments->set_count; n++)
        TRY(bowshock_set(bowshock, arguments->sets[n]));
    const char *const *values = arguments->values;
    TRY(bowshock_set_start(bowshock, values[OPTION_FROM]));
    char fallback[512];
    name_default_folder(arguments, fallback, sizeof fallback);
    const char *directory = values[OPTION_OUTPUT] ? values[OPTION_OUTPUT] : fallback;
    unsigned flags = (values[OPTION_RESTART] ? BOWSHOCK_RESTART : 0) |
                     (values[OPTION_FORCE] ? BOWSHOCK_FORCE : 0) |
                     (values[OPTION_REFINE] ? BOWSHOCK_REFINE : 0);
    switch (arguments->command) {
    case COMMAND_CHECK:
        return check(bowshock, arguments);
    case COMMAND_MESH:
        return bowshock_write_mesh(bowshock, directory);
    case COMMAND_SWEEP:
        return sweep(bowshock, arguments, directory, flags);
    default:
        return bowshock_run(bowshock, directory, flags);
    }
}

static int command_with_case(int argc, char **argv) {
    static Arguments arguments;
    bool understood = arguments_parse(argc, argv, &arguments);
    process_prepare();
    /* MPI starts even for a wrong command line, or the launcher could end the first rank before it speaks. */
    BowshockStatus status = bowshock_initialize(understood ? arguments.petsc_count : 1, arguments.petsc);
    Bowshock *bowshock = NULL;
    if (status == BOWSHOCK_OK)
        status = understood ? execute(&arguments, &bowshock) : BOWSHOCK_BAD_INPUT;
    int rank = 0;
    (void)MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (status != BOWSHOCK_OK && rank == 0)
        (void)complain((int)status, "%s", arguments.error[0] ? arguments.error : bowshock_error());
    bowshock_destroy(bowshock);
    bowshock_finalize();
    return (int)status;
}

static bool has_word(char **argv, const char *word) {
    for (char **next = argv + 1; *next; next++)
        if (strcmp(*next, word) == 0)
            return true;
    return false;
}

int main(int argc, char **argv) {
    const char *command = argc > 1 ? argv[1] : "";
    bool first = process_is_first();
    if (has_word(argv, "--help") || has_word(argv, "-h") || strcmp(command, "help") == 0)
        return first && fputs(EMBEDDED_HELP[0].text, stdout) < 0;
    if (has_word(argv, "--version"))
        return first && printf("bowshock %s\n", bowshock_version()) < 0;
    if (strcmp(command, "init") == 0)
        return first ? command_init(argc - 2, argv + 2) : 0;
    if (strcmp(command, "plot") == 0)
        return first ? command_plot(argc - 2, argv + 2) : 0;
    return command_with_case(argc, argv);
}
