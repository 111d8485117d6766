/* Fine. In: a queue of quads, each with its triangle. Out: the samples inside the edges and the
 * near, far and user planes, depth-tested into the tile's layers.
 *
 * One kernel serves every traversal. It is compiled several times over, with the common choices
 * constant, and once with every choice left open for the rare ones. */
#ifndef ADJ_RASTER_FINE_H
#define ADJ_RASTER_FINE_H

#include "cut_outs.h"
#include "reports.h"

typedef enum coverage { COVERAGE_EDGES, COVERAGE_WHOLE, COVERAGE_SPANS } coverage;

typedef struct fine_mode {
    int samples;
    coverage coverage;
    output output;
    /* The near or a user plane, a ragged edge of the screen, a tie or a debug hook. */
    bool rare;
} fine_mode;

typedef struct fine_totals {
    uint32_t covered;
    vmask won, tied;
    uint32_t kept; /* of the last quad's pixels, by the planes; only in the rare mode */
} fine_totals;

INLINE vf plane_at(const float p[3][SURVIVORS], size_t i, vf x, vf y) {
    return p[0][i] * x + p[1][i] * y + p[2][i];
}

static vmask apply_what_if(const open_cluster *o, size_t i, vmask lanes, vf x, vf y, vf *depth) {
    const survivors *s = &o->survivors;
    if (o->tile.pass->what_if == ADJ_WHAT_IF_DEPTH16)
        *depth = vf_floor(*depth * 65535 + 0.5f) / 65535;
    if (o->tile.pass->what_if != ADJ_WHAT_IF_UNDIVIDED_Z) return lanes;
    /* OpenGL's near test, z >= -w, with the wrong z and the right w: a conic, no longer a line. */
    vf z = plane_at(s->undivided[0], i, x, y);
    vf straight_w = plane_at(s->undivided[1], i, x, y);
    vf inverse_w = vf_splat(0);
    for (int k = 0; k < 3; k++) inverse_w += plane_at(s->weights[k], i, x, y) * s->scale[k][i];
    *depth = vf_min(vf_abs(z / straight_w), vf_splat(1));
    return mask_and(lanes, vf_at_most(vf_splat(-1), (straight_w - 2 * z) * inverse_w));
}

/* Returns the lanes with any sample left that is not beyond the far plane either. */
static uint32_t apply_rare_tests(const open_cluster *o, size_t i, vf x, vf y, vmask *lanes,
                                 vf *depths) {
    int samples = o->tile.pass->samples;
    uint32_t left = 0;
    for (int sample = 0; sample < samples; sample++) {
        vf sx = x + (float)sample_offset(samples, sample, 0) / SUBPIXELS;
        vf sy = y + (float)sample_offset(samples, sample, 1) / SUBPIXELS;
        vmask kept = lanes[sample];
        for (uint32_t planes = o->entry->cutting_planes; planes; planes &= planes - 1) {
            vf distance = plane_at(o->survivors.cuts[lowest_bit(planes)], i, sx, sy);
            kept = mask_and(kept, vf_at_most(vf_splat(0), distance));
        }
        if (o->tile.pass->what_if) kept = apply_what_if(o, i, kept, sx, sy, &depths[sample]);
        lanes[sample] =
            mask_and(kept, vf_at_most(depths[sample], vf_splat(o->tile.drawn.near_limit)));
        left |= mask_bits(mask_and(lanes[sample], vf_at_most(vf_splat(0), depths[sample])));
    }
    return left;
}

/* A triangle's edge values at the first sample of one vector of pixels. With several samples they
 * lack their constant terms. */
INLINE void start_edges(const survivors *s, size_t i, size_t pixel, int samples, vi edges[3]) {
    if (s->has_short_edges) {
        vi pixels = pixel_columns(pixel) | vi_shift_up(pixel_rows(pixel), 16);
        UNROLL
        for (int k = 0; k < 3; k++) edges[k] = halves_dot(vi_splat(s->paired[k][i]), pixels);
    } else {
        UNROLL
        for (int k = 0; k < 3; k++)
            edges[k] = s->a[k][i] * pixel_columns(pixel) + s->b[k][i] * pixel_rows(pixel);
    }
    if (samples > 1) return;
    UNROLL
    for (int k = 0; k < 3; k++) edges[k] += s->c[0][k][i];
}

