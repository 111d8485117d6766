/* adjugate bench: times the same frames that `render` would draw. */
#include "model/write/output.h"
#include "model/base/system.h"
#include "bench_report.h"
#include "model/write/images.h"
#include "window/display.h"

#include <stdlib.h>

enum { DEFAULT_FRAMES = 120 };

typedef struct bench {
    settings *settings;
    picture picture;
    display display;
    adj_target target; /* without --window */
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

static bool run_frame(bench *b, int index, bool timed, failure *f) {
    const settings *s = b->settings;
    double start_s = clock_s(), saving_s = 0;
    adj_target target = b->target;
    if (s->window && !display_begin(&b->display, &target, f)) return false;
    if (!draw_scene(&b->picture, shot_of_frame(s, (int64_t)s->first_frame + index), target, f))
        return false;
    if (s->overlays || s->what_if) draw_overlays(&b->picture, target);
    if (timed && s->output && index + 1 == s->frames) {
        saving_s = -clock_s();
        if (!write_image(s->output, target, s->background == BACKGROUND_TRANSPARENT, f))
            return false;
        saving_s += clock_s();
    }
    if (s->window) display_present(&b->display);
    if (s->window && SDL_QuitRequested())
        return fail(f, "the window was closed before the benchmark finished");
    b->timings.size[0] = target.width;
    b->timings.size[1] = target.height;
    if (timed) add_frame(&b->timings, &b->picture, 1000 * (clock_s() - start_s - saving_s));
    return true;
}

static bool run_frames(bench *b, failure *f) {
    const settings *s = b->settings;
    b->timings.frame_ms = calloc((size_t)s->frames, sizeof(double));
    if (!b->timings.frame_ms) return fail(f, "out of memory for %d frames", s->frames);
    progress_bar bar = {.start_s = clock_s(), .total = (uint64_t)s->frames + (uint64_t)s->warm_up};
    bool going = true;
    /* The warm-up samples the whole path, so that scratch memory has grown before the timing. */
    for (int i = -s->warm_up; going && i < s->frames; i++) {
        int index = i < 0 ? (int)((int64_t)(-i - 1) * s->frames / s->warm_up) : i;
        going = run_frame(b, index, i >= 0, f);
        advance_bar(&bar, 1);
    }
    clear_bar(&bar);
    return going;
}

static bool prepare(bench *b, failure *f) {
    settings *s = b->settings;
    if (s->frames == UNSET) s->frames = DEFAULT_FRAMES;
    if (s->output && !is_one_of(extension_of(s->output), IMAGE_EXTENSIONS))
        return fail_usage(f, "-o: expected '%s' to end in .png or .jpg", s->output);
    double start_s = clock_s();
    if (!picture_start(&b->picture, s, f) ||
        !viewer_load(&b->picture.viewer, s->model_count ? s->models[0] : NULL, f))
        return false;
    b->timings.load_ms = 1000 * (clock_s() - start_s);
    if (s->output && !check_not_input(&b->picture.viewer, s->output, f)) return false;
    return s->window ? display_open(&b->display, s->size, false, f)
                     : allocate_target(s, &b->target, f);
}

int run_bench(settings *s) {
    bench b = {.settings = s};
    failure f;
    guard_outputs();
    json_t *earlier = s->compare ? read_earlier_run(s->compare, &f) : NULL;
    bool done = (earlier || !s->compare) && prepare(&b, &f) && run_frames(&b, &f);
    if (done) report_timings(&b.picture.viewer, &b.timings, earlier);
    json_decref(earlier);
    free(b.timings.frame_ms);
    free(b.target.pixels);
    display_close(&b.display);
    picture_stop(&b.picture);
    return done ? EXIT_SUCCESS : report_failure(&f);
}
