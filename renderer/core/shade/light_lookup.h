/* Looks up a light map, bilinearly on one level or between two. Beyond its region it is clamped. */
#ifndef ADJ_SHADE_LIGHT_LOOKUP_H
#define ADJ_SHADE_LIGHT_LOOKUP_H

#include "core/state/lighting.h"
#include "core/state/vectors.h"

typedef struct rgba {
    v3 colour;
    vf alpha;
} rgba;

typedef struct projected {
    vf x, y, w;
} projected;

INLINE projected project(const projector rows, v3 position) {
    vf w = row_times_point(rows[3], position), scale = 1 / vf_max(w, vf_splat(1e-30f));
    return (projected){row_times_point(rows[0], position) * scale,
                       row_times_point(rows[1], position) * scale, w};
}

static void add_light_level(const light_map *map, vi level, vf x, vf y, vf weight, vf sums[4]) {
    vi width = vi_lookup16(map->width, level), height = vi_lookup16(map->height, level);
    vf shrink = (vf)vi_shift_up(127 - level, 23);
    x = vf_min(vf_max((x + 0.5f) * shrink - 0.5f, vf_splat(0)), vf_from_int(width) - 1.01f);
    y = vf_min(vf_max((y + 0.5f) * shrink - 0.5f, vf_splat(0)), vf_from_int(height) - 1.01f);
    vi left = vi_truncate(x), top = vi_truncate(y),
       corner = vi_lookup16(map->start, level) + top * width + left;
    vf across = x - vf_from_int(left), down = y - vf_from_int(top);
    UNROLL
    for (int tap = 0; tap < 4; tap++) {
        int32_t places[LANES];
        vf loaded[4], texels[4],
            share = weight * (tap & 1 ? across : 1 - across) * (tap & 2 ? down : 1 - down);
        vi_store(places, (tap & 2 ? corner + width : corner) + (tap & 1));
        load_fours(map->texels, 4 * sizeof(float), places, loaded);
        transpose_fours(loaded, texels);
        UNROLL
        for (int c = 0; c < 4; c++) sums[c] += texels[c] * share;
    }
}

/* `blur` is a standard deviation in texels. Each level's own is about half of its texel. */
INLINE rgba look_up_light(const light_map *map, projected at, vf blur) {
    vf level = vf_clamp(0.5f * vf_log2(vf_min(1 + 4 * blur * blur, vf_splat(1e9f))), 0,
                        (float)(map->levels - 1));
    vf sums[4] = {{0}}, coarser = level - vf_floor(level);
    add_light_level(map, vi_truncate(level), at.x, at.y, 1 - coarser, sums);
    if (mask_any(vf_less(vf_splat(0), coarser)))
        add_light_level(map, vi_min(vi_truncate(level) + 1, vi_splat(map->levels - 1)), at.x, at.y,
                        coarser, sums);
    return (rgba){{sums[0], sums[1], sums[2]}, sums[3]};
}

/* (x, y) is in texels from the first one's centre. */
INLINE vf look_up_plane(const float *texels, int32_t width, int32_t height, int32_t stride, vf x,
                        vf y) {
    x = vf_clamp(x, 0, (float)width - 1.01f);
    y = vf_clamp(y, 0, (float)height - 1.01f);
    int32_t corners[LANES];
    vi above[2], below[2];
    vi_store(corners, halves_dot(vi_truncate(y), vi_splat(stride)) + vi_truncate(x));
    vi_load_pairs((const int32_t *)(const void *)texels, corners, above);
    vi_load_pairs((const int32_t *)(const void *)texels + stride, corners, below);
    vf across = x - vf_floor(x);
    return vf_mix(vf_mix((vf)above[0], (vf)above[1], across),
                  vf_mix((vf)below[0], (vf)below[1], across), y - vf_floor(y));
}

/* From the positions to `tint`. The map holds what glass takes away. */
static void sample_tint(batch *b, const light_map *map) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        projected at = project(map->to_map, v3_load(b->varyings + VARYING_POSITION, i));
        vi x = vi_truncate(vf_clamp(at.x, 0, (float)map->width[0] - 1)),
           y = vi_truncate(vf_clamp(at.y, 0, (float)map->height[0] - 1));
        vmask inside =
            mask_and(mask_and(vi_less(vi_splat(0), x), vi_less(x, vi_splat(map->width[0] - 1))),
                     mask_and(vi_less(vi_splat(0), y), vi_less(y, vi_splat(map->height[0] - 1))));
        vf sums[4] = {{0}};
        inside = mask_and(inside, vf_less(vf_splat(0), vf_load(b->sunlit + i)));
        if (mask_any(inside))
            add_light_level(map, vi_splat(1), at.x, at.y, vf_if(inside, vf_splat(1)), sums);
        v3_store(b->tint, i, (v3){1 - sums[0], 1 - sums[1], 1 - sums[2]});
    }
}

#endif
