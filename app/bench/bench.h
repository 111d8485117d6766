/* adjugate bench: times the same frames that `render` would draw. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "measure.h"

/* Returns an exit status. `shown_on` may be NULL. */
int run_bench(const settings *s, const screen *shown_on);

#endif
