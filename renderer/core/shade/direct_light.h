/* Direct light. In: one lobe of a batch's surface. Out: what it reflects of the frame's punctual
 * lights and of the environment's key light. */
#ifndef SHADE_DIRECT_LIGHT_H
#define SHADE_DIRECT_LIGHT_H

#include "brdf.h"
#include "lamp_lookup.h"
#include "light_culling.h"
#include "shadow_lookup.h"
#include "surface.h"

typedef enum lobe_kind {
    LOBE_BASE,
    LOBE_EXTENDED_BASE, /* with anisotropy and diffuse transmission */
    LOBE_SHEEN,
    LOBE_CLEARCOAT,
    LOBE_MATT /* white; it needs only normals */
} lobe_kind;

typedef struct lobe {
    lobe_kind kind;
    const stream *normal;
    const float *n_dot_v, *roughness;
    const surface *surface;
} lobe;

/* The share of each source of light that reaches a batch. */
typedef struct visibility {
    alignas(64) stream environment;
    stream key;         /* if the frame has a shadow map, and any light uses it */
    stream key_tint[3]; /* what glass leaves of that, if the frame has a tint map too */
} visibility;

/* Whether the shadow map is aimed along the environment's key light, to within a degree. */
INLINE bool environment_has_the_shadow(const pass *p) {
    const adj_environment *e = p->frame->environment;
    const shadow_map *map = &p->inputs->shadow;
    return e && map->texels && dot3(e->key.direction, map->direction) > 0.9999f;
}

INLINE bool first_light_has_the_shadow(const pass *p) {
    const adj_light *first = p->frame->lights;
    return p->inputs->shadow.texels && p->frame->light_count &&
           first->kind == ADJ_LIGHT_DIRECTIONAL && !all_zero(first->colour, 3);
}

INLINE bool any_light_has_the_shadow(const pass *p) {
    return first_light_has_the_shadow(p) ||
           (environment_has_the_shadow(p) && !all_zero(p->frame->environment->key.colour, 3));
}

static void find_key_visibility(const pass *p, receivers r, visibility *out) {
    const pass_outputs *in = p->inputs;
    sample_key_shadow(p, r, out->key);
    if (in->tint.texels) sample_tint(&in->tint, r.positions, out->key, r.count, out->key_tint);
}

/* One light, worked out for a batch. */
typedef struct incident_light {
    adj_light light;
    float axis[3];             /* against the way that it travels */
    float position[3];         /* from the pass's origin */
    const light_reach *reach;  /* NULL if it is not culled */
    const float *visible;      /* a stream; NULL if nothing is in its way */
    const stream *tint;        /* NULL if no glass is */
    float softness, in_mirror; /* as in key_light */
} incident_light;

static incident_light place_light(const pass *p, const adj_light *light) {
    incident_light in = {.light = *light};
    for (int k = 0; k < 3; k++) {
        in.axis[k] = -light->direction[k];
        in.position[k] = (float)(light->position[k] - p->origin[k]);
    }
    if (light->kind != ADJ_LIGHT_POINT) normalize3(in.axis);
    if (p->lights->reaches) in.reach = &p->lights->reaches[light - p->frame->lights];
    return in;
}

INLINE void use_key_visibility(const pass *p, const visibility *v, incident_light *in) {
    in->visible = v->key;
    in->tint = p->inputs->tint.texels ? v->key_tint : NULL;
}

/* The direction to a light, and in `falloff` how much of its colour arrives. */
INLINE v3 towards_light(const incident_light *in, const stream positions[3], size_t i,
                        vf *falloff) {
    const adj_light *light = &in->light;
    if (light->kind == ADJ_LIGHT_DIRECTIONAL) return v3_splat(in->axis);
    v3 l = v3_sub(v3_splat(in->position), v3_load(positions, i));
    vf inverse_distance = inverse_length(l);
    *falloff = inverse_distance * inverse_distance;
    if (light->range > 0) {
        vf ratio_squared = v3_dot(l, l) * (1 / (light->range * light->range));
        *falloff *= vf_saturate(1 - ratio_squared * ratio_squared);
    }
    l = v3_scale(l, inverse_distance);
    if (light->kind == ADJ_LIGHT_SPOT) {
        float edge_scale = 1 / max_f(light->inner_cone_cos - light->outer_cone_cos, 0.001f);
        vf inside =
            vf_saturate((row_times_vector(in->axis, l) - light->outer_cone_cos) * edge_scale);
        *falloff *= inside * inside;
    }
    return l;
}

