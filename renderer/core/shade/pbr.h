/* PBR. In: a batch with its varyings and texels. Out: the light it sends to the eye, and how
 * much it lets through from behind.
 *
 * The material is built from the bottom up: metal or dielectric, transmission, sheen, emission and
 * clear coat. Each layer is a pass over the batch, and is skipped if the material lacks it. */
#ifndef ADJ_SHADE_PBR_H
#define ADJ_SHADE_PBR_H

#include "bundle_lookup.h"
#include "glass.h"
#include "lights.h"
#include "occlusion_lookup.h"
#include "rare_layers.h"

/* What hides the environment is taken to be like the surface itself, in colour and in how much of
 * the environment it sees, and to return light once. */
INLINE v3 with_one_bounce(vf open, v3 albedo) {
    return v3_scale(v3_add(v3_grey(vf_splat(1)), v3_scale(albedo, 1 - open)), open);
}

/* The darker of the occlusion map and the material's own counts. A smooth surface seen head on
 * mirrors the part of its sky that is hidden last. */
static void occlude_surround(const tile *t, batch *b, const adj_material *m) {
    bool found = t->pass->maps->occlusion.texels && t->pass->kind >= PASS_BEHIND &&
                 t->pass->kind != PASS_MIRROR && !is_pure_mirror(m);
    if (found) sample_occlusion(t, b);
    for (size_t i = 0, count = found || m->occlusion_map.texture ? b->count : 0; i < count;
         i += LANES) {
        vf open = vf_load(b->open + i),
           baked = vf_saturate(painted_occlusion(b, m, i) / vf_max(open, vf_splat(0.01f)));
        vf mirrored =
            1 - (1 - open) * (1 - vf_load(b->nv + i) * open * (1 - vf_load(b->roughness + i)));
        v3 albedo = v3_saturate(v3_add(v3_load(b->diffuse, i), v3_load(b->f0, i)));
        v3_store(b->irradiance, i,
                 v3_mul(v3_load(b->irradiance, i), v3_scale(with_one_bounce(open, albedo), baked)));
        v3_store(
            b->radiance, i,
            v3_mul(v3_load(b->radiance, i), v3_scale(with_one_bounce(mirrored, albedo), baked)));
        vf_store(b->open + i, open * baked);
    }
}

static void add_surround(const tile *t, batch *restrict b, const adj_material *restrict m,
                         const adj_environment *e) {
    const pass *p = t->pass;
    bool all_metal = is_all_metal(m);
    sample_radiance(b, e);
    sample_albedo(b, e->albedo[ALBEDO_GGX]);
    if (!all_metal || !all_zero(m->sheen_colour, 3)) sample_irradiance(b, e);
    if (p->maps->bundles && !is_pure_mirror(m))
        gather_bundles(b, p->maps->bundles, true);
    else
        occlude_surround(t, b, m);
    if (layers_of(m)->mirror && p->maps->mirror.texels)
        add_mirror(b, &p->maps->mirror, m->roughness > 0);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf table[2] = {vf_load(b->albedo[0] + i), vf_load(b->albedo[1] + i)};
        vf f90 = vf_load(b->f90 + i);
        v3 f0 = v3_load(b->f0, i);
        v3 reflected = {specular_albedo(f0.x, f90, table), specular_albedo(f0.y, f90, table),
                        specular_albedo(f0.z, f90, table)};
        v3 light = v3_mul(reflected, v3_load(b->radiance, i));
        if (!all_metal) {
            vf entering = 1 - specular_albedo(vf_load(b->dielectric_f0 + i),
                                              vf_load(b->dielectric_f90 + i), table);
            v3 diffuse = v3_scale(v3_load(b->diffuse, i), entering);
            light = v3_add(light, v3_mul(diffuse, v3_load(b->irradiance, i)));
            if (m->transmission > 0)
                v3_store(b->passes, i, v3_scale(v3_load(b->passes, i), entering));
            if (layers_of(m)->diffuse_transmission > 0)
                v3_store(b->through, i, v3_scale(v3_load(b->through, i), entering));
        }
        v3_store(b->colour, i, light);
    }
    if (layers_of(m)->diffuse_transmission > 0) add_light_from_behind(b, e);
}

/* With no environment, lamps and glowing surfaces still light what is near them. */
static void add_bounces_alone(batch *b, const bundle *bundles) {
    clear_streams(b, b->irradiance);
    gather_bundles(b, bundles, false);
    for (size_t i = 0; i < b->count; i += LANES)
        v3_store(b->colour, i, v3_mul(v3_load(b->diffuse, i), v3_load(b->irradiance, i)));
}

