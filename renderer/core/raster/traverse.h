/* Traverse. In: a cluster's survivors. Out: their quads, found as the frame's traversal says, and
 * drawn. Near triangles go down the hierarchy of coarse.h; far ones are cut into exact spans. */
#ifndef ADJ_RASTER_TRAVERSE_H
#define ADJ_RASTER_TRAVERSE_H

#include "coarse.h"
#include "setup.h"
#include "small_triangles.h"
#include "spans.h"

/* Turns exact row spans into quads. Those that are partly covered are drawn at once. */
static void draw_spans(const open_cluster *o, quad_queues *q, tile_samples *out, uint32_t i,
                       const edge edges[3], box quads, bool accept_quads) {
    const pass *p = o->tile.pass;
    flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);
    uint64_t rows[MAX_SAMPLES][TILE];
    for (int sample = 0; sample < p->samples; sample++) {
        int32_t x = pixel_centre(o->tile.x, p->width) + sample_offset(p->samples, sample, 0);
        int32_t y = pixel_centre(o->tile.y, p->height) + sample_offset(p->samples, sample, 1);
        q->pixels_tested += adj_tile_spans(edges, x, y, quads.top * QUAD,
                                           quads.bottom * QUAD + QUAD - 1, rows[sample]);
    }
    bool reporting = p->debug.on_square && p->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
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
            bool whole = accept_quads && all == 0xffff;
            if (reporting)
                report_square(o, i, ADJ_LEVEL_QUAD, verdict_of(whole, any), x * QUAD, y * QUAD, 0);
            quad_queue *queue = whole ? &q->whole : &q->partial;
            if (any || !accept_quads)
                queue->items[queue->count++] = (int32_t)i << 8 | (y * TILE_QUADS + x);
        }
    }
    flush_quads(o, q, out, &q->partial, COVERAGE_SPANS);
}

/* Far triangles, and with the scanline traversal all of them, use 128-bit edges. */
static void traverse_exactly(const open_cluster *o, quad_queues *q, tile_samples *out, uint32_t i,
                             box quads) {
    const pass *p = o->tile.pass;
    exact_triangle t = o->survivors.far[i];
    snapped_vertex snapped[3];
    if (i < o->survivors.near_count)
        adj_exact_triangle(o->draw, &o->vertices, (uint32_t)o->survivors.corners[i], snapped, &t);
    for (int k = 0; k < 3; k++) t.edges[k].c -= tie_bias(p, edge_owns_ties(t.edges[k]));
    adj_verdict verdict = ADJ_SPLIT;
    if (p->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL)
        verdict = cut_away(o, i)
                      ? ADJ_REJECTED
                      : adj_classify_tile(t.edges, pixel_centre(o->tile.x, p->width),
                                          pixel_centre(o->tile.y, p->height), p->samples);
    if (p->debug.on_square) report_square(o, i, ADJ_LEVEL_TILE, verdict, 0, 0, 0);
    if (verdict == ADJ_ACCEPTED) push_box(&q->whole, i, quads);
    bool brute_force =
        p->debug.traversal == ADJ_TRAVERSAL_BBOX || p->debug.traversal == ADJ_TRAVERSAL_SCREEN;
    if (verdict == ADJ_SPLIT) draw_spans(o, q, out, i, t.edges, quads, !brute_force);
}

/* One triangle by any route but the near hierarchy. */
static void traverse_plainly(const open_cluster *o, quad_queues *q, tile_samples *out, uint32_t i) {
    adj_traversal traversal = o->tile.pass->debug.traversal;
    box quads =
        traversal == ADJ_TRAVERSAL_SCREEN ? window_quads(o) : survivor_quads(&o->survivors, i);
    make_room(o, q, out);
    if (i >= o->survivors.near_count || traversal == ADJ_TRAVERSAL_SCANLINE) {
        traverse_exactly(o, q, out, i, quads);
        return;
    }
    if (o->tile.pass->debug.on_square) report_square(o, i, ADJ_LEVEL_TILE, ADJ_SPLIT, 0, 0, 0);
    push_box(&q->partial, i, quads);
}

static void traverse_survivors(const open_cluster *o, quad_queues *q, tile_samples *out) {
    const pass *p = o->tile.pass;
    const survivors *s = &o->survivors;
    bool hierarchical = p->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
    uint32_t in_vectors =
        hierarchical || p->debug.traversal == ADJ_TRAVERSAL_BBOX ? s->near_count : 0;
    FOR_EACH_VECTOR (i, s->count) vi_store(q->may_have_won + i, vi_splat(0));
    bool small_path = takes_small_path(o);
    for (uint32_t i = 0; i < in_vectors; i += LANES) {
        uint32_t lanes = lanes_below(in_vectors, i);
        if (small_path)
            lanes = p->samples == 1 ? cover_small_triangles(o, q, out, i, lanes, 1)
                                    : cover_small_triangles(o, q, out, i, lanes, MAX_SAMPLES);
        if (!lanes) continue;
        make_room(o, q, out);
        lanes = push_tiny(o, q, i, lanes);
        if (lanes && !p->debug.on_square) lanes = push_strips(s, q, i, lanes);
        for (; lanes; lanes &= lanes - 1) {
            make_room(o, q, out);
            if (!hierarchical)
                traverse_plainly(o, q, out, i + lowest_bit(lanes));
            else if (p->samples == 1 && !p->debug.on_square)
                descend(o, q, i + lowest_bit(lanes), 1, false);
            else if (!p->debug.on_square)
                descend(o, q, i + lowest_bit(lanes), MAX_SAMPLES, false);
            else
                descend(o, q, i + lowest_bit(lanes), p->samples, true);
        }
    }
    if (small_path) finish_small_triangles(o, q, out);
    for (uint32_t i = in_vectors; i < s->count; i++) traverse_plainly(o, q, out, i);
    flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);
    flush_quads(o, q, out, &q->whole, COVERAGE_WHOLE);
}

#endif
