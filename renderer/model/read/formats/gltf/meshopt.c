/* Elements come in blocks. A block holds the changes in each byte of its elements in turn, in
 * groups of sixteen that each have as few bits as they need. */
#include "meshopt.h"

#include <string.h>

enum { GROUP = 16, MOST_IN_BLOCK = 256, BLOCK_BYTES = 8192, LEAST_TAIL = 24 };
enum { ALL_ZERO = 2, AS_THEY_ARE = 3 };     /* a byte's control, if its groups are not packed */
enum { BY_BYTE, BY_PAIR, BY_EXCLUSIVE_OR }; /* how four bytes change */

typedef struct stream {
    const uint8_t *at, *end;
} stream;

static const uint8_t *take_bytes(stream *s, size_t count) {
    if (count > (size_t)(s->end - s->at)) return NULL;
    s->at += count;
    return s->at - count;
}

/* A change that does not fit has all its bits set, and follows the group as a whole byte. */
static bool unpack_group(stream *s, unsigned bits, uint8_t out[GROUP]) {
    const uint8_t *packed = take_bytes(s, GROUP * bits / 8);
    unsigned escape = (1U << bits) - 1;
    if (packed) {
        for (unsigned i = 0; i < GROUP; i++) {
            unsigned shift = bits == 1 ? i % 8 : 8 - bits - i * bits % 8;
            out[i] = bits ? (uint8_t)(packed[i * bits / 8] >> shift & escape) : 0;
            if (!bits || bits == 8 || out[i] != escape) continue;
            const uint8_t *whole = take_bytes(s, 1);
            if (!whole) return false;
            out[i] = *whole;
        }
    }
    return packed != NULL;
}

static bool unpack_changes(stream *s, unsigned control, size_t count, uint8_t out[MOST_IN_BLOCK]) {
    static const unsigned bit_lengths[] = {0, 1, 2, 4, 8};
    size_t groups = (count + GROUP - 1) / GROUP;
    memset(out, 0, MOST_IN_BLOCK);
    if (control == ALL_ZERO) return true;
    const uint8_t *first = take_bytes(s, control == AS_THEY_ARE ? count : (groups + 3) / 4);
    if (first && control == AS_THEY_ARE) memcpy(out, first, count);
    if (first && control != AS_THEY_ARE)
        for (size_t g = 0; g < groups; g++)
            if (!unpack_group(s, bit_lengths[control + (first[g / 4] >> g % 4 * 2 & 3)],
                              out + g * GROUP))
                return false;
    return first != NULL;
}

static uint32_t apply_change(uint32_t before, uint32_t change, unsigned mode) {
    unsigned turn = mode >> 4, width = mode == BY_BYTE ? 8 : 16;
    if ((mode & 15) == BY_EXCLUSIVE_OR)
        return before ^ (change >> turn | change << (32 - turn) % 32);
    uint32_t after = 0, mask = (1U << width) - 1;
    for (unsigned shift = 0; shift < 32; shift += width) {
        uint32_t zigzag = change >> shift & mask;
        after |= (((before >> shift) + (zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1)) & mask)
                 << shift;
    }
    return after;
}

static bool decode_block(stream *s, const uint8_t *modes, const uint8_t *before, size_t count,
                         size_t stride, uint8_t *out) {
    const uint8_t *controls = take_bytes(s, stride / 4);
    if (controls) {
        for (size_t word = 0; word < stride / 4; word++) {
            uint8_t changes[4][MOST_IN_BLOCK];
            uint32_t value, change;
            for (unsigned k = 0; k < 4; k++)
                if (!unpack_changes(s, controls[word] >> 2 * k & 3, count, changes[k]))
                    return false;
            memcpy(&value, before + 4 * word, sizeof value);
            for (size_t i = 0; i < count; i++) {
                memcpy(&change,
                       (uint8_t[]){changes[0][i], changes[1][i], changes[2][i], changes[3][i]}, 4);
                value = apply_change(value, change, modes[word]);
                memcpy(out + i * stride + 4 * word, &value, sizeof value);
            }
        }
    }
    return controls != NULL;
}

bool decode_vertex_stream_1(span source, size_t count, size_t stride, uint8_t *out) {
    size_t tail = stride + stride / 4, padded = tail < LEAST_TAIL ? LEAST_TAIL : tail;
    size_t most = BLOCK_BYTES / stride / GROUP * GROUP;
    if (most > MOST_IN_BLOCK) most = MOST_IN_BLOCK;
    if (source.size <= padded) return false;
    const uint8_t *end = (const uint8_t *)source.data + source.size, *modes = end - stride / 4;
    stream s = {(const uint8_t *)source.data + 1, end - padded};
    for (size_t i = 0; i < stride / 4; i++)
        if (modes[i] > BY_PAIR && (modes[i] & 15) != BY_EXCLUSIVE_OR) return false;
    for (size_t first = 0; first < count; first += most)
        if (!decode_block(&s, modes, first ? out + (first - 1) * stride : end - tail,
                          count - first < most ? count - first : most, stride,
                          out + first * stride))
            return false;
    return s.at == s.end;
}

/* Alpha's highest set bit is only a mark, which tells how many bits the others have. */
void undo_colour_filter(uint8_t *values, size_t count, size_t stride) {
    size_t size = stride / 4;
    int32_t full = size == 1 ? UINT8_MAX : UINT16_MAX;
    for (uint8_t *element = values; element < values + count * stride; element += stride) {
        int32_t in[4] = {0}, top = 1;
        for (size_t k = 0; k < 4; k++) memcpy(&in[k], element + k * size, size);
        for (size_t k = 1; k < 3; k++) in[k] -= in[k] > full / 2 ? full + 1 : 0;
        while (top < in[3]) top = 2 * top + 1;
        int32_t alpha = in[3] & top / 2;
        const int32_t rgba[4] = {in[0] + in[1] - in[2], in[0] + in[2], in[0] - in[1] - in[2],
                                 2 * alpha + alpha % 2};
        for (size_t k = 0; k < 4; k++)
            memcpy(element + k * size,
                   &(int64_t){(2 * (int64_t)rgba[k] * full + top) / (2 * (int64_t)top)}, size);
    }
}
