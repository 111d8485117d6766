#include "suite.h"

#include "options/changes.h"
#include "options/table.h"

#include <stdlib.h>

/* Scores compare only within one version. Raise it with any change to this list or to its scenes.
 */
enum { SUITE_VERSION = 2, DEFAULT_FRAMES = 40 };

typedef struct suite_scene {
    const char *name, *scene, *covers;
    double duration_s; /* over which the frames are spread */
    bool plain;        /* with lambert shading, so that the rasterizer's work stands out */
    adj_switch bounce;
} suite_scene;

static const suite_scene suite[] = {
    {"showcase", "showcase", "every effect", .duration_s = 60},
    {"atrium", "atrium", "a lit interior", .duration_s = 20},
    {"school", "school", "animation", .duration_s = 10},
    {"dense", "dense", "dense geometry", 20, .plain = true},
    {"slivers", "slivers", "slivers", 20, .plain = true},
    {"glass", "glass", "blending", 20, .plain = true},
    {"billion", "billion", "level of detail", .duration_s = 48},
    {"bounce", "atrium", "bounced light", 20, .bounce = ADJ_ON},
};

bool check_suite_options(const settings *s, failure *f) {
    static const char allowed[] = "--threads --isa --frames ";
    if (s->common.model_count)
        return fail_usage(f, "--suite has scenes of its own, and takes no MODEL");
    option_walk walk = {.row = options};
    for (const option *o; (o = next_option(&walk));) {
        if (!o->name || !is_given(o, s)) continue;
        const char *found = strstr(allowed, o->name);
        bool is_allowed = o->incidental ? strcmp(o->name, "--output") != 0
                                        : found && found[strlen(o->name)] == ' ';
        if (!is_allowed)
            return fail_usage(f,
                              "%s: --suite has fixed settings, so that scores compare; it takes "
                              "--threads, --isa and --frames",
                              o->name);
    }
    return true;
}

static settings settings_for(const suite_scene *scene, const settings *asked) {
    settings s = *asked;
    timeline *t = &s.common.timeline;
    s.common.load.scene = scene->scene;
    s.common.picture.view.look.bounce = scene->bounce;
    if (t->frames == UNSET) t->frames = DEFAULT_FRAMES;
    t->fps = t->frames / scene->duration_s;
    s.common.picture.view.look.plain = scene->plain;
    s.common.picture.view.look.shading = scene->plain ? ADJ_LOOK_LAMBERT : ADJ_LOOK_PBR;
    return s;
}

/* One thread, then twice as many each time, and then all. 0 after that. */
static uint32_t next_thread_count(uint32_t threads, uint32_t all) {
    if (threads == all) return 0;
    return 2 * threads < all ? 2 * threads : all;
}

/* The run that is kept is the last, on all the threads. */
static json_t *time_on_each_thread_count(timing_job job, double load_ms, trace *traced,
                                         failure *f) {
    picture *p = job.picture;
    uint32_t all = p->options.machine.threads;
    json_t *run = NULL, *scaling = json_array();
    double one_thread_fps = 0;
    bool is_busy = false;
    for (uint32_t threads = 1; threads; threads = next_thread_count(threads, all)) {
        timings t = {0};
        p->options.machine.threads = threads;
        job.traced = traced && threads == all;
        const timeline *frames = &job.settings->common.timeline;
        bool timed = restart_composer(p, f) && fill_first_probes(p, frames, NULL, f) &&
                     time_frames(&job, &t, f);
        t.load_ms = load_ms + p->content.probes_ms;
        json_decref(run);
        run = timed ? describe_run(job.settings, p, &t) : NULL;
        if (run && job.traced) add_to_trace(traced, &t, &p->spans);
        free(t.frames);
        if (!run) break;
        double fps = figure(run, NULL, "fps");
        if (threads == 1) one_thread_fps = fps;
        is_busy |= was_busy(run);
        json_array_append_new(scaling,
                              json_pack("{sisoso}", "threads", (int)threads, "fps", rounded(fps),
                                        "speedup", rounded(fps / one_thread_fps)));
    }
    json_object_set_new(run, "scaling", scaling);
    json_object_set_new(run, "busy", json_boolean(is_busy));
    return run;
}

static json_t *run_scene(const suite_scene *scene, const settings *asked, progress_bar *bar,
                         trace *traced, failure *f) {
    settings s = settings_for(scene, asked);
    picture p;
    json_t *run = NULL;
    double start_s = clock_s();
    if (picture_start(&p, &s.common.picture, f) &&
        picture_load(&p, NULL, s.common.load, (adj_load_desc){0}, f))
        run = time_on_each_thread_count((timing_job){&s, &p, .bar = bar},
                                        1000 * (clock_s() - start_s), traced, f);
    picture_stop(&p);
    json_object_set_new(run, "name", json_string(scene->name));
    json_object_set_new(run, "covers", json_string(scene->covers));
    return run;
}

json_t *run_suite(const settings *s, trace *traced, failure *f) {
    uint64_t frames =
        (uint64_t)settings_for(suite, s).common.timeline.frames + (uint64_t)s->bench.warm_up;
    progress_bar bar = {.start_s = clock_s()};
    for (uint32_t threads = 1; threads;
         threads = next_thread_count(threads, s->common.picture.machine.threads))
        bar.total += frames * COUNT_OF(suite);
    json_t *scenes = json_array(), *run = NULL;
    double sum_of_logs = 0, one_thread_logs = 0;
    bool is_busy = false;
    for (size_t i = 0; i < COUNT_OF(suite); i++) {
        run = run_scene(&suite[i], s, &bar, traced, f);
        if (!run) break;
        sum_of_logs += log(figure(run, NULL, "fps"));
        one_thread_logs +=
            log(figure(json_array_get(json_object_get(run, "scaling"), 0), NULL, "fps"));
        is_busy |= was_busy(run);
        json_array_append_new(scenes, run);
    }
    clear_bar(&bar);
    json_t *results = run ? json_pack("{si}", "suite_version", SUITE_VERSION) : NULL;
    if (results) describe_machine(results);
    json_object_set_new(results, "score",
                        rounded(exp(sum_of_logs / (double)json_array_size(scenes))));
    json_object_set_new(results, "score_one_thread",
                        rounded(exp(one_thread_logs / (double)json_array_size(scenes))));
    json_object_set_new(results, "busy", json_boolean(is_busy));
    json_object_set_new(results, "scenes", scenes);
    return results;
}
