#include "run/log.h"

#include <math.h>
#include <stdarg.h>

void log_line(const Log *log, const char *format, ...) {
    if (!log->progress)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(log->progress, format, arguments);
    va_end(arguments);
    (void)fputc('\n', log->progress);
    (void)fflush(log->progress);
}

void log_warning(const Log *log, const char *text) {
    if (!log->warnings)
        return;
    (void)fprintf(log->warnings, "bowshock: warning: %s\n", text);
    (void)fflush(log->warnings);
}

Amount amount_of_bytes(double bytes) {
    static const char *const UNITS[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    int unit = 0;
    for (; bytes >= 999.5 && unit < 5; unit++)
        bytes /= 1000;
    Amount amount;
    (void)snprintf(amount.text, sizeof amount.text, "%.3g %s", bytes, UNITS[unit]);
    return amount;
}

Amount amount_of_seconds(double seconds) {
    Amount amount = {"?"};
    if (!isfinite(seconds) || seconds < 0)
        return amount;
    if (seconds < 100)
        (void)snprintf(amount.text, sizeof amount.text, "%.1f s", seconds);
    else if (seconds < 6000)
        (void)snprintf(amount.text, sizeof amount.text, "%.1f min", seconds / 60);
    else
        (void)snprintf(amount.text, sizeof amount.text, "%.3g h", seconds / 3600);
    return amount;
}
