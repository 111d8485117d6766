/* What is in front of what: depth, ties, planes, facing, masks and blending. */
#include "support/support.h"

static adj_draw pane(float z, const adj_material *material) {
    adj_draw draw = {.mesh = make_mesh(screen_square()), .material = material};
    place_at(&draw, 0, 0, z, 1);
    return draw;
}

static adj_frame frame_of(const adj_draw *draws, uint32_t count) {
    return (adj_frame){.target = make_target(70, 70),
                       .draws = draws,
                       .draw_count = count,
                       .shading = ADJ_SHADING_UNLIT,
                       .backdrop.colour = {0, 0, 0, 1}};
}

TEST(blending_is_in_depth_order_and_linear_light) {
    enum { PANES = 12 };
    adj_material glass[PANES];
    adj_draw draws[PANES];
    double expected[3] = {0};
    seed_random(3);
    for (int i = 0; i < PANES; i++) { /* from the back, but submitted in another order */
        glass[i] = (adj_material){.alpha_mode = i == 2 ? ADJ_ALPHA_OPAQUE : ADJ_ALPHA_BLEND};
        for (int c = 0; c < 4; c++)
            glass[i].base_colour[c] = random_between(0.05f, c == 3 ? 0.5f : 1);
        for (int c = 0; c < 3; c++)
            expected[c] +=
                (glass[i].base_colour[c] - expected[c]) * (i == 2 ? 1 : glass[i].base_colour[3]);
        draws[i * 5 % PANES] = pane(0.9f - 0.1f * (float)i, &glass[i]);
    }
    adj_frame frame = frame_of(draws, PANES);
    for (frame.samples = 1; frame.samples <= 4; frame.samples += 3) {
        render(&frame);
        for (uint32_t i = 0; i < 70 * 70; i++)
            for (int c = 0; c < 3; c++)
                CHECK_NEAR(pixel_of(frame.target, i, 0)[c], to_srgb(expected[c]), 0.6);
    }
}

TEST(crossing_translucent_surfaces_are_sorted_at_each_pixel) {
    const adj_material red = {.base_colour = {1, 0, 0, 0.5f}, .alpha_mode = ADJ_ALPHA_BLEND};
    const adj_material green = {.base_colour = {0, 1, 0, 0.5f}, .alpha_mode = ADJ_ALPHA_BLEND};
    adj_draw draws[] = {pane(0, &red), pane(0, &green)};
    draws[1].transform[2] = 0.5f;
    adj_frame frame = frame_of(draws, 2);
    render(&frame);
    CHECK(pixel_of(frame.target, 5, 9)[1] == 188 && pixel_of(frame.target, 5, 9)[0] == 137);
    CHECK(pixel_of(frame.target, 65, 9)[0] == 188 && pixel_of(frame.target, 65, 9)[1] == 137);
}

typedef struct crossing {
    double depth;
    const float *colour;
} crossing;

static int farthest_first(const void *a, const void *b) {
    double x = ((const crossing *)a)->depth, y = ((const crossing *)b)->depth;
    return (x < y) - (x > y);
}

/* They all cross each other, so the order differs from pixel to pixel. */
TEST(hundreds_of_layers_are_in_depth_order_at_each_pixel) {
    enum { PANES = 300 };
    static adj_material glass[PANES];
    static adj_draw draws[PANES];
    seed_random(5);
    for (int i = 0; i < PANES; i++) {
        glass[i] = (adj_material){.alpha_mode = ADJ_ALPHA_BLEND};
        for (int c = 0; c < 4; c++)
            glass[i].base_colour[c] = random_between(0.01f, c == 3 ? 0.3f : 1);
        draws[i] = pane((float)random_below(4096) / 8192, &glass[i]);
        draws[i].transform[2] = random_between(-0.2f, 0.2f);
        draws[i].transform[6] = random_between(-0.2f, 0.2f);
    }
    adj_frame frame = frame_of(draws, PANES);
    frame.surfaces_include_blended = true;
    render(&frame);
    int wrong = 0;
    for (uint32_t i = 0; i < 70 * 70; i++) {
        crossing order[PANES];
        double x = (i % 70 + 0.5) / 35 - 1, y = 1 - (floor(i / 70.0) + 0.5) / 35, red = 0;
        for (int k = 0; k < PANES; k++) {
            const float *m = draws[k].transform;
            order[k] = (crossing){m[2] * x + m[6] * y + m[14], glass[k].base_colour};
        }
        qsort(order, PANES, sizeof *order, farthest_first);
        for (int k = 0; k < PANES; k++) red += (order[k].colour[0] - red) * order[k].colour[3];
        wrong += fabs(pixel_of(frame.target, i, 0)[0] - to_srgb(red)) > 0.6;
        CHECK_NEAR(frame.target.depth[i], order[PANES - 1].depth, 1e-5);
    }
    CHECK_THAT(wrong <= 3, "%d are wrong, which is more than a float's ties explain", wrong);
}

