/* Vertex. In: one cluster. Out: its vertices snapped to subpixels, as adj_snap() would, and for
 * each vector of triangles their corners, facing and bounding boxes.
 *
 * This costs so little that each tile repeats it, and no triangle is ever stored between stages. */
#ifndef ADJ_GEOMETRY_VERTEX_H
#define ADJ_GEOMETRY_VERTEX_H

#include "core/state/pass.h"
#include "core/state/screen_vertices.h"
#include "core/state/vectors.h"

INLINE uint32_t cluster_vertex_count(const prepared_draw *d, uint32_t index) {
    return d->packs[index / PACK_CLUSTERS].vertex_count[index % PACK_CLUSTERS];
}

/* One row of a matrix times the vertices from `i` on. */
INLINE vf row_times_vertices(const prepared_draw *d, const float row[4], channel *positions,
                             uint32_t i) {
    vf sum = row_times_vector(row, v3_load_vertices(positions, i));
    return d->mesh->homogeneous ? sum + row[3] * vf_load(positions[3] + i) : sum + row[3];
}

/* In a compact cluster no vertex is this many subpixels from the first, along either axis. Its
 * triangles' sides are then under 28,100, and one that meets a tile has no corner more than 36,600
 * from its middle. So an edge's value there is under 2 * 28,100 * 36,600, which fits in 32 bits. */
#define COMPACT_SPREAD 14000

static void project_cluster(const prepared_draw *restrict d, uint32_t index,
                            screen_vertices *restrict out) {
    channel *positions = cluster_geometry(d, index);
    uint32_t count = cluster_vertex_count(d, index), all_near = ALL_LANES;
    vf first_x = vf_splat(0), first_y = first_x, spread = first_x;
    for (uint32_t i = 0; i < count; i += LANES) {
        vf clip[4];
        UNROLL
        for (int k = 0; k < 4; k++) clip[k] = row_times_vertices(d, d->to_clip[k], positions, i);
        vf w = clip[3], x = clip[0] / w, y = clip[1] / w, depth = clip[2] / w;
        vf guard = vf_splat(GUARD_BAND_SUBPIXELS);
        vmask near = mask_and(vf_less(vf_splat(NEAR_MIN_W), w), vf_less(w, vf_splat(NEAR_MAX_W)));
        near = mask_and(near, mask_and(vf_less(vf_abs(x), guard), vf_less(vf_abs(y), guard)));
        near = mask_and(near, vf_less(vf_abs(depth), vf_splat(INFINITY)));
        all_near &= mask_bits(near);
        if (i == 0) {
            first_x = vf_splat(x[0]);
            first_y = vf_splat(y[0]);
        }
        spread = vf_max(vf_max(vf_abs(x - first_x), vf_abs(y - first_y)), spread);
        vi snapped_x = vi_select(near, vi_round(x), vi_splat(FAR_VERTEX));
        store_in_fours(out->snapped, i, (vf[]){(vf)snapped_x, (vf)vi_round(y), depth, 1 / w});
        UNROLL
        for (int k = 0; k < 4; k++) vf_store(out->clip[k] + i, clip[k]);
    }
    out->any_far = all_near != ALL_LANES;
    out->is_compact = !out->any_far && !d->half_width_subpixels &&
                      mask_all(vf_less(spread, vf_splat(COMPACT_SPREAD)));
}

typedef struct corners {
    vi x[3], y[3];
    vf depth[3], inverse_w[3];
    uint32_t far; /* the lanes with a far vertex, whose x and y mean nothing */
} corners;

INLINE vi corner_vertices(vi triangles, int corner) {
    return triangles >> 8 * corner & (CLUSTER_VERTICES - 1);
}

/* A point becomes a square. A line is pushed apart across its major axis, as in OpenGL. */
INLINE void widen_corners(const prepared_draw *d, vi triangles, corners *c) {
    vmask first_half = vi_equal(triangles & 1 << 24, vi_splat(0));
    vmask steep = vi_less(vi_abs(c->x[1] - c->x[0]), vi_abs(c->y[1] - c->y[0]));
    UNROLL
    for (int i = 0; i < 3; i++) {
        vi push[2];
        UNROLL
        for (int axis = 0; axis < 2; axis++) {
            push[axis] =
                vi_select(first_half, vi_splat(d->half_width_subpixels * widening_side(0, i, axis)),
                          vi_splat(d->half_width_subpixels * widening_side(1, i, axis)));
        }
        bool point = d->mesh->kind.is_vertex;
        c->x[i] += point ? push[0] : vi_select(steep, push[1], vi_splat(0));
        c->y[i] += point ? push[1] : vi_select(steep, vi_splat(0), push[1]);
    }
}

