/* Glass. In: a batch's surface, and the share of the light from behind that enters it. Out: what is
 * seen through it.
 *
 * This is screen-space refraction, as glTF's KHR_materials_transmission and KHR_materials_volume
 * describe it: the ray is bent once, goes on for the volume's thickness, and is looked up there in
 * a picture of what is behind the glass. */
#ifndef SHADE_GLASS_H
#define SHADE_GLASS_H

#include "brdf.h"
#include "core/state/optics.h"
#include "environment_lookup.h"
#include "render_texture_lookup.h"
#include "surface.h"

/* A backdrop stands for a card behind the subject. A ray misses it wholly once 1 - cos of its turn
 * reaches this, at 24 degrees: a little more than half of the default field of view. */
#define BACKDROP_EDGE (1.0f / 12)

INLINE float ior_of(const adj_material *m) { return m->ior != 0 ? max_f(m->ior, 1) : 1.5f; }

/* For Beer's law: what a unit of distance does to the logarithm of each colour. */
INLINE v3 attenuation_rates(const adj_layers *l) {
    if (!(l->attenuation_distance > 0)) return v3_grey(vf_splat(0));
    v3 colour = v3_splat(l->attenuation_colour);
    vf least = vf_splat(1e-9f);
    v3 logs = {vf_log2(vf_max(colour.x, least)), vf_log2(vf_max(colour.y, least)),
               vf_log2(vf_max(colour.z, least))};
    return v3_scale(logs, vf_splat(1 / l->attenuation_distance));
}

INLINE v3 attenuation_over(v3 rates, vf distance) { return v3_exp2(v3_scale(rates, distance)); }

INLINE vf thickness_at(const batch *b, const prepared_draw *d, size_t i) {
    return mapped(b, d->material, MAP_THICKNESS, IN_GREEN, 1, i) *
           (layers_of(d->material)->thickness * d->scale);
}

/* Snell's law, on the way in. */
INLINE v3 refracted(const surface *s, size_t i, float ior) {
    vf nv = vf_load(s->base.n_dot_v + i), inner_cosine = vf_sqrt(1 - (1 - nv * nv) / (ior * ior));
    return v3_sub(v3_scale(v3_load(s->base.normal, i), nv / ior - inner_cosine),
                  v3_scale(v3_load(s->view, i), vf_splat(1 / ior)));
}

INLINE vf scattering_angle(vf roughness, float ior) {
    return roughness * roughness * (GLASS_SCATTERING * min_f(ior - 1, 1));
}

/* What is seen through the glass where nothing was drawn: the backdrop, or past it the environment.
 */
static void find_far_light(const pass *p, const adj_material *m, const surface *s, size_t count,
                           stream out[3]) {
    const adj_environment *e = p->frame->environment;
    const adj_backdrop *card = &p->frame->backdrop;
    float ior = ior_of(m), bending_ior = layers_of(m)->thickness > 0 ? ior : 1;
    alignas(64) stream directions[3], blur;
    FOR_EACH_VECTOR (i, count) {
        v3_store(directions, i, refracted(s, i, bending_ior));
        /* A mirror of roughness r scatters by 2 r^2. */
        vf angle = scattering_angle(vf_load(s->base.roughness + i), ior);
        vf_store(blur + i, vf_saturate(vf_sqrt(angle / 2)));
    }
    if (e)
        sample_radiance(e, directions, blur, count, out);
    else
        v3_fill(out, count, 0);
    if (card->show_environment || !(card->colour[3] > 0)) return;
    v3 card_light = v3_scale(v3_splat(card->colour), vf_splat(1 / p->exposure));
    FOR_EACH_VECTOR (i, count) {
        vf turn = 1 + v3_dot(v3_load(directions, i), v3_load(s->view, i));
        vf missed =
            turn * (1 / BACKDROP_EDGE) + scattering_angle(vf_load(s->base.roughness + i), ior);
        v3_store(out, i,
                 v3_mix(card_light, v3_load(out, i), e ? vf_saturate(missed) : vf_splat(0)));
    }
}

/* What is behind is not known to be at any distance, so for its blur it is taken to be as far
 * behind as the glass is wide. */
