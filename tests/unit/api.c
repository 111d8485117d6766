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
    CHECK(status_of((adj_frame){.target = target, .shadow.radius = -1}) == ADJ_ERROR_ARGUMENT);
    target.pitch = 15;
    CHECK(status_of((adj_frame){.target = target}) == ADJ_ERROR_ARGUMENT);
}

static void expect_error(adj_status status, adj_error *error, const char *start) {
    CHECK_THAT(status != ADJ_OK && status == error->status &&
                   !strncmp(error->text, start, strlen(start)),
               "'%s' is not '%s'", error->text, start);
    *error = (adj_error){0};
}

TEST(an_error_names_its_field_and_its_cause) {
    adj_error e = {0};
    adj_mesh *mesh;
    adj_mesh_desc square = screen_square();
    square.error = &e;
    square.indices = (uint32_t[]){0, 1, 2, 2, 3, 4};
    expect_error(adj_mesh_create(&square, &mesh), &e,
                 "indices[5]: it is 4, but there are 4 vertices");
    square.index_count = 4;
    expect_error(adj_mesh_create(&square, &mesh), &e,
                 "index_count: expected a multiple of 3, not 4");
    square.colours = square.positions;
    mesh = make_mesh(screen_square());
    expect_error(adj_mesh_update(mesh, &square), &e, "colours: the mesh was made without any");
    adj_texture_desc texture = {(uint8_t[4]){0}, 1, 1, .wrap_v = 7, .error = &e};
    expect_error(adj_texture_create(&texture, &(adj_texture *){0}), &e,
                 "wrap_v: expected 0 to 2, not 7");
    expect_error(adj_environment_create(&(adj_environment_desc){.width = 2, .error = &e},
                                        &(adj_environment *){0}),
                 &e, "height: expected 1 to 16384, not 0");
    expect_error(adj_renderer_create(&(adj_renderer_desc){.threads = 999, .error = &e},
                                     &(adj_renderer *){0}),
                 &e, "threads: expected 0 to 256");

    const adj_draw draws[2] = {{.mesh = mesh}};
    const struct {
        adj_frame frame;
        const char *text;
    } cases[] = {
        {{.samples = 2}, "samples: expected 1 or 4, not 2"},
        {{.anisotropy = 17}, "anisotropy: "},
        {{.occlusion_radius = NAN}, "occlusion_radius: "},
        {{.light_count = 1}, "lights: "},
        {{.draws = draws, .draw_count = 2}, "draws[1].mesh: "},
        {{.refinement = {.passes = 1, .passes_before = 77}}, "refinement.passes_before: it is 77"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        adj_frame frame = cases[i].frame;
        frame.target = make_target(4, 4);
        frame.error = &e;
        expect_error(status_of(frame), &e, cases[i].text);
    }
    CHECK(status_of((adj_frame){.target = make_target(4, 4), .error = &e}) == ADJ_OK && !e.text[0]);
}

TEST(a_refinement_is_carried_on_only_as_it_began) {
    adj_error e;
    adj_stats stats;
    adj_frame frame = busy_frame(70, 50);
    frame.error = &e;
    frame.stats = &stats;
    frame.shading = ADJ_SHADING_LAMBERT;
    frame.refinement.passes = 3;
    CHECK(status_of(frame) == ADJ_OK && stats.active_tiles == 2 && stats.tiles == 2);
    frame.refinement.passes_before = 3;
    frame.shading = ADJ_SHADING_PBR;
    expect_error(status_of(frame), &e, "shading: expected the same");
    frame.shading = ADJ_SHADING_LAMBERT;
    frame.refinement.radius = 4;
    expect_error(status_of(frame), &e, "refinement.radius: expected the same");
    frame.refinement.radius = 0;
    CHECK(status_of(frame) == ADJ_OK);
}

TEST(the_version_macros_are_the_librarys) {
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", ADJ_VERSION_MAJOR, ADJ_VERSION_MINOR,
             ADJ_VERSION_PATCH);
    CHECK(!strcmp(version, adj_version()) && ADJ_VERSION_AT_LEAST(1, 2) &&
          !ADJ_VERSION_AT_LEAST(2, 0));
}

