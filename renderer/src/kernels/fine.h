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
    bool rare; /* alpha mask, the near or a user plane, a ragged edge of the screen, or a debug hook
                */
} fine_mode;

typedef struct fine_totals {
    uint32_t covered;
    vmask won;
} fine_totals;

INLINE vf plane_at(const float p[3][SURVIVORS], size_t i, vf x, vf y) {
    return p[0][i] * x + p[1][i] * y + p[2][i];
}

/* In a shadow map a translucent surface is a screen door, which the shadow filter then averages. */
static vmask passes_mask(worker *w, size_t pixel, int32_t row, vf x, vf y) {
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

static vmask apply_what_if(const worker *w, size_t i, vmask lanes, vf x, vf y, vf *depth) {
    const survivors *s = &w->survivors;
    if (w->pass->debug.what_if == ADJ_WHAT_IF_DEPTH16)
        *depth = vf_floor(*depth * 65535 + 0.5f) / 65535;
    if (w->pass->debug.what_if != ADJ_WHAT_IF_UNDIVIDED_Z) return lanes;
    /* OpenGL's near test, z >= -w, with the wrong z and the right w: a conic, no longer a line. */
    vf z = plane_at(s->undivided[0], i, x, y);
    vf straight_w = plane_at(s->undivided[1], i, x, y);
    vf inverse_w = vf_splat(0);
    for (int k = 0; k < 3; k++) inverse_w += plane_at(s->weights[k], i, x, y) * s->scale[k][i];
    *depth = vf_min(vf_abs(z / straight_w), vf_splat(1));
    return mask_and(lanes, vf_at_most(vf_splat(-1), (straight_w - 2 * z) * inverse_w));
}

static void apply_rare_tests(worker *w, size_t i, size_t pixel, vf x, vf y, vmask *lanes,
                             vf *depths) {
    int samples = w->pass->samples;
    bool any = false;
    for (int sample = 0; sample < samples; sample++) {
        vf sx = x + (float)sample_offset(samples, sample, 0) / SUBPIXELS;
        vf sy = y + (float)sample_offset(samples, sample, 1) / SUBPIXELS;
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

/* A triangle's equations at one vector of pixels, without their constant terms. */
typedef struct position {
    vi column, line, edges[3];
    vf x, depth_across;
} position;

INLINE position start_quad(const survivors *s, size_t i, size_t quad) {
    position at = {.column = pixel_columns(quad * QUAD_PIXELS),
                   .line = pixel_rows(quad * QUAD_PIXELS)};
    UNROLL
    for (int k = 0; k < 3; k++) at.edges[k] = s->a[k][i] * at.column + s->b[k][i] * at.line;
    at.x = vf_from_int(at.column - TILE_MIDDLE);
    at.depth_across = s->depth_a[i] * at.x;
    return at;
}

/* On to the quad's next vector. */
INLINE void step_down(const survivors *s, size_t i, position *at) {
    at->line += LANES / QUAD;
    UNROLL
    for (int k = 0; k < 3; k++) at->edges[k] += vi_splat(s->b[k][i]) * (LANES / QUAD);
}

INLINE vmask covered_lanes(const worker *w, size_t i, size_t pixel, const position *at, int sample,
                           fine_mode mode) {
    const int32_t(*c)[SURVIVORS] = w->survivors.c[sample];
    vmask lanes = mask_from_bits(ALL_LANES);
    if (mode.coverage == COVERAGE_EDGES)
        lanes = vi_less(vi_splat(-1), (at->edges[0] + c[0][i]) | (at->edges[1] + c[1][i]) |
                                          (at->edges[2] + c[2][i]));
    if (mode.coverage == COVERAGE_SPANS)
        lanes = mask_from_bits((uint32_t)w->span_masks[sample][pixel / QUAD_PIXELS] >>
                                   pixel % QUAD_PIXELS &
                               ALL_LANES);
    if (!mode.rare) return lanes;
    return mask_and(lanes, mask_and(vi_less(at->column, vi_splat(w->width)),
                                    vi_less(at->line, vi_splat(w->height))));
}

/* Returns the lanes with any sample inside the triangle. */
INLINE uint32_t draw_vector(worker *w, size_t i, size_t pixel, const position *at, int32_t row,
                            fine_mode mode, fine_totals *totals) {
    const survivors *s = &w->survivors;
    vf y = vf_from_int(at->line - TILE_MIDDLE);
    vf slope = at->depth_across + s->depth_b[i] * y;
    vf depths[MAX_SAMPLES];
    vmask lanes[MAX_SAMPLES], covered = mask_from_bits(0);
    UNROLL
    for (int sample = 0; sample < mode.samples; sample++) {
        lanes[sample] = covered_lanes(w, i, pixel, at, sample, mode);
        covered = mask_or(covered, lanes[sample]);
        /* Held to the triangle's nearest corner, so that rounding cannot beat the occlusion test.
         */
        depths[sample] = vf_min(vf_splat(s->nearest[i]), slope + s->depth_c[sample][i]);
    }
    if (mode.samples > 1 && !mask_any(covered)) return 0;
    if (mode.rare) apply_rare_tests(w, i, pixel, at->x, y, lanes, depths);

    UNROLL
    for (int sample = 0; sample < mode.samples; sample++) {
        vmask seen = mode.rare ? mask_and(lanes[sample], vf_at_most(depths[sample], vf_splat(1)))
                               : lanes[sample];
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
        size_t i = (uint32_t)*item >> 8, quad = (uint32_t)*item & 0xff;
        uint32_t covered = 0;
        position at = start_quad(&w->survivors, i, quad);
        UNROLL
        for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
            if (part) step_down(&w->survivors, i, &at);
            covered |= draw_vector(w, i, quad * QUAD_PIXELS + part, &at,
                                   first_row + (int32_t)i * row_floats, mode, &totals)
                       << part;
        }
        totals.covered += count_bits(covered);
        if (mode.rare && w->pass->debug.on_square)
            report_square(w, (uint32_t)i, ADJ_LEVEL_PIXELS,
                          mode.coverage == COVERAGE_WHOLE ? ADJ_ACCEPTED : ADJ_SPLIT,
                          (int32_t)(quad % TILE_QUADS * QUAD), (int32_t)(quad / TILE_QUADS * QUAD),
                          covered);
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
    bool rare = w->draw->masked || w->survivors.may_be_too_near || w->entry->cutting_planes ||
                (w->width | w->height) % QUAD || p->debug.what_if || p->debug.on_square ||
                how == COVERAGE_SPANS;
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