/* Lays a coating on top: its own light, and what it leaves of everything below. */
INLINE void cover(batch *b, const adj_material *m, size_t i, v3 light, vf left) {
    v3_store(b->colour, i, v3_add(v3_scale(v3_load(b->colour, i), left), light));
    if (m->transmission > 0) v3_store(b->passes, i, v3_scale(v3_load(b->passes, i), left));
}

static void add_sheen(const pass *p, batch *b, const adj_material *m) {
    const adj_environment *e = p->frame->environment;
    for (size_t i = 0; i < b->count; i += LANES)
        vf_store(b->roughness + i, mapped(b, m, MAP_SHEEN_ROUGHNESS, 3, m->sheen_roughness, i));
    clear_streams(b, b->layer);
    add_lights(p, b, LOBE_SHEEN, b->layer);
    if (e) sample_albedo(b, e->albedo[ALBEDO_SHEEN]);
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 colour = mapped_colour(b, m, MAP_SHEEN_COLOUR, m->sheen_colour, i);
        v3 light = v3_load(b->layer, i);
        vf albedo = e ? vf_load(b->albedo[0] + i) : vf_splat(0);
        /* The lobe is so wide that irradiance is a fair average over it. */
        if (e) light = v3_add(light, v3_scale(v3_load(b->irradiance, i), albedo));
        cover(b, m, i, v3_mul(light, colour), 1 - v3_largest(colour) * albedo);
    }
}

static void add_clearcoat(const pass *p, batch *b, const adj_material *m) {
    const adj_environment *e = p->frame->environment;
    orient(b, m, MAP_CLEARCOAT_NORMAL);
    for (size_t i = 0; i < b->count; i += LANES)
        vf_store(b->roughness + i,
                 mapped(b, m, MAP_CLEARCOAT_ROUGHNESS, 1, m->clearcoat_roughness, i));
    clear_streams(b, b->layer);
    add_lights(p, b, LOBE_COAT, b->layer);
    if (e) sample_radiance(b, e);
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 light = v3_load(b->layer, i);
        if (e) light = v3_add(light, v3_scale(v3_load(b->radiance, i), vf_load(b->open + i)));
        vf share = mapped(b, m, MAP_CLEARCOAT, 0, m->clearcoat, i) *
                   (0.04f + 0.96f * schlick(vf_load(b->nv + i)));
        cover(b, m, i, v3_scale(light, share), 1 - share);
    }
}

static void light_pbr(const tile *t, batch *b, const prepared_draw *d) {
    const pass *p = t->pass;
    const adj_material *m = d->material;
    const adj_environment *e = p->frame->environment;
    bool layered = layers_of(m)->anisotropy > 0 || layers_of(m)->diffuse_transmission > 0;

    describe_base(p, b, m);
    orient(b, m, MAP_NORMAL);
    if (layers_of(m)->iridescence > 0) add_iridescence(b, m);
    if (layered) describe_layers(b, m);
    fill_stream(b, b->open, 1);
    if (e)
        add_surround(t, b, m, e);
    else
        clear_streams(b, b->colour);
    if (!e && p->maps->bundles) add_bounces_alone(b, p->maps->bundles);
    if (e && p->maps->mirror.texels && is_pure_mirror(m))
        for (int c = 0; c < 3; c++) fill_stream(b, b->tint[c], 1);
    else
        find_sunlight(p, b, false);
    add_lights(p, b, layered ? LOBE_LAYERED : LOBE_BASE, b->colour);
    if (m->transmission > 0) look_through_glass(p, b, d);
    if (!all_zero(m->sheen_colour, 3)) add_sheen(p, b, m);
    for (size_t i = 0, count = all_zero(m->emissive, 3) ? 0 : b->count; i < count; i += LANES)
        v3_store(b->colour, i,
                 v3_add(v3_load(b->colour, i), mapped_colour(b, m, MAP_EMISSIVE, m->emissive, i)));
    if (m->clearcoat > 0) add_clearcoat(p, b, m);
    for (size_t i = 0, count = p->exposure != 1 ? b->count : 0; i < count; i += LANES)
        v3_store(b->colour, i, v3_scale(v3_load(b->colour, i), vf_splat(p->exposure)));
}

#endif
