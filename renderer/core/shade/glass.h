/* Glass and mirrors. In: a batch, and the share of the light from behind that enters it. Out: what
 * is seen through it or in it, from the pictures that earlier passes drew. */
#ifndef ADJ_SHADE_GLASS_H
#define ADJ_SHADE_GLASS_H

#include "brdf.h"
#include "environment_lookup.h"
#include "light_lookup.h"
#include "surface.h"

INLINE float ior_of(const adj_material *m) { return m->ior != 0 ? max_f(m->ior, 1) : 1.5f; }

/* Beer's law. */
INLINE v3 left_after(const adj_layers *l, vf distance) {
    if (!(l->attenuation_distance > 0)) return v3_grey(vf_splat(1));
    v3 colour = v3_splat(l->attenuation_colour);
    vf least = vf_splat(1e-9f);
    v3 logs = {vf_log2(vf_max(colour.x, least)), vf_log2(vf_max(colour.y, least)),
               vf_log2(vf_max(colour.z, least))};
    return v3_exp2(v3_scale(logs, distance / l->attenuation_distance));
}

INLINE vf thickness_at(batch *b, const prepared_draw *d, size_t i) {
    return mapped(b, d->material, MAP_THICKNESS, 1, 1, i) *
           (layers_of(d->material)->thickness * d->scale);
}

/* Snell's law, on the way in. */
INLINE v3 refracted(batch *b, size_t i, float ior) {
    vf nv = vf_load(b->nv + i), inner = vf_sqrt(1 - (1 - nv * nv) / (ior * ior));
    return v3_sub(v3_scale(v3_load(b->normal, i), nv / ior - inner),
                  v3_scale(v3_load(b->view, i), vf_splat(1 / ior)));
}

/* Two rough faces scatter light by about this angle. */
INLINE vf scattering(vf roughness, float ior) {
    return roughness * roughness * (1.3f * min_f(ior - 1, 1));
}

/* Where the picture behind is empty. A backdrop is like a card behind the subject, so a ray that
 * is turned far aside misses it, and finds the environment. */
static void find_far_light(const pass *p, batch *b, const prepared_draw *d) {
    const adj_backdrop *card = &p->frame->backdrop;
    float ior = ior_of(d->material), solid = layers_of(d->material)->thickness > 0 ? ior : 1;
    alignas(64) stream roughness;
    memcpy(roughness, b->roughness, sizeof roughness);
    for (size_t i = 0; i < b->count; i += LANES) {
        v3_store(b->direction, i, refracted(b, i, solid));
        vf_store(b->roughness + i,
                 vf_saturate(vf_sqrt(scattering(vf_load(roughness + i), ior) / 2)));
    }
    if (p->frame->environment)
        sample_radiance(b, p->frame->environment);
    else
        clear_streams(b, b->radiance);
    for (size_t i = 0; i < b->count && !card->show_environment && card->colour[3] > 0; i += LANES) {
        vf aside = (1 + v3_dot(v3_load(b->direction, i), v3_load(b->view, i))) * 12 +
                   scattering(vf_load(roughness + i), ior);
        v3 colour = v3_scale(v3_splat(card->colour), vf_splat(1 / p->exposure));
        v3_store(b->radiance, i,
                 v3_mix(colour, v3_load(b->radiance, i),
                        p->frame->environment ? vf_saturate(aside) : vf_splat(0)));
    }
    memcpy(b->roughness, roughness, sizeof roughness);
}

/* What is behind is not known to be at any distance, so for its blur it is taken to be as far
 * behind as the glass is wide. */
INLINE v3 seen_through(const pass *p, batch *b, const prepared_draw *d, size_t i, float ior) {
    const light_map *map = &p->maps->behind;
    projected at =
        project(map->to_map, v3_add(v3_load(b->varyings + VARYING_POSITION, i),
                                    v3_scale(refracted(b, i, ior), thickness_at(b, d, i))));
    vf blur = scattering(vf_load(b->roughness + i), ior) * (2 * d->radius * map->texels_a_unit) /
              (at.w + 2 * d->radius * p->eye[3]);
    rgba near = look_up_light(map, at, blur);
    return v3_add(near.colour, v3_scale(v3_load(b->radiance, i), 1 - near.alpha));
}

