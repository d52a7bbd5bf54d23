/* Text files that the build turns into arrays; see cmake/EmbedFiles.cmake. */
#pragma once

/* A list of them ends with a NULL name. */
typedef struct {
    const char *name; /* without folder and extension */
    const char *text;
} EmbeddedFile;

extern const EmbeddedFile EMBEDDED_VIEW[]; /* the ParaView script */
