#include "app/serial_commands.h"

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/arguments.h"
#include "bowshock/bowshock.h"

int complain(int status, const char *format, ...) {
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "bowshock: %s%s\n", status == BOWSHOCK_STOPPED ? "" : "error: ", text);
    return status;
}

/* An example's first line is a comment that says what it is. */
static int list_examples(void) {
    (void)puts("Examples, for 'bowshock init EXAMPLE':");
    for (const EmbeddedFile *example = EMBEDDED_EXAMPLES; example->name; example++) {
        const char *title = example->text + strspn(example->text, "# ");
        (void)printf("  %-26s %.*s\n", example->name, (int)strcspn(title, "\n"), title);
    }
    return BOWSHOCK_OK;
}

static int write_example(const EmbeddedFile *example, const char *path) {
    FILE *file = fopen(path, "wx");
    if (!file && errno == EEXIST)
        return complain(BOWSHOCK_BAD_INPUT,
                        "%s exists already; give another name, as in 'bowshock init %s new.yaml'", path,
                        example->name);
    bool written = file && fputs(example->text, file) >= 0;
    if (!file || fclose(file) != 0 || !written)
        return complain(BOWSHOCK_FAILED, "%s: cannot write it (%s); check the folder", path, strerror(errno));
    (void)printf("Wrote %s. Run it with: mpirun -n 2 bowshock run %s\n", path, path);
    return BOWSHOCK_OK;
}

int command_init(int argc, char **argv) {
    if (argc == 0)
        return list_examples();
    if (argc > 2 || argv[argc - 1][0] == '-')
        return complain(BOWSHOCK_BAD_INPUT, "use 'bowshock init EXAMPLE [FILE.yaml]'");
    for (const EmbeddedFile *example = EMBEDDED_EXAMPLES; example->name; example++) {
        char path[256];
        (void)snprintf(path, sizeof path, "%s.yaml", example->name);
        if (strcmp(argv[0], example->name) == 0 || strcmp(argv[0], path) == 0)
            return write_example(example, argc == 2 ? argv[1] : path);
    }
    return complain(BOWSHOCK_BAD_INPUT, "there is no example '%s'; 'bowshock init' lists them", argv[0]);
}

static bool has_matplotlib(const char *python) {
    pid_t child = fork();
    if (child == 0) {
        (void)execlp(python, python, "-c",
                     "import sys, importlib.util as u; sys.exit(not u.find_spec('matplotlib'))",
                     (char *)NULL);
        _exit(1);
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int command_plot(int argc, char **argv) {
    const char *chosen = getenv("BOWSHOCK_PYTHON");
    const char *candidates[] = {chosen ? chosen : "python3", chosen ? NULL : "/usr/bin/python3", NULL};
    if (argc > MAX_WORDS)
        return complain(BOWSHOCK_BAD_INPUT, "give at most %d folders", MAX_WORDS);
    for (const char **python = candidates; *python; python++) {
        char *words[MAX_WORDS + 4] = {(char *)*python, "-c", (char *)EMBEDDED_PLOT[0].text};
        memcpy(words + 3, argv, (size_t)argc * sizeof *argv);
        if (has_matplotlib(*python))
            (void)execvp(*python, words);
    }
    return complain(BOWSHOCK_FAILED, "plotting needs Python with matplotlib; install python3-matplotlib and "
                                     "python3-h5py, or set BOWSHOCK_PYTHON to a Python that has them");
}
