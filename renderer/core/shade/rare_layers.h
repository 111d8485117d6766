/* Iridescence, anisotropy and diffuse transmission. Each changes the terms of a batch's base layer.
 */
#ifndef ADJ_SHADE_RARE_LAYERS_H
#define ADJ_SHADE_RARE_LAYERS_H

#include "brdf.h"
#include "environment_lookup.h"
#include "surface.h"

/* The colour of a path difference, over the visible spectrum. Each of the eye's responses is a
 * Gaussian in wavenumber, so its Fourier transform is one too (Belcour and Barla, "A Practical
 * Extension to Microfacet Theory for the Modeling of Varying Iridescence", 2017). */
static v3 interference(vf path_nm, vf shift_turns) {
    static const float lobes[4][3] = {/* a weight, cycles a nanometre, and their variance */
                                      {0.8466f, 1.681e-3f, 4.3278e-9f},
                                      {1.0002f, 1.7953e-3f, 9.3046e-9f},
                                      {1.0011f, 2.2084e-3f, 6.6121e-9f},
                                      {0.1539f, 2.2399e-3f, 4.5282e-9f}};
    static const float to_rgb[3][3] = {{3.24045f, -1.53714f, -0.49853f},
                                       {-0.96927f, 1.87601f, 0.04156f},
                                       {0.05564f, -0.20403f, 1.05723f}};
    vf xyz[4];
    for (int k = 0; k < 4; k++)
        xyz[k] = lobes[k][0] * vf_cosine(lobes[k][1] * path_nm + shift_turns) *
                 vf_exp2(-4 * PI * PI * 1.442695f * lobes[k][2] * path_nm * path_nm);
    return transform_vector(to_rgb, (v3){xyz[0] + xyz[3], xyz[1], xyz[2]});
}

/* Airy's sum over the light that goes to and fro in a film, on a base whose own f0 is given. */
INLINE vf film_reflectance(vf top, vf base_f0, float film_ior, vf inner_cosine, vf first,
                           vf second) {
    vf root = vf_sqrt(vf_clamp(base_f0, 0, 0.9999f)), base_ior = (1 + root) / (1 - root),
       amplitude = (base_ior - film_ior) / (base_ior + film_ior);
    vf bottom = vf_mix(amplitude * amplitude, vf_splat(1), schlick(inner_cosine)),
       round_trip = vf_clamp(top * bottom, 1e-5f, 0.9999f);
    vf returned = (1 - top) * (1 - top) * bottom / (1 - round_trip),
       swing = 2 * (returned - (1 - top));
    /* Reflection off a thinner medium keeps its phase, and so reverses the odd terms. */
    return vf_saturate(
        top + returned +
        swing * (vf_with_sign(vf_sqrt(round_trip), amplitude) * first + round_trip * second));
}

/* Sets the surface's f0 to what would give the film's reflectance at this view angle. */
static void add_iridescence(const batch *b, const adj_material *m, surface *s) {
    const float full_film_nm = 30; /* a thinner film fades away */
    const adj_layers *l = m->layers;
    float ior = l->film_ior >= 1 ? fmaxf(l->film_ior, 1.0001f) : 1.3f,
          film_f0 = reflectance_head_on(ior);
    FOR_EACH_VECTOR (i, b->fragments.count) {
        vf thickness = vf_mix(vf_splat(l->film_thickness_nm[0]), vf_splat(l->film_thickness_nm[1]),
                              mapped(b, m, MAP_FILM_THICKNESS, IN_GREEN, 1, i));
        vf nv = vf_load(s->base.n_dot_v + i), grazing = vf_min(schlick(nv), vf_splat(0.99f));
        vf top = vf_mix(vf_splat(film_f0), vf_splat(1), grazing);
        vf inner_cosine = vf_sqrt(1 - (1 - nv * nv) / (ior * ior));
        vf path_nm = 2 * ior * thickness * inner_cosine;
        v3 first = interference(path_nm, vf_splat(0.5f)),
           second = interference(2 * path_nm, vf_splat(0));
        v3 f0 = v3_load(s->f0, i);
        v3 film = {film_reflectance(top, f0.x, ior, inner_cosine, first.x, second.x),
                   film_reflectance(top, f0.y, ior, inner_cosine, first.y, second.y),
                   film_reflectance(top, f0.z, ior, inner_cosine, first.z, second.z)};
        /* Schlick's formula, solved for f0. */
        film = v3_saturate(v3_scale(v3_sub(film, v3_grey(grazing)), 1 / (1 - grazing)));
        vf share = mapped(b, m, MAP_IRIDESCENCE, IN_RED, l->iridescence, i) *
                   vf_saturate(thickness * (1 / full_film_nm));
        v3_store(s->f0, i, v3_mix(f0, film, share));
        vf_store(s->dielectric_f0 + i,
                 vf_mix(vf_load(s->dielectric_f0 + i), v3_largest(film), share));
    }
}

