/* The passes that prepare light, against closed forms and brute-force integrals. */
#include "support/support.h"

enum { ROWS = 128 };

static const adj_material matt = {.roughness = 1, .has_specular = true};
static const adj_material black = {
    .base_colour = {0, 0, 0, 1}, .has_specular = true, .double_sided = true};

/* Orthographic, along -Z, and two units wide. */
static adj_frame lit_frame(uint32_t size, const adj_draw *draws, uint32_t count) {
    adj_frame f = {.target = make_target(size, size),
                   .draws = draws,
                   .draw_count = count,
                   .shading = ADJ_SHADING_PBR,
                   .camera.projection = {1, [5] = 1, [10] = -0.1f, [15] = 1}};
    f.target.light = scratch((size_t)size * size, 4 * sizeof(float));
    return f;
}

static const float *light_at(const adj_frame *f, double x, double y) {
    size_t size = f->target.width;
    return f->target.light +
           4 * ((size_t)((1 - y) / 2 * (double)size) * size + (size_t)((1 + x) / 2 * (double)size));
}

static double pixel_direction(int index, double out[3]) {
    int row = index / (2 * ROWS);
    double down = (row + 0.5) / ROWS * M_PI,
           around = (index % (2 * ROWS) + 0.5) / ROWS * M_PI - M_PI;
    memcpy(out, (double[]){sin(down) * cos(around), cos(down), sin(down) * sin(around)},
           3 * sizeof *out);
    return sin(down) * M_PI * M_PI / ROWS / ROWS;
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void expect_exact_irradiance(double (*radiance)(const double d[3])) {
    float(*pixels)[3] = scratch(2 * ROWS * ROWS, sizeof *pixels);
    double d[3];
    for (int i = 0; i < 2 * ROWS * ROWS; i++) {
        pixel_direction(i, d);
        pixels[i][0] = pixels[i][1] = pixels[i][2] = (float)radiance(d);
    }
    adj_environment *e;
    CHECK(adj_environment_create(&(adj_environment_desc){.pixels = pixels[0], 2 * ROWS, ROWS},
                                 &e) == ADJ_OK);
    for (int trial = 0; trial < 60; trial++) {
        double n[3], exact = 0;
        pixel_direction((int)random_below(2 * ROWS * ROWS), n);
        for (int i = 0; i < 2 * ROWS * ROWS; i++) {
            double solid_angle = pixel_direction(i, d);
            exact += pixels[i][0] * fmax(dot(n, d), 0) * solid_angle / M_PI;
        }
        float normals[4][3];
        for (int i = 0; i < 12; i++) normals[i / 3][i % 3] = (float)n[i % 3];
        adj_mesh_desc square = screen_square();
        square.normals = normals[0];
        adj_draw draw = {.mesh = make_mesh(square), .material = &matt};
        adj_frame f = lit_frame(1, &draw, 1);
        f.environment = e;
        render(&f);
        CHECK_NEAR(f.target.light[0], exact, 0.02 * exact);
    }
    adj_environment_destroy(e);
}

static double studio(const double d[3]) {
    return 0.3 + 0.2 * d[1] + (dot(d, (double[]){0.6, 0.8, 0}) > 0.97 ? 12 : 0) +
           (d[2] > 0.9 ? 2 : 0);
}

/* One pixel, far brighter than a half float can hold. */
static double bare_sun(const double d[3]) {
    double sun[3];
    pixel_direction(40 * 2 * ROWS + 77, sun);
    return dot(d, sun) > 0.99999 ? 2e5 : d[1] > 0 ? 9 : 2;
}

TEST(diffuse_light_is_within_two_percent_of_the_integral) {
    expect_exact_irradiance(studio);
    expect_exact_irradiance(bare_sun);
}

/* A ball of radius r resting on a plane hides (r / d)^3 of the sky, at a distance d from its
 * centre. Returns the shade that is drawn, as a share of that. */
static double shade_of_a_ball(float scale, uint32_t passes) {
    /* It is dark, so that the bounce which occlusion allows for adds next to nothing. */
    const adj_material *ground = &(adj_material){
        .base_colour = {0.01f, 0.01f, 0.01f, 1}, .roughness = 1, .has_specular = true};
    adj_draw draws[2] = {{make_mesh(screen_square()), .material = ground},
                         {make_mesh(sphere(24)), .material = &black}};
    place_at(&draws[0], 0, 0, 0, scale);
    place_at(&draws[1], 0, 0, 0.25f * scale, 0.25f * scale);
    adj_frame f = lit_frame(256, draws, 2);
    for (int i = 0; i < 11; i++) f.camera.projection[i] /= scale;
    f.environment = make_uniform_environment(1);
    f.occlusion_radius = scale;
    f.refinement = (adj_refinement){passes, .radius = 1.5f * scale};
    render(&f);
    double found = 0, exact = 0;
    for (int step = 0; step < 5; step++) {
        double x = 0.32 + 0.1 * step, hidden = pow(0.25 / hypot(x, 0.25), 3);
        double shade = 1 - *light_at(&f, x, 0) / ground->base_colour[0];
        if (passes) CHECK_NEAR(shade, hidden, 0.025);
        found += shade;
        exact += hidden;
    }
    return found / exact;
}

TEST(occlusion_follows_the_form_factor_at_any_scale) {
    for (int power = -3; power <= 3; power += 3)
        CHECK_NEAR(shade_of_a_ball(powf(10, (float)power), 0), 1, 0.3);
}

TEST(refinement_converges_on_the_form_factor) { CHECK_NEAR(shade_of_a_ball(1, 128), 1, 0.1); }

TEST(a_convex_white_shape_still_vanishes_in_the_furnace) {
    adj_draw ball = {make_mesh(sphere(40)), .material = &matt};
    adj_frame f = lit_frame(128, &ball, 1);
    f.environment = make_uniform_environment(1);
    f.occlusion_radius = 1;
    for (uint32_t passes = 0; passes <= 16; passes += 16) {
        f.refinement = (adj_refinement){passes, .radius = 1.1f};
        render(&f);
        for (int step = -9; step <= 9; step++) CHECK_NEAR(*light_at(&f, 0.1 * step, 0.1), 1, 0.015);
    }
}

/* The form factor of the same ball, times its glow. */
TEST(refinement_carries_light_from_one_surface_to_another) {
    adj_material glowing = black;
    glowing.emissive[0] = 4;
    adj_draw draws[2] = {{make_mesh(screen_square()), .material = &matt},
                         {make_mesh(sphere(24)), .material = &glowing}};
    place_at(&draws[1], 0, 0, 0.25f, 0.25f);
    adj_frame f = lit_frame(256, draws, 2);
    f.refinement = (adj_refinement){256, .radius = 1.5f};
    render(&f);
    CHECK_NEAR(*light_at(&f, 0.4, 0), 4 * pow(0.25 / hypot(0.4, 0.25), 3), 0.06);
    CHECK(light_at(&f, 0.4, 0)[1] == 0);
}

/* A light along the floor reaches only the ball. The floor shows the integral over the ball's lit
 * side. */
TEST(refinement_bounces_a_lights_own_light) {
    const adj_light along_floor = {.colour = {10, 10, 10}, .direction = {-1, 0, 0}};
    adj_draw draws[2] = {{make_mesh(screen_square()), .material = &matt},
                         {make_mesh(sphere(24)), .material = &matt}};
    place_at(&draws[1], 0, 0, 0.25f, 0.25f);
    adj_frame f = lit_frame(256, draws, 2);
    f.lights = &along_floor;
    f.light_count = 1;
    f.refinement = (adj_refinement){128, .radius = 1.5f};
    render(&f);
    double exact = 0, n[3];
    for (int i = 0; i < 2 * ROWS * ROWS; i++) {
        double area = pixel_direction(i, n) * 0.25 * 0.25, radiance = 10 * fmax(n[0], 0) / M_PI;
        const double to_ball[3] = {0.25 * n[0] - 0.4, 0.25 * n[1], 0.25 * n[2] + 0.25};
        exact += radiance * area * fmax(-dot(n, to_ball), 0) * to_ball[2] /
                 pow(dot(to_ball, to_ball), 2) / M_PI;
    }
    CHECK_NEAR(*light_at(&f, 0.4, 0), exact, 0.2 * exact);
}

/* A cube seen from inside, with the sky and a bright sun outside it. */
TEST(refinement_lets_no_light_into_a_closed_room) {
    static const uint32_t faces[] = {0, 1, 3, 3, 2, 0, 4, 6, 7, 7, 5, 4, 0, 4, 5, 5, 1, 0,
                                     2, 3, 7, 7, 6, 2, 0, 2, 6, 6, 4, 0, 1, 5, 7, 7, 3, 1};
    float corners[8][3];
    for (int i = 0; i < 24; i++) corners[i / 3][i % 3] = i / 3 >> i % 3 & 1 ? 1 : -1;
    adj_material walls = {
        .base_colour = {0.7f, 0.7f, 0.7f, 1}, .roughness = 1, .double_sided = true};
    adj_draw room = {
        make_mesh((adj_mesh_desc){corners[0], .vertex_count = 8, .index_count = 36, faces}),
        .material = &walls};
    adj_frame f = lit_frame(96, &room, 1);
    f.camera = camera_from(0.5f, 1, 0.1f, 9);
    f.environment = make_uniform_environment(1);
    f.lights = &(adj_light){.colour = {3, 3, 3}, .direction = {0.3f, -1, -0.4f}};
    f.light_count = 1;
    f.refinement = (adj_refinement){32, .radius = 1.8f};
    render(&f);
    double sum = 0, brightest = 0;
    for (size_t i = 0; i < 96 * 96; i++) {
        sum += f.target.light[4 * i];
        brightest = fmax(brightest, f.target.light[4 * i]);
    }
    CHECK(sum / 96 / 96 < 0.002 && brightest < 0.05);
}

/* Its normals face the eye, but it is wound the other way, as a few triangles of many scans are. */
TEST(a_triangle_that_is_wound_backwards_is_lit_as_its_neighbour_is) {
    adj_mesh_desc square = screen_square();
    uint32_t indices[6];
    memcpy(indices, square.indices, sizeof indices);
    indices[3] = square.indices[4];
    indices[4] = square.indices[3];
    square.indices = indices;
    square.normals = (float[]){0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};
    adj_material both_sides = matt;
    both_sides.double_sided = true;
    adj_draw draw = {make_mesh(square), .material = &both_sides};
    adj_frame f = lit_frame(16, &draw, 1);
    f.lights = &(adj_light){.colour = {1, 1, 1}, .direction = {0, 0, -1}};
    f.light_count = 1;
    render(&f);
    for (size_t i = 0; i < 16 * 16; i++) CHECK_NEAR(f.target.light[4 * i], 1 / M_PI, 1e-3);
}

/* The top of a chrome ball mirrors the sky, whatever the ground under it hides. */
TEST(refinement_leaves_a_mirror_sharp) {
    adj_draw draws[2] = {{make_mesh(screen_square()), .material = &black},
                         {make_mesh(sphere(24)), .material = &(adj_material){.metallic = 1}}};
    place_at(&draws[1], 0, 0, 0.25f, 0.25f);
    adj_frame f = lit_frame(128, draws, 2);
    f.environment = make_uniform_environment(1);
    f.refinement = (adj_refinement){32, .radius = 1.5f};
    render(&f);
    CHECK_NEAR(*light_at(&f, 0.16, 0), 1, 0.05);
}

/* Red runs from 0 on the left to 1 on the right. */
static adj_draw ramp(float z) {
    static const adj_material unlit = {.unlit = true, .double_sided = true};
    adj_mesh_desc square = screen_square();
    float(*colours)[4] = scratch(4, sizeof *colours);
    for (size_t i = 0; i < 4; i++)
        memcpy(colours[i], (float[]){(square.positions[3 * i] + 1) / 2, 1, 1, 1}, sizeof *colours);
    square.colours = colours[0];
    adj_draw draw = {make_mesh(square), .material = &unlit};
    place_at(&draw, 0, 0, z, 1);
    return draw;
}

TEST(glass_follows_snells_law_and_beers) {
    adj_layers volume = {0.8f, .attenuation_colour = {1, 0.5f, 1}, .attenuation_distance = 0.4f};
    adj_material glass = {.transmission = 1, .ior = 1.5f, .has_specular = true, .layers = &volume};
    adj_draw draws[2] = {ramp(-2),
                         {make_mesh(screen_square()), &glass,
                          .transform = {0.8f, 0, -0.6f, [5] = 1, [8] = 0.6f, 0, 0.8f, [15] = 1}}};
    adj_frame f = lit_frame(201, draws, 2);
    f.refraction = true;
    render(&f);
    double turn = asin(0.6) - asin(0.6 / 1.5);
    CHECK_NEAR(light_at(&f, 0, 0)[0], (1 - 0.8 * sin(turn)) / 2, 0.005);
    CHECK_NEAR(light_at(&f, 0, 0)[1], 0.25, 0.005);
    volume.dispersion = 20; /* red is bent as by an index of 1.25 */
    render(&f);
    CHECK_NEAR(light_at(&f, 0, 0)[0], (1 - 0.8 * sin(asin(0.6) - asin(0.6 / 1.25))) / 2, 0.005);
}

TEST(rough_glass_blurs_an_edge_and_smooth_glass_does_not) {
    adj_material glass = {.transmission = 1, .has_specular = true};
    adj_draw draws[3] = {ramp(-2),
                         {make_mesh(screen_square()), .material = &black},
                         {make_mesh(screen_square()), .material = &glass}};
    place_at(&draws[1], 1, 0, -1, 1);
    adj_frame f = lit_frame(128, draws, 3);
    f.refraction = true;
    render(&f);
    CHECK(light_at(&f, 0.05, 0)[1] == 0 && light_at(&f, -0.05, 0)[1] > 0.99);
    glass.roughness = 0.4f;
    render(&f);
    /* It scatters by 1.3 (ior - 1) roughness^2, over the pane's width. A Gaussian of that deviation
     * lets 16% through at one deviation from the edge, and one half as wide 2%. */
    double deviation = 1.3 * 0.5 * 0.16 * 2 * sqrt(8.0 / 12);
    CHECK_NEAR(light_at(&f, deviation, 0)[1], 0.16, 0.06);
    CHECK_NEAR(light_at(&f, -deviation, 0)[1], 0.84, 0.06);
    CHECK(light_at(&f, 0.9, 0)[1] < 0.01);
}

TEST(every_kind_of_light_casts_a_shadow_and_glass_tints_it) {
    adj_draw draws[2] = {{make_mesh(screen_square()), .material = &matt},
                         {make_mesh(screen_square()), .material = &black}};
    place_at(&draws[1], -0.5f, 0, 1, 0.1f);
    adj_light lights[2] = {{.direction = {0.5f, 0, -1}},
                           {.colour = {9, 9, 9},
                            {-1, 0, 2},
                            {0.5f, 0, -1},
                            0,
                            0.8f,
                            0.7f,
                            .flags = ADJ_LIGHT_CASTS_SHADOW}};
    adj_frame f = lit_frame(64, draws, 2);
    f.lights = lights;
    f.light_count = 2;
    f.shadow.radius = 2;
    for (; lights[1].kind <= ADJ_LIGHT_SPOT; lights[1].kind++) {
        render(&f);
        CHECK(*light_at(&f, 0, 0) == 0 && *light_at(&f, 0, 0.4) > 0.3);
    }
    lights[0].colour[0] = lights[0].colour[1] = 1;
    draws[1].material = &(adj_material){.base_colour = {1, 0.25f, 1, 1}, .transmission = 1};
    f.light_count = 1;
    f.refraction = true;
    render(&f);
    for (int c = 0; c < 2; c++)
        CHECK_NEAR(light_at(&f, 0, 0)[c] / light_at(&f, 0, 0.4)[c], 0.96 * (c ? 0.25 : 1), 0.02);
}

/* The lamp is the only light, so it needs no directional one before it. A second, solid blended
 * pane is the ground, which must neither shade itself nor lose the shadow. */
TEST(a_pane_before_a_lamp_casts_a_smooth_tinted_shadow) {
    const adj_material panes[2] = {{.base_colour = {1, 0.25f, 1, 1}, .transmission = 1, .ior = 1},
                                   {.base_colour = {1, 1, 1, 0.4f}, .alpha_mode = ADJ_ALPHA_BLEND}};
    const double let_through[2][2] = {{1, 0.25}, {0.6, 0.6}};
    adj_material ground = matt;
    adj_draw draws[2] = {{make_mesh(screen_square()), .material = &ground},
                         {.mesh = make_mesh(screen_square())}};
    place_at(&draws[1], -0.5f, 0, 1, 0.1f);
    adj_light lamp = {.colour = {9, 9, 9},
                      {-1, 0, 2},
                      {0.5f, 0, -1},
                      0,
                      0.8f,
                      0.7f,
                      .flags = ADJ_LIGHT_CASTS_SHADOW};
    for (int variant = 0; variant < 12; variant++) {
        lamp.kind = (adj_light_kind)(variant % 3);
        draws[1].material = &panes[variant / 3 % 2];
        ground.alpha_mode = variant < 6 ? ADJ_ALPHA_OPAQUE : ADJ_ALPHA_BLEND;
        const adj_light lights[2] = {{ADJ_LIGHT_POINT, .range = 1}, lamp};
        adj_frame with = lit_frame(128, draws, 2), without = lit_frame(128, draws, 1);
        with.lights = without.lights = lamp.kind == ADJ_LIGHT_DIRECTIONAL ? lights : &lamp;
        with.light_count = without.light_count = lamp.kind == ADJ_LIGHT_DIRECTIONAL ? 2 : 1;
        with.shadow.radius = 2;
        render(&with);
        render(&without);
        for (int i = 0; i < 81 * 2; i++) {
            int column = i % 9 - 4, row = i / 9 % 9 - 4, c = i / 81;
            double x = column / 64.0, y = row / 64.0;
            CHECK_NEAR(light_at(&with, x, y)[c] / light_at(&without, x, y)[c],
                       let_through[variant / 3 % 2][c], 0.01);
        }
        CHECK(*light_at(&with, 0, 0.5) == *light_at(&without, 0, 0.5));
    }
}

/* The floor is y = 0, and the view is from above. */
TEST(the_floor_is_darkest_at_the_contact_and_fades_smoothly) {
    adj_draw draws[2] = {
        {make_mesh(sphere(16)), .material = &black},
        {make_mesh((adj_mesh_desc){.positions = (float[]){-1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, -1},
                                   .vertex_count = 4,
                                   .indices = (uint32_t[]){0, 1, 2, 2, 3, 0},
                                   .index_count = 6}),
         .material = &(adj_material){.base_colour = {0, 0, 0, 1}, .shadow_catcher = true}}};
    place_at(&draws[0], 0, 0.2f, 0, 0.2f);
    adj_frame f = lit_frame(128, draws, 2);
    memcpy(f.camera.view, (float[16]){1, [6] = 1, [9] = -1, [15] = 1}, sizeof f.camera.view);
    f.occlusion_radius = 1;
    render(&f);
    /* The map has only the ball's underside, so it may show as little as half of the sky that is
     * hidden. */
    double hidden = pow(0.2 / hypot(0.22, 0.2), 3);
    CHECK(light_at(&f, 0.22, 0)[3] > hidden / 2 && light_at(&f, 0.22, 0)[3] < hidden);
    CHECK(light_at(&f, 0.9, 0)[3] < 0.02);
    for (int step = 11; step < 45; step++)
        CHECK_NEAR(light_at(&f, 0.02 * step, 0)[3] - light_at(&f, 0.02 * step + 0.02, 0)[3], 0.04,
                   0.041);
}

static adj_texture *stripes(int channel, int period, int width) {
    uint8_t(*texels)[4] = memset(scratch(64 * 64, 4), 255, 64 * 64 * 4);
    for (int i = 0; i < 64 * 64; i++) texels[i][channel] = i % period < width ? 255 : 0;
    return make_texture((adj_texture_desc){.pixels = texels[0], 64, 64});
}

TEST(anisotropic_filtering_keeps_stripes_that_run_along_the_slant) {
    adj_material m = {.unlit = true,
                      .base_colour_map = {stripes(0, 8, 4), .transform = {{1, 0, 0}, {0, 8, 0}}}};
    adj_draw draw = {make_mesh(screen_square()), .material = &m};
    adj_frame f = lit_frame(64, &draw, 1);
    render(&f);
    CHECK_NEAR(f.target.light[4] - f.target.light[4 * 5], 0, 0.01);
    f.anisotropy = 8;
    render(&f);
    CHECK_NEAR(f.target.light[4] - f.target.light[4 * 5], 1, 0.01);
}

TEST(a_distant_cut_out_keeps_its_coverage) {
    adj_material m = {.alpha_mode = ADJ_ALPHA_MASK,
                      .unlit = true,
                      .base_colour_map = {stripes(3, 4, 1), .transform = {{16, 0, 0}, {0, 16, 0}}}};
    adj_draw draw = {make_mesh(screen_square()), .material = &m};
    adj_frame f = lit_frame(64, &draw, 1);
    for (int kept = 0; kept < 2; kept++) {
        double sum = 0;
        f.keep_coverage = kept;
        render(&f);
        for (size_t i = 0; i < 64 * 64; i++) sum += f.target.light[4 * i + 3];
        CHECK_NEAR(sum / 64 / 64, 0.25 * kept, 0.02);
    }
}

/* A metal mirror at 45 degrees turns the view to a ramp that lies level above it. */
TEST(a_mirror_shows_the_scene_reflected) {
    const float half = 0.70710678f;
    adj_draw draws[2] = {ramp(0),
                         {make_mesh(screen_square()),
                          &(adj_material){.metallic = 1, .layers = &(adj_layers){.mirror = true}},
                          .transform = {1, [5] = half, -half, [9] = half, half, [15] = 1}}};
    memcpy(draws[0].transform, (float[16]){1, [6] = 1, [9] = -1, [13] = 2, [15] = 1},
           sizeof draws->transform);
    adj_frame f = lit_frame(128, draws, 2);
    f.environment = make_uniform_environment(0);
    f.mirror_plane[1] = f.mirror_plane[2] = half;
    render(&f);
    for (int side = -1; side <= 1; side++)
        CHECK_NEAR(*light_at(&f, 0.5 * side, 0), 0.5 + 0.25 * side, 0.02);
    /* The mirror's own plane needs none of the caller's eight. */
    for (; f.clip_plane_count < ADJ_MAX_CLIP_PLANES; f.clip_plane_count++)
        f.clip_planes[f.clip_plane_count][3] = 1;
    render(&f);
    CHECK_NEAR(*light_at(&f, 0.5, 0), 0.75, 0.02);
}

/* Head on, a film a quarter of a wave thick, whose index is the root of the base's, reflects none.
 */
TEST(a_quarter_wave_film_cancels_green_and_a_leaf_is_lit_from_behind) {
    adj_layers l = {.iridescence = 1, .film_ior = 1.3f, .film_thickness_nm = {106, 106}};
    adj_material m = {.base_colour = {0, 0, 0, 1}, .ior = 1.69f, .layers = &l};
    adj_draw draw = {make_mesh(screen_square()), .material = &m};
    adj_frame f = lit_frame(1, &draw, 1);
    f.environment = make_uniform_environment(1);
    render(&f);
    CHECK(f.target.light[1] < 0.005);
    l.film_thickness_nm[0] = l.film_thickness_nm[1] = 212;
    render(&f);
    CHECK_NEAR(f.target.light[1], pow(0.69 / 2.69, 2), 0.012);

    l = (adj_layers){.diffuse_transmission = 0.5f, .diffuse_transmission_colour = {1, 1, 1}};
    f.environment = NULL;
    f.lights = &(adj_light){.colour = {1, 1, 1}, .direction = {0, 0.6f, 0.8f}};
    f.light_count = 1;
    render(&f);
    CHECK_NEAR(f.target.light[1], 0.5 * 0.8 / M_PI, 0.01);
}

/* The extension's formula, for a light tilted along the grain and across it. */
TEST(brushed_metal_stretches_its_highlight) {
    adj_material m = {
        .metallic = 1, .roughness = 0.4f, .layers = &(adj_layers){.anisotropy = 0.8f}};
    adj_draw draw = {make_mesh(screen_square()), .material = &m};
    adj_frame f = lit_frame(1, &draw, 1);
    const double alphas[2] = {0.16 + 0.84 * 0.64, 0.16}, tilt = asin(0.6);
    for (int axis = 0; axis < 2; axis++) {
        f.lights = &(adj_light){.colour = {1, 1, 1},
                                .direction = {axis ? 0 : 0.6f, axis ? 0.6f : 0, -0.8f}};
        f.light_count = 1;
        render(&f);
        double d = pow(sin(tilt / 2) / alphas[axis], 2) + pow(cos(tilt / 2), 2);
        double expected = 0.8 / (M_PI * alphas[0] * alphas[1] * d * d) * 0.5 /
                          (0.8 + hypot(0.6 * alphas[axis], 0.8));
        CHECK_NEAR(f.target.light[0], expected, 0.02 * expected);
    }
}

RUN_TESTS(cmocka_unit_test(a_pane_before_a_lamp_casts_a_smooth_tinted_shadow),
          cmocka_unit_test(refinement_bounces_a_lights_own_light),
          cmocka_unit_test(refinement_lets_no_light_into_a_closed_room),
          cmocka_unit_test(a_triangle_that_is_wound_backwards_is_lit_as_its_neighbour_is),
          cmocka_unit_test(refinement_leaves_a_mirror_sharp),
          cmocka_unit_test(diffuse_light_is_within_two_percent_of_the_integral),
          cmocka_unit_test(occlusion_follows_the_form_factor_at_any_scale),
          cmocka_unit_test(refinement_converges_on_the_form_factor),
          cmocka_unit_test(a_convex_white_shape_still_vanishes_in_the_furnace),
          cmocka_unit_test(refinement_carries_light_from_one_surface_to_another),
          cmocka_unit_test(glass_follows_snells_law_and_beers),
          cmocka_unit_test(rough_glass_blurs_an_edge_and_smooth_glass_does_not),
          cmocka_unit_test(every_kind_of_light_casts_a_shadow_and_glass_tints_it),
          cmocka_unit_test(the_floor_is_darkest_at_the_contact_and_fades_smoothly),
          cmocka_unit_test(anisotropic_filtering_keeps_stripes_that_run_along_the_slant),
          cmocka_unit_test(a_distant_cut_out_keeps_its_coverage),
          cmocka_unit_test(a_mirror_shows_the_scene_reflected),
          cmocka_unit_test(a_quarter_wave_film_cancels_green_and_a_leaf_is_lit_from_behind),
          cmocka_unit_test(brushed_metal_stretches_its_highlight))
