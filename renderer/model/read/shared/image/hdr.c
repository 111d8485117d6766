/* Radiance RGBE pictures, flat or run-length encoded. stb_image reads them too, but does not report
 * one that is cut off. */
#include "image.h"
#include "model/read/shared/text/scan.h"

#include <stdlib.h>
#include <string.h>

typedef struct cursor {
    const uint8_t *at, *end;
} cursor;

/* Rows run along the second axis that the header names. */
typedef struct layout {
    char signs[2], axes[2];
    size_t counts[2];
    double exposure; /* already applied to the stored values */
} layout;

static bool read_header(bytes file, cursor *c, layout *out) {
    char *at = file.data;
    if (strncmp(at, "#?", 2) != 0) return false;
    while ((at = strchr(at, '\n')) && *++at != '\n' && *at != '\r') {
        double factor = 1;
        if (!strncmp(at, "EXPOSURE=", 9))
            scan_number(&(line){at, at + 9, at + strcspn(at, "\n"), false}, &factor);
        if (factor > 0) out->exposure *= factor;
    }
    for (int k = 0; k < 2; k++) {
        if (at) at += strspn(at, " \r\n");
        if (!at || (at[0] != '-' && at[0] != '+') || (at[1] != 'X' && at[1] != 'Y')) return false;
        out->signs[k] = at[0];
        out->axes[k] = at[1];
        out->counts[k] = strtoul(at + 2, &at, 10);
    }
    at += *at == '\r';
    *c = (cursor){(uint8_t *)at + 1, (uint8_t *)file.data + file.size};
    return *at == '\n' && out->axes[0] != out->axes[1];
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

static bool read_row(cursor *c, size_t width, float scale, float *out, ptrdiff_t step) {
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
            out[(ptrdiff_t)x * step + k] =
                row[3] ? ldexpf((float)row[k] + 0.5f, row[3] - 136) * scale : 0;
    return true;
}

const char *decode_radiance(bytes file, adj_environment_desc *out) {
    cursor c;
    layout l = {.exposure = 1};
    if (!read_header(file, &c, &l)) return "it is not a Radiance .hdr picture";
    if (l.counts[0] - 1 >= ADJ_MAX_SIZE || l.counts[1] - 1 >= ADJ_MAX_SIZE)
        return "its size is not 1 to 16384 pixels a side";
    if (l.counts[0] * l.counts[1] / 16 > file.size) return "it is cut off or damaged";
    out->width = (uint32_t)l.counts[l.axes[1] == 'X'];
    out->height = (uint32_t)l.counts[l.axes[1] == 'Y'];
    float *first = malloc(3 * sizeof(float) * l.counts[0] * l.counts[1]);
    out->pixels = first;
    if (!first) return "out of memory";
    ptrdiff_t steps[2];
    for (int k = 0; k < 2; k++) { /* Y is upwards */
        steps[k] = l.axes[k] == 'X' ? 3 : 3 * (ptrdiff_t)out->width;
        if ((l.signs[k] == '+') == (l.axes[k] == 'X')) continue;
        first += steps[k] * (ptrdiff_t)(l.counts[k] - 1);
        steps[k] = -steps[k];
    }
    for (size_t i = 0; i < l.counts[0]; i++)
        if (!read_row(&c, l.counts[1], (float)(1 / l.exposure), first + (ptrdiff_t)i * steps[0],
                      steps[1]))
            return "it is cut off or damaged";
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
