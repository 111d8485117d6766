/* OpenEXR: 32-bit floats in zip-compressed scan lines. One channel is a depth, named Z. */
#include "images.h"

#include <errno.h>

#ifdef HAVE_EXR
#include <openexr.h>
#include <string.h>

static void stay_silent(exr_const_context_t file, exr_result_t code, const char *message) {
    (void)file;
    (void)code;
    (void)message;
}

static int64_t write_at(exr_const_context_t file, void *user, const void *data, uint64_t size,
                        uint64_t offset, exr_stream_error_func_ptr_t on_error) {
    (void)file;
    (void)on_error;
    output *o = user;
    bool written = output_is_wanted(o) && fseeko(o->file, (off_t)offset, SEEK_SET) == 0 &&
                   fwrite(data, 1, size, o->file) == size;
    return written ? (int64_t)size : -1;
}

static bool write_header(exr_context_t file, float_image image, const char *names) {
    int part;
    if (exr_add_part(file, "", EXR_STORAGE_SCANLINE, &part) ||
        exr_initialize_required_attr_simple(file, part, (int32_t)image.width, (int32_t)image.height,
                                            EXR_COMPRESSION_ZIP))
        return false;
    for (uint32_t c = 0; c < image.channels; c++)
        if (exr_add_channel(file, part, (char[]){names[c], 0}, EXR_PIXEL_FLOAT,
                            EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1))
            return false;
    return !exr_write_header(file);
}

static bool write_chunk(exr_context_t file, float_image image, const char *names, int32_t *row) {
    exr_chunk_info_t chunk;
    exr_encode_pipeline_t encoder;
    if (exr_write_scanline_chunk_info(file, 0, *row, &chunk) ||
        exr_encoding_initialize(file, 0, &chunk, &encoder))
        return false;
    const float *first = image.values + (size_t)*row * image.width * image.stride;
    for (exr_coding_channel_info_t *c = encoder.channels;
         c < encoder.channels + encoder.channel_count; c++) {
        c->user_pixel_stride = (int32_t)(image.stride * sizeof *first);
        c->user_line_stride = c->user_pixel_stride * (int32_t)image.width;
        c->encode_from_ptr = (const uint8_t *)(first + (strchr(names, *c->channel_name) - names));
    }
    bool written = !exr_encoding_choose_default_routines(file, 0, &encoder) &&
                   !exr_encoding_run(file, 0, &encoder);
    exr_encoding_destroy(file, &encoder);
    *row += chunk.height;
    return written;
}

bool write_exr(output *o, float_image image) {
    const char *names = image.channels == 1 ? "Z" : "RGBA";
    exr_context_initializer_t settings = EXR_DEFAULT_CONTEXT_INITIALIZER;
    settings.error_handler_fn = stay_silent;
    settings.write_fn = write_at;
    settings.user_data = o;
    exr_context_t file;
    if (exr_start_write(&file, o->desc->path, EXR_WRITE_FILE_DIRECTLY, &settings)) return false;
    bool written = write_header(file, image, names);
    for (int32_t row = 0; written && row < (int32_t)image.height;)
        written = write_chunk(file, image, names, &row);
    int cause = errno;
    bool finished = !exr_finish(&file);
    if (!written) errno = cause;
    return written && finished;
}
#else
bool write_exr(output *o, float_image image) {
    (void)o;
    (void)image;
    errno = ENOTSUP;
    return false;
}
#endif
