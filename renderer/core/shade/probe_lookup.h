/* In: positions and normals. Out: the light that the frame's probes hold for them. */
#ifndef SHADE_PROBE_LOOKUP_H
#define SHADE_PROBE_LOOKUP_H

#include "core/objects/probes.h"
#include "environment_lookup.h"
#include "surface.h"

/* Bounced r, g and b, and then the share of the environment that is seen. */
typedef struct probe_light {
    alignas(64) stream channels[4];
} probe_light;

/* With none, creases have dark seams. With a whole cell, a room with a window is a level too
 * bright. */
#define SLIDE_CELLS 0.6f

INLINE v3 along_grid(const probe_grid *g, v3 v) {
    if (__builtin_expect(g->heading[0] == 1, 1)) return v;
    return (v3){v.x * g->heading[0] + v.z * g->heading[1], v.y,
                v.z * g->heading[0] - v.x * g->heading[1]};
}

/* In cells, and in the grid's axes, as `viewer` and `normal` are. The point is lifted until all
 * eight probes around it are in front of its surface. It also slides along the surface towards the
 * viewer, which takes it away from any wall in a crease. */
INLINE v3 lookup_offset(const pass *p, v3 viewer, v3 normal) {
    v3 size = v3_abs(normal);
    vf cosine = v3_dot(viewer, normal);
    if (p->rules.keeps_every_surface) { /* a bundle is seen from both its ends */
        viewer = v3_select(vf_less(cosine, vf_splat(0)), v3_negate(viewer), viewer);
        cosine = vf_abs(cosine);
    }
    return v3_add(v3_scale(viewer, vf_splat(SLIDE_CELLS)),
                  v3_scale(normal, (size.x + size.y + size.z) - cosine * SLIDE_CELLS));
}

/* From the grid's first probe, in its axes. */
INLINE v3 find_origin_in_grid(const probe_grid *g, const pass *p) {
    float origin[3] = {(float)p->origin[0], (float)p->origin[1], (float)p->origin[2]};
    turn_to_grid(g, origin, origin);
    return v3_sub(v3_splat(origin), v3_splat(g->low));
}

INLINE v3 place_in_grid(const probe_grid *g, v3 origin, v3 position) {
    return v3_scale(v3_add(along_grid(g, position), origin), vf_splat(1 / g->cell_size));
}

INLINE vi fixed_place(const probe_grid *g, int axis, vf cells) {
    return vi_truncate(vf_clamp(cells, 0, (float)g->counts[axis] - 1.001f) * TEXEL_ONE);
}

/* Trilinear, on each of the sides that the normal faces. */
INLINE void filter_probes(const probe_grid *g, v3 at, v3 normal, size_t i, vi out[4]) {
    vi x = fixed_place(g, 0, at.x), y = fixed_place(g, 1, at.y), z = fixed_place(g, 2, at.z);
    vi first = (z >> 16) * probe_stride(g, 2), stride = vi_splat(g->counts[0]), sums[4] = {{0}};
    const vf parts[3] = {normal.x, normal.y, normal.z};
    vf weights[3];
    UNROLL
    for (int k = 0; k < 3; k++)
        weights[k] = vf_max(parts[k] * parts[k] - LEAST_SIDE_WEIGHT, vf_splat(1e-9f));
    vf scale = WEIGHT_ONE / (weights[0] + weights[1] + weights[2]);
    for (int axis = 0; axis < 3; axis++) {
        vi weight = vi_round(weights[axis] * scale), farther = vi_scale(weight, z);
        if (mask_all(vi_equal(weight, vi_splat(0)))) continue;
        vi start = first + 2 * axis * g->count + ((vi)parts[axis] >> 31 & g->count);
        taps t;
        place_taps(start, stride, x, y, weight - farther, &t, i);
        add_wide_taps(g->texels, &t, i, sums);
        place_taps(start + probe_stride(g, 2), stride, x, y, farther, &t, i);
        add_wide_taps(g->texels, &t, i, sums);
    }
    transpose_fours((const vf *)sums, (vf *)out);
}

static void sample_probe_grid(const probe_grid *g, const pass *p, receivers r, probe_light *out) {
    v3 origin = find_origin_in_grid(g, p);
    FOR_EACH_VECTOR (i, r.count) {
        v3 position = v3_load(r.positions, i),
           normal = along_grid(g, v3_normalize(v3_load(r.normals, i)));
        v3 offset = lookup_offset(p, along_grid(g, towards_eye(p, position)), normal);
        vi sums[4];
        filter_probes(g, v3_add(place_in_grid(g, origin, position), offset), normal, i, sums);
        UNROLL
        for (int c = 0; c < 4; c++) {
            vf root = vf_from_int(sums[c]) * GRID_SCALE;
            vf_store(out->channels[c] + i, c == SKY_CHANNEL ? root * root : root * root * g->peak);
        }
    }
}

/* Sets each receiver's share of the whole grid, which rises over the focus's outermost cells.
 * Returns whether any has one. */
static bool find_shares_outside(const probe_grid *focus, const pass *p, receivers r,
                                stream shares) {
    const float last[3] = {(float)focus->counts[0] - 1, (float)focus->counts[1] - 1,
                           (float)focus->counts[2] - 1};
    v3 origin = find_origin_in_grid(focus, p);
    vf most = vf_splat(0);
    FOR_EACH_VECTOR (i, r.count) {
        v3 at = place_in_grid(focus, origin, v3_load(r.positions, i));
        vf beyond = vf_max(v3_largest(v3_negate(at)), v3_largest(v3_sub(at, v3_splat(last))));
        vf share = vf_saturate(beyond + 1);
        vf_store(shares + i, share);
        most = vf_max(share, most);
    }
    return mask_any(vf_less(vf_splat(0), most));
}

static void sample_probes(const pass *p, receivers r, probe_light *out) {
    const adj_probes *probes = p->frame->probes;
    alignas(64) stream shares;
    sample_probe_grid(finest_grid(probes), p, r, out);
    if (probes->grid_count == 1 || !find_shares_outside(finest_grid(probes), p, r, shares)) return;
    probe_light whole;
    sample_probe_grid(&probes->grids[WHOLE_GRID], p, r, &whole);
    for (int c = 0; c < 4; c++)
        FOR_EACH_VECTOR (i, r.count)
            vf_store(out->channels[c] + i,
                     vf_mix(vf_load(out->channels[c] + i), vf_load(whole.channels[c] + i),
                            vf_load(shares + i)));
}

/* `light` comes in as what the whole environment would give. */
static void apply_probes(const probe_light *probes, size_t count, stream light[3]) {
    FOR_EACH_VECTOR (i, count)
        v3_store(light, i,
                 v3_add(v3_scale(v3_load(light, i), vf_load(probes->channels[SKY_CHANNEL] + i)),
                        v3_load(probes->channels, i)));
}

#endif
