/* Text that grows as it is printed. Start it zeroed, and free its data. */
#ifndef BASE_TEXT_BUFFER_H
#define BASE_TEXT_BUFFER_H

#include "messages.h"

typedef struct text_buffer {
    char *data;
    size_t length, capacity;
    bool out_of_memory; /* some of it is missing */
} text_buffer;

/* One call prints at most 1023 bytes. */
PRINTF_LIKE(2) void append_text(text_buffer *text, const char *format, ...);

#endif