/* The microfacet term. A wide light widens the highlight, by adding its own variance to the lobe's.
 * A smooth surface already shows some of that light, from the environment's sharpest level. */
INLINE vf highlight(const incident_light *in, lobe lb, size_t i, v3 l, v3 h, vf nl) {
    vf roughness = vf_load(lb.roughness + i), nv = vf_load(lb.n_dot_v + i), share = vf_splat(1);
    v3 n = v3_load(lb.normal, i);
    if (lb.kind == LOBE_SHEEN)
        return charlie(roughness, nv, nl, vf_saturate(v3_dot(n, v3_normalize(h))));
    vf a2 = (roughness * roughness) * (roughness * roughness);
    if (in->softness > 0) {
        vf sharp = vf_max(1 - roughness * (ROUGHNESS_LEVELS - 1), vf_splat(0));
        share -= sharp * sharp * in->in_mirror;
        a2 += in->softness * in->softness / 9;
    }
    if (lb.kind != LOBE_EXTENDED_BASE)
        return share * ggx(a2, nv, nl, vf_max(v3_dot(n, h), vf_splat(0)), v3_dot(h, h));
    const surface *s = lb.surface;
    return share * stretched_ggx(vf_sqrt(vf_sqrt(a2)), vf_load(s->anisotropy + i), n,
                                 v3_load(s->anisotropy_direction, i), v3_load(s->view, i), l,
                                 v3_normalize(h));
}

INLINE v3 base_brdf(const surface *s, size_t i, vf specular, vf vh) {
    vf grazing = schlick(vh);
    vf reflected = vf_mix(vf_load(s->dielectric_f0 + i), vf_load(s->dielectric_f90 + i), grazing);
    v3 fresnel = v3_mix(v3_load(s->f0, i), v3_grey(vf_load(s->f90 + i)), grazing);
    return v3_add(v3_scale(fresnel, specular),
                  v3_scale(v3_load(s->diffuse, i), (1 - reflected) * (1 / PI)));
}

INLINE v3 brdf_of(const incident_light *in, lobe lb, size_t i, v3 l, vf nl) {
    if (lb.kind == LOBE_MATT) return v3_grey(vf_splat(1 / PI));
    v3 h = v3_add(l, v3_load(lb.surface->view, i));
    vf specular = highlight(in, lb, i, l, h, nl);
    if (lb.kind == LOBE_SHEEN || lb.kind == LOBE_CLEARCOAT) return v3_grey(specular);
    return base_brdf(lb.surface, i, specular, 0.5f * vf_sqrt(v3_dot(h, h)));
}

INLINE void add_light_to_lobe(const incident_light *restrict in, receivers r, lobe lb,
                              bool directional, stream sum[3]) {
    FOR_EACH_VECTOR (i, r.count) {
        if (!directional && in->reach && !reaches_any(in->reach, v3_load(r.positions, i))) continue;
        vf strength = vf_splat(1);
        v3 l = directional ? v3_splat(in->axis) : towards_light(in, r.positions, i, &strength);
        v3 colour = v3_splat(in->light.colour);
        vf cosine = v3_dot(v3_load(lb.normal, i), l);
        vf nl = in->softness > 0 ? soft_cosine(cosine, in->softness) : vf_saturate(cosine);
        if (lb.kind == LOBE_EXTENDED_BASE) {
            /* It is not shadowed, since a shadow map cannot tell a leaf from what shades it. */
            v3 through = v3_mul(v3_load(lb.surface->diffuse_from_behind, i), colour);
            v3_add_to(sum, i, v3_scale(through, strength * vf_saturate(-cosine) * (1 / PI)));
        }
        strength *= in->visible ? nl * vf_load(in->visible + i) : nl;
        vmask lit = vf_less(vf_splat(0), strength);
        if (!mask_any(lit)) continue;
        v3 brdf = brdf_of(in, lb, i, l, nl);
        if (in->tint) colour = v3_mul(colour, v3_load(in->tint, i));
        v3_add_to(sum, i, v3_if(lit, v3_mul(v3_scale(brdf, strength), colour)));
    }
}

