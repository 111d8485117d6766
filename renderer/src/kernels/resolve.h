/* Resolve. In: a tile's sums of light. Out: sRGB pixels over the backdrop, in the caller's buffer.
 */
#ifndef ADJ_KERNELS_RESOLVE_H
#define ADJ_KERNELS_RESOLVE_H

#include "shade.h"

/* From 0..1 to 0..255. The polynomial in sqrt(x) was fitted to the curve, to a twelfth of a step.
 */
INLINE vf encode_srgb(vf x) {
    vf s = vf_sqrt(x);
    vf curve = (-10.228918f + 387.09137f * s) +
               x * ((-357.76175f + 518.1774f * s) + x * (-414.1432f + 131.94748f * s));
    return vf_select(vf_less(x, vf_splat(0.0031308f)), x * (12.92f * 255), curve);
}

/* The R2 low-discrepancy sequence. It stays under half a step, so an exact colour stays exact. */
INLINE vf dither_noise(const worker *w, size_t pixel) {
    vu phase = (vu)(pixel_columns(pixel) + w->x) * 3242174889U +
               (vu)(pixel_rows(pixel) + w->y) * 2447445414U;
    return vf_from_int((vi)phase) * (0.41f / 0x1p31f);
}

INLINE v3 encode_colour(v3 colour) {
    colour = v3_saturate(colour);
    return (v3){encode_srgb(colour.x), encode_srgb(colour.y), encode_srgb(colour.z)};
}

INLINE vi pack_steps(const worker *w, size_t pixel, v3 steps, vf alpha) {
    const adj_frame *f = w->pass->frame;
    if (f->dither) steps = v3_add(steps, v3_grey(dither_noise(w, pixel)));
    bool swap = f->target.format == ADJ_FORMAT_BGRA8;
    return vi_round(swap ? steps.z : steps.x) | vi_shift_up(vi_round(steps.y), 8) |
           vi_shift_up(vi_round(swap ? steps.x : steps.z), 16) |
           vi_shift_up(vi_round(alpha * 255), 24);
}

INLINE bool shows_environment(const pass *p) {
    return p->frame->backdrop.show_environment && p->frame->environment;
}

/* In subpixels from the centre of the screen. */
INLINE vf screen_x(const worker *w, size_t pixel) {
    return vf_from_int(pixel_columns(pixel) * SUBPIXELS + pixel_centre(w->x, w->pass->width));
}
INLINE vf screen_y(const worker *w, size_t pixel) {
    return vf_from_int(pixel_rows(pixel) * SUBPIXELS + pixel_centre(w->y, w->pass->height));
}

/* Leaves the environment behind a batch's worth of pixels in `radiance`. */
static void look_at_environment(worker *w, size_t first) {
    const pass *p = w->pass;
    batch *b = &w->batch;
    b->count = BATCH;
    for (uint32_t i = 0; i < BATCH; i += LANES) {
        v3 ray = v3_add(v3_scale(v3_splat(p->rays[0]), screen_x(w, first + i)),
                        v3_scale(v3_splat(p->rays[1]), screen_y(w, first + i)));
        v3_store(b->direction, i, v3_add(ray, v3_splat(p->rays[2])));
        vf_store(b->roughness + i, vf_saturate(vf_splat(p->frame->backdrop.blur)));
    }
    sample_radiance(b, p->frame->environment);
    for (uint32_t i = 0; i < BATCH; i += LANES)
        v3_store(b->radiance, i, v3_saturate(expose(p, v3_load(b->radiance, i))));
}

/* What a tile keeps from one vector of its backdrop to the next. */
typedef struct backdrop {
    bool environment;
    size_t batch_ready;
    float alpha, vignette;
    v3 steps; /* the colour, encoded */
} backdrop;

INLINE backdrop start_backdrop(const pass *p) {
    const adj_backdrop *b = &p->frame->backdrop;
    bool environment = shows_environment(p);
    float alpha = environment ? 1 : clamp_f(b->colour[3], 0, 1);
    return (backdrop){environment, SIZE_MAX, alpha, clamp_f(b->vignette, 0, 1),
                      encode_colour(alpha > 0 ? v3_splat(b->colour) : v3_grey(vf_splat(0)))};
}

/* A factor on the encoded colour, so that the bare backdrop needs no encoding at each pixel. */
INLINE vf vignette_at(const worker *w, const backdrop *b, size_t pixel) {
    if (b->vignette == 0) return vf_splat(1);
    vf x = screen_x(w, pixel) * (2.0f / SUBPIXELS / (float)w->pass->width);
    vf y = screen_y(w, pixel) * (2.0f / SUBPIXELS / (float)w->pass->height);
    vf inside = 1 - (x * x + y * y) * 0.5f;
    return 1 - b->vignette * (1 - inside * inside);
}

INLINE v3 backdrop_colour(worker *w, backdrop *b, size_t pixel) {
    if (b->environment && b->batch_ready != pixel / BATCH) {
        b->batch_ready = pixel / BATCH;
        look_at_environment(w, pixel / BATCH * BATCH);
    }
    return b->environment ? v3_load(w->batch.radiance, pixel % BATCH)
                          : v3_splat(w->pass->frame->backdrop.colour);
}

INLINE vi bare_backdrop(worker *w, backdrop *b, size_t pixel) {
    v3 steps = b->environment ? encode_colour(backdrop_colour(w, b, pixel)) : b->steps;
    return pack_steps(w, pixel, v3_scale(steps, vignette_at(w, b, pixel)), vf_splat(b->alpha));
}

