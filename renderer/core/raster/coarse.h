/* Coarse. In: a cluster's survivors. Out: two queues of quads, the partly and the wholly covered.
 *
 * A square is outside an edge if its most-inside sample is, and inside if its most-outside sample
 * is. So a tile is tested, then its 16 blocks at once, then the 16 quads of each split block. A
 * triangle no larger than a block starts at the quads, unless its descent is being logged. */
#ifndef ADJ_RASTER_COARSE_H
#define ADJ_RASTER_COARSE_H

#include "fine.h"

enum { BLOCK_QUADS = BLOCK / QUAD, QUADS = TILE_QUADS * TILE_QUADS };

/* Bit 4 * row + column, for a 4x4 grid of squares. */
typedef struct verdicts {
    uint32_t split, accepted;
} verdicts;

typedef struct coarse_edge {
    int32_t a, b;
    int32_t most, least;    /* at the samples of the tile's first pixel */
    int32_t reach, retreat; /* the most that a step across and down can add, or take away */
    vi grid[16 / LANES];    /* what each of 4x4 quads adds to the first */
} coarse_edge;

INLINE coarse_edge load_edge(const survivors *s, uint32_t i, int k, int samples) {
    int32_t a = s->a[k][i], b = s->b[k][i], most = s->c[0][k][i], least = most;
    for (int sample = 1; sample < samples; sample++) {
        most = max_i(most, s->c[sample][k][i]);
        least = min_i(least, s->c[sample][k][i]);
    }
    int32_t reach = max_i(a, 0) + max_i(b, 0);
    coarse_edge e = {a, b, most, least, reach, .retreat = a + b - reach};
    e.grid[0] = (a * pixel_columns(0) + b * pixel_rows(0)) * QUAD;
    UNROLL
    for (int part = 1; part < 16 / LANES; part++) e.grid[part] = e.grid[part - 1] + b * LANES;
    return e;
}

/* The squares of `size` quads, from quad (x, y), that meet the triangle's box. */
INLINE uint32_t squares_in_box(box quads, int32_t x, int32_t y, int32_t size) {
    int shift = size == 1 ? 0 : 2;
    int32_t left = max_i(quads.left - x, 0) >> shift, right = min_i((quads.right - x) >> shift, 3);
    int32_t top = max_i(quads.top - y, 0) >> shift, bottom = min_i((quads.bottom - y) >> shift, 3);
    return ((2U << right) - (1U << left)) * 0x1111 & ((16U << 4 * bottom) - (1U << 4 * top));
}

INLINE verdicts classify(const coarse_edge edges[3], int32_t x, int32_t y, int32_t size,
                         uint32_t candidates) {
    uint32_t outside = 0, crossed = 0;
    UNROLL
    for (int part = 0; part < 16; part += LANES) {
        vi most = vi_splat(0), least = vi_splat(0);
        UNROLL
        for (int k = 0; k < 3; k++) {
            const coarse_edge *e = &edges[k];
            vi corner = e->grid[part / LANES] * size + (e->a * x + e->b * y) * QUAD;
            most |= corner + vi_splat(e->most + e->reach * (size * QUAD - 1));
            least |= corner + vi_splat(e->least + e->retreat * (size * QUAD - 1));
        }
        outside |= mask_bits(vi_negative(most)) << part;
        crossed |= mask_bits(vi_negative(least)) << part;
    }
    return (verdicts){candidates & crossed & ~outside, candidates & ~crossed};
}

INLINE adj_verdict verdict_of(bool inside, bool touched) {
    if (inside) return ADJ_ACCEPTED;
    return touched ? ADJ_SPLIT : ADJ_REJECTED;
}

static void log_grid(coarse_log *log, int32_t x, int32_t y, int32_t size, uint32_t candidates,
                     verdicts v) {
    for (; candidates; candidates &= candidates - 1) {
        int32_t k = (int32_t)lowest_bit(candidates);
        log_square(log, size == 1 ? ADJ_LEVEL_QUAD : ADJ_LEVEL_BLOCK,
                   verdict_of(v.accepted >> k & 1, v.split >> k & 1), x + k % 4 * size,
                   y + k / 4 * size);
    }
}

/* Tests the squares of `size` quads, from quad (x, y), that meet the triangle's box. */
INLINE verdicts test_grid(const coarse_edge edges[3], box quads, int32_t x, int32_t y, int32_t size,
                          coarse_log *log) {
    uint32_t candidates = squares_in_box(quads, x, y, size);
    verdicts v = classify(edges, x, y, size, candidates);
    if (log) log_grid(log, x, y, size, candidates, v);
    return v;
}

INLINE void push_items(quad_queue *queue, uint32_t lanes, vi items) {
    uint32_t count = queue->count;
    assert(count + LANES <= QUEUE);
    vi_store(queue->items + count, vi_compress(lanes, items));
    queue->count = count + count_bits(lanes);
}

