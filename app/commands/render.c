/* adjugate render: images, sequences, video and folders of thumbnails. */
#include "base/output.h"
#include "base/system.h"
#include "commands.h"
#include "export/images.h"
#include "export/names.h"
#include "overlay/inspector.h"

#include <stdlib.h>
#include <string.h>

enum { COLOUR, DEPTH, NORMALS, OUTPUT_KINDS };

static const char *const option_names[OUTPUT_KINDS] = {"-o", "--depth", "--normals"};
static const char *const extensions[OUTPUT_KINDS] = {IMAGE_EXTENSIONS, "pfm", "png pfm"};

typedef struct job {
    settings *settings;
    const char *patterns[OUTPUT_KINDS];
    bool video, into_folder;
    picture picture;
    adj_target target;
    name_list stems;
    const char *stem; /* of the current model's names in the folder */
    progress_bar bar;
} job;

static bool same_file(const char *a, const char *b) {
    file_identity x, y;
    return identify_file(a, &x) && identify_file(b, &y) && x.device == y.device &&
           x.inode == y.inode;
}

bool check_not_input(const viewer *v, const char *path, failure *f) {
    bool input = scene_was_read_from(v->scene, path) ||
                 (v->settings->environment && same_file(path, v->settings->environment));
    return !input ||
           fail_usage(f, "%s: the output is one of the input files, and would overwrite it", path);
}

static bool check_pattern(const job *j, int kind, failure *f) {
    static const char *const expected[] = {".png or .jpg, or be a folder or -", ".pfm",
                                           ".png or .pfm"};
    const settings *s = j->settings;
    const char *pattern = j->patterns[kind];
    if (!pattern || (kind == COLOUR && (j->video || j->into_folder))) return true;
    if (j->into_folder)
        return fail_usage(f, "%s: expected one MODEL and file names, not a folder",
                          option_names[kind]);
    if (s->model_count && same_file(pattern, s->models[0]))
        return fail_usage(f, "%s: the output is the input file, and would overwrite it", pattern);
    if (!is_one_of(extension_of(pattern), extensions[kind]))
        return fail_usage(f, "%s: expected '%s' to end in %s", option_names[kind], pattern,
                          expected[kind]);
    if (s->frames > 1 && !is_numbered(pattern))
        return fail_usage(f, "%s: %d frames need a numbered name such as frame%%04d.png, not '%s'",
                          option_names[kind], s->frames, pattern);
    for (int other = 0; other < kind; other++)
        if (j->patterns[other] && !strcmp(j->patterns[other], pattern))
            return fail_usage(f, "%s and %s both name '%s'", option_names[other],
                              option_names[kind], pattern);
    return true;
}

static bool plan(job *j, failure *f) {
    settings *s = j->settings;
    const char *name = s->output ? s->output : "";
    if (s->frames == UNSET) s->frames = 1;
    bool depth_only = is_one_of(extension_of(name), "pfm") && !s->depth_output;
    j->patterns[COLOUR] = depth_only ? NULL : s->output;
    j->patterns[DEPTH] = depth_only ? s->output : s->depth_output;
    j->patterns[NORMALS] = s->normal_output;
    j->video = !strcmp(name, "-");
    bool image_name = is_one_of(extension_of(name), IMAGE_EXTENSIONS " pfm");
    j->into_folder =
        *name && !j->video &&
        (!*file_name_of(name) || (!image_name && (is_folder(name) || s->model_count > 1)));
    if (!s->output && !s->depth_output && !s->normal_output && s->inspect[0] == UNSET)
        return fail_usage(f, "render needs -o FILE to write to");
    if (s->model_count > 1 && !j->into_folder)
        return fail_usage(f, "-o: expected a folder for %u models, not '%s'", s->model_count, name);
    if (j->video && s->inspect[0] != UNSET)
        return fail_usage(f, "--inspect and -o - both need standard output");
    if (j->video && is_terminal(1))
        return fail_usage(f, "-o -: expected a pipe or a file on standard output, not a terminal");
    bool opaque_format =
        j->video || (j->into_folder ? s->format : is_one_of(extension_of(name), "jpg jpeg"));
    if (s->background == BACKGROUND_TRANSPARENT && opaque_format)
        return fail_usage(
            f, "--background transparent: expected a .png to write; JPEG and Y4M have no alpha");
    for (int kind = 0; kind < OUTPUT_KINDS; kind++)
        if (!check_pattern(j, kind, f)) return false;
    return !j->into_folder || make_folder(name, f);
}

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
        if (!j->patterns[kind] || (kind == COLOUR && j->video)) continue;
        name_frame(j->patterns[kind], frame, paths[kind]);
        if (j->into_folder) name_in_folder(j, frame, paths[kind]);
        if (!check_not_input(&p->viewer, paths[kind], f)) return false;
    }
    if (!draw_scene(p, shot_of_frame(j->settings, frame), j->target, f)) return false;
    draw_overlays(p, j->target);
    if (j->settings->inspect[0] != UNSET) print_json(inspection_json(&p->study), true);
    if (j->video && frame == j->settings->first_frame)
        write_video_header(j->target, j->settings->fps);
    if (j->video && !write_video_frame(j->target, f)) return false;
    if (j->patterns[COLOUR] && !j->video &&
        !write_image(paths[COLOUR], j->target, j->settings->background == BACKGROUND_TRANSPARENT,
                     f))
        return false;
    if (!j->patterns[DEPTH] && !j->patterns[NORMALS]) return true;
    return write_surfaces(p, j->patterns[DEPTH] ? paths[DEPTH] : NULL,
                          j->patterns[NORMALS] ? paths[NORMALS] : NULL, f);
}

/* A name is claimed even for a model that fails, so the others' names do not depend on it. */
static bool render_model(job *j, const char *model, failure *f) {
    const settings *s = j->settings;
    const char *source = model ? model : s->scene ? s->scene : builtins[0]->name;
    char path[PATH_SIZE];
    j->stem = claim_stem(&j->stems, source);
    clear_bar(&j->bar);
    if (!viewer_load(&j->picture.viewer, model, f)) return false;
    for (; j->stem && j->into_folder;
         j->stem = claim_stem(&j->stems, source)) { /* fox.obj may have a texture fox.png */
        name_in_folder(j, s->first_frame, path);
        if (!scene_was_read_from(j->picture.viewer.scene, path)) break;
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
    guard_outputs();
    bool ready =
        plan(&j, &f) && picture_start(&j.picture, s, &f) && allocate_target(s, &j.target, &f);
    int status = ready ? render_all(&j) : report_failure(&f);
    free(j.target.pixels);
    free_names(&j.stems);
    picture_stop(&j.picture);
    return status;
}
