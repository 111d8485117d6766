/* Vertex buffers in cache order, the least shader that each material needs, frustum culling,
 * opaque draws from front to back and blended ones from back to front. */
#include "peer.h"

#include "support/gl.h"

#include <meshoptimizer.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_JOINTS = 128 };
enum {
    TEXTURED = 1,
    COLOURED = 2,
    SKINNED = 4,
    FLAT = 8,
    TWO_SIDED = 16,
    MASKED = 32,
    UNLIT = 64,
    VARIANTS = 128
};

typedef struct uploaded {
    const part *part;
    GLuint array, texture, program;
} uploaded;

typedef struct queued {
    const adj_draw *draw;
    const uploaded *source;
    float order;
} queued;

static uploaded *parts;
static queued *draws, *queue;

static const char vertex_shader[] =
    "layout(location=0) in vec3 position; layout(location=1) in vec3 normal; layout(location=2) in "
    "vec2 uv;\n"
    "layout(location=3) in vec4 colour; layout(location=4) in vec4 joint; layout(location=5) in "
    "vec4 weight;\n"
    "layout(location=0) uniform mat4 to_clip; layout(location=1) uniform mat3 to_world; "
    "layout(location=4) uniform mat4 joints[JOINTS];\n"
    "out vec3 n; out vec2 t; out vec4 c;\n"
    "void main() {\n"
    "  vec4 p = vec4(position, 1); vec3 m = normal;\n"
    "  if (SKINNED) {\n"
    "    mat4 s = weight.x * joints[int(joint.x)] + weight.y * joints[int(joint.y)] + weight.z * "
    "joints[int(joint.z)] + weight.w * joints[int(joint.w)];\n"
    "    p = s * p; m = mat3(s) * m;\n"
    "  }\n"
    "  gl_Position = to_clip * p; n = to_world * (FLAT ? p.xyz : m); t = uv; c = colour;\n"
    "}\n";

static const char fragment_shader[] =
    "layout(location=2) uniform vec4 factor; layout(location=3) uniform float cutoff; "
    "layout(binding=0) uniform sampler2D map;\n"
    "in vec3 n; in vec2 t; in vec4 c; out vec4 result;\n"
    "void main() {\n"
    "  vec4 base = factor;\n"
    "  if (TEXTURED) base *= texture(map, t);\n"
    "  if (COLOURED) base *= c;\n"
    "  if (MASKED && base.a < cutoff) discard;\n"
    "  vec3 m = FLAT ? cross(dFdx(n), dFdy(n)) : TWO_SIDED && !gl_FrontFacing ? -n : n;\n"
    "  if (!UNLIT) base.rgb *= 0.25 + 0.75 * max(0, dot(normalize(m), normalize(vec3(1, 2, 1))));\n"
    "  result = base;\n"
    "}\n";

static GLuint program_for(const part *p) {
    static const char *const names[] = {"TEXTURED",  "COLOURED", "SKINNED", "FLAT",
                                        "TWO_SIDED", "MASKED",   "UNLIT"};
    static GLuint programs[VARIANTS];
    const adj_material *m = p->material;
    int variant = (m->base_colour_map.texture ? TEXTURED : 0) |
                  (p->geometry.colours ? COLOURED : 0) | (p->geometry.influences ? SKINNED : 0) |
                  (p->geometry.normals ? 0 : FLAT) | (m->double_sided ? TWO_SIDED : 0) |
                  (m->alpha_mode == ADJ_ALPHA_MASK ? MASKED : 0) | (m->unlit ? UNLIT : 0);
    char defines[512];
    int length = snprintf(defines, sizeof defines, "#define JOINTS %d\n", MAX_JOINTS);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        length += snprintf(defines + length, sizeof defines - (size_t)length, "#define %s %s\n",
                           names[i], variant >> i & 1 ? "true" : "false");
    if (!programs[variant]) programs[variant] = gl_program(defines, vertex_shader, fragment_shader);
    return programs[variant];
}

static GLuint texture_for(const scene *s, const adj_texture *wanted, const uploaded *end) {
    for (const uploaded *u = parts; u < end; u++)
        if (u->part->material->base_colour_map.texture == wanted) return u->texture;
    for (const image *i = s->images; i && wanted; i = i->next)
        for (const texture_use *use = i->uses; use; use = use->next)
            if (use->owned == wanted) return gl_texture(&use->desc);
    return 0;
}

