/* Resolve. In: a tile's sums of light. Out: its pixels over the backdrop, in the caller's buffer.
 */
#ifndef ADJ_OUTPUT_RESOLVE_H
#define ADJ_OUTPUT_RESOLVE_H

#include "core/state/identify.h"
#include "flatten.h"
#include "lay_foreground.h"
#include "quad_colours.h"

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
        if (!light->foreground) continue;
        vf weight = weight_behind_foreground(light->foreground, pixel, sample);
        added[sample] = v3_scale(added[sample], weight);
        open[sample] = v3_scale(open[sample], weight);
    }
    return finish_pixels(b, out, pixel, mean_of_four(added), mean_of_four(open));
}

/* For a vector in which the backdrop or a translucent layer may show. */
INLINE void resolve_vector(backdrop *behind, const tile_samples *s, tile_light *light,
                           tile_pixels out, size_t pixel, int samples) {
    if (is_blended(behind->tile->pass, s, pixel)) {
        store_pixels(out, pixel, finish_blended(behind, s, light, out, pixel, samples));
        return;
    }
    v3 open = open_share(s, pixel, samples);
    if (mask_all(vf_equal(open.x, vf_splat(1)))) {
        if (!behind->on_lattice) store_pixels(out, pixel, bare_backdrop(behind, pixel));
        return;
    }
    v3 colour = {take_sum(light, 0, pixel), take_sum(light, 1, pixel), take_sum(light, 2, pixel)};
    store_pixels(out, pixel, finish_pixels(behind, out, pixel, colour, open));
}

typedef enum quad_cover { QUAD_BARE, QUAD_SOLID, QUAD_MIXED } quad_cover;

INLINE quad_cover cover_of_quad(const tile_samples *s, size_t first, int samples,
                                bool knows_groups) {
    int32_t group = knows_groups ? s->quad_groups[first / QUAD_PIXELS] : NO_GROUP;
    if (group != NO_GROUP) return group == EMPTY_QUAD ? QUAD_BARE : QUAD_SOLID;
    vi all = vi_splat(NO_RECORD), any = vi_splat(0);
    UNROLL
    for (int k = 0; k < samples * QUAD_PIXELS; k += LANES) {
        vi records = vi_load(layer_records(s->opaque, k / QUAD_PIXELS) + first + k % QUAD_PIXELS);
        all &= records;
        any |= records;
    }
    if (!mask_any(vi_negative(any))) return QUAD_SOLID;
    return mask_all(vi_negative(all)) ? QUAD_BARE : QUAD_MIXED;
}

INLINE bool is_quad_blended(const pass *p, const tile_samples *s, size_t first) {
    bool any = false;
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) any |= is_blended(p, s, first + part);
    return any;
}

/* Their sums are from 0 to 1 already, and are all that they show. */
INLINE void encode_solid_quads(encoder e, destination to, const uint8_t *quads, size_t count,
                               tile_light *light, tile_pixels out) {
    int red = e.blue_first ? 2 : 0;
    e.blue_first = false;
    for (size_t i = 0; i < count; i++) {
        size_t first = (size_t)quads[i] * QUAD_PIXELS;
        prefetch_destination(to, quads[i]);
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
            size_t pixel = first | part;
            v3 colour = {take_sum(light, red, pixel), take_sum(light, 1, pixel),
                         take_sum(light, 2 - red, pixel)};
            store_pixels(out, pixel, pack_opaque_steps(e, pixel, steps_in_range(e, colour)));
        }
    }
}

