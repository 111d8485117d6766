/* A courtyard that works the renderer as a game level does: many materials, each with three large
 * maps, and cut-out foliage. It runs along x, so that the evening sun looks down it. */
#include "masonry.h"

enum { BAYS = 8, BALUSTERS_A_BAY = 8 };
#define BAY 3.0f
#define HALF_LENGTH (BAYS * BAY / 2)
#define NAVE 3.4f  /* from the middle to the columns */
#define AISLE 6.4f /* and to the walls */
#define STOREY 5.7f
#define UPPER_SCALE 0.62f
#define TOP (STOREY * (1 + UPPER_SCALE))

enum {
    PAVING,
    CHEQUER,
    CARPET,
    BRICK,
    STUCCO,
    SANDSTONE,
    LIMESTONE,
    WHITE_MARBLE,
    RED_MARBLE,
    GREEN_MARBLE,
    OAK,
    WALNUT,
    CRIMSON,
    INDIGO,
    SAFFRON,
    GILT,
    BRONZE,
    TERRACOTTA,
    GLAZE,
    POOL,
    LAUREL,
    BLOSSOM,
    FINISHES
};

static const finish finishes[FINISHES] = {
    [PAVING] = {BRICKS, 8, {{0.8f, 0.72f, 0.6f}, {0.66f, 0.6f, 0.52f}}, 0.6f, 0},
    [CHEQUER] = {TILES, 8, {{0.9f, 0.86f, 0.78f}, {0.36f, 0.46f, 0.48f}}, 0.25f, 0},
    [CARPET] = {CLOTH, 4, {{0.55f, 0.12f, 0.14f}, {0.85f, 0.68f, 0.4f}}, 0.95f, 0},
    [BRICK] = {BRICKS, 32, {{0.76f, 0.45f, 0.32f}, {0.86f, 0.64f, 0.46f}}, 0.85f, 0},
    [STUCCO] = {PLASTER, 1, {{0.92f, 0.74f, 0.48f}, {0.88f, 0.64f, 0.4f}}, 0.9f, 0},
    [SANDSTONE] = {BRICKS, 8, {{0.9f, 0.8f, 0.64f}, {0.82f, 0.7f, 0.54f}}, 0.8f, 0},
    [LIMESTONE] = {BRICKS, 16, {{0.93f, 0.89f, 0.8f}, {0.85f, 0.8f, 0.7f}}, 0.7f, 0},
    [WHITE_MARBLE] = {MARBLE, 2, {{0.94f, 0.92f, 0.87f}, {0.74f, 0.72f, 0.7f}}, 0.35f, 0},
    [RED_MARBLE] = {MARBLE, 4, {{0.72f, 0.4f, 0.33f}, {0.88f, 0.72f, 0.62f}}, 0.25f, 0},
    [GREEN_MARBLE] = {MARBLE, 4, {{0.2f, 0.4f, 0.35f}, {0.6f, 0.75f, 0.66f}}, 0.2f, 0},
    [OAK] = {PLANKS, 16, {{0.7f, 0.52f, 0.33f}, {0.58f, 0.4f, 0.25f}}, 0.6f, 0},
    [WALNUT] = {PLANKS, 8, {{0.42f, 0.26f, 0.17f}, {0.33f, 0.2f, 0.13f}}, 0.45f, 0},
    [CRIMSON] = {CLOTH, 8, {{0.7f, 0.1f, 0.15f}, {0.95f, 0.75f, 0.35f}}, 0.85f, 0},
    [INDIGO] = {CLOTH, 8, {{0.14f, 0.27f, 0.6f}, {0.9f, 0.85f, 0.7f}}, 0.85f, 0},
    [SAFFRON] = {CLOTH, 8, {{0.95f, 0.66f, 0.16f}, {0.6f, 0.2f, 0.12f}}, 0.85f, 0},
    [GILT] = {BEATEN, 32, {{1, 0.83f, 0.5f}, {0.85f, 0.62f, 0.3f}}, 0.3f, 1},
    [BRONZE] = {BEATEN, 16, {{0.82f, 0.58f, 0.38f}, {0.4f, 0.62f, 0.55f}}, 0.3f, 1},
    [TERRACOTTA] = {PLASTER, 1, {{0.78f, 0.42f, 0.27f}, {0.68f, 0.36f, 0.25f}}, 0.8f, 0},
    [GLAZE] = {TILES, 16, {{0.93f, 0.93f, 0.9f}, {0.12f, 0.35f, 0.65f}}, 0.15f, 0},
    [POOL] = {PLASTER, 1, {{0.1f, 0.42f, 0.48f}, {0.16f, 0.52f, 0.55f}}, 0.1f, 0},
    [LAUREL] = {LEAVES, 4, {{0.16f, 0.38f, 0.14f}, {0.5f, 0.66f, 0.24f}}, 0.5f, 0},
    [BLOSSOM] = {LEAVES, 8, {{0.82f, 0.16f, 0.48f}, {0.98f, 0.6f, 0.72f}}, 0.7f, 0},
};

