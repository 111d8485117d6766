/* Splats against the formulas of docs/splats.md, and among triangles. */
#include "support/support.h"

enum { SIDE = 64 };

#define DISTANCE 4
#define FOCAL 2

/* A round one, with no harmonics. */
static adj_draw ball_at(float x, float z, float scale, const float colour[4]) {
    adj_splats splat = {(float[]){scale, scale, scale}, (float[]){0, 0, 0, 1}, .colours = colour};
    return (adj_draw){.mesh = make_mesh((adj_mesh_desc){.positions = (float[]){x, 0, z},
                                                        .vertex_count = 1,
                                                        .topology = ADJ_SPLATS,
                                                        .splats = &splat})};
}

static adj_frame frame_of(const adj_draw *draws, uint32_t count) {
    return (adj_frame){.target = make_target(SIDE, SIDE),
                       .camera = camera_from(DISTANCE, FOCAL, 1, 100),
                       .draws = draws,
                       .draw_count = count,
                       .shading = ADJ_SHADING_UNLIT,
                       .backdrop.colour = {0, 0, 0, 1}};
}

/* Of a round splat on the view's axis. */
static double alpha_at(uint32_t x, uint32_t y, double z, double scale, double opacity) {
    double deviation = scale * FOCAL * SIDE / 2 / (DISTANCE - z), dx = x + 0.5 - SIDE / 2.0,
           dy = y + 0.5 - SIDE / 2.0;
    return fmin(opacity * exp(-(dx * dx + dy * dy) / (2 * (deviation * deviation + 0.3))), 0.99);
}

static const float red[] = {1, 0, 0, 0.8f}, green[] = {0, 1, 0, 0.6f};

TEST(they_are_blended_nearest_first_as_display_values) {
    adj_draw draws[] = {ball_at(0, -1, 0.9f, green), ball_at(0, 1, 0.3f, red)};
    adj_frame frame = frame_of(draws, 2);
    frame.tone_map = true;
    for (frame.samples = 1; frame.samples <= 4; frame.samples += 3) {
        render(&frame);
        for (uint32_t i = 0; i < SIDE * SIDE; i++) {
            double front = alpha_at(i % SIDE, i / SIDE, 1, 0.3, 0.8),
                   back = alpha_at(i % SIDE, i / SIDE, -1, 0.9, 0.6);
            CHECK_NEAR(pixel_of(frame.target, i, 0)[0], 255 * front, 2.5);
            CHECK_NEAR(pixel_of(frame.target, i, 0)[1], 255 * (1 - front) * back, 2.5);
        }
    }
}

TEST(a_transparent_backdrop_gives_their_alpha_and_no_dark_fringe) {
    adj_draw draw = ball_at(0, 0, 0.5f, red);
    adj_frame frame = frame_of(&draw, 1);
    frame.backdrop.colour[3] = 0;
    render(&frame);
    for (uint32_t x = 0; x < SIDE; x++) {
        const uint8_t *pixel = pixel_of(frame.target, x, 30);
        CHECK_NEAR(pixel[3], 255 * alpha_at(x, 30, 0, 0.5, 0.8), 2.5);
        CHECK(pixel[3] == 0 || pixel[0] >= 254);
    }
}

TEST(a_surface_hides_those_behind_it_and_shows_through_those_in_front) {
    adj_material blue = {.base_colour = {0, 0, 1, 1}};
    adj_draw draws[] = {ball_at(0, 1, 0.3f, red),
                        ball_at(0, -1, 0.9f, green),
                        {.mesh = make_mesh(screen_square()), .material = &blue}};
    adj_frame frame = frame_of(draws, 3);
    double front = alpha_at(32, 32, 1, 0.3, 0.8), back = alpha_at(32, 32, -1, 0.9, 0.6);
    const uint8_t *middle = pixel_of(frame.target, 32, 32);
    render(&frame);
    CHECK_NEAR(middle[0], 255 * front, 2);
    CHECK(middle[1] == 0 && pixel_of(frame.target, 32, 12)[1] > 10);
    CHECK_NEAR(middle[2], 255 * (1 - front), 2);

    blue = (adj_material){.base_colour = {0, 0, 1, 0.5f}, .alpha_mode = ADJ_ALPHA_BLEND};
    render(&frame);
    CHECK_NEAR(middle[0], 255 * front, 2);
    double behind = (1 - front) * 0.5 * back, clear = 1 - front - behind;
    CHECK_NEAR(middle[1], 255 * behind, 2);
    CHECK_NEAR(middle[2], clear * to_srgb((1 - front) * 0.5 / clear), 2);
}

