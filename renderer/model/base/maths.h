/* Elementary functions from + - * / alone. The C library's may round differently on another CPU,
 * and so may the cglm functions that call them; that would change pixels. */
#ifndef MODEL_BASE_MATHS_H
#define MODEL_BASE_MATHS_H

#include <cglm/cglm.h>
#include <stdint.h>

#define TURN 6.283185307179586 /* radians */

/* Angles are in turns. */
double sine(double turns);
double cosine(double turns);
double angle_of(double x, double y);

double power_of_two(double exponent);
/* For a base above zero; otherwise the result is zero. */
double power(double base, double exponent);

float srgb_to_linear(float x);
void colour_from_hex(uint32_t rrggbb, float linear[3]);

void rotation_about(float x, float y, float z, double turns, versor out);

/* From 0 at `from` to 1 at `to`, level at both ends. */
static inline float ease(float from, float to, float x) {
    float t = glm_clamp_zo((x - from) / (to - from));
    return t * t * (3 - 2 * t);
}

/* One component of a normal, from -1 to 1, as normal maps store it. */
static inline uint8_t normal_to_byte(float x) {
    return (uint8_t)(127.5f * fminf(fmaxf(x, -1), 1) + 128);
}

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
