/* The same bytes on any number of threads, any instruction set and any traversal. The hashes are
 * printed, so that scripts/portability can compare compilers and CPUs too. */
#include "support/support.h"

#include <inttypes.h>
#include <pthread.h>

static uint64_t hash_of(adj_frame frame, uint32_t threads, adj_isa isa, adj_debug debug) {
    frame.debug = &debug;
    size_t count = (size_t)frame.target.width * frame.target.height;
    memset(frame.target.pixels, 0x55, 4 * count);
    memset(frame.target.depth, 0x55, count * sizeof *frame.target.depth);
    memset(frame.target.ids, 0x55, count * sizeof *frame.target.ids);
    CHECK(adj_render(renderer_with(threads, isa), &frame) == ADJ_OK);
    return hash_target(frame.target);
}

static uint64_t expect_one_image_on_any_machine(adj_frame frame) {
    uint64_t expected = hash_of(frame, 1, ADJ_ISA_PORTABLE, (adj_debug){0});
    printf("hash %016" PRIx64 "\n", expected);
    for (adj_isa isa = ADJ_ISA_PORTABLE; isa <= ADJ_ISA_NEON; isa++)
        if (adj_isa_supported(isa))
            CHECK_THAT(hash_of(frame, 2, isa, (adj_debug){0}) == expected,
                       "instruction set %d differs", isa);
    CHECK(hash_of(frame, 7, ADJ_ISA_AUTO, (adj_debug){0}) == expected);
    return expected;
}

/* Not for a refinement, which ignores the debug switches. */
static void expect_one_image(adj_frame frame) {
    CHECK(!frame.refinement.passes);
    uint64_t expected = expect_one_image_on_any_machine(frame);
    CHECK(hash_of(frame, 3, ADJ_ISA_AUTO, (adj_debug){.keep_hidden = true}) == expected);
    for (adj_traversal how = ADJ_TRAVERSAL_BBOX;
         how <= (frame.target.width < 100 ? ADJ_TRAVERSAL_SCREEN : ADJ_TRAVERSAL_SCANLINE); how++)
        CHECK_THAT(hash_of(frame, 2, ADJ_ISA_AUTO, (adj_debug){.traversal = how}) == expected,
                   "traversal %d differs", how);
}

TEST(every_feature_gives_one_image) {
    expect_one_image(busy_frame(320, 200));
    expect_one_image(busy_frame(67, 45));
}

TEST(every_effect_and_refinement_give_one_image) {
    adj_frame frame = busier_frame(203, 130);
    expect_one_image(frame);
    uint64_t real_time = hash_target(frame.target);
    frame.refinement = (adj_refinement){3, .radius = 4};
    uint64_t at_once = expect_one_image_on_any_machine(frame);
    CHECK(at_once != real_time);
    for (frame.refinement.passes = 1; frame.refinement.passes_before < 3;
         frame.refinement.passes_before++)
        render(&frame);
    CHECK(hash_target(frame.target) == at_once);
}

TEST(splats_and_deep_layers_give_one_image) {
    adj_frame frame = deep_frame(203, 130);
    expect_one_image(frame);
    frame.samples = 1;
    frame.surfaces_include_blended = true;
    expect_one_image(frame);
    frame.refinement = (adj_refinement){2, .radius = 4};
    expect_one_image_on_any_machine(frame);
}

TEST(shortcuts_give_one_image) {
    adj_frame frame = busier_frame(203, 130);
    frame.shortcuts = true;
    expect_one_image(frame);
    frame.backdrop = (adj_backdrop){{0.2f, 0.3f, 0.4f, 1}, .vignette = 0.3f};
    frame.clip_plane_count = 0;
    frame.target = make_target(330, 200);
    expect_one_image(frame);
}

/* Each colour and factor of the frame in turn, with the environment shown and with a plain
 * backdrop. */
TEST(nan_and_infinity_give_one_image) {
    adj_frame frame = busier_frame(40, 28);
    frame.shadow.resolution = 32;
    frame.backdrop.colour[3] = 1;
    adj_light *lights = (adj_light *)frame.lights;
    lights[2].flags = 0;
    adj_material *m[7];
    for (size_t i = 0; i < COUNT_OF(m); i++) m[i] = (adj_material *)frame.draws[i].material;
    float *fields[] = {&frame.exposure,          frame.backdrop.colour, frame.backdrop.colour + 3,
                       &frame.backdrop.vignette, lights[0].colour,      lights[1].colour,
                       m[1]->base_colour,        m[3]->base_colour,     m[3]->base_colour + 3,
                       m[4]->base_colour + 1,    m[5]->emissive,        m[6]->sheen_colour,
                       m[6]->specular_colour};
    const float values[] = {NAN, INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(fields) * COUNT_OF(values) * 2; i++) {
        float *field = fields[i / 6], before = *field;
        *field = values[i / 2 % 3];
        frame.backdrop.show_environment = i % 2;
        frame.shortcuts = i % 3;
        CHECK_THAT(hash_of(frame, 1, ADJ_ISA_PORTABLE, (adj_debug){0}) ==
                       hash_of(frame, 1, ADJ_ISA_AUTO, (adj_debug){0}),
                   "field %zu at %g differs", i / 6, (double)*field);
        *field = before;
    }
}

