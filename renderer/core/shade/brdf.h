/* The terms of glTF's BRDF (specification, appendix B, and the KHR_materials extensions).
 * Dot products are named by their vectors: normal, view, light and half vector. */
#ifndef ADJ_SHADE_BRDF_H
#define ADJ_SHADE_BRDF_H

#include "core/objects/environment.h"
#include "core/simd/maths.h"

/* How far Schlick's Fresnel term has gone from f0 to f90. */
INLINE vf schlick(vf cosine) {
    vf f = 1 - cosine, ff = f * f;
    return ff * ff * f;
}

/* The GGX distribution times Smith's height-correlated visibility. `a2` is the fourth power of the
 * roughness. The half vector is of any length, whose square is `hh`, which saves a square root. */
INLINE vf ggx(vf a2, vf nv, vf nl, vf nh, vf hh) {
    a2 = vf_max(a2, vf_splat(MIN_ROUGHNESS * MIN_ROUGHNESS * MIN_ROUGHNESS * MIN_ROUGHNESS));
    vf d = vf_max(hh - nh * nh, vf_splat(0)) + nh * nh * a2;
    vf masking = nl * vf_sqrt(nv * nv * (1 - a2) + a2) + nv * vf_sqrt(nl * nl * (1 - a2) + a2);
    return a2 * hh * hh / (2 * PI * d * d * masking + 1e-30f);
}

/* The same, stretched along the tangent `t`. All vectors have unit length. */
INLINE vf stretched_ggx(vf roughness, vf anisotropy, v3 n, v3 t, v3 v, v3 l, v3 h) {
    vf r = vf_max(roughness, vf_splat(MIN_ROUGHNESS)), narrow = r * r,
       wide = vf_mix(narrow, vf_splat(1), anisotropy * anisotropy);
    v3 b = v3_cross(n, t), slope = {v3_dot(t, h) / wide, v3_dot(b, h) / narrow, v3_dot(n, h)};
    v3 to_eye = {v3_dot(t, v) * wide, v3_dot(b, v) * narrow, vf_max(v3_dot(n, v), vf_splat(1e-3f))};
    v3 to_light = {v3_dot(t, l) * wide, v3_dot(b, l) * narrow, vf_saturate(v3_dot(n, l))};
    vf d = v3_dot(slope, slope), masking = to_light.z * vf_sqrt(v3_dot(to_eye, to_eye)) +
                                           to_eye.z * vf_sqrt(v3_dot(to_light, to_light));
    return 1 / (2 * PI * wide * narrow * d * d * masking);
}

/* max(cosine, 0), averaged over a light of that radius. */
INLINE vf soft_cosine(vf cosine, float softness) {
    vf risen = vf_clamp(cosine + softness, 0, 2 * softness);
    return vf_max(cosine, risen * risen * (0.25f / softness));
}

/* The Charlie distribution times Ashikhmin's visibility. */
INLINE vf charlie(vf roughness, vf nv, vf nl, vf nh) {
    vf r = vf_max(roughness, vf_splat(MIN_SHEEN_ROUGHNESS)), sharpness = 1 / (r * r);
    vf sine_power = vf_exp2(0.5f * sharpness * vf_log2(vf_max(1 - nh * nh, vf_splat(1e-8f))));
    return (2 + sharpness) * sine_power / (8 * PI * (nl + nv - nl * nv));
}

/* The share of a uniform environment that the specular lobe returns, counting the light that
 * bounces among the microfacets (Fdez-Aguera, "A Multiple-Scattering Microfacet Model for Real-Time
 * Image-based Lighting", 2019). Schlick's term averages 1/21 over the hemisphere. With f0 = f90 = 1
 * it is exactly one. */
INLINE vf specular_albedo(vf f0, vf f90, const vf table[2]) {
    vf average = f0 + (f90 - f0) * (1.0f / 21);
    return (f0 * table[0] + f90 * table[1]) / (1 - average * (1 - table[0] - table[1]));
}

#endif
