/* OpenEXR textures, in scan lines or in tiles. Light above 1 is clipped. */
#include "texture_files.h"

#ifdef HAVE_EXR

#include "byte_scale.h"

#include <openexr.h>
#include <stdlib.h>
#include <string.h>

static void stay_silent(exr_const_context_t file, exr_result_t code, const char *message) {
    (void)file, (void)code, (void)message;
}

static int64_t read_at(exr_const_context_t file, void *user, void *out, uint64_t size,
                       uint64_t offset, exr_stream_error_func_ptr_t on_error) {
    (void)file, (void)on_error;
    const span *whole = user;
    if (offset > whole->size) return -1;
    if (size > whole->size - offset) size = whole->size - offset;
    memcpy(out, whole->data + offset, (size_t)size);
    return (int64_t)size;
}

static int64_t size_of(exr_const_context_t file, void *user) {
    (void)file;
    return (int64_t)((const span *)user)->size;
}

/* Close it with exr_finish(), even if this fails. */
static bool open_exr(span *bytes_of_file, exr_context_t *file) {
    exr_context_initializer_t how = EXR_DEFAULT_CONTEXT_INITIALIZER;
    how.error_handler_fn = stay_silent;
    how.user_data = bytes_of_file;
    how.read_fn = read_at;
    how.size_fn = size_of;
    how.max_image_width = how.max_image_height = how.max_tile_width = how.max_tile_height =
        2 * ADJ_MAX_SIZE;
    *file = NULL;
    return !exr_start_read(file, "texture", &how);
}

static const char *measure_part(exr_context_t file, adj_target *out) {
    exr_attr_box2i_t window;
    exr_storage_t storage;
    exr_compression_t compression;
    if (exr_get_data_window(file, 0, &window) || exr_get_storage(file, 0, &storage) ||
        exr_get_compression(file, 0, &compression))
        return "it is damaged or cut off";
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
        return "it is a deep EXR, which is not read";
    int major, minor;
    exr_get_library_version(&major, &minor, NULL, NULL);
    if (major == 3 && minor < 2 &&
        (compression == EXR_COMPRESSION_DWAA || compression == EXR_COMPRESSION_DWAB))
        return "it is an EXR with DWA compression, which needs OpenEXR 3.2";
    int32_t corners[4];
    memcpy(corners, &window, sizeof corners);
    out->width = (uint32_t)corners[2] - (uint32_t)corners[0] + 1;
    out->height = (uint32_t)corners[3] - (uint32_t)corners[1] + 1;
    return NULL;
}

const char *measure_exr(span file, adj_target *out) {
    exr_context_t opened;
    const char *problem =
        open_exr(&file, &opened) ? measure_part(opened, out) : "it is damaged or cut off";
    exr_finish(&opened);
    return problem;
}

typedef struct decoding {
    exr_context_t file;
    adj_target out;
    byte_scale scales[2]; /* for colours, and for alpha */
} decoding;

/* A bit for each of r, g, b and a that a channel gives. Its name may follow a layer's and a dot. */
static unsigned places_of(const char *name, int channel_count) {
    const char *dot = strrchr(name, '.'), *own = dot ? dot + 1 : name;
    if (channel_count == 1 || is_one_of(own, "Y")) return 7;
    return is_one_of(own, "R")   ? 1
           : is_one_of(own, "G") ? 2
           : is_one_of(own, "B") ? 4
           : is_one_of(own, "A") ? 8
                                 : 0;
}

static void store_channel(const decoding *d, const exr_coding_channel_info_t *c, unsigned places,
                          size_t left, size_t top) {
    const float *value = (const float *)(const void *)c->decode_to_ptr;
    for (size_t y = top; y < top + (size_t)c->height; y++) {
        uint8_t *texel = (uint8_t *)d->out.pixels + 4 * (y * d->out.width + left);
        for (int32_t x = 0; x < c->width; x++, texel += 4) {
            uint8_t byte = byte_on_scale(&d->scales[places == 8], *value++);
            for (int k = 0; k < 4; k++) texel[k] = places >> k & 1 ? byte : texel[k];
        }
    }
}