INLINE vmask outside_edges(const survivors *s, size_t i, const vi edges[3], int sample,
                           int samples) {
    vi signs = vi_splat(0);
    UNROLL
    for (int k = 0; k < 3; k++) signs |= samples == 1 ? edges[k] : edges[k] + s->c[sample][k][i];
    return vi_negative(signs);
}

INLINE vmask uncovered_lanes(const open_cluster *o, const quad_queues *q, size_t i, size_t pixel,
                             const vi edges[3], int sample, fine_mode mode) {
    vmask outside = mask_from_bits(0);
    if (mode.coverage == COVERAGE_EDGES)
        outside = outside_edges(&o->survivors, i, edges, sample, mode.samples);
    if (mode.coverage == COVERAGE_SPANS) {
        uint32_t quad = q->span_masks[sample][pixel / QUAD_PIXELS];
        outside = mask_from_bits(~quad >> pixel % QUAD_PIXELS & ALL_LANES);
    }
    if (!mode.rare) return outside;
    return mask_or(outside, mask_or(vi_less(vi_splat(o->tile.width - 1), pixel_columns(pixel)),
                                    vi_less(vi_splat(o->tile.height - 1), pixel_rows(pixel))));
}

/* It is held to the nearest corner, so that rounding cannot beat the occlusion test. */
INLINE vf sample_depth(const survivors *s, size_t i, vf slope, int sample) {
    return vf_min(vf_splat(s->nearest[i]), slope + s->depth_c[sample][i]);
}

INLINE vf only_inside(vmask outside, vf depth) {
    return vf_select(outside, vf_splat(-INFINITY), depth);
}

/* Returns the lanes with any sample inside the triangle. */
INLINE uint32_t draw_quad(const open_cluster *o, quad_queues *q, tile_samples *out, size_t i,
                          size_t first, int32_t record, fine_mode mode, fine_totals *totals) {
    const survivors *s = &o->survivors;
    vi edges[3];
    start_edges(s, i, first, mode.samples, edges);

    vf x = pixel_x(first), across = s->depth_a[i] * x;
    vf depth_b = vf_splat(s->depth_b[i]);
    uint32_t covered = 0;
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
        vf y = vf_load(places.y + row_slot(first) + part), slope = across + depth_b * y;
        vf depths[MAX_SAMPLES];
        vmask outside[MAX_SAMPLES], lanes[MAX_SAMPLES], all_outside = mask_from_bits(ALL_LANES);
        UNROLL
        for (int sample = 0; sample < mode.samples; sample++) {
            outside[sample] = uncovered_lanes(o, q, i, first + part, edges, sample, mode);
            lanes[sample] = mask_without(mask_from_bits(ALL_LANES), outside[sample]);
            all_outside = mask_and(all_outside, outside[sample]);
            depths[sample] = sample_depth(s, i, slope, sample);
        }
        UNROLL
        for (int k = 0; k < 3; k++) edges[k] += s->down[k][i];
        covered |= (mask_bits(all_outside) ^ ALL_LANES) << part;
        if (mode.output == OUTPUT_OPAQUE && !mode.rare) {
            UNROLL
            for (int sample = 0; sample < mode.samples; sample++) {
                vf depth = mode.coverage == COVERAGE_WHOLE
                               ? depths[sample]
                               : only_inside(outside[sample], depths[sample]);
                totals->won =
                    mask_or(totals->won, write_unless_tied(out, first + part, sample, depth,
                                                           vi_splat(record), &totals->tied));
            }
            continue;
        }
        if (mode.samples > 1 && mask_all(all_outside)) continue;
        if (mode.rare) totals->kept |= apply_rare_tests(o, i, x, y, lanes, depths) << part;
        if (mode.output == OUTPUT_PENDING)
            hold_samples(o, q, out, first + part, lanes, depths, record, mode.samples);
        else
            totals->won = mask_or(totals->won, write_samples(o, out, first + part, lanes, depths,
                                                             record, mode.samples, mode.output));
    }
    return covered;
}

