/* The quad shader agrees with the first way to shade, which a frame takes if it asks for its linear
 * light too; and it gives the same bytes on every instruction set and with every kind of texel. */
#include "support/support.h"

enum { WIDTH = 332, HEIGHT = 200, PIXELS = WIDTH * HEIGHT, SIDE = 128 };

static adj_texture *make_waves(adj_texture_desc desc, bool is_combined) {
    uint8_t *texels = scratch((size_t)SIDE * SIDE, 4);
    for (size_t i = 0; i < (size_t)4 * SIDE * SIDE; i++) {
        size_t x = i / 4 % SIDE, y = i / 4 / SIDE, channel = i % 4;
        texels[i] =
            (uint8_t)(128 + 120 * sin((double)((channel + 2) * x + (5 - channel) * y) * 0.098175));
    }
    desc.pixels = texels;
    desc.pitch = (size_t)4 * SIDE;
    desc.width = desc.width ? desc.width : SIDE;
    desc.height = desc.height ? desc.height : SIDE;
    if (is_combined) desc.normal_pixels = texels;
    return make_texture(desc);
}

/* A square that bends light as a dome would, and that its texture covers more than once. */
static adj_mesh *make_sheet(bool has_colours) {
    static const float uvs[] = {-0.3f, -0.2f, 1.7f, -0.2f, 1.7f, 1.4f, -0.3f, 1.4f},
                       positions[] = {-1, -1, 0.6f, 1, -1, 0.3f, 1, 1, -0.6f, -1, 1, -0.3f},
                       normals[] = {-1, -1, 1, 1, -1, 1, 1, 1, 1, -1, 1, 1},
                       colours[] = {1, 0, 0, 1, 0, 1, 0, 0.5f, 0, 0, 1, 1, 1, 1, 1, 0.2f};
    return make_mesh((adj_mesh_desc){
        positions, .normals = normals, .uvs = {uvs}, .colours = has_colours ? colours : NULL,
        .vertex_count = 4, .indices = (const uint32_t[]){0, 1, 2, 0, 2, 3}, .index_count = 6});
}

/* Two sheets at different distances, with a ball of small triangles and another material through
 * them. */
static adj_frame frame_of(const adj_material *material, bool has_colours, adj_draw draws[3]) {
    static const adj_material orange = {.base_colour = {1, 0.5f, 0.1f, 1}};
    draws[0] = draws[1] = (adj_draw){make_sheet(has_colours), .material = material};
    draws[2] = (adj_draw){make_mesh(sphere(12)), .material = &orange};
    place_at(&draws[0], 0.4f, 0, -0.2f, 1.6f);
    place_at(&draws[1], -0.9f, 0.2f, 0.3f, 0.6f);
    place_at(&draws[2], 0.2f, 0, 0, 0.4f);
    return (adj_frame){make_target(WIDTH, HEIGHT), camera_from(3, 2, 0.1f, 10), draws, 3,
                       .backdrop.colour = {0.1f, 0.2f, 0.3f, 1}};
}

static void compare_ways(adj_frame f) {
    adj_stats by_quads, by_batches;
    adj_target first = f.target;
    f.stats = &by_quads;
    render(&f);
    uint64_t hash = hash_target(first);
    for (adj_isa isa = ADJ_ISA_PORTABLE; isa <= ADJ_ISA_NEON; isa++) {
        if (!adj_isa_supported(isa)) continue;
        CHECK(adj_render(renderer_with(1, isa), &f) == ADJ_OK);
        CHECK(hash_target(first) == hash);
    }
    f.target.pixels = scratch(PIXELS, 4);
    f.target.light = scratch(PIXELS, 4 * sizeof(float));
    f.stats = &by_batches;
    render(&f);
    size_t far_off = 0, total = 0;
    for (size_t i = 0; i < (size_t)4 * PIXELS; i++) {
        int difference = abs(((uint8_t *)first.pixels)[i] - ((uint8_t *)f.target.pixels)[i]);
        far_off += difference > 3;
        total += (size_t)difference;
    }
    CHECK_THAT(far_off < PIXELS / 2000 && total < PIXELS / 2,
               "%zu values are far off, and all differ by %zu", far_off, total);
    CHECK(by_quads.pixels_shaded == by_batches.pixels_shaded &&
          by_quads.pixels_shaded > PIXELS / 2);
}

TEST(every_kind_of_map_and_material_agrees) {
    const adj_texture_desc kinds[] = {{0},
                                      {.width = 100, .height = 37},
                                      {.wrap_u = ADJ_WRAP_CLAMP, .wrap_v = ADJ_WRAP_MIRROR},
                                      {.mipmap = ADJ_MIPMAP_NONE},
                                      {.linear = true},
                                      {.magnify = ADJ_FILTER_NEAREST},
                                      {.compact = true}};
    for (size_t i = 0; i < 4 * (COUNT_OF(kinds) + 2); i++) {
        size_t kind = i / 4;
        adj_material m = {{1, 0.9f, 0.8f, 0.7f},
                          .alpha_mode = i & 1 ? ADJ_ALPHA_BLEND : ADJ_ALPHA_OPAQUE};
        if (kind <= COUNT_OF(kinds))
            m.base_colour_map.texture =
                make_waves(kinds[kind % COUNT_OF(kinds)], kind == COUNT_OF(kinds));
        if (i % 3 == 1)
            memcpy(m.base_colour_map.transform, (float[2][3]){{0.8f, 0.6f, 0.1f}, {-0.6f, 0.8f, 0}},
                   sizeof m.base_colour_map.transform);
        adj_draw draws[3];
        adj_frame f = frame_of(&m, i & 2, draws);
        f.shading = i % 5 == 2 ? ADJ_SHADING_UNLIT : ADJ_SHADING_LAMBERT;
        f.dither = i % 7 == 3;
        f.backdrop.vignette = i % 6 == 4 ? 0.5f : 0;
        f.target.format = i % 5 == 4 ? ADJ_FORMAT_BGRA8 : ADJ_FORMAT_RGBA8;
        compare_ways(f);
    }
}

/* That stepping changes a few bytes also shows that such a frame takes the quad shader. */
TEST(compact_and_wide_texels_give_the_same_stepped_bytes) {
    uint64_t hashes[3];
    for (int i = 0; i < 3; i++) {
        adj_material m = {.base_colour_map.texture =
                              make_waves((adj_texture_desc){.compact = i == 1}, false)};
        adj_draw draws[3];
        adj_frame f = frame_of(&m, false, draws);
        if (i == 2) f.target.light = scratch(PIXELS, 4 * sizeof(float));
        render(&f);
        hashes[i] = hash_target(f.target);
    }
    CHECK(hashes[0] == hashes[1] && hashes[0] != hashes[2]);
}

RUN_TESTS(cmocka_unit_test(every_kind_of_map_and_material_agrees),
          cmocka_unit_test(compact_and_wide_texels_give_the_same_stepped_bytes))
