/* The promises in adjugate.h. */
#include "support/support.h"

static adj_status status_of(adj_frame frame) {
    return adj_render(renderer_with(2, ADJ_ISA_AUTO), &frame);
}

TEST(wrong_arguments_are_errors) {
    adj_mesh *mesh = NULL;
    adj_texture *texture = NULL;
    adj_renderer *renderer = NULL;
    adj_mesh_desc square = screen_square();
    square.indices = (uint32_t[]){0, 1, 2, 2, 3, 4};
    CHECK(adj_mesh_create(&square, &mesh) == ADJ_ERROR_INDEX && !mesh);
    square.index_count = 4;
    CHECK(adj_mesh_create(&square, &mesh) == ADJ_ERROR_ARGUMENT);
    CHECK(adj_mesh_create(&(adj_mesh_desc){.vertex_count = 3}, &mesh) == ADJ_ERROR_ARGUMENT);
    CHECK(
        adj_texture_create(
            &(adj_texture_desc){.pixels = (uint8_t[4]){0}, .width = ADJ_MAX_SIZE + 1, .height = 1},
            &texture) == ADJ_ERROR_ARGUMENT);
    CHECK(adj_renderer_create(&(adj_renderer_desc){.threads = ADJ_MAX_THREADS + 1}, &renderer) ==
          ADJ_ERROR_ARGUMENT);
    adj_isa foreign = adj_isa_supported(ADJ_ISA_NEON) ? ADJ_ISA_AVX2 : ADJ_ISA_NEON;
    CHECK(adj_renderer_create(&(adj_renderer_desc){.isa = foreign}, &renderer) ==
              ADJ_ERROR_UNSUPPORTED &&
          !renderer);

    adj_target target = make_target(4, 4);
    CHECK(status_of((adj_frame){.target = target}) == ADJ_OK);
    CHECK(status_of((adj_frame){0}) == ADJ_ERROR_ARGUMENT);
    CHECK(status_of((adj_frame){.target = target, .samples = 2}) == ADJ_ERROR_ARGUMENT);
    CHECK(status_of((adj_frame){.target = target, .draw_count = 1}) == ADJ_ERROR_ARGUMENT);
    CHECK(status_of((adj_frame){.target = target, .clip_plane_count = 9}) == ADJ_ERROR_ARGUMENT);
    CHECK(status_of((adj_frame){.target = target, .shadow.radius = 1}) == ADJ_ERROR_ARGUMENT);
    target.pitch = 15;
    CHECK(status_of((adj_frame){.target = target}) == ADJ_ERROR_ARGUMENT);
}

TEST(too_few_joints_are_an_error) {
    adj_mesh_desc square = screen_square();
    square.joints = (uint16_t[]){0, 0, 0, 1};
    square.weights = (float[]){1, 1, 1, 1};
    square.influences = 1;
    adj_draw draw = {.mesh = make_mesh(square), .joints = (float[16]){0}, .joint_count = 1};
    CHECK(status_of((adj_frame){.target = make_target(4, 4), .draws = &draw, .draw_count = 1}) ==
          ADJ_ERROR_INDEX);
}

/* Only rows that start on a cache line are streamed. */
TEST(a_streamed_picture_equals_a_stored_one) {
    enum { WIDTH = 2576, HEIGHT = 1640, BYTES = 4 * WIDTH * HEIGHT };
    uint8_t *memory = scratch(2, BYTES + 64);
    uint8_t *aligned = memory + -(uintptr_t)memory % 64,
            *pictures[] = {aligned, aligned + BYTES + 4};
    adj_draw draw = {.mesh = make_mesh(sphere(8))};
    place_at(&draw, 0, 0, 0, 0.5f);
    for (size_t i = 0; i < COUNT_OF(pictures); i++)
        render(&(adj_frame){.target = {.pixels = pictures[i], .width = WIDTH, .height = HEIGHT},
                            .camera = camera_from(4, 2, 1, 10),
                            .backdrop = {.colour = {0.1f, 0.2f, 0.3f, 1}},
                            .draws = &draw,
                            .draw_count = 1});
    CHECK(aligned[BYTES - 1] == 255 && aligned[BYTES / 2 + 2 * WIDTH] != aligned[0]);
    CHECK(!memcmp(pictures[0], pictures[1], BYTES));
}

