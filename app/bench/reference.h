/* A fixed loop, whose time shows how fast the machine is just now. It must never change, or earlier
 * runs would seem to have been on another machine. */
#ifndef BENCH_REFERENCE_H
#define BENCH_REFERENCE_H

#include <stdint.h>

/* The mean of its milliseconds on that many threads at once. */
double time_reference_loop(uint32_t threads);

#endif
