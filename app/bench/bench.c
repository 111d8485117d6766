#include "bench.h"

#include "commands/saving.h"
#include "compare.h"
#include "earlier.h"
#include "plot.h"
#include "suite.h"
#include "tables.h"

#include <stdlib.h>

enum { DEFAULT_FRAMES = 120 };

/* All that a benchmark makes. Whatever is in it is freed at the end. */
typedef struct bench {
    settings settings;
    json_t *earlier, *results;
    timings timings; /* of a single scene */
    trace trace;
} bench;

static bool check_picture_output(const settings *s, const screen *shown_on, failure *f) {
    adj_file_format format = format_for(s->output.colour, s->output.format);
    if (s->output.colour && !format)
        return fail_usage(f, "-o: expected '%s' to end in .png, .jpg, .pfm or .exr",
                          s->output.colour);
    return !shown_on || !holds_floats(format) ||
           fail_usage(f, "-o: with --window, expected a .png or .jpg");
}

/* Before any time is spent: each goes in a folder that is there, and over no other file of this
 * run. */
static bool check_outputs(const settings *s, failure *f) {
    const char *const paths[] = {s->bench.trace, s->bench.plot, s->output.colour, s->bench.compare};
    for (size_t i = 0; i + 1 < COUNT_OF(paths); i++) {
        if (!paths[i]) continue;
        if (!check_writable(paths[i], f)) return false;
        for (size_t k = i + 1; k < COUNT_OF(paths); k++)
            if (paths[k] && (!strcmp(paths[i], paths[k]) || is_same_file(paths[i], paths[k])))
                return fail_usage(f, "%s: it is named twice, and one use would overwrite the other",
                                  paths[i]);
    }
    return true;
}

static bool load_scene(const settings *s, picture *p, failure *f) {
    const common_options *c = &s->common;
    const char *const outputs[] = {s->bench.trace, s->bench.plot, s->output.colour};
    if (!picture_start(p, &c->picture, f) ||
        !picture_load(p, c->model_count ? c->models[0] : NULL, c->load, (adj_load_desc){0}, f) ||
        !fill_first_probes(p, &c->timeline,
                           &(adj_work_desc){.on_progress = show_filling,
                                            .user = &(progress_bar){.start_s = clock_s()}},
                           f))
        return false;
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (outputs[i] && !check_not_input(p, outputs[i], f)) return false;
    return true;
}

static bool time_one_scene(bench *b, const screen *shown_on, failure *f) {
    settings *s = &b->settings;
    if (s->common.timeline.frames == UNSET) s->common.timeline.frames = DEFAULT_FRAMES;
    if (!check_picture_output(s, shown_on, f)) return false;
    picture p;
    double start_s = clock_s();
    bool loaded = load_scene(s, &p, f);
    progress_bar bar = {.start_s = clock_s(),
                        .total = (uint64_t)s->common.timeline.frames + (uint64_t)s->bench.warm_up};
    bool timed = loaded && time_frames(&(timing_job){s, &p, shown_on, &bar, s->bench.trace != NULL},
                                       &b->timings, f);
    clear_bar(&bar);
    if (timed) {
        b->timings.load_ms = 1000 * (bar.start_s - start_s);
        b->results = describe_run(s, &p, &b->timings);
        if (s->bench.trace) add_to_trace(&b->trace, &b->timings, &p.spans);
    }
    picture_stop(&p);
    return timed;
}

static bool save_plot(const bench *b, failure *f) {
    text_buffer svg = {0};
    if (is_suite(b->results))
        plot_suite(b->results, b->earlier, &svg);
    else
        plot_frames(b->results, &b->timings, b->earlier, &svg);
    bool saved = save_text(&svg, b->settings.bench.plot, f);
    free(svg.data);
    return saved;
}

/* The figures are printed first, so that a file which cannot be written does not lose them. */
static bool report(bench *b, failure *f) {
    const bench_options *o = &b->settings.bench;
    if (was_busy(b->results))
        tell("warning: other work was using the processors, so these times are too long");
    if (b->earlier) compare_results(b->results, b->earlier, o->compare);
    if (o->json)
        print_json(json_incref(b->results), false);
    else
        print_results(b->results, b->earlier);
    if (o->plot && !save_plot(b, f)) return false;
    if (!o->trace) return true;
    finish_trace(&b->trace);
    return save_text(&b->trace.text, o->trace, f);
}

static bool run(bench *b, const screen *shown_on, failure *f) {
    const settings *s = &b->settings;
    if ((s->bench.suite && !check_suite_options(s, f)) || !check_outputs(s, f)) return false;
    if (s->bench.compare) {
        b->earlier = read_earlier_run(s->bench.compare, s->bench.suite, f);
        if (!b->earlier) return false;
    }
    if (!s->bench.suite) return time_one_scene(b, shown_on, f) && report(b, f);
    b->results = run_suite(s, s->bench.trace ? &b->trace : NULL, f);
    return b->results && report(b, f);
}

int run_bench(const settings *s, const screen *shown_on) {
    bench b = {.settings = *s};
    failure f = {0};
    guard_outputs();
    bool done = run(&b, shown_on, &f);
    json_decref(b.earlier);
    json_decref(b.results);
    free(b.timings.frames);
    free(b.trace.text.data);
    return done ? EXIT_SUCCESS : report_failure(&f);
}
