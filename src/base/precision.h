/* How the distribution is stored. Sums over it are always double. */
#pragma once

#include <stddef.h>

typedef enum { PRECISION_AUTOMATIC, PRECISION_SINGLE, PRECISION_DOUBLE } Precision;

static inline size_t precision_bytes(Precision precision) {
    return precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}

static inline void real_store(Precision precision, void *array, size_t index, double value) {
    if (precision == PRECISION_SINGLE)
        ((float *)array)[index] = (float)value;
    else
        ((double *)array)[index] = value;
}

static inline double real_load(Precision precision, const void *array, size_t index) {
    return precision == PRECISION_SINGLE ? ((const float *)array)[index] : ((const double *)array)[index];
}
