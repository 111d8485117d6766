#include "light_maps.h"

#include "jobs.h"
#include "views.h"

#include <string.h>

typedef float texel __attribute__((vector_size(16), aligned(4)));

bool adj_plan_light_map(buffer *memory, pass view, light_map_plan *out) {
    size_t texels = ((size_t)view.width + 2 * MAX_LIGHT_LEVELS) *
                    ((size_t)view.height + 2 * MAX_LIGHT_LEVELS) * 3 / 2;
    if (!buffer_reserve(memory, texels * sizeof(texel) + view.tile_count * sizeof(float), 0))
        return false;
    *out =
        (light_map_plan){view,
                         {memory->data, .region = {INT32_MAX, INT32_MAX, -1, -1}},
                         memset((texel *)memory->data + texels, 0, view.tile_count * sizeof(float)),
                         0};
    out->map.texels_a_unit = adj_make_projector(&view, out->map.to_map);
    return true;
}

void adj_want_pixels(light_map_plan *plan, box pixels, float ceiling) {
    box *all = &plan->map.region;
    pixels = clip_box(pixels, screen_box(&plan->view));
    if (box_empty(pixels)) return;
    for (int32_t row = pixels.top / TILE; row <= pixels.bottom / TILE; row++) {
        float *ceilings = plan->ceilings + row * plan->view.tiles_across;
        for (int32_t column = pixels.left / TILE; column <= pixels.right / TILE; column++)
            ceilings[column] = max_f(ceilings[column], ceiling);
    }
    *all = (box){min_i(all->left, pixels.left & -TILE), min_i(all->top, pixels.top & -TILE),
                 max_i(all->right, pixels.right | (TILE - 1)),
                 max_i(all->bottom, pixels.bottom | (TILE - 1))};
    *all = clip_box(*all, screen_box(&plan->view));
}

/* Makes rows of the map's last level from the one before, under a tent four texels wide. */
static void shrink_rows(void *context, uint32_t job, uint32_t thread) {
    (void)thread;
    const light_map *m = context;
    int32_t level = m->levels - 1, width = m->width[level - 1], height = m->height[level - 1];
    for (int32_t y = (int32_t)job * ROWS_A_JOB;
         y < min_i((int32_t)(job + 1) * ROWS_A_JOB, m->height[level]); y++) {
        const texel *rows[4];
        for (int32_t k = 0; k < 4; k++)
            rows[k] = (texel *)m->texels + m->start[level - 1] +
                      max_i(min_i(2 * y + k - 1, height - 1), 0) * width;
        texel *out = (texel *)m->texels + m->start[level] + y * m->width[level], before = {0};
        for (int32_t x = -1; x < m->width[level]; x++) {
            texel columns[2];
            for (int32_t k = 0; k < 2; k++) {
                int32_t at = max_i(min_i(2 * x + 1 + k, width - 1), 0);
                columns[k] = rows[0][at] + rows[3][at] + 3 * (rows[1][at] + rows[2][at]);
            }
            if (x >= 0) out[x] = (before + 3 * columns[0] + columns[1]) * (1.0f / 64);
            before = columns[0] + 3 * columns[1];
        }
    }
}

adj_status adj_draw_light_map(adj_renderer *r, light_map_plan *plan, light_map *out) {
    light_map *m = &plan->map;
    m->width[0] = m->region.right + 1 - m->region.left;
    m->height[0] = m->region.bottom + 1 - m->region.top;
    if (box_empty(m->region) || m->width[0] < 2 || m->height[0] < 2) return ADJ_OK;
    for (int i = 0; i < 4; i++) {
        m->to_map[0][i] -= (float)m->region.left * m->to_map[3][i];
        m->to_map[1][i] -= (float)m->region.top * m->to_map[3][i];
    }
    m->ceilings = plan->ceilings;
    plan->view.drawn = m;
    adj_status status = adj_draw_map(r, &plan->view);
    for (m->levels = 1; status == ADJ_OK && m->levels < MAX_LIGHT_LEVELS &&
                        (float)(1 << m->levels) < 4 * plan->blur + 1.75f;) {
        int32_t level = m->levels++;
        m->start[level] = m->start[level - 1] + m->width[level - 1] * m->height[level - 1];
        m->width[level] = max_i((m->width[level - 1] + 1) / 2, 2);
        m->height[level] = max_i((m->height[level - 1] + 1) / 2, 2);
        adj_run_jobs(r, divide_up((uint32_t)m->height[level], ROWS_A_JOB), shrink_rows, m);
    }
    *out = *m;
    return status;
}
