/* A cherry tree of Gaussian splats on a floating lawn. A gold ring of triangles passes through its
 * crown, in front of some splats and behind others. Like a capture, it has its light painted on. */
#include "shapes.h"

enum { MOST_SPLATS = 50000, GENERATIONS = 5, BLOSSOMS_A_TWIG = 70, BLADES = 9000, STONES = 2500 };

#define LAWN_RADIUS 1.7f

static const vec3 towards_sun = {0.45f, 0.8f, 0.4f}, crown = {0, 1.9f, 0};

typedef struct cloud {
    vec3 *centres, *scales;
    float (*rotations)[4], (*colours)[4];
    uint32_t count, draws; /* of random numbers */
} cloud;

static float draw_unit(cloud *c) { return random_unit(c->draws++); }

static void draw_direction(cloud *c, vec3 out) {
    float height = 2 * draw_unit(c) - 1;
    revolve(sqrtf(1 - height * height), height, draw_unit(c), out);
}

/* A spindle or a disc: `length` along a unit axis, and `width` across it. */
static void add_splat(cloud *c, const vec3 centre, const vec3 axis, float length, float width,
                      const vec3 colour, float brightness) {
    if (c->count == MOST_SPLATS) return;
    uint32_t i = c->count++;
    glm_vec3_copy((float *)centre, c->centres[i]);
    set_point(c->scales[i], width, length, width);
    /* The shortest turn from +Y to the axis. */
    memcpy(c->rotations[i], (float[]){axis[2], 0, -axis[0], 1 + axis[1]}, sizeof c->rotations[i]);
    glm_vec3_scale((float *)colour, brightness, c->colours[i]);
    c->colours[i][3] = 0.9f;
}

static void add_blossoms(cloud *c, const vec3 tip) {
    for (int i = 0; i < BLOSSOMS_A_TWIG; i++) {
        vec3 away, at, facing, outwards, colour = {1, 0.62f, 0.74f};
        draw_direction(c, away);
        draw_direction(c, facing);
        glm_vec3_copy((float *)tip, at);
        glm_vec3_muladds(away, 0.2f * sqrtf(draw_unit(c)), at);
        glm_vec3_sub(at, (float *)crown, outwards);
        blend_towards(colour, 1, 0.94f, 0.96f, draw_unit(c));
        float light = 0.8f + 0.13f * glm_vec3_dot(outwards, (float *)towards_sun) +
                      0.13f * glm_vec3_dot(away, (float *)towards_sun);
        add_splat(c, at, facing, 0.004f, 0.011f + 0.008f * draw_unit(c), colour, light);
    }
}

static void add_bark(cloud *c, const vec3 start, vec3 along, float length, float radius) {
    for (int i = 0, count = (int)(16000 * length * radius); i < count; i++) {
        vec3 side, at;
        float share = draw_unit(c);
        draw_direction(c, side);
        glm_vec3_cross(side, along, side);
        glm_vec3_scale(side, 1 / (glm_vec3_norm(side) + 1e-6f), side);
        glm_vec3_copy((float *)start, at);
        glm_vec3_muladds(along, share * length, at);
        glm_vec3_muladds(side, radius * (1 - 0.35f * share), at);
        float light = 0.7f + 0.4f * glm_vec3_dot(side, (float *)towards_sun) + 0.3f * draw_unit(c);
        add_splat(c, at, along, 0.03f, 0.004f + 0.08f * radius, (vec3){0.36f, 0.26f, 0.21f}, light);
    }
}

static void add_branch(cloud *c, const vec3 start, vec3 along, float length, float radius,
                       int generation) {
    vec3 tip;
    glm_vec3_copy((float *)start, tip);
    glm_vec3_muladds(along, length, tip);
    add_bark(c, start, along, length, radius);
    if (generation == GENERATIONS) {
        add_blossoms(c, tip);
        return;
    }
    float first_turn = draw_unit(c);
    for (int i = 0; i < 3; i++) {
        vec3 next;
        revolve(0.65f + 0.4f * draw_unit(c), 0.1f, first_turn + (float)i / 3, next);
        glm_vec3_add(next, along, next);
        glm_vec3_scale(next, 1 / glm_vec3_norm(next), next);
        add_branch(c, tip, next, length * (0.6f + 0.2f * draw_unit(c)), 0.6f * radius,
                   generation + 1);
    }
}

