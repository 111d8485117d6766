/* From the bytes that a terminal sends to keys, the mouse, and its answers to our questions. */
#ifndef TERMINAL_DECODE_H
#define TERMINAL_DECODE_H

#include "viewer/host.h"

typedef enum input_kind {
    INPUT_NOTHING,
    INPUT_EVENT, /* a key going down, or the pointer; its place is as the terminal counts, from 0 */
    INPUT_ATTRIBUTES,  /* with whether it has sixels */
    INPUT_KITTY,       /* with whether it has kitty's graphics */
    INPUT_PIXEL_MOUSE, /* with whether the mouse can be reported in pixels */
    INPUT_CELL_SIZE    /* in the event's x and y */
} input_kind;

typedef struct terminal_input {
    input_kind kind;
    event event;
    bool has_it;
} terminal_input;

/* Returns how many bytes it took, or 0 if more must come. With `is_all`, none will, so a lone
 * escape is the Esc key. */
size_t decode_input(const char *bytes, size_t size, bool is_all, int erase_byte,
                    terminal_input *out);

/* Alt stands in for Ctrl, where a terminal cannot send that. */
key_name name_in_terminal(key k, bool by_place);

#endif
