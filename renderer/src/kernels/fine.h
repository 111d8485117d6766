/* Fine. In: a queue of quads, each with its triangle. Out: the samples inside the edges and the
 * near, far and user planes, depth-tested into the tile's layers.
 *
 * One kernel serves every traversal. It is compiled several times over, with the common choices
 * constant, and once with every choice left open for the rare ones. */
#ifndef ADJ_KERNELS_FINE_H
#define ADJ_KERNELS_FINE_H

#include "material.h"
#include "samples.h"

typedef enum coverage { COVERAGE_EDGES, COVERAGE_WHOLE, COVERAGE_SPANS } coverage;
typedef enum output { OUTPUT_OPAQUE, OUTPUT_DEPTH, OUTPUT_TRANSLUCENT } output;

typedef struct fine_mode {
    int samples;
    coverage coverage;
    output output;
    bool rare; /* alpha mask, user planes, a ragged edge of the screen, or a debug hook */
} fine_mode;

typedef struct fine_totals {
    uint32_t covered;
    vmask won;
} fine_totals;

INLINE vf plane_at(const float p[3][SURVIVORS], uint32_t i, vf x, vf y) {
    return p[0][i] * x + p[1][i] * y + p[2][i];
}

/* In a shadow map a translucent surface is a screen door, which the shadow filter then averages. */
static vmask passes_mask(worker *w, uint32_t pixel, int32_t row, vf x, vf y) {
    static const float door[QUAD_PIXELS] = {1, 17, 5, 21, 25, 9,  29, 13,
                                            7, 23, 3, 19, 31, 15, 27, 11};
    const adj_material *m = w->draw->material;
    batch *b = &w->batch;
    b->count = LANES;
    vi_store(b->rows, vi_splat(row));
    vf_store(b->x, x);
    vf_store(b->y, y);
    find_alpha(w, w->draw);
    vf alpha = m->alpha_mode == ADJ_ALPHA_OPAQUE ? vf_splat(1) : vf_load(b->base[3]);
    if (m->alpha_mode == ADJ_ALPHA_MASK)
        return vf_at_most(vf_splat(m->alpha_cutoff != 0 ? m->alpha_cutoff : 0.5f), alpha);
    return vf_less(vf_load(door + pixel % QUAD_PIXELS), alpha * (32 - 22 * m->transmission));
}

static vmask apply_what_if(const worker *w, uint32_t i, vmask lanes, vf x, vf y, vf *depth) {
    const survivors *s = &w->survivors;
    if (w->pass->debug.what_if == ADJ_WHAT_IF_DEPTH16)
        *depth = vf_floor(*depth * 65535 + 0.5f) / 65535;
    if (w->pass->debug.what_if != ADJ_WHAT_IF_UNDIVIDED_Z) return lanes;
    /* OpenGL's near test, z >= -w, with the wrong z and the right w: a conic, no longer a line. */
    vf z = plane_at(s->undivided[0], i, x, y), straight_w = plane_at(s->undivided[1], i, x, y),
       inverse_w = vf_splat(0);
    for (int k = 0; k < 3; k++) inverse_w += plane_at(s->weights[k], i, x, y) * s->scale[k][i];
    *depth = vf_min(vf_abs(z / straight_w), vf_splat(1));
    return mask_and(lanes, vf_at_most(vf_splat(-1), (straight_w - 2 * z) * inverse_w));
}

static void apply_rare_tests(worker *w, uint32_t i, uint32_t pixel, vf x, vf y, vmask *lanes,
                             vf *depths) {
    int samples = w->pass->samples;
    bool any = false;
    for (int sample = 0; sample < samples; sample++) {
        vf sx = x + (float)sample_offset(samples, sample, 0) / SUBPIXELS,
           sy = y + (float)sample_offset(samples, sample, 1) / SUBPIXELS;
        for (uint32_t planes = w->entry->cutting_planes; planes; planes &= planes - 1)
            lanes[sample] =
                mask_and(lanes[sample],
                         vf_at_most(vf_splat(0),
                                    plane_at(w->survivors.cuts[lowest_bit(planes)], i, sx, sy)));
        if (w->pass->debug.what_if)
            lanes[sample] = apply_what_if(w, i, lanes[sample], sx, sy, &depths[sample]);
        any |= mask_any(
            mask_and(lanes[sample],
                     vf_at_most(vf_load(layer_depths(w->opaque, sample) + pixel), depths[sample])));
    }
    if (!any || !w->draw->masked) return;
    vmask kept = passes_mask(w, pixel, w->rows_used + (int32_t)i * w->draw->row_floats, x, y);
    for (int sample = 0; sample < samples; sample++) lanes[sample] = mask_and(lanes[sample], kept);
}

