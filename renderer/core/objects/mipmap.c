/* In: a texture's first level. Out: the others, each the area average of the one before, taken in
 * linear light. */
#include "mipmap.h"

#include "core/base/elementary.h"
#include "core/simd/maths.h"

#include <string.h>

/* Linear light in this many steps tells every sRGB code from its neighbours. */
enum { LINEAR_STEPS = 255 * 32 };

typedef struct transfer {
    uint32_t decode[256];
    uint8_t encode[LINEAR_STEPS + 1];
} transfer;

/* The source texels under one target texel, along one axis. An odd size needs three. */
typedef struct footprint {
    int32_t first, count;
    float weights[3];
} footprint;

static double srgb_to_linear(double x) {
    return x <= 0.04045 ? x / 12.92 : adj_power((x + 0.055) / 1.055, 2.4);
}

static void make_transfer(transfer *t, bool linear) {
    int step = 0;
    for (int code = 0; code < 256; code++) {
        double value = code / 255.0, limit = (code + 0.5) / 255;
        t->decode[code] = (uint32_t)(LINEAR_STEPS * (linear ? value : srgb_to_linear(value)) + 0.5);
        limit = LINEAR_STEPS * (linear ? limit : srgb_to_linear(limit));
        for (; step < limit && step <= LINEAR_STEPS; step++) t->encode[step] = (uint8_t)code;
    }
}

static footprint footprint_of(int32_t index, int32_t source_size) {
    if (source_size == 1) return (footprint){0, 1, {1}};
    if (source_size % 2 == 0) return (footprint){2 * index, 2, {0.5f, 0.5f}};
    int32_t half = source_size / 2;
    float scale = 1 / (float)source_size;
    return (footprint){
        2 * index,
        3,
        {(float)(half - index) * scale, (float)half * scale, (float)(index + 1) * scale}};
}

static void shrink_any_row(const adj_texture *t, int level, int32_t y, const transfer *curve) {
    footprint rows = footprint_of(y, t->height[level - 1]);
    uint8_t *out = texture_row(t, level, y);
    for (int32_t x = 0; x < t->width[level]; x++, out += 4) {
        footprint columns = footprint_of(x, t->width[level - 1]);
        float sum[4] = {0.5f, 0.5f, 0.5f, 0.5f};
        for (int32_t j = 0; j < rows.count; j++) {
            const uint8_t *in = texture_row(t, level - 1, rows.first + j) + 4 * columns.first;
            for (int32_t i = 0; i < columns.count; i++, in += 4) {
                float weight = rows.weights[j] * columns.weights[i];
                for (int c = 0; c < 3; c++) sum[c] += weight * (float)curve->decode[in[c]];
                sum[3] += weight * (float)in[3];
            }
        }
        for (int c = 0; c < 3; c++) out[c] = curve->encode[(int)sum[c]];
        out[3] = (uint8_t)sum[3];
    }
}

/* Averages all four bytes at once, two in each half of a 64-bit word. */
static uint32_t average_bytes(const uint8_t *above, const uint8_t *below) {
    const uint64_t even = 0x00ff00ff00ff00ff;
    uint64_t a, b;
    memcpy(&a, above, sizeof a);
    memcpy(&b, below, sizeof b);
    uint64_t low = (a & even) + (b & even), high = (a >> 8 & even) + (b >> 8 & even);
    return (uint32_t)(((low + (low >> 32) + 0x20002) >> 2 & even) |
                      ((high + (high >> 32) + 0x20002) >> 2 & even) << 8);
}

static void shrink_even_row(const adj_texture *t, int level, int32_t y, const transfer *curve) {
    const uint8_t *a = texture_row(t, level - 1, 2 * y), *b = texture_row(t, level - 1, 2 * y + 1);
    uint8_t *out = texture_row(t, level, y);
    const uint32_t *decode = curve->decode;
    bool srgb = !t->linear;
    for (int32_t left = t->width[level]; left > 0; left--, a += 8, b += 8, out += 4) {
        uint32_t average = average_bytes(a, b);
        memcpy(out, &average, sizeof average);
        if (srgb) {
            for (int c = 0; c < 3; c++) {
                uint32_t sum = decode[a[c]] + decode[a[c + 4]] + decode[b[c]] + decode[b[c + 4]];
                out[c] = curve->encode[(sum + 2) / 4];
            }
        }
    }
}

