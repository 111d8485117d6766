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

#endif
