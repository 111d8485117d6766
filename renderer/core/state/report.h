/* Who a triangle is, and telling the debug hooks what was decided about it. */
#ifndef ADJ_STATE_REPORT_H
#define ADJ_STATE_REPORT_H

#include "layout.h"

INLINE group *groups_of(const worker *w) { return w->scratch[SCRATCH_GROUPS].data; }
INLINE float *rows_of(const worker *w) { return w->scratch[SCRATCH_ROWS].data; }
INLINE const int32_t *row_words(const worker *w) { return w->scratch[SCRATCH_ROWS].data; }

static adj_id identify(const pass *p, uint32_t draw, uint32_t cluster_index, uint32_t triangle) {
    return (adj_id){draw, p->draws[draw].mesh->clusters[cluster_index].primitives[triangle]};
}

static adj_id identify_survivor(const worker *w, uint32_t survivor) {
    return identify(w->pass, w->entry->draw, w->entry->cluster,
                    (uint32_t)w->survivors.corners[survivor] >> 24);
}

/* A cluster's rows are written after its samples, so the newest are known only as survivors. */
static adj_id identify_row(const worker *w, int32_t row) {
    if (row == NO_ROW) return (adj_id){ADJ_NONE, ADJ_NONE};
    if (row >= w->rows_used)
        return identify_survivor(w, (uint32_t)((row - w->rows_used) / w->draw->row_floats));
    uint32_t triangle = (uint32_t)row_words(w)[row + ROW_TRIANGLE];
    return identify(w->pass, groups_of(w)[row_words(w)[row + ROW_GROUP]].draw,
                    triangle / CLUSTER_TRIANGLES, triangle % CLUSTER_TRIANGLES);
}

static void report(const pass *p, adj_square square) {
    const adj_id *only = p->debug.only;
    if (!only || (only->draw == square.id.draw && only->triangle == square.id.triangle))
        p->debug.on_square(p->debug.user, &square);
}

/* A square of the current tile, with its corner in pixels from the tile's. */
static void report_square(const worker *w, uint32_t survivor, adj_level level, adj_verdict verdict,
                          int32_t x, int32_t y, uint32_t covered) {
    int32_t size = level == ADJ_LEVEL_TILE ? TILE : level == ADJ_LEVEL_BLOCK ? BLOCK : QUAD;
    report(w->pass, (adj_square){identify_survivor(w, survivor), level, verdict, w->x + x, w->y + y,
                                 size, size, w->tile, (uint16_t)covered});
}

static void report_box(const worker *w, uint32_t survivor, box b) {
    report(w->pass, (adj_square){identify_survivor(w, survivor), ADJ_LEVEL_BOX, ADJ_SPLIT, b.left,
                                 b.top, b.right - b.left + 1, b.bottom - b.top + 1, w->tile, 0});
}

#endif