/* Asking for light takes every pixel the way that otherwise only blended ones go. */
TEST(the_float_target_is_one_image_and_changes_no_pixel) {
    adj_frame frame = busy_frame(150, 90);
    size_t bytes = sizeof(float[4]) * 150 * 90;
    void *first = scratch(bytes, 1), *second = scratch(bytes, 1);
    for (; frame.tone_curve <= ADJ_TONE_AGX; frame.tone_curve++) {
        frame.backdrop = (adj_backdrop){
            {0.2f, 0.3f, 0.4f, 0.5f}, 0.3f, .show_environment = frame.tone_curve == ADJ_TONE_ACES};
        frame.target.light = NULL;
        uint64_t expected = hash_of(frame, 2, ADJ_ISA_AUTO, (adj_debug){0});
        frame.target.light = first;
        CHECK(hash_of(frame, 1, ADJ_ISA_PORTABLE, (adj_debug){0}) == expected);
        frame.target.light = second;
        CHECK(hash_of(frame, 3, ADJ_ISA_AUTO, (adj_debug){0}) == expected &&
              !memcmp(first, second, bytes));
    }
}

TEST(the_simple_shadings_give_one_image) {
    adj_frame frame = busy_frame(333, 256);
    frame.backdrop = (adj_backdrop){0};
    frame.samples = 1;
    frame.dither = false;
    frame.clip_plane_count = 0;
    for (frame.shading = ADJ_SHADING_LAMBERT; frame.shading <= ADJ_SHADING_UNLIT; frame.shading++)
        expect_one_image(frame);
}

TEST(an_orthographic_camera_gives_one_image) {
    adj_frame frame = busy_frame(192, 128);
    frame.camera = (adj_camera){.projection = {0.3f, [5] = 0.45f, [10] = -0.2f, [14] = 0.5f, 1},
                                .depth_range = ADJ_DEPTH_ZERO_TO_ONE};
    expect_one_image(frame);
}

/* The screen traversal leaves no tile empty, and so writes each by itself. */
TEST(every_empty_tile_is_written_wherever_the_model_is) {
    adj_draw draw = {.mesh = make_mesh(sphere(1))};
    adj_frame frame = {.target = make_target(64 * 11 - 5, 70), .draws = &draw, .draw_count = 1};
    for (int column = 0; column < 11; column++) {
        place_at(&draw, (float)(column - 5) / 5.5f, column % 2 ? 0 : -0.9f, 0, 0.05f);
        CHECK(hash_of(frame, 3, ADJ_ISA_AUTO, (adj_debug){0}) ==
              hash_of(frame, 1, ADJ_ISA_AUTO, (adj_debug){.traversal = ADJ_TRAVERSAL_SCREEN}));
    }
}

typedef struct neighbour {
    adj_frame frame;
    adj_renderer *renderer;
    uint64_t expected;
    int differences;
} neighbour;

static void *draw_repeatedly(void *argument) {
    neighbour *n = argument;
    for (int i = 0; i < 4; i++)
        n->differences += adj_render(n->renderer, &n->frame) != ADJ_OK ||
                          hash_target(n->frame.target) != n->expected;
    return NULL;
}

TEST(two_renderers_on_two_threads_do_not_interfere) {
    adj_frame shared = busy_frame(130, 70);
    neighbour pair[2];
    pthread_t threads[2];
    for (uint32_t i = 0; i < 2; i++) {
        shared.target = make_target(130, 70 + i);
        pair[i] = (neighbour){shared, renderer_with(2 + i, ADJ_ISA_AUTO),
                              hash_of(shared, 1, ADJ_ISA_AUTO, (adj_debug){0}), 0};
    }
    for (int i = 0; i < 2; i++)
        CHECK(pthread_create(&threads[i], NULL, draw_repeatedly, &pair[i]) == 0);
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    CHECK(pair[0].differences == 0 && pair[1].differences == 0);
}

TEST(a_mesh_is_built_the_same_on_any_number_of_threads) {
    adj_mesh_desc ball = sphere(80);
    adj_frame frame = {.target = make_target(90, 90),
                       .camera = camera_from(3, 2, 1, 9),
                       .draws = &(adj_draw){.mesh = make_mesh(ball)},
                       .draw_count = 1};
    uint64_t expected = hash_of(frame, 1, ADJ_ISA_AUTO, (adj_debug){0});
    ball.threads = 3;
    frame.draws = &(adj_draw){.mesh = make_mesh(ball)};
    CHECK(hash_of(frame, 1, ADJ_ISA_AUTO, (adj_debug){0}) == expected);
}

RUN_TESTS(cmocka_unit_test(splats_and_deep_layers_give_one_image),
          cmocka_unit_test(shortcuts_give_one_image),
          cmocka_unit_test(nan_and_infinity_give_one_image),
          cmocka_unit_test(every_feature_gives_one_image),
          cmocka_unit_test(every_effect_and_refinement_give_one_image),
          cmocka_unit_test(the_float_target_is_one_image_and_changes_no_pixel),
          cmocka_unit_test(the_simple_shadings_give_one_image),
          cmocka_unit_test(an_orthographic_camera_gives_one_image),
          cmocka_unit_test(every_empty_tile_is_written_wherever_the_model_is),
          cmocka_unit_test(two_renderers_on_two_threads_do_not_interfere),
          cmocka_unit_test(a_mesh_is_built_the_same_on_any_number_of_threads))
