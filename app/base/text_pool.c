#include "text_pool.h"

#include <stdlib.h>
#include <string.h>

typedef struct pooled_text {
    struct pooled_text *next;
    char text[];
} pooled_text;

const char *keep_text(text_pool *pool, const char *text) {
    if (!text) return NULL;
    for (const pooled_text *t = pool->first; t; t = t->next)
        if (!strcmp(t->text, text)) return t->text;
    size_t size = strlen(text) + 1;
    pooled_text *t = malloc(sizeof *t + size);
    if (!t) return NULL;
    t->next = pool->first;
    pool->first = t;
    return memcpy(t->text, text, size);
}

void free_text_pool(text_pool *pool) {
    for (pooled_text *next; pool->first; pool->first = next) {
        next = pool->first->next;
        free(pool->first);
    }
}
