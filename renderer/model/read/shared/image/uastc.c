/* A block is a mode, hints for transcoders, two endpoints for each subset of its texels, and for
 * each texel a weight between them. */
#include "uastc.h"

#include "model/base/failure.h"
#include "model/base/maths.h"

typedef struct mode {
    uint8_t code, code_bits, hint_bits;
    uint8_t channels, subsets, planes; /* two channels are brightness and alpha */
    uint8_t endpoint_bits, radix;      /* an endpoint may have a trit or a quint as well */
    uint8_t weight_bits;
} mode;

enum { SOLID_MODE = 8, UNEVEN_MODE = 7 };

static const mode modes[] = {{0x01, 4, 15, 3, 1, 1, 6, 3, 4}, {0x35, 6, 15, 3, 1, 1, 8, 1, 2},
                             {0x1d, 5, 15, 3, 2, 1, 4, 1, 3}, {0x03, 5, 15, 3, 3, 1, 2, 3, 2},
                             {0x13, 5, 15, 3, 2, 1, 3, 5, 2}, {0x0b, 5, 15, 3, 1, 1, 8, 1, 3},
                             {0x1b, 5, 15, 3, 1, 2, 5, 5, 2}, {0x07, 5, 15, 3, 2, 1, 3, 5, 2},
                             {0x17, 5, 0, 4, 1, 1, 8, 1, 0},  {0x0f, 5, 23, 4, 2, 1, 4, 1, 2},
                             {0x02, 3, 17, 4, 1, 1, 4, 3, 4}, {0x00, 2, 17, 4, 1, 2, 4, 3, 2},
                             {0x06, 3, 17, 4, 1, 1, 6, 3, 3}, {0x1f, 5, 23, 4, 1, 2, 8, 1, 1},
                             {0x0d, 5, 23, 4, 1, 1, 8, 1, 2}, {0x05, 7, 23, 2, 1, 1, 8, 1, 4},
                             {0x15, 6, 23, 2, 2, 1, 8, 1, 2}, {0x25, 6, 23, 2, 1, 2, 8, 1, 2},
                             {0x09, 4, 15, 3, 1, 1, 5, 1, 5}};

/* Each texel's subset. */
static const char two_subsets[][17] = {
    "0011001100110011", "0001000100010001", "1000100010001000", "0001001100110111",
    "1111111011101100", "0011011101111111", "1110110010000000", "1111111011001000",
    "0000000000010011", "1100100000000000", "0000000101111111", "1111111111101000",
    "1110100000000000", "1111111100000000", "0000111111111111", "1111111111110000",
    "1000111011111111", "1111111101110001", "0111001100010000", "0011000100000000",
    "0000100011001110", "1111111101110011", "1000110011001110", "0011000100010000",
    "1111011101110011", "0110011001100110", "1111000000001111", "1010101010101010",
    "1111000011110000", "1001001101101100"};
static const char uneven_subsets[][17] = {
    "0000111100000000", "0010001000100010", "1100110010000000", "0000000100110011",
    "1111111100001111", "0100010001000100", "0001001111111111", "0111001100110011",
    "1100000000111100", "0111011100000000", "0000000011101110", "1100000000001100",
    "0111001100000000", "0000000111111111", "1111111111110110", "1100110011001000",
    "1111111110001000", "0011011011001000", "1111011100000000"};
static const char three_subsets[][17] = {"0000000011221122", "1111111100002222", "1111000000002222",
                                         "1111222200000000", "1120112011201120", "0112011201120112",
                                         "0211021102110211", "2000200021112111", "2012201220122012",
                                         "1111000022221111", "0022001100110022"};

/* NULL if there is no such pattern. */
static const char *take_pattern(bit_reader *r, const mode *m) {
    if (m->subsets == 1) return "0000000000000000";
    uint32_t index = take_bits(r, m->subsets == 3 ? 4 : 5);
    if (m->subsets == 3) return index < COUNT_OF(three_subsets) ? three_subsets[index] : NULL;
    if (m == &modes[UNEVEN_MODE])
        return index < COUNT_OF(uneven_subsets) ? uneven_subsets[index] : NULL;
    return index < COUNT_OF(two_subsets) ? two_subsets[index] : NULL;
}

