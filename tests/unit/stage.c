/* What a stage tells its caller and the caller's shaders. */
#include "support/support.h"

#include <adjugate_model.h>

enum { SIDE = 33, PIXELS = SIDE * SIDE, MIDDLE = PIXELS / 2 };

typedef struct middle_pixel {
    float position[3], normal[3], unshadowed[2];
} middle_pixel;

static void note_middle(void *user, const adj_fragments *f) {
    middle_pixel *out = user;
    float shares[2][1024];
    for (uint32_t light = 0; light < 2; light++) adj_fragments_unshadowed(f, light, shares[light]);
    for (uint32_t i = 0; i < f->count; i++) {
        if (f->x[i] != SIDE / 2.0f || f->y[i] != SIDE / 2.0f) continue;
        *out = (middle_pixel){{f->position[0][i], f->position[1][i], f->position[2][i]},
                              {f->normal[0][i], f->normal[1][i], f->normal[2][i]},
                              {shares[0][i], shares[1][i]}};
    }
}

static adj_model *make_box(const adj_material *material) {
    adj_model *box = NULL;
    CHECK(
        adj_model_create_shape(&(adj_shape_desc){ADJ_SHAPE_BOX, {2, 2, 2}, material, .z_up = true},
                               &box, NULL) == ADJ_OK);
    return box;
}

static adj_stage *make_stage(void) {
    adj_stage *stage = NULL;
    CHECK(adj_stage_create(&(adj_renderer_desc){.threads = 1}, &stage, NULL) == ADJ_OK);
    return stage;
}

static adj_placed_model placed_at(const adj_model *model, double x, double y, double z) {
    return (adj_placed_model){model, .transform = {1, [5] = 1, [10] = 1, [12] = x, y, z, 1}};
}

/* The second box is above the first, and so shades it from the sun but not from the lamp. */
TEST(shaders_may_have_the_callers_space_and_lights) {
    middle_pixel seen;
    adj_model *box = make_box(&(adj_material){.shader = note_middle, .shader_user = &seen}),
              *plain = make_box(NULL);
    adj_stage *stage = make_stage();
    const adj_light lights[] = {
        {ADJ_LIGHT_POINT, {1, 1, 1}, {500, -3, 3}, .flags = ADJ_LIGHT_CASTS_SHADOW},
        {ADJ_LIGHT_DIRECTIONAL,
         {1, 1, 1},
         .direction = {0, 0, -1},
         .flags = ADJ_LIGHT_CASTS_SHADOW}};
    uint32_t pixels[PIXELS];
    for (int way = 0; way < 3; way++) {
        const adj_placed_model models[] = {placed_at(box, 500, 0, 0), placed_at(plain, 500, 0, 5),
                                           placed_at(plain, 500 + 20.0 * way, 9, 0)};
        adj_view view = {.models = models,
                         .model_count = 3,
                         .lights = lights,
                         .light_count = 2,
                         .shot = {.has_eye = true,
                                  .eye = {500, -4, 4},
                                  .has_target = true,
                                  .target = {500, 0, 1},
                                  .up = {0, 0, 1}},
                         .look = {.samples = 1, .floor = ADJ_OFF, .shortcuts = ADJ_OFF},
                         .shaders_in_model_space = way < 2};
        seen = (middle_pixel){.position = {NAN}};
        CHECK(adj_stage_render(stage, &view, &(adj_picture){SIDE, SIDE, .pixels = pixels}, NULL) ==
              ADJ_OK);
        if (way == 2) {
            CHECK(seen.normal[1] > 0.99f && seen.unshadowed[0] < 0.1f && seen.unshadowed[1] > 0.9f);
            continue;
        }
        CHECK_THAT(fabsf(seen.position[0] - 500) + fabsf(seen.position[1]) +
                           fabsf(seen.position[2] - 1) <
                       0.01f,
                   "%g %g %g", (double)seen.position[0], (double)seen.position[1],
                   (double)seen.position[2]);
        CHECK(seen.normal[2] > 0.99f && seen.unshadowed[0] > 0.9f && seen.unshadowed[1] < 0.1f);
    }
    adj_stage_destroy(stage);
    adj_model_destroy(box);
    adj_model_destroy(plain);
}

