#include "plot.h"

#include "compare.h"
#include "overlay/pass_palette.h"

enum {
    WIDTH = 900,
    HEIGHT = 440,
    TOP = 72,
    BOTTOM = HEIGHT - 50,
    RIGHT = WIDTH - 170,
    SCALING_HEIGHT = 300,
    MOST_COLUMNS = 600
};

#define EARLIER_INK "#22262e"

typedef struct chart {
    text_buffer *svg;
    const char *keys[MOST_PASSES + 3]; /* the parts that have been drawn */
    size_t key_count;
    int left;
} chart;

static void add_escaped(text_buffer *svg, const char *text) {
    char printable[1024];
    snprintf(printable, sizeof printable, "%s", text);
    for (const char *at = adj_make_printable(printable); *at; at++)
        append_text(svg, strchr("<>&", *at) ? "&#%d;" : "%c", *at);
}

static void begin_plot(chart *p, const json_t *results, const json_t *run, const char *title,
                       int height) {
    append_text(p->svg,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 "
                "0 %d %d\" font-family=\"sans-serif\" "
                "font-size=\"13\" fill=\"#22262e\">\n<rect width=\"100%%\" height=\"100%%\" "
                "fill=\"#fff\"/>\n"
                "<text x=\"24\" y=\"30\" font-size=\"17\" font-weight=\"bold\">",
                WIDTH, height, WIDTH, height);
    add_escaped(p->svg, title);
    append_text(p->svg,
                "</text>\n<text x=\"24\" y=\"50\" fill=\"#59616d\">Adjugate %s, %.0f×%.0f, %.0f "
                "threads, %s, ",
                text_of(results, "version"), figure(run, NULL, "width"),
                figure(run, NULL, "height"), figure(run, NULL, "threads"), text_of(run, "isa"));
    add_escaped(p->svg, text_of(json_object_get(results, "machine"), "cpu"));
    append_text(p->svg, "</text>\n");
}

static unsigned rgb_of(chart *p, const char *part) {
    size_t i = 0;
    while (i < p->key_count && strcmp(p->keys[i], part) != 0) i++;
    if (i == p->key_count && i < COUNT_OF(p->keys)) p->keys[p->key_count++] = part;
    return ink_of_pass(part) & 0xffffff;
}

/* The keys run upwards, as the parts of a frame are stacked. */
static void end_plot(chart *p, const json_t *earlier) {
    int y = TOP;
    if (earlier) {
        append_text(p->svg,
                    "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"3\" fill=\"" EARLIER_INK
                    "\"/><text x=\"%d\" y=\"%d\">the earlier run</text>\n",
                    RIGHT + 24, y + 5, RIGHT + 46, y + 11);
        y += 30;
    }
    for (size_t i = p->key_count; i-- > 0; y += 22)
        append_text(p->svg,
                    "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"14\" fill=\"#%06x\"/><text "
                    "x=\"%d\" y=\"%d\">%s</text>\n",
                    RIGHT + 24, y, rgb_of(p, p->keys[i]), RIGHT + 46, y + 12, p->keys[i]);
    append_text(p->svg, "</svg>\n");
}

/* 1, 2 or 5 times a power of ten, which divides `most` into at most eight. */
static double round_step(double most) {
    double step = pow(10, floor(log10(fmax(most, 1e-3) / 8)));
    if (most <= 8 * step) return step;
    if (most <= 16 * step) return 2 * step;
    return most <= 40 * step ? 5 * step : 10 * step;
}

/* ---- The frames of one scene ---- */

/* The parts of a frame from the bottom up: the passes from the picture backwards, then the rest. */
static double part_of_frame(const timings *t, const frame_times *frame, uint32_t part,
                            const char **name) {
    static const char *const rest[] = {"pose", "serial", "present"};
    const double rest_ms[] = {frame->pose_ms, frame->serial_ms, frame->present_ms};
    *name =
        part < t->pass_count ? t->pass_names[t->pass_count - 1 - part] : rest[part - t->pass_count];
    return part < t->pass_count ? frame->pass_ms[t->pass_count - 1 - part]
                                : rest_ms[part - t->pass_count];
}

/* With very many frames, a column is the mean of several. */
static void stack_frames(chart *p, const timings *t, double pixels_per_ms) {
    size_t columns = t->count < MOST_COLUMNS ? t->count : MOST_COLUMNS;
    double heights[MOST_COLUMNS] = {0}, width = (double)(RIGHT - p->left) / (double)columns;
    for (uint32_t part = 0; part < t->pass_count + 3; part++) {
        const char *name = "";
        double sum = 0;
        for (size_t i = 0; i < t->count; i++) sum += part_of_frame(t, &t->frames[i], part, &name);
        if (!(sum > 0)) continue;
        append_text(p->svg, "<path shape-rendering=\"crispEdges\" fill=\"#%06x\" d=\"",
                    rgb_of(p, name));
        for (size_t column = 0; column < columns; column++) {
            size_t first = t->count * column / columns, end = t->count * (column + 1) / columns;
            double height = 0;
            for (size_t i = first; i < end; i++)
                height += part_of_frame(t, &t->frames[i], part, &name) * pixels_per_ms /
                          (double)(end - first);
            append_text(p->svg, "M%.2f %.2fH%.2fV%.2fH%.2fz", p->left + width * (double)column,
                        BOTTOM - heights[column], p->left + width * (double)(column + 1),
                        BOTTOM - heights[column] - height, p->left + width * (double)column);
            heights[column] += height;
        }
        append_text(p->svg, "\"/>\n");
    }
}

