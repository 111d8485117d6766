/* What the formats with blocks of 4×4 texels share. */
#ifndef READ_IMAGE_BLOCKS_H
#define READ_IMAGE_BLOCKS_H

#include "model/base/files.h"
#include "model/base/text.h"

#include <string.h>

typedef uint8_t block_texels[16][4];

static inline size_t blocks_in(uint32_t side) { return ((size_t)side + 3) / 4; }

/* Blocks count along the rows. Those at the right and the bottom may overhang. */
static inline void put_block(adj_target out, size_t index, block_texels texels) {
    size_t x = 4 * (index % blocks_in(out.width)), y = 4 * (index / blocks_in(out.width));
    for (size_t row = 0; row < 4 && y + row < out.height; row++)
        memcpy((char *)out.pixels + 4 * ((y + row) * out.width + x), texels[4 * row],
               4 * (out.width - x < 4 ? out.width - x : 4));
}

/* From the lowest bit of the first byte. Beyond the end it gives zeros. */
typedef struct bit_reader {
    span bytes;
    size_t taken;
} bit_reader;

/* Up to 16. */
static inline uint32_t take_bits(bit_reader *r, unsigned count) {
    uint32_t window = 0;
    for (size_t at = r->taken / 8, k = 0; k < 3 && at + k < r->bytes.size; k++)
        window |= (uint32_t)(uint8_t)r->bytes.data[at + k] << 8 * k;
    window >>= r->taken % 8;
    r->taken += count;
    return window & ((1U << count) - 1);
}

static inline bool has_run_out(const bit_reader *r) { return r->taken / 8 > r->bytes.size; }

/* To eight bits, by repeating them. */
static inline uint8_t widen_bits(uint32_t value, unsigned count) {
    uint32_t wide = value << (8 - count);
    for (; count < 8; count *= 2) wide |= wide >> count;
    return (uint8_t)wide;
}

#endif
