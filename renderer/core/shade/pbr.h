/* PBR. In: a batch. Out: the light that it sends to the eye, and how much it lets through from
 * behind.
 *
 * glTF's material is built from the bottom up: metal or dielectric, transmission, sheen, emission
 * and clear coat. Each layer is a loop over the batch, and is skipped if the material lacks it. */
#ifndef SHADE_PBR_H
#define SHADE_PBR_H

#include "ambient_light.h"
#include "glass.h"

/* A refinement tells a lit surface from the background by its light. So an iteration whose rays all
 * find darkness must still leave this much, or it would be left out of the surface's mean. */
#define LEAST_ESTIMATE 1e-20f

/* Lays a coating on top: its own light, and the share that it leaves of everything below. */
INLINE void cover(const adj_material *m, size_t i, v3 light, vf left, shaded *out) {
    v3_store(out->colour, i, v3_add(v3_scale(v3_load(out->colour, i), left), light));
    if (m->transmission > 0) v3_multiply_by(out->transmittance, i, left);
}

static void add_sheen(const pass *p, const batch *b, const adj_material *m, const surface *s,
                      const visibility *v, const ambient_light *ambient, shaded *out) {
    const adj_environment *e = p->frame->environment;
    size_t count = b->fragments.count;
    alignas(64) stream roughness, direct[3], albedo[2];
    FOR_EACH_VECTOR (i, count)
        vf_store(roughness + i, mapped(b, m, MAP_SHEEN_ROUGHNESS, IN_ALPHA, m->sheen_roughness, i));
    v3_fill(direct, count, 0);
    add_direct_light(p, receivers_of(b),
                     (lobe){LOBE_SHEEN, s->base.normal, s->base.n_dot_v, roughness, s}, v, direct);
    if (e) sample_albedo(e->albedo[ALBEDO_SHEEN], s->base.n_dot_v, roughness, count, albedo);
    FOR_EACH_VECTOR (i, count) {
        v3 colour = mapped_colour(b, m, MAP_SHEEN_COLOUR, m->sheen_colour, i);
        v3 light = v3_load(direct, i);
        vf reflected = e ? vf_load(albedo[0] + i) : vf_splat(0);
        /* The lobe is so wide that irradiance is a fair average over it. */
        if (e) light = v3_add(light, v3_scale(v3_load(ambient->irradiance, i), reflected));
        cover(m, i, v3_mul(light, colour), 1 - v3_largest(colour) * reflected, out);
    }
}

static void add_emission(const batch *b, const adj_material *m, stream colour[3]) {
    v3 factor = v3_splat(m->emissive);
    const stream *texels = m->emissive_map.texture ? b->texels.maps[MAP_EMISSIVE] : NULL;
    FOR_EACH_VECTOR (i, b->fragments.count)
        v3_add_to(colour, i, texels ? v3_mul(factor, v3_load(texels, i)) : factor);
}

static void add_clearcoat(const pass *p, const batch *b, const adj_material *m, const surface *s,
                          const visibility *v, shaded *out) {
    const float f0 = 0.04f; /* of an index of 1.5 */
    const adj_environment *e = p->frame->environment;
    size_t count = b->fragments.count;
    specular_layer coat;
    alignas(64) stream direct[3], radiance[3];
    orient_layer(b, m, MAP_CLEARCOAT_NORMAL, s->view, &coat);
    FOR_EACH_VECTOR (i, count)
        vf_store(coat.roughness + i,
                 vf_max(mapped(b, m, MAP_CLEARCOAT_ROUGHNESS, IN_GREEN, m->clearcoat_roughness, i),
                        vf_splat(p->least_roughness)));
    v3_fill(direct, count, 0);
    add_direct_light(p, receivers_of(b),
                     (lobe){LOBE_CLEARCOAT, coat.normal, coat.n_dot_v, coat.roughness, s}, v,
                     direct);
    if (e) sample_radiance(e, coat.reflection, coat.roughness, count, radiance);
    FOR_EACH_VECTOR (i, count) {
        v3 light = v3_load(direct, i);
        if (e) light = v3_add(light, v3_scale(v3_load(radiance, i), vf_load(v->environment + i)));
        vf fresnel = f0 + 0.96f * schlick(vf_load(coat.n_dot_v + i));
        vf share = mapped(b, m, MAP_CLEARCOAT, IN_RED, m->clearcoat, i) * fresnel;
        cover(m, i, v3_scale(light, share), 1 - share, out);
    }
}

