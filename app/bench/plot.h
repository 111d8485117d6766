/* A benchmark's times as an SVG. `earlier` may be NULL. */
#ifndef BENCH_PLOT_H
#define BENCH_PLOT_H

#include "base/text_buffer.h"
#include "results.h"

/* Each frame, stacked by pass. */
void plot_frames(const json_t *run, const timings *t, const json_t *earlier, text_buffer *svg);

/* A bar for each scene, stacked by pass. */
void plot_suite(const json_t *suite, const json_t *earlier, text_buffer *svg);

#endif
