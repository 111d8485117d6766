#include "buffer.h"

#include "platform.h"

#include <string.h>

bool adj_buffer_grow(buffer *b, size_t bytes, size_t kept_bytes) {
    if (bytes <= b->capacity_bytes) return true;
    void *data = adj_allocate(bytes, 1);
    if (!data) return false;
    if (kept_bytes) memcpy(data, b->data, kept_bytes);
    adj_free(b->data);
    *b = (buffer){data, bytes};
    return true;
}

void adj_buffer_free(buffer *b) {
    adj_free(b->data);
    *b = (buffer){0};
}
