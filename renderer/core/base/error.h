/* Tells the caller which field is wrong, and why. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "adjugate.h"

/* Fills in `error`, if it is given. */
__attribute__((format(printf, 3, 4))) void adj_describe_error(adj_error *error, adj_status status,
                                                              const char *format, ...);

/* The same, as an expression whose value is the status. */
#define FAIL(error, status, ...) (adj_describe_error(error, status, __VA_ARGS__), (status))
#define WRONG(error, ...) FAIL(error, ADJ_ERROR_ARGUMENT, __VA_ARGS__)

/* For a status that says it all. */
static inline adj_status with_status_text(adj_error *error, adj_status status) {
    return status == ADJ_OK ? status : FAIL(error, status, "%s", adj_status_text(status));
}

/* `prefix` goes before "width" or "height". */
adj_status adj_check_size(uint32_t width, uint32_t height, const char *prefix, adj_error *error);

/* A value of an enum, which must be no more than `last`. */
typedef struct named_choice {
    const char *field;
    unsigned value, last;
} named_choice;

adj_status adj_check_choices(const named_choice *choices, size_t count, adj_error *error);

#endif
