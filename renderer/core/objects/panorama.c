#include "panorama.h"

#include "core/base/elementary.h"
#include "core/base/scalar.h"

#include <string.h>

void adj_panorama_direction(double across, double down, float direction[3]) {
    double x, y, z, radius;
    adj_circle(down / 2, &y, &radius);
    adj_circle(across - 0.5, &x, &z);
    direction[0] = (float)(x * radius);
    direction[1] = (float)y;
    direction[2] = (float)(z * radius);
}

static double height_at(double down) {
    double y, radius;
    adj_circle(down / 2, &y, &radius);
    return y;
}

/* A pixel that straddles cells is shared exactly, or a small lamp would gain or lose power. */
void adj_panorama_average(const adj_environment_desc *d, uint32_t row, uint32_t rows,
                          float (*rgb)[3]) {
    double top = (double)row / rows, bottom = (row + 1.0) / rows;
    uint32_t columns = 2 * rows;
    memset(rgb, 0, columns * sizeof *rgb);
    for (uint32_t y = row * d->height / rows; y * rows < (row + 1) * d->height; y++) {
        double band = height_at(max_d(top, (double)y / d->height)) -
                      height_at(min_d(bottom, (y + 1.0) / d->height));
        float scale = (float)(band / (height_at(top) - height_at(bottom)) / d->width);
        for (uint32_t column = 0; column < columns; column++) {
            uint32_t left = column * d->width, right = left + d->width;
            for (uint32_t x = left / columns; x * columns < right; x++) {
                float share =
                    scale * (float)(min_u(right, (x + 1) * columns) - max_u(left, x * columns));
                for (size_t c = 0; c < 3; c++) rgb[column][c] += share * panorama_value(d, x, y, c);
            }
        }
    }
}

/* (x, y) is in pixels from the centre of the first, and may be up to a turn too far right. */
static void interpolate(const adj_environment_desc *d, double x, double y, float rgb[3]) {
    uint32_t left = (uint32_t)x, top = (uint32_t)y, bottom = min_u(top + 1, d->height - 1);
    float across = (float)(x - left), down = (float)(y - top);
    left %= d->width;
    uint32_t right = left + 1 < d->width ? left + 1 : 0;
    for (size_t c = 0; c < 3; c++) {
        float above = (1 - across) * panorama_value(d, left, top, c) +
                      across * panorama_value(d, right, top, c);
        float below = (1 - across) * panorama_value(d, left, bottom, c) +
                      across * panorama_value(d, right, bottom, c);
        rgb[c] = (1 - down) * above + down * below;
    }
}

void adj_panorama_sample(const adj_environment_desc *d, const float direction[3],
                         float rgb[MIRRORS][3]) {
    double radius = sqrtf(direction[0] * direction[0] + direction[2] * direction[2]);
    double around = adj_turns(direction[0], direction[2]),
           down = 2 * adj_turns(direction[1], radius);
    for (int mirror = 0; mirror < MIRRORS; mirror++) {
        double turns = mirror & 1 ? 0.5 - around : around;
        double x = (1.5 + (mirror & 4 ? -turns : turns)) * d->width - 0.5;
        double y = (mirror & 2 ? 1 - down : down) * d->height - 0.5;
        interpolate(d, x, max_d(y, 0), rgb[mirror]);
    }
}
