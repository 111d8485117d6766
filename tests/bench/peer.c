/* Welded vertex buffers in cache order, the least shader that each material needs, frustum culling,
 * opaque draws from front to back and blended ones from back to front. */
#include "peer.h"

#include "base/maths.h"
#include "base/messages.h"
#include "shaders.h"
#include "sources.h"
#include "support/gl.h"

#include <cglm/cglm.h>
#include <limits.h>
#include <malloc.h>
#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

enum { ATTRIBUTES = 7 };

typedef struct uploaded {
    const adj_mesh_desc *geometry;
    const adj_material *material;
    vec3 box[2];
    GLuint array, program, textures[PEER_MAPS];
} uploaded;

typedef struct queued {
    const adj_draw *draw;
    const uploaded *source;
    float order;
} queued;

static uploaded *parts;
static queued *draws, *queue;

static GLuint texture_for(const adj_material *m, int slot, const uploaded *end) {
    const adj_map *map = peer_map(m, slot);
    for (const uploaded *u = parts; u < end; u++)
        if (peer_map(u->material, slot)->texture == map->texture) return u->textures[slot];
    if (!map->texture) return 0;
    adj_texture_desc desc = source_of_map(m, map);
    return gl_texture(&desc);
}

static size_t corner_total(const adj_mesh_desc *g) {
    return g->indices ? g->index_count : g->vertex_count;
}

typedef struct attribute {
    const void *values;
    GLint width;
    GLenum type;
    size_t bytes;
} attribute;

/* Joins equal vertices, and puts triangles and vertices in cache order. Fills the `indices` and
 * each vertex's new place, and returns how many places there are. */
static size_t reorder(const adj_mesh_desc *g, const attribute *attributes, uint32_t *indices,
                      uint32_t *places) {
    struct meshopt_Stream streams[ATTRIBUTES];
    size_t stream_count = 0, corners = corner_total(g), n = g->vertex_count;
    for (const attribute *a = attributes; a < attributes + ATTRIBUTES; a++)
        if (a->values)
            streams[stream_count++] = (struct meshopt_Stream){a->values, a->bytes, a->bytes};
    size_t count =
        meshopt_generateVertexRemapMulti(places, g->indices, corners, n, streams, stream_count);
    meshopt_remapIndexBuffer(indices, g->indices, corners, places);
    meshopt_optimizeVertexCache(indices, indices, corners, count);
    uint32_t *by_use = allocate(count, sizeof *by_use);
    meshopt_optimizeVertexFetchRemap(by_use, indices, corners, count);
    meshopt_remapIndexBuffer(indices, indices, corners, by_use);
    for (size_t i = 0; i < n; i++)
        if (places[i] != UINT32_MAX) places[i] = by_use[places[i]];
    free(by_use);
    return count;
}

static GLuint upload_geometry(const adj_mesh_desc *g) {
    const attribute attributes[ATTRIBUTES] = {
        {g->positions, 3, GL_FLOAT, 12},
        {g->normals, 3, GL_FLOAT, 12},
        {g->uvs[0], 2, GL_FLOAT, 8},
        {g->colours, 4, GL_FLOAT, 16},
        {g->influences == 4 ? g->joints : NULL, 4, GL_UNSIGNED_SHORT, 8},
        {g->influences == 4 ? g->weights : NULL, 4, GL_FLOAT, 16},
        {g->tangents, 4, GL_FLOAT, 16}};
    size_t corners = corner_total(g);
    uint32_t *indices = allocate(corners, sizeof *indices);
    uint32_t *places = allocate(g->vertex_count, sizeof *places);
    size_t count = reorder(g, attributes, indices, places);
    GLuint array, buffer;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    for (GLuint i = 0; i < ATTRIBUTES; i++) {
        const attribute *a = &attributes[i];
        if (!a->values) continue;
        void *values = allocate(count, a->bytes);
        meshopt_remapVertexBuffer(values, a->values, g->vertex_count, a->bytes, places);
        gl_attribute(i, a->width, a->type, values, count * a->bytes);
        free(values);
    }
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(4 * corners), indices, GL_STATIC_DRAW);
    free(indices);
    free(places);
    return array;
}

