/* A block is a mode, a partition of its texels into subsets, two endpoints for each subset, and for
 * each texel one or two indices between them. */
#include "bc7.h"

typedef struct mode {
    uint8_t subsets, partition_bits, rotation_bits, selection_bits, colour_bits, alpha_bits;
    uint8_t low_bits; /* of a subset: none, one that its endpoints share, or one for each */
    uint8_t index_bits[2];
} mode;

static const mode modes[8] = {{3, 4, 0, 0, 4, 0, 2, {3, 0}}, {2, 6, 0, 0, 6, 0, 1, {3, 0}},
                              {3, 6, 0, 0, 5, 0, 0, {2, 0}}, {2, 6, 0, 0, 7, 0, 2, {2, 0}},
                              {1, 0, 2, 1, 5, 6, 0, {2, 3}}, {1, 0, 2, 0, 7, 8, 0, {2, 2}},
                              {1, 0, 0, 0, 7, 7, 2, {4, 0}}, {2, 6, 0, 0, 5, 5, 2, {2, 0}}};

/* Each texel's subset in two bits, for two subsets and for three. */
static const uint32_t partitions[2][64] = {
    {0x50505050, 0x40404040, 0x54545454, 0x54505040, 0x50404000, 0x55545450, 0x55545040,
     0x54504000, 0x50400000, 0x55555450, 0x55544000, 0x54400000, 0x55555440, 0x55550000,
     0x55555500, 0x55000000, 0x55150100, 0x00004054, 0x15010000, 0x00405054, 0x00004050,
     0x15050100, 0x05010000, 0x40505054, 0x00404050, 0x05010100, 0x14141414, 0x05141450,
     0x01155440, 0x00555500, 0x15014054, 0x05414150, 0x44444444, 0x55005500, 0x11441144,
     0x05055050, 0x05500550, 0x11114444, 0x41144114, 0x44111144, 0x15055054, 0x01055040,
     0x05041050, 0x05455150, 0x14414114, 0x50050550, 0x41411414, 0x00141400, 0x00041504,
     0x00105410, 0x10541000, 0x04150400, 0x50410514, 0x41051450, 0x05415014, 0x14054150,
     0x41050514, 0x41505014, 0x40011554, 0x54150140, 0x50505500, 0x00555050, 0x15151010,
     0x54540404},
    {0xaa685050, 0x6a5a5040, 0x5a5a4200, 0x5450a0a8, 0xa5a50000, 0xa0a05050, 0x5555a0a0,
     0x5a5a5050, 0xaa550000, 0xaa555500, 0xaaaa5500, 0x90909090, 0x94949494, 0xa4a4a4a4,
     0xa9a59450, 0x2a0a4250, 0xa5945040, 0x0a425054, 0xa5a5a500, 0x55a0a0a0, 0xa8a85454,
     0x6a6a4040, 0xa4a45000, 0x1a1a0500, 0x0050a4a4, 0xaaa59090, 0x14696914, 0x69691400,
     0xa08585a0, 0xaa821414, 0x50a4a450, 0x6a5a0200, 0xa9a58000, 0x5090a0a8, 0xa8a09050,
     0x24242424, 0x00aa5500, 0x24924924, 0x24499224, 0x50a50a50, 0x500aa550, 0xaaaa4444,
     0x66660000, 0xa5a0a5a0, 0x50a050a0, 0x69286928, 0x44aaaa44, 0x66666600, 0xaa444444,
     0x54a854a8, 0x95809580, 0x96969600, 0xa85454a8, 0x80959580, 0xaa141414, 0x96960000,
     0xaaaa1414, 0xa05050a0, 0xa0a5a5a0, 0x96000000, 0x40804080, 0xa9a8a9a8, 0xaaaaaa44,
     0x2a4a5254}};

