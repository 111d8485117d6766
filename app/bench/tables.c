/* The tables are in Markdown, and are lined up so that they also read as plain text. */
#include "tables.h"

typedef struct figure_row {
    const char *label, *group, *key;
} figure_row;

static const figure_row frame_rows[] = {{"median frame, ms", "frame_ms", "median"},
                                        {"99th percentile, ms", "frame_ms", "p99"},
                                        {"quickest, ms", "frame_ms", "min"},
                                        {"slowest, ms", "frame_ms", "max"},
                                        {"mean, ms", "frame_ms", "mean"},
                                        {"frames a second, by the median", NULL, "fps"},
                                        {0}};

static const figure_row stage_rows[] = {{"picture: culling and binning", "stages_ms", "bin"},
                                        {"picture: rasterizing", "stages_ms", "raster"},
                                        {"picture: shading", "stages_ms", "shade"},
                                        {"picture: resolving", "stages_ms", "resolve"},
                                        {"posing", "stages_ms", "pose"},
                                        {"work on one thread only", "stages_ms", "serial"},
                                        {"presenting", "stages_ms", "present"},
                                        {0}};

static const figure_row count_rows[] = {
    {"triangles in the scene", NULL, "triangles"}, {"triangles drawn", NULL, "triangles_drawn"},
    {"pixels tested", NULL, "pixels_tested"},      {"pixels covered", NULL, "pixels_covered"},
    {"pixels shaded", NULL, "pixels_shaded"},      {0}};

static const figure_row setup_rows[] = {{"loading, ms", NULL, "load_ms"},
                                        {"of that, the environment, ms", NULL, "environment_ms"},
                                        {"levels of detail and probes, ms", NULL, "prepare_ms"},
                                        {"peak memory, MB", NULL, "peak_memory_mb"},
                                        {0}};

static void print_conditions(const char *title, const json_t *results, const json_t *run) {
    const json_t *machine = json_object_get(results, "machine");
    printf("%s: %.0f frames of %.0fx%.0f, %.0f threads, %s\n", title, figure(run, NULL, "frames"),
           figure(run, NULL, "width"), figure(run, NULL, "height"), figure(run, NULL, "threads"),
           text_of(run, "isa"));
    printf("Adjugate %s on %s, %.0f cores, %s\n", text_of(results, "version"),
           text_of(machine, "cpu"), figure(machine, NULL, "cores"), text_of(machine, "system"));
    if (was_busy(results))
        puts("The machine was busy with other work, so these times are too long.");
}

static bool verdict_says(const json_t *results, const char *key) {
    return json_is_true(json_object_get(json_object_get(results, "compare"), key));
}

static void print_verdict(const json_t *results) {
    double change = figure(results, "compare", "change_percent"),
           noise = figure(results, "compare", "noise_percent");
    bool is_real = verdict_says(results, "significant");
    if (verdict_says(results, "comparable"))
        printf("\nA frame takes %.1f%% %s time. That is %s the noise of %.1f%%%s.\n", fabs(change),
               change < 0 ? "less" : "more", is_real ? "more than" : "within", noise,
               is_real ? "" : ", so it shows no change");
    else
        puts("\nThe runs drew different scenes, so their times show no change either way.");
    const json_t *differences = json_object_get(json_object_get(results, "compare"), "differences");
    for (size_t i = 0; i < json_array_size(differences); i++)
        printf("%s%s", i ? ", " : "The runs were not of the same work. They differ in: ",
               json_string_value(json_array_get(differences, i)));
    if (json_array_size(differences)) puts(".");
}

/* ---- One scene ---- */

static const json_t *value_in(const json_t *run, figure_row row) {
    return json_object_get(row.group ? json_object_get(run, row.group) : run, row.key);
}

static void print_cell(const json_t *value) {
    if (json_is_integer(value))
        printf(" %13s |", group_digits((uint64_t)fabs(json_number_value(value))).text);
    else if (json_is_number(value))
        printf(" %13.2f |", json_number_value(value));
    else
        printf(" %13s |", "-");
}

static void print_row(const json_t *run, const json_t *earlier, figure_row row) {
    double now = json_number_value(value_in(run, row)),
           before = json_number_value(value_in(earlier, row));
    if (now == 0 && before == 0) return;
    printf("| %-32s |", row.label);
    print_cell(value_in(run, row));
    if (earlier) print_cell(value_in(earlier, row));
    if (earlier && before > 0)
        printf(" %+7.1f%% |", 100 * (now / before - 1));
    else if (earlier)
        printf(" %8s |", "-");
    putchar('\n');
}