static GLuint upload_geometry(const adj_mesh_desc *g) {
    GLuint array, buffer;
    size_t n = g->vertex_count, count = corner_total(g);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    gl_attribute(0, 3, GL_FLOAT, g->positions, 12 * n);
    gl_attribute(1, 3, GL_FLOAT, g->normals, 12 * n);
    gl_attribute(2, 2, GL_FLOAT, g->uvs[0], 8 * n);
    gl_attribute(3, 4, GL_FLOAT, g->colours, 16 * n);
    gl_attribute(4, 4, GL_UNSIGNED_SHORT, g->influences == 4 ? g->joints : NULL, 8 * n);
    gl_attribute(5, 4, GL_FLOAT, g->influences == 4 ? g->weights : NULL, 16 * n);
    if (!g->indices) return array;
    uint32_t *ordered = malloc(4 * count);
    if (!ordered) abort();
    meshopt_optimizeVertexCache(ordered, g->indices, count, n);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(4 * count), ordered, GL_STATIC_DRAW);
    free(ordered);
    return array;
}

void peer_upload(const scene *s) {
    uploaded *end = parts = calloc(s->draw_count, sizeof *parts);
    queued *next = draws = calloc(2 * (size_t)s->draw_count, sizeof *draws);
    if (!parts || !draws) abort();
    queue = draws + s->draw_count;
    for (const node *n = s->nodes; n; n = n->next) {
        for (const part *p = n->parts; p && p < n->parts + n->part_count; p++, next++) {
            uploaded *u = parts;
            while (u < end && u->part != p) u++;
            if (u == end)
                *end++ = (uploaded){p, upload_geometry(&p->geometry),
                                    texture_for(s, p->material->base_colour_map.texture, u),
                                    program_for(p)};
            *next = (queued){.draw = &s->draws[next - draws], .source = u};
        }
    }
    ((PFNGLCLIPCONTROLPROC)OSMesaGetProcAddress("glClipControl"))(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glClearDepth(0);
    glClearColor(0, 0, 0, 1);
    glDepthFunc(GL_GREATER);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void model_matrix(const adj_draw *d, mat4 out) {
    memcpy(out, d->transform, sizeof(mat4));
    if (d->joints) glm_mat4_identity(out);
}

static void submit(const queued *q, mat4 to_clip) {
    const adj_material *m = q->draw->material;
    const adj_mesh_desc *g = &q->source->part->geometry;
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
    if (m->alpha_mode == ADJ_ALPHA_MASK) glUniform1f(3, m->alpha_cutoff);
    if (q->draw->joints)
        glUniformMatrix4fv(4, (GLsizei)q->draw->joint_count, GL_FALSE, q->draw->joints);
    (m->double_sided ? glDisable : glEnable)(GL_CULL_FACE);
    (blended ? glEnable : glDisable)(GL_BLEND);
    glDepthMask(!blended);
    glBindTexture(GL_TEXTURE_2D, q->source->texture);
    glBindVertexArray(q->source->array);
    if (g->indices)
        glDrawElements(GL_TRIANGLES, (GLsizei)g->index_count, GL_UNSIGNED_INT, NULL);
    else
        glDrawArrays(GL_TRIANGLES, 0, (GLsizei)g->vertex_count);
}

static int by_order(const void *a, const void *b) {
    float x = ((const queued *)a)->order, y = ((const queued *)b)->order;
    return (x > y) - (x < y);
}

void peer_draw(const viewer *v, const adj_frame *frame) {
    mat4 view, projection, to_clip, model;
    vec4 planes[6];
    memcpy(view, frame->camera.view, sizeof view);
    memcpy(projection, frame->camera.projection, sizeof projection);
    glm_mat4_mul(projection, view, to_clip);
    glm_frustum_planes(to_clip, planes);
    size_t count = 0;
    for (queued *q = draws; q < draws + v->scene->draw_count; q++) {
        vec3 box[2];
        glm_vec3_copy((float *)q->source->part->low, box[0]);
        glm_vec3_copy((float *)q->source->part->high, box[1]);
        model_matrix(q->draw, model);
        glm_aabb_transform(box, model, box);
        if (!q->draw->joints && !glm_aabb_frustum(box, planes)) continue;
        vec3 centre;
        glm_aabb_center(box, centre);
        float distance = glm_vec3_distance(centre, (float *)v->camera.eye);
        q->order = q->draw->material->alpha_mode == ADJ_ALPHA_BLEND ? 1 / distance : -1 / distance;
        queue[count++] = *q;
    }
    qsort(queue, count, sizeof *queue, by_order);
    glDepthMask(GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (size_t i = 0; i < count; i++) submit(&queue[i], to_clip);
    glFinish();
}
