/* In: a splat and a tile. Out: the quads that it may reach, and its alpha in them. */
#ifndef SPLATS_QUADS_H
#define SPLATS_QUADS_H

#include "core/state/layout.h"
#include "project.h"

/* Its centre is measured as a tile's planes are. */
typedef struct tile_splat {
    projected_splat shape;
    float colour[3];
    uint32_t slot;
} tile_splat;

INLINE tile_splat splat_in_tile(const tile *t, uint32_t slot) {
    projected_splat s = splats_of(t->pass)[slot];
    s.x -= (float)t->x + (TILE_MIDDLE + 0.5f);
    s.y -= (float)t->y + (TILE_MIDDLE + 0.5f);
    return (tile_splat){s,
                        {(float)(s.red_and_green & 0xffff) * (1.0f / SPLAT_COLOUR_ONE),
                         (float)(s.red_and_green >> 16) * (1.0f / SPLAT_COLOUR_ONE), s.blue},
                        slot};
}

/* The boxes, in pixels from the tile's corner, of a vector of the list's splats from `first` on. */
INLINE boxes bound_splats(const tile *t, slot_list list, size_t first) {
    enum { PREFETCH_AHEAD = 16 };
    const projected_splat *slots = splats_of(t->pass);
    int32_t starts[LANES];
    UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        starts[lane] =
            (int32_t)list.keys[first + lane < list.count ? first + lane : first] * SLOT_FLOATS;
        if (first + lane + PREFETCH_AHEAD < list.count)
            __builtin_prefetch(slots + (uint32_t)list.keys[first + lane + PREFETCH_AHEAD]);
    }
    vf rows[SLOT_FLOATS];
    vf_load_rows((const float *)slots, starts, rows);
    return bound_ellipses(&(ellipses){rows[0] - (float)t->x, rows[1] - (float)t->y, rows[2],
                                      rows[3], rows[4], rows[5]},
                          t->width, t->height);
}

INLINE uint32_t columns_between(int32_t left, int32_t right) {
    return ((2U << right) - 1) & ~((1U << left) - 1);
}

/* A bit for each quad that it may reach, in each row of quads. Within a row it reaches farthest to
 * the right where it comes nearest to the height of its rightmost point, and likewise to the left.
 */
INLINE void find_splat_rows(const projected_splat *s, int32_t rows[TILE_QUADS]) {
    float radius_squared = s->level - FAINTEST_LEVEL, chord = 1 / s->across,
          lean = s->shear / s->down;
    float rightmost = -lean / s->down * sqrtf(radius_squared / (chord * chord + lean * lean));
    FOR_EACH_VECTOR (row, TILE_QUADS) {
        vf top = vf_from_int((lane_indices() + (int32_t)row) * QUAD - TILE_MIDDLE) - s->y;
        vi powers[2];
        UNROLL
        for (int side = 0; side < 2; side++) {
            vf dy = vf_min(vf_max(vf_splat(side ? rightmost : -rightmost), top), top + (QUAD - 1)),
               v = s->down * dy;
            vf half = vf_sqrt(vf_max(radius_squared - v * v, vf_splat(0))) * chord,
               middle = (s->x + TILE_MIDDLE) - s->shear * dy;
            vf end = side ? middle + half + QUAD : middle - half + 1;
            vi quad = vi_truncate(vf_clamp(end * (1.0f / QUAD), 0, TILE_QUADS));
            powers[side] = vi_truncate((vf)vi_shift_up(quad + 127, 23));
        }
        vi_store(rows + row, (powers[1] - 1) & -powers[0]);
    }
}

/* What is the same for a whole row of quads. */
typedef struct splat_row {
    vf u[QUAD_PIXELS / LANES], level[QUAD_PIXELS / LANES];
} splat_row;

