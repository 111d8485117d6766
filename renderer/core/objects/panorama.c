#include "panorama.h"

#include "core/base/elementary.h"
#include "core/base/scalar.h"

static float source_value(const adj_environment_desc *d, uint32_t x, uint32_t y, size_t c) {
    return clamp_f(d->pixels[3 * ((size_t)y * d->width + x) + c], 0, 65000);
}

float adj_panorama_peak(const adj_environment_desc *d) {
    float peak = 1e-12f;
    for (size_t i = 0; i < 3 * (size_t)d->width * d->height; i++) peak = max_f(d->pixels[i], peak);
    return peak;
}

void adj_panorama_average(const adj_environment_desc *d, uint32_t column, uint32_t row,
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

/* (x, y) is in pixels from the centre of the first, and may be up to a turn too far right. */
static void interpolate(const adj_environment_desc *d, double x, double y, float rgb[3]) {
    uint32_t left = (uint32_t)x, top = (uint32_t)y, bottom = min_u(top + 1, d->height - 1);
    float across = (float)(x - left), down = (float)(y - top);
    left %= d->width;
    uint32_t right = left + 1 < d->width ? left + 1 : 0;
    for (size_t c = 0; c < 3; c++) {
        float above =
            (1 - across) * source_value(d, left, top, c) + across * source_value(d, right, top, c);
        float below = (1 - across) * source_value(d, left, bottom, c) +
                      across * source_value(d, right, bottom, c);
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
