#include "stats.h"

#include "pass_palette.h"

#include "base/messages.h"
#include "base/statistics.h"

#include <string.h>

void record_frame(frame_history *h, double frame_ms) {
    h->frame_ms[h->count++ % HISTORY_FRAMES] = frame_ms;
}

static void draw_graph(const canvas *c, rect area, const frame_history *h, uint32_t shown,
                       double p99_ms) {
    area = (rect){area.x, area.y + 2, area.width, area.height - 6};
    double pixels_per_ms = area.height / (1.25 * p99_ms + 1e-6);
    fill_rect(c, area, faded(WHITE, 0.06f));
    for (uint32_t age = 0; age < shown; age++) {
        int height = (int)fmin(
            h->frame_ms[(h->count - 1 - age) % HISTORY_FRAMES] * pixels_per_ms + 1, area.height);
        int right = area.width - (int)age * area.width / HISTORY_FRAMES;
        int left = area.width - (int)(age + 1) * area.width / HISTORY_FRAMES;
        fill_rect(c, (rect){area.x + left, area.y + area.height - height, right - left, height},
                  SKY_BLUE);
    }
    fill_rect(c,
              (rect){area.x, area.y + area.height - (int)(p99_ms * pixels_per_ms), area.width, 1},
              WHITE);
}

void add_pass_keys(panel *p, const adj_stats *stats) {
    if (stats->pose_ms > 0) add_key(p, ink_of_pass("pose"), "pose\t%.2f ms", stats->pose_ms);
    for (const adj_pass_stats *pass = stats->passes; pass < stats->passes + stats->pass_count;
         pass++)
        add_key(p, ink_of_pass(pass->name), "%s\t%.2f ms", pass->name, pass->ms);
}

void draw_stats(const debug_report *s, const canvas *c) {
    const adj_stats *n = &s->stats;
    const frame_history *h = s->times;
    uint32_t shown = h->count < HISTORY_FRAMES ? h->count : HISTORY_FRAMES;
    double sorted[HISTORY_FRAMES];
    if (!shown) return;
    memcpy(sorted, h->frame_ms, sizeof sorted);
    double median = percentile(sorted, shown, 0.5), p99 = percentile(sorted, shown, 0.99);
    float scale = h->scale > 0 ? h->scale : 1;
    panel p = {.least_width = 10};
    add_heading(&p, "%.0f fps\tmedian %.1f ms", h->fps > 0 ? h->fps : 1000 / median, median);
    const panel_row *graph = add_space(&p, 2);
    add_key(&p, WHITE, "p99\t%.1f ms", p99);
    add_heading(&p, "this frame\t%.1f ms", h->frame_ms[(h->count - 1) % HISTORY_FRAMES]);
    add_key(&p, ink_of_pass("serial"), "serial\t%.2f ms", n->serial_ms);
    add_pass_keys(&p, n);
    add_text(&p, "the picture's stages");
    add_key(&p, 0, "   bin\t%.2f ms", n->bin_ms);
    add_key(&p, 0, "   raster\t%.2f ms", n->raster_ms);
    add_key(&p, 0, "   shade\t%.2f ms", n->shade_ms);
    add_key(&p, 0, "   resolve\t%.2f ms", n->resolve_ms);
    add_heading(&p, "triangles\t%s", group_digits(n->triangles).text);
    add_text(&p, "culled\t%s", group_digits(n->triangles - n->triangles_drawn).text);
    add_text(&p, "drawn\t%s", group_digits(n->triangles_drawn).text);
    add_text(&p, "active tiles\t%u of %u", n->active_tiles, n->tiles);
    add_text(&p, "pixels tested\t%s", group_digits(n->pixels_tested).text);
    add_text(&p, "pixels covered\t%s", group_digits(n->pixels_covered).text);
    add_heading(&p, "%u thread%s, %s\t%d×%d", n->threads, n->threads == 1 ? "" : "s",
                isa_names[n->isa], (int)lroundf(scale * (float)s->width),
                (int)lroundf(scale * (float)s->height));
    if (s->debug.traversal) add_text(&p, "traversal\t%s", traversal_names[s->debug.traversal]);
    if (scale < 1) add_key(&p, YELLOW, "render scale\t%.0f%%", 100 * h->scale);
    draw_panel(c, &p, (anchor){0, 0});
    draw_graph(c, graph->area, h, shown, p99);
}
