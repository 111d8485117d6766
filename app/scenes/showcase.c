#include "showpieces.h"

#include "patterns.h"

static const koi_orbit orbits[KOI] = {
    {2.15f, 1.35f, 0.3f, 0.13f, 1.45f, 19}, {2.3f, 2.75f, 0.35f, 0.93f, 1.3f, 19},
    {2.9f, 2.1f, 0.3f, 0.3f, 1.25f, 19},    {1.9f, 3.3f, 0.2f, 0.2f, 0.95f, 15},
    {2.8f, 1.7f, 0.3f, 0.76f, 1.2f, 19},    {2.2f, 0.95f, 0.15f, 0.55f, 1.05f, 19},
    {3.1f, 3.1f, 0.25f, 0.62f, 1.1f, 23}};

static void build(set *s) {
    showcase *show = s->state = allocate_in_set(s, 1, sizeof *show);
    show->gold = new_material(
        s, &(adj_material){.base_colour = {1, 0.68f, 0.26f, 1}, .metallic = 1, .roughness = 0.24f});
    show->marble = new_material(s, &(adj_material){.roughness = 0.5f});
    add_painting(s, &show->marble->base_colour_map, paint_marble, 512, false);
    add_terrace(s, show);
    add_ornaments(s, show);
    add_koi(s, show->koi, KOI);
}

static void animate(set *s, scene_frame *c) {
    double t = c->time_s;
    move_terrace(s->state, t);
    move_ornaments(s->state, t);
    for (int i = 0; i < KOI; i++) swim(&((showcase *)s->state)->koi[i], &orbits[i], t);
    c->camera = (scene_camera){
        .target = {0, 1.15f, 0}, .up = {0, 1, 0}, .lens = {.fov_deg = 39, .near = 0.1f}};
    revolve(10.2f + 0.5f * cosine_f(t / 37), 1.55f + 0.35f * sine_f(t / 29),
            0.03f + 0.075f * sine_f(t / 53), c->camera.eye);
}

const builtin showcase_scene = {"showcase",
                                "koi circle an armillary sphere on a terrace in the sea",
                                SHOWPIECE,
                                build,
                                animate,
                                ADJ_SURROUNDINGS_SKY,
                                {.centre = {0, 1.4f, -1}, .radius = 6.1f, .resolution = 640},
                                .occlusion_radius = 1.2f,
                                .mirror_plane = {0, 1, 0, -SEA_LEVEL}};
