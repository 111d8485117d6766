/* Simple shapes, made as arrays. */
#include "model/base/failure.h"
#include "model/base/maths.h"

#include <stdlib.h>

enum { SLICES = 64, ARC_STEPS = 16, MOST_RINGS = 2 * (ARC_STEPS + 1) };
enum { MOST_VERTICES = MOST_RINGS * (SLICES + 1) };

/* With +Y up. */
typedef struct solid {
    vec3 positions[MOST_VERTICES], normals[MOST_VERTICES];
    vec2 uvs[MOST_VERTICES];
    uint32_t indices[6 * MOST_VERTICES], vertex_count, index_count;
    vec3 half_size;
} solid;

/* The position is within 1 of the origin, and is stretched to the size. */
static void add_vertex(solid *s, const vec3 position, const vec3 normal, float u, float v) {
    uint32_t i = s->vertex_count++;
    for (int k = 0; k < 3; k++) {
        s->positions[i][k] = position[k] * s->half_size[k];
        s->normals[i][k] = normal[k] * s->half_size[(k + 1) % 3] * s->half_size[(k + 2) % 3];
    }
    float largest = fmaxf(glm_vec3_max(s->normals[i]), -glm_vec3_min(s->normals[i]));
    glm_vec3_divs(s->normals[i], largest, s->normals[i]);
    glm_vec3_divs(s->normals[i], glm_vec3_norm(s->normals[i]), s->normals[i]);
    glm_vec2_copy((vec2){u, v}, s->uvs[i]);
}

static void add_quad(solid *s, uint32_t top_left, uint32_t bottom_left) {
    const uint32_t corners[] = {top_left, bottom_left,     bottom_left + 1,
                                top_left, bottom_left + 1, top_left + 1};
    for (size_t i = 0; i < COUNT_OF(corners); i++) s->indices[s->index_count++] = corners[i];
}

static void add_face(solid *s, vec3 normal, vec3 up, float distance) {
    vec3 right;
    glm_vec3_cross(up, normal, right);
    for (int i = 0; i < 4; i++) {
        vec3 corner;
        glm_vec3_scale(normal, distance, corner);
        glm_vec3_muladds(right, i & 1 ? 1 : -1, corner);
        glm_vec3_muladds(up, i & 2 ? -1 : 1, corner);
        add_vertex(s, corner, normal, (float)(i & 1), (float)(i >> 1));
    }
    add_quad(s, s->vertex_count - 4, s->vertex_count - 2);
}

/* Rings go from the top down. `outwards` and `upwards` are its normal's. */
static void add_ring(solid *s, float radius, float height, float outwards, float upwards,
                     bool joins) {
    for (uint32_t i = 0; i <= SLICES; i++) {
        double turns = (double)(i % SLICES) / SLICES - 0.5;
        float x = (float)adj_sine(turns), z = (float)cosine(turns);
        if (joins && i < SLICES) add_quad(s, s->vertex_count - (SLICES + 1), s->vertex_count);
        add_vertex(s, (vec3){radius * x, height, radius * z},
                   (vec3){outwards * x, upwards, outwards * z}, (float)i / SLICES,
                   (1 - height) / 2);
    }
}

/* Each cap takes that share of its half of the height. */
static void add_capsule(solid *s, float cap) {
    for (int i = 0; i < MOST_RINGS; i++) {
        bool is_lower = i > ARC_STEPS;
        double turns = (double)(i - is_lower) / (4 * ARC_STEPS);
        float across = (float)adj_sine(turns), up = (float)cosine(turns);
        add_ring(s, across, cap * up + (is_lower ? cap - 1 : 1 - cap), cap * across, up, i > 0);
    }
}

static void add_frustum(solid *s, float top_radius) {
    if (top_radius > 0) {
        add_ring(s, 0, 1, 0, 1, false);
        add_ring(s, top_radius, 1, 0, 1, true);
    }
    add_ring(s, top_radius, 1, 2, 1 - top_radius, false);
    add_ring(s, 1, -1, 2, 1 - top_radius, true);
    add_ring(s, 1, -1, 0, -1, false);
    add_ring(s, 0, -1, 0, -1, true);
}

static void add_box(solid *s) {
    for (int i = 0; i < 6; i++) {
        vec3 normal = {0, 0, 0};
        normal[i / 2] = i % 2 ? -1 : 1;
        add_face(s, normal, i / 2 == 1 ? (vec3){0, 0, -normal[1]} : (vec3){0, 1, 0}, 1);
    }
}

static void build_shape(adj_shape shape, solid *s) {
    switch (shape) {
    case ADJ_SHAPE_BOX: add_box(s); break;
    case ADJ_SHAPE_PLANE: add_face(s, (vec3){0, 1, 0}, (vec3){0, 0, -1}, 0); break;
    case ADJ_SHAPE_SPHERE: add_capsule(s, 1); break;
    case ADJ_SHAPE_CYLINDER: add_frustum(s, 1); break;
    case ADJ_SHAPE_CONE: add_frustum(s, 0); break;
    case ADJ_SHAPE_CAPSULE: add_capsule(s, fminf(s->half_size[0] / s->half_size[1], 1)); break;
    }
}

static void stand_on_z(vec3 v) { glm_vec3_copy((vec3){v[0], -v[2], v[1]}, v); }

adj_status adj_model_create_shape(const adj_shape_desc *desc, adj_model **model, adj_error *error) {
    if (model) *model = NULL;
    if (!model || !desc || (unsigned)desc->shape > ADJ_SHAPE_CAPSULE)
        return pass_on(error, ADJ_ERROR_ARGUMENT);
    vec3 size = {desc->size[0], desc->size[desc->z_up ? 2 : 1], desc->size[desc->z_up ? 1 : 2]};
    if (desc->shape == ADJ_SHAPE_PLANE) size[1] = 1;
    for (int k = 0; k < 3; k++)
        if (!(size[k] >= 1e-12f && size[k] <= 1e12f))
            return fail_with(error, ADJ_ERROR_ARGUMENT, "size: expected lengths above zero, not %g",
                             size[k]);
    solid *s = calloc(1, sizeof *s);
    if (!s) return pass_on(error, ADJ_ERROR_MEMORY);
    glm_vec3_scale(size, 0.5f, s->half_size);
    build_shape(desc->shape, s);
    if (desc->z_up) {
        for (uint32_t i = 0; i < s->vertex_count; i++) {
            stand_on_z(s->positions[i]);
            stand_on_z(s->normals[i]);
        }
    }
    adj_part part = {{(float *)s->positions, (float *)s->normals, .uvs = {(float *)s->uvs},
                      .vertex_count = s->vertex_count, .indices = s->indices,
                      .index_count = s->index_count},
                     .material = desc->material};
    adj_status status =
        adj_model_create(&(adj_model_desc){&part, 1, 1, .z_up = desc->z_up}, model, error);
    free(s);
    return status;
}
