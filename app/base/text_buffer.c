#include "text_buffer.h"

#include <stdlib.h>
#include <string.h>

void append_text(text_buffer *text, const char *format, ...) {
    char more[1024];
    PRINT_ARGUMENTS(more, format);
    size_t length = strlen(more);
    if (text->length + length >= text->capacity) {
        size_t capacity = 2 * text->capacity + sizeof more;
        char *grown = text->out_of_memory ? NULL : realloc(text->data, capacity);
        text->out_of_memory = !grown;
        if (!grown) return;
        text->data = grown;
        text->capacity = capacity;
    }
    memcpy(text->data + text->length, more, length + 1);
    text->length += length;
}
