/* A plain path tracer for rooms of matt boxes under an even sky of radiance 1. It shares no code
 * with the renderer, and so is an oracle for bounced light.
 *
 * Usage: path_tracer WIDTH HEIGHT PATHS < ROOM > LIGHT.pfm
 *
 * The room is numbers. First come the eye, the target and the field of view in degrees; then a
 * point lamp's place and intensity; and then for each box its two corners, its turn about +Y in
 * degrees, its colour and its glow. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_BOXES = 256, BOUNCES_BEFORE_ROULETTE = 3 };

#define PI 3.14159265358979323846
#define LIFT 1e-5

typedef struct box {
    double low[3], high[3], turn_deg, colour[3], glow;
    double cosine, sine;
} box;

typedef struct room {
    double eye[3], target[3], fov_deg, lamp[3], intensity;
    box boxes[MOST_BOXES];
    int count;
} room;

typedef struct hit {
    const box *box; /* NULL for the sky */
    double distance, normal[3];
} hit;

static double random_unit(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (double)(state >> 11) * 0x1p-53;
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double normalize(double v[3]) {
    double length = sqrt(dot(v, v));
    for (int k = 0; k < 3; k++) v[k] /= length;
    return length;
}

static void turn(const double v[3], double cosine, double sine, double out[3]) {
    out[0] = cosine * v[0] + sine * v[2];
    out[1] = v[1];
    out[2] = cosine * v[2] - sine * v[0];
}

static hit trace(const room *r, const double start[3], const double direction[3]) {
    hit nearest = {.distance = INFINITY};
    for (const box *b = r->boxes; b < r->boxes + r->count; b++) {
        double from[3], along[3], enters = -INFINITY, leaves = INFINITY, normal[3] = {0};
        int axis = 0;
        turn(start, b->cosine, -b->sine, from);
        turn(direction, b->cosine, -b->sine, along);
        for (int k = 0; k < 3; k++) {
            double step = 1 / along[k], low = (b->low[k] - from[k]) * step,
                   high = (b->high[k] - from[k]) * step;
            double first = low < high ? low : high, last = low < high ? high : low;
            axis = first > enters ? k : axis;
            enters = first > enters ? first : enters;
            leaves = last < leaves ? last : leaves;
        }
        if (enters > leaves || enters < 0 || enters >= nearest.distance) continue;
        normal[axis] = along[axis] > 0 ? -1 : 1;
        nearest = (hit){b, .distance = enters};
        turn(normal, b->cosine, b->sine, nearest.normal);
    }
    return nearest;
}

/* A point on a unit ball that rests on the surface is in a direction with a cosine's density. */
static void scatter(const double normal[3], double out[3]) {
    double y = 2 * random_unit() - 1, angle = 2 * PI * random_unit(), radius = sqrt(1 - y * y);
    const double on_ball[3] = {radius * cos(angle), y, radius * sin(angle)};
    for (int k = 0; k < 3; k++) out[k] = normal[k] + on_ball[k];
    normalize(out);
}

static double lamp_light(const room *r, const double at[3], const double normal[3]) {
    double towards[3] = {r->lamp[0] - at[0], r->lamp[1] - at[1], r->lamp[2] - at[2]};
    double distance = normalize(towards), cosine = dot(towards, normal);
    if (r->intensity == 0 || cosine <= 0 || trace(r, at, towards).distance < distance) return 0;
    return r->intensity * cosine / (distance * distance * PI);
}

static void add_path(const room *r, double direction[3], double sum[3]) {
    double at[3] = {r->eye[0], r->eye[1], r->eye[2]}, kept[3] = {1, 1, 1};
    for (int bounce = 0;; bounce++) {
        hit h = trace(r, at, direction);
        for (int c = 0; c < 3; c++) sum[c] += kept[c] * (h.box ? h.box->glow : 1);
        if (!h.box) return;
        for (int k = 0; k < 3; k++) at[k] += h.distance * direction[k] + LIFT * h.normal[k];
        double lamp = lamp_light(r, at, h.normal);
        for (int c = 0; c < 3; c++) sum[c] += (kept[c] *= h.box->colour[c]) * lamp;
        double survival = bounce < BOUNCES_BEFORE_ROULETTE
                              ? 1
                              : fmin(2 * fmax(fmax(kept[0], kept[1]), kept[2]), 1);
        if (random_unit() >= survival) return;
        for (int c = 0; c < 3; c++) kept[c] /= survival;
        scatter(h.normal, direction);
    }
}

static bool read_numbers(double *out, int count) {
    char word[64];
    for (int i = 0; i < count; i++) {
        if (scanf("%63s", word) != 1) return false;
        out[i] = strtod(word, NULL);
    }
    return true;
}

static bool read_room(room *r) {
    if (!read_numbers(r->eye, 3) || !read_numbers(r->target, 3) || !read_numbers(&r->fov_deg, 1) ||
        !read_numbers(r->lamp, 3) || !read_numbers(&r->intensity, 1))
        return false;
    for (box *b = r->boxes; r->count < MOST_BOXES && read_numbers(b->low, 3); b++, r->count++) {
        if (!read_numbers(b->high, 3) || !read_numbers(&b->turn_deg, 1) ||
            !read_numbers(b->colour, 3) || !read_numbers(&b->glow, 1))
            return false;
        b->cosine = cos(b->turn_deg * PI / 180);
        b->sine = sin(b->turn_deg * PI / 180);
    }
    return r->count < MOST_BOXES;
}

/* (x, y) is from the middle of the picture, in halves of its height. */
static void aim(const room *r, double x, double y, double out[3]) {
    double ahead[3] = {r->target[0] - r->eye[0], r->target[1] - r->eye[1],
                       r->target[2] - r->eye[2]};
    normalize(ahead);
    double right[3] = {-ahead[2], 0, ahead[0]}, scale = tan(r->fov_deg * PI / 360);
    normalize(right);
    const double up[3] = {-right[2] * ahead[1], right[2] * ahead[0] - right[0] * ahead[2],
                          right[0] * ahead[1]};
    for (int k = 0; k < 3; k++) out[k] = ahead[k] + scale * (x * right[k] + y * up[k]);
    normalize(out);
}

int main(int argc, char **argv) {
    static room r;
    if (argc != 4 || !read_room(&r)) {
        fputs("Usage: path_tracer WIDTH HEIGHT PATHS < ROOM > LIGHT.pfm\n", stderr);
        return EXIT_FAILURE;
    }
    double width = strtod(argv[1], NULL), height = strtod(argv[2], NULL),
           paths = strtod(argv[3], NULL);
    printf("PF\n%.0f %.0f\n-1.0\n", width, height);
    for (int row = 0; row < height; row++) {
        for (int column = 0; column < width; column++) {
            double sum[3] = {0}, direction[3];
            for (int i = 0; i < paths; i++) {
                double x = column + random_unit(), y = row + random_unit();
                aim(&r, (2 * x - width) / height, 2 * y / height - 1, direction);
                add_path(&r, direction, sum);
            }
            fwrite((float[]){(float)(sum[0] / paths), (float)(sum[1] / paths),
                             (float)(sum[2] / paths)},
                   sizeof(float), 3, stdout);
        }
    }
    return EXIT_SUCCESS;
}
