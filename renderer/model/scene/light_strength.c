#include "light_strength.h"

#include <stdlib.h>

enum { POINTS_A_SIDE = 4, POINTS = POINTS_A_SIDE * POINTS_A_SIDE * POINTS_A_SIDE };

/* In lux. Pi of them turn a white surface white, so no file means ten times that to be seen as it
 * is. The suitable light leaves room for the environment's. */
#define BURNING_ILLUMINANCE 32.0
#define SUITABLE_ILLUMINANCE 2.0

/* On a surface that faces it, with nothing in the way. A spot light counts as if it pointed there.
 */
static double illuminance_from(const adj_light *light, const double point[3]) {
    double intensity = fmaxf(fmaxf(light->colour[0], light->colour[1]), light->colour[2]), away[3];
    if (light->kind == ADJ_LIGHT_DIRECTIONAL) return intensity;
    for (int k = 0; k < 3; k++) away[k] = point[k] - light->position[k];
    double distance_squared = dot_doubles(away, away), range = light->range;
    return range > 0 && distance_squared > range * range ? 0 : intensity / distance_squared;
}

static int compare_doubles(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The median over the lit points of a lattice in the scene's box, or 0. */
static double typical_illuminance(const extent *box, const pose *at_rest) {
    double lit[POINTS];
    size_t count = 0;
    for (int i = 0; i < POINTS; i++) {
        double point[3], sum = 0;
        for (int k = 0, rest = i; k < 3; k++, rest /= POINTS_A_SIDE)
            point[k] = box->low[k] +
                       (box->high[k] - box->low[k]) * (rest % POINTS_A_SIDE + 0.5) / POINTS_A_SIDE;
        for (uint32_t light = 1; light <= at_rest->light_count; light++)
            sum += illuminance_from(&at_rest->lights[light], point);
        if (sum > 0 && sum < INFINITY) lit[count++] = sum;
    }
    qsort(lit, count, sizeof *lit, compare_doubles);
    return count ? lit[count / 2] : 0;
}

double find_light_stops(const scene *s, pose *scratch) {
    if (!s->facts.light_count) return 0;
    placement unmoved = placement_from((double[16]){0});
    pose_scene(s, (posture){0}, &unmoved, scratch);
    double found = typical_illuminance(&s->extent, scratch);
    return found > BURNING_ILLUMINANCE ? -ilogb(sqrt(2) * found / SUITABLE_ILLUMINANCE) : 0;
}
