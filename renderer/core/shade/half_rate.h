/* Shading at half rate, a shortcut for surfaces that vary slowly across the screen. In: a batch of
 * whole quads. Out: their colours. The two ends of each row are shaded, and the two pixels between
 * only if the ends differ. */
#ifndef SHADE_HALF_RATE_H
#define SHADE_HALF_RATE_H

#include "material.h"

enum { END_PIXELS = 0x9999, MIDDLE_PIXELS = 0x6666, HALF_QUAD = QUAD_PIXELS / 2 };

/* The ends of a row may differ by this share of their light, and by this much in the dark. */
#define HALF_RATE_CONTRAST 0.15f
#define HALF_RATE_DARK 0.004f

/* Water's ripples lie across the screen, and its reflection is drawn at half size. A magnified map
 * does not suit it: so many of its quads are shaded again that nothing is saved. A lamp's pool
 * of light may be narrow enough to fall between the two ends. */
INLINE bool suits_half_rate(const pass *p, const prepared_draw *d) {
    const adj_material *m = d->material;
    return d->lighting == LIGHTING_PBR && !p->lights->has_local_lamps &&
           (is_pure_mirror(m) || (!d->maps && !needs(d, VARYING_COLOUR) && !d->transmits));
}

static void pick_fragments(const fragment_list *from, size_t first, size_t count, uint32_t pixels,
                           fragment_list *to) {
    pick_pixels((const float *)(const void *)from->records + first, count, pixels,
                (float *)(void *)to->records + to->count);
    pick_pixels(from->x + first, count, pixels, to->x + to->count);
    pick_pixels(from->y + first, count, pixels, to->y + to->count);
    to->count += count / 2;
}

/* Fills one quad from its ends, and returns whether any two of them differ. */
INLINE bool interpolate_rows(const stream ends[3], size_t first, stream out[3]) {
    vf across = vf_from_int(pixel_columns(0)) / (QUAD - 1);
    vmask differs = mask_from_bits(0);
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
        UNROLL
        for (int c = 0; c < 3; c++) {
            vi placed =
                (vi)vf_expand(END_PIXELS & ALL_LANES, vf_load(ends[c] + (first + part) / 2));
            vf left = (vf)vi_spread(placed, 0), right = (vf)vi_spread(placed, QUAD - 1);
            vf_store(out[c] + first + part, vf_mix(left, right, across));
            differs =
                mask_or(differs, vf_less(vf_min(left, right) * HALF_RATE_CONTRAST + HALF_RATE_DARK,
                                         vf_abs(right - left)));
        }
    }
    return mask_any(differs);
}

INLINE void replace_middles(const stream middles[3], size_t at, size_t first, stream out[3]) {
    const uint32_t lanes = MIDDLE_PIXELS & ALL_LANES;
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
        UNROLL
        for (int c = 0; c < 3; c++)
            vf_store(out[c] + first + part,
                     vf_select(mask_from_bits(lanes),
                               vf_expand(lanes, vf_load(middles[c] + at + part / 2)),
                               vf_load(out[c] + first + part)));
    }
}

/* Returns how many fragments it shaded. The batch ends with the fragments that it began with. */
static size_t shade_at_half_rate(const tile *t, const tile_samples *s, const prepared_draw *d,
                                 batch *b, shaded *out) {
    const fragment_list all = b->fragments;
    shaded some;
    b->fragments.count = 0;
    pick_fragments(&all, 0, all.count, END_PIXELS, &b->fragments);
    b->fragments.whole_quads = false;
    shade_batch(t, s, d, b, &some);

    size_t firsts[BATCH / QUAD_PIXELS], count = 0;
    for (size_t first = 0; first < all.count; first += QUAD_PIXELS) {
        firsts[count] = first;
        count += interpolate_rows(some.colour, first, out->colour);
    }
    b->fragments.count = 0;
    for (size_t i = 0; i < count; i++)
        pick_fragments(&all, firsts[i], QUAD_PIXELS, MIDDLE_PIXELS, &b->fragments);
    if (count) shade_batch(t, s, d, b, &some);
    for (size_t i = 0; i < count; i++)
        replace_middles(some.colour, i * HALF_QUAD, firsts[i], out->colour);
    b->fragments = all;
    return all.count / 2 + count * HALF_QUAD;
}

#endif
