/* Lights. In: a batch's surface. Out: what one lobe of it reflects of the frame's punctual lights
 * and the environment's key light. */
#ifndef ADJ_SHADE_LIGHTS_H
#define ADJ_SHADE_LIGHTS_H

#include "brdf.h"
#include "core/state/pass.h"
#include "lamp_lookup.h"
#include "shadow_lookup.h"

typedef enum lobe {
    LOBE_BASE,
    LOBE_LAYERED, /* the same, with anisotropy and diffuse transmission */
    LOBE_SHEEN,
    LOBE_COAT,
    LOBE_MATT /* white */
} lobe;

/* One light, worked out for a batch. */
typedef struct beam {
    adj_light light;
    float axis[3], place[3]; /* towards it */
    const float *arriving;   /* a stream; NULL if nothing is in its way */
    bool tinted;
    float softness, in_mirror;
} beam;

INLINE bool key_has_the_shadow(const pass *p) {
    const adj_environment *e = p->frame->environment;
    return e && p->maps->shadow.texels &&
           dot3(e->key.direction, p->maps->shadow_direction) > 0.9999f;
}

INLINE bool first_light_has_the_shadow(const pass *p) {
    const adj_light *first = p->frame->lights;
    return p->maps->shadow.texels && p->frame->light_count &&
           first->kind == ADJ_LIGHT_DIRECTIONAL && !all_zero(first->colour, 3);
}

/* Sets `sunlit` and `tint`, if any light will want them. */
static void find_sunlight(const pass *p, batch *b, bool always) {
    bool wanted = always || first_light_has_the_shadow(p) ||
                  (key_has_the_shadow(p) && !all_zero(p->frame->environment->key.colour, 3));
    if (!wanted || !p->maps->shadow.texels) return;
    sample_shadow(b, &p->maps->shadow);
    if (p->maps->tint.texels) sample_tint(b, &p->maps->tint);
}

static beam aim_beam(const pass *p, batch *b, const adj_light *light, bool is_key) {
    beam m = {*light, .softness = is_key ? p->frame->environment->key.softness : 0,
              .in_mirror = is_key ? p->frame->environment->key.in_mirror : 0};
    for (int k = 0; k < 3; k++) {
        m.axis[k] = -light->direction[k];
        m.place[k] = (float)(light->position[k] - p->origin[k]);
    }
    normalize3(m.axis);
    bool shadowed =
        is_key ? key_has_the_shadow(p) : light == p->frame->lights && first_light_has_the_shadow(p);
    m.arriving = shadowed ? b->sunlit : is_key ? b->open : NULL;
    m.tinted = shadowed && p->maps->tint.texels;
    for (const lamp_map *map = p->maps->lamps;
         map < p->maps->lamps + p->maps->lamp_count && !m.arriving; map++) {
        if (map->light != light) continue;
        sample_lamp(b, map);
        m.arriving = b->lamplit;
    }
    return m;
}

/* The direction to a light, and in `strength` how much of its colour would arrive. */
INLINE v3 towards_light(const beam *m, batch *b, size_t i, vf *strength) {
    const adj_light *light = &m->light;
    if (light->kind == ADJ_LIGHT_DIRECTIONAL) return v3_splat(m->axis);
    v3 l = v3_sub(v3_splat(m->place), v3_load(b->varyings + VARYING_POSITION, i));
    vf inverse_distance = inverse_length(l);
    *strength = inverse_distance * inverse_distance;
    if (light->range > 0) {
        vf reach = v3_dot(l, l) * (1 / (light->range * light->range));
        *strength *= vf_saturate(1 - reach * reach);
    }
    l = v3_scale(l, inverse_distance);
    if (light->kind == ADJ_LIGHT_SPOT) {
        float edge_scale = 1 / max_f(light->inner_cone_cos - light->outer_cone_cos, 0.001f);
        vf inside =
            vf_saturate((row_times_vector(m->axis, l) - light->outer_cone_cos) * edge_scale);
        *strength *= inside * inside;
    }
    return l;
}