/* Returns the lanes with any sample inside the triangle. */
INLINE uint32_t draw_vector(worker *w, uint32_t i, uint32_t pixel, int32_t row, fine_mode mode,
                            fine_totals *totals) {
    const survivors *s = &w->survivors;
    vi column = pixel_columns(pixel), line = pixel_rows(pixel), steps[3];
    vf x = vf_from_int(column - TILE_MIDDLE), y = vf_from_int(line - TILE_MIDDLE);
    vf slope = s->depth_a[i] * x + s->depth_b[i] * y, depths[MAX_SAMPLES];
    UNROLL
    for (int k = 0; k < 3; k++) steps[k] = s->a[k][i] * column + s->b[k][i] * line;

    vmask lanes[MAX_SAMPLES], covered = mask_from_bits(0);
    UNROLL
    for (int sample = 0; sample < mode.samples; sample++) {
        if (mode.coverage == COVERAGE_EDGES) {
            vi signs = (steps[0] + s->c[sample][0][i]) | (steps[1] + s->c[sample][1][i]) |
                       (steps[2] + s->c[sample][2][i]);
            lanes[sample] = vi_less(vi_splat(-1), signs);
        } else {
            uint32_t bits =
                mode.coverage == COVERAGE_WHOLE
                    ? ALL_LANES
                    : (uint32_t)w->span_masks[sample][pixel / QUAD_PIXELS] >> pixel % QUAD_PIXELS;
            lanes[sample] = mask_from_bits(bits & ALL_LANES);
        }
        if (mode.rare)
            lanes[sample] = mask_and(lanes[sample], mask_and(vi_less(column, vi_splat(w->width)),
                                                             vi_less(line, vi_splat(w->height))));
        covered = mask_or(covered, lanes[sample]);
        /* Held to the triangle's nearest corner, so that rounding cannot beat the occlusion test.
         */
        depths[sample] = vf_min(vf_splat(s->nearest[i]), slope + s->depth_c[sample][i]);
    }
    if (mode.rare) apply_rare_tests(w, i, pixel, x, y, lanes, depths);

    UNROLL
    for (int sample = 0; sample < mode.samples; sample++) {
        vmask seen = mask_and(lanes[sample], vf_at_most(depths[sample], vf_splat(1)));
        if (mode.output == OUTPUT_DEPTH) {
            write_depth(w, pixel, sample, seen, depths[sample]);
        } else if (mode.output == OUTPUT_OPAQUE) {
            totals->won =
                mask_or(totals->won, write_opaque(w, pixel, sample, seen, depths[sample], row));
        } else {
            seen = mask_and(
                seen, vf_less(vf_load(layer_depths(w->opaque, sample) + pixel), depths[sample]));
            write_translucent(w, pixel, sample, mode.samples, seen, depths[sample], row);
            totals->won = mask_or(totals->won, seen);
        }
    }
    return mask_bits(covered);
}

INLINE void draw_quads(worker *w, const quad_queue *queue, fine_mode mode) {
    fine_totals totals = {0, mask_from_bits(0)};
    int32_t first_row = w->rows_used, row_floats = w->draw->row_floats;
    for (const int32_t *item = queue->items, *end = item + queue->count; item < end; item++) {
        uint32_t i = (uint32_t)*item >> 8, quad = (uint32_t)*item & 0xff, covered = 0;
        UNROLL
        for (uint32_t part = 0; part < QUAD_PIXELS; part += LANES) {
            covered |= draw_vector(w, i, quad * QUAD_PIXELS + part,
                                   first_row + (int32_t)i * row_floats, mode, &totals)
                       << part;
        }
        totals.covered += count_bits(covered);
        if (mode.rare && w->pass->debug.on_square)
            report_square(
                w, i, ADJ_LEVEL_PIXELS, mode.coverage == COVERAGE_WHOLE ? ADJ_ACCEPTED : ADJ_SPLIT,
                (int32_t)(quad % TILE_QUADS * QUAD), (int32_t)(quad / TILE_QUADS * QUAD), covered);
    }
    w->counters.pixels_covered += totals.covered;
    w->wrote_samples |= mask_any(totals.won);
}

INLINE void draw_common_quads(worker *w, const quad_queue *queue, int samples, coverage how,
                              output to) {
    if (to == OUTPUT_OPAQUE)
        draw_quads(w, queue, (fine_mode){samples, how, OUTPUT_OPAQUE, false});
    else if (to == OUTPUT_DEPTH)
        draw_quads(w, queue, (fine_mode){samples, how, OUTPUT_DEPTH, false});
    else
        draw_quads(w, queue, (fine_mode){samples, how, OUTPUT_TRANSLUCENT, false});
}

INLINE bool keeps_rows(const pass *p) {
    return !p->casts_shadows && (p->shades || p->frame->target.ids || p->debug.inspection);
}

/* Draws and empties a queue. */
static void flush_quads(worker *w, quad_queue *queue, coverage how) {
    const pass *p = w->pass;
    if (!queue->count) return;
    output to = w->draw->translucent ? OUTPUT_TRANSLUCENT
                : keeps_rows(p)      ? OUTPUT_OPAQUE
                                     : OUTPUT_DEPTH;
    bool rare = w->draw->masked || w->entry->cutting_planes || (w->width | w->height) % QUAD ||
                p->debug.what_if || p->debug.on_square || how == COVERAGE_SPANS;
    if (how == COVERAGE_EDGES) w->counters.pixels_tested += queue->count * QUAD_PIXELS;
    if (rare)
        draw_quads(w, queue, (fine_mode){p->samples == 1 ? 1 : MAX_SAMPLES, how, to, true});
    else if (p->samples == 1 && how == COVERAGE_EDGES)
        draw_common_quads(w, queue, 1, COVERAGE_EDGES, to);
    else if (p->samples == 1)
        draw_common_quads(w, queue, 1, COVERAGE_WHOLE, to);
    else if (how == COVERAGE_EDGES)
        draw_common_quads(w, queue, MAX_SAMPLES, COVERAGE_EDGES, to);
    else
        draw_common_quads(w, queue, MAX_SAMPLES, COVERAGE_WHOLE, to);
    queue->count = 0;
}

#endif