static void shrink_any_combined_row(const adj_texture *t, int level, int32_t y,
                                    const transfer *curve) {
    (void)curve;
    footprint rows = footprint_of(y, t->height[level - 1]);
    combined_texel *out = (combined_texel *)texture_row(t, level, y);
    for (int32_t x = 0; x < t->width[level]; x++) {
        footprint columns = footprint_of(x, t->width[level - 1]);
        float sum[COMBINED_CHANNELS] = {0};
        for (int32_t j = 0; j < rows.count; j++) {
            const combined_texel *in =
                (combined_texel *)texture_row(t, level - 1, rows.first + j) + columns.first;
            for (int32_t i = 0; i < columns.count; i++)
                for (int c = 0; c < COMBINED_CHANNELS; c++)
                    sum[c] += rows.weights[j] * columns.weights[i] *
                              (float)(in[i].channels[c] * (c < 3 ? in[i].channels[c] : 1));
        }
        for (int c = 0; c < COMBINED_CHANNELS; c++)
            out[x].channels[c] = (uint8_t)((c < 3 ? sqrtf(sum[c]) : sum[c]) + 0.5f);
    }
}

/* The mean of each byte of four words. */
INLINE vi average_words(const vi words[4]) {
    vi even = halves_splat(2), odd = even;
    UNROLL
    for (int k = 0; k < 4; k++) {
        even += words[k] & halves_splat(0xff);
        odd += halves_shift_down(words[k], 8);
    }
    return halves_shift_down(even, 2) | halves_shift_up(halves_shift_down(odd, 2), 8);
}

/* For a whole number of vectors. */
static void shrink_even_combined_row(const adj_texture *t, int level, int32_t y,
                                     const transfer *curve) {
    (void)curve;
    const uint8_t *rows[2] = {texture_row(t, level - 1, 2 * y),
                              texture_row(t, level - 1, 2 * y + 1)};
    combined_texel *out = (combined_texel *)texture_row(t, level, y);
    for (size_t x = 0, width = (size_t)t->width[level]; x < width; x += LANES) {
        vi colours[4], rest[4];
        UNROLL
        for (size_t row = 0; row < 2; row++) {
            vf pairs[4], words[4];
            memcpy(pairs, rows[row] + 2 * x * sizeof *out, sizeof pairs);
            transpose_fours(pairs, words);
            UNROLL
            for (size_t k = 0; k < 4; k++) (k % 2 ? rest : colours)[2 * row + k / 2] = (vi)words[k];
        }
        vi colour = average_words(colours) & ~0xffffff, others = average_words(rest);
        UNROLL
        for (int c = 0; c < 3; c++) {
            vi upper = halves_join(colours[0] >> 8 * c, colours[1] >> 8 * c) & halves_splat(0xff);
            vi lower = halves_join(colours[2] >> 8 * c, colours[3] >> 8 * c) & halves_splat(0xff);
            vf squares = vf_from_int(halves_dot(upper, upper) + halves_dot(lower, lower));
            colour |= vi_shift_up(vi_round(vf_sqrt(squares * 0.25f)), 8 * c);
        }
        const vi texels[2] = {{colour[0], others[0], colour[1], others[1]},
                              {colour[2], others[2], colour[3], others[3]}};
        memcpy(out + x, texels, sizeof texels);
    }
}

typedef void row_shrinker(const adj_texture *t, int level, int32_t y, const transfer *curve);

static row_shrinker *choose_shrinker(const adj_texture *t, int level) {
    bool even = (t->width[level - 1] | t->height[level - 1]) % 2 == 0;
    if (t->kind != TEXELS_COMBINED) return even ? shrink_even_row : shrink_any_row;
    return even && t->width[level] % LANES == 0 ? shrink_even_combined_row
                                                : shrink_any_combined_row;
}

void adj_build_mipmaps(adj_texture *texture) {
    assert(texture->kind != TEXELS_WIDE);
    if (texture->last_level == 0) return;
    transfer curve;
    make_transfer(&curve, texture->linear);
    for (int level = 1; level <= texture->last_level; level++) {
        row_shrinker *shrink = choose_shrinker(texture, level);
        for (int32_t y = 0; y < texture->height[level]; y++) shrink(texture, level, y, &curve);
    }
}
