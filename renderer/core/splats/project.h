/* In: a cluster of splats. Out: its slots, and an entry in the bin of each tile that any of them
 * may touch.
 *
 * Kerbl, Kopanas, Leimkühler and Drettakis, "3D Gaussian Splatting for Real-Time Radiance Field
 * Rendering", 2023. */
#ifndef SPLATS_PROJECT_H
#define SPLATS_PROJECT_H

#include "core/geometry/binning.h"
#include "core/geometry/vertex.h"
#include "harmonics.h"
#include "projected_splat.h"

/* A vector of projected_splat, from the corner of whatever it is measured in. */
typedef struct ellipses {
    vf x, y, across, shear, down, level;
} ellipses;

INLINE void find_half_sizes(const ellipses *e, vf *half_width, vf *half_height) {
    vf radius = vf_sqrt(vf_max(e->level - FAINTEST_LEVEL, vf_splat(0))), chord = radius / e->across;
    *half_height = radius / e->down;
    *half_width = vf_sqrt(chord * chord + (e->shear * *half_height) * (e->shear * *half_height));
}

/* The pixels whose centres they may reach, within a width and a height. */
INLINE boxes bound_ellipses(const ellipses *e, int32_t width, int32_t height) {
    vf half_width, half_height;
    find_half_sizes(e, &half_width, &half_height);
    return (boxes){vi_truncate(vf_clamp(e->x - half_width + 0.5f, 0, (float)width)),
                   vi_truncate(vf_clamp(e->y - half_height + 0.5f, 0, (float)height)),
                   vi_truncate(vf_clamp(e->x + half_width + 0.5f, 0, (float)width)) - 1,
                   vi_truncate(vf_clamp(e->y + half_height + 0.5f, 0, (float)height)) - 1};
}

/* A row of the projection's Jacobian, in pixels. Far outside the picture it would smear a splat
 * right across, so it is taken no more than 1.3 times as far out as the picture's side. */
INLINE v3 jacobian_row(const prepared_draw *d, int axis, vf subpixels, vf inverse_w, int32_t size) {
    float limit = 1.3f * (float)size * (SUBPIXELS / 2.0f);
    v3 row = v3_sub(v3_splat(d->to_clip[axis]),
                    v3_scale(v3_splat(d->to_clip[3]), vf_clamp(subpixels, -limit, limit)));
    return v3_scale(row, inverse_w * (1.0f / SUBPIXELS));
}

INLINE v3 times_covariance(channel *splats, size_t i, v3 v) {
    v3 along = v3_load_vertices(splats + SPLAT_COVARIANCE, i),
       between = v3_load_vertices(splats + SPLAT_COVARIANCE + 3, i);
    return (v3){along.x * v.x + between.x * v.y + between.y * v.z,
                between.x * v.x + along.y * v.y + between.z * v.z,
                between.y * v.x + between.z * v.y + along.z * v.z};
}

/* With the covariance [a b; b c], the squared distance is (c / det) (dx - dy b / c)^2 + dy^2 / c.
 */
INLINE ellipses project_ellipses(const pass *p, const prepared_draw *d, channel *splats, size_t i,
                                 v3 centre, vf inverse_w) {
    vf x = row_times_point(d->to_clip[0], centre) * inverse_w,
       y = row_times_point(d->to_clip[1], centre) * inverse_w;
    v3 right = jacobian_row(d, 0, x, inverse_w, p->width),
       down = jacobian_row(d, 1, y, inverse_w, p->height);
    v3 spread = times_covariance(splats, i, down);
    vf a = vf_abs(v3_dot(right, times_covariance(splats, i, right))), b = v3_dot(right, spread),
       c = vf_abs(v3_dot(down, spread));
    vf unblurred = vf_max(a * c - b * b, vf_splat(0)),
       determinant = unblurred + SPLAT_BLUR * (a + c + SPLAT_BLUR);
    c += SPLAT_BLUR;
    vf opacity = vf_from_int((vi)vf_load(splats[SPLAT_OPACITY] + i) & SPLAT_OPACITY_ONE) *
                 (1.0f / SPLAT_OPACITY_ONE);
    if (d->mesh->antialiased) opacity *= vf_sqrt(unblurred / determinant);
    return (ellipses){x * (1.0f / SUBPIXELS) + (float)p->width / 2,
                      y * (1.0f / SUBPIXELS) + (float)p->height / 2,
                      vf_sqrt(LEVEL_PER_VARIANCE * c / determinant),
                      -b / c,
                      vf_sqrt(LEVEL_PER_VARIANCE / c),
                      FALLOFF_SCALE * (vf_log2(opacity + 1e-9f) + FALLOFF_SHIFT)};
}

INLINE void store_splats(const pass *p, uint32_t slot, const ellipses *e, v3 colour, vf depth) {
    const float brightest = (float)UINT16_MAX / SPLAT_COLOUR_ONE;
    vi red = vi_round(vf_clamp(colour.x, 0, brightest) * SPLAT_COLOUR_ONE),
       green = vi_round(vf_clamp(colour.y, 0, brightest) * SPLAT_COLOUR_ONE);
    vf_store_rows((float *)(splats_of(p) + slot), SLOT_FLOATS,
                  (vf[]){e->x, e->y, e->across, e->shear, e->down, e->level,
                         (vf)halves_join(red, green), vf_clamp(colour.z, 0, brightest)});
    vf_store(p->slots.depths + slot,
             depth + 0.0f); /* never -0, so that its bits are in order too */
}

