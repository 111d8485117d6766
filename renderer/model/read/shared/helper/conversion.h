/* The library's side of the talk with a helper. See protocol.h. */
#ifndef MODEL_READ_HELPER_CONVERSION_H
#define MODEL_READ_HELPER_CONVERSION_H

#include "model/read/shared/loader.h"
#include "protocol.h"

typedef struct helper_program {
    const char *name, *library;
    double limit_s; /* of processor time, so that a busy machine does not make a good file fail */
    const char *likely_cause; /* is said in place of the library's own words, if it is given */
} helper_program;

/* Gives the model as GLB, or no data if the helper cannot be started. */
bytes convert_by_helper(loader *l, helper_program helper, bytes file);

#endif
