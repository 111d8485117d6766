/* Resolve. In: a tile's sums of light. Out: its pixels over the backdrop, in the caller's buffer.
 */
#ifndef ADJ_OUTPUT_RESOLVE_H
#define ADJ_OUTPUT_RESOLVE_H

#include "backdrop.h"
#include "core/shade/shade.h"

/* How much of the backdrop shows. */
INLINE v3 open_share(worker *w, size_t pixel, int samples) {
    bool layered = w->layer_count && w->layer_counts[pixel / LANES];
    vf shares[3];
    UNROLL
    for (int c = 0; c < 3; c++) {
        shares[c] = c ? shares[0] : vf_splat(0);
        if (c && !(layered && w->tinted)) continue;
        vf sum = vf_splat(0);
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            vmask open = vi_negative(vi_load(layer_rows(w->opaque, sample) + pixel));
            sum += vf_if(open, layered ? vf_load(w->clearness[sample][c] + pixel) : vf_splat(1));
        }
        shares[c] = sum * (1.0f / (float)samples);
    }
    return (v3){shares[0], shares[1], shares[2]};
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
 * pixel as far as the backdrop shows in it. An untouched pixel must equal bare_backdrop()'s. */
INLINE vi finish_pixels(worker *w, backdrop *b, size_t pixel, v3 colour, v3 open) {
    vf share = (open.x + open.y + open.z) / 3, alpha = vf_splat(1);
    vmask bare = mask_and(vf_equal(share, vf_splat(1)), vf_equal(v3_largest(colour), vf_splat(0)));
    colour =
        v3_add(colour, v3_mul(backdrop_colour(w, b, pixel), v3_scale(open, vf_splat(b->alpha))));
    if (b->alpha < 1) { /* a highlight on clear glass needs alpha of its own to be seen */
        alpha = vf_saturate(vf_max(1 - share * (1 - b->alpha), v3_largest(colour)));
        colour = v3_scale(colour, 1 / vf_max(alpha, vf_splat(1e-6f)));
    }
    vf dimming = 1 - share * (1 - vignette_at(b, pixel));
    vi packed = pack_steps(b->encoder, pixel, v3_scale(encode_colour(colour), dimming), alpha);
    return mask_any(bare) ? vi_select(bare, bare_backdrop(w, b, pixel), packed) : packed;
}

INLINE void resolve_pixels(worker *w, int samples) {
    backdrop behind = start_backdrop(w);
    bool flat = backdrop_is_flat(w->pass);
    vi bare = flat ? bare_backdrop(w, &behind, 0) : vi_splat(0);
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        vi all = vi_splat(NO_ROW), any = vi_splat(0);
        UNROLL
        for (int sample = 0; sample < samples; sample++) {
            all &= vi_load(layer_rows(w->opaque, sample) + pixel);
            any |= vi_load(layer_rows(w->opaque, sample) + pixel);
        }
        if (mask_all(vi_negative(all)) && !w->layer_counts[pixel / LANES]) {
            store_pixels(w, pixel, flat ? bare : bare_backdrop(w, &behind, pixel));
            continue;
        }
        v3 colour = {take_sum(w, 0, pixel), take_sum(w, 1, pixel), take_sum(w, 2, pixel)};
        if (mask_any(vi_negative(any)))
            store_pixels(w, pixel,
                         finish_pixels(w, &behind, pixel, colour, open_share(w, pixel, samples)));
        else
            store_pixels(w, pixel,
                         pack_steps(behind.encoder, pixel, encode_colour(colour), vf_splat(1)));
    }
}

/* A picture this large would push the textures out of the cache, and so is written past it. */
enum { STREAMED_PIXELS = 4 << 20 };

/* With a `step` of 0, every row is the first. */
INLINE void copy_out(const worker *w, size_t step) {
    const adj_target *t = &w->pass->frame->target;
    ptrdiff_t pitch = t->pitch ? t->pitch : 4 * (ptrdiff_t)t->width;
    char *corner = (char *)t->pixels + w->y * pitch + 4 * w->x;
    size_t bytes = 4 * (size_t)w->width;
    bool streamed = (size_t)t->width * t->height > STREAMED_PIXELS &&
                    ((uintptr_t)corner | (uintptr_t)pitch) % 64 == 0;
    for (int32_t y = 0, height = w->height; y < height; y++) {
        char *to = corner + y * pitch;
        const int32_t *from = w->pixels[(size_t)y * step];
        if (bytes < sizeof *w->pixels) {
            memcpy(to, from, bytes);
            continue;
        }
        UNROLL
        for (size_t x = 0; x < TILE; x += LANES) {
            vi pixels = vi_load(from + x);
            if (streamed)
                vi_stream(to + 4 * x, pixels);
            else
                memcpy(to + 4 * x, &pixels, sizeof pixels);
        }
    }
    if (streamed) finish_streaming();
}

static void resolve_tile(worker *w, bool drawn) {
    bool flat = !drawn && backdrop_is_flat(w->pass);
    backdrop behind = start_backdrop(w);
    if (flat) {
        vi bare = bare_backdrop(w, &behind, 0);
        for (size_t x = 0; x < TILE; x += LANES) vi_store(w->pixels[0] + x, bare);
    } else if (!drawn) {
        for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += QUAD_PIXELS) {
            UNROLL
            for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
                store_pixels(w, pixel + part, bare_backdrop(w, &behind, pixel + part));
        }
    } else if (w->pass->samples == 1) {
        resolve_pixels(w, 1);
    } else {
        resolve_pixels(w, MAX_SAMPLES);
    }
    copy_out(w, flat ? 0 : 1);
}

#endif