static void put(set *s, part *p) { place(s, NULL, p, GLM_VEC3_ZERO, 1); }

/* The wall over one arch: down its face, and then back under it. */
static void arch_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    float x = BAY * (u - 0.5f), curve = COLUMN_HEIGHT + sqrtf(fmaxf(1.3f * 1.3f - x * x, 0));
    set_point(out, x, v < 0.1f || v > 0.9f ? STOREY : curve, v < 0.5f ? 0.3f : -0.3f);
}

static part *add_arch(set *s, adj_material *stone) {
    part *p = add_surface(s, (surface){arch_point, NULL, 48, 5, {0}}, stone);
    for (size_t i = 0; i < p->geometry.vertex_count; i++) {
        const float *at = p->geometry.positions + 3 * i;
        glm_vec2_copy((vec2){at[0] / BAY, (at[2] - at[1]) / BAY},
                      (float *)p->geometry.uvs[0] + 2 * i);
    }
    return p;
}

static void drape_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    set_point(out, 1.3f * (u - 0.5f), -v * (2.5f + 0.3f * sine_f(u / 2)),
              (0.02f + 0.07f * v) * sine_f(4 * u + 0.4f * v));
}

/* Cards of leaves, scattered through a ball of radius 1 and lit as that ball would be. */
static part *add_bush(set *s, uint32_t cards, adj_material *leaves) {
    static const vec2 square[6] = {{0, 0}, {0, 1}, {1, 1}, {1, 1}, {1, 0}, {0, 0}};
    vec3 *corners = allocate_while_building(s, cards, 6 * sizeof *corners),
         *normals = allocate_while_building(s, cards, 6 * sizeof *normals);
    vec2 *uvs = allocate_while_building(s, cards, sizeof square);
    for (uint32_t i = 0; i < 6 * cards; i++) {
        uint32_t card = i / 6;
        float height = 1 - 2 * ((float)card + 0.5f) / (float)cards;
        vec3 outwards, across, down;
        revolve(sqrtf(1 - height * height), height, fraction(0.618034f * (float)card), outwards);
        glm_vec3_scale(outwards, 0.55f + 0.4f * random_unit(card), corners[i]);
        for (uint32_t k = 0; k < 3; k++)
            normals[i][k] = outwards[k] + random_unit(3 * card + k + 999) - 0.5f;
        glm_vec3_crossn(GLM_YUP, normals[i], across);
        glm_vec3_crossn(across, normals[i], down);
        glm_vec3_muladds(across, 0.7f * (square[i % 6][0] - 0.5f), corners[i]);
        glm_vec3_muladds(down, 0.7f * (square[i % 6][1] - 0.5f), corners[i]);
        glm_vec2_copy((float *)square[i % 6], uvs[i]);
    }
    part *p = add_triangles(s, (const vec3 *)corners, NULL, 6 * cards, leaves);
    p->geometry.normals = (float *)normals;
    p->geometry.uvs[0] = (float *)uvs;
    return p;
}

typedef struct bay_parts {
    column pillars[2];
    part *arches[2], *drapes[3], *pots[2], *bushes[2], *baluster, *rail;
} bay_parts;

