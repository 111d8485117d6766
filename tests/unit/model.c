/* The model library, as a host program uses it. */
#include "support/support.h"

#include <adjugate_model.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

enum { SIDE = 32, PIXELS = SIDE * SIDE, MIDDLE = PIXELS / 2 + SIDE / 2 };

/* A triangle that rises by one unit in a second. Its vertices and keys are in another file. */
static const char gltf[] =
    "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"mesh\":0}],"
    "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"
    "\"buffers\":[{\"uri\":\"C:\\\\Work\\\\data.bin\",\"byteLength\":68}],"
    "\"bufferViews\":[{\"buffer\":0,\"byteLength\":68}],\"accessors\":["
    "{\"bufferView\":0,\"count\":3,\"type\":\"VEC3\",\"componentType\":5126},"
    "{\"bufferView\":0,\"byteOffset\":36,\"count\":2,\"type\":\"SCALAR\",\"componentType\":5126},"
    "{\"bufferView\":0,\"byteOffset\":44,\"count\":2,\"type\":\"VEC3\",\"componentType\":5126}],"
    "\"animations\":[{\"name\":\"rise\",\"samplers\":[{\"input\":1,\"output\":2}],"
    "\"channels\":[{\"sampler\":0,\"target\":{\"node\":0,\"path\":\"translation\"}}]}]}";
static const float numbers[17] = {-1, -1, 0, 1, -1, 0, 0, 1.5f, 0, 0, 1, 0, 0, 0, 0, 1, 0};

/* A format for Assimp. */
static const char nff[] = "p 3\n0 0 0\n1.5 0 0\n0 2.5 0\n";

static bool give_numbers(void *user, const char *name, const void **data, size_t *size) {
    (void)user;
    *data = numbers;
    *size = sizeof numbers;
    return !strcmp(name, "data.bin");
}

static adj_load_desc in_memory(void) {
    return (adj_load_desc){"rising.gltf", gltf, sizeof gltf - 1, .read_companion = give_numbers};
}

static bool decline(void *user, float share) {
    *(float *)user = share;
    return false;
}

TEST(a_model_loads_from_memory_with_its_companions) {
    adj_model *model;
    adj_error error;
    adj_load_desc desc = in_memory();
    CHECK(adj_model_load(&desc, &model, &error) == ADJ_OK);
    const adj_model_facts *facts = adj_model_describe(model);
    CHECK(facts->triangles == 1 && facts->high[1] == 1.5 && !facts->warning_count &&
          !strcmp(facts->name, "rising.gltf"));
    CHECK(facts->animation_count == 1 && facts->animations[0].duration_s == 1);
    adj_model_destroy(model);

    float share = -1;
    desc.on_progress = decline;
    desc.user = &share;
    CHECK(adj_model_load(&desc, &model, NULL) == ADJ_CANCELLED && !model && share == 0);
    desc = (adj_load_desc){desc.path, desc.data, .size = desc.size};
    CHECK(adj_model_load(&desc, &model, &error) == ADJ_ERROR_FILE && !model);
    CHECK(strstr(error.text, "rising.gltf: buffers[0].uri") && error.status == ADJ_ERROR_FILE);
    CHECK(adj_model_load(&(adj_load_desc){0}, &model, NULL) == ADJ_ERROR_ARGUMENT);
}

