/* How a view is refused: the error says why, and the field is named for programs too. */
#ifndef COMPOSE_REFUSAL_H
#define COMPOSE_REFUSAL_H

#include "model/base/failure.h"

typedef struct refusal {
    adj_error *error; /* may be NULL */
    const char *field;
} refusal;

/* The format says what follows the field's name and a colon. */
#define refuse(r, name, ...) \
    ((r)->field = (name), fail_with((r)->error, ADJ_ERROR_ARGUMENT, name ": " __VA_ARGS__))

#endif
