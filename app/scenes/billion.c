/* A plain of a thousand pagodas, which only levels of detail can draw in real time. */
#include "noise.h"
#include "pagoda.h"
#include "shapes.h"

enum { SIDE = 32, PATH_SECONDS = 48 };

#define SPACING 3.0f
#define GREAT_SCALE 5.0f

/* Its cells are small in the middle, and grow towards the horizon. */
static void plain_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float x = 2 * u - 1, z = 2 * v - 1;
    set_point(out, x * (70 + 3000 * x * x * x * x * x * x), 0,
              z * (70 + 3000 * z * z * z * z * z * z));
}

static part *add_plain(set *s) {
    const float repeat = 512;
    part *p = add_surface(s, (surface){plain_point, NULL, 96, .rows = 96},
                          new_material(s, &(adj_material){.roughness = 1}));
    vec4 *colours = allocate_while_building(s, p->geometry.vertex_count, sizeof *colours);
    for (size_t i = 0; i < p->geometry.vertex_count; i++) {
        const float *at = p->geometry.positions + 3 * i;
        float dryness = ease(
            0.35f, 0.7f, fractal_noise(fraction(at[0] / repeat), fraction(at[2] / repeat), 64, 2));
        glm_vec3_lerp((vec3){0.09f, 0.14f, 0.03f}, (vec3){0.3f, 0.22f, 0.08f}, dryness, colours[i]);
        colours[i][3] = 1;
    }
    p->geometry.colours = *colours;
    p->geometry.uvs[0] = NULL;
    p->casts_no_shadow = true;
    return p;
}

static void build(set *s) {
    part *ground = add_plain(s), *pagoda = add_pagoda(s);
    place(s, NULL, ground, GLM_VEC3_ZERO, 1);
    place(s, NULL, pagoda, GLM_VEC3_ZERO, GREAT_SCALE);
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        uint32_t column = i % SIDE, row = i / SIDE;
        float size = random_unit(3 * i), scale = 0.6f + 1.3f * size * size * size,
              room = SPACING - 0.95f * scale;
        vec3 at = {
            ((float)column - (SIDE - 1) / 2.0f) * SPACING + (random_unit(3 * i + 1) - 0.5f) * room,
            0, ((float)row - (SIDE - 1) / 2.0f) * SPACING + (random_unit(3 * i + 2) - 0.5f) * room};
        if (fmaxf(fabsf(at[0]), fabsf(at[2])) > SPACING) place(s, NULL, pagoda, at, scale);
    }
}

/* The distance shrinks by the same factor each second, from the edge of the plain to one garland.
 */
static void animate(set *s, scene_frame *c) {
    (void)s;
    const double farthest = 30, nearest = 0.3;
    double laps = c->time_s / PATH_SECONDS, closeness = (1 - cosine(laps)) / 2;
    float distance = (float)(farthest * adj_raise(nearest / farthest, closeness)),
          turns = 0.1f + 0.09f * sine_f(laps);
    c->camera = (scene_camera){.up = {0, 1, 0}, .lens = {.fov_deg = 38, .near = distance / 40}};
    revolve(0.18f * GREAT_SCALE, 0.425f * GREAT_SCALE, 0.1f, c->camera.target);
    revolve(distance, 0.11f * distance, turns, c->camera.eye);
    glm_vec3_add(c->camera.target, c->camera.eye, c->camera.eye);
    glm_vec3_lerp(c->camera.target, c->camera.eye, 0.3f, c->shadow_focus);
    c->shadow_focus[3] = 0.6f * distance + 1;
}

const builtin billion_scene = {"billion",
                               "a thousand pagodas of a million triangles each",
                               BENCHMARK,
                               build,
                               animate,
                               ADJ_SURROUNDINGS_SKY,
                               {.centre = {0, 0, 0}, .radius = 70, .resolution = 640},
                               .occlusion_radius = 0.3f,
                               .lod_pixels = 1};
