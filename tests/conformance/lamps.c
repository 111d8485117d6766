/* Many lamps: culling, the choice of those that cast shadows, and the keeping of their maps. */
#include "support/support.h"

enum { SIDE = 128 };

static const adj_material matt = {.roughness = 1, .has_specular = true};

/* Orthographic, along -Z, and two units wide. */
static adj_frame lit_frame(const adj_draw *draws, uint32_t draw_count, const adj_light *lights,
                           uint32_t light_count) {
    adj_frame f = {.target = make_target(SIDE, SIDE),
                   .draws = draws,
                   .draw_count = draw_count,
                   .lights = lights,
                   .light_count = light_count,
                   .shading = ADJ_SHADING_PBR,
                   .camera.projection = {1, [5] = 1, [10] = -0.1f, [15] = 1}};
    f.target.light = scratch((size_t)SIDE * SIDE, 4 * sizeof(float));
    return f;
}

static double centre_of(int column) { return (2 * column + 1.0) / SIDE - 1; }

static float red_at(const adj_frame *f, int x, int y) {
    return f->target.light[4 * ((size_t)y * SIDE + (size_t)x)];
}

/* Of a white matt plane at z = 0, by the formula of KHR_lights_punctual. */
static double exact_light(const adj_light *l, double x, double y) {
    double distance = hypot(hypot(l->position[0] - x, l->position[1] - y), l->position[2]);
    double window = l->range > 0 ? fmax(1 - pow(distance / l->range, 4), 0) : 1;
    return l->colour[0] * window * l->position[2] / pow(distance, 3) / M_PI;
}

TEST(culling_loses_none_of_a_thousand_lamps) {
    enum { LAMPS = 1000 };
    static adj_light lamps[LAMPS];
    seed_random(5);
    for (int i = 0; i < LAMPS; i++)
        lamps[i] = (adj_light){
            ADJ_LIGHT_POINT,
            {i % 7 ? 0.002f : 0, 0, 0},
            {random_between(-1.3f, 1.3f), random_between(-1.3f, 1.3f), random_between(0.02f, 0.1f)},
            .range = i % 300 == 1 ? 0 : random_between(0.01f, i % 50 ? 0.2f : 3)};
    adj_draw ground = {make_mesh(screen_square()), .material = &matt};
    adj_frame f = lit_frame(&ground, 1, lamps, LAMPS);
    render(&f);
    for (int i = 0; i < SIDE * SIDE; i += 3) {
        double exact = 0;
        for (int k = 0; k < LAMPS; k++)
            exact += exact_light(&lamps[k], centre_of(i % SIDE), -centre_of(i / SIDE));
        CHECK_NEAR(red_at(&f, i % SIDE, i / SIDE), exact, 0.001 * exact + 1e-5);
    }
}

TEST(the_shortcuts_lose_no_pool_of_light_that_is_one_pixel_wide) {
    enum { POOLS = 12, SPACING = 9 }; /* so that they fall in every column of a quad */
    adj_light spots[POOLS];
    for (int i = 0; i < POOLS; i++)
        spots[i] = (adj_light){ADJ_LIGHT_SPOT,
                               {0.1f, 0, 0},
                               {(float)centre_of(8 + SPACING * i), (float)-centre_of(5), 0.2f},
                               {0, 0, -1},
                               .inner_cone_cos = 0.9999f,
                               .outer_cone_cos = 0.998f};
    adj_draw ground = {make_mesh(screen_square()), .material = &matt};
    place_at(&ground, 3, -5, 0, 10); /* its diagonal is out of view */
    adj_frame f = lit_frame(&ground, 1, spots, POOLS);
    f.samples = 4;
    f.shortcuts = true;
    render(&f);
    for (int i = 0; i < POOLS; i++) {
        CHECK_NEAR(red_at(&f, 8 + SPACING * i, 5), 0.1 / (0.2 * 0.2) / M_PI, 0.02);
        CHECK(red_at(&f, 9 + SPACING * i, 5) == 0);
    }
}

enum { STREET_LAMPS = 60 };

/* A row of lamps, two units apart, each with a small shade under it. */
typedef struct street {
    adj_draw draws[1 + STREET_LAMPS];
    adj_light lamps[STREET_LAMPS];
    adj_frame frame;
    adj_stats stats;
} street;

