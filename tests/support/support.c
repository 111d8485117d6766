#include "support.h"

static uint64_t random_state;

/* Held so that the leak checker reports only what the library loses. */
static struct held {
    struct held *next;
    void *thing;
} * all_held;

static void *hold(void *thing) {
    struct held *h = malloc(sizeof *h);
    CHECK(h && thing);
    *h = (struct held){all_held, thing};
    all_held = h;
    return thing;
}

void seed_random(uint64_t seed) { random_state = seed * 0x9e3779b97f4a7c15 + 1; }

uint32_t random_below(uint32_t limit) {
    random_state = random_state * 6364136223846793005 + 1442695040888963407;
    return (uint32_t)((random_state >> 32) * limit >> 32);
}

float random_between(float low, float high) {
    return low + (high - low) * (float)random_below(1 << 24) * 0x1p-24f;
}

void *scratch(size_t count, size_t size) { return hold(calloc(count + 1, size)); }

adj_target make_target(uint32_t width, uint32_t height) {
    size_t count = (size_t)width * height;
    return (adj_target){.pixels = scratch(count, 4),
                        .width = width,
                        .height = height,
                        .depth = scratch(count, 4),
                        .ids = scratch(count, sizeof(adj_id))};
}

adj_mesh *make_mesh(adj_mesh_desc desc) {
    adj_mesh *mesh;
    CHECK(adj_mesh_create(&desc, &mesh) == ADJ_OK);
    return hold(mesh);
}

adj_texture *make_texture(adj_texture_desc desc) {
    adj_texture *texture;
    CHECK(adj_texture_create(&desc, &texture) == ADJ_OK);
    return hold(texture);
}

adj_environment *make_uniform_environment(float radiance) {
    adj_environment *environment;
    CHECK(adj_environment_create(
              &(adj_environment_desc){
                  .pixels = (float[]){radiance, radiance, radiance}, .width = 1, .height = 1},
              &environment) == ADJ_OK);
    return hold(environment);
}

adj_renderer *renderer_with(uint32_t threads, adj_isa isa) {
    static adj_renderer *made[8][ADJ_ISA_NEON + 1];
    if (!made[threads][isa])
        CHECK(adj_renderer_create(&(adj_renderer_desc){.threads = threads, .isa = isa},
                                  &made[threads][isa]) == ADJ_OK);
    return made[threads][isa];
}

adj_mesh *make_clip_mesh(const float *xyzw, uint32_t triangles) {
    return make_mesh(
        (adj_mesh_desc){.positions = xyzw, .vertex_count = 3 * triangles, .homogeneous = true});
}

adj_mesh_desc screen_square(void) {
    static const float positions[] = {-1, 1, 0, -1, -1, 0, 1, -1, 0, 1, 1, 0};
    static const float uvs[] = {0, 0, 0, 1, 1, 1, 1, 0};
    static const uint32_t indices[] = {0, 1, 2, 2, 3, 0};
    return (adj_mesh_desc){.positions = positions,
                           .uvs = {uvs},
                           .vertex_count = 4,
                           .indices = indices,
                           .index_count = 6};
}

/* A square grid folded into an octahedron. Vertices that meet along the folds are equal exactly. */
adj_mesh_desc sphere(uint32_t steps) {
    uint32_t side = 2 * steps + 1, count = 0;
    float *positions = scratch((size_t)side * side, 12), *uvs = scratch((size_t)side * side, 8);
    uint32_t *indices = scratch((size_t)side * side, 24);
    for (uint32_t i = 0; i < side * side; i++) {
        int n = (int)steps;
        int u = (int)(i % side) - n;
        int v = (int)(i / side) - n;
        int z = n - abs(u) - abs(v);
        int x = z >= 0 ? u : (u < 0 ? -1 : 1) * (n - abs(v));
        int y = z >= 0 ? v : (v < 0 ? -1 : 1) * (n - abs(u));
        float length = sqrtf((float)(x * x + y * y + z * z));
        memcpy(positions + 3 * i,
               (float[]){(float)x / length, (float)y / length, (float)z / length}, 12);
        memcpy(uvs + 2 * i, (float[]){(float)u / (float)n, (float)v / (float)n}, 8);
        if (u == n || v == n) continue;
        const uint32_t falling[] = {i, i + 1, i + side, i + 1, i + side + 1, i + side};
        const uint32_t rising[] = {i, i + 1, i + side + 1, i, i + side + 1, i + side};
        memcpy(indices + count, (u < 0) == (v < 0) ? falling : rising, sizeof rising);
        count += 6;
    }
    return (adj_mesh_desc){.positions = positions,
                           .normals = positions,
                           .uvs = {uvs},
                           .vertex_count = side * side,
                           .indices = indices,
                           .index_count = count};
}

adj_camera camera_from(float distance, float focal, float near, float far) {
    return (adj_camera){.view = {1, [5] = 1, [10] = 1, [14] = -distance, 1},
                        .projection = {focal, [5] = focal, [10] = (far + near) / (near - far),
                                       -1, [14] = 2 * far * near / (near - far)}};
}

void place_at(adj_draw *draw, float x, float y, float z, float scale) {
    memcpy(draw->transform, (float[16]){scale, [5] = scale, [10] = scale, [12] = x, y, z, 1},
           sizeof draw->transform);
}

void render(const adj_frame *frame) {
    CHECK(adj_render(renderer_with(2, ADJ_ISA_AUTO), frame) == ADJ_OK);
}

uint64_t hash_target(adj_target t) {
    const void *buffers[] = {t.pixels, t.depth, t.ids};
    uint64_t hash = 14695981039346656037U;
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; buffers[k] && i < (size_t)t.width * t.height * (k == 2 ? 2 : 1); i++)
            hash = (hash ^ hash >> 29 ^ ((const uint32_t *)buffers[k])[i]) * 1099511628211;
    return hash;
}

static float *random_array(size_t count, float low, float high) {
    float *values = scratch(count, sizeof *values);
    for (size_t i = 0; i < count; i++) values[i] = random_between(low, high);
    return values;
}

adj_mesh_desc random_splats(uint32_t count, float size) {
    adj_splats *splats = scratch(1, sizeof *splats);
    splats->scales = random_array(3 * (size_t)count, size / 10, size);
    splats->rotations = random_array(4 * (size_t)count, -1, 1);
    splats->colours = random_array(4 * (size_t)count, 0.05f, 1);
    splats->harmonics = random_array(45 * (size_t)count, -0.1f, 0.1f);
    splats->degree = 3;
    return (adj_mesh_desc){.positions = random_array(3 * (size_t)count, -1, 1),
                           .vertex_count = count,
                           .topology = ADJ_SPLATS,
                           .splats = splats};
}
