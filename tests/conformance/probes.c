/* Probes: their light against closed forms, and when they are filled again. */
#include "support/support.h"

enum { SIDE = 32 };

/* Its faces are 1 from its middle. */
static adj_mesh *make_room(bool faces_out) {
    static const uint32_t faces[6][4] = {{0, 2, 6, 4}, {1, 5, 7, 3}, {0, 4, 5, 1},
                                         {2, 3, 7, 6}, {0, 1, 3, 2}, {4, 6, 7, 5}};
    float corners[8][3];
    uint32_t indices[36];
    for (int i = 0; i < 24; i++) corners[i / 3][i % 3] = i / 3 >> i % 3 & 1 ? 1 : -1;
    for (int i = 0; i < 36; i++)
        indices[faces_out ? 35 - i : i] = faces[i / 6][(int[]){0, 1, 2, 0, 2, 3}[i % 6]];
    return make_mesh((adj_mesh_desc){(float *)corners, .vertex_count = 8, .indices = indices,
                                     .index_count = 36});
}

static adj_frame frame_of(const adj_draw *draws, uint32_t count) {
    adj_frame f = {.target = make_target(SIDE, SIDE),
                   .camera = camera_from(0.9f, 1, 0.01f, 100),
                   .draws = draws,
                   .draw_count = count,
                   .shading = ADJ_SHADING_PBR};
    f.target.light = scratch((size_t)SIDE * SIDE, 4 * sizeof(float));
    return f;
}

/* A flat box has far fewer probes than a cube. */
static adj_probes *make_probes(float half_depth, uint32_t bundles) {
    adj_probes *probes;
    CHECK(adj_probes_create(
              &(adj_probes_desc){{-1, -1, -half_depth}, {1, 1, half_depth}, .bundles = bundles},
              &probes) == ADJ_OK);
    return probes;
}

static void fill(adj_frame *f, adj_probes *probes) {
    CHECK(adj_probes_fill(renderer_with(2, ADJ_ISA_AUTO), f, UINT32_MAX, probes) == ADJ_OK);
    f->probes = probes;
}

static float middle_red(const adj_frame *f) {
    return f->target.light[(size_t)4 * (SIDE + 1) * SIDE / 2];
}

/* Walls that glow by e and reflect a share a settle at e / (1 - a), whatever their shape. */
static void check_glowing_room(bool faces_out) {
    const adj_material wall = {{0.25f, 0.25f, 0.25f, 1},
                               .double_sided = faces_out,
                               .emissive = {3, 3, 3},
                               .roughness = 1,
                               .has_specular = true},
                       white = {.roughness = 1, .has_specular = true};
    adj_draw draws[] = {{make_room(faces_out), .material = &wall},
                        {make_mesh(sphere(4)), &white, .moves = true}};
    place_at(&draws[1], 0, 0, 0, 0.3f);
    adj_frame f = frame_of(draws, 2);
    f.environment = make_uniform_environment(30);
    adj_probes *probes = make_probes(1, 64);
    fill(&f, probes);
    render(&f);
    /* Where two sheets that face out meet, a little of the sky leaks into the crease. */
    size_t leaks = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        CHECK_NEAR(f.target.light[4 * i], 4, faces_out ? 2 : 0.2);
        leaks += fabsf(f.target.light[4 * i] - 4) > 0.2f;
    }
    CHECK(leaks < SIDE * SIDE / 50);
    f.environment = NULL;
    render(&f);
    CHECK_NEAR(middle_red(&f), 4, 0.2);
    adj_probes_destroy(probes);
}

TEST(a_glowing_room_has_all_its_bounces_and_none_of_the_sky) { check_glowing_room(false); }
TEST(a_cube_with_two_sides_is_a_room_and_not_a_solid) { check_glowing_room(true); }

/* A point at height h over the middle of a square of half side 1 has this form factor to it. */
static double form_factor(double h) {
    double side = 1 / sqrt(1 + h * h);
    return 4 / M_PI * side * atan(side);
}

TEST(a_square_hides_the_sky_and_returns_the_sun_by_its_form_factor) {
    const adj_material red = {{0.5f, 0, 0, 1}, .roughness = 1};
    adj_draw square = {make_mesh(screen_square()), .material = &red};
    adj_frame f = frame_of(&square, 1);
    f.environment = make_uniform_environment(1);
    f.lights = &(adj_light){.colour = {3 * (float)M_PI}, .direction = {0, 0, -1}};
    f.light_count = 1;
    adj_probes *probes = make_probes(0.5f, 256);
    fill(&f, probes);
    adj_probes_facts grid = adj_probes_describe(probes);
    float place[3] = {0, 0, grid.low[2] + grid.cell_size * (float)(grid.counts[2] - 3)}, light[3];
    double hidden = form_factor(place[2]);
    adj_probes_light(probes, place, (float[]){0, 0, -1}, light);
    CHECK_NEAR(light[1], 1 - hidden, 0.02);
    CHECK_NEAR(light[0], 1 - hidden + hidden * 0.5 * (3 + 1), 0.03);
    adj_probes_light(probes, place, (float[]){0, 0, 1}, light);
    CHECK_NEAR(light[0], 1, 0.001);
    adj_probes_destroy(probes);
}

