#include "text_pool.h"

#include <stdlib.h>
#include <string.h>

typedef struct pooled_text {
    struct pooled_text *next;
    char text[];
} pooled_text;

const char *keep_text(text_pool *pool, const char *text) {
    if (!text) return NULL;
    unsigned hash = 0;
    for (const char *c = text; *c; c++) hash = (31 * hash + (unsigned char)*c) % 65521;
    pooled_text **bucket = &pool->buckets[hash % POOL_BUCKETS];
    for (const pooled_text *t = *bucket; t; t = t->next)
        if (!strcmp(t->text, text)) return t->text;
    size_t size = strlen(text) + 1;
    pooled_text *t = malloc(sizeof *t + size);
    if (!t) return NULL;
    t->next = *bucket;
    *bucket = t;
    return memcpy(t->text, text, size);
}

void free_text_pool(text_pool *pool) {
    for (pooled_text **bucket = pool->buckets; bucket < pool->buckets + POOL_BUCKETS; bucket++) {
        for (pooled_text *next; *bucket; *bucket = next) {
            next = (*bucket)->next;
            free(*bucket);
        }
    }
}
