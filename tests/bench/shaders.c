#include "shaders.h"

#include "base/maths.h"
#include "base/messages.h"
#include "core/objects/environment.h"
#include "sources.h"

#include <stdlib.h>
#include <string.h>

static const char vertex_shader[] =
    "layout(location=0) in vec3 position; layout(location=1) in vec3 normal;\n"
    "layout(location=2) in vec2 uv; layout(location=3) in vec4 colour;\n"
    "layout(location=4) in vec4 joint; layout(location=5) in vec4 weight;\n"
    "layout(location=6) in vec4 tangent;\n"
    "layout(location=0) uniform mat4 to_clip; layout(location=1) uniform mat3 to_world;\n"
    "layout(location=4) uniform mat4 model; layout(location=5) uniform vec3 eye;\n"
    "layout(location=32) uniform mat4 joints[128];\n"
    "out vec3 n, to_eye; out vec2 t; out vec4 c, along;\n"
    "mat4 bone(int i) { return weight[i] * joints[int(joint[i])]; }\n"
    "void main() {\n"
    "  vec4 p = vec4(position, 1); vec3 m = normal;\n"
    "  if (SKINNED) {\n"
    "    mat4 s = bone(0) + bone(1) + bone(2) + bone(3);\n"
    "    p = s * p; m = mat3(s) * m;\n"
    "  }\n"
    "  gl_Position = to_clip * p; n = to_world * (FLAT ? p.xyz : m); t = uv; c = colour;\n"
    "  if (PBR && !FLAT) n = normalize(n);\n"
    "  if (PBR) to_eye = eye - (model * p).xyz;\n"
    "  if (BUMPY) along = vec4(normalize(mat3(model) * tangent.xyz), tangent.w);\n"
    "}\n";

static const char fragment_shader[] =
    "layout(location=2) uniform vec4 factor; layout(location=3) uniform float cutoff;\n"
    "layout(location=6) uniform vec2 finish; layout(location=7) uniform vec3 glow;\n"
    "layout(location=8) uniform vec3 sun; layout(location=9) uniform vec3 sun_colour;\n"
    "layout(location=10) uniform vec3 key; /* its softness and share in a mirror; the peak */\n"
    "layout(binding=0) uniform sampler2D maps[7];\n"
    "in vec3 n, to_eye; in vec2 t; in vec4 c, along; out vec4 result;\n"
    "vec3 surround(vec3 d, float level) {\n"
    "  vec2 uv = 0.5 + sign(d.xz) * (abs(d.xz) + max(-d.y, 0)) * 0.5 / dot(abs(d), vec3(1));\n"
    "  int k = int(level);\n"
    "  vec3 root = textureLod(maps[5], places[k].xy + uv * places[k].zw, 0).rgb;\n"
    "  if (level < 5) root = mix(root,\n"
    "      textureLod(maps[5], places[k + 1].xy + uv * places[k + 1].zw, 0).rgb, level - k);\n"
    "  return root * root * key.z;\n"
    "}\n"
    "vec3 albedo(vec3 f0, vec2 table) {\n"
    "  return (f0 * table.x + table.y) / (1 - mix(f0, vec3(1), 1.0 / 21) * (1 - table.x - "
    "table.y));\n"
    "}\n"
    "vec3 light(vec3 base, vec3 m) {\n"
    "  if (BUMPY) {\n"
    "    vec4 a = TWO_SIDED && !gl_FrontFacing ? -along : along;\n"
    "    vec3 x = normalize(a.xyz - m * dot(m, a.xyz));\n"
    "    m = normalize(mat3(x, cross(m, x) * a.w, m) * (2 * texture(maps[1], t).xyz - 1));\n"
    "  }\n"
    "  vec2 rm = FINISHED ? finish * texture(maps[2], t).gb : finish;\n"
    "  vec3 v = normalize(to_eye), f0 = mix(vec3(0.04), base, rm.y), matt = base * (1 - rm.y);\n"
    "  vec3 sum = vec3(0), h = normalize(v + sun);\n"
    "  float nv = clamp(dot(m, v), 1e-3, 1), nl = max(dot(m, sun), 0), nh = dot(m, h);\n"
    "  float open = OCCLUDED ? texture(maps[3], t).r : 1, a2 = max(rm.x, 0.045), share = 1;\n"
    "  a2 *= a2; a2 *= a2;\n"
    "  if (SURROUNDED) {\n"
    "    vec2 table = textureLod(maps[6], (vec2(nv, rm.x) * 31 + 0.5) / 32, 0).xy;\n"
    "    sum = albedo(f0, table) * surround(reflect(-v, m), min(5 * rm.x, 4.999)) +\n"
    "          matt * (1 - albedo(vec3(0.04), table).x) * surround(m, 5);\n"
    "    float sharp = max(1 - 5 * rm.x, 0);\n"
    "    a2 += key.x * key.x / 9; share -= sharp * sharp * key.y;\n"
    "  }\n"
    "  float f = 1 - dot(v, h), d = 1 + nh * nh * (a2 - 1);\n"
    "  f *= f * f * f * f;\n"
    "  float masking = nl * sqrt(nv * nv * (1 - a2) + a2) + nv * sqrt(nl * nl * (1 - a2) + a2);\n"
    "  sum += nl / 3.14159 * sun_colour *\n"
    "         (mix(f0, vec3(1), f) * share * a2 / (2 * d * d * masking) + matt * 0.96 * (1 - f));\n"
    "  return open * sum + (GLOWING ? glow * texture(maps[4], t).rgb : glow);\n"
    "}\n"
    "void main() {\n"
    "  vec4 base = factor;\n"
    "  if (TEXTURED) base *= texture(maps[0], t);\n"
    "  if (COLOURED) base *= c;\n"
    "  if (MASKED && base.a < cutoff) discard;\n"
    "  vec3 m = normalize(FLAT ? cross(dFdx(n), dFdy(n)) : TWO_SIDED && !gl_FrontFacing ? -n : "
    "n);\n"
    "  if (PBR) base.rgb = light(base.rgb, m);\n"
    "  else if (!UNLIT) base.rgb *= 0.25 + 0.75 * max(0, dot(m, normalize(vec3(1, 2, 1))));\n"
    "  result = base;\n"
    "}\n";

