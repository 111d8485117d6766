/* Memory that grows on demand and is kept from frame to frame. */
#ifndef ADJ_BASE_BUFFER_H
#define ADJ_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct buffer {
    void *data;
    size_t capacity_bytes;
} buffer;

/* Grows to exactly `bytes`, keeping the first `kept_bytes`. On failure the buffer is unchanged. */
bool adj_buffer_grow(buffer *b, size_t bytes, size_t kept_bytes);
void adj_buffer_free(buffer *b);

/* Asks for half as much again, so that a frame a little busier than the last does not allocate. */
static inline bool buffer_reserve(buffer *b, size_t bytes, size_t kept_bytes) {
    return bytes <= b->capacity_bytes || adj_buffer_grow(b, bytes + bytes / 2, kept_bytes);
}

#endif
