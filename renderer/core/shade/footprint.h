/* Footprint. In: a map, and a batch's texture coordinates and their slopes. Out: where each pixel
 * falls in the texture and how large it is there, and from that the probes of anisotropic
 * filtering.
 *
 * Probes are spread along the footprint's longer axis, as in OpenGL's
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

INLINE vf squared_texels(const adj_texture *t, bool square, vf du, vf dv) {
    float width = (float)t->width[0], height = (float)t->height[0];
    if (square) return (du * du + dv * dv) * (width * width);
    return (du * width) * (du * width) + (dv * height) * (dv * height);
}

INLINE footprint find_footprint(const interpolants *in, const adj_map *map, bool transformed,
                                bool square, size_t i) {
    const stream *uv = in->varyings + VARYING_UV + 2 * (map->uv_set & 1);
    const stream *slopes = in->uv_slopes[map->uv_set & 1];
    footprint f = {vf_load(uv[0] + i),     vf_load(uv[1] + i),     vf_load(slopes[0] + i),
                   vf_load(slopes[1] + i), vf_load(slopes[2] + i), .dv_dy = vf_load(slopes[3] + i)};
    if (transformed) {
        const float *to_u = map->transform[0], *to_v = map->transform[1];
        f = (footprint){
            transform_uv(to_u, f.u, f.v) + to_u[2], transform_uv(to_v, f.u, f.v) + to_v[2],
            transform_uv(to_u, f.du_dx, f.dv_dx),   transform_uv(to_v, f.du_dx, f.dv_dx),
            transform_uv(to_u, f.du_dy, f.dv_dy),   .dv_dy = transform_uv(to_v, f.du_dy, f.dv_dy)};
    }
    f.across_squared = squared_texels(map->texture, square, f.du_dx, f.dv_dx);
    f.down_squared = squared_texels(map->texture, square, f.du_dy, f.dv_dy);
    return f;
}

/* As on a GPU, anisotropic filtering overrides a nearest filter for minifying alone. */
INLINE bool allows_anisotropy(const adj_texture *t) {
    return (t->minify == ADJ_FILTER_LINEAR || t->magnify == ADJ_FILTER_LINEAR) &&
           t->mipmap != ADJ_MIPMAP_NONE;
}

/* A vector's probes, evenly spaced about the middle of their footprints. */
typedef struct probe_line {
    vf count, share;
    vf du, dv;       /* from one to the next */
    vf size_squared; /* of each, in texels */
} probe_line;

/* `spacing` is the gap between probes that is aimed at, in widths of the footprint. */
INLINE probe_line line_up_probes(const footprint *f, float texels, float footprint_scale,
                                 float spacing, float most_probes) {
    vf long_squared = vf_max(f->across_squared, f->down_squared) * footprint_scale;
    vf area = vf_abs(f->du_dx * f->dv_dy - f->du_dy * f->dv_dx) * (texels * footprint_scale);
    /* The long side over the short one, which counts as at least a texel. */
    vf elongation = long_squared / vf_max(area, vf_sqrt(long_squared));
    vf count =
        vf_from_int(vi_truncate(vf_clamp(elongation * (1 / spacing) + 0.25f, 1, most_probes)));
    vf share = 1 / count, step = share * sqrtf(footprint_scale);
    vmask down_is_longer = vf_less(f->across_squared, f->down_squared);
    return (probe_line){count, share, vf_select(down_is_longer, f->du_dy, f->du_dx) * step,
                        vf_select(down_is_longer, f->dv_dy, f->dv_dx) * step,
                        long_squared * share * share};
}

/* Probe k of a fragment is at (u, v) + k (du, dv). */
typedef struct probe_plan {
    alignas(64) stream u, v, du, dv;
    stream count, weight;
    stream size_squared; /* of one probe, in texels */
} probe_plan;

/* Returns how many probes the most slanted fragment needs. */
static int plan_probes(const interpolants *restrict in, size_t count, const adj_map *restrict map,
                       sampling how, probe_plan *restrict out) {
    const adj_texture *t = map->texture;
    bool transformed = is_transformed(map);
    float texels = (float)t->width[0] * (float)t->height[0];
    float limit = allows_anisotropy(t) ? (float)how.max_probes : 1;
    vf most = vf_splat(1);
    FOR_EACH_VECTOR (i, count) {
        footprint f = find_footprint(in, map, transformed, false, i);
        probe_line line = line_up_probes(&f, texels, how.footprint_scale, 1, limit);
        vf_store(out->u + i, f.u - line.du * (0.5f * line.count - 0.5f));
        vf_store(out->v + i, f.v - line.dv * (0.5f * line.count - 0.5f));
        vf_store(out->du + i, line.du);
        vf_store(out->dv + i, line.dv);
        vf_store(out->count + i, line.count);
        vf_store(out->weight + i, line.share);
        vf_store(out->size_squared + i, line.size_squared);
        most = vf_max(line.count, most);
    }
    int probes = 1;
    while (mask_any(vf_less(vf_splat((float)probes), most))) probes++;
    return probes;
}

#endif
