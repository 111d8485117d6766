/* KTX 2.0, with what KHR_texture_basisu allows in it, or with texels as a GPU takes them. */
#include "basis_lz.h"
#include "gpu_texels.h"
#include "model/read/shared/zstandard.h"
#include "texture_files.h"
#include "uastc.h"

#include <stdlib.h>

/* Places in the header, and in the data format descriptor. */
enum {
    FORMAT_AT = 12,
    WIDTH_AT = 20,
    HEIGHT_AT = 24,
    LAYERS_AT = 32,
    FACES_AT = 36,
    LEVELS_AT = 40,
    SCHEME_AT = 44,
    DESCRIPTOR_AT = 48,
    GLOBAL_DATA_AT = 64,
    FIRST_LEVEL_AT = 80,
    HEADER_BYTES = 104
};
enum { MODEL_AT = 12, SECOND_CHANNEL_AT = 47 };

enum { NOT_PACKED, BASIS_LZ, ZSTANDARD };
enum { ETC1S = 163, UASTC = 166, GREEN_CHANNEL = 4 };

/* VkFormat. The sRGB and the plain kind of one are read alike. */
static const numbered_format vulkan_formats[] = {
    {{2}, .channels = "a4b4g4r4"},
    {{4}, .channels = "b5g6r5"},
    {{9, 15}, .channels = "r8"},
    {{10}, "r8", .type = SIGNED_SHARE},
    {{16, 22}, .channels = "r8g8"},
    {{17}, "r8g8", .type = SIGNED_SHARE},
    {{23, 29}, .channels = "r8g8b8"},
    {{24}, "r8g8b8", .type = SIGNED_SHARE},
    {{30, 36}, .channels = "b8g8r8"},
    {{37, 43, 51, 57}, .channels = "r8g8b8a8"},
    {{38}, "r8g8b8a8", .type = SIGNED_SHARE},
    {{44, 50}, .channels = "b8g8r8a8"},
    {{58}, .channels = "b10g10r10a2"},
    {{64}, .channels = "r10g10b10a2"},
    {{70}, .channels = "r16"},
    {{76}, "r16", .type = FLOATING_POINT},
    {{77}, .channels = "r16g16"},
    {{78}, "r16g16", .type = SIGNED_SHARE},
    {{83}, "r16g16", .type = FLOATING_POINT},
    {{84}, .channels = "r16g16b16"},
    {{90}, "r16g16b16", .type = FLOATING_POINT},
    {{91}, .channels = "r16g16b16a16"},
    {{97}, "r16g16b16a16", .type = FLOATING_POINT},
    {{100}, "r32", .type = FLOATING_POINT},
    {{103}, "r32g32", .type = FLOATING_POINT},
    {{106}, "r32g32b32", .type = FLOATING_POINT},
    {{109}, "r32g32b32a32", .type = FLOATING_POINT},
    {{122}, "r11g11b10", .type = FLOATING_POINT},
    {{131, 132, 133, 134}, .blocks = BC1},
    {{135, 136}, .blocks = BC2},
    {{137, 138}, .blocks = BC3},
    {{139}, .blocks = BC4},
    {{140}, .type = SIGNED_SHARE, BC4},
    {{141}, .blocks = BC5},
    {{142}, .type = SIGNED_SHARE, BC5},
    {{145, 146}, .blocks = BC7},
};

static texel_format format_of(span file) {
    return find_texel_format(vulkan_formats, COUNT_OF(vulkan_formats),
                             field_at(file, FORMAT_AT, 4));
}

static uint64_t described(span file, size_t at) {
    return field_at(file, (size_t)(field_at(file, DESCRIPTOR_AT, 4) % INT32_MAX) + at, 1);
}

/* Where an offset and a size in the header lead. Empty if that is not all in the file. */
static span section_at(span file, size_t at) {
    uint64_t offset = field_at(file, at, 8), size = field_at(file, at + 8, 8);
    return offset <= file.size && size <= file.size - offset
               ? (span){file.data + offset, (size_t)size}
               : (span){0};
}

const char *measure_ktx2(span file, adj_target *out) {
    uint64_t scheme = field_at(file, SCHEME_AT, 4), model = described(file, MODEL_AT);
    if (file.size > 5 && file.data[5] == '1') return "it is KTX version 1, which is not read";
    if (file.size < HEADER_BYTES || !section_at(file, FIRST_LEVEL_AT).size)
        return "it is damaged or cut off";
    out->width = (uint32_t)field_at(file, WIDTH_AT, 4);
    out->height = (uint32_t)field_at(file, HEIGHT_AT, 4);
#ifndef HAVE_ZSTD
    if (scheme == ZSTANDARD) return "it needs Zstandard, which this build was made without";
#endif
    bool known = model == ETC1S ? scheme == BASIS_LZ
                                : (model == UASTC || format_of(file).packing) &&
                                      (scheme == NOT_PACKED || scheme == ZSTANDARD);
    return known ? NULL : "it is KTX2, but is not ETC1S, UASTC, uncompressed, BC1 to BC5 or BC7";
}

static void decode_uastc(const char *blocks, adj_target out) {
    for (size_t i = 0; i < blocks_in(out.width) * blocks_in(out.height); i++) {
        block_texels texels;
        decode_uastc_block(blocks + i * UASTC_BLOCK_BYTES, texels);
        put_block(out, i, texels);
    }
}

static uint64_t count_at(span file, size_t at) {
    uint64_t count = field_at(file, at, 4) % (1 << 16);
    return count ? count : 1;
}

/* Every kind but ETC1S. A packed level has all its layers and faces in one frame. */
static bool decode_level(span file, span level, bool is_colour, adj_target out) {
    bool is_uastc = described(file, MODEL_AT) == UASTC,
         is_packed = field_at(file, SCHEME_AT, 4) == ZSTANDARD;
    double needed = is_uastc
                        ? UASTC_BLOCK_BYTES * (double)(blocks_in(out.width) * blocks_in(out.height))
                        : bytes_of_texels(format_of(file), out);
    double size = is_packed
                      ? needed * (double)(count_at(file, LAYERS_AT) * count_at(file, FACES_AT))
                      : (double)level.size;
    if (size < needed || size > INT32_MAX) return false;
    char *unpacked = is_packed ? malloc((size_t)size) : NULL;
    bool whole =
        !is_packed || (unpacked && unpack_zstandard(level, (bytes){unpacked, (size_t)size}));
    const char *data = is_packed ? unpacked : level.data;
    if (whole && is_uastc) decode_uastc(data, out);
    if (whole && !is_uastc) decode_texels(format_of(file), data, is_colour, out);
    free(unpacked);
    return whole;
}

bool decode_ktx2(span file, bool is_colour, adj_target out) {
    span level = section_at(file, FIRST_LEVEL_AT);
    if (described(file, MODEL_AT) != ETC1S) return decode_level(file, level, is_colour, out);
    return decode_basis_lz(
        section_at(file, GLOBAL_DATA_AT),
        count_at(file, LEVELS_AT) * count_at(file, LAYERS_AT) * count_at(file, FACES_AT), level,
        (described(file, SECOND_CHANNEL_AT) & 15) == GREEN_CHANNEL ? 1 : 3, out);
}
