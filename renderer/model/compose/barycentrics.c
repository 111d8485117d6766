/* Where each pixel's ray meets the triangle that its id names. */
#include "composer.h"
#include "primitives.h"

#include <stdlib.h>
#include <string.h>

/* In the eye's space. */
typedef struct ray {
    double start[3], direction[3];
} ray;

static ray ray_of_pixel(const adj_stage *composer, bool is_distorted, const adj_picture *picture,
                        uint32_t index) {
    uint32_t row = index / picture->width;
    double x = index % picture->width + 0.5, y = row + 0.5;
    const double *k = composer->intrinsics;
    if (is_distorted) {
        x = composer->distortion.sources[index][0];
        y = composer->distortion.sources[index][1];
        k = composer->distortion.straight_intrinsics;
    }
    double down = (y - k[3]) / k[1], across = (x - k[2] - k[4] * down) / k[0];
    return is_orthographic(&composer->camera) ? (ray){{across, -down, 0}, {0, 0, -1}}
                                              : (ray){{0, 0, 0}, {across, -down, -1}};
}

/* The corners are slid along the ray, into a plane across it. A pixel's centre may lie just outside
 * them, since the rasterizer snaps them, so the weights are then made a point within. */
static void weigh_for_ray(double corners[3][3], const ray *r, double weights[3]) {
    for (int i = 0; i < 3; i++) {
        double distance = corners[i][2] / r->direction[2];
        for (int k = 0; k < 3; k++) corners[i][k] -= distance * r->direction[k];
    }
    weigh_corners((const double(*)[3])corners, r->start, weights);
    for (int i = 0; i < 3; i++) weights[i] = fmax(weights[i], 0);
    double sum = weights[0] + weights[1] + weights[2];
    for (int i = 0; i < 3; i++) weights[i] = sum > 0 ? weights[i] / sum : i == 0;
}

adj_status adj_stage_find_barycentrics(const adj_stage *composer, const adj_view *view,
                                       const adj_picture *picture, float *weights,
                                       adj_error *error) {
    if (!composer || !view || !picture || !picture->ids || !weights)
        return pass_on(error, ADJ_ERROR_ARGUMENT);
    const subject *s = &composer->subject;
    const double *size = composer->distortion.made_for;
    bool is_distorted = has_distortion(view->shot.distortion);
    if (is_distorted && (size[0] != picture->width || size[1] != picture->height))
        return fail_with(error, ADJ_ERROR_ARGUMENT,
                         "picture: expected the one that was drawn last");
    memset(weights, 0, sizeof(float[3]) * picture->width * picture->height);
    pixel_lists pixels = list_pixels(picture, s->draw_count);
    primitives shape = {0};
    bool has_room = pixels.first != NULL;
    for (uint32_t draw = 0; has_room && draw < s->draw_count; draw++) {
        if (pixels.first[draw] == ADJ_NONE) continue;
        has_room = read_primitives(&s->pose.draws[draw], &shape);
        motion to_eye = draw_to_eye(&composer->camera, &s->pose.draws[draw]);
        for (uint32_t i = pixels.first[draw]; has_room && i != ADJ_NONE; i = pixels.next[i]) {
            if (picture->ids[i].triangle >= shape.facts.primitives) continue;
            double in_mesh[3][3], corners[3][3], found[3];
            find_corners(&shape, picture->ids[i].triangle, in_mesh);
            for (int k = 0; k < 3; k++) move_point(&to_eye, in_mesh[k], corners[k]);
            ray r = ray_of_pixel(composer, is_distorted, picture, i);
            weigh_for_ray(corners, &r, found);
            for (size_t k = 0; k < 3; k++) weights[3 * (size_t)i + k] = (float)found[k];
        }
    }
    release_primitives(&shape);
    free(pixels.first);
    return pass_on(error, has_room ? ADJ_OK : ADJ_ERROR_MEMORY);
}
