#include "pieces.h"

#include "model/base/parallel.h"
#include "scan.h"

enum { PIECE_BYTES = 1 << 19 };

pieces cut_text(loader *l, span text) {
    pieces all = {allocate_temporary(l, text.size / PIECE_BYTES + 1, sizeof(piece)),
                  .text = text.data};
    for (const char *at = text.data, *end = at + text.size; at < end; all.count++) {
        size_t left = (size_t)(end - at);
        const char *feed =
            left > PIECE_BYTES ? memchr(at + PIECE_BYTES, '\n', left - PIECE_BYTES) : NULL;
        all.items[all.count] =
            (piece){{at, feed ? (size_t)(feed + 1 - at) : left}, .index = all.count};
        at += all.items[all.count].data.size;
    }
    return all;
}

typedef struct reading {
    loader *loader;
    pieces all;
    void (*read)(void *context, piece *p);
    void *context;
    float from, to;
} reading;

static void read_piece(void *context, size_t index, uint32_t worker) {
    const reading *r = context;
    if (worker == 0)
        r->loader->progress = r->from + (r->to - r->from) * (float)index / (float)r->all.count;
    if (is_wanted(r->loader, worker)) r->read(r->context, &r->all.items[index]);
}

void read_pieces(loader *l, pieces all, void (*read)(void *context, piece *p), void *context,
                 float progress) {
    reading r = {l, all, read, context, l->progress, fmaxf(progress, l->progress)};
    parallel_for(l->request.threads, all.count, read_piece, &r);
    stop_if_cancelled(l);
    for (size_t i = 0; i < all.count; i++) {
        const piece *p = &all.items[i];
        if (p->problem && all.text)
            refuse(l, "line %zu: %s", line_number(all.text, p->problem_at), p->problem);
        if (p->problem) refuse(l, "%s", p->problem);
    }
}
