#include "support.h"

enum { BALLS = 24, MATERIALS = 8 };

static float *random_floats(size_t count, float low, float high) {
    float *values = scratch(count, sizeof *values);
    for (size_t i = 0; i < count; i++) values[i] = random_between(low, high);
    return values;
}

static adj_map noise_map(uint32_t width, uint32_t height, adj_texture_desc desc) {
    uint8_t *texels = scratch((size_t)width * height, 4);
    for (size_t i = 0; i < 4 * (size_t)width * height; i++)
        texels[i] = (uint8_t)(desc.linear && i % 4 == 2 ? 230 : random_below(256));
    desc.pixels = texels;
    if (desc.normal_pixels)
        desc.normal_pixels = desc.metallic_roughness_pixels = desc.occlusion_pixels = texels;
    desc.width = width;
    desc.height = height;
    return (adj_map){.texture = make_texture(desc)};
}

static adj_material *make_materials(void) {
    adj_material *m = scratch(MATERIALS, sizeof *m);
    adj_map colour = noise_map(64, 64, (adj_texture_desc){0});
    adj_map data = noise_map(37, 20, (adj_texture_desc){.linear = true, .wrap_u = ADJ_WRAP_MIRROR});
    adj_map blocky = noise_map(9, 5,
                               (adj_texture_desc){.magnify = ADJ_FILTER_NEAREST,
                                                  .mipmap = ADJ_MIPMAP_NEAREST,
                                                  .compact = true,
                                                  .wrap_v = ADJ_WRAP_CLAMP});
    memcpy(blocky.transform, (float[]){2, 0.5f, 0.1f, -0.5f, 2, 0}, sizeof blocky.transform);
    adj_map all = noise_map(32, 24, (adj_texture_desc){.normal_pixels = (const uint8_t *)""});
    m[0] = (adj_material){.base_colour_map = all,
                          .normal_map = all,
                          .metallic_roughness_map = all,
                          .occlusion_map = all,
                          .metallic = 0.5f,
                          .roughness = 1,
                          .double_sided = true};
    m[1] = (adj_material){.metallic = 1,
                          .roughness = 0.7f,
                          .metallic_roughness_map = data,
                          .normal_map = data,
                          .occlusion_map = data};
    m[2] = (adj_material){.base_colour_map = blocky,
                          .alpha_mode = ADJ_ALPHA_MASK,
                          .double_sided = true,
                          .roughness = 1};
    m[3] = (adj_material){.base_colour_map = colour,
                          .alpha_mode = ADJ_ALPHA_BLEND,
                          .double_sided = true,
                          .roughness = 0.3f};
    m[4] = (adj_material){
        .base_colour = {0.5f, 0.9f, 0.7f, 1}, .transmission = 0.9f, .roughness = 0.2f, .ior = 1.3f};
    m[5] = (adj_material){.base_colour = {0.6f, 0.1f, 0.1f, 1},
                          .roughness = 0.6f,
                          .clearcoat = 1,
                          .clearcoat_normal_map = data,
                          .emissive = {0.2f, 0.1f, 0},
                          .emissive_map = colour};
    m[6] = (adj_material){.base_colour = {0.1f, 0.1f, 0.5f, 1},
                          .roughness = 0.8f,
                          .sheen_colour = {1, 0.5f, 0.5f},
                          .sheen_roughness = 0.4f,
                          .has_specular = true,
                          .specular = 0.5f,
                          .specular_colour = {1, 2, 3}};
    m[7] = (adj_material){.base_colour = {0, 0, 0, 0.6f}, .shadow_catcher = true};
    return m;
}

static adj_draw deformed_ball(const adj_material *material) {
    adj_mesh_desc desc = sphere(6);
    uint16_t *joints = scratch(desc.vertex_count, 2 * sizeof *joints);
    float *matrices = random_floats(32, -0.2f, 0.2f);
    for (size_t i = 0; i < desc.vertex_count; i++) joints[2 * i] = 1;
    for (size_t i = 0; i < 32; i++) matrices[i] += i % 16 % 5 == 0 ? 1.0f : 0.0f;
    desc.joints = joints;
    desc.weights = random_floats(2 * (size_t)desc.vertex_count, 0.47f, 0.53f);
    desc.influences = 2;
    desc.colours = random_floats(4 * (size_t)desc.vertex_count, 0.3f, 1);
    desc.tangents = random_floats(4 * (size_t)desc.vertex_count, -1, 1);
    desc.morph_targets =
        &(adj_morph_target){.positions = random_floats(3 * (size_t)desc.vertex_count, -0.1f, 0.1f)};
    desc.morph_target_count = 1;
    return (adj_draw){.mesh = make_mesh(desc),
                      .material = material,
                      .joints = matrices,
                      .joint_count = 2,
                      .morph_weights = random_floats(1, 0.5f, 1)};
}

static adj_environment *noise_environment(void) {
    static adj_environment *environment;
    adj_environment_desc desc = {
        .pixels = random_floats((size_t)3 * 16 * 8, 0, 1), .width = 16, .height = 8, .threads = 2};
    if (!environment) CHECK(adj_environment_create(&desc, &environment) == ADJ_OK);
    return environment;
}

