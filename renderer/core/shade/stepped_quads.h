/* In: quads that each show one triangle. Out: their taps and light, which are found once at a
 * quad's middle and stepped from there to its pixels.
 *
 * Each quad is planned in one lane. It is turned down if straight steps would be off: on the border
 * of its texture, in strong perspective, or where its normal turns quickly. */
#ifndef SHADE_STEPPED_QUADS_H
#define SHADE_STEPPED_QUADS_H

#include "quad_batch.h"
#include "quad_lists.h"

#define TO_MIDDLE ((QUAD - 1) / 2.0f)

/* In a pixel, 1/w may change by this share of itself, and a normal by this share of its length. A
 * corner is then off by at most a twentieth of a texel, or a quarter of a level of brightness. */
#define MOST_PERSPECTIVE (1.0f / 128)
#define MOST_TURN (1.0f / 40)

/* A step is in 4.12 texels, so that those across and down fit in one word. */
enum { STEP_BITS = 12, LONGEST_STEP = 4 };

/* Of one axis on one level. */
typedef struct stepped_axis {
    int32_t first[LANES]; /* as a position for place_taps() */
    int32_t steps[LANES];
} stepped_axis;

typedef struct stepped_level {
    stepped_axis x, y;
    int32_t start[LANES], stride[LANES], weight[LANES];
} stepped_level;

typedef struct quad_plans {
    alignas(64) stepped_level levels[2];
    float light[3][LANES]; /* a plane over the tile, which may fall below the ambient light */
} quad_plans;

typedef struct lane_records {
    const int32_t *each;
    bool are_one;
} lane_records;

/* Returns the lanes that stay within the texture. */
INLINE vmask plan_axis(vf *u, vf across, vf down, adj_wrap mode) {
    if (mode == ADJ_WRAP_REPEAT) *u -= vf_floor(*u);
    vf reach = (vf_abs(across) + vf_abs(down)) * TO_MIDDLE;
    vmask inside = vf_less(vf_abs(*u - 0.5f) + reach, vf_splat(0.5f));
    *u -= (across + down) * TO_MIDDLE;
    return inside;
}

INLINE void store_axis(stepped_axis *out, vmask is_stepped, vf u, vf across, vf down, vi texels) {
    vf size = vf_from_int(texels), step_size = size * (1 << STEP_BITS);
    vi_store(out->first, vi_truncate(vf_if(is_stepped, u) * (size * TEXEL_ONE)) + TEXEL_ONE / 2);
    vi_store(out->steps, halves_join(vi_round(vf_if(is_stepped, across) * step_size),
                                     vi_round(vf_if(is_stepped, down) * step_size)));
}

INLINE vmask plan_taps(const quad_draw *d, lane_records records, const vf inverse_w[3], vf x, vf y,
                       quad_plans *out) {
    const adj_texture *t = d->map->texture;
    vf uv[CHUNK_FLOATS], w = 1 / evaluate_plane(inverse_w, x, y);
    load_chunk(d->records + CHUNK_FLOATS, records.each, records.are_one, uv);
    footprint f = project_footprint(inverse_w, uv, x, y, w);
    if (d->is_transformed) f = transform_footprint(d->map, f);
    vf size_squared = squared_size(texels_of(t), false, f, w);
    vi steps = snap_mip_level(t, choose_mip_level(t, size_squared)),
       coarser = steps & (WEIGHT_ONE - 1);
    float longest = (float)(LONGEST_STEP << t->last_level);
    vf du_dx = f.du_dx * w, du_dy = f.du_dy * w, dv_dx = f.dv_dx * w, dv_dy = f.dv_dy * w;
    vmask is_stepped = mask_and(vf_less(vf_abs(w) * (vf_abs(inverse_w[0]) + vf_abs(inverse_w[1])),
                                        vf_splat(MOST_PERSPECTIVE)),
                                vf_less(size_squared, vf_splat(longest * longest)));
    is_stepped = mask_and(is_stepped, plan_axis(&f.u, du_dx, du_dy, t->wrap_u));
    is_stepped = mask_and(is_stepped, plan_axis(&f.v, dv_dx, dv_dy, t->wrap_v));
    UNROLL
    for (int k = 0; k < 2; k++) {
        stepped_level *l = &out->levels[k];
        vi level = (steps + k * (WEIGHT_ONE - 1)) >> WEIGHT_BITS;
        vi width = level_size((tap_mode){.texture = t}, t->width[0], level);
        store_axis(&l->x, is_stepped, f.u, du_dx, du_dy, width);
        store_axis(&l->y, is_stepped, f.v, dv_dx, dv_dy,
                   level_size((tap_mode){.texture = t}, t->height[0], level));
        vi_store(l->start, vi_lookup16(t->start, level));
        vi_store(l->stride, width + 2);
        vi_store(l->weight, k ? coarser : WEIGHT_ONE - coarser);
    }
    return is_stepped;
}

