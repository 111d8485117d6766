/* adjugate bench: times the same frames that `render` would draw. */
#include "base/system.h"
#include "bench_report.h"
#include "commands.h"
#include "progress.h"
#include "saving.h"

#include <stdlib.h>

enum { DEFAULT_FRAMES = 120 };

typedef struct bench {
    const common_options *common;
    const char *output;
    adj_file_format format;
    const screen *screen;
    int frames, warm_up;
    picture picture;
    adj_target target;
    timings timings;
} bench;

static void add_frame(timings *t, const picture *p, double frame_ms) {
    const adj_stats *s = &p->study.stats;
    double stages[STAGE_COUNT];
    stage_times(s, stages);
    for (int i = 0; i < STAGE_COUNT; i++) t->stages_ms[i] += stages[i];
    t->present_ms += frame_ms - p->frame_ms;
    t->totals.triangles_drawn += s->triangles_drawn;
    t->totals.pixels_tested += s->pixels_tested;
    t->totals.pixels_covered += s->pixels_covered;
    t->totals.pixels_shaded += s->pixels_shaded;
    t->last = *s;
    t->frame_ms[t->count++] = frame_ms;
}

static bool run_frame(bench *b, int index, bool timed, adj_error *f) {
    const timeline *t = &b->common->timeline;
    const study_options *studied = &b->picture.options.study;
    double start_s = clock_s(), saving_s = 0;
    adj_target target = b->target;
    if (b->screen && !b->screen->begin(b->screen->context, &target, f)) return false;
    if (!draw_scene(&b->picture, moment_of_frame(t, (int64_t)t->first_frame + index), target, f))
        return false;
    if (studied->overlays || studied->what_if) draw_overlays(&b->picture, target);
    if (timed && b->output && index + 1 == b->frames) {
        saving_s = -clock_s();
        if (!save_target(target, b->output, b->format, &b->picture.settled.look, f)) return false;
        saving_s += clock_s();
    }
    if (b->screen && !b->screen->present(b->screen->context, f)) return false;
    b->timings.size[0] = target.width;
    b->timings.size[1] = target.height;
    if (timed) add_frame(&b->timings, &b->picture, 1000 * (clock_s() - start_s - saving_s));
    return true;
}

static bool run_frames(bench *b, adj_error *f) {

    b->timings.frame_ms = calloc((size_t)b->frames, sizeof(double));
    if (!b->timings.frame_ms) return fail(f, "out of memory for %d frames", b->frames);
    progress_bar bar = {.start_s = clock_s(), .total = (uint64_t)b->frames + (uint64_t)b->warm_up};
    bool going = true;
    /* The warm-up samples the whole path, so that scratch memory has grown before the timing. */
    for (int i = -b->warm_up; going && i < b->frames; i++) {
        int index = i < 0 ? (int)((int64_t)(-i - 1) * b->frames / b->warm_up) : i;
        going = run_frame(b, index, i >= 0, f);
        advance_bar(&bar, 1);
    }
    clear_bar(&bar);
    return going;
}

static bool prepare(bench *b, adj_error *f) {
    const common_options *s = b->common;
    if (b->output && !b->format)
        return fail_usage(f, "-o: expected '%s' to end in .png, .jpg, .pfm or .exr", b->output);
    if (b->screen && holds_floats(b->format))
        return fail_usage(f, "-o: with --window, expected a .png or .jpg");
    double start_s = clock_s();
    if (!picture_start(&b->picture, &s->picture, f) ||
        !picture_load(&b->picture, s->model_count ? s->models[0] : NULL, s->load,
                      (adj_load_desc){0}, f))
        return false;
    b->timings.load_ms = 1000 * (clock_s() - start_s);
    if (b->output && !check_not_input(&b->picture, b->output, f)) return false;
    return b->screen ||
           (allocate_target(s->size, &b->target, f) && allocate_light(b->format, &b->target, f));
}

int run_bench(const common_options *s, const output_options *out, const bench_options *options,
              const screen *shown_on) {
    bench b = {s,
               out->colour,
               format_for(out->colour, out->format),
               shown_on,
               s->timeline.frames == UNSET ? DEFAULT_FRAMES : s->timeline.frames,
               options->warm_up,
               .timings.presented = shown_on != NULL};
    adj_error f;
    guard_outputs();
    json_t *earlier = options->compare ? read_earlier_run(options->compare, &f) : NULL;
    bool done = (earlier || !options->compare) && prepare(&b, &f) && run_frames(&b, &f);
    if (done) report_timings(&b.picture, options, &b.timings, earlier);
    json_decref(earlier);
    free(b.timings.frame_ms);
    free_pixels(b.target.pixels);
    free(b.target.light);
    picture_stop(&b.picture);
    return done ? EXIT_SUCCESS : report_failure(&f);
}
