/* Shadow. In: positions and normals. Out: how much of the key light reaches each.
 *
 * Percentage-closer filtering, or PCF (Reeves, Salesin and Cook, "Rendering Antialiased Shadows
 * with Depth Maps", 1987), over 6x6 texels under a tent. Each texel is compared with the receiver's
 * own tangent plane, so the wide filter needs only a small bias. */
#ifndef ADJ_SHADE_SHADOW_LOOKUP_H
#define ADJ_SHADE_SHADOW_LOOKUP_H

#include "surface.h"

enum {
    FILTER_TEXELS = 6,
    TENT_RADIUS = FILTER_TEXELS / 2,
    TENT_BITS = 8,
    TENT_UNIT = 1 << TENT_BITS
};

/* In texels: how far the receiver is lifted off its surface, the steepest slope that is followed,
 * and the depth over which a blocker fades in. */
#define SHADOW_LIFT 1.0f
#define SHADOW_MAX_SLOPE 4.0f
#define SHADOW_FADE 2.0f

INLINE vi tent(vi fraction, int texel) {
    return texel < TENT_RADIUS ? (texel + 1) * TENT_UNIT - fraction
                               : (FILTER_TEXELS - 1 - texel) * TENT_UNIT + fraction;
}

/* Each receiver's window of texels. Depths are in the map's own units. */
typedef struct pcf_windows {
    alignas(64) int_stream first_texel, first_cell;
    int_stream fraction_x, fraction_y; /* of a texel, in TENT_UNITs */
    int_stream depth;                  /* of the tangent plane, at the first texel */
    int_stream slope_x, slope_y;       /* what a texel adds to that */
} pcf_windows;

/* By the four cells that hold each window: the lanes where nothing in it is above the receiver, and
 * those where all of it is `fade` above. */
INLINE void compare_with_cells(const shadow_map *map, const pcf_windows *w, int32_t fade, size_t i,
                               vmask *lit, vmask *dark) {
    vi above[2], below[2], zero = vi_splat(0);
    vi_load_pairs(map->cells, w->first_cell + i, above);
    vi_load_pairs(map->cells + map->cell_stride, w->first_cell + i, below);
    vi slope_x = vi_load(w->slope_x + i), slope_y = vi_load(w->slope_y + i),
       depth = vi_load(w->depth + i);
    vi drop = vi_min(slope_x, zero) + vi_min(slope_y, zero), rise = slope_x + slope_y - drop;
    vi flip = vi_splat(0xffff); /* so that one minimum finds both */
    vi extremes = halves_min(halves_min(above[0] ^ flip, above[1] ^ flip),
                             halves_min(below[0] ^ flip, below[1] ^ flip));
    *lit = vi_less((~extremes & 0xffff) - 1, depth + drop * (FILTER_TEXELS - 1));
    *dark = vi_less(depth + rise * (FILTER_TEXELS - 1) + fade, vi_shift_down(extremes, 16));
}

/* `n` is the receivers' unit normal, in the map's axes. `texel_depth` is a texel's width in units
 * of depth. */
INLINE void place_pcf_windows(const shadow_map *map, v3 position, v3 n, float texel_depth,
                              pcf_windows *out, size_t i) {
    float last = (float)(map->stride - TENT_RADIUS - 1);
    float steepest = min_f(SHADOW_MAX_SLOPE * texel_depth, (float)SHADOW_FAR / (FILTER_TEXELS + 2));
    v3 at = transform_point(map->to_map, position);
    vi x = vi_truncate(vf_clamp(at.x + n.x * SHADOW_LIFT, TENT_RADIUS - 1, last) * TENT_UNIT);
    vi y = vi_truncate(vf_clamp(at.y + n.y * SHADOW_LIFT, TENT_RADIUS - 1, last) * TENT_UNIT);
    vf depth = vf_clamp(at.z + vf_abs(n.z) * (SHADOW_LIFT * texel_depth), SHADOW_FAR,
                        SHADOW_FAR + SHADOW_DEPTHS);
    vf slope_scale = -texel_depth / vf_max(n.z, vf_splat(0.01f));
    vf slope_x = vf_clamp(n.x * slope_scale, -steepest, steepest);
    vf slope_y = vf_clamp(n.y * slope_scale, -steepest, steepest);
    vi fraction_x = x & (TENT_UNIT - 1), fraction_y = y & (TENT_UNIT - 1);
    vf texels_from_left = vf_from_int(fraction_x) * (1.0f / TENT_UNIT) + (TENT_RADIUS - 1);
    vf texels_from_top = vf_from_int(fraction_y) * (1.0f / TENT_UNIT) + (TENT_RADIUS - 1);
    depth -= slope_x * texels_from_left + slope_y * texels_from_top;

    vi left = (x >> TENT_BITS) - (TENT_RADIUS - 1), top = (y >> TENT_BITS) - (TENT_RADIUS - 1);
    vi_store(out->first_texel + i, halves_dot(top, vi_splat(map->stride)) + left);
    vi_store(out->first_cell + i, halves_dot(top >> SHADOW_CELL_BITS, vi_splat(map->cell_stride)) +
                                      (left >> SHADOW_CELL_BITS));
    vi_store(out->depth + i, vi_round(depth));
    vi_store(out->fraction_x + i, fraction_x);
    vi_store(out->fraction_y + i, fraction_y);
    vi_store(out->slope_x + i, vi_round(slope_x));
    vi_store(out->slope_y + i, vi_round(slope_y));
}

