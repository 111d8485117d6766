/* Sampling against OpenGL's rules, written out again in double precision. */
#include "support/support.h"

enum { SIDE = 32 };

static int wrap(int i, int size, adj_wrap mode) {
    if (mode == ADJ_WRAP_CLAMP) return i < 0 ? 0 : i >= size ? size - 1 : i;
    int period = mode == ADJ_WRAP_MIRROR ? 2 * size : size, within = (i % period + period) % period;
    return within < size ? within : period - 1 - within;
}

/* A texel of a mip level is the mean of those under it, in linear light. */
static double texel(const adj_texture_desc *d, int level, int x, int y, int c) {
    int side = 1 << level;
    x = wrap(x, (int)d->width >> level, d->wrap_u);
    y = wrap(y, (int)d->height >> level, d->wrap_v);
    double sum = 0;
    for (int i = 0; i < side * side; i++) {
        uint8_t code =
            d->pixels[4 * ((y * side + i / side) * (int)d->width + x * side + i % side) + c];
        sum += d->linear ? code / 255.0 : from_srgb(code);
    }
    return sum / (side * side);
}

static double filter(const adj_texture_desc *d, int level, adj_filter how, double u, double v,
                     int c) {
    double x = u * (d->width >> level) - 0.5, y = v * (d->height >> level) - 0.5, sum = 0;
    if (how == ADJ_FILTER_NEAREST)
        return texel(d, level, (int)floor(x + 0.5), (int)floor(y + 0.5), c);
    for (int j = (int)floor(y); j <= floor(y) + 1; j++)
        for (int i = (int)floor(x); i <= floor(x) + 1; i++)
            sum += (1 - fabs(x - i)) * (1 - fabs(y - j)) * texel(d, level, i, j, c);
    return sum;
}

static double sample(const adj_texture_desc *d, double u, double v, double lod, int c) {
    if (lod <= 0 || d->mipmap == ADJ_MIPMAP_NONE)
        return filter(d, 0, lod <= 0 ? d->magnify : d->minify, u, v, c);
    if (d->mipmap == ADJ_MIPMAP_NEAREST)
        return filter(d, (int)ceil(lod + 0.5) - 1, d->minify, u, v, c);
    double coarser = lod - floor(lod);
    return (1 - coarser) * filter(d, (int)lod, d->minify, u, v, c) +
           coarser * filter(d, (int)lod + 1, d->minify, u, v, c);
}

static void compare(adj_texture_desc d, float repeats) {
    uint8_t *pixels = scratch((size_t)d.width * d.height, 4);
    for (size_t i = 0; i < 4 * (size_t)d.width * d.height; i++)
        pixels[i] = (uint8_t)random_below(256);
    d.pixels = pixels;
    const float offset = -0.7137f;
    adj_material m = {
        .base_colour_map = {.texture = make_texture(d),
                            .transform = {{repeats, 0, offset}, {0, repeats, offset}}},
        .unlit = true};
    adj_frame frame = {.target = make_target(SIDE, SIDE),
                       .draws = &(adj_draw){.mesh = make_mesh(screen_square()), .material = &m},
                       .draw_count = 1};
    render(&frame);
    uint64_t hash = hash_target(frame.target);
    d.compact = true;
    m.base_colour_map.texture = make_texture(d);
    render(&frame);
    CHECK(hash_target(frame.target) == hash);
    double lod = log2(repeats * fmax(d.width, d.height) / SIDE);
    for (uint32_t y = 0; y < SIDE; y++) {
        for (uint32_t x = 0; x < SIDE; x++) {
            double expected = sample(&d, (x + 0.5) / SIDE * repeats + offset,
                                     (y + 0.5) / SIDE * repeats + offset, lod, (int)x % 3);
            CHECK_NEAR(pixel_of(frame.target, x, y)[x % 3], to_srgb(expected),
                       lod > 0 && d.mipmap != ADJ_MIPMAP_NONE ? 2 : 1);
        }
    }
}

TEST(every_filter_and_wrap_mode_follows_the_rules) {
    const float repeats[] = {0.37f, 1.21f, 3.3f};
    seed_random(1);
    for (unsigned i = 0; i < 2 * 2 * 3 * 3 * 3; i++)
        compare((adj_texture_desc){.width = 32,
                                   .height = 16,
                                   .magnify = i % 2,
                                   .minify = i / 2 % 2,
                                   .mipmap = i / 4 % 3,
                                   .wrap_u = i / 12 % 3,
                                   .wrap_v = (i / 12 + 1) % 3},
                repeats[i / 36]);
}

TEST(a_square_repeating_texture_follows_the_rules_down_to_its_last_levels) {
    const float repeats[] = {0.37f, 1.21f, 3.3f, 7.1f, 27};
    for (size_t i = 0; i < 8 * COUNT_OF(repeats); i++)
        compare((adj_texture_desc){.width = 32,
                                   .height = 32,
                                   .linear = i % 2,
                                   .magnify = i / 2 % 2,
                                   .minify = i / 4 % 2},
                repeats[i / 8]);
}

TEST(any_size_can_be_magnified) {
    const uint32_t sizes[][2] = {{1, 1}, {1, 7}, {3, 2}, {13, 11}};
    for (unsigned i = 0; i < 3 * COUNT_OF(sizes); i++)
        compare((adj_texture_desc){.width = sizes[i / 3][0],
                                   .height = sizes[i / 3][1],
                                   .wrap_u = i % 3,
                                   .wrap_v = i % 3},
                2.1f);
}

