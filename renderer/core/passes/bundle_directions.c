#include "bundle_directions.h"

#include "core/base/elementary.h"
#include "core/objects/panorama.h"
#include "sobol.h"

#include <string.h>

static const float *cell_radiance(const adj_environment *e, int row, int column, bool opposite) {
    static const float black[3];
    if (!e) return black;
    return opposite ? e->cells[COARSE_ROWS - 1 - row][(column + PDF_COLUMNS / 2) % PDF_COLUMNS]
                    : e->cells[row][column];
}

/* Half goes by brightness and half is even, since bounced light may come from anywhere. */
void adj_make_direction_pdf(const adj_environment *e, direction_pdf *pdf) {
    pdf->environment = e;
    float mean = 1e-20f;
    for (int row = 0; row <= PDF_ROWS; row++) {
        float direction[3];
        adj_panorama_direction(0, (double)row / COARSE_ROWS, direction);
        pdf->row_heights[row] = direction[1];
    }
    for (int i = 0; i < PDF_ROWS * PDF_COLUMNS; i++) {
        int row = i / PDF_COLUMNS, column = i % PDF_COLUMNS;
        pdf->densities[row][column] =
            dot3(cell_radiance(e, row, column, false), (float[]){1, 1, 1}) +
            dot3(cell_radiance(e, row, column, true), (float[]){1, 1, 1});
        mean += pdf->densities[row][column] * (pdf->row_heights[row] - pdf->row_heights[row + 1]) /
                PDF_COLUMNS;
    }
    pdf->total_weight = 0;
    for (int row = 0; row < PDF_ROWS; row++) {
        float sum = 0;
        for (int column = 0; column < PDF_COLUMNS; column++) {
            pdf->densities[row][column] = 1 + pdf->densities[row][column] / mean;
            sum += pdf->densities[row][column];
        }
        pdf->row_weights[row] =
            sum * (pdf->row_heights[row] - pdf->row_heights[row + 1]) / PDF_COLUMNS;
        pdf->total_weight += pdf->row_weights[row];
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

/* Sixteen iterations take the next 64 points, shuffled, so that those of one iteration are
 * unrelated. It is a Fisher-Yates shuffle, on a linear congruential generator. */
uint32_t adj_shuffled_place(uint32_t index) {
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

void adj_aim_bundle(const direction_pdf *pdf, uint32_t place, bundle *b) {
    float point[2];
    sobol_point(place, SEQUENCE_OF_BUNDLES, point);
    int row = choose(pdf->row_weights, PDF_ROWS, &point[0]),
        column = choose(pdf->densities[row], PDF_COLUMNS, &point[1]);
    double x, z,
        y = pdf->row_heights[row] + (pdf->row_heights[row + 1] - pdf->row_heights[row]) * point[0],
        radius = sqrt(max_d(1 - y * y, 0));
    adj_circle(((float)column + point[1]) / PDF_COLUMNS - 0.5, &x, &z);
    memcpy(b->axis, (float[]){(float)(x * radius), (float)y, (float)(z * radius)}, sizeof b->axis);
    b->solid_angle = 2 * PI * pdf->total_weight / pdf->densities[row][column] / BUNDLES;
    for (int side = 0; side < 2; side++)
        memcpy(b->radiance[side], cell_radiance(pdf->environment, row, column, side),
               sizeof *b->radiance);
}
