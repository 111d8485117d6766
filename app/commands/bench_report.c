#include "bench_report.h"

#include "model/base/system.h"

#include <stdlib.h>

static double figure(const json_t *run, const char *group, const char *key) {
    const json_t *value = json_object_get(group ? json_object_get(run, group) : run, key);
    return json_number_value(value);
}

json_t *read_earlier_run(const char *path, failure *f) {
    bytes file;
    failure cause;
    if (!read_file(path, &file, &cause)) {
        fail(f, "%s: cannot read: %s", path, cause.text);
        return NULL;
    }
    json_t *run = unwrap_unicode(&file) ? json_loadb(file.data, file.size, 0, NULL) : NULL;
    free(file.data);
    if (figure(run, "frame_ms", "median") > 0) return run;
    json_decref(run);
    fail(f, "%s: it is not the output of 'adjugate bench --json': it has no frame_ms.median", path);
    return NULL;
}

static json_t *rounded(double x) { return json_real(round(x * 1e4) / 1e4); }

static json_t *summarize(const viewer *v, timings *t) {
    const settings *s = v->settings;
    double n = (double)t->count, total_ms = 0, p99 = percentile(t->frame_ms, t->count, 0.99);
    double median = (t->frame_ms[t->count / 2] + t->frame_ms[(t->count - 1) / 2]) / 2;
    for (size_t i = 0; i < t->count; i++) total_ms += t->frame_ms[i];
    json_t *stages = json_object();
    for (int i = 0; i < STAGE_COUNT; i++)
        json_object_set_new(stages, stage_names[i], rounded(t->stages_ms[i] / n));
    if (s->window) json_object_set_new(stages, "present", rounded(t->present_ms / n));
    json_t *spread = json_pack("{sososososo}", "median", rounded(median), "p99", rounded(p99),
                               "min", rounded(t->frame_ms[0]), "max",
                               rounded(t->frame_ms[t->count - 1]), "mean", rounded(total_ms / n));
    json_t *run =
        json_pack("{sssisi}", "scene", v->scene->name, "width", t->size[0], "height", t->size[1]);
    json_object_set_new(run, "frames", json_integer((json_int_t)t->count));
    json_object_set_new(run, "threads", json_integer(t->last.threads));
    json_object_set_new(run, "isa", json_string(isa_names[t->last.isa]));
    json_object_set_new(run, "traversal", json_string(traversal_names[s->traversal]));
    json_object_set_new(run, "shading", json_string(shading_names[s->shading]));
    json_object_set_new(run, "msaa", json_integer(viewer_look(v).samples));
    json_object_set_new(run, "frame_ms", spread);
    json_object_set_new(run, "stages_ms", stages);
    const struct {
        const char *key;
        double value;
    } counts[] = {
        {"triangles", (double)v->scene->triangles},
        {"triangles_drawn", (double)t->totals.triangles_drawn / n},
        {"pixels_tested", (double)t->totals.pixels_tested / n},
        {"pixels_covered", (double)t->totals.pixels_covered / n},
        {"pixels_shaded", (double)t->totals.pixels_shaded / n},
        {"triangles_per_second", (double)v->scene->triangles * 1000 / median},
        {"pixels_per_second", (double)t->size[0] * t->size[1] * 1000 / median},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        json_object_set_new(run, counts[i].key, json_integer(llround(counts[i].value)));
    json_object_set_new(run, "fps", rounded(1000 / median));
    json_object_set_new(run, "serial_share", rounded(t->stages_ms[0] / total_ms));
    json_object_set_new(run, "load_ms", rounded(t->load_ms));
    json_object_set_new(run, "environment_ms", rounded(v->surroundings_ms));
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
        if (json_is_number(value) && !is_one_of(key, "width height frames threads msaa"))
            print_row(run, earlier, NULL, key);
    }
}

void report_timings(const viewer *v, timings *t, const json_t *earlier) {
    json_t *run = summarize(v, t);
    static const char *const conditions[] = {"scene", "width", "height", "shading", "msaa"};
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        json_t *before = json_object_get(earlier, conditions[i]);
        if (before && !json_equal(json_object_get(run, conditions[i]), before))
            tell("%s: warning: that run had a different %s", v->settings->compare, conditions[i]);
    }
    if (earlier && v->settings->json) {
        double before = figure(earlier, "frame_ms", "median");
        json_object_set_new(
            run, "compare",
            json_pack("{sfso}", "median_before", before, "change_percent",
                      rounded(100 * (figure(run, "frame_ms", "median") / before - 1))));
    }
    if (v->settings->json) {
        print_json(run, false);
    } else {
        print_table(run, earlier);
        json_decref(run);
    }
}
