/* PBR. In: a batch with its varyings and texels. Out: the light it sends to the eye, and how
 * much it lets through from behind.
 *
 * The material is built from the bottom up: metal or dielectric, transmission, sheen, emission and
 * clear coat. Each layer is a pass over the batch, and is skipped if the material lacks it. */
#ifndef ADJ_SHADE_PBR_H
#define ADJ_SHADE_PBR_H

#include "environment_lookup.h"
#include "lights.h"
#include "shadow_lookup.h"
#include "texture_lookup.h"

/* Lists the maps that PBR needs besides the base colour's, and returns how many there are. */
static size_t list_pbr_maps(batch *b, const adj_material *m, lookup *out) {
    static const float ones[4] = {1, 1, 1, 1};
    bool coat = m->clearcoat > 0, sheen = !all_zero(m->sheen_colour, 3);
    const int channels[MAP_COUNT] = {
        [MAP_METALLIC_ROUGHNESS] = GREEN | BLUE,
        [MAP_NORMAL] = RGB,
        [MAP_OCCLUSION] = RED,
        [MAP_EMISSIVE] = all_zero(m->emissive, 3) ? 0 : RGB,
        [MAP_SPECULAR] = m->has_specular ? ALPHA : 0,
        [MAP_SPECULAR_COLOUR] = m->has_specular ? RGB : 0,
        [MAP_CLEARCOAT] = coat ? RED : 0,
        [MAP_CLEARCOAT_ROUGHNESS] = coat ? GREEN : 0,
        [MAP_CLEARCOAT_NORMAL] = coat ? RGB : 0,
        [MAP_SHEEN_COLOUR] = sheen ? RGB : 0,
        [MAP_SHEEN_ROUGHNESS] = sheen ? ALPHA : 0,
        [MAP_TRANSMISSION] = m->transmission > 0 ? RED : 0,
    };
    size_t count = 0;
    for (map_slot slot = 0; slot < MAP_COUNT; slot++) {
        const adj_map *map = material_map(m, slot);
        if (map->texture && channels[slot])
            out[count++] = (lookup){map, channels[slot], ones, b->texels[slot]};
    }
    return count;
}

/* A factor, times one channel of its map if it has one. */
INLINE vf mapped(batch *b, const adj_material *m, map_slot slot, int c, float factor, size_t i) {
    return vf_saturate(material_map(m, slot)->texture ? factor * vf_load(b->texels[slot][c] + i)
                                                      : vf_splat(factor));
}

INLINE v3 mapped_colour(batch *b, const adj_material *m, map_slot slot, const float factor[3],
                        size_t i) {
    return material_map(m, slot)->texture ? v3_mul(v3_splat(factor), v3_load(b->texels[slot], i))
                                          : v3_splat(factor);
}

INLINE float map_strength(const adj_map *map) { return map->strength != 0 ? map->strength : 1; }

INLINE vf occlusion(batch *b, const adj_material *m, size_t i) {
    if (!m->occlusion_map.texture) return vf_splat(1);
    return 1 + map_strength(&m->occlusion_map) * (vf_load(b->texels[MAP_OCCLUSION][0] + i) - 1);
}

/* Sets `normal`, `nv` and the mirror `direction`, through the normal map in `slot`. */
static void orient(batch *b, const adj_material *m, map_slot slot) {
    const adj_map *map = material_map(m, slot);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_normalize(v3_load(b->varyings + VARYING_NORMAL, i)), view = v3_load(b->view, i);
        if (map->texture) {
            v3 t = v3_load(b->varyings + VARYING_TANGENT, i), texel = v3_load(b->texels[slot], i);
            t = v3_normalize(v3_sub(t, v3_scale(n, v3_dot(n, t))));
            vf handedness = vf_load(b->varyings[VARYING_TANGENT + 3] + i);
            v3 bend = v3_add(v3_scale(t, 2 * texel.x - 1),
                             v3_scale(v3_cross(n, t), (2 * texel.y - 1) * handedness));
            n = v3_normalize(
                v3_add(v3_scale(bend, vf_splat(map_strength(map))), v3_scale(n, 2 * texel.z - 1)));
        }
        vf nv = v3_dot(n, view);
        v3_store(b->normal, i, n);
        v3_store(b->direction, i, v3_sub(v3_scale(n, 2 * nv), view));
        vf_store(b->nv + i, vf_clamp(nv, 1e-3f, 1));
    }
}

