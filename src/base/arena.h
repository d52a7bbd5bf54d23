/* Owns an object's allocations, so that they are checked once and freed together. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* Starts as {0}. */
typedef struct {
    void *newest;
    size_t refused_bytes; /* of the first allocation that failed */
} Arena;

/* Zeroed and aligned for any vector unit. NULL when memory has run out, which arena_check then reports. */
void *arena_allocate(Arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, type, count) ((type *)arena_allocate((arena), (size_t)(count), sizeof(type)))

Status arena_check(const Arena *arena);
/* The arena may live inside one of its own allocations. */
void arena_free(Arena *arena);
