/* Ambient light. In: a batch's surface. Out: the environment's light that reaches it, and what its
 * base layer reflects of that, by the split-sum approximation that environment.h describes. */
#ifndef SHADE_AMBIENT_LIGHT_H
#define SHADE_AMBIENT_LIGHT_H

#include "bundle_lookup.h"
#include "direct_light.h"
#include "mirror_lookup.h"
#include "rare_layers.h"
#include "whole_quads.h"

typedef struct ambient_light {
    alignas(64) stream radiance[3]; /* from around the base layer's reflection */
    stream irradiance[3];           /* only if needs_irradiance() */
} ambient_light;

INLINE bool needs_irradiance(const adj_material *m) { return !is_all_metal(m) || has_sheen(m); }

/* What hides the environment is taken to be like the surface itself, in colour and in how much of
 * the environment it sees, and to return light once. `further` scales the result. */
INLINE v3 with_one_bounce(vf visible, vf further, v3 albedo) {
    vf direct = visible * further;
    return v3_add(v3_grey(direct), v3_scale(albedo, direct - direct * visible));
}

/* The darker of the frame's occlusion, in `visible`, and the material's own counts. A smooth
 * surface seen head on mirrors the part of its sky that is hidden last, and so is darkened less. */
static void apply_occlusion(const batch *restrict b, const adj_material *restrict m,
                            const surface *restrict s, float *restrict visible,
                            ambient_light *restrict light) {
    bool diffuse = needs_irradiance(m), is_baked = m->occlusion_map.texture;
    float strength = map_strength(&m->occlusion_map);
    FOR_EACH_VECTOR (i, b->fragments.count) {
        vf seen = vf_load(visible + i);
        vf further = vf_splat(1);
        if (is_baked)
            further = vf_saturate(baked_occlusion(b, strength, i) / vf_max(seen, vf_splat(0.01f)));
        vf spared = vf_load(s->base.n_dot_v + i) * seen * (1 - vf_load(s->base.roughness + i));
        vf seen_in_reflection = 1 - (1 - seen) * (1 - spared);
        v3 albedo = v3_saturate(v3_add(v3_load(s->diffuse, i), v3_load(s->f0, i)));
        if (diffuse)
            v3_store(light->irradiance, i,
                     v3_mul(v3_load(light->irradiance, i), with_one_bounce(seen, further, albedo)));
        v3_store(light->radiance, i,
                 v3_mul(v3_load(light->radiance, i),
                        with_one_bounce(seen_in_reflection, further, albedo)));
        vf_store(visible + i, seen * further);
    }
}

static void light_by_probes(const pass *p, const batch *b, const quad_corners *corners,
                            probe_light *out) {
    if (corners)
        sample_probes_at_corners(p, corners, b->fragments.count, out);
    else
        sample_probes(p, receivers_of(b), out);
}

/* Whether bundles give all of the ambient light, and not just what is too near for the probes. */
INLINE bool gathers_all_light(const pass *p) {
    return p->inputs->bundles && p->inputs->bundles->reach == 0;
}

/* By what is near: from the bundles, or else from the occlusion pass and the material's map. */
static void occlude(const tile *t, const batch *b, const adj_material *m, const surface *s,
                    const quad_corners *corners, stream visible, ambient_light *light) {
    if (t->pass->inputs->bundles && !is_pure_mirror(m)) {
        gather_near_hits(t->pass, receivers_of(b), visible,
                         needs_irradiance(m) ? light->irradiance : NULL, light->radiance);
        return;
    }
    bool screen_space = t->pass->inputs->occlusion.texels && !is_pure_mirror(m);
    if (screen_space && corners)
        sample_occlusion_at_corners(t, corners, b->fragments.count, visible);
    else if (screen_space)
        sample_occlusion(t, &b->fragments, positions_of(b), visible);
    if (screen_space || m->occlusion_map.texture) apply_occlusion(b, m, s, visible, light);
}

