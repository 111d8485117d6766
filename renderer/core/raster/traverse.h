/* Traverse. In: a cluster's survivors. Out: their quads, found as the frame's traversal says, and
 * drawn. Near triangles go down the hierarchy of coarse.h; far ones are cut into exact spans. */
#ifndef ADJ_RASTER_TRAVERSE_H
#define ADJ_RASTER_TRAVERSE_H

#include "spans.h"
#include "coarse.h"

/* Turns exact row spans into quads. Those that are partly covered are drawn at once. */
static void draw_spans(worker *w, uint32_t i, const edge edges[3], box quads, bool accept_quads) {
    const pass *p = w->pass;
    flush_quads(w, &w->partial, COVERAGE_EDGES);
    uint64_t rows[MAX_SAMPLES][TILE];
    for (int sample = 0; sample < p->samples; sample++) {
        int32_t x = pixel_centre(w->x, p->width) + sample_offset(p->samples, sample, 0);
        int32_t y = pixel_centre(w->y, p->height) + sample_offset(p->samples, sample, 1);
        w->counters.pixels_tested += adj_tile_spans(edges, x, y, quads.top * QUAD,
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
                w->span_masks[sample][y * TILE_QUADS + x] = (uint16_t)bits;
                any |= bits;
                all &= bits;
            }
            bool whole = accept_quads && all == 0xffff;
            if (reporting)
                report_square(w, i, ADJ_LEVEL_QUAD, verdict_of(whole, any), x * QUAD, y * QUAD, 0);
            quad_queue *queue = whole ? &w->whole : &w->partial;
            if (any || !accept_quads)
                queue->items[queue->count++] = (int32_t)i << 8 | (y * TILE_QUADS + x);
        }
    }
    flush_quads(w, &w->partial, COVERAGE_SPANS);
}

/* Far triangles, and with the scanline traversal all of them, use 128-bit edges. */
static void traverse_exactly(worker *w, uint32_t i, box quads) {
    const pass *p = w->pass;
    exact_triangle t = w->survivors.far[i];
    snapped_vertex snapped[3];
    if (i < w->survivors.near_count)
        adj_exact_triangle(w->draw, &w->vertices, (uint32_t)w->survivors.corners[i], snapped, &t);
    for (int k = 0; k < 3; k++) t.edges[k].c -= tie_bias(p, edge_owns_ties(t.edges[k]));
    adj_verdict verdict = ADJ_SPLIT;
    if (p->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL)
        verdict = cut_away(w, i) ? ADJ_REJECTED
                                 : adj_classify_tile(t.edges, pixel_centre(w->x, p->width),
                                                     pixel_centre(w->y, p->height), p->samples);
    if (p->debug.on_square) report_square(w, i, ADJ_LEVEL_TILE, verdict, 0, 0, 0);
    if (verdict == ADJ_ACCEPTED) push_box(&w->whole, i, quads);
    bool brute_force =
        p->debug.traversal == ADJ_TRAVERSAL_BBOX || p->debug.traversal == ADJ_TRAVERSAL_SCREEN;
    if (verdict == ADJ_SPLIT) draw_spans(w, i, t.edges, quads, !brute_force);
}

/* One triangle by any route but the near hierarchy. */
static void traverse_plainly(worker *w, uint32_t i) {
    adj_traversal traversal = w->pass->debug.traversal;
    box quads = traversal == ADJ_TRAVERSAL_SCREEN
                    ? (box){0, 0, (w->width - 1) / QUAD, (w->height - 1) / QUAD}
                    : survivor_box(&w->survivors, i);
    make_room(w);
    if (i >= w->survivors.near_count || traversal == ADJ_TRAVERSAL_SCANLINE) {
        traverse_exactly(w, i, quads);
        return;
    }
    if (w->pass->debug.on_square) report_square(w, i, ADJ_LEVEL_TILE, ADJ_SPLIT, 0, 0, 0);
    push_box(&w->partial, i, quads);
}

static void traverse_survivors(worker *w) {
    const pass *p = w->pass;
    const survivors *s = &w->survivors;
    bool hierarchical = p->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
    uint32_t in_vectors =
        hierarchical || p->debug.traversal == ADJ_TRAVERSAL_BBOX ? s->near_count : 0;
    for (uint32_t i = 0; i < in_vectors; i += LANES) {
        make_room(w);
        for (uint32_t lanes = push_tiny(w, i); lanes; lanes &= lanes - 1) {
            make_room(w);
            if (!hierarchical)
                traverse_plainly(w, i + lowest_bit(lanes));
            else if (p->samples == 1 && !p->debug.on_square)
                descend(w, i + lowest_bit(lanes), 1, false);
            else if (!p->debug.on_square)
                descend(w, i + lowest_bit(lanes), MAX_SAMPLES, false);
            else
                descend(w, i + lowest_bit(lanes), p->samples, true);
        }
    }
    for (uint32_t i = in_vectors; i < s->count; i++) traverse_plainly(w, i);
    flush_quads(w, &w->partial, COVERAGE_EDGES);
    flush_quads(w, &w->whole, COVERAGE_WHOLE);
}

#endif