INLINE void resolve_pixels(backdrop behind, const tile_samples *s, tile_light *light,
                           tile_pixels out, int samples) {
    const pass *p = behind.tile->pass;
    bool flat = backdrop_is_flat(p), knows_groups = finds_patches(p),
         any_blended = has_blended_pixels(p, s);
    vi bare = flat ? bare_backdrop(&behind, 0) : vi_splat(0);
    uint8_t solid[TILE_PIXELS / QUAD_PIXELS];
    size_t solid_count = 0;
    for (size_t first = 0; first < TILE_PIXELS; first += QUAD_PIXELS) {
        quad_cover cover = any_blended && is_quad_blended(p, s, first)
                               ? QUAD_MIXED
                               : cover_of_quad(s, first, samples, samples > 1 && knows_groups);
        if (cover == QUAD_SOLID) {
            solid[solid_count++] = (uint8_t)(first / QUAD_PIXELS);
        } else if (cover == QUAD_BARE && flat) {
            UNROLL
            for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
                store_pixels(out, first | part, bare);
        } else if (cover == QUAD_MIXED || !behind.on_lattice) {
            for (size_t part = 0; part < QUAD_PIXELS; part += LANES)
                resolve_vector(&behind, s, light, out, first + part, samples);
        }
    }
    encode_solid_quads(behind.encoder, destination_of(behind.tile), solid, solid_count, light, out);
}

/* After the quad shader, what is left is the backdrop and the quads that have layers. */
static void resolve_around_quads(const backdrop *shared, const tile_samples *s, tile_light *light) {
    backdrop behind = *shared;
    bool flat = backdrop_is_flat(behind.tile->pass), any_layers = s->layer_count;
    vi bare = flat ? bare_backdrop(&behind, 0) : vi_splat(0);
    for (size_t first = 0; first < TILE_PIXELS; first += QUAD_PIXELS) {
        if (any_layers && quad_has_layers(s, first)) {
            for (size_t pixel = first; pixel < first + QUAD_PIXELS; pixel += LANES)
                store_pixels(light->pixels, pixel,
                             finish_blended(&behind, s, light, light->pixels, pixel, 1));
            continue;
        }
        if (cover_of_quad(s, first, 1, false) == QUAD_SOLID) continue;
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
            size_t pixel = first | part;
            vmask open = vi_negative(vi_load(layer_records(s->opaque, 0) + pixel));
            store_pixels(light->pixels, pixel,
                         vi_select(open, flat ? bare : bare_backdrop(&behind, pixel),
                                   load_pixels(light->pixels, pixel)));
        }
    }
}

/* With a `step` of 0, every row is the first. */
INLINE void copy_out(const tile *t, tile_pixels finished, size_t step) {
    destination out = destination_of(t);
    size_t bytes = 4 * (size_t)t->width;
    for (int32_t y = 0, height = t->height; y < height; y++) {
        char *to = out.corner + y * out.pitch;
        const int32_t *from = finished[(size_t)y * step];
        if (bytes < sizeof *finished) {
            memcpy(to, from, bytes);
            continue;
        }
        UNROLL
        for (size_t x = 0; x < TILE; x += LANES) {
            vi pixels = vi_load(from + x);
            if (out.is_streamed)
                vi_stream(to + 4 * x, pixels);
            else
                memcpy(to + 4 * x, &pixels, sizeof pixels);
        }
    }
    if (out.is_streamed) finish_streaming();
}

static void lay_foreground_over_tile(const foreground *front, bool blue_first, tile_pixels out) {
    FOR_EACH_VECTOR (pixel, TILE_PIXELS)
        store_pixels(out, pixel,
                     lay_foreground_over_pixels(front, pixel, blue_first, load_pixels(out, pixel)));
}

/* Without samples the tile is empty. */
static void resolve_tile(const tile *t, const tile_samples *s, tile_light *light) {
    int32_t(*out)[TILE] = light->pixels;
    bool flat = !s && !light->foreground && backdrop_is_flat(t->pass);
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
    } else if (s && light->is_encoded) {
        resolve_around_quads(&behind, s, light);
    } else if (s && t->pass->samples == 1) {
        resolve_pixels(behind, s, light, out, 1);
    } else if (s) {
        resolve_pixels(behind, s, light, out, MAX_SAMPLES);
    }
    if (light->foreground)
        lay_foreground_over_tile(light->foreground, behind.encoder.blue_first, out);
    copy_out(t, out, flat ? 0 : 1);
}

#endif