static void build_street(street *s) {
    const adj_mesh *square = make_mesh(screen_square());
    for (int i = 0; i <= STREET_LAMPS; i++) s->draws[i] = (adj_draw){square, .material = &matt};
    place_at(&s->draws[STREET_LAMPS], STREET_LAMPS, 0, 0, 2 * STREET_LAMPS);
    for (int i = 0; i < STREET_LAMPS; i++) {
        s->lamps[i] = (adj_light){ADJ_LIGHT_POINT,
                                  {1, 1, 1},
                                  {2.0f * (float)i, 0, 0.6f},
                                  .range = 1,
                                  .flags = ADJ_LIGHT_CASTS_SHADOW};
        place_at(&s->draws[i], 2.0f * (float)i, 0, 0.4f, 0.1f);
    }
    s->frame = lit_frame(s->draws, 1 + STREET_LAMPS, s->lamps, STREET_LAMPS);
    s->frame.shadow = (adj_shadow){{STREET_LAMPS}, 3 * STREET_LAMPS, .lamp_resolution = 512};
    s->frame.stats = &s->stats;
}

TEST(whichever_lamp_is_in_view_casts_its_shadow) {
    static street s;
    build_street(&s);
    for (int lamp = 0; lamp < STREET_LAMPS; lamp += lamp < 40 ? 20 : 19) {
        s.frame.camera =
            (adj_camera){.view = {1, [5] = 1, [10] = 1, [12] = -2.0f * (float)lamp, [15] = 1},
                         .projection = {1, [5] = 1, [10] = -0.1f, [15] = 1}};
        render(&s.frame);
        CHECK(red_at(&s.frame, 77, 64) == 0 && red_at(&s.frame, 92, 64) > 0.1f);
        CHECK(s.stats.unshadowed_lamps == 0);
    }
    s.frame.camera.projection[0] = 0.001f;
    render(&s.frame);
    CHECK(s.stats.unshadowed_lamps == STREET_LAMPS - ADJ_MAX_SHADOWED_LAMPS);
}

static void count_lamp_runs(void *user, const adj_span *span) {
    *(int *)user += span->job && !strcmp(span->job, "prepare") && !strcmp(span->pass, "lamps");
}

/* Returns how many maps it drew. The picture must be what a fresh renderer draws. */
static int maps_drawn(adj_renderer *used, adj_frame frame) {
    int runs = 0;
    adj_renderer *fresh;
    CHECK(adj_renderer_create(&(adj_renderer_desc){.threads = 1}, &fresh) == ADJ_OK &&
          adj_render(fresh, &frame) == ADJ_OK);
    adj_renderer_destroy(fresh);
    uint64_t hash = hash_target(frame.target);
    frame.debug = &(adj_debug){.user = &runs, .on_span = count_lamp_runs};
    CHECK(adj_render(used, &frame) == ADJ_OK && hash_target(frame.target) == hash);
    return runs;
}

TEST(only_the_maps_that_a_change_touches_are_drawn_again) {
    static street s;
    adj_renderer *used = renderer_with(1, ADJ_ISA_AUTO);
    build_street(&s);
    CHECK(maps_drawn(used, s.frame) == 6 * ADJ_MAX_SHADOWED_LAMPS);
    maps_drawn(used, s.frame); /* a mesh that has only just been made is not trusted */
    CHECK(maps_drawn(used, s.frame) == 0);
    s.lamps[0].position[0] += 0.05f;
    CHECK(maps_drawn(used, s.frame) == 6);
    s.frame.shadow.focus_radius = 1; /* which changes only the cascades */
    CHECK(maps_drawn(used, s.frame) == 0);
    s.draws[0].transform[13] += 0.05f;
    int after_a_caster_moved = maps_drawn(used, s.frame);
    CHECK(after_a_caster_moved > 0 && after_a_caster_moved <= 6);
    /* From the first 32 lamps to the last 32, which have four in common. */
    memcpy(s.frame.camera.view,
           (float[16]){1, [5] = 1, [10] = 1, [12] = 2 - 2 * STREET_LAMPS, [15] = 1},
           sizeof s.frame.camera.view);
    CHECK(maps_drawn(used, s.frame) == 6 * (ADJ_MAX_SHADOWED_LAMPS - 4));
}

RUN_TESTS(cmocka_unit_test(culling_loses_none_of_a_thousand_lamps),
          cmocka_unit_test(the_shortcuts_lose_no_pool_of_light_that_is_one_pixel_wide),
          cmocka_unit_test(whichever_lamp_is_in_view_casts_its_shadow),
          cmocka_unit_test(only_the_maps_that_a_change_touches_are_drawn_again))
