/* The showcase's setting: the sea, the mosaic island, the colonnade and its banners. */
#include "masonry.h"
#include "noise.h"
#include "patterns.h"
#include "showpieces.h"

enum { COLUMNS = 7 };

#define FLOOR_RADIUS 2.3f
#define COLONNADE_RADIUS 4.7f
#define COLUMN_SPACING (1 / 13.0f) /* turns */

static float column_turns(float index) {
    return 0.5f + (index - (COLUMNS - 1) / 2.0f) * COLUMN_SPACING;
}

static float wave_height(float u, float v) { return fractal_noise(u, 2 * v, 8, 2); }

static void paint_waves(float u, float v, vec4 rgba) {
    float here = wave_height(u, v);
    set_point(rgba, 0.5f + 5 * (here - wave_height(u + 0.004f, v)),
              0.5f + 5 * (wave_height(u, v + 0.004f) - here), 1);
}

/* The net of light that waves focus on a shallow bed. */
static void paint_shallows(float u, float v, vec4 rgba) {
    float net = ease(0.09f, 0, fabsf(wave_height(u, v) - 0.5f)), depth = fractal_noise(u, v, 3, 1);
    glm_vec3_lerp((vec3){0.2f, 0.42f, 0.5f}, (vec3){0.3f, 0.7f, 0.62f}, depth, rgba);
    blend_towards(rgba, 0.6f, 1, 0.9f, 0.5f * net);
}

/* Water reflects as a dark metal does. What comes up through it is its emission. */
static void add_sea(set *s, showcase *show) {
    static const adj_layers mirror = {.mirror = true};
    show->sea = new_material(s, &(adj_material){.base_colour = {0.17f, 0.23f, 0.25f, 1},
                                                .metallic = 1,
                                                .normal_map.strength = 0.075f,
                                                .emissive = {0.045f, 0.04f, 0.05f},
                                                .layers = &mirror});
    add_relief_painting(s, show->sea, &show->sea->emissive_map, paint_shallows, paint_waves, 128);
    part *water = add_panel(s, (vec3){-900, 0, -900}, (vec3){1800, 0, 0}, (vec3){0, 0, 1800}, 1,
                            200, show->sea);
    water->casts_no_shadow = true;
    place(s, NULL, water, (vec3){0, SEA_LEVEL, 0}, 1);
}

static float band(float x, float middle, float half_width) {
    return ease(half_width + 0.007f, half_width - 0.007f, fabsf(x - middle));
}

/* A rose of crossing spirals inside rings of lapis and gold. */
static void paint_mosaic(float u, float v, vec4 rgba) {
    float x = (2 * u - 1) * 4.3f, z = (2 * v - 1) * 4.3f, r = sqrtf(x * x + z * z);
    float around = (float)adj_angle_of(z, x) + 1, twist = 5.5f * sqrtf(r);
    float left = fabsf(fraction(20 * around + twist) - 0.5f);
    float right = fabsf(fraction(20 * around - twist + 32) - 0.5f);
    float soft = 0.022f / (r + 0.1f);
    float rose = band(r, 2.35f, 1.15f);
    float dark = ease(-soft, soft, left - 0.25f);
    float other = ease(-soft, soft, right - 0.25f);
    set_point(rgba, 0.9f, 0.86f, 0.79f);
    blend_towards(rgba, 0.47f, 0.62f, 0.64f, rose * dark * other);
    blend_towards(rgba, 0.83f, 0.71f, 0.58f, rose * (1 - dark) * (1 - other));
    blend_towards(rgba, 0.1f, 0.2f, 0.38f, band(r, 3.72f, 0.17f) + band(r, 0, 1.15f));
    float stud = fabsf(fraction(60 * around) - 0.5f) * 0.39f + fabsf(r - 3.72f);
    blend_towards(rgba, 0.92f, 0.72f, 0.33f,
                  band(r, 3.52f, 0.025f) + band(r, 3.92f, 0.025f) + band(r, 1.18f, 0.03f) +
                      band(stud, 0, 0.1f));
    glm_vec3_scale(rgba, marble_tone(u, v), rgba);
}