TEST(arrays_give_colour_depth_normals_and_ids) {
    static uint8_t pixels[PIXELS][4];
    static float depth[PIXELS], normals[PIXELS][3];
    static adj_id ids[PIXELS];
    adj_part parts[2] = {{.mesh = {.positions = numbers, .vertex_count = 3}}};
    parts[1] =
        (adj_part){parts[0].mesh, &(adj_material){.base_colour = {1, 0, 0, 1}, .unlit = true},
                   .transform = {1, [5] = 1, [10] = 1, [14] = 2, 1}};
    adj_model_desc desc = {parts, .part_count = 2};
    adj_model *model;
    adj_stage *stage;
    adj_error error;
    CHECK(adj_model_create(&desc, &model, NULL) == ADJ_OK &&
          adj_stage_create(NULL, &stage, NULL) == ADJ_OK);
    adj_view view = {model, .shot = {.has_eye = true, .eye = {0, 0.25, 9}}};
    adj_picture picture = {SIDE, SIDE, pixels, .depth = depth, .normals = *normals, .ids = ids};
    for (int flat = 0; flat < 2; flat++) {
        view.shot.half_height = 2 * flat;
        CHECK(adj_stage_render(stage, &view, &picture, NULL) == ADJ_OK);
        CHECK(pixels[MIDDLE][0] == 255 && pixels[MIDDLE][1] == 0 && ids[MIDDLE].draw == 1 &&
              normals[MIDDLE][2] == 1);
        CHECK(ids[0].draw == ADJ_NONE && isinf(depth[0]) && normals[0][2] == 0);
        CHECK_NEAR(depth[MIDDLE], 7, 1e-4);
    }
    view.shot.fov_deg = NAN;
    CHECK(adj_stage_render(stage, &view, &picture, &error) == ADJ_ERROR_ARGUMENT &&
          strstr(error.text, "fov"));
    CHECK(adj_picture_write(&picture, &(adj_write_desc){.path = "never.pfm"}, &error) ==
              ADJ_ERROR_ARGUMENT &&
          access("never.pfm", F_OK) != 0);
    adj_stage_destroy(stage);
    adj_model_destroy(model);

    parts[1].mesh.indices = (uint32_t[]){0, 1, 3};
    parts[1].mesh.index_count = 3;
    CHECK(adj_model_create(&desc, &model, &error) == ADJ_ERROR_INDEX &&
          strstr(error.text, "part 1: index 3"));
}

typedef struct job {
    adj_view view;
    uint8_t pixels[PIXELS][4];
    double loaded_height;
} job;

static void *work(void *argument) {
    job *j = argument;
    adj_stage *stage;
    adj_model *model;
    adj_stage_create(&(adj_renderer_desc){.threads = 2}, &stage, NULL);
    for (int i = 0; i < 20; i++)
        adj_stage_render(stage, &j->view, &(adj_picture){SIDE, SIDE, .pixels = j->pixels}, NULL);
    adj_stage_destroy(stage);
    if (adj_model_load(&(adj_load_desc){"a.nff", nff, .size = sizeof nff - 1}, &model, NULL) ==
        ADJ_OK)
        j->loaded_height = adj_model_describe(model)->high[1];
    adj_model_destroy(model);
    return NULL;
}

/* This host has a decimal comma if it can, reaps no children and blocks every signal. */
TEST(threads_of_an_awkward_host_share_a_model_and_use_assimp) {
    static job alone[4], together[4];
    pthread_t threads[4];
    sigset_t all;
    adj_model *model;
    adj_load_desc desc = in_memory();
    setlocale(LC_ALL, "de_DE.UTF-8");
    signal(SIGCHLD, SIG_IGN);
    sigfillset(&all);
    sigdelset(&all, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    CHECK(adj_model_load(&desc, &model, NULL) == ADJ_OK);
    for (int i = 0; i < 4; i++) {
        alone[i].view = together[i].view = (adj_view){model, .time_s = i / 4.0};
        work(&alone[i]);
    }
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, work, &together[i]) == 0);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    for (int i = 0; i < 4; i++)
        CHECK(!memcmp(alone[i].pixels, together[i].pixels, sizeof alone->pixels) &&
              together[i].loaded_height == 2.5);
    CHECK(memcmp(alone[0].pixels, alone[3].pixels, sizeof alone->pixels) != 0);
    adj_model_destroy(model);
}

TEST(placed_models_follow_an_update) {
    float corners[9];
    memcpy(corners, numbers, sizeof corners);
    adj_model_desc desc = {&(adj_part){.mesh = {corners, .vertex_count = 3}}, .part_count = 1};
    adj_model *model = NULL;
    adj_stage *stage = NULL;
    CHECK(adj_model_create(&desc, &model, NULL) == ADJ_OK &&
          adj_stage_create(NULL, &stage, NULL) == ADJ_OK);
    const adj_placed_model placed[3] = {{model, .transform = {0}},
                                        {model, .transform = {1, [5] = 1, [10] = 1, [14] = 1, 1}},
                                        {model, .transform = {1, [5] = 1, [10] = 1, [14] = 2, 1}}};
    float depth[PIXELS];
    adj_id ids[PIXELS];
    for (uint32_t count = 1; count <= 3; count++) {
        adj_view view = {.models = placed,
                         count,
                         .shot = {.has_eye = true, .has_target = true, .eye = {0, 0, 9}}};
        CHECK(adj_stage_render(stage, &view, &(adj_picture){SIDE, SIDE, .depth = depth, .ids = ids},
                               NULL) == ADJ_OK);
        CHECK(ids[MIDDLE].draw == count - 1);
        CHECK_NEAR(depth[MIDDLE], 9 - 1.5 * (count - 1), 1e-4);
        corners[2] = corners[5] = corners[8] = 0.5f * (float)count;
        CHECK(adj_model_update(model, &desc, NULL) == ADJ_OK &&
              adj_model_describe(model)->low[2] == corners[2]);
    }
    desc.parts = &(adj_part){.mesh = {numbers, .vertex_count = 4, .topology = ADJ_POINTS}};
    CHECK(adj_model_update(model, &desc, NULL) == ADJ_ERROR_ARGUMENT);
    adj_stage_destroy(stage);
    adj_model_destroy(model);
}

