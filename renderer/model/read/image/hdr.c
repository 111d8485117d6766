/* Radiance RGBE pictures, flat or run-length encoded. stb_image reads them too, but does not report
 * one that is cut off. */
#include "image.h"

#include <stdlib.h>
#include <string.h>

typedef struct cursor {
    const uint8_t *at, *end;
} cursor;

static bool read_header(bytes file, cursor *c, adj_environment_desc *size) {
    const char *blank = strstr(file.data, "\n\n");
    char *rest = NULL;
    if (strncmp(file.data, "#?", 2) != 0 || !blank || strncmp(blank, "\n\n-Y ", 5) != 0)
        return false;
    unsigned long height = strtoul(blank + 5, &rest, 10);
    if (strncmp(rest, " +X ", 4) != 0) return false;
    unsigned long width = strtoul(rest + 4, &rest, 10);
    size->width = (uint32_t)(width > UINT32_MAX ? 0 : width);
    size->height = (uint32_t)(height > UINT32_MAX ? 0 : height);
    *c = (cursor){(uint8_t *)rest + 1, (uint8_t *)file.data + file.size};
    return *rest == '\n';
}

/* One of a row's four bytes, as runs and literal stretches. */
static bool read_runs(cursor *c, uint8_t *row, size_t width) {
    for (size_t x = 0; x < width;) {
        if (c->end - c->at < 2) return false;
        bool run = *c->at > 128;
        size_t count = *c->at++ - (run ? 128U : 0U);
        if (!count || count > width - x || (!run && count > (size_t)(c->end - c->at))) return false;
        for (; count; count--) row[4 * x++] = run ? *c->at : *c->at++;
        c->at += run;
    }
    return true;
}

static bool read_row(cursor *c, size_t width, float *out) {
    uint8_t unpacked[4 * ADJ_MAX_SIZE];
    const uint8_t *row = c->at;
    if (c->end - row >= 4 && row[0] == 2 && row[1] == 2 &&
        (size_t)(row[2] << 8 | row[3]) == width) {
        c->at += 4;
        for (int k = 0; k < 4; k++)
            if (!read_runs(c, unpacked + k, width)) return false;
        row = unpacked;
    } else if ((size_t)(c->end - row) >= 4 * width) {
        c->at += 4 * width;
    } else {
        return false;
    }
    for (size_t x = 0; x < width; x++, row += 4)
        for (int k = 0; k < 3; k++)
            *out++ = row[3] ? ldexpf((float)row[k] + 0.5f, row[3] - 136) : 0;
    return true;
}

const char *decode_radiance(bytes file, adj_environment_desc *out) {
    cursor c;
    if (!read_header(file, &c, out)) return "it is not a Radiance .hdr picture";
    if (out->width - 1 >= ADJ_MAX_SIZE || out->height - 1 >= ADJ_MAX_SIZE)
        return "its size is not 1 to 16384 pixels a side";
    size_t width = out->width;
    if (width * out->height / 16 > file.size) return "it is cut off or damaged";
    float *pixels = malloc(3 * sizeof(float) * width * out->height);
    out->pixels = pixels;
    if (!pixels) return "out of memory";
    for (size_t y = 0; y < out->height; y++)
        if (!read_row(&c, width, pixels + 3 * width * y)) return "it is cut off or damaged";
    return NULL;
}

adj_status adj_environment_load(const char *path, uint32_t threads, adj_environment **environment,
                                adj_error *error) {
    if (!path || !environment) return pass_on(error, ADJ_ERROR_ARGUMENT);
    *environment = NULL;
    bytes file;
    adj_error cause;
    if (!read_file(path, &file, &cause))
        return fail_with(error, ADJ_ERROR_FILE, "%s: cannot read: %s", path, cause.text);
    adj_environment_desc desc = {.threads = threads ? threads : adj_available_cores()};
    const char *problem = decode_radiance(file, &desc);
    adj_status status = problem ? ADJ_ERROR_FILE : adj_environment_create(&desc, environment);
    free((void *)desc.pixels);
    free(file.data);
    return status == ADJ_OK ? status
                            : fail_with(error, status, "%s: %s", path,
                                        problem ? problem : adj_status_text(status));
}
