/* Who owns each sample of a rectangle of the frame, and where those triangles' corners are. */
#ifndef OVERLAY_CLOSE_UP_H
#define OVERLAY_CLOSE_UP_H

#include "canvas.h"

#include <adjugate_debug.h>

typedef struct owning_triangle {
    adj_id id;
    double corners[3][3]; /* each (x w, y w, w) */
} owning_triangle;

typedef struct close_up {
    adj_close_up hook; /* with no owners if there is none */
    uint32_t samples;
    uint64_t *sorted_ids; /* of the owners, made for the first triangle */
    size_t id_count;
    owning_triangle *triangles;
    size_t triangle_count;
} close_up;

/* False if there is no memory. */
bool begin_close_up(close_up *c, rect pixels, uint32_t samples);
void end_close_up(close_up *c);

/* For the hook's on_triangle. It keeps those that own a sample. */
void offer_triangle(close_up *c, adj_id id, const double matrix[3][3]);

/* They are offered in the order of their clusters, which can depend on earlier frames. */
void sort_triangles(close_up *c);

static inline rect close_up_area(const close_up *c) {
    return (rect){(int)c->hook.x, (int)c->hook.y, (int)c->hook.width, (int)c->hook.height};
}

/* (x, y) is a pixel of the frame, within the area. */
adj_id owner_at(const close_up *c, int x, int y, uint32_t sample);

#endif
