#include "images.h"

#include "model/base/codec_errors.h"
#include "output.h"

enum { JPEG_QUALITY = 92 };

static uint8_t *row_of(adj_target t, uint32_t y) {
    return (uint8_t *)t.pixels + (ptrdiff_t)y * (t.pitch ? t.pitch : 4 * (ptrdiff_t)t.width);
}

static bool encode_png(png_struct *png, png_info *info, FILE *file, adj_target t, bool with_alpha) {
    if (setjmp(png_jmpbuf(png))) return false;
    png_init_io(png, file);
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
    for (uint32_t y = 0; y < t.height; y++) png_write_row(png, row_of(t, y));
    png_write_end(png, NULL);
    return true;
}

static bool write_png(FILE *file, adj_target t, bool with_alpha) {
    png_struct *png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed, NULL);
    png_info *info = png ? png_create_info_struct(png) : NULL;
    bool written = info && encode_png(png, info, file, t, with_alpha);
    png_destroy_write_struct(&png, &info);
    return written;
}

static bool encode_jpeg(struct jpeg_compress_struct *jpeg, FILE *file, adj_target t) {
    if (setjmp(*(jmp_buf *)jpeg->client_data)) return false;
    jpeg_create_compress(jpeg);
    jpeg_stdio_dest(jpeg, file);
    jpeg->image_width = t.width;
    jpeg->image_height = t.height;
    jpeg->input_components = 4;
    jpeg->in_color_space = t.format == ADJ_FORMAT_BGRA8 ? JCS_EXT_BGRX : JCS_EXT_RGBX;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, JPEG_QUALITY, TRUE);
    /* No chroma subsampling, so that colour stays sharp. */
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(jpeg, TRUE);
    while (jpeg->next_scanline < t.height)
        jpeg_write_scanlines(jpeg, (JSAMPROW[]){row_of(t, jpeg->next_scanline)}, 1);
    jpeg_finish_compress(jpeg);
    return true;
}

static bool write_jpeg(FILE *file, adj_target t) {
    jmp_buf escape;
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors), .client_data = &escape};
    errors.error_exit = jpeg_failed;
    bool written = encode_jpeg(&jpeg, file, t);
    jpeg_destroy_compress(&jpeg);
    return written;
}

bool write_image(const char *path, adj_target picture, bool with_alpha, failure *f) {
    output o;
    if (!output_open(&o, path, f)) return false;
    bool png = is_one_of(extension_of(path), "png");
    bool written = png ? write_png(o.file, picture, with_alpha) : write_jpeg(o.file, picture);
    return output_close(&o, written, f);
}

/* A negative scale says little-endian, and the bottom row comes first. */
bool write_pfm(const char *path, const float *values, uint32_t width, uint32_t height,
               size_t channels, failure *f) {
    output o;
    if (!output_open(&o, path, f)) return false;
    bool written =
        fprintf(o.file, "P%c\n%u %u\n-1.0\n", channels == 1 ? 'f' : 'F', width, height) > 0;
    for (size_t y = height; written && y-- > 0;)
        written =
            fwrite(values + y * width * channels, sizeof(float) * channels, width, o.file) == width;
    return output_close(&o, written, f);
}