/* For each of a cluster's splats, the first and the last tile along each axis. */
typedef struct splat_tiles {
    alignas(64) int32_t first[2][CLUSTER_VERTICES], last[2][CLUSTER_VERTICES];
    uint64_t seen;
} splat_tiles;

/* A plane keeps or drops a splat whole, by its centre. */
INLINE void project_splats(const pass *p, const bin_entry *model, size_t i, uint32_t lanes,
                           splat_tiles *out) {
    const prepared_draw *d = &p->draws[model->draw];
    channel *positions = cluster_geometry(d, model->cluster),
            *splats = positions + d->mesh->layout.own;
    v3 centre = v3_load_vertices(positions, i);
    vf inverse_w = 1 / row_times_point(d->to_clip[3], centre),
       depth = row_times_point(d->to_clip[2], centre) * inverse_w;
    vmask kept = mask_and(vf_less(vf_splat(0), inverse_w),
                          mask_and(vf_at_most(vf_splat(0), depth), vf_less(depth, vf_splat(1))));
    for (uint32_t planes = model->cutting_planes; planes; planes &= planes - 1)
        kept =
            mask_and(kept, vf_at_most(vf_splat(0),
                                      row_times_point(d->clip_planes[lowest_bit(planes)], centre)));
    ellipses e = project_ellipses(p, d, splats, i, centre, inverse_w);
    boxes b = bound_ellipses(&e, p->width, p->height);
    vf size = vf_abs(e.x) + vf_abs(e.y) + vf_abs(e.shear) + 1 / (e.across * e.down);
    kept = mask_and(
        kept, mask_and(vf_less(size, vf_splat(1e18f)), vf_less(vf_splat(FAINTEST_LEVEL), e.level)));
    lanes &= mask_bits(mask_without(kept, boxes_empty(b)));
    vmask seen = mask_from_bits(lanes);
    _Static_assert(TILE == 1 << 6, "a shift finds a pixel's tile");
    vi_store(out->first[0] + i, vi_select(seen, b.left >> 6, vi_splat(INT32_MAX)));
    vi_store(out->first[1] + i, vi_select(seen, b.top >> 6, vi_splat(INT32_MAX)));
    vi_store(out->last[0] + i, vi_select(seen, b.right >> 6, vi_splat(-1)));
    vi_store(out->last[1] + i, vi_select(seen, b.bottom >> 6, vi_splat(-1)));
    out->seen |= (uint64_t)lanes << i;
    if (lanes)
        store_splats(p, d->first_slot + model->cluster * CLUSTER_VERTICES + (uint32_t)i, &e,
                     colour_of_splats(d, splats, i, centre), depth);
}

/* Those that reach one column of tiles, or one row. */
INLINE uint64_t splats_reaching(const splat_tiles *t, int axis, int32_t index) {
    uint64_t missing = 0;
    UNROLL
    for (size_t i = 0; i < CLUSTER_VERTICES; i += LANES)
        missing |= (uint64_t)mask_bits(vi_negative((index - vi_load(t->first[axis] + i)) |
                                                   (vi_load(t->last[axis] + i) - index)))
                   << i;
    return ~missing;
}

/* An entry's first 64 bits are its splats. Its `nearest` stays the same for all, so a tile has them
 * in the order of their slots. */
static void bin_splats(const pass *p, tile_bins *out, const visible_cluster *c) {
    bin_entry model = c->entry;
    uint32_t count = cluster_vertex_count(&p->draws[model.draw], model.cluster);
    splat_tiles t;
    t.seen = 0;
    FOR_EACH_VECTOR (i, CLUSTER_VERTICES)
        project_splats(p, &model, i, i < count ? lanes_below(count, (uint32_t)i) : 0, &t);
    if (!t.seen) return;
    out->triangles_drawn += 2 * (uint64_t)__builtin_popcountll(t.seen);
    box tiles = {INT32_MAX, INT32_MAX, -1, -1};
    for (size_t i = 0; i < CLUSTER_VERTICES; i++)
        tiles = (box){min_i(tiles.left, t.first[0][i]), min_i(tiles.top, t.first[1][i]),
                      max_i(tiles.right, t.last[0][i]), max_i(tiles.bottom, t.last[1][i])};
    uint64_t in_columns[ADJ_MAX_SIZE / TILE];
    for (int32_t column = tiles.left; column <= tiles.right; column++)
        in_columns[column] = splats_reaching(&t, 0, column);
    for (int32_t row = tiles.top; row <= tiles.bottom; row++) {
        uint64_t in_row = splats_reaching(&t, 1, row);
        for (int32_t column = tiles.left; column <= tiles.right; column++) {
            model.triangles[0] = in_row & in_columns[column];
            if (model.triangles[0])
                new_entry(out, (uint32_t)(row * p->tiles_across + column), &model);
        }
    }
}

#endif