/* Brushed metal mirrors the environment as if its normal leant towards the eye along the grain: the
 * bent normal of KHR_materials_anisotropy. */
INLINE void add_anisotropy(const batch *b, const adj_layers *l, size_t i, surface *s) {
    v3 n = v3_load(s->base.normal, i), view = v3_load(s->view, i), t = v3_load(tangents_of(b), i);
    v3 texel = {vf_splat(1), vf_splat(0.5f), vf_splat(1)};
    if (l->anisotropy_map.texture) texel = v3_load(b->texels.maps[MAP_ANISOTROPY], i);
    vf x = 2 * texel.x - 1, y = 2 * texel.y - 1, handedness = vf_load(tangents_of(b)[3] + i);
    vf cosine = vf_cosine(vf_splat(l->anisotropy_turns)),
       sine = vf_cosine(vf_splat(l->anisotropy_turns - 0.25f));
    t = v3_normalize(v3_sub(t, v3_scale(n, v3_dot(n, t))));
    t = v3_normalize(v3_add(v3_scale(t, cosine * x - sine * y),
                            v3_scale(v3_cross(n, t), (sine * x + cosine * y) * handedness)));
    vf strength = vf_saturate(l->anisotropy * texel.z);
    vf kept = 1 - strength * (1 - vf_load(s->base.roughness + i));
    v3 across = v3_cross(n, t);
    v3 bent = v3_normalize(v3_sub(view, v3_scale(across, v3_dot(across, view))));
    bent = v3_normalize(v3_mix(bent, n, kept * kept * kept * kept));
    v3_store(s->base.reflection, i, v3_sub(v3_scale(bent, 2 * v3_dot(bent, view)), view));
    v3_store(s->anisotropy_direction, i, t);
    vf_store(s->anisotropy + i, strength);
}

/* The lobe is round, so any direction in the surface will do. */
INLINE void add_no_anisotropy(size_t i, surface *s) {
    v3 n = v3_load(s->base.normal, i), not_parallel = {n.y + 2, -n.x, n.z * n.x + 0.3f};
    v3_store(s->anisotropy_direction, i, v3_normalize(v3_cross(n, not_parallel)));
    vf_store(s->anisotropy + i, vf_splat(0));
}

INLINE void add_diffuse_transmission(const batch *b, const adj_material *m, size_t i, surface *s) {
    const adj_layers *l = m->layers;
    vf share = mapped(b, m, MAP_DIFFUSE_TRANSMISSION, IN_ALPHA, l->diffuse_transmission, i);
    vf diffuse_part = 1 - mapped(b, m, MAP_METALLIC_ROUGHNESS, IN_BLUE, m->metallic, i);
    if (m->transmission > 0)
        diffuse_part *= 1 - mapped(b, m, MAP_TRANSMISSION, IN_RED, m->transmission, i);
    v3 colour =
        mapped_colour(b, m, MAP_DIFFUSE_TRANSMISSION_COLOUR, l->diffuse_transmission_colour, i);
    v3_store(s->diffuse_from_behind, i, v3_scale(colour, share * diffuse_part));
    v3_multiply_by(s->diffuse, i, 1 - share);
}

INLINE bool has_extended_base(const adj_material *m) {
    return layers_of(m)->anisotropy > 0 || layers_of(m)->diffuse_transmission > 0;
}

/* Sets the parts of the surface that only LOBE_EXTENDED_BASE reads. */
static void extend_base(const batch *b, const adj_material *m, surface *s) {
    assert(has_extended_base(m));
    const adj_layers *l = m->layers;
    FOR_EACH_VECTOR (i, b->fragments.count) {
        if (l->anisotropy > 0)
            add_anisotropy(b, l, i, s);
        else
            add_no_anisotropy(i, s);
        if (l->diffuse_transmission > 0)
            add_diffuse_transmission(b, m, i, s);
        else
            v3_store(s->diffuse_from_behind, i, v3_grey(vf_splat(0)));
    }
}

static void add_environment_from_behind(const adj_environment *e, const surface *s, size_t count,
                                        stream colour[3]) {
    alignas(64) stream backwards[3], irradiance[3];
    FOR_EACH_VECTOR (i, count) v3_store(backwards, i, v3_negate(v3_load(s->base.normal, i)));
    sample_irradiance(e, backwards, count, irradiance);
    FOR_EACH_VECTOR (i, count)
        v3_add_to(colour, i, v3_mul(v3_load(s->diffuse_from_behind, i), v3_load(irradiance, i)));
}

#endif
