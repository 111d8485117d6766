#include "earlier.h"

#include <errno.h>
#include <stdlib.h>

enum { MOST_BYTES = 64 << 20 }; /* room for millions of frames */

/* A shell may have saved it in UTF-16 or UTF-32, or with a byte-order mark. From those, only ASCII
 * is kept: nothing else matters but a model's name. */
static json_t *parse_any_unicode(char *text, size_t size) {
    size_t mark = size >= 3 && !memcmp(text, "\xef\xbb\xbf", 3) ? 3 : 0, length = 0;
    json_t *as_utf8 = json_loadb(text + mark, size - mark, 0, NULL);
    if (as_utf8) return as_utf8;
    size_t unit = memchr(text, 0, size < 4 ? size : 4) ? 2 : 1;
    for (size_t at = 0; at + unit <= size; at += unit) {
        unsigned first = (uint8_t)text[at], second = unit > 1 ? (uint8_t)text[at + 1] : 0,
                 code = first | second;
        if (code && code < 0x80 && !(first && second)) text[length++] = (char)code;
    }
    return json_loadb(text, length, 0, NULL);
}

static const char *find_problem(const json_t *run, bool suite) {
    if (is_suite(run) && !suite) return "it is a suite's; add --suite to compare with it";
    if (is_suite(run))
        return figure(run, NULL, "score") > 0
                   ? NULL
                   : "it is not the output of 'adjugate bench --suite --json': it has no score";
    if (!(figure(run, "frame_ms", "median") > 0))
        return "it is not the output of 'adjugate bench --json': it has no frame_ms.median";
    return suite ? "it is one scene's, and not a suite's; leave out --suite to compare with it"
                 : NULL;
}

json_t *read_earlier_run(const char *path, bool suite, failure *f) {
    errno = 0;
    FILE *file = is_regular_file(path) ? open_to_read(path) : NULL;
    char *text = file ? malloc(MOST_BYTES) : NULL;
    if (!text) {
        fail(f, "%s: cannot read: %s", path, errno ? strerror(errno) : "it is not a regular file");
        if (file) fclose(file);
        return NULL;
    }
    json_t *run = parse_any_unicode(text, fread(text, 1, MOST_BYTES, file));
    fclose(file);
    free(text);
    const char *problem = find_problem(run, suite);
    if (!problem) return run;
    json_decref(run);
    fail(f, "%s: %s", path, problem);
    return NULL;
}
