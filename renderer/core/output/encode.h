/* Encode. In: linear colours. Out: dithered sRGB pixels, in the target's byte order. */
#ifndef ADJ_OUTPUT_ENCODE_H
#define ADJ_OUTPUT_ENCODE_H

#include "core/state/layout.h"

/* The R2 low-discrepancy sequence, in 32-bit turns. */
#define PHASE_ACROSS(column) ((uint32_t)(column)*3242174889U)
#define PHASE_DOWN(row) ((uint32_t)(row)*2447445414U)
#define COLUMN_PHASE(n) (int32_t) PHASE_ACROSS(COLUMN_OF(n))
#define ROW_PHASE(n) (int32_t) PHASE_DOWN(ROW_OF(n))

static const struct {
    alignas(64) int32_t columns[256], rows[256];
} phases = {{ALL_256(COLUMN_PHASE)}, {ALL_256(ROW_PHASE)}};

/* What is fixed for one tile. */
typedef struct encoder {
    bool dither, blue_first, has_no_curve;
    vi phase;
} encoder;

/* Where a tile's pixels go. */
typedef struct destination {
    char *corner;
    ptrdiff_t pitch;
    bool is_streamed; /* past the cache */
} destination;

INLINE destination destination_of(const tile *t) {
    /* A larger picture would push the textures out of the cache. */
    enum { MOST_CACHED_PIXELS = 2000000 };
    const adj_target *target = &t->pass->frame->target;
    ptrdiff_t pitch = target->pitch ? target->pitch : 4 * (ptrdiff_t)target->width;
    char *corner = (char *)target->pixels + t->y * pitch + 4 * t->x;
    return (destination){corner, pitch,
                         (size_t)target->width * target->height > MOST_CACHED_PIXELS &&
                             ((uintptr_t)corner | (uintptr_t)pitch) % 64 == 0};
}

/* A tile has as many cache lines as quads. Fetching one while each is encoded hides their wait. */
INLINE void prefetch_destination(destination to, size_t quad) {
    enum { LINES_A_ROW = TILE * 4 / 64 };
    if (!to.is_streamed)
        __builtin_prefetch(
            to.corner + (ptrdiff_t)(quad / LINES_A_ROW) * to.pitch + quad % LINES_A_ROW * 64, 1);
}

INLINE encoder start_encoder(const tile *t) {
    const adj_frame *f = t->pass->frame;
    return (encoder){f->dither, f->target.format == ADJ_FORMAT_BGRA8, f->display_values,
                     vi_splat((int32_t)(PHASE_ACROSS(t->x) + PHASE_DOWN(t->y)))};
}

/* From 0..1 to 0..255. The polynomial in sqrt(x) fits the curve to a twelfth of a step. */
INLINE vf encode_srgb(vf x) {
    vf s = vf_sqrt(x);
    vf curve = (-10.228918f + 387.09137f * s) +
               x * ((-357.76175f + 518.1774f * s) + x * (-414.1432f + 131.94748f * s));
    return vf_select(vf_less(x, vf_splat(0.0031308f)), x * (12.92f * 255), curve);
}

INLINE v3 encode_colour(v3 colour) {
    colour = v3_saturate(colour);
    return (v3){encode_srgb(colour.x), encode_srgb(colour.y), encode_srgb(colour.z)};
}

/* For a colour from 0 to 1. */
INLINE vf steps_in_channel(encoder e, vf value) {
    return __builtin_expect(e.has_no_curve, 0) ? value * 255 : encode_srgb(value);
}

INLINE v3 steps_in_range(encoder e, v3 colour) {
    if (__builtin_expect(e.has_no_curve, 0)) return v3_scale(colour, vf_splat(255));
    return (v3){encode_srgb(colour.x), encode_srgb(colour.y), encode_srgb(colour.z)};
}

INLINE v3 steps_of(encoder e, v3 colour) { return steps_in_range(e, v3_saturate(colour)); }

/* It stays under half a step, so an exact colour stays exact. */
INLINE vf dither_noise(encoder e, size_t pixel) {
    vi phase = e.phase + vi_load(phases.columns + column_slot(pixel)) +
               vi_load(phases.rows + row_slot(pixel));
    return vf_from_int(phase) * (0.41f / 0x1p31f);
}

INLINE vi pack_colour(encoder e, size_t pixel, v3 steps) {
    if (e.dither) steps = v3_add(steps, v3_grey(dither_noise(e, pixel)));
    if (e.blue_first) steps = (v3){steps.z, steps.y, steps.x};
    return vi_round(steps.x) | vi_shift_up(vi_round(steps.y), 8) |
           vi_shift_up(vi_round(steps.z), 16);
}

INLINE vi pack_steps(encoder e, size_t pixel, v3 steps, vf alpha) {
    return pack_colour(e, pixel, steps) | vi_shift_up(vi_round(alpha * 255), 24);
}

INLINE vi pack_opaque_steps(encoder e, size_t pixel, v3 steps) {
    return pack_colour(e, pixel, steps) | vi_shift_up(vi_splat(255), 24);
}

INLINE int32_t *place_of(tile_pixels out, size_t pixel) {
    return &out[pixel / 256 * QUAD + pixel % 16 / QUAD][pixel % 256 / 16 * QUAD];
}

INLINE void store_pixels(tile_pixels out, size_t pixel, vi packed) {
    int32_t *to = place_of(out, pixel);
    UNROLL
    for (size_t line = 0; line < LANES / QUAD; line++)
        memcpy(to + line * TILE, (int32_t *)&packed + line * QUAD, QUAD * sizeof *to);
}

INLINE vi load_pixels(tile_pixels from, size_t pixel) {
    vi packed;
    UNROLL
    for (size_t line = 0; line < LANES / QUAD; line++)
        memcpy((int32_t *)&packed + line * QUAD, place_of(from, pixel) + line * TILE,
               QUAD * sizeof(int32_t));
    return packed;
}

#endif
