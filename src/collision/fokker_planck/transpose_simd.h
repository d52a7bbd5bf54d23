/* Copies a batch's cells out of a distribution and back, one block at a time. A tile is one vector of
 * velocities in each of the cells, and transposing it puts cells in lanes. */
#pragma once

#include "collision/fokker_planck/batch_simd.h"
#include "velocity/lanes_simd.h"

/* The blocks lie far apart, so the processor does not foresee the next one. */
static inline void batch_prefetch(const Batch *batch, const Distribution *f, int block) {
    if (block >= f->phase->grid->blocks)
        return;
    const char *cells = distribution_at(f, block, batch->first);
    for (size_t at = 0; at < (size_t)batch->count * f->phase->cell_bytes; at += CACHE_LINE_BYTES)
        __builtin_prefetch(cells + at);
}

/* `cells` are the batch's in one block of a distribution. */
static inline void batch_read_block(const Batch *batch, int block, const vreal *cells) {
    const PhaseSpace *phase = batch->collider->phase;
    const size_t width = vector_index(phase->unknowns, 0), count = (size_t)batch->count;
    for (size_t at = 0; at < width; at++) {
        vreal *field = batch->values + at / BLOCK_VECTORS * batch->nodes;
        const int *node =
            phase->grid->slot_node + vector_index(block, (int)(at % BLOCK_VECTORS)) * SIMD_WIDTH;
        vreal tile[SIMD_WIDTH];
        UNROLLED_FOR (size_t n = 0; n < SIMD_WIDTH; n++)
            tile[n] = cells[(n < count ? n : count - 1) * width + at];
        vtranspose(tile);
        UNROLLED_FOR (int n = 0; n < SIMD_WIDTH; n++)
            if (node[n] >= 0)
                field[node[n]] = tile[n];
    }
}

static inline void batch_write_block(const Batch *batch, int block, vreal *cells) {
    const PhaseSpace *phase = batch->collider->phase;
    const size_t width = vector_index(phase->unknowns, 0), count = (size_t)batch->count;
    for (size_t at = 0; at < width; at++) {
        const vreal *field = batch->values + at / BLOCK_VECTORS * batch->nodes;
        const int *node =
            phase->grid->slot_node + vector_index(block, (int)(at % BLOCK_VECTORS)) * SIMD_WIDTH;
        vreal tile[SIMD_WIDTH];
        UNROLLED_FOR (int n = 0; n < SIMD_WIDTH; n++)
            tile[n] = node[n] >= 0 ? field[node[n]] : (vreal){0};
        vtranspose(tile);
        UNROLLED_FOR (size_t n = 0; n < SIMD_WIDTH; n++)
            if (n < count)
                cells[n * width + at] = tile[n];
    }
}

static inline void batch_read(const Batch *batch, const Distribution *f) {
    for (int block = 0; block < f->phase->grid->blocks; block++) {
        batch_prefetch(batch, f, block + 1);
        batch_read_block(batch, block, distribution_at(f, block, batch->first));
    }
}

static inline void batch_write(const Batch *batch, const Distribution *f) {
    for (int block = 0; block < f->phase->grid->blocks; block++) {
        batch_prefetch(batch, f, block + 1);
        batch_write_block(batch, block, distribution_at(f, block, batch->first));
    }
}