TEST(any_size_and_pitch_fills_its_pixels_and_no_others) {
    const uint32_t sizes[][2] = {{1, 1},   {3, 65},           {64, 64},
                                 {129, 2}, {ADJ_MAX_SIZE, 3}, {2, ADJ_MAX_SIZE}};
    adj_draw draw = {.mesh = make_mesh(screen_square()),
                     .material = &(adj_material){.base_colour = {1, 0, 0, 1}, .unlit = true}};
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        size_t width = sizes[i / 2][0], height = sizes[i / 2][1], pitch = 4 * width + 7;
        bool upwards = i % 2;
        uint8_t *memory = memset(scratch(height, pitch), 9, height * pitch);
        adj_target t = {.pixels = memory + 1 + (upwards ? (height - 1) * pitch : 0),
                        .width = (uint32_t)width,
                        .height = (uint32_t)height,
                        .pitch = upwards ? -(ptrdiff_t)pitch : (ptrdiff_t)pitch,
                        .format = upwards ? ADJ_FORMAT_BGRA8 : ADJ_FORMAT_RGBA8};
        render(&(adj_frame){.target = t, .draws = &draw, .draw_count = 1});
        for (size_t k = 0; k < height * pitch; k++) {
            size_t at = k % pitch - 1;
            CHECK(memory[k] == (at >= 4 * width                              ? 9
                                : at % 4 == 3 || at % 4 == (upwards ? 2 : 0) ? 255
                                                                             : 0));
        }
    }
}

TEST(depth_alone_equals_depth_with_colour) {
    adj_frame frame = busy_frame(100, 80);
    render(&frame);
    adj_target with_colour = frame.target;
    frame.target = (adj_target){.width = 100, .height = 80, .depth = scratch(8000, sizeof(float))};
    render(&frame);
    for (size_t i = 0; i < 8000; i++) CHECK(frame.target.depth[i] == with_colour.depth[i]);
}

TEST(each_depth_range_gives_its_own_z) {
    adj_draw draw = {.mesh = make_mesh(screen_square())};
    place_at(&draw, 1, 0, 0.25f, 1);
    adj_frame frame = {.target = make_target(2, 1), .draws = &draw, .draw_count = 1};
    for (; frame.camera.depth_range <= ADJ_DEPTH_ONE_TO_ZERO; frame.camera.depth_range++) {
        render(&frame);
        CHECK(frame.target.depth[1] == 0.25f &&
              frame.target.depth[0] == (frame.camera.depth_range == ADJ_DEPTH_ONE_TO_ZERO ? 0 : 1));
    }
}

TEST(an_updated_mesh_draws_like_a_new_one) {
    adj_mesh_desc ball = sphere(9);
    adj_mesh *updated = make_mesh(ball);
    float *moved = scratch(ball.vertex_count, 12);
    for (size_t i = 0; i < 3 * (size_t)ball.vertex_count; i++)
        moved[i] = ball.positions[i] * (i % 3 ? -0.6f : 1.5f) + 0.4f;
    ball.positions = moved;
    CHECK(adj_mesh_update(updated, &(adj_mesh_desc){.positions = moved,
                                                    .vertex_count = ball.vertex_count}) == ADJ_OK);
    CHECK(adj_mesh_update(updated,
                          &(adj_mesh_desc){.colours = moved, .vertex_count = ball.vertex_count}) ==
          ADJ_ERROR_ARGUMENT);
    adj_frame frame = {.target = make_target(90, 70),
                       .camera = camera_from(4, 2, 1, 9),
                       .draws = &(adj_draw){.mesh = updated},
                       .draw_count = 1};
    render(&frame);
    uint64_t hash = hash_target(frame.target);
    frame.draws = &(adj_draw){.mesh = make_mesh(ball)};
    render(&frame);
    CHECK(hash == hash_target(frame.target));
}

