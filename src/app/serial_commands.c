/* `bowshock init` and `bowshock plot`. The examples and the plotting script are built into the program, so
 * that it needs no data folder. */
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

static int stem_length(const EmbeddedFile *example) {
    return (int)strcspn(example->name, ".");
}

/* An example's first line is a comment that says what it is. */
static int list_examples(void) {
    (void)puts("Examples, for 'bowshock init EXAMPLE':");
    for (const EmbeddedFile *example = EMBEDDED_EXAMPLES; example->name; example++) {
        const char *title = example->text + strspn(example->text, "# ");
        (void)printf("  %-21.*s %.*s\n", stem_length(example), example->name, (int)strcspn(title, "\n"),
                     title);
    }
    return BOWSHOCK_OK;
}

/* Without the `skipped` bytes at `gap`. */
static int write_new_file(const char *path, const EmbeddedFile *content, size_t gap, size_t skipped) {
    FILE *file = fopen(path, "wbx");
    if (!file && errno == EEXIST)
        return complain(BOWSHOCK_BAD_INPUT, "%s exists already; move it, or give another FILE.yaml", path);
    size_t rest = content->size - gap - skipped;
    bool written = file && fwrite(content->text, 1, gap, file) == gap &&
                   fwrite(content->text + gap + skipped, 1, rest, file) == rest;
    if (!file || fclose(file) != 0 || !written)
        return complain(BOWSHOCK_FAILED, "%s: cannot write it (%s); check the folder", path, strerror(errno));
    (void)printf("Wrote %s\n", path);
    return BOWSHOCK_OK;
}

/* The example's mesh file, if it has one, goes beside it. */
static int write_example(const EmbeddedFile *example, const char *path) {
    static const char MESH_FOLDER[] = "../meshes/";
    const char *folder = strstr(example->text, MESH_FOLDER), *slash = strrchr(path, '/');
    size_t gap = folder ? (size_t)(folder - example->text) : 0, skipped = folder ? strlen(MESH_FOLDER) : 0;
    int status = write_new_file(path, example, gap, skipped);
    for (const EmbeddedFile *mesh = EMBEDDED_MESHES; folder && mesh->name && status == BOWSHOCK_OK; mesh++) {
        char beside[4096];
        (void)snprintf(beside, sizeof beside, "%.*s%s", slash ? (int)(slash + 1 - path) : 0, path,
                       mesh->name);
        if (strncmp(folder + skipped, mesh->name, strlen(mesh->name)) == 0 && access(beside, F_OK) != 0)
            status = write_new_file(beside, mesh, 0, 0);
    }
    if (status == BOWSHOCK_OK)
        (void)printf("Run it with: mpirun -n 2 bowshock run %s\n", path);
    return status;
}

int command_init(int argc, char **argv) {
    if (argc == 0)
        return list_examples();
    if (argc > 2 || argv[argc - 1][0] == '-')
        return complain(BOWSHOCK_BAD_INPUT, "use 'bowshock init EXAMPLE [FILE.yaml]'");
    for (const EmbeddedFile *example = EMBEDDED_EXAMPLES; example->name; example++) {
        size_t length = (size_t)stem_length(example);
        if (strcspn(argv[0], ".") == length && strncmp(argv[0], example->name, length) == 0)
            return write_example(example, argc == 2 ? argv[1] : example->name);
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

/* Python's first arguments are the file name and the text of each module of the package, up to plot.py. */
static const char PLOT_LOADER[] = "import sys, types\n"
                                  "sys.modules['bowshock'] = types.ModuleType('bowshock')\n"
                                  "while 'bowshock.plot' not in sys.modules:\n"
                                  "    path, text = sys.argv.pop(1), sys.argv.pop(1)\n"
                                  "    name = 'bowshock.' + path[:-3]\n"
                                  "    module = sys.modules[name] = types.ModuleType(name)\n"
                                  "    exec(compile(text, path, 'exec'), vars(module))\n"
                                  "module.main()\n";
enum { MOST_LOADER_WORDS = 32 };

int command_plot(int argc, char **argv) {
    const char *chosen = getenv("BOWSHOCK_PYTHON");
    const char *candidates[] = {chosen ? chosen : "python3", chosen ? NULL : "/usr/bin/python3", NULL};
    if (argc > MAX_WORDS)
        return complain(BOWSHOCK_BAD_INPUT, "give at most %d folders", MAX_WORDS);
    const char *words[MOST_LOADER_WORDS + MAX_WORDS + 1] = {NULL, "-c", PLOT_LOADER};
    int count = 3;
    for (const EmbeddedFile *module = EMBEDDED_PLOT; module->name && count + 2 <= MOST_LOADER_WORDS;
         module++) {
        words[count++] = module->name;
        words[count++] = module->text;
    }
    memcpy(words + count, argv, (size_t)argc * sizeof *argv);
    for (const char **python = candidates; *python; python++) {
        words[0] = *python;
        if (has_matplotlib(*python))
            (void)execvp(*python, (char **)words);
    }
    return complain(BOWSHOCK_FAILED, "plotting needs Python with matplotlib; install python3-matplotlib and "
                                     "python3-h5py, or set BOWSHOCK_PYTHON to a Python that has them");
}
