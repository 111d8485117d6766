/* A program written for version 1.0.0, which calls every function of its headers.
 * Usage: client SHADING SAMPLES. It prints pixels, depths and ids, then what the hooks told it. */
#include <adjugate_debug.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 150, HEIGHT = 100, CELLS = 12, VERTICES = (CELLS + 1) * (CELLS + 1), DRAWS = 10 };

static void must(adj_status status) {
    if (status == ADJ_OK) return;
    fprintf(stderr, "%s: %s\n", adj_version(), adj_status_text(status));
    exit(EXIT_FAILURE);
}

/* Exact in float, so that every compiler builds the same scene. */
static float jitter(uint32_t n) { return (float)(n * 2654435761U >> 24) / 256; }

/* A bumpy sheet with every attribute, a skin and a morph target. */
static adj_mesh *make_sheet(adj_topology topology) {
    float positions[VERTICES][3], normals[VERTICES][3], uvs[VERTICES][2], colours[VERTICES][4];
    float bumps[VERTICES][3] = {{0}}, weights[VERTICES];
    uint16_t joints[VERTICES];
    uint32_t indices[6 * CELLS * CELLS], count = 0;
    for (uint32_t i = 0; i < VERTICES; i++) {
        const uint32_t place[2] = {i % (CELLS + 1), i / (CELLS + 1)};
        for (uint32_t k = 0; k < 2; k++) {
            positions[i][k] = (float)place[k] / 8 - 0.75f;
            normals[i][k] = jitter(i + 500 * k) - 0.5f;
            uvs[i][k] = (float)place[k] / 8;
        }
        for (uint32_t k = 0; k < 4; k++) colours[i][k] = 0.5f + jitter(4 * i + k) / 2;
        positions[i][2] = bumps[i][0] = jitter(i) / 8;
        normals[i][2] = weights[i] = 1;
        joints[i] = place[1] > CELLS / 2;
        const uint32_t corners[6] = {0, 1, CELLS + 2, CELLS + 2, CELLS + 1, 0};
        for (int k = 0; k < 6 && place[0] < CELLS && place[1] < CELLS; k++)
            indices[count++] = i + corners[k];
    }
    adj_mesh_desc desc = {.positions = (float *)bumps,
                          .normals = (float *)normals,
                          .uvs = {(float *)uvs},
                          .colours = (float *)colours,
                          .vertex_count = VERTICES,
                          .indices = indices,
                          .index_count = topology == ADJ_TRIANGLES ? count : 60,
                          .topology = topology,
                          .joints = joints,
                          .weights = weights,
                          .influences = 1,
                          .morph_target_count = 1,
                          .morph_targets = &(adj_morph_target){.positions = (float *)bumps}};
    adj_mesh *mesh;
    must(adj_mesh_create(&desc, &mesh));
    desc.positions = (float *)positions;
    must(adj_mesh_update(mesh, &desc));
    return mesh;
}

static adj_texture *make_noise(adj_texture_desc desc) {
    uint8_t texels[4 * 16 * 16];
    for (uint32_t i = 0; i < sizeof texels; i++) texels[i] = (uint8_t)(256 * jitter(i * i));
    desc.pixels = texels;
    adj_texture *texture;
    must(adj_texture_create(&desc, &texture));
    return texture;
}

static void stripes(void *user, const adj_fragments *f) {
    for (uint32_t i = 0; i < f->count; i++) f->colour[1][i] = f->uv[0][i] * *(const float *)user;
}

static void count_covered(void *user, const adj_square *square) {
    if (square->level == ADJ_LEVEL_PIXELS)
        *(atomic_int *)user += __builtin_popcount(square->covered);
}

