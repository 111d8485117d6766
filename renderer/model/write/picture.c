/* Which of a picture's buffers goes to which encoder. */
#include "images.h"
#include "model/base/maths.h"

#include <stdlib.h>

adj_file_format adj_file_format_of(const char *path) {
    static const char *const extensions[] = {[ADJ_FILE_PNG] = "png", "jpg jpeg", "pfm", "exr"};
    if (path)
        for (adj_file_format format = ADJ_FILE_PNG; format <= ADJ_FILE_EXR; format++)
            if (is_one_of(extension_of(path), extensions[format])) return format;
    return ADJ_FILE_UNKNOWN;
}

static bool write_normal_png(output *o, const adj_picture *p) {
    size_t count = (size_t)p->width * p->height;
    uint8_t(*pixels)[4] = calloc(count, sizeof *pixels);
    if (pixels) {
        for (size_t i = 0; i < count; i++) {
            const float *n = p->normals + 3 * i;
            if (n[0] == 0 && n[1] == 0 && n[2] == 0) continue;
            for (size_t k = 0; k < 3; k++) pixels[i][k] = normal_to_byte(n[k]);
            pixels[i][3] = 255;
        }
    }
    bool written =
        pixels &&
        write_png(o, (adj_target){.pixels = pixels, .width = p->width, .height = p->height}, true);
    free(pixels);
    return written;
}

static float_image floats_of(const adj_picture *p, adj_layer layer, bool alpha) {
    if (layer == ADJ_LAYER_COLOUR)
        return (float_image){p->light, p->width, p->height, 4, alpha ? 4 : 3};
    if (layer == ADJ_LAYER_DEPTH) return (float_image){p->depth, p->width, p->height, 1, 1};
    return (float_image){p->normals, p->width, p->height, 3, 3};
}

static bool encode(output *o, const adj_picture *p, adj_file_format format) {
    adj_target colour = {
        .pixels = p->pixels, .width = p->width, .height = p->height, .format = p->format};
    if (format == ADJ_FILE_PFM) return write_pfm(o, floats_of(p, o->desc->layer, false));
    if (format == ADJ_FILE_EXR) return write_exr(o, floats_of(p, o->desc->layer, o->desc->alpha));
    if (o->desc->layer == ADJ_LAYER_NORMALS) return write_normal_png(o, p);
    return format == ADJ_FILE_PNG ? write_png(o, colour, o->desc->alpha) : write_jpeg(o, colour);
}

static const char *problem_with(const adj_picture *p, adj_layer layer, adj_file_format format) {
    bool floats = format == ADJ_FILE_PFM || format == ADJ_FILE_EXR;
    if (format == ADJ_FILE_UNKNOWN) return "expected a name that ends in .png, .jpg, .pfm or .exr";
#ifndef HAVE_EXR
    if (format == ADJ_FILE_EXR) return "this build has no OpenEXR; .pfm holds the same values";
#endif
    if (layer == ADJ_LAYER_DEPTH && !floats) return "depth needs .pfm or .exr";
    if (layer == ADJ_LAYER_NORMALS && format == ADJ_FILE_JPEG)
        return "normals need .png, .pfm or .exr";
    bool present = layer == ADJ_LAYER_COLOUR && !floats ? p->pixels != NULL
                                                        : floats_of(p, layer, false).values != NULL;
    return present ? NULL : "the picture lacks the buffer that is to be written";
}

adj_status adj_picture_write(const adj_picture *picture, const adj_write_desc *desc,
                             adj_error *error) {
    if (!picture || !desc || !desc->path || picture->width - 1 >= ADJ_MAX_SIZE ||
        picture->height - 1 >= ADJ_MAX_SIZE || (unsigned)desc->format > ADJ_FILE_EXR ||
        (unsigned)desc->layer > ADJ_LAYER_NORMALS)
        return pass_on(error, ADJ_ERROR_ARGUMENT);
    adj_file_format format = desc->format ? desc->format : adj_file_format_of(desc->path);
    const char *problem = problem_with(picture, desc->layer, format);
    if (problem) return fail_with(error, ADJ_ERROR_ARGUMENT, "%s: %s", desc->path, problem);
    output o;
    adj_status status = output_open(&o, desc, error);
    return status == ADJ_OK ? output_close(&o, encode(&o, picture, format), error) : status;
}
