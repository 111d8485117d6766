/* Horizons. In: the occlusion map's distances. Out: how open each of its texels is to the sky.
 *
 * Along each of several directions on the screen it finds the highest horizon above the surface
 * (Bavoil, Sainz and Dimitrov, 2008). A horizon at an angle h hides sin^2 h of the light that a
 * matt surface would get from that side. All texels of a row take the same steps, so a tap is one
 * plain load. Rows take turns at four patterns, and the blur spans just those, so no noise is left.
 */
#ifndef ADJ_SHADE_HORIZONS_H
#define ADJ_SHADE_HORIZONS_H

#include "core/base/elementary.h"
#include "core/simd/maths.h"
#include "core/state/lighting.h"

enum { HORIZON_DIRECTIONS = 6, HORIZON_STEPS = 7, HORIZON_PATTERNS = 4 };

typedef struct screen_step {
    int32_t x, y;
} screen_step;

/* From one texel out to the margin, each a constant factor longer than the last. */
static void plan_steps(const occlusion_map *m, int32_t pattern,
                       screen_step out[HORIZON_DIRECTIONS][HORIZON_STEPS]) {
    double factor = adj_power(m->margin - 1, 1.0 / HORIZON_STEPS);
    for (int k = 0; k < HORIZON_DIRECTIONS; k++) {
        double x, y,
            length = adj_power(factor,
                               ((pattern * 3 + k % 3) % HORIZON_PATTERNS + 0.7) / HORIZON_PATTERNS);
        adj_circle((k + (pattern + 0.5) / HORIZON_PATTERNS) / HORIZON_DIRECTIONS, &x, &y);
        for (int i = 0; i < HORIZON_STEPS; i++, length *= factor)
            out[k][i] =
                (screen_step){(int32_t)floor(x * length + 0.5), (int32_t)floor(y * length + 0.5)};
    }
}

/* A vector of texels. The axes are across, down and away. */
typedef struct lookout {
    const occlusion_map *map;
    int32_t x, y;
    vf distance, lean_x; /* a view ray goes so far across for each unit away */
    float lean_y;
} lookout;

INLINE v3 offset_to(const lookout *l, screen_step s) {
    const occlusion_map *m = l->map;
    int32_t row = l->y + s.y;
    vf there = row >= 0 && row < m->height ? vf_load(m->distances + row * m->stride + l->x + s.x)
                                           : vf_splat(NOTHING_THERE);
    vf away = there - l->distance,
       size = m->perspective ? there * m->texel_size : vf_splat(m->texel_size);
    return (v3){(float)s.x * size + l->lean_x * away, (float)s.y * size + l->lean_y * away, away};
}

/* From the side that carries on straighter, so that neither a silhouette nor a crease bends it. */
INLINE v3 tangent_along(const lookout *l, int32_t x, int32_t y) {
    v3 ahead = offset_to(l, (screen_step){x, y}), behind = offset_to(l, (screen_step){-x, -y});
    vf ahead_bend = 2 * ahead.z - offset_to(l, (screen_step){2 * x, 2 * y}).z,
       behind_bend = 2 * behind.z - offset_to(l, (screen_step){-2 * x, -2 * y}).z;
    return v3_tame(v3_select(vf_less(vf_abs(ahead_bend) + vf_abs(ahead.z) / 8,
                                     vf_abs(behind_bend) + vf_abs(behind.z) / 8),
                             ahead, v3_negate(behind)));
}

INLINE v3 normal_over(const lookout *l, int32_t span) {
    return v3_normalize(v3_cross(tangent_along(l, 0, span), tangent_along(l, span, 0)));
}

/* What is nearly on the view ray is probably floating in front, and would leave a halo. */
INLINE vf find_openness(const lookout *l,
                        const screen_step steps[HORIZON_DIRECTIONS][HORIZON_STEPS]) {
    v3 normal = normal_over(l, 1);
    vf hidden = vf_splat(0);
    for (int k = 0; k < HORIZON_DIRECTIONS; k++) {
        vf highest = vf_splat(0);
        for (int i = 0; i < HORIZON_STEPS; i++) {
            v3 d = offset_to(l, steps[k][i]);
            vf square = v3_dot(d, d), inverse = 1 / square,
               rise = vf_max(v3_dot(normal, d), vf_splat(0));
            vf trust =
                vf_min(vf_min(1.5f - 1.5f * square, 7.7f - 8 * d.z * d.z * inverse), vf_splat(1));
            highest = vf_max(rise * rise * inverse * trust, highest);
        }
        hidden += highest;
    }
    return vf_saturate(1.005f - hidden * (1.0f / HORIZON_DIRECTIONS));
}