/* Wide, narrow and combined texels. */
TEST(an_updated_texture_draws_like_a_new_one) {
    uint8_t texels[2][4 * 12 * 10];
    for (size_t i = 0; i < sizeof texels; i++) texels[i % 2][i / 2] = (uint8_t)random_below(256);
    for (int kind = 0; kind < 3; kind++) {
        adj_texture_desc desc = {texels[0], 12, 10, .compact = kind == 1,
                                 .normal_pixels = kind == 2 ? texels[0] : NULL};
        adj_texture *updated = make_texture(desc);
        adj_material m = {.base_colour_map.texture = updated, .alpha_mode = ADJ_ALPHA_MASK};
        adj_frame frame = {.target = make_target(7, 7),
                           .draws = &(adj_draw){make_mesh(screen_square()), .material = &m},
                           .draw_count = 1,
                           .keep_coverage = true};
        render(&frame);
        uint64_t before = hash_target(frame.target);
        desc.pixels = texels[1];
        CHECK(adj_texture_update(updated, &desc) == ADJ_OK);
        render(&frame);
        uint64_t after = hash_target(frame.target);
        m.base_colour_map.texture = make_texture(desc);
        render(&frame);
        CHECK(after != before && after == hash_target(frame.target));
        desc.width--;
        CHECK(adj_texture_update(updated, &desc) == ADJ_ERROR_ARGUMENT);
    }
}

/* A unit ball's normal is its position. A blended square stands before its right half. */
TEST(normals_are_a_target_with_or_without_shading) {
    adj_draw draws[2] = {
        {.mesh = make_mesh(sphere(32))},
        {make_mesh(screen_square()), .material = &(adj_material){.alpha_mode = ADJ_ALPHA_BLEND}}};
    place_at(&draws[1], 1, 0, 2, 1);
    for (int variant = 0; variant < 4; variant++) {
        float normals[20][20][3];
        adj_frame frame = {.target = {variant % 2 ? make_target(20, 20).pixels : NULL, 20, 20,
                                      .normals = normals[0][0]},
                           .camera.projection = {1, [5] = 1, [10] = -0.1f, [15] = 1},
                           .draws = draws,
                           .draw_count = 2,
                           .surfaces_include_blended = variant >= 2};
        render(&frame);
        CHECK_NEAR(normals[4][5][0], -0.45, 0.01);
        CHECK_NEAR(normals[4][5][1], 0.55, 0.01);
        CHECK_NEAR(normals[4][14][0], variant >= 2 ? 0 : 0.45, 0.01);
        CHECK(normals[0][0][0] == 0 && normals[0][0][2] == 0);
    }
}

static void add_span(void *user, const adj_span *span) {
    if (span->job && !strcmp(span->pass, "picture") && !strcmp(span->job, "tile"))
        ((int *)user)[span->index] += span->end_ms >= span->start_ms;
}

TEST(each_pass_is_timed_and_each_job_traced) {
    static const char *const expected[] = {"shadow",     "tint",         "lamps",
                                           "lamp-tints", "ground",       "occlusion",
                                           "mirror",     "behind-glass", "picture"};
    adj_stats s;
    int spans[6] = {0};
    adj_frame frame = busier_frame(130, 70);
    frame.stats = &s;
    frame.debug = &(adj_debug){.user = spans, .on_span = add_span};
    render(&frame);
    double sum = 0;
    size_t found = 0;
    for (uint32_t i = 0; i < s.pass_count; i++) {
        sum += s.passes[i].ms;
        while (found < COUNT_OF(expected) && strcmp(expected[found], s.passes[i].name) != 0)
            found++;
    }
    CHECK(s.pass_count >= 8 && found == COUNT_OF(expected) - 1);
    CHECK_NEAR(sum, s.shadow_ms + s.bin_ms + s.raster_ms + s.shade_ms + s.resolve_ms, 1e-6);
    for (int i = 0; i < 6; i++) CHECK(spans[i] == 1);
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

RUN_TESTS(cmocka_unit_test(an_error_names_its_field_and_its_cause),
          cmocka_unit_test(a_refinement_is_carried_on_only_as_it_began),
          cmocka_unit_test(the_version_macros_are_the_librarys),
          cmocka_unit_test(an_updated_texture_draws_like_a_new_one),
          cmocka_unit_test(normals_are_a_target_with_or_without_shading),
          cmocka_unit_test(each_pass_is_timed_and_each_job_traced),
          cmocka_unit_test(wrong_arguments_are_errors),
          cmocka_unit_test(too_few_joints_are_an_error),
          cmocka_unit_test(a_streamed_picture_equals_a_stored_one),
          cmocka_unit_test(any_size_and_pitch_fills_its_pixels_and_no_others),
          cmocka_unit_test(depth_alone_equals_depth_with_colour),
          cmocka_unit_test(each_depth_range_gives_its_own_z),
          cmocka_unit_test(an_updated_mesh_draws_like_a_new_one),
          cmocka_unit_test(a_custom_shader_gets_its_pixels),
          cmocka_unit_test(a_cancelled_frame_leaves_the_renderer_usable),
          cmocka_unit_test(public_structs_keep_their_sizes))
