/* An interior with a 1024x1024 texture on every pixel; and the same, crowded out of sight. */
#include "masonry.h"
#include "patterns.h"

enum { BAYS = 10 };

#define BAY 3.0f
#define LENGTH (BAYS * BAY)
#define HALF_WIDTH 5.0f

static adj_material *add_stone(set *s, painter *paint) {
    adj_material *m = new_material(s, &(adj_material){.roughness = 0.6f});
    add_painting(s, &m->base_colour_map, paint, 1024, false);
    return m;
}

static void vault_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float rib = 1 - 0.04f * ease(0.4f, 0.5f, fabsf(fraction(v * BAYS + 0.5f) - 0.5f));
    set_point(out, -HALF_WIDTH * rib * cosine_f(u / 2), COLUMN_HEIGHT + 3 * rib * sine_f(u / 2),
              -v * LENGTH);
}

static void add_shell(set *s, adj_material *bricks) {
    const float w = HALF_WIDTH, h = COLUMN_HEIGHT + 3;
    part *sides[] = {
        add_panel(s, (vec3){-w, 0, -LENGTH}, (vec3){2 * w, 0, 0}, (vec3){0, 0, LENGTH}, 32, 3,
                  add_stone(s, paint_tiles)),
        add_panel(s, (vec3){-w, h, 0}, (vec3){0, 0, -LENGTH}, (vec3){0, -h, 0}, 24, 8, bricks),
        add_panel(s, (vec3){w, h, -LENGTH}, (vec3){0, 0, LENGTH}, (vec3){0, -h, 0}, 24, 8, bricks),
        add_panel(s, (vec3){-w, h, -LENGTH}, (vec3){2 * w, 0, 0}, (vec3){0, -h, 0}, 16, 3, bricks),
        add_panel(s, (vec3){w, h, 0}, (vec3){-2 * w, 0, 0}, (vec3){0, -h, 0}, 16, 3, bricks),
        add_surface(s, (surface){vault_point, NULL, 48, 20 * BAYS, {4, 8}}, bricks),
    };
    for (size_t i = 0; i < COUNT_OF(sides); i++) place(s, NULL, sides[i], GLM_VEC3_ZERO, 1);
}

/* Rooms to each side hold `rows` more rows of vases. */
static void build_rooms(set *s, int rows) {
    adj_material *marble = add_stone(s, paint_marble);
    add_shell(s, add_stone(s, paint_bricks));
    column pillar = add_column(s, marble, marble, 96, add_lathe);
    part *vase = add_vase(s, 36, 32, add_stone(s, paint_tiles));
    for (int i = 0; i < 2 * BAYS; i++) {
        float side = i % 2 ? 1 : -1, z = -BAY * (floorf((float)i / 2) + 0.5f);
        place_column(s, &pillar, (vec3){3 * side, 0, z}, 0);
        place(s, NULL, vase, (vec3){1.9f * side, 0, z - 1}, 1.2f);
        for (int k = 0; k < 4 * rows; k++) {
            float out = HALF_WIDTH + 0.8f + 0.9f * floorf((float)k / 4);
            place(s, NULL, vase, (vec3){out * side, 0, z + 0.75f * (float)(k % 4)}, 1.2f);
        }
    }
}

static void build_hall(set *s) { build_rooms(s, 0); }
static void build_crowded(set *s) { build_rooms(s, 10); }

static void walk(set *s, scene_frame *c) {
    (void)s;
    float z = -6 + 4.5f * cosine_f(c->time_s / 20);
    c->camera = (scene_camera){{0.6f * sine_f(c->time_s / 9), 1.7f, z},
                               {2.5f * sine_f(c->time_s / 7), 2.1f, z - 8},
                               {0, 1, 0},
                               {.fov_deg = 60, .near = 0.1f, .far = 100}};
}

const builtin hall_scene = {"hall", "an interior: 150,000 triangles, textured on every pixel",
                            BENCHMARK, build_hall, .animate = walk};
const builtin crowded_scene = {"crowded", "the hall with 2 million triangles, most of them hidden",
                               BENCHMARK, build_crowded, .animate = walk};