static bool decode_chunk(const decoding *d, const exr_chunk_info_t *chunk, size_t left,
                         size_t top) {
    size_t count = (size_t)chunk->width * (size_t)chunk->height;
    exr_decode_pipeline_t pipeline = {0};
    if (left + (size_t)chunk->width > d->out.width || top + (size_t)chunk->height > d->out.height ||
        exr_decoding_initialize(d->file, 0, chunk, &pipeline))
        return false;
    float *planes = calloc(count + 1, sizeof *planes * (size_t)pipeline.channel_count);
    bool whole = planes != NULL;
    for (int i = 0; whole && i < pipeline.channel_count; i++) {
        exr_coding_channel_info_t *c = &pipeline.channels[i];
        c->decode_to_ptr = (uint8_t *)(planes + (size_t)i * count);
        c->user_data_type = EXR_PIXEL_FLOAT;
        c->user_pixel_stride = c->user_bytes_per_element = sizeof *planes;
        c->user_line_stride = c->user_pixel_stride * c->width;
        whole = c->x_samples == 1 && c->y_samples == 1;
    }
    whole = whole && !exr_decoding_choose_default_routines(d->file, 0, &pipeline);
    /* A chunk that did not shrink is stored as it is, which OpenEXR 3.1 forgets for B44. */
    if (chunk->packed_size == chunk->unpacked_size) pipeline.decompress_fn = NULL;
    whole = whole && !exr_decoding_run(d->file, 0, &pipeline);
    for (int i = pipeline.channel_count;
         whole && i-- > 0;) /* the first by name is stored last, and wins */
        store_channel(d, &pipeline.channels[i],
                      places_of(pipeline.channels[i].channel_name, pipeline.channel_count), left,
                      top);
    exr_decoding_destroy(d->file, &pipeline);
    free(planes);
    return whole;
}

static bool decode_scan_lines(const decoding *d) {
    exr_attr_box2i_t window;
    int32_t corners[4], rows;
    if (exr_get_data_window(d->file, 0, &window) ||
        exr_get_scanlines_per_chunk(d->file, 0, &rows) || rows < 1)
        return false;
    memcpy(corners, &window, sizeof corners);
    exr_chunk_info_t chunk;
    for (size_t y = 0; y < d->out.height; y += (size_t)rows)
        if (exr_read_scanline_chunk_info(d->file, 0, corners[1] + (int)y, &chunk) ||
            !decode_chunk(d, &chunk, 0, y))
            return false;
    return true;
}

static bool decode_tiles(const decoding *d) {
    int32_t width, height;
    if (exr_get_tile_sizes(d->file, 0, 0, 0, &width, &height) || width < 1 || height < 1)
        return false;
    exr_chunk_info_t chunk;
    for (int32_t y = 0; y < (int32_t)d->out.height; y += height)
        for (int32_t x = 0; x < (int32_t)d->out.width; x += width)
            if (exr_read_tile_chunk_info(d->file, 0, x / width, y / height, 0, 0, &chunk) ||
                !decode_chunk(d, &chunk, (size_t)x, (size_t)y))
                return false;
    return true;
}

bool decode_exr(span file, bool is_colour, adj_target out) {
    decoding d = {.out = out, .scales = {make_byte_scale(is_colour), make_byte_scale(false)}};
    for (size_t i = 0; i < (size_t)out.width * out.height; i++)
        ((uint8_t *)out.pixels)[4 * i + 3] = 255;
    exr_storage_t storage;
    bool whole = open_exr(&file, &d.file) && !exr_get_storage(d.file, 0, &storage) &&
                 (storage == EXR_STORAGE_TILED ? decode_tiles(&d) : decode_scan_lines(&d));
    exr_finish(&d.file);
    return whole;
}

#else

const char *measure_exr(span file, adj_target *out) {
    (void)file, (void)out;
    return "it needs OpenEXR, which this build was made without";
}

bool decode_exr(span file, bool is_colour, adj_target out) {
    (void)file, (void)is_colour, (void)out;
    return false;
}

#endif
