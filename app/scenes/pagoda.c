#include "pagoda.h"

#include "noise.h"
#include "shapes.h"

enum { COLUMNS = 896, ROWS = 560 };

typedef enum carving { PLAIN, RINGS, PETALS, SCALES, GARLANDS, NICHES } carving;
typedef enum stone { GILDED, WHITEWASHED, BRICK } stone;

/* One band of the outline, from the top down. It starts where the one before ends. */
typedef struct band {
    float radius, height; /* at its foot */
    float bulge;          /* of its middle, outwards */
    float squareness; /* at its foot: from a circle at 0 to a square with stepped corners at 1 */
    int rows;
    carving carving;
    int around, down; /* how often the carving repeats */
    stone stone;
} band;

static const band bands[] = {
    {0, 1, .rows = 0},
    {0.006f, 0.93f, 0, 0, 8, PLAIN, 1, 1, GILDED},
    {0.028f, 0.885f, -0.004f, 0, 24, RINGS, 1, 4, GILDED},
    {0.014f, 0.88f, 0, 0, 4, PLAIN, 1, 1, GILDED},
    {0.026f, 0.77f, 0.014f, 0, 24, PETALS, 16, 1, GILDED},
    {0.046f, 0.71f, 0.004f, 0, 36, PETALS, 24, 2, GILDED},
    {0.105f, 0.56f, -0.006f, 0, 84, RINGS, 1, 11, GILDED},
    {0.165f, 0.47f, 0.022f, 0, 72, SCALES, 48, 6, GILDED},
    {0.185f, 0.38f, 0, 0, 60, GARLANDS, 20, 1, GILDED},
    {0.245f, 0.31f, -0.016f, 0, 48, PETALS, 56, 2, GILDED},
    {0.25f, 0.27f, 0, 0.3f, 24, RINGS, 1, 3, WHITEWASHED},
    {0.285f, 0.268f, 0, 1, 6, PLAIN, 1, 1, WHITEWASHED},
    {0.29f, 0.19f, 0, 1, 44, NICHES, 40, 1, WHITEWASHED},
    {0.345f, 0.187f, 0, 1, 8, PLAIN, 1, 1, BRICK},
    {0.35f, 0.1f, 0, 1, 46, NICHES, 48, 1, BRICK},
    {0.41f, 0.097f, 0, 1, 8, PLAIN, 1, 1, BRICK},
    {0.415f, 0.02f, 0, 1, 44, NICHES, 56, 1, BRICK},
    {0.445f, -0.01f, 0, 1, 19, RINGS, 1, 2, BRICK},
    {0, -0.01f, 0, 1, 1, PLAIN, 1, 1,
     BRICK}, /* it is closed, for an open border is never simplified */
};

/* A half circle over 0 to 1. */
static float arch(float x) { return 2 * sqrtf(fmaxf(x * (1 - x), 0)); }

/* How far the carving stands out, from -1 to 1. `a` runs around one repeat of it, and `b` down. */
static float carve(carving kind, float a, float b) {
    float from_middle = 2 * fabsf(a - 0.5f);
    switch (kind) {
    case PLAIN: break;
    case RINGS: return arch(b) - 0.4f;
    case PETALS:
        return arch(glm_clamp_zo(b + from_middle * from_middle * 0.6f)) *
               (1 - 0.5f * ease(0.2f, 0, from_middle)) * ease(1, 0.8f, from_middle);
    case SCALES: return 0.7f * fraction(b + 0.45f * (1 - arch(a))) - 0.3f;
    case GARLANDS:
        return ease(0.09f, 0.03f, fabsf(b - 0.2f - 0.42f * arch(a))) *
                   (0.7f + 0.3f * sine_f(9 * a)) +
               0.8f * ease(0.07f, 0.03f, fminf(b, 1 - b)) +
               0.8f * ease(0.16f, 0.08f,
                           sqrtf(0.2f * from_middle * from_middle + (b - 0.28f) * (b - 0.28f)));
    case NICHES: {
        float inside = b - 0.62f + 0.36f * arch(0.5f + 0.8f * from_middle) -
                       (from_middle > 0.62f ? 1.0f : 0.0f);
        return 0.8f * ease(0.16f, 0.1f, fminf(b, 1.04f - b)) -
               1.6f * ease(0, 0.05f, inside) * ease(0.9f, 0.86f, b);
    }
    }
    return 0;
}

