/* DirectDraw surfaces. Their format is given by masks, by a code of four letters, or by a number.
 */
#include "gpu_texels.h"
#include "model/base/files.h"
#include "texture_files.h"

#include <string.h>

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
enum { HAS_ALPHA = 1 | 2, HAS_CODE = 4, IS_GREY = 0x20000, IS_SIGNED = 0x80000 };

/* DXGI_FORMAT. The typeless, the sRGB and the plain kind of one are read alike. */
static const numbered_format dxgi_formats[] = {
    {{2}, "r32g32b32a32", .type = FLOATING_POINT},
    {{6}, "r32g32b32", .type = FLOATING_POINT},
    {{10}, "r16g16b16a16", .type = FLOATING_POINT},
    {{9, 11}, .channels = "r16g16b16a16"},
    {{13}, "r16g16b16a16", .type = SIGNED_SHARE},
    {{16}, "r32g32", .type = FLOATING_POINT},
    {{23, 24}, .channels = "r10g10b10a2"},
    {{26}, "r11g11b10", .type = FLOATING_POINT},
    {{27, 28, 29}, .channels = "r8g8b8a8"},
    {{31}, "r8g8b8a8", .type = SIGNED_SHARE},
    {{34}, "r16g16", .type = FLOATING_POINT},
    {{33, 35}, .channels = "r16g16"},
    {{37}, "r16g16", .type = SIGNED_SHARE},
    {{41}, "r32", .type = FLOATING_POINT},
    {{48, 49}, .channels = "r8g8"},
    {{51}, "r8g8", .type = SIGNED_SHARE},
    {{54}, "r16", .type = FLOATING_POINT},
    {{53, 56}, .channels = "r16"},
    {{58}, "r16", .type = SIGNED_SHARE},
    {{60, 61}, .channels = "r8"},
    {{63}, "r8", .type = SIGNED_SHARE},
    {{65}, .channels = "a8"},
    {{70, 71, 72}, .blocks = BC1},
    {{73, 74, 75}, .blocks = BC2},
    {{76, 77, 78}, .blocks = BC3},
    {{79, 80}, .blocks = BC4},
    {{81}, .type = SIGNED_SHARE, BC4},
    {{82, 83}, .blocks = BC5},
    {{84}, .type = SIGNED_SHARE, BC5},
    {{85}, .channels = "b5g6r5"},
    {{86}, .channels = "b5g5r5a1"},
    {{87, 90, 91}, .channels = "b8g8r8a8"},
    {{88, 92, 93}, .channels = "b8g8r8x8"},
    {{97, 98, 99}, .blocks = BC7},
    {{115}, .channels = "b4g4r4a4"},
};

/* Direct3D 9's codes. Some are small numbers, which read as one character. */
static uint64_t dxgi_number_of(const char code[5]) {
    static const struct {
        const char *code;
        uint8_t number;
    } codes[] = {{"DXT1", 71}, {"DXT2", 74}, {"DXT3", 74}, {"DXT4", 77}, {"DXT5", 77},
                 {"ATI1", 80}, {"BC4U", 80}, {"BC4S", 81}, {"ATI2", 83}, {"BC5U", 83},
                 {"BC5S", 84}, {"BC7L", 98}, {"\x24", 11}, {"\x6e", 13}, {"\x6f", 54},
                 {"\x70", 34}, {"\x71", 10}, {"\x72", 41}, {"\x73", 16}, {"\x74", 2}};
    for (size_t i = 0; i < COUNT_OF(codes); i++)
        if (!strcmp(code, codes[i].code)) return codes[i].number;
    return 0;
}

static texel_format format_of_masks(span file, uint64_t flags) {
    uint32_t bits = (uint32_t)field_at(file, BITS_AT, 4), masks[4];
    if (!bits || bits > 32 || bits % 8) return (texel_format){0};
    memcpy(masks, file.data + MASKS_AT, sizeof masks);
    if (flags & IS_GREY) masks[1] = masks[2] = 0;
    if (!(flags & HAS_ALPHA)) masks[3] = 0;
    texel_format format = {PLAIN, flags & IS_SIGNED ? SIGNED_SHARE : UNSIGNED_SHARE,
                           .texel_bits = bits};
    for (int k = 0; k < 4; k++) {
        uint32_t mask = masks[k] & UINT32_MAX >> (32 - bits);
        format.first_bits[k] = mask ? (uint32_t)__builtin_ctz(mask) : 0;
        format.widths[k] = (uint32_t)__builtin_popcount(mask);
    }
    return format;
}

static texel_format format_of(span file, size_t *start) {
    uint64_t flags = field_at(file, FLAGS_AT, 4);
    char code[5] = "";
    memcpy(code, file.data + CODE_AT, 4);
    bool has_long_header = flags & HAS_CODE && !strcmp(code, "DX10");
    *start = has_long_header ? LONG_HEADER_BYTES : HEADER_BYTES;
    if (!(flags & HAS_CODE)) return format_of_masks(file, flags);
    return find_texel_format(dxgi_formats, COUNT_OF(dxgi_formats),
                             has_long_header ? field_at(file, HEADER_BYTES, 4)
                                             : dxgi_number_of(code));
}

const char *measure_dds(span file, adj_target *out) {
    if (file.size < HEADER_BYTES) return "it is damaged or cut off";
    size_t start;
    texel_format format = format_of(file, &start);
    if (!format.packing) return "it is DDS, but is neither uncompressed, BC1 to BC5 nor BC7";
    out->width = (uint32_t)field_at(file, WIDTH_AT, 4);
    out->height = (uint32_t)field_at(file, HEIGHT_AT, 4);
    return (double)start + bytes_of_texels(format, *out) > (double)file.size
               ? "it is damaged or cut off"
               : NULL;
}

bool decode_dds(span file, bool is_colour, adj_target out) {
    size_t start;
    texel_format format = format_of(file, &start);
    decode_texels(format, file.data + start, is_colour, out);
    return true;
}