TEST(at_equal_depth_the_first_opaque_draw_wins) {
    adj_draw draws[40];
    for (size_t i = 0; i < COUNT_OF(draws); i++) draws[i] = pane(i < 7 ? 0.5f : 0.25f, NULL);
    adj_frame frame = frame_of(draws, COUNT_OF(draws));
    render(&frame);
    for (size_t i = 0; i < (size_t)70 * 70; i++)
        CHECK(frame.target.ids[i].draw == 7 && frame.target.depth[i] == 0.25f);
}

TEST(near_far_and_user_planes_cut_at_each_pixel) {
    adj_draw draw = pane(0, NULL);
    draw.transform[2] = 2.5f;
    adj_frame frame = frame_of(&draw, 1);
    frame.clip_plane_count = 2;
    memcpy(frame.clip_planes, (float[]){0, 1, 0, 0.6f, -1, -1, 0, 0.51f}, 32);
    render(&frame);
    for (uint32_t i = 0; i < 70 * 70; i++) {
        double x = (i % 70 + 0.5) / 35 - 1, y = 1 - (floor(i / 70.0) + 0.5) / 35;
        CHECK((frame.target.ids[i].draw == 0) ==
              (fabs(2.5 * x) <= 1 && y >= -0.6 && x + y <= 0.51));
    }
}

TEST(a_mirror_keeps_the_front_face_and_a_back_face_is_lit_from_behind) {
    adj_material m = {0};
    adj_draw draw = {.mesh = make_mesh(screen_square()),
                     .material = &m,
                     .transform = {-1, [5] = 1, [10] = 1, [15] = 1}};
    adj_frame frame = frame_of(&draw, 1);
    frame.shading = ADJ_SHADING_LAMBERT;
    frame.camera = camera_from(2, 3, 1, 3);
    double lit = to_srgb(0.25 + 0.75 / sqrt(6));
    render(&frame);
    CHECK_NEAR(pixel_of(frame.target, 9, 9)[0], lit, 0.6);
    draw.transform[10] = -1; /* now a half turn */
    render(&frame);
    CHECK(frame.target.ids[0].draw == ADJ_NONE);
    m.double_sided = true;
    render(&frame);
    CHECK_NEAR(pixel_of(frame.target, 9, 9)[0], lit, 0.6);
}

