/* Out: how much of a uniform white surround the GGX and sheen lobes reflect, for each viewing angle
 * and roughness. Both are integrated over a Fibonacci spiral of half vectors. */
#include "albedo.h"

#include "core/base/elementary.h"

enum { SAMPLES = 128 };

/* The viewer is in the x-z plane, so a half vector's y is never needed. */
typedef struct half_vectors {
    float ggx_x[SAMPLES], ggx_z[SAMPLES], ggx_weight[SAMPLES];
    float sheen_x[SAMPLES], sheen_z[SAMPLES], sheen_density[SAMPLES];
} half_vectors;

static void choose_half_vectors(float roughness, half_vectors *h) {
    float alpha = roughness * roughness, sheen = max_f(roughness, MIN_SHEEN_ROUGHNESS);
    float sharpness = 1 / (sheen * sheen);
    for (int i = 0; i < SAMPLES; i++) {
        double azimuth_cos, azimuth_sin;
        adj_circle(i * 0.6180339887498949, &azimuth_cos, &azimuth_sin);
        /* GGX's long tail decides the result at grazing angles, so it gets more than its share. */
        float t = ((float)i + 0.5f) / SAMPLES, tail = t * t;
        float cos2 = tail / (tail + alpha * alpha * (1 - tail));
        h->ggx_x[i] = sqrtf(1 - cos2) * (float)azimuth_cos;
        h->ggx_z[i] = sqrtf(cos2);
        h->ggx_weight[i] = 2 * t;
        h->sheen_x[i] = sqrtf(1 - t * t) * (float)azimuth_cos;
        h->sheen_z[i] = t;
        h->sheen_density[i] = (2 + sharpness) * (float)adj_power(1 - t * t, sharpness / 2);
    }
}

static float positive(float x) { return 0.5f * (x + fabsf(x)); }

/* The terms are worked out apart from their sums, and without branches, so that they vectorize. */
static void integrate(const half_vectors *h, float nv, float roughness, float sums[3]) {
    float a2 = roughness * roughness * roughness * roughness, view_x = sqrtf(1 - nv * nv);
    float masking = sqrtf(nv * nv * (1 - a2) + a2), terms[3][SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        float vh = view_x * h->ggx_x[i] + nv * h->ggx_z[i];
        float nl = positive(2 * vh * h->ggx_z[i] - nv);
        float shadowing = nl * masking + nv * sqrtf(nl * nl * (1 - a2) + a2);
        float weight = h->ggx_weight[i] * 2 * nl * vh / (shadowing * h->ggx_z[i]);
        float f = 1 - vh, fresnel = f * f * f * f * f;
        terms[0][i] = weight * (1 - fresnel);
        terms[1][i] = weight * fresnel;
        vh = view_x * h->sheen_x[i] + nv * h->sheen_z[i];
        nl = positive(2 * vh * h->sheen_z[i] - nv);
        terms[2][i] = h->sheen_density[i] * nl * vh / (nl + nv - nl * nv);
    }
    for (int i = 0; i < SAMPLES; i++)
        for (int k = 0; k < 3; k++) sums[k] += terms[k][i] / SAMPLES;
}

/* A value is a corner of up to four cells. */
static void store_corner(albedo_cell *table, int function, int column, int row, float value) {
    for (int up = 0; up < 2 && up <= row; up++) {
        for (int left = 0; left < 2 && left <= column; left++) {
            albedo_cell *cell = &table[(row - up) * ALBEDO_SIZE + column - left];
            cell->corners[function][left][up] = to_wide(value);
        }
    }
}

void adj_integrate_albedo(adj_environment *e, int row) {
    float roughness = (float)row / (ALBEDO_SIZE - 1);
    half_vectors h;
    choose_half_vectors(roughness, &h);
    for (int column = 0; column < ALBEDO_SIZE; column++) {
        float sums[3] = {0};
        integrate(&h, max_f((float)column / (ALBEDO_SIZE - 1), 0.01f), roughness, sums);
        store_corner(e->albedo[ALBEDO_GGX], 0, column, row, sums[0]);
        store_corner(e->albedo[ALBEDO_GGX], 1, column, row, sums[1]);
        store_corner(e->albedo[ALBEDO_SHEEN], 0, column, row, sums[2]);
    }
}
