/* Interpolate. In: a batch of fragments, each a row and a position. Out: their varyings, and the
 * slopes of their texture coordinates.
 *
 * Slopes come from the planes by the quotient rule, so a fragment needs no neighbours. */
#ifndef ADJ_SHADE_INTERPOLATE_H
#define ADJ_SHADE_INTERPOLATE_H

#include "core/state/layout.h"

INLINE void load_chunk(const float *chunks, const int32_t *rows, bool one_row,
                       vf out[CHUNK_FLOATS]) {
    if (!one_row) vf_load_rows(chunks, rows, out);
    UNROLL
    for (size_t k = 0; k < 6; k++)
        if (one_row) out[k] = vf_splat((chunks + rows[0])[k]);
}

/* Where a draw's chunks go. The first has 1/w, and those of texture coordinates come next. */
typedef struct row_plan {
    float *to[VARYING_COUNT + 3];
    stream *slopes[2];
    size_t uv_end, end; /* in chunks */
} row_plan;

INLINE void store_slopes(stream *out, size_t i, const vf c[CHUNK_FLOATS], vf u, vf v, vf w,
                         const vf inverse_w_slopes[2]) {
    UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        vf_store(out[2 * axis] + i, (c[axis] - u * inverse_w_slopes[axis]) * w);
        vf_store(out[2 * axis + 1] + i, (c[3 + axis] - v * inverse_w_slopes[axis]) * w);
    }
}

INLINE void interpolate_vector(batch *b, const float *rows, const row_plan *plan, size_t i,
                               bool one_row) {
    vf x = vf_load(b->x + i), y = vf_load(b->y + i), c[CHUNK_FLOATS];
    load_chunk(rows, b->rows + i, one_row, c);
    vf w = 1 / (c[0] * x + c[1] * y + c[2]), inverse_w_slopes[2] = {c[0], c[1]};
    vf_store(b->w + i, w);
    vf_store(plan->to[1] + i, (c[3] * x + c[4] * y + c[5]) * w);
    for (size_t k = 1; k < plan->end; k++) {
        load_chunk(rows + k * CHUNK_FLOATS, b->rows + i, one_row, c);
        vf u = (c[0] * x + c[1] * y + c[2]) * w, v = (c[3] * x + c[4] * y + c[5]) * w;
        vf_store(plan->to[2 * k] + i, u);
        vf_store(plan->to[2 * k + 1] + i, v);
        if (k < plan->uv_end) store_slopes(plan->slopes[k - 1], i, c, u, v, w, inverse_w_slopes);
    }
}

/* For a batch of one triangle, whose planes can stay in registers. */
INLINE void interpolate_planes(batch *restrict b, const float *restrict row,
                               const row_plan *restrict plan) {
    for (size_t k = 0; k < plan->end; k++) {
        vf c[CHUNK_FLOATS];
        load_chunk(row + k * CHUNK_FLOATS, (int32_t[]){0}, true, c);
        float *first = plan->to[2 * k], *second = plan->to[2 * k + 1];
        stream *slopes = k && k < plan->uv_end ? plan->slopes[k - 1] : NULL;
        for (size_t i = 0, count = b->count; i < count; i += LANES) {
            vf x = vf_load(b->x + i), y = vf_load(b->y + i), u = c[0] * x + c[1] * y + c[2];
            vf w = k ? vf_load(b->w + i) : 1 / u, v = (c[3] * x + c[4] * y + c[5]) * w;
            vf_store(second + i, v);
            vf_store(k ? first + i : b->w + i, k ? u * w : w);
            if (slopes)
                store_slopes(slopes, i, c, u * w, v, w, (vf[]){vf_splat(row[0]), vf_splat(row[1])});
        }
    }
}

/* Vectors of one triangle go first, and then the rest, which keeps the branches predictable. */
INLINE void interpolate_vectors(batch *restrict b, const float *restrict rows,
                                const row_plan *restrict plan) {
    vi differences = vi_splat(0), first = vi_splat(b->rows[0]);
    for (size_t i = 0, count = b->count; i < count; i += LANES)
        differences |= vi_load(b->rows + i) ^ first;
    if (mask_all(vi_equal(differences, vi_splat(0)))) {
        interpolate_planes(b, rows + b->rows[0], plan);
        return;
    }
    uint32_t alike = 0, all = 0;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        alike |= (uint32_t)mask_all(vi_equal(vi_load(b->rows + i), vi_splat(b->rows[i])))
                 << i / LANES;
        all = 2 * all + 1;
    }
    for (uint32_t left = alike; left; left &= left - 1)
        interpolate_vector(b, rows, plan, lowest_bit(left) * LANES, true);
    for (uint32_t left = all & ~alike; left; left &= left - 1)
        interpolate_vector(b, rows, plan, lowest_bit(left) * LANES, false);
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

static void interpolate(const tile *t, const float *rows, const prepared_draw *d, bool only_uv,
                        batch *b) {
    if (!d->varyings) return;
    row_plan plan;
    plan.uv_end = 1;
    plan.end = (size_t)d->row_floats / CHUNK_FLOATS;
    for (size_t k = 0; k < 2 * plan.end; k++) plan.to[k] = b->varyings[d->planes[k]];
    for (; plan.uv_end < plan.end && d->planes[2 * plan.uv_end] < VARYING_NORMAL; plan.uv_end++)
        plan.slopes[plan.uv_end - 1] = b->uv_slopes[d->planes[2 * plan.uv_end] / 2];
    if (only_uv) plan.end = plan.uv_end;
    interpolate_vectors(b, rows, &plan);
    if (d->position_on_ray && !only_uv) follow_rays(t, b);
}

#endif
