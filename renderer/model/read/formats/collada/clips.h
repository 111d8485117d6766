/* Collada's animations: each clip is one, or all the file's channels are if it has no clips. */
#ifndef MODEL_READ_COLLADA_CLIPS_H
#define MODEL_READ_COLLADA_CLIPS_H

#include "sources.h"

/* A node, and what may move it: the steps of an element, or morph weights. */
typedef struct movable {
    node *node;
    const xml *element;
    const source *weights;
} movable;

void read_clips(collada_file *f, const list *movables, list *animations);

#endif