static void show_inputs(void *user, const adj_fragments *f) {
    for (uint32_t i = 0; i < f->count; i++) {
        f->colour[0][i] = f->x[i] / *(float *)user;
        f->colour[1][i] = f->uv[1][i] * f->normal[2][i];
        f->colour[2][i] *= f->position[0][i] - 4;
    }
}

TEST(a_custom_shader_gets_its_pixels) {
    adj_draw draw = {.mesh = make_mesh(screen_square()),
                     .material = &(adj_material){.base_colour = {1, 1, 0.5f, 1},
                                                 .shader = show_inputs,
                                                 .shader_user = &(float){100}}};
    place_at(&draw, 5, 0, 0, 1);
    adj_frame frame = {.target = make_target(100, 100),
                       .camera = camera_from(2, 2, 1, 3),
                       .draws = &draw,
                       .draw_count = 1};
    frame.camera.view[12] = -5;
    render(&frame);
    for (uint32_t i = 0; i < 100; i++) {
        const uint8_t *pixel = pixel_of(frame.target, i, i);
        for (int c = 0; c < 3; c++) CHECK_NEAR(pixel[c], to_srgb((i + 0.5) / 100), 0.6);
    }
}

static bool at_once(void *user) { return ++*(int *)user; }

TEST(a_cancelled_frame_leaves_the_renderer_usable) {
    adj_frame frame = busy_frame(200, 130);
    adj_renderer *renderer = renderer_with(1, ADJ_ISA_AUTO);
    CHECK(adj_render(renderer, &frame) == ADJ_OK);
    uint64_t hash = hash_target(frame.target);
    frame.should_cancel = at_once;
    frame.cancel_user = &(int){0};
    CHECK(adj_render(renderer, &frame) == ADJ_CANCELLED);
    frame.should_cancel = NULL;
    CHECK(adj_render(renderer, &frame) == ADJ_OK && hash_target(frame.target) == hash);
}

/* Programs are compiled against these sizes. A new field must take the place of reserved words. */
TEST(public_structs_keep_their_sizes) {
    const size_t sizes[] = {sizeof(adj_renderer_desc),
                            sizeof(adj_morph_target),
                            sizeof(adj_mesh_desc),
                            sizeof(adj_texture_desc),
                            sizeof(adj_environment_desc),
                            sizeof(adj_light),
                            sizeof(adj_map),
                            sizeof(adj_material),
                            sizeof(adj_draw),
                            sizeof(adj_stats),
                            sizeof(adj_frame),
                            sizeof(adj_inspection),
                            sizeof(adj_debug)};
    const size_t released[] = {64, 48, 176, 96, 64, 80, 40, 904, 144, 176, 696, 336, 128};
    CHECK(sizeof sizes == sizeof released && !memcmp(sizes, released, sizeof released));
}

RUN_TESTS(cmocka_unit_test(wrong_arguments_are_errors),
          cmocka_unit_test(too_few_joints_are_an_error),
          cmocka_unit_test(a_streamed_picture_equals_a_stored_one),
          cmocka_unit_test(any_size_and_pitch_fills_its_pixels_and_no_others),
          cmocka_unit_test(depth_alone_equals_depth_with_colour),
          cmocka_unit_test(each_depth_range_gives_its_own_z),
          cmocka_unit_test(an_updated_mesh_draws_like_a_new_one),
          cmocka_unit_test(a_custom_shader_gets_its_pixels),
          cmocka_unit_test(a_cancelled_frame_leaves_the_renderer_usable),
          cmocka_unit_test(public_structs_keep_their_sizes))