static void draw(adj_frame frame) {
    static uint8_t pixels[WIDTH * HEIGHT][4];
    static float depth[WIDTH * HEIGHT];
    static adj_id ids[WIDTH * HEIGHT];
    atomic_int covered = 0;
    adj_stats stats;
    adj_inspection story = {.x = 70, .y = 60};
    adj_renderer *renderer;
    must(adj_renderer_create(&(adj_renderer_desc){.threads = adj_available_cores()}, &renderer));
    frame.target = (adj_target){pixels, WIDTH, HEIGHT, .depth = depth, .ids = ids};
    must(adj_render(renderer, &frame));
    fwrite(pixels, sizeof pixels, 1, stdout);
    fwrite(depth, sizeof depth, 1, stdout);
    fwrite(ids, sizeof ids, 1, stdout);
    frame.stats = &stats;
    frame.debug = &(adj_debug){
        .keep_hidden = true, .user = &covered, .on_square = count_covered, .inspection = &story};
    must(adj_render(renderer, &frame));
    printf("%d %u %u %u %a %a %d\n", (int)covered, (unsigned)stats.triangles, story.id.draw,
           story.id.triangle, story.depth, story.edge_values[0],
           adj_isa_supported(ADJ_ISA_PORTABLE));
    adj_renderer_destroy(renderer);
}

int main(int argc, char **argv) {
    if (argc != 3) return EXIT_FAILURE;
    adj_mesh *meshes[] = {make_sheet(ADJ_TRIANGLES), make_sheet(ADJ_LINES), make_sheet(ADJ_POINTS)};
    adj_texture *smooth = make_noise((adj_texture_desc){.width = 16, .height = 16});
    adj_texture *blocky = make_noise((adj_texture_desc){
        .width = 7, .height = 5, .magnify = ADJ_FILTER_NEAREST, .wrap_u = ADJ_WRAP_MIRROR});
    adj_environment *grey;
    must(adj_environment_create(
        &(adj_environment_desc){.pixels = (float[]){0.5f, 0.5f, 0.5f}, .width = 1, .height = 1},
        &grey));
    const adj_material materials[] = {
        {.base_colour_map.texture = smooth, .roughness = 0.5f},
        {.base_colour_map.texture = blocky, .alpha_mode = ADJ_ALPHA_MASK, .double_sided = true},
        {.base_colour = {0.25f, 0.5f, 1, 0.5f}, .alpha_mode = ADJ_ALPHA_BLEND},
        {.shader = stripes, .shader_user = &(float){0.5f}}};
    const float joints[32] = {
        1, [5] = 1, [10] = 1, [15] = 1, 1, [21] = 1, 0.5f, [26] = 1, [31] = 1};
    const float weight = 0.75f;
    adj_draw draws[DRAWS];
    for (uint32_t i = 0; i < DRAWS; i++)
        draws[i] = (adj_draw){
            .mesh = meshes[i < 8 ? 0 : i - 7],
            .material = &materials[i % 4],
            .transform = {i == 5 ? -1 : 1, 0,
                          jitter(i) / 2, [5] = 1, [10] = 1, [12] = 3 * jitter(i + 20) - 1.5f,
                          jitter(i + 40) - 0.5f, (float)i / 8 - 4, 1},
            .joints = i % 2 ? joints : NULL,
            .joint_count = 2,
            .morph_weights = i % 3 ? &weight : NULL,
            .width_pixels = 2.5f};
    draws[0] = (adj_draw){.mesh = meshes[0], /* a floor that passes under the eye */
                          .material = materials,
                          .transform = {900, [6] = -900, [9] = 1, [13] = -1.25f, [15] = 1}};
    draw((adj_frame){.camera = {.projection = {1.25f, [5] = 1.875f, [11] = -1, [14] = 0.5f},
                                .depth_range = ADJ_DEPTH_ONE_TO_ZERO},
                     .draws = draws,
                     .draw_count = DRAWS,
                     .shading = (adj_shading)(argv[1][0] - '0'),
                     .samples = (uint32_t)(argv[2][0] - '0'),
                     .backdrop = {.colour = {0.125f, 0.25f, 0.375f, 1}, .vignette = 0.25f},
                     .clip_plane_count = 1,
                     .clip_planes = {{-1, 0.25f, 0, 1.75f}},
                     .environment = grey,
                     .lights = &(adj_light){.colour = {2, 2, 2}, .direction = {0.25f, -1, -0.5f}},
                     .light_count = 1,
                     .shadow = {.centre = {0, 0, -3.5f}, .radius = 3, .resolution = 128},
                     .tone_map = true});
    for (int i = 0; i < 3; i++) adj_mesh_destroy(meshes[i]);
    adj_texture_destroy(smooth);
    adj_texture_destroy(blocky);
    adj_environment_destroy(grey);
    return EXIT_SUCCESS;
}
