/* adjugate render: images, sequences, video and folders of thumbnails. */
#include "commands.h"
#include "inspection.h"
#include "json.h"
#include "names.h"
#include "overlay/differences.h"
#include "progress.h"
#include "render_plan.h"
#include "saving.h"
#include "video.h"
#include "view/sheet.h"
#include "warnings.h"

#include <errno.h>
#include <stdlib.h>

/* For fewer, memory matters more than the speed of drawing. */
enum { FEW_FRAMES = 10 };

typedef struct job {
    const common_options *common;
    int frames;
    output_plan plan;
    picture picture;
    adj_target target;
    name_list stems;
    const char *stem;             /* of the current model's names in the folder */
    timeline timeline;            /* for the current model */
    bool has_only_empty_pictures; /* so far; false if no colour is written */
    progress_bar bar;
    void *animation; /* the state of the plan's encoder */
} job;

static void name_in_folder(const job *j, int64_t frame, char path[PATH_SIZE]) {
    const char *folder = j->plan.patterns[ADJ_LAYER_COLOUR];
    char number[24] = "";
    if (j->frames > 1 || j->common->timeline.first_frame)
        snprintf(number, sizeof number, ".%04lld", (long long)frame);
    snprintf(path, PATH_SIZE, "%s%s%s%s.%s", folder, *base_name(folder) ? "/" : "", j->stem, number,
             format_names[j->plan.formats[ADJ_LAYER_COLOUR] - ADJ_FILE_PNG]);
}

static bool write_surfaces(job *j, char paths[LAYERS][PATH_SIZE], failure *f) {
    adj_picture surfaces = {.width = j->target.width, .height = j->target.height};
    size_t count = (size_t)surfaces.width * surfaces.height;
    surfaces.depth = malloc(4 * count * sizeof(float));
    if (!surfaces.depth) return fail(f, "out of memory for depth and normals");
    surfaces.normals = surfaces.depth + count;
    bool written =
        adj_stage_render(j->picture.composer, &j->picture.settled, &surfaces, &f->error) == ADJ_OK;
    for (adj_layer layer = ADJ_LAYER_DEPTH; written && layer <= ADJ_LAYER_NORMALS; layer++)
        if (j->plan.patterns[layer])
            written = save_picture(&surfaces, (adj_write_desc){paths[layer], .layer = layer}, f);
    free(surfaces.depth);
    return written;
}

static bool refuse_pass(const debug_report *s, failure *f) {
    char names[256] = "";
    for (uint32_t i = 0; i < s->stats.pass_count; i++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", i ? ", " : "",
                 s->passes[i].name);
    return fail_usage(f, "--show-pass: this frame has no %s pass; it has %s",
                      shown_pass_name(s->wanted.shown_pass), names);
}

static bool check_own_code(const picture *p, failure *f) {
    const failure *problem = problem_of(&p->code);
    if (problem) *f = *problem;
    return !problem;
}

static bool check_text(const picture *p, failure *f) {
    return !text_ran_out_of_memory(p->typeface) ||
           fail(f, "%s: out of memory for the picture's text", p->content.facts->name);
}

static bool draw_frame(job *j, int64_t frame, failure *f) {
    const timeline *t = &j->timeline;
    picture *p = &j->picture;
    if (!(j->plan.sheet ? draw_sheet : draw_scene)(p, moment_of_frame(t, frame), j->target, f))
        return false;
    if (!check_own_code(p, f)) return false;
    if (p->report.differences)
        tell("%s: %s", p->options.rasterizer, describe_differences(&p->report.compared).text);
    warn_of_lamps(p);
    j->has_only_empty_pictures = j->has_only_empty_pictures && is_empty_picture(p, j->target);
    if (j->plan.sheet) return check_text(p, f);
    if (frame == t->first_frame) explain_darkness(p, j->target);
    if (!find_pass(&p->report, p->report.wanted.shown_pass)) return refuse_pass(&p->report, f);
    draw_overlays(p, j->target, true);
    return check_text(p, f);
}

/* The previews are spread over the frames after the first. */
static bool begin_animation(job *j, failure *f) {
    const animation_encoder *encoder = j->plan.animation;
    const timeline *t = &j->common->timeline;
    j->animation = encoder->begin(
        j->target, t->fps, j->common->picture.view.look.background == ADJ_BACKGROUND_TRANSPARENT);
    if (!j->animation) return fail(f, "%s: out of memory", j->plan.patterns[ADJ_LAYER_COLOUR]);
    int previews = j->frames - 1 < encoder->most_previews ? j->frames - 1 : encoder->most_previews;
    for (int64_t i = 1; i <= previews; i++) {
        if (!draw_frame(j, t->first_frame + i * j->frames / (previews + 1), f)) return false;
        encoder->preview(j->animation, j->target);
    }
    return true;
}

static bool write_colour(job *j, int64_t frame, const char *path, failure *f) {
    const timeline *t = &j->common->timeline;
    const output_plan *plan = &j->plan;
    if (plan->video && frame == t->first_frame) write_video_header(j->target, t->fps);
    if (plan->video) return write_video_frame(j->target, f);
    if (!plan->animation)
        return save_target(j->target, plan->to_standard_output ? NULL : path,
                           plan->formats[ADJ_LAYER_COLOUR], &j->picture.settled.look, f);
    const void *data = NULL;
    size_t size = 0;
    bool is_last = frame + 1 == (int64_t)t->first_frame + j->frames;
    errno = 0;
    if (!plan->animation->add(j->animation, j->target) ||
        (is_last && !plan->animation->finish(j->animation, &data, &size)))
        return fail(f, "%s: %s", path,
                    errno == ENOMEM ? "out of memory" : "it is too large to encode");
    return !is_last || save_bytes(data, size, path, f);
}

