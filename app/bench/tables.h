/* A benchmark's results as text, beside those of an earlier run if there is one. */
#ifndef BENCH_TABLES_H
#define BENCH_TABLES_H

#include "results.h"

void print_results(json_t *results, const json_t *earlier);

#endif
