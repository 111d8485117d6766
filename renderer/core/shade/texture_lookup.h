/* Sample. In: a material's maps and a batch's texture coordinates. Out: their filtered texels. */
#ifndef SHADE_TEXTURE_LOOKUP_H
#define SHADE_TEXTURE_LOOKUP_H

#include "tap_placement.h"

/* One map to be sampled. At least the wanted `channels` are written, each times its factor. */
typedef struct lookup {
    const adj_map *map;
    int channels;
    const float *factors;
    stream *out;
    map_slot slot;
} lookup;

/* One segment of a batch, ready to be filtered. */
typedef struct filter_job {
    const placed_taps *taps;
    size_t count;
    int segment;
    const adj_texture *next; /* has the same taps, and is prefetched meanwhile; may be NULL */
} filter_job;

INLINE bool skips_vector(filter_job job, size_t i) {
    return !is_first_segment(job.segment) && !(job.taps->wanted >> i / LANES & 1);
}

INLINE void add_segment(filter_job job, float *out, vf value, size_t i) {
    if (job.segment != NO_SEGMENT) value *= vf_load(job.taps->segment_weight + i);
    vf_store(out + i, is_first_segment(job.segment) ? value : vf_load(out + i) + value);
}

/* What takes each channel's sum to its value. */
INLINE void scale_to_floats(const lookup *l, bool srgb, float scales[4]) {
    UNROLL
    for (int c = 0; c < 4; c++) {
        float white = srgb && c < 3 ? SRGB_WHITE : LINEAR_WHITE;
        scales[c] = l->factors[c] * (1.0f / WEIGHT_ONE / white);
    }
}

INLINE void filter_texels(filter_job job, const lookup *l, texel_kind kind, int channels,
                          bool srgb) {
    const void *texels = l->map->texture->texels;
    const taps *levels = job.taps->levels;
    stream *out = l->out;
    uint32_t two_levels = job.taps->two_levels;
    float scales[4];
    scale_to_floats(l, srgb, scales);
    FOR_EACH_VECTOR (i, job.count) {
        bool both = two_levels & 1;
        two_levels >>= 1;
        if (skips_vector(job, i)) continue;
        vi sums[4] = {{0}};
        if (job.next) prefetch_taps(job.next, levels, both, i);
        if (kind == TEXELS_WIDE) {
            if (is_first_segment(job.segment)) prefetch_next_quad(job.taps, texels, both, i);
            filter_wide(texels, levels, both, i, sums);
        } else {
            add_narrow_taps(texels, &levels[0], i, channels, srgb, sums);
            if (both) add_narrow_taps(texels, &levels[1], i, channels, srgb, sums);
        }
        UNROLL
        for (int c = 0; c < 4; c++)
            if (channels >> c & 1) add_segment(job, out[c], vf_from_int(sums[c]) * scales[c], i);
    }
}

static void filter_map(const filter_job *job, const lookup *l) {
    const adj_texture *t = l->map->texture;
    if (t->kind == TEXELS_WIDE)
        filter_texels(*job, l, TEXELS_WIDE, RGB | ALPHA, true);
    else if (!t->linear)
        filter_texels(*job, l, TEXELS_NARROW, l->channels, true);
    else if (l->channels == RED)
        filter_texels(*job, l, TEXELS_NARROW, RED, false);
    else if (l->channels & ALPHA)
        filter_texels(*job, l, TEXELS_NARROW, RGB | ALPHA, false);
    else
        filter_texels(*job, l, TEXELS_NARROW, RGB, false);
}

INLINE void filter_combined(filter_job job, const combined_texel *texels, float *const *out,
                            const float *factors, int channels) {
    const taps *levels = job.taps->levels;
    uint32_t two_levels = job.taps->two_levels;
    float scales[COMBINED_CHANNELS];
    UNROLL
    for (int c = 0; c < channels; c++)
        scales[c] = (c < 3 ? factors[c] / COMBINED_WHITE : 1.0f / 255) / WEIGHT_ONE;
    FOR_EACH_VECTOR (i, job.count) {
        bool both = two_levels & 1;
        two_levels >>= 1;
        if (skips_vector(job, i)) continue;
        vi sums[COMBINED_CHANNELS] = {{0}};
        if (job.next) prefetch_taps(job.next, levels, both, i);
        if (is_first_segment(job.segment))
            prefetch_next_quad(job.taps, (const void *)texels, both, i);
        add_combined_taps(texels, &levels[0], i, channels, sums);
        if (both) add_combined_taps(texels, &levels[1], i, channels, sums);
        UNROLL
        for (int c = 0; c < channels; c++)
            add_segment(job, out[c], vf_from_int(sums[c]) * scales[c], i);
    }
}

/* Which channels of a combined texel a slot reads, and which of its own channels they stand for. */
typedef struct combined_part {
    int first, count, first_in_map;
} combined_part;