/* Grass and fallen petals, which are darker in the crown's shadow. */
static void add_lawn(cloud *c) {
    for (uint32_t i = 0; i < BLADES; i++) {
        vec3 at, lean, colour = {0.3f, 0.5f, 0.16f};
        float turn = draw_unit(c); /* apart, since arguments are evaluated in any order */
        revolve(LAWN_RADIUS * sqrtf(draw_unit(c)), 0.03f, turn, at);
        revolve(0.35f, 0.937f, draw_unit(c), lean);
        blend_towards(colour, 0.58f, 0.7f, 0.26f, draw_unit(c));
        float from_shadow = glm_vec3_distance(at, (vec3){-0.5f, 0, -0.45f}),
              light = 0.55f + 0.45f * glm_smoothstep(0.7f, 1.4f, from_shadow);
        if (i % 16 == 0)
            add_splat(c, (vec3){at[0], 0.08f, at[2]}, lean, 0.003f, 0.013f, (vec3){1, 0.8f, 0.86f},
                      light);
        else if (i % 8 == 1)
            add_splat(c, (vec3){at[0], 0, at[2]}, GLM_YUP, 0.004f, 0.06f, colour, 0.7f * light);
        else
            add_splat(c, at, lean, 0.035f, 0.006f, colour, light);
    }
}

static void add_underside(cloud *c) {
    for (int i = 0; i < STONES; i++) {
        vec3 at, facing;
        float share = sqrtf(draw_unit(c)), turn = draw_unit(c);
        revolve(LAWN_RADIUS * share, -0.05f - 0.7f * (1 - share * share), turn, at);
        revolve(0.6f, 0.8f, turn + 0.5f, facing);
        add_splat(c, at, facing, 0.02f, 0.05f, (vec3){0.42f, 0.33f, 0.26f},
                  0.5f + 0.5f * draw_unit(c));
    }
}

static void build(set *s) {
    cloud c = {allocate_while_building(s, MOST_SPLATS, sizeof *c.centres),
               allocate_while_building(s, MOST_SPLATS, sizeof *c.scales),
               allocate_while_building(s, MOST_SPLATS, sizeof *c.rotations),
               allocate_while_building(s, MOST_SPLATS, sizeof *c.colours), .count = 0};
    add_branch(&c, GLM_VEC3_ZERO, (vec3){0.06f, 0.9982f, 0}, 0.85f, 0.11f, 0);
    add_lawn(&c);
    add_underside(&c);
    adj_splats *splats = allocate_while_building(s, 1, sizeof *splats);
    *splats = (adj_splats){(float *)c.scales, (float *)c.rotations, .colours = (float *)c.colours};
    part *tree = new_part(s);
    tree->geometry = (adj_mesh_desc){(float *)c.centres, .vertex_count = c.count,
                                     .topology = ADJ_SPLATS, .splats = splats};
    place(s, NULL, tree, GLM_VEC3_ZERO, 1);
    adj_material *gold = new_material(
        s, &(adj_material){.base_colour = {1, 0.77f, 0.34f, 1}, .metallic = 1, .roughness = 0.25f});
    s->state = place(s, NULL, add_ring(s, 1.45f, 0.02f, 0.05f, 96, gold), (vec3){0, 1.6f, 0}, 1);
}

static void animate(set *s, scene_frame *c) {
    double lean = c->time_s / 9;
    rotation_about(cosine_f(lean), 0, sine_f(lean), 0.06, ((node *)s->state)->now.rotation);
    c->camera = (scene_camera){
        .target = {0, 1.05f, 0}, .up = {0, 1, 0}, .lens = {.fov_deg = 38, .near = 0.1f}};
    revolve(6, 2.1f, (float)(0.04 + fmod(c->time_s / 40, 1)), c->camera.eye);
}

const builtin splats_scene = {"splats",
                              "a cherry tree of Gaussian splats",
                              SHOWPIECE,
                              build,
                              animate,
                              ADJ_SURROUNDINGS_STUDIO,
                              {.centre = {0, 1.6f, 0}, .radius = 1.6f, .resolution = 256},
                              .occlusion_radius = 0.3f};
