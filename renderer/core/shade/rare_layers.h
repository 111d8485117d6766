/* Iridescence, anisotropy and diffuse transmission. Each changes the terms of a batch's base layer.
 */
#ifndef ADJ_SHADE_RARE_LAYERS_H
#define ADJ_SHADE_RARE_LAYERS_H

#include "brdf.h"
#include "environment_lookup.h"
#include "surface.h"

/* The colour of a path difference, over the visible spectrum. Each of the eye's responses is a
 * Gaussian in wavenumber, so its Fourier transform is one too (Belcour and Barla, 2017). */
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

/* Sets `f0` to what would give the film's reflectance at this view angle. */
static void add_iridescence(batch *b, const adj_material *m) {
    const adj_layers *l = m->layers;
    float ior = l->film_ior > 1 ? l->film_ior : 1.3f,
          film_f0 = (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1));
    for (size_t i = 0; i < b->count; i += LANES) {
        vf thickness = vf_mix(vf_splat(l->film_thickness_nm[0]), vf_splat(l->film_thickness_nm[1]),
                              mapped(b, m, MAP_FILM_THICKNESS, 1, 1, i));
        vf nv = vf_load(b->nv + i), grazing = vf_min(schlick(nv), vf_splat(0.99f)),
           top = vf_mix(vf_splat(film_f0), vf_splat(1), grazing);
        vf inner = vf_sqrt(1 - (1 - nv * nv) / (ior * ior)), path = 2 * ior * thickness * inner;
        v3 first = interference(path, vf_splat(0.5f)), second = interference(2 * path, vf_splat(0)),
           f0 = v3_load(b->f0, i);
        v3 film = {film_reflectance(top, f0.x, ior, inner, first.x, second.x),
                   film_reflectance(top, f0.y, ior, inner, first.y, second.y),
                   film_reflectance(top, f0.z, ior, inner, first.z, second.z)};
        film = v3_saturate(v3_scale(v3_sub(film, v3_grey(grazing)), 1 / (1 - grazing)));
        vf share = mapped(b, m, MAP_IRIDESCENCE, 0, l->iridescence, i) *
                   vf_saturate(thickness * (1.0f / 30));
        v3_store(b->f0, i, v3_mix(f0, film, share));
        vf_store(b->dielectric_f0 + i,
                 vf_mix(vf_load(b->dielectric_f0 + i), v3_largest(film), share));
    }
}

/* Brushed metal mirrors the environment as if its normal leant towards the eye along the grain. */
INLINE void describe_grain(batch *b, const adj_material *m, size_t i) {
    const adj_layers *l = m->layers;
    v3 n = v3_load(b->normal, i), view = v3_load(b->view, i),
       t = v3_load(b->varyings + VARYING_TANGENT, i),
       texel = {vf_splat(1), vf_splat(0.5f), vf_splat(1)};
    if (l->anisotropy_map.texture) texel = v3_load(b->texels[MAP_ANISOTROPY], i);
    vf x = 2 * texel.x - 1, y = 2 * texel.y - 1, c = vf_cosine(vf_splat(l->anisotropy_turns)),
       s = vf_cosine(vf_splat(l->anisotropy_turns - 0.25f));
    t = v3_normalize(v3_sub(t, v3_scale(n, v3_dot(n, t))));
    t = v3_normalize(v3_add(
        v3_scale(t, c * x - s * y),
        v3_scale(v3_cross(n, t), (s * x + c * y) * vf_load(b->varyings[VARYING_TANGENT + 3] + i))));
    vf strength = vf_saturate(l->anisotropy * texel.z),
       kept = 1 - strength * (1 - vf_load(b->roughness + i));
    v3 across = v3_cross(n, t),
       bent = v3_normalize(v3_sub(view, v3_scale(across, v3_dot(across, view))));
    bent = v3_normalize(v3_mix(bent, n, kept * kept * kept * kept));
    v3_store(b->direction, i, v3_sub(v3_scale(bent, 2 * v3_dot(bent, view)), view));
    v3_store(b->grain, i, t);
    vf_store(b->anisotropy + i, strength);
}

/* Sets `grain`, `anisotropy` and `through`. */
static void describe_layers(batch *b, const adj_material *m) {
    const adj_layers *l = m->layers;
    for (size_t i = 0; i < b->count; i += LANES) {
        v3 n = v3_load(b->normal, i);
        v3_store(
            b->grain, i,
            v3_normalize(v3_cross(n, (v3){n.y + 2, -n.x, n.z * n.x + 0.3f}))); /* any will do */
        vf_store(b->anisotropy + i, vf_splat(0));
        if (l->anisotropy > 0) describe_grain(b, m, i);
        vf share = l->diffuse_transmission > 0
                       ? mapped(b, m, MAP_DIFFUSE_TRANSMISSION, 3, l->diffuse_transmission, i)
                       : vf_splat(0);
        vf left = (1 - mapped(b, m, MAP_METALLIC_ROUGHNESS, 2, m->metallic, i)) *
                  (m->transmission > 0 ? 1 - mapped(b, m, MAP_TRANSMISSION, 0, m->transmission, i)
                                       : vf_splat(1));
        v3 colour = l->diffuse_transmission > 0
                        ? mapped_colour(b, m, MAP_DIFFUSE_TRANSMISSION_COLOUR,
                                        l->diffuse_transmission_colour, i)
                        : v3_grey(share);
        v3_store(b->through, i, v3_scale(colour, share * left));
        v3_store(b->diffuse, i, v3_scale(v3_load(b->diffuse, i), 1 - share));
    }
}

static void add_light_from_behind(batch *b, const adj_environment *e) {
    for (size_t i = 0; i < b->count; i += LANES)
        v3_store(b->layer, i, v3_negate(v3_load(b->normal, i)));
    look_up_radiance(b, e, b->layer, IRRADIANCE_LEVEL, b->layer);
    for (size_t i = 0; i < b->count; i += LANES)
        v3_store(
            b->colour, i,
            v3_add(v3_load(b->colour, i), v3_mul(v3_load(b->through, i), v3_load(b->layer, i))));
}

#endif
