#include "compare.h"

#include "base/statistics.h"

#include <stdlib.h>

enum { BLOCKS = 8 };

/* In per cent. Two runs of one program differ by up to the first even on a quiet machine, with
 * where their pages and threads happen to land. The second stands in for each term that a run lacks
 * the figures for. */
#define LEAST_NOISE 4.0
#define UNKNOWN_NOISE 5.0
#define DEVIATIONS 2

static double percent_change(double now, double before) { return 100 * (now / before - 1); }

/* How far the change itself may wander. Frames are paired, which cancels their content, and taken
 * in blocks, since neighbours share their noise. Blocks cannot show drift that is slower than a
 * run, so their deviation is not divided by the root of their number. */
static double find_wander(const json_t *run, const json_t *earlier) {
    const json_t *now = json_object_get(run, "frames_ms"),
                 *before = json_object_get(earlier, "frames_ms");
    size_t count = json_array_size(now), blocks = count < BLOCKS ? count : BLOCKS;
    double *ratios =
        count >= 2 && count == json_array_size(before) ? malloc(count * sizeof *ratios) : NULL;
    if (!ratios) return UNKNOWN_NOISE;
    for (size_t i = 0; i < count; i++)
        ratios[i] = log(fmax(json_number_value(json_array_get(now, i)), 1e-4) /
                        fmax(json_number_value(json_array_get(before, i)), 1e-4));
    double sum = 0, squares = 0, n = (double)blocks;
    for (size_t block = 0; block < blocks; block++) {
        size_t first = count * block / blocks, end = count * (block + 1) / blocks;
        double median = 100 * median_of(ratios + first, end - first);
        sum += median;
        squares += median * median;
    }
    free(ratios);
    return DEVIATIONS * sqrt(fmax(squares - sum * sum / n, 0) / (n - 1));
}

/* How far the machine's own speed moved between the runs. Two kinds of CPU are meant to differ. */
static double find_drift(const json_t *run, const json_t *earlier) {
    double before = figure(earlier, NULL, "reference_ms");
    if (!(before > 0)) return UNKNOWN_NOISE;
    bool same_cpu = !strcmp(text_of(json_object_get(run, "machine"), "cpu"),
                            text_of(json_object_get(earlier, "machine"), "cpu"));
    bool same_threads = figure(run, NULL, "threads") == figure(earlier, NULL, "threads");
    return same_cpu && same_threads
               ? fabs(percent_change(figure(run, NULL, "reference_ms"), before))
               : 0;
}

/* The first releases had no `settings`, but gave a few of them on their own. */
static json_t *settings_of(const json_t *run) {
    static const char *const early[] = {"scene",     "frames",  "threads", "isa",
                                        "traversal", "shading", "msaa",    "refine"};
    if (json_is_object(json_object_get(run, "settings")))
        return json_incref(json_object_get(run, "settings"));
    json_t *found = json_object();
    for (size_t i = 0; i < COUNT_OF(early); i++)
        if (json_object_get(run, early[i]))
            json_object_set(found, early[i], json_object_get(run, early[i]));
    if (json_object_get(run, "width"))
        json_object_set_new(
            found, "size",
            json_sprintf("%.0fx%.0f", figure(run, NULL, "width"), figure(run, NULL, "height")));
    return found;
}

typedef struct value_text {
    char text[160];
} value_text;

static value_text spell(const json_t *value) {
    value_text s = {"not given"};
    if (json_is_number(value)) snprintf(s.text, sizeof s.text, "%.9g", json_number_value(value));
    if (json_string_length(value)) snprintf(s.text, sizeof s.text, "%s", json_string_value(value));
    return s;
}

static bool lists(const json_t *names, const char *name) {
    for (size_t i = 0; i < json_array_size(names); i++)
        if (!strcmp(json_string_value(json_array_get(names, i)), name)) return true;
    return false;
}

/* Warns of each that is not yet in `warned`, and adds it there. A setting that the earlier run knew
 * nothing of is passed over. */
static json_t *find_differences(const json_t *run, const json_t *earlier, const char *path,
                                json_t *warned) {
    json_t *differences = json_array(), *then = settings_of(earlier), *now;
    const char *name;
    json_object_foreach (json_object_get(run, "settings"), name, now) {
        const json_t *before = json_object_get(then, name);
        bool same_number = json_is_number(now) && json_is_number(before) &&
                           json_number_value(now) == json_number_value(before);
        if (!before || same_number || json_equal(now, before)) continue;
        json_array_append_new(differences, json_string(name));
        if (lists(warned, name)) continue;
        json_array_append_new(warned, json_string(name));
        tell("%s: warning: that run had a different %s: %s, and now %s", path, name,
             spell(before).text, spell(now).text);
    }
    json_decref(then);
    return differences;
}

