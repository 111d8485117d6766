/* Scenes that each load one part of a rasterizer: setup, traversal and blending. */
#include "noise.h"
#include "patterns.h"
#include "shapes.h"

enum { SLIVERS = 10000, LAYERS = 8 };

static void asteroid_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float ring = sine_f(v / 2);
    revolve(ring, cosine_f(v / 2), u, out);
    glm_vec3_scale(out, 1 + 0.16f * ring * (fractal_noise(u, v / 2, 16, 4) - 0.5f), out);
}

static void build_dense(set *s) {
    adj_material *clay =
        new_material(s, &(adj_material){.base_colour = {0.75f, 0.5f, 0.33f, 1}, .roughness = 0.6f});
    place(s, NULL, add_surface(s, (surface){asteroid_point, NULL, 1000, 501, {0}}, clay),
          GLM_VEC3_ZERO, 1);
}

static void circle(set *s, scene_frame *c) {
    (void)s;
    c->camera = (scene_camera){.up = {0, 1, 0}, .lens = {.fov_deg = 40, .near = 0.1f, .far = 100}};
    revolve(3.05f, 0.6f, (float)(c->time_s / 20), c->camera.eye);
}

/* At 1080 rows, `sway` shows a unit at the origin as 500 pixels. */
static void build_slivers(set *s) {
    vec3 *corners = allocate_while_building(s, SLIVERS, 3 * sizeof *corners);
    vec4 *colours = allocate_while_building(s, SLIVERS, 3 * sizeof *colours);
    for (uint32_t i = 0; i < SLIVERS; i++) {
        vec3 middle = {2.3f * (random_unit(5 * i) - 0.5f), 0.7f * (random_unit(5 * i + 1) - 0.5f),
                       0.2f * (random_unit(5 * i + 2) - 0.5f)};
        double turns = (i % 2 ? 0.125 : 0.375) + 0.05 * (random_unit(5 * i + 3) - 0.5);
        vec3 along = {cosine_f(turns), sine_f(turns), 0}, across = {-along[1], along[0], 0};
        for (uint32_t k = 0; k < 3; k++) {
            glm_vec3_copy(middle, corners[3 * i + k]);
            glm_vec3_muladds(along, k == 1 ? 1 : -1, corners[3 * i + k]);
            glm_vec3_muladds(across, k == 2 ? 0.004f : 0, corners[3 * i + k]);
            glm_vec4_lerp((vec4){1, 0.45f, 0.05f, 1}, (vec4){0.05f, 0.45f, 1, 1},
                          random_unit(5 * i + 4), colours[3 * i + k]);
        }
    }
    place(s, NULL,
          add_triangles(s, corners, colours, 3 * SLIVERS,
                        new_material(s, &(adj_material){.roughness = 1})),
          GLM_VEC3_ZERO, 1);
}

static void sway(set *s, scene_frame *c) {
    (void)s;
    c->camera = (scene_camera){.up = {0, 1, 0}, .lens = {.fov_deg = 30, .near = 0.1f, .far = 100}};
    revolve(4.03f, 0.1f * sine_f(c->time_s / 5), 0.015f * sine_f(c->time_s / 8), c->camera.eye);
}

static void paint_stained_glass(float u, float v, vec4 rgba) {
    float cloud = fractal_noise(u, v, 8, 4);
    paint_tiles(u, v, rgba);
    blend_towards(rgba, 1, 1, 1, 0.4f);
    rgba[3] = 0.1f + 0.5f * ease(0.4f, 0.7f, cloud);
}

static void build_glass(set *s) {
    for (int i = 0; i < LAYERS; i++) {
        float hue = (float)i / LAYERS;
        adj_material *pane =
            new_material(s, &(adj_material){.alpha_mode = ADJ_ALPHA_BLEND, .roughness = 0.3f});
        glm_vec4_copy((vec4){0.6f + 0.4f * sine_f(hue), 0.6f + 0.4f * sine_f(hue + 0.33),
                             0.6f + 0.4f * sine_f(hue + 0.67), 1},
                      pane->base_colour);
        add_painting(s, &pane->base_colour_map, paint_stained_glass, 1024, false);
        node *n =
            place(s, NULL,
                  add_panel(s, (vec3){-5, 5, 0}, (vec3){10, 0, 0}, (vec3){0, -10, 0}, 1, 5, pane),
                  (vec3){0, 0, 2 * hue - 1}, 1);
        turn_node(n, 0, 0, 1, 0.11 * i);
    }
}

const builtin dense_scene = {"dense", "one mesh of a million triangles, about a pixel each",
                             BENCHMARK, build_dense, .animate = circle};
const builtin slivers_scene = {"slivers", "10,000 diagonal triangles, a pixel wide", BENCHMARK,
                               build_slivers, .animate = sway};
const builtin glass_scene = {"glass", "eight textured translucent layers over the whole screen",
                             BENCHMARK, build_glass, .animate = sway};