/* Queues some of the 4x4 quads from (x, y). */
INLINE void push_quads(quad_queue *queue, uint32_t i, int32_t x, int32_t y, uint32_t quads) {
    UNROLL
    for (int part = 0; part < 16; part += LANES) {
        vi index = lane_indices() + part;
        push_items(queue, quads >> part & ALL_LANES,
                   (index >> 2) * TILE_QUADS + (index & 3) +
                       ((int32_t)i << 8 | (y * TILE_QUADS + x)));
    }
}

static void push_box(quad_queue *queue, uint32_t i, box quads) {
    for (int32_t y = quads.top; y <= quads.bottom; y += 4)
        for (int32_t x = quads.left; x <= quads.right; x += 4)
            push_quads(queue, i, x, y, squares_in_box(quads, x, y, 1));
}

/* Leaves room in both queues for a whole tile. */
INLINE void make_room(const open_cluster *o, quad_queues *q, tile_samples *out) {
    if (q->partial.count > QUEUE - QUADS - MAX_LANES)
        flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);
    if (q->whole.count > QUEUE - QUADS - MAX_LANES)
        flush_quads(o, q, out, &q->whole, COVERAGE_WHOLE);
}

INLINE void split_block(quad_queues *q, uint32_t i, const coarse_edge edges[3], box quads,
                        int32_t x, int32_t y, coarse_log *log) {
    verdicts v = test_grid(edges, quads, x, y, 1, log);
    push_quads(&q->partial, i, x, y, v.split);
    push_quads(&q->whole, i, x, y, v.accepted);
}

INLINE adj_verdict classify_tile(const coarse_edge edges[3]) {
    int32_t most = 0, least = 0;
    UNROLL
    for (int k = 0; k < 3; k++) {
        most |= edges[k].most + edges[k].reach * (TILE - 1);
        least |= edges[k].least + edges[k].retreat * (TILE - 1);
    }
    return verdict_of(least >= 0, most >= 0);
}

/* The greatest value of a plane in the tile, with room for samples and for rounding. */
INLINE float plane_peak(float a, float b, float c) {
    return (fabsf(a) + fabsf(b)) * (TILE_MIDDLE + 1) + c;
}

/* The near, far and user planes are three more kinds of edge, and can reject a tile too. */
static bool cut_away(const open_cluster *o, uint32_t i) {
    const survivors *s = &o->survivors;
    bool outside = false;
    for (uint32_t planes = o->entry->cutting_planes; planes; planes &= planes - 1) {
        const float(*p)[SURVIVORS] = s->cuts[lowest_bit(planes)];
        outside |= plane_peak(p[0][i], p[1][i], p[2][i]) < 0;
    }
    float reach = plane_peak(s->depth_a[i], s->depth_b[i], 0), middle = s->depth_c[0][i];
    bool out_of_range = middle + reach < -1e-5f || (middle - reach > 1.00001f && s->nearest[i] > 1);
    return outside || (out_of_range && !o->tile.pass->what_if);
}

/* Queues a near triangle's quads, and returns its verdict on the tile. `log` may be NULL. */
INLINE adj_verdict descend(const open_cluster *o, quad_queues *q, uint32_t i, int samples,
                           coarse_log *log) {
    const survivors *s = &o->survivors;
    box quads = survivor_quads(s, i);
    coarse_edge edges[3] = {load_edge(s, i, 0, samples), load_edge(s, i, 1, samples),
                            load_edge(s, i, 2, samples)};
    bool is_small =
        quads.right - quads.left < BLOCK_QUADS && quads.bottom - quads.top < BLOCK_QUADS;
    if (is_small && !log) {
        split_block(q, i, edges, quads, quads.left, quads.top, log);
        return ADJ_SPLIT;
    }
    adj_verdict verdict = !is_small && cut_away(o, i) ? ADJ_REJECTED : classify_tile(edges);
    if (verdict == ADJ_ACCEPTED) push_box(&q->whole, i, quads);
    if (verdict != ADJ_SPLIT) return verdict;

    verdicts v = test_grid(edges, quads, 0, 0, BLOCK_QUADS, log);
    for (; v.accepted; v.accepted &= v.accepted - 1) {
        int32_t block = (int32_t)lowest_bit(v.accepted);
        int32_t x = (block & 3) * BLOCK_QUADS;
        int32_t y = (block >> 2) * BLOCK_QUADS;
        push_quads(&q->whole, i, x, y, squares_in_box(quads, x, y, 1));
    }
    for (; v.split; v.split &= v.split - 1) {
        int32_t block = (int32_t)lowest_bit(v.split);
        split_block(q, i, edges, quads, (block & 3) * BLOCK_QUADS, (block >> 2) * BLOCK_QUADS, log);
    }
    return ADJ_SPLIT;
}

#endif
