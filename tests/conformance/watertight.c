/* Closed meshes and fans cover each pixel exactly once. */
#include "support/support.h"

enum { WIDTH = 200, HEIGHT = 132, PIXELS = WIDTH * HEIGHT, SPOKES = 24 };

typedef struct counter {
    int counts[PIXELS];
    int step;
} counter;

static counter seen;

static void count_pixels(void *user, const adj_square *square) {
    (void)user;
    for (int bit = 0; bit < 16 && square->level == ADJ_LEVEL_PIXELS; bit++)
        if (square->covered >> bit & 1)
            seen.counts[(square->y + bit / 4) * WIDTH + square->x + bit % 4] += seen.step;
}

static void add_coverage(adj_draw draw, adj_camera camera, int step) {
    static float depth[PIXELS];
    seen.step = step;
    render(&(adj_frame){.target = {.width = WIDTH, .height = HEIGHT, .depth = depth},
                        .camera = camera,
                        .draws = &draw,
                        .draw_count = 1,
                        .debug = &(adj_debug){.keep_hidden = true, .on_square = count_pixels}});
}

static void expect_everywhere(int count, int seed) {
    for (size_t i = 0; i < PIXELS; i++)
        CHECK_THAT(seen.counts[i] == count, "seed %d: pixel %zu, %zu is covered %d times", seed,
                   i % WIDTH, i / WIDTH, seen.counts[i]);
    memset(&seen, 0, sizeof seen);
}

/* A homogeneous mesh has no cluster culled, so a triangle that snapping has flipped is counted. */
static const adj_mesh *unculled(adj_mesh_desc desc) {
    float *xyzw = scratch(desc.vertex_count, 16);
    for (size_t i = 0; i < 4 * (size_t)desc.vertex_count; i++)
        xyzw[i] = i % 4 == 3 ? 1 : desc.positions[i / 4 * 3 + i % 4];
    desc.positions = xyzw;
    desc.homogeneous = true;
    return make_mesh(desc);
}

static adj_mesh_desc inside_out(adj_mesh_desc desc) {
    uint32_t *indices = scratch(desc.index_count, sizeof *indices);
    for (size_t i = 0; i < desc.index_count; i++)
        indices[i] = desc.indices[i / 3 * 3 + (3 - i % 3) % 3];
    desc.indices = indices;
    return desc;
}

/* Snapping may flip a tiny triangle, so it is back faces less front faces that must make one. */
TEST(a_shell_around_the_eye_has_no_holes) {
    const adj_camera endless = {.projection = {1, [5] = 1.5f, [11] = -1, [14] = 1e-7f},
                                .depth_range = ADJ_DEPTH_ONE_TO_ZERO};
    const uint32_t steps[] = {1, 3, 16, 150};
    for (size_t k = 0; k < COUNT_OF(steps); k++) {
        adj_mesh_desc shell = sphere(steps[k]);
        const adj_mesh *outward = unculled(shell);
        const adj_mesh *inward = unculled(inside_out(shell));
        const adj_mesh *culled = make_mesh(inside_out(shell));
        for (int seed = 0; seed < (steps[k] > 99 ? 6 : 40); seed++) {
            adj_draw draw = {.mesh = inward, .transform = {[15] = 1}};
            seed_random((uint64_t)seed);
            /* Seed 0 leaves vertices at w = 0 and on pixel rows. */
            for (size_t axis = 0; axis < 3; axis++) {
                float stretch = seed % 2 && axis == (size_t)seed % 3 ? 1e5f : 1;
                for (size_t i = 0; i < 3; i++)
                    draw.transform[4 * axis + i] =
                        stretch *
                        ((axis == i ? 1.0f : 0) + (seed ? random_between(-0.3f, 0.3f) : 0));
                draw.transform[12 + axis] = seed ? random_between(-0.1f, 0.1f) : 0;
            }
            add_coverage(draw, endless, 1);
            draw.mesh = outward;
            add_coverage(draw, endless, -1);
            expect_everywhere(1, seed);
            draw.mesh = culled;
            add_coverage(draw, endless, 1);
            for (size_t i = 0; i < PIXELS; i++)
                CHECK_THAT(seen.counts[i] > 0, "seed %d: a hole", seed);
            memset(&seen, 0, sizeof seen);
        }
    }
}

