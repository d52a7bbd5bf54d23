/* A checksum against damage, as fast as memory. docs/results.md defines it; checkpoints depend on that. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Of one record at its place in an array. The array's checksum is the sum over its records, which can be
 * taken in any order and on any number of ranks. */
uint64_t checksum_record(uint64_t place, const void *bytes, size_t size);
