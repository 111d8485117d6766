#include "shadow_aim.h"

#include "core/base/elementary.h"
#include "core/objects/environment.h"
#include "core/passes/sobol.h"

#include <string.h>

enum { DEFAULT_SIZE = 1024, LEAST_REFINED_SIZE = 384, MOST_REFINED_SIZE = 2048 };

/* A disc's radius over its softness is 2 / root 3; see key_light. */
#define RADIUS_PER_SOFTNESS 1.15f

/* Moves the light to a point of a disc of that radius. It turns the map about the light too, so
 * that the texels leave no pattern in the mean. */
static void jitter_light(float axes[3][3], float radius, uint32_t iteration) {
    float point[2], x[3], y[3];
    double cosine, sine;
    sobol_point(iteration, SEQUENCE_OF_KEY_LIGHT, point);
    adj_circle(point[1], &cosine, &sine);
    for (int k = 0; k < 3; k++) {
        x[k] = (float)(cosine * axes[0][k] + sine * axes[1][k]);
        axes[2][k] += x[k] * sqrtf(point[0]) * radius;
    }
    normalize3(axes[2]);
    cross3(axes[2], x, y);
    normalize3(y);
    cross3(y, axes[2], axes[0]);
    memcpy(axes[1], y, sizeof y);
}

/* A refinement's is half as large again as the picture, whose pixels it must keep up with. */
static int32_t choose_size(const pass *camera, bool refined) {
    if (refined)
        return min_i(max_i((camera->width + camera->height) * 3 / 4, LEAST_REFINED_SIZE),
                     MOST_REFINED_SIZE);
    return camera->frame->shadow.resolution ? (int32_t)camera->frame->shadow.resolution
                                            : DEFAULT_SIZE;
}

/* Radii are the whole's over powers of two, and centres lie on a grid. So the maps stay as they
 * are, and can be kept, until the camera has moved some way. */
static void place_cascades(const adj_shadow *wanted, shadow_aim *aim) {
    enum { GRID_STEPS_A_RADIUS = 4, MOST_HALVINGS = 20 };
    const float slack = 1.15f; /* for the grid */
    int halvings = 0;
    if (!(wanted->focus_radius > 0 && aim->casters.radius < INFINITY)) return;
    while (halvings < MOST_HALVINGS &&
           ldexpf(aim->casters.radius, -halvings - 1) >= slack * wanted->focus_radius)
        halvings++;
    int step = max_i((halvings + MAX_CASCADES - 1) / MAX_CASCADES, 2);
    for (; halvings > 0; halvings -= step) {
        if (halvings == 1 && aim->cascade_count) break; /* the whole map is nearly as fine */
        cascade *c = &aim->cascades[aim->cascade_count++];
        c->radius = ldexpf(aim->casters.radius, -halvings);
        float grid = c->radius / GRID_STEPS_A_RADIUS;
        for (int k = 0; k < 3; k++) c->centre[k] = grid * floorf(wanted->focus[k] / grid + 0.5f);
    }
}

shadow_aim adj_aim_shadow(const pass *camera) {
    const adj_frame *f = camera->frame;
    bool refined = camera->mean.sums && f->shading == ADJ_SHADING_PBR;
    shadow_aim aim = {.casters = refined ? (sphere){f->refinement.centre, f->refinement.radius}
                                         : (sphere){f->shadow.centre, f->shadow.radius}};
    place_cascades(&f->shadow, &aim);
    /* A first light with no colour only aims the real-time shadow. A refinement follows the true
     * light. */
    const adj_light *first =
        f->light_count && f->lights->kind == ADJ_LIGHT_DIRECTIONAL ? f->lights : NULL;
    if (first && refined && all_zero(first->colour, 3)) first = NULL;
    const key_light *key =
        f->environment && !all_zero(f->environment->key.colour, 3) ? &f->environment->key : NULL;
    if (!camera->rules.shades || !(aim.casters.radius > 0) || (!first && !key)) return aim;

    aim.size = choose_size(camera, refined);
    memcpy(aim.direction, first ? first->direction : key->direction, sizeof aim.direction);
    normalize3(aim.direction);
    for (int k = 0; k < 3; k++) aim.axes[2][k] = -aim.direction[k];
    frame_about(aim.axes[2], aim.axes[0], aim.axes[1]);
    if (refined)
        jitter_light(aim.axes, first ? 0 : RADIUS_PER_SOFTNESS * key->softness,
                     camera->mean.iteration);
    return aim;
}
