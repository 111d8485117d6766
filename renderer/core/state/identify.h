/* Who a triangle or a slot is, and telling the debug hooks about one. */
#ifndef STATE_IDENTIFY_H
#define STATE_IDENTIFY_H

#include "tile.h"

static inline adj_id identify(const pass *p, uint32_t draw, uint32_t cluster_index,
                              uint32_t triangle) {
    return (adj_id){p->draws[draw].id, *primitive_of(p->draws[draw].mesh, cluster_index, triangle)};
}

/* A slot, as its draw and its place in that draw's clusters. */
typedef struct slot_place {
    uint32_t draw, cluster, vertex;
} slot_place;

static inline slot_place place_of_slot(const pass *p, uint32_t slot) {
    uint32_t draw = 0;
    for (uint32_t above = p->frame->draw_count; above - draw > 1;) {
        uint32_t middle = draw + (above - draw) / 2;
        *(p->draws[middle].first_slot <= slot ? &draw : &above) = middle;
    }
    return (slot_place){draw, (slot - p->draws[draw].first_slot) / CLUSTER_VERTICES,
                        slot % CLUSTER_VERTICES};
}

static inline adj_id identify_slot(const pass *p, uint32_t slot) {
    slot_place at = place_of_slot(p, slot);
    return identify(p, at.draw, at.cluster, 2 * at.vertex);
}

/* In its mesh's own space. Returns its w. */
static inline float find_slot_centre(const pass *p, uint32_t slot, float centre[3]) {
    slot_place at = place_of_slot(p, slot);
    const prepared_draw *d = &p->draws[at.draw];
    for (int k = 0; k < 3; k++) centre[k] = cluster_geometry(d, at.cluster)[k][at.vertex];
    return dot3(d->to_clip[3], centre) + d->to_clip[3][3];
}

static inline adj_id identify_record(const pass *p, const tile_samples *s, int32_t record) {
    if (record == NO_RECORD) return (adj_id){ADJ_NONE, ADJ_NONE};
    assert(record >= 0 && record < s->records_used);
    uint32_t triangle = (uint32_t)record_words(s)[record + RECORD_TRIANGLE];
    return identify(p, group_draws(s)[record_words(s)[record + RECORD_GROUP]],
                    triangle / CLUSTER_TRIANGLES, triangle % CLUSTER_TRIANGLES);
}

/* The nearest layer with something to see at a sample; a shadow catcher is not a thing. */
static inline const float *front_layer(const pass *p, const tile_samples *s, uint32_t pixel,
                                       int sample, uint32_t lanes) {
    for (int32_t i = 0; i < s->layer_counts[pixel / lanes]; i++) {
        const float *layer = translucent_layer(s, i, p->samples);
        uint32_t draw = identify_record(p, s, layer_records(layer, sample)[pixel]).draw;
        if (draw != ADJ_NONE && p->draws[draw].lighting != LIGHTING_CATCHER) return layer;
    }
    return s->opaque;
}

static inline bool is_same_id(adj_id a, adj_id b) {
    return a.draw == b.draw && a.triangle == b.triangle;
}

static inline box close_up_box(const adj_close_up *c) {
    return (box){(int32_t)c->x, (int32_t)c->y, (int32_t)(c->x + c->width) - 1,
                 (int32_t)(c->y + c->height) - 1};
}

/* Around the inspected pixel and the close-up. The pass has at least one of them. */
static inline box inspected_box(const pass *p) {
    const adj_inspection *i = p->debug.inspection;
    if (!i) return close_up_box(p->debug.close_up);
    int32_t x = (int32_t)min_u(i->x, ADJ_MAX_SIZE), y = (int32_t)min_u(i->y, ADJ_MAX_SIZE);
    return p->debug.close_up ? join_boxes((box){x, y, x, y}, close_up_box(p->debug.close_up))
                             : (box){x, y, x, y};
}

/* (x, y) is in the tile, or beyond the edge of the picture. */
static inline void report_shortcut(const tile *t, int32_t x, int32_t y, uint8_t shortcut) {
    if (x < t->width && y < t->height)
        t->pass->debug
            .shortcuts[(size_t)(t->y + y) * (size_t)t->pass->width + (size_t)(t->x + x)] |=
            shortcut;
}

static inline void report(const pass *p, adj_square square) {
    const adj_id *only = p->debug.only;
    if (!only || is_same_id(*only, square.id)) p->debug.on_square(p->debug.user, &square);
}

#endif
