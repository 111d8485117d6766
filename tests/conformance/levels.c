/* Levels of detail: a closed mesh stays closed at any mixture of them, and the bytes never vary. */
#include "support/support.h"

#include <adjugate_model.h>

enum { WIDTH = 200, HEIGHT = 132, PIXELS = WIDTH * HEIGHT, STEPS = 120, TUBE_LENGTH = 16 };

typedef enum variety { WELDED, SOUP, WITH_SEAMS, WITH_FACE_COLOURS, VARIETIES } variety;

/* A ball of about 115,000 triangles, with bumps of two sizes, and stretched along z. */
static adj_mesh_desc bumpy_ball(variety kind, float length) {
    adj_mesh_desc d = sphere(STEPS);
    float *moved = scratch(d.vertex_count, 3 * sizeof(float));
    for (size_t i = 0; i < 3 * (size_t)d.vertex_count; i++) {
        const float *p = d.positions + i / 3 * 3;
        moved[i] = (i % 3 == 2 ? length : 1) * p[i % 3] *
                   (float)(1 + 0.04 * adj_sine(2 * p[0] + p[2]) * adj_sine(2 * p[1]) +
                           0.004 * adj_sine(9 * p[2] - 7 * p[1]));
    }
    if (kind == WELDED)
        return (adj_mesh_desc){moved, .vertex_count = d.vertex_count, .indices = d.indices,
                               .index_count = d.index_count};
    float *corners = scratch(d.index_count, 3 * sizeof(float)),
          *uvs = scratch(d.index_count, 2 * sizeof(float));
    uint8_t *colours = scratch(d.index_count, 4);
    for (size_t i = 0; i < d.index_count; i++) {
        const float *first = moved + (size_t)3 * d.indices[i / 3 * 3];
        memcpy(corners + 3 * i, moved + (size_t)3 * d.indices[i], 3 * sizeof(float));
        for (size_t k = 0; k < 2; k++)
            uvs[2 * i + k] =
                corners[3 * i + k] + floorf(8 * first[k]) + 0.37f * floorf(8 * first[2]);
        memset(colours + 4 * i, (int)(i / 3 * 37 % 256), 4);
    }
    return (adj_mesh_desc){corners, .uvs[0] = kind == WITH_SEAMS ? uvs : NULL,
                           .vertex_count = d.index_count,
                           .srgb_colours = kind == WITH_FACE_COLOURS ? colours : NULL};
}

static adj_levels *levels_of(const adj_mesh *mesh, uint32_t threads) {
    adj_levels *levels;
    CHECK(adj_levels_build(mesh, &(adj_work_desc){.threads = threads}, &levels, NULL) == ADJ_OK &&
          levels);
    return levels;
}

static int counts[PIXELS];
static uint8_t levels_seen[PIXELS];

static void count_pixels(void *user, const adj_square *square) {
    (void)user;
    if (square->level != ADJ_LEVEL_PIXELS) return;
    for (int bit = 0; bit < 16; bit++)
        if (square->covered >> bit & 1)
            counts[(square->y + bit / 4) * WIDTH + square->x + bit % 4]++;
}

static void note_level(void *user, const adj_fragment_report *fragment, float colour[3]) {
    (void)user;
    levels_seen[fragment->y * WIDTH + fragment->x] = (uint8_t)colour[1];
}

/* From inside, a ray meets the surface an odd number of times: a hole or a doubled pixel makes that
 * even. Returns how many levels were in view. */
static int check_from_inside(const adj_draw *draws, uint32_t count, uint32_t seed) {
    static const adj_material both_sides = {.double_sided = true};
    static uint32_t pixels[PIXELS];
    adj_draw placed[2];
    seed_random(seed);
    float transform[16] = {[15] = 1};
    for (size_t axis = 0; axis < 3; axis++)
        for (size_t i = 0; i < 3; i++)
            transform[4 * axis + i] = (axis == i ? 1.0f : 0) + random_between(-0.004f, 0.004f);
    transform[12 + seed % 2] = seed & 2 ? 0.1f : -0.1f;
    transform[14] = -0.85f * TUBE_LENGTH;
    float focal = seed % 3 ? 9 : 1;
    for (uint32_t i = 0; i < count; i++) {
        placed[i] = (adj_draw){draws[i].mesh, &both_sides, .levels = draws[i].levels};
        memcpy(placed[i].transform, transform, sizeof transform);
    }
    memset(counts, 0, sizeof counts);
    render(
        &(adj_frame){.target = {pixels, WIDTH, .height = HEIGHT},
                     .camera = {.projection = {focal, [5] = 1.5f * focal, [11] = -1, [14] = 1e-7f},
                                .depth_range = ADJ_DEPTH_ONE_TO_ZERO},
                     .draws = placed,
                     .draw_count = count,
                     .lod_pixels = ldexpf(1, (int)(seed % 5)),
                     .debug = &(adj_debug){.keep_hidden = true,
                                           .on_square = count_pixels,
                                           .on_fragment = note_level,
                                           .channel = ADJ_CHANNEL_CLUSTER}});
    uint32_t levels = 0, folded = 0;
    for (size_t i = 0; i < PIXELS; i++) {
        CHECK_THAT(counts[i] % 2 == 1, "seed %u: pixel %zu, %zu is covered %d times", seed,
                   i % WIDTH, i / WIDTH, counts[i]);
        folded += counts[i] > 1;
        levels |= 1U << levels_seen[i];
    }
    CHECK_THAT(folded < PIXELS / 4, "seed %u: the surface is folded at %u pixels", seed, folded);
    return __builtin_popcount(levels);
}

