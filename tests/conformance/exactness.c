/* Every fast path covers exactly the samples that the reference rasterizer does. */
#include "core/raster/reference.h"
#include "support/support.h"

enum { WIDTH = 150, HEIGHT = 139, PIXELS = WIDTH * HEIGHT, KINDS = 8 };

typedef struct truth {
    uint8_t samples[PIXELS]; /* a bit for each */
    double depth[PIXELS], barycentric[PIXELS][3];
    uint8_t reported[PIXELS];
} truth;

static truth expected;
static const adj_material two_sided = {.double_sided = true, .unlit = true};

static void note_sample(void *user, const reference_sample *s) {
    (void)user;
    int at = s->y * WIDTH + s->x;
    expected.samples[at] |= (uint8_t)(1 << s->sample);
    if (s->sample) return;
    expected.depth[at] = s->depth;
    memcpy(expected.barycentric[at], s->barycentric, sizeof s->barycentric);
}

/* Large, tiny, thin, on pixel centres, far outside, behind the eye, at w = 0, and any mixture. */
static void random_vertex(int kind, const float *previous, float out[4]) {
    float w = random_between(0.5f, 4);
    float x = random_between(-1.3f, 1.3f);
    float y = random_between(-1.3f, 1.3f);
    if (kind == 7) kind = (int)random_below(7);
    if (previous && previous[3] > 0 && (kind == 1 || (kind == 2 && random_below(2)))) {
        x = previous[0] / previous[3] + x * 0.04f;
        y = previous[1] / previous[3] + y * 0.04f;
    }
    if (kind == 3) {
        w = 1;
        x = ((float)random_below(WIDTH / 10) * 20 + 1) / WIDTH - 1;
        y = ((float)random_below(HEIGHT / 10) * 20 + 1) / HEIGHT - 1;
    }
    float reach = kind == 4 ? (float)(1 << random_below(20)) : 1;
    out[0] = x * reach * w;
    out[1] = y * reach * w;
    out[3] = kind == 5 && random_below(2) ? -w : kind == 6 && !random_below(3) ? 0 : w;
}

/* z is a fixed share of w, or varies, but never leaves the depth range in front of the eye. */
static void random_triangle(int kind, int samples, float clip[12]) {
    for (size_t i = 0; i < 3; i++) random_vertex(kind, i ? clip + 4 * i - 4 : NULL, clip + 4 * i);
    bool in_front = clip[3] > 0 && clip[7] > 0 && clip[11] > 0;
    for (size_t i = 0; i < 3; i++)
        clip[4 * i + 2] = clip[4 * i + 3] * (in_front ? random_between(-0.5f, 0.5f) : 0);
    memset(&expected, 0, sizeof expected);
    adj_reference_rasterize(&(reference_screen){WIDTH, HEIGHT, samples, note_sample, NULL}, clip);
}

static void compare_coverage(adj_target t, int samples, int seed) {
    for (size_t i = 0; i < PIXELS; i++) {
        int count = __builtin_popcount(expected.samples[i]);
        int alpha = ((uint8_t *)t.pixels)[4 * i + 3];
        CHECK_THAT(abs(alpha * samples - 255 * count) < 4 &&
                       (t.ids[i].draw == 0) == (expected.samples[i] & 1),
                   "seed %d, pixel %zu, %zu: alpha %d, but the reference covers %d samples", seed,
                   i % WIDTH, i / WIDTH, alpha, count);
    }
}

TEST(every_path_equals_the_reference) {
    adj_target target = make_target(WIDTH, HEIGHT);
    for (int seed = 0; seed < 320; seed++) {
        int samples = seed / KINDS % 4 == 3 ? 4 : 1;
        float clip[12];
        seed_random((uint64_t)seed);
        random_triangle(seed % KINDS, samples, clip);
        adj_draw draw = {.mesh = make_clip_mesh(clip, 1), .material = &two_sided};
        for (adj_isa isa = ADJ_ISA_PORTABLE; isa <= ADJ_ISA_NEON; isa++) {
            for (adj_traversal how = 0; how <= ADJ_TRAVERSAL_SCREEN && adj_isa_supported(isa);
                 how++) {
                adj_frame frame = {.target = target,
                                   .draws = &draw,
                                   .draw_count = 1,
                                   .samples = (uint32_t)samples,
                                   .debug = &(adj_debug){.traversal = how}};
                CHECK(adj_render(renderer_with(1, isa), &frame) == ADJ_OK);
                compare_coverage(target, samples, seed);
            }
        }
    }
}

