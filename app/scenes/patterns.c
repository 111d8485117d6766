#include "patterns.h"

#include "noise.h"
#include "shapes.h"

float marble_tone(float u, float v) {
    float cloud = fractal_noise(u, v, 4, 5);
    float vein = fabsf(fraction(2 * (u + v) + 2.6f * cloud) - 0.5f);
    return 0.9f + 0.14f * cloud - 0.08f * ease(0.06f, 0, vein) - 0.05f * ease(0.3f, 0, vein);
}

void paint_marble(float u, float v, vec4 rgba) {
    glm_vec3_scale((vec3){0.91f, 0.88f, 0.83f}, marble_tone(u, v), rgba);
}

/* 0 in the joints between cells and 1 inside them. `cell` tells one from another. */
static float masonry(float x, float y, vec2 joint, uint32_t *cell) {
    *cell = (uint32_t)x % 8 + 64 * (uint32_t)y;
    return ease(0.5f, 0.5f - joint[0], fabsf(fraction(x) - 0.5f)) *
           ease(0.5f, 0.5f - joint[1], fabsf(fraction(y) - 0.5f));
}

void paint_bricks(float u, float v, vec4 rgba) {
    uint32_t cell;
    float inside = masonry(8 * u + floorf(16 * v) / 2, 16 * v, (vec2){0.04f, 0.08f}, &cell);
    glm_vec3_lerp((vec3){0.74f, 0.52f, 0.38f}, (vec3){0.86f, 0.72f, 0.55f}, random_unit(cell),
                  rgba);
    glm_vec3_scale(rgba, (0.6f + 0.4f * inside) * (0.8f + 0.3f * fractal_noise(u, v, 32, 4)), rgba);
}

void paint_tiles(float u, float v, vec4 rgba) {
    uint32_t cell;
    float inside = masonry(4 * u, 4 * v, (vec2){0.02f, 0.02f}, &cell);
    glm_vec3_copy(
        (cell + cell / 64) % 2 ? (vec3){0.88f, 0.85f, 0.78f} : (vec3){0.25f, 0.38f, 0.42f}, rgba);
    glm_vec3_scale(rgba, (0.5f + 0.5f * inside) * marble_tone(u + random_unit(cell), v), rgba);
}

void paint_checks(float u, float v, vec4 rgba) {
    glm_vec3_copy((u < 0.5f) == (v < 0.5f) ? (vec3){0.9f, 0.9f, 0.87f} : (vec3){0.2f, 0.4f, 0.6f},
                  rgba);
}