adj_frame busy_frame(uint32_t width, uint32_t height) {
    static const adj_light lights[] = {{.colour = {2, 1.8f, 1.5f}, .direction = {0.3f, -1, -0.4f}},
                                       {ADJ_LIGHT_POINT, {1, 2, 3}, {1, 1, 2}, .range = 9},
                                       {ADJ_LIGHT_SPOT,
                                        {6, 3, 1},
                                        {-2, 1, 2},
                                        {1, -0.5f, -1},
                                        .inner_cone_cos = 0.95f,
                                        .outer_cone_cos = 0.8f}};
    seed_random(7);
    adj_material *m = make_materials();
    adj_draw *draws = scratch(BALLS + 7, sizeof *draws), *d = draws;
    adj_mesh_desc flat = sphere(3);
    flat.normals = NULL;
    const adj_mesh *balls[] = {make_mesh(sphere(20)), make_mesh(sphere(5)), make_mesh(flat)};
    const adj_mesh *square = make_mesh(screen_square());
    for (int i = 0; i < BALLS; i++, d++) {
        *d = i < 2 ? deformed_ball(&m[i]) : (adj_draw){.mesh = balls[i % 3], .material = &m[i % 7]};
        float *r = random_floats(4, -1, 1);
        place_at(d, 2 * r[0], r[1], 2 * r[2], (i % 5 ? 1.0f : -1.0f) * (0.5f + 0.2f * r[3]));
    }
    *d = d[-3]; /* the same surface twice, so that every depth ties */
    d++->material = &m[1];
    *d++ = (adj_draw){.mesh = square,
                      .material = &m[0],
                      .transform = {3e4f, [6] = -3e4f, [9] = 1, [13] = -1.6f, [15] = 1}};
    *d++ = (adj_draw){.mesh = square,
                      .material = &m[7],
                      .transform = {3, [6] = -3, [9] = 1, [13] = -1.5f, [15] = 1}};
    for (adj_topology t = ADJ_TRIANGLES; t <= ADJ_POINTS; t++) {
        float *soup = random_floats((size_t)3 * 36, -5, 5);
        for (size_t i = 0; t == ADJ_TRIANGLES && i < 36; i += 3)
            for (size_t k = 0; k < 3; k++) soup[3 * i + 3 + k] = soup[3 * i + k] + 0.1f;
        *d++ = (adj_draw){.mesh = make_mesh((adj_mesh_desc){
                              .positions = soup, .vertex_count = 36, .topology = t}),
                          .material = &m[0],
                          .width_pixels = 2.5f};
    }
    return (adj_frame){.target = make_target(width, height),
                       .camera = camera_from(4, 1.5f, 1.7f, 100),
                       .draws = draws,
                       .draw_count = (uint32_t)(d - draws),
                       .samples = 4,
                       .shading = ADJ_SHADING_PBR,
                       .backdrop = {.show_environment = true, .vignette = 0.3f},
                       .clip_plane_count = 1,
                       .clip_planes = {{-1, -0.3f, 0, 2}},
                       .environment = noise_environment(),
                       .lights = lights,
                       .light_count = 3,
                       .shadow = {.radius = 4, .resolution = 200},
                       .tone_map = true,
                       .dither = true};
}

adj_frame busier_frame(uint32_t width, uint32_t height) {
    static const adj_layers rare = {.thickness = 0.5f,
                                    .attenuation_colour = {0.9f, 0.5f, 0.3f},
                                    .attenuation_distance = 1,
                                    .dispersion = 5,
                                    .iridescence = 0.7f,
                                    .film_thickness_nm = {100, 400},
                                    .anisotropy = 0.6f,
                                    .anisotropy_turns = 0.1f,
                                    .diffuse_transmission = 0.3f,
                                    .diffuse_transmission_colour = {1, 1, 0}};
    static const adj_layers mirror = {.mirror = true};
    static const adj_material sea = {
        .base_colour = {0.1f, 0.2f, 0.3f, 1}, .metallic = 1, .roughness = 0.2f, .layers = &mirror};
    adj_frame f = busy_frame(width, height);
    adj_draw *draws = (adj_draw *)f.draws;
    ((adj_material *)draws[4].material)->layers = ((adj_material *)draws[5].material)->layers =
        &rare;
    draws[BALLS + 1].material = &sea;
    adj_light *lights = memcpy(scratch(3, sizeof *lights), f.lights, 3 * sizeof *lights);
    lights[2].flags = ADJ_LIGHT_CASTS_SHADOW;
    f.lights = lights;
    f.shadow.lamp_resolution = 150;
    f.shadow.focus_radius = f.shadow.radius / 3; /* which gives one cascade */
    f.environment_turns = 0.1f;
    f.anisotropy = 8;
    f.occlusion_radius = 1;
    f.keep_coverage = f.refraction = true;
    memcpy(f.mirror_plane, (float[]){0, 1, 0, 1.6f}, sizeof f.mirror_plane);
    return f;
}

adj_frame deep_frame(uint32_t width, uint32_t height) {
    enum { PANES = 24 };
    static const adj_material haze = {
        .base_colour = {0.9f, 0.6f, 0.3f, 0.1f}, .roughness = 0.5f, .alpha_mode = ADJ_ALPHA_BLEND};
    adj_frame f = busier_frame(width, height);
    adj_draw *draws = scratch(f.draw_count + PANES + 1, sizeof *draws);
    memcpy(draws, f.draws, f.draw_count * sizeof *draws);
    const adj_mesh *square = make_mesh(screen_square());
    for (int i = 0; i < PANES; i++) {
        adj_draw *d = &draws[f.draw_count++];
        *d = (adj_draw){.mesh = square, .material = &haze};
        place_at(d, -1, 0.2f, random_between(-1, 1.5f), 0.6f);
        d->transform[2] = random_between(-0.5f, 0.5f);
    }
    draws[f.draw_count++] = (adj_draw){.mesh = make_mesh(random_splats(300, 0.15f))};
    f.draws = draws;
    return f;
}
