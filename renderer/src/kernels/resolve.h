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
INLINE vf dither_noise(const worker *w, uint32_t pixel) {
    vu phase = (vu)(pixel_columns(pixel) + w->x) * 3242174889U +
               (vu)(pixel_rows(pixel) + w->y) * 2447445414U;
    return vf_from_int((vi)phase) * (0.41f / 0x1p31f);
}

INLINE vi pack_pixels(const worker *w, uint32_t pixel, v3 colour, vf alpha) {
    const adj_frame *f = w->pass->frame;
    colour = v3_saturate(colour);
    v3 steps = {encode_srgb(colour.x), encode_srgb(colour.y), encode_srgb(colour.z)};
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
INLINE vf screen_x(const worker *w, uint32_t pixel) {
    return vf_from_int(pixel_columns(pixel) * SUBPIXELS + pixel_centre(w->x, w->pass->width));
}
INLINE vf screen_y(const worker *w, uint32_t pixel) {
    return vf_from_int(pixel_rows(pixel) * SUBPIXELS + pixel_centre(w->y, w->pass->height));
}

/* Leaves the environment behind a batch's worth of pixels in `radiance`. */
static void look_at_environment(worker *w, uint32_t first) {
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

INLINE v3 backdrop_colour(worker *w, uint32_t pixel) {
    const pass *p = w->pass;
    v3 colour = shows_environment(p) ? v3_load(w->batch.radiance, pixel % BATCH)
                                     : v3_splat(p->frame->backdrop.colour);
    if (p->frame->backdrop.vignette == 0) return colour;
    vf x = screen_x(w, pixel) * (2.0f / SUBPIXELS / (float)p->width),
       y = screen_y(w, pixel) * (2.0f / SUBPIXELS / (float)p->height);
    vf inside = 1 - (x * x + y * y) * 0.5f;
    return v3_scale(colour, 1 - p->frame->backdrop.vignette * (1 - inside * inside));
}

/* How much of the backdrop shows. */
INLINE v3 open_share(worker *w, uint32_t pixel, int samples) {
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

INLINE vf take_sum(worker *w, int c, uint32_t pixel) {
    vf sum = vf_from_int(vi_load(w->sums[c] + pixel)) * (1 / SUM_ONE);
    vi_store(w->sums[c] + pixel, vi_splat(0));
    return sum;
}

/* With no `samples`, nothing was drawn in the tile. */
INLINE void resolve_pixels(worker *w, uint32_t end, int samples) {
    const pass *p = w->pass;
    float backing = shows_environment(p) ? 1 : clamp_f(p->frame->backdrop.colour[3], 0, 1);
    uint32_t environment_ready = ADJ_NONE;
    for (uint32_t pixel = 0; pixel < end; pixel += LANES) {
        v3 open = samples ? open_share(w, pixel, samples) : v3_grey(vf_splat(1));
        v3 colour = samples
                        ? (v3){take_sum(w, 0, pixel), take_sum(w, 1, pixel), take_sum(w, 2, pixel)}
                        : v3_grey(vf_splat(0));
        if (mask_any(vf_less(vf_splat(0), v3_largest(open)))) {
            if (shows_environment(p) && environment_ready != pixel / BATCH) {
                environment_ready = pixel / BATCH;
                look_at_environment(w, environment_ready * BATCH);
            }
            colour = v3_add(colour,
                            v3_mul(backdrop_colour(w, pixel), v3_scale(open, vf_splat(backing))));
        }
        vf alpha = vf_splat(1);
        if (backing < 1) { /* a highlight on clear glass needs alpha of its own to be seen */
            alpha = vf_saturate(
                vf_max(1 - (open.x + open.y + open.z) / 3 * (1 - backing), v3_largest(colour)));
            colour = v3_scale(colour, 1 / vf_max(alpha, vf_splat(1e-6f)));
        }
        vi packed = pack_pixels(w, pixel, colour, alpha);
        int32_t *to = &w->pixels[pixel_rows(pixel)[0]][pixel_columns(pixel)[0]];
        UNROLL
        for (int line = 0; line < LANES / QUAD; line++)
            memcpy(to + line * TILE, (int32_t *)&packed + line * QUAD, QUAD * sizeof *to);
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
    const adj_frame *f = w->pass->frame;
    bool flat = !drawn && !f->dither && f->backdrop.vignette == 0 && !shows_environment(w->pass);
    if (!drawn)
        resolve_pixels(w, flat ? LANES : TILE_PIXELS, 0);
    else if (w->pass->samples == 1)
        resolve_pixels(w, TILE_PIXELS, 1);
    else
        resolve_pixels(w, TILE_PIXELS, MAX_SAMPLES);
    for (int x = 0; flat && x < TILE; x += LANES)
        vi_store(w->pixels[0] + x, vi_splat(w->pixels[0][0]));
    copy_out(w, flat);
    finish_streaming();
}

#endif