TEST(from_outside_front_and_back_faces_cancel) {
    adj_mesh_desc ball = sphere(12);
    const adj_mesh *outward = unculled(ball), *inward = unculled(inside_out(ball));
    for (int seed = 0; seed < 30; seed++) {
        adj_camera camera = camera_from(1.5f + 0.2f * (float)seed, 2, 0.1f, 50);
        add_coverage((adj_draw){.mesh = outward}, camera, 1);
        CHECK(seen.counts[HEIGHT / 2 * WIDTH + WIDTH / 2] == 1);
        add_coverage((adj_draw){.mesh = inward}, camera, -1);
        expect_everywhere(0, seed);
    }
}

/* The hub is on a pixel's centre, and the spokes run through others out to `reach` pixels. */
static void make_fan(float reach, bool at_infinity, float clip[SPOKES][3][4]) {
    static const float rim[6][2] = {{1, 0}, {3, 1}, {2, 1}, {1, 1}, {1, 2}, {1, 3}};
    float hub[2] = {(2 * (float)random_below(WIDTH) + 1) / WIDTH - 1,
                    (2 * (float)random_below(HEIGHT) + 1) / HEIGHT - 1};
    float ends[SPOKES][4];
    for (size_t i = 0; i < SPOKES; i++) {
        float x = rim[i % 6][0];
        float y = rim[i % 6][1];
        float w = at_infinity && random_below(2) ? 0 : (float)(1 << random_below(4));
        for (size_t quarter = 0; quarter < i / 6; quarter++) {
            float turned = -y;
            y = x;
            x = turned;
        }
        float scale = w > 0 ? w : 1;
        memcpy(ends[i],
               (float[]){hub[0] * w + scale * reach * x * 2 / WIDTH,
                         hub[1] * w + scale * reach * y * 2 / HEIGHT, 0, w},
               16);
    }
    for (size_t i = 0; i < SPOKES; i++) {
        memcpy(clip[i][0], (float[]){hub[0], hub[1], 0, 1}, 16);
        memcpy(clip[i][1], ends[i], 16);
        memcpy(clip[i][2], ends[(i + 1) % SPOKES], 16);
    }
}

TEST(a_fan_covers_each_pixel_once) {
    const float reaches[] = {300, 5000, 1e5f * WIDTH};
    for (int seed = 0; seed < 90; seed++) {
        float clip[SPOKES][3][4];
        seed_random((uint64_t)seed);
        make_fan(reaches[seed % 3], seed % 2, clip);
        add_coverage((adj_draw){.mesh = make_clip_mesh(&clip[0][0][0], SPOKES)}, (adj_camera){0},
                     1);
        expect_everywhere(1, seed);
    }
}

/* A hole or an overlap at any one sample would change the blended colour. */
TEST(a_translucent_fan_has_no_seams_with_four_samples) {
    const adj_material glass = {
        .base_colour = {1, 1, 1, 0.5f}, .alpha_mode = ADJ_ALPHA_BLEND, .unlit = true};
    adj_target target = make_target(WIDTH, HEIGHT);
    for (int seed = 0; seed < 12; seed++) {
        float clip[SPOKES][3][4];
        seed_random((uint64_t)seed);
        make_fan(400, seed % 2, clip);
        render(&(adj_frame){.target = target,
                            .draws = &(adj_draw){.mesh = make_clip_mesh(&clip[0][0][0], SPOKES),
                                                 .material = &glass},
                            .draw_count = 1,
                            .samples = 4,
                            .backdrop.colour = {0, 0, 0, 1}});
        for (uint32_t i = 0; i < PIXELS; i++) CHECK(pixel_of(target, i, 0)[0] == 188);
    }
}

RUN_TESTS(cmocka_unit_test(a_shell_around_the_eye_has_no_holes),
          cmocka_unit_test(from_outside_front_and_back_faces_cancel),
          cmocka_unit_test(a_fan_covers_each_pixel_once),
          cmocka_unit_test(a_translucent_fan_has_no_seams_with_four_samples))