TEST(planes_cut_them_by_their_centres) {
    adj_draw draws[] = {ball_at(-0.5f, 0, 0.4f, red), ball_at(0.5f, 0, 0.4f, green),
                        ball_at(0, 3.5f, 1, green)};
    adj_frame frame = frame_of(draws, 3);
    frame.clip_plane_count = 1;
    memcpy(frame.clip_planes, (float[]){-1, 0, 0, 0}, sizeof *frame.clip_planes);
    render(&frame);
    for (uint32_t i = 0; i < SIDE * SIDE; i++) CHECK(pixel_of(frame.target, i, 0)[1] == 0);
    CHECK(pixel_of(frame.target, 34, 32)[0] > 20);
}

TEST(their_surface_is_the_one_that_makes_a_pixel_half_opaque) {
    adj_draw draws[] = {ball_at(0, 1, 0.3f, red), ball_at(0, -1, 2, green)};
    adj_frame frame = frame_of(draws, 2);
    frame.target.w = scratch((size_t)SIDE * SIDE, sizeof(float));
    render(&frame);
    CHECK(frame.target.ids[32 * SIDE + 32].draw == ADJ_NONE);
    frame.surfaces_include_blended = true;
    render(&frame);
    CHECK(frame.target.ids[32 * SIDE + 32].draw == 0 && frame.target.ids[32 * SIDE + 42].draw == 1);
    CHECK_NEAR(frame.target.w[32 * SIDE + 32], 3, 1e-4);
    CHECK_NEAR(frame.target.w[32 * SIDE + 42], 5, 1e-4);
    CHECK(frame.target.ids[0].draw == ADJ_NONE);
}

TEST(numbers_that_are_not_finite_give_one_image) {
    seed_random(9);
    adj_mesh_desc desc = random_splats(500, 0.1f);
    const float *arrays[] = {desc.positions, desc.splats->scales, desc.splats->rotations,
                             desc.splats->colours, desc.splats->harmonics};
    for (size_t i = 0; i < 200; i++)
        ((float *)arrays[i % 5])[random_below(1500)] =
            (float[]){NAN, INFINITY, -3e38f, 1e15f}[i % 4];
    adj_draw draw = {.mesh = make_mesh(desc)};
    adj_frame frame = frame_of(&draw, 1);
    CHECK(adj_render(renderer_with(1, ADJ_ISA_PORTABLE), &frame) == ADJ_OK);
    uint64_t expected = hash_target(frame.target);
    render(&frame);
    CHECK(hash_target(frame.target) == expected);
}

TEST(a_missing_array_is_named) {
    adj_error error;
    adj_mesh *mesh;
    adj_mesh_desc desc = random_splats(1, 1);
    desc.error = &error;
    ((adj_splats *)desc.splats)->harmonics = NULL;
    CHECK(adj_mesh_create(&desc, &mesh) == ADJ_ERROR_ARGUMENT);
    CHECK(strstr(error.text, "splats.harmonics"));
}

RUN_TESTS(cmocka_unit_test(they_are_blended_nearest_first_as_display_values),
          cmocka_unit_test(a_transparent_backdrop_gives_their_alpha_and_no_dark_fringe),
          cmocka_unit_test(a_surface_hides_those_behind_it_and_shows_through_those_in_front),
          cmocka_unit_test(planes_cut_them_by_their_centres),
          cmocka_unit_test(their_surface_is_the_one_that_makes_a_pixel_half_opaque),
          cmocka_unit_test(numbers_that_are_not_finite_give_one_image),
          cmocka_unit_test(a_missing_array_is_named))
