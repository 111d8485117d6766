/* Exact coverage of a tile by rows: for far triangles, and for the scanline traversal. */
#ifndef ADJ_RASTER_SPANS_H
#define ADJ_RASTER_SPANS_H

#include "adjugate_debug.h"
#include "exact.h"

/* Here a sample is inside an edge when its value is >= 0: the tie rule is already in `c`.
 * (x, y) is the centre of the square's first pixel. */
adj_verdict adj_classify_square(const edge edges[3], int32_t x, int32_t y, int32_t size,
                                int samples);

/* For each row from `first` to `last`, sets bit i if sample i is covered. (x, y) is the sample of
 * the tile's first pixel. Returns how many samples it tested. */
uint32_t adj_tile_spans(const edge edges[3], int32_t x, int32_t y, int32_t first, int32_t last,
                        uint64_t rows[ADJ_TILE_SIZE]);

#endif
