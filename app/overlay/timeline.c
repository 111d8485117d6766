#include "timeline.h"

#include "pass_palette.h"

#include "stats.h"

#include <string.h>

/* With more threads than this, the lanes share its height. */
enum { MOST_LINES = 12 };

static bool is_work(const adj_span *span) { return span->job && strcmp(span->job, "wait") != 0; }

static double work_ms(const span_lane *lane) {
    double sum = 0;
    for (size_t i = 0; i < lane->count; i++)
        if (is_work(&lane->spans[i])) sum += lane->spans[i].end_ms - lane->spans[i].start_ms;
    return sum;
}

/* Neighbouring jobs take turns at two shades, so that each can be seen. */
static void draw_lane(const canvas *c, rect area, const span_lane *lane, double frame_ms) {
    fill_rect(c, area, faded(WHITE, 0.07f));
    bool dim = false;
    for (size_t i = 0; i < lane->count; i++) {
        const adj_span *span = &lane->spans[i];
        int left = (int)lround(span->start_ms / frame_ms * area.width),
            right = (int)lround(span->end_ms / frame_ms * area.width);
        if (!is_work(span) || right == left) continue;
        fill_rect(c, (rect){area.x + left, area.y, right - left, area.height},
                  faded(ink_of_pass(span->pass), dim ? 0.8f : 1));
        dim = !dim;
    }
}

/* Thread 0 has a span for each whole pass, and the picture's is the last. */
void draw_timeline(const debug_report *s, const canvas *c) {
    const span_lane *lanes = s->spans->lanes;
    if (!lanes[0].count) return;
    double frame_ms = lanes[0].spans[lanes[0].count - 1].end_ms, busy_ms = 0;
    int threads = (int)s->stats.threads;
    for (int i = 0; i < threads; i++) busy_ms += work_ms(&lanes[i]);

    panel p = {.least_width = (int)c->target.width / c->line_height * 11 / 20};
    add_heading(&p, "The last frame, a lane for each thread\t%.1f ms, %.0f%% busy", frame_ms,
                100 * busy_ms / (frame_ms * threads));
    const panel_row *space = add_space(&p, threads < MOST_LINES ? threads : MOST_LINES);
    if (!shows(s->overlays, OVERLAY_STATS)) add_pass_keys(&p, &s->stats);
    draw_panel(c, &p, (anchor){1, 0});
    rect area = space->area;
    for (int i = 0; i < threads; i++) {
        int top = area.height * i / threads, bottom = area.height * (i + 1) / threads,
            gap = bottom - top > 5 ? 2 : 0;
        draw_lane(c, (rect){area.x, area.y + top, area.width, bottom - top - gap}, &lanes[i],
                  frame_ms);
    }
}