/* A bit for one texel of each subset, whose index lacks its top bit. */
static const uint16_t anchors[2][64] = {
    {0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001,
     0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x0005, 0x0101, 0x0005, 0x0005, 0x0101,
     0x0101, 0x8001, 0x0005, 0x0101, 0x0005, 0x0005, 0x0101, 0x0101, 0x0005, 0x0005, 0x8001,
     0x8001, 0x0041, 0x0101, 0x0005, 0x0101, 0x8001, 0x8001, 0x0005, 0x0101, 0x0005, 0x0005,
     0x0005, 0x8001, 0x8001, 0x0041, 0x0041, 0x0005, 0x0041, 0x0101, 0x8001, 0x8001, 0x0005,
     0x0005, 0x8001, 0x8001, 0x8001, 0x8001, 0x8001, 0x0005, 0x0005, 0x8001},
    {0x8009, 0x0109, 0x8101, 0x8009, 0x8101, 0x8009, 0x8009, 0x8101, 0x8101, 0x8101, 0x8041,
     0x8041, 0x8041, 0x8021, 0x8009, 0x0109, 0x8009, 0x0109, 0x8101, 0x8009, 0x8009, 0x0109,
     0x8041, 0x0501, 0x0029, 0x8101, 0x0141, 0x0441, 0x8101, 0x8021, 0x8401, 0x8101, 0x8101,
     0x8009, 0x8009, 0x0421, 0x0441, 0x0501, 0x0301, 0x8401, 0x8041, 0x8009, 0x8101, 0x8021,
     0x8009, 0x8041, 0x8041, 0x8101, 0x8009, 0x8009, 0x8021, 0x8021, 0x8021, 0x8101, 0x8021,
     0x8401, 0x8021, 0x8401, 0x8101, 0xa001, 0x8009, 0x9001, 0x8009, 0x0109}};

static void read_endpoints(bit_reader *r, const mode *m, uint8_t ends[6][4]) {
    int count = 2 * m->subsets;
    for (int k = 0; k < 4; k++)
        for (int i = 0; i < count; i++)
            ends[i][k] = (uint8_t)take_bits(r, k < 3 ? m->colour_bits : m->alpha_bits);
    unsigned extra = m->low_bits > 0, low = 0;
    for (int i = 0; i < count; i++) {
        if (m->low_bits > i % 2) low = take_bits(r, 1);
        for (int k = 0; k < 4; k++) {
            unsigned bits = k < 3 ? m->colour_bits : m->alpha_bits;
            ends[i][k] = bits ? widen_bits((unsigned)ends[i][k] << extra | low, bits + extra) : 255;
        }
    }
}

/* In 64ths. */
static void read_weights(bit_reader *r, unsigned bits, unsigned anchor_mask, unsigned out[16]) {
    unsigned steps = (1U << bits) - 1;
    for (int texel = 0; texel < 16; texel++)
        out[texel] = (64 * take_bits(r, bits - (anchor_mask >> texel & 1)) + steps / 2) / steps;
}

void decode_bc7_block(const char *block, block_texels out) {
    memset(out, 0, sizeof(block_texels));
    if (!block[0]) return;
    bit_reader r = {{block, 16}, 0};
    const mode *m = modes;
    while (!take_bits(&r, 1)) m++;
    uint32_t partition = take_bits(&r, m->partition_bits);
    uint32_t rotation = take_bits(&r, m->rotation_bits);
    uint32_t colour_set = take_bits(&r, m->selection_bits);
    uint32_t alpha_set = m->index_bits[1] ? !colour_set : 0;
    uint32_t subsets = m->subsets > 1 ? partitions[m->subsets - 2][partition] : 0;
    uint8_t ends[6][4] = {{0}};
    unsigned weights[2][16] = {{0}};
    read_endpoints(&r, m, ends);
    for (int set = 0; set < 2 && m->index_bits[set]; set++)
        read_weights(&r, m->index_bits[set],
                     m->subsets > 1 ? anchors[m->subsets - 2][partition] : 1, weights[set]);
    for (int texel = 0; texel < 16; texel++) {
        size_t first = 2 * (size_t)(subsets >> 2 * texel & 3);
        for (uint32_t k = 0; k < 4; k++) {
            unsigned weight = weights[k < 3 ? colour_set : alpha_set][texel];
            /* A rotation swaps alpha with one of the colours. */
            uint32_t channel = k + 1 == rotation ? 3 : k == 3 && rotation ? rotation - 1 : k;
            out[texel][channel] =
                (uint8_t)(((64 - weight) * ends[first][k] + weight * ends[first + 1][k] + 32) / 64);
        }
    }
}
