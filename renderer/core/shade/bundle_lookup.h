/* In: a batch lit by the whole environment. Out: the same, with what this iteration's ray bundles
 * find in its way taken off, and their light put in its place.
 *
 * Four rays are few, so the real-time lighting is a control variate, in the spirit of Heitz, Hill
 * and McGuire's ratio estimator ("Combining Analytic Direct Illumination and Stochastic Shadows",
 * 2018). Each ray is weighed against the mean of the other three, and only its difference from that
 * is an estimate. Open ground and a closed room then have no noise, and the mean of many iterations
 * has no bias. One iteration may come out negative. */
#ifndef ADJ_SHADE_BUNDLE_LOOKUP_H
#define ADJ_SHADE_BUNDLE_LOOKUP_H

#include "core/state/pass_outputs.h"
#include "surface.h"

/* In texels, off the surface: more than half a texel's diagonal, so that it never hides itself. */
#define BUNDLE_LIFT 0.9f

/* Rays are too few for a sharper reflection than this GGX alpha. */
#define LEAST_GATHERED_ALPHA 0.22f

/* From this roughness up, that blur is no worse than the surface's own. Under half of it, it is not
 * used. */
#define FROSTED_ROUGHNESS 0.2f

typedef struct ray {
    vf open, cosine; /* 1 or 0; to the normal */
    v3 light;        /* of what it hits */
    vmask backwards; /* against the axis */
    vf distance;     /* to what it hits, as a depth; only if the bundle has a reach */
} ray;

INLINE v3 unpack_light(vi packed) {
    vf scale = (vf)(vi_shift_down(packed, 1) & 0x7f800000) * (1.0f / 255);
    return (v3){vf_from_int(packed & 255) * scale, vf_from_int(packed >> 8 & 255) * scale,
                vf_from_int(packed >> 16 & 255) * scale};
}

/* Whichever way along the bundle leaves the surface. */
INLINE ray follow_ray(const bundle *rays, v3 position, v3 normal) {
    v3 at = transform_point(
        rays->to_map, v3_add(position, v3_scale(normal, vf_splat(BUNDLE_LIFT * rays->texel_size))));
    vf cosine = row_times_vector(rays->axis, normal), last = vf_splat((float)rays->size - 1);
    vf x = vf_min(vf_max(at.x, vf_splat(0)), last), y = vf_min(vf_max(at.y, vf_splat(0)), last),
       loaded[4], pairs[4];
    vi texel = halves_dot(vi_round(y), vi_splat(rays->size)) + vi_round(x),
       depth = vi_round(vf_saturate(at.z) * BUNDLE_DEPTHS);
    int32_t places[LANES];
    store_indices(places, texel);
    load_fours(rays->depths, sizeof *rays->depths, places, loaded);
    transpose_fours(loaded, pairs);
    vi above = vi_splat(0), all = vi_splat(0), one = halves_splat(1);
    UNROLL
    for (int k = 0; k < 4; k++) {
        above += halves_min(halves_excess((vi)pairs[k], halves_join(depth, depth)), one);
        all += halves_min((vi)pairs[k], one);
    }
    above = halves_dot(above, one);
    ray r = {.cosine = vf_abs(cosine), .backwards = vf_less(cosine, vf_splat(0))};
    vi layer = vi_select(r.backwards, above, above - 1);
    vmask hit = mask_and(mask_and(vf_equal(x, at.x), vf_equal(y, at.y)),
                         mask_without(vi_less(layer, halves_dot(all, one)), vi_negative(layer)));
    r.open = vf_select(hit, vf_splat(0), vf_splat(1));
    vi place =
        texel * (2 * BUNDLE_LAYERS) + 2 * layer + vi_select(r.backwards, vi_splat(0), vi_splat(1));
    if (mask_any(hit))
        r.light = v3_if(hit, unpack_light(vi_gather((const int32_t *)rays->light,
                                                    vi_select(hit, place, vi_splat(0)))));
    if (rays->reach > 0) {
        vi slot = vi_if(hit, texel * BUNDLE_LAYERS + layer);
        vi pair = vi_gather((const int32_t *)(const void *)rays->depths, slot >> 1);
        vi stored =
            vi_select(vi_equal(slot & 1, vi_splat(0)), pair & 0xffff, vi_shift_down(pair, 16));
        r.distance = vf_select(mask_and(hit, vf_equal(vf_saturate(at.z), at.z)),
                               vf_from_int(vi_abs(stored - depth)), vf_splat(BUNDLE_DEPTHS));
    }
    return r;
}

