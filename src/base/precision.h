/* How the distribution is stored. Sums over it are always double. */
#pragma once

#include <stddef.h>

typedef enum { PRECISION_AUTOMATIC, PRECISION_SINGLE, PRECISION_DOUBLE } Precision;

static inline size_t precision_bytes(Precision precision) {
    return precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}
