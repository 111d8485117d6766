/* bench --suite: a fixed list of built-in scenes and settings, and one score. */
#ifndef BENCH_SUITE_H
#define BENCH_SUITE_H

#include "results.h"
#include "trace.h"

/* Fails if an option is given that would change the suite's work. */
bool check_suite_options(const settings *s, failure *f);

/* `traced` may be NULL. NULL on failure. */
json_t *run_suite(const settings *s, trace *traced, failure *f);

#endif