INLINE v3 seen_through(const pass *p, const batch *b, const prepared_draw *d, const surface *s,
                       v3 far_light, size_t i, float ior) {
    const render_texture *map = &p->inputs->behind_glass;
    v3 exit_point =
        v3_add(v3_load(positions_of(b), i), v3_scale(refracted(s, i, ior), thickness_at(b, d, i)));
    projected at = project(map->to_map, exit_point);
    float diameter = 2 * d->radius;
    vf blur = scattering_angle(vf_load(s->base.roughness + i), ior) *
              (diameter * map->texels_per_unit) / (at.w + diameter * p->eye[3]);
    rgba drawn = mask_any(vf_less(vf_splat(0), blur)) ? sample_blurred(map, at, blur)
                                                      : sample_sharp(map, at);
    return v3_add(drawn.colour, v3_scale(far_light, 1 - drawn.alpha));
}

INLINE v3 seen_with_dispersion(const pass *p, const batch *b, const prepared_draw *d,
                               const surface *s, v3 far_light, size_t i) {
    float ior = ior_of(d->material);
    /* By KHR_materials_dispersion, red and blue differ in index by (ior - 1) * dispersion / 20. */
    float half_spread = (ior - 1) * 0.025f * layers_of(d->material)->dispersion;
    v3 seen = seen_through(p, b, d, s, far_light, i, ior);
    if (half_spread > 0) {
        seen.x = seen_through(p, b, d, s, far_light, i, max_f(ior - half_spread, 1)).x;
        seen.z = seen_through(p, b, d, s, far_light, i, ior + half_spread).z;
    }
    return seen;
}

/* Adds to the colour what is looked up, and leaves in the transmittance what is still to be
 * blended. Without a picture of what is behind, the rougher the glass, the more the far light
 * stands in. */
static void look_through_glass(const pass *p, const batch *b, const prepared_draw *d,
                               const surface *s, shaded *out) {
    const adj_material *m = d->material;
    bool frosted = m->roughness > SMOOTH_GLASS_ROUGHNESS && ior_of(m) > 1 && p->frame->environment;
    alignas(64) stream far_light[3];
    if (d->refracts || frosted) find_far_light(p, m, s, b->fragments.count, far_light);
    v3 rates = attenuation_rates(layers_of(m)), attenuation = v3_grey(vf_splat(1));
    FOR_EACH_VECTOR (i, b->fragments.count) {
        if (i == 0 || layers_of(m)->thickness_map.texture)
            attenuation = attenuation_over(rates, thickness_at(b, d, i));
        v3 transmittance = v3_mul(v3_load(out->transmittance, i), attenuation);
        if (d->refracts || frosted) {
            v3 seen = v3_load(far_light, i);
            if (d->refracts && p->inputs->behind_glass.texels)
                seen = seen_with_dispersion(p, b, d, s, seen, i);
            vf roughness = vf_load(s->base.roughness + i);
            vf looked_up = d->refracts ? vf_splat(1) : roughness * roughness * (3 - 2 * roughness);
            v3_add_to(out->colour, i, v3_mul(v3_scale(transmittance, looked_up), seen));
            transmittance = v3_scale(transmittance, 1 - looked_up);
        }
        v3_store(out->transmittance, i, transmittance);
    }
}

/* A solid lens spreads the light that meets it at a slant. At most this share of that light is
 * taken to land elsewhere, which was chosen by eye to give a glass ball's shadow its dark rim. */
#define MOST_SPREAD_ASIDE 0.6f

/* For a light's pass: what one face of glass lets through. A volume has two, so each takes the
 * square root of its colour and half of its thickness. */
static void transmit_light(const pass *p, const batch *b, const prepared_draw *d, stream out[3]) {
    const adj_layers *l = layers_of(d->material);
    float ior = ior_of(d->material), f0 = reflectance_head_on(ior);
    v3 attenuation = attenuation_over(attenuation_rates(l), vf_splat(l->thickness * d->scale / 2));
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 to_light =
            is_perspective(p) ? towards_eye(p, v3_load(positions_of(b), i)) : v3_splat(p->eye);
        vf cosine = vf_abs(v3_dot(to_light, v3_normalize(v3_load(vertex_normals_of(b), i))));
        v3 colour = v3_saturate(v3_load(b->texels.base_colour, i));
        vf share =
            (1 - f0) * (1 - schlick(vf_saturate(cosine))) * min_f(d->material->transmission, 1);
        if (l->thickness > 0) {
            v3 root = {vf_sqrt(colour.x), vf_sqrt(colour.y), vf_sqrt(colour.z)};
            colour = v3_mul(root, attenuation);
            share *= vf_mix(vf_splat(1), cosine, vf_splat(min_f(ior - 1, MOST_SPREAD_ASIDE)));
        }
        v3_store(out, i, v3_scale(colour, share));
    }
}

#endif
