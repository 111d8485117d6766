/* Shading against the glTF specification's formulas, written out again in double precision. */
#include "support/support.h"

typedef struct vector {
    double x, y, z;
} vector;

static double dot(vector a, vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static vector unit(vector v) {
    double length = sqrt(dot(v, v));
    return (vector){v.x / length, v.y / length, v.z / length};
}

/* One of `count` points spread evenly over the sphere. */
static vector on_spiral(int index, int count) {
    double z = 2 * (index + 0.5) / count - 1, angle = index * 2.399963229728653,
           r = sqrt(1 - z * z);
    return (vector){r * cos(angle), r * sin(angle), z};
}

static double microfacets(double roughness, double nl, double nv, double nh) {
    double a2 = pow(roughness, 4), d = a2 / (M_PI * pow(nh * nh * (a2 - 1) + 1, 2));
    return d * 0.5 / (nl * sqrt(a2 + (1 - a2) * nv * nv) + nv * sqrt(a2 + (1 - a2) * nl * nl));
}

static double fresnel(double f0, double cosine) { return f0 + (1 - f0) * pow(1 - cosine, 5); }

/* One channel of the light from a unit source, seen from +Z. */
static double reference_light(const adj_material *m, int c, vector n, vector l) {
    vector v = {0, 0, 1}, h = unit((vector){l.x, l.y, l.z + 1});
    double nl = dot(n, l), nv = dot(n, v), nh = dot(n, h), vh = dot(v, h), base = m->base_colour[c];
    if (nl <= 0) return 0;
    double f0 = pow((m->ior - 1.0) / (m->ior + 1.0), 2);
    double weight = m->has_specular ? m->specular : 1;
    double strongest = 0;
    double tinted = 0;
    for (int k = 0; k < 3; k++) {
        double f = fresnel(fmin(f0 * (m->has_specular ? m->specular_colour[k] : 1), 1), vh);
        strongest = fmax(strongest, f);
        if (k == c) tinted = f;
    }
    double specular = microfacets(m->roughness, nl, nv, nh);
    double dielectric = (1 - weight * strongest) * base / M_PI + weight * tinted * specular;
    double result = (1 - m->metallic) * dielectric + m->metallic * fresnel(base, vh) * specular;
    if (m->sheen_colour[c] > 0) {
        double inverse = 1 / pow(m->sheen_roughness, 2);
        result += m->sheen_colour[c] * (2 + inverse) * pow(1 - nh * nh, inverse / 2) / (2 * M_PI) /
                  (4 * (nl + nv - nl * nv));
    }
    double coat = m->clearcoat * fresnel(0.04, nv);
    return nl * ((1 - coat) * result + coat * microfacets(m->clearcoat_roughness, nl, nv, nh));
}

/* The middle of a square that faces +Z, but has the given normal. */
static const uint8_t *shade(const adj_material *m, vector n, adj_frame frame) {
    float normals[4][3];
    for (int i = 0; i < 4; i++)
        memcpy(normals[i], (float[]){(float)n.x, (float)n.y, (float)n.z}, 12);
    adj_mesh_desc square = screen_square();
    square.normals = &normals[0][0];
    frame.target = make_target(1, 1);
    frame.camera = camera_from(2, 4, 1, 3);
    frame.draws = &(adj_draw){.mesh = make_mesh(square), .material = m};
    frame.draw_count = 1;
    render(&frame);
    return frame.target.pixels;
}

static vector random_direction(void) {
    double x = random_between(-1, 1), y = random_between(-1, 1);
    return unit((vector){x, y, random_between(0.3f, 1)});
}

static adj_material random_material(int seed) {
    adj_material m = {
        .base_colour[3] = 1, .has_specular = seed % 3 == 0, .clearcoat = seed % 4 == 1 ? 0.8f : 0};
    float *const rough[] = {&m.roughness, &m.clearcoat_roughness, &m.sheen_roughness, &m.specular};
    for (size_t i = 0; i < COUNT_OF(rough); i++) *rough[i] = random_between(0.25f, 1);
    m.metallic = seed % 2 ? 0 : random_between(0, 1);
    m.ior = random_between(1.1f, 2.4f);
    for (int c = 0; c < 3; c++) {
        m.base_colour[c] = random_between(0, 1);
        m.specular_colour[c] = random_between(0, 2);
        m.sheen_colour[c] = seed % 5 == 2 ? random_between(0.1f, 1) : 0;
    }
    return m;
}

TEST(the_brdf_matches_the_specification) {
    for (int seed = 0; seed < 600; seed++) {
        seed_random((uint64_t)seed);
        adj_material m = random_material(seed);
        vector n = random_direction(), l = random_direction();
        adj_light light = {.colour = {2, 2, 2},
                           .direction = {(float)-l.x, (float)-l.y, (float)-l.z}};
        const uint8_t *pixel = shade(
            &m, n, (adj_frame){.shading = ADJ_SHADING_PBR, .lights = &light, .light_count = 1});
        for (int c = 0; c < 3; c++)
            CHECK_NEAR(pixel[c], to_srgb(2 * reference_light(&m, c, n, l)), 0.7);
    }
}

TEST(point_and_spot_lights_fall_off_as_specified) {
    const adj_material m = {.base_colour = {1, 1, 1, 1}, .roughness = 1, .ior = 1.5f};
    adj_light light = {
        ADJ_LIGHT_POINT,        {20, 20, 20},          {0, 3, 4}, {0, 0, -1}, .range = 8,
        .inner_cone_cos = 0.9f, .outer_cone_cos = 0.6f};
    adj_frame frame = {.shading = ADJ_SHADING_PBR, .lights = &light, .light_count = 1};
    double arriving = 20 * (1 - pow(5.0 / 8, 4)) / 25 *
                      reference_light(&m, 0, (vector){0, 0, 1}, (vector){0, 0.6, 0.8});
    CHECK_NEAR(shade(&m, (vector){0, 0, 1}, frame)[0], to_srgb(arriving), 0.7);
    light.kind = ADJ_LIGHT_SPOT;
    CHECK_NEAR(shade(&m, (vector){0, 0, 1}, frame)[0],
               to_srgb(arriving * pow((0.8 - 0.6) / (0.9 - 0.6), 2)), 0.7);
}

TEST(lambert_and_unlit_follow_their_definitions) {
    for (int seed = 0; seed < 100; seed++) {
        seed_random((uint64_t)seed);
        adj_material m = random_material(seed);
        vector n = random_direction();
        double lit = 0.25 + 0.75 * fmax(0, dot(n, unit((vector){1, 2, 1})));
        CHECK_NEAR(shade(&m, n, (adj_frame){.shading = ADJ_SHADING_LAMBERT})[1],
                   to_srgb(m.base_colour[1] * lit), 0.6);
        CHECK_NEAR(shade(&m, n, (adj_frame){.shading = ADJ_SHADING_UNLIT})[2],
                   to_srgb(m.base_colour[2]), 0.6);
    }
}

static double neutral(const float colour[3], double exposure, int c) {
    double x = exposure * fminf(fminf(colour[0], colour[1]), colour[2]);
    double offset = x < 0.08 ? x - 6.25 * x * x : 0.04;
    double peak = exposure * fmaxf(fmaxf(colour[0], colour[1]), colour[2]) - offset;
    double value = exposure * colour[c] - offset;
    if (peak < 0.76) return value;
    double new_peak = 1 - 0.24 * 0.24 / (peak + 0.24 - 0.76);
    double grey = 1 - 1 / (0.15 * (peak - new_peak) + 1);
    return value * new_peak / peak * (1 - grey) + new_peak * grey;
}

TEST(tone_mapping_is_khronos_neutral) {
    for (int seed = 0; seed < 200; seed++) {
        adj_material m = {.base_colour = {0, 0, 0, 1}};
        seed_random((uint64_t)seed);
        for (int c = 0; c < 3; c++) m.emissive[c] = random_between(0, 1);
        float exposure = random_between(0.1f, seed % 2 ? 1 : 8);
        const uint8_t *pixel =
            shade(&m, (vector){0, 0, 1},
                  (adj_frame){.shading = ADJ_SHADING_PBR, .tone_map = true, .exposure = exposure});
        for (int c = 0; c < 3; c++)
            CHECK_NEAR(pixel[c], to_srgb(neutral(m.emissive, exposure, c)), 0.7);
    }
}

/* The surround is grey, so that a gain of energy would show as well as a loss. */
TEST(a_white_sphere_vanishes_in_a_uniform_surround) {
    adj_frame frame = {.target = make_target(48, 48),
                       .camera = camera_from(3, 2.5f, 1, 9),
                       .draw_count = 1,
                       .shading = ADJ_SHADING_PBR,
                       .environment = make_uniform_environment(0.5f),
                       .backdrop.show_environment = true};
    const adj_mesh *ball = make_mesh(sphere(12));
    for (int i = 0; i < 22; i++) {
        adj_material m = {.metallic = (float)(i % 2), .roughness = floorf((float)i / 2) / 10};
        frame.draws = &(adj_draw){.mesh = ball, .material = &m};
        render(&frame);
        for (uint32_t p = 0; p < 48 * 48; p++)
            CHECK_NEAR(pixel_of(frame.target, p, 0)[1], to_srgb(0.5), 1);
    }
}

/* The share of a uniform surround that one bounce returns, by brute force. A dark metal has little
 * from further bounces, so the renderer must be close to it. */
TEST(environment_light_matches_the_integral_of_the_brdf) {
    const adj_environment *white = make_uniform_environment(1);
    for (int i = 0; i < 9; i++) {
        adj_material m = {.base_colour = {0.1f, 0.1f, 0.1f, 1},
                          .metallic = 1,
                          .roughness = 0.4f + 0.3f * (float)(i % 3),
                          .ior = 1.5f};
        vector n = unit((vector){0.8 * floor(i / 3.0), 0, 1});
        double sum = 0;
        for (int k = 0; k < 90000; k++)
            sum += reference_light(&m, 0, n, on_spiral(k, 90000)) * 4 * M_PI / 90000;
        double seen = from_srgb(
            shade(&m, n, (adj_frame){.shading = ADJ_SHADING_PBR, .environment = white})[0]);
        CHECK_THAT(seen > 0.97 * sum && seen < 1.14 * sum, "case %d: %g against %g", i, seen, sum);
    }
}

/* Each channel has a lamp of its own, and no mirror image of the whole is like it. */
static double lopsided_radiance(vector d, int c) {
    static const vector lamps[3] = {{0.8, 0.36, -0.48}, {-0.28, -0.6, 0.75}, {-0.48, 0.8, -0.36}};
    return 0.1 + 0.8 * pow(0.5 + 0.5 * dot(d, lamps[c]), 3);
}

/* The surround as GGX weighs it about a mirror direction. */
static double blurred_radiance(vector mirror, double roughness, int c) {
    if (roughness == 0) return lopsided_radiance(mirror, c);
    double sum = 0, total = 0, a2 = pow(roughness, 4);
    for (int k = 0; k < 8000; k++) {
        vector l = on_spiral(k, 8000);
        double nl = dot(l, mirror), weight = fmax(nl, 0) / pow((1 + nl) / 2 * (a2 - 1) + 1, 2);
        sum += weight * lopsided_radiance(l, c);
        total += weight;
    }
    return sum / total;
}

TEST(white_metal_shows_the_blurred_surround_in_every_direction) {
    enum { ROWS = 64 };
    static float pixels[ROWS][2 * ROWS][3];
    for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < 2 * ROWS; column++) {
            double down = M_PI * (row + 0.5) / ROWS, around = M_PI * ((column + 0.5) / ROWS - 1);
            vector d = {sin(down) * cos(around), cos(down), sin(down) * sin(around)};
            for (int c = 0; c < 3; c++) pixels[row][column][c] = (float)lopsided_radiance(d, c);
        }
    }
    adj_environment *environment = NULL;
    adj_environment_desc desc = {
        .pixels = (float *)pixels, .width = 2 * ROWS, .height = ROWS, .threads = 2};
    CHECK(adj_environment_create(&desc, &environment) == ADJ_OK);
    for (int i = 0; i < 144; i++) {
        adj_material m = {.metallic = 1, .roughness = (float)(i % 6) / 5};
        vector mirror = on_spiral(i, 144), n = unit((vector){mirror.x, mirror.y, mirror.z + 1});
        const uint8_t *pixel =
            shade(&m, n, (adj_frame){.shading = ADJ_SHADING_PBR, .environment = environment});
        for (int c = 0; c < 3; c++)
            CHECK_NEAR(pixel[c], to_srgb(blurred_radiance(mirror, m.roughness, c)), 2);
    }
    adj_environment_destroy(environment);
}

