/* Who a triangle is, and telling the debug hooks what was decided about it. */
#ifndef ADJ_STATE_HOOKS_H
#define ADJ_STATE_HOOKS_H

#include "tile.h"

static inline adj_id identify(const pass *p, uint32_t draw, uint32_t cluster_index,
                              uint32_t triangle) {
    return (adj_id){draw, *primitive_of(p->draws[draw].mesh, cluster_index, triangle)};
}

static inline adj_id identify_row(const pass *p, const tile_samples *s, int32_t row) {
    if (row == NO_ROW) return (adj_id){ADJ_NONE, ADJ_NONE};
    uint32_t triangle = (uint32_t)row_words(s)[row + ROW_TRIANGLE];
    return identify(p, group_draws(s)[row_words(s)[row + ROW_GROUP]], triangle / CLUSTER_TRIANGLES,
                    triangle % CLUSTER_TRIANGLES);
}

static inline void report(const pass *p, adj_square square) {
    const adj_id *only = p->debug.only;
    if (!only || (only->draw == square.id.draw && only->triangle == square.id.triangle))
        p->debug.on_square(p->debug.user, &square);
}

#endif
