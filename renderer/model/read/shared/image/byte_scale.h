/* Rounds floats from 0 to 1 to bytes, evenly or by the sRGB curve. */
#ifndef READ_IMAGE_BYTE_SCALE_H
#define READ_IMAGE_BYTE_SCALE_H

#include "model/base/maths.h"

typedef struct byte_scale {
    float least[256]; /* that gives each byte */
} byte_scale;

static inline byte_scale make_byte_scale(bool is_srgb) {
    byte_scale scale = {{0}};
    for (int i = 1; i < 256; i++) {
        float halfway = ((float)i - 0.5f) / 255;
        scale.least[i] = is_srgb ? srgb_to_linear(halfway) : halfway;
    }
    return scale;
}

static inline uint8_t byte_on_scale(const byte_scale *scale, float value) {
    unsigned byte = 0;
    for (unsigned step = 128; step; step /= 2)
        byte += value >= scale->least[byte + step] ? step : 0;
    return (uint8_t)byte;
}

#endif
