/* TIFF through libtiff, from memory and in silence. */
#include "texture_files.h"

#ifdef HAVE_TIFF
#include <string.h>
#include <tiffio.h>

typedef struct source {
    span file;
    uint64_t at;
} source;

static tmsize_t read_bytes(thandle_t handle, void *out, tmsize_t wanted) {
    source *s = handle;
    size_t left = s->at < s->file.size ? s->file.size - (size_t)s->at : 0;
    size_t count = (size_t)wanted < left ? (size_t)wanted : left;
    if (count) memcpy(out, s->file.data + s->at, count);
    s->at += count;
    return (tmsize_t)count;
}

static toff_t seek(thandle_t handle, toff_t offset, int from) {
    source *s = handle;
    return s->at = offset + (from == SEEK_CUR ? s->at : from == SEEK_END ? s->file.size : 0);
}

static toff_t size_of(thandle_t handle) { return ((source *)handle)->file.size; }

static int close_nothing(thandle_t handle) {
    (void)handle;
    return 0;
}

static int keep_quiet(TIFF *tiff, void *user, const char *module, const char *format,
                      va_list arguments) {
    (void)tiff, (void)user, (void)module, (void)format, (void)arguments;
    return 1;
}

static TIFF *open_tiff(source *s) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options) return NULL;
    TIFFOpenOptionsSetErrorHandlerExtR(options, keep_quiet, NULL);
    TIFFOpenOptionsSetWarningHandlerExtR(options, keep_quiet, NULL);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, INT32_MAX);
    TIFF *tiff = TIFFClientOpenExt("", "rm", s, read_bytes, read_bytes, seek, close_nothing,
                                   size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}

const char *measure_tiff(span file, adj_target *out) {
    source s = {file, 0};
    TIFF *tiff = open_tiff(&s);
    if (!tiff) return "it is damaged or cut off";
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &out->width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &out->height);
    bool readable = TIFFRGBAImageOK(tiff, (char[1024]){0});
    TIFFClose(tiff);
    return readable ? NULL
                    : "it is a kind of TIFF that is not read; save it with 8 or 16 bits a channel";
}

/* Straight alpha is passed off as premultiplied, or libtiff would multiply the colours by it. */
bool decode_tiff(span file, adj_target out) {
    source s = {file, 0};
    TIFF *tiff = open_tiff(&s);
    uint16_t count = 0, *extras = NULL;
    if (!tiff) return false;
    if (TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &extras) && count &&
        *extras == EXTRASAMPLE_UNASSALPHA)
        *extras = EXTRASAMPLE_ASSOCALPHA;
    bool whole =
        TIFFReadRGBAImageOriented(tiff, out.width, out.height, out.pixels, ORIENTATION_TOPLEFT, 1);
    TIFFClose(tiff);
    return whole;
}

#else
const char *measure_tiff(span file, adj_target *out) {
    (void)file, (void)out;
    return "it is TIFF, which this build cannot read; save it as PNG";
}

bool decode_tiff(span file, adj_target out) {
    (void)file, (void)out;
    return false;
}
#endif
