#include "codecs.h"

#include "model/base/codec_errors.h"

#include <jerror.h>
#include <string.h>

static int big_endian_at(bytes file, size_t at, size_t size) {
    uint32_t value = 0;
    for (size_t i = at; i < at + size && i < file.size; i++)
        value = value << 8 | (uint8_t)file.data[i];
    return value < INT32_MAX ? (int)value : INT32_MAX;
}

bool measure_png(bytes file, int *width, int *height) {
    *width = big_endian_at(file, 16, 4);
    *height = big_endian_at(file, 20, 4);
    return file.size >= 24 && !memcmp(file.data + 12, "IHDR", 4);
}

/* The size is in the first segment that starts a frame. Writers pad between segments. */
bool measure_jpeg(bytes file, int *width, int *height) {
    for (size_t at = 2; at + 9 <= file.size;) {
        int marker = big_endian_at(file, at, 2);
        *height = big_endian_at(file, at + 5, 2);
        *width = big_endian_at(file, at + 7, 2);
        if (marker >> 4 == 0xffc && marker != 0xffc4 && marker != 0xffc8 && marker != 0xffcc)
            return true;
        at += marker >= 0xffc0 && marker != 0xffff ? 2 + (size_t)big_endian_at(file, at + 2, 2) : 1;
    }
    return false;
}

static void png_warned(png_struct *png, const char *message) {
    (void)png;
    (void)message;
}

static void png_take(png_struct *png, png_byte *out, size_t size) {
    bytes *left = png_get_io_ptr(png);
    if (size > left->size) png_longjmp(png, 1);
    memcpy(out, left->data, size);
    *left = (bytes){left->data + size, left->size - size};
}

static bool read_png(png_struct *png, png_info *info, adj_target out) {
    if (setjmp(png_jmpbuf(png))) return false;
    png_read_info(png, info);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    if (png_get_rowbytes(png, info) != 4 * (size_t)out.width ||
        png_get_image_height(png, info) != out.height)
        return false;
    for (size_t row = 0; row < (size_t)passes * out.height; row++)
        png_read_row(png, (png_byte *)out.pixels + 4 * (row % out.height) * out.width, NULL);
    return true;
}

bool decode_png(bytes file, adj_target out) {
    png_struct *png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, png_failed, png_warned);
    png_info *info = png ? png_create_info_struct(png) : NULL;
    if (info) png_set_read_fn(png, &file, png_take);
    bool whole = info && read_png(png, info, out);
    png_destroy_read_struct(&png, &info, NULL);
    return whole;
}

static void jpeg_warned(j_common_ptr jpeg, int level) {
    bool data_ran_out = level < 0 && jpeg->err->msg_code == JWRN_HIT_MARKER;
    if (data_ran_out) jpeg_failed(jpeg);
}

/* Adobe's programs store how much light each ink leaves, and others how much ink there is. */
static void convert_inks(uint8_t *row, size_t width, bool adobe) {
    unsigned flip = adobe ? 0 : 255;
    for (uint8_t *p = row; p < row + 4 * width; p += 4) {
        for (int k = 0; k < 3; k++) p[k] = (uint8_t)(((p[k] ^ flip) * (p[3] ^ flip) + 127) / 255);
        p[3] = 255;
    }
}

static bool read_jpeg(struct jpeg_decompress_struct *jpeg, bytes file, adj_target out) {
    if (setjmp(*(jmp_buf *)jpeg->client_data)) return false;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, (unsigned char *)file.data, (unsigned long)file.size);
    jpeg_read_header(jpeg, TRUE);
    if (jpeg->image_width != out.width || jpeg->image_height != out.height) return false;
    bool inks = jpeg->num_components == 4;
    jpeg->out_color_space = inks ? JCS_CMYK : JCS_EXT_RGBA;
    jpeg_start_decompress(jpeg);
    while (jpeg->output_scanline < out.height) {
        JSAMPROW row = (JSAMPLE *)out.pixels + 4 * (size_t)jpeg->output_scanline * out.width;
        jpeg_read_scanlines(jpeg, &row, 1);
        if (inks) convert_inks(row, out.width, jpeg->saw_Adobe_marker);
    }
    return true;
}

bool decode_jpeg(bytes file, adj_target out) {
    jmp_buf escape;
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors), .client_data = &escape};
    errors.error_exit = jpeg_failed;
    errors.emit_message = jpeg_warned;
    bool whole = read_jpeg(&jpeg, file, out);
    jpeg_destroy_decompress(&jpeg);
    return whole;
}