static uint64_t hash_after_fill(adj_renderer *r, uint32_t step) {
    adj_frame f = busy_frame(96, 64);
    adj_probes *probes;
    CHECK(
        adj_probes_create(
            &(adj_probes_desc){
                {-9, -1, -0.1f}, {9, 1, 0.1f}, {-2, -0.1f, -0.1f}, {2, 0.1f, 0.1f}, .bundles = 20},
            &probes) == ADJ_OK);
    while (adj_probes_describe(probes).filled < 1) {
        CHECK(adj_probes_fill(r, &f, step, probes) == ADJ_OK);
        CHECK(adj_render(r, &f) == ADJ_OK);
    }
    uint64_t without = hash_target(f.target);
    f.probes = probes;
    CHECK(adj_render(r, &f) == ADJ_OK && hash_target(f.target) != without);
    adj_probes_destroy(probes);
    return hash_target(f.target);
}

TEST(a_fill_gives_the_same_bytes_however_it_is_split_up_and_run) {
    uint64_t expected = hash_after_fill(renderer_with(3, ADJ_ISA_AUTO), 37);
    for (adj_isa isa = ADJ_ISA_PORTABLE; isa <= ADJ_ISA_NEON; isa++)
        if (adj_isa_supported(isa))
            CHECK(hash_after_fill(renderer_with(1, isa), UINT32_MAX) == expected);
}

static bool starts_again(const adj_frame *f, adj_probes *probes) {
    adj_renderer *r = renderer_with(2, ADJ_ISA_AUTO);
    CHECK(adj_probes_fill(r, f, 0, probes) == ADJ_OK);
    bool is_empty = adj_probes_describe(probes).filled == 0;
    CHECK(adj_probes_fill(r, f, UINT32_MAX, probes) == ADJ_OK &&
          adj_probes_describe(probes).filled == 1);
    return is_empty;
}

TEST(only_the_light_and_what_stands_still_start_a_fill_again) {
    adj_material paint = {.roughness = 1};
    adj_light lamp = {ADJ_LIGHT_POINT, {1, 1, 1}, .position = {0, 0, 0.5f}};
    adj_mesh_desc square = screen_square();
    adj_mesh *mesh = make_mesh(square);
    adj_draw draws[] = {{mesh, .material = &paint}, {make_mesh(sphere(2)), .moves = true}};
    adj_frame f = frame_of(draws, 2);
    f.lights = &lamp;
    f.light_count = 1;
    adj_probes *probes = make_probes(0, 1);
    CHECK(starts_again(&f, probes) && !starts_again(&f, probes));
    f.camera = camera_from(5, 2, 1, 10);
    f.exposure = 3;
    place_at(&draws[1], 1, 2, 3, 0.5f);
    CHECK(!starts_again(&f, probes));
    lamp.position[0] = 0.1f;
    CHECK(starts_again(&f, probes));
    paint.emissive[1] = 1;
    CHECK(starts_again(&f, probes));
    place_at(&draws[0], 0, 0, 0, 0.5f);
    CHECK(starts_again(&f, probes));
    CHECK(adj_mesh_update(mesh, &square) == ADJ_OK && starts_again(&f, probes));
    f.environment = make_uniform_environment(1);
    CHECK(starts_again(&f, probes));
    adj_probes_destroy(probes);
}

TEST(a_fade_goes_from_the_open_sky_to_the_very_same_pixels) {
    adj_draw room = {make_room(false),
                     .material = &(adj_material){.roughness = 1, .has_specular = true}};
    adj_frame f = frame_of(&room, 1);
    f.environment = make_uniform_environment(1);
    adj_probes *filled = make_probes(1, 16), *shown = make_probes(1, 16),
               *other = make_probes(0.5f, 16);
    fill(&f, filled);
    render(&f);
    CHECK(middle_red(&f) == 0);
    uint64_t expected = hash_target(f.target);
    f.probes = shown;
    adj_probes_fade(shown, filled, 0.5f);
    render(&f);
    CHECK_NEAR(middle_red(&f), 0.25, 0.01); /* the square root is what fades */
    adj_probes_fade(other, shown, 1);
    adj_probes_fade(shown, filled, 1);
    render(&f);
    CHECK(hash_target(f.target) == expected);
    f.probes = other;
    render(&f);
    CHECK_NEAR(middle_red(&f), 0.25, 0.01);
    adj_probes_destroy(filled);
    adj_probes_destroy(shown);
    adj_probes_destroy(other);
}

TEST(a_wrong_box_is_named) {
    adj_error error;
    adj_probes *probes;
    CHECK(adj_probes_create(&(adj_probes_desc){.error = &error}, &probes) == ADJ_ERROR_ARGUMENT);
    CHECK(!probes && strstr(error.text, "low and high"));
    CHECK(adj_probes_create(&(adj_probes_desc){.high = {1}, .focus_high = {NAN}, .error = &error},
                            &probes) == ADJ_ERROR_ARGUMENT);
    CHECK(strstr(error.text, "focus_low and focus_high"));
}

RUN_TESTS(cmocka_unit_test(a_glowing_room_has_all_its_bounces_and_none_of_the_sky),
          cmocka_unit_test(a_cube_with_two_sides_is_a_room_and_not_a_solid),
          cmocka_unit_test(a_square_hides_the_sky_and_returns_the_sun_by_its_form_factor),
          cmocka_unit_test(a_fill_gives_the_same_bytes_however_it_is_split_up_and_run),
          cmocka_unit_test(only_the_light_and_what_stands_still_start_a_fill_again),
          cmocka_unit_test(a_fade_goes_from_the_open_sky_to_the_very_same_pixels),
          cmocka_unit_test(a_wrong_box_is_named))