/* Slivers up to four pixels wide take the rows, and each triangle's corners are about as far from
 * the first as a compact cluster's may be. The screen's sides are whole quads, as those paths need.
 */
TEST(thin_and_compact_triangles_equal_the_reference) {
    enum { EVEN_WIDTH = 148, EVEN_HEIGHT = 136 };
    adj_target target = make_target(EVEN_WIDTH, EVEN_HEIGHT);
    for (int seed = 0; seed < 600; seed++) {
        seed_random((uint64_t)seed);
        float x = random_between(-1.3f, 1.3f), y = random_between(-1.3f, 1.3f),
              reach = seed % 3 ? 1.8f : 0.74f;
        float across = random_below(2) ? reach : -reach, down = random_between(-reach, reach),
              width = random_between(0, 0.054f);
        float clip[12] = {x,        y, 0, 1, x + across, y + down, 0, 1, x + across + width,
                          y + down, 0, 1};
        if (seed % 3 == 0)
            memcpy(clip + 8, (float[]){x - across, y + (down < 0 ? reach : -reach)},
                   2 * sizeof *clip);
        memset(&expected, 0, sizeof expected);
        adj_reference_rasterize(&(reference_screen){EVEN_WIDTH, EVEN_HEIGHT, 1, note_sample, NULL},
                                clip);
        adj_stats stats;
        render(&(adj_frame){target,
                            .draws = &(adj_draw){make_clip_mesh(clip, 1), .material = &two_sided},
                            .draw_count = 1, .stats = &stats});
        uint64_t covered = 0;
        for (size_t i = 0; i < (size_t)EVEN_WIDTH * EVEN_HEIGHT; i++) {
            bool is_covered = expected.samples[i / EVEN_WIDTH * WIDTH + i % EVEN_WIDTH];
            CHECK_THAT((target.ids[i].draw == 0) == is_covered, "seed %d, pixel %zu", seed, i);
            covered += is_covered;
        }
        CHECK(stats.pixels_covered == covered);
    }
}

/* It runs on the renderer's threads, so it only records. */
static void check_square(void *user, const adj_square *square) {
    int *wrong = user;
    for (int y = square->y; y < square->y + square->height && y < HEIGHT; y++) {
        for (int x = square->x; x < square->x + square->width && x < WIDTH; x++) {
            bool covered = expected.samples[y * WIDTH + x];
            *wrong += square->verdict == (covered ? ADJ_REJECTED : ADJ_ACCEPTED);
            if (square->level == ADJ_LEVEL_PIXELS)
                expected.reported[y * WIDTH + x] += square->covered >> (y % 4 * 4 + x % 4) & 1;
        }
    }
}

TEST(the_coarse_stage_never_misjudges_a_square) {
    adj_target target = make_target(WIDTH, HEIGHT);
    for (int seed = 1000; seed < 1400; seed++) {
        float clip[12];
        int wrong = 0;
        uint64_t covered = 0, tiles = 0; /* a bit for each */
        adj_stats stats;
        seed_random((uint64_t)seed);
        random_triangle(seed % KINDS, 1, clip);
        adj_frame frame = {.target = target,
                           .draws =
                               &(adj_draw){.mesh = make_clip_mesh(clip, 1), .material = &two_sided},
                           .draw_count = 1,
                           .stats = &stats,
                           .debug = &(adj_debug){.on_square = check_square, .user = &wrong}};
        CHECK(adj_render(renderer_with(1, ADJ_ISA_AUTO), &frame) == ADJ_OK);
        for (size_t i = 0; i < PIXELS; i++) {
            size_t tile = i / WIDTH / ADJ_TILE_SIZE * 8 + i % WIDTH / ADJ_TILE_SIZE;
            covered += expected.samples[i];
            tiles |= (uint64_t)expected.samples[i] << tile;
        }
        CHECK_THAT(!wrong && !memcmp(expected.reported, expected.samples, PIXELS),
                   "seed %d: %d samples misjudged", seed, wrong);
        CHECK(stats.pixels_covered == covered);
        CHECK(stats.active_tiles == (uint32_t)__builtin_popcountll(tiles));
    }
}

static void compare_weights(void *user, const adj_fragment_report *report, float colour[3]) {
    double *worst = user;
    for (int k = 0; k < 3; k++)
        *worst = fmax(*worst, fabs(report->barycentric[k] -
                                   expected.barycentric[report->y * WIDTH + report->x][k]));
    colour[0] = 1;
}

