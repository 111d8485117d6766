#include "shapes.h"

#include <string.h>

static vec3 *sample_points(set *s, surface form) {
    vec3 *points = allocate_while_building(s, (size_t)(form.columns + 1) * (form.rows + 1),
                                           sizeof *points),
         *out = points;
    for (uint32_t row = 0; row <= form.rows; row++)
        for (uint32_t column = 0; column <= form.columns; column++)
            form.point(form.parameters, (float)column / (float)form.columns,
                       (float)row / (float)form.rows, *out++);
    return points;
}

/* The step between a point's neighbours on a line of the grid, which may be a closed loop. */
static void slope_along(vec3 *first, size_t stride, size_t last, size_t at, vec3 out) {
    bool closed = glm_vec3_distance2(first[0], first[last * stride]) < 1e-12f;
    size_t before_first = closed ? last - 1 : 0, after_last = closed ? 1 : last;
    size_t before = at ? at - 1 : before_first, after = at < last ? at + 1 : after_last;
    glm_vec3_sub(first[after * stride], first[before * stride], out);
}

static vec3 *find_normals(set *s, surface form, vec3 *points) {
    size_t stride = form.columns + 1;
    vec3 *normals = allocate_while_building(s, stride * (form.rows + 1), sizeof *normals);
    for (size_t row = 0; row <= form.rows; row++) {
        for (size_t column = 0; column < stride; column++) {
            vec3 across, down;
            slope_along(points + row * stride, 1, form.columns, column, across);
            if (glm_vec3_norm2(across) < 1e-14f) /* at a pole */
                slope_along(points + (row ? row - 1 : 1) * stride, 1, form.columns, column, across);
            slope_along(points + column, stride, form.rows, row, down);
            glm_vec3_scale(across, 1e4f, across);
            glm_vec3_crossn(down, across, normals[row * stride + column]);
        }
    }
    return normals;
}

part *add_surface(set *s, surface form, adj_material *material) {
    uint32_t stride = form.columns + 1, vertices = stride * (form.rows + 1), count = 0;
    vec3 *points = sample_points(s, form);
    vec2 *uvs = allocate_while_building(s, vertices, sizeof *uvs);
    uint32_t *indices =
        allocate_while_building(s, (size_t)form.columns * form.rows, 6 * sizeof *indices);
    for (uint32_t i = 0; i < vertices; i++) {
        uint32_t column = i % stride, row = i / stride;
        uvs[i][0] =
            (float)column / (float)form.columns * (form.repeats[0] != 0 ? form.repeats[0] : 1);
        uvs[i][1] = (float)row / (float)form.rows * (form.repeats[1] != 0 ? form.repeats[1] : 1);
        if (column == form.columns || row == form.rows) continue;
        const uint32_t halves[2][3] = {{i, i + stride, i + stride + 1}, {i + stride + 1, i + 1, i}};
        for (int half = 0; half < 2; half++) {
            const uint32_t *t = halves[half];
            if (glm_vec3_eqv(points[t[0]], points[t[1]]) ||
                glm_vec3_eqv(points[t[1]], points[t[2]]))
                continue;
            memcpy(indices + count, t, sizeof halves[half]);
            count += 3;
        }
    }
    part *p = new_part(s);
    p->material = material;
    p->geometry = (adj_mesh_desc){.positions = (float *)points,
                                  .normals = (float *)find_normals(s, form, points),
                                  .uvs = {(float *)uvs},
                                  .vertex_count = vertices,
                                  .indices = indices,
                                  .index_count = count};
    return p;
}

void add_morph_target(set *s, part *p, surface form) {
    adj_mesh_desc *g = &p->geometry;
    vec3 *points = sample_points(s, form), *normals = find_normals(s, form, points);
    for (size_t i = 0; i < g->vertex_count; i++) {
        glm_vec3_sub(points[i], (float *)g->positions + 3 * i, points[i]);
        glm_vec3_sub(normals[i], (float *)g->normals + 3 * i, normals[i]);
    }
    adj_morph_target *targets = g->morph_targets ? (adj_morph_target *)g->morph_targets
                                                 : allocate_while_building(s, 2, sizeof *targets);
    targets[g->morph_target_count++] =
        (adj_morph_target){.positions = (float *)points, .normals = (float *)normals};
    g->morph_targets = targets;
}

/* Parameters: the turns, the number of rows, then the profile. */
static void lathe_point(const float *parameters, float u, float v, vec3 out) {
    const float *at = parameters + 2 + 2 * (size_t)(v * parameters[1] + 0.5f);
    revolve(at[0], at[1], u * parameters[0], out);
}

