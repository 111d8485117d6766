/* In: an equirectangular picture of the surroundings. Out: that picture blurred for each roughness.
 *
 * Blurring sums over every source texel rather than sampling, so a small bright sun leaves no
 * speckles. Both the source and the octahedral maps are symmetric in x, y and z, so each weight is
 * worked out for one octant and serves all eight. */
#include "albedo.h"
#include "core/base/elementary.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/base/pool.h"
#include "key_light.h"
#include "panorama.h"

#include <string.h>

/* The narrowest lobe is cut off 32 degrees out, so that it need not meet most emitters. */
#define NARROW_REACH 0.85f

/* A source texel. Its power is its colour times its solid angle. */
typedef struct emitter {
    float direction[3], solid_angle;
    float power[MIRRORS][3]; /* its own first, then that of each of its mirror images */
} emitter;

typedef struct filter {
    const adj_environment_desc *desc;
    adj_environment *environment;
    int level;
    fine_grid grid;
    emitter fine[FINE_ROWS][2 * FINE_ROWS], coarse[COARSE_ROWS][2 * COARSE_ROWS];
} filter;

/* Makes those of one octant's row, and all their mirror images. */
static void make_emitters(const float (*cells)[3], uint32_t row, uint32_t rows, emitter *grid) {
    double y, radius, x, z;
    adj_circle((row + 0.5) / (2 * rows), &y, &radius);
    for (uint32_t step = 0; step < rows / 2; step++) {
        adj_circle((step + 0.5) / (2 * rows), &x, &z);
        const double direction[3] = {x * radius, y, z * radius};
        emitter *images[MIRRORS];
        float colours[MIRRORS][3];
        for (int mirror = 0; mirror < MIRRORS; mirror++) {
            uint32_t turned = mirror & 1 ? rows - 1 - step : step;
            uint32_t column = mirror & 4 ? rows - 1 - turned : rows + turned;
            uint32_t line = mirror & 2 ? rows - 1 - row : row;
            images[mirror] = &grid[line * 2 * rows + column];
            memcpy(colours[mirror], cells[line * 2 * rows + column], sizeof *colours);
        }
        for (int mirror = 0; mirror < MIRRORS; mirror++) {
            emitter *e = images[mirror];
            e->solid_angle = (float)radius;
            for (int k = 0; k < 3; k++) {
                e->direction[k] = (float)(mirror >> k & 1 ? -direction[k] : direction[k]);
                for (int other = 0; other < MIRRORS; other++)
                    e->power[other][k] = colours[mirror ^ other][k] * e->solid_angle;
            }
        }
    }
}

/* `x` and `z` count texels from the middle of the map, and add up to no more than half its size. */
static void texel_direction(int32_t x, int32_t z, int32_t half, float out[3]) {
    out[0] = (float)x;
    out[1] = (float)(half - x - z);
    out[2] = (float)z;
    normalize3(out);
}

/* The lower half of the sphere lies in the corners, folded over the edges of the upper half. */
static void store_images(const filter *f, int32_t x, int32_t z, float rgb[MIRRORS][3]) {
    const adj_environment *e = f->environment;
    int32_t size = e->size[f->level], half = size / 2;
    wide_texel *middle = e->texels + e->start[f->level] + half * size + half;
    for (int mirror = 0; mirror < MIRRORS; mirror++) {
        int32_t across = mirror & 2 ? half - z : x, down = mirror & 2 ? half - x : z;
        wide_texel *texel =
            middle + (mirror & 4 ? -down : down) * size + (mirror & 1 ? -across : across);
        *texel = (wide_texel){{0}};
        for (int c = 0; c < 3; c++) texel->channels[c] = to_wide(sqrtf(rgb[mirror][c] / e->peak));
    }
}

/* GGX about a mirror direction, given the cosine to it, up to a constant. */
static float lobe(float cosine, float alpha2) {
    float d = (1 + cosine) * (alpha2 - 1) / 2 + 1;
    return cosine / (d * d);
}

static void blur(const filter *f, const float direction[3], float rgb[MIRRORS][3]) {
    bool narrow = f->level == 1;
    bool fine = narrow || f->level == 2;
    int rows = fine ? FINE_ROWS : COARSE_ROWS;
    float roughness = (float)f->level / (ROUGHNESS_LEVELS - 1);
    float alpha2 = roughness * roughness * roughness * roughness;
    float reach = narrow ? NARROW_REACH : 0, cutoff = lobe(reach, alpha2);
    int nearest = (int)((adj_turns(direction[0], direction[2]) + 0.5) * 2 * rows);
    float sums[MIRRORS * 3] = {0}, total = 0;
    for (int row = 0; row < rows; row++) {
        const emitter *ring = fine ? f->fine[row] : f->coarse[row];
        for (int side = 0; side < 2; side++) { /* outwards from the nearest, until out of reach */
            for (int step = 0; step < rows; step++) {
                const emitter *e = &ring[(nearest + (side ? -1 - step : step)) & (2 * rows - 1)];
                float cosine = dot3(e->direction, direction);
                if (cosine <= reach) break;
                float weight = lobe(cosine, alpha2) - cutoff;
                for (int i = 0; i < MIRRORS * 3; i++)
                    sums[i] += weight * ((const float *)e->power)[i];
                total += weight * e->solid_angle;
            }
        }
    }
    for (int i = 0; i < MIRRORS * 3; i++) rgb[i / 3][i % 3] = sums[i] / total;
}

