/* Sample. In: a material's maps and a batch. Out: their filtered texels. */
#ifndef ADJ_SHADE_TEXTURE_LOOKUP_H
#define ADJ_SHADE_TEXTURE_LOOKUP_H

#include "footprint.h"

/* One map to be sampled. At least the wanted `channels` are written, each times its factor. */
typedef struct lookup {
    const adj_map *map;
    int channels;
    const float *factors;
    stream *out;
    map_slot slot;
} lookup;

INLINE void add_probe(const batch *b, float *out, vf value, int probe, size_t i) {
    if (probe != NO_PROBE) value *= vf_load(b->probe_weight + i);
    vf_store(out + i, probe > 0 ? vf_load(out + i) + value : value);
}

/* The texels of `next`, which has the same taps, are fetched meanwhile. */
INLINE void filter_texels(batch *b, const lookup *l, const adj_texture *next, bool widened,
                          int channels, bool srgb, int probe) {
    const void *texels = l->map->texture->texels;
    stream *out = l->out;

    uint32_t two_levels = b->two_levels;
    float scales[4];
    UNROLL
    for (int c = 0; c < 4; c++)
        scales[c] = l->factors[c] *
                    (1.0f / WEIGHT_ONE / (float)(srgb && c < 3 ? SRGB_WHITE : LINEAR_WHITE));
    for (size_t i = 0, count = b->count; i < count; i += LANES, two_levels >>= 1) {
        if (probe > 0 && !(b->probing >> i / LANES & 1)) continue;
        vi sums[4] = {{0}};
        if (next) prefetch_taps(next, b->taps, two_levels & 1, i);
        if (widened && probe < 1) prefetch_ahead(b, texels, two_levels & 1, i);
        if (widened) filter_wide(texels, b->taps, two_levels & 1, i, sums);
        if (!widened) add_narrow_taps(texels, &b->taps[0], i, channels, srgb, sums);
        if (!widened && two_levels & 1)
            add_narrow_taps(texels, &b->taps[1], i, channels, srgb, sums);
        UNROLL
        for (int c = 0; c < 4; c++) {
            if (channels >> c & 1) add_probe(b, out[c], vf_from_int(sums[c]) * scales[c], probe, i);
        }
    }
}

INLINE void filter_combined(batch *b, const combined_texel *texels, const adj_texture *next,
                            float *const *out, const float *factors, int channels, int probe) {
    uint32_t two_levels = b->two_levels;
    float scales[COMBINED_CHANNELS];
    UNROLL
    for (int c = 0; c < channels; c++)
        scales[c] = (c < 3 ? factors[c] / COMBINED_WHITE : 1.0f / 255) / WEIGHT_ONE;
    for (size_t i = 0, count = b->count; i < count; i += LANES, two_levels >>= 1) {
        if (probe > 0 && !(b->probing >> i / LANES & 1)) continue;
        vi sums[COMBINED_CHANNELS] = {{0}};
        if (next) prefetch_taps(next, b->taps, two_levels & 1, i);
        if (probe < 1) prefetch_ahead(b, (const void *)texels, two_levels & 1, i);
        add_combined_taps(texels, &b->taps[0], i, channels, sums);
        if (two_levels & 1) add_combined_taps(texels, &b->taps[1], i, channels, sums);
        UNROLL
        for (int c = 0; c < channels; c++)
            add_probe(b, out[c], vf_from_int(sums[c]) * scales[c], probe, i);
    }
}

/* Serves as many lookups from `l` on as want different parts of one texel, and returns the rest. */
static const lookup *filter_combined_maps(batch *b, const lookup *l, const lookup *end, int probe) {
    const adj_texture *t = l->map->texture;
    float *unwanted = b->layer[0], *out[COMBINED_CHANNELS];
    const float *factors = l->factors;
    for (int c = 0; c < COMBINED_CHANNELS; c++) out[c] = unwanted;
    bool only_colour = true;
    for (; l < end && l->map->texture == t; l++) {
        int first = l->slot == MAP_OCCLUSION                                   ? COMBINED_OCCLUSION
                    : l->slot == MAP_METALLIC_ROUGHNESS                        ? COMBINED_ROUGHNESS
                    : l->slot == MAP_NORMAL || l->slot == MAP_CLEARCOAT_NORMAL ? COMBINED_NORMAL
                                                                               : 0;
        if (out[first] != unwanted) break;
        for (int c = 0; c < (!first ? 3 : first == COMBINED_OCCLUSION ? 1 : 2); c++)
            out[first + c] = l->out[c + (first == COMBINED_ROUGHNESS)];
        if (l->channels & ALPHA) fill_stream(b, l->out[3], l->factors[3]);
        only_colour &= !first;
    }
    const adj_texture *next = l < end && probe < 1 ? l->map->texture : NULL;
    if (only_colour)
        filter_combined(b, t->texels, next, out, factors, 3, probe);
    else if (probe == NO_PROBE)
        filter_combined(b, t->texels, next, out, factors, COMBINED_CHANNELS, NO_PROBE);
    else
        filter_combined(b, t->texels, next, out, factors, COMBINED_CHANNELS, probe);
    return l;
}

/* A material's maps are often all of one size, and can then share their taps. */
static bool same_taps(const adj_map *a, const adj_map *b) {
    const adj_texture *s = a->texture, *t = b->texture;
    if (a->uv_set != b->uv_set ||
        memcmp((const char *)a->transform, (const char *)b->transform, sizeof a->transform) != 0)
        return false;
    return s == t || (s->width[0] == t->width[0] && s->height[0] == t->height[0] &&
                      s->magnify == t->magnify && s->minify == t->minify &&
                      s->mipmap == t->mipmap && s->wrap_u == t->wrap_u && s->wrap_v == t->wrap_v);
}

static void filter_map(batch *b, const lookup *l, const adj_texture *next, int probe) {
    const adj_texture *t = l->map->texture;
    if (t->kind == TEXELS_WIDE)
        filter_texels(b, l, next, true, RGB | ALPHA, true, probe);
    else if (!t->linear)
        filter_texels(b, l, next, false, l->channels, true, probe);
    else if (l->channels == RED)
        filter_texels(b, l, next, false, RED, false, probe);
    else if (l->channels & ALPHA)
        filter_texels(b, l, next, false, RGB | ALPHA, false, probe);
    else
        filter_texels(b, l, next, false, RGB, false, probe);
}

static void sample_maps(batch *b, const lookup *lookups, size_t count, sampling how) {
    for (const lookup *first = lookups, *end; first < lookups + count; first = end) {
        for (end = first + 1; end < lookups + count && same_taps(first->map, end->map);) end++;
        int probes = how.most_probes ? plan_probes(b, first->map, how) : 0;
        for (int probe = probes ? 0 : NO_PROBE; probe < probes; probe++) {
            place_map(b, first->map, probe);
            for (const lookup *l = first; l < end;) {
                if (l->map->texture->kind == TEXELS_COMBINED) {
                    l = filter_combined_maps(b, l, end, probe);
                    continue;
                }
                filter_map(b, l, l + 1 < end && probe < 1 ? l[1].map->texture : NULL, probe);
                l++;
            }
        }
    }
}

#endif