/* The first releases kept only their median. */
static void trace_earlier_frames(chart *p, const json_t *earlier, double pixels_per_ms) {
    const json_t *frames = json_object_get(earlier, "frames_ms");
    size_t count = json_array_size(frames), columns = count < MOST_COLUMNS ? count : MOST_COLUMNS;
    append_text(p->svg, "<path fill=\"none\" stroke=\"" EARLIER_INK "\" stroke-width=\"1.5\" d=\"");
    if (!count)
        append_text(p->svg, "M%d %.2fH%d", p->left,
                    BOTTOM - figure(earlier, "frame_ms", "median") * pixels_per_ms, RIGHT);
    for (size_t column = 0; column < columns; column++) {
        double y =
            fmax(BOTTOM - json_number_value(json_array_get(frames, count * column / columns)) *
                              pixels_per_ms,
                 TOP);
        if (!column) append_text(p->svg, "M%d %.2f", p->left, y);
        append_text(p->svg, "V%.2fH%.2f", y,
                    p->left + (double)(RIGHT - p->left) * (double)(column + 1) / (double)columns);
    }
    append_text(p->svg, "\"/>\n");
}

void plot_frames(const json_t *run, const timings *t, const json_t *earlier, text_buffer *svg) {
    chart p = {svg, .left = 76};
    char title[400];
    snprintf(title, sizeof title, "%.300s: %.2f ms a frame, %.1f fps", text_of(run, "scene"),
             figure(run, "frame_ms", "median"), figure(run, NULL, "fps"));
    begin_plot(&p, run, run, title, HEIGHT);
    double most = fmax(figure(run, "frame_ms", "max"), fmax(figure(earlier, "frame_ms", "p99"),
                                                            figure(earlier, "frame_ms", "median")));
    double step = round_step(most), frame_step = fmax(round_step((double)t->count), 1);
    int steps = (int)fmax(ceil(most / step), 1);
    double pixels_per_ms = (BOTTOM - TOP) / (steps * step);
    for (int i = 0; i <= steps; i++) {
        double y = BOTTOM - i * step * pixels_per_ms;
        append_text(svg,
                    "<path d=\"M%d %.1fH%d\" stroke=\"#dfe3e8\"/><text x=\"%d\" y=\"%.1f\" "
                    "text-anchor=\"end\">%g ms</text>\n",
                    p.left, y, RIGHT, p.left - 8, y + 4, i * step);
    }
    for (size_t frame = 0; frame < t->count; frame += (size_t)frame_step)
        append_text(svg, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%u</text>\n",
                    p.left + (RIGHT - p.left) * ((double)frame + 0.5) / (double)t->count,
                    BOTTOM + 18, (unsigned)frame);
    append_text(svg,
                "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" fill=\"#59616d\">frame</text>\n",
                (p.left + RIGHT) / 2, BOTTOM + 38);
    stack_frames(&p, t, pixels_per_ms);
    if (earlier) trace_earlier_frames(&p, earlier, pixels_per_ms);
    end_plot(&p, earlier);
}

/* ---- A suite ---- */

static void extend_bar(chart *p, const char *part, double length, double y, double *x) {
    if (length > 0)
        append_text(p->svg,
                    "<rect x=\"%.2f\" y=\"%.1f\" width=\"%.2f\" height=\"26\" fill=\"#%06x\"/>\n",
                    *x, y, length, rgb_of(p, part));
    *x += length;
}

static void draw_bar(chart *p, const json_t *run, const json_t *earlier, double y,
                     double pixels_per_ms) {
    double x = p->left;
    const char *name;
    json_t *ms;
    extend_bar(p, "serial", figure(run, "stages_ms", "serial") * pixels_per_ms, y, &x);
    extend_bar(p, "pose", figure(run, "stages_ms", "pose") * pixels_per_ms, y, &x);
    json_object_foreach (json_object_get(run, "passes_ms"), name, ms)
        extend_bar(p, name, json_number_value(ms) * pixels_per_ms, y, &x);
    append_text(p->svg,
                "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text><text x=\"%.1f\" "
                "y=\"%.1f\">%.1f ms</text>\n",
                p->left - 8, y + 18, name_in_suite(run), x + 6, y + 18,
                figure(run, "frame_ms", "mean"));
    if (earlier)
        append_text(p->svg,
                    "<rect x=\"%d\" y=\"%.1f\" width=\"%.2f\" height=\"4\" fill=\"" EARLIER_INK
                    "\"/>\n",
                    p->left, y + 29, figure(earlier, "frame_ms", "mean") * pixels_per_ms);
}

