/* A benchmark's results as JSON, from which they are then compared, printed and plotted. */
#ifndef BENCH_RESULTS_H
#define BENCH_RESULTS_H

#include "commands/json.h"
#include "measure.h"

/* Sets `machine` and `version`. */
void describe_machine(json_t *results);

json_t *describe_run(const settings *asked, const picture *p, const timings *t);

/* To four decimals. */
json_t *rounded(double x);

/* A number of a run, or of one of its objects if `group` is given. 0 if there is none. */
static inline double figure(const json_t *run, const char *group, const char *key) {
    return json_number_value(json_object_get(group ? json_object_get(run, group) : run, key));
}

static inline const char *text_of(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static inline bool was_busy(const json_t *results) {
    return json_is_true(json_object_get(results, "busy"));
}

/* Of a suite's run. The first suite's were named for their scenes. */
static inline const char *name_in_suite(const json_t *run) {
    return text_of(run, json_object_get(run, "name") ? "name" : "scene");
}

static inline bool is_suite(const json_t *results) {
    return json_is_array(json_object_get(results, "scenes"));
}

#endif