INLINE splat_row start_splat_row(const projected_splat *s, size_t row) {
    splat_row out;
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS / LANES; part++) {
        vf dy = vf_load(places.y + row * QUAD_PIXELS + part * LANES) - s->y, v = s->down * dy;
        out.u[part] = s->across * (s->shear * dy - s->x);
        out.level[part] = s->level - v * v;
    }
    return out;
}

INLINE vf splat_alpha(const projected_splat *s, const splat_row *row, size_t quad, size_t part) {
    vf u = s->across * pixel_x(quad * QUAD_PIXELS) + row->u[part], level = row->level[part] - u * u;
    vf alpha = level * level + FALLOFF_FLOOR;
    alpha *= alpha;
    alpha *= alpha;
    alpha = vf_min(alpha * alpha, vf_splat(MOST_SPLAT_ALPHA));
    return (vf)((vi)alpha & ~((vi)(level - FAINTEST_LEVEL) >> 31));
}

/* It returns whether the quad can still take more. */
typedef bool quad_visitor(void *context, const tile_splat *s, const splat_row *row, size_t quad);

/* `open` has a bit for each quad that can take more, in each row. Returns how many quads it
 * visited. */
INLINE uint32_t visit_splat(const tile_splat *s, box quads, uint32_t open[TILE_QUADS],
                            quad_visitor *visit, void *context) {
    enum {
        LARGEST_PLAIN_BOX = 8
    }; /* in quads: up to here, its corners cost less than finding the rows does */
    alignas(64) int32_t rows[TILE_QUADS];
    uint32_t columns = columns_between(quads.left, quads.right), visited = 0, reached = 0;
    for (int32_t y = quads.top; y <= quads.bottom; y++) reached |= open[y];
    if (!(reached & columns)) return 0;
    bool is_large =
        (quads.right - quads.left + 1) * (quads.bottom - quads.top + 1) > LARGEST_PLAIN_BOX;
    if (is_large) find_splat_rows(&s->shape, rows);
    for (size_t y = (size_t)quads.top; y <= (size_t)quads.bottom; y++) {
        uint32_t left = open[y] & (is_large ? columns & (uint32_t)rows[y] : columns), closed = 0;
        if (!left) continue;
        splat_row row = start_splat_row(&s->shape, y);
        visited += count_bits(left);
        for (; left; left &= left - 1)
            closed |= visit(context, s, &row, y * TILE_QUADS + lowest_bit(left)) ? 0 : left & -left;
        open[y] &= ~closed;
    }
    return visited;
}

/* Visits the quads of each splat in turn, within a box of pixels, until all are closed. Returns how
 * many it visited. */
INLINE uint64_t visit_splats(const tile *t, slot_list list, box within, quad_visitor *visit,
                             void *context) {
    uint32_t open[TILE_QUADS] = {0}, any_open = 1;
    uint64_t visited = 0;
    for (int32_t y = within.top / QUAD; y <= within.bottom / QUAD; y++)
        open[y] = columns_between(within.left / QUAD, within.right / QUAD);
    for (size_t first = 0; first < list.count && any_open; first += LANES) {
        boxes b = clip_boxes(bound_splats(t, list, first), within);
        uint32_t lanes =
            lanes_below((uint32_t)list.count, (uint32_t)first) & ~mask_bits(boxes_empty(b));
        alignas(64) int32_t quads[4][LANES];
        vi_store(quads[0], b.left >> 2);
        vi_store(quads[1], b.top >> 2);
        vi_store(quads[2], b.right >> 2);
        vi_store(quads[3], b.bottom >> 2);
        for (; lanes; lanes &= lanes - 1) {
            uint32_t i = lowest_bit(lanes);
            tile_splat s = splat_in_tile(t, (uint32_t)list.keys[first + i]);
            visited += visit_splat(&s, (box){quads[0][i], quads[1][i], quads[2][i], quads[3][i]},
                                   open, visit, context);
        }
        any_open = 0;
        for (size_t y = 0; y < TILE_QUADS; y++) any_open |= open[y];
    }
    return visited;
}

#endif
