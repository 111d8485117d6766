/* In: a batch. Out: one channel of its material in place of its colour, for the fragment hook. */
#ifndef SHADE_CHANNELS_H
#define SHADE_CHANNELS_H

#include "surface.h"

static void show_channel(adj_channel shown, const batch *b, const adj_material *m, stream out[3]) {
    const stream *uv = b->interpolated.varyings + VARYING_UV + 2 * (m->base_colour_map.uv_set & 1);
    bool mapped_normals = shown == ADJ_CHANNEL_MAPPED_NORMAL && m->normal_map.texture;
    if (mapped_normals) apply_normal_map(b, &m->normal_map, MAP_NORMAL, out);
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 value = v3_load(b->texels.base_colour, i);
        if (shown == ADJ_CHANNEL_ROUGHNESS)
            value = v3_grey(mapped(b, m, MAP_METALLIC_ROUGHNESS, IN_GREEN, m->roughness, i));
        if (shown == ADJ_CHANNEL_METALNESS)
            value = v3_grey(mapped(b, m, MAP_METALLIC_ROUGHNESS, IN_BLUE, m->metallic, i));
        if (shown == ADJ_CHANNEL_UV)
            value = (v3){vf_load(uv[0] + i), vf_load(uv[1] + i), vf_splat(0)};
        if (shown == ADJ_CHANNEL_MAPPED_NORMAL)
            value = v3_normalize(
                v3_load(mapped_normals ? (const stream *)out : vertex_normals_of(b), i));
        v3_store(out, i, value);
    }
}

#endif
