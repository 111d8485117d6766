/* What stands on the showcase's terrace: the armillary sphere, lotuses that open, and glass. */
#include "masonry.h"
#include "showpieces.h"

/* In radii. It is about twice the orb's focal length, so it shows what is behind it upside down and
 * at its own size. Any nearer to the focus, and one ring or banner would fill it. */
#define ORB_THICKNESS 5.6f

static adj_material *add_glass(set *s, float r, float g, float b, float thickness) {
    adj_layers *volume = allocate_in_set(s, 1, sizeof *volume);
    *volume =
        (adj_layers){thickness, .attenuation_colour = {r, g, b}, .attenuation_distance = thickness};
    return new_material(s, &(adj_material){.transmission = 1, .ior = 1.6f, .layers = volume});
}

static void add_armillary(set *s, showcase *show) {
    static const vec2 pedestal[] = {{0, 0.72f},     {0.52f, 0.72f}, {0.52f, 0.72f}, {0.56f, 0.69f},
                                    {0.56f, 0.64f}, {0.5f, 0.6f},   {0.5f, 0.6f},   {0.4f, 0.55f},
                                    {0.36f, 0.44f}, {0.4f, 0.32f},  {0.54f, 0.24f}, {0.54f, 0.24f},
                                    {0.64f, 0.22f}, {0.67f, 0.17f}, {0.64f, 0.12f}, {0.64f, 0.12f},
                                    {0.82f, 0.12f}, {0.82f, 0.12f}, {0.85f, 0.09f}, {0.85f, 0}};
    static const vec2 stem[] = {{0.16f, 1.02f}, {0.07f, 0.95f}, {0.06f, 0.88f},
                                {0.12f, 0.8f},  {0.28f, 0.76f}, {0.32f, 0.72f}};
    place(s, NULL, add_round_lathe(s, pedestal, COUNT_OF(pedestal), 160, 1, show->marble),
          GLM_VEC3_ZERO, 1);
    place(s, NULL, add_round_lathe(s, stem, COUNT_OF(stem), 80, 1, show->gold), GLM_VEC3_ZERO, 1);

    vec3 centre = {0, ORB_HEIGHT, 0};
    adj_material *copper = new_material(
        s,
        &(adj_material){.base_colour = {0.96f, 0.5f, 0.34f, 1}, .metallic = 1, .roughness = 0.2f});
    part *bead = add_sphere(s, 48,
                            new_material(s, &(adj_material){.base_colour = {0.02f, 0.2f, 0.42f, 1},
                                                            .roughness = 0.2f}));
    node *outer = place(s, NULL, add_ring(s, 1.15f, 0.055f, 0.03f, 320, show->gold), centre, 1);
    turn_node(outer, 1, 0, 0, 0.25);
    for (int i = 0; i < RINGS; i++) { /* each turns inside the one before, as in a gimbal */
        float radius = 1.01f - 0.135f * (float)i;
        outer = show->rings[i] =
            place(s, outer, add_ring(s, radius, 0.02f, 0.055f, 288, i % 2 ? copper : show->gold),
                  GLM_VEC3_ZERO, 1);
        for (int side = 0; side < 2; side++) {
            vec3 pivot;
            revolve(radius + 0.06f, 0, 0.25f * (float)(i + 1) + 0.5f * (float)side, pivot);
            place(s, outer, bead, pivot, 0.07f);
        }
    }
    place(s, NULL, add_sphere(s, 160, add_glass(s, 0.97f, 0.96f, 0.92f, ORB_THICKNESS)), centre,
          0.62f);
}

/* It stands upright, and leans out by turning about its foot. */
static void petal_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float along = 1 - v;
    float across =
        (2 * u - 1) * 0.3f * sine_f(along * (0.35f + 0.15f * along)) * (0.4f + 0.6f * sqrtf(along));
    set_point(out, across, along, 0.22f * sine_f(along / 2) - 1.5f * across * across);
}

static void paint_petal(float u, float v, vec4 rgba) {
    set_point(rgba, 1, 0.95f, 0.85f);
    blend_towards(rgba, 0.95f, 0.3f, 0.55f, ease(0.9f, 0, v) * (0.85f + 0.15f * sine_f(9 * u)));
}

static void add_lotuses(set *s, showcase *show) {
    static const vec2 pad[] = {{0, 0.008f}, {0.74f, 0.008f}, {0.8f, 0.022f}, {0.8f, 0.022f},
                               {0.79f, 0},  {0.79f, 0},      {0, 0}};
    static const vec3 spots[LOTUSES] = {
        {-3.3f, WATERLINE, 2.4f}, {3.9f, WATERLINE, 1.6f}, {-4.3f, WATERLINE, 0.9f}};
    adj_material *silk = new_material(
        s,
        &(adj_material){.roughness = 0.6f, .double_sided = true, .emissive = {0.22f, 0.1f, 0.1f}});
    add_clamped_painting(s, &silk->base_colour_map, paint_petal, 64);
    part *leaf = add_lathe(s, pad, COUNT_OF(pad), 128, 0.95f,
                           new_material(s, &(adj_material){.base_colour = {0.03f, 0.17f, 0.05f, 1},
                                                           .roughness = 0.4f}));
    part *heart = add_sphere(s, 24, show->gold),
         *petal = add_surface(s, (surface){petal_point, NULL, 20, 48, {0}}, silk);
    for (int i = 0; i < LOTUSES; i++) {
        node *root = place(s, NULL, leaf, (float *)spots[i], 0.85f - 0.1f * (float)i);
        place(s, root, heart, (vec3){0, 0.2f, 0}, 0.1f);
        for (int k = 0; k < PETALS; k++) {
            int whorl = k / PETALS_A_WHORL;
            node *foot = place(s, root, NULL, (vec3){0, 0.03f, 0}, 0.55f + 0.06f * (float)whorl);
            turn_node(foot, 0, 1, 0, (k + 0.5 * whorl) / PETALS_A_WHORL);
            show->petals[i][k] = place(s, foot, petal, GLM_VEC3_ZERO, 1);
        }
    }
}

void add_ornaments(set *s, showcase *show) {
    add_armillary(s, show);
    add_lotuses(s, show);
    place(s, NULL, add_vase(s, 192, 112, add_glass(s, 0.2f, 0.85f, 0.75f, 0.7f)),
          (vec3){1.7f, 0, 0.9f}, 1.05f);
    place(s, NULL, add_vase(s, 144, 96, add_glass(s, 1, 0.62f, 0.15f, 0.7f)), (vec3){1.2f, 0, 1.5f},
          0.66f);
    place(s, NULL,
          add_sphere(s, 128,
                     new_material(s, &(adj_material){.base_colour = {0.95f, 0.95f, 0.95f, 1},
                                                     .metallic = 1})),
          (vec3){-1.35f, 0.24f, 1.3f}, 0.24f);
}

void move_ornaments(showcase *show, double time_s) {
    for (int i = 0; i < RINGS; i++)
        rotation_about((float)(1 - i % 2), 0, (float)(i % 2),
                       0.17 + 0.02 * i + time_s / (31 - 6 * i), show->rings[i]->now.rotation);
    for (int i = 0; i < LOTUSES; i++) {
        double openness = 0.55 + 0.45 * cosine(time_s / 13 + 0.17 * i);
        for (int k = 0; k < PETALS; k++) {
            int whorl = k / PETALS_A_WHORL;
            rotation_about(1, 0, 0, 0.015 + 0.04 * whorl + openness * (0.055 + 0.01 * whorl),
                           show->petals[i][k]->now.rotation);
        }
    }
}
