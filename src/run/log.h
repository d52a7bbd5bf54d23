/* What a run tells its user, in whole lines, so that a terminal and a batch log read the same. */
#pragma once

#include <stdio.h>

/* A NULL stream is silent, as both are on every rank but the first. */
typedef struct {
    FILE *progress, *warnings;
} Log;

void log_line(const Log *log, const char *format, ...) __attribute__((format(printf, 2, 3)));
void log_warning(const Log *log, const char *text);

typedef struct {
    char text[32];
} Amount;

Amount amount_of_bytes(double bytes);
Amount amount_of_seconds(double seconds); /* "?" unless it is finite and not negative */
