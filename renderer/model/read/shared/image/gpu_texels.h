/* Texels as a GPU takes them, which is how DDS and plain KTX2 files hold them. */
#ifndef READ_IMAGE_GPU_TEXELS_H
#define READ_IMAGE_GPU_TEXELS_H

#include "model/base/text.h"

typedef enum packing { UNKNOWN_PACKING, PLAIN, BC1, BC2, BC3, BC4, BC5, BC7 } packing;
typedef enum channel_type { UNSIGNED_SHARE, SIGNED_SHARE, FLOATING_POINT } channel_type;

/* One channel is a grey picture, and two are parts of a normal. */
typedef struct texel_format {
    packing packing;
    channel_type type;
    uint32_t texel_bits, first_bits[4], widths[4]; /* of plain texels' r, g, b and a */
} texel_format;

/* A row of a file format's table. */
typedef struct numbered_format {
    uint8_t numbers[4];   /* that mean it; the rest are 0 */
    const char *channels; /* from the lowest bit up, as in "b8g8r8x8"; NULL for blocks */
    channel_type type;
    packing blocks;
} numbered_format;

texel_format find_texel_format(const numbered_format *table, size_t count, uint64_t number);
double bytes_of_texels(texel_format format, adj_target size);

/* Floats are linear light, so they are encoded as sRGB if the picture `is_colour`. */
void decode_texels(texel_format format, const char *data, bool is_colour, adj_target out);

#endif
