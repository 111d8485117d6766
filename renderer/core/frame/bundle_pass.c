/* A refinement pass's ray bundles. Their axes go where the environment is bright, either way. */
#include "core/base/elementary.h"
#include "core/objects/environment.h"
#include "core/objects/panorama.h"
#include "jobs.h"
#include "passes.h"
#include "sequence.h"

#include <string.h>

enum { ROWS = COARSE_ROWS / 2, COLUMNS = 2 * COARSE_ROWS, LEAST_SIZE = 128, MOST_SIZE = 768 };

/* How likely each cell of the upper half of the panorama is, for its solid angle and in all. */
typedef struct odds {
    float densities[ROWS][COLUMNS], rows[ROWS], heights[ROWS + 1], total;
} odds;

static const float *cell_radiance(const adj_environment *e, int row, int column, bool opposite) {
    static const float black[3];
    return !e         ? black
           : opposite ? e->cells[COARSE_ROWS - 1 - row][(column + COLUMNS / 2) % COLUMNS]
                      : e->cells[row][column];
}

/* Half goes by brightness and half is even, since bounced light may come from anywhere. */
static void weigh_cells(const adj_environment *e, odds *o) {
    float mean = 1e-20f;
    for (int row = 0; row <= ROWS; row++) {
        float direction[3];
        adj_panorama_direction(0, (double)row / COARSE_ROWS, direction);
        o->heights[row] = direction[1];
    }
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        int row = i / COLUMNS, column = i % COLUMNS;
        o->densities[row][column] = dot3(cell_radiance(e, row, column, false), (float[]){1, 1, 1}) +
                                    dot3(cell_radiance(e, row, column, true), (float[]){1, 1, 1});
        mean += o->densities[row][column] * (o->heights[row] - o->heights[row + 1]) / COLUMNS;
    }
    o->total = 0;
    for (int row = 0; row < ROWS; row++) {
        float sum = 0;
        for (int column = 0; column < COLUMNS; column++)
            sum += o->densities[row][column] = 1 + o->densities[row][column] / mean;
        o->total += o->rows[row] = sum * (o->heights[row] - o->heights[row + 1]) / COLUMNS;
    }
}

/* Which weight a share of their sum falls in. The share becomes how far into it that is. */
static int choose(const float *weights, int count, float *share) {
    float left = 0;
    for (int i = 0; i < count; i++) left += weights[i];
    left *= *share;
    int chosen = 0;
    for (; chosen < count - 1 && left >= weights[chosen]; chosen++) left -= weights[chosen];
    *share = min_f(left / weights[chosen], 1);
    return chosen;
}

static void aim_bundle(const adj_environment *e, const odds *o, float point[2], bundle *b) {
    int row = choose(o->rows, ROWS, &point[0]),
        column = choose(o->densities[row], COLUMNS, &point[1]);
    double x, z, y = o->heights[row] + (o->heights[row + 1] - o->heights[row]) * point[0],
                 radius = sqrt(max_d(1 - y * y, 0));
    adj_circle(((float)column + point[1]) / COLUMNS - 0.5, &x, &z);
    memcpy(b->axis, (float[]){(float)(x * radius), (float)y, (float)(z * radius)}, sizeof b->axis);
    b->solid_angle = 2 * PI * o->total / o->densities[row][column] / BUNDLES;
    for (int side = 0; side < 2; side++)
        memcpy(b->radiance[side], cell_radiance(e, row, column, side), sizeof *b->radiance);
}

/* Sixteen passes take the next 64 points, shuffled, so that those of one pass are unrelated. */
static uint32_t place_in_sequence(uint32_t index) {
    uint8_t order[64];
    uint32_t state = index / 64 + 1;
    for (uint32_t i = 0; i < 64; i++) {
        state = state * 1664525 + 1013904223;
        uint32_t other = (state >> 16) % (i + 1);
        order[i] = other < i ? order[other] : 0;
        order[other] = (uint8_t)i;
    }
    return index / 64 * 64 + order[index % 64];
}

static adj_status draw_bundle(const lighting_job *job, bundle *b, uint32_t index) {
    float axes[3][3], shift[2];
    memcpy(axes[2], b->axis, sizeof b->axis);
    frame_about(axes[2], axes[0], axes[1]);
    pass view = adj_parallel_view(job->camera, PASS_BUNDLE, axes, job->casters, b->size);
    even_point(index, 3, shift);
    adj_shift_view(&view, shift[0] - 0.5f, shift[1] - 0.5f);
    b->texel_size = 1 / adj_make_projector(&view, b->to_map);
    view.drawn = b;
    job->maps->bundles = index ? &job->renderer->bundles[(index - 1) % BUNDLES] : NULL;
    return adj_draw_map(job->renderer, &view);
}

adj_status adj_draw_bundles(const lighting_job *job) {
    const pass *camera = job->camera;
    const adj_frame *f = camera->frame;
    if (!camera->mean.sums || job->casters.radius == 0 || f->shading != ADJ_SHADING_PBR)
        return ADJ_OK;
    int32_t size =
        min_i(max_i((camera->width + camera->height) / 4 / TILE * TILE, LEAST_SIZE), MOST_SIZE);
    size_t texels = (size_t)size * (size_t)size,
           bytes =
               texels * (sizeof *job->maps->bundles->depths + sizeof *job->maps->bundles->light);
    buffer *memory = &job->renderer->map_memory[FOR_BUNDLES];
    if (!buffer_reserve(memory, BUNDLES * bytes, 0)) return ADJ_ERROR_MEMORY;
    odds o;
    weigh_cells(f->environment, &o);
    adj_status status = ADJ_OK;
    for (uint32_t k = 0; k < BUNDLES && status == ADJ_OK; k++) {
        bundle *b = &job->renderer->bundles[k];
        *b = (bundle){(void *)((char *)memory->data + k * bytes), .size = size};
        b->light = (void *)(b->depths + texels);
        float point[2];
        even_point(place_in_sequence(camera->mean.index * BUNDLES + k), 1, point);
        aim_bundle(f->environment, &o, point, b);
        status = draw_bundle(job, b, camera->mean.index * BUNDLES + k);
    }
    job->maps->bundles = job->renderer->bundles;
    return status;
}
