/* A benchmark of animation: a column of koi, every one of which is skinned in every frame. */
#include "builtin.h"
#include "koi.h"

enum { FISH = 120, LEVELS = 10 };

static void build(set *s) {
    s->state = allocate_in_set(s, FISH, sizeof(koi));
    add_koi(s, s->state, FISH);
}

/* Those on one level keep their distance, since they all take as long to go round. */
static koi_orbit orbit_of(uint32_t fish) {
    uint32_t level = fish % LEVELS, place = fish / LEVELS;
    return (koi_orbit){.radius = 1.7f + 0.75f * (float)(place % 3) + 0.2f * random_unit(fish),
                       .height = 0.42f * (float)level,
                       .rise = 0.06f,
                       .phase = (float)place * LEVELS / FISH + 0.37f * (float)level,
                       .length = 0.8f + 0.4f * random_unit(fish + FISH),
                       .period_s = 14 + (float)(level * 7 % LEVELS)};
}

static void animate(set *s, scene_frame *c) {
    for (uint32_t i = 0; i < FISH; i++) {
        koi_orbit orbit = orbit_of(i);
        swim((koi *)s->state + i, &orbit, c->time_s);
    }
    c->camera = (scene_camera){.eye = {0, 3, 9.5f},
                               .target = {0, 1.8f, 0},
                               .up = {0, 1, 0},
                               .lens = {.fov_deg = 40, .near = 0.1f}};
}

const builtin school_scene = {"school",
                              "120 skinned koi",
                              BENCHMARK,
                              build,
                              animate,
                              ADJ_SURROUNDINGS_SKY,
                              {.centre = {0, 1.9f, 0}, .radius = 4.3f, .resolution = 640},
                              .occlusion_radius = 1};
