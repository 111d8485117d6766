/* In: a survivor, taken in exact 128-bit form. Out: its quads, from exact spans of the tile's rows.
 * Far triangles go this way, and with the scanline traversal all do. */
#ifndef RASTER_SPAN_QUADS_H
#define RASTER_SPAN_QUADS_H

#include "coarse.h"
#include "spans.h"

typedef uint64_t tile_rows[MAX_SAMPLES][TILE]; /* a bit for each covered sample */

static void find_spans(const open_cluster *o, quad_queues *q, const edge edges[3], box quads,
                       tile_rows rows) {
    const pass *p = o->tile.pass;
    for (int sample = 0; sample < p->samples; sample++) {
        int32_t x = pixel_centre(o->tile.x, p->width) + sample_offset(p->samples, sample, 0);
        int32_t y = pixel_centre(o->tile.y, p->height) + sample_offset(p->samples, sample, 1);
        q->counts.pixels_tested += adj_tile_spans(edges, x, y, quads.top * QUAD,
                                                  quads.bottom * QUAD + QUAD - 1, rows[sample]);
    }
}

/* Without `accepts_quads` every quad of the box is queued, and as partly covered. */
static void push_quads_of_spans(const pass *p, quad_queues *q, uint32_t i, tile_rows rows,
                                box quads, bool accepts_quads, coarse_log *log) {
    for (int32_t y = quads.top; y <= quads.bottom; y++) {
        for (int32_t x = quads.left; x <= quads.right; x++) {
            uint32_t any = 0, all = 0xffff;
            for (int sample = 0; sample < p->samples; sample++) {
                uint32_t bits = 0;
                UNROLL
                for (int k = 0; k < QUAD; k++)
                    bits |= (uint32_t)(rows[sample][y * QUAD + k] >> x * QUAD & 15) << k * QUAD;
                q->span_masks[sample][y * TILE_QUADS + x] = (uint16_t)bits;
                any |= bits;
                all &= bits;
            }
            bool whole = accepts_quads && all == 0xffff;
            if (log) log_square(log, ADJ_LEVEL_QUAD, verdict_of(whole, any), x, y);
            quad_queue *queue = whole ? &q->whole : &q->partial;
            if (any || !accepts_quads)
                queue->items[queue->count++] = (int32_t)i << 8 | (y * TILE_QUADS + x);
        }
    }
}

static void push_spans(const open_cluster *o, quad_queues *q, uint32_t i, const edge edges[3],
                       box quads, bool accepts_quads) {
    tile_rows rows;
    find_spans(o, q, edges, quads, rows);
    push_quads_of_spans(o->tile.pass, q, i, rows, quads, accepts_quads, NULL);
}

/* (x, y) is in quads from the tile's corner. */
static adj_verdict classify_exactly(const tile *t, const edge edges[3], int32_t x, int32_t y,
                                    int32_t size) {
    return adj_classify_square(edges, pixel_centre(t->x + x * QUAD, t->pass->width),
                               pixel_centre(t->y + y * QUAD, t->pass->height), size,
                               t->pass->samples);
}

static exact_triangle exact_survivor(const open_cluster *o, uint32_t i) {
    exact_triangle t = o->survivors.far[i];
    snapped_vertex snapped[3];
    if (i < o->survivors.near_count)
        adj_exact_triangle(o->draw, &o->vertices, (uint32_t)o->survivors.corners[i], snapped, &t);
    for (int k = 0; k < 3; k++) t.edges[k].c -= tie_bias(o->tile.pass, edge_owns_ties(t.edges[k]));
    return t;
}

/* As descend(). The masks of the partial quads last only until the next triangle's, so their queue
 * must be empty before, and be drawn after. */
static adj_verdict descend_exactly(const open_cluster *o, quad_queues *q, uint32_t i,
                                   coarse_log *log) {
    assert(q->partial.count == 0);
    if (cut_away(o, i)) return ADJ_REJECTED;
    exact_triangle t = exact_survivor(o, i);
    box quads = survivor_quads(&o->survivors, i);
    adj_verdict verdict = classify_exactly(&o->tile, t.edges, 0, 0, TILE);
    if (verdict == ADJ_ACCEPTED) push_box(&q->whole, i, quads);
    if (verdict != ADJ_SPLIT) return verdict;
    tile_rows rows;
    find_spans(o, q, t.edges, quads, rows);
    for (uint32_t blocks = squares_in_box(quads, 0, 0, BLOCK_QUADS); blocks; blocks &= blocks - 1) {
        int32_t block = (int32_t)lowest_bit(blocks), x = block % 4 * BLOCK_QUADS,
                y = block / 4 * BLOCK_QUADS;
        box within = clip_box(quads, (box){x, y, x + BLOCK_QUADS - 1, y + BLOCK_QUADS - 1});
        adj_verdict of_block = classify_exactly(&o->tile, t.edges, x, y, BLOCK);
        if (log) log_square(log, ADJ_LEVEL_BLOCK, of_block, x, y);
        if (of_block == ADJ_ACCEPTED) push_box(&q->whole, i, within);
        if (of_block == ADJ_SPLIT) push_quads_of_spans(o->tile.pass, q, i, rows, within, true, log);
    }
    return ADJ_SPLIT;
}

#endif