/* Sets the colour to what the base layer reflects, and leaves `v` and `ambient` for the other
 * layers. */
static void light_base_layer(const tile *t, const batch *b, const adj_material *m, surface *s,
                             visibility *v, ambient_light *ambient, shaded *out) {
    const pass *p = t->pass;
    const adj_environment *e = p->frame->environment;
    size_t count = b->fragments.count;
    bool mirrors = e && layers_of(m)->mirror && p->inputs->mirror.texels;
    alignas(64) stream uncovered;
    quad_corners corners;
    bool at_corners = b->fragments.whole_quads;
    if (at_corners) pick_corners(b, &corners);
    fill_stream(v->environment, count, 1);
    if (e) {
        find_ambient_light(t, b, m, s, at_corners ? &corners : NULL, v->environment, ambient);
        if (mirrors)
            add_mirror(&p->inputs->mirror, b, &s->base, m->roughness > 0, ambient->radiance,
                       uncovered);
        reflect_ambient_light(e, m, ambient, count, s, out);
    } else if (gathers_all_light(p)) {
        reflect_bounces_alone(p, b, s, v->environment, out->colour);
    } else if (p->frame->probes) {
        reflect_probes_alone(t, b, m, s, at_corners ? &corners : NULL, v->environment, out->colour);
    } else {
        v3_fill(out->colour, count, 0);
    }
    if (mirrors && is_pure_mirror(m)) {
        memcpy(v->key, uncovered, sizeof v->key);
        v3_fill(v->key_tint, count, 1);
    } else if (any_light_has_the_shadow(p) && at_corners) {
        sample_key_at_corners(p, b, &corners, v->key, v->key_tint);
    } else if (any_light_has_the_shadow(p)) {
        find_key_visibility(p, receivers_of(b), v);
    }
    if (p->inputs->occlusion.darkening && !p->inputs->bundles && !p->frame->probes &&
        any_light_has_the_shadow(p))
        FOR_EACH_VECTOR (i, count)
            vf_store(v->key + i, vf_load(v->key + i) * vf_load(v->environment + i));
    lobe base = {has_extended_base(m) ? LOBE_EXTENDED_BASE : LOBE_BASE, s->base.normal,
                 s->base.n_dot_v, s->base.roughness, s};
    add_direct_light(p, receivers_of(b), base, v, out->colour);
}

static void light_pbr(const tile *t, const batch *b, const prepared_draw *d, shaded *out) {
    const pass *p = t->pass;
    const adj_material *m = d->material;
    surface s;
    visibility v;
    ambient_light ambient;
    describe_surface(p, b, m, &s, out->transmittance);
    if (layers_of(m)->iridescence > 0) add_iridescence(b, m, &s);
    if (has_extended_base(m)) extend_base(b, m, &s);
    light_base_layer(t, b, m, &s, &v, &ambient, out);
    if (m->transmission > 0) look_through_glass(p, b, d, &s, out);
    if (has_sheen(m)) add_sheen(p, b, m, &s, &v, &ambient, out);
    if (is_emissive(m)) add_emission(b, m, out->colour);
    if (m->clearcoat > 0) add_clearcoat(p, b, m, &s, &v, out);
    if (p->exposure != 1) {
        FOR_EACH_VECTOR (i, b->fragments.count)
            v3_multiply_by(out->colour, i, vf_splat(p->exposure));
    }
    if (p->inputs->bundles && p->tone_maps) {
        FOR_EACH_VECTOR (i, b->fragments.count)
            v3_add_to(out->colour, i, v3_grey(vf_splat(LEAST_ESTIMATE)));
    }
}

#endif
