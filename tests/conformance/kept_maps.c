/* A renderer keeps its light maps while nothing that they show has changed. Whatever the frames
 * before it, each must still be just what a fresh renderer draws. */
#include "support/support.h"

enum { TEXTURE_SIDE = 8, DRAWS = 6, LIGHTS = 2 };

typedef struct world {
    adj_frame frame;
    adj_draw draws[DRAWS];
    adj_material materials[DRAWS];
    adj_layers volume;
    adj_light lights[LIGHTS];
    adj_mesh_desc ball;
    adj_mesh *meshes[2];
    adj_texture *texture;
    float joints[16], weight, shader_alpha;
} world;

enum { SOLID, POSED, CUT_OUT, GLASS, WALL, CATCHER };

static void shade(void *user, const adj_fragments *f) {
    for (uint32_t i = 0; i < f->count; i++) f->colour[3][i] = *(float *)user;
}

static adj_texture_desc random_texels(void) {
    uint8_t *texels = scratch((size_t)TEXTURE_SIDE * TEXTURE_SIDE, 4);
    for (int i = 0; i < 4 * TEXTURE_SIDE * TEXTURE_SIDE; i++)
        texels[i] = (uint8_t)random_below(256);
    return (adj_texture_desc){.pixels = texels, .width = TEXTURE_SIDE, .height = TEXTURE_SIDE};
}

static adj_mesh_desc dented(adj_mesh_desc ball) {
    float *positions = scratch(ball.vertex_count, 3 * sizeof(float));
    for (uint32_t i = 0; i < 3 * ball.vertex_count; i++)
        positions[i] = ball.positions[i] * random_between(0.6f, 1);
    ball.positions = positions;
    return ball;
}

static adj_mesh *make_posable(adj_mesh_desc ball) {
    float *weights = scratch(ball.vertex_count, sizeof *weights);
    for (uint32_t i = 0; i < ball.vertex_count; i++) weights[i] = 1;
    ball.joints = scratch(ball.vertex_count, sizeof(uint16_t));
    ball.weights = weights;
    ball.influences = ball.morph_target_count = 1;
    ball.morph_targets = &(adj_morph_target){.positions = ball.positions};
    return make_mesh(ball);
}

static void build_world(world *w) {
    static const float floor[] = {-3, -1, -3, -3, -1, 3, 3, -1, 3, 3, -1, 3, 3, -1, -3, -3, -1, -3};
    adj_texture_desc texels = random_texels();
    *w = (world){.ball = sphere(4),
                 .volume.thickness = 0.5f,
                 .joints = {1, [5] = 1, [10] = 1, [15] = 1},
                 .shader_alpha = 1,
                 .lights = {{.colour = {2, 2, 2}, .direction = {0.2f, -0.5f, -1}},
                            {ADJ_LIGHT_SPOT,
                             {9, 5, 2},
                             {1, 1, 3},
                             {-0.2f, -0.2f, -1},
                             .inner_cone_cos = 0.9f,
                             .outer_cone_cos = 0.7f,
                             .flags = ADJ_LIGHT_CASTS_SHADOW}}};
    CHECK(adj_texture_create(&texels, &w->texture) == ADJ_OK &&
          adj_mesh_create(&w->ball, &w->meshes[0]) == ADJ_OK);
    const adj_mesh *square = make_mesh(screen_square());
    const adj_mesh *meshes[DRAWS] = {
        w->meshes[0], make_posable(w->ball),
        square,       make_mesh(w->ball),
        square,       make_mesh((adj_mesh_desc){.positions = floor, .vertex_count = 6})};
    for (int i = 0; i < DRAWS; i++) {
        w->materials[i] = (adj_material){.base_colour = {0.9f, 0.6f, 0.3f, 1},
                                         .roughness = 0.6f,
                                         .shader_user = &w->shader_alpha};
        w->draws[i] = (adj_draw){meshes[i], &w->materials[i], .joints = w->joints, .joint_count = 1,
                                 .morph_weights = &w->weight};
        if (i < WALL) place_at(&w->draws[i], (float)i - 1.5f, 0.1f, 0, 0.45f);
    }
    place_at(&w->draws[WALL], 0, 1.1f, -1, 2);
    w->materials[CUT_OUT].base_colour_map.texture = w->texture;
    w->materials[CUT_OUT].alpha_mode = ADJ_ALPHA_MASK;
    w->materials[GLASS].transmission = 1;
    w->materials[GLASS].layers = &w->volume;
    w->materials[CATCHER].shadow_catcher = true;
    w->frame = (adj_frame){.target = make_target(96, 64),
                           .camera = camera_from(4, 1.5f, 1, 100),
                           .draws = w->draws,
                           .draw_count = DRAWS,
                           .shading = ADJ_SHADING_PBR,
                           .environment = make_uniform_environment(0.2f),
                           .lights = w->lights,
                           .light_count = LIGHTS,
                           .shadow = {.radius = 3, .resolution = 384},
                           .occlusion_radius = 1,
                           .refraction = true,
                           .clip_planes = {{-1, 0, 0, 1}}};
}

/* A new object often gets the address of the one that was just destroyed. */
static void change_an_object(world *w, uint32_t which) {
    adj_mesh_desc ball = dented(w->ball);
    adj_texture_desc texels = random_texels();
    if (which == 0) CHECK(adj_mesh_update(w->meshes[0], &ball) == ADJ_OK);
    if (which == 1) CHECK(adj_texture_update(w->texture, &texels) == ADJ_OK);
    if (which == 2) {
        adj_mesh_destroy(w->meshes[0]);
        CHECK(adj_mesh_create(&ball, &w->meshes[0]) == ADJ_OK);
        w->draws[SOLID].mesh = w->meshes[0];
    }
    if (which == 3) {
        adj_texture_destroy(w->texture);
        CHECK(adj_texture_create(&texels, &w->texture) == ADJ_OK);
        w->materials[CUT_OUT].base_colour_map.texture = w->texture;
    }
}