/* Without a picture of what is behind, the rougher the glass, the more the far light stands in. */
static void look_through_glass(const pass *p, batch *b, const prepared_draw *d) {
    const adj_material *m = d->material;
    float ior = ior_of(m), spread = (ior - 1) * 0.025f * layers_of(m)->dispersion;
    bool frosted = m->roughness > 0.1f && ior > 1 && p->frame->environment;
    if (d->refracts || frosted) find_far_light(p, b, d);
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 passes = v3_mul(v3_load(b->passes, i), left_after(layers_of(m), thickness_at(b, d, i))),
           seen = v3_load(b->radiance, i);
        vf roughness = vf_load(b->roughness + i),
           taken = d->refracts ? vf_splat(1) : roughness * roughness * (3 - 2 * roughness);
        if (d->refracts) seen = seen_through(p, b, d, i, ior);
        if (d->refracts && spread > 0) {
            seen.x = seen_through(p, b, d, i, max_f(ior - spread, 1)).x;
            seen.z = seen_through(p, b, d, i, ior + spread).z;
        }
        if (d->refracts || frosted) {
            v3_store(b->colour, i,
                     v3_add(v3_load(b->colour, i), v3_mul(v3_scale(passes, taken), seen)));
            passes = v3_scale(passes, 1 - taken);
        }
        v3_store(b->passes, i, passes);
    }
}

/* For a light's pass: one face of glass, of the two that a volume has, and nothing else. */
static void filter_light(const pass *p, batch *b, const prepared_draw *d) {
    const adj_layers *l = layers_of(d->material);
    float ior = ior_of(d->material), f0 = (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1));
    clear_streams(b, b->colour);
    for (size_t i = 0; i < b->count && d->transmits; i += LANES) {
        vf cosine = vf_abs(
            row_times_vector(p->eye, v3_normalize(v3_load(b->varyings + VARYING_NORMAL, i))));
        v3 colour = v3_saturate(v3_load(b->base, i));
        vf share =
            (1 - f0) * (1 - schlick(vf_saturate(cosine))) * min_f(d->material->transmission, 1);
        if (l->thickness > 0) { /* what its slant bends aside lands elsewhere */
            colour = v3_mul((v3){vf_sqrt(colour.x), vf_sqrt(colour.y), vf_sqrt(colour.z)},
                            left_after(l, vf_splat(l->thickness * d->scale / 2)));
            share *= vf_mix(vf_splat(1), cosine, vf_splat(min_f(ior - 1, 0.6f)));
        }
        v3_store(b->passes, i, v3_scale(colour, share));
    }
}

/* Lays the mirror's picture over `radiance`, and sets `sunlit` to what it leaves open. A ripple
 * moves the point that it is looked up at. */
static void add_mirror(batch *b, const light_map *map, bool rough) {
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 position = v3_load(b->varyings + VARYING_POSITION, i);
        v3 ripple =
            v3_sub(v3_load(b->normal, i), v3_normalize(v3_load(b->varyings + VARYING_NORMAL, i)));
        vf roughness = vf_load(b->roughness + i);
        projected at = project(
            map->to_map,
            v3_add(position, v3_scale(ripple, row_times_point(map->to_map[3], position) * 0.25f)));
        rgba near =
            rough ? look_up_light(map, at, roughness * roughness * (0.1f * map->texels_a_unit))
                  : look_up_sharp_light(map, at);
        vf_store(b->sunlit + i, 1 - near.alpha);
        v3_store(b->radiance, i,
                 v3_add(near.colour, v3_scale(v3_load(b->radiance, i), 1 - near.alpha)));
    }
}

#endif