static bool write_frame(job *j, int64_t frame, failure *f) {
    const output_plan *plan = &j->plan;
    char paths[LAYERS][PATH_SIZE] = {""};
    picture *p = &j->picture;
    for (int layer = 0; layer < LAYERS; layer++) {
        if (!plan->patterns[layer] || (layer == ADJ_LAYER_COLOUR && plan->to_standard_output))
            continue;
        name_frame(plan->patterns[layer],
                   plan->animation && layer == ADJ_LAYER_COLOUR ? j->common->timeline.first_frame
                                                                : frame,
                   paths[layer]);
        if (plan->into_folder) name_in_folder(j, frame, paths[layer]);
        if (!check_not_input(p, paths[layer], f)) return false;
    }
    if ((plan->animation && !j->animation && !begin_animation(j, f)) || !draw_frame(j, frame, f))
        return false;
    if (inspects_pixel(&p->report)) {
        print_json(inspection_json(&p->report), true);
        if (!flush_standard_output(f)) return false;
    }
    if (plan->patterns[ADJ_LAYER_COLOUR] && !write_colour(j, frame, paths[ADJ_LAYER_COLOUR], f))
        return false;
    return !(plan->patterns[ADJ_LAYER_DEPTH] || plan->patterns[ADJ_LAYER_NORMALS]) ||
           write_surfaces(j, paths, f);
}

/* A name is claimed even for a model that fails, so the others' names do not depend on it. */
static bool render_model(job *j, const char *model, failure *f) {
    const common_options *s = j->common;
    const char *source = model ? model : s->load.scene ? s->load.scene : builtins[0]->name;
    char path[PATH_SIZE];
    j->stem = claim_stem(&j->stems, source);
    clear_bar(&j->bar);
    adj_load_desc how = {.on_progress = show_loading,
                         .user = &(progress_bar){.start_s = clock_s()},
                         .compact = j->frames < FEW_FRAMES};
    if (!picture_load(&j->picture, model, s->load, how, f)) return false;
    while (j->stem && j->plan.into_folder) { /* fox.obj may have a texture fox.png */
        name_in_folder(j, s->timeline.first_frame, path);
        if (!adj_model_was_read_from(j->picture.content.model, path)) break;
        j->stem = claim_stem(&j->stems, source);
    }
    if (!j->stem) return fail(f, "out of memory");
    j->timeline = s->timeline;
    if (j->frames == 1 && !s->timeline.has_start && !s->timeline.first_frame)
        j->timeline.start_s = still_time_s(&j->picture.content, &s->picture.view);
    j->has_only_empty_pictures = j->plan.patterns[ADJ_LAYER_COLOUR] != NULL;
    adj_work_desc filling = {.on_progress = show_filling,
                             .user = &(progress_bar){.start_s = clock_s()}};
    if (j->plan.patterns[ADJ_LAYER_COLOUR] &&
        !fill_first_probes(&j->picture, &j->timeline, &filling, f))
        return false;
    for (int64_t i = 0; i < j->frames; i++) {
        if (!write_frame(j, s->timeline.first_frame + i, f)) return false;
        if (!iterations_wanted(&j->picture)) advance_bar(&j->bar, 1);
    }
    if (j->has_only_empty_pictures) warn_of_empty_picture(&j->picture);
    return true;
}

static void count_iterations(void *bar, uint32_t drawn) { advance_bar(bar, drawn); }

static int render_all(job *j) {
    const common_options *s = j->common;
    uint32_t count = s->model_count ? s->model_count : 1, failures = 0;
    uint32_t passes = iterations_wanted(&j->picture);
    uint64_t steps = (uint64_t)j->frames * (passes ? passes : 1);
    j->bar = (progress_bar){.start_s = clock_s(), .total = count * steps};
    j->picture.on_iterations = count_iterations;
    j->picture.iterations_user = &j->bar;
    int status = EXIT_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        failure f = {0};
        j->bar.done = i * steps;
        if (render_model(j, s->model_count ? s->models[i] : NULL, &f)) continue;
        clear_bar(&j->bar);
        status = report_failure(&f);
        failures++;
    }
    clear_bar(&j->bar);
    if (count == 1 || !failures) return status;
    tell("%u of %u models were rendered", count - failures, count);
    return EXIT_FAILURE;
}

int run_render(const common_options *s, const output_options *out) {
    job j = {s, .frames = s->timeline.frames == UNSET ? 1 : s->timeline.frames};
    failure f = {0};
    guard_outputs();
    bool ready = plan_outputs(s, out, &j.plan, &f) && picture_start(&j.picture, &s->picture, &f) &&
                 check_own_code(&j.picture, &f) && allocate_target(s->size, &j.target, &f) &&
                 allocate_light(j.plan.formats[ADJ_LAYER_COLOUR], &j.target, &f);
    int status = ready ? render_all(&j) : report_failure(&f);
    if (j.animation) j.plan.animation->end(j.animation);
    free_pixels(j.target.pixels);
    free(j.target.light);
    free_names(&j.stems);
    picture_stop(&j.picture);
    return status;
}
