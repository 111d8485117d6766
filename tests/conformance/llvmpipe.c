/* The same triangles through llvmpipe, which clips them and interpolates in its own way. */
#include "support/gl.h"
#include "support/support.h"

enum { SIDE = 256, PIXELS = SIDE * SIDE, TEXELS = 64 };

typedef struct differences {
    int covered, coverage; /* pixels that we cover, and that only one of us does */
    int off_edge;          /* of those, the ones with no edge of ours beside them */
    double worst_depth, worst_colour, mean_colour;
} differences;

static adj_material material = {.unlit = true, .double_sided = true};

static void start_once(void) {
    static uint8_t texels[TEXELS][TEXELS][4];
    if (material.base_colour_map.texture) return;
    for (int i = 0; i < TEXELS * TEXELS * 4; i++) {
        int x = i / 4 % TEXELS, y = i / 4 / TEXELS;
        texels[y][x][i % 4] =
            (uint8_t)(i % 4 == 3
                          ? 255
                          : 140 + 100 * sin((x * (i % 4) + y * (2 - i % 4)) * 2 * M_PI / TEXELS));
    }
    adj_texture_desc desc = {.pixels = &texels[0][0][0], .width = TEXELS, .height = TEXELS};
    material.base_colour_map.texture = make_texture(desc);
    gl_start(SIDE, SIDE, 1);
    gl_texture(&desc);
    glUseProgram(gl_program("",
                            "layout(location=0) in vec4 p; layout(location=1) in vec2 t; out vec2 "
                            "uv; void main() { gl_Position = p; uv = t; }",
                            "uniform sampler2D map; in vec2 uv; out vec4 colour; void main() { "
                            "colour = texture(map, uv); }"));
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
}

static bool beside_an_edge(const adj_id *ids, int i) {
    for (int k = 0; k < 9; k++) {
        int x = i % SIDE + k % 3 - 1, y = i / SIDE + k / 3 - 1;
        if (x < 0 || y < 0 || x >= SIDE || y >= SIDE || ids[y * SIDE + x].draw != ids[i].draw)
            return true;
    }
    return false;
}

static differences compare(const float clip[12]) {
    static const float uvs[] = {0, 0, 1, 0, 0, 1};
    static uint8_t colours[PIXELS][4];
    static float depths[PIXELS];
    static adj_target ours;
    start_once();
    if (!ours.pixels) ours = make_target(SIDE, SIDE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    gl_attribute(0, 4, GL_FLOAT, clip, 12 * sizeof(float));
    gl_attribute(1, 2, GL_FLOAT, uvs, sizeof uvs);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    gl_read(SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, colours);
    gl_read(SIDE, SIDE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    adj_draw draw = {.mesh = make_mesh((adj_mesh_desc){
                         .positions = clip, .uvs = {uvs}, .vertex_count = 3, .homogeneous = true}),
                     .material = &material};
    render(&(adj_frame){.target = ours, .draws = &draw, .draw_count = 1});

    differences d = {0};
    for (int i = 0; i < PIXELS; i++) {
        bool covered = ours.ids[i].draw == 0, agreed = covered == (colours[i][3] > 0);
        d.covered += covered;
        d.coverage += !agreed;
        d.off_edge += !agreed && !beside_an_edge(ours.ids, i);
        if (!covered || !agreed) continue;
        double off = abs(pixel_of(ours, (uint32_t)i, 0)[i % 3] - colours[i][i % 3]);
        d.worst_depth = fmax(d.worst_depth, fabs(ours.depth[i] - (2.0 * depths[i] - 1)));
        d.worst_colour = fmax(d.worst_colour, off);
        d.mean_colour += off;
    }
    d.mean_colour /= d.covered + 1;
    return d;
}

/* A triangle in eye space, between the given distances, seen with planes at 1 and 8. */
static differences compare_random(int seed, float nearest, float farthest, float spread) {
    float clip[12];
    seed_random((uint64_t)seed);
    for (size_t i = 0; i < 3; i++) {
        float w = random_between(nearest, farthest);
        float x = random_between(-spread, spread);
        float y = random_between(-spread, spread);
        memcpy(clip + 4 * i, (float[]){x * fabsf(w), y * fabsf(w), (9 * w - 16) / 7, w}, 16);
    }
    return compare(clip);
}

/* Both snap to 1/256 pixel, so only a tie or a last bit can differ: at most 2 pixels a triangle. */
TEST(coverage_and_depth_agree) {
    for (int seed = 0; seed < 60; seed++) {
        differences d = compare_random(seed, 1.1f, 7, 1);
        CHECK_THAT(d.coverage <= 2 && (d.covered < 500 || d.worst_depth < 5e-4),
                   "seed %d: %d pixels, depth %g", seed, d.coverage, d.worst_depth);
    }
}

/* llvmpipe filters with 8-bit weights and picks a mip level for each 2x2 pixels. */
TEST(perspective_texturing_agrees) {
    for (int seed = 100; seed < 160; seed++) {
        differences d = compare_random(seed, 1.1f, 7, 1);
        CHECK_THAT(d.covered < 3000 || (d.worst_colour <= 6 && d.mean_colour < 0.6),
                   "seed %d: worst %g, mean %g", seed, d.worst_colour, d.mean_colour);
    }
}

/* Its clipped vertices are snapped anew, so pixels beside an edge may differ: up to 12 of them. */
TEST(near_and_far_cuts_agree_with_vertices_behind_the_eye) {
    int covered = 0;
    for (int seed = 200; seed < 320; seed++) {
        differences d = compare_random(seed, -6, 14, 1.5f);
        covered += d.covered;
        CHECK_THAT(d.coverage <= 12 && !d.off_edge && (d.covered < 3000 || d.worst_depth < 2e-3),
                   "seed %d: %d pixels, depth %g", seed, d.coverage, d.worst_depth);
    }
    CHECK(covered > 5 * PIXELS);
}

RUN_TESTS(cmocka_unit_test(coverage_and_depth_agree),
          cmocka_unit_test(perspective_texturing_agrees),
          cmocka_unit_test(near_and_far_cuts_agree_with_vertices_behind_the_eye))
