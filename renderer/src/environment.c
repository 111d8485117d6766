/* In: an equirectangular picture of the surroundings. Out: that picture blurred for each roughness,
 * and its irradiance (Ramamoorthi and Hanrahan, 2001).
 *
 * Blurring sums over every source texel rather than sampling, so a small bright sun leaves no
 * speckles. */
#include "environment.h"

#include "elementary.h"
#include "platform.h"
#include "pool.h"

enum { FINE_ROWS = 64, COARSE_ROWS = 32, PATCH = 4, PATCH_TEXELS = PATCH * PATCH };

/* A source texel, with its solid angle folded into its colour. */
typedef struct emitter {
    float direction[3], solid_angle, power[3];
} emitter;

typedef struct filter {
    const adj_environment_desc *desc;
    adj_environment *environment;
    int level;
    emitter fine[2 * FINE_ROWS * FINE_ROWS], coarse[2 * COARSE_ROWS * COARSE_ROWS];
} filter;

static float source_value(const adj_environment_desc *d, uint32_t x, uint32_t y, size_t c) {
    return clamp_f(d->pixels[3 * ((size_t)y * d->width + x) + c], 0, 65000);
}

static wide_texel pack_radiance(const adj_environment *e, const float rgb[3]) {
    return pack_wide(
        (float[]){sqrtf(rgb[0] / e->peak), sqrtf(rgb[1] / e->peak), sqrtf(rgb[2] / e->peak)});
}

static float find_peak(const adj_environment_desc *d) {
    float peak = 1e-12f;
    for (size_t i = 0; i < 3 * (size_t)d->width * d->height; i++) peak = max_f(d->pixels[i], peak);
    return min_f(peak, MAX_RADIANCE);
}

static void average_cell(const adj_environment_desc *d, uint32_t column, uint32_t row,
                         uint32_t rows, float rgb[3]) {
    uint32_t left = column * d->width / (2 * rows), top = row * d->height / rows;
    uint32_t right = max_u((column + 1) * d->width / (2 * rows), left + 1);
    uint32_t bottom = max_u((row + 1) * d->height / rows, top + 1);
    double sum[3] = {0};
    for (uint32_t y = top; y < bottom; y++)
        for (uint32_t x = left; x < right; x++)
            for (size_t c = 0; c < 3; c++) sum[c] += source_value(d, x, y, c);
    for (int c = 0; c < 3; c++) rgb[c] = (float)(sum[c] / ((right - left) * (bottom - top)));
}

static void make_emitters(const adj_environment_desc *d, uint32_t rows, emitter *out) {
    for (uint32_t row = 0; row < rows; row++) {
        double y, radius;
        adj_circle((row + 0.5) / (2 * rows), &y, &radius);
        for (uint32_t column = 0; column < 2 * rows; column++, out++) {
            double x, z;
            adj_circle((column + 0.5) / (2 * rows) - 0.5, &x, &z);
            *out = (emitter){.direction = {(float)(x * radius), (float)y, (float)(z * radius)},
                             .solid_angle = (float)radius};
            average_cell(d, column, row, rows, out->power);
            for (int c = 0; c < 3; c++) out->power[c] *= out->solid_angle;
        }
    }
}

static void project_irradiance(const emitter *emitters, int count, float out[9][3]) {
    /* Each polynomial's inverse mean square, times the cosine lobe's weight for its band. */
    static const double scales[9] = {1, 2, 2, 2, 3.75, 3.75, 3.75, 0.9375, 0.3125};
    double sums[9][3] = {{0}}, sphere = 0;
    for (const emitter *e = emitters; e < emitters + count; e++) {
        float x = e->direction[0], y = e->direction[1], z = e->direction[2];
        float basis[9] = {1, x, y, z, x * y, y * z, z * x, x * x - z * z, 3 * y * y - 1};
        for (int i = 0; i < 9; i++)
            for (int c = 0; c < 3; c++) sums[i][c] += basis[i] * e->power[c];
        sphere += e->solid_angle;
    }
    for (int i = 0; i < 9; i++)
        for (int c = 0; c < 3; c++) out[i][c] = (float)(sums[i][c] * scales[i] / sphere);
}

static void texel_direction(int32_t column, int32_t row, int32_t size, float out[3]) {
    float u = (float)(2 * column) / (float)(size - 1) - 1;
    float v = (float)(2 * row) / (float)(size - 1) - 1;
    out[1] = 1 - fabsf(u) - fabsf(v);
    out[0] = out[1] < 0 ? copysignf(1 - fabsf(v), u) : u;
    out[2] = out[1] < 0 ? copysignf(1 - fabsf(u), v) : v;
    normalize3(out);
}

static wide_texel resample(const filter *f, const float direction[3]) {
    const adj_environment_desc *d = f->desc;
    double radius = sqrtf(direction[0] * direction[0] + direction[2] * direction[2]);
    double x = (adj_turns(direction[0], direction[2]) + 1.5) * d->width - 0.5;
    double y = max_d(2 * adj_turns(direction[1], radius) * d->height - 0.5, 0);
    uint32_t left = (uint32_t)x, top = (uint32_t)y;
    float across = (float)(x - left), down = (float)(y - top), rgb[3] = {0};
    for (uint32_t i = 0; i < 4; i++) {
        float weight = (i % 2 ? across : 1 - across) * (i / 2 ? down : 1 - down);
        uint32_t column = (left + i % 2) % d->width, row = min_u(top + i / 2, d->height - 1);
        for (size_t c = 0; c < 3; c++) rgb[c] += weight * source_value(d, column, row, c);
    }
    return pack_radiance(f->environment, rgb);
}

