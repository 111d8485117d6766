#include "showpieces.h"

#include "patterns.h"

static const koi_orbit orbits[KOI] = {
    {2.15f, 1.35f, 0.3f, 0.13f, 1.45f, 19}, {2.3f, 2.75f, 0.35f, 0.93f, 1.3f, 19},
    {2.9f, 2.1f, 0.3f, 0.3f, 1.25f, 19},    {1.9f, 3.3f, 0.2f, 0.2f, 0.95f, 15},
    {2.8f, 1.7f, 0.3f, 0.76f, 1.2f, 19},    {2.2f, 0.95f, 0.15f, 0.55f, 1.05f, 19},
    {3.1f, 3.1f, 0.25f, 0.62f, 1.1f, 23}};

/* The camera passes near one of these every few seconds, and is round in a minute. It keeps outside
 * the koi's orbits. */
static const struct {
    vec3 eye, target;
    float fov_deg;
} stops[] = {{{1.2f, 1.4f, 12}, {0, 1.3f, 0}, 38},      /* the whole terrace, and its reflection */
             {{-3.4f, 1, 10.6f}, {-0.4f, 1.5f, 0}, 39}, /* down to the water */
             {{-5.6f, 0.3f, 5.2f}, {-2.5f, 0.25f, 1.6f}, 35}, /* a lotus */
             {{-2.3f, 0.75f, 3.7f}, {-1.1f, 0.3f, 1.1f}, 27}, /* the chrome ball, and the mosaic */
             {{1.5f, 0.6f, 4.6f}, {1.5f, 0.4f, 1.1f}, 29},    /* the vases */
             {{2.6f, 1.8f, 4.2f}, {0, 2.3f, 0}, 34},          /* the orb, among the koi */
             {{6.4f, 7.5f, 7.6f}, {0, 0.8f, -0.8f}, 42},      /* from above */
             {{6.4f, 1.6f, 11}, {0, 1.5f, -0.5f}, 38}};

#define PATH_SECONDS 60

/* A closed, uniform cubic B-spline, whose acceleration is continuous. Its control points are the
 * stops, pushed outwards so that it nearly meets them. */
static void follow_path(double time_s, scene_camera *out) {
    const size_t count = COUNT_OF(stops);
    double laps = time_s / PATH_SECONDS, along = (laps - floor(laps)) * (double)count;
    size_t first = along < (double)count ? (size_t)along : 0;
    float t = (float)(along - floor(along)), r = 1 - t;
    const float basis[4] = {r * r * r / 6, (4 + t * t * (3 * t - 6)) / 6,
                            (4 + r * r * (3 * r - 6)) / 6, t * t * t / 6};
    const float push[3] = {-0.22f, 1.44f, -0.22f};
    for (size_t k = 0; k < 4 * 3; k++) {
        size_t stop = (first + count - 2 + k / 3 + k % 3) % count;
        float weight = basis[k / 3] * push[k % 3];
        glm_vec3_muladds((float *)stops[stop].eye, weight, out->eye);
        glm_vec3_muladds((float *)stops[stop].target, weight, out->target);
        out->lens.fov_deg += weight * stops[stop].fov_deg;
    }
}

static void build(set *s) {
    showcase *show = s->state = allocate_in_set(s, 1, sizeof *show);
    show->gold = new_material(
        s, &(adj_material){.base_colour = {1, 0.68f, 0.26f, 1}, .metallic = 1, .roughness = 0.2f});
    show->marble = new_material(s, &(adj_material){.roughness = 0.4f});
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
    c->camera = (scene_camera){.up = {0, 1, 0}, .lens.near = 0.1f};
    follow_path(t, &c->camera);
}

const builtin showcase_scene = {"showcase",
                                "koi circle an armillary sphere on a terrace in the sea",
                                SHOWPIECE,
                                build,
                                animate,
                                ADJ_SURROUNDINGS_SKY,
                                {.centre = {0, 1.4f, -1}, .radius = 6.1f, .resolution = 640},
                                .occlusion_radius = 1.2f,
                                .mirror_plane = {0, 1, 0, -SEA_LEVEL},
                                .lod_pixels = 1};