/* How much of the backdrop shows. */
INLINE v3 open_share(worker *w, size_t pixel, int samples) {
    bool layered = w->layer_count && w->layer_counts[pixel / LANES];
    v3 share = v3_grey(vf_splat(0));
    UNROLL
    for (int sample = 0; sample < samples; sample++) {
        vmask open = vi_equal(vi_load(layer_rows(w->opaque, sample) + pixel), vi_splat(NO_ROW));
        v3 clear = v3_grey(vf_if(open, vf_splat(1.0f / (float)samples)));
        float(*c)[PLANE] = w->clearness[sample];
        share =
            v3_add(share, layered ? v3_mul(clear, (v3){vf_load(c[0] + pixel), vf_load(c[1] + pixel),
                                                       vf_load(c[2] + pixel)})
                                  : clear);
    }
    return share;
}

INLINE vf take_sum(worker *w, int c, size_t pixel) {
    vf sum = vf_from_int(vi_load(w->sums[c] + pixel)) * (1 / SUM_ONE);
    vi_store(w->sums[c] + pixel, vi_splat(0));
    return sum;
}

INLINE void store_pixels(worker *w, size_t pixel, vi packed) {
    int32_t *to = &w->pixels[pixel / 256 * QUAD + pixel % 16 / QUAD][pixel % 256 / 16 * QUAD];
    UNROLL
    for (size_t line = 0; line < LANES / QUAD; line++)
        memcpy(to + line * TILE, (int32_t *)&packed + line * QUAD, QUAD * sizeof *to);
}

/* Lays the light in `colour` over the share of the backdrop that is `open`. The vignette dims a
 * pixel as far as the backdrop shows in it, and an untouched one is just as bare_backdrop() has it.
 */
INLINE vi finish_pixels(worker *w, backdrop *b, size_t pixel, v3 colour, v3 open) {
    vf share = (open.x + open.y + open.z) / 3, alpha = vf_splat(1);
    vmask bare = mask_and(vf_equal(share, vf_splat(1)), vf_equal(v3_largest(colour), vf_splat(0)));
    colour =
        v3_add(colour, v3_mul(backdrop_colour(w, b, pixel), v3_scale(open, vf_splat(b->alpha))));
    if (b->alpha < 1) { /* a highlight on clear glass needs alpha of its own to be seen */
        alpha = vf_saturate(vf_max(1 - share * (1 - b->alpha), v3_largest(colour)));
        colour = v3_scale(colour, 1 / vf_max(alpha, vf_splat(1e-6f)));
    }
    vi packed = pack_steps(
        w, pixel, v3_scale(encode_colour(colour), 1 - share * (1 - vignette_at(w, b, pixel))),
        alpha);
    return mask_any(bare) ? vi_select(bare, bare_backdrop(w, b, pixel), packed) : packed;
}

INLINE bool backdrop_is_flat(const pass *p) {
    return !p->frame->dither && p->frame->backdrop.vignette == 0 && !shows_environment(p);
}

INLINE void resolve_pixels(worker *w, int samples) {
    backdrop behind = start_backdrop(w->pass);
    bool flat = backdrop_is_flat(w->pass);
    vi bare = flat ? bare_backdrop(w, &behind, 0) : vi_splat(0);
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        vi all = vi_splat(NO_ROW), any = vi_splat(0);
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            all &= vi_load(layer_rows(w->opaque, sample) + pixel);
            any |= vi_load(layer_rows(w->opaque, sample) + pixel);
        }
        if (mask_bits(vi_less(all, vi_splat(0))) == ALL_LANES && !w->layer_counts[pixel / LANES]) {
            store_pixels(w, pixel, flat ? bare : bare_backdrop(w, &behind, pixel));
            continue;
        }
        v3 colour = {take_sum(w, 0, pixel), take_sum(w, 1, pixel), take_sum(w, 2, pixel)};
        if (mask_any(vi_less(any, vi_splat(0))))
            store_pixels(w, pixel,
                         finish_pixels(w, &behind, pixel, colour, open_share(w, pixel, samples)));
        else
            store_pixels(w, pixel, pack_steps(w, pixel, encode_colour(colour), vf_splat(1)));
    }
}

/* A picture is larger than the cache, and is not read again here, so whole lines are streamed. */
static void copy_out(const worker *w, bool one_row) {
    const adj_target *t = &w->pass->frame->target;
    ptrdiff_t pitch = t->pitch ? t->pitch : 4 * (ptrdiff_t)t->width;
    for (int32_t y = 0; y < w->height; y++) {
        char *to = (char *)t->pixels + (w->y + y) * pitch + 4 * w->x;
        const int32_t *from = w->pixels[one_row ? 0 : y];
        if (w->width == TILE && (uintptr_t)to % 64 == 0) {
            UNROLL
            for (int x = 0; x < TILE; x += LANES) vi_stream(to + 4 * x, vi_load(from + x));
        } else {
            memcpy(to, from, 4 * (size_t)w->width);
        }
    }
}

static void resolve_tile(worker *w, bool drawn) {
    bool flat = !drawn && backdrop_is_flat(w->pass);
    backdrop behind = start_backdrop(w->pass);
    if (flat) {
        vi bare = bare_backdrop(w, &behind, 0);
        for (size_t x = 0; x < TILE; x += LANES) vi_store(w->pixels[0] + x, bare);
    } else if (!drawn) {
        for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES)
            store_pixels(w, pixel, bare_backdrop(w, &behind, pixel));
    } else if (w->pass->samples == 1) {
        resolve_pixels(w, 1);
    } else {
        resolve_pixels(w, MAX_SAMPLES);
    }
    copy_out(w, flat);
    finish_streaming();
}

#endif
