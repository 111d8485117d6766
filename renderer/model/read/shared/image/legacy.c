#include "legacy.h"

#include <string.h>

enum {
    BMP_HEADER_BYTES = 54,
    RLE8 = 1,
    RLE4 = 2,
    TGA_HEADER_BYTES = 18,
    TGA_GREY = 3,
    TGA_RUNS = 8
};

static size_t field(bytes file, size_t at, size_t size) {
    uint32_t value = 0;
    memcpy(&value, file.data + at, size);
    return value;
}

static bool is_bmp_with_runs(bytes file) {
    return file.size > BMP_HEADER_BYTES && !memcmp(file.data, "BM", 2) &&
           field(file, 14, 4) >= 40 && (field(file, 30, 4) == RLE8 || field(file, 30, 4) == RLE4);
}

static bool is_grey_alpha_tga(bytes file) {
    return file.size > TGA_HEADER_BYTES && !file.data[1] &&
           (file.data[2] & ~TGA_RUNS) == TGA_GREY && file.data[16] == 16;
}

bool measure_legacy(bytes file, int *width, int *height) {
    bool bmp = is_bmp_with_runs(file);
    if (!bmp && !is_grey_alpha_tga(file)) return false;
    *width = (int)(bmp ? field(file, 18, 4) : field(file, 12, 2));
    *height = (int)(bmp ? field(file, 22, 4) : field(file, 14, 2));
    return true;
}

/* Rows count from the bottom. */
static void plot_index(bytes file, adj_target out, size_t x, size_t y, size_t index) {
    size_t at = 14 + field(file, 14, 4) + 4 * index;
    if (x >= out.width || y >= out.height || at + 3 > file.size) return;
    const char *bgr = file.data + at;
    memcpy((char *)out.pixels + 4 * ((out.height - 1 - y) * out.width + x),
           (char[]){bgr[2], bgr[1], bgr[0], '\xff'}, 4);
}

/* A pair of bytes is a run, unless the first is zero: then the second ends the row, ends the
 * picture, starts a jump, or counts the pixels that follow as they are. */
static bool decode_bmp(bytes file, adj_target out) {
    const uint8_t *in = (const uint8_t *)file.data;
    bool nibbles = field(file, 30, 4) == RLE4;
    size_t x = 0, y = 0;
    for (size_t at = field(file, 10, 4); at + 2 <= file.size;) {
        size_t run = in[at], code = in[at + 1], count = run ? run : code > 2 ? code : 0;
        size_t taken = run ? 0 : code == 2 ? 2 : ((nibbles ? (count + 1) / 2 : count) + 1) / 2 * 2;
        at += 2;
        if (!run && code == 1) return true;
        if (at + taken > file.size) return false;
        for (size_t i = 0; i < count; i++) {
            size_t byte = run ? code : in[at + (nibbles ? i / 2 : i)];
            plot_index(file, out, x++, y, !nibbles ? byte : i % 2 ? byte & 15 : byte >> 4);
        }
        if (!count) x = code ? x + in[at] : 0;
        if (!count) y += code ? in[at + 1] : 1;
        at += taken;
    }
    return y >= out.height;
}

static bool decode_tga(bytes file, adj_target out) {
    const uint8_t *in = (const uint8_t *)file.data;
    size_t at = TGA_HEADER_BYTES + (size_t)in[0], left = 0;
    bool repeats = false;
    for (size_t i = 0; i < (size_t)out.width * out.height; i++) {
        if (in[2] & TGA_RUNS && !left && at < file.size) {
            repeats = in[at] >= 128;
            left = (in[at++] & 127U) + 1;
        }
        if (at + 2 > file.size) return false;
        size_t x = in[17] & 16 ? out.width - 1 - i % out.width : i % out.width;
        size_t y = in[17] & 32 ? i / out.width : out.height - 1 - i / out.width;
        memcpy((char *)out.pixels + 4 * (y * out.width + x),
               (uint8_t[]){in[at], in[at], in[at], in[at + 1]}, 4);
        left -= left > 0;
        if (!repeats || !left) at += 2;
    }
    return true;
}

bool decode_legacy(bytes file, adj_target out) {
    return is_bmp_with_runs(file) ? decode_bmp(file, out) : decode_tga(file, out);
}