void peer_upload(const adj_frame *s) {
    /* llvmpipe frees its bins after every frame, and would fault their pages in again. */
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_MMAP_MAX, 0);
    uploaded *end = parts = allocate(s->draw_count, sizeof *parts);
    queued *next = draws = allocate(2 * (size_t)s->draw_count, sizeof *draws);
    queue = draws + s->draw_count;
    for (const adj_draw *d = s->draws; d < s->draws + s->draw_count; d++) {
        const adj_mesh_desc *g = source_of_mesh(d->mesh);
        uploaded *u = parts;
        while (u < end && u->geometry != g) u++;
        *next++ = (queued){.source = u};
        if (u < end) continue;
        *end++ =
            (uploaded){g, d->material, .array = upload_geometry(g), program_for(s, g, d->material)};
        for (int slot = 0; slot < (s->shading == ADJ_SHADING_PBR ? PEER_MAPS : 1); slot++)
            u->textures[slot] = texture_for(d->material, slot, u);
        glm_aabb_invalidate(u->box);
        for (size_t i = 0; i < g->vertex_count; i++) {
            glm_vec3_minv(u->box[0], (float *)g->positions + 3 * i, u->box[0]);
            glm_vec3_maxv(u->box[1], (float *)g->positions + 3 * i, u->box[1]);
        }
    }
    if (s->environment) upload_environment(s->environment);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glClearDepth(0);
    glClearColor(0, 0, 0, 1);
    glDepthFunc(GL_GREATER);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void model_matrix(const adj_draw *d, mat4 out) {
    memcpy(out, d->transform, sizeof(mat4));
    if (d->joints) glm_mat4_identity(out);
}

static void submit(const adj_frame *frame, const queued *q, mat4 to_clip) {
    const adj_material *m = q->draw->material;
    const adj_mesh_desc *g = q->source->geometry;
    bool blended = m->alpha_mode == ADJ_ALPHA_BLEND;
    mat4 model, combined;
    mat3 to_world;
    model_matrix(q->draw, model);
    glm_mat4_mul(to_clip, model, combined);
    glm_mat4_pick3(model, to_world);
    glFrontFace(glm_mat3_det(to_world) < 0 ? GL_CW : GL_CCW);
    if (g->normals) glm_mat3_inv(to_world, to_world);
    glUseProgram(q->source->program);
    glUniformMatrix4fv(0, 1, GL_FALSE, (float *)combined);
    glUniformMatrix3fv(1, 1, g->normals != NULL, (float *)to_world);
    glUniform4fv(2, 1, m->base_colour[3] != 0 ? m->base_colour : GLM_VEC4_ONE);
    if (m->alpha_mode == ADJ_ALPHA_MASK)
        glUniform1f(3, m->alpha_cutoff != 0 ? m->alpha_cutoff : 0.5f);
    if (q->draw->joints)
        glUniformMatrix4fv(FIRST_JOINT, (GLsizei)q->draw->joint_count, GL_FALSE, q->draw->joints);
    (m->double_sided ? glDisable : glEnable)(GL_CULL_FACE);
    (blended ? glEnable : glDisable)(GL_BLEND);
    glDepthMask(!blended);
    if (frame->shading == ADJ_SHADING_PBR) set_lighting(frame, m, (float *)model);
    glBindTextures(0, PEER_MAPS, q->source->textures);
    glBindVertexArray(q->source->array);
    glDrawElements(GL_TRIANGLES, (GLsizei)corner_total(g), GL_UNSIGNED_INT, NULL);
}

static int by_order(const void *a, const void *b) {
    float x = ((const queued *)a)->order, y = ((const queued *)b)->order;
    return (x > y) - (x < y);
}

void peer_draw(const adj_frame *frame) {
    mat4 view, projection, to_clip, model;
    vec4 planes[6];
    memcpy(view, frame->camera.view, sizeof view);
    memcpy(projection, frame->camera.projection, sizeof projection);
    glm_mat4_mul(projection, view, to_clip);
    glm_frustum_planes(to_clip, planes);
    size_t count = 0;
    for (queued *q = draws; q < draws + frame->draw_count; q++) {
        vec3 box[2];
        q->draw = &frame->draws[q - draws];
        model_matrix(q->draw, model);
        glm_aabb_transform((vec3 *)q->source->box, model, box);
        if (!q->draw->joints && !glm_aabb_frustum(box, planes)) continue;
        vec3 centre;
        glm_aabb_center(box, centre);
        glm_mat4_mulv3(view, centre, 1, centre);
        float distance = glm_vec3_norm(centre);
        q->order = q->draw->material->alpha_mode == ADJ_ALPHA_BLEND ? 1 / distance : -1 / distance;
        queue[count++] = *q;
    }
    qsort(queue, count, sizeof *queue, by_order);
    glDepthMask(GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (size_t i = 0; i < count; i++) submit(frame, &queue[i], to_clip);
    glFinish();
}