/* The outline of a terrace from above, as a distance from its middle. */
static float square_radius(float turns) {
    float a = fabsf(sine_f(turns)), b = fabsf(cosine_f(turns)), along = fminf(a, b) / fmaxf(a, b);
    return (1 - 0.05f * ease(0.36f, 0.38f, along) - 0.05f * ease(0.68f, 0.7f, along)) / fmaxf(a, b);
}

typedef struct spot {
    const band *band;
    float share; /* of the way down it */
    float relief, wear;
} spot;

static spot spot_at(float u, float v) {
    int row = (int)(v * ROWS + 0.5f);
    const band *b = bands + 1;
    for (; row > b->rows && b < bands + COUNT_OF(bands) - 1; b++) row -= b->rows;
    float share = (float)row / (float)b->rows, down = share * (float)b->down;
    float around = u * (float)b->around + (b->carving == NICHES ? 0 : floorf(down) / 2);
    return (spot){b, share, carve(b->carving, fraction(around), fraction(down)),
                  fractal_noise(u, v, 32, 3)};
}

static void pagoda_point(const float *parameters, float u, float v, vec3 out) {
    (void)parameters;
    spot at = spot_at(u = fraction(u), v);
    const band *b = at.band;
    float radius =
        glm_lerp(b[-1].radius, b->radius, at.share) + 4 * b->bulge * at.share * (1 - at.share);
    float squareness = glm_lerp(b[-1].squareness, b->squareness, at.share),
          depth = fminf(0.007f, 0.2f * radius);
    if (squareness > 0) radius *= glm_lerp(1, square_radius(u), squareness);
    revolve(radius + depth * (at.relief + 0.12f * at.wear),
            glm_lerp(b[-1].height, b->height, at.share), u, out);
}

/* Hollows are darker, as if dust lay in them. */
static void paint_spot(spot at, uint8_t out[4]) {
    static const vec3 colours[] = {
        [GILDED] = {255, 204, 104}, [WHITEWASHED] = {240, 228, 208}, [BRICK] = {196, 122, 84}};
    float light = glm_clamp(0.82f + 0.2f * at.relief + 0.3f * (at.wear - 0.5f), 0.4f, 1);
    for (int k = 0; k < 3; k++) out[k] = (uint8_t)(colours[at.band->stone][k] * light);
    out[3] = 255;
}

part *add_pagoda(set *s) {
    static const vec3 hull[] = {{0, 1, 0},
                                {-0.46f, -0.01f, -0.46f},
                                {-0.46f, -0.01f, 0.46f},
                                {0.46f, -0.01f, -0.46f},
                                {0.46f, -0.01f, 0.46f}};
    part *p = add_surface(s, (surface){pagoda_point, NULL, COLUMNS, .rows = ROWS},
                          new_material(s, &(adj_material){.metallic = 0.35f, .roughness = 0.45f}));
    uint8_t(*colours)[4] = allocate_while_building(s, p->geometry.vertex_count, sizeof *colours),
    (*next)[4] = colours;
    for (int row = 0; row <= ROWS; row++)
        for (int column = 0; column <= COLUMNS; column++)
            paint_spot(spot_at((float)(column % COLUMNS) / COLUMNS, (float)row / ROWS), *next++);
    p->geometry.srgb_colours = *colours;
    p->geometry.uvs[0] = NULL;
    p->hull = hull;
    p->hull_count = COUNT_OF(hull);
    return p;
}
