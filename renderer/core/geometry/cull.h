/* Cull. In: a pack of clusters. Out: which of them might be seen, where, and how near.
 *
 * Every bound allows for the rounding of the vertex stage, so culling never loses a sample. */
#ifndef ADJ_GEOMETRY_CULL_H
#define ADJ_GEOMETRY_CULL_H

#include "vertex.h"

typedef struct cluster_views {
    uint32_t visible;
    boxes pixels;
    vf nearest;
    vi cutting_planes;
} cluster_views;

/* An affine function over a box: its value in the middle, and how far it strays from that. */
typedef struct extent {
    vf middle, reach, error;
} extent;

INLINE extent extent_over(const float row[4], v3 centre, v3 half_size) {
    float sizes[4] = {fabsf(row[0]), fabsf(row[1]), fabsf(row[2]), fabsf(row[3])};
    vf reach = row_times_vector(sizes, half_size);
    vf error = (row_times_point(sizes, v3_abs(centre)) + reach) * 0x1p-20f;
    return (extent){row_times_point(row, centre), reach + error, error};
}

INLINE vmask wholly_negative(extent e) { return vf_less(e.middle + e.reach, vf_splat(0)); }

/* Whether every triangle has its back to every point of the box's bounding sphere. */
INLINE vmask faces_away(const prepared_draw *d, const pack *k, uint32_t i, v3 centre,
                        v3 half_size) {
    v3 axis = {vf_load(k->axis[0] + i), vf_load(k->axis[1] + i), vf_load(k->axis[2] + i)};
    v3 ray = v3_sub(v3_scale(centre, vf_splat(d->eye[3])), v3_splat(d->eye));
    vf radius = vf_sqrt(v3_dot(half_size, half_size)) + v3_largest(v3_abs(centre)) * 0x1p-20f;
    vf limit = vf_load(k->spread + i) * vf_sqrt(v3_dot(ray, ray)) + radius * fabsf(d->eye[3]);
    return vf_less(limit + 1e-18f, v3_dot(axis, ray));
}

/* Sides of the frustum, moved out by `margin` subpixels, and the near and far planes. */
static vmask outside_frustum(const pass *p, const prepared_draw *d, v3 centre, v3 half_size,
                             const extent clip[4], float margin) {
    const float(*m)[4] = d->to_clip;
    vmask outside = mask_or(wholly_negative(clip[2]), wholly_negative(clip[3]));
    for (int side = 0; side < 5; side++) {
        int axis = side / 2;
        float limit =
            axis == 2 ? 1 : (float)(axis ? p->height : p->width) * (SUBPIXELS / 2.0f) + margin;
        float row[4], sign = side % 2 ? 1 : -1;
        for (int k = 0; k < 4; k++) row[k] = limit * m[3][k] + sign * m[axis][k];
        extent e = extent_over(row, centre, half_size);
        e.reach += limit * clip[3].error + clip[axis].error;
        outside = mask_or(outside, wholly_negative(e));
    }
    return outside;
}

/* The range of x/w, y/w and z/w over the corners of a box that is wholly in front of the eye. */
static void project_boxes(const prepared_draw *d, v3 half_size, const extent clip[4], vf low[3],
                          vf high[3]) {
    UNROLL
    for (int k = 0; k < 3; k++) {
        low[k] = vf_splat(INFINITY);
        high[k] = vf_splat(-INFINITY);
    }
    for (int corner = 0; corner < 8; corner++) {
        v3 offset = v3_mul(half_size, v3_splat((float[]){corner & 1 ? 1 : -1, corner & 2 ? 1 : -1,
                                                         corner & 4 ? 1 : -1}));
        vf inverse_w = 1 / (clip[3].middle + row_times_vector(d->to_clip[3], offset));
        UNROLL
        for (int k = 0; k < 3; k++) {
            vf value = (clip[k].middle + row_times_vector(d->to_clip[k], offset)) * inverse_w;
            low[k] = vf_min(low[k], value);
            high[k] = vf_max(high[k], value);
        }
    }
    vf inverse_w = 1 / (clip[3].middle - clip[3].reach);
    UNROLL
    for (int k = 0; k < 3; k++) {
        vf size = vf_max(vf_abs(low[k]), vf_abs(high[k]));
        vf error = (clip[k].error + size * clip[3].error) * inverse_w;
        low[k] -= error;
        high[k] += error;
    }
}

/* The pixel that holds a position, kept on the screen. NaN gives the first. */
INLINE vi pixel_at(vf subpixels, int32_t size) {
    return vi_truncate(
        vf_clamp(subpixels * (1.0f / SUBPIXELS) + (float)size / 2, 0, (float)size - 1));
}

static cluster_views view_clusters(const pass *p, const prepared_draw *d, const pack *k,
                                   uint32_t i) {
    cluster_views out = {
        ALL_LANES,
        {vi_splat(0), vi_splat(0), vi_splat(p->width - 1), vi_splat(p->height - 1)},
        vf_splat(INFINITY),
        vi_splat((1 << p->clip_plane_count) - 1)};
    if (d->mesh->homogeneous) return out;

    v3 centre = {vf_load(k->centre[0] + i), vf_load(k->centre[1] + i), vf_load(k->centre[2] + i)};
    v3 half_size = {vf_load(k->half_size[0] + i), vf_load(k->half_size[1] + i),
                    vf_load(k->half_size[2] + i)};
    extent clip[4];
    for (int row = 0; row < 4; row++) clip[row] = extent_over(d->to_clip[row], centre, half_size);
    float margin = (float)d->half_width_subpixels + 4;
    vmask hidden = outside_frustum(p, d, centre, half_size, clip, margin);
    if (!d->double_sided) hidden = mask_or(hidden, faces_away(d, k, i, centre, half_size));
    for (uint32_t plane = 0; plane < p->clip_plane_count; plane++) {
        extent e = extent_over(d->clip_planes[plane], centre, half_size);
        hidden = mask_or(hidden, wholly_negative(e));
        out.cutting_planes -=
            vi_select(vf_less(e.reach, e.middle), vi_splat(1 << plane), vi_splat(0));
    }
    out.visible = ~mask_bits(hidden) & ALL_LANES;
    if (!out.visible) return out;

    vf low[3], high[3];
    project_boxes(d, half_size, clip, low, high);
    vf sizes = (high[0] - low[0]) + (high[1] - low[1]) + (high[2] - low[2]);
    vmask bounded =
        mask_and(vf_less(clip[3].reach, clip[3].middle), vf_less(sizes, vf_splat(INFINITY)));
    out.pixels.left = vi_select(bounded, pixel_at(low[0] - margin, p->width), out.pixels.left);
    out.pixels.top = vi_select(bounded, pixel_at(low[1] - margin, p->height), out.pixels.top);
    out.pixels.right = vi_select(bounded, pixel_at(high[0] + margin, p->width), out.pixels.right);
    out.pixels.bottom =
        vi_select(bounded, pixel_at(high[1] + margin, p->height), out.pixels.bottom);
    out.nearest = vf_select(bounded, high[2], out.nearest);
    return out;
}

#endif
