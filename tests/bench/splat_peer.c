#include "splat_peer.h"

#include "base/maths.h"
#include "sources.h"
#include "support/gl.h"

#include <cglm/cglm.h>
#include <limits.h>
#include <malloc.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The sort copies these into order, which spares the shader a lookup. */
typedef struct instance {
    float centre[3], index;
    float colour[4];
    float variances[3], z;
    float covariances[4]; /* xy, xz and yz */
} instance;

static const char vertex_shader[] =
    "layout(location = 0) in vec4 centre;\n"
    "layout(location = 1) in vec4 colour;\n"
    "layout(location = 2) in vec4 variances;\n"
    "layout(location = 3) in vec4 covariances;\n"
    "layout(location = 0) uniform mat4 to_view;\n"
    "layout(location = 1) uniform vec4 focal_and_half_size;\n"
    "layout(location = 2) uniform vec4 eye_and_near;\n"
    "layout(binding = 0) uniform samplerBuffer harmonics;\n"
    "flat out vec4 tint;\n"
    "noperspective out vec2 offset;\n"
    "#define H(i) texelFetch(harmonics, int(centre.w) * COUNT + i).rgb\n"
    "void main() {\n"
    "    vec2 f = focal_and_half_size.xy, half_size = focal_and_half_size.zw;\n"
    "    vec3 p = (to_view * vec4(centre.xyz, 1)).xyz;\n"
    "    gl_Position = vec4(0, 0, 2, 1);\n"
    "    if (-p.z <= eye_and_near.w || colour.a < 1.0 / 255) return;\n"
    "    vec2 slope = clamp(p.xy / -p.z, -1.3 * half_size / f, 1.3 * half_size / f);\n"
    "    vec3 a = vec3(1, 0, slope.x) * mat3(to_view) * f.x / -p.z;\n"
    "    vec3 b = vec3(0, 1, slope.y) * mat3(to_view) * f.y / -p.z;\n"
    "    mat3 c = mat3(variances.x, covariances.xy, covariances.x, variances.y, covariances.z,\n"
    "                  covariances.yz, variances.z);\n"
    "    float xx = dot(a, c * a) + 0.3, xy = dot(a, c * b), yy = dot(b, c * b) + 0.3;\n"
    "    float mean = (xx + yy) / 2, spread = length(vec2((xx - yy) / 2, xy));\n"
    "    vec2 major = normalize(vec2(xy, mean + spread - xx) + vec2(1e-9, 0));\n"
    "    offset = (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2 - 1) *\n"
    "             sqrt(min(2 * log(255 * colour.a), 8));\n"
    "    vec2 pixels = f * p.xy / -p.z + offset.x * sqrt(mean + spread) * major +\n"
    "                  offset.y * sqrt(max(mean - spread, 0.1)) * vec2(-major.y, major.x);\n"
    "    gl_Position = vec4(pixels / half_size, 0, 1);\n"
    "    vec3 d = normalize(centre.xyz - eye_and_near.xyz), rgb = colour.rgb;\n"
    "    float x = d.x, y = d.y, z = d.z;\n"
    "    if (COUNT > 0) rgb += 0.488603 * (z * H(1) - y * H(0) - x * H(2));\n"
    "    if (COUNT > 3) rgb += 1.092548 * (x * y * H(3) - y * z * H(4) - x * z * H(6)) +\n"
    "        0.315392 * (3 * z * z - 1) * H(5) + 0.546274 * (x * x - y * y) * H(7);\n"
    "    if (COUNT > 8) rgb += 0.590044 * (y * (y * y - 3 * x * x) * H(8) +\n"
    "        x * (3 * y * y - x * x) * H(14)) + 2.890611 * x * y * z * H(9) +\n"
    "        0.457046 * (1 - 5 * z * z) * (y * H(10) + x * H(12)) +\n"
    "        0.373176 * z * (5 * z * z - 3) * H(11) + 1.445306 * z * (x * x - y * y) * H(13);\n"
    "    tint = vec4(max(rgb, 0), colour.a);\n"
    "}\n";

static const char fragment_shader[] =
    "flat in vec4 tint;\n"
    "noperspective in vec2 offset;\n"
    "out vec4 result;\n"
    "void main() {\n"
    "    float alpha = min(tint.a * exp(-dot(offset, offset) / 2), 0.99);\n"
    "    result = vec4(tint.rgb * alpha, alpha);\n"
    "}\n";

