/* Moves a tile's values, which lie quad by quad, into a map, whose texels lie row by row. */
#ifndef OUTPUT_STORE_TEXELS_H
#define OUTPUT_STORE_TEXELS_H

#include "composite.h"

/* `corner` is where the tile's first pixel goes. The map must have room for the whole tile. */
INLINE void store_quad_rows(float *corner, int32_t stride, size_t pixel, vf values) {
    float *to = corner + pixel_rows(pixel)[0] * stride + pixel_columns(pixel)[0];
    UNROLL
    for (int32_t line = 0; line < LANES / QUAD; line++)
        memcpy(to + line * stride, (float *)&values + line * QUAD, QUAD * sizeof *to);
}

/* The same for texels of four floats, of which only those inside the tile are stored. */
INLINE void store_rgba(const tile *t, float *corner, int32_t stride, size_t pixel, v3 rgb,
                       vf alpha) {
    vf texels[4];
    transpose_fours((vf[]){rgb.x, rgb.y, rgb.z, alpha}, texels);
    int32_t left = pixel_columns(pixel)[0], top = pixel_rows(pixel)[0];
    UNROLL
    for (int32_t lane = 0; lane < LANES; lane++) {
        int32_t x = left + lane % QUAD, y = top + lane / QUAD;
        if (x < t->width && y < t->height)
            memcpy(corner + 4 * (y * stride + x),
                   (float *)&texels[lane % QUAD] + lane / QUAD * QUAD, 4 * sizeof *corner);
    }
}

static void clear_rgba(const tile *t, float *corner, int32_t stride) {
    for (int32_t y = 0; y < t->height; y++)
        memset(corner + 4 * y * stride, 0, 4 * (size_t)t->width * sizeof *corner);
}

/* Stores the tile's depths, as they are, in a square map. Without samples the tile is empty. */
static void store_depths(const tile *t, const tile_samples *s, float *map, int32_t size) {
    assert(size % TILE == 0);
    FOR_EACH_VECTOR (pixel, TILE_PIXELS)
        store_quad_rows(map + t->y * size + t->x, size, pixel,
                        s ? vf_load(layer_depths(s->opaque, 0) + pixel) : vf_splat(0));
}

/* What a render texture's r, g and b hold. */
typedef enum texel_content { LIGHT_SEEN, LIGHT_TAKEN_AWAY } texel_content;

/* NULL for a tile outside the texture's region. */
INLINE float *first_texel_of(const tile *t, const render_texture *m) {
    if (box_empty(clip_box(tile_box(t), m->region))) return NULL;
    return m->texels + 4 * ((t->y - m->region.top) * m->width[0] + t->x - m->region.left);
}

/* Alpha is how much the tile's surfaces hide. */
INLINE void store_in_render_texture(const tile *t, const tile_samples *s, const tile_light *light,
                                    const render_texture *m, texel_content content) {
    int32_t stride = m->width[0];
    float *corner = first_texel_of(t, m);
    if (!corner) return;
    if (!s) {
        clear_rgba(t, corner, stride);
        return;
    }
    FOR_EACH_VECTOR (pixel, TILE_PIXELS) {
        v3 through = load_transmittance(s, light, pixel);
        v3 rgb = content == LIGHT_SEEN ? load_planes(light->samples->display, pixel, true)
                                       : v3_sub(v3_grey(vf_splat(1)), through);
        vmask nothing_opaque = vi_negative(vi_load(layer_records(s->opaque, 0) + pixel));
        store_rgba(t, corner, stride, pixel, rgb,
                   1 - vf_if(nothing_opaque, (through.x + through.y + through.z) / 3));
    }
}

#endif