static void resample_row(void *context, uint32_t row, uint32_t worker) {
    (void)worker;
    const filter *f = context;
    int32_t size = f->environment->size[0];
    for (int32_t column = 0; column < size; column++) {
        float direction[3];
        texel_direction(column, (int32_t)row, size, direction);
        f->environment->texels[(int32_t)row * size + column] = resample(f, direction);
    }
}

/* GGX about a mirror direction, given the cosine to it, up to a constant. */
static float lobe(float cosine, float alpha2) {
    float d = (1 + cosine) * (alpha2 - 1) / 2 + 1;
    return cosine / (d * d);
}

/* The narrowest lobe is cut off 32 degrees out, which lets a patch skip most emitters. */
static void blur_patch(const filter *f, float directions[3][PATCH_TEXELS],
                       float sums[4][PATCH_TEXELS]) {
    bool narrow = f->level == 1;
    int32_t size = f->environment->size[f->level];
    const emitter *e = narrow ? f->fine : f->coarse;
    const emitter *end = e + (narrow ? sizeof f->fine : sizeof f->coarse) / sizeof *e;
    float roughness = (float)f->level / (ROUGHNESS_LEVELS - 1);
    float alpha2 = roughness * roughness * roughness * roughness;
    float cutoff = narrow ? lobe(0.85f, alpha2) : 0;
    float out_of_reach = narrow ? 0.68f : size > 17 ? -0.4f : -0.7f;
    float middle[3] = {directions[0][5], directions[1][5], directions[2][5]};
    for (; e < end; e++) {
        if (dot3(e->direction, middle) < out_of_reach) continue;
        for (int i = 0; i < PATCH_TEXELS; i++) {
            float cosine = e->direction[0] * directions[0][i] + e->direction[1] * directions[1][i] +
                           e->direction[2] * directions[2][i];
            float weight = lobe(cosine, alpha2) - cutoff;
            weight += fabsf(weight); /* twice max(weight, 0), in a form that vectorizes */
            for (int c = 0; c < 3; c++) sums[c][i] += weight * e->power[c];
            sums[3][i] += weight * e->solid_angle;
        }
    }
}

static void blur_patch_row(void *context, uint32_t index, uint32_t worker) {
    (void)worker;
    const filter *f = context;
    int32_t size = f->environment->size[f->level], top = (int32_t)index * PATCH;
    wide_texel *texels = f->environment->texels + f->environment->start[f->level];
    for (int32_t left = 0; left < size; left += PATCH) {
        float directions[3][PATCH_TEXELS], sums[4][PATCH_TEXELS] = {{0}}, v[3];
        for (int i = 0; i < PATCH_TEXELS; i++) {
            texel_direction(min_i(left + i % PATCH, size - 1), min_i(top + i / PATCH, size - 1),
                            size, v);
            for (int axis = 0; axis < 3; axis++) directions[axis][i] = v[axis];
        }
        blur_patch(f, directions, sums);
        for (int i = 0; i < PATCH_TEXELS; i++) {
            if (left + i % PATCH >= size || top + i / PATCH >= size) continue;
            for (int c = 0; c < 3; c++) v[c] = sums[c][i] / sums[3][i];
            texels[(top + i / PATCH) * size + left + i % PATCH] = pack_radiance(f->environment, v);
        }
    }
}

static bool build(filter *f, pool *workers) {
    adj_environment *e = f->environment;
    int32_t sharpest = (int32_t)min_u(max_u(f->desc->width / 4, 8), 512) * 2 + 1;
    *e = (adj_environment){.size = {sharpest, 65, 33, 17, 17, 17}, .peak = find_peak(f->desc)};
    for (int level = 0; level < ROUGHNESS_LEVELS; level++)
        e->start[level + 1] = e->start[level] + e->size[level] * e->size[level];
    e->texels = adj_allocate((size_t)e->start[ROUGHNESS_LEVELS], sizeof *e->texels);
    if (!e->texels) return false;

    make_emitters(f->desc, FINE_ROWS, f->fine);
    make_emitters(f->desc, COARSE_ROWS, f->coarse);
    project_irradiance(f->fine, 2 * FINE_ROWS * FINE_ROWS, e->irradiance);
    adj_integrate_albedo(e->albedo);
    adj_pool_run(workers, (uint32_t)sharpest, resample_row, f);
    for (f->level = 1; f->level < ROUGHNESS_LEVELS; f->level++)
        adj_pool_run(workers, divide_up((uint32_t)e->size[f->level], PATCH), blur_patch_row, f);
    return true;
}

adj_status adj_environment_create(const adj_environment_desc *desc, adj_environment **environment) {
    if (!environment) return ADJ_ERROR_ARGUMENT;
    *environment = NULL;
    if (!desc || !desc->pixels || desc->width - 1 >= ADJ_MAX_SIZE ||
        desc->height - 1 >= ADJ_MAX_SIZE)
        return ADJ_ERROR_ARGUMENT;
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
    return *environment ? ADJ_OK : ADJ_ERROR_MEMORY;
}

void adj_environment_destroy(adj_environment *environment) {
    if (environment) adj_free(environment->texels);
    adj_free(environment);
}
