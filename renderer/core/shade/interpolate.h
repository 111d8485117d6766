/* Interpolate. In: a batch of fragments, each a row and a position. Out: their varyings, and the
 * slopes of their texture coordinates.
 *
 * Slopes come from the planes by the quotient rule, so a fragment needs no neighbours. */
#ifndef ADJ_SHADE_INTERPOLATE_H
#define ADJ_SHADE_INTERPOLATE_H

#include "core/state/layout.h"

INLINE void splat_chunk(const float *chunk, vf out[CHUNK_FLOATS]) {
    UNROLL
    for (size_t k = 0; k < 6; k++) out[k] = vf_splat(chunk[k]);
}

typedef enum chunk_kind { CHUNK_FIRST, CHUNK_UV, CHUNK_OTHER } chunk_kind;

/* The first chunk leaves w and the slopes of 1/w for the others. */
INLINE void interpolate_chunk(batch *b, const float *chunks, const uint8_t planes[2],
                              chunk_kind kind, bool one_row) {
    float *first = b->varyings[planes[0]], *second = b->varyings[planes[1]];
    stream *slopes = b->uv_slopes[kind == CHUNK_UV ? planes[0] / 2 : 0];
    vf c[CHUNK_FLOATS];
    if (one_row) splat_chunk(chunks + b->rows[0], c);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        if (!one_row) vf_load_rows(chunks, b->rows + i, c);
        vf x = vf_load(b->x + i), y = vf_load(b->y + i), u = c[0] * x + c[1] * y + c[2];
        vf w = kind == CHUNK_FIRST ? 1 / u : vf_load(b->w + i);
        vf v = (c[3] * x + c[4] * y + c[5]) * w;
        vf_store(second + i, v);
        if (kind == CHUNK_FIRST) {
            vf_store(b->w + i, w);
            vf_store(b->inverse_w_slopes[0] + i, c[0]);
            vf_store(b->inverse_w_slopes[1] + i, c[1]);
            continue;
        }
        u *= w;
        vf_store(first + i, u);
        if (kind != CHUNK_UV) continue;
        UNROLL
        for (size_t axis = 0; axis < 2; axis++) {
            vf inverse_w_slope = vf_load(b->inverse_w_slopes[axis] + i);
            vf_store(slopes[2 * axis] + i, (c[axis] - u * inverse_w_slope) * w);
            vf_store(slopes[2 * axis + 1] + i, (c[3 + axis] - v * inverse_w_slope) * w);
        }
    }
}

INLINE void interpolate_row(batch *b, const prepared_draw *d, const float *rows, bool one_row) {
    interpolate_chunk(b, rows, d->planes, CHUNK_FIRST, one_row);
    for (size_t offset = CHUNK_FLOATS; offset < (size_t)d->row_floats; offset += CHUNK_FLOATS) {
        const uint8_t *planes = d->planes + offset / 4;
        if (planes[0] < VARYING_NORMAL)
            interpolate_chunk(b, rows + offset, planes, CHUNK_UV, one_row);
        else
            interpolate_chunk(b, rows + offset, planes, CHUNK_OTHER, one_row);
    }
}

/* In perspective a fragment is w times its view ray from the eye. */
static void follow_rays(const tile *t, batch *b) {
    tile_rays rays = rays_of_tile(t);
    v3 eye = v3_splat(t->pass->eye);
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 ray = ray_at(&rays, vf_load(b->x + i), vf_load(b->y + i));
        v3_store(b->varyings + VARYING_POSITION, i, v3_add(eye, v3_scale(ray, vf_load(b->w + i))));
    }
}

static void interpolate(const tile *t, const float *rows, const prepared_draw *d, batch *b) {
    if (!d->varyings) return;
    vi differences = vi_splat(0), first = vi_splat(b->rows[0]);
    for (size_t i = 0, count = b->count; i < count; i += LANES)
        differences |= vi_load(b->rows + i) ^ first;
    if (mask_all(vi_equal(differences, vi_splat(0))))
        interpolate_row(b, d, rows, true);
    else
        interpolate_row(b, d, rows, false);
    if (d->position_on_ray) follow_rays(t, b);
}

#endif
