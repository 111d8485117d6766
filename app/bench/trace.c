#include "trace.h"

/* A shorter gap between two jobs is the taking of the next, and not a wait. */
#define LEAST_WAIT_MS 0.005

/* `more` is empty, or further members, with a comma before them. Both ends are rounded to the
 * nanosecond, so that events which nest still do. */
static void add_event(trace *t, const char *name, const char *category, uint32_t thread,
                      double start_ms, double end_ms, const char *more) {
    double start_ns = round(1e6 * (start_ms - t->origin_ms)),
           end_ns = round(1e6 * (end_ms - t->origin_ms));
    append_text(&t->text,
                ",\n{\"name\":\"%s\",\"cat\":\"%s\",\"ph\":\"X\",\"pid\":1,\"tid\":%u,\"ts\":%.3f,"
                "\"dur\":%.3f%s}",
                name, category, thread, start_ns / 1000, (end_ns - start_ns) / 1000, more);
}

static void add_span(trace *t, const adj_span *span) {
    char more[96] = "";
    bool is_job = span->job && strcmp(span->job, "wait") != 0;
    if (is_job)
        snprintf(more, sizeof more, ",\"args\":{\"pass\":\"%s\",\"index\":%u}", span->pass,
                 span->index);
    const char *category = span->job ? "wait" : "pass";
    add_event(t, span->job ? span->job : span->pass, is_job ? "job" : category, span->thread,
              span->start_ms, span->end_ms, more);
}

/* The renderer reports thread 0's waits. Any other thread waits whenever it has no job. */
static void add_lane(trace *t, const span_lane *lane, uint32_t thread) {
    for (size_t i = 0; i < lane->count; i++) {
        const adj_span *span = &lane->spans[i];
        if (thread > 0 && i > 0 && span->start_ms - span[-1].end_ms > LEAST_WAIT_MS)
            add_event(t, "wait", "wait", thread, span[-1].end_ms, span->start_ms, "");
        add_span(t, span);
    }
    t->text.out_of_memory |= lane->out_of_memory;
}

void add_to_trace(trace *t, const timings *frames, const span_log *spans) {
    if (!t->text.length) {
        t->origin_ms = 1000 * frames->frames[0].start_s;
        append_text(&t->text, "{\"displayTimeUnit\":\"ms\",\"traceEvents\":[\n"
                              "{\"name\":\"process_name\",\"ph\":\"M\",\"pid\":1,\"tid\":0,"
                              "\"args\":{\"name\":\"adjugate\"}}");
    }
    for (; t->threads_named < frames->totals.threads; t->threads_named++)
        append_text(&t->text,
                    ",\n{\"name\":\"thread_name\",\"ph\":\"M\",\"pid\":1,\"tid\":%u,\"args\":{"
                    "\"name\":\"thread %u\"}}",
                    t->threads_named, t->threads_named);
    for (size_t i = 0; i < frames->count; i++) {
        char more[64];
        double start_ms = 1000 * frames->frames[i].start_s;
        snprintf(more, sizeof more, ",\"args\":{\"index\":%u}", (unsigned)i);
        add_event(t, "frame", "frame", 0, start_ms, start_ms + frames->frames[i].total_ms, more);
    }
    for (uint32_t i = 0; i < frames->totals.threads; i++) add_lane(t, &spans->lanes[i], i);
}

void finish_trace(trace *t) { append_text(&t->text, "\n]}\n"); }
