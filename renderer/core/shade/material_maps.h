/* A material's maps. In: a batch's interpolants. Out: its texels, and the parameters that they
 * give. */
#ifndef SHADE_MATERIAL_MAPS_H
#define SHADE_MATERIAL_MAPS_H

#include "one_level_lookup.h"

static const float no_factors[4] = {1, 1, 1, 1};

INLINE int channels_wanted(const adj_material *m, map_slot slot) {
    const adj_layers *l = layers_of(m);
    switch (slot) {
    case MAP_METALLIC_ROUGHNESS: return GREEN | BLUE;
    case MAP_NORMAL: return RGB;
    case MAP_OCCLUSION: return RED;
    case MAP_EMISSIVE: return is_emissive(m) ? RGB : 0;
    case MAP_SPECULAR: return m->has_specular ? ALPHA : 0;
    case MAP_SPECULAR_COLOUR: return m->has_specular ? RGB : 0;
    case MAP_CLEARCOAT: return m->clearcoat > 0 ? RED : 0;
    case MAP_CLEARCOAT_ROUGHNESS: return m->clearcoat > 0 ? GREEN : 0;
    case MAP_CLEARCOAT_NORMAL: return m->clearcoat > 0 ? RGB : 0;
    case MAP_SHEEN_COLOUR: return has_sheen(m) ? RGB : 0;
    case MAP_SHEEN_ROUGHNESS: return has_sheen(m) ? ALPHA : 0;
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
static size_t list_pbr_maps(const prepared_draw *d, material_texels *texels, lookup *out) {
    size_t count = 0;
    for (uint32_t maps = d->maps; maps; maps &= maps - 1) {
        map_slot slot = lowest_bit(maps);
        int channels = channels_wanted(d->material, slot);
        if (channels)
            out[count++] = (lookup){material_map(d->material, slot), channels, no_factors,
                                    texels->maps[slot], slot};
    }
    return count;
}

/* Gives those `channels` of the base colour, and the other maps that the lighting needs. */
static void sample_material(const prepared_draw *d, const fragment_list *f, const interpolants *in,
                            int channels, lighting wanted_for, sampling how, material_texels *out) {
    const adj_material *m = d->material;
    const adj_map *base_map = &m->base_colour_map;
    lookup lookups[MAP_COUNT];
    size_t maps = 0, count = f->count;
    if (base_map->texture)
        lookups[maps++] =
            (lookup){base_map, channels, d->base_colour, out->base_colour, MAP_BASE_COLOUR};
    if (wanted_for == LIGHTING_PBR) maps += list_pbr_maps(d, out, lookups + maps);
    if (wanted_for == LIGHTING_BOUNCE && m->emissive_map.texture)
        lookups[maps++] =
            (lookup){&m->emissive_map, RGB, no_factors, out->maps[MAP_EMISSIVE], MAP_EMISSIVE};
    sample_maps(f, in, lookups, maps, how, out->mip_level);
    for (int c = 0; c < 4; c++) {
        if (!(channels >> c & 1)) continue;
        float *base = out->base_colour[c];
        if (!base_map->texture) fill_stream(base, count, d->base_colour[c]);
        if (!needs(d, VARYING_COLOUR + (varying)c)) continue;
        FOR_EACH_VECTOR (i, count)
            vf_store(base + i, vf_load(base + i) * vf_load(in->varyings[VARYING_COLOUR + c] + i));
    }
}

enum { IN_RED, IN_GREEN, IN_BLUE, IN_ALPHA };

/* A factor, times one channel of its map if it has one, from 0 to 1. */
INLINE vf mapped(const batch *b, const adj_material *m, map_slot slot, int channel, float factor,
                 size_t i) {
    if (!material_map(m, slot)->texture) return vf_saturate(vf_splat(factor));
    return vf_saturate(factor * vf_load(b->texels.maps[slot][channel] + i));
}

INLINE v3 mapped_colour(const batch *b, const adj_material *m, map_slot slot, const float factor[3],
                        size_t i) {
    if (!material_map(m, slot)->texture) return v3_splat(factor);
    return v3_mul(v3_splat(factor), v3_load(b->texels.maps[slot], i));
}

INLINE float map_strength(const adj_map *map) { return map->strength != 0 ? map->strength : 1; }

INLINE vf baked_occlusion(const batch *b, float strength, size_t i) {
    return 1 + strength * (vf_load(b->texels.maps[MAP_OCCLUSION][IN_RED] + i) - 1);
}

/* In tangent space, from -1 to 1, and of any length. */
INLINE v3 mapped_normal(const batch *b, const adj_texture *t, map_slot slot, size_t i) {
    const stream *texel = b->texels.maps[slot];
    vf x = 2 * vf_load(texel[0] + i) - 1, y = 2 * vf_load(texel[1] + i) - 1;
    if (t->kind == TEXELS_COMBINED)
        return (v3){x, y, vf_sqrt(vf_max(1 - x * x - y * y, vf_splat(0)))};
    return (v3){x, y, 2 * vf_load(texel[2] + i) - 1};
}

#endif
