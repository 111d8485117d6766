/* Small scenes that each show one thing about rasterization. */
#include "patterns.h"
#include "shapes.h"

/* Okabe and Ito's orange, sky blue and bluish green, in linear light. */
static const vec4 corner_colours[3] = {
    {0.79f, 0.35f, 0, 1}, {0.09f, 0.46f, 0.81f, 1}, {0, 0.34f, 0.17f, 1}};

static const scene_camera head_on = {
    .eye = {0, 0, 4}, .up = {0, 1, 0}, .lens = {.fov_deg = 40, .near = 0.05f}};

static adj_material *add_flat_material(set *s) {
    return new_material(s, &(adj_material){.unlit = true, .double_sided = true});
}

static const double first_corners[3][3] = {{-0.9, -0.95, 0}, {1.3, -0.5, 0}, {0.25, 1.05, 0}};

static void narrow_corners(const double corners[3][3], vec3 out[3]) {
    for (int i = 0; i < 9; i++) out[i / 3][i % 3] = (float)corners[i / 3][i % 3];
}

static void build_triangle(set *s) {
    vec3 corners[3];
    narrow_corners(first_corners, corners);
    place(s, NULL, add_triangles(s, corners, corner_colours, 3, add_flat_material(s)),
          GLM_VEC3_ZERO, 1);
}

static void direct_triangle(set *s, scene_frame *c) {
    vec3 corners[3];
    narrow_corners(c->corners, corners);
    adj_mesh_update(s->parts->mesh,
                    &(adj_mesh_desc){.positions = (float *)corners, .vertex_count = 3});
    c->camera = head_on;
}

/* Each corner is a whole number of pixels from a pixel's centre, and a whole distance from the eye.
 * It runs clockwise, for a positive determinant, and is mirrored to face the eye. */
static void build_matrix(set *s) {
    static const vec3 pixels_and_w[3] = {{-4, -2, 1}, {4, -1, 2}, {-1, 3, 3}};
    vec3 corners[3];
    for (int i = 0; i < 3; i++) {
        const float *c = pixels_and_w[i];
        set_point(corners[i], -c[0] * c[2], -c[1] * c[2], -c[2]);
    }
    vec3 *axes = s->state = allocate_in_set(s, 1, sizeof(mat3));
    glm_mat3_identity(axes);
    place(s, NULL, add_triangles(s, corners, corner_colours, 3, add_flat_material(s)),
          GLM_VEC3_ZERO, 1)
        ->axes = (const vec3 *)axes;
}

/* A lens of 90 degrees shows a unit at a distance of 1 as half the picture's height. */
static void direct_matrix(set *s, scene_frame *c) {
    float pixel = 2 / (float)c->height, right = c->width % 2 ? 0 : pixel / 2,
          down = c->height % 2 ? 0 : pixel / 2;
    memcpy(s->state, (mat3){{-pixel, 0, 0}, {0, pixel, 0}, {-right, down, 1}}, sizeof(mat3));
    c->camera = (scene_camera){
        .target = {0, 0, -1}, .up = {0, 1, 0}, .lens = {.fov_deg = 90, .near = 0.5f}};
}

static void build_sliver(set *s) {
    static const vec3 corners[3] = {{-1.5f, -1.15f, 0}, {-1.44f, -1.2f, 0}, {1.5f, 1.15f, 0}};
    place(s, NULL, add_triangles(s, corners, corner_colours, 3, add_flat_material(s)),
          GLM_VEC3_ZERO, 1);
}

static void direct_sliver(set *s, scene_frame *c) {
    rotation_about(0, 0, 1, 0.03 * adj_sine(c->time_s / 12), s->nodes->now.rotation);
    c->camera = head_on;
}

/* Its rim is on whole numbers, so at a whole scale every spoke runs through pixel centres. */
static void build_fan(set *s) {
    static const vec2 rim[4] = {{6, 0}, {6, 2}, {4, 4}, {2, 6}};
    vec3 corners[48] = {{0}};
    vec4 colours[48];
    for (size_t i = 0; i < 48; i++) {
        size_t spoke = (i / 3 + (i % 3 == 2)) % 16;
        if (i % 3) glm_vec2_copy((float *)rim[spoke % 4], corners[i]);
        for (size_t quarter = 0; quarter < spoke / 4; quarter++)
            set_point(corners[i], -corners[i][1], corners[i][0], 0);
        glm_vec4((float *)corner_colours[i / 3 % 2], 0.45f, colours[i]);
    }
    adj_material *glass = add_flat_material(s);
    glass->alpha_mode = ADJ_ALPHA_BLEND;
    place(s, NULL, add_triangles(s, corners, colours, 48, glass), GLM_VEC3_ZERO, 1);
}

/* One unit is one pixel, and the hub is at a pixel's centre. */
static void direct_fan(set *s, scene_frame *c) {
    glm_vec3_fill(s->nodes->now.scale,
                  fmaxf(floorf(fminf((float)c->width, (float)c->height) / 14), 1));
    s->nodes->now.translation[0] = c->width % 2 ? 0 : 0.5;
    s->nodes->now.translation[1] = c->height % 2 ? 0 : -0.5;
    c->camera =
        (scene_camera){.eye = {0, 0, 1000},
                       .up = {0, 1, 0},
                       .lens = {.half_height = (float)c->height / 2, .near = 1, .far = 2000}};
}