/* A wide light widens the highlight. A smooth surface already shows some of it, from the map. */
INLINE vf highlight(const beam *m, batch *b, lobe which, size_t i, v3 l, v3 h, vf nl) {
    vf roughness = vf_load(b->roughness + i), nv = vf_load(b->nv + i), share = vf_splat(1);
    v3 n = v3_load(b->normal, i);
    if (which == LOBE_SHEEN)
        return charlie(roughness, nv, nl, vf_saturate(v3_dot(n, v3_normalize(h))));
    vf a2 = (roughness * roughness) * (roughness * roughness);
    if (m->softness > 0) {
        vf sharp = vf_max(1 - roughness * (ROUGHNESS_LEVELS - 1), vf_splat(0));
        share -= sharp * sharp * m->in_mirror;
        a2 += m->softness * m->softness / 9;
    }
    if (which != LOBE_LAYERED)
        return share * ggx(a2, nv, nl, vf_max(v3_dot(n, h), vf_splat(0)), v3_dot(h, h));
    return share * stretched_ggx(vf_sqrt(vf_sqrt(a2)), vf_load(b->anisotropy + i), n,
                                 v3_load(b->grain, i), v3_load(b->view, i), l, v3_normalize(h));
}

INLINE v3 base_brdf(batch *b, size_t i, vf specular, vf vh) {
    vf grazing = schlick(vh);
    vf reflected = vf_mix(vf_load(b->dielectric_f0 + i), vf_load(b->dielectric_f90 + i), grazing);
    v3 fresnel = v3_mix(v3_load(b->f0, i), v3_grey(vf_load(b->f90 + i)), grazing);
    return v3_add(v3_scale(fresnel, specular),
                  v3_scale(v3_load(b->diffuse, i), (1 - reflected) * (1 / PI)));
}

INLINE void add_beam(const beam *restrict m, batch *b, lobe which, bool directional, stream *sum) {
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf strength = vf_splat(1);
        v3 l = directional ? v3_splat(m->axis) : towards_light(m, b, i, &strength),
           colour = v3_splat(m->light.colour);
        vf cosine = v3_dot(v3_load(b->normal, i), l),
           nl = m->softness > 0 ? soft_cosine(cosine, m->softness) : vf_saturate(cosine);
        if (which == LOBE_LAYERED) /* a shadow map cannot tell a leaf from what shades it */
            v3_store(sum, i,
                     v3_add(v3_load(sum, i), v3_scale(v3_mul(v3_load(b->through, i), colour),
                                                      strength * vf_saturate(-cosine) * (1 / PI))));
        strength *= m->arriving ? nl * vf_load(m->arriving + i) : nl;
        vmask lit = vf_less(vf_splat(0), strength);
        if (!mask_any(lit)) continue;
        v3 brdf = v3_grey(vf_splat(1 / PI));
        if (which != LOBE_MATT) {
            v3 h = v3_add(l, v3_load(b->view, i));
            vf specular = highlight(m, b, which, i, l, h, nl);
            brdf = which <= LOBE_LAYERED ? base_brdf(b, i, specular, 0.5f * vf_sqrt(v3_dot(h, h)))
                                         : v3_grey(specular);
        }
        if (m->tinted) colour = v3_mul(colour, v3_load(b->tint, i));
        v3_store(sum, i,
                 v3_add(v3_load(sum, i), v3_if(lit, v3_mul(v3_scale(brdf, strength), colour))));
    }
}

static void add_lights(const pass *p, batch *b, lobe which, stream *sum) {
    const adj_environment *e = p->frame->environment;
    adj_light key = {0};
    if (e) memcpy(key.colour, e->key.colour, sizeof key.colour);
    if (e) memcpy(key.direction, e->key.direction, sizeof key.direction);
    for (uint32_t k = 0; k <= p->frame->light_count; k++) {
        const adj_light *light = k < p->frame->light_count ? &p->frame->lights[k] : &key;
        if (all_zero(light->colour, 3)) continue;
        beam m = aim_beam(p, b, light, light == &key);
        if (which == LOBE_BASE && light->kind == ADJ_LIGHT_DIRECTIONAL)
            add_beam(&m, b, LOBE_BASE, true, sum);
        else if (which == LOBE_BASE)
            add_beam(&m, b, LOBE_BASE, false, sum);
        else
            add_beam(&m, b, which, false, sum);
    }
}

#endif
