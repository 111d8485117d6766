/* Interpolate. In: a batch of fragments, each a row and a position. Out: their varyings, and the
 * slopes of their texture coordinates.
 *
 * Slopes come from the planes by the quotient rule, so a fragment needs no neighbours. */
#ifndef ADJ_KERNELS_INTERPOLATE_H
#define ADJ_KERNELS_INTERPOLATE_H

#include "report.h"

INLINE void load_chunk(const float *chunks, const int32_t *rows, bool one_row,
                       vf out[CHUNK_FLOATS]) {
    if (one_row) {
        UNROLL
        for (int k = 0; k < 6; k++) out[k] = vf_splat(chunks[rows[0] + k]);
    } else {
        vf_load_rows(chunks, rows, out);
    }
}

INLINE void interpolate_vector(batch *b, const prepared_draw *d, const float *rows, uint32_t i,
                               bool one_row) {
    vf x = vf_load(b->x + i), y = vf_load(b->y + i), chunk[CHUNK_FLOATS];
    load_chunk(rows, b->rows + i, one_row, chunk);
    vf inverse_w_dx = chunk[0], inverse_w_dy = chunk[1],
       w = 1 / (chunk[0] * x + chunk[1] * y + chunk[2]);
    vf_store(b->varyings[d->planes[1]] + i, (chunk[3] * x + chunk[4] * y + chunk[5]) * w);
    for (int32_t offset = CHUNK_FLOATS, end = d->row_floats; offset < end; offset += CHUNK_FLOATS) {
        load_chunk(rows + offset, b->rows + i, one_row, chunk);
        int first = d->planes[offset / 4], second = d->planes[offset / 4 + 1];
        vf u = (chunk[0] * x + chunk[1] * y + chunk[2]) * w,
           v = (chunk[3] * x + chunk[4] * y + chunk[5]) * w;
        vf_store(b->varyings[first] + i, u);
        vf_store(b->varyings[second] + i, v);
        if (first >= VARYING_NORMAL) continue;
        stream *slopes = b->uv_slopes[first / 2];
        vf_store(slopes[0] + i, (chunk[0] - u * inverse_w_dx) * w);
        vf_store(slopes[1] + i, (chunk[3] - v * inverse_w_dx) * w);
        vf_store(slopes[2] + i, (chunk[1] - u * inverse_w_dy) * w);
        vf_store(slopes[3] + i, (chunk[4] - v * inverse_w_dy) * w);
    }
}

static void interpolate(worker *w, const prepared_draw *d) {
    batch *b = &w->batch;
    const float *rows = rows_of(w);
    for (uint32_t i = 0, count = d->varyings ? b->count : 0; i < count; i += LANES) {
        if (mask_bits(vi_equal(vi_load(b->rows + i), vi_splat(b->rows[i]))) == ALL_LANES)
            interpolate_vector(b, d, rows, i, true);
        else
            interpolate_vector(b, d, rows, i, false);
    }
}

#endif
