#include "footing.h"

#include <string.h>

/* The body is an upright cylinder, from the knees to the head. What is lower is stepped onto. */
#define RADIUS_M 0.2f
#define KNEE_M 0.45f
#define HEAD_M 1.75f
#define GAP_M 0.005f /* that is left to a wall */
#define STRIDE_M \
    0.06f /* between looks at the floor; with the radius, less than a steep stair's run */

enum { BODY_COLUMNS = 24, BODY_ROWS = 32, FOOT_RAYS = 4, MOST_STRIDES = 100 };

float guess_metre(const range_finder *r, const char *unit) {
    static const struct {
        const char *name;
        float in_a_metre;
    } units[] = {{"micron", 1e6f}, {"millimeter", 1000}, {"centimeter", 100},
                 {"meter", 1},     {"inch", 39.37f},     {"foot", 3.281f}};
    float height = r->high[1] - r->low[1],
          width = fmaxf(r->high[0] - r->low[0], r->high[2] - r->low[2]);
    /* A building is from 2 m to 20 m high more often than it is a hundred times that. */
    float metre = height < 200 ? 1.0f : height < 2000 ? 100.0f : 1000.0f;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (unit && !strcmp(unit, units[i].name)) metre = units[i].in_a_metre;
    /* What is too small for anyone to walk in is taken for a scale model of one storey. */
    bool is_miniature = height < 2 * metre && width < 5 * metre;
    return is_miniature ? fmaxf(height / 2.7f, width / 50) : metre;
}

static float least_of(const float *values, size_t count) {
    float least = INFINITY;
    for (size_t i = 0; i < count; i++) least = fminf(least, values[i]);
    return least;
}

/* To the nearest thing within a foot's width of the line. */
static float range_along(const ground *g, const vec3 from, const vec3 ahead) {
    float ranges[FOOT_RAYS * FOOT_RAYS], width = RADIUS_M * g->metre;
    float length = glm_vec3_distance((float *)from, (float *)g->ranges.low) +
                   glm_vec3_distance((float *)from, (float *)g->ranges.high);
    find_ranges(&g->ranges,
                (beam){{from[0], from[1], from[2]},
                       {ahead[0], ahead[1], ahead[2]},
                       width,
                       width,
                       length + g->metre,
                       FOOT_RAYS,
                       FOOT_RAYS},
                ranges);
    return least_of(ranges, COUNT_OF(ranges));
}

bool drop_to_floor(const ground *g, vec3 point) {
    float drop = range_along(g, point, (vec3){0, -1, 0});
    if (drop < INFINITY) point[1] -= drop;
    return drop < INFINITY;
}

/* How far the body can go, which is below 0 if it is in a wall already. If that is less than
 * `wanted`, `normal` is that of what stops it. */
static float find_clearance(const ground *g, const vec3 feet, const vec3 ahead, float wanted,
                            vec3 normal) {
    float radius = RADIUS_M * g->metre, column_width = 2 * radius / BODY_COLUMNS,
          ranges[BODY_ROWS][BODY_COLUMNS];
    find_ranges(&g->ranges,
                (beam){{feet[0], feet[1] + (KNEE_M + HEAD_M) / 2 * g->metre, feet[2]},
                       {ahead[0], 0, ahead[2]},
                       2 * radius,
                       (HEAD_M - KNEE_M) * g->metre,
                       wanted + 2 * radius,
                       BODY_COLUMNS,
                       BODY_ROWS},
                (float *)ranges);
    float room = INFINITY, to_right = 0, to_front = 1;
    for (int i = 0; i < BODY_ROWS * BODY_COLUMNS; i++) {
        int column = i % BODY_COLUMNS, beside = column < BODY_COLUMNS / 2 ? 1 : -1;
        const float *range = &ranges[i / BODY_COLUMNS][column];
        float right = ((float)column + 0.5f) * column_width - radius,
              front = sqrtf(radius * radius - right * right);
        if (!(*range - front < room)) continue;
        room = *range - front;
        /* The next ray gives a wall's own slope. A post or a corner pushes towards the body's
         * middle. */
        float slope = (range[beside] - *range) / ((float)beside * column_width),
              length = sqrtf(1 + slope * slope);
        bool is_wall = length < INFINITY && (front - slope * right) / (length * radius) > 0.95f;
        to_right = is_wall ? -slope / length : right / radius;
        to_front = is_wall ? 1 / length : front / radius;
    }
    glm_vec3_copy((vec3){to_right * ahead[2] - to_front * ahead[0], 0,
                         -to_right * ahead[0] - to_front * ahead[2]},
                  normal);
    return room - GAP_M * g->metre;
}