static instance *instances;
static size_t count;

bool is_of_splats(const adj_frame *frame) {
    return frame->draw_count == 1 && source_of_mesh(frame->draws->mesh)->splats;
}

static instance make_instance(const adj_mesh_desc *g, size_t i) {
    const adj_splats *s = g->splats;
    instance out = {.index = (float)i};
    versor rotation;
    mat3 axes;
    memcpy(out.centre, g->positions + 3 * i, sizeof out.centre);
    memcpy(out.colour, s->colours + 4 * i, sizeof out.colour);
    memcpy(rotation, s->rotations + 4 * i, sizeof rotation);
    glm_quat_normalize(rotation);
    axes_of_rotation(rotation, axes);
    for (size_t k = 0; k < 3; k++) {
        float *a = axes[k];
        glm_vec3_scale(a, s->scales[3 * i + k], a);
        glm_vec3_muladd(a, a, out.variances);
        glm_vec3_muladd((vec3){a[0], a[0], a[1]}, (vec3){a[1], a[2], a[2]}, out.covariances);
    }
    return out;
}

static void upload_harmonics(const float *values, size_t each) {
    GLuint buffer, texture;
    glCreateBuffers(1, &buffer);
    glNamedBufferData(buffer, (GLsizeiptr)(count * each * sizeof(vec3)), values, GL_STATIC_DRAW);
    glCreateTextures(GL_TEXTURE_BUFFER, 1, &texture);
    glTextureBuffer(texture, GL_RGB32F, buffer);
    glBindTextureUnit(0, texture);
}

void splat_peer_upload(const adj_frame *frame) {
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_MMAP_MAX, 0);
    const adj_mesh_desc *g = source_of_mesh(frame->draws->mesh);
    uint32_t each = g->splats->degree * (g->splats->degree + 2);
    char defines[32];
    count = g->vertex_count;
    instances = allocate(count, sizeof *instances);
    for (size_t i = 0; i < count; i++) instances[i] = make_instance(g, i);
    if (each) upload_harmonics(g->splats->harmonics, each);
    snprintf(defines, sizeof defines, "#define COUNT %u\n", each);
    glUseProgram(gl_program(defines, vertex_shader, fragment_shader));
    GLuint array, buffer;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBindVertexBuffer(0, buffer, 0, sizeof(instance));
    glVertexBindingDivisor(0, 1);
    for (GLuint i = 0; i < 4; i++) {
        glVertexAttribFormat(i, 4, GL_FLOAT, GL_FALSE, i * (GLuint)sizeof(float[4]));
        glVertexAttribBinding(i, 0);
        glEnableVertexAttribArray(i);
    }
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_FRAMEBUFFER_SRGB);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glClearColor(0, 0, 0, 1);
}

static void mesh_to_view(const adj_frame *frame, mat4 out) {
    mat4 view, model;
    memcpy(view, frame->camera.view, sizeof view);
    memcpy(model, frame->draws->transform, sizeof model);
    glm_mat4_mul(view, model, out);
}

static int farthest_first(const void *a, const void *b) {
    float x = ((const instance *)a)->z, y = ((const instance *)b)->z;
    return (x > y) - (x < y);
}

void splat_peer_sort(const adj_frame *frame) {
    mat4 m;
    mesh_to_view(frame, m);
    for (instance *i = instances; i < instances + count; i++)
        i->z = glm_vec3_dot((vec3){m[0][2], m[1][2], m[2][2]}, i->centre);
    qsort(instances, count, sizeof *instances, farthest_first);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *instances), instances,
                 GL_STREAM_DRAW);
}

void splat_peer_draw(const adj_frame *frame) {
    mat4 to_view, to_mesh;
    const float *projection = frame->camera.projection;
    float half_width = (float)frame->target.width / 2,
          half_height = (float)frame->target.height / 2;
    mesh_to_view(frame, to_view);
    glm_mat4_inv(to_view, to_mesh);
    glUniformMatrix4fv(0, 1, GL_FALSE, (float *)to_view);
    glUniform4f(1, projection[0] * half_width, projection[5] * half_height, half_width,
                half_height);
    glUniform4f(2, to_mesh[3][0], to_mesh[3][1], to_mesh[3][2], projection[14]);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)count);
    glFinish();
}
