#include "bench_report.h"

#include "base/system.h"

#include <errno.h>
#include <stdlib.h>

enum { MOST_BYTES = 1 << 16 }; /* of an earlier run, which takes about 1,000 */

static double figure(const json_t *run, const char *group, const char *key) {
    const json_t *value = json_object_get(group ? json_object_get(run, group) : run, key);
    return json_number_value(value);
}

/* A shell may have saved it in UTF-16 or UTF-32, or with a byte-order mark. The marks and the zero
 * bytes go; so does whatever else is not ASCII, which only a model's name could be. */
static json_t *parse_any_unicode(char *text, size_t size) {
    size_t unit = size < 4 || (text[1] && text[2] && text[3]) || !memcmp(text, "\xef\xbb\xbf", 3)
                      ? 1
                      : 2,
           length = 0;
    for (size_t at = 0; at + unit <= size; at += unit) {
        unsigned first = (uint8_t)text[at], second = unit > 1 ? (uint8_t)text[at + 1] : 0,
                 code = first | second;
        if (code && code < 0x80 && !(first && second)) text[length++] = (char)code;
    }
    return json_loadb(text, length, 0, NULL);
}

json_t *read_earlier_run(const char *path, adj_error *f) {
    errno = 0;
    FILE *file = is_regular_file(path) ? open_to_read(path) : NULL;
    if (!file) {
        fail(f, "%s: cannot read: %s", path, errno ? strerror(errno) : "it is not a regular file");
        return NULL;
    }
    char text[MOST_BYTES];
    json_t *run = parse_any_unicode(text, fread(text, 1, sizeof text, file));
    fclose(file);
    if (figure(run, "frame_ms", "median") > 0) return run;
    json_decref(run);
    fail(f, "%s: it is not the output of 'adjugate bench --json': it has no frame_ms.median", path);
    return NULL;
}

static json_t *rounded(double x) { return json_real(round(x * 1e4) / 1e4); }

static json_t *summarize(const picture *p, timings *t) {
    double n = (double)t->count, total_ms = 0, p99 = percentile(t->frame_ms, t->count, 0.99);
    double median = (t->frame_ms[t->count / 2] + t->frame_ms[(t->count - 1) / 2]) / 2;
    for (size_t i = 0; i < t->count; i++) total_ms += t->frame_ms[i];
    json_t *stages = json_object();
    for (int i = 0; i < STAGE_COUNT; i++)
        json_object_set_new(stages, stage_names[i], rounded(t->stages_ms[i] / n));
    if (t->presented) json_object_set_new(stages, "present", rounded(t->present_ms / n));
    json_t *spread = json_pack("{sososososo}", "median", rounded(median), "p99", rounded(p99),
                               "min", rounded(t->frame_ms[0]), "max",
                               rounded(t->frame_ms[t->count - 1]), "mean", rounded(total_ms / n));
    json_t *run = json_pack("{sssisi}", "scene", p->exhibit.facts->name, "width", t->size[0],
                            "height", t->size[1]);
    json_object_set_new(run, "frames", json_integer((json_int_t)t->count));
    json_object_set_new(run, "threads", json_integer(t->last.threads));
    json_object_set_new(run, "isa", json_string(isa_names[t->last.isa]));
    json_object_set_new(run, "traversal", json_string(traversal_names[p->options.study.traversal]));
    json_object_set_new(run, "shading", json_string(shading_names[p->settled.look.shading]));
    json_object_set_new(run, "msaa", json_integer(p->settled.look.samples));
    json_object_set_new(run, "refine", json_integer(p->settled.look.refine));
    json_object_set_new(run, "frame_ms", spread);
    json_object_set_new(run, "stages_ms", stages);
    const struct {
        const char *key;
        double value;
    } counts[] = {
        {"triangles", (double)p->exhibit.facts->triangles},
        {"triangles_drawn", (double)t->totals.triangles_drawn / n},
        {"pixels_tested", (double)t->totals.pixels_tested / n},
        {"pixels_covered", (double)t->totals.pixels_covered / n},
        {"pixels_shaded", (double)t->totals.pixels_shaded / n},
        {"triangles_per_second", (double)p->exhibit.facts->triangles * 1000 / median},
        {"pixels_per_second", (double)t->size[0] * t->size[1] * 1000 / median},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        json_object_set_new(run, counts[i].key, json_integer(llround(counts[i].value)));
    json_object_set_new(run, "fps", rounded(1000 / median));
    json_object_set_new(run, "serial_share", rounded(t->stages_ms[0] / total_ms));
    json_object_set_new(run, "load_ms", rounded(t->load_ms));
    json_object_set_new(run, "environment_ms", rounded(p->setup_ms));
    json_object_set_new(run, "peak_memory_mb", rounded(peak_memory_mb()));
    return run;
}

static void print_row(const json_t *run, const json_t *earlier, const char *group,
                      const char *key) {
    const json_t *value = json_object_get(group ? json_object_get(run, group) : run, key);
    double now = json_number_value(value), before = figure(earlier, group, key);
    for (int column = 0; column <= (earlier != NULL); column++) {
        if (!column) printf("%s%-*s", group ? "  " : "", group ? 20 : 22, key);
        if (json_is_integer(value))
            printf(" %14s", group_digits((uint64_t)fmin(fabs(column ? before : now), 1e18)).text);
        else
            printf(" %14.3f", column ? before : now);
    }
    if (before > 0) printf(" %+8.1f%%", 100 * (now / before - 1));
    putchar('\n');
}

static bool is_condition(const char *key) {
    static const char *const conditions[] = {"width",   "height", "frames",
                                             "threads", "msaa",   "refine"};
    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        if (!strcmp(key, conditions[i])) return true;
    return false;
}

static void print_table(json_t *run, const json_t *earlier) {
    printf("%s: %.0f frames of %.0fx%.0f, %.0f threads, %s\n\n",
           json_string_value(json_object_get(run, "scene")), figure(run, NULL, "frames"),
           figure(run, NULL, "width"), figure(run, NULL, "height"), figure(run, NULL, "threads"),
           json_string_value(json_object_get(run, "isa")));
    if (earlier) printf("%22s %14s %14s %9s\n", "", "now", "before", "change");
    const char *key, *inner;
    json_t *value, *unused;
    json_object_foreach (run, key, value) {
        if (json_is_object(value)) puts(key);
        json_object_foreach (value, inner, unused) print_row(run, earlier, key, inner);
        if (json_is_number(value) && !is_condition(key)) print_row(run, earlier, NULL, key);
    }
}

void report_timings(const picture *p, const bench_options *options, timings *t,
                    const json_t *earlier) {
    json_t *run = summarize(p, t);
    static const char *const conditions[] = {"scene",   "width", "height",
                                             "shading", "msaa",  "refine"};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        json_t *before = json_object_get(earlier, conditions[i]);
        if (before && !json_equal(json_object_get(run, conditions[i]), before))
            tell("%s: warning: that run had a different %s", options->compare, conditions[i]);
    }
    if (earlier && options->json) {
        double before = figure(earlier, "frame_ms", "median");
        json_object_set_new(
            run, "compare",
            json_pack("{sfso}", "median_before", before, "change_percent",
                      rounded(100 * (figure(run, "frame_ms", "median") / before - 1))));
    }
    if (options->json) {
        print_json(run, false);
    } else {
        print_table(run, earlier);
        json_decref(run);
    }
}
