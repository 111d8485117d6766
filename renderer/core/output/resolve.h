/* Resolve. In: a tile's sums of light. Out: its pixels over the backdrop, in the caller's buffer.
 */
#ifndef ADJ_OUTPUT_RESOLVE_H
#define ADJ_OUTPUT_RESOLVE_H

#include "core/state/hooks.h"
#include "flatten.h"
#include "over_splats.h"

/* How much of the backdrop shows where nothing is blended. */
INLINE v3 open_share(const tile_samples *s, size_t pixel, int samples) {
    vf sum = vf_splat(0);
    UNROLL
    for (int sample = 0; sample < samples; sample++)
        sum += vf_if(vi_negative(vi_load(layer_records(s->opaque, sample) + pixel)), vf_splat(1));
    return v3_grey(sum * (1.0f / (float)samples));
}

INLINE vf take_sum(tile_light *light, int c, size_t pixel) {
    vf sum = vf_from_int(vi_load(light->sums[c] + pixel)) * (1 / SUM_ONE);
    vi_store(light->sums[c] + pixel, vi_splat(0));
    return sum;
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

/* With a lattice, the tile starts as the bare backdrop. */
INLINE vi untouched_pixels(backdrop *b, tile_pixels out, size_t pixel) {
    return b->on_lattice ? load_pixels(out, pixel) : bare_backdrop(b, pixel);
}

static bool shows_backdrop(const pass *p, const tile_samples *s) {
    vi any = vi_splat(0);
    for (size_t quad = 0; quad < TILE_PIXELS / QUAD_PIXELS; quad++) {
        if (finds_patches(p) && s->quad_groups[quad] >= 0) continue;
        for (int sample = 0; sample < p->samples; sample++)
            for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
                any |= vi_load(layer_records(s->opaque, sample) + quad * QUAD_PIXELS + part);
        if (mask_any(vi_negative(any))) return true;
    }
    return false;
}

static void report_lattice(const tile *t, const tile_samples *s) {
    for (uint32_t y = 0; y < TILE; y++)
        for (uint32_t x = 0; x < TILE; x++)
            if (!s || layer_records(s->opaque, 0)[pixel_index(x, y)] == NO_RECORD)
                report_shortcut(t, (int32_t)x, (int32_t)y, ADJ_SHORTCUT_LATTICE);
}

/* Lays the light in `colour` over the share of the backdrop that is `open`. The vignette dims a
 * pixel as far as the backdrop shows in it. An untouched pixel must be as in an empty tile. */
INLINE vi finish_pixels(backdrop *b, tile_pixels out, size_t pixel, v3 colour, v3 open) {
    vf share = (open.x + open.y + open.z) / 3, alpha = vf_splat(1);
    vmask bare =
        mask_and(vf_equal(share, vf_splat(1)), vf_equal(v3_largest(v3_abs(colour)), vf_splat(0)));
    colour = v3_add(colour, v3_mul(backdrop_colour(b, pixel), v3_scale(open, vf_splat(b->alpha))));
    if (b->alpha < 1) { /* a highlight on clear glass needs alpha of its own to be seen */
        alpha = vf_saturate(vf_max(1 - share * (1 - b->alpha), v3_largest(colour)));
        colour = v3_scale(colour, 1 / vf_max(alpha, vf_splat(1e-6f)));
    }
    vf dimming = 1 - share * (1 - vignette_at(b, pixel));
    vi packed =
        pack_steps(b->encoder, pixel, v3_scale(steps_of(b->encoder, colour), dimming), alpha);
    return mask_any(bare) ? vi_select(bare, untouched_pixels(b, out, pixel), packed) : packed;
}

/* Rounded as a fragment's share of a sum is. */
INLINE vf as_summed(vf x, int samples) {
    return vf_from_int(vi_round(x * (SUM_ONE / (float)samples))) * ((float)samples / SUM_ONE);
}

/* On a lattice the bare backdrop is tone mapped and then interpolated, and behind a layer it is the
 * other way round. A sample with no layer must take the first way, whichever vector it is in. */
INLINE vmask is_untouched(const pass *p, const sample_light *from, size_t pixel, v3 open) {
    vf light = v3_largest(v3_abs(load_planes(from->display, pixel, true)));
    if (p->tone_maps) light += v3_largest(v3_abs(load_planes(from->scene, pixel, true)));
    return mask_and(vf_equal(open.x + open.y + open.z, vf_splat(3)), vf_equal(light, vf_splat(0)));
}

/* Each sample gives what it adds to the bare backdrop, so a pixel with no layer of its own comes
 * out as it would through the sums. */
INLINE vi finish_blended(backdrop *b, const tile_samples *s, const tile_light *light,
                         tile_pixels out, size_t pixel, int samples) {
    v3 bare = v3_scale(backdrop_colour(b, pixel), vf_splat(b->alpha)), added[MAX_SAMPLES],
       open[MAX_SAMPLES];
    for (int sample = 0; sample < samples; sample++) {
        flat_sample flat = flatten_sample(b, s, light, pixel, sample);
        v3 x = v3_sub(v3_saturate(flat.colour), v3_mul(flat.open, bare));
        if (b->on_lattice)
            x = v3_select(is_untouched(b->tile->pass, &light->samples[sample], pixel, flat.open),
                          v3_grey(vf_splat(0)), x);
        added[sample] =
            (v3){as_summed(x.x, samples), as_summed(x.y, samples), as_summed(x.z, samples)};
        open[sample] = flat.open;
        if (samples == 1 || !light->split[pixel / LANES])
            return finish_pixels(b, out, pixel, added[0], open[0]);
        if (!light->splats) continue;
        vf weight = weight_behind_splats(light->splats, pixel, sample);
        added[sample] = v3_scale(added[sample], weight);
        open[sample] = v3_scale(open[sample], weight);
    }
    return finish_pixels(b, out, pixel, mean_of_four(added), mean_of_four(open));
}

INLINE void resolve_pixels(backdrop behind, const tile_samples *s, tile_light *light,
                           tile_pixels out, int samples) {
    bool flat = backdrop_is_flat(behind.tile->pass), knows_quads = finds_patches(behind.tile->pass);
    vi bare = flat ? bare_backdrop(&behind, 0) : vi_splat(0);
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        if (is_blended(behind.tile->pass, s, pixel)) {
            store_pixels(out, pixel, finish_blended(&behind, s, light, out, pixel, samples));
            continue;
        }
        int32_t group = samples > 1 && knows_quads ? s->quad_groups[pixel / QUAD_PIXELS] : NO_GROUP;
        vi all = vi_splat(group < 0 ? NO_RECORD : 0), any = vi_splat(0);
        if (group == NO_GROUP) {
            UNROLL
            for (int sample = 0; sample < samples; sample++) {
                all &= vi_load(layer_records(s->opaque, sample) + pixel);
                any |= vi_load(layer_records(s->opaque, sample) + pixel);
            }
        }
        if (mask_all(vi_negative(all))) {
            if (!behind.on_lattice)
                store_pixels(out, pixel, flat ? bare : bare_backdrop(&behind, pixel));
            continue;
        }
        v3 colour = {take_sum(light, 0, pixel), take_sum(light, 1, pixel),
                     take_sum(light, 2, pixel)};
        if (mask_any(vi_negative(any)))
            store_pixels(out, pixel,
                         finish_pixels(&behind, out, pixel, colour, open_share(s, pixel, samples)));
        else
            store_pixels(
                out, pixel,
                pack_steps(behind.encoder, pixel, steps_of(behind.encoder, colour), vf_splat(1)));
    }
}

