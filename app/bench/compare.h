/* Whether a run differs from an earlier one by more than noise. docs/performance.md states the
 * method. */
#ifndef BENCH_COMPARE_H
#define BENCH_COMPARE_H

#include "results.h"

/* Gives the results, of a scene or a suite, their `compare`. It warns of whatever else differs. */
void compare_results(json_t *results, const json_t *earlier, const char *earlier_path);

/* NULL if the suite lacks it. */
const json_t *find_scene(const json_t *suite, const char *name);

#endif
