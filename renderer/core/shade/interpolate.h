/* Interpolate. In: a batch of fragments, each a record and a position. Out: their varyings, and the
 * slopes of their texture coordinates.
 *
 * Slopes come from the planes by the quotient rule, so a fragment needs no neighbours. */
#ifndef ADJ_SHADE_INTERPOLATE_H
#define ADJ_SHADE_INTERPOLATE_H

#include "core/state/layout.h"

INLINE void load_chunk(const float *chunks, const int32_t *records, bool one_record,
                       vf out[CHUNK_FLOATS]) {
    if (!one_record) vf_load_rows(chunks, records, out);
    UNROLL
    for (size_t k = 0; k < 6; k++)
        if (one_record) out[k] = vf_splat((chunks + records[0])[k]);
}

/* Where a draw's chunks go. The first has 1/w, and those of texture coordinates come next. */
typedef struct record_plan {
    float *w, *to[VARYING_COUNT + 3];
    stream *slopes[2];
    size_t uv_end, end; /* in chunks */
} record_plan;

INLINE void store_slopes(stream *out, size_t i, const vf c[CHUNK_FLOATS], vf u, vf v, vf w,
                         const vf inverse_w_slopes[2]) {
    UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        vf_store(out[2 * axis] + i, (c[axis] - u * inverse_w_slopes[axis]) * w);
        vf_store(out[2 * axis + 1] + i, (c[3 + axis] - v * inverse_w_slopes[axis]) * w);
    }
}

INLINE void interpolate_vector(const fragment_list *f, const float *records,
                               const record_plan *plan, size_t i, bool one_record) {
    vf x = vf_load(f->x + i), y = vf_load(f->y + i), c[CHUNK_FLOATS];
    load_chunk(records, f->records + i, one_record, c);
    vf w = 1 / (c[0] * x + c[1] * y + c[2]), inverse_w_slopes[2] = {c[0], c[1]};
    vf_store(plan->w + i, w);
    vf_store(plan->to[1] + i, (c[3] * x + c[4] * y + c[5]) * w);
    for (size_t k = 1; k < plan->end; k++) {
        load_chunk(records + k * CHUNK_FLOATS, f->records + i, one_record, c);
        vf u = (c[0] * x + c[1] * y + c[2]) * w, v = (c[3] * x + c[4] * y + c[5]) * w;
        vf_store(plan->to[2 * k] + i, u);
        vf_store(plan->to[2 * k + 1] + i, v);
        if (k < plan->uv_end) store_slopes(plan->slopes[k - 1], i, c, u, v, w, inverse_w_slopes);
    }
}

/* For a batch of one triangle, whose planes can stay in registers. */
INLINE void interpolate_planes(const fragment_list *restrict f, const float *restrict record,
                               const record_plan *restrict plan) {
    vf c[CHUNK_FLOATS];
    load_chunk(record, (int32_t[]){0}, true, c);
    const vf inverse_w_slopes[2] = {c[0], c[1]};
    FOR_EACH_VECTOR (i, f->count) {
        vf x = vf_load(f->x + i), y = vf_load(f->y + i);
        vf w = 1 / (c[0] * x + c[1] * y + c[2]);
        vf_store(plan->w + i, w);
        vf_store(plan->to[1] + i, (c[3] * x + c[4] * y + c[5]) * w);
    }
    for (size_t k = 1; k < plan->end; k++) {
        load_chunk(record + k * CHUNK_FLOATS, (int32_t[]){0}, true, c);
        float *first = plan->to[2 * k], *second = plan->to[2 * k + 1];
        stream *slopes = k < plan->uv_end ? plan->slopes[k - 1] : NULL;
        FOR_EACH_VECTOR (i, f->count) {
            vf x = vf_load(f->x + i), y = vf_load(f->y + i), w = vf_load(plan->w + i);
            vf u = (c[0] * x + c[1] * y + c[2]) * w, v = (c[3] * x + c[4] * y + c[5]) * w;
            vf_store(first + i, u);
            vf_store(second + i, v);
            if (slopes) store_slopes(slopes, i, c, u, v, w, inverse_w_slopes);
        }
    }
}

/* Vectors of one triangle go first, and then the rest, which keeps the branches predictable. */
INLINE void interpolate_vectors(const fragment_list *f, const float *records,
                                const record_plan *restrict plan) {
    vi differences = vi_splat(0), first = vi_splat(f->records[0]);
    FOR_EACH_VECTOR (i, f->count) differences |= vi_load(f->records + i) ^ first;
    if (mask_all(vi_equal(differences, vi_splat(0)))) {
        interpolate_planes(f, records + f->records[0], plan);
        return;
    }
    uint32_t alike = 0, all = 0;
    FOR_EACH_VECTOR (i, f->count) {
        alike |= (uint32_t)mask_all(vi_equal(vi_load(f->records + i), vi_splat(f->records[i])))
                 << i / LANES;
        all = 2 * all + 1;
    }
    for (uint32_t left = alike; left; left &= left - 1)
        interpolate_vector(f, records, plan, lowest_bit(left) * LANES, true);
    for (uint32_t left = all & ~alike; left; left &= left - 1)
        interpolate_vector(f, records, plan, lowest_bit(left) * LANES, false);
}

/* In perspective a fragment is w times its view ray from the eye. */
static void follow_rays(const tile *t, const fragment_list *f, interpolants *out) {
    tile_rays rays = rays_of_tile(t);
    v3 eye = v3_splat(t->pass->eye);
    FOR_EACH_VECTOR (i, f->count) {
        v3 ray = ray_at(&rays, vf_load(f->x + i), vf_load(f->y + i));
        v3_store(out->varyings + VARYING_POSITION, i,
                 v3_add(eye, v3_scale(ray, vf_load(out->w + i))));
    }
}

static void interpolate(const tile *t, const float *records, const prepared_draw *d, bool only_uv,
                        const fragment_list *f, interpolants *out) {
    if (!d->varyings) return;
    record_plan plan;
    plan.w = out->w;
    plan.uv_end = 1;
    plan.end = (size_t)d->record_floats / CHUNK_FLOATS;
    for (size_t k = 0; k < 2 * plan.end; k++) plan.to[k] = out->varyings[d->planes[k]];
    for (; plan.uv_end < plan.end && d->planes[2 * plan.uv_end] < VARYING_NORMAL; plan.uv_end++)
        plan.slopes[plan.uv_end - 1] = out->uv_slopes[d->planes[2 * plan.uv_end] / 2];
    if (only_uv) plan.end = plan.uv_end;
    interpolate_vectors(f, records, &plan);
    if (d->position_on_ray && !only_uv) follow_rays(t, f, out);
}

#endif