INLINE corners fetch_corners(const prepared_draw *d, const screen_vertices *v, vi triangles) {
    corners c;
    UNROLL
    for (int i = 0; i < 3; i++) {
        vf snapped[4];
        look_up_fours(v->snapped, corner_vertices(triangles, i), snapped);
        c.x[i] = (vi)snapped[0];
        c.y[i] = (vi)snapped[1];
        c.depth[i] = snapped[2];
        c.inverse_w[i] = snapped[3];
    }
    c.far = v->any_far
                ? mask_bits(vi_equal(vi_min(vi_min(c.x[0], c.x[1]), c.x[2]), vi_splat(FAR_VERTEX)))
                : 0;
    if (d->half_width_subpixels) widen_corners(d, triangles, &c);
    return c;
}

INLINE vf nearest_depth(const corners *c) {
    return vf_max(vf_max(c->depth[0], c->depth[1]), c->depth[2]);
}

/* A 48-bit integer: low + high * 2^32, with `low` signed. */
typedef struct wide {
    vi low;
    vf high;
} wide;

/* a b + c d, exactly, for factors below 2^24. The low half is what 32-bit arithmetic wraps to. A
 * float estimate is within 2^25 of the truth, which is close enough to say how often it wrapped. */
INLINE wide wide_products(vi a, vi b, vi c, vi d, bool fits_32_bits) {
    vi low = a * b + c * d;
    if (fits_32_bits) return (wide){low, vf_splat(0)};
    vf estimate = vf_from_int(a) * vf_from_int(b) + vf_from_int(c) * vf_from_int(d);
    return (wide){low, vf_floor((estimate - vf_from_int(low)) * 0x1p-32f + 0.5f)};
}

INLINE vf wide_to_float(wide v, bool fits_32_bits) {
    return fits_32_bits ? vf_from_int(v.low) : vf_from_int(v.low) + v.high * 0x1p32f;
}

/* Twice the area. It is negative for an anticlockwise triangle, because y points down. */
INLINE vf determinant(const corners *c, bool is_compact) {
    return wide_to_float(wide_products(c->x[1] - c->x[0], c->y[2] - c->y[0], c->x[0] - c->x[2],
                                       c->y[1] - c->y[0], is_compact),
                         is_compact);
}

/* What makes a determinant positive just if its triangle is drawn: nothing, dropping its sign, or
 * flipping that. */
typedef struct face_culling {
    int32_t kept_bits, flipped_bits;
} face_culling;

INLINE face_culling culling_of(const prepared_draw *d) {
    if (d->double_sided) return (face_culling){INT32_MAX, 0};
    return (face_culling){-1, d->mirrored ? 0 : INT32_MIN};
}

INLINE vmask faces_viewer(face_culling c, vf determinant) {
    return vf_less(vf_splat(0), (vf)(((vi)determinant & c.kept_bits) ^ c.flipped_bits));
}

typedef struct boxes {
    vi left, top, right, bottom;
} boxes;

/* What to add to the low and the high end of a range of subpixels, so that it rounds down to the
 * first and the last pixel with a sample in it. */
typedef struct sample_grid {
    int32_t low[2], high[2];
} sample_grid;

/* Pixels are then counted from (x, y). */
INLINE sample_grid grid_from(const pass *p, int32_t x, int32_t y) {
    int32_t spread = sample_spread(p->samples), up = SUBPIXELS - 1 - spread;
    int32_t first[2] = {pixel_centre(x, p->width), pixel_centre(y, p->height)};
    return (sample_grid){{up - first[0], up - first[1]}, {spread - first[0], spread - first[1]}};
}

/* The pixels with a sample inside each triangle's bounding box. */
INLINE boxes bound_corners(sample_grid g, const corners *c) {
    return (boxes){(vi_min(vi_min(c->x[0], c->x[1]), c->x[2]) + g.low[0]) >> SUBPIXEL_BITS,
                   (vi_min(vi_min(c->y[0], c->y[1]), c->y[2]) + g.low[1]) >> SUBPIXEL_BITS,
                   (vi_max(vi_max(c->x[0], c->x[1]), c->x[2]) + g.high[0]) >> SUBPIXEL_BITS,
                   (vi_max(vi_max(c->y[0], c->y[1]), c->y[2]) + g.high[1]) >> SUBPIXEL_BITS};
}

INLINE boxes clip_boxes(boxes b, box to) {
    return (boxes){vi_max(b.left, vi_splat(to.left)), vi_max(b.top, vi_splat(to.top)),
                   vi_min(b.right, vi_splat(to.right)), vi_min(b.bottom, vi_splat(to.bottom))};
}

INLINE vmask boxes_empty(boxes b) { return vi_negative((b.right - b.left) | (b.bottom - b.top)); }

#endif
