/* The labels that are worked out from a picture's ids. They agree with read_triangles(). */
#ifndef PYTHON_TRIANGLES_H
#define PYTHON_TRIANGLES_H

#include "binding.h"

/* One for each pixel. Either may be NULL. */
typedef struct labels {
    uint32_t *parts;
    float (*barycentrics)[3];
} labels;

/* Of the picture that was drawn last. It needs no GIL. */
adj_status find_labels(const adj_stage *composer, const adj_view *view, const adj_picture *picture,
                       labels out, adj_error *error);

#endif
