/* Why something could not be done, in words for the user. */
#ifndef MODEL_BASE_FAILURE_H
#define MODEL_BASE_FAILURE_H

#include "text.h"

#ifdef __MINGW32__
#define PRINTF_LIKE(index) __attribute__((format(__MINGW_PRINTF_FORMAT, index, (index) + 1)))
#else
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#endif
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Fills in the error, if there is one, and returns the status. */
PRINTF_LIKE(3)
static inline adj_status fail_with(adj_error *e, adj_status status, const char *format, ...) {
    if (!e) return status;
    FORMAT_ARGUMENTS(e->text, format);
    adj_make_printable(e->text);
    return e->status = status;
}

/* For a file's fault. It is false. */
#define fail(e, ...) is_ok(fail_with(e, ADJ_ERROR_FILE, __VA_ARGS__))

static inline bool is_ok(adj_status status) { return status == ADJ_OK; }

/* Puts a status from the renderer into words. */
static inline adj_status pass_on(adj_error *e, adj_status status) {
    return status == ADJ_OK ? status : fail_with(e, status, "%s", adj_status_text(status));
}

#endif
