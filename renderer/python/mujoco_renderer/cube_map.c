#include "cube_map.h"

#include <math.h>
#include <string.h>

typedef struct face_point {
    int32_t face;
    float across, down; /* from -1 to 1 */
} face_point;

static int major_axis(const float way[3]) {
    if (fabsf(way[0]) >= fabsf(way[1]) && fabsf(way[0]) >= fabsf(way[2])) return 0;
    return fabsf(way[1]) >= fabsf(way[2]) ? 1 : 2;
}

static face_point find_face_point(const float way[3], int axis) {
    float sign = way[axis] < 0 ? -1 : 1, scale = 1 / (fabsf(way[axis]) + 1e-30f);
    float across = axis == 0   ? -sign * way[2]
                   : axis == 1 ? way[0]
                               : sign * way[0],
          down = axis == 1 ? sign * way[2] : -way[1];
    return (face_point){2 * axis + (sign < 0), across * scale, down * scale};
}

static float clamped(float x, float most) { return x > 0 ? x < most ? x : most : 0; }

static void add_level(const held_texture *t, int32_t level, face_point p, float weight,
                      float rgb[3]) {
    int32_t side = t->side >> level;
    float last = (float)(side - 1), x = clamped((p.across * (float)side + last) / 2, last),
          y = clamped((p.down * (float)side + last) / 2, last);
    int32_t column = (int32_t)x, row = (int32_t)y, right = column + 1 < side ? 4 : 0,
            below = row + 1 < side ? 4 * side : 0;
    const uint8_t *texel = t->texels + t->level_starts[level] +
                           (size_t)4 * (size_t)((p.face * side + row) * side + column);
    x -= (float)column;
    y -= (float)row;
    for (int c = 0; c < 3; c++, texel++)
        rgb[c] += ((1 - y) * ((1 - x) * (float)texel[0] + x * (float)texel[right]) +
                   y * ((1 - x) * (float)texel[below] + x * (float)texel[below + right])) *
                  (weight / 255);
}

/* The square of how far the point on the face moves to the next pixel, whichever way is farther.
 * The next pixel's ray is taken to meet the surface's tangent plane. */
static float footprint_squared(const surface *s, const float at[3], const float normal[3],
                               const float way[3], int axis) {
    const lighting *all = s->lighting;
    float ray[3], longest = 0;
    for (int k = 0; k < 3; k++) ray[k] = all->is_orthographic ? all->ahead[k] : at[k] - all->eye[k];
    float facing = dot(normal, ray), per_facing = facing / (facing * facing + 1e-30f),
          per_major = 1 / (fabsf(way[axis]) + 1e-30f);
    for (int i = 0; i < 2; i++) {
        float slide = dot(normal, all->across[i]) * per_facing, step[3], change[3], square = 0;
        for (int k = 0; k < 3; k++) step[k] = all->across[i][k] - slide * ray[k];
        for (int k = 0; k < 3; k++) change[k] = dot(s->to_cube[k], step);
        float outwards = (way[axis] < 0 ? -change[axis] : change[axis]) * per_major;
        for (int k = 0; k < 3; k++)
            square += (change[k] - outwards * way[k]) * (change[k] - outwards * way[k]);
        if (square > longest) longest = square;
    }
    float scale = all->pixel_size * dot(ray, all->ahead) * per_major;
    return longest * scale * scale;
}

/* A float's bits are nearly its logarithm, to within 0.09. */
static float rough_log2(float x) {
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (float)bits / (1 << 23) - 127;
}

void apply_cube(const surface *s, const adj_fragments *f) {
    const held_texture *t = s->cube;
    const float texels_a_unit = (float)t->side / 2;
    for (size_t i = 0; i < f->count; i++) {
        const float at[3] = {f->position[0][i], f->position[1][i], f->position[2][i]},
                    normal[3] = {f->normal[0][i], f->normal[1][i], f->normal[2][i]};
        float way[3], rgb[3] = {0};
        for (int k = 0; k < 3; k++) way[k] = dot(s->to_cube[k], at) + s->to_cube[k][3];
        int axis = major_axis(way);
        face_point p = find_face_point(way, axis);
        float square = footprint_squared(s, at, normal, way, axis) * texels_a_unit * texels_a_unit,
              level = clamped(isnan(square) ? 0 : rough_log2(square) / 2, (float)t->last_level);
        int32_t finer = (int32_t)level;
        float share = level - (float)finer;
        add_level(t, finer, p, 1 - share, rgb);
        if (share > 0) add_level(t, finer + 1, p, share, rgb);
        for (int c = 0; c < 3; c++) f->colour[c][i] = rgb[c];
    }
}