INLINE combined_part combined_part_for(map_slot slot) {
    switch (slot) {
    case MAP_OCCLUSION: return (combined_part){COMBINED_OCCLUSION, 1, 0};
    case MAP_METALLIC_ROUGHNESS: return (combined_part){COMBINED_ROUGHNESS, 2, 1};
    case MAP_NORMAL:
    case MAP_CLEARCOAT_NORMAL: return (combined_part){COMBINED_NORMAL, 2, 0};
    default: return (combined_part){0, 3, 0};
    }
}

/* Where each channel of a combined texel goes. */
typedef struct combined_outputs {
    float *streams[COMBINED_CHANNELS];
    const float *factors; /* of its colour */
    bool only_colour;
} combined_outputs;

/* Takes as many lookups from `l` on as want different parts of one texel, and returns the rest. */
static const lookup *route_combined(const lookup *l, const lookup *end, size_t count,
                                    stream discarded, combined_outputs *out) {
    const adj_texture *t = l->map->texture;
    out->factors = l->factors;
    out->only_colour = true;
    for (int c = 0; c < COMBINED_CHANNELS; c++) out->streams[c] = discarded;
    for (; l < end && l->map->texture == t; l++) {
        combined_part part = combined_part_for(l->slot);
        if (out->streams[part.first] != discarded) break;
        for (int c = 0; c < part.count; c++)
            out->streams[part.first + c] = l->out[part.first_in_map + c];
        if (l->channels & ALPHA) fill_stream(l->out[3], count, l->factors[3]);
        out->only_colour &= part.first == 0;
    }
    return l;
}

/* Returns the lookups that it has not served. */
static const lookup *filter_combined_maps(const filter_job *shared, const lookup *l,
                                          const lookup *end, stream discarded) {
    filter_job job = *shared;
    const combined_texel *texels = l->map->texture->texels;
    combined_outputs out;
    l = route_combined(l, end, job.count, discarded, &out);
    job.next = l < end && is_first_segment(job.segment) ? l->map->texture : NULL;
    if (out.only_colour)
        filter_combined(job, texels, out.streams, out.factors, 3);
    else if (job.segment == NO_SEGMENT)
        filter_combined((filter_job){job.taps, job.count, NO_SEGMENT, job.next}, texels,
                        out.streams, out.factors, COMBINED_CHANNELS);
    else
        filter_combined(job, texels, out.streams, out.factors, COMBINED_CHANNELS);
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

/* A map that places its taps as the frame's filter or a what-if says. */
typedef struct altered_map {
    adj_map map;
    adj_texture texture;
} altered_map;

static const adj_map *map_for_placing(const adj_map *map, sampling how, altered_map *room) {
    if (!how.filter && how.what_if != ADJ_WHAT_IF_NO_MIPMAPS && how.what_if != ADJ_WHAT_IF_NEAREST)
        return map;
    *room = (altered_map){*map, *map->texture};
    adj_texture *t = &room->texture;
    room->map.texture = t;
    if (how.filter == ADJ_TEXTURES_NEAREST) t->magnify = t->minify = ADJ_FILTER_NEAREST;
    if (how.filter == ADJ_TEXTURES_LINEAR) t->magnify = t->minify = ADJ_FILTER_LINEAR;
    if (how.what_if == ADJ_WHAT_IF_NO_MIPMAPS) {
        t->mipmap = ADJ_MIPMAP_NONE;
        t->last_level = 0;
    } else if (how.what_if == ADJ_WHAT_IF_NEAREST) {
        t->magnify = t->minify = ADJ_FILTER_NEAREST;
        if (t->mipmap == ADJ_MIPMAP_LINEAR) t->mipmap = ADJ_MIPMAP_NEAREST;
    }
    return &room->map;
}

/* For lookups that all have the same taps. */
static void sample_alike_maps(const interpolants *in, size_t count, const lookup *first,
                              const lookup *end, sampling how, int_stream mip_level) {
    altered_map altered;
    const adj_map *map = map_for_placing(first->map, how, &altered);
    segment_plan plan;
    placed_taps placed;
    alignas(64) stream discarded;
    tap_request request = {in, count, map, &plan, how.max_segments ? 0 : NO_SEGMENT};
    if (how.max_segments) plan_segments(in, count, map, how, 1, &plan);
    int end_segment = how.max_segments ? most_segments(&plan, count) : NO_SEGMENT + 1;
    for (; request.segment < end_segment; request.segment++) {
        place_map(&request, &placed, mip_level);
        filter_job job = {&placed, count, request.segment, NULL};
        for (const lookup *l = first; l < end;) {
            if (l->map->texture->kind == TEXELS_COMBINED) {
                l = filter_combined_maps(&job, l, end, discarded);
                continue;
            }
            job.next = l + 1 < end && is_first_segment(job.segment) ? l[1].map->texture : NULL;
            filter_map(&job, l++);
        }
    }
}

#endif
