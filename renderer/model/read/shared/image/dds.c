/* DirectDraw surfaces: BC1 to BC5, BC7, or texels whose channels masks pick out. */
#include "bc7.h"
#include "model/base/maths.h"
#include "texture_files.h"

/* Places in the header. */
enum {
    HEIGHT_AT = 12,
    WIDTH_AT = 16,
    FLAGS_AT = 80,
    CODE_AT = 84,
    BITS_AT = 88,
    MASKS_AT = 92,
    HEADER_BYTES = 128,
    LONG_HEADER_BYTES = 148
};
enum { HAS_ALPHA = 1, HAS_CODE = 4, IS_GREY = 0x20000 };

typedef enum packing { MASKED, BC1, BC2, BC3, BC4, BC5, BC7, UNKNOWN } packing;

typedef struct layout {
    packing packing;
    size_t start, texel_bytes;
    uint32_t masks[4];
} layout;

/* Direct3D 10's formats go by number. */
static layout numbered_layout(uint64_t number) {
    enum { RGBA8 = 27, FIRST_BC1 = 70, BGRA8 = 87, BGRX8 = 88, BGRA8_SRGB = 91, FIRST_BC7 = 97 };
    layout l = {
        UNKNOWN, LONG_HEADER_BYTES, 4, {0xff0000, 0xff00, 0xff, number == BGRX8 ? 0 : 0xff000000}};
    if (number - FIRST_BC1 < 15) l.packing = (packing)(BC1 + (number - FIRST_BC1) / 3);
    if (number - FIRST_BC7 < 3) l.packing = BC7;
    if (number - RGBA8 < 3 || number == BGRA8 || number == BGRX8 || number == BGRA8_SRGB)
        l.packing = MASKED;
    if (number - RGBA8 < 3)
        memcpy(l.masks, (uint32_t[]){0xff, 0xff00, 0xff0000}, sizeof(uint32_t[3]));
    return l;
}

static layout layout_of(span file) {
    static const char *const codes[] = {[BC1] = "DXT1", "DXT2 DXT3", "DXT4 DXT5",
                                        "ATI1 BC4U",    "ATI2 BC5U", "BC7L"};
    uint64_t flags = field_at(file, FLAGS_AT, 4), bits = field_at(file, BITS_AT, 4);
    char code[5] = "";
    memcpy(code, file.data + CODE_AT, 4);
    if (flags & HAS_CODE && !strcmp(code, "DX10"))
        return numbered_layout(field_at(file, HEADER_BYTES, 4));
    layout l = {flags & HAS_CODE                      ? BC1
                : bits && bits <= 32 && bits % 8 == 0 ? MASKED
                                                      : UNKNOWN,
                HEADER_BYTES, .texel_bytes = (size_t)bits / 8};
    while (flags & HAS_CODE && l.packing < UNKNOWN && !is_one_of(code, codes[l.packing]))
        l.packing++;
    memcpy(l.masks, file.data + MASKS_AT, sizeof l.masks);
    if (flags & IS_GREY) l.masks[1] = l.masks[2] = l.masks[0];
    if (!(flags & HAS_ALPHA)) l.masks[3] = 0;
    return l;
}

static size_t block_bytes(packing p) { return p == BC1 || p == BC4 ? 8 : 16; }

const char *measure_dds(span file, adj_target *out) {
    if (file.size < HEADER_BYTES) return "it is damaged or cut off";
    layout l = layout_of(file);
    if (l.packing == UNKNOWN) return "it is DDS, but is neither uncompressed, BC1 to BC5 nor BC7";
    out->width = (uint32_t)field_at(file, WIDTH_AT, 4);
    out->height = (uint32_t)field_at(file, HEIGHT_AT, 4);
    double needed = l.packing == MASKED
                        ? (double)l.texel_bytes * out->width * out->height
                        : (double)block_bytes(l.packing) * (double)blocks_in(out->width) *
                              (double)blocks_in(out->height);
    return (double)l.start + needed > (double)file.size ? "it is damaged or cut off" : NULL;
}

/* Two colours, and two between them; or in BC1, if they are in rising order, one between and a
 * clear one. */
static void decode_colours(bit_reader *r, bool may_be_clear, block_texels out) {
    uint32_t ends[2];
    uint8_t palette[4][4] = {{0}};
    for (int i = 0; i < 2; i++) {
        ends[i] = take_bits(r, 16);
        memcpy(palette[i],
               (uint8_t[]){widen_bits(ends[i] >> 11, 5), widen_bits(ends[i] >> 5 & 63, 6),
                           widen_bits(ends[i] & 31, 5), 255},
               4);
    }
    int steps = may_be_clear && ends[0] <= ends[1] ? 2 : 3;
    for (int i = 1; i < steps; i++)
        for (int k = 0; k < 4; k++)
            palette[1 + i][k] =
                (uint8_t)(((steps - i) * palette[0][k] + i * palette[1][k]) / steps);
    for (int texel = 0; texel < 16; texel++) memcpy(out[texel], palette[take_bits(r, 2)], 4);
}

/* Likewise for one channel, with six between; or four, and black and white. */
static void decode_channel(bit_reader *r, int channel, block_texels out) {
    uint32_t palette[8] = {[7] = 255};
    for (int i = 0; i < 2; i++) palette[i] = take_bits(r, 8);
    uint32_t steps = palette[0] > palette[1] ? 7 : 5;
    for (uint32_t i = 1; i < steps; i++)
        palette[1 + i] = ((steps - i) * palette[0] + i * palette[1]) / steps;
    for (int texel = 0; texel < 16; texel++)
        out[texel][channel] = (uint8_t)palette[take_bits(r, 3)];
}

/* BC4 is a grey picture, and BC5 is two parts of a normal. */
static void decode_block(packing p, const char *block, block_texels out) {
    bit_reader first = {{block, 8}, 0}, last = {{block + block_bytes(p) - 8, 8}, 0};
    if (p <= BC3) decode_colours(&last, p == BC1, out);
    if (p >= BC3) decode_channel(&first, p == BC3 ? 3 : 0, out);
    if (p == BC5) decode_channel(&last, 1, out);
    for (int i = 0; i < 16; i++) {
        if (p == BC2) out[i][3] = widen_bits(take_bits(&first, 4), 4);
        if (p >= BC4) out[i][3] = 255;
        if (p == BC4) out[i][1] = out[i][2] = out[i][0];
        if (p != BC5) continue;
        float x = (float)out[i][0] / 127.5f - 1, y = (float)out[i][1] / 127.5f - 1;
        out[i][2] = normal_to_byte(sqrtf(fmaxf(1 - x * x - y * y, 0)));
    }
}

bool decode_dds(span file, adj_target out) {
    layout l = layout_of(file);
    if (l.packing != MASKED) {
        for (size_t i = 0; i < blocks_in(out.width) * blocks_in(out.height); i++) {
            block_texels texels;
            const char *block = file.data + l.start + i * block_bytes(l.packing);
            if (l.packing == BC7)
                decode_bc7_block(block, texels);
            else
                decode_block(l.packing, block, texels);
            put_block(out, i, texels);
        }
    }
    if (l.packing == MASKED) {
        for (size_t i = 0; i < 4 * (size_t)out.width * out.height; i++) {
            uint64_t mask = l.masks[i % 4],
                     value = field_at(file, l.start + i / 4 * l.texel_bytes, l.texel_bytes) & mask;
            ((uint8_t *)out.pixels)[i] = mask         ? (uint8_t)((255 * value + mask / 2) / mask)
                                         : i % 4 == 3 ? 255
                                                      : 0;
        }
    }
    return true;
}