INLINE fine_totals draw_quads(const open_cluster *o, quad_queues *q, tile_samples *out,
                              const quad_queue *queue, fine_mode mode) {
    fine_totals totals = {0, mask_from_bits(0), mask_from_bits(0), 0};
    for (const int32_t *item = queue->items, *end = item + queue->count; item < end; item++) {
        size_t i = (uint32_t)*item >> 8, quad = (uint32_t)*item & 0xff;
        int32_t record = o->survivors.records[i];
        totals.kept = 0;
        uint32_t covered = draw_quad(o, q, out, i, quad * QUAD_PIXELS, record, mode, &totals);
        totals.covered += count_bits(covered);
        q->may_have_won[i] |= (int32_t)covered;
        if (mode.rare && o->tile.pass->debug.on_square)
            report_fine(o, (uint32_t)i, quad, mode.coverage == COVERAGE_WHOLE, covered,
                        totals.kept);
    }
    q->wrote_samples |= mask_any(totals.won);
    return totals;
}

INLINE fine_totals draw_common_quads(const open_cluster *o, quad_queues *q, tile_samples *out,
                                     const quad_queue *queue, int samples, coverage how,
                                     output to) {
    if (to == OUTPUT_OPAQUE)
        return draw_quads(o, q, out, queue, (fine_mode){samples, how, OUTPUT_OPAQUE, false});
    if (to == OUTPUT_PENDING)
        return draw_quads(o, q, out, queue, (fine_mode){samples, how, OUTPUT_PENDING, false});
    if (to == OUTPUT_DEPTH)
        return draw_quads(o, q, out, queue, (fine_mode){samples, how, OUTPUT_DEPTH, false});
    return draw_quads(o, q, out, queue, (fine_mode){samples, how, OUTPUT_TRANSLUCENT, false});
}

__attribute__((noinline)) static fine_totals draw_rare_quads(const open_cluster *o, quad_queues *q,
                                                             tile_samples *out,
                                                             const quad_queue *queue, coverage how,
                                                             output to) {
    return draw_quads(o, q, out, queue,
                      (fine_mode){o->tile.pass->samples == 1 ? 1 : MAX_SAMPLES, how, to, true});
}

/* Lists the vectors of the queued quads in which a sample might be both inside and in front, each
 * as survivor << 12 | pixel. With four samples, that costs a third as much as drawing them, and
 * most fail. */
static uint32_t sift_quads(const survivors *s, const tile_samples *out, const quad_queue *queue,
                           int32_t *kept) {
    int32_t *next = kept;
    for (const int32_t *item = queue->items, *end = item + queue->count; item < end; item++) {
        int32_t first_item = *item << 4;
        size_t i = (uint32_t)*item >> 8, first = (size_t)(*item & 0xff) * QUAD_PIXELS;
        vi edges[3];
        start_edges(s, i, first, MAX_SAMPLES, edges);
        UNROLL
        for (int k = 0; k < 3; k++) edges[k] += s->most_c[k][i];
        vf across = s->depth_a[i] * pixel_x(first);
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
            vf nearest = (across + s->depth_b[i] * vf_load(places.y + row_slot(first) + part)) +
                         s->most_depth_c[i];
            vf farthest = vf_load(layer_depths(out->opaque, 0) + first + part);
            UNROLL
            for (int sample = 1; sample < MAX_SAMPLES; sample++)
                farthest =
                    vf_min(farthest, vf_load(layer_depths(out->opaque, sample) + first + part));
            *next = first_item | (int32_t)part;
            next += !mask_all(
                mask_or(vi_negative(edges[0] | edges[1] | edges[2]), vf_less(nearest, farthest)));
            UNROLL
            for (int k = 0; k < 3; k++) edges[k] += s->down[k][i];
        }
    }
    return (uint32_t)(next - kept);
}

