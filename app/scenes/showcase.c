#include "showcase.h"

#include "patterns.h"

static void build(loader *l) {
    showcase *show = l->scene->state = keep(l, 1, sizeof *show);
    show->gold = add_material(
        l, &(adj_material){.base_colour = {1, 0.68f, 0.26f, 1}, .metallic = 1, .roughness = 0.24f});
    show->marble = add_material(l, &(adj_material){.roughness = 0.5f});
    add_painting(l, &show->marble->base_colour_map, paint_marble, 512, false);
    add_terrace(l, show);
    add_ornaments(l, show);
    add_koi(l, show);
}

static void direct(scene *s, cue *c) {
    double t = c->time_s;
    move_terrace(s->state, t);
    move_ornaments(s->state, t);
    move_koi(s->state, t);
    c->camera =
        (camera){.target = {0, 1.62f, 0}, .up = {0, 1, 0}, .lens = {.fov_deg = 38, .near = 0.1f}};
    revolve(8.8f + 0.6f * cosine_f(t / 37), 2.5f + 0.7f * sine_f(t / 29),
            0.02f + 0.085f * sine_f(t / 53), c->camera.eye);
}

const builtin showcase_scene = {"showcase",
                                "koi circle an armillary sphere on a terrace in the sea",
                                SHOWPIECE,
                                build,
                                direct,
                                SURROUNDINGS_SKY,
                                {.centre = {0, 1, -0.3f}, .radius = 6.6f, .resolution = 896}};
