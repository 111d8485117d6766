#include "contact_shadow.h"

#include "core/pipeline/draw_list.h"

#include <string.h>

/* What is higher than this, in half widths of the floor, casts no shadow on it. */
enum { REACH = 8 };

bool adj_find_floor(const pass *camera, floor_frame *floor) {
    const prepared_draw *d = camera->draws, *end = d + camera->frame->draw_count;
    while (d < end && !d->material->shadow_catcher) d++;
    float low[3], high[3], sides[2][3], normal[3];
    if (d == end) return false;
    adj_find_box(d, low, high);
    matrix m = adj_matrix_from(d->source->transform);
    floor->draw = d;
    for (int k = 0; k < 3; k++) {
        floor->centre[k] = m.m[k][3];
        for (int i = 0; i < 3; i++) floor->centre[k] += m.m[k][i] * (low[i] + high[i]) / 2;
        floor->axes[0][k] = sides[0][k] = (float)m.m[k][0] * (high[0] - low[0]) / 2;
        floor->axes[1][k] = sides[1][k] = (float)m.m[k][2] * (high[2] - low[2]) / 2;
    }
    normalize3(sides[0]);
    cross3(sides[1], sides[0], normal);
    bool flat = high[1] - low[1] < 1e-4f * (high[0] - low[0]) && normalize3(normal);
    for (int k = 0; k < 3; k++) floor->axes[2][k] = normal[k];
    return flat;
}

static bool is_above_floor(const prepared_draw *d, const floor_frame *floor) {
    matrix m = adj_matrix_from(d->source->transform);
    double height[4] = {0, 0, 0,
                        -dot3d(floor->axes[2], floor->centre)}; /* of a point of the mesh */
    for (int i = 0; i < 4; i++)
        for (int k = 0; k < 3; k++) height[i] += floor->axes[2][k] * m.m[k][i];
    double lowest_corner = height[3];
    for (int k = 0; k < 3; k++)
        lowest_corner += min_d(height[k] * d->mesh->low[k], height[k] * d->mesh->high[k]);
    if (lowest_corner > 0 && !d->posed) return !d->mesh->homogeneous;
    for (uint32_t i = 0; i < d->mesh->cluster_count; i++) {
        const pack *p = &d->packs[i / PACK_CLUSTERS];
        double lowest = height[3];
        for (int k = 0; k < 3; k++)
            lowest += height[k] * p->centre[k][i % PACK_CLUSTERS] -
                      fabs(height[k]) * p->half_size[k][i % PACK_CLUSTERS];
        if (!(lowest >= 0)) return false;
    }
    return !d->mesh->homogeneous;
}

bool adj_is_behind_everything(const pass *camera, const floor_frame *floor) {
    double to_eye[3];
    for (int k = 0; k < 3; k++)
        to_eye[k] = camera->eye[k] + camera->eye[3] * (camera->origin[k] - floor->centre[k]);
    if (!(dot3d(to_eye, floor->axes[2]) > 0)) return false;
    for (const prepared_draw *d = camera->draws; d < camera->draws + camera->frame->draw_count; d++)
        if (d != floor->draw && !is_above_floor(d, floor)) return false;
    return true;
}

/* Depth falls from 1 on the floor to 0 at the reach. */
matrix adj_floor_projection(const floor_frame *floor, const double to_light[3], float softness,
                            contact_shadow *shadow) {
    const double *normal = floor->axes[2];
    double half_width =
        sqrt(sqrt(dot3d(floor->axes[0], floor->axes[0]) * dot3d(floor->axes[1], floor->axes[1])));
    matrix m = {.m[2][3] = 1, .m[3][3] = 1};
    for (int k = 0; k < 3; k++) {
        double along =
            normal[k] / dot3d(to_light, normal); /* the distance to the floor, for each unit of k */
        for (int row = 0; row < 2; row++) {
            const double *axis = floor->axes[row];
            m.m[row][k] = (axis[k] - along * dot3d(to_light, axis)) / dot3d(axis, axis);
        }
        m.m[2][k] = -along / (REACH * half_width);
    }
    for (int row = 0; row < 3; row++) m.m[row][3] -= dot3d(m.m[row], floor->centre);
    shadow->spread_texels = softness * REACH * GROUND_SIZE / 2;
    return m;
}

/* How much of a texel's darkness enters at a level, given its spread over twice that level's step.
 * It is a tent that peaks at 1, so that it is shared between the two nearest levels. */
static float share_of_level(int level, float spread) {
    float rising = level > 0 ? 2 * spread - 1 : 1,
          falling = level < BLUR_LEVELS - 1 ? 2 - spread : 1;
    return clamp_f(min_f(rising, falling), 0, 1);
}

/* From the widest level down, so that each texel's share goes through as many blurs as it needs. */
void adj_spread_darkness(void *context, uint32_t index, uint32_t thread) {
    (void)thread;
    contact_shadow *restrict m = (contact_shadow *)context + index;
    memset(m->darkness, 0, sizeof m->darkness);
    memset(m->blurred_across, 0, sizeof m->blurred_across);
    if (m->spread_texels == 0) return;
    for (int level = BLUR_LEVELS - 1; level >= 0; level--) {
        int step = 1 << level;
        float scale = m->spread_texels / (float)(2 * step);
        for (int y = 0; y < GROUND_SIZE; y++) {
            float *restrict row = m->darkness[BLUR_MARGIN + y] + BLUR_MARGIN;
            for (int x = 0; x < GROUND_SIZE; x++) {
                float share = share_of_level(level, (1 - m->depths[y][x]) * scale);
                row[x] += m->depths[y][x] > 0 ? share : 0;
            }
            for (int x = 0; x < GROUND_SIZE; x++)
                m->blurred_across[BLUR_MARGIN + y][x] = row[x - step] + 2 * row[x] + row[x + step];
        }
        for (int y = BLUR_MARGIN; y < BLUR_MARGIN + GROUND_SIZE; y++)
            for (int x = 0; x < GROUND_SIZE; x++)
                m->darkness[y][BLUR_MARGIN + x] =
                    (m->blurred_across[y - step][x] + 2 * m->blurred_across[y][x] +
                     m->blurred_across[y + step][x]) *
                    (1.0f / 16);
    }
}
