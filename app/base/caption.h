/* A short text that is passed by value. */
#ifndef BASE_CAPTION_H
#define BASE_CAPTION_H

#include "messages.h"

typedef struct caption {
    char text[256];
} caption;

#define NO_CAPTION ((caption){""})

PRINTF_LIKE(1) static inline caption described(const char *format, ...) {
    caption c;
    PRINT_ARGUMENTS(c.text, format);
    return c;
}

#endif