/* A picture this large would push the textures out of the cache, and so is written past it. */
enum { STREAMED_PIXELS = 4 << 20 };

/* With a `step` of 0, every row is the first. */
INLINE void copy_out(const tile *t, tile_pixels finished, size_t step) {
    const adj_target *target = &t->pass->frame->target;
    ptrdiff_t pitch = target->pitch ? target->pitch : 4 * (ptrdiff_t)target->width;
    char *corner = (char *)target->pixels + t->y * pitch + 4 * t->x;
    size_t bytes = 4 * (size_t)t->width;
    bool streamed = (size_t)target->width * target->height > STREAMED_PIXELS &&
                    ((uintptr_t)corner | (uintptr_t)pitch) % 64 == 0;
    for (int32_t y = 0, height = t->height; y < height; y++) {
        char *to = corner + y * pitch;
        const int32_t *from = finished[(size_t)y * step];
        if (bytes < sizeof *finished) {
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

/* Without samples the tile is empty. */
static void resolve_tile(const tile *t, const tile_samples *s, tile_light *light) {
    alignas(64) tile_pixels out;
    bool flat = !s && !light->splats && backdrop_is_flat(t->pass);
    backdrop_memory sky;
    backdrop behind = start_backdrop(t, &sky);
    if (behind.on_lattice && (!s || shows_backdrop(t->pass, s))) {
        fill_from_lattice(t, lattice_of(&behind), behind.encoder.dither, out);
        if (t->pass->debug.shortcuts) report_lattice(t, s);
    }
    if (flat) {
        vi bare = bare_backdrop(&behind, 0);
        for (size_t x = 0; x < TILE; x += LANES) vi_store(out[0] + x, bare);
    } else if (!s && !behind.on_lattice) {
        for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += QUAD_PIXELS) {
            UNROLL
            for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
                store_pixels(out, pixel + part, bare_backdrop(&behind, pixel + part));
        }
    } else if (s && t->pass->samples == 1) {
        resolve_pixels(behind, s, light, out, 1);
    } else if (s) {
        resolve_pixels(behind, s, light, out, MAX_SAMPLES);
    }
    for (size_t pixel = 0; light->splats && pixel < TILE_PIXELS; pixel += LANES)
        store_pixels(out, pixel,
                     lay_splats_over_pixels(light->splats, pixel, behind.encoder.blue_first,
                                            load_pixels(out, pixel)));
    copy_out(t, out, flat ? 0 : 1);
}

#endif