static void check_many_mixtures(const adj_draw *draws, uint32_t count) {
    int mixtures = 0;
    for (uint32_t seed = 0; seed < 20; seed++)
        mixtures += check_from_inside(draws, count, seed) > 2;
    CHECK_THAT(mixtures >= 6, "only %d views mix three levels", mixtures);
}

TEST(a_closed_mesh_has_no_hole_and_no_doubled_pixel_at_any_mixture_of_levels) {
    for (variety kind = 0; kind < VARIETIES; kind++) {
        adj_draw draw = {.mesh = make_mesh(bumpy_ball(kind, TUBE_LENGTH))};
        adj_levels *levels = levels_of(draw.mesh, 2);
        draw.levels = levels;
        check_many_mixtures(&draw, 1);
        adj_levels_destroy(levels);
    }
}

TEST(two_parts_of_a_model_still_meet) {
    adj_part halves[2] = {{.mesh = bumpy_ball(WELDED, TUBE_LENGTH)}};
    halves[0].mesh.index_count /= 2;
    halves[1] = halves[0];
    halves[1].mesh.indices += halves[0].mesh.index_count;
    adj_model *model;
    adj_stage *composer;
    adj_frame frame = {.target = {.width = WIDTH, .height = HEIGHT}};
    CHECK(adj_model_create(&(adj_model_desc){halves, .part_count = 2}, &model, NULL) == ADJ_OK);
    CHECK(adj_model_build_levels(model, NULL, NULL) == ADJ_OK &&
          adj_stage_create(NULL, &composer, NULL) == ADJ_OK);
    CHECK(adj_stage_compose(composer, &(adj_view){model, .look = {.plain = true, .lod_pixels = 1}},
                            &frame, NULL, NULL) == ADJ_OK);
    check_many_mixtures(frame.draws, frame.draw_count);
    adj_stage_destroy(composer);
    adj_model_destroy(model);
}

static adj_frame frame_of(adj_draw *draw, float lod_pixels) {
    static const adj_light sun = {.colour = {3, 3, 3}, .direction = {1, -2, -1}};
    return (adj_frame){.target = make_target(WIDTH, HEIGHT),
                       .camera = camera_from(3, 1.5f, 0.1f, 10),
                       .draws = draw,
                       .draw_count = 1,
                       .samples = 4,
                       .shading = ADJ_SHADING_PBR,
                       .lights = &sun,
                       .light_count = 1,
                       .shadow = {.radius = 1.1f, .resolution = 128},
                       .occlusion_radius = 0.3f,
                       .shortcuts = true,
                       .lod_pixels = lod_pixels};
}

static uint64_t hash_of(adj_renderer *renderer, adj_frame frame) {
    CHECK(adj_render(renderer, &frame) == ADJ_OK);
    return hash_target(frame.target);
}

TEST(the_bytes_are_the_same_however_many_threads_build_and_whatever_draws) {
    adj_mesh_desc kinds[] = {bumpy_ball(WITH_SEAMS, 1), bumpy_ball(WITH_FACE_COLOURS, 1)};
    kinds[1].topology = ADJ_POINTS;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const adj_mesh *mesh = make_mesh(kinds[i]);
        adj_levels *by_one = levels_of(mesh, 1), *by_three = levels_of(mesh, 3);
        adj_draw draw = {mesh, .levels = by_one};
        uint64_t exact = hash_of(renderer_with(1, ADJ_ISA_AUTO), frame_of(&draw, 0)),
                 coarse = hash_of(renderer_with(1, ADJ_ISA_AUTO), frame_of(&draw, 1));
        CHECK(coarse != exact);
        draw.levels = by_three;
        for (adj_isa isa = ADJ_ISA_PORTABLE; isa <= ADJ_ISA_NEON; isa++) {
            if (!adj_isa_supported(isa)) continue;
            adj_renderer *renderer =
                renderer_with(3, isa); /* which must not keep its shadow map between these */
            CHECK(hash_of(renderer, frame_of(&draw, 1)) == coarse &&
                  hash_of(renderer, frame_of(&draw, 0)) == exact);
        }
        adj_levels_destroy(by_one);
        adj_levels_destroy(by_three);
    }
}

