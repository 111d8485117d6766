#include "tables.h"

static void print_machine(const json_t *results) {
    const json_t *machine = json_object_get(results, "machine");
    printf("Adjugate %s on %s, %.0f cores, %s\n", text_of(results, "version"),
           text_of(machine, "cpu"), figure(machine, NULL, "cores"), text_of(machine, "system"));
}

static bool is_significant(const json_t *results) {
    return json_is_true(json_object_get(json_object_get(results, "compare"), "significant"));
}

static void print_verdict(const json_t *results) {
    double change = figure(results, "compare", "change_percent"),
           noise = figure(results, "compare", "noise_percent");
    printf("\nA frame takes %.1f%% %s time. That is %s the noise of %.1f%%%s.\n", fabs(change),
           change < 0 ? "less" : "more", is_significant(results) ? "more than" : "within", noise,
           is_significant(results) ? "" : ", so it shows no change");
    const json_t *differences = json_object_get(json_object_get(results, "compare"), "differences");
    for (size_t i = 0; i < json_array_size(differences); i++)
        printf("%s%s", i ? ", " : "The runs were not of the same work. They differ in: ",
               json_string_value(json_array_get(differences, i)));
    if (json_array_size(differences)) puts(".");
}

static void print_cell(const json_t *value) {
    if (json_is_integer(value))
        printf(" %14s", group_digits((uint64_t)fabs(json_number_value(value))).text);
    else if (json_is_number(value))
        printf(" %14.3f", json_number_value(value));
    else
        printf(" %14s", "-");
}

/* `now` and `before` are runs, or like objects in them. */
static void print_row(const json_t *now, const json_t *before, const char *key, int indent,
                      bool comparing) {
    printf("%*s%-*s", indent, "", 22 - indent, key);
    print_cell(json_object_get(now, key));
    if (comparing) print_cell(json_object_get(before, key));
    if (figure(before, NULL, key) > 0)
        printf(" %+8.1f%%", 100 * (figure(now, NULL, key) / figure(before, NULL, key) - 1));
    putchar('\n');
}

static void print_scene(json_t *run, const json_t *earlier) {
    static const char *const groups[] = {"frame_ms", "passes_ms", "stages_ms"};
    static const char *const figures[] = {"triangles",         "triangles_drawn",
                                          "pixels_tested",     "pixels_covered",
                                          "pixels_shaded",     "triangles_per_second",
                                          "pixels_per_second", "fps",
                                          "serial_share",      "load_ms",
                                          "prepare_ms",        "environment_ms",
                                          "peak_memory_mb",    "reference_ms"};
    printf("%s: %.0f frames of %.0fx%.0f, %.0f threads, %s\n", text_of(run, "scene"),
           figure(run, NULL, "frames"), figure(run, NULL, "width"), figure(run, NULL, "height"),
           figure(run, NULL, "threads"), text_of(run, "isa"));
    print_machine(run);
    putchar('\n');
    if (earlier) printf("%22s %14s %14s %9s\n", "", "now", "before", "change");
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        json_t *now = json_object_get(run, groups[i]),
               *before = json_object_get(earlier, groups[i]), *value;
        const char *key;
        puts(groups[i]);
        json_object_foreach (now, key, value) print_row(now, before, key, 2, earlier);
        json_object_foreach (before, key, value) {
            char name[32];
            snprintf(name, sizeof name, "%s", key);
            if (!json_object_get(now, key))
                print_row(now, before, adj_make_printable(name), 2, true);
        }
    }
    for (size_t i = 0; i < COUNT_OF(figures); i++) print_row(run, earlier, figures[i], 0, earlier);
}

static void print_suite_row(const json_t *run) {
    const json_t *scaling = json_object_get(run, "scaling");
    printf("%-9s %-15s %8.1f %8.2f %8.2f", text_of(run, "scene"), text_of(run, "covers"),
           figure(run, NULL, "fps"), figure(run, "frame_ms", "median"),
           figure(run, "frame_ms", "p99"));
    for (size_t i = 0; i < json_array_size(scaling); i++)
        printf(" %5.2fx", figure(json_array_get(scaling, i), NULL, "speedup"));
    if (json_object_get(run, "compare"))
        printf("  %+6.1f%% %s", figure(run, "compare", "change_percent"),
               is_significant(run) ? "real" : "noise");
    putchar('\n');
}

static void print_suite(json_t *suite, const json_t *earlier) {
    const json_t *scenes = json_object_get(suite, "scenes"), *first = json_array_get(scenes, 0),
                 *scaling = json_object_get(first, "scaling");
    printf("Suite %.0f: %.0f frames of %.0fx%.0f, %.0f threads, %s\n",
           figure(suite, NULL, "suite_version"), figure(first, NULL, "frames"),
           figure(first, NULL, "width"), figure(first, NULL, "height"),
           figure(first, NULL, "threads"), text_of(first, "isa"));
    print_machine(suite);
    printf("\n%53s speed on so many threads\n%-9s %-15s %8s %8s %8s", "", "scene", "covers", "fps",
           "ms", "p99 ms");
    for (size_t i = 0; i < json_array_size(scaling); i++)
        printf(" %6.0f", figure(json_array_get(scaling, i), NULL, "threads"));
    puts(earlier ? "  change in ms" : "");
    for (size_t i = 0; i < json_array_size(scenes); i++) print_suite_row(json_array_get(scenes, i));
    printf("\nScore: %.1f", figure(suite, NULL, "score"));
    if (earlier) printf(", and before %.1f", figure(earlier, NULL, "score"));
    puts(" (the geometric mean of fps)");
}

void print_results(json_t *results, const json_t *earlier) {
    if (is_suite(results))
        print_suite(results, earlier);
    else
        print_scene(results, earlier);
    if (earlier) print_verdict(results);
}
