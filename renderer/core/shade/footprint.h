/* Footprint. In: a map, and a batch's texture coordinates and their slopes. Out: where each pixel
 * falls in the texture and how large it is there, and from that the segments of anisotropic
 * filtering.
 *
 * Segments are spread along the footprint's longer axis, as in OpenGL's
 * EXT_texture_filter_anisotropic. */
#ifndef SHADE_FOOTPRINT_H
#define SHADE_FOOTPRINT_H

#include "core/state/vectors.h"

typedef struct footprint {
    vf u, v;
    vf du_dx, dv_dx, du_dy, dv_dy;
    vf across_squared, down_squared; /* the lengths of a pixel's two sides, in texels */
} footprint;

INLINE bool is_transformed(const adj_map *map) {
    return !all_zero(map->transform[0], 3) || !all_zero(map->transform[1], 3);
}

/* One row of a texture transform, times a direction. */
INLINE vf transform_uv(const float row[3], vf u, vf v) { return row[0] * u + row[1] * v; }

/* A copy of what footprints are found from, which can stay in registers. */
typedef struct footprint_source {
    const stream *uv, *slopes;
    const adj_map *transformed; /* NULL if the map has no transform */
    float width, height;
} footprint_source;

INLINE footprint_source texels_of(const adj_texture *t) {
    return (footprint_source){.width = (float)t->width[0], .height = (float)t->height[0]};
}

INLINE footprint_source source_of(const interpolants *in, const adj_map *map, bool transformed) {
    return (footprint_source){in->varyings + VARYING_UV + 2 * (map->uv_set & 1),
                              in->uv_slopes[map->uv_set & 1], transformed ? map : NULL,
                              (float)map->texture->width[0], (float)map->texture->height[0]};
}

INLINE vf squared_texels(footprint_source s, bool square, vf du, vf dv) {
    if (square) return (du * du + dv * dv) * (s.width * s.width);
    return (du * s.width) * (du * s.width) + (dv * s.height) * (dv * s.height);
}

INLINE footprint transform_footprint(const adj_map *map, footprint f) {
    const float *to_u = map->transform[0], *to_v = map->transform[1];
    return (footprint){
        transform_uv(to_u, f.u, f.v) + to_u[2], transform_uv(to_v, f.u, f.v) + to_v[2],
        transform_uv(to_u, f.du_dx, f.dv_dx),   transform_uv(to_v, f.du_dx, f.dv_dx),
        transform_uv(to_u, f.du_dy, f.dv_dy),   .dv_dy = transform_uv(to_v, f.du_dy, f.dv_dy)};
}

INLINE footprint find_footprint(footprint_source s, bool square, size_t i) {
    footprint f = {vf_load(s.uv[0] + i),     vf_load(s.uv[1] + i),
                   vf_load(s.slopes[0] + i), vf_load(s.slopes[1] + i),
                   vf_load(s.slopes[2] + i), .dv_dy = vf_load(s.slopes[3] + i)};
    if (s.transformed) f = transform_footprint(s.transformed, f);
    f.across_squared = squared_texels(s, square, f.du_dx, f.dv_dx);
    f.down_squared = squared_texels(s, square, f.du_dy, f.dv_dy);
    return f;
}

/* As on a GPU, anisotropic filtering overrides a nearest filter for minifying alone. */
INLINE bool allows_anisotropy(const adj_texture *t) {
    return (t->minify == ADJ_FILTER_LINEAR || t->magnify == ADJ_FILTER_LINEAR) &&
           t->mipmap != ADJ_MIPMAP_NONE;
}

/* Segment k of a fragment is at (u, v) + k (du, dv). */
typedef struct segment_plan {
    alignas(64) stream u, v, du, dv;
    stream count, weight;
    stream size_squared; /* of one segment, in texels */
} segment_plan;

/* The segments are evenly spaced about the middle of their footprints. `spacing` is the gap that is
 * aimed at, in widths of the footprint. */
static void plan_segments(const interpolants *in, size_t count, const adj_map *map, sampling how,
                          float spacing, segment_plan *restrict out) {
    footprint_source source = source_of(in, map, is_transformed(map));
    float scale = how.footprint_scale, texels = source.width * source.height * scale;
    float most = allows_anisotropy(map->texture) ? (float)max_u(how.max_segments, 1) : 1;
    float density = 1 / spacing, stride = sqrtf(scale);
    FOR_EACH_VECTOR (i, count) {
        footprint f = find_footprint(source, false, i);
        vf long_squared = vf_max(f.across_squared, f.down_squared) * scale;
        vf area = vf_abs(f.du_dx * f.dv_dy - f.du_dy * f.dv_dx) * texels;
        /* The long side over the short one, which counts as at least a texel. */
        vf elongation = long_squared / vf_max(area, vf_sqrt(long_squared));
        vf segments = vf_from_int(vi_truncate(vf_clamp(elongation * density + 0.25f, 1, most)));
        vf share = 1 / segments, step = share * stride;
        vmask down_is_longer = vf_less(f.across_squared, f.down_squared);
        vf du = vf_select(down_is_longer, f.du_dy, f.du_dx) * step,
           dv = vf_select(down_is_longer, f.dv_dy, f.dv_dx) * step;
        vf_store(out->u + i, f.u - du * (0.5f * segments - 0.5f));
        vf_store(out->v + i, f.v - dv * (0.5f * segments - 0.5f));
        vf_store(out->du + i, du);
        vf_store(out->dv + i, dv);
        vf_store(out->count + i, segments);
        vf_store(out->weight + i, share);
        vf_store(out->size_squared + i, long_squared * share * share);
    }
}

/* Those that the most slanted fragment needs. */
static int most_segments(const segment_plan *plan, size_t count) {
    vf most = vf_splat(1);
    FOR_EACH_VECTOR (i, count) most = vf_max(vf_load(plan->count + i), most);
    int segments = 1;
    while (mask_any(vf_less(vf_splat((float)segments), most))) segments++;
    return segments;
}

#endif