/* GGX as a density of directions, given the cosine to the mirror direction. */
INLINE vf reflection_density(vf roughness, vf cosine) {
    vf alpha = vf_max(roughness * roughness, vf_splat(LEAST_GATHERED_ALPHA)), a2 = alpha * alpha,
       d = (1 + cosine) * (a2 - 1) / 2 + 1;
    return a2 / (4 * PI * d * d);
}

/* One ray from each bundle, with their sums. A ray's weight is its cosine, kept just above zero. */
typedef struct ray_set {
    ray rays[BUNDLES];
    vf weights[BUNDLES];
    vf total_weight, open_weight;
    v3 weighted_light;
    vmask any_hit;
} ray_set;

INLINE void follow_rays_from(const bundle *bundles, receivers r, size_t i, ray_set *out) {
    v3 position = v3_load(r.positions, i), normal = v3_normalize(v3_load(r.normals, i));
    out->total_weight = out->open_weight = vf_splat(0);
    out->weighted_light = v3_grey(vf_splat(0));
    out->any_hit = mask_from_bits(0);
    for (int k = 0; k < BUNDLES; k++) {
        ray one = out->rays[k] = follow_ray(bundles + k, position, normal);
        vf weight = out->weights[k] = one.cosine + 0.01f;
        out->total_weight += weight;
        out->open_weight += one.open * weight;
        out->weighted_light = v3_add(out->weighted_light, v3_scale(one.light, weight));
        out->any_hit = mask_or(out->any_hit, vf_equal(one.open, vf_splat(0)));
    }
}

/* What the other rays lead one to expect of ray k, and how it differs from that. */
typedef struct ray_surprise {
    vf expected_open, extra_open;
    v3 expected_light, extra_light;
} ray_surprise;

INLINE ray_surprise compare_with_others(const ray_set *set, int k) {
    const ray *own = &set->rays[k];
    vf weight = set->weights[k], scale = 1 / (set->total_weight - weight);
    vf open = (set->open_weight - own->open * weight) * scale;
    v3 light = v3_scale(v3_sub(set->weighted_light, v3_scale(own->light, weight)), scale);
    return (ray_surprise){open, own->open - open, light, v3_sub(own->light, light)};
}

INLINE v3 estimate_irradiance(const bundle *from, const ray *own, ray_surprise s,
                              v3 open_irradiance) {
    v3 environment =
        v3_select(own->backwards, v3_splat(from->radiance[1]), v3_splat(from->radiance[0]));
    v3 extra = v3_add(v3_scale(environment, s.extra_open), s.extra_light);
    v3 expected = v3_add(v3_scale(open_irradiance, s.expected_open), s.expected_light);
    return v3_add(v3_scale(extra, own->cosine * (from->solid_angle / PI)),
                  v3_scale(expected, vf_splat(1.0f / BUNDLES)));
}

INLINE v3 estimate_radiance(const bundle *from, const ray *own, ray_surprise s, v3 reflection,
                            vf roughness, v3 open_radiance) {
    vf cosine = row_times_vector(from->axis, reflection);
    vf weight = reflection_density(roughness, vf_select(own->backwards, -cosine, cosine)) *
                from->solid_angle;
    v3 sky = v3_scale(open_radiance, s.extra_open * weight + s.expected_open * (1.0f / BUNDLES));
    return v3_add(sky, v3_add(v3_scale(s.extra_light, weight),
                              v3_scale(s.expected_light, vf_splat(1.0f / BUNDLES))));
}

/* The rays blur what they find, which would frost a mirror. So a smooth surface keeps its sharp
 * reflection of the environment, unless every ray is blocked and there can be none of that to see.
 */
