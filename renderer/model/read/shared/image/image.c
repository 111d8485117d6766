/* Checks a picture's size before anything is allocated for it, and picks its decoder. */
#include "image.h"

#include "codecs.h"
#include "legacy.h"
#include "model/base/system.h"
#include "texture_files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <webp/decode.h>

#ifdef HAVE_STB
#include <stb_image.h>

#define KINDS_OF_IMAGE "PNG, JPEG, WebP, BMP, TGA, GIF, TIFF, EXR, DDS or KTX2"

static bool measure_through_stb(bytes file, int *width, int *height) {
    return file.size >= 18 &&
           stbi_info_from_memory((stbi_uc *)file.data, (int)file.size, width, height, &(int){0});
}

static bool decode_through_stb(bytes file, adj_target out) {
    int width, height, channels;
    stbi_uc *texels =
        stbi_load_from_memory((stbi_uc *)file.data, (int)file.size, &width, &height, &channels, 4);
    bool whole = texels && (uint32_t)width == out.width && (uint32_t)height == out.height;
    if (whole) memcpy(out.pixels, texels, 4 * (size_t)out.width * out.height);
    stbi_image_free(texels);
    return whole;
}

#else
#define KINDS_OF_IMAGE "PNG, JPEG, WebP, TIFF, EXR, DDS or KTX2; this build was made without stb"
#define measure_through_stb(file, width, height) false
#define decode_through_stb(file, out) false
#endif

static bool has_mark(bytes file, size_t at, const char *mark) {
    return file.size >= at + strlen(mark) && !memcmp(file.data + at, mark, strlen(mark));
}

static bool is_tiff(bytes file) {
    return file.size >= 8 && (!memcmp(file.data, "II*", 4) || !memcmp(file.data, "MM\0*", 4) ||
                              !memcmp(file.data, "II+", 4) || !memcmp(file.data, "MM\0+", 4));
}

static const char *read_size(bytes file, adj_target *out) {
    int width = 0, height = 0;
    span whole = {file.data, file.size};
    if (has_mark(file, 1, "KTX ")) return measure_ktx2(whole, out);
    if (has_mark(file, 0, "DDS ")) return measure_dds(whole, out);
    if (has_mark(file, 0, "v/1\1")) return measure_exr(whole, out);
    if (is_tiff(file)) return measure_tiff(whole, out);
    bool known =
        has_mark(file, 1, "PNG")        ? measure_png(file, &width, &height)
        : has_mark(file, 0, "\xff\xd8") ? measure_jpeg(file, &width, &height)
        : has_mark(file, 8, "WEBP")
            ? WebPGetInfo((const uint8_t *)file.data, file.size, &width, &height)
            : measure_legacy(file, &width, &height) || measure_through_stb(file, &width, &height);
    *out = (adj_target){.width = (uint32_t)width, .height = (uint32_t)labs(height)};
    return known ? NULL : "it is damaged, or is not " KINDS_OF_IMAGE;
}

static const char *measure(bytes file, adj_target *out) {
    if (file.size > INT32_MAX) return "it is over the limit of 2 GB";
    if (has_mark(file, 0, "version https://git-lfs")) return "it is a Git LFS pointer";
    const char *problem = read_size(file, out);
    if (problem) return problem;
    if (out->width - 1 >= ADJ_MAX_SIZE || out->height - 1 >= ADJ_MAX_SIZE)
        return "its size is outside the limit of 1 to 16384 pixels a side";
    /* Even a blank PNG takes more than this. Lossless WebP can take a few bytes at any size. */
    size_t pixels = (size_t)out->width * out->height;
    return pixels > (has_mark(file, 8, "WEBP") ? 1U << 26 : 1U << 22) && pixels / 16384 > file.size
               ? "it is cut off, or too small a file for its size"
               : NULL;
}

static bool decode(bytes file, bool is_colour, adj_target out) {
    span whole = {file.data, file.size};
    if (has_mark(file, 1, "KTX ")) return decode_ktx2(whole, is_colour, out);
    if (has_mark(file, 0, "DDS ")) return decode_dds(whole, is_colour, out);
    if (has_mark(file, 0, "v/1\1")) return decode_exr(whole, is_colour, out);
    if (is_tiff(file)) return decode_tiff(whole, out);
    if (has_mark(file, 1, "PNG")) return decode_png(file, out);
    if (has_mark(file, 0, "\xff\xd8")) return decode_jpeg(file, out);
    if (has_mark(file, 8, "WEBP"))
        return WebPDecodeRGBAInto((uint8_t *)file.data, file.size, out.pixels,
                                  4 * (size_t)out.width * out.height, 4 * (int)out.width) != NULL;
    return measure_legacy(file, &(int){0}, &(int){0}) ? decode_legacy(file, out)
                                                      : decode_through_stb(file, out);
}

uint8_t *decode_image(image *picture, bool is_colour, uint32_t *width, uint32_t *height) {
    bytes file = {(char *)picture->encoded.data, picture->encoded.size};
    adj_target out = {0};
    picture->problem = measure(file, &out);
    if (!picture->problem) out.pixels = calloc((size_t)out.width * out.height, 4);
    if (!out.pixels) return NULL;
    prefer_huge_pages(out.pixels, 4 * (size_t)out.width * out.height);
    *width = out.width;
    *height = out.height;
    errno = 0; /* the decoders do not all say why they failed, but malloc does */
    if (decode(file, is_colour, out)) return out.pixels;
    if (errno != ENOMEM) picture->problem = "it is damaged or cut off";
    free(out.pixels);
    return NULL;
}