/* A named triangle at z = 0, with another below it in the tree at z = 2. */
static const char family[] =
    "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"name\":\"child\",\"mesh\":0,"
    "\"translation\":[0,0,2]},{\"name\":\"parent\",\"mesh\":0,\"children\":[0]}],"
    "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"
    "\"buffers\":[{\"uri\":\"data.bin\",\"byteLength\":68}],"
    "\"bufferViews\":[{\"buffer\":0,\"byteLength\":36}],\"accessors\":["
    "{\"bufferView\":0,\"count\":3,\"type\":\"VEC3\",\"componentType\":5126}]}";

TEST(nodes_can_be_read_picked_and_overridden) {
    static uint8_t pixels[PIXELS][4];
    static float depth[PIXELS];
    static adj_id ids[PIXELS];
    adj_model *model;
    adj_stage *stage;
    adj_error error;
    adj_load_desc desc = {"family.gltf", family, sizeof family - 1, .read_companion = give_numbers};
    CHECK(adj_model_load(&desc, &model, NULL) == ADJ_OK &&
          adj_stage_create(NULL, &stage, NULL) == ADJ_OK);
    const adj_model_facts *facts = adj_model_describe(model);
    uint32_t child = facts->node_count - 1, parent = facts->nodes[child].parent;
    CHECK(!strcmp(facts->nodes[child].name, "child") &&
          !strcmp(facts->nodes[parent].name, "parent"));
    CHECK(facts->nodes[child].low[2] == 2 && facts->nodes[parent].high[2] == 0);
    adj_measures measures;
    CHECK(adj_model_measure(model, &measures, NULL) == ADJ_OK && measures.area == 5 &&
          !measures.closed);

    const double nearer[16] = {1, [5] = 1, [10] = 1, [14] = 3, 1};
    adj_node_override overrides[] = {
        {parent, .material = &(adj_material){.base_colour = {0, 1, 0, 1}, .unlit = true},
         .transform = nearer},
        {child, .visible = ADJ_OFF},
        {facts->node_count, .visible = ADJ_OFF}};
    const struct {
        uint32_t node;
        float depth;
    } seen[] = {{child, 7}, {child, 4}, {parent, 6}};
    adj_view view = {model, .shot = {.has_eye = true, .has_target = true, .eye = {0, 0, 9}},
                     .overrides = overrides};
    adj_picture picture = {SIDE, SIDE, pixels, .depth = depth, .ids = ids};
    for (; view.override_count < COUNT_OF(seen); view.override_count++) {
        double world[16];
        CHECK(adj_stage_render(stage, &view, &picture, NULL) == ADJ_OK);
        uint32_t node = adj_stage_node_of(stage, ids[MIDDLE].draw);
        CHECK(node == seen[view.override_count].node &&
              adj_stage_node_transform(stage, node, world));
        CHECK_NEAR(depth[MIDDLE], seen[view.override_count].depth, 1e-4);
        CHECK_NEAR(world[14], 9 - depth[MIDDLE], 1e-4);
        CHECK((pixels[MIDDLE][0] == 0 && pixels[MIDDLE][1] == 255) == (view.override_count > 0));
    }
    CHECK(adj_stage_render(stage, &view, &picture, &error) == ADJ_ERROR_ARGUMENT &&
          strstr(error.text, "overrides"));
    adj_stage_destroy(stage);
    adj_model_destroy(model);
}

