/* Shortcuts may change the colours a little, and nothing else. Each is compared with the frame that
 * takes none. */
#include "support/support.h"

enum { WIDTH = 800, HEIGHT = 600, PIXELS = WIDTH * HEIGHT };

typedef struct comparison {
    double mean_error,
        share_taken; /* in levels, over the pixels that took the shortcut; and their share of all */
    double shading_ratio;
    bool same_surfaces;
    char third_last_pass[64];
} comparison;

static comparison compare(adj_frame frame, uint8_t shortcut) {
    static adj_target exact, quick;
    static uint8_t taken[PIXELS];
    if (!exact.pixels) {
        exact = make_target(WIDTH, HEIGHT);
        quick = make_target(WIDTH, HEIGHT);
    }
    adj_stats before, after;
    frame.target = exact;
    frame.stats = &before;
    frame.debug = &(adj_debug){.shortcuts = memset(taken, 0, sizeof taken)};
    render(&frame);
    for (size_t i = 0; i < PIXELS; i++) CHECK(!taken[i]);
    frame.target = quick;
    frame.stats = &after;
    frame.shortcuts = true;
    render(&frame);

    comparison c = {.shading_ratio = (double)after.pixels_shaded / (double)before.pixels_shaded};
    for (size_t i = 0; i < 4 * (size_t)PIXELS; i++) {
        if (!(taken[i / 4] & shortcut) || i % 4 == 3) continue;
        c.mean_error += abs(((uint8_t *)exact.pixels)[i] - ((uint8_t *)quick.pixels)[i]);
        c.share_taken++;
    }
    c.mean_error /= c.share_taken;
    c.share_taken /= 3 * PIXELS;
    c.same_surfaces =
        !memcmp(exact.ids, quick.ids, PIXELS * sizeof *exact.ids) &&
        !memcmp((char *)exact.depth, (char *)quick.depth, PIXELS * sizeof *exact.depth);
    snprintf(c.third_last_pass, sizeof c.third_last_pass, "%s",
             after.pass_count > 2 ? after.passes[after.pass_count - 3].name : "");
    return c;
}

static adj_frame lit_frame(const adj_draw *draws, uint32_t count) {
    static const adj_light sun = {.colour = {2, 2, 2}, .direction = {0.4f, -0.8f, -0.5f}};
    return (adj_frame){.camera = camera_from(4, 2, 1, 100),
                       .draws = draws,
                       .draw_count = count,
                       .samples = 4,
                       .shading = ADJ_SHADING_PBR,
                       .environment = make_uniform_environment(0.3f),
                       .lights = &sun,
                       .light_count = 1,
                       .shadow = {.radius = 3, .resolution = 256},
                       .anisotropy = 4,
                       .occlusion_radius = 1};
}

/* Waves, with a black half if `half_black`. */
static adj_map wavy_map(adj_texture_desc desc, bool half_black) {
    enum { SIDE = 512 };
    uint8_t *texels = scratch((size_t)SIDE * SIDE, 4);
    for (size_t i = 0; i < 4 * (size_t)SIDE * SIDE; i++) {
        size_t x = i / 4 % SIDE, y = i / 4 / SIDE;
        if (!half_black || x >= SIDE / 2)
            texels[i] =
                (uint8_t)(140 + 100 * sin((double)(x * (i % 4 + 1) + 2 * y) * (2 * M_PI / 128)));
    }
    desc.pixels = texels;
    desc.width = desc.height = SIDE;
    if (desc.occlusion_pixels) desc.occlusion_pixels = texels;
    return (adj_map){.texture = make_texture(desc)};
}

TEST(coverage_depth_and_ids_stay_exact) {
    adj_frame frame = busier_frame(1, 1);
    comparison c = compare(frame, 0xff);
    CHECK(c.same_surfaces && c.share_taken > 0.5);
    frame.samples = 1;
    frame.surfaces_include_blended = true;
    CHECK(compare(frame, 0xff).same_surfaces);
}

TEST(a_smooth_surface_is_shaded_once_a_pixel_and_its_creases_are_not) {
    adj_mesh_desc ball = sphere(60), facets = ball;
    adj_draw draw = {.mesh = make_mesh(ball)};
    adj_frame frame = lit_frame(&draw, 1);
    frame.shading = ADJ_SHADING_LAMBERT;
    comparison c = compare(frame, ADJ_SHORTCUT_PATCH);
    CHECK(c.share_taken > 0.08 && c.mean_error < 0.05 && c.shading_ratio < 0.7);
    facets.normals = NULL;
    draw.mesh = make_mesh(facets);
    CHECK(compare(frame, ADJ_SHORTCUT_PATCH).share_taken == 0);
}

/* A ball's shadow on a wall. With a map the wall's quads take light from their corners, and without
 * one they are shaded at half rate. */
