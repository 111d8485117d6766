/* Material. In: a batch's fragments, all of one draw. Out: their colour, and for a translucent draw
 * their alpha and transmittance. */
#ifndef SHADE_MATERIAL_H
#define SHADE_MATERIAL_H

#include "bounce.h"
#include "channels.h"
#include "custom_shader.h"
#include "interpolate.h"
#include "lambert.h"
#include "pbr.h"
#include "shadow_catcher.h"

static void find_graininess(const adj_texture *texture, const int_stream mip_level, size_t count,
                            stream out) {
    FOR_EACH_VECTOR (i, count) {
        vi steps = vi_load(mip_level + i), level = steps >> WEIGHT_BITS;
        vf coarser = vf_from_int(steps & (WEIGHT_ONE - 1)) * (1.0f / WEIGHT_ONE);
        vf_store(out + i, vf_mix(vf_lookup16(texture->graininess, level),
                                 vf_lookup16(texture->graininess + 1, level), coarser));
    }
}

/* For the alpha test. From the batch's fragments, it finds their base colour's alpha and its
 * graininess. */
static void find_alpha(const tile *t, const float *records, const prepared_draw *d, batch *b,
                       stream graininess) {
    const adj_material *m = d->material;
    const adj_texture *texture = m->base_colour_map.texture;
    size_t count = b->fragments.count;
    fill_stream(graininess, count, 0);
    if (m->alpha_mode == ADJ_ALPHA_OPAQUE) {
        fill_stream(b->texels.base_colour[3], count, 1);
        return;
    }
    bool only_uv = !m->shader && !needs(d, VARYING_COLOUR + 3);
    interpolate(t, records, d, only_uv, &b->fragments, &b->interpolated);
    sampling exactly = t->pass->sampling;
    exactly.one_level = false; /* no shortcut may change coverage */
    sample_material(d, &b->fragments, &b->interpolated, m->shader ? RGB | ALPHA : ALPHA,
                    LIGHTING_NONE, exactly, &b->texels);
    if (m->shader)
        run_custom_shader(t, m, &b->fragments, &b->interpolated, b->texels.base_colour);
    else if (texture && t->pass->sampling.keeps_coverage)
        find_graininess(texture, b->texels.mip_level, count, graininess);
}

static void light_lambert(const batch *b, shaded *out) {
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 n = v3_load(vertex_normals_of(b), i);
        v3_store(out->colour, i,
                 v3_scale(v3_load(b->texels.base_colour, i),
                          lambert_light(lambert_slope(n), v3_dot(n, n))));
    }
}

/* Where a blended surface is solid, it is in the lamp's shadow map, and must not darken itself too.
 */
static void filter_light(const pass *p, const batch *b, const prepared_draw *d, shaded *out) {
    v3_fill(out->colour, b->fragments.count, 0);
    if (d->transmits) {
        transmit_light(p, b, d, out->transmittance);
    } else if (d->translucent) {
        FOR_EACH_VECTOR (i, b->fragments.count) {
            vf alpha = vf_load(out->alpha + i);
            vf_store(out->alpha + i, vf_if(vf_less(alpha, vf_splat(SOLID_ALPHA)), alpha));
        }
    }
}

static void light_batch(const tile *t, const batch *b, const prepared_draw *d, shaded *out) {
    switch (d->lighting) {
    case LIGHTING_LAMBERT: light_lambert(b, out); break;
    case LIGHTING_PBR:
        if (shown_channel(t->pass))
            show_channel(shown_channel(t->pass), b, d->material, out->colour);
        else
            light_pbr(t, b, d, out);
        break;
    case LIGHTING_CATCHER: shade_catcher(t, b, d, out); break;
    case LIGHTING_RELIEF: light_by_relief(t, b, out); break;
    case LIGHTING_BOUNCE: light_for_bundle(t->pass, b, d->material, out); break;
    case LIGHTING_TINT: filter_light(t->pass, b, d, out); break;
    default: v3_copy(out->colour, b->texels.base_colour, b->fragments.count);
    }
}

static void shade_batch(const tile *t, const tile_samples *s, const prepared_draw *d, batch *b,
                        shaded *out) {
    size_t count = b->fragments.count;
    interpolate(t, records_of(s), d, false, &b->fragments, &b->interpolated);
    int channels = d->translucent || d->lighting == LIGHTING_CUSTOM ? RGB | ALPHA : RGB;
    bool only_hides = d->lighting == LIGHTING_TINT && !d->translucent;
    if (!only_hides)
        sample_material(d, &b->fragments, &b->interpolated, channels, d->lighting,
                        t->pass->sampling, &b->texels);
    if (d->lighting == LIGHTING_CUSTOM)
        run_custom_shader(t, d->material, &b->fragments, &b->interpolated, b->texels.base_colour);
    if (d->translucent && d->material->alpha_mode == ADJ_ALPHA_BLEND)
        memcpy(out->alpha, b->texels.base_colour[3], sizeof out->alpha);
    else if (d->translucent)
        fill_stream(out->alpha, count, 1);
    light_batch(t, b, d, out);
}

#endif
