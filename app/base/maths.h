/* Small helpers for scenes and overlays. Angles are in turns. */
#ifndef BASE_MATHS_H
#define BASE_MATHS_H

#include "maths/transforms.h"

static inline void rotation_about(float x, float y, float z, double turns, versor out) {
    glm_vec3_scale_as((vec3){x, y, z}, (float)adj_sine(turns / 2), out);
    out[3] = (float)cosine(turns / 2);
}

/* From 0 at `from` to 1 at `to`, level at both ends. */
static inline float ease(float from, float to, float x) { return glm_smoothstep(from, to, x); }

static inline int min_int(int a, int b) { return a < b ? a : b; }
static inline int max_int(int a, int b) { return a > b ? a : b; }
static inline int clamp_int(int x, int low, int high) { return max_int(low, min_int(x, high)); }

static inline uint32_t scramble(uint32_t x) {
    x = (x ^ x >> 16) * 0x45d9f3bU;
    x = (x ^ x >> 15) * 0x2c1b3c6dU;
    return x ^ x >> 16;
}

/* A number from 0 to 1 that depends on the seed alone. */
static inline float random_unit(uint32_t seed) {
    return (float)(scramble(seed + 1) >> 8) * 0x1p-24f;
}

#endif
