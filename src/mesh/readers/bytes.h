/* Numbers in binary files of either byte order, on any machine. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t bytes_unsigned(const char *bytes, size_t width, bool big_endian) {
    uint64_t value = 0;
    for (size_t n = 0; n < width; n++)
        value = value << 8 | (unsigned char)bytes[big_endian ? n : width - 1 - n];
    return value;
}

/* IEEE, 4 or 8 bytes wide. */
static inline double bytes_real(const char *bytes, size_t width, bool big_endian) {
    uint64_t bits = bytes_unsigned(bytes, width, big_endian);
    if (width == sizeof(float)) {
        uint32_t narrow_bits = (uint32_t)bits;
        float narrow;
        memcpy(&narrow, &narrow_bits, sizeof narrow);
        return narrow;
    }
    double wide;
    memcpy(&wide, &bits, sizeof wide);
    return wide;
}
