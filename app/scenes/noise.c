#include "noise.h"

static float value_noise(float u, float v, uint32_t cells) {
    float x = (u + 64) * (float)cells, y = (v + 64) * (float)cells, corners[4];
    uint32_t left = (uint32_t)x, top = (uint32_t)y;
    for (uint32_t i = 0; i < 4; i++)
        corners[i] = random_unit(((left + i % 2) & (cells - 1)) +
                                 4099 * ((top + i / 2) & (cells - 1)) + cells * 7919);
    float across = glm_smooth(x - (float)left), down = glm_smooth(y - (float)top);
    return glm_lerp(glm_lerp(corners[0], corners[1], across),
                    glm_lerp(corners[2], corners[3], across), down);
}

float fractal_noise(float u, float v, uint32_t cells, int octaves) {
    float sum = 0, weight = 1, total = 0;
    for (int i = 0; i < octaves; i++) {
        sum += weight * value_noise(u, v, cells << i);
        total += weight;
        weight /= 2;
    }
    return sum / total;
}
