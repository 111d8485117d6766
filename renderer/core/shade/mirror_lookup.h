/* Planar reflection. In: a batch on the mirror, and the environment that it reflects. Out: the
 * same, with the mirror pass's picture laid over it. A ripple moves the point that is looked up. */
#ifndef SHADE_MIRROR_LOOKUP_H
#define SHADE_MIRROR_LOOKUP_H

#include "core/state/optics.h"
#include "render_texture_lookup.h"
#include "surface.h"

/* `uncovered` gets the share of the environment that the picture leaves to be seen. */
static void add_mirror(const render_texture *map, const batch *b, const specular_layer *layer,
                       bool rough, stream radiance[3], stream uncovered) {
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 position = v3_load(positions_of(b), i);
        v3 ripple =
            v3_sub(v3_load(layer->normal, i), v3_normalize(v3_load(vertex_normals_of(b), i)));
        vf distance = row_times_point(map->to_map[3], position);
        projected at = project(map->to_map,
                               v3_add(position, v3_scale(ripple, distance * MIRROR_RIPPLE_REACH)));
        vf roughness = vf_load(layer->roughness + i);
        vf blur = roughness * roughness * (MIRROR_BLUR_REACH * map->texels_per_unit);
        rgba drawn = rough ? sample_blurred(map, at, blur) : sample_sharp(map, at);
        vf_store(uncovered + i, 1 - drawn.alpha);
        v3_store(radiance, i,
                 v3_add(drawn.colour, v3_scale(v3_load(radiance, i), 1 - drawn.alpha)));
    }
}

#endif
