/* adjugate render: images, sequences, video and folders of thumbnails. */
#include "model/write/output.h"
#include "model/base/system.h"
#include "commands.h"
#include "model/write/images.h"
#include "names.h"
#include "video.h"
#include "render_plan.h"

#include <stdlib.h>

typedef struct job {
    settings *settings;
    output_plan plan;
    picture picture;
    adj_target target;
    name_list stems;
    const char *stem; /* of the current model's names in the folder */
    progress_bar bar;
} job;

static void name_in_folder(const job *j, int64_t frame, char path[PATH_SIZE]) {
    const settings *s = j->settings;
    char number[24] = "";
    if (s->frames > 1 || s->first_frame)
        snprintf(number, sizeof number, ".%04lld", (long long)frame);
    snprintf(path, PATH_SIZE, "%s%s%s%s.%s", s->output, *file_name_of(s->output) ? "/" : "",
             j->stem, number, format_names[s->format]);
}

static bool write_frame(job *j, int64_t frame, failure *f) {
    char paths[OUTPUT_KINDS][PATH_SIZE];
    picture *p = &j->picture;
    for (int kind = 0; kind < OUTPUT_KINDS; kind++) {
        if (!j->plan.patterns[kind] || (kind == COLOUR && j->plan.video)) continue;
        name_frame(j->plan.patterns[kind], frame, paths[kind]);
        if (j->plan.into_folder) name_in_folder(j, frame, paths[kind]);
        if (!check_not_input(&p->viewer, paths[kind], f)) return false;
    }
    if (!draw_scene(p, shot_of_frame(j->settings, frame), j->target, f)) return false;
    draw_overlays(p, j->target);
    if (j->settings->inspect[0] != UNSET)
        print_json(inspection_json(&p->study.inspection, p->study.inspected_colour), true);
    if (j->plan.video && frame == j->settings->first_frame)
        write_video_header(j->target, j->settings->fps);
    if (j->plan.video && !write_video_frame(j->target, f)) return false;
    if (j->plan.patterns[COLOUR] && !j->plan.video &&
        !write_image(paths[COLOUR], j->target, j->settings->background == BACKGROUND_TRANSPARENT,
                     f))
        return false;
    if (!j->plan.patterns[DEPTH] && !j->plan.patterns[NORMALS]) return true;
    return write_surfaces(p, j->plan.patterns[DEPTH] ? paths[DEPTH] : NULL,
                          j->plan.patterns[NORMALS] ? paths[NORMALS] : NULL, f);
}

/* A name is claimed even for a model that fails, so the others' names do not depend on it. */
static bool render_model(job *j, const char *model, failure *f) {
    const settings *s = j->settings;
    const char *source = model ? model : s->scene ? s->scene : builtins[0]->name;
    char path[PATH_SIZE];
    j->stem = claim_stem(&j->stems, source);
    clear_bar(&j->bar);
    if (!viewer_load(&j->picture.viewer, model, f)) return false;
    while (j->stem && j->plan.into_folder) { /* fox.obj may have a texture fox.png */
        name_in_folder(j, s->first_frame, path);
        if (!scene_was_read_from(j->picture.viewer.scene, path)) break;
        j->stem = claim_stem(&j->stems, source);
    }
    if (!j->stem) return fail(f, "out of memory");
    for (int64_t i = 0; i < s->frames; i++) {
        if (!write_frame(j, s->first_frame + i, f)) return false;
        advance_bar(&j->bar, 1);
    }
    return true;
}

static int render_all(job *j) {
    const settings *s = j->settings;
    uint32_t count = s->model_count ? s->model_count : 1, failures = 0;
    j->bar = (progress_bar){.start_s = clock_s(), .total = (uint64_t)count * (uint64_t)s->frames};
    int status = EXIT_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        failure f;
        j->bar.done = (uint64_t)i * (uint64_t)s->frames;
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

int run_render(settings *s) {
    job j = {.settings = s};
    failure f;
    if (s->frames == UNSET) s->frames = 1;
    guard_outputs();
    bool ready = plan_outputs(s, &j.plan, &f) && picture_start(&j.picture, s, &f) &&
                 allocate_target(s, &j.target, &f);
    int status = ready ? render_all(&j) : report_failure(&f);
    free(j.target.pixels);
    free_names(&j.stems);
    picture_stop(&j.picture);
    return status;
}
