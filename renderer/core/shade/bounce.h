/* Bounce. In: a batch of a ray bundle. Out: the light that leaves its front and its back, which are
 * taken to be matt. */
#ifndef SHADE_BOUNCE_H
#define SHADE_BOUNCE_H

#include "bundle_lookup.h"
#include "direct_light.h"
#include "probe_lookup.h"

/* What has bounced before comes from the probes, or else from the bundle before. The very first
 * bundle cannot know what hides the environment. If it took all of that, a closed room would glow.
 */
static void find_earlier_light(const pass *p, receivers r, stream irradiance[3]) {
    const adj_environment *e = p->frame->environment;
    const bundle *earlier = p->inputs->bundles;
    if (e && (earlier || p->frame->probes))
        sample_irradiance(e, r.normals, r.count, irradiance);
    else
        v3_fill(irradiance, r.count, 0);
    if (p->frame->probes) {
        probe_light probes;
        sample_probes(p, r, &probes);
        apply_probes(&probes, r.count, irradiance);
    } else if (earlier) {
        gather_earlier_bundle(earlier, r, irradiance);
    }
}

static void light_matt_side(const pass *p, const batch *b, const adj_material *m, receivers r,
                            stream out[3]) {
    alignas(64) stream irradiance[3];
    visibility v;
    fill_stream(v.environment, BATCH, 1);
    find_earlier_light(p, r, irradiance);
    if (any_light_has_the_shadow(p)) find_key_visibility(p, r, &v);
    add_direct_light(p, r, (lobe){LOBE_MATT, .normal = r.normals}, &v, irradiance);
    FOR_EACH_VECTOR (i, r.count) {
        v3 reflected =
            v3_mul(v3_saturate(v3_load(b->texels.base_colour, i)), v3_load(irradiance, i));
        v3_store(out, i, v3_add(reflected, mapped_colour(b, m, MAP_EMISSIVE, m->emissive, i)));
    }
}

/* Along the ray, on the side that the normal points to. */
static receivers step_off_surface(const pass *p, receivers r, float distance, stream moved[3]) {
    FOR_EACH_VECTOR (i, r.count) {
        v3 axis = v3_splat(p->eye);
        vf step = vf_with_sign(vf_splat(distance), v3_dot(axis, v3_load(r.normals, i)));
        v3_store(moved, i, v3_add(v3_load(r.positions, i), v3_scale(axis, step)));
    }
    return (receivers){moved, r.normals, r.count};
}

/* A refinement's normals all face one end of the bundle, and its backs are seen from the other end.
 * For probes they are the surface's own, and only a sheet has light on its back. */
static receivers step_out(const pass *p, receivers r, bool is_back, stream moved[3]) {
    const float shadow_texels = 2; /* as in viewer_step_texels() */
    const shadow_map *map = &p->inputs->shadow;
    if (p->fill)
        return step_off_surface(
            p, r, shadow_texels * (map->cascade_count ? map->cascades : map)->texel_size, moved);
    float step = bundle_drawn_by(p)->viewer_step;
    return step_towards_viewer(p, r, is_back ? -step : step, moved);
}

static void light_for_bundle(const pass *p, const batch *b, const adj_material *m, shaded *out) {
    alignas(64) stream normals[3], moved[3];
    receivers r = {positions_of(b), normals, b->fragments.count};
    FOR_EACH_VECTOR (i, r.count)
        v3_store(normals, i, v3_normalize(v3_load(vertex_normals_of(b), i)));
    light_matt_side(p, b, m, step_out(p, r, false, moved), out->colour);
    if (p->fill && !m->double_sided) return;
    FOR_EACH_VECTOR (i, r.count) v3_store(normals, i, v3_negate(v3_load(normals, i)));
    light_matt_side(p, b, m, step_out(p, r, true, moved), out->back_colour);
}

#endif