TEST(a_mask_cuts_colour_and_depth_alike) {
    adj_mesh_desc square = screen_square();
    square.colours = (float[]){1, 1, 1, 0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    adj_draw draws[] = {
        {.mesh = make_mesh(square),
         .material = &(adj_material){.alpha_mode = ADJ_ALPHA_MASK, .alpha_cutoff = 0.3f}},
        pane(0.5f, &(adj_material){.base_colour = {0, 0, 1, 1}})};
    adj_frame frame = frame_of(draws, 2);
    render(&frame);
    for (uint32_t x = 0; x < 70; x++)
        CHECK(frame.target.ids[x].draw == (x < 21) &&
              pixel_of(frame.target, x, 0)[0] == (x < 21 ? 0 : 255));
}

TEST(a_transparent_backdrop_leaves_no_dark_fringe) {
    adj_draw draw = {.mesh = make_mesh(sphere(8)),
                     .material = &(adj_material){.base_colour = {1, 0.5f, 0, 1}}};
    adj_frame frame = frame_of(&draw, 1);
    frame.camera = camera_from(3, 2, 1, 9);
    frame.backdrop.colour[3] = 0;
    frame.samples = 4;
    render(&frame);
    int partial = 0;
    for (uint32_t i = 0; i < 70 * 70; i++) {
        const uint8_t *p = pixel_of(frame.target, i, 0);
        partial += p[3] > 0 && p[3] < 255;
        CHECK(p[3] == 0 || (p[0] == 255 && p[1] == 188 && p[2] == 0));
    }
    CHECK(partial > 50);
}

TEST(points_and_lines_have_their_width) {
    const float ends[] = {-0.8f, 0, 0, 0.8f, 0, 0};
    for (adj_topology t = ADJ_LINES; t <= ADJ_POINTS; t++) {
        adj_draw draw = {
            .mesh = make_mesh((adj_mesh_desc){.positions = ends, .vertex_count = 2, .topology = t}),
            .width_pixels = 4};
        adj_frame frame = frame_of(&draw, 1);
        render(&frame);
        int covered = 0;
        for (size_t i = 0; i < (size_t)70 * 70; i++) covered += frame.target.ids[i].draw == 0;
        CHECK(covered == (t == ADJ_LINES ? 56 * 4 : 2 * 16));
    }
}

static const adj_material lamp = {.base_colour = {0, 0, 0, 1}, .emissive = {8, 8, 8}};

TEST(light_is_not_clamped_or_mapped_until_it_is_blended) {
    adj_material veil = {.base_colour = {0, 0, 0, 0.95f}, .alpha_mode = ADJ_ALPHA_BLEND};
    adj_draw draws[] = {pane(0.5f, &lamp), pane(0, &veil)};
    adj_frame frame = frame_of(draws, 2);
    frame.shading = ADJ_SHADING_PBR;
    for (uint32_t variant = 0; variant < 8; variant++) {
        frame.samples = variant & 1 ? 4 : 1;
        veil.unlit = variant & 2;
        frame.tone_map = variant & 4;
        render(&frame);
        CHECK_NEAR(pixel_of(frame.target, 9, 9)[0], to_srgb(frame.tone_map ? 0.36 : 0.4), 0.6);
    }
    veil = (adj_material){.base_colour = {0.05f, 0.05f, 0.05f, 1}, .transmission = 1};
    frame.tone_map = false;
    render(&frame);
    CHECK_NEAR(pixel_of(frame.target, 9, 9)[0], to_srgb(0.4), 0.6);
}

TEST(a_very_bright_edge_is_smooth_and_only_the_float_target_is_unclamped) {
    adj_draw draws[] = {{.mesh = make_mesh(sphere(8)), .material = &lamp},
                        pane(1.5f, &(adj_material){.base_colour = {0, 0, 0, 0.25f},
                                                   .alpha_mode = ADJ_ALPHA_BLEND})};
    adj_frame frame = frame_of(draws, 1);
    frame.camera = camera_from(3, 2, 1, 9);
    frame.shading = ADJ_SHADING_PBR;
    frame.samples = 4;
    frame.target.light = scratch((size_t)70 * 70, 4 * sizeof(float));
    for (; frame.draw_count <= 2; frame.draw_count++) {
        render(&frame);
        uint32_t seen = 0;
        for (uint32_t i = 0; i < 70 * 70; i++) {
            double share = frame.target.light[4 * i] / (frame.draw_count == 1 ? 8.0 : 6.0);
            seen |= 1U << (int)(4 * share);
            CHECK(4 * share == floor(4 * share) && frame.target.light[4 * i + 3] == 1);
            CHECK_NEAR(pixel_of(frame.target, i, 0)[0], to_srgb(share), 0.6);
        }
        CHECK(seen == 31);
    }
}

TEST(no_curve_changes_unlit_colours_or_the_backdrop) {
    adj_draw draws[] = {
        pane(0.5f, &(adj_material){.base_colour = {0.9f, 0.02f, 1, 1}, .unlit = true}),
        pane(0, &(adj_material){.base_colour = {0.1f, 0.5f, 0, 0.5f},
                                .unlit = true,
                                .alpha_mode = ADJ_ALPHA_BLEND})};
    draws[0].transform[12] = draws[1].transform[13] = 1;
    adj_frame frame = frame_of(draws, 2);
    frame.shading = ADJ_SHADING_PBR;
    frame.backdrop = (adj_backdrop){.colour = {0.01f, 1, 0.3f, 1}};
    render(&frame);
    uint64_t unmapped = hash_target(frame.target);
    frame.tone_map = true;
    for (; frame.tone_curve <= ADJ_TONE_AGX; frame.tone_curve++) {
        render(&frame);
        CHECK(hash_target(frame.target) == unmapped);
    }
}

/* Greys through each curve's published formula, worked out in double precision. */
TEST(each_tone_curve_maps_grey_as_published) {
    const double expected[3][3] = {
        {0.00250, 0.14000, 0.98326}, {0.00725, 0.21311, 0.95224}, {0.01823, 0.21452, 0.86092}};
    const float greys[3] = {0.02f, 0.18f, 4};
    adj_material glow = lamp;
    adj_draw draw = pane(0, &glow);
    adj_frame frame = frame_of(&draw, 1);
    frame.target = (adj_target){.light = (float[4]){0}, .width = 1, .height = 1};
    frame.shading = ADJ_SHADING_PBR;
    frame.tone_map = true;
    for (size_t i = 0; i < 9; i++) {
        frame.tone_curve = (adj_tone_curve)(i / 3);
        for (int c = 0; c < 3; c++) glow.emissive[c] = greys[i % 3];
        render(&frame);
        CHECK_NEAR(frame.target.light[1], expected[i / 3][i % 3], 3e-4);
    }
}

RUN_TESTS(cmocka_unit_test(light_is_not_clamped_or_mapped_until_it_is_blended),
          cmocka_unit_test(a_very_bright_edge_is_smooth_and_only_the_float_target_is_unclamped),
          cmocka_unit_test(no_curve_changes_unlit_colours_or_the_backdrop),
          cmocka_unit_test(each_tone_curve_maps_grey_as_published),
          cmocka_unit_test(blending_is_in_depth_order_and_linear_light),
          cmocka_unit_test(crossing_translucent_surfaces_are_sorted_at_each_pixel),
          cmocka_unit_test(hundreds_of_layers_are_in_depth_order_at_each_pixel),
          cmocka_unit_test(at_equal_depth_the_first_opaque_draw_wins),
          cmocka_unit_test(near_far_and_user_planes_cut_at_each_pixel),
          cmocka_unit_test(a_mirror_keeps_the_front_face_and_a_back_face_is_lit_from_behind),
          cmocka_unit_test(a_mask_cuts_colour_and_depth_alike),
          cmocka_unit_test(a_transparent_backdrop_leaves_no_dark_fringe),
          cmocka_unit_test(points_and_lines_have_their_width))
