#include "underlay.h"

#include "model/base/maths.h"

#include <string.h>

static uint8_t nearest_code(const float linear[256], float light) {
    size_t code = 0;
    for (size_t step = 128; step > 0; step /= 2)
        if (linear[code + step - 1] + linear[code + step] <= 2 * light) code += step;
    return (uint8_t)code;
}

static void lay_pixel(const float linear[256], const uint8_t behind[4], uint8_t pixel[4]) {
    float front = (float)pixel[3] / 255, back = (1 - front) * (float)behind[3] / 255;
    for (int c = 0; c < 3; c++)
        pixel[c] = nearest_code(linear, (front * linear[pixel[c]] + back * linear[behind[c]]) /
                                            (front + back));
    pixel[3] = (uint8_t)(255 * (front + back) + 0.5f);
}

void lay_over_background(const adj_picture *picture) {
    float linear[256];
    for (int code = 0; code < 256; code++) linear[code] = srgb_to_linear((float)code / 255);
    size_t count = (size_t)picture->width * picture->height;
    const uint8_t(*behind)[4] = picture->background;
    uint8_t(*pixels)[4] = picture->pixels;
    if (pixels) {
        for (size_t i = 0; i < count; i++) {
            if (pixels[i][3] == 0)
                memcpy(pixels[i], behind[i], sizeof *pixels);
            else if (pixels[i][3] < 255)
                lay_pixel(linear, behind[i], pixels[i]);
        }
    }
    for (size_t i = 0; picture->light && i < count; i++) {
        float *light = picture->light + 4 * i, back = (1 - light[3]) * (float)behind[i][3] / 255;
        for (int c = 0; c < 3; c++)
            light[c] += back * linear[behind[i][picture->format == ADJ_FORMAT_BGRA8 ? 2 - c : c]];
        light[3] += back;
    }
}