/* The slope of lambert_slope(n) / |n|, by the quotient rule. */
INLINE vmask plan_light(const quad_draw *d, lane_records records, const vf nx[3], vf x, vf y,
                        quad_plans *out) {
    vf rest[CHUNK_FLOATS];
    load_chunk(later_chunks(d), records.each, records.are_one, rest);
    v3 n = {evaluate_plane(nx, x, y), evaluate_plane(rest, x, y), evaluate_plane(rest + 3, x, y)};
    vf scale = inverse_length(n), turn = vf_splat(0);
    n = v3_scale(n, scale);
    vf lit = lambert_slope(n), slopes[2];
    UNROLL
    for (int axis = 0; axis < 2; axis++) {
        v3 change = v3_scale((v3){nx[axis], rest[axis], rest[3 + axis]}, scale);
        slopes[axis] = lambert_slope(change) - lit * v3_dot(n, change);
        turn += v3_dot(change, change);
        vf_store(out->light[axis], slopes[axis]);
    }
    vf_store(out->light[2], (LAMBERT_AMBIENT + lit) - (slopes[0] * x + slopes[1] * y));
    return vf_less(turn, vf_splat(MOST_TURN * MOST_TURN));
}

/* For up to a vector of one draw's quads. Returns those that can be stepped. */
__attribute__((noinline)) static uint32_t plan_quads(const quad_draw *d,
                                                     const int32_t *layer_records,
                                                     const int32_t *items, uint32_t lanes,
                                                     quad_plans *out) {
    if (d->has_colours || (d->map && has_nearest_filter(d->map->texture))) return 0;
    vi pixels =
        vi_select(mask_from_bits(lanes), vi_load(items), vi_splat(items[0])) & (TILE_PIXELS - 1);
    int32_t each[LANES];
    vi gathered = vi_gather(layer_records, pixels);
    store_indices(each, gathered);
    lane_records records = {each, mask_all(vi_equal(gathered, vi_splat(each[0])))};
    vf x = vf_from_int(column_of_pixels(pixels)) + (TO_MIDDLE - TILE_MIDDLE),
       y = vf_from_int(row_of_pixels(pixels)) + (TO_MIDDLE - TILE_MIDDLE), first[CHUNK_FLOATS];
    load_chunk(d->records, records.each, records.are_one, first);
    if (d->map) lanes &= mask_bits(plan_taps(d, records, first, x, y, out));
    if (d->is_lit) return lanes & mask_bits(plan_light(d, records, first + 3, x, y, out));
    for (int k = 0; k < 3; k++) vf_store(out->light[k], vf_splat(k == 2 ? 1.0f : 0.0f));
    return lanes;
}

INLINE void step_level(const stepped_level *l, size_t lane, taps *out, size_t i) {
    vi start = vi_splat(l->start[lane]), stride = vi_splat(l->stride[lane]),
       weight = vi_splat(l->weight[lane]);
    vi x = vi_splat(l->x.first[lane]), x_steps = vi_splat(l->x.steps[lane]);
    vi y = vi_splat(l->y.first[lane]), y_steps = vi_splat(l->y.steps[lane]);
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
        vi from_first =
            halves_join(pixel_columns(part), pixel_rows(part)) * (TEXEL_ONE >> STEP_BITS);
        place_taps(start, stride, x + halves_dot(x_steps, from_first),
                   y + halves_dot(y_steps, from_first), weight, out, i + part);
    }
}

/* Adds one of the planned quads to the batch. */
INLINE void step_quad(const adj_texture *t, const quad_plans *restrict plans, size_t lane,
                      size_t pixel, quad_batch *restrict out) {
    enum { PARTS = QUAD_PIXELS / LANES };
    size_t k = out->count, i = k * LANES;
    out->count = k + PARTS;
    out->is_stepped = true;
    vf across = plans->light[0][lane] * pixel_x(pixel) + plans->light[2][lane];
    UNROLL
    for (size_t part = 0; part < QUAD_PIXELS; part += LANES) {
        out->pixels[k + part / LANES] = (uint32_t)(pixel + part);
        out->lanes[k + part / LANES] = ALL_LANES;
        vf_store(out->light + i + part,
                 vf_max(across + plans->light[1][lane] * vf_load(places.y + row_slot(pixel) + part),
                        vf_splat(LAMBERT_AMBIENT)));
    }
    if (!t) return;
    bool both = plans->levels[1].weight[lane];
    step_level(&plans->levels[0], lane, &out->levels[0], i);
    if (both) step_level(&plans->levels[1], lane, &out->levels[1], i);
    UNROLL
    for (size_t n = 0; n < 2 * PARTS; n++)
        out->strides[n / PARTS][k + n % PARTS] = plans->levels[n / PARTS].stride[lane];
    if (both) out->two_levels |= ((1U << PARTS) - 1) << k;
}

#endif
