/* HBAO. In: the occlusion map's distances. Out: how much of the sky each of its texels sees.
 *
 * Along each of several directions on the screen it finds the highest horizon above the surface
 * (Bavoil, Sainz and Dimitrov, "Image-Space Horizon-Based Ambient Occlusion", 2008). A horizon at
 * an angle h hides sin^2 h of the light that a matt surface would get from that side.
 *
 * All texels of a row take the same steps, so a tap is one plain load. Rows take turns at four
 * patterns of steps, and the blur spans just those four, so no noise is left. */
#ifndef SHADE_HBAO_H
#define SHADE_HBAO_H

#include "core/base/elementary.h"
#include "core/simd/maths.h"
#include "core/state/pass_outputs.h"

#include <stdlib.h>

enum {
    HORIZON_DIRECTIONS = 6,
    MOST_HORIZON_STEPS = 7,
    FEWEST_HORIZON_STEPS = 4,
    HORIZON_PATTERNS = 4
};

/* The blur leaves out a texel whose distance differs by this many texel widths. That is 12 for each
 * of the two rows that it spans either way: a slope of 85 degrees. */
#define BLUR_EDGE_TEXELS 24

typedef struct texel_step {
    int32_t x, y;
} texel_step;

/* One step of the search, as the offset of its texel in three forms. */
typedef struct horizon_step {
    int32_t rows;   /* downwards */
    int32_t texels; /* in the map's memory */
    float x, y;     /* in texels */
} horizon_step;

typedef struct step_pattern {
    horizon_step steps[HORIZON_DIRECTIONS][MOST_HORIZON_STEPS];
    int32_t counts[HORIZON_DIRECTIONS]; /* of those that stay in the map, from the current row */
} step_pattern;

/* From one texel out to the margin, each step a constant factor longer than the last. Each pattern
 * turns the directions by another quarter of the gap between them. It also starts each direction
 * another quarter of the way to the second step, so that between them they try all distances. */
static void plan_steps(const occlusion_map *m, int32_t pattern, step_pattern *out) {
    double factor = adj_power(m->margin - 1, 1.0 / m->steps);
    for (int k = 0; k < HORIZON_DIRECTIONS; k++) {
        int quarter = (pattern * 3 + k % 3) % HORIZON_PATTERNS;
        double x, y, length = adj_power(factor, (quarter + 0.7) / HORIZON_PATTERNS);
        adj_circle((k + (pattern + 0.5) / HORIZON_PATTERNS) / HORIZON_DIRECTIONS, &x, &y);
        for (int i = 0; i < m->steps; i++, length *= factor) {
            texel_step s = {(int32_t)floor(x * length + 0.5), (int32_t)floor(y * length + 0.5)};
            out->steps[k][i] = (horizon_step){s.y, s.y * m->stride + s.x, (float)s.x, (float)s.y};
        }
    }
}

static void count_steps_in_map(const occlusion_map *m, int32_t y, step_pattern *pattern) {
    for (int k = 0; k < HORIZON_DIRECTIONS; k++) {
        int32_t count = m->steps;
        while (count && (uint32_t)(y + pattern->steps[k][count - 1].rows) >= (uint32_t)m->height)
            count--;
        pattern->counts[k] = count;
    }
}

/* A vector of texels that horizons are searched from. The axes are across, down and away. */
typedef struct search_origin {
    const occlusion_map *map;
    int32_t x, y;
    vf distance;
    vf ray_x; /* a view ray goes this far across, and down, for each unit away */
    float ray_y;
} search_origin;

/* From the origin to a surface at the distance `there`, (x, y) texels away, in occlusion radii. */
INLINE v3 offset_between(const search_origin *o, float x, float y, vf there, bool perspective) {
    vf away = there - o->distance;
    vf texel_size = perspective ? there * o->map->texel_size : vf_splat(o->map->texel_size);
    return (v3){x * texel_size + o->ray_x * away, y * texel_size + o->ray_y * away, away};
}

INLINE v3 offset_to(const search_origin *o, texel_step s) {
    const occlusion_map *m = o->map;
    int32_t row = o->y + s.y;
    bool in_map = row >= 0 && row < m->height;
    vf there = in_map ? vf_load(m->distances + row * m->stride + o->x + s.x) : vf_splat(NO_SURFACE);
    return offset_between(o, (float)s.x, (float)s.y, there, m->perspective);
}

/* How far a side is from carrying on straight: the second difference of its distances. An eighth of
 * the first difference settles it between two sides that are both straight. */