static void print_head(const char *title, bool compares) {
    printf("\n| %-32s | %13s |%s\n", title, compares ? "now" : "",
           compares ? "        before |   change |" : "");
    printf("| -------------------------------- | ------------: |%s\n",
           compares ? " ------------: | -------: |" : "");
}

static void print_rows(const json_t *run, const json_t *earlier, const figure_row *rows) {
    for (; rows->label; rows++) print_row(run, earlier, *rows);
}

/* Those of `passes` that `printed` lacks. */
static void print_passes(const json_t *run, const json_t *earlier, json_t *passes,
                         const json_t *printed) {
    const char *key;
    json_t *ms;
    json_object_foreach (passes, key, ms) {
        char label[32];
        snprintf(label, sizeof label, "%.24s pass", key);
        if (!json_object_get(printed, key))
            print_row(run, earlier, (figure_row){adj_make_printable(label), "passes_ms", key});
    }
}

static void print_scene(json_t *run, const json_t *earlier) {
    print_conditions(text_of(run, "scene"), run, run);
    print_head("Frames", earlier);
    print_rows(run, earlier, frame_rows);
    print_head("Mean milliseconds a frame", earlier);
    print_passes(run, earlier, json_object_get(run, "passes_ms"), NULL);
    print_passes(run, earlier, json_object_get(earlier, "passes_ms"),
                 json_object_get(run, "passes_ms"));
    print_rows(run, earlier, stage_rows);
    print_head("Mean counts a frame", earlier);
    print_rows(run, earlier, count_rows);
    print_head("Once", earlier);
    print_rows(run, earlier, setup_rows);
}

/* ---- A suite ---- */

static void print_suite_row(const json_t *run, bool compares) {
    const json_t *scaling = json_object_get(run, "scaling");
    printf("| %-8s | %-15s | %6.1f | %9.2f | %7.2f |", name_in_suite(run), text_of(run, "covers"),
           figure(run, NULL, "fps"), figure(run, "frame_ms", "median"),
           figure(run, "frame_ms", "p99"));
    for (size_t i = 1; i < json_array_size(scaling); i++)
        printf(" %10.2fx |", figure(json_array_get(scaling, i), NULL, "speedup"));
    if (verdict_says(run, "comparable"))
        printf(" %+7.1f%% %-5s |", figure(run, "compare", "change_percent"),
               verdict_says(run, "significant") ? "real" : "noise");
    else if (compares)
        printf(" %14s |", json_object_get(run, "compare") ? "scene changed" : "new scene");
    putchar('\n');
}

static void print_suite(json_t *suite, const json_t *earlier) {
    const json_t *scenes = json_object_get(suite, "scenes"), *first = json_array_get(scenes, 0),
                 *scaling = json_object_get(first, "scaling");
    char title[32];
    snprintf(title, sizeof title, "Suite %.0f", figure(suite, NULL, "suite_version"));
    print_conditions(title, suite, first);
    printf("\n| scene    | covers          |    fps | median ms |  p99 ms |");
    for (size_t i = 1; i < json_array_size(scaling); i++)
        printf(" %3.0f threads |", figure(json_array_get(scaling, i), NULL, "threads"));
    printf("%s\n| -------- | --------------- | -----: | --------: | ------: |",
           earlier ? " change in time |" : "");
    for (size_t i = 1; i < json_array_size(scaling); i++) printf(" ----------: |");
    puts(earlier ? " -------------: |" : "");
    for (size_t i = 0; i < json_array_size(scenes); i++)
        print_suite_row(json_array_get(scenes, i), earlier);
    printf("\nScore: %.1f", figure(suite, NULL, "score"));
    if (earlier && figure(earlier, NULL, "suite_version") == figure(suite, NULL, "suite_version"))
        printf(", and before %.1f", figure(earlier, NULL, "score"));
    printf(" (the geometric mean of fps)\nScore on one thread: %.1f\n",
           figure(suite, NULL, "score_one_thread"));
}

void print_results(json_t *results, const json_t *earlier) {
    if (is_suite(results))
        print_suite(results, earlier);
    else
        print_scene(results, earlier);
    if (earlier) print_verdict(results);
}