/* The weighted sum of how far each texel is above the receiver, up to `fade`. Texels go in pairs,
 * one in each half of a lane. */
INLINE vf sum_blockers(const uint16_t *texels, size_t stride, const pcf_windows *w, int32_t fade,
                       size_t i) {
    vi fraction_x = vi_load(w->fraction_x + i), fraction_y = vi_load(w->fraction_y + i);
    vi slope_x = vi_load(w->slope_x + i), slope_y = vi_load(w->slope_y + i),
       depth = vi_load(w->depth + i);
    vi receiver[TENT_RADIUS], weight[TENT_RADIUS];
    UNROLL
    for (int k = 0; k < TENT_RADIUS; k++) {
        receiver[k] = halves_join(depth, depth + slope_x);
        weight[k] = halves_join(tent(fraction_x, 2 * k), tent(fraction_x, 2 * k + 1));
        depth += slope_x + slope_x;
    }
    slope_y = halves_join(slope_y, slope_y);
    vf blocked = vf_splat(0);
    UNROLL
    for (int row = 0; row < FILTER_TEXELS; row++) {
        vf loaded[4], pairs[4];
        vi sum = vi_splat(0);
        load_fours(texels + (size_t)row * stride, sizeof *texels, w->first_texel + i, loaded);
        transpose_fours(loaded, pairs);
        UNROLL
        for (int k = 0; k < TENT_RADIUS; k++) {
            vi height = halves_min(halves_excess((vi)pairs[k], receiver[k]), halves_splat(fade));
            sum += halves_dot(height, weight[k]);
            receiver[k] = halves_add(receiver[k], slope_y);
        }
        blocked += vf_from_int(sum) * vf_from_int(tent(fraction_y, row));
    }
    return blocked;
}

/* In texels, off the surface: enough for the corners of a 2x2 filter at any slant. */
#define NARROW_SHADOW_LIFT 1.5f

/* PCF over 2x2 texels, which lets almost no light into a crease. A refinement's jitter smooths it.
 */
static void sample_narrow_shadow(const shadow_map *map, receivers r, stream unshadowed) {
    float last = (float)(map->stride - 2);
    FOR_EACH_VECTOR (i, r.count) {
        v3 normal = v3_normalize(v3_load(r.normals, i));
        v3 lifted = v3_add(v3_load(r.positions, i),
                           v3_scale(normal, vf_splat(NARROW_SHADOW_LIFT * map->texel_size)));
        v3 at = transform_point(map->to_map, lifted);
        vf x = vf_clamp(at.x, 0, last), y = vf_clamp(at.y, 0, last), across = x - vf_floor(x),
           down = y - vf_floor(y);
        vi depth = vi_round(vf_clamp(at.z, SHADOW_FAR, SHADOW_FAR + SHADOW_DEPTHS));
        int32_t first[LANES];
        store_indices(first, halves_dot(vi_truncate(y), vi_splat(map->stride)) + vi_truncate(x));
        vf lit[2];
        for (int32_t row = 0; row < 2; row++) {
            vf loaded[4], pairs[4];
            load_fours(map->texels + row * map->stride, sizeof *map->texels, first, loaded);
            transpose_fours(loaded, pairs);
            vmask left_blocked = vi_less(depth, (vi)pairs[0] & 0xffff);
            vmask right_blocked = vi_less(depth, vi_shift_down((vi)pairs[0], 16));
            lit[row] = 1 - vf_if(left_blocked, 1 - across) - vf_if(right_blocked, across);
        }
        vf_store(unshadowed + i, vf_saturate(vf_mix(lit[0], lit[1], down)));
    }
}

/* `facing` fades to 0 just past the terminator, so the side away from the light needs no filtering.
 * Returns the vectors that have any lane on the other side. */