INLINE vf crookedness(const search_origin *o, texel_step s, v3 first_step) {
    vf second_difference = 2 * first_step.z - offset_to(o, (texel_step){2 * s.x, 2 * s.y}).z;
    return vf_abs(second_difference) + vf_abs(first_step.z) / 8;
}

/* From the straighter side, so that neither a silhouette nor a crease bends it. */
INLINE v3 tangent_along(const search_origin *o, int32_t x, int32_t y) {
    texel_step forwards = {x, y}, backwards = {-x, -y};
    v3 ahead = offset_to(o, forwards), behind = offset_to(o, backwards);
    vmask ahead_is_straighter =
        vf_less(crookedness(o, forwards, ahead), crookedness(o, backwards, behind));
    return v3_rescale(v3_select(ahead_is_straighter, ahead, v3_negate(behind)));
}

INLINE v3 normal_over(const search_origin *o, int32_t span) {
    return v3_normalize(v3_cross(tangent_along(o, 0, span), tangent_along(o, span, 0)));
}

/* How far an occluder counts, from 1 down. It fades between 0.58 and 1 radius away. It also fades
 * between 24 and 11 degrees from the view axis, where cos^2 is 6.7 / 8 and 7.7 / 8: there it is
 * probably floating in front, and would leave a halo. Narrower angles bring halos back, and wider
 * ones lose the shade under what stands on the surface. */
INLINE vf occluder_weight(v3 offset, vf length_squared, vf inverse_squared) {
    vf by_distance = 1.5f - 1.5f * length_squared;
    vf by_angle = 7.7f - 8 * offset.z * offset.z * inverse_squared;
    return vf_min(vf_min(by_distance, by_angle), vf_splat(1));
}

INLINE vf find_visibility(const search_origin *o, const step_pattern *pattern) {
    const float flat_allowance = 0.005f; /* the facets of a smooth surface hide about this much */
    float missed = o->map->steps < MOST_HORIZON_STEPS
                       ? 1.15f
                       : 1; /* fewer steps find this much less, on average */
    v3 normal = normal_over(o, 1);
    vf hidden = vf_splat(0);
    const float *here = o->map->distances + o->y * o->map->stride + o->x;
    for (int k = 0; k < HORIZON_DIRECTIONS; k++) {
        vf horizon = vf_splat(0); /* sin^2 of its angle */
        for (const horizon_step *s = pattern->steps[k], *end = s + pattern->counts[k]; s < end;
             s++) {
            v3 offset =
                offset_between(o, s->x, s->y, vf_load(here + s->texels), o->map->perspective);
            vf length_squared = v3_dot(offset, offset), inverse_squared = 1 / length_squared;
            vf rise = vf_max(v3_dot(normal, offset), vf_splat(0));
            vf weight = occluder_weight(offset, length_squared, inverse_squared);
            horizon = vf_max(rise * rise * inverse_squared * weight, horizon);
        }
        hidden += horizon;
    }
    return vf_saturate((1 + flat_allowance) - hidden * (missed / HORIZON_DIRECTIONS));
}

/* Lambert shading of the slope over three texels, by a light above the eye's left shoulder. */
INLINE vf find_relief(const search_origin *o) {
    static const float light[3] = {-0.42f, -0.62f, -0.66f};
    return 0.25f + 0.85f * vf_saturate(row_times_vector(light, normal_over(o, 3)));
}

/* Depth darkening (Luft, Colditz and Deussen, "Image Enhancement by Unsharp Masking the Depth
 * Buffer", 2006). A texel is darker as it lies behind the mean of two that face each other across
 * it, which on a plane it never does. The reach and the strength were chosen on a dozen machined
 * parts, at 256 pixels: more of either looks like soot. */
INLINE vf darken_by_depth(const occlusion_map *m, int32_t x, int32_t y, vf distance) {
    static const texel_step directions[4] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};
    const float strength = 0.16f;
    vf texel_size = m->perspective ? distance * m->texel_size : vf_splat(m->texel_size);
    vf hollowness = vf_splat(0), inverse_size = 1 / texel_size;
    const float *here = m->distances + y * m->stride + x;
    for (int32_t reach = 1; reach <= (m->darkening == DARKENING_SHARP ? 4 : 2); reach *= 2) {
        for (int k = 0; k < 4; k++) {
            int32_t rows = reach * directions[k].y,
                    step = rows * m->stride + reach * directions[k].x;
            if (y < abs(rows) || y + abs(rows) >= m->height) continue;
            vf behind = 2 * distance - vf_load(here + step) - vf_load(here - step);
            /* The facets of a smooth hollow stay under a quarter of a texel. */
            hollowness += vf_saturate(behind * inverse_size * (0.5f / (float)reach) - 0.125f);
        }
    }
    return 1 / (1 + strength * hollowness);
}