static adj_material *add_paint(set *s, int colour) {
    adj_material *m = new_material(s, &(adj_material){.roughness = 0.6f, .double_sided = true});
    glm_vec4_copy((float *)corner_colours[colour], m->base_colour);
    return m;
}

/* Two triangles a kilometre across. Each has a corner behind the eye, and neither is clipped. */
static void build_floor(set *s) {
    adj_material *checks = add_flat_material(s);
    adj_material *board = add_paint(s, 0);
    adj_material *poster = add_paint(s, 1);
    add_painting(s, &poster->base_colour_map, paint_checks, 256, false);
    add_painting(s, &checks->base_colour_map, paint_checks, 256, false);
    place(
        s, NULL,
        add_panel(s, (vec3){-500, 0, -500}, (vec3){1000, 0, 0}, (vec3){0, 0, 1000}, 1, 500, checks),
        GLM_VEC3_ZERO, 1);
    /* A poster just in front of each board, for too few bits of depth to confuse. */
    for (int i = 0; i < 4; i++) {
        node *sign = place(
            s, NULL,
            add_panel(s, (vec3){-1.5f, 2.4f, 0}, (vec3){3, 0, 0}, (vec3){0, -2.4f, 0}, 1, 1, board),
            (vec3){i % 2 ? 2.8f : -2.8f, 0, -3 - 3 * (float)i}, 1);
        place(s, sign,
              add_panel(s, (vec3){-1.2f, 2.1f, 0.02f}, (vec3){2.4f, 0, 0}, (vec3){0, -1.8f, 0}, 1,
                        4, poster),
              GLM_VEC3_ZERO, 1);
        turn_node(sign, 0, 1, 0, i % 2 ? -0.15 : 0.15);
    }
}

static void direct_floor(set *s, scene_frame *c) {
    (void)s;
    float along = 2 + 2 * sine_f(c->time_s / 16);
    c->camera = (scene_camera){{0, 1.6f, along},
                               {sine_f(c->time_s / 23), 0.5f, along - 8},
                               {0, 1, 0},
                               {.fov_deg = 55, .near = 0.02f}};
}

static void trefoil(float turns, vec3 out) {
    float radius = 0.85f + 0.36f * cosine_f(3 * turns);
    set_point(out, radius * cosine_f(2 * turns), radius * sine_f(2 * turns),
              0.5f * sine_f(3 * turns));
}

static void knot_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    vec3 ahead, side, up;
    trefoil(fraction(u), out);
    trefoil(fraction(u) + 0.001f, ahead);
    glm_vec3_sub(ahead, out, ahead);
    glm_vec3_crossn(ahead, GLM_ZUP, side);
    glm_vec3_crossn(side, ahead, up);
    glm_vec3_muladds(side, 0.25f * sine_f(v), out);
    glm_vec3_muladds(up, 0.25f * cosine_f(v), out);
}

static void build_cut(set *s) {
    adj_material *checks =
        new_material(s, &(adj_material){.roughness = 0.5f, .double_sided = true});
    add_painting(s, &checks->base_colour_map, paint_checks, 256, false);
    place(s, NULL, add_surface(s, (surface){knot_point, NULL, 120, 16, {30, 4}}, checks),
          GLM_VEC3_ZERO, 1);
    /* A plate of two large triangles, on which the near plane's cut is plainly a straight line. */
    node *plate = place(s, NULL,
                        add_panel(s, (vec3){-2.2f, 0, -3}, (vec3){4.4f, 0, 0}, (vec3){0, 0, 5}, 1,
                                  1, add_paint(s, 0)),
                        (vec3){0, -0.55f, 0}, 1);
    turn_node(plate, 0, 1, 0, 0.09);
}

static void direct_cut(set *s, scene_frame *c) {
    rotation_about(0, 1, 0, c->time_s / 30, s->nodes->now.rotation);
    c->camera = head_on;
    set_point(c->camera.eye, 0, 1.7f, 4.6f);
    c->camera.lens.near = 4.3f + 0.4f * sine_f(c->time_s / 7);
    glm_vec4_copy((vec4){-0.8f, -0.6f, 0, 0.9f - 0.45f * cosine_f(c->time_s / 11)}, c->clip_plane);
}

const builtin triangle_scene = {"triangle",
                                "drag a corner; the wheel pushes it behind the eye",
                                LESSON,
                                build_triangle,
                                .animate = direct_triangle,
                                .corners = first_corners};
const builtin matrix_scene = {
    "matrix", "a triangle of a few pixels, whose matrix has small whole numbers; zoom in to see it",
    LESSON, build_matrix, .animate = direct_matrix};
const builtin sliver_scene = {"sliver", "a thin diagonal triangle in a large bounding box", LESSON,
                              build_sliver, .animate = direct_sliver};
const builtin fan_scene = {"fan", "a translucent fan whose edges run through pixel centres", LESSON,
                           build_fan, .animate = direct_fan};
const builtin floor_scene = {"floor", "two huge triangles that pass under the camera", LESSON,
                             build_floor, .animate = direct_floor};
const builtin cut_scene = {"cut", "a knot cut by a moving near plane and a user plane", LESSON,
                           build_cut, .animate = direct_cut};