TEST(the_inspector_tells_of_the_exact_mesh_and_an_id_is_of_a_triangle_nearby) {
    adj_mesh_desc desc = bumpy_ball(SOUP, 1);
    adj_draw draw = {.mesh = make_mesh(desc)};
    adj_levels *levels = levels_of(draw.mesh, 2);
    draw.levels = levels;
    adj_frame exact = frame_of(&draw, 0), coarse = frame_of(&draw, 1);
    render(&exact);
    render(&coarse);
    uint32_t differing = 0;
    for (uint32_t i = 0; i < PIXELS; i++) {
        adj_id a = exact.target.ids[i], b = coarse.target.ids[i];
        if (a.draw == ADJ_NONE || b.draw == ADJ_NONE) continue;
        differing += a.triangle != b.triangle;
        for (size_t k = 0; k < 2; k++)
            CHECK_NEAR(desc.positions[(size_t)9 * a.triangle + k],
                       desc.positions[(size_t)9 * b.triangle + k], 0.4);
    }
    CHECK(differing > 1000);
    for (uint32_t x = 75; x < 130; x += 9) {
        adj_inspection found = {x, .y = HEIGHT / 2};
        coarse.debug = &(adj_debug){.inspection = &found};
        render(&coarse);
        CHECK(found.id.triangle == exact.target.ids[found.y * WIDTH + x].triangle &&
              found.id.draw == 0);
    }
    adj_levels_destroy(levels);
}

static bool decline(void *share, float now) {
    *(float *)share = now;
    return false;
}

TEST(levels_are_ignored_once_the_mesh_changes_and_building_can_be_cancelled) {
    adj_mesh_desc desc = bumpy_ball(WELDED, 1);
    adj_mesh *mesh = make_mesh(desc);
    adj_levels *levels = levels_of(mesh, 2), *none;
    adj_draw draw = {mesh, .levels = levels};
    adj_renderer *renderer = renderer_with(2, ADJ_ISA_AUTO);
    CHECK(adj_mesh_update(mesh, &desc) == ADJ_OK &&
          hash_of(renderer, frame_of(&draw, 4)) == hash_of(renderer, frame_of(&draw, 0)));
    float share = -1;
    CHECK(adj_levels_build(mesh, &(adj_work_desc){1, decline, .user = &share}, &none, NULL) ==
              ADJ_CANCELLED &&
          !none && share == 0);
    CHECK(adj_levels_build(make_mesh(screen_square()), NULL, &none, NULL) == ADJ_OK && !none);
    adj_levels_destroy(levels);
}

static void give_one_triangle(void *last_corner, uint32_t index, adj_cluster *out) {
    *out = (adj_cluster){
        3,
        1,
        .vertices = {{.position = {-1, -1}}, {.position = {1, -1}}, {.position = {0, 1}}},
        {{0, 1, *(uint8_t *)last_corner}},
        .ids = {7 + index}};
}

TEST(levels_of_your_own_are_chosen_by_their_error_and_checked) {
    const uint32_t clusters[] = {0, 1};
    uint8_t last_corner = 2;
    adj_error error;
    adj_levels *levels;
    adj_cluster_group groups[] = {{clusters, 1, 1, .radius = 2, .error = 0.02f},
                                  {clusters + 1, 1, 1, .radius = 3, .error = 0.04f}};
    adj_levels_desc desc = {make_mesh(screen_square()), groups,       2,
                            give_one_triangle,          &last_corner, .error = &error};
    CHECK(adj_levels_create(&desc, &levels) == ADJ_OK);
    /* With no camera a unit is 100 pixels wide, so the errors are 2 and 4 pixels. */
    const struct {
        float limit;
        uint32_t least_id, most_id;
    } choices[] = {{1.9f, 0, 1}, {2.1f, 7, 7}, {3.9f, 7, 7}, {4.1f, 8, 8}};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        adj_frame f = {.target = make_target(WIDTH, HEIGHT),
                       .draws = &(adj_draw){desc.mesh, .levels = levels},
                       .draw_count = 1,
                       .lod_pixels = choices[i].limit};
        render(&f);
        uint32_t id = f.target.ids[PIXELS / 2 + WIDTH / 2].triangle;
        CHECK(id >= choices[i].least_id && id <= choices[i].most_id);
    }
    adj_levels_destroy(levels);
    last_corner = 3;
    CHECK(adj_levels_create(&desc, &levels) == ADJ_ERROR_INDEX &&
          strstr(error.text, "get_cluster") && !levels);
    groups[1].error = 0.02f;
    CHECK(adj_levels_create(&desc, &levels) == ADJ_ERROR_ARGUMENT &&
          strstr(error.text, "groups[1]: expected its sphere and its error"));
    groups[1].replaced = clusters;
    CHECK(adj_levels_create(&desc, &levels) == ADJ_ERROR_INDEX &&
          strstr(error.text, "groups[1].replaced[0]"));
}

RUN_TESTS(cmocka_unit_test(a_closed_mesh_has_no_hole_and_no_doubled_pixel_at_any_mixture_of_levels),
          cmocka_unit_test(two_parts_of_a_model_still_meet),
          cmocka_unit_test(the_bytes_are_the_same_however_many_threads_build_and_whatever_draws),
          cmocka_unit_test(the_inspector_tells_of_the_exact_mesh_and_an_id_is_of_a_triangle_nearby),
          cmocka_unit_test(levels_are_ignored_once_the_mesh_changes_and_building_can_be_cancelled),
          cmocka_unit_test(levels_of_your_own_are_chosen_by_their_error_and_checked))
