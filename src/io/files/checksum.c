/* Fletcher's two running sums, over 64-bit words: the second makes the order count. The record's place starts
 * the sums off, and both are scrambled, so that errors in different records do not cancel. */
#include "io/files/checksum.h"

#include <string.h>

/* Spreads every bit over the word, one to one. The multiplier is 2^64 over the golden ratio. */
static uint64_t scramble(uint64_t word) {
    for (int round = 0; round < 2; round++) {
        word *= UINT64_C(0x9e3779b97f4a7c15);
        word ^= word >> 32;
    }
    return word;
}

uint64_t checksum_record(uint64_t place, const void *bytes, size_t size) {
    const char *next = bytes;
    uint64_t sum = scramble(place + 1), sum_of_sums = 0, word = 0;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        sum += word;
        sum_of_sums += sum;
    }
    uint64_t rest = 0;
    memcpy(&rest, next, size);
    return scramble(scramble(sum + rest) + sum_of_sums);
}
