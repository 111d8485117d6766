/* Surface. In: a batch. Out: its shading normals, and the terms of its BRDF's base layer. */
#ifndef SHADE_SURFACE_H
#define SHADE_SURFACE_H

#include "core/state/pass.h"
#include "material_maps.h"

/* What one specular layer, the base or the clear coat, needs to find its reflection. */
typedef struct specular_layer {
    alignas(64) stream normal[3]; /* of unit length, after any normal map */
    stream reflection[3];         /* the view, mirrored about it */
    stream n_dot_v, roughness;
} specular_layer;

typedef struct surface {
    alignas(64) stream view[3]; /* towards the eye */
    specular_layer base;
    stream f0[3], f90; /* Fresnel reflectance, head on and at a grazing angle */
    stream dielectric_f0,
        dielectric_f90; /* the same without the metal: what the diffuse part loses */
    stream diffuse[3];
    /* Only for a material with anisotropy or diffuse transmission. */
    stream anisotropy, anisotropy_direction[3];
    stream diffuse_from_behind[3];
} surface;

INLINE float reflectance_head_on(float ior) {
    return (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1));
}

/* As in MikkTSpace, the frame is used as it was interpolated, and only the result is normalized.
 * A triangle's own tangent need not lie in the smooth surface, so it is first laid into it. */
static void apply_normal_map(const batch *restrict b, const adj_map *restrict map, map_slot slot,
                             stream *restrict out) {
    float strength = map_strength(map);
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 n = v3_load(vertex_normals_of(b), i), t = v3_load(tangents_of(b), i);
        v3 texel = mapped_normal(b, map->texture, slot, i);
        vf handedness = vf_load(tangents_of(b)[3] + i);
        vf x = texel.x * strength, y = texel.y * strength * handedness;
        v3 sideways = v3_add(v3_scale(t, x), v3_scale(v3_cross(n, t), y));
        v3_store(out, i, v3_add(sideways, v3_scale(n, texel.z - x * v3_dot(n, t))));
    }
}

/* Sets all of the layer but its roughness, through the normal map in `slot`. */
static void orient_layer(const batch *b, const adj_material *m, map_slot slot, const stream view[3],
                         specular_layer *out) {
    const adj_map *map = material_map(m, slot);
    if (map->texture) apply_normal_map(b, map, slot, out->normal);
    const stream *normals = map->texture ? (const stream *)out->normal : vertex_normals_of(b);
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3 n = v3_normalize(v3_load(normals, i)), v = v3_load(view, i);
        vf nv = v3_dot(n, v);
        v3_store(out->normal, i, n);
        v3_store(out->reflection, i, v3_sub(v3_scale(n, 2 * nv), v));
        vf_store(out->n_dot_v + i, vf_clamp(nv, 1e-3f, 1));
    }
}

INLINE v3 towards_eye(const pass *p, v3 position) {
    return v3_normalize(v3_sub(v3_splat(p->eye), v3_scale(position, vf_splat(p->eye[3]))));
}

static receivers step_towards_viewer(const pass *p, receivers r, float distance, stream moved[3]) {
    if (distance == 0) return r;
    FOR_EACH_VECTOR (i, r.count) {
        v3 position = v3_load(r.positions, i);
        v3_store(moved, i,
                 v3_add(position, v3_scale(towards_eye(p, position), vf_splat(distance))));
    }
    return (receivers){moved, r.normals, r.count};
}

/* `extended` is for a material with KHR_materials_specular or transmission. */
INLINE void describe_fragments(const pass *restrict p, const batch *restrict b,
                               const adj_material *restrict m, bool extended, surface *restrict out,
                               stream *restrict transmittance) {
    float f0 = reflectance_head_on(m->ior != 0 ? m->ior : 1.5f);
    FOR_EACH_VECTOR (i, b->fragments.count) {
        v3_store(out->view, i, towards_eye(p, v3_load(positions_of(b), i)));
        v3 base = v3_load(b->texels.base_colour, i);
        vf metallic = mapped(b, m, MAP_METALLIC_ROUGHNESS, IN_BLUE, m->metallic, i);
        vf specular = vf_splat(1);
        v3 dielectric = v3_grey(vf_splat(f0));
        if (extended && m->has_specular) {
            v3 colour = mapped_colour(b, m, MAP_SPECULAR_COLOUR, m->specular_colour, i);
            specular = mapped(b, m, MAP_SPECULAR, IN_ALPHA, m->specular, i);
            dielectric = v3_scale(v3_saturate(v3_mul(dielectric, colour)), specular);
        }
        vf roughness = mapped(b, m, MAP_METALLIC_ROUGHNESS, IN_GREEN, m->roughness, i);
        vf_store(out->base.roughness + i, vf_max(roughness, vf_splat(p->least_roughness)));
        v3_store(out->f0, i, v3_mix(dielectric, base, metallic));
        vf_store(out->f90 + i, extended ? vf_mix(specular, vf_splat(1), metallic) : specular);
        vf_store(out->dielectric_f0 + i, extended ? v3_largest(dielectric) : dielectric.x);
        vf_store(out->dielectric_f90 + i, specular);
        v3 entering = v3_scale(base, 1 - metallic);
        if (extended && m->transmission > 0) {
            vf transmission = mapped(b, m, MAP_TRANSMISSION, IN_RED, m->transmission, i);
            v3_store(transmittance, i, v3_scale(entering, transmission));
            entering = v3_scale(entering, 1 - transmission);
        }
        v3_store(out->diffuse, i, entering);
    }
}

/* `transmittance` is set only if the material has transmission. */
static void describe_surface(const pass *p, const batch *b, const adj_material *m, surface *out,
                             stream transmittance[3]) {
    if (m->has_specular || m->transmission > 0)
        describe_fragments(p, b, m, true, out, transmittance);
    else
        describe_fragments(p, b, m, false, out, transmittance);
    orient_layer(b, m, MAP_NORMAL, out->view, &out->base);
}

#endif