static uint8_t shown_colour(adj_texture_desc d, float repeats) {
    adj_material m = {
        .base_colour_map = {.texture = make_texture(d), .transform = {{repeats}, {0, repeats}}},
        .unlit = true};
    adj_frame frame = {.target = make_target(1, 1),
                       .draws = &(adj_draw){.mesh = make_mesh(screen_square()), .material = &m},
                       .draw_count = 1};
    render(&frame);
    return pixel_of(frame.target, 0, 0)[0];
}

TEST(every_srgb_code_comes_back_unchanged) {
    for (int code = 0; code < 256; code++)
        CHECK(shown_colour((adj_texture_desc){.pixels = (uint8_t[]){(uint8_t)code, 0, 0, 255},
                                              .width = 1,
                                              .height = 1},
                           1) == code);
}

TEST(the_last_level_of_an_odd_size_is_the_mean_in_linear_light) {
    static uint8_t pixels[ADJ_MAX_SIZE * 4];
    for (size_t i = 0; i < sizeof pixels; i++) pixels[i] = i / 4 % 3 ? 0 : 255;
    CHECK_NEAR(shown_colour((adj_texture_desc){.pixels = pixels, .width = 45, .height = 27}, 9),
               to_srgb(1 / 3.0), 1.5);
    CHECK_NEAR(
        shown_colour((adj_texture_desc){.pixels = pixels, .width = ADJ_MAX_SIZE, .height = 1}, 9),
        to_srgb(1 / 3.0), 2.5);
}

/* Slow waves, which two ways of filtering should agree on. A normal map's have unit length. */
static uint8_t *waves(uint32_t width, uint32_t height, bool normals) {
    uint8_t *pixels = scratch((size_t)width * height, 4);
    double phase = random_between(0, 6);
    for (uint32_t i = 0; i < width * height; i++) {
        uint32_t row = i / width;
        double x = 0.4 * sin(2 * M_PI * (i % width) / width + phase),
               y = 0.4 * sin(4 * M_PI * row / height + phase);
        const double values[4] = {x, y, normals ? sqrt(1 - x * x - y * y) : x - y, 1};
        for (uint32_t c = 0; c < 4; c++)
            pixels[4 * i + c] = (uint8_t)lround(127.5 + 127.5 * values[c]);
    }
    return pixels;
}

TEST(a_combined_texture_looks_like_its_maps_apart) {
    const uint32_t sizes[][2] = {{64, 64}, {48, 20}, {37, 29}};
    for (uint32_t i = 0; i < 3 * 2 * 2 * 3; i++) {
        adj_texture_desc all = {
            .width = sizes[i % 3][0], .height = sizes[i % 3][1], .wrap_u = i / 12};
        const uint8_t **sources[] = {&all.pixels, &all.normal_pixels,
                                     &all.metallic_roughness_pixels, &all.occlusion_pixels};
        adj_material m = {.metallic = 0.7f, .roughness = 1};
        adj_map *maps[] = {&m.base_colour_map, &m.normal_map, &m.metallic_roughness_map,
                           &m.occlusion_map};
        for (size_t k = 0; k < 4; k++) {
            *sources[k] = waves(all.width, all.height, k == 1);
            maps[k]->texture = make_texture((adj_texture_desc){
                *sources[k], all.width, all.height, .linear = k > 0, .wrap_u = all.wrap_u});
            maps[k]->transform[0][0] = i / 3 % 2 ? 2.3f : 0.4f;
            maps[k]->transform[1][1] = k == 3 ? 1.1f : 0.6f;
        }
        adj_frame frame = {.draws = &(adj_draw){.mesh = make_mesh(screen_square()), .material = &m},
                           .draw_count = 1,
                           .shading = ADJ_SHADING_PBR,
                           .environment = make_uniform_environment(0.4f),
                           .anisotropy = i / 6 % 2 * 4,
                           .lights =
                               &(adj_light){.colour = {1, 1, 1}, .direction = {1.5f, 0.5f, -1}},
                           .light_count = 1};
        adj_target apart = frame.target = make_target(SIDE, SIDE);
        render(&frame);
        const adj_texture *combined = make_texture(all);
        for (size_t k = 0; k < 4; k++) maps[k]->texture = combined;
        frame.target = make_target(SIDE, SIDE);
        render(&frame);
        double total = 0;
        for (uint32_t k = 0; k < 4 * SIDE * SIDE; k++) {
            double difference = pixel_of(frame.target, 0, 0)[k] - pixel_of(apart, 0, 0)[k];
            CHECK_NEAR(difference, 0, 16); /* at the rim of a highlight */
            total += fabs(difference);
        }
        CHECK_NEAR(total / (3 * SIDE * SIDE), 0, 0.6);
    }
}

RUN_TESTS(cmocka_unit_test(a_combined_texture_looks_like_its_maps_apart),
          cmocka_unit_test(every_filter_and_wrap_mode_follows_the_rules),
          cmocka_unit_test(a_square_repeating_texture_follows_the_rules_down_to_its_last_levels),
          cmocka_unit_test(any_size_can_be_magnified),
          cmocka_unit_test(every_srgb_code_comes_back_unchanged),
          cmocka_unit_test(the_last_level_of_an_odd_size_is_the_mean_in_linear_light))