/* Under the bars: each scene's speed over that of one thread, against the number of threads. */
static void plot_scaling(text_buffer *svg, const json_t *scenes, int left) {
    static const ink inks[] = {ORANGE, SKY_BLUE, GREEN, PURPLE, BLUE, VERMILION, SLATE, NIGHT};
    const int top = HEIGHT + 20, bottom = HEIGHT + SCALING_HEIGHT - 50;
    const json_t *counts = json_object_get(json_array_get(scenes, 0), "scaling");
    double most = fmax(figure(json_array_get(scenes, 0), NULL, "threads"), 2);
    double across = (RIGHT - left - 60) / most, up = (bottom - top) / most;
    for (size_t i = 0; i < json_array_size(counts); i++) {
        double n = figure(json_array_get(counts, i), NULL, "threads");
        append_text(svg,
                    "<path d=\"M%d %.1fH%d\" stroke=\"#dfe3e8\"/><text x=\"%d\" y=\"%.1f\" "
                    "text-anchor=\"end\">%g×</text><text x=\"%.1f\" y=\"%d\" "
                    "text-anchor=\"middle\">%g</text>\n",
                    left, bottom - n * up, RIGHT - 60, left - 8, bottom - n * up + 4, n,
                    left + n * across, bottom + 18, n);
    }
    append_text(svg,
                "<path d=\"M%d %dL%d %d\" stroke=\"#aab2bd\" stroke-dasharray=\"4\"/><text "
                "x=\"%d\" y=\"%d\" text-anchor=\"middle\" fill=\"#59616d\">speed over one thread, "
                "by the number of threads; the dashed line is perfect</text>\n",
                left, bottom, RIGHT - 60, top, (left + RIGHT) / 2, bottom + 38);
    for (size_t i = 0; i < json_array_size(scenes); i++) {
        const json_t *run = json_array_get(scenes, i), *scaling = json_object_get(run, "scaling");
        unsigned rgb = inks[i % COUNT_OF(inks)] & 0xffffff;
        int y = top + 22 * (int)i;
        append_text(svg, "<polyline fill=\"none\" stroke=\"#%06x\" stroke-width=\"2\" points=\"",
                    rgb);
        for (size_t k = 0; k < json_array_size(scaling); k++)
            append_text(svg, "%.1f,%.1f ",
                        left + figure(json_array_get(scaling, k), NULL, "threads") * across,
                        bottom - figure(json_array_get(scaling, k), NULL, "speedup") * up);
        append_text(svg,
                    "\"/><rect x=\"%d\" y=\"%d\" width=\"14\" height=\"3\" fill=\"#%06x\"/><text "
                    "x=\"%d\" y=\"%d\">%s</text>\n",
                    RIGHT + 24, y + 6, rgb, RIGHT + 46, y + 12, name_in_suite(run));
    }
}

void plot_suite(const json_t *suite, const json_t *earlier, text_buffer *svg) {
    const json_t *scenes = json_object_get(suite, "scenes");
    size_t count = json_array_size(scenes);
    chart p = {svg, .left = 96};
    char title[100];
    int length =
        snprintf(title, sizeof title, "Suite %.0f: a score of %.1f, and %.1f on one thread",
                 figure(suite, NULL, "suite_version"), figure(suite, NULL, "score"),
                 figure(suite, NULL, "score_one_thread"));
    if (figure(earlier, NULL, "suite_version") == figure(suite, NULL, "suite_version"))
        snprintf(title + length, sizeof title - (size_t)length, "; before, %.1f",
                 figure(earlier, NULL, "score"));
    begin_plot(&p, suite, json_array_get(scenes, 0), title, HEIGHT + SCALING_HEIGHT);
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        const json_t *run = json_array_get(scenes, i);
        most =
            fmax(most, fmax(figure(run, "frame_ms", "mean"),
                            figure(find_scene(earlier, name_in_suite(run)), "frame_ms", "mean")));
    }
    double step = round_step(most), pixels_per_ms = (RIGHT - p.left - 60) / most;
    for (int i = 0; i * step <= most; i++)
        append_text(svg,
                    "<path d=\"M%.1f %dV%d\" stroke=\"#dfe3e8\"/><text x=\"%.1f\" y=\"%d\" "
                    "text-anchor=\"middle\">%g</text>\n",
                    p.left + i * step * pixels_per_ms, TOP, BOTTOM,
                    p.left + i * step * pixels_per_ms, BOTTOM + 18, i * step);
    append_text(svg,
                "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" fill=\"#59616d\">mean milliseconds "
                "a frame</text>\n",
                (p.left + RIGHT) / 2, BOTTOM + 38);
    for (size_t i = 0; i < count; i++) {
        const json_t *run = json_array_get(scenes, i);
        draw_bar(&p, run, find_scene(earlier, name_in_suite(run)),
                 TOP + 10 + (double)(BOTTOM - TOP) * (double)i / (double)count, pixels_per_ms);
    }
    plot_scaling(svg, scenes, p.left);
    end_plot(&p, earlier);
}