static uint64_t place_facing_windows(const shadow_map *restrict map, receivers r, float texel_depth,
                                     pcf_windows *restrict out, float *restrict facing) {
    uint64_t facing_light = 0;
    FOR_EACH_VECTOR (i, r.count) {
        v3 normal = v3_load(r.normals, i);
        vf scale = inverse_length(normal),
           towards_light = row_times_vector(map->light_axes[2], normal) * scale;
        vf share = vf_saturate(1 + 8 * towards_light);
        vf_store(facing + i, share);
        if (!mask_any(vf_less(vf_splat(0), share))) continue;
        v3 n = {row_times_vector(map->light_axes[0], normal) * scale,
                row_times_vector(map->light_axes[1], normal) * scale, towards_light};
        place_pcf_windows(map, v3_load(r.positions, i), n, texel_depth, out, i);
        facing_light |= (uint64_t)1 << i / LANES;
    }
    return facing_light;
}

static void sample_wide_shadow(const shadow_map *map, receivers r, stream unshadowed) {
    assert(map->texels);
    float texel_depth = (float)SHADOW_DEPTHS / (float)map->size;
    int32_t fade = (int32_t)min_f(SHADOW_FADE * texel_depth, SHADOW_FAR);
    float tent_sum = TENT_RADIUS * TENT_RADIUS * TENT_UNIT;
    float scale = 1 / ((float)fade * tent_sum * tent_sum);
    pcf_windows windows;
    const uint16_t *texels = map->texels;
    size_t stride = (size_t)map->stride;
    for (uint64_t left = place_facing_windows(map, r, texel_depth, &windows, unshadowed); left;
         left &= left - 1) {
        size_t i = lowest_bit(left) * LANES;
        vmask lit, dark;
        compare_with_cells(map, &windows, fade, i, &lit, &dark);
        vf share = vf_select(dark, vf_splat(0), vf_load(unshadowed + i));
        if (mask_any(mask_without(vf_less(vf_splat(0), share), lit)))
            share *= vf_saturate(1 - sum_blockers(texels, stride, &windows, fade, i) * scale);
        vf_store(unshadowed + i, share);
    }
}

typedef void shadow_filter(const shadow_map *map, receivers r, stream unshadowed);

/* 1 well inside a cascade's cube, and 0 near its faces. */
INLINE vf share_in_cascade(const shadow_map *map, v3 position) {
    const float edge = 0.95f, fade = 0.15f;
    v3 at = transform_point(map->to_map, position);
    float across = 2 / (float)map->size;
    v3 off_centre =
        v3_abs((v3){(at.x - SHADOW_BORDER) * across - 1, (at.y - SHADOW_BORDER) * across - 1,
                    (at.z - SHADOW_FAR) * (2.0f / SHADOW_DEPTHS) - 1});
    return vf_saturate((edge - v3_largest(off_centre)) * (1 / fade));
}

/* Each receiver takes the finest map that holds it. */
static void sample_cascades(const shadow_map *whole, shadow_filter *filter, receivers r,
                            stream unshadowed) {
    alignas(64) stream left, taken, lit;
    fill_stream(left, r.count, 1);
    fill_stream(unshadowed, r.count, 0);
    for (uint32_t k = 0; k <= whole->cascade_count; k++) {
        const shadow_map *map = k < whole->cascade_count ? &whole->cascades[k] : whole;
        vf most = vf_splat(0);
        FOR_EACH_VECTOR (i, r.count) {
            vf share = vf_load(left + i);
            if (map != whole) share *= share_in_cascade(map, v3_load(r.positions, i));
            vf_store(taken + i, share);
            vf_store(left + i, vf_load(left + i) - share);
            most = vf_max(share, most);
        }
        if (!mask_any(vf_less(vf_splat(0), most))) continue;
        filter(map, r, lit);
        FOR_EACH_VECTOR (i, r.count)
            vf_store(unshadowed + i,
                     vf_load(unshadowed + i) + vf_load(taken + i) * vf_load(lit + i));
    }
}

INLINE void filter_shadow(const shadow_map *map, shadow_filter *filter, receivers r,
                          stream unshadowed) {
    if (map->cascade_count)
        sample_cascades(map, filter, r, unshadowed);
    else
        filter(map, r, unshadowed);
}

static void sample_key_shadow(const pass *p, receivers r, stream unshadowed) {
    const shadow_map *map = &p->inputs->shadow;
    alignas(64) stream moved[3];
    float step = (map->cascade_count ? map->cascades : map)->viewer_step;
    if (map->is_read_narrowly)
        filter_shadow(map, sample_narrow_shadow, step_towards_viewer(p, r, step, moved),
                      unshadowed);
    else
        filter_shadow(map, sample_wide_shadow, r, unshadowed);
}

#endif
