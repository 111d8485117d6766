/* Soft shadows on a flat shadow catcher. The scene is drawn from the floor's own point of view,
 * straight up for the sky and along the key light, which gives each texel the distance to what is
 * over it. Each then spreads its darkness in proportion to that distance. */
#include "core/objects/environment.h"
#include "jobs.h"
#include "passes.h"

#include <string.h>

/* The margin is as wide as the longest step of the blur. */
enum { SIZE = 3 * TILE, LEVELS = 6, MARGIN = 1 << (LEVELS - 1), STRIDE = SIZE + 2 * MARGIN };

/* Half of a level surface's light comes from within 45 degrees of straight up. */
#define SKY_SPREAD 1.0f
#define LEAST_KEY_SPREAD 0.08f

typedef struct shade_map {
    float depths[SIZE][SIZE], darkness[STRIDE][STRIDE], across[STRIDE][STRIDE];
    float texels_a_depth; /* how far darkness spreads from the far plane; 0 if it is not drawn */
} shade_map;

typedef struct ground {
    const prepared_draw *draw;
    double centre[3], axes[3][3]; /* half its two sides, and its unit normal */
} ground;

static bool find_ground(const pass *camera, ground *g) {
    const prepared_draw *d = camera->draws, *end = d + camera->frame->draw_count;
    while (d < end && !d->material->shadow_catcher) d++;
    float low[3], high[3], sides[2][3], normal[3];
    if (d == end) return false;
    adj_find_box(d, low, high);
    matrix m = adj_matrix_from(d->source->transform);
    g->draw = d;
    for (int k = 0; k < 3; k++) {
        g->centre[k] = m.m[k][3];
        for (int i = 0; i < 3; i++) g->centre[k] += m.m[k][i] * (low[i] + high[i]) / 2;
        g->axes[0][k] = sides[0][k] = (float)m.m[k][0] * (high[0] - low[0]) / 2;
        g->axes[1][k] = sides[1][k] = (float)m.m[k][2] * (high[2] - low[2]) / 2;
    }
    normalize3(sides[0]);
    cross3(sides[1], sides[0], normal);
    bool flat = high[1] - low[1] < 1e-4f * (high[0] - low[0]) && normalize3(normal);
    for (int k = 0; k < 3; k++) g->axes[2][k] = normal[k];
    return flat;
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Slides each point along `up` onto the floor. Depth falls from 1 there to 0 at `reach`. */
static matrix slide_onto(const ground *g, const double up[3], double reach) {
    matrix m = {.m[3][3] = 1};
    for (int row = 0; row < 3; row++) {
        const double *axis = g->axes[row], *normal = g->axes[2];
        for (int k = 0; k < 3; k++) {
            double along = normal[k] / dot(up, normal);
            m.m[row][k] =
                row == 2 ? -along / reach : (axis[k] - along * dot(up, axis)) / dot(axis, axis);
        }
        m.m[row][3] = (row == 2) - dot(m.m[row], g->centre);
    }
    return m;
}

/* From the widest level down, so that each texel's share goes through as many blurs as it needs. */
static void spread_darkness(void *context, uint32_t index, uint32_t thread) {
    (void)thread;
    shade_map *restrict m = (shade_map *)context + index;
    memset(m->darkness, 0, sizeof m->darkness);
    memset(m->across, 0, sizeof m->across);
    for (int level = LEVELS - 1; level >= 0 && m->texels_a_depth > 0; level--) {
        int step = 1 << level;
        float scale = m->texels_a_depth / (float)(2 * step);
        for (int y = 0; y < SIZE; y++) {
            float *restrict row = m->darkness[MARGIN + y] + MARGIN;
            for (int x = 0; x < SIZE; x++) {
                float width = (1 - m->depths[y][x]) * scale;
                float share = min_f(level ? 2 * width - 1 : 1, level < LEVELS - 1 ? 2 - width : 1);
                row[x] += m->depths[y][x] > 0 ? clamp_f(share, 0, 1) : 0;
            }
            for (int x = 0; x < SIZE; x++)
                m->across[MARGIN + y][x] = row[x - step] + 2 * row[x] + row[x + step];
        }
        for (int y = MARGIN; y < MARGIN + SIZE; y++)
            for (int x = 0; x < SIZE; x++)
                m->darkness[y][MARGIN + x] =
                    (m->across[y - step][x] + 2 * m->across[y][x] + m->across[y + step][x]) *
                    (1.0f / 16);
    }
}

static adj_status look_up(const lighting_job *job, const ground *g, const double up[3],
                          float spread, shade_map *out) {
    double area = sqrt(dot(g->axes[0], g->axes[0]) * dot(g->axes[1], g->axes[1])),
           reach = 8 * sqrt(area);
    pass view = adj_view_through(job->camera, PASS_LAMP, slide_onto(g, up, reach), SIZE, SIZE);
    lamp_map *map = &job->maps->ground;
    *map = (lamp_map){.depths = out->depths[0], .size = SIZE};
    adj_make_projector(&view, map->to_map);
    view.drawn = map;
    out->texels_a_depth = spread * (float)(reach / sqrt(area)) * SIZE / 2;
    return adj_draw_map(job->renderer, &view);
}

adj_status adj_draw_ground(const lighting_job *job) {
    const adj_frame *f = job->camera->frame;
    ground g;
    if (f->occlusion_radius == 0 || job->maps->bundles || !find_ground(job->camera, &g))
        return ADJ_OK;
    buffer *memory = &job->renderer->map_memory[FOR_GROUND];
    if (!buffer_reserve(memory, 2 * sizeof(shade_map), 0)) return ADJ_ERROR_MEMORY;
    shade_map *sky = memory->data, *key = sky + 1;
    const float *axis = job->shadow_axes[2];
    const double to_key[3] = {axis[0], axis[1], axis[2]};
    float softness = max_f(f->environment ? f->environment->key.softness : 0, LEAST_KEY_SPREAD);
    key->texels_a_depth = 0;
    adj_status status = look_up(job, &g, g.axes[2], SKY_SPREAD, sky);
    if (status == ADJ_OK && dot(to_key, g.axes[2]) > 0.01)
        status = look_up(job, &g, to_key, softness, key);
    if (status != ADJ_OK) return status;
    adj_run_jobs(job->renderer, 2, spread_darkness, sky);
    for (int y = 0; y < SIZE; y++)
        for (int x = 0; x < SIZE; x++)
            sky->depths[y][x] =
                (1 - min_f(sky->darkness[MARGIN + y][MARGIN + x], 1)) *
                (1 - KEY_SHARE_OF_FLOOR * min_f(key->darkness[MARGIN + y][MARGIN + x], 1));
    job->maps->ground.depths = sky->depths[0];
    job->maps->ground_draw = g.draw->source;
    return ADJ_OK;
}
