/* In: positions and normals. Out: how much of a lamp reaches each, by PCF over 2x2 texels. */
#ifndef SHADE_LAMP_LOOKUP_H
#define SHADE_LAMP_LOOKUP_H

#include "render_texture_lookup.h"

/* In texels, off the surface: enough for the filter's corners at any slant. */
#define LAMP_LIFT 1.6f

/* The 2x2 texels around a receiver, and its depth. */
typedef struct lamp_window {
    int32_t first_texel[LANES];
    vf across, down, depth;
} lamp_window;

INLINE lamp_window place_lamp_window(const lamp_map *map, v3 position, v3 normal) {
    vf lift = row_times_point(map->to_map[3], position) * (LAMP_LIFT * map->texel_size);
    position = v3_add(position, v3_scale(normal, lift));
    projected at = project(map->to_map, position);
    vf x = vf_clamp(at.x, 0, (float)map->size - 1.01f),
       y = vf_clamp(at.y, 0, (float)map->size - 1.01f);
    lamp_window w = {.across = x - vf_floor(x),
                     .down = y - vf_floor(y),
                     .depth =
                         vf_max(row_times_point(map->to_map[2], position) / at.w, vf_splat(0))};
    /* Nothing shades what is behind the map's eye. */
    w.depth = vf_select(vf_less(vf_splat(0), lift), w.depth, vf_splat(1));
    vi_store(w.first_texel, vi_truncate(y) * map->size + vi_truncate(x));
    return w;
}

INLINE vf filter_lamp_shadow(const lamp_map *map, const lamp_window *w) {
    vf lit = vf_splat(0);
    for (int32_t row = 0; row < 2; row++) {
        vi stored[2];
        vi_load_pairs((const int32_t *)(void *)map->texels + row * map->size, w->first_texel,
                      stored);
        vf left = vf_if(vf_at_most((vf)stored[0], w->depth), 1 - w->across);
        vf right = vf_if(vf_at_most((vf)stored[1], w->depth), w->across);
        lit += (left + right) * (row ? w->down : 1 - w->down);
    }
    return lit;
}

INLINE v3 filter_lamp_tint(const lamp_map *map, const lamp_window *w) {
    v3 left = v3_grey(vf_splat(1));
    for (int32_t tap = 0; tap < 4; tap++) {
        vf loaded[4], texel[4];
        load_fours(map->texels + 4 * (tap / 2 * map->size + tap % 2), 4 * sizeof(float),
                   w->first_texel, loaded);
        transpose_fours(loaded, texel);
        vf weight = (tap % 2 ? w->across : 1 - w->across) * (tap / 2 ? w->down : 1 - w->down);
        left = v3_sub(left, v3_scale((v3){texel[0], texel[1], texel[2]},
                                     vf_if(vf_less(w->depth, texel[3]), weight)));
    }
    return left;
}

/* Of a point light's faces, a position is in the one along whose axis it is farthest. */
INLINE vf farthest_along_a_face(const lamp_map *faces, v3 position) {
    vf farthest = vf_splat(0);
    for (int k = 0; k < CUBE_FACES; k++)
        farthest = vf_max(row_times_point(faces[k].to_map[3], position), farthest);
    return farthest;
}

INLINE vmask is_within_cascade(const lamp_map *map, v3 position) {
    const float margin = 3; /* texels, for the lift and the filter */
    vf middle = vf_splat((float)(map->size - 1) / 2);
    return vf_less(vf_max(vf_abs(row_times_point(map->to_map[0], position) - middle),
                          vf_abs(row_times_point(map->to_map[1], position) - middle)),
                   middle - margin);
}

/* `shadows` is the first of the light's maps. So is `tints`, or it is NULL and `tint` is left
 * alone. */
static void sample_lamp(const lamp_map *shadows, const lamp_map *tints, receivers r,
                        stream unshadowed, stream tint[3]) {
    bool is_cube = shadows->light->kind == ADJ_LIGHT_POINT;
    FOR_EACH_VECTOR (i, r.count) {
        v3 position = v3_load(r.positions, i), normal = v3_normalize(v3_load(r.normals, i));
        vf lit = vf_splat(1), farthest = is_cube ? farthest_along_a_face(shadows, position) : lit;
        v3 let_through = v3_grey(lit);
        vmask left = mask_from_bits(ALL_LANES);
        for (int k = 0; k < shadows->faces && mask_any(left); k++) {
            vmask inside = is_cube
                               ? vf_equal(row_times_point(shadows[k].to_map[3], position), farthest)
                           : k + 1 < shadows->faces ? is_within_cascade(&shadows[k], position)
                                                    : left;
            inside = mask_and(inside, left);
            if (!mask_any(inside)) continue;
            left = mask_without(left, inside);
            lamp_window window = place_lamp_window(&shadows[k], position, normal);
            lit = vf_select(inside, filter_lamp_shadow(&shadows[k], &window), lit);
            if (!tints) continue;
            window = place_lamp_window(&tints[k], position, normal);
            let_through = v3_select(inside, filter_lamp_tint(&tints[k], &window), let_through);
        }
        vf_store(unshadowed + i, lit);
        if (tints) v3_store(tint, i, let_through);
    }
}

#endif