static void change_a_number(world *w) {
    adj_material *glass = &w->materials[GLASS], *cut_out = &w->materials[CUT_OUT];
    const struct {
        float *field, low, high;
    } numbers[] = {{&w->draws[random_below(DRAWS)].transform[12], -1, 1},
                   {&w->joints[13], 0, 1},
                   {&w->weight, 0, 0.5f},
                   {&w->shader_alpha, 0, 1},
                   {&w->frame.camera.view[12], -1, 1},
                   {&w->frame.shadow.radius, 2.5f, 4},
                   {w->frame.shadow.centre, -0.5f, 0.5f},
                   {&w->frame.shadow.focus_radius, 0.05f, 2}, /* cascades, or none */
                   {w->frame.shadow.focus, -1, 1},
                   {&w->frame.clip_planes[0][3], 0, 1},
                   {w->lights[0].direction, -1, 1},
                   {w->lights[1].position, -1, 1},
                   {w->lights[1].direction, -0.3f, 0.3f},
                   {&w->lights[1].outer_cone_cos, 0.5f, 0.8f},
                   {&w->lights[1].range, 2, 7},
                   {glass->base_colour, 0, 1},
                   {&glass->ior, 1.1f, 2},
                   {&glass->transmission, 0.3f, 1},
                   {&w->volume.thickness, 0, 1},
                   {&w->volume.attenuation_distance, 0.3f, 2},
                   {w->volume.attenuation_colour, 0.1f, 1},
                   {&cut_out->alpha_cutoff, 0.2f, 0.8f},
                   {&cut_out->base_colour[3], 0.5f, 1},
                   {cut_out->base_colour_map.transform[0], 1, 2}};
    uint32_t i = random_below(COUNT_OF(numbers));
    *numbers[i].field = random_between(numbers[i].low, numbers[i].high);
}

static void change_a_choice(world *w) {
    adj_frame *f = &w->frame;
    bool *switches[] = {&f->refraction,
                        &f->keep_coverage,
                        &f->shortcuts,
                        &w->draws[random_below(WALL)].casts_no_shadow,
                        &w->materials[GLASS].unlit,
                        &w->draws[SOLID].only_casts_shadow};
    switch (random_below(COUNT_OF(switches) + 8)) {
    case 0: f->clip_plane_count ^= 1; break;
    case 1: f->shadow.resolution ^= 64; break;
    case 2:
        f->shading = f->shading == ADJ_SHADING_PBR && !random_below(3) ? ADJ_SHADING_LAMBERT
                                                                       : ADJ_SHADING_PBR;
        break;
    case 3: w->materials[CUT_OUT].alpha_mode = ADJ_ALPHA_MASK + random_below(2); break;
    case 4: w->materials[CUT_OUT].shader = random_below(3) ? NULL : shade; break;
    case 5: w->lights[1].flags ^= ADJ_LIGHT_CASTS_SHADOW; break;
    case 6: w->materials[SOLID].shadow_catcher = !random_below(3); break;
    case 7: w->lights[1].kind = (adj_light_kind)random_below(3); break;
    default: *switches[random_below(COUNT_OF(switches))] ^= true;
    }
}

static bool cancel_sometimes(void *user) {
    (void)user;
    return !random_below(12);
}

static void count_shadow_tiles(void *user, const adj_span *span) {
    *(int *)user += span->job && !strcmp(span->job, "tile") && !strcmp(span->pass, "shadow");
}

TEST(any_sequence_of_changes_gives_what_a_fresh_renderer_draws) {
    enum { FRAMES = 500 };
    static world w;
    adj_renderer *used = renderer_with(1, ADJ_ISA_AUTO), *fresh;
    int frames_kept = 0, frames_partly_kept = 0;
    seed_random(23);
    build_world(&w);
    for (int i = 0; i < FRAMES; i++) {
        uint32_t kind = random_below(20);
        if (kind < 4) change_an_object(&w, kind);
        if (kind >= 4 && kind < 12) change_a_number(&w);
        if (kind >= 12 && kind < 17) change_a_choice(&w);
        adj_frame frame = w.frame, other = w.frame;
        other.refinement = (adj_refinement){kind == 17, .radius = 3};
        other.shadow.radius = 5;
        other.should_cancel = cancel_sometimes;
        if (kind == 17 || kind == 18) adj_render(used, &other);
        int shadow_tiles = 0;
        frame.debug = &(adj_debug){.user = &shadow_tiles, .on_span = count_shadow_tiles};
        CHECK(adj_render(used, &frame) == ADJ_OK);
        frames_kept += !shadow_tiles;
        int across = (int)frame.shadow.resolution / 64;
        frames_partly_kept += shadow_tiles > 0 && shadow_tiles < across * across;
        uint64_t hash = hash_target(frame.target);
        CHECK(adj_renderer_create(&(adj_renderer_desc){.threads = 1}, &fresh) == ADJ_OK &&
              adj_render(fresh, &w.frame) == ADJ_OK);
        adj_renderer_destroy(fresh);
        CHECK_THAT(hash_target(frame.target) == hash, "frame %d differs, after a change of kind %u",
                   i, kind);
    }
    CHECK(frames_kept > FRAMES / 25 && frames_partly_kept > FRAMES / 25);
    adj_mesh_destroy(w.meshes[0]);
    adj_texture_destroy(w.texture);
}

RUN_TESTS(cmocka_unit_test(any_sequence_of_changes_gives_what_a_fresh_renderer_draws))
