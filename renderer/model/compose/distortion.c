#include "distortion.h"

#include "model/base/failure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The straight picture's pixels are this many times as fine, so that the nearest depth or id is
 * within a quarter of a pixel. A very wide one is made coarser, to keep within so many times the
 * distorted one's size. */
enum { FINENESS = 2, MOST_GROWTH = 4 };

bool has_distortion(const double *terms) {
    if (terms)
        for (int i = 0; i < DISTORTION_TERMS; i++)
            if (terms[i] != 0) return true;
    return false;
}

/* Both are on the plane at a depth of 1. */
static void distort_point(const double *k, double x, double y, double out[2]) {
    double r2 = x * x + y * y, radial = (1 + r2 * (k[0] + r2 * (k[1] + r2 * k[4]))) /
                                        (1 + r2 * (k[5] + r2 * (k[6] + r2 * k[7])));
    out[0] = x * radial + 2 * k[2] * x * y + k[3] * (r2 + 2 * x * x);
    out[1] = y * radial + 2 * k[3] * x * y + k[2] * (r2 + 2 * y * y);
}

static void pixel_to_plane(const double k[5], const double pixel[2], double out[2]) {
    out[1] = (pixel[1] - k[3]) / k[1];
    out[0] = (pixel[0] - k[2] - k[4] * out[1]) / k[0];
}

void distort_pixel(const double intrinsics[5], const double *terms, double pixel[2]) {
    double at[2];
    pixel_to_plane(intrinsics, pixel, at);
    distort_point(terms, at[0], at[1], at);
    pixel[0] = intrinsics[0] * at[0] + intrinsics[4] * at[1] + intrinsics[2];
    pixel[1] = intrinsics[1] * at[1] + intrinsics[3];
}

/* By Newton's method. False beyond where the lens folds back on itself. */
static bool undistort_point(const double *terms, const double wanted[2], double at[2]) {
    enum { MOST_STEPS = 20 };
    const double nudge = 1e-6;
    memcpy(at, wanted, 2 * sizeof *at);
    for (int step = 0; step < MOST_STEPS; step++) {
        double here[2], across[2], down[2];
        distort_point(terms, at[0], at[1], here);
        distort_point(terms, at[0] + nudge, at[1], across);
        distort_point(terms, at[0], at[1] + nudge, down);
        double a = across[0] - here[0], b = down[0] - here[0], c = across[1] - here[1],
               d = down[1] - here[1], determinant = a * d - b * c;
        double x = wanted[0] - here[0], y = wanted[1] - here[1];
        if (!(determinant > 0 && a + d > 0)) return false;
        if (fabs(x) + fabs(y) < 1e-8) return true;
        at[0] += nudge * (d * x - b * y) / determinant;
        at[1] += nudge * (a * y - c * x) / determinant;
    }
    return false;
}

static void trace_pixels(distortion_map *map, const double intrinsics[5], const double *terms,
                         const uint32_t size[2]) {
    size_t count = (size_t)size[0] * size[1];
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        size_t column = i % size[0], row = i / size[0];
        double seen[2], at[2];
        pixel_to_plane(intrinsics, (double[]){(double)column + 0.5, (double)row + 0.5}, seen);
        bool is_reached = undistort_point(terms, seen, at);
        for (int k = 0; k < 2; k++) {
            map->sources[i][k] = is_reached ? (float)at[k] : NAN;
            low[k] = fmin(map->sources[i][k], low[k]);
            high[k] = fmax(map->sources[i][k], high[k]);
        }
    }
    for (int k = 0; k < 2; k++) {
        if (low[k] > high[k]) low[k] = high[k] = 0;
        double most = fmin(MOST_GROWTH * (double)size[k], ADJ_MAX_SIZE - 4),
               focal = fmin(FINENESS * fabs(intrinsics[k]), most / (high[k] - low[k]));
        *(k ? &map->straight_height : &map->straight_width) =
            (uint32_t)((high[k] - low[k]) * focal) + 3;
        map->straight_intrinsics[k] = focal;
        map->straight_intrinsics[2 + k] = 1 - low[k] * focal;
        for (size_t i = 0; i < count; i++)
            map->sources[i][k] = (float)((map->sources[i][k] - low[k]) * focal + 1);
    }
}

/* One of a picture's buffers: where its pointer is, and what a pixel with nothing in it holds. */
typedef struct buffer_kind {
    size_t offset, pixel_bytes;
    const void *empty;
} buffer_kind;

static const float zeros[4], infinite = INFINITY, unknown[2] = {NAN, NAN};
static const adj_id no_id = {ADJ_NONE, ADJ_NONE};
static const buffer_kind kinds[] = {{offsetof(adj_picture, light), sizeof(float[4]), zeros},
                                    {offsetof(adj_picture, pixels), 4, zeros},
                                    {offsetof(adj_picture, depth), sizeof(float), &infinite},
                                    {offsetof(adj_picture, normals), sizeof(float[3]), zeros},
                                    {offsetof(adj_picture, ids), sizeof(adj_id), &no_id},
                                    {offsetof(adj_picture, instances), sizeof(uint32_t), &no_id},
                                    {offsetof(adj_picture, flow), sizeof(float[2]), unknown},
                                    {offsetof(adj_picture, amodal_masks), 1, zeros}};