/* `visible` comes in as 1, and is lowered by whatever is in the way. `corners` may be NULL. */
static void find_ambient_light(const tile *t, const batch *b, const adj_material *m,
                               const surface *s, const quad_corners *corners, stream visible,
                               ambient_light *out) {
    const pass *p = t->pass;
    const adj_environment *e = p->frame->environment;
    size_t count = b->fragments.count;
    sample_radiance(e, s->base.reflection, s->base.roughness, count, out->radiance);
    if (needs_irradiance(m)) sample_irradiance(e, s->base.normal, count, out->irradiance);
    if (gathers_all_light(p) && !is_pure_mirror(m)) {
        gather_bundles(p, receivers_of(b), &s->base, visible,
                       needs_irradiance(m) ? out->irradiance : NULL, out->radiance);
        return;
    }
    if (!p->frame->probes) {
        occlude(t, b, m, s, corners, visible, out);
        return;
    }
    probe_light probes;
    light_by_probes(p, b, corners, &probes);
    apply_probes(&probes, count, out->radiance);
    if (needs_irradiance(m)) apply_probes(&probes, count, out->irradiance);
    occlude(t, b, m, s, corners, visible, out);
    FOR_EACH_VECTOR (i, count)
        vf_store(visible + i, vf_load(visible + i) * vf_load(probes.channels[SKY_CHANNEL] + i));
}

/* Sets the colour. What the specular lobe reflects is also taken from the light that passes
 * through. */
static void reflect_ambient_light(const adj_environment *e, const adj_material *restrict m,
                                  const ambient_light *restrict light, size_t count,
                                  surface *restrict s, shaded *restrict out) {
    alignas(64) stream albedo[2];
    sample_albedo(e->albedo[ALBEDO_GGX], s->base.n_dot_v, s->base.roughness, count, albedo);
    bool all_metal = is_all_metal(m), lit_from_behind = layers_of(m)->diffuse_transmission > 0,
         transmits = m->transmission > 0;
    FOR_EACH_VECTOR (i, count) {
        vf table[2] = {vf_load(albedo[0] + i), vf_load(albedo[1] + i)}, f90 = vf_load(s->f90 + i);
        v3 f0 = v3_load(s->f0, i);
        vf dielectric_f0 = vf_load(s->dielectric_f0 + i),
           dielectric_f90 = vf_load(s->dielectric_f90 + i);
        vf dielectric = specular_albedo(dielectric_f0, dielectric_f90, table);
        vmask uncoloured =
            mask_and(mask_and(vf_equal(f0.x, dielectric_f0), vf_equal(f0.y, dielectric_f0)),
                     mask_and(vf_equal(f0.z, dielectric_f0), vf_equal(f90, dielectric_f90)));
        v3 reflected = v3_grey(dielectric);
        if (!mask_all(uncoloured))
            reflected = (v3){specular_albedo(f0.x, f90, table), specular_albedo(f0.y, f90, table),
                             specular_albedo(f0.z, f90, table)};
        v3 colour = v3_mul(reflected, v3_load(light->radiance, i));
        if (!all_metal) {
            vf entering = 1 - dielectric;
            v3 diffuse = v3_scale(v3_load(s->diffuse, i), entering);
            colour = v3_add(colour, v3_mul(diffuse, v3_load(light->irradiance, i)));
            if (transmits) v3_multiply_by(out->transmittance, i, entering);
            if (lit_from_behind) v3_multiply_by(s->diffuse_from_behind, i, entering);
        }
        v3_store(out->colour, i, colour);
    }
    if (lit_from_behind) add_environment_from_behind(e, s, count, out->colour);
}

/* With no environment, lamps and glowing surfaces still light what is near them. */
static void reflect_bounces_alone(const pass *p, const batch *b, const surface *s, stream visible,
                                  stream colour[3]) {
    alignas(64) stream irradiance[3];
    v3_fill(irradiance, b->fragments.count, 0);
    gather_bundles(p, receivers_of(b), NULL, visible, irradiance, NULL);
    FOR_EACH_VECTOR (i, b->fragments.count)
        v3_store(colour, i, v3_mul(v3_load(s->diffuse, i), v3_load(irradiance, i)));
}

/* Likewise. A metal reflects the bounced light as if it came from all round. */
static void reflect_probes_alone(const tile *t, const batch *b, const adj_material *m,
                                 const surface *s, const quad_corners *corners, stream visible,
                                 stream colour[3]) {
    probe_light probes;
    ambient_light light;
    light_by_probes(t->pass, b, corners, &probes);
    v3_copy(light.irradiance, probes.channels, b->fragments.count);
    v3_copy(light.radiance, probes.channels, b->fragments.count);
    occlude(t, b, m, s, corners, visible, &light);
    FOR_EACH_VECTOR (i, b->fragments.count)
        v3_store(colour, i,
                 v3_add(v3_mul(v3_load(s->diffuse, i), v3_load(light.irradiance, i)),
                        v3_mul(v3_load(s->f0, i), v3_load(light.radiance, i))));
}

#endif
