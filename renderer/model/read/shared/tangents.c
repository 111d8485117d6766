/* MikkTSpace (Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008). Corners that agree in
 * position, normal and coordinates, and whose triangles are mapped the same way round, share a
 * tangent: the mean of their directions of u, in the tangent plane and weighted by angle. */
#include "tangents.h"

#include <meshoptimizer.h>
#include <string.h>

typedef struct corner_sums {
    vec3 by_side[2]; /* the second for mirrored triangles */
} corner_sums;

/* Abramowitz and Stegun, 4.4.45. */
static float angle_from_cosine(float x) {
    float size = fminf(fabsf(x), 1);
    float angle = sqrtf(1 - size) *
                  (1.5707288f + size * (-0.2121144f + size * (0.074261f - 0.0187293f * size)));
    return x < 0 ? (float)(TURN / 2) - angle : angle;
}

/* A unit vector, or zero. */
static void flatten(const float *v, const float *normal, vec3 out) {
    glm_vec3_copy((float *)v, out);
    glm_vec3_muladds((float *)normal, -glm_vec3_dot(out, (float *)normal), out);
    float square = glm_vec3_norm2(out);
    if (square > 1e-36f && square < INFINITY)
        glm_vec3_divs(out, sqrtf(square), out);
    else
        glm_vec3_zero(out);
}

/* Returns whether the triangle is mirrored. */
static bool add_triangle(const adj_mesh_desc *g, const float *uvs, const uint32_t v[3],
                         corner_sums *sums) {
    vec3 sides[3], along_u;
    vec2 steps[2];
    for (size_t k = 0; k < 3; k++)
        glm_vec3_sub((float *)g->positions + 3 * v[(k + 1) % 3], (float *)g->positions + 3 * v[k],
                     sides[k]);
    for (size_t k = 0; k < 2; k++)
        glm_vec2_sub((float *)uvs + 2 * v[k + 1], (float *)uvs + 2 * v[k], steps[k]);
    float area = glm_vec2_cross(steps[0], steps[1]);
    bool mirrored = area > 0; /* v runs down the picture */
    if (area == 0) return false;
    glm_vec3_scale(sides[0], steps[1][1] / area, along_u);
    glm_vec3_muladds(sides[1], -steps[0][1] / area, along_u);
    for (size_t k = 0; k < 3; k++) {
        vec3 tangent, leaving, arriving;
        flatten(along_u, g->normals + 3 * v[k], tangent);
        flatten(sides[k], g->normals + 3 * v[k], leaving);
        flatten(sides[(k + 2) % 3], g->normals + 3 * v[k], arriving);
        glm_vec3_muladds(tangent, angle_from_cosine(-glm_vec3_dot(leaving, arriving)),
                         sums[v[k]].by_side[mirrored]);
    }
    return mirrored;
}

/* The array, with `count` elements in the order of `sources`. */
static void *reordered(loader *l, const void *array, size_t size, const uint32_t *sources,
                       size_t count) {
    char *out = array ? allocate_temporary(l, count, size) : NULL;
    if (out)
        for (size_t i = 0; i < count; i++)
            memcpy(out + i * size, (const char *)array + sources[i] * size, size);
    return out;
}

static void reorder_vertices(loader *l, adj_mesh_desc *g, const uint32_t *sources, uint32_t count) {
    const float **arrays[] = {&g->positions, &g->normals, &g->uvs[0],
                              &g->uvs[1],    &g->colours, &g->weights};
    const size_t widths[] = {3, 3, 2, 2, 4, g->influences};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        *arrays[i] = reordered(l, *arrays[i], widths[i] * sizeof(float), sources, count);
    g->joints = reordered(l, g->joints, g->influences * sizeof *g->joints, sources, count);
    for (uint32_t i = 0; i < g->morph_target_count; i++) {
        adj_morph_target *t = (adj_morph_target *)&g->morph_targets[i];
        *t = (adj_morph_target){.positions =
                                    reordered(l, t->positions, sizeof(vec3), sources, count),
                                .normals = reordered(l, t->normals, sizeof(vec3), sources, count)};
    }
    g->vertex_count = count;
}

void make_tangents(loader *l, adj_mesh_desc *g, uint32_t uv_set) {
    const float *uvs = g->uvs[uv_set];
    uint32_t corners = corner_total(g), count = 0;
    if (g->tangents || !g->normals || !uvs || g->topology != ADJ_TRIANGLES || !corners ||
        l->request.facts_only)
        return;
    uint32_t *indices = allocate_temporary(l, corners, sizeof *indices),
             *alike = allocate_temporary(l, corners, sizeof *alike);
    for (uint32_t i = 0; i < corners; i++) indices[i] = (uint32_t)corner_index(g, i);
    const struct meshopt_Stream streams[] = {{g->positions, sizeof(vec3), sizeof(vec3)},
                                             {g->normals, sizeof(vec3), sizeof(vec3)},
                                             {uvs, sizeof(vec2), sizeof(vec2)}};
    corner_sums *sums = allocate_temporary(l, g->vertex_count, sizeof *sums);
    meshopt_generateShadowIndexBufferMulti(alike, indices, corners, g->vertex_count, streams,
                                           COUNT_OF(streams));
    bool *mirrored = allocate_temporary(l, corners / 3, sizeof *mirrored);
    for (uint32_t i = 0; i < corners; i += 3)
        mirrored[i / 3] = add_triangle(g, uvs, alike + i, sums);

    /* A vertex on a mirror's seam becomes two. */
    uint32_t *numbers = allocate_temporary(l, g->vertex_count, 2 * sizeof *numbers);
    uint32_t *sources = allocate_temporary(l, g->vertex_count, 2 * sizeof *sources);
    vec4 *tangents = allocate_temporary(l, g->vertex_count, 2 * sizeof *tangents);
    for (uint32_t i = 0; i < corners; i++) {
        uint32_t *number = &numbers[2 * (size_t)indices[i] + mirrored[i / 3]];
        if (!*number) {
            flatten(sums[alike[i]].by_side[mirrored[i / 3]], g->normals + 3 * (size_t)indices[i],
                    tangents[count]);
            tangents[count][3] = mirrored[i / 3] ? -1 : 1;
            sources[count] = indices[i];
            *number = ++count;
        }
        indices[i] = *number - 1;
    }
    reorder_vertices(l, g, sources, count);
    g->tangents = (float *)tangents;
    g->indices = indices;
    g->index_count = corners;
}
