/* Files and numbers as people, Windows and Fortran write them. Nothing here depends on the locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* The file's bytes with a 0 after them, to be freed by the caller. A missing or unreadable file, a folder,
 * and more than `limit` bytes are bad input. */
Status file_read(const char *path, size_t limit, char **bytes, size_t *size);

/* To UTF-8 with \n line ends and no byte-order mark, from UTF-8, UTF-16 or Windows-1252. No-break spaces
 * become spaces and the typographic minus a hyphen. Binary data is bad input; `path` is for that message.
 * The caller frees `text`. */
Status text_decode(const char *path, const char *bytes, size_t size, char **text);

/* file_read, then text_decode. */
Status text_read_file(const char *path, size_t limit, char **text);

/* Reads the decimal number that starts exactly at `text`, and returns where it ends, or NULL if there is none
 * or it is not finite. The exponent may be Fortran's: 1.0d20, or 0.1234-101 without a letter. */
const char *text_scan_number(const char *text, double *value);

/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

/* Appends to the string in a buffer of `size` bytes, cutting off what does not fit. */
void text_append(char *buffer, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));
