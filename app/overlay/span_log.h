/* The spans that the renderer reports, kept thread by thread so that none waits for another. */
#ifndef OVERLAY_SPAN_LOG_H
#define OVERLAY_SPAN_LOG_H

#include <adjugate_debug.h>

typedef struct span_lane {
    adj_span *spans; /* in the order that they ended */
    size_t count, capacity;
    bool out_of_memory;
    char to_cache_line[64];
} span_lane;

typedef struct span_log {
    span_lane lanes[ADJ_MAX_THREADS];
    double offset_ms; /* is added to each span's times */
} span_log;

void log_span(span_log *log, const adj_span *span);

/* It keeps its memory. */
void clear_span_log(span_log *log);
void free_span_log(span_log *log);

#endif
