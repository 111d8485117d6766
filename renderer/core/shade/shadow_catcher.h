/* Shadow catcher. In: a batch of one. Out: how dark the shadows on it are, from 0 to 1. */
#ifndef SHADE_SHADOW_CATCHER_H
#define SHADE_SHADOW_CATCHER_H

#include "bundle_lookup.h"
#include "direct_light.h"
#include "occlusion_lookup.h"

static void catch_contact_shadow(const ground_map *map, const batch *b, stream darkness) {
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 at = transform_point(map->to_map, v3_load(positions_of(b), i));
        vf_store(darkness + i,
                 1 - sample_floats(map->texels, GROUND_SIZE, GROUND_SIZE, GROUND_SIZE, at.x, at.y));
    }
}

/* For a catcher that has no ground map: whatever the frame knows of shadow and occlusion. */
static void catch_shadows(const tile *t, const batch *b, stream darkness) {
    const pass_outputs *in = t->pass->inputs;
    size_t count = b->fragments.count;
    visibility v;
    fill_stream(v.environment, count, 1);
    fill_stream(v.key, count, 1);
    v3_fill(v.key_tint, count, 1);
    float key_share = 0;
    if (in->shadow.texels) {
        find_key_visibility(t->pass, receivers_of(b), &v);
        key_share = in->bundles || in->occlusion.texels ? KEY_SHARE_OF_FLOOR : 1;
    }
    if (in->bundles)
        gather_bundles(t->pass, receivers_of(b), NULL, v.environment, NULL, NULL);
    else if (in->occlusion.texels)
        sample_occlusion(t, &b->fragments, positions_of(b), v.environment);
    FOR_EACH_VECTOR (i, count) {
        v3 tint = v3_load(v.key_tint, i);
        vf key = vf_load(v.key + i) * (tint.x + tint.y + tint.z) / 3;
        vf_store(darkness + i, 1 - vf_load(v.environment + i) * (1 - key_share * (1 - key)));
    }
}

static void shade_catcher(const tile *t, const batch *b, const prepared_draw *d, shaded *out) {
    const ground_map *ground = &t->pass->inputs->ground;
    alignas(64) stream darkness;
    if (d->source == ground->catcher)
        catch_contact_shadow(ground, b, darkness);
    else
        catch_shadows(t, b, darkness);
    v3_copy(out->colour, b->texels.base_colour, b->fragments.count);
    FOR_EACH_VECTOR (i, b->fragments.count)
        vf_store(out->alpha + i, vf_load(b->texels.base_colour[3] + i) * vf_load(darkness + i));
}

#endif