/* The base lobe, which nearly all light goes to, is compiled on its own. */
static void add_light(const incident_light *in, const receivers *r, const lobe *lb, stream sum[3]) {
    if (lb->kind != LOBE_BASE) {
        add_light_to_lobe(in, *r, *lb, false, sum);
        return;
    }
    const surface *s = lb->surface;
    lobe base = {LOBE_BASE, s->base.normal, s->base.n_dot_v, s->base.roughness, s};
    if (in->light.kind == ADJ_LIGHT_DIRECTIONAL)
        add_light_to_lobe(in, *r, base, true, sum);
    else
        add_light_to_lobe(in, *r, base, false, sum);
}

/* The first of a light's maps, or NULL if it has none. */
static const lamp_map *find_lamp_map(const lamp_maps *all, const adj_light *light) {
    for (uint32_t i = 0; i < all->count; i += (uint32_t)all->maps[i].faces)
        if (all->maps[i].light == light) return &all->maps[i];
    return NULL;
}

static void add_punctual_light(const pass *p, const adj_light *light, const receivers *r,
                               const lobe *lb, const visibility *v, stream sum[3]) {
    alignas(64) stream unshadowed, tint[3];
    incident_light in = place_light(p, light);
    const lamp_map *shadow = find_lamp_map(&p->inputs->lamps, light);
    if (light == p->frame->lights && first_light_has_the_shadow(p)) {
        use_key_visibility(p, v, &in);
    } else if (shadow) {
        const lamp_map *tints = find_lamp_map(&p->inputs->lamp_tints, light);
        sample_lamp(shadow, tints, *r, unshadowed, tint);
        in.visible = unshadowed;
        in.tint = tints ? tint : NULL;
    }
    add_light(&in, r, lb, sum);
}

/* They are added in the frame's order, so that culling changes no sum. */
static void add_lights_in_reach(const pass *p, const receivers *r, const lobe *lb,
                                const visibility *v, stream sum[3]) {
    const light_index *index = p->lights;
    light_search search = begin_light_search(index, *r);
    for (size_t word = 0; word < index->words; word++) {
        for (uint64_t bits = lights_in_slabs(&search, word); bits; bits &= bits - 1) {
            size_t k = word * LIGHTS_PER_WORD + lowest_bit(bits);
            if (reaches_box(&index->reaches[k], &search))
                add_punctual_light(p, &p->frame->lights[k], r, lb, v, sum);
        }
    }
}

/* Without a shadow map, it is hidden as much as the rest of the environment is. */
static void add_key_light(const pass *p, const key_light *key, const receivers *r, const lobe *lb,
                          const visibility *v, stream sum[3]) {
    incident_light in = {.axis = {-key->direction[0], -key->direction[1], -key->direction[2]},
                         .visible = v->environment,
                         .softness = key->softness,
                         .in_mirror = key->in_mirror};
    memcpy(in.light.colour, key->colour, sizeof key->colour);
    if (environment_has_the_shadow(p)) use_key_visibility(p, v, &in);
    add_light(&in, r, lb, sum);
}

static void add_direct_light(const pass *p, receivers r, lobe lb, const visibility *v,
                             stream sum[3]) {
    const adj_frame *f = p->frame;
    if (p->lights->reaches) {
        add_lights_in_reach(p, &r, &lb, v, sum);
    } else {
        for (uint32_t k = 0; k < f->light_count; k++)
            if (!all_zero(f->lights[k].colour, 3))
                add_punctual_light(p, &f->lights[k], &r, &lb, v, sum);
    }
    if (f->environment && !all_zero(f->environment->key.colour, 3))
        add_key_light(p, &f->environment->key, &r, &lb, v, sum);
}

#endif