static void fill_row(void *context, uint32_t z, uint32_t worker) {
    (void)worker;
    const filter *f = context;
    int32_t half = f->environment->size[f->level] / 2;
    for (int32_t x = 0; x + (int32_t)z <= half; x++) {
        float direction[3], rgb[MIRRORS][3];
        texel_direction(x, (int32_t)z, half, direction);
        if (f->level == 0)
            adj_panorama_sample(f->desc, direction, rgb);
        else
            blur(f, direction, rgb);
        store_images(f, x, (int32_t)z, rgb);
    }
}

static void average_row(void *context, uint32_t row, uint32_t worker) {
    (void)worker;
    filter *f = context;
    adj_panorama_average(f->desc, row, FINE_ROWS, f->grid[row]);
    if (row < ALBEDO_SIZE) adj_integrate_albedo(f->environment, (int)row);
}

static void coarsen(filter *f) {
    for (size_t row = 0; row < COARSE_ROWS; row++) {
        double y, radii[2];
        for (size_t k = 0; k < 2; k++)
            adj_circle(((double)(2 * row + k) + 0.5) / (2 * FINE_ROWS), &y, &radii[k]);
        for (size_t i = 0; i < 3 * 2 * FINE_ROWS * 2; i++)
            f->environment->cells[row][i / 12][i % 3] +=
                f->grid[2 * row + i / 3 % 2][i / 6][i % 3] *
                (float)(radii[i / 3 % 2] / (radii[0] + radii[1]) / 2);
    }
}

static void emit_row(void *context, uint32_t row, uint32_t worker) {
    (void)worker;
    filter *f = context;
    make_emitters((const float(*)[3])f->grid, row, FINE_ROWS, (emitter *)f->fine);
    if (row < COARSE_ROWS / 2)
        make_emitters((const float(*)[3])f->environment->cells, row, COARSE_ROWS,
                      (emitter *)f->coarse);
}

static bool build(filter *f, pool *workers) {
    adj_environment *e = f->environment;
    int32_t sharpest = (int32_t)min_u(max_u(f->desc->width / 4, 8), 512) * 2 + 1;
    *e = (adj_environment){.size = {sharpest, 65, 33, 25, 17, 41}, .version = next_version(0)};
    for (int level = 0; level < ROUGHNESS_LEVELS; level++)
        e->start[level + 1] = e->start[level] + e->size[level] * e->size[level];
    e->texels = adj_allocate((size_t)e->start[ROUGHNESS_LEVELS], sizeof *e->texels);
    if (!e->texels) return false;

    adj_pool_run(workers, FINE_ROWS, average_row, f);
    adj_take_key_light(f->desc, f->grid, e);
    coarsen(f);
    adj_pool_run(workers, FINE_ROWS / 2, emit_row, f);
    for (f->level = 0; f->level < ROUGHNESS_LEVELS; f->level++)
        adj_pool_run(workers, (uint32_t)e->size[f->level] / 2 + 1, fill_row, f);
    return true;
}

adj_status adj_environment_create(const adj_environment_desc *desc, adj_environment **environment) {
    if (!environment)
        return WRONG(desc ? desc->error : NULL, "environment: expected a place for it, not NULL");
    *environment = NULL;
    adj_status status =
        desc ? adj_check_size(desc->width, desc->height, "", desc->error) : ADJ_ERROR_ARGUMENT;
    if (status != ADJ_OK) return status;
    if (!desc->pixels) return WRONG(desc->error, "pixels: expected an array, not NULL");
    adj_environment *e = adj_allocate(1, sizeof *e);
    filter *f = adj_allocate(1, sizeof *f);
    pool *workers = adj_pool_create(desc->threads);
    if (e && f && workers) {
        f->desc = desc;
        f->environment = e;
        if (build(f, workers)) *environment = e;
    }
    if (!*environment) adj_free(e);
    adj_free(f);
    adj_pool_destroy(workers);
    return with_status_text(desc->error, *environment ? ADJ_OK : ADJ_ERROR_MEMORY);
}

void adj_environment_destroy(adj_environment *environment) {
    if (environment) adj_free(environment->texels);
    adj_free(environment);
}
