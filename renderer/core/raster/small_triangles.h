/* Small triangles. In: a vector of survivors. Out: the samples that the small ones among them win.
 *
 * A triangle of a few pixels would leave most of a quad's lanes idle. Here each takes one lane. All
 * step through their own boxes together, and each gathers a mask of the samples that it covers.
 * The edge values and the depths are just those of fine.h. */
#ifndef RASTER_SMALL_TRIANGLES_H
#define RASTER_SMALL_TRIANGLES_H

#include "fine.h"

/* The longest side of a box, in pixels. For longer ones, up to 8, quads measured just as quick. */
enum { SMALL_SIDE = 4, SMALL_SIDE_WITH_MSAA = 3 };

INLINE bool takes_small_path(const open_cluster *o) {
    return !o->draw->masked && !o->draw->translucent && !needs_rare_tests(o);
}

/* Two triangles may want the same sample, so this goes one by one. */
static void settle_samples(const open_cluster *o, quad_queues *q, tile_samples *out) {
    const covered_samples *c = &q->covered;
    size_t count = c->count;
    q->covered.count = 0;
    if (!o->tile.pass->needs_records) {
        for (size_t i = 0; i < count; i++)
            out->opaque[c->places[i]] = max_f(c->depths[i], out->opaque[c->places[i]]);
        return;
    }
    int32_t *records = layer_records(out->opaque, 0);
    bool any_won = false;
    for (size_t i = 0; i < count; i++) {
        ptrdiff_t place = c->places[i];
        float depth = c->depths[i];
        if (__builtin_expect(depth > out->opaque[place], 1) ||
            (depth == out->opaque[place] &&
             break_ties(o, out, 1, c->records[i], records + place, false))) {
            out->opaque[place] = depth;
            records[place] = c->records[i];
            any_won = true;
        }
    }
    q->wrote_samples |= any_won;
}

/* A vector of boxes. A mask has four bits for each row of its box, with the top left lowest. */
typedef struct small_boxes {
    vi left, top;
    vi masks;     /* of their pixels; 0 in the lanes that are not small */
    vi edges[3];  /* at their first pixels, without their constant terms */
    int32_t rows; /* the most that any has */
} small_boxes;

/* Returns the masks of the pixels where that sample is covered. */
INLINE vi walk_boxes(const survivors *s, size_t i, const small_boxes *b, int sample, int columns) {
    vi a[3], rows[3], outside = vi_splat(0);
    UNROLL
    for (int k = 0; k < 3; k++) {
        a[k] = vi_load(s->a[k] + i);
        rows[k] = b->edges[k] + vi_load(s->c[sample][k] + i);
    }
    for (int32_t y = 0; y < b->rows; y++) {
        vi edges[3] = {rows[0], rows[1], rows[2]}, row = vi_splat(0);
        UNROLL
        for (int x = 0; x < columns; x++) {
            row |= vi_shift_down(edges[0] | edges[1] | edges[2], 31 - x) & vi_splat(1 << x);
            UNROLL
            for (int k = 0; k < 3; k++) edges[k] += a[k];
        }
        outside |= vi_shift_up(row, y * SMALL_SIDE);
        UNROLL
        for (int k = 0; k < 3; k++) rows[k] += vi_load(s->b[k] + i);
    }
    return b->masks & ~outside;
}

/* Lists the samples in the masks, taking the lowest bit of every lane at a time. A power of two's
 * exponent says which bit it is. Returns how many there are. */
INLINE uint32_t list_samples(const survivors *s, size_t i, const small_boxes *b, int sample,
                             vi masks, covered_samples *out) {
    size_t count = out->count;
    for (uint32_t lanes; (lanes = ALL_LANES ^ mask_bits(vi_equal(masks, vi_splat(0))));) {
        vi lowest = masks & -masks, bit = ((vi)vf_from_int(lowest) >> 23) - 127;
        masks ^= lowest;
        vi x = b->left + (bit & (SMALL_SIDE - 1)), y = b->top + (bit >> 2);
        vf slope = vf_load(s->depth_a + i) * vf_from_int(x - TILE_MIDDLE) +
                   vf_load(s->depth_b + i) * vf_from_int(y - TILE_MIDDLE);
        vf depth = vf_min(vf_load(s->nearest + i), slope + vf_load(s->depth_c[sample] + i));
        vi place = pixel_indices(x, y) + sample * 2 * PLANE_FLOATS;
        vi_store(out->places + count, vi_compress(lanes, place));
        vf_store(out->depths + count, vf_compress(lanes, depth));
        vi_store(out->records + count, vi_compress(lanes, vi_load(s->records + i)));
        count += count_bits(lanes);
    }
    uint32_t listed = (uint32_t)count - out->count;
    out->count = (uint32_t)count;
    return listed;
}

/* Returns the other lanes. The caller must settle the samples. */
INLINE uint32_t cover_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out,
                                      size_t i, uint32_t lanes, int samples) {
    static const int32_t first_columns[16] = {0, 0x1111, 0x3333, 0x7777, 0xffff},
                         first_rows[16] = {0, 0xf, 0xff, 0xfff, 0xffff};
    const survivors *s = &o->survivors;
    int32_t longest = samples == 1 ? SMALL_SIDE : SMALL_SIDE_WITH_MSAA;
    small_boxes b = {vi_load(s->left + i), vi_load(s->top + i), .rows = 1};
    vi columns = vi_load(s->right + i) - b.left + 1, rows = vi_load(s->bottom + i) - b.top + 1;
    uint32_t small = lanes & mask_bits(vi_less(vi_max(columns, rows), vi_splat(longest + 1)));
    if (!small) return lanes;
    columns = vi_if(mask_from_bits(small), columns);
    rows = vi_if(mask_from_bits(small), rows);
    vi_store(q->covered.tested, vi_load(q->covered.tested) + halves_dot(columns, rows));
    b.masks = vi_lookup8(first_columns, columns) & vi_lookup8(first_rows, rows);
    UNROLL
    for (int32_t y = 1; y < longest; y++) b.rows += mask_any(vi_less(vi_splat(y), rows));
    UNROLL
    for (int k = 0; k < 3; k++)
        b.edges[k] = vi_load(s->a[k] + i) * b.left + vi_load(s->b[k] + i) * b.top;
    if (q->covered.count > COVERED_SAMPLES - (uint32_t)(samples * longest * longest + 1) * LANES)
        settle_samples(o, q, out);
    vi any_covered = vi_splat(0);
    for (int sample = 0; sample < samples; sample++) {
        vi masks = walk_boxes(s, i, &b, sample, longest);
        uint32_t listed = list_samples(s, i, &b, sample, masks, &q->covered);
        if (sample == 0) q->counts.pixels_covered += listed;
        any_covered |= masks;
    }
    vi_store(q->may_have_won + i, any_covered);
    return lanes & ~small;
}

static void finish_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out) {
    if (q->covered.count) settle_samples(o, q, out);
    for (int lane = 0; lane < LANES; lane++)
        q->counts.pixels_tested += (uint32_t)q->covered.tested[lane];
    vi_store(q->covered.tested, vi_splat(0));
}

#endif