static void take_stride(const ground *g, vec3 feet, vec3 way) {
    vec3 next, ahead, normal;
    glm_vec3_copy(feet, next);
    for (int slide = 0; slide < 3 && glm_vec3_norm(way) > 1e-5f * g->metre; slide++) {
        float wanted = glm_vec3_norm(way);
        glm_vec3_divs(way, wanted, ahead);
        float gone = glm_clamp(find_clearance(g, next, ahead, wanted, normal), 0, wanted);
        glm_vec3_muladds(ahead, gone, next);
        glm_vec3_scale(ahead, wanted - gone, way);
        /* A little more than all that goes into the wall, so that the next try is clear of it. */
        glm_vec3_muladds(normal, -1.02f * glm_vec3_dot(way, normal), way);
    }
    next[1] += KNEE_M * g->metre;
    if (drop_to_floor(g, next)) glm_vec3_copy(next, feet);
}

void walk_along(const ground *g, vec3 feet, const vec3 way) {
    int strides =
        (int)fminf(ceilf(glm_vec3_norm((float *)way) / (STRIDE_M * g->metre)), MOST_STRIDES);
    for (int i = 0; i < strides; i++)
        take_stride(g, feet, (vec3){way[0] / (float)strides, 0, way[2] / (float)strides});
}

static const vec3 compass[] = {{0, 0, -1},
                               {1, 0, 0},
                               {0, 0, 1},
                               {-1, 0, 0},
                               {0.7071f, 0, -0.7071f},
                               {0.7071f, 0, 0.7071f},
                               {-0.7071f, 0, 0.7071f},
                               {-0.7071f, 0, -0.7071f}};

void keep_clear_of_walls(const ground *g, vec3 feet) {
    for (int i = 0; i < 4; i++) {
        vec3 normal;
        float room = find_clearance(g, feet, compass[i], 0, normal);
        if (room < 0) walk_along(g, feet, (vec3){room * compass[i][0], 0, room * compass[i][2]});
    }
}

/* Higher is better. Walls all round count most, then room up to 1.5 m, and then a long view. */
static float rate_place(const ground *g, const vec3 feet, vec3 ahead) {
    vec3 waist = {feet[0], feet[1] + 0.6f * EYE_HEIGHT_M * g->metre, feet[2]};
    float nearest_m = 1.5f, farthest_m = 0, walls = 0;
    for (int k = 0; k < 3; k++)
        ahead[k] =
            (g->ranges.low[k] + g->ranges.high[k]) / 2 - waist[k]; /* if there are no walls */
    for (size_t i = 0; i < COUNT_OF(compass); i++) {
        float range_m = range_along(g, waist, compass[i]) / g->metre;
        if (range_m == INFINITY) continue;
        walls++;
        nearest_m = fminf(nearest_m, range_m);
        if (range_m > farthest_m) glm_vec3_copy((float *)compass[i], ahead);
        farthest_m = fmaxf(farthest_m, range_m);
    }
    if (nearest_m < 2 * RADIUS_M) walls = 0;
    return walls + 3 * nearest_m + 0.2f * fminf(farthest_m, 10) -
           2 * (feet[1] - g->ranges.low[1]) / g->metre;
}

/* The lowest surface in a column that has room above it, other than the inside of a slab. */
static bool find_lowest_floor(const ground *g, vec3 feet) {
    enum { MOST_LAYERS = 6 };
    feet[1] = g->ranges.low[1] - 0.1f * g->metre;
    for (int layer = 0; layer < MOST_LAYERS; layer++) {
        float above = range_along(g, feet, GLM_YUP);
        if (layer && above > HEAD_M * g->metre) return drop_to_floor(g, feet);
        if (above == INFINITY) return false;
        feet[1] += above + 0.1f * g->metre;
    }
    return false;
}

/* The second grid is finer, for a building in the middle of a wide site. */
bool find_place_to_stand(const ground *g, vec3 feet, vec3 ahead) {
    enum { SIDE = 5 };
    float best = -INFINITY;
    for (int i = 0; i < 2 * SIDE * SIDE; i++) {
        vec3 place, view = {0};
        for (int k = 0; k < 3; k += 2) {
            float size = g->ranges.high[k] - g->ranges.low[k],
                  share = ((float)((k ? i / SIDE : i) % SIDE) + 0.5f) / SIDE - 0.5f;
            place[k] = g->ranges.low[k] + size / 2 +
                       share * (i < SIDE * SIDE ? size : fminf(0.6f * size, 15 * g->metre));
        }
        float merit = find_lowest_floor(g, place) ? rate_place(g, place, view) : -INFINITY;
        if (!(merit > best)) continue;
        best = merit;
        glm_vec3_copy(place, feet);
        glm_vec3_copy(view, ahead);
    }
    return best > -INFINITY;
}
