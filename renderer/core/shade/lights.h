/* Lights. In: a batch's surface. Out: what one lobe of it reflects of the frame's punctual lights.
 */
#ifndef ADJ_SHADE_LIGHTS_H
#define ADJ_SHADE_LIGHTS_H

#include "brdf.h"
#include "core/state/pass.h"
#include "core/state/vectors.h"

typedef enum lobe { LOBE_BASE, LOBE_SHEEN, LOBE_COAT } lobe;

/* The direction to a light, and in `strength` how much of its colour arrives. */
INLINE v3 towards_light(const pass *p, batch *b, const adj_light *light, const float axis[3],
                        size_t i, vf *strength) {
    *strength =
        light == p->frame->lights && p->shadow.texels ? vf_load(b->sunlit + i) : vf_splat(1);
    if (light->kind == ADJ_LIGHT_DIRECTIONAL) return v3_splat(axis);
    float place[3];
    for (int k = 0; k < 3; k++) place[k] = (float)(light->position[k] - p->origin[k]);
    v3 l = v3_sub(v3_splat(place), v3_load(b->varyings + VARYING_POSITION, i));
    vf inverse_distance = inverse_length(l);
    *strength = inverse_distance * inverse_distance;
    if (light->range > 0) {
        vf reach = v3_dot(l, l) * (1 / (light->range * light->range));
        *strength *= vf_saturate(1 - reach * reach);
    }
    l = v3_scale(l, inverse_distance);
    if (light->kind == ADJ_LIGHT_SPOT) {
        float edge_scale = 1 / max_f(light->inner_cone_cos - light->outer_cone_cos, 0.001f);
        vf inside = vf_saturate((row_times_vector(axis, l) - light->outer_cone_cos) * edge_scale);
        *strength *= inside * inside;
    }
    return l;
}

INLINE v3 base_brdf(batch *b, size_t i, vf specular, vf vh) {
    vf grazing = schlick(vh);
    vf reflected = vf_mix(vf_load(b->dielectric_f0 + i), vf_load(b->dielectric_f90 + i), grazing);
    v3 fresnel = v3_mix(v3_load(b->f0, i), v3_grey(vf_load(b->f90 + i)), grazing);
    return v3_add(v3_scale(fresnel, specular),
                  v3_scale(v3_load(b->diffuse, i), (1 - reflected) * (1 / PI)));
}

INLINE void add_lights(const pass *p, batch *b, lobe which, stream *sum) {
    for (uint32_t k = 0; k < p->frame->light_count; k++) {
        const adj_light *light = &p->frame->lights[k];
        if (all_zero(light->colour, 3)) continue;
        float axis[3] = {-light->direction[0], -light->direction[1], -light->direction[2]};
        normalize3(axis);
        for (size_t i = 0, count = b->count; i < count; i += LANES) {
            vf strength, roughness = vf_load(b->roughness + i), nv = vf_load(b->nv + i);
            v3 l = towards_light(p, b, light, axis, i, &strength), n = v3_load(b->normal, i);
            vf nl = vf_saturate(v3_dot(n, l));
            strength *= nl;
            vmask lit = vf_less(vf_splat(0), strength);
            if (!mask_any(lit)) continue;
            v3 h = v3_normalize(v3_add(l, v3_load(b->view, i)));
            vf nh = vf_saturate(v3_dot(n, h));
            vf specular =
                which == LOBE_SHEEN ? charlie(roughness, nv, nl, nh) : ggx(roughness, nv, nl, nh);
            v3 brdf = which == LOBE_BASE ? base_brdf(b, i, specular, vf_saturate(v3_dot(l, h)))
                                         : v3_grey(specular);
            v3 added = v3_mul(v3_scale(brdf, strength), v3_splat(light->colour));
            v3_store(sum, i, v3_add(v3_load(sum, i), v3_if(lit, added)));
        }
    }
}

#endif
