/* In: a batch lit by the whole environment. Out: the same, with what the pass's ray bundles find in
 * its way taken off, and their light put in its place.
 *
 * Four rays are few, so each is weighed against the mean of the other three, and only its
 * difference from that is an estimate. Open ground and a closed room then have no noise, and the
 * mean of many passes has no bias. One pass may come out negative. */
#ifndef ADJ_SHADE_BUNDLE_LOOKUP_H
#define ADJ_SHADE_BUNDLE_LOOKUP_H

#include "core/state/lighting.h"
#include "core/state/vectors.h"

/* In texels, off the surface: more than half a texel's diagonal, so that it never hides itself. */
#define BUNDLE_LIFT 0.9f

/* Rays are too few for a sharper reflection than this GGX alpha. */
#define LEAST_GATHERED_ALPHA 0.22f

typedef struct ray {
    vf open, cosine; /* 1 or 0; to the normal */
    v3 light;        /* of what it hits */
    vmask backwards; /* against the axis */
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
       depth = vi_round(vf_saturate(at.z) * 65535);
    int32_t places[LANES];
    vi_store(places, texel);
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
    return r;
}

/* GGX as a density of directions, given the cosine to the mirror direction. */
INLINE vf reflection_density(vf roughness, vf cosine) {
    vf alpha = vf_max(roughness * roughness, vf_splat(LEAST_GATHERED_ALPHA)), a2 = alpha * alpha,
       d = (1 + cosine) * (a2 - 1) / 2 + 1;
    return a2 / (4 * PI * d * d);
}

/* Changes `irradiance`, and with `shiny` also `radiance`. Sets `open`. */
static void gather_bundles(batch *b, const bundle *bundles, bool shiny) {
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 position = v3_load(b->varyings + VARYING_POSITION, i),
           smooth = v3_normalize(v3_load(b->varyings + VARYING_NORMAL, i));
        ray rays[BUNDLES];
        vf cosines = vf_splat(0), opens = cosines, shut = cosines;
        v3 lights = v3_grey(cosines);
        for (int k = 0; k < BUNDLES; k++) {
            rays[k] = follow_ray(bundles + k, position, smooth);
            cosines += rays[k].cosine + 0.01f;
            opens += rays[k].open * (rays[k].cosine + 0.01f);
            lights = v3_add(lights, v3_scale(rays[k].light, rays[k].cosine + 0.01f));
            shut += 1 - rays[k].open;
        }
        vf_store(b->open + i, opens / cosines);
        vmask touched = vf_less(vf_splat(0), shut);
        if (!mask_any(touched)) continue;
        v3 sky = v3_load(b->irradiance, i), diffuse = v3_grey(vf_splat(0)), mirrored = diffuse;
        for (int k = 0; k < BUNDLES; k++) {
            const bundle *from = bundles + k;
            vf own = rays[k].cosine + 0.01f, others = 1 / (cosines - own),
               usually_open = (opens - rays[k].open * own) * others;
            v3 usual_light = v3_scale(v3_sub(lights, v3_scale(rays[k].light, own)), others),
               more_light = v3_sub(rays[k].light, usual_light);
            v3 environment = v3_select(rays[k].backwards, v3_splat(from->radiance[1]),
                                       v3_splat(from->radiance[0]));
            v3 more = v3_add(v3_scale(environment, rays[k].open - usually_open), more_light);
            v3 usual = v3_add(v3_scale(sky, usually_open), usual_light);
            diffuse =
                v3_add(diffuse, v3_add(v3_scale(more, rays[k].cosine * (from->solid_angle / PI)),
                                       v3_scale(usual, vf_splat(1.0f / BUNDLES))));
            if (!shiny) continue;
            vf cosine = row_times_vector(from->axis, v3_normalize(v3_load(b->direction, i)));
            vf weight = reflection_density(vf_load(b->roughness + i),
                                           vf_select(rays[k].backwards, -cosine, cosine)) *
                        from->solid_angle;
            v3 seen = v3_scale(v3_load(b->radiance, i), (rays[k].open - usually_open) * weight +
                                                            usually_open * (1.0f / BUNDLES));
            mirrored = v3_add(
                mirrored, v3_add(seen, v3_add(v3_scale(more_light, weight),
                                              v3_scale(usual_light, vf_splat(1.0f / BUNDLES)))));
        }
        v3_store(b->irradiance, i, v3_select(touched, diffuse, sky));
        if (shiny) v3_store(b->radiance, i, v3_select(touched, mirrored, v3_load(b->radiance, i)));
    }
}

/* Changes `irradiance` by one ray of the bundle before. Each bundle thus adds a bounce. */
static void gather_earlier_bundle(batch *b, const bundle *earlier) {
    for (size_t i = 0; i < b->count; i += LANES) {
        ray r =
            follow_ray(earlier, v3_load(b->varyings + VARYING_POSITION, i), v3_load(b->normal, i));
        v3_store(b->irradiance, i, v3_add(v3_scale(v3_load(b->irradiance, i), r.open), r.light));
    }
}

#endif
