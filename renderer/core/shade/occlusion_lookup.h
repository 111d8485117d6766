/* In: fragments' places in the picture. Out: what the occlusion map has there. */
#ifndef SHADE_OCCLUSION_LOOKUP_H
#define SHADE_OCCLUSION_LOOKUP_H

#include "core/state/layout.h"
#include "render_texture_lookup.h"

/* A texel counts for nothing once its distance differs from the fragment's by this many texel
 * widths: a slope of 86 degrees. Any steeper, and it is taken to be another surface. */
#define OCCLUSION_EDGE_TEXELS 16

typedef struct texel_place {
    vf x, y; /* from the first texel's centre */
} texel_place;

INLINE texel_place place_in_occlusion_map(const tile *t, const fragment_list *f, size_t i) {
    const occlusion_map *m = &t->pass->inputs->occlusion;
    float scale_x = (float)m->width / (float)t->pass->width,
          scale_y = (float)m->height / (float)t->pass->height;
    return (texel_place){
        (vf_load(f->x + i) + ((float)(t->x + TILE_MIDDLE) + 0.5f)) * scale_x - 0.5f,
        (vf_load(f->y + i) + ((float)(t->y + TILE_MIDDLE) + 0.5f)) * scale_y - 0.5f};
}

/* Another pass wrote it, long enough ago to have left the nearer caches. */
static void prefetch_occlusion(const tile *t) {
    enum { TEXELS_A_LINE = 64 / (2 * sizeof(float)) };
    const pass *p = t->pass;
    const occlusion_map *m = &p->inputs->occlusion;
    if (!m->texels || m->width * 2 > p->width) return;
    int32_t left = t->x * m->width / p->width, right = (t->x + t->width) * m->width / p->width;
    for (int32_t y = t->y * m->height / p->height; y <= (t->y + t->height) * m->height / p->height;
         y++)
        for (int32_t x = left; x < right + TEXELS_A_LINE; x += TEXELS_A_LINE)
            __builtin_prefetch(m->texels + 2 * (y * m->stride + x), 0, 2);
}

/* Bilateral upsampling: a texel counts as far as it is at the fragment's distance. If none is, the
 * fragment sees the whole environment. */
static void sample_occlusion(const tile *restrict t, const fragment_list *restrict f,
                             const stream positions[3], float *restrict visible) {
    const occlusion_map *m = &t->pass->inputs->occlusion;
    assert(m->texels);
    float edge = OCCLUSION_EDGE_TEXELS * m->texel_size;
    FOR_EACH_VECTOR (i, f->count) {
        texel_place at = place_in_occlusion_map(t, f, i);
        vf x = vf_clamp(at.x, 0, (float)m->width - 1.01f),
           y = vf_clamp(at.y, 0, (float)m->height - 1.01f);
        vf across = x - vf_floor(x), down = y - vf_floor(y);
        int32_t corners[LANES];
        store_indices(corners, halves_dot(vi_truncate(y), vi_splat(m->stride)) + vi_truncate(x));
        vf distance = row_times_point(m->to_distance, v3_load(positions, i));
        vf inverse_edge = 1 / (m->perspective ? distance * edge : vf_splat(edge));
        vf sum = vf_splat(1e-4f), total = sum;
        UNROLL
        for (int32_t row = 0; row < 2; row++) {
            vf loaded[4], texels[4];
            load_fours(m->texels + 2 * row * m->stride, 2 * sizeof(float), corners, loaded);
            transpose_fours(loaded, texels);
            UNROLL
            for (size_t column = 0; column < 2; column++) {
                vf gap = (texels[2 * column] - distance) * inverse_edge;
                /* No bilinear weight is quite 0, in case its texel is the only one on the surface.
                 */
                vf weight_x = column ? across + 0.01f : 1.01f - across;
                vf weight_y = row ? down + 0.01f : 1.01f - down;
                vf weight = vf_max(1 - gap * gap, vf_splat(0)) * weight_x * weight_y;
                sum += weight * texels[2 * column + 1];
                total += weight;
            }
        }
        vf_store(visible + i, sum / total);
    }
}

/* For points that have no normals. */
static void light_by_relief(const tile *t, const batch *b, shaded *out) {
    const occlusion_map *m = &t->pass->inputs->occlusion;
    FOR_EACH_VECTOR (i, b->fragments.count) {
        texel_place at = place_in_occlusion_map(t, &b->fragments, i);
        vf light = sample_floats(m->relief, m->width, m->height, m->stride, at.x, at.y);
        v3_store(out->colour, i, v3_scale(v3_load(b->texels.base_colour, i), light));
    }
}

#endif