static char *buffer_of(const adj_picture *p, const buffer_kind *kind) {
    char *buffer;
    memcpy(&buffer, (const char *)p + kind->offset, sizeof buffer);
    return buffer;
}

static size_t planes_of(const adj_picture *p, const buffer_kind *kind, uint32_t mask_count) {
    return !buffer_of(p, kind)                                   ? 0
           : kind->offset == offsetof(adj_picture, amodal_masks) ? mask_count
                                                                 : 1;
}

bool plan_distortion(distortion_map *map, const double intrinsics[5], const double *terms,
                     const adj_picture *out, uint32_t mask_count, adj_picture *straight) {
    double wanted[COUNT_OF(map->made_for)] = {out->width, out->height};
    memcpy(wanted + 2, intrinsics, 5 * sizeof *wanted);
    memcpy(wanted + 7, terms, DISTORTION_TERMS * sizeof *wanted);
    bool is_made = map->sources;
    for (size_t i = 0; i < COUNT_OF(wanted); i++) is_made &= wanted[i] == map->made_for[i];
    if (!is_made) {
        free(map->sources);
        map->sources = calloc((size_t)out->width * out->height, sizeof *map->sources);
        if (!map->sources) return false;
        trace_pixels(map, intrinsics, terms, (uint32_t[]){out->width, out->height});
        memcpy(map->made_for, wanted, sizeof wanted);
    }
    *straight = (adj_picture){map->straight_width, map->straight_height, .format = out->format};
    size_t count = (size_t)straight->width * straight->height, each = 1;
    for (const buffer_kind *k = kinds; k < kinds + COUNT_OF(kinds); k++)
        each += k->pixel_bytes * planes_of(out, k, mask_count);
    map->buffers.count = 0;
    map->buffers.out_of_memory = false;
    char *room = each < SIZE_MAX / 4 / count ? extend_array(&map->buffers, count * each, 1) : NULL;
    for (const buffer_kind *k = kinds; room && k < kinds + COUNT_OF(kinds); k++) {
        if (buffer_of(out, k)) memcpy((char *)straight + k->offset, &room, sizeof room);
        room += count * k->pixel_bytes * planes_of(out, k, mask_count);
    }
    return room;
}

/* Colours have straight alpha, and so are weighed by it. */
static void filter_colours(const adj_picture *from, const float source[2], const adj_picture *to,
                           size_t i) {
    float x = source[0] - 0.5f, y = source[1] - 0.5f, across = x - floorf(x), down = y - floorf(y);
    float colour[4] = {0}, light[4] = {0};
    for (size_t tap = 0; tap < 4; tap++) {
        size_t at = 4 * (((size_t)y + tap / 2) * from->width + (size_t)x + tap % 2);
        float weight = (tap % 2 ? across : 1 - across) * (tap / 2 ? down : 1 - down);
        const uint8_t *pixel = from->pixels ? (uint8_t *)from->pixels + at : NULL;
        for (size_t c = 0; c < 4; c++) {
            if (pixel) colour[c] += weight * (float)(pixel[3] * (c < 3 ? pixel[c] : 1));
            if (from->light) light[c] += weight * from->light[at + c];
        }
    }
    if (to->pixels)
        for (size_t c = 0; c < 4; c++)
            ((uint8_t *)to->pixels)[4 * i + c] =
                (uint8_t)((c < 3 && colour[3] > 0 ? colour[c] / colour[3] : colour[c]) + 0.5f);
    if (to->light) memcpy(to->light + 4 * i, light, sizeof light);
}

void distort_picture(const distortion_map *map, const adj_picture *straight, uint32_t mask_count,
                     const adj_picture *out) {
    size_t count = (size_t)out->width * out->height,
           straight_count = (size_t)straight->width * straight->height;
    for (const buffer_kind *k = kinds; k < kinds + COUNT_OF(kinds); k++) {
        for (size_t plane = 0; plane < planes_of(out, k, mask_count); plane++) {
            const char *from = buffer_of(straight, k) + plane * straight_count * k->pixel_bytes;
            char *to = buffer_of(out, k) + plane * count * k->pixel_bytes;
            for (size_t i = 0; i < count; i++) {
                const float *at = map->sources[i];
                memcpy(to + i * k->pixel_bytes,
                       isnan(at[0]) ? k->empty
                                    : from + ((size_t)at[1] * straight->width + (size_t)at[0]) *
                                                 k->pixel_bytes,
                       k->pixel_bytes);
            }
        }
    }
    if (out->pixels || out->light)
        for (size_t i = 0; i < count; i++)
            if (!isnan(map->sources[i][0])) filter_colours(straight, map->sources[i], out, i);
}

void release_distortion_map(distortion_map *map) {
    free(map->sources);
    free(map->buffers.items);
}