/* Two boxes in a row, of which the nearer hides the farther, and then steps aside. */
TEST(a_scene_gives_instances_masks_flow_and_its_camera) {
    static uint32_t instances[PIXELS];
    static uint8_t masks[2][PIXELS], pixels[PIXELS][4], photograph[PIXELS][4] = {{9, 8, 7, 255}};
    static float flow[PIXELS][2];
    static const double distortion[8] = {0.01};
    adj_model *box;
    adj_stage *stage;
    adj_error error;
    CHECK(adj_model_create_shape(&(adj_shape_desc){.size = {1, 1, 1}}, &box, &error) == ADJ_OK &&
          adj_stage_create(&(adj_renderer_desc){0}, &stage, &error) == ADJ_OK);
    adj_placed_model placed[2] = {
        {box, .transform = {1, [5] = 1, [10] = 1, [14] = -2, 1}},
        {box, {1, [5] = 1, [10] = 1, [15] = 1}, .instance = &(adj_instance){.tint = {1, 0, 0, 1}}}};
    adj_placed_model moved[2] = {placed[0], placed[1]};
    moved[1].transform[12] = 0.5;
    adj_view view = {.models = placed,
                     .model_count = 2,
                     .shot = {.has_eye = true,
                              .eye = {0, 0, 4.5},
                              .has_target = true,
                              .intrinsics = {40, 40, 16, 16}},
                     .look = {.plain = true},
                     .lights = &(adj_light){.colour = {2, 2, 2}, .direction = {0, 0, -1}},
                     .light_count = 1};
    adj_view next = view;
    next.models = moved;
    view.next = &next;
    adj_picture picture = {SIDE,
                           SIDE,
                           pixels,
                           .instances = instances,
                           .amodal_masks = *masks,
                           .flow = *flow,
                           .background = photograph};
    for (int bent = 0; bent < 2; bent++) {
        view.shot.distortion = next.shot.distortion = bent ? distortion : NULL;
        CHECK_THAT(adj_stage_render(stage, &view, &picture, &error) == ADJ_OK, "%s", error.text);
        CHECK(instances[MIDDLE] == 1 && instances[0] == ADJ_NONE && masks[0][MIDDLE] &&
              !masks[1][0]);
        CHECK(pixels[MIDDLE][0] > 2 * pixels[MIDDLE][1] && !memcmp(pixels, photograph, 4));
        CHECK(fabsf(flow[MIDDLE][0] - 40 * 0.5f / 4) < 0.01f && isnan(flow[0][0]));
        adj_calibration used = adj_stage_calibration(stage);
        CHECK(fabs(used.pose[14] - 4.5) < 1e-5 && fabs(used.intrinsics[0] - 40) < 1e-3);
    }
    adj_stage_destroy(stage);
    adj_model_destroy(box);
}

TEST(a_view_that_is_refused_names_its_wrong_field) {
    static uint8_t pixels[PIXELS][4];
    const struct {
        const char *field;
        adj_view view;
    } mistakes[] = {
        {"eye", {.shot.eye = {0, NAN}}},
        {"orbit_deg", {.shot.orbit_deg = INFINITY}},
        {"side", {.shot.side = 99}},
        {"samples", {.look.samples = 3}},
        {"exposure_stops", {.look.exposure_stops = NAN}},
        {"shadows", {.look.shadows = 7}},
        {"grid", {.look.grid = 7}},
        {"animation", {.animation = "none such"}},
    };
    adj_model *model;
    adj_stage *stage;
    adj_error error;
    adj_load_desc desc = in_memory();
    CHECK(adj_model_load(&desc, &model, NULL) == ADJ_OK &&
          adj_stage_create(NULL, &stage, NULL) == ADJ_OK);
    adj_picture picture = {SIDE, SIDE, .pixels = pixels};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        adj_view view = mistakes[i].view;
        view.model = model;
        CHECK(adj_stage_render(stage, &view, &picture, &error) == ADJ_ERROR_ARGUMENT);
        CHECK_THAT(!strcmp(adj_stage_wrong_field(stage), mistakes[i].field) &&
                       !strncmp(error.text, mistakes[i].field, strlen(mistakes[i].field)),
                   "%s", error.text);
    }
    CHECK(adj_stage_render(stage, &(adj_view){.model = model}, &picture, NULL) == ADJ_OK &&
          !adj_stage_wrong_field(stage));
    adj_stage_destroy(stage);
    adj_model_destroy(model);
}

RUN_TESTS(cmocka_unit_test(a_view_that_is_refused_names_its_wrong_field),
          cmocka_unit_test(a_scene_gives_instances_masks_flow_and_its_camera),
          cmocka_unit_test(nodes_can_be_read_picked_and_overridden),
          cmocka_unit_test(placed_models_follow_an_update),
          cmocka_unit_test(a_model_loads_from_memory_with_its_companions),
          cmocka_unit_test(arrays_give_colour_depth_normals_and_ids),
          cmocka_unit_test(threads_of_an_awkward_host_share_a_model_and_use_assimp))
