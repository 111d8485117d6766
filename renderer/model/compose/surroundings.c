#include "surroundings.h"

#include "model/base/maths.h"
#include "model/base/parallel.h"

#include <stdlib.h>

enum { MOST_ROWS = 192 };

typedef struct panorama {
    void (*radiance)(vec3 direction, vec3 out);
    size_t rows;
    vec2 compass[2 * MOST_ROWS];
    vec3 *pixels;
} panorama;

static const vec3 towards_sun = {-0.87597f, 0.43798f, 0.20209f};

/* A rectangle of light with soft edges, given its direction and its half-sizes as tangents. */
static float softbox(vec3 direction, vec3 centre, float half_width, float half_height) {
    vec3 across = {centre[2], 0, -centre[0]}, up;
    float ahead = glm_vec3_dot(direction, centre);
    if (ahead <= 0.2f) return 0;
    glm_vec3_normalize(across);
    glm_vec3_cross(centre, across, up);
    return glm_smoothstep(1.15f, 0.85f,
                          fabsf(glm_vec3_dot(direction, across)) / (ahead * half_width)) *
           glm_smoothstep(1.15f, 0.85f, fabsf(glm_vec3_dot(direction, up)) / (ahead * half_height));
}

static void studio(vec3 direction, vec3 out) {
    float walls = 0.2f + 0.2f * glm_smoothstep(-0.25f, 0.1f, direction[1]) +
                  0.12f * glm_smoothstep(0.1f, 0.9f, direction[1]);
    glm_vec3_fill(out, walls);
    glm_vec3_muladds((vec3){17.5f, 16.9f, 15.9f},
                     softbox(direction, (vec3){-0.44f, 0.72f, 0.537f}, 0.2f, 0.2f), out);
    glm_vec3_muladds((vec3){1.7f, 1.85f, 2.1f},
                     softbox(direction, (vec3){0.92f, 0.2f, 0.337f}, 0.22f, 0.55f), out);
    glm_vec3_muladds((vec3){2.6f, 2.6f, 2.7f},
                     softbox(direction, (vec3){-0.2f, 0.55f, -0.811f}, 0.7f, 0.16f), out);
}

/* From 0 to 1, with features about a unit wide: waves that bend each other. */
static float billows(float x, float y) {
    double bent_x = x + 0.35 * adj_sine(0.31 * y + 0.13 * x),
           bent_y = y + 0.35 * adj_sine(0.23 * x);
    return (float)(0.5 + 0.17 * adj_sine(0.37 * bent_x + 0.11 * bent_y) +
                   0.13 * adj_sine(0.43 * bent_y - 0.19 * bent_x + 0.3) +
                   0.07 * adj_sine(0.71 * bent_x + 0.83 * bent_y));
}

/* A round, tiled floor in the water, one unit below, so that metal has something to show. It is
 * darkest straight down, in the shade of what stands on it. */
static void lay_terrace(vec3 direction, vec3 out) {
    float x = direction[0] / fminf(direction[1], -0.01f),
          z = direction[2] / fminf(direction[1], -0.01f), radius = sqrtf(x * x + z * z);
    float chequer = (float)(adj_sine(0.45 * (x + z)) * adj_sine(0.45 * (x - z)));
    float softness = 0.08f + 0.03f * radius * radius;
    vec3 floor;
    glm_vec3_lerp((vec3){0.68f, 0.44f, 0.32f}, (vec3){0.26f, 0.25f, 0.25f},
                  glm_smoothstep(-softness, softness, chequer) * glm_smoothstep(3.3f, 3.1f, radius),
                  floor);
    glm_vec3_scale(floor, 0.45f + 0.55f * glm_smoothstep(0.3f, 0.8f, radius), floor);
    glm_vec3_lerp(out, floor, glm_smoothstep(4.4f, 4, radius), out);
}

/* Evening over the sea. */
static void sky(vec3 direction, vec3 out) {
    float height = fabsf(direction[1]);
    float sunward = 0.5f + 0.5f * glm_vec3_dot(direction, (float *)towards_sun);
    float glow = sunward * sunward;
    vec3 horizon, cloud;
    glm_vec3_lerp((vec3){0.52f, 0.27f, 0.29f}, (vec3){2.0f, 0.85f, 0.26f}, glow, horizon);
    glm_vec3_lerp(horizon, (vec3){0.17f, 0.21f, 0.40f},
                  glm_smoothstep(-0.05f, 0.11f + 0.24f * glow, height), out);
    glm_vec3_lerp(out, (vec3){0.065f, 0.13f, 0.31f}, glm_smoothstep(0.05f, 0.4f, height), out);
    if (direction[1] < 0) {
        glm_vec3_lerp(out, (vec3){0.02f, 0.05f, 0.08f}, glm_smoothstep(0, 0.14f, height), out);
        lay_terrace(direction, out);
        return;
    }
    float reach = 0.06f / (height + 0.12f);
    float cover =
        glm_smoothstep(0.35f, 0.95f, billows(14 * direction[0] * reach, 10 * direction[2] * reach));
    glm_vec3_lerp((vec3){0.5f, 0.27f, 0.3f}, (vec3){1.6f, 0.8f, 0.4f}, glow, cloud);
    glm_vec3_lerp(out, cloud,
                  0.7f * cover * glm_smoothstep(0.02f, 0.12f, height) *
                      glm_smoothstep(0.7f, 0.3f, height),
                  out);
    glm_vec3_muladds((vec3){2.0f, 1.2f, 0.5f}, glm_smoothstep(0.95f, 1.02f, sunward), out);
    glm_vec3_muladds((vec3){1075, 776, 458}, glm_smoothstep(0.9994f, 0.9998f, sunward), out);
}

static void white(vec3 direction, vec3 out) {
    (void)direction;
    glm_vec3_one(out);
}

static void paint_row(void *context, size_t row, uint32_t worker) {
    (void)worker;
    const panorama *p = context;
    double down = ((double)row + 0.5) / (double)(2 * p->rows);
    float y = (float)cosine(down), radius = (float)adj_sine(down);
    for (size_t i = 0; i < 2 * p->rows; i++)
        p->radiance((vec3){radius * p->compass[i][0], y, radius * p->compass[i][1]},
                    p->pixels[2 * p->rows * row + i]);
}

adj_status make_surroundings(adj_surroundings kind, uint32_t threads, adj_environment **out) {
    panorama p = {.radiance = white, .rows = 4};
    if (kind == ADJ_SURROUNDINGS_STUDIO) p = (panorama){.radiance = studio, .rows = 128};
    if (kind == ADJ_SURROUNDINGS_SKY) p = (panorama){.radiance = sky, .rows = MOST_ROWS};
    p.pixels = malloc(2 * p.rows * p.rows * sizeof *p.pixels);
    if (!p.pixels) return ADJ_ERROR_MEMORY;
    for (size_t i = 0; i < 2 * p.rows; i++) {
        double around = ((double)i + 0.5) / (double)(2 * p.rows) - 0.5;
        glm_vec2_copy((vec2){(float)cosine(around), (float)adj_sine(around)}, p.compass[i]);
    }
    parallel_for(threads, p.rows, paint_row, &p);
    adj_environment_desc desc = {.pixels = (float *)p.pixels,
                                 .width = (uint32_t)(2 * p.rows),
                                 .height = (uint32_t)p.rows,
                                 .threads = threads};
    adj_status status = adj_environment_create(&desc, out);
    free(p.pixels);
    return status;
}
