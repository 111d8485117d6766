/* The one clock of both libraries and the programs. */
#ifndef RENDERER_PLATFORM_CLOCK_H
#define RENDERER_PLATFORM_CLOCK_H

#include <stdint.h>

/* It never goes back, and starts at no particular time. */
uint64_t adj_clock_ns(void);

#endif