static void add_floor(set *s, showcase *show) {
    static const vec2 steps[] = {{FLOOR_RADIUS, 0},  {2.33f, -0.01f}, {2.34f, -0.04f},
                                 {2.34f, -0.13f},    {2.34f, -0.13f}, {2.6f, -0.13f},
                                 {2.6f, -0.13f},     {2.63f, -0.16f}, {2.63f, WATERLINE},
                                 {2.63f, WATERLINE}, {0, WATERLINE}};
    static const vec2 disc[] = {{0, 0}, {FLOOR_RADIUS / 2, 0}, {FLOOR_RADIUS, 0}};
    adj_material *mosaic = new_material(s, &(adj_material){.roughness = 0.4f});
    add_painting(s, &mosaic->base_colour_map, paint_mosaic, 512, false);
    part *floor = add_lathe(s, disc, COUNT_OF(disc), 128, 1, mosaic);
    for (size_t i = 0; i < floor->geometry.vertex_count; i++)
        for (size_t k = 0; k < 2; k++)
            ((float *)floor->geometry.uvs[0])[2 * i + k] =
                0.5f + floor->geometry.positions[3 * i + 2 * k] / (2 * FLOOR_RADIUS);
    floor->casts_no_shadow = true;
    place(s, NULL, floor, GLM_VEC3_ZERO, 1);
    place(s, NULL, add_lathe(s, steps, COUNT_OF(steps), 128, 1, show->marble), GLM_VEC3_ZERO, 1);
}

static void paint_flutes(float u, float v, vec4 rgba) {
    (void)v;
    float across = 2 * fraction(16 * u) - 1, slope = across * ease(0.95f, 0.75f, fabsf(across));
    set_point(rgba, 0.5f - 0.5f * slope, 0.5f, 0.9f);
}

static void paint_fluted_marble(float u, float v, vec4 rgba) {
    paint_marble(u, v, rgba);
    glm_vec3_scale(rgba, 0.9f + 0.1f * ease(0.4f, 0.9f, fabsf(2 * fraction(16 * u) - 1)), rgba);
}

static void shaft_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    revolve(0.24f + 0.05f * v * (2 - v), 3.62f - 3.3f * v, u, out);
}

/* Its flutes are in its maps, where distance filters them. As triangles they would be a pixel wide.
 */
static part *add_smooth_shaft(set *s) {
    adj_material *fluted = new_material(s, &(adj_material){.roughness = 0.4f});
    add_relief_painting(s, fluted, &fluted->base_colour_map, paint_fluted_marble, paint_flutes,
                        256);
    return add_surface(s, (surface){shaft_point, NULL, 48, 6, {1, 2}}, fluted);
}

static void add_colonnade(set *s, showcase *show) {
    static const vec2 beam[] = {{4.25f, 4.55f}, {5.15f, 4.55f}, {5.15f, 4.55f}, {5.02f, 4.38f},
                                {5.02f, 4.38f}, {5.02f, 4},     {5.02f, 4},     {4.38f, 4},
                                {4.38f, 4},     {4.38f, 4.38f}, {4.38f, 4.38f}, {4.25f, 4.47f},
                                {4.25f, 4.47f}, {4.25f, 4.55f}};
    static const vec2 frieze[] = {{4.38f, 4.15f}, {4.35f, 4.17f}, {4.35f, 4.23f}, {4.38f, 4.25f}};
    static const vec2 plinth[] = {{4.05f, WATERLINE}, {4.05f, -0.13f},   {4.05f, -0.13f},
                                  {4.2f, -0.13f},     {4.2f, -0.13f},    {4.2f, 0},
                                  {4.2f, 0},          {5.2f, 0},         {5.2f, 0},
                                  {5.2f, WATERLINE},  {5.2f, WATERLINE}, {4.05f, WATERLINE}};
    column pillar = add_column(s, show->marble, show->gold, 216, add_round_lathe);
    pillar.shaft = add_smooth_shaft(s);
    for (int i = 0; i < COLUMNS; i++) {
        vec3 foot;
        revolve(COLONNADE_RADIUS, 0, column_turns((float)i), foot);
        place_column(s, &pillar, foot, column_turns((float)i));
        foot[1] = COLUMN_HEIGHT + 0.3f;
        if (i % (COLUMNS - 1)) continue;
        node *end = place(s, NULL, pillar.slab, foot, 0.47f);
        end->rest.scale[1] = 0.3f;
        turn_node(end, 0, 1, 0, column_turns((float)i));
        node *footing =
            place(s, NULL, pillar.slab, (vec3){foot[0], WATERLINE / 2 + 0.002f, foot[2]}, 0.7f);
        footing->rest.scale[1] = 0.002f - WATERLINE / 2;
        turn_node(footing, 0, 1, 0, column_turns((float)i));
    }
    float span = (COLUMNS - 1) * COLUMN_SPACING;
    node *lintel = place(s, NULL, add_lathe(s, beam, COUNT_OF(beam), 64, span, show->marble),
                         GLM_VEC3_ZERO, 1);
    place(s, lintel, add_lathe(s, plinth, COUNT_OF(plinth), 48, span, show->marble), GLM_VEC3_ZERO,
          1);
    place(s, lintel, add_lathe(s, frieze, COUNT_OF(frieze), 64, span, show->gold), GLM_VEC3_ZERO,
          1);
    turn_node(lintel, 0, 1, 0, column_turns(0));
}