TEST(whole_quads_keep_the_edge_of_a_shadow) {
    adj_material wall = {.base_colour = {0.8f, 0.7f, 0.6f, 1}, .roughness = 1};
    adj_draw draws[] = {{.mesh = make_mesh(sphere(12))},
                        {.mesh = make_mesh(screen_square()), .material = &wall}};
    place_at(&draws[0], -0.5f, 0.8f, 0.7f, 0.5f);
    place_at(&draws[1], 0, 0, 0, 1.9f);
    adj_frame frame = lit_frame(draws, 2);
    frame.occlusion_radius = 0;
    comparison c = compare(frame, ADJ_SHORTCUT_HALF_RATE);
    CHECK(c.share_taken > 0.7 && c.mean_error < 0.01 && c.shading_ratio < 0.6);
    wall.base_colour_map = wavy_map((adj_texture_desc){0}, false);
    frame.anisotropy = 1;
    c = compare(frame, ADJ_SHORTCUT_QUAD);
    CHECK(c.share_taken > 0.6 && c.mean_error < 0.01);
}

TEST(one_level_is_near_trilinear_for_each_kind_of_texture) {
    const adj_texture_desc kinds[] = {{0},
                                      {.compact = true, .wrap_u = ADJ_WRAP_MIRROR},
                                      {.linear = true, .wrap_v = ADJ_WRAP_CLAMP},
                                      {.occlusion_pixels = (const uint8_t *)""}};
    adj_material floor = {.roughness = 1};
    adj_draw draw = {make_mesh(screen_square()), &floor,
                     .transform = {3, [6] = -6, [9] = 1, [13] = -1, [14] = -3, [15] = 1}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        floor.base_colour_map = wavy_map(kinds[i], false);
        floor.emissive_map = wavy_map(kinds[i], true);
        floor.emissive[1] = 0.5f;
        comparison c = compare(lit_frame(&draw, 1), ADJ_SHORTCUT_ONE_LEVEL);
        CHECK_THAT(c.share_taken > 0.25 && c.mean_error < 0.25, "kind %zu", i);
    }
}

TEST(the_lattice_has_the_floor_unless_something_is_under_it) {
    const adj_material catcher = {.base_colour = {0, 0, 0, 0.8f}, .shadow_catcher = true};
    adj_draw draws[] = {
        {.mesh = make_mesh(sphere(12))},
        {.material = &catcher, .transform = {2.5f, [5] = 1, [10] = 2.5f, [13] = -1.01f, [15] = 1}}};
    const float corners[] = {-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, -1, -1, 0, -1};
    draws[1].mesh = make_mesh((adj_mesh_desc){.positions = corners, .vertex_count = 6});
    adj_frame frame = lit_frame(draws, 2);
    frame.backdrop = (adj_backdrop){{0.3f, 0.4f, 0.5f, 1}, .vignette = 0.3f};
    comparison c = compare(frame, ADJ_SHORTCUT_LATTICE);
    CHECK(!strcmp(c.third_last_pass, "floor") && c.share_taken > 0.7 && c.mean_error < 0.08);
    place_at(&draws[0], 0, -0.5f, 0, 1);
    CHECK(!strcmp(compare(frame, ADJ_SHORTCUT_LATTICE).third_last_pass, "ground"));
    frame.backdrop.colour[3] = 0;
    CHECK(compare(frame, ADJ_SHORTCUT_LATTICE).share_taken == 0);
}

TEST(glass_shows_what_is_behind_it_at_half_size) {
    const adj_material glass = {.transmission = 1, .layers = &(adj_layers){.thickness = 0.3f}};
    const adj_material wall = {.base_colour_map = wavy_map((adj_texture_desc){0}, false),
                               .unlit = true};
    adj_draw draws[] = {{make_mesh(sphere(24)), .material = &glass},
                        {make_mesh(screen_square()), .material = &wall}};
    place_at(&draws[1], 0, 0, -2, 4);
    adj_frame frame = lit_frame(draws, 2);
    frame.refraction = true;
    comparison c = compare(frame, ADJ_SHORTCUT_GLASS);
    CHECK(c.same_surfaces && c.share_taken > 0.15 && c.mean_error < 0.3);
}

RUN_TESTS(cmocka_unit_test(coverage_depth_and_ids_stay_exact),
          cmocka_unit_test(a_smooth_surface_is_shaded_once_a_pixel_and_its_creases_are_not),
          cmocka_unit_test(whole_quads_keep_the_edge_of_a_shadow),
          cmocka_unit_test(one_level_is_near_trilinear_for_each_kind_of_texture),
          cmocka_unit_test(the_lattice_has_the_floor_unless_something_is_under_it),
          cmocka_unit_test(glass_shows_what_is_behind_it_at_half_size))