static bool warns_of(adj_stage *stage, const adj_view *view, const char *words) {
    uint32_t pixels[PIXELS];
    CHECK(adj_stage_render(stage, view, &(adj_picture){SIDE, SIDE, .pixels = pixels}, NULL) ==
          ADJ_OK);
    return adj_stage_warning(stage) && strstr(adj_stage_warning(stage), words);
}

TEST(likely_mistakes_are_drawn_with_a_warning) {
    adj_model *box = make_box(NULL), *part = NULL;
    adj_stage *stage = make_stage();
    adj_placed_model transposed = {box,
                                   .transform = {1, 0, 0, 3, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
                     sound = placed_at(box, 3, 0, 0);
    CHECK(warns_of(stage, &(adj_view){.models = &transposed, .model_count = 1},
                   "models: a `transform`"));
    CHECK(warns_of(stage,
                   &(adj_view){box,
                               .overrides = &(adj_node_override){.transform = transposed.transform},
                               .override_count = 1},
                   "overrides"));
    CHECK(warns_of(stage,
                   &(adj_view){box, .lights = &(adj_light){.colour = {1, 1, 1}}, .light_count = 1},
                   "no `direction`"));
    CHECK(!warns_of(stage, &(adj_view){.models = &sound, .model_count = 1}, ""));
    const adj_part given = {{(const float[9]){1, [4] = 1, [8] = 1}, .vertex_count = 3},
                            .transform = {1, 0, 0, 3, 0, 1, [10] = 1, [15] = 1}};
    CHECK(adj_model_create(&(adj_model_desc){&given, .part_count = 1}, &part, NULL) == ADJ_OK);
    CHECK(adj_model_describe(part)->warning_count == 1);
    adj_stage_destroy(stage);
    adj_model_destroy(box);
    adj_model_destroy(part);
}

TEST(a_part_of_one_of_several_models_is_picked_and_its_pose_is_read) {
    const float corners[9] = {-1, -1, 0, 1, -1, 0, 0, 1, 0};
    const adj_part parts[] = {
        {{corners, .vertex_count = 3}, .transform = {1, [5] = 1, [10] = 1, [12] = 9, [15] = 1}},
        {{corners, .vertex_count = 3}, .transform = {1, [5] = 1, [10] = 1, [13] = 4, [15] = 1}}};
    adj_model *model = NULL;
    CHECK(adj_model_create(&(adj_model_desc){parts, .part_count = 2}, &model, NULL) == ADJ_OK);
    adj_stage *stage = make_stage();
    const adj_placed_model models[] = {placed_at(model, 0, 0, 0), placed_at(model, 100, 0, 0)};
    adj_view view = {
        .models = models,
        .model_count = 2,
        .look.plain = true,
        .shot = {.has_eye = true, .eye = {100, 4, 5}, .has_target = true, .target = {100, 4, 0}}};
    adj_id ids[PIXELS];
    float weights[PIXELS][3];
    adj_picture picture = {SIDE, SIDE, .ids = ids};
    CHECK(adj_stage_render(stage, &view, &picture, NULL) == ADJ_OK);
    adj_source source = adj_stage_source_of(stage, ids[MIDDLE]);
    double pose[16];
    CHECK(source.instance == 1 && source.node == 1 &&
          adj_stage_source_of(stage, ids[0]).node == ADJ_NONE);
    CHECK(adj_stage_instance_node_transform(stage, 1, 1, pose) &&
          fabs(pose[12] - 100) + fabs(pose[13] - 4) < 1e-4);
    CHECK(!adj_stage_instance_node_transform(stage, 2, 0, pose));
    CHECK(adj_stage_find_barycentrics(stage, &view, &picture, *weights, NULL) == ADJ_OK);
    CHECK(fabsf(weights[MIDDLE][0] - 0.25f) + fabsf(weights[MIDDLE][2] - 0.5f) < 1e-4f);
    adj_stage_destroy(stage);
    adj_model_destroy(model);
}

RUN_TESTS(cmocka_unit_test(shaders_may_have_the_callers_space_and_lights),
          cmocka_unit_test(likely_mistakes_are_drawn_with_a_warning),
          cmocka_unit_test(a_part_of_one_of_several_models_is_picked_and_its_pose_is_read))
