/* Spans in Chrome's trace-event format, which Perfetto and chrome://tracing open. */
#ifndef BENCH_TRACE_H
#define BENCH_TRACE_H

#include "base/text_buffer.h"
#include "measure.h"

/* Start it zeroed. */
typedef struct trace {
    text_buffer text;
    double origin_ms;
    uint32_t threads_named;
} trace;

/* The frames of one scene, and the spans that they logged. */
void add_to_trace(trace *t, const timings *frames, const span_log *spans);
void finish_trace(trace *t);

#endif
