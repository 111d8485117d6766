/* Reads the JSON of an earlier run, of any release. */
#ifndef BENCH_EARLIER_H
#define BENCH_EARLIER_H

#include "results.h"

/* It must be a suite if, and only if, `suite` is set. NULL on failure. */
json_t *read_earlier_run(const char *path, bool suite, failure *f);

#endif
