#include "screen_bounds.h"

screen_bounds adj_screen_bounds(const pass *view, placed_box placed) {
    matrix model = adj_matrix_from(placed.transform),
           to_clip = adj_matrix_product(&view->to_clip, &model);
    const float *low = placed.low, *high = placed.high;
    const float sides[3] = {high[0] - low[0], high[1] - low[1], high[2] - low[2]};
    screen_bounds o = {.low = {INFINITY, INFINITY},
                       .high = {-INFINITY, -INFINITY},
                       .least_w = INFINITY,
                       .most_w = -INFINITY,
                       .radius =
                           sqrtf(dot3(sides, sides) / (3 * 2 * 2)) * adj_matrix_scale(&model)};
    unsigned beyond_sides = 15;
    for (int corner = 0; corner < 8; corner++) {
        double clip[4];
        for (int row = 0; row < 4; row++) {
            clip[row] = to_clip.m[row][3];
            for (int k = 0; k < 3; k++)
                clip[row] += to_clip.m[row][k] * (corner >> k & 1 ? high : low)[k];
        }
        o.least_w = min_f(o.least_w, (float)clip[3]);
        o.most_w = isnan(clip[3]) ? INFINITY : max_f(o.most_w, (float)clip[3]);
        o.nearest = max_f(clip[3] > 0 ? (float)(clip[2] / clip[3]) : 1, o.nearest);
        for (int k = 0; k < 2; k++) {
            float pixel =
                (float)(clip[k] / clip[3] / SUBPIXELS + (k ? view->height : view->width) / 2.0);
            o.low[k] = min_f(o.low[k], pixel);
            o.high[k] = max_f(o.high[k], pixel);
            double side = ((k ? view->height : view->width) / 2.0 + SIDE_MARGIN) * SUBPIXELS;
            if (!(clip[k] > side * clip[3])) beyond_sides &= ~(1U << 2 * k);
            if (!(-clip[k] > side * clip[3])) beyond_sides &= ~(2U << 2 * k);
        }
    }
    o.is_out_of_view = beyond_sides || o.most_w < 0;
    return o;
}

box adj_pixels_around(screen_bounds b, float margin) {
    const float far = 2 * ADJ_MAX_SIZE;
    if (!(b.least_w > 0 && margin < far))
        return (box){-(int32_t)far, -(int32_t)far, (int32_t)far, (int32_t)far};
    /* The upper ends are clamped as negatives, so that NaN takes in everything there too. */
    return (box){(int32_t)clamp_f(b.low[0] - margin, -far, far),
                 (int32_t)clamp_f(b.low[1] - margin, -far, far),
                 (int32_t)-clamp_f(-b.high[0] - margin, -far, far),
                 (int32_t)-clamp_f(-b.high[1] - margin, -far, far)};
}
