#include "measure.h"

#include "commands/saving.h"
#include "reference.h"

#include <stdlib.h>

enum { BUSY_CHECKS = 8 };

const char *const stage_names[STAGE_COUNT] = {"serial", "pose",  "shadow", "bin",
                                              "raster", "shade", "resolve"};

static uint32_t place_of_pass(timings *t, const char *name) {
    uint32_t i = 0;
    while (i < t->pass_count && strcmp(t->pass_names[i], name) != 0) i++;
    if (i == MOST_PASSES) return i - 1;
    if (i == t->pass_count) t->pass_names[t->pass_count++] = name;
    return i;
}

/* What follows the renderer, such as an overlay, counts as presenting in a window, and otherwise as
 * serial. */
static void add_frame(timings *t, const picture *p, double start_s, double total_ms) {
    const adj_stats *s = &p->report.stats;
    double afterwards_ms = total_ms - p->frame_ms;
    frame_times *frame = &t->frames[t->count++];
    *frame = (frame_times){start_s, total_ms,
                           .serial_ms = s->serial_ms + (t->presented ? 0 : afterwards_ms),
                           .pose_ms = s->pose_ms, .present_ms = t->presented ? afterwards_ms : 0};
    for (uint32_t i = 0; i < s->pass_count; i++)
        frame->pass_ms[place_of_pass(t, s->passes[i].name)] += s->passes[i].ms;
    const double stages[STAGE_COUNT] = {frame->serial_ms, s->pose_ms,  s->shadow_ms, s->bin_ms,
                                        s->raster_ms,     s->shade_ms, s->resolve_ms};
    for (int i = 0; i < STAGE_COUNT; i++) t->stages_ms[i] += stages[i];
    t->totals.triangles_drawn += s->triangles_drawn;
    t->totals.pixels_tested += s->pixels_tested;
    t->totals.pixels_covered += s->pixels_covered;
    t->totals.pixels_shaded += s->pixels_shaded;
    t->totals.threads = s->threads;
    t->totals.isa = s->isa;
}

/* Without `out` it is a frame of the warm-up. The last timed frame is saved, but that is not timed.
 */
static bool run_frame(const timing_job *job, adj_target target, int index, timings *out,
                      failure *f) {
    const timeline *t = &job->settings->common.timeline;
    const output_options *output = &job->settings->output;
    picture *p = job->picture;
    p->keeps_spans = job->traced && out;
    double start_s = clock_s(), saving_s = 0;
    if (job->screen && !job->screen->begin(job->screen->context, &target, f)) return false;
    if (!draw_scene(p, moment_of_frame(t, (int64_t)t->first_frame + index), target, f))
        return false;
    if (p->options.debug.overlays || p->options.debug.what_if || is_zoomed(&p->report))
        draw_overlays(p, target, true);
    if (out && output->colour && index + 1 == t->frames) {
        saving_s = -clock_s();
        if (!save_target(target, output->colour, format_for(output->colour, output->format),
                         &p->settled.look, f))
            return false;
        saving_s += clock_s();
    }
    if (job->screen && !job->screen->present(job->screen->context, f)) return false;
    if (out) {
        add_frame(out, p, start_s, 1000 * (clock_s() - start_s - saving_s));
        out->size[0] = target.width;
        out->size[1] = target.height;
    }
    advance_bar(job->bar, 1);
    return true;
}

/* The warm-up samples the whole path, so that scratch memory has grown before the timing. The
 * reference loop runs between frames, at even steps through them. */
static bool run_frames(const timing_job *job, adj_target target, timings *out, failure *f) {
    int64_t frames = job->settings->common.timeline.frames, warm_up = job->settings->bench.warm_up;
    int64_t checks = frames < BUSY_CHECKS ? frames : BUSY_CHECKS;
    for (int64_t i = warm_up - 1; i >= 0; i--)
        if (!run_frame(job, target, (int)(i * frames / warm_up), NULL, f)) return false;
    for (int64_t i = 0, samples = 0; i < frames; i++) {
        if (!run_frame(job, target, (int)i, out, f)) return false;
        while (samples < (i + 1) * REFERENCE_SAMPLES / frames)
            out->reference_ms[samples++] = time_reference_loop(out->totals.threads);
        if (i * checks / frames != (i + 1) * checks / frames)
            out->processor_share += find_processor_share(out->totals.threads) / (double)checks;
    }
    return true;
}

bool time_frames(const timing_job *job, timings *out, failure *f) {
    const settings *s = job->settings;
    *out = (timings){.frames = calloc((size_t)s->common.timeline.frames, sizeof *out->frames),
                     .presented = job->screen != NULL};
    if (!out->frames) return fail(f, "out of memory for %d frames", s->common.timeline.frames);
    adj_target target = {0};
    bool ready =
        job->screen || (allocate_target(s->common.size, &target, f) &&
                        allocate_light(format_for(s->output.colour, s->output.format), &target, f));
    bool done = ready && run_frames(job, target, out, f);
    free_pixels(target.pixels);
    free(target.light);
    return done;
}
