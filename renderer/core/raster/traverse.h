/* Traverse. In: a cluster's survivors. Out: their quads, found and drawn.
 *
 * There are two routes. The usual one is hierarchical, takes every short cut, and knows of no hook.
 * The other takes one triangle at a time, by whichever traversal the frame asks for, and reports.
 */
#ifndef RASTER_TRAVERSE_H
#define RASTER_TRAVERSE_H

#include "box_walk.h"
#include "span_quads.h"
#include "thin_triangles.h"

INLINE void traverse_quickly(const open_cluster *o, quad_queues *q, tile_samples *out,
                             int samples) {
    const survivors *s = &o->survivors;
    bool small_path = takes_small_path(o);
    for (uint32_t i = 0; i < s->near_count; i += LANES) {
        uint32_t lanes = lanes_below(s->near_count, i);
        if (small_path) lanes = cover_small_triangles(o, q, out, i, lanes, samples);
        if (!lanes) continue;
        uint32_t thin = small_path && samples == 1 ? lanes & find_thin_triangles(s, i) : 0;
        for (lanes ^= thin; thin; thin &= thin - 1)
            cover_thin_triangle(o, q, out, i + lowest_bit(thin));
        if (lanes) lanes = walk_quads(o, q, out, i, lanes, samples);
        for (; lanes; lanes &= lanes - 1) {
            make_room(o, q, out);
            descend(o, q, i + lowest_bit(lanes), samples, NULL);
        }
    }
    if (small_path) finish_small_triangles(o, q, out);
    flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);
    for (uint32_t i = s->near_count; i < s->count; i++) {
        make_room(o, q, out);
        descend_exactly(o, q, i, NULL);
        flush_quads(o, q, out, &q->partial, COVERAGE_SPANS);
    }
}

/* Queues one triangle's quads, and returns its verdict on the tile. Only the hierarchy has any but
 * ADJ_SPLIT, or tests squares below the tile. */
static adj_verdict traverse_triangle(const open_cluster *o, quad_queues *q, uint32_t i,
                                     bool by_spans, coarse_log *log) {
    const pass *p = o->tile.pass;
    if (p->traversal == ADJ_TRAVERSAL_HIERARCHICAL)
        return by_spans ? descend_exactly(o, q, i, log) : descend(o, q, i, p->samples, log);
    box quads =
        p->traversal == ADJ_TRAVERSAL_SCREEN ? window_quads(o) : survivor_quads(&o->survivors, i);
    if (by_spans)
        push_spans(o, q, i, exact_survivor(o, i).edges, quads,
                   p->traversal == ADJ_TRAVERSAL_SCANLINE);
    else
        push_box(&q->partial, i, quads);
    return ADJ_SPLIT;
}

static void traverse_one_by_one(const open_cluster *o, quad_queues *q, tile_samples *out) {
    const pass *p = o->tile.pass;
    const survivors *s = &o->survivors;
    uint32_t by_edges = p->traversal == ADJ_TRAVERSAL_SCANLINE ? 0 : s->near_count;
    for (uint32_t i = 0; i < s->count; i++) {
        bool by_spans = i >= by_edges;
        make_room(o, q, out);
        if (by_spans) flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);
        coarse_log log;
        log.count = 0;
        adj_verdict verdict = traverse_triangle(o, q, i, by_spans, &log);
        if (p->debug.on_square) report_coarse(o, i, verdict, &log);
        if (by_spans) flush_quads(o, q, out, &q->partial, COVERAGE_SPANS);
    }
    flush_quads(o, q, out, &q->partial, COVERAGE_EDGES);
}

static void traverse_survivors(const open_cluster *o, quad_queues *q, tile_samples *out) {
    const pass *p = o->tile.pass;
    FOR_EACH_VECTOR (i, o->survivors.count) vi_store(q->may_have_won + i, vi_splat(0));
    if (p->debug.on_square) report_setup(o);
    if (p->debug.on_square || p->traversal != ADJ_TRAVERSAL_HIERARCHICAL)
        traverse_one_by_one(o, q, out);
    else if (p->samples == 1)
        traverse_quickly(o, q, out, 1);
    else
        traverse_quickly(o, q, out, MAX_SAMPLES);
    flush_quads(o, q, out, &q->whole, COVERAGE_WHOLE);
}

#endif
