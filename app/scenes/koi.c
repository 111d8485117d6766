/* Koi. Each is one unit long, from its nose at z = 0 back along -Z, and is skinned
 * to a chain of joints that follows its path. */
#include "koi.h"

#include "noise.h"

#define JOINT_SPACING (1.3f / (KOI_JOINTS - 1)) /* the tail fin reaches past the body */

static float girth(float along) {
    return 0.3f * sqrtf(along) * (1 - along) * (1 - 0.15f * along) +
           0.03f * ease(0, 0.2f, along) * ease(1, 0.97f, along);
}

static void body_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float along = v * v * (2 - v), radius = girth(along);
    set_point(out, 0.78f * radius * sine_f(u), -radius * cosine_f(u), -along);
}

/* A fan of rays from a root on the body. Parameters: the root's ends, then the outer rays. */
static void fin_point(const float *p, float u, float v, vec3 out) {
    float notch = 1 - p[12] * sine_f(u / 2) * sine_f(u / 2) + 0.35f * sine_f(u / 2);
    for (int k = 0; k < 3; k++)
        out[k] = glm_lerp(p[k], p[3 + k], u) + v * notch * glm_lerp(p[6 + k], p[9 + k], u);
    out[0] += 0.012f * v * sine_f(2 * u);
}

static void paint_scales(float u, float v, vec4 rgba, float patches, vec3 ground, vec3 patch) {
    float row = 30 * v * v * (2 - v), across = fraction(22 * u + floorf(row) / 2) - 0.5f;
    float rim = ease(0.55f, 1, fraction(row) + 1.6f * across * across) * ease(0.36f, 0.42f, v);
    glm_vec3_lerp(ground, patch,
                  ease(0.49f, 0.52f,
                       fractal_noise(u + patches, 1.4f * v, 4, 3) + 0.2f * sine_f(u / 2) - 0.15f),
                  rgba);
    glm_vec3_scale(rgba, 1 - 0.13f * rim, rgba);
    float x = (fabsf(u - 0.5f) - 0.2f) * 0.75f, y = v - 0.2f, from_eye = sqrtf(x * x + y * y);
    blend_towards(rgba, 0.95f, 0.8f, 0.45f, ease(0.034f, 0.03f, from_eye));
    blend_towards(rgba, 0.02f, 0.02f, 0.03f, ease(0.025f, 0.021f, from_eye));
}

static void paint_red_and_white(float u, float v, vec4 rgba) {
    paint_scales(u, v, rgba, 0, (vec3){0.97f, 0.95f, 0.9f}, (vec3){0.93f, 0.2f, 0.04f});
}
static void paint_golden(float u, float v, vec4 rgba) {
    paint_scales(u, v, rgba, 0.4f, (vec3){1, 0.75f, 0.25f}, (vec3){0.98f, 0.45f, 0.05f});
}
static void paint_blue_and_white(float u, float v, vec4 rgba) {
    paint_scales(u, v, rgba, 0.7f, (vec3){0.95f, 0.96f, 0.97f}, (vec3){0.08f, 0.2f, 0.55f});
}

static void paint_fin(float u, float v, vec4 rgba) {
    float ray = 0.5f + 0.5f * sine_f(13 * u);
    set_point(rgba, 1, 0.97f, 0.93f);
    blend_towards(rgba, 1, 0.5f, 0.18f, ease(0.7f, 0, v));
    rgba[3] = (1 - v * (0.55f - 0.35f * ray)) * ease(1, 0.9f - 0.08f * ray, v);
}

static void bind_to_spine(set *s, adj_mesh_desc *g) {
    uint16_t *joints = allocate_while_building(s, g->vertex_count, 2 * sizeof *joints);
    float *weights = allocate_while_building(s, g->vertex_count, 2 * sizeof *weights);
    for (size_t i = 0; i < g->vertex_count; i++) {
        float at = glm_clamp(-g->positions[3 * i + 2] / JOINT_SPACING, 0, KOI_JOINTS - 1.001f);
        for (uint16_t k = 0; k < 2; k++) joints[2 * i + k] = (uint16_t)((uint16_t)at + k);
        glm_vec2_copy((vec2){1 - fraction(at), fraction(at)}, weights + 2 * i);
    }
    g->joints = joints;
    g->weights = weights;
    g->influences = 2;
}

static const skin *add_spine(set *s, koi *fish) {
    skin *spine = allocate_in_set(s, 1, sizeof *spine);
    *spine = (skin){KOI_JOINTS, fish->joints, allocate_in_set(s, KOI_JOINTS, sizeof(mat4))};
    for (int k = 0; k < KOI_JOINTS; k++) {
        fish->joints[k] = place(s, NULL, NULL, (vec3){0, 0, -JOINT_SPACING * (float)k}, 1);
        fish->joints[k]->axes = (const vec3 *)fish->frames[k];
        glm_mat3_identity(fish->frames[k]);
        glm_translate_make(spine->inverse_binds[k], (vec3){0, 0, JOINT_SPACING * (float)k});
    }
    return spine;
}

