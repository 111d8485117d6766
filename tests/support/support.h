/* What the library's tests share: seeded numbers, buffers, small meshes and cameras. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "check.h"

#include <adjugate_debug.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void seed_random(uint64_t seed);
uint32_t random_below(uint32_t limit);
float random_between(float low, float high);

/* Zeroed. All of these last until the program ends. */
void *scratch(size_t count, size_t size);
adj_target make_target(uint32_t width, uint32_t height);
adj_mesh *make_mesh(adj_mesh_desc desc);
adj_texture *make_texture(adj_texture_desc desc);
adj_environment *make_uniform_environment(float radiance);
adj_renderer *renderer_with(uint32_t threads, adj_isa isa);

/* Loose triangles in clip space. */
adj_mesh *make_clip_mesh(const float *xyzw, uint32_t triangles);

/* Fills the screen with no camera. Texture coordinates run from 0 at the top left to 1. */
adj_mesh_desc screen_square(void);

/* Closed, of radius 1, with shared vertices. It has 8 * steps * steps triangles. */
adj_mesh_desc sphere(uint32_t steps);

/* Random, within 1 of the origin, of about that size, and with full harmonics. */
adj_mesh_desc random_splats(uint32_t count, float size);

/* From `distance` along +Z, with OpenGL's depth range. `focal` is 1 / tan(fov / 2). */
adj_camera camera_from(float distance, float focal, float near, float far);
void place_at(adj_draw *draw, float x, float y, float z, float scale);

/* With two threads and the best instruction set. It must succeed. */
void render(const adj_frame *frame);

static inline const uint8_t *pixel_of(adj_target t, uint32_t x, uint32_t y) {
    return (uint8_t *)t.pixels + 4 * ((size_t)y * t.width + x);
}
static inline double to_srgb(double x) {
    return 255 * (x <= 0.0031308 ? 12.92 * x : 1.055 * pow(fmin(x, 1), 1 / 2.4) - 0.055);
}
static inline double from_srgb(double code) {
    return code <= 10.31 ? code / 255 / 12.92 : pow((code / 255 + 0.055) / 1.055, 2.4);
}

/* Of its pixels, depths and ids. */
uint64_t hash_target(adj_target t);

/* A scene that uses nearly every feature, built from exactly rounded arithmetic alone. */
adj_frame busy_frame(uint32_t width, uint32_t height);

/* The same, with every pass that prepares light, and the rare layers. */
adj_frame busier_frame(uint32_t width, uint32_t height);

/* The same, with splats, and more blended layers than the A-buffer holds. */
adj_frame deep_frame(uint32_t width, uint32_t height);

#endif
