#include "render_plan.h"

#include "model/base/system.h"
#include "model/write/images.h"
#include "names.h"

#include <string.h>

static const char *const option_names[OUTPUT_KINDS] = {"-o", "--depth", "--normals"};
static const char *const extensions[OUTPUT_KINDS] = {IMAGE_EXTENSIONS, "pfm", "png pfm"};

static bool check_pattern(const settings *s, const output_plan *p, int kind, failure *f) {
    static const char *const expected[] = {".png or .jpg, or be a folder or -", ".pfm",
                                           ".png or .pfm"};
    const char *pattern = p->patterns[kind];
    if (!pattern || (kind == COLOUR && (p->video || p->into_folder))) return true;
    if (p->into_folder)
        return fail_usage(f, "%s: expected one MODEL and file names, not a folder",
                          option_names[kind]);
    if (s->model_count && is_same_file(pattern, s->models[0]))
        return fail_usage(f, "%s: the output is the input file, and would overwrite it", pattern);
    if (!is_one_of(extension_of(pattern), extensions[kind]))
        return fail_usage(f, "%s: expected '%s' to end in %s", option_names[kind], pattern,
                          expected[kind]);
    if (s->frames > 1 && !is_numbered(pattern))
        return fail_usage(f, "%s: %d frames need a numbered name such as frame%%04d.png, not '%s'",
                          option_names[kind], s->frames, pattern);
    for (int other = 0; other < kind; other++)
        if (p->patterns[other] && !strcmp(p->patterns[other], pattern))
            return fail_usage(f, "%s and %s both name '%s'", option_names[other],
                              option_names[kind], pattern);
    return true;
}

bool plan_outputs(const settings *s, output_plan *p, failure *f) {
    const char *name = s->output ? s->output : "";
    bool depth_only = is_one_of(extension_of(name), "pfm") && !s->depth_output;
    p->patterns[COLOUR] = depth_only ? NULL : s->output;
    p->patterns[DEPTH] = depth_only ? s->output : s->depth_output;
    p->patterns[NORMALS] = s->normal_output;
    p->video = !strcmp(name, "-");
    bool image_name = is_one_of(extension_of(name), IMAGE_EXTENSIONS " pfm");
    p->into_folder =
        *name && !p->video &&
        (!*file_name_of(name) || (!image_name && (is_folder(name) || s->model_count > 1)));
    if (!s->output && !s->depth_output && !s->normal_output && s->inspect[0] == UNSET)
        return fail_usage(f, "render needs -o FILE to write to");
    if (s->model_count > 1 && !p->into_folder)
        return fail_usage(f, "-o: expected a folder for %u models, not '%s'", s->model_count, name);
    if (p->video && s->inspect[0] != UNSET)
        return fail_usage(f, "--inspect and -o - both need standard output");
    if (p->video && is_terminal(1))
        return fail_usage(f, "-o -: expected a pipe or a file on standard output, not a terminal");
    bool opaque_format =
        p->video || (p->into_folder ? s->format : is_one_of(extension_of(name), "jpg jpeg"));
    if (s->background == BACKGROUND_TRANSPARENT && opaque_format)
        return fail_usage(
            f, "--background transparent: expected a .png to write; JPEG and Y4M have no alpha");
    for (int kind = 0; kind < OUTPUT_KINDS; kind++)
        if (!check_pattern(s, p, kind, f)) return false;
    return !p->into_folder || make_folder(name, f);
}