void add_koi(set *s, koi *fish, size_t count) {
    static const float fins[][13] = {
        {0, 0.03f, -0.94f, 0, -0.03f, -0.94f, 0, 0.21f, -0.36f, 0, -0.21f, -0.36f, 0.62f},
        {0, 0.12f, -0.33f, 0, 0.07f, -0.74f, 0, 0.12f, -0.12f, 0, 0.04f, -0.12f, 0.35f},
        {0.08f, -0.06f, -0.21f, 0.08f, -0.07f, -0.28f, 0.22f, -0.1f, -0.1f, 0.05f, -0.09f, -0.2f,
         0.1f},
        {-0.08f, -0.06f, -0.21f, -0.08f, -0.07f, -0.28f, -0.22f, -0.1f, -0.1f, -0.05f, -0.09f,
         -0.2f, 0.1f},
        {0, -0.08f, -0.62f, 0, -0.06f, -0.72f, 0, -0.12f, -0.13f, 0, -0.04f, -0.12f, 0.2f}};
    painter *const coats[] = {paint_red_and_white, paint_golden, paint_blue_and_white};
    adj_material *gauze = new_material(s, &(adj_material){.alpha_mode = ADJ_ALPHA_BLEND,
                                                          .double_sided = true,
                                                          .roughness = 0.6f,
                                                          .emissive = {0.25f, 0.14f, 0.08f}});
    add_clamped_painting(s, &gauze->base_colour_map, paint_fin, 128);
    part *bodies[COUNT_OF(coats)], *pieces[1 + COUNT_OF(fins)];
    for (size_t i = 0; i < COUNT_OF(coats); i++) {
        adj_material *glaze = new_material(
            s, &(adj_material){.roughness = 0.4f, .clearcoat = 1, .clearcoat_roughness = 0.2f});
        add_painting(s, &glaze->base_colour_map, coats[i], 256, false);
        bodies[i] = add_surface(s, (surface){body_point, NULL, 18, 24, {0}}, glaze);
        bind_to_spine(s, &bodies[i]->geometry);
    }
    for (size_t k = 0; k < COUNT_OF(fins); k++) {
        pieces[k + 1] = add_surface(s, (surface){fin_point, fins[k], 6, 2, {0}}, gauze);
        bind_to_spine(s, &pieces[k + 1]->geometry);
    }
    for (size_t i = 0; i < count; i++) {
        const skin *spine = add_spine(s, &fish[i]);
        pieces[0] = bodies[i % 4 % COUNT_OF(coats)];
        for (size_t k = 0; k < COUNT_OF(pieces); k++) {
            node *n = place(s, NULL, pieces[k], GLM_VEC3_ZERO, 1);
            n->skin = spine;
            n->joint_matrices = allocate_in_set(s, KOI_JOINTS, sizeof(mat4));
        }
    }
}

static void point_on_orbit(const koi_orbit *o, double turns, vec3 out) {
    revolve(o->radius, o->height + o->rise * sine_f(2 * turns + 3 * o->phase),
            (float)(turns - floor(turns)), out);
}

static void turn_about_y(vec3 v, double turns) {
    double c = cosine(turns), s = adj_sine(turns);
    set_point(v, (float)(v[0] * c + v[2] * s), v[1], (float)(v[2] * c - v[0] * s));
}

void swim(koi *fish, const koi_orbit *o, double time_s) {
    double nose = o->phase + time_s / o->period_s;
    double step = JOINT_SPACING * o->length / (TURN * o->radius);
    vec3 at, before, after;
    point_on_orbit(o, nose, at);
    for (int k = 0; k < KOI_JOINTS; k++) {
        vec3 *frame = fish->frames[k];
        point_on_orbit(o, nose - (k + 1) * step, before);
        point_on_orbit(o, nose - (k - 1) * step, after);
        glm_vec3_sub(after, before, frame[2]);
        turn_about_y(frame[2],
                     (0.012 + 0.011 * k) * adj_sine(time_s / 1.7 + 5 * o->phase - 0.11 * k));
        glm_vec3_normalize(frame[2]);
        glm_vec3_crossn(GLM_YUP, frame[2], frame[0]);
        glm_vec3_cross(frame[2], frame[0], frame[1]);
        glm_mat3_scale(frame, o->length);
        if (k) glm_vec3_muladds(fish->frames[k - 1][2], -JOINT_SPACING / 2, at);
        if (k) glm_vec3_muladds(frame[2], -JOINT_SPACING / 2, at);
        for (int i = 0; i < 3; i++) fish->joints[k]->now.translation[i] = at[i];
    }
}