/* A ball rests on a wall that is lit at a slant. */
TEST(a_shadow_has_no_acne_and_stays_attached) {
    const adj_material matt = {.roughness = 1, .has_specular = true};
    adj_draw draws[] = {{.mesh = make_mesh(screen_square()), .material = &matt},
                        {.mesh = make_mesh(sphere(16)), .material = &matt}};
    place_at(&draws[1], 0, 0, 0.25f, 0.25f);
    adj_light light = {.colour = {2, 2, 2}, .direction = {1, 0, -1}};
    adj_frame frame = {.target = make_target(128, 128),
                       .camera.projection = {1, [5] = 1, [10] = -1, [15] = 1},
                       .draws = draws,
                       .draw_count = 2,
                       .shading = ADJ_SHADING_PBR,
                       .lights = &light,
                       .light_count = 1,
                       .shadow = {.radius = 1.5f, .resolution = 256}};
    render(&frame);
    int soft = 0;
    for (uint32_t i = 0; i < 128 * 128; i++) {
        double x = (i % 128 + 0.5) / 64 - 1;
        double y = (floor(i / 128.0) + 0.5) / 64 - 1;
        double lit = to_srgb(2 * sqrt(0.5) / M_PI);
        double from_axis = sqrt((x - 0.25) * (x - 0.25) / 2 + y * y);
        double value = pixel_of(frame.target, i, 0)[0];
        if (frame.target.ids[i].draw != 0) continue;
        if (from_axis > 0.32) CHECK_NEAR(value, lit, 1);
        if (from_axis < 0.18) CHECK(value == 0);
        soft += value > 20 && value < lit - 20;
    }
    CHECK(soft > 100);
}

RUN_TESTS(cmocka_unit_test(the_brdf_matches_the_specification),
          cmocka_unit_test(point_and_spot_lights_fall_off_as_specified),
          cmocka_unit_test(lambert_and_unlit_follow_their_definitions),
          cmocka_unit_test(tone_mapping_is_khronos_neutral),
          cmocka_unit_test(a_white_sphere_vanishes_in_a_uniform_surround),
          cmocka_unit_test(environment_light_matches_the_integral_of_the_brdf),
          cmocka_unit_test(white_metal_shows_the_blurred_surround_in_every_direction),
          cmocka_unit_test(a_shadow_has_no_acne_and_stays_attached))