part *add_lathe(set *s, const vec2 *profile, size_t count, uint32_t columns, float turns,
                adj_material *material) {
    float *parameters = allocate_while_building(s, count + 1, sizeof(vec2)), length = 0, widest = 0;
    glm_vec2_copy((vec2){turns, (float)count - 1}, parameters);
    memcpy(parameters + 2, profile, count * sizeof *profile);
    part *p = add_surface(s, (surface){lathe_point, parameters, columns, (uint32_t)count - 1, {0}},
                          material);
    /* Texture coordinates follow distance, at a repeat to every two units or so. */
    vec2 *uv = (vec2 *)p->geometry.uvs[0];
    for (size_t row = 0; row < count; row++) widest = fmaxf(widest, profile[row][0]);
    for (size_t row = 0; row < count; row++) {
        length += row ? glm_vec2_distance((float *)profile[row], (float *)profile[row - 1]) : 0;
        for (uint32_t column = 0; column <= columns; column++, uv++)
            glm_vec2_copy((vec2){(*uv)[0] * ceilf(3 * widest * turns), length / 2}, *uv);
    }
    return p;
}

/* Chaikin's corner cutting. */
part *add_round_lathe(set *s, const vec2 *profile, size_t count, uint32_t columns, float turns,
                      adj_material *material) {
    for (int round = 0; round < 2; round++) {
        vec2 *from = (vec2 *)profile, *cut = allocate_while_building(s, 2 * count, sizeof *cut),
             *next = cut;
        for (size_t i = 0; i < count; i++) {
            if (i == 0 || i + 1 == count || glm_vec2_eqv(from[i], from[i - 1]) ||
                glm_vec2_eqv(from[i], from[i + 1])) {
                glm_vec2_copy(from[i], *next++);
                continue;
            }
            glm_vec2_lerp(from[i], from[i - 1], 0.25f, *next++);
            glm_vec2_lerp(from[i], from[i + 1], 0.25f, *next++);
        }
        profile = (const vec2 *)cut;
        count = (size_t)(next - cut);
    }
    return add_lathe(s, profile, count, columns, turns, material);
}

static void sphere_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    revolve(sine_f(v / 2), cosine_f(v / 2), u, out);
}

part *add_sphere(set *s, uint32_t columns, adj_material *material) {
    return add_surface(s, (surface){sphere_point, NULL, columns, columns / 2, {0}}, material);
}

/* Its section is a rectangle with round corners. */
static void ring_point(const float *size, float u, float v, vec3 out) {
    float x = sine_f(v), y = cosine_f(v), square = 1 / sqrtf(sqrtf(x * x * x * x + y * y * y * y));
    revolve(size[0] + size[1] * x * square, size[2] * y * square, u, out);
}

part *add_ring(set *s, float radius, float half_width, float half_height, uint32_t columns,
               adj_material *material) {
    return add_surface(
        s, (surface){ring_point, (float[]){radius, half_width, half_height}, columns, 8, {6, 1}},
        material);
}

/* Four columns and three rows: the lid, the sides and the bottom. */
static void cube_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    revolve(v > 0 && v < 1 ? sqrtf(2) : 0, v < 0.5f ? 1 : -1, u + 0.125f, out);
}

part *add_cube(set *s, adj_material *material) {
    part *p = add_surface(s, (surface){cube_point, NULL, 4, 3, {4, 3}}, material);
    p->geometry.normals = NULL;
    return p;
}

static void panel_point(const float *sides, float u, float v, vec3 out) {
    for (int k = 0; k < 3; k++) out[k] = sides[k] + u * sides[3 + k] + v * sides[6 + k];
}

part *add_panel(set *s, vec3 corner, vec3 across, vec3 down, uint32_t cells, float repeats,
                adj_material *material) {
    const float sides[] = {corner[0], corner[1], corner[2], across[0], across[1],
                           across[2], down[0],   down[1],   down[2]};
    float repeats_down = repeats * glm_vec3_norm(down) / glm_vec3_norm(across);
    return add_surface(s, (surface){panel_point, sides, cells, cells, {repeats, repeats_down}},
                       material);
}

part *add_triangles(set *s, const vec3 *corners, const vec4 *colours, uint32_t count,
                    adj_material *material) {
    part *p = new_part(s);
    p->material = material;
    p->geometry.vertex_count = count;
    p->geometry.positions = memcpy(allocate_while_building(s, count, sizeof *corners), corners,
                                   count * sizeof *corners);
    if (colours)
        p->geometry.colours = memcpy(allocate_while_building(s, count, sizeof *colours), colours,
                                     count * sizeof *colours);
    return p;
}

node *place(set *s, node *parent, part *p, vec3 position, float scale) {
    node *n = new_node(s, parent);
    n->part = p;
    for (int k = 0; k < 3; k++) n->rest.translation[k] = position[k];
    glm_vec3_fill(n->rest.scale, scale);
    return n;
}

void turn_node(node *n, float x, float y, float z, double turns) {
    versor turn;
    rotation_about(x, y, z, turns, turn);
    turn_further(n->rest.rotation, turn);
}

void give_weights(set *s, node *n) {
    n->weights = allocate_in_set(s, n->part->geometry.morph_target_count, sizeof(float));
}
