/* Where a text goes: into a file that gets its name when it is complete, or into memory. No MPI. */
#pragma once

#include <stdio.h>

#include "base/error.h"

typedef struct {
    const char *path; /* NULL keeps it in `text`, which the caller frees */
    char *text;
    size_t size;
} TextOutput;

Status text_output_open(TextOutput *output, FILE **file);
Status text_output_close(TextOutput *output, FILE *file);
