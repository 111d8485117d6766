/* Surface. In: a batch's varyings and texels. Out: its normals, and the terms of its base layer. */
#ifndef ADJ_SHADE_SURFACE_H
#define ADJ_SHADE_SURFACE_H

#include "core/state/pass.h"
#include "texture_lookup.h"

static const float no_factors[4] = {1, 1, 1, 1};

static void clear_streams(const batch *b, stream out[3]) {
    for (int c = 0; c < 3; c++) fill_stream(b, out[c], 0);
}

INLINE int channels_wanted(const adj_material *m, map_slot slot) {
    const adj_layers *l = layers_of(m);
    switch (slot) {
    case MAP_METALLIC_ROUGHNESS: return GREEN | BLUE;
    case MAP_NORMAL: return RGB;
    case MAP_OCCLUSION: return RED;
    case MAP_EMISSIVE: return all_zero(m->emissive, 3) ? 0 : RGB;
    case MAP_SPECULAR: return m->has_specular ? ALPHA : 0;
    case MAP_SPECULAR_COLOUR: return m->has_specular ? RGB : 0;
    case MAP_CLEARCOAT: return m->clearcoat > 0 ? RED : 0;
    case MAP_CLEARCOAT_ROUGHNESS: return m->clearcoat > 0 ? GREEN : 0;
    case MAP_CLEARCOAT_NORMAL: return m->clearcoat > 0 ? RGB : 0;
    case MAP_SHEEN_COLOUR: return all_zero(m->sheen_colour, 3) ? 0 : RGB;
    case MAP_SHEEN_ROUGHNESS: return all_zero(m->sheen_colour, 3) ? 0 : ALPHA;
    case MAP_TRANSMISSION: return m->transmission > 0 ? RED : 0;
    case MAP_THICKNESS: return m->transmission > 0 ? GREEN : 0;
    case MAP_IRIDESCENCE: return l->iridescence > 0 ? RED : 0;
    case MAP_FILM_THICKNESS: return l->iridescence > 0 ? GREEN : 0;
    case MAP_ANISOTROPY: return l->anisotropy > 0 ? RGB : 0;
    case MAP_DIFFUSE_TRANSMISSION: return l->diffuse_transmission > 0 ? ALPHA : 0;
    case MAP_DIFFUSE_TRANSMISSION_COLOUR: return l->diffuse_transmission > 0 ? RGB : 0;
    default: return 0;
    }
}

/* Lists the maps that PBR needs besides the base colour's, and returns how many there are. */
static size_t list_pbr_maps(batch *b, const prepared_draw *d, lookup *out) {
    size_t count = 0;
    for (uint32_t maps = d->maps; maps; maps &= maps - 1) {
        map_slot slot = lowest_bit(maps);
        int channels = channels_wanted(d->material, slot);
        if (channels)
            out[count++] = (lookup){material_map(d->material, slot), channels, no_factors,
                                    b->texels[slot], slot};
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

INLINE vf painted_occlusion(batch *b, const adj_material *m, size_t i) {
    if (!m->occlusion_map.texture) return vf_splat(1);
    return 1 + map_strength(&m->occlusion_map) * (vf_load(b->texels[MAP_OCCLUSION][0] + i) - 1);
}

/* From -1 to 1, and of any length. */
INLINE v3 mapped_normal(batch *b, const adj_texture *t, map_slot slot, size_t i) {
    vf x = 2 * vf_load(b->texels[slot][0] + i) - 1, y = 2 * vf_load(b->texels[slot][1] + i) - 1;
    return (v3){x, y,
                t->kind == TEXELS_COMBINED ? vf_sqrt(vf_max(1 - x * x - y * y, vf_splat(0)))
                                           : 2 * vf_load(b->texels[slot][2] + i) - 1};
}

/* As in MikkTSpace, the frame is used as it was interpolated, and only the result is normalized.
 * A triangle's own tangent need not lie in the smooth surface, so it is first laid into it. */
static void bend_normals(batch *restrict b, const adj_map *restrict map, map_slot slot) {
    float strength = map_strength(map);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_load(b->varyings + VARYING_NORMAL, i),
           t = v3_load(b->varyings + VARYING_TANGENT, i);
        v3 texel = mapped_normal(b, map->texture, slot, i);
        vf x = texel.x * strength,
           y = texel.y * strength * vf_load(b->varyings[VARYING_TANGENT + 3] + i);
        v3_store(b->normal, i,
                 v3_add(v3_add(v3_scale(t, x), v3_scale(v3_cross(n, t), y)),
                        v3_scale(n, texel.z - x * v3_dot(n, t))));
    }
}

/* Sets `normal`, `nv` and the mirror `direction`, through the normal map in `slot`. */
static void orient(batch *b, const adj_material *m, map_slot slot) {
    const adj_map *map = material_map(m, slot);
    if (map->texture) bend_normals(b, map, slot);
    stream *bent = map->texture ? b->normal : b->varyings + VARYING_NORMAL;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_normalize(v3_load(bent, i)), view = v3_load(b->view, i);
        vf nv = v3_dot(n, view);
        v3_store(b->normal, i, n);
        v3_store(b->direction, i, v3_sub(v3_scale(n, 2 * nv), view));
        vf_store(b->nv + i, vf_clamp(nv, 1e-3f, 1));
    }
}

INLINE void describe_surfaces(const pass *restrict p, batch *restrict b,
                              const adj_material *restrict m, bool common) {
    float ior = m->ior != 0 ? m->ior : 1.5f, f0 = (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1));
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 position = v3_load(b->varyings + VARYING_POSITION, i), base = v3_load(b->base, i);
        v3_store(b->view, i,
                 v3_normalize(v3_sub(v3_splat(p->eye), v3_scale(position, vf_splat(p->eye[3])))));
        vf metallic = mapped(b, m, MAP_METALLIC_ROUGHNESS, 2, m->metallic, i), weight = vf_splat(1);
        v3 dielectric = v3_grey(vf_splat(f0));
        if (!common && m->has_specular) {
            weight = mapped(b, m, MAP_SPECULAR, 3, m->specular, i);
            dielectric =
                v3_scale(v3_saturate(v3_mul(dielectric, mapped_colour(b, m, MAP_SPECULAR_COLOUR,
                                                                      m->specular_colour, i))),
                         weight);
        }
        vf_store(b->roughness + i, mapped(b, m, MAP_METALLIC_ROUGHNESS, 1, m->roughness, i));
        v3_store(b->f0, i, v3_mix(dielectric, base, metallic));
        vf_store(b->f90 + i, common ? weight : vf_mix(weight, vf_splat(1), metallic));
        vf_store(b->dielectric_f0 + i, common ? dielectric.x : v3_largest(dielectric));
        vf_store(b->dielectric_f90 + i, weight);
        v3 entering = v3_scale(base, 1 - metallic);
        if (!common && m->transmission > 0) {
            vf transmission = mapped(b, m, MAP_TRANSMISSION, 0, m->transmission, i);
            v3_store(b->passes, i, v3_scale(entering, transmission));
            entering = v3_scale(entering, 1 - transmission);
        }
        v3_store(b->diffuse, i, entering);
    }
}

static void describe_base(const pass *p, batch *b, const adj_material *m) {
    if (m->has_specular || m->transmission > 0)
        describe_surfaces(p, b, m, false);
    else
        describe_surfaces(p, b, m, true);
}

#endif
