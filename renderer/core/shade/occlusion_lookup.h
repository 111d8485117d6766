/* In: a batch's places in the picture. Out: what the occlusion map has there. */
#ifndef ADJ_SHADE_OCCLUSION_LOOKUP_H
#define ADJ_SHADE_OCCLUSION_LOOKUP_H

#include "core/state/layout.h"
#include "light_lookup.h"

typedef struct map_place {
    int32_t corners[LANES];
    vf across, down;
} map_place;

INLINE void find_texel(const tile *t, const batch *b, size_t i, vf *x, vf *y) {
    const float *scale = t->pass->maps->occlusion.scale;
    *x = (vf_load(b->x + i) + ((float)(t->x + TILE_MIDDLE) + 0.5f)) * scale[0] - 0.5f;
    *y = (vf_load(b->y + i) + ((float)(t->y + TILE_MIDDLE) + 0.5f)) * scale[1] - 0.5f;
}

INLINE map_place place_in_map(const tile *t, const batch *b, size_t i) {
    const occlusion_map *m = &t->pass->maps->occlusion;
    vf x, y;
    find_texel(t, b, i, &x, &y);
    x = vf_clamp(x, 0, (float)m->width - 1.01f);
    y = vf_clamp(y, 0, (float)m->height - 1.01f);
    map_place p = {{0}, x - vf_floor(x), y - vf_floor(y)};
    vi_store(p.corners, halves_dot(vi_truncate(y), vi_splat(m->stride)) + vi_truncate(x));
    return p;
}

/* To `open`. A texel counts as far as it is at the fragment's distance; with none, all is open. */
static void sample_occlusion(const tile *t, batch *b) {
    const occlusion_map *m = &t->pass->maps->occlusion;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        map_place p = place_in_map(t, b, i);
        vf distance = row_times_point(m->forward, v3_load(b->varyings + VARYING_POSITION, i));
        vf tolerance =
            1 / (m->perspective ? distance * (16 * m->texel_size) : vf_splat(16 * m->texel_size));
        vf sum = vf_splat(1e-4f), total = sum;
        UNROLL
        for (int32_t row = 0; row < 2; row++) {
            vf loaded[4], texels[4];
            load_fours(m->texels + 2 * row * m->stride, 2 * sizeof(float), p.corners, loaded);
            transpose_fours(loaded, texels);
            UNROLL
            for (size_t column = 0; column < 2; column++) {
                vf gap = (texels[2 * column] - distance) * tolerance;
                vf weight = vf_max(1 - gap * gap, vf_splat(0)) *
                            (column ? p.across + 0.01f : 1.01f - p.across) *
                            (row ? p.down + 0.01f : 1.01f - p.down);
                sum += weight * texels[2 * column + 1];
                total += weight;
            }
        }
        vf_store(b->open + i, sum / total);
    }
}

/* From `base` to `colour`, for points that have no normals. */
static void light_by_relief(const tile *t, batch *b) {
    const occlusion_map *m = &t->pass->maps->occlusion;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf x, y;
        find_texel(t, b, i, &x, &y);
        vf light = look_up_plane(m->relief, m->width, m->height, m->stride, x, y);
        v3_store(b->colour, i, v3_scale(v3_load(b->base, i), light));
    }
}

#endif
