#include "render_plan.h"

#include "names.h"
#include "saving.h"

#include <string.h>
#include <strings.h>

static const char *const option_names[LAYERS] = {"-o", "--depth", "--normals"};

static bool check_pattern(const common_options *s, const output_plan *p, adj_layer layer,
                          failure *f) {
    static const char *const expected[] = {
        (".png, .jpg, .pfm, .exr, .gif or .webp, to be a folder, "
         "png:- or -, or to come with --format"),
        ".pfm or .exr", ".png, .pfm or .exr"};
    const char *pattern = p->patterns[layer], *option = option_names[layer];
    adj_file_format format = p->formats[layer];
    if (!pattern ||
        (layer == ADJ_LAYER_COLOUR && (p->to_standard_output || p->into_folder || p->animation)))
        return true;
    if (p->into_folder)
        return fail_usage(f, "%s: expected one MODEL and file names, not a folder", option);
    if (s->model_count && is_same_file(pattern, s->models[0]))
        return fail_usage(f, "%s: the output is the input file, and would overwrite it", pattern);
    if (!format || (layer == ADJ_LAYER_DEPTH && !holds_floats(format)) ||
        (layer == ADJ_LAYER_NORMALS && format == ADJ_FILE_JPEG))
        return fail_usage(f, "%s: expected '%s' to end in %s", option, pattern, expected[layer]);
    if (s->timeline.frames > 1 && !is_numbered(pattern))
        return fail_usage(f, "%s: %d frames need a numbered name such as frame%%04d.png, not '%s'",
                          option, s->timeline.frames, pattern);
    for (adj_layer other = ADJ_LAYER_COLOUR; other < layer; other++)
        if (p->patterns[other] && !strcmp(p->patterns[other], pattern))
            return fail_usage(f, "%s and %s both name '%s'", option_names[other], option, pattern);
    return true;
}

static const animation_encoder *encoder_for(const char *name) {
    const char *dot = strrchr(base_name(name), '.');
    return dot && !strcasecmp(dot + 1, gif_encoder.extension)    ? &gif_encoder
           : dot && !strcasecmp(dot + 1, webp_encoder.extension) ? &webp_encoder
                                                                 : NULL;
}

static bool check_standard_output(const common_options *s, const output_plan *p, failure *f) {
    const char *name = p->patterns[ADJ_LAYER_COLOUR];
    if (s->picture.debug.inspect[0] != UNSET)
        return fail_usage(f, "--inspect and -o %s both need standard output", name);
    if (!p->video && s->timeline.frames > 1)
        return fail_usage(f, "-o %s: expected one frame, not %d; -o - is for several", name,
                          s->timeline.frames);
    return !is_terminal(1) ||
           fail_usage(f, "-o %s: expected a pipe or a file on standard output, not a terminal",
                      name);
}

static bool check_sheet(const common_options *s, const output_plan *p, failure *f) {
    if (holds_floats(p->formats[ADJ_LAYER_COLOUR]) || p->patterns[ADJ_LAYER_DEPTH] ||
        p->patterns[ADJ_LAYER_NORMALS] || s->picture.debug.inspect[0] != UNSET ||
        s->picture.debug.zoom[0] != UNSET)
        return fail_usage(f, "--sheet: it is only for looking at, so it takes no .pfm or .exr, "
                             "--depth, --normals, --inspect or --zoom");
    return (s->size[0] > 1 && s->size[1] > 1) ||
           fail_usage(f, "--sheet: expected at least 2 pixels a side");
}

static bool check_destinations(const common_options *s, const output_plan *p, failure *f) {
    for (int layer = p->to_standard_output; layer < LAYERS; layer++) {
        char path[PATH_SIZE];
        const char *pattern = p->patterns[layer];
        if (!pattern) continue;
        if (p->into_folder)
            snprintf(path, sizeof path, "%s%s*", pattern, *base_name(pattern) ? "/" : "");
        else
            name_frame(pattern, s->timeline.first_frame, path);
        if (!check_writable(path, f)) return false;
    }
    return true;
}

bool plan_outputs(const common_options *s, const output_options *out, output_plan *p, failure *f) {
    const char *name = out->colour ? out->colour : "";
    bool inspects = s->picture.debug.inspect[0] != UNSET;
    *p = (output_plan){{out->colour, out->depth, out->normals}, .video = !strcmp(name, "-")};
    p->sheet = out->sheet;
    p->to_standard_output = p->video || !strcmp(name, "png:-");
    p->animation = encoder_for(name);
    p->into_folder = *name && !p->to_standard_output && !p->animation &&
                     (!*base_name(name) ||
                      (!adj_file_format_of(name) && (is_folder(name) || s->model_count > 1)));
    for (int layer = 0; layer < LAYERS; layer++)
        p->formats[layer] = adj_file_format_of(p->patterns[layer]);
    if (p->to_standard_output && !p->video) p->formats[ADJ_LAYER_COLOUR] = ADJ_FILE_PNG;
    if (!p->formats[ADJ_LAYER_COLOUR] && !p->video && !p->animation)
        p->formats[ADJ_LAYER_COLOUR] = out->format || !p->into_folder ? out->format : ADJ_FILE_PNG;
    if (!out->colour && !out->depth && !out->normals && !inspects)
        return fail_usage(f, "render needs -o FILE to write to");
    if (s->model_count > 1 && !p->into_folder)
        return fail_usage(f, "-o: expected a folder for %u models, not '%s'", s->model_count, name);
    if ((p->to_standard_output && !check_standard_output(s, p, f)) ||
        (p->sheet && !check_sheet(s, p, f)))
        return false;
    if (p->animation && !p->animation->begin)
        return fail_usage(f, "-o: this build cannot write .%s, for it was made without %s",
                          p->animation->extension, p->animation->library);
    if (s->picture.view.look.background == ADJ_BACKGROUND_TRANSPARENT &&
        (p->video || p->formats[ADJ_LAYER_COLOUR] == ADJ_FILE_JPEG))
        return fail_usage(f, "--background transparent: expected a .png or .exr to write; JPEG and "
                             "Y4M have no alpha");
    double scale = s->picture.view.look.scale;
    if (scale > 0 && scale < 1 && holds_floats(p->formats[ADJ_LAYER_COLOUR]))
        return fail_usage(f, "--scale: only 8-bit pictures can be enlarged, and not .pfm or .exr");
    for (adj_layer layer = ADJ_LAYER_COLOUR; layer <= ADJ_LAYER_NORMALS; layer++)
        if (!check_pattern(s, p, layer, f)) return false;
    return (!p->into_folder || make_folder(name, f)) && check_destinations(s, p, f);
}
