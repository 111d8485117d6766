/* A file in pieces, which all the threads read at once. */
#ifndef MODEL_READ_TEXT_PIECES_H
#define MODEL_READ_TEXT_PIECES_H

#include "model/read/shared/loader.h"

typedef struct piece {
    span data;
    size_t index;
    const char *problem, *problem_at; /* the first, for a thread cannot refuse */
} piece;

/* It is false. */
static inline bool complain(piece *p, const char *at, const char *problem) {
    if (!p->problem) *p = (piece){p->data, p->index, problem, at};
    return false;
}

typedef struct pieces {
    piece *items;
    size_t count;
    const char *text; /* from which lines are counted; NULL for binary data */
} pieces;

/* Each piece is whole lines. */
pieces cut_text(loader *l, span text);

/* Refuses the file with its first problem. Progress moves from where it is to `progress`. */
void read_pieces(loader *l, pieces all, void (*read)(void *context, piece *p), void *context,
                 float progress);

#endif
