/* The points' own path against the triangles that it stands in for, which any hook brings back. */
#include "support/support.h"

enum { POINTS = 6000, WIDTH = 150, HEIGHT = 90 };

/* Some are off the screen or outside the depth range, and many share a depth. */
static adj_mesh_desc random_cloud(bool indexed) {
    float *positions = scratch(POINTS, 3 * sizeof(float));
    uint8_t *colours = scratch(POINTS, 4);
    uint32_t *indices = scratch(POINTS, sizeof *indices);
    for (size_t i = 0; i < POINTS; i++) {
        for (size_t k = 0; k < 3; k++)
            positions[3 * i + k] =
                i % 2 ? random_between(-1.1f, 1.1f) : (float)random_below(k < 2 ? 60 : 3) / 30 - 1;
        for (size_t k = 0; k < 4; k++) colours[4 * i + k] = (uint8_t)random_below(256);
        indices[i] = random_below(POINTS);
    }
    return (adj_mesh_desc){.positions = positions,
                           .srgb_colours = colours,
                           .vertex_count = POINTS,
                           .topology = ADJ_POINTS,
                           .indices = indexed ? indices : NULL,
                           .index_count = indexed ? POINTS : 0};
}

TEST(points_cover_what_their_triangles_would) {
    for (uint32_t seed = 0; seed < 24; seed++) {
        seed_random(seed);
        adj_draw draw = {.mesh = make_mesh(random_cloud(seed % 3 == 0)),
                         .width_pixels = seed < 6 ? (float)(seed + 1) : random_between(0.2f, 6)};
        adj_frame frame = {.target = make_target(WIDTH, HEIGHT),
                           .draws = &draw,
                           .draw_count = 1,
                           .samples = seed % 2 ? 4 : 1};
        render(&frame);
        uint64_t own = hash_target(frame.target);
        frame.debug = &(adj_debug){.traversal = ADJ_TRAVERSAL_BBOX};
        render(&frame);
        CHECK_THAT(own == hash_target(frame.target), "seed %u", seed);
    }
}

TEST(srgb_colours_come_out_as_they_went_in) {
    adj_mesh_desc cloud = random_cloud(false);
    adj_frame frame = {.target = make_target(WIDTH, HEIGHT),
                       .draws = &(adj_draw){.mesh = make_mesh(cloud)},
                       .draw_count = 1};
    render(&frame);
    uint32_t seen = 0;
    for (uint32_t i = 0; i < WIDTH * HEIGHT; i++) {
        uint32_t point = frame.target.ids[i].triangle;
        if (point == ADJ_NONE) continue;
        CHECK(!memcmp(pixel_of(frame.target, i, 0), cloud.srgb_colours + 4 * (size_t)point, 3));
        seen++;
    }
    CHECK(seen > POINTS / 3);
}

RUN_TESTS(cmocka_unit_test(points_cover_what_their_triangles_would),
          cmocka_unit_test(srgb_colours_come_out_as_they_went_in))