/* A scene may keep its name and change its shapes between releases. */
static bool is_same_scene(const json_t *run, const json_t *earlier) {
    const json_t *triangles = json_object_get(earlier, "triangles");
    return (!json_object_get(earlier, "scene") ||
            !strcmp(text_of(run, "scene"), text_of(earlier, "scene"))) &&
           (!triangles || json_number_value(triangles) == figure(run, NULL, "triangles"));
}

typedef struct verdict {
    double change, noise; /* in percent */
    bool is_comparable;
} verdict;

static void set_verdict(json_t *compare, verdict v, json_t *differences) {
    json_object_set_new(compare, "change_percent", rounded(v.change));
    json_object_set_new(compare, "noise_percent", rounded(v.noise));
    json_object_set_new(compare, "comparable", json_boolean(v.is_comparable));
    json_object_set_new(compare, "significant",
                        json_boolean(v.is_comparable && fabs(v.change) > v.noise));
    json_object_set_new(compare, "differences", differences);
}

static void compare_scene(json_t *run, const json_t *earlier, const char *path, json_t *warned) {
    double before = figure(earlier, "frame_ms", "median");
    json_t *compare = json_pack("{sf}", "median_before", before);
    verdict v = {percent_change(figure(run, "frame_ms", "median"), before),
                 LEAST_NOISE + find_drift(run, earlier) + find_wander(run, earlier),
                 is_same_scene(run, earlier)};
    set_verdict(compare, v, find_differences(run, earlier, path, warned));
    json_object_set_new(run, "compare", compare);
}

const json_t *find_scene(const json_t *suite, const char *name) {
    const json_t *scenes = json_object_get(suite, "scenes");
    for (size_t i = 0; i < json_array_size(scenes); i++) {
        const json_t *scene = json_array_get(scenes, i);
        if (!strcmp(name_in_suite(scene), name) && figure(scene, "frame_ms", "median") > 0)
            return scene;
    }
    return NULL;
}

/* Like a scene's, the change is one of time. The scenes drift together, so their noise is averaged,
 * and not taken to cancel. */
static void compare_suite(json_t *suite, const json_t *earlier, const char *path, json_t *warned) {
    if (figure(suite, NULL, "suite_version") != figure(earlier, NULL, "suite_version")) {
        json_array_append_new(warned, json_string("suite_version"));
        tell("%s: warning: that run had a different suite_version, so the scores do not compare; "
             "the change is that of the scenes that both have",
             path);
    }
    double noise = 0, compared = 0, sum_of_logs = 0, before = figure(earlier, NULL, "score");
    size_t i;
    json_t *run;
    json_array_foreach (json_object_get(suite, "scenes"), i, run) {
        const json_t *then = find_scene(earlier, name_in_suite(run));
        if (then) compare_scene(run, then, path, warned);
        if (!then || !is_same_scene(run, then)) continue;
        noise += figure(run, "compare", "noise_percent");
        sum_of_logs += log(1 + figure(run, "compare", "change_percent") / 100);
        compared++;
    }
    bool is_same_suite =
        figure(suite, NULL, "suite_version") == figure(earlier, NULL, "suite_version");
    verdict v = {is_same_suite || compared == 0
                     ? percent_change(before, figure(suite, NULL, "score"))
                     : 100 * expm1(sum_of_logs / compared),
                 compared > 0 ? noise / compared : LEAST_NOISE + 2 * UNKNOWN_NOISE,
                 is_same_suite || compared > 0};
    json_t *compare = json_pack("{sf}", "score_before", before);
    set_verdict(compare, v, json_incref(warned));
    json_object_set_new(suite, "compare", compare);
}

void compare_results(json_t *results, const json_t *earlier, const char *earlier_path) {
    const json_t *machine = json_object_get(earlier, "machine");
    if (machine && !json_equal(machine, json_object_get(results, "machine")))
        tell("%s: warning: that run was on a different machine: %s, %.0f cores, %s", earlier_path,
             text_of(machine, "cpu"), figure(machine, NULL, "cores"), text_of(machine, "system"));
    if (was_busy(earlier))
        tell("%s: warning: other work was using the processors during that run", earlier_path);
    json_t *warned = json_array();
    if (is_suite(results))
        compare_suite(results, earlier, earlier_path, warned);
    else
        compare_scene(results, earlier, earlier_path, warned);
    json_decref(warned);
}