static void describe_base(const pass *p, batch *b, const adj_material *m) {
    float ior = m->ior != 0 ? m->ior : 1.5f, f0 = (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1));
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 position = v3_load(b->varyings + VARYING_POSITION, i), base = v3_load(b->base, i);
        v3_store(b->view, i,
                 v3_normalize(v3_sub(v3_splat(p->eye), v3_scale(position, vf_splat(p->eye[3])))));
        vf metallic = mapped(b, m, MAP_METALLIC_ROUGHNESS, 2, m->metallic, i), weight = vf_splat(1);
        v3 dielectric = v3_grey(vf_splat(f0));
        if (m->has_specular) {
            weight = mapped(b, m, MAP_SPECULAR, 3, m->specular, i);
            dielectric =
                v3_scale(v3_saturate(v3_mul(dielectric, mapped_colour(b, m, MAP_SPECULAR_COLOUR,
                                                                      m->specular_colour, i))),
                         weight);
        }
        vf_store(b->roughness + i, mapped(b, m, MAP_METALLIC_ROUGHNESS, 1, m->roughness, i));
        v3_store(b->f0, i, v3_mix(dielectric, base, metallic));
        vf_store(b->f90 + i, vf_mix(weight, vf_splat(1), metallic));
        vf_store(b->dielectric_f0 + i, v3_largest(dielectric));
        vf_store(b->dielectric_f90 + i, weight);
        v3 entering = v3_scale(base, 1 - metallic);
        if (m->transmission > 0) {
            vf transmission = mapped(b, m, MAP_TRANSMISSION, 0, m->transmission, i);
            v3_store(b->passes, i, v3_scale(entering, transmission));
            entering = v3_scale(entering, 1 - transmission);
        }
        v3_store(b->diffuse, i, entering);
    }
}

static void add_surround(batch *b, const adj_material *m, const adj_environment *e) {
    sample_radiance(b, e);
    sample_albedo(b, e->albedo[ALBEDO_GGX]);
    bool all_metal = m->metallic >= 1 && !m->metallic_roughness_map.texture;
    if (!all_metal || !all_zero(m->sheen_colour, 3)) sample_irradiance(b, e);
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
        }
        v3_store(b->colour, i, v3_scale(light, occlusion(b, m, i)));
    }
}

/* What is behind cannot be blurred, so the rougher the glass, the more the blurred environment
 * stands in for it. */
static void add_frosting(batch *b, const adj_environment *e) {
    for (size_t i = 0; i < b->count; i += LANES)
        v3_store(b->direction, i, v3_scale(v3_load(b->view, i), vf_splat(-1)));
    sample_radiance(b, e);
    for (size_t i = 0; i < b->count; i += LANES) {
        vf roughness = vf_load(b->roughness + i);
        v3 passes = v3_load(b->passes, i);
        v3 scattered = v3_scale(passes, roughness * roughness * (3 - 2 * roughness));
        v3_store(b->colour, i,
                 v3_add(v3_load(b->colour, i), v3_mul(scattered, v3_load(b->radiance, i))));
        v3_store(b->passes, i, v3_sub(passes, scattered));
    }
}

static void clear_streams(const batch *b, stream out[3]) {
    for (int c = 0; c < 3; c++) fill_stream(b, out[c], 0);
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
        if (e)
            light = v3_add(light, v3_scale(v3_load(b->irradiance, i), albedo * occlusion(b, m, i)));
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
        if (e) light = v3_add(light, v3_scale(v3_load(b->radiance, i), occlusion(b, m, i)));
        vf share = mapped(b, m, MAP_CLEARCOAT, 0, m->clearcoat, i) *
                   (0.04f + 0.96f * schlick(vf_load(b->nv + i)));
        cover(b, m, i, v3_scale(light, share), 1 - share);
    }
}

static void light_pbr(const pass *p, batch *b, const adj_material *m) {
    const adj_environment *e = p->frame->environment;

    describe_base(p, b, m);
    orient(b, m, MAP_NORMAL);
    if (e)
        add_surround(b, m, e);
    else
        clear_streams(b, b->colour);
    if (p->shadow.texels && !all_zero(p->frame->lights[0].colour, 3)) sample_shadow(b, &p->shadow);
    add_lights(p, b, LOBE_BASE, b->colour);
    if (e && m->transmission > 0 && m->roughness > 0) add_frosting(b, e);
    if (!all_zero(m->sheen_colour, 3)) add_sheen(p, b, m);
    for (size_t i = 0, count = all_zero(m->emissive, 3) ? 0 : b->count; i < count; i += LANES)
        v3_store(b->colour, i,
                 v3_add(v3_load(b->colour, i), mapped_colour(b, m, MAP_EMISSIVE, m->emissive, i)));
    if (m->clearcoat > 0) add_clearcoat(p, b, m);
    for (size_t i = 0, count = p->exposure != 1 ? b->count : 0; i < count; i += LANES)
        v3_store(b->colour, i, v3_scale(v3_load(b->colour, i), vf_splat(p->exposure)));
}

#endif