/* For opaque triangles with four samples. Only the pixels that they win count as covered. */
__attribute__((noinline)) static fine_totals draw_sifted_quads(const open_cluster *o,
                                                               quad_queues *q, tile_samples *out,
                                                               const quad_queue *queue) {
    const survivors *s = &o->survivors;
    int32_t kept[QUEUE * QUAD_PIXELS / LANES];
    fine_totals totals = {0, mask_from_bits(0), mask_from_bits(0), 0};
    for (const int32_t *item = kept, *end = kept + sift_quads(s, out, queue, kept); item < end;
         item++) {
        size_t i = (uint32_t)*item >> 12, pixel = (size_t)*item % TILE_PIXELS;
        vi edges[3];
        start_edges(s, i, pixel, MAX_SAMPLES, edges);
        vf slope = s->depth_a[i] * pixel_x(pixel) + s->depth_b[i] * pixel_y(pixel);
        vf depths[MAX_SAMPLES];
        UNROLL
        for (int sample = 0; sample < MAX_SAMPLES; sample++)
            depths[sample] = only_inside(outside_edges(s, i, edges, sample, MAX_SAMPLES),
                                         sample_depth(s, i, slope, sample));
        vi record = vi_splat(s->records[i]);
        vmask won = mask_from_bits(0);
        UNROLL
        for (int sample = 0; sample < MAX_SAMPLES; sample++)
            won = mask_or(
                won, write_unless_tied(out, pixel, sample, depths[sample], record, &totals.tied));
        totals.covered += count_bits(mask_bits(won));
        q->may_have_won[i] |= (int32_t)mask_bits(won);
    }
    q->wrote_samples |= totals.covered != 0;
    return totals;
}

/* For whole translucent quads with one sample. */
__attribute__((noinline)) static fine_totals
append_quads(const open_cluster *o, quad_queues *q, tile_samples *out, const quad_queue *queue) {
    const survivors *s = &o->survivors;
    for (const int32_t *item = queue->items, *end = item + queue->count; item < end; item++) {
        size_t i = (uint32_t)*item >> 8, first = (size_t)(*item & 0xff) * QUAD_PIXELS;
        vf across = s->depth_a[i] * pixel_x(first);
        bool is_seen = false;
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
            vf depth = sample_depth(
                s, i, across + s->depth_b[i] * vf_load(places.y + row_slot(first) + part), 0);
            is_seen |= append_whole(out, first + part, depth, vi_splat(s->records[i])) ||
                       insert_whole(o, out, first + part, depth, s->records[i]);
        }
        q->may_have_won[i] = 1;
        q->wrote_samples |= is_seen;
    }
    return (fine_totals){queue->count * QUAD_PIXELS, mask_from_bits(0), mask_from_bits(0), 0};
}

INLINE bool needs_rare_tests(const open_cluster *o) {
    return o->survivors.may_be_too_near || o->entry->cutting_planes ||
           (o->tile.width | o->tile.height) % QUAD || o->tile.pass->takes_slow_routes;
}

/* Draws and empties a queue. */
static void flush_quads(const open_cluster *o, quad_queues *q, tile_samples *out, quad_queue *queue,
                        coverage how) {
    const pass *p = o->tile.pass;
    if (!queue->count) return;
    output to = o->draw->masked ? OUTPUT_PENDING : output_of(o);
    bool rare = needs_rare_tests(o) || how == COVERAGE_SPANS;
    if (how == COVERAGE_EDGES) q->counts.pixels_tested += queue->count * QUAD_PIXELS;
    fine_totals totals;
    if (rare)
        totals = draw_rare_quads(o, q, out, queue, how, to);
    else if (p->samples == 1 && how == COVERAGE_EDGES)
        totals = draw_common_quads(o, q, out, queue, 1, COVERAGE_EDGES, to);
    else if (p->samples == 1 && to == OUTPUT_TRANSLUCENT && !out->deep.is_collecting)
        totals = append_quads(o, q, out, queue);
    else if (p->samples == 1)
        totals = draw_common_quads(o, q, out, queue, 1, COVERAGE_WHOLE, to);
    else if (how == COVERAGE_EDGES && to == OUTPUT_OPAQUE && !p->keeps_hidden)
        totals = draw_sifted_quads(o, q, out, queue);
    else if (how == COVERAGE_EDGES)
        totals = draw_common_quads(o, q, out, queue, MAX_SAMPLES, COVERAGE_EDGES, to);
    else
        totals = draw_common_quads(o, q, out, queue, MAX_SAMPLES, COVERAGE_WHOLE, to);
    if (mask_any(totals.tied)) draw_rare_quads(o, q, out, queue, how, to);
    if (to == OUTPUT_PENDING) settle_pending(o, q, out);
    q->counts.pixels_covered += totals.covered;
    queue->count = 0;
}

#endif
