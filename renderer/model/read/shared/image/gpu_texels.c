#include "gpu_texels.h"

#include "bc7.h"
#include "byte_scale.h"
#include "model/base/maths.h"

#include <stdlib.h>

static texel_format parse_channels(const char *text, channel_type type) {
    static const char letters[] = "rgba";
    texel_format format = {PLAIN, .type = type};
    for (char *rest; *text; text = rest) {
        const char *letter = strchr(letters, *text);
        uint32_t width = (uint32_t)strtoul(text + 1, &rest, 10);
        if (letter) {
            format.first_bits[letter - letters] = format.texel_bits;
            format.widths[letter - letters] = width;
        }
        format.texel_bits += width;
    }
    return format;
}

texel_format find_texel_format(const numbered_format *table, size_t count, uint64_t number) {
    if (!number || number > UINT8_MAX) return (texel_format){0};
    for (const numbered_format *row = table; row < table + count; row++) {
        if (!memchr(row->numbers, (int)number, sizeof row->numbers)) continue;
        return row->channels ? parse_channels(row->channels, row->type)
                             : (texel_format){row->blocks, .type = row->type};
    }
    return (texel_format){0};
}

static size_t block_bytes(packing p) { return p == BC1 || p == BC4 ? 8 : 16; }

double bytes_of_texels(texel_format format, adj_target size) {
    if (format.packing == PLAIN) return format.texel_bits / 8.0 * size.width * size.height;
    return (double)block_bytes(format.packing) * (double)blocks_in(size.width) *
           (double)blocks_in(size.height);
}

/* From -1 to 1 is stored as from 0 to 255, as in other normal maps. */
static uint8_t byte_of_signed(uint32_t value, uint32_t width) {
    int64_t half = INT64_C(1) << (width - 1), number = value < half ? value : value - 2 * half;
    return normal_to_byte((float)number / (float)(half > 1 ? half - 1 : 1));
}

static void complete_texel(int channel_count, uint8_t texel[4]) {
    if (channel_count == 1) texel[1] = texel[2] = texel[0];
    if (channel_count != 2) return;
    float x = (float)texel[0] / 127.5f - 1, y = (float)texel[1] / 127.5f - 1;
    texel[2] = normal_to_byte(sqrtf(fmaxf(1 - x * x - y * y, 0)));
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
static void decode_channel(bit_reader *r, channel_type type, int channel, block_texels out) {
    uint32_t palette[8] = {[7] = 255}, order[2];
    for (int i = 0; i < 2; i++) {
        uint32_t stored = take_bits(r, 8);
        palette[i] = type == SIGNED_SHARE ? byte_of_signed(stored, 8) : stored;
        order[i] = type == SIGNED_SHARE ? stored ^ 128 : stored;
    }
    uint32_t steps = order[0] > order[1] ? 7 : 5;
    for (uint32_t i = 1; i < steps; i++)
        palette[1 + i] = ((steps - i) * palette[0] + i * palette[1]) / steps;
    for (int texel = 0; texel < 16; texel++)
        out[texel][channel] = (uint8_t)palette[take_bits(r, 3)];
}

static void decode_block(texel_format format, const char *block, block_texels out) {
    packing p = format.packing;
    bit_reader first = {{block, 8}, 0}, last = {{block + block_bytes(p) - 8, 8}, 0};
    if (p <= BC3) decode_colours(&last, p == BC1, out);
    if (p >= BC3) decode_channel(&first, format.type, p == BC3 ? 3 : 0, out);
    if (p == BC5) decode_channel(&last, format.type, 1, out);
    for (int i = 0; i < 16; i++) {
        if (p == BC2) out[i][3] = widen_bits(take_bits(&first, 4), 4);
        if (p < BC4) continue;
        out[i][3] = 255;
        complete_texel(p == BC4 ? 1 : 2, out[i]);
    }
}

/* Below 32 bits a float has five of exponent, and only one of 16 has a sign. */
static float float_of(uint32_t bits, uint32_t width) {
    float value;
    memcpy(&value, &bits, sizeof value);
    if (width == 32) return value;
    int fraction_bits = width == 16 ? 10 : (int)width - 5,
        exponent = (int)(bits >> fraction_bits & 31);
    uint32_t fraction = (bits & ((1U << fraction_bits) - 1)) | (exponent ? 1U << fraction_bits : 0);
    value = ldexpf((float)fraction, (exponent ? exponent : 1) - 15 - fraction_bits);
    return bits >> 15 ? -value : value;
}

static void decode_plain_texel(texel_format format, span texel, const byte_scale scales[2],
                               uint8_t out[4]) {
    for (int k = 0; k < 4; k++) {
        uint32_t first = format.first_bits[k], width = format.widths[k];
        out[k] = k == 3 ? 255 : 0;
        if (!width) continue;
        uint64_t most = (UINT64_C(1) << width) - 1,
                 value =
                     field_at(texel, first / 8, (first % 8 + width + 7) / 8) >> first % 8 & most;
        out[k] = format.type == FLOATING_POINT
                     ? byte_on_scale(&scales[k == 3], float_of((uint32_t)value, width))
                 : format.type == SIGNED_SHARE ? byte_of_signed((uint32_t)value, width)
                                               : (uint8_t)((255 * value + most / 2) / most);
    }
    complete_texel(format.widths[2] || !format.widths[0] ? 3 : format.widths[1] ? 2 : 1, out);
}

void decode_texels(texel_format format, const char *data, bool is_colour, adj_target out) {
    if (format.packing == PLAIN) {
        const byte_scale scales[2] = {make_byte_scale(is_colour), make_byte_scale(false)};
        size_t size = format.texel_bits / 8;
        for (size_t i = 0; i < (size_t)out.width * out.height; i++)
            decode_plain_texel(format, (span){data + i * size, size}, scales,
                               (uint8_t *)out.pixels + 4 * i);
        return;
    }
    for (size_t i = 0; i < blocks_in(out.width) * blocks_in(out.height); i++) {
        block_texels texels;
        const char *block = data + i * block_bytes(format.packing);
        if (format.packing == BC7)
            decode_bc7_block(block, texels);
        else
            decode_block(format, block, texels);
        put_block(out, i, texels);
    }
}
