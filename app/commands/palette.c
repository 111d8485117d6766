#include "palette.h"

#include <math.h>
#include <stdlib.h>

/* Some of the used cells. */
typedef struct colour_box {
    size_t first, end;
    double mean[3], spread; /* the last is the weighted sum of squares along its widest axis */
    int axis;
} colour_box;

static uint32_t cell_of(int red, int green, int blue) {
    return (uint32_t)((red >> (8 - CELL_BITS)) << 2 * CELL_BITS |
                      (green >> (8 - CELL_BITS)) << CELL_BITS | blue >> (8 - CELL_BITS));
}

void count_colours(palette *p, adj_target picture) {
    const uint8_t(*pixels)[4] = picture.pixels;
    for (size_t i = 0; i < (size_t)picture.width * picture.height; i++) {
        if (pixels[i][3] < 128) continue;
        uint32_t cell = cell_of(pixels[i][0], pixels[i][1], pixels[i][2]);
        p->cells[cell].count++;
        for (int k = 0; k < 3; k++) p->cells[cell].sums[k] += pixels[i][k];
    }
}

static double level_of(const palette *p, uint32_t cell, int axis) {
    return (double)p->cells[cell].sums[axis] / (double)p->cells[cell].count;
}

/* A cell weighs the root of its count, or a plain backdrop would take most of the colours. */
static colour_box measure_box(const palette *p, size_t first, size_t end) {
    colour_box b = {first, .end = end};
    for (int k = 0; k < 3; k++) {
        double total = 0, sum = 0, squares = 0;
        for (size_t i = first; i < end; i++) {
            double weight = sqrt((double)p->cells[p->used[i]].count),
                   level = level_of(p, p->used[i], k);
            total += weight;
            sum += weight * level;
            squares += weight * level * level;
        }
        b.mean[k] = total > 0 ? sum / total : 0;
        if (end - first < 2 || squares - sum * b.mean[k] <= b.spread) continue;
        b.spread = squares - sum * b.mean[k];
        b.axis = k;
    }
    return b;
}

/* At its mean. Returns where the upper half starts. */
static size_t split_box(palette *p, colour_box b) {
    size_t middle = b.first;
    for (size_t i = b.first; i < b.end; i++) {
        uint32_t cell = p->used[i];
        if (level_of(p, cell, b.axis) >= b.mean[b.axis]) continue;
        p->used[i] = p->used[middle];
        p->used[middle++] = cell;
    }
    return middle;
}

void choose_colours(palette *p) {
    size_t used = 0;
    for (uint32_t cell = 0; cell < CELLS; cell++)
        if (p->cells[cell].count) p->used[used++] = cell;
    colour_box boxes[PALETTE_COLOURS] = {measure_box(p, 0, used)};
    for (p->colour_count = 1; p->colour_count < PALETTE_COLOURS; p->colour_count++) {
        colour_box *widest = boxes;
        for (int i = 1; i < p->colour_count; i++)
            if (boxes[i].spread > widest->spread) widest = &boxes[i];
        if (widest->spread < 1e-3) break;
        size_t middle = split_box(p, *widest);
        boxes[p->colour_count] = measure_box(p, middle, widest->end);
        *widest = measure_box(p, widest->first, middle);
    }
    for (int i = 0; i < 3 * p->colour_count; i++)
        p->colours[i / 3][i % 3] = (uint8_t)(boxes[i / 3].mean[i % 3] + 0.5);
}

static uint8_t nearest_colour(const palette *p, uint32_t cell) {
    int least = INT32_MAX, best = 0;
    for (int i = 0; i < p->colour_count; i++) {
        int distance = 0;
        for (int k = 0; k < 3; k++) {
            int level = (int)((cell >> (2 - k) * CELL_BITS) % (1 << CELL_BITS) * 2 + 1)
                        << (7 - CELL_BITS),
                gap = level - p->colours[i][k];
            distance += gap * gap;
        }
        if (distance < least) best = i;
        if (distance < least) least = distance;
    }
    return (uint8_t)best;
}

uint8_t index_of_pixel(palette *p, const uint8_t pixel[3], uint32_t x, uint32_t y) {
    static const int8_t offsets[2][2] = {{-1, 1}, {2, 0}};
    int levels[3];
    for (int k = 0; k < 3; k++) {
        int level = pixel[k] + offsets[y % 2][x % 2];
        levels[k] = level < 0 ? 0 : level > 255 ? 255 : level;
    }
    uint32_t cell = cell_of(levels[0], levels[1], levels[2]);
    if (!p->nearest[cell]) p->nearest[cell] = nearest_colour(p, cell) + 1;
    return p->nearest[cell] - 1;
}