static bay_parts add_bay_parts(set *s, adj_material *const *m) {
    static const vec2 baluster[] = {{0.07f, 0.8f},   {0.04f, 0.72f},  {0.045f, 0.55f},
                                    {0.08f, 0.35f},  {0.095f, 0.22f}, {0.07f, 0.12f},
                                    {0.045f, 0.08f}, {0.085f, 0}};
    bay_parts p = {{add_column(s, m[WHITE_MARBLE], m[GILT], 96, add_lathe),
                    add_column(s, m[RED_MARBLE], m[WHITE_MARBLE], 64, add_lathe)},
                   {add_arch(s, m[SANDSTONE]), add_arch(s, m[LIMESTONE])},
                   .pots = {add_vase(s, 56, 32, m[TERRACOTTA]), add_vase(s, 56, 32, m[GLAZE])},
                   .bushes = {add_bush(s, 44, m[LAUREL]), add_bush(s, 36, m[BLOSSOM])},
                   .baluster = add_lathe(s, baluster, COUNT_OF(baluster), 32, 1, m[WHITE_MARBLE]),
                   .rail = add_cube(s, m[GREEN_MARBLE])};
    for (int i = 0; i < 3; i++)
        p.drapes[i] = add_surface(s, (surface){drape_point, NULL, 48, 20, {1, 2}}, m[CRIMSON + i]);
    return p;
}

static void place_bay(set *s, const bay_parts *p, int index, float side) {
    float x = BAY * ((float)index + 0.5f) - HALF_LENGTH, z = side * NAVE;
    place_column(s, &p->pillars[0], (vec3){x + side * BAY / 2, 0, z}, 0);
    place(s, NULL, p->arches[0], (vec3){x, 0, z}, 1);
    glm_vec3_copy(
        (vec3){0.7f, UPPER_SCALE, 0.7f},
        place_column(s, &p->pillars[1], (vec3){x + side * BAY / 2, STOREY, z}, 0)->rest.scale);
    place(s, NULL, p->arches[1], (vec3){x, STOREY, z}, 1)->rest.scale[1] = UPPER_SCALE;
    for (int k = 0; k < 2; k++)
        glm_vec3_copy(
            (vec3){BAY / 2, 0.06f, k ? 0.14f : 0.42f},
            place(s, NULL, p->rail, (vec3){x, STOREY + 0.85f * (float)k, z}, 1)->rest.scale);
    for (int k = 0; k < BALUSTERS_A_BAY; k++)
        place(s, NULL, p->baluster, (vec3){x + 0.3f * ((float)k - 3.5f), STOREY, z}, 1);
    if (index % 2)
        place(s, NULL, p->drapes[(index / 2 + (side > 0)) % 3],
              (vec3){x, STOREY + 0.9f, z - 0.52f * side}, 1);
    else
        glm_vec3_copy((vec3){1.1f, 0.6f, 0.45f},
                      place(s, NULL, p->bushes[1], (vec3){x, STOREY + 0.55f, z - 0.3f * side}, 1)
                          ->rest.scale);
    place(s, NULL, p->pots[index % 2], (vec3){x, 0, z - 0.3f * side}, 1.1f);
    turn_node(place(s, NULL, p->bushes[0], (vec3){x, 1.55f, z - 0.3f * side}, 0.6f), 0, 1, 0,
              0.3 * index);
}

