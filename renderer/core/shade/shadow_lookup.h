/* Shadow. In: a batch's positions and normals. Out: how much of the first light reaches each.
 *
 * Percentage-closer filtering over 6x6 texels under a tent. Each texel is compared with the
 * receiver's own tangent plane, so the wide filter needs only a small bias. */
#ifndef ADJ_SHADE_SHADOW_LOOKUP_H
#define ADJ_SHADE_SHADOW_LOOKUP_H

#include "core/state/shadow_map.h"
#include "core/state/vectors.h"

enum { FILTER_TEXELS = 6, TENT_RADIUS = FILTER_TEXELS / 2, TENT_UNIT = 256 };

/* In texels: how far the receiver is lifted off its surface, the steepest slope that is followed,
 * and the depth over which a blocker fades in. */
#define SHADOW_LIFT 1.0f
#define SHADOW_MAX_SLOPE 4.0f
#define SHADOW_FADE 2.0f

INLINE vi tent(vi fraction, int texel) {
    return texel < TENT_RADIUS ? (texel + 1) * TENT_UNIT - fraction
                               : (FILTER_TEXELS - 1 - texel) * TENT_UNIT + fraction;
}

/* Whether, by the four cells that hold each window, nothing in it is above the receiver. */
INLINE bool plainly_lit(const shadow_map *map, const taps *t, size_t i) {
    const int32_t *cells = t[1].above + i;
    vi above[2], below[2], zero = vi_splat(0);
    vi_load_pairs(map->cells, cells, above);
    vi_load_pairs(map->cells + map->cell_stride, cells, below);
    vi drop = vi_min(vi_load(t->weights[2] + i), zero) + vi_min(vi_load(t->weights[3] + i), zero);
    vi lowest = vi_load(t->below + i) + drop * (FILTER_TEXELS - 1);
    return !mask_any(
        vi_less(lowest, vi_max(vi_max(above[0], above[1]), vi_max(below[0], below[1]))));
}

/* Leaves the window's corner, the fractions, the receiver's depth there and its slopes in taps.
 * `sunlit` fades out on the side away from the light, which then needs no filtering. */
static void place_shadow_taps(batch *b, const shadow_map *map, float texel_depth) {
    float last = (float)(map->stride - TENT_RADIUS - 1);
    float steepest = min_f(SHADOW_MAX_SLOPE * texel_depth, (float)SHADOW_FAR / (FILTER_TEXELS + 2));
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        v3 n = v3_normalize(
            transform_vector(map->light_axes, v3_load(b->varyings + VARYING_NORMAL, i)));
        v3 at = transform_point(map->to_map, v3_load(b->varyings + VARYING_POSITION, i));
        vi x = vi_truncate(vf_clamp(at.x + n.x * SHADOW_LIFT, TENT_RADIUS - 1, last) * TENT_UNIT);
        vi y = vi_truncate(vf_clamp(at.y + n.y * SHADOW_LIFT, TENT_RADIUS - 1, last) * TENT_UNIT);
        vf depth = vf_clamp(at.z + vf_abs(n.z) * (SHADOW_LIFT * texel_depth), SHADOW_FAR,
                            SHADOW_FAR + SHADOW_DEPTHS);
        vf run = -texel_depth / vf_max(n.z, vf_splat(0.01f));
        vf across = vf_clamp(n.x * run, -steepest, steepest);
        vf down = vf_clamp(n.y * run, -steepest, steepest);
        vi fx = x & (TENT_UNIT - 1), fy = y & (TENT_UNIT - 1);
        depth -= across * (vf_from_int(fx) * (1.0f / TENT_UNIT) + (TENT_RADIUS - 1)) +
                 down * (vf_from_int(fy) * (1.0f / TENT_UNIT) + (TENT_RADIUS - 1));
        vf_store(b->sunlit + i, vf_saturate(1 + 8 * n.z));
        taps *t = &b->taps[0];
        vi left = (x >> 8) - (TENT_RADIUS - 1), top = (y >> 8) - (TENT_RADIUS - 1);
        vi_store(t->above + i, halves_dot(top, vi_splat(map->stride)) + left);
        vi_store(t[1].above + i, halves_dot(top >> SHADOW_CELL_BITS, vi_splat(map->cell_stride)) +
                                     (left >> SHADOW_CELL_BITS));
        vi_store(t->below + i, vi_round(depth));
        vi_store(t->weights[0] + i, fx);
        vi_store(t->weights[1] + i, fy);
        vi_store(t->weights[2] + i, vi_round(across));
        vi_store(t->weights[3] + i, vi_round(down));
    }
}

static void sample_shadow(batch *b, const shadow_map *map) {
    float texel_depth = (float)SHADOW_DEPTHS / (float)map->size;
    int32_t fade = (int32_t)min_f(SHADOW_FADE * texel_depth, SHADOW_FAR);
    float tent_sum = TENT_RADIUS * TENT_RADIUS * TENT_UNIT;
    float scale = 1 / ((float)fade * tent_sum * tent_sum);
    place_shadow_taps(b, map, texel_depth);
    const taps *t = &b->taps[0];
    const uint16_t *texels_from = map->texels;
    size_t stride = (size_t)map->stride;
    for (size_t i = 0, count = b->count; i < count; i += LANES) {
        vf facing = vf_load(b->sunlit + i);
        if (!mask_any(vf_less(vf_splat(0), facing)) || plainly_lit(map, t, i)) continue;
        vi fx = vi_load(t->weights[0] + i), fy = vi_load(t->weights[1] + i);
        vi across = vi_load(t->weights[2] + i);
        vi down = vi_load(t->weights[3] + i);
        vi depth = vi_load(t->below + i);
        vi receiver[TENT_RADIUS], weight[TENT_RADIUS];
        UNROLL
        for (int k = 0; k < TENT_RADIUS; k++) {
            receiver[k] = halves_join(depth, depth + across);
            weight[k] = halves_join(tent(fx, 2 * k), tent(fx, 2 * k + 1));
            depth += across + across;
        }
        down = halves_join(down, down);
        vf blocked = vf_splat(0);
        UNROLL
        for (int row = 0; row < FILTER_TEXELS; row++) {
            vf rows[4], texels[4];
            vi sum = vi_splat(0);
            load_fours(texels_from + (size_t)row * stride, sizeof *map->texels, t->above + i, rows);
            transpose_fours(rows, texels);
            UNROLL
            for (int k = 0; k < TENT_RADIUS; k++) {
                sum += halves_dot(
                    halves_min(halves_excess((vi)texels[k], receiver[k]), halves_splat(fade)),
                    weight[k]);
                receiver[k] = halves_add(receiver[k], down);
            }
            blocked += vf_from_int(sum) * vf_from_int(tent(fy, row));
        }
        vf_store(b->sunlit + i, facing * vf_saturate(1 - blocked * scale));
    }
}

#endif
