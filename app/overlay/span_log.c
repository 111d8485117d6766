#include "span_log.h"

#include <stdlib.h>

void log_span(span_log *log, const adj_span *span) {
    span_lane *lane = &log->lanes[span->thread];
    if (lane->count == lane->capacity) {
        size_t capacity = 2 * lane->capacity + 4096;
        adj_span *grown =
            lane->out_of_memory ? NULL : realloc(lane->spans, capacity * sizeof *grown);
        lane->out_of_memory = !grown;
        if (!grown) return;
        lane->spans = grown;
        lane->capacity = capacity;
    }
    adj_span *kept = &lane->spans[lane->count++];
    *kept = *span;
    kept->start_ms += log->offset_ms;
    kept->end_ms += log->offset_ms;
}

void clear_span_log(span_log *log) {
    for (int i = 0; i < ADJ_MAX_THREADS; i++) log->lanes[i].count = 0;
}

void free_span_log(span_log *log) {
    for (int i = 0; i < ADJ_MAX_THREADS; i++) free(log->lanes[i].spans);
    *log = (span_log){0};
}
