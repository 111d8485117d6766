#include "images.h"

#include "model/base/codec_errors.h"

#include <stdlib.h>
#include <string.h>

enum { JPEG_QUALITY = 92 };

static uint8_t *row_of(adj_target t, uint32_t y) {
    return (uint8_t *)t.pixels + 4 * (size_t)y * t.width;
}

static bool encode_png(png_struct *png, png_info *info, output *o, adj_target t, bool with_alpha) {
    if (setjmp(png_jmpbuf(png))) return false;
    png_init_io(png, o->file);
    png_set_IHDR(png, info, t.width, t.height, 8,
                 with_alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    /* On rendered pictures this is several times as fast as the default, and little larger. */
    png_set_filter(png, 0, PNG_FILTER_SUB);
    png_set_compression_level(png, 2);
    png_write_info(png, info);
    if (!with_alpha) png_set_filler(png, 0, PNG_FILLER_AFTER);
    if (t.format == ADJ_FORMAT_BGRA8) png_set_bgr(png);
    for (uint32_t y = 0; y < t.height && output_is_wanted(o); y++) png_write_row(png, row_of(t, y));
    if (o->cancelled) return false;
    png_write_end(png, NULL);
    return true;
}

bool write_png(output *o, adj_target t, bool with_alpha) {
    png_struct *png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed, NULL);
    png_info *info = png ? png_create_info_struct(png) : NULL;
    bool written = info && encode_png(png, info, o, t, with_alpha);
    png_destroy_write_struct(&png, &info);
    return written;
}

static bool encode_jpeg(struct jpeg_compress_struct *jpeg, output *o, adj_target t) {
    if (setjmp(*(jmp_buf *)jpeg->client_data)) return false;
    jpeg_create_compress(jpeg);
    jpeg_stdio_dest(jpeg, o->file);
    jpeg->image_width = t.width;
    jpeg->image_height = t.height;
    jpeg->input_components = 4;
    jpeg->in_color_space = t.format == ADJ_FORMAT_BGRA8 ? JCS_EXT_BGRX : JCS_EXT_RGBX;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, JPEG_QUALITY, TRUE);
    /* No chroma subsampling, so that colour stays sharp. */
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(jpeg, TRUE);
    while (jpeg->next_scanline < t.height && output_is_wanted(o))
        jpeg_write_scanlines(jpeg, (JSAMPROW[]){row_of(t, jpeg->next_scanline)}, 1);
    if (o->cancelled) return false;
    jpeg_finish_compress(jpeg);
    return true;
}

bool write_jpeg(output *o, adj_target t) {
    jmp_buf escape;
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors), .client_data = &escape};
    errors.error_exit = jpeg_failed;
    bool written = encode_jpeg(&jpeg, o, t);
    jpeg_destroy_compress(&jpeg);
    return written;
}

/* A negative scale says little-endian, and the bottom row comes first. */
bool write_pfm(output *o, float_image image) {
    float *row = malloc(sizeof *row * image.width * image.channels);
    bool written = row && fprintf(o->file, "P%c\n%u %u\n-1.0\n", image.channels == 1 ? 'f' : 'F',
                                  image.width, image.height) > 0;
    for (size_t y = image.height; written && y-- > 0;) {
        for (size_t x = 0; x < image.width; x++)
            memcpy(row + x * image.channels, image.values + (y * image.width + x) * image.stride,
                   sizeof *row * image.channels);
        written = output_is_wanted(o) &&
                  fwrite(row, sizeof *row * image.channels, image.width, o->file) == image.width;
    }
    free(row);
    return written;
}