/* ASTC's way: the lowest bit mirrors the value, the other bits are spread over nine, and the trit
 * or quint adds a step. The number of bits tells which of its five ranges this is. */
static uint8_t unquantize(const mode *m, uint32_t bits, uint32_t digit) {
    static const uint32_t steps[] = {[2] = 93, 26, 22, 6, 5};
    if (m->radix == 1) return widen_bits(bits, m->endpoint_bits);
    uint32_t high = bits >> 1, mirror = bits & 1 ? 0x1ff : 0;
    const uint32_t spread[] = {[2] = high * 0x116,
                               high << 7 | high << 1 | high >> 1,
                               high << 6 | high,
                               high << 5 | high >> 3,
                               high << 4 | high >> 4};
    return (uint8_t)((mirror & 0x80) |
                     ((digit * steps[m->endpoint_bits] + spread[m->endpoint_bits]) ^ mirror) >> 2);
}

/* For each subset and channel, the low one and then the high. Trits come five to a field, and
 * quints three. */
static void take_endpoints(bit_reader *r, const mode *m, uint8_t out[18]) {
    static const unsigned trit_bits[] = {0, 2, 4, 5, 7, 8};
    unsigned count = 2U * m->channels * m->subsets, in_field = m->radix == 3 ? 5 : 3;
    uint32_t digits[18] = {0}, field = 0;
    if (m->radix > 1) {
        for (unsigned i = 0; i < count; i++, field /= m->radix) {
            if (i % in_field == 0)
                field = take_bits(r, m->radix == 5 ? 7 : trit_bits[count - i < 5 ? count - i : 5]);
            digits[i] = field % m->radix;
        }
    }
    for (unsigned i = 0; i < count; i++)
        out[i] = unquantize(m, take_bits(r, m->endpoint_bits), digits[i]);
}

static void decode_interpolated(bit_reader *r, const mode *m, const char *pattern,
                                block_texels out) {
    uint32_t second_plane = m->planes == 1     ? 4
                            : m->channels == 2 ? 3
                                               : take_bits(r, 2),
             subsets_seen = 0;
    uint8_t endpoints[18] = {0};
    take_endpoints(r, m, endpoints);
    for (size_t texel = 0; texel < 16; texel++) {
        uint32_t subset = (uint32_t)(pattern[texel] - '0'), weights[2] = {0};
        /* The first weight of a subset is always in the lower half, and so lacks its top bit. */
        unsigned bits = m->weight_bits - (subsets_seen >> subset & 1 ? 0u : 1u);
        subsets_seen |= 1U << subset;
        for (unsigned plane = 0; plane < m->planes; plane++) {
            weights[plane] = widen_bits(take_bits(r, bits), m->weight_bits) >> 2;
            weights[plane] += weights[plane] > 32;
        }
        for (uint32_t k = 0; k < 4; k++) {
            const uint8_t *ends =
                endpoints +
                2 * (size_t)(subset * m->channels + (m->channels == 2 ? k / 3 : k % m->channels));
            uint32_t weight = weights[k == second_plane];
            out[texel][k] =
                k == 3 && m->channels == 3
                    ? 255
                    : (uint8_t)((257 * (ends[0] * (64 - weight) + ends[1] * weight) + 32) >> 14);
        }
    }
}

void decode_uastc_block(const char *block, block_texels out) {
    const mode *m = modes, *end = modes + COUNT_OF(modes);
    while (m < end && ((uint8_t)*block & ((1U << m->code_bits) - 1)) != m->code) m++;
    bit_reader r = {{block, UASTC_BLOCK_BYTES}, m < end ? (size_t)m->code_bits + m->hint_bits : 0};
    const char *pattern = m < end ? take_pattern(&r, m) : NULL;
    if (pattern && m != &modes[SOLID_MODE]) {
        decode_interpolated(&r, m, pattern, out);
        return;
    }
    uint8_t colour[4] = {255, 0, 255, 255};
    if (pattern)
        for (int k = 0; k < 4; k++) colour[k] = (uint8_t)take_bits(&r, 8);
    for (int texel = 0; texel < 16; texel++) memcpy(out[texel], colour, 4);
}
