/* Small triangles. In: a vector of survivors. Out: the samples that the small ones among them win.
 *
 * A triangle of a few pixels would leave most of a quad's lanes idle. Here each takes one lane. All
 * step through their own boxes together, and each gathers a mask of the samples that it covers.
 * The edge values and the depths are just those of fine.h. */
#ifndef RASTER_SMALL_TRIANGLES_H
#define RASTER_SMALL_TRIANGLES_H

#include "fine.h"

/* The longest side of a box, in pixels, for which this takes fewer instructions. */
enum { SMALL_SIDE = 8, SMALL_SIDE_WITH_MSAA = 3 };

/* A lane's mask holds a band of its box: a byte for each row, with the left end lowest. */
enum { BAND_ROWS = 4, BAND_SAMPLES = BAND_ROWS * SMALL_SIDE };

INLINE bool takes_small_path(const open_cluster *o) {
    return !o->draw->masked && !o->draw->translucent && !needs_rare_tests(o) &&
           o->tile.pass->debug.traversal == ADJ_TRAVERSAL_HIERARCHICAL;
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

/* One band of a vector of boxes. */
typedef struct small_band {
    vi left, top;
    vi inside_box; /* a mask; 0 in the lanes that are not small */
    vi edges[3];   /* at its first pixel, without their constant terms */
    int32_t rows;  /* that any lane has */
} small_band;

INLINE vi cover_band(const survivors *s, size_t i, const small_band *band, int sample,
                     int columns) {
    vi a[3], rows[3], outside = vi_splat(0);
    UNROLL
    for (int k = 0; k < 3; k++) {
        a[k] = vi_load(s->a[k] + i);
        rows[k] = band->edges[k] + vi_load(s->c[sample][k] + i);
    }
    for (int32_t y = 0; y < band->rows; y++) {
        vi edges[3] = {rows[0], rows[1], rows[2]}, row = vi_splat(0);
        UNROLL
        for (int x = 0; x < columns; x++) {
            row |= vi_shift_down(edges[0] | edges[1] | edges[2], 31 - x) & 1 << x;
            UNROLL
            for (int k = 0; k < 3; k++) edges[k] += a[k];
        }
        outside |= vi_shift_up(row, y * SMALL_SIDE);
        UNROLL
        for (int k = 0; k < 3; k++) rows[k] += vi_load(s->b[k] + i);
    }
    return band->inside_box & ~outside;
}

/* Lists the samples in the masks, taking the lowest bit of every lane at a time. Returns how many
 * there are. */
INLINE uint32_t list_samples(const survivors *s, size_t i, const small_band *band, int sample,
                             vi masks, covered_samples *out) {
    vi corner = halves_join(band->left, band->top);
    size_t count = out->count;
    for (uint32_t lanes; (lanes = ALL_LANES ^ mask_bits(vi_equal(masks, vi_splat(0))));) {
        vi lowest = masks & -masks, bit = ((vi)vf_from_int(lowest) >> 23) - 127;
        masks ^= lowest;
        vi pixel = corner + ((bit | vi_shift_up(bit, 13)) & 0x30007); /* the row is the high half */
        vf slope = vf_load(s->depth_a + i) * vf_from_int((pixel & 0xffff) - TILE_MIDDLE) +
                   vf_load(s->depth_b + i) * vf_from_int((pixel >> 16) - TILE_MIDDLE);
        vf depth = vf_min(vf_load(s->nearest + i), slope + vf_load(s->depth_c[sample] + i));
        vi place = pixel_indices(pixel) + sample * 2 * PLANE_FLOATS;
        vi_store(out->places + count, vi_compress(lanes, place));
        vf_store(out->depths + count, vf_compress(lanes, depth));
        vi_store(out->records + count, vi_compress(lanes, vi_load(s->records + i)));
        count += count_bits(lanes);
    }
    uint32_t listed = (uint32_t)count - out->count;
    out->count = (uint32_t)count;
    return listed;
}

/* `columns` and `rows` are 0 in the lanes that are not small. */
INLINE void cover_boxes(const open_cluster *o, quad_queues *q, tile_samples *out, size_t i,
                        vi columns, vi rows, int samples, int most_columns) {
    static const int32_t row_masks[16] = {1, 3, 7, 15, 31, 63, 127, 255},
                         first_columns[16] = {0, 1, 0x101, 0x10101, 0x1010101};
    const survivors *s = &o->survivors;
    vi any_covered = vi_splat(0);
    small_band band = {vi_load(s->left + i), .top = vi_load(s->top + i)};
    do {
        band.rows = 1;
        UNROLL
        for (int32_t y = 1; y < BAND_ROWS; y++) band.rows += mask_any(vi_less(vi_splat(y), rows));
        band.inside_box = vi_lookup8(row_masks, (columns - 1) & (SMALL_SIDE - 1)) *
                          vi_lookup8(first_columns, vi_min(rows, vi_splat(BAND_ROWS)));
        UNROLL
        for (int k = 0; k < 3; k++)
            band.edges[k] = vi_load(s->a[k] + i) * band.left + vi_load(s->b[k] + i) * band.top;
        for (int sample = 0; sample < samples; sample++) {
            if (q->covered.count > COVERED_SAMPLES - (BAND_SAMPLES + 1) * LANES)
                settle_samples(o, q, out);
            vi masks = cover_band(s, i, &band, sample, most_columns);
            uint32_t listed = list_samples(s, i, &band, sample, masks, &q->covered);
            if (sample == 0) q->pixels_covered += listed;
            any_covered |= masks;
        }
        band.top += BAND_ROWS;
        rows = vi_max(rows - BAND_ROWS, vi_splat(0));
    } while (mask_any(vi_less(vi_splat(0), rows)));
    vi_store(q->may_have_won + i, any_covered);
}

/* Returns the other lanes. The caller must settle the samples. */
static uint32_t cover_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out,
                                      size_t i, uint32_t lanes) {
    const survivors *s = &o->survivors;
    int samples = o->tile.pass->samples;
    vi columns = vi_load(s->right + i) - vi_load(s->left + i) + 1,
       rows = vi_load(s->bottom + i) - vi_load(s->top + i) + 1;
    int32_t longest = samples == 1 ? SMALL_SIDE : SMALL_SIDE_WITH_MSAA;
    uint32_t small = lanes & mask_bits(vi_less(vi_max(columns, rows), vi_splat(longest + 1)));
    if (!small) return lanes;
    columns = vi_if(mask_from_bits(small), columns);
    rows = vi_if(mask_from_bits(small), rows);
    vi_store(q->covered.tested, vi_load(q->covered.tested) + halves_dot(columns, rows));
    if (mask_any(vi_less(vi_splat(SMALL_SIDE / 2), columns)))
        cover_boxes(o, q, out, i, columns, rows, 1, SMALL_SIDE);
    else if (samples == 1)
        cover_boxes(o, q, out, i, columns, rows, 1, SMALL_SIDE / 2);
    else
        cover_boxes(o, q, out, i, columns, rows, MAX_SAMPLES, SMALL_SIDE_WITH_MSAA);
    return lanes & ~small;
}

static void finish_small_triangles(const open_cluster *o, quad_queues *q, tile_samples *out) {
    if (q->covered.count) settle_samples(o, q, out);
    for (int lane = 0; lane < LANES; lane++) q->pixels_tested += (uint32_t)q->covered.tested[lane];
    vi_store(q->covered.tested, vi_splat(0));
}

#endif
