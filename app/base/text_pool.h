/* Copies of texts that last as long as the pool, so that a struct which points at them can be
 * copied freely. Start it zeroed. */
#ifndef BASE_TEXT_POOL_H
#define BASE_TEXT_POOL_H

enum { POOL_BUCKETS = 256 };

typedef struct text_pool {
    struct pooled_text *buckets[POOL_BUCKETS];
} text_pool;

/* Equal texts get the same address. NULL stays NULL, and so becomes any text if there is no memory.
 */
const char *keep_text(text_pool *pool, const char *text);
void free_text_pool(text_pool *pool);

#endif
