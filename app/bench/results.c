#include "results.h"

#include "base/statistics.h"
#include "options/query.h"
#include "options/table.h"

#include <stdlib.h>

/* An idle machine gives over 0.95, and one with a single other thread on two cores about 0.7. */
#define LEAST_PROCESSOR_SHARE 0.8

json_t *rounded(double x) { return json_real(round(x * 1e4) / 1e4); }

void describe_machine(json_t *results) {
    machine_names names = name_machine();
    json_object_set_new(results, "version", json_string(adj_version()));
    json_object_set_new(results, "machine",
                        json_pack("{sssiss}", "cpu", adj_make_printable(names.cpu), "cores",
                                  (int)adj_available_cores(), "system",
                                  adj_make_printable(names.system)));
}

/* A single number is a number, and anything else is as the command line spells it. */
static json_t *describe_value(const option *o, const settings *s) {
    char text[QUERY_SIZE], *end;
    if (!format_value(o, s, text)) return json_null();
    double number = strtod(text, &end);
    bool is_number =
        end > text && !*end && o->kind != TEXT && o->kind != TEXTS && o->kind != BACKGROUND;
    if (!is_number) return json_string(adj_make_printable(text));
    return o->kind == WHOLES || o->kind == SAMPLES ? json_integer((json_int_t)number)
                                                   : json_real(number);
}

/* With the defaults decided, so that two ways of asking for the same work compare as equal. */
static json_t *describe_settings(const settings *asked, const picture *p, const timings *t) {
    settings s = *asked;
    picture_options *o = &s.common.picture;
    s.common.load.scene = p->content.facts->name;
    o->view.look = p->settled.look;
    o->machine = (adj_renderer_desc){t->totals.threads, .isa = t->totals.isa};
    o->debug.legends = is_on(o->debug.legends, !o->view.look.plain) ? ADJ_ON : ADJ_OFF;
    if (!o->environment) o->environment = surroundings_names[p->settled.look.surroundings];
    json_t *all = json_object();
    option_walk walk = {.row = options};
    for (const option *row; (row = next_option(&walk));)
        if (row->name && !row->incidental)
            json_object_set_new(all, row->name + 2, describe_value(row, &s));
    return all;
}

static void describe_conditions(const picture *p, const timings *t, json_t *run) {
    json_object_set_new(run, "scene", json_string(p->content.facts->name));
    json_object_set_new(run, "width", json_integer(t->size[0]));
    json_object_set_new(run, "height", json_integer(t->size[1]));
    json_object_set_new(run, "frames", json_integer((json_int_t)t->count));
    json_object_set_new(run, "threads", json_integer(t->totals.threads));
    json_object_set_new(run, "isa", json_string(isa_names[t->totals.isa]));
    json_object_set_new(run, "traversal", json_string(traversal_names[p->options.debug.traversal]));
    json_object_set_new(run, "shading", json_string(shading_names[p->settled.look.shading]));
    json_object_set_new(run, "msaa", json_integer(p->settled.look.samples));
    json_object_set_new(run, "refine", json_integer(p->settled.look.refine));
}

/* NULL if there is no memory. */
static json_t *describe_spread(const timings *t) {
    double *ms = malloc(t->count * sizeof *ms), sum = 0;
    if (!ms) return NULL;
    for (size_t i = 0; i < t->count; i++) {
        ms[i] = t->frames[i].total_ms;
        sum += ms[i];
    }
    double median = median_of(ms, t->count), p99 = percentile(ms, t->count, 0.99);
    json_t *spread = json_pack("{sososososo}", "median", rounded(median), "p99", rounded(p99),
                               "min", rounded(ms[0]), "max", rounded(ms[t->count - 1]), "mean",
                               rounded(sum / (double)t->count));
    free(ms);
    return spread;
}

static void describe_parts(const timings *t, json_t *run) {
    double n = (double)t->count, present_ms = 0, pass_ms[MOST_PASSES] = {0};
    for (const frame_times *frame = t->frames; frame < t->frames + t->count; frame++) {
        present_ms += frame->present_ms;
        for (uint32_t k = 0; k < t->pass_count; k++) pass_ms[k] += frame->pass_ms[k];
    }
    json_t *passes = json_object(), *stages = json_object();
    for (uint32_t k = 0; k < t->pass_count; k++)
        json_object_set_new(passes, t->pass_names[k], rounded(pass_ms[k] / n));
    for (int i = 0; i < STAGE_COUNT; i++)
        json_object_set_new(stages, stage_names[i], rounded(t->stages_ms[i] / n));
    if (t->presented) json_object_set_new(stages, "present", rounded(present_ms / n));
    json_object_set_new(run, "passes_ms", passes);
    json_object_set_new(run, "stages_ms", stages);
}

static void describe_counts(const picture *p, const timings *t, json_t *run) {
    double n = (double)t->count, fps = 1000 / fmax(figure(run, "frame_ms", "median"), 1e-4);
    const struct {
        const char *key;
        double value;
    } counts[] = {
        {"triangles", (double)p->content.facts->triangles},
        {"triangles_drawn", (double)t->totals.triangles_drawn / n},
        {"pixels_tested", (double)t->totals.pixels_tested / n},
        {"pixels_covered", (double)t->totals.pixels_covered / n},
        {"pixels_shaded", (double)t->totals.pixels_shaded / n},
        {"triangles_per_second", (double)p->content.facts->triangles * fps},
        {"pixels_per_second", (double)t->size[0] * t->size[1] * fps},
    };
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        json_object_set_new(run, counts[i].key, json_integer(llround(counts[i].value)));
    json_object_set_new(run, "fps", rounded(fps));
    json_object_set_new(run, "serial_share",
                        rounded(t->stages_ms[0] / n / fmax(figure(run, "frame_ms", "mean"), 1e-4)));
}

json_t *describe_run(const settings *asked, const picture *p, const timings *t) {
    json_t *run = json_object(), *frames = json_array();
    describe_conditions(p, t, run);
    describe_machine(run);
    json_object_set_new(run, "settings", describe_settings(asked, p, t));
    json_object_set_new(run, "frame_ms", describe_spread(t));
    describe_parts(t, run);
    describe_counts(p, t, run);
    double prepare_ms = p->content.levels_ms + p->content.probes_ms;
    json_object_set_new(run, "load_ms", rounded(t->load_ms - prepare_ms));
    json_object_set_new(run, "prepare_ms", rounded(prepare_ms));
    json_object_set_new(run, "environment_ms", rounded(p->setup_ms));
    json_object_set_new(run, "peak_memory_mb", rounded(peak_memory_mb()));
    double reference_ms[REFERENCE_SAMPLES];
    memcpy(reference_ms, t->reference_ms, sizeof reference_ms);
    json_object_set_new(run, "reference_ms", rounded(median_of(reference_ms, REFERENCE_SAMPLES)));
    json_object_set_new(run, "processor_share", rounded(fmin(t->processor_share, 1)));
    json_object_set_new(run, "busy", json_boolean(t->processor_share < LEAST_PROCESSOR_SHARE));
    for (size_t i = 0; i < t->count; i++)
        json_array_append_new(frames, rounded(t->frames[i].total_ms));
    json_object_set_new(run, "frames_ms", frames);
    return run;
}