/* Parameters: the height and phase of a wave that runs down it. */
static void banner_point(const float *wave, float u, float v, vec3 out) {
    float across = 2 * u - 1, drop = v * (2.35f - 0.4f * fabsf(across));
    set_point(out, 0.42f * across, -drop,
              0.025f * v * sine_f(2.5f * u) +
                  wave[0] * v * sine_f(0.6f * drop + 0.3f * u + wave[1]));
}

static void paint_banner(float u, float v, vec4 rgba) {
    float x = (u - 0.5f) * 0.84f, y = (v - 0.55f) * 2.2f, r = sqrtf(x * x + y * y);
    float rays = band(r, 0.18f, 0.045f) *
                 ease(0.3f, 0.2f, fabsf(fraction(12 * (float)adj_angle_of(x, y)) - 0.5f));
    set_point(rgba, 0.56f, 0.08f, 0.13f);
    blend_towards(rgba, 0.93f, 0.72f, 0.3f,
                  band(fabsf(x), 0.35f, 0.014f) + band(r, 0, 0.1f) + rays +
                      (fabsf(x) < 0.33f ? band(v, 0.94f, 0.006f) : 0));
}

static void add_banners(set *s, showcase *show) {
    static const float bays[BANNERS] = {0.5f, 1.5f, 4.5f, 5.5f};
    adj_material *velvet = new_material(s, &(adj_material){.roughness = 0.8f,
                                                           .double_sided = true,
                                                           .sheen_colour = {0.6f, 0.16f, 0.2f},
                                                           .sheen_roughness = 0.45f});
    add_painting(s, &velvet->base_colour_map, paint_banner, 256, false);
    part *cloth = add_surface(s, (surface){banner_point, (float[]){0, 0}, 10, 20, {0}}, velvet);
    for (int k = 0; k < 2; k++)
        add_morph_target(s, cloth,
                         (surface){banner_point, (float[]){0.13f, 0.25f * (float)k}, 10, 20, {0}});
    for (int i = 0; i < BANNERS; i++) {
        vec3 top;
        revolve(COLONNADE_RADIUS, COLUMN_HEIGHT, column_turns(bays[i]), top);
        show->banners[i] = place(s, NULL, cloth, top, 1);
        turn_node(show->banners[i], 0, 1, 0, column_turns(bays[i]) + 0.5);
        give_weights(s, show->banners[i]);
    }
}

void add_terrace(set *s, showcase *show) {
    add_sea(s, show);
    add_floor(s, show);
    add_colonnade(s, show);
    add_banners(s, show);
}

void move_terrace(showcase *show, double time_s) {
    float(*drift)[3] = show->sea->normal_map.transform;
    set_point(drift[0], 1, 0, (float)fmod(time_s / 70, 1));
    set_point(drift[1], 0, 1, (float)fmod(time_s / -45, 1));
    memcpy(show->sea->emissive_map.transform, drift, sizeof show->sea->emissive_map.transform);
    for (int i = 0; i < BANNERS; i++) /* two standing waves make a travelling one */
        glm_vec2_copy((vec2){cosine_f(time_s / 3.5 + 0.3 * i), -sine_f(time_s / 3.5 + 0.3 * i)},
                      show->banners[i]->weights);
}
