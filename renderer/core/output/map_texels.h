/* In: a finished tile of a pass that prepares light, with no samples if it is empty. Out: its part
 * of that pass's map. */
#ifndef ADJ_OUTPUT_MAP_TEXELS_H
#define ADJ_OUTPUT_MAP_TEXELS_H

#include "composite.h"

/* Puts each row of a vector of pixels in its place. */
INLINE void store_quad_rows(float *corner, int32_t stride, size_t pixel, vf values) {
    float *to = corner + pixel_rows(pixel)[0] * stride + pixel_columns(pixel)[0];
    UNROLL
    for (int32_t line = 0; line < LANES / QUAD; line++)
        memcpy(to + line * stride, (float *)&values + line * QUAD, QUAD * sizeof *to);
}

/* The map has room for whole tiles. Those at its sides fill their part of the margin. */
static void export_distances(const tile *t, const tile_samples *s) {
    const occlusion_map *m = t->pass->drawn;
    float *corner = m->distances + t->y * m->stride + t->x;
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES) {
        vf depth = s ? vf_load(layer_depths(s->opaque, 0) + pixel) : vf_splat(-1),
           offset = depth - m->from_depth[0];
        vf distance = vf_min(m->perspective ? m->from_depth[1] / offset : m->from_depth[1] * offset,
                             vf_splat(NOTHING_THERE));
        vmask drawn = mask_and(vf_at_most(vf_splat(0), depth),
                               vi_less(pixel_columns(pixel), vi_splat(t->width)));
        store_quad_rows(corner, m->stride, pixel,
                        vf_select(drawn, distance, vf_splat(NOTHING_THERE)));
    }
    for (int32_t y = 0; y < t->height; y++) {
        for (int32_t x = -m->margin; t->x == 0 && x < 0; x++)
            corner[y * m->stride + x] = NOTHING_THERE;
        for (int32_t x = TILE; t->x + TILE >= m->width && x < TILE + m->margin; x++)
            corner[y * m->stride + x] = NOTHING_THERE;
    }
}

static void export_lamp_depths(const tile *t, const tile_samples *s) {
    const lamp_map *m = t->pass->drawn;
    for (size_t pixel = 0; pixel < TILE_PIXELS; pixel += LANES)
        store_quad_rows(m->depths + t->y * m->size + t->x, m->size, pixel,
                        s ? vf_load(layer_depths(s->opaque, 0) + pixel) : vf_splat(0));
}

INLINE v3 load_clearness(const tile_samples *s, const tile_light *light, size_t pixel) {
    const float(*planes)[PLANE] = light->samples->clearness;
    return (v3){vf_load(planes[0] + pixel), vf_load(planes[s->tinted ? 1 : 0] + pixel),
                vf_load(planes[s->tinted ? 2 : 0] + pixel)};
}

/* For a light's pass, the colour is what glass takes from the light. */
static void export_light_texels(const tile *t, const tile_samples *s, const tile_light *light) {
    const light_map *m = t->pass->drawn;
    float *corner = m->texels + 4 * ((t->y - m->region.top) * m->width[0] + t->x - m->region.left);
    for (int32_t y = 0; y < t->height && !s; y++)
        memset(corner + 4 * y * m->width[0], 0, 4 * (size_t)t->width * sizeof *corner);
    for (size_t pixel = 0; pixel < TILE_PIXELS && s; pixel += LANES) {
        const float(*given)[PLANE] = light->samples->given;
        v3 clear = load_clearness(s, light, pixel),
           colour = {vf_load(given[0] + pixel), vf_load(given[1] + pixel),
                     vf_load(given[2] + pixel)};
        if (t->pass->kind == PASS_TINT) colour = v3_sub(v3_grey(vf_splat(1)), clear);
        vf open = vf_if(vi_negative(vi_load(layer_rows(s->opaque, 0) + pixel)),
                        (clear.x + clear.y + clear.z) / 3),
           texels[4];
        transpose_fours((vf[]){colour.x, colour.y, colour.z, 1 - open}, texels);
        int32_t left = pixel_columns(pixel)[0], top = pixel_rows(pixel)[0];
        UNROLL
        for (int32_t lane = 0; lane < LANES; lane++)
            if (left + lane % QUAD < t->width && top + lane / QUAD < t->height)
                memcpy(corner + 4 * ((top + lane / QUAD) * m->width[0] + left + lane % QUAD),
                       (float *)&texels[lane % QUAD] + lane / QUAD * QUAD, 4 * sizeof *corner);
    }
}

static void clear_bundle_tile(const tile *t) {
    const bundle *rays = t->pass->drawn;
    for (int32_t y = 0; y < TILE; y++)
        memset(rays->depths + (t->y + y) * rays->size + t->x, 0, TILE * sizeof *rays->depths);
}

INLINE vi pack_light(v3 light) {
    light = (v3){usable_light(light.x), usable_light(light.y), usable_light(light.z)};
    vi exponent = ((vi)vf_max(v3_largest(light), vf_splat(1e-20f)) >> 23) + 1;
    light = v3_scale(light, (vf)vi_shift_up(254 - exponent, 23) * 255);
    return vi_round(light.x) | vi_shift_up(vi_round(light.y), 8) |
           vi_shift_up(vi_round(light.z), 16) | vi_shift_up(exponent, 24);
}

/* In place of compositing. Layers past the last place take it over, so it ends with the farthest.
 */
static void export_bundle_runs(const tile *t, const float *layer, int32_t index, const run *runs,
                               const run *end, batch *b) {
    const bundle *rays = t->pass->drawn;
    int32_t(*packed)[BATCH] = b->taps->weights, place = min_i(max_i(index, 0), BUNDLE_LAYERS - 1);
    for (size_t i = 0; i < b->count; i += LANES) {
        vi_store(packed[0] + i, pack_light(v3_load(b->colour, i)));
        vi_store(packed[1] + i, pack_light(v3_load(b->passes, i)));
    }
    for (size_t at = 0; runs < end; runs++) {
        for (size_t i = 0; i < (runs->full_pixels ? runs->full_pixels : LANES); i++) {
            if (!(runs->lanes >> i % LANES & 1)) continue;
            size_t pixel = runs->sample_and_pixel + i;
            int32_t texel = (t->y + places.rows[row_slot(pixel)]) * rays->size + t->x +
                            places.columns[column_slot(pixel)];
            rays->depths[texel][place] =
                (uint16_t)(clamp_f(layer_depths(layer, 0)[pixel] * 65535, 1, 65535) + 0.5f);
            rays->light[texel][place][0] = packed[0][at];
            rays->light[texel][place][1] = packed[1][at++];
        }
    }
}

#endif
