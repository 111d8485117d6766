/* In: positions and normals. Out: how much of a lamp reaches each, by PCF over 2x2 texels. */
#ifndef ADJ_SHADE_LAMP_LOOKUP_H
#define ADJ_SHADE_LAMP_LOOKUP_H

#include "render_texture_lookup.h"

/* In texels, off the surface: enough for the filter's corners at any slant. */
#define LAMP_LIFT 1.6f

INLINE vf lamp_visibility(const lamp_map *map, v3 position, v3 normal) {
    vf lift = row_times_point(map->to_map[3], position) * (LAMP_LIFT * map->texel_size);
    position = v3_add(position, v3_scale(normal, lift));
    projected at = project(map->to_map, position);
    vf depth = vf_max(row_times_point(map->to_map[2], position) / at.w, vf_splat(0)),
       lit = vf_splat(0);
    vf x = vf_clamp(at.x, 0, (float)map->size - 1.01f),
       y = vf_clamp(at.y, 0, (float)map->size - 1.01f);
    vf across = x - vf_floor(x), down = y - vf_floor(y);
    int32_t places[LANES];
    vi_store(places, vi_truncate(y) * map->size + vi_truncate(x));
    for (int32_t row = 0; row < 2; row++) {
        vi stored[2];
        vi_load_pairs((const int32_t *)(void *)map->texels + row * map->size, places, stored);
        lit += (vf_if(vf_at_most((vf)stored[0], depth), 1 - across) +
                vf_if(vf_at_most((vf)stored[1], depth), across)) *
               (row ? down : 1 - down);
    }
    return lit;
}

/* Of a point light's faces, a position is in the one along whose axis it is farthest. */
static void sample_lamp(const lamp_map *first, receivers r, stream unshadowed) {
    int faces = first->light->kind == ADJ_LIGHT_POINT ? CUBE_FACES : 1;
    FOR_EACH_VECTOR (i, r.count) {
        v3 position = v3_load(r.positions, i),
           normal = v3_normalize(v3_load(r.normals, i));
        vf farthest = vf_splat(0), lit = vf_splat(1);
        for (int k = 0; k < faces; k++)
            farthest = vf_max(row_times_point(first[k].to_map[3], position), farthest);
        for (int k = 0; k < faces; k++) {
            vmask inside = vf_equal(row_times_point(first[k].to_map[3], position), farthest);
            if (mask_any(inside))
                lit = vf_select(inside, lamp_visibility(first + k, position, normal), lit);
        }
        vf_store(unshadowed + i, lit);
    }
}

#endif
