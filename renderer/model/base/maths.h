/* Elementary functions from + - * / alone. The C library's may round differently on another CPU,
 * and so may the cglm functions that call them; that would change pixels. */
#ifndef MODEL_BASE_MATHS_H
#define MODEL_BASE_MATHS_H

#include "maths/transforms.h"

double power_of_two(double exponent);
float srgb_to_linear(float x);
void colour_from_hex(uint32_t rrggbb, float linear[3]);

/* One component of a normal, from -1 to 1, as normal maps store it. */
static inline uint8_t normal_to_byte(float x) {
    return (uint8_t)(127.5f * fminf(fmaxf(x, -1), 1) + 128);
}

static inline double dot_doubles(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline void cross_doubles(const double a[3], const double b[3], double out[3]) {
    for (int k = 0; k < 3; k++)
        out[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
}

static inline double triangle_area(const double corners[3][3]) {
    double sides[2][3], normal[3];
    for (int i = 0; i < 6; i++) sides[i / 3][i % 3] = corners[1 + i / 3][i % 3] - corners[0][i % 3];
    cross_doubles(sides[0], sides[1], normal);
    return sqrt(dot_doubles(normal, normal)) / 2;
}

#endif
