/* Rows are appended and flushed one by one, so a kill can damage only the last. A restart truncates the file.
 */
#include "io/results/history.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "io/files/csv.h"

static const char HEADING[] = "step,time,residual,drag,lift,heat_load,entropy,temperature_translational,"
                              "temperature_rotational,temperature_vibrational,mass,momentum_x,momentum_y,"
                              "momentum_z,energy\n";

static Status flush(const History *history) {
    return fflush(history->file) == 0 ? STATUS_OK : file_write_failure(history->path.text);
}

static Status open_as(History *history, const char *path, const char *mode) {
    history_close(history);
    history->path = path_join("", path);
    history->file = fopen(path, mode);
    return history->file ? STATUS_OK : file_write_failure(path);
}

Status history_create(History *history, const char *path) {
    history_destroy(history);
    TRY(path ? open_as(history, path, "w") : text_output_open(&history->memory, &history->file));
    (void)fputs(HEADING, history->file);
    return flush(history);
}

/* Where the whole rows up to `step` end, or 0 if there is not even a heading. */
static off_t end_of_rows(FILE *file, long step, bool *complete) {
    char line[1024];
    off_t end = 0;
    while (fgets(line, sizeof line, file) && strchr(line, '\n')) {
        long row_step = end == 0 ? -1 : strtol(line, NULL, 10);
        if (row_step > step)
            break;
        *complete = row_step == step;
        end += (off_t)strlen(line);
    }
    return end;
}

Status history_continue(History *history, const char *path, long step, bool *complete) {
    *complete = false;
    TRY(open_as(history, path, "a+"));
    off_t end = fseeko(history->file, 0, SEEK_SET) == 0 ? end_of_rows(history->file, step, complete) : 0;
    if (end == 0)
        return history_create(history, path);
    if (ftruncate(fileno(history->file), end) != 0)
        return file_write_failure(path);
    return open_as(history, path, "a");
}

static void append_numbers(FILE *file, const double *values, int count) {
    for (int n = 0; n < count; n++)
        (void)fprintf(file, ",%s", number_text(values[n]).text);
}

Status history_append(History *history, const StepReport *report, double entropy) {
    if (!history->file)
        return STATUS_OK;
    const Loads *loads = &report->loads;
    FILE *file = history->file;
    (void)fprintf(file, "%ld", report->progress.step);
    append_numbers(file, (double[]){report->progress.time, report->residual}, 2);
    append_numbers(file, (double[]){loads->drag, loads->lift, loads->heat_load}, 3);
    append_numbers(file, &entropy, 1);
    append_numbers(file, report->temperature, 3);
    append_numbers(file, report->totals, 5);
    (void)fputc('\n', file);
    return flush(history);
}

Status history_sync(const History *history) {
    return history->file ? file_sync(history->path.text) : STATUS_OK;
}

void history_close(History *history) {
    if (history->file)
        (void)fclose(history->file);
    history->file = NULL;
}

Status history_text(const History *history, char **text) {
    size_t size = 0;
    if (history->path.text[0])
        return file_read(history->path.text, INT_MAX, text, &size);
    *text = strdup(history->memory.text ? history->memory.text : HEADING);
    return *text ? STATUS_OK : FAIL(STATUS_FAILED, "out of memory for the history");
}

void history_destroy(History *history) {
    history_close(history);
    free(history->memory.text);
    *history = (History){0};
}
