/* KTX 2.0, with what KHR_texture_basisu allows in it. */
#include "basis_lz.h"
#include "model/read/shared/zstandard.h"
#include "texture_files.h"
#include "uastc.h"

#include <stdlib.h>

/* Places in the header, and in the data format descriptor. */
enum {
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
                                : model == UASTC && (scheme == NOT_PACKED || scheme == ZSTANDARD);
    return known ? NULL : "it is KTX2, but is neither ETC1S nor UASTC";
}

static bool decode_uastc(span level, bool is_packed, adj_target out) {
    size_t count = blocks_in(out.width) * blocks_in(out.height), size = count * UASTC_BLOCK_BYTES;
    char *unpacked = is_packed ? malloc(size) : NULL;
    bool whole = is_packed ? unpacked && unpack_zstandard(level, (bytes){unpacked, size})
                           : level.size >= size;
    if (whole) {
        for (size_t i = 0; i < count; i++) {
            block_texels texels;
            decode_uastc_block((unpacked ? unpacked : level.data) + i * UASTC_BLOCK_BYTES, texels);
            put_block(out, i, texels);
        }
    }
    free(unpacked);
    return whole;
}

static uint64_t count_at(span file, size_t at) {
    uint64_t count = field_at(file, at, 4) % (1 << 16);
    return count ? count : 1;
}

bool decode_ktx2(span file, adj_target out) {
    span level = section_at(file, FIRST_LEVEL_AT);
    if (described(file, MODEL_AT) == UASTC)
        return decode_uastc(level, field_at(file, SCHEME_AT, 4) == ZSTANDARD, out);
    return decode_basis_lz(
        section_at(file, GLOBAL_DATA_AT),
        count_at(file, LEVELS_AT) * count_at(file, LAYERS_AT) * count_at(file, FACES_AT), level,
        (described(file, SECOND_CHANNEL_AT) & 15) == GREEN_CHANNEL ? 1 : 3, out);
}
