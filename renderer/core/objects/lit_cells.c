#include "lit_cells.h"

#include "core/base/scalar.h"

#include <string.h>

/* A JPEG's black may be 1. */
static bool is_cell_black(const adj_texture *t, int32_t column, int32_t row) {
    int32_t left = t->width[0] * column / LIT_CELLS, right = t->width[0] * (column + 1) / LIT_CELLS;
    for (int32_t y = t->height[0] * row / LIT_CELLS; y < t->height[0] * (row + 1) / LIT_CELLS;
         y++) {
        const uint8_t *texels = texture_row(t, 0, y);
        uint32_t all = 0, texel;
        for (int32_t x = left; x < right; x++) {
            memcpy(&texel, texels + 4 * x, sizeof texel);
            all |= texel;
        }
        if (all & 0xfefefe) return false;
    }
    return true;
}

void adj_find_lit_cells(adj_texture *t) {
    enum { LEAST_CELL_TEXELS = 4, LAST = LIT_CELLS - 1 };
    t->has_black_cells = false;
    if (t->linear || min_i(t->width[0], t->height[0]) < LEAST_CELL_TEXELS * LIT_CELLS) return;
    uint8_t *cells = memset(t->lit_cells, 0, sizeof t->lit_cells);
    for (int32_t row = 0; row < LIT_CELLS; row++) {
        for (int32_t column = 0; column < LIT_CELLS; column++) {
            if (is_cell_black(t, column, row)) continue;
            for (int32_t k = 0; k < 9; k++)
                cells[((row + k / 3 - 1) & LAST) * LIT_CELLS + ((column + k % 3 - 1) & LAST)] = 1;
        }
    }
    t->has_black_cells = memchr(cells, 0, (size_t)LIT_CELLS * LIT_CELLS);
}
