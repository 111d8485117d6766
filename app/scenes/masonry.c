#include "masonry.h"

static void shaft_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float fluting = fabsf(sine_f(8 * u)) * ease(0, 0.05f, v) * ease(1, 0.95f, v);
    revolve((0.25f + 0.05f * v * (2 - v)) * (1 - 0.09f * fluting), 3.62f - 3.3f * v, u, out);
}

column add_column(set *s, adj_material *stone, adj_material *trim, uint32_t sides, lathe *turn) {
    static const vec2 base[] = {{0.29f, 0.34f}, {0.34f, 0.33f}, {0.36f, 0.3f},  {0.34f, 0.27f},
                                {0.34f, 0.27f}, {0.33f, 0.24f}, {0.37f, 0.22f}, {0.37f, 0.22f},
                                {0.41f, 0.2f},  {0.42f, 0.17f}, {0.39f, 0.13f}};
    static const vec2 capital[] = {{0.4f, 3.87f},  {0.39f, 3.82f}, {0.33f, 3.75f},
                                   {0.27f, 3.7f},  {0.26f, 3.66f}, {0.26f, 3.66f},
                                   {0.29f, 3.64f}, {0.29f, 3.61f}, {0.24f, 3.59f}};
    return (column){turn(s, base, COUNT_OF(base), sides / 3, 1, stone),
                    add_surface(s, (surface){shaft_point, NULL, sides, sides / 6, {1, 2}}, stone),
                    turn(s, capital, COUNT_OF(capital), sides / 3, 1, trim), add_cube(s, stone)};
}

node *place_column(set *s, const column *c, vec3 foot, double turns) {
    node *root = place(s, NULL, c->shaft, foot, 1);
    turn_node(root, 0, 1, 0, turns);
    place(s, root, c->base, GLM_VEC3_ZERO, 1);
    place(s, root, c->capital, GLM_VEC3_ZERO, 1);
    place(s, root, c->slab, (vec3){0, 0.07f, 0}, 0.44f)->rest.scale[1] = 0.07f;
    place(s, root, c->slab, (vec3){0, COLUMN_HEIGHT - 0.07f, 0}, 0.42f)->rest.scale[1] = 0.07f;
    return root;
}

static void vase_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float belly = ease(0.12f, 0.5f, v) * ease(1.1f, 0.5f, v);
    float lip = ease(0.2f, -0.05f, v);
    float foot = ease(0.88f, 1, v);
    revolve(0.085f + 0.22f * belly * (1 + 0.03f * sine_f(12 * u + 2 * v)) + 0.09f * lip +
                0.07f * foot,
            1 - v, u, out);
}

part *add_vase(set *s, uint32_t columns, uint32_t rows, adj_material *material) {
    return add_surface(s, (surface){vase_point, NULL, columns, rows, {0}}, material);
}
