/* In: exact edges and a tile. Out: a bit for each covered sample.
 *
 * An edge's crossing moves one way only as the rows go down, so a DDA follows it with additions
 * alone: Bresenham's line algorithm, run on the edge value itself. */
#include "spans.h"

static int128 magnitude(int128 x) { return x < 0 ? -x : x; }

adj_verdict adj_classify_square(const edge edges[3], int32_t x, int32_t y, int32_t size,
                                int samples) {
    int32_t half = (size - 1) * SUBPIXELS / 2;
    adj_verdict verdict = ADJ_ACCEPTED;
    for (int i = 0; i < 3; i++) {
        int128 middle = edge_value(edges[i], x + half, y + half);
        int128 reach =
            (magnitude(edges[i].a) + magnitude(edges[i].b)) * (half + sample_spread(samples));
        if (middle + reach < 0) return ADJ_REJECTED;
        if (middle - reach < 0) verdict = ADJ_SPLIT;
    }
    return verdict;
}

/* Counts `outside` samples from the tile's outer side, which is the left if a > 0. */
static uint32_t cut_rows(edge e, int32_t x, int32_t y, int32_t first, int32_t last,
                         uint64_t rows[TILE]) {
    bool from_left = e.a > 0;
    int128 inwards = magnitude(e.a) * SUBPIXELS, downwards = e.b * SUBPIXELS;
    int128 value =
        edge_value(e, x + (from_left ? 0 : (TILE - 1) * SUBPIXELS), y + first * SUBPIXELS);
    uint32_t outside = 0, tests = 0;
    for (int32_t row = first; row <= last; row++, value += downwards, tests++) {
        for (; outside < TILE && value < 0; outside++, tests++) value += inwards;
        for (; outside > 0 && value >= inwards; outside--, tests++) value -= inwards;
        if (outside == TILE)
            rows[row] = 0;
        else
            rows[row] &= from_left ? UINT64_MAX << outside : UINT64_MAX >> outside;
    }
    return tests;
}

uint32_t adj_tile_spans(const edge edges[3], int32_t x, int32_t y, int32_t first, int32_t last,
                        uint64_t rows[TILE]) {
    for (int32_t row = 0; row < TILE; row++)
        rows[row] = row >= first && row <= last ? UINT64_MAX : 0;
    uint32_t tests = 0;
    for (int i = 0; i < 3; i++) tests += cut_rows(edges[i], x, y, first, last, rows);
    return tests;
}