TEST(depth_and_weights_follow_the_reference) {
    adj_target target = make_target(WIDTH, HEIGHT);
    for (int seed = 2000; seed < 2400; seed++) {
        float clip[12];
        double worst = 0;
        seed_random((uint64_t)seed);
        random_triangle(seed % KINDS, 1, clip);
        adj_frame frame = {.target = target,
                           .draws =
                               &(adj_draw){.mesh = make_clip_mesh(clip, 1), .material = &two_sided},
                           .draw_count = 1,
                           .debug = &(adj_debug){.on_fragment = compare_weights, .user = &worst}};
        CHECK(adj_render(renderer_with(1, ADJ_ISA_AUTO), &frame) == ADJ_OK);
        CHECK_THAT(worst < 2e-3, "seed %d: a weight is off by %g", seed, worst);
        for (size_t i = 0; i < PIXELS; i++)
            CHECK_NEAR(target.depth[i], expected.samples[i] ? expected.depth[i] : 1, 2e-4);
    }
}

/* Right triangles on a 4x4 screen whose edges all run through pixel centres. */
TEST(ties_follow_the_top_left_rule) {
    const float corners[] = {-0.75f, 0.75f, 0, 1, -0.75f, -0.75f, 0, 1, 0.75f, 0.75f, 0, 1};
    const char *pictures[] = {[ADJ_WHAT_IF_NOTHING] = "###.##..#.......",
                              [ADJ_WHAT_IF_TIES_ALL] = "#######.##..#...",
                              [ADJ_WHAT_IF_TIES_NONE] = ".....#.........."};
    adj_frame frame = {.target = make_target(4, 4),
                       .draws = &(adj_draw){.mesh = make_clip_mesh(corners, 1)},
                       .draw_count = 1};
    for (adj_what_if rule = 0; rule < COUNT_OF(pictures); rule++) {
        frame.debug = &(adj_debug){.what_if = rule};
        render(&frame);
        for (size_t i = 0; i < 16; i++)
            CHECK((frame.target.ids[i].draw == 0) == (pictures[rule][i] == '#'));
    }
}

TEST(a_bad_vertex_drops_its_triangle_and_nothing_else) {
    const float bad[] = {NAN, INFINITY, -INFINITY};
    adj_frame frame = {.target = make_target(WIDTH, HEIGHT),
                       .camera = camera_from(3, 2, 0.1f, 10),
                       .draw_count = 1};
    adj_mesh_desc ball = sphere(8);
    size_t corner = 3 * (size_t)(ball.vertex_count / 2), kept = 0;
    uint32_t *others = scratch(ball.index_count, sizeof *others);
    for (size_t i = 0; i < ball.index_count; i++) others[i] = ball.indices[i];
    for (size_t i = 0; i < ball.index_count; i += 3) { /* those that touch it become degenerate */
        bool touches =
            others[i] == corner / 3 || others[i + 1] == corner / 3 || others[i + 2] == corner / 3;
        if (touches) others[i] = others[i + 1] = others[i + 2] = 0;
        kept += !touches;
    }
    adj_mesh_desc holed = ball;
    holed.indices = others;
    frame.draws = &(adj_draw){.mesh = make_mesh(holed)};
    render(&frame);
    uint64_t with_hole = hash_target(frame.target);
    CHECK(kept < ball.index_count / 3 &&
          frame.target.ids[HEIGHT / 2 * WIDTH + WIDTH / 2].draw == ADJ_NONE);
    for (size_t i = 0; i < 9; i++) {
        float *positions =
            memcpy(scratch(ball.vertex_count, 12), ball.normals, 12 * (size_t)ball.vertex_count);
        positions[corner + i % 3] = bad[i / 3];
        ball.positions = positions;
        frame.draws = &(adj_draw){.mesh = make_mesh(ball)};
        render(&frame);
        CHECK(hash_target(frame.target) == with_hole);
    }
}

RUN_TESTS(cmocka_unit_test(every_path_equals_the_reference),
          cmocka_unit_test(thin_and_compact_triangles_equal_the_reference),
          cmocka_unit_test(the_coarse_stage_never_misjudges_a_square),
          cmocka_unit_test(depth_and_weights_follow_the_reference),
          cmocka_unit_test(ties_follow_the_top_left_rule),
          cmocka_unit_test(a_bad_vertex_drops_its_triangle_and_nothing_else))
