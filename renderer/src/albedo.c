/* Out: how much of a uniform white surround the GGX and sheen lobes reflect, for each viewing angle
 * and roughness. Both are integrated over a Fibonacci spiral of half vectors. */
#include "environment.h"

#include "elementary.h"

enum { SAMPLES = 128 };

/* The viewer is in the x-z plane, so a half vector's y is never needed. */
typedef struct half_vectors {
    float ggx_x[SAMPLES], ggx_z[SAMPLES], ggx_weight[SAMPLES];
    float sheen_x[SAMPLES], sheen_z[SAMPLES], sheen_density[SAMPLES];
} half_vectors;

static void choose_half_vectors(float roughness, const float *azimuth_cos, half_vectors *h) {
    float alpha = roughness * roughness, sheen = max_f(roughness, MIN_SHEEN_ROUGHNESS);
    float sharpness = 1 / (sheen * sheen);
    for (int i = 0; i < SAMPLES; i++) {
        /* GGX's long tail decides the result at grazing angles, so it gets more than its share. */
        float t = ((float)i + 0.5f) / SAMPLES, tail = t * t;
        float cos2 = tail / (tail + alpha * alpha * (1 - tail));
        h->ggx_x[i] = sqrtf(1 - cos2) * azimuth_cos[i];
        h->ggx_z[i] = sqrtf(cos2);
        h->ggx_weight[i] = 2 * t;
        h->sheen_x[i] = sqrtf(1 - t * t) * azimuth_cos[i];
        h->sheen_z[i] = t;
        h->sheen_density[i] = (2 + sharpness) * (float)adj_power(1 - t * t, sharpness / 2);
    }
}

static wide_texel integrate(const half_vectors *h, float nv, float roughness) {
    float a2 = roughness * roughness * roughness * roughness, view_x = sqrtf(1 - nv * nv);
    float sums[3] = {0}, masking = sqrtf(nv * nv * (1 - a2) + a2);
    for (int i = 0; i < SAMPLES; i++) {
        float vh = view_x * h->ggx_x[i] + nv * h->ggx_z[i], nl = 2 * vh * h->ggx_z[i] - nv;
        if (nl > 0) {
            float visibility = 0.5f / (nl * masking + nv * sqrtf(nl * nl * (1 - a2) + a2));
            float weight = h->ggx_weight[i] * 4 * visibility * nl * vh / h->ggx_z[i];
            float f = 1 - vh, fresnel = f * f * f * f * f;
            sums[0] += weight * (1 - fresnel);
            sums[1] += weight * fresnel;
        }
        vh = view_x * h->sheen_x[i] + nv * h->sheen_z[i];
        nl = 2 * vh * h->sheen_z[i] - nv;
        if (nl > 0) sums[2] += h->sheen_density[i] * nl * vh / (nl + nv - nl * nv);
    }
    for (int i = 0; i < 3; i++) sums[i] = min_f(sums[i] / SAMPLES, 1);
    return pack_wide(sums);
}

void adj_integrate_albedo(wide_texel table[ALBEDO_SIZE * ALBEDO_SIZE]) {
    float azimuth_cos[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        double cosine, sine;
        adj_circle(i * 0.6180339887498949, &cosine, &sine);
        azimuth_cos[i] = (float)cosine;
    }
    for (int row = 0; row < ALBEDO_SIZE; row++) {
        float roughness = (float)row / (ALBEDO_SIZE - 1);
        half_vectors h;
        choose_half_vectors(roughness, azimuth_cos, &h);
        for (int column = 0; column < ALBEDO_SIZE; column++) {
            float nv = max_f((float)column / (ALBEDO_SIZE - 1), 0.01f);
            table[row * ALBEDO_SIZE + column] = integrate(&h, nv, roughness);
        }
    }
}
