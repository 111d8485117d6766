/* Pose. In: a pack of clusters, morph weights and joints. Out: their vertices and boxes, moved. */
#ifndef ADJ_GEOMETRY_POSE_H
#define ADJ_GEOMETRY_POSE_H

#include "core/state/vectors.h"

#include <float.h>

static void morph(const prepared_draw *d, channel *from, channel *to, uint32_t count) {
    const adj_mesh *mesh = d->mesh;
    for (uint32_t target = 0; target < mesh->morph_target_count; target++) {
        float weight = d->source->morph_weights[target];
        if (weight == 0) continue;
        channel *offsets = from + mesh->layout.morph + (size_t)target * mesh->morph_channels;
        for (uint32_t k = 0; k < mesh->morph_channels; k++)
            for (uint32_t i = 0; i < count; i += LANES)
                vf_store(to[k] + i, vf_load(to[k] + i) + weight * vf_load(offsets[k] + i));
    }
}

/* The weighted sum of each vertex's joint matrices, as its four columns. */
INLINE void blend_joints(const prepared_draw *d, channel *from, uint32_t i, v3 columns[4]) {
    const mesh_layout *l = &d->mesh->layout;
    UNROLL
    for (int k = 0; k < 4; k++) columns[k] = v3_grey(vf_splat(0));
    for (uint32_t influence = 0; influence < d->mesh->influences; influence++) {
        vf weight = vf_load(from[l->weight + influence] + i), m[16];
        int32_t starts[LANES];
        vi_store(starts, vi_truncate(vf_load(from[l->joint + influence] + i)) * 16);
        vf_load_rows(d->source->joints, starts, m);
        vf_load_rows(d->source->joints + 8, starts, m + 8);
        UNROLL
        for (int k = 0; k < 4; k++) {
            columns[k] =
                v3_add(columns[k], v3_scale((v3){m[4 * k], m[4 * k + 1], m[4 * k + 2]}, weight));
        }
    }
}

INLINE v3 combine(const v3 columns[3], v3 v) {
    return v3_add(v3_add(v3_scale(columns[0], v.x), v3_scale(columns[1], v.y)),
                  v3_scale(columns[2], v.z));
}

static void skin(const prepared_draw *d, channel *from, channel *to, uint32_t count) {
    const mesh_layout *l = &d->mesh->layout;
    for (uint32_t i = 0; i < count; i += LANES) {
        v3 m[4];
        blend_joints(d, from, i, m);
        v3_store_vertices(to, i, v3_add(combine(m, v3_load_vertices(to, i)), m[3]));
        if (l->tangent)
            v3_store_vertices(to + l->tangent, i,
                              v3_rescale(combine(m, v3_load_vertices(to + l->tangent, i))));
        if (!l->normal) continue;
        v3 cofactors[3] = {v3_cross(m[1], m[2]), v3_cross(m[2], m[0]), v3_cross(m[0], m[1])};
        v3 normal = v3_rescale(combine(cofactors, v3_load_vertices(to + l->normal, i)));
        vf side =
            vf_select(vf_less(v3_dot(m[0], cofactors[0]), vf_splat(0)), vf_splat(-1), vf_splat(1));
        v3_store_vertices(to + l->normal, i, v3_scale(normal, side));
    }
}

static void bound_posed(const channel values, uint32_t count, float *centre, float *half_size) {
    vf lows = vf_splat(FLT_MAX), highs = vf_splat(-FLT_MAX);
    for (uint32_t i = 0; i < count; i += LANES) {
        vf v = vf_load(values + i);
        v += v * 0; /* infinity becomes NaN, which the comparisons pass over */
        lows = vf_min(v, lows);
        highs = vf_max(v, highs);
    }
    float low = FLT_MAX, high = -FLT_MAX;
    for (int lane = 0; lane < LANES; lane++) {
        low = min_f(low, lows[lane]);
        high = max_f(high, highs[lane]);
    }
    *centre = low / 2 + high / 2;
    *half_size = max_f(high / 2 - low / 2, 0);
}

static void pose_pack(const prepared_draw *d, uint32_t index) {
    pack *posed = (pack *)&d->packs[index]; /* a posed draw's packs are the renderer's own */
    *posed = d->mesh->packs[index];
    for (uint32_t lane = 0; lane < PACK_CLUSTERS && posed->vertex_count[lane]; lane++) {
        uint32_t count = posed->vertex_count[lane];
        channel *from = cluster_channels(d->mesh, index * PACK_CLUSTERS + lane);
        channel *to = cluster_geometry(d, index * PACK_CLUSTERS + lane);
        memcpy(to, from, d->mesh->layout.posed * sizeof(channel));
        if (d->source->morph_weights) morph(d, from, to, count);
        if (d->source->joints && d->mesh->joints_needed) skin(d, from, to, count);
        for (int axis = 0; axis < 3; axis++)
            bound_posed(to[axis], count, &posed->centre[axis][lane], &posed->half_size[axis][lane]);
        posed->spread[lane] = NO_CONE;
    }
}

#endif
