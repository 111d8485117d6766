#include "error.h"

#include <stdarg.h>
#include <stdio.h>

const char *adj_status_text(adj_status status) {
    switch (status) {
    case ADJ_OK: return "no error";
    case ADJ_ERROR_ARGUMENT: return "an argument is missing or out of range";
    case ADJ_ERROR_INDEX: return "a vertex or joint index is out of range";
    case ADJ_ERROR_MEMORY: return "out of memory";
    case ADJ_ERROR_UNSUPPORTED: return "this CPU lacks the instruction set";
    case ADJ_CANCELLED: return "cancelled";
    case ADJ_ERROR_FILE: return "a file cannot be read or written";
    }
    return "unknown status";
}

void adj_describe_error(adj_error *error, adj_status status, const char *format, ...) {
    if (!error) return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

adj_status adj_check_size(uint32_t width, uint32_t height, const char *prefix, adj_error *error) {
    if (width < 1 || width > ADJ_MAX_SIZE)
        return WRONG(error, "%swidth: expected 1 to %d, not %u", prefix, ADJ_MAX_SIZE, width);
    if (height < 1 || height > ADJ_MAX_SIZE)
        return WRONG(error, "%sheight: expected 1 to %d, not %u", prefix, ADJ_MAX_SIZE, height);
    return ADJ_OK;
}

adj_status adj_check_choices(const named_choice *choices, size_t count, adj_error *error) {
    for (const named_choice *c = choices; c < choices + count; c++)
        if (c->value > c->last)
            return WRONG(error, "%s: expected 0 to %u, not %u", c->field, c->last, c->value);
    return ADJ_OK;
}
