/* The key is all the light above a ceiling, in the cells around the brightest one. */
#include "key_light.h"

#include "panorama.h"

#define CEILING 3.0f      /* times the mean radiance */
#define KEY_REACH 0.92f   /* the cosine of 23 degrees; a wider light is not one direction */
#define LEAST_SHARE 0.15f /* of all the light */

/* Times the mean. No blurred level can reach it, so only a mirror's view of a sun is clamped. */
#define MOST_PEAK 4096.0f

typedef struct cell {
    float direction[3], solid_angle;
} cell;

static float brightness(const float rgb[3]) { return (rgb[0] + rgb[1] + rgb[2]) / 3; }

static cell cell_at(double column, double row, uint32_t columns, uint32_t rows) {
    cell c;
    adj_panorama_direction((column + 0.5) / columns, (row + 0.5) / rows, c.direction);
    c.solid_angle = sqrtf(c.direction[0] * c.direction[0] + c.direction[2] * c.direction[2]) * 2 *
                    PI * PI / (float)columns / (float)rows;
    return c;
}

typedef struct moments {
    double power[3], vector[3], total, below_peak;
} moments;

/* The direction comes from the pixels themselves, since a sun is smaller than a cell. */
static void add_cell(const adj_environment_desc *d, uint32_t column, uint32_t row, float ceiling,
                     float peak, moments *m) {
    uint32_t left = column * d->width / (2 * FINE_ROWS), top = row * d->height / FINE_ROWS;
    for (uint32_t y = top; y < (row + 1) * d->height / FINE_ROWS; y++) {
        for (uint32_t x = left; x < (column + 1) * d->width / (2 * FINE_ROWS); x++) {
            float value =
                brightness((float[]){panorama_value(d, x, y, 0), panorama_value(d, x, y, 1),
                                     panorama_value(d, x, y, 2)});
            if (value <= ceiling) continue;
            cell c = cell_at(x, y, d->width, d->height);
            for (int k = 0; k < 3; k++)
                m->vector[k] += (value - ceiling) * c.solid_angle * c.direction[k];
            m->total += (value - ceiling) * c.solid_angle;
            m->below_peak += (min_f(value, peak) - ceiling) * c.solid_angle;
        }
    }
}

static moments measure_key(const adj_environment_desc *d, fine_grid grid, const float middle[3],
                           float ceiling, float peak, bool take) {
    moments m = {0};
    for (uint32_t i = 0; i < 2 * FINE_ROWS * FINE_ROWS; i++) {
        uint32_t row = i / (2 * FINE_ROWS), column = i % (2 * FINE_ROWS);
        float *rgb = grid[row][column], excess = 1 - ceiling / max_f(brightness(rgb), ceiling);
        cell c = excess > 0 ? cell_at(column, row, 2 * FINE_ROWS, FINE_ROWS) : (cell){0};
        if (dot3(c.direction, middle) < KEY_REACH) continue;
        for (int k = 0; k < 3; k++) m.power[k] += rgb[k] * excess * c.solid_angle;
        if (take)
            for (int k = 0; k < 3; k++) rgb[k] *= 1 - excess;
        if (!take) add_cell(d, column, row, ceiling, peak, &m);
    }
    return m;
}

/* Returns the mean radiance. */
static float find_brightest(fine_grid grid, float direction[3]) {
    double sum = 0;
    uint32_t best[2] = {0, 0};
    for (uint32_t row = 0; row < FINE_ROWS; row++) {
        float solid_angle = cell_at(0, row, 2 * FINE_ROWS, FINE_ROWS).solid_angle;
        for (uint32_t column = 0; column < 2 * FINE_ROWS; column++) {
            sum += brightness(grid[row][column]) * solid_angle;
            if (brightness(grid[row][column]) <= brightness(grid[best[1]][best[0]])) continue;
            best[0] = column;
            best[1] = row;
        }
    }
    adj_panorama_direction((best[0] + 0.5) / (2 * FINE_ROWS), (best[1] + 0.5) / FINE_ROWS,
                           direction);
    return max_f((float)sum / (4 * PI), 1e-12f);
}

void adj_take_key_light(const adj_environment_desc *d, fine_grid grid, adj_environment *e) {
    float middle[3], mean = find_brightest(grid, middle), ceiling = CEILING * mean;
    e->peak = mean;
    for (size_t i = 0; i < 3 * (size_t)d->width * d->height; i++)
        e->peak = max_f(d->pixels[i], e->peak);
    e->peak = min_f(e->peak, MOST_PEAK * mean);
    moments m = {0};
    for (int step = 0; step < 3; step++) { /* the cone moves to the middle of the light */
        m = measure_key(d, grid, middle, ceiling, e->peak, false);
        if (m.total > 0)
            for (int k = 0; k < 3; k++) middle[k] = (float)(m.vector[k] / m.total);
        m.total = max_d(m.total, 1e-30);
        e->key.softness = sqrtf(max_f(3 * (1 - sqrtf(dot3(middle, middle))), 1e-5f));
        normalize3(middle);
    }
    for (int k = 0; k < 3; k++) e->key.direction[k] = -middle[k];
    if (m.total < LEAST_SHARE * 4 * PI * mean) return;
    e->key.in_mirror = (float)(m.below_peak / m.total);
    measure_key(d, grid, middle, ceiling, e->peak, true);
    for (int k = 0; k < 3; k++)
        e->key.colour[k] = (float)m.power[k] * (1 - e->key.softness * e->key.softness / 3);
}

void adj_environment_direction(const adj_environment *environment, float direction[3]) {
    for (int k = 0; k < 3; k++) direction[k] = environment ? environment->key.direction[k] : 0;
}
