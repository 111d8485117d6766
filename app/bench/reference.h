/* A fixed loop, whose time shows how fast the machine is just now. It must never change, or earlier
 * runs would seem to have been on another machine. */
#ifndef BENCH_REFERENCE_H
#define BENCH_REFERENCE_H

#include <stdint.h>

/* The mean of its milliseconds on that many threads at once. */
double time_reference_loop(uint32_t threads);

/* Keeps that many threads running for a moment, or as many as there are cores. Returns the
 * processor time that they got, as a share of what an idle machine would have given them. */
double find_processor_share(uint32_t threads);

#endif