INLINE int32_t end_of_band(const occlusion_map *m, uint32_t job) {
    return min_i((int32_t)(job + 1) * ROWS_PER_JOB, m->height);
}

/* A job of the pool, whose context is the occlusion map. */
static void search_horizons(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const occlusion_map *m = context;
    step_pattern patterns[HORIZON_PATTERNS];
    for (int32_t k = 0; k < HORIZON_PATTERNS; k++) plan_steps(m, k, &patterns[k]);
    float ray_step = m->perspective ? m->texel_size : 0;
    for (int32_t y = (int32_t)job * ROWS_PER_JOB; y < end_of_band(m, job); y++) {
        count_steps_in_map(m, y, &patterns[y % HORIZON_PATTERNS]);
        for (int32_t x = 0, at = y * m->stride; x < m->width; x += LANES, at += LANES) {
            search_origin o = {m,
                               x,
                               y,
                               vf_load(m->distances + at),
                               .ray_x =
                                   (vf_from_int(lane_indices() + x) - m->axis_texel[0]) * ray_step,
                               .ray_y = ((float)y - m->axis_texel[1]) * ray_step};
            vmask wanted = vf_less(vf_splat(0), vf_load(m->unblurred[0] + at));
            bool any = mask_any(wanted);
            if (any) {
                vf visible = find_visibility(&o, &patterns[y % HORIZON_PATTERNS]);
                if (m->darkening == DARKENING_BLURRED)
                    visible *= darken_by_depth(m, x, y, o.distance);
                vf_store(m->unblurred[0] + at, vf_select(wanted, visible, vf_splat(NOT_SEARCHED)));
            }
            if (m->relief) vf_store(m->unblurred[1] + at, any ? find_relief(&o) : vf_splat(1));
        }
    }
}

/* A bilateral blur over three columns and five rows. The first and last row have the same pattern,
 * and so count half each. */
INLINE vf blur_at(const occlusion_map *m, const float *unblurred, int32_t x, int32_t y,
                  vf distance) {
    vf texel_size = m->perspective ? distance * m->texel_size : vf_splat(m->texel_size);
    vf inverse_edge = 1 / (BLUR_EDGE_TEXELS * texel_size), sum = vf_splat(0), total = vf_splat(0);
    for (int32_t row = max_i(y - 2, 0); row < min_i(y + 3, m->height); row++) {
        float row_weight = row == y - 2 || row == y + 2 ? 0.5f : 1;
        UNROLL
        for (int32_t column = -1; column <= 1; column++) {
            int32_t at = row * m->stride + x + column;
            vf gap = (vf_load(m->distances + at) - distance) * inverse_edge;
            vf weight = vf_max(1 - gap * gap, vf_splat(0)) * row_weight;
            weight = vf_if(vf_at_most(vf_splat(0), vf_load(m->unblurred[0] + at)), weight);
            sum += vf_saturate(vf_load(unblurred + at)) * weight;
            total += weight;
        }
    }
    return vf_saturate(sum / total);
}

/* Another such job. */
static void blur_horizons(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const occlusion_map *m = context;
    for (int32_t y = (int32_t)job * ROWS_PER_JOB; y < end_of_band(m, job); y++) {
        for (int32_t x = 0, at = y * m->stride; x < m->width; x += LANES, at += LANES) {
            vf distance = vf_load(m->distances + at), visible = vf_splat(1), relief = vf_splat(1);
            vmask drawn = mask_and(vf_less(distance, vf_splat(NO_SURFACE)),
                                   vf_at_most(vf_splat(0), vf_load(m->unblurred[0] + at)));
            distance = vf_select(drawn, distance, vf_splat(NO_SURFACE));
            if (mask_any(drawn)) {
                visible = vf_select(drawn, blur_at(m, m->unblurred[0], x, y, distance), visible);
                if (m->darkening == DARKENING_SHARP)
                    visible =
                        vf_select(drawn, visible * darken_by_depth(m, x, y, distance), visible);
                if (m->relief)
                    relief = vf_select(drawn, blur_at(m, m->unblurred[1], x, y, distance) * visible,
                                       relief);
            }
            if (m->relief) vf_store(m->relief + at, relief);
            float *pairs = m->texels + 2 * at;
            UNROLL
            for (size_t lane = 0; lane < LANES; lane++) {
                pairs[2 * lane] = distance[lane];
                pairs[2 * lane + 1] = visible[lane];
            }
        }
    }
}

#endif
