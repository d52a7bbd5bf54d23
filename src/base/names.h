/* Matching a word that a user typed against the known ones, and hinting when none matches. */
#pragma once

#include <stdbool.h>

/* Letter case does not count, and '-', '_' and ' ' are the same. */
bool name_equal(const char *a, const char *b);

/* `names` ends with NULL. The index of the word, or -1. */
int name_find(const char *word, const char *const *names);

/* The index of the name that the word is probably a slip for, or -1. */
int name_nearest(const char *word, const char *const *names);

typedef struct {
    char text[512];
} NameHint;

/* "did you mean 'x'?", or else "use one of: x, y, z". Pass name_hint(...).text straight to a format. */
NameHint name_hint(const char *word, const char *const *names);