/* One side's aisle and one end's wall. The other half is the same, turned round. */
static void add_walls(set *s, adj_material *const *m) {
    const float l = HALF_LENGTH, w = AISLE - NAVE;
    part *walls[] = {
        add_panel(s, (vec3){-l, 0, -AISLE}, (vec3){2 * l, 0, 0}, (vec3){0, 0, w}, 16, 8,
                  m[CHEQUER]),
        add_panel(s, (vec3){-l, STOREY, -AISLE}, (vec3){2 * l, 0, 0}, (vec3){0, -STOREY, 0}, 16, 8,
                  m[BRICK]),
        add_panel(s, (vec3){-l, TOP, -AISLE}, (vec3){2 * l, 0, 0}, (vec3){0, STOREY - TOP, 0}, 16,
                  6, m[STUCCO]),
        add_panel(s, (vec3){-l, STOREY - 0.1f, -NAVE}, (vec3){2 * l, 0, 0}, (vec3){0, 0, -w}, 16, 8,
                  m[OAK]),
        add_panel(s, (vec3){-l, TOP, -NAVE}, (vec3){2 * l, 0, 0}, (vec3){0, 0, -w}, 16, 8, m[OAK]),
        add_panel(s, (vec3){l, STOREY, -AISLE}, (vec3){0, 0, 2 * AISLE}, (vec3){0, -STOREY, 0}, 16,
                  4, m[SANDSTONE]),
        add_panel(s, (vec3){l - 0.05f, 0, -1.2f}, (vec3){0, 3.8f, 0}, (vec3){0, 0, 2.4f}, 4, 2,
                  m[WALNUT]),
        add_panel(s, (vec3){2.4f, 0.01f, -1}, (vec3){l - 2.4f, 0, 0}, (vec3){0, 0, 2}, 8, 4.8f,
                  m[CARPET]),
    };
    m[WALNUT]->double_sided = true;
    for (size_t i = 0; i < 2 * COUNT_OF(walls); i++)
        turn_node(place(s, NULL, walls[i / 2], GLM_VEC3_ZERO, 1), 0, 1, 0, i % 2 ? 0.5 : 0);
    put(s, add_panel(s, (vec3){l, TOP, -AISLE}, (vec3){0, 0, 2 * AISLE}, (vec3){0, STOREY - TOP, 0},
                     16, 3, m[STUCCO]));
    put(s, add_panel(s, (vec3){-l, 0, -NAVE}, (vec3){2 * l, 0, 0}, (vec3){0, 0, 2 * NAVE}, 32, 8,
                     m[PAVING]));
}

static void add_fountain(set *s, adj_material *const *m) {
    static const vec2 basin[] = {{1.35f, 0.3f},  {1.38f, 0.52f}, {1.38f, 0.52f}, {1.62f, 0.52f},
                                 {1.66f, 0.47f}, {1.62f, 0.42f}, {1.55f, 0.38f}, {1.58f, 0.12f},
                                 {1.7f, 0.08f},  {1.7f, 0}};
    static const vec2 water[] = {{0, 0.4f}, {0.7f, 0.4f}, {1.4f, 0.4f}};
    put(s, add_lathe(s, basin, COUNT_OF(basin), 96, 1, m[GREEN_MARBLE]));
    put(s, add_lathe(s, water, COUNT_OF(water), 48, 1, m[POOL]));
    place(s, NULL, add_vase(s, 96, 64, m[BRONZE]), (vec3){0, 0.35f, 0}, 1.7f);
}

static void build(set *s) {
    adj_material *m[FINISHES];
    for (int i = 0; i < FINISHES; i++) m[i] = add_finish(s, finishes[i]);
    add_walls(s, m);
    add_fountain(s, m);
    bay_parts parts = add_bay_parts(s, m);
    for (int i = 0; i < 2 * BAYS; i++) place_bay(s, &parts, i / 2, i % 2 ? 1 : -1);
}

static void stroll(set *s, scene_frame *c) {
    (void)s;
    float x = -6.5f - 3 * cosine_f(c->time_s / 20);
    c->camera = (scene_camera){{x, 1.8f, 0.9f * cosine_f(c->time_s / 13)},
                               {x + 8, 2.9f, -2.2f * cosine_f(c->time_s / 10)},
                               {0, 1, 0},
                               {.fov_deg = 60, .near = 0.1f, .far = 100}};
}

const builtin atrium_scene = {
    "atrium",
    "a game level: 260,000 triangles, 22 normal-mapped materials, foliage",
    BENCHMARK,
    build,
    stroll,
    ADJ_SURROUNDINGS_SKY,
    {.centre = {0, 4, 0}, .radius = 14.5f, .resolution = 1536},
    .occlusion_radius = 1.5f,
    .is_indoors = true};
