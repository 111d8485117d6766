/* A benchmark's results, as a table or JSON, and beside those of an earlier run. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "json.h"
#include "view/picture.h"

typedef struct timings {
    double *frame_ms;
    size_t count;
    uint32_t size[2];
    double load_ms;
    double stages_ms[STAGE_COUNT], present_ms; /* summed over the frames, like the totals */
    adj_stats totals, last;
    bool presented;
} timings;

json_t *read_earlier_run(const char *path, adj_error *f);
void report_timings(const picture *p, const bench_options *options, timings *t,
                    const json_t *earlier);

#endif
