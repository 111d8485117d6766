/* Up to 255 colours for some pictures, chosen by median cut (Heckbert, "Color Image Quantization
 * for Frame Buffer Display", 1982). Start it zeroed. */
#ifndef COMMANDS_PALETTE_H
#define COMMANDS_PALETTE_H

#include <adjugate.h>

enum { PALETTE_COLOURS = 255, CELL_BITS = 6, CELLS = 1 << 3 * CELL_BITS };

typedef struct palette {
    struct {
        uint64_t count, sums[3];
    } cells[CELLS];
    uint32_t used[CELLS];
    uint8_t colours[PALETTE_COLOURS][3];
    int colour_count;
    uint8_t nearest[CELLS]; /* one more than a colour, once it is known */
} palette;

/* Of RGBA pixels, those that are at least half opaque. */
void count_colours(palette *p, adj_target picture);
void choose_colours(palette *p);

/* With an ordered dither, which does not crawl from frame to frame. */
uint8_t index_of_pixel(palette *p, const uint8_t pixel[3], uint32_t x, uint32_t y);

#endif