static void search_horizons(const occlusion_map *m, uint32_t job) {
    static const float lamp[3] = {-0.42f, -0.62f, -0.66f};
    screen_step steps[HORIZON_PATTERNS][HORIZON_DIRECTIONS][HORIZON_STEPS];
    for (int32_t pattern = 0; pattern < HORIZON_PATTERNS; pattern++)
        plan_steps(m, pattern, steps[pattern]);
    float lean = m->perspective ? m->texel_size : 0;
    for (int32_t y = (int32_t)job * ROWS_A_JOB;
         y < min_i((int32_t)(job + 1) * ROWS_A_JOB, m->height); y++) {
        for (int32_t x = 0, at = y * m->stride; x < m->width; x += LANES, at += LANES) {
            lookout l = {m,
                         x,
                         y,
                         vf_load(m->distances + at),
                         (vf_from_int(lane_indices() + x) - m->middle[0]) * lean,
                         ((float)y - m->middle[1]) * lean};
            vmask something = vf_less(l.distance, vf_splat(NOTHING_THERE));
            bool any = mask_any(something);
            vf_store(m->raw[0] + at,
                     any ? find_openness(
                               &l, (const screen_step(*)[HORIZON_STEPS])steps[y % HORIZON_PATTERNS])
                         : vf_splat(1));
            if (m->relief)
                vf_store(m->raw[1] + at, any ? 0.25f + 0.85f * vf_saturate(row_times_vector(
                                                                   lamp, normal_over(&l, 3)))
                                             : vf_splat(1));
        }
    }
}

/* Over three columns and five rows, of which the first and last have the same pattern. */
INLINE vf blur_at(const occlusion_map *m, const float *raw, int32_t x, int32_t y, vf distance) {
    vf size = m->perspective ? distance * m->texel_size : vf_splat(m->texel_size),
       sum = vf_splat(0), total = vf_splat(0);
    vf tolerance = 1 / (24 * size);
    for (int32_t row = max_i(y - 2, 0); row < min_i(y + 3, m->height); row++) {
        UNROLL
        for (int32_t at = row * m->stride + x - 1; at < row * m->stride + x + 2; at++) {
            vf gap = (vf_load(m->distances + at) - distance) * tolerance;
            vf weight =
                vf_max(1 - gap * gap, vf_splat(0)) * (row == y - 2 || row == y + 2 ? 0.5f : 1);
            sum += vf_saturate(vf_load(raw + at)) * weight;
            total += weight;
        }
    }
    return sum / total;
}

static void blur_horizons(const occlusion_map *m, uint32_t job) {
    for (int32_t y = (int32_t)job * ROWS_A_JOB;
         y < min_i((int32_t)(job + 1) * ROWS_A_JOB, m->height); y++) {
        for (int32_t x = 0, at = y * m->stride; x < m->width; x += LANES, at += LANES) {
            vf distance = vf_load(m->distances + at), open = vf_splat(1), relief = vf_splat(1);
            vmask something = vf_less(distance, vf_splat(NOTHING_THERE));
            if (mask_any(something))
                open =
                    vf_select(something, vf_saturate(blur_at(m, m->raw[0], x, y, distance)), open);
            if (mask_any(something) && m->relief)
                relief = vf_select(
                    something, vf_saturate(blur_at(m, m->raw[1], x, y, distance)) * open, relief);
            if (m->relief) vf_store(m->relief + at, relief);
            for (int32_t lane = 0; lane < LANES; lane++) {
                m->texels[2 * (at + lane)] = distance[lane];
                m->texels[2 * (at + lane) + 1] = open[lane];
            }
        }
    }
}

#endif