INLINE vf sharp_share(const ray_set *set, vf roughness) {
    vf smoothness = vf_saturate(2 - roughness * (2 / FROSTED_ROUGHNESS));
    return vf_if(vf_less(vf_splat(0), set->open_weight), smoothness);
}

/* Sets `visible`, the share of the environment that is seen. Corrects `irradiance` if it is given,
 * and the `radiance` that `layer` reflects if that is. */
static void gather_bundles(const pass *p, receivers r, const specular_layer *layer, stream visible,
                           stream *irradiance, stream *radiance) {
    assert(!radiance || layer);
    const bundle *bundles = p->inputs->bundles;
    alignas(64) stream moved[3];
    r = step_towards_viewer(p, r, bundles->viewer_step, moved);
    FOR_EACH_VECTOR (i, r.count) {
        ray_set set;
        follow_rays_from(bundles, r, i, &set);
        vf_store(visible + i, set.open_weight / set.total_weight);
        if (!mask_any(set.any_hit) || (!irradiance && !radiance)) continue;
        v3 diffuse = v3_grey(vf_splat(0)), specular = diffuse;
        for (int k = 0; k < BUNDLES; k++) {
            ray_surprise s = compare_with_others(&set, k);
            if (irradiance)
                diffuse = v3_add(diffuse, estimate_irradiance(bundles + k, &set.rays[k], s,
                                                              v3_load(irradiance, i)));
            if (radiance)
                specular =
                    v3_add(specular,
                           estimate_radiance(bundles + k, &set.rays[k], s,
                                             v3_normalize(v3_load(layer->reflection, i)),
                                             vf_load(layer->roughness + i), v3_load(radiance, i)));
        }
        if (irradiance)
            v3_store(irradiance, i, v3_select(set.any_hit, diffuse, v3_load(irradiance, i)));
        if (!radiance) continue;
        v3 unblocked = v3_load(radiance, i);
        specular = v3_mix(specular, unblocked, sharp_share(&set, vf_load(layer->roughness + i)));
        v3_store(radiance, i, v3_select(set.any_hit, specular, unblocked));
    }
}

/* For bundles that have a reach. What the rays hit within that hides some of the probes' light. It
 * can only darken, since the probes know of whatever is bright, and a bright hit may be a leak.
 * `irradiance` may be NULL. */
static void gather_near_hits(const pass *p, receivers r, stream visible, stream *irradiance,
                             stream radiance[3]) {
    const bundle *bundles = p->inputs->bundles;
    alignas(64) stream moved[3];
    r = step_towards_viewer(p, r, bundles->viewer_step, moved);
    FOR_EACH_VECTOR (i, r.count) {
        v3 position = v3_load(r.positions, i), normal = v3_normalize(v3_load(r.normals, i));
        v3 around = v3_load(irradiance ? irradiance : radiance, i), left = v3_grey(vf_splat(1));
        v3 inverse = {1 / (around.x + 1e-20f), 1 / (around.y + 1e-20f), 1 / (around.z + 1e-20f)};
        for (const bundle *b = bundles; b < bundles + BUNDLES; b++) {
            ray one = follow_ray(b, position, normal);
            vf weight =
                vf_saturate(1 - one.distance * (1 / b->reach)) * one.cosine * (b->solid_angle / PI);
            v3 lost = v3_saturate(v3_sub(v3_grey(vf_splat(1)), v3_mul(one.light, inverse)));
            left = v3_sub(left, v3_scale(lost, weight));
        }
        vf_store(visible + i, left.y);
        if (irradiance) v3_store(irradiance, i, v3_mul(around, left));
        v3_store(radiance, i, v3_mul(v3_load(radiance, i), left));
    }
}

/* Corrects `irradiance` by one ray of the bundle before. Each bundle thus adds a bounce. The
 * normals must be of unit length. */
static void gather_earlier_bundle(const bundle *earlier, receivers r, stream irradiance[3]) {
    FOR_EACH_VECTOR (i, r.count) {
        ray one = follow_ray(earlier, v3_load(r.positions, i), v3_load(r.normals, i));
        v3_store(irradiance, i, v3_add(v3_scale(v3_load(irradiance, i), one.open), one.light));
    }
}

#endif