/* The environment's levels stand one below another in an atlas. */
static int32_t level_top(const adj_environment *e, int level) {
    return level ? level_top(e, level - 1) + e->size[level - 1] : 0;
}

static void define_places(const adj_environment *e, FILE *out) {
    fputs("const vec4 places[6] = {", out);
    for (int level = 0; level < ROUGHNESS_LEVELS; level++) {
        double width = e ? e->size[0] : 1, height = e ? level_top(e, ROUGHNESS_LEVELS) : 1,
               span = e ? e->size[level] - 1 : 0;
        fprintf(out, "vec4(%.9f, %.9f, %.9f, %.9f),", 0.5 / width,
                e ? (level_top(e, level) + 0.5) / height : 0, span / width, span / height);
    }
    fputs("};\n", out);
}

GLuint program_for(const adj_frame *frame, const adj_mesh_desc *g, const adj_material *m) {
    bool pbr = frame->shading == ADJ_SHADING_PBR && !m->unlit;
    const struct {
        const char *name;
        bool on;
    } switches[] = {{"TEXTURED", m->base_colour_map.texture},
                    {"COLOURED", g->colours},
                    {"SKINNED", g->influences},
                    {"FLAT", !g->normals},
                    {"TWO_SIDED", m->double_sided},
                    {"MASKED", m->alpha_mode == ADJ_ALPHA_MASK},
                    {"UNLIT", m->unlit},
                    {"PBR", pbr},
                    {"BUMPY", pbr && m->normal_map.texture && g->tangents},
                    {"FINISHED", pbr && m->metallic_roughness_map.texture},
                    {"OCCLUDED", pbr && m->occlusion_map.texture},
                    {"GLOWING", pbr && m->emissive_map.texture},
                    {"SURROUNDED", frame->environment}};
    static GLuint programs[1 << COUNT_OF(switches)];
    char defines[2048];
    FILE *out = fmemopen(defines, sizeof defines, "w");
    size_t variant = 0;
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        fprintf(out, "#define %s %s\n", switches[i].name, switches[i].on ? "true" : "false");
        variant = 2 * variant + switches[i].on;
    }
    define_places(frame->environment, out);
    fclose(out);
    if (!programs[variant]) programs[variant] = gl_program(defines, vertex_shader, fragment_shader);
    return programs[variant];
}

static GLuint bind_table(GLuint unit, int32_t width, int32_t height) {
    GLuint texture;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, 1, GL_RGBA16_SNORM, width, height);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTextureParameteri(texture, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glBindTextureUnit(unit, texture);
    return texture;
}

void upload_environment(const adj_environment *e) {
    GLuint atlas = bind_table(PEER_MAPS, e->size[0], level_top(e, ROUGHNESS_LEVELS));
    for (int level = 0; level < ROUGHNESS_LEVELS; level++)
        glTextureSubImage2D(atlas, 0, 0, level_top(e, level), e->size[level], e->size[level],
                            GL_RGBA, GL_SHORT, e->texels + e->start[level]);
    uint16_t table[ALBEDO_SIZE * ALBEDO_SIZE][2];
    for (size_t i = 0; i < 2 * COUNT_OF(table); i++)
        table[i / 2][i % 2] = e->albedo[ALBEDO_GGX][i / 2].corners[i % 2][0][0];
    glTextureSubImage2D(bind_table(PEER_MAPS + 1, ALBEDO_SIZE, ALBEDO_SIZE), 0, 0, 0, ALBEDO_SIZE,
                        ALBEDO_SIZE, GL_RG, GL_SHORT, table);
}

/* The one sun is the environment's key light, or else the last of the frame's. */
void set_lighting(const adj_frame *frame, const adj_material *m, const float model[16]) {
    const adj_environment *e = frame->environment;
    const adj_light *last = &frame->lights[frame->light_count - 1];
    mat4 view;
    vec3 sun;
    memcpy(view, frame->camera.view, sizeof view);
    glm_inv_tr(view);
    glm_vec3_scale_as((float *)(e ? e->key.direction : last->direction), -1, sun);
    glUniformMatrix4fv(4, 1, GL_FALSE, model);
    glUniform3fv(5, 1, view[3]);
    glUniform2f(6, m->roughness, m->metallic);
    glUniform3fv(7, 1, m->emissive);
    glUniform3fv(8, 1, sun);
    glUniform3fv(9, 1, e ? e->key.colour : last->colour);
    if (e) glUniform3f(10, e->key.softness, e->key.in_mirror, e->peak);
}
