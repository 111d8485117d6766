#include "baking.h"

#include "model/read/shared/text/number_list.h"

#include <stdlib.h>
#include <string.h>

/* Keys that are no closer than a film's frames get samples between them, 30 a second up to a limit.
 */
#define WIDEST_GAP_S (1.01 / 24)
#define SAMPLES_A_SECOND 30
#define MOST_BETWEEN 256

#define MOST_REPEATED_KEYS 20000

/* A step is a ramp this long. */
#define STEP_S 1e-4

static void note_time(take *t, double time_s) {
    *(double *)append(t->loader, &t->times_s, sizeof time_s) =
        fmin(fmax(time_s, t->start_s), t->end_s);
}

/* A key may be a step, or the end of a cycle, so the moments beside it can matter too. */
static void note_cycles(take *t, curve c, curve_end end, int direction) {
    if (end.kind == HOLDS || !(period_s(c) > 0)) return;
    double limit_s = direction > 0 ? t->end_s : t->start_s;
    note_time(t, limit_s);
    if (end.kind == KEEPS_SLOPE) return;
    double beyond_s = direction * (limit_s - c.keys[direction > 0 ? c.count - 1 : 0].time_s),
           wanted = fmin(ceil(beyond_s / period_s(c)), end.cycles);
    size_t most = MOST_REPEATED_KEYS / c.count,
           cycles = (size_t)fmax(fmin(wanted, (double)most), 0);
    if (wanted > (double)most)
        warn(t->loader, "a curve of its animation repeats too often to play to the end");
    for (size_t cycle = 1; cycle <= cycles; cycle++) {
        double start_s = c.keys[0].time_s + direction * (double)cycle * period_s(c);
        bool is_mirrored = end.kind == REPEATS_MIRRORED && cycle % 2;
        for (size_t i = 0; i < c.count; i++) {
            double into_s = c.keys[i].time_s - c.keys[0].time_s,
                   time_s = start_s + (is_mirrored ? period_s(c) - into_s : into_s);
            note_time(t, time_s);
            if (i && i + 1 < c.count && c.keys[i].onwards != STEP && c.keys[i - 1].onwards != STEP)
                continue;
            note_time(t, time_s - STEP_S);
            note_time(t, time_s + STEP_S);
        }
    }
}

void note_keys(take *t, curve c, bool is_angle) {
    for (size_t i = 0; i < c.count; i++) {
        note_time(t, c.keys[i].time_s);
        if (!i) continue;
        const curve_key *from = &c.keys[i - 1];
        if (c.keys[i].value == from->value && from->onwards != CUBIC_SPLINE) continue;
        if (from->onwards == STEP)
            note_time(t, from->steps_early ? from->time_s + STEP_S : c.keys[i].time_s - STEP_S);
        t->bends |= is_angle || from->onwards == CUBIC_SPLINE;
    }
    if (!c.count) return;
    note_cycles(t, c, c.before, -1);
    note_cycles(t, c, c.after, 1);
}

static int earlier_first(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static size_t steps_across(const take *t, double gap_s) {
    return t->bends && gap_s > WIDEST_GAP_S
               ? (size_t)fmin(ceil(gap_s * SAMPLES_A_SECOND), MOST_BETWEEN)
               : gap_s > 0;
}

/* The times that have been noted, in order and with any between them. It clears the notes. */
static number_list choose_times(take *t) {
    if (!t->times_s.count) note_time(t, t->start_s);
    double *noted = t->times_s.items;
    qsort(noted, t->times_s.count, sizeof *noted, earlier_first);
    size_t count = 1;
    for (size_t i = 1; i < t->times_s.count; i++) count += steps_across(t, noted[i] - noted[i - 1]);
    double *times_s = allocate_temporary(t->loader, count, sizeof *times_s), *next = times_s;
    for (size_t i = 1; i < t->times_s.count; i++)
        for (size_t k = 0, steps = steps_across(t, noted[i] - noted[i - 1]); k < steps; k++)
            *next++ = noted[i - 1] + (noted[i] - noted[i - 1]) * (double)k / (double)steps;
    *next = noted[t->times_s.count - 1];
    t->times_s.count = 0;
    t->bends = false;
    return (number_list){times_s, count};
}

static const float *keep_times(const take *t, number_list times) {
    float *kept = allocate_in_scene(t->loader, times.count, sizeof *kept);
    for (size_t i = 0; i < times.count; i++) kept[i] = as_float(times.values[i] - t->start_s);
    return kept;
}

/* Returns the room for its values. */
static float *add_track(take *t, node *n, property what, const float *times_s, size_t count,
                        uint32_t width) {
    float *values = allocate_in_scene(t->loader, count, width * sizeof *values);
    *(track *)append(t->loader, &t->tracks, sizeof(track)) =
        (track){n,
                what,
                what == VISIBILITY ? STEP : LINEAR,
                (uint32_t)count,
                width,
                times_s,
                .values = values};
    return values;
}

void bake_transform(take *t, node *n, transform_sampler *sample, const void *context) {
    number_list times = choose_times(t);
    const float *times_s = keep_times(t, times);
    float *translations = add_track(t, n, TRANSLATION, times_s, times.count, 3),
          *rotations = add_track(t, n, ROTATION, times_s, times.count, 4),
          *scales = add_track(t, n, SCALE, times_s, times.count, 3);
    for (size_t i = 0; i < times.count; i++) {
        transform now = decomposed(sample(context, times.values[i]));
        for (size_t k = 0; k < 3; k++) translations[3 * i + k] = as_float(now.translation[k]);
        memcpy(rotations + 4 * i, now.rotation, sizeof(float[4]));
        memcpy(scales + 3 * i, now.scale, sizeof now.scale);
    }
    split_shear(n);
}

void bake_weights(take *t, node *n, weight_sampler *sample, const void *context) {
    number_list times = choose_times(t);
    float *weights = add_track(t, n, WEIGHTS, keep_times(t, times), times.count, n->morph_count);
    for (size_t i = 0; i < times.count; i++)
        sample(context, times.values[i], weights + i * n->morph_count);
}

void bake_visibility(take *t, node *n, curve c) {
    note_keys(t, c, false);
    t->bends = false;
    number_list times = choose_times(t);
    float *shown = add_track(t, n, VISIBILITY, keep_times(t, times), times.count, 1);
    for (size_t i = 0; i < times.count; i++)
        shown[i] = curve_at(c, times.values[i], 1) >= 0.5 ? 1.0f : 0.0f;
}

static void *keep_list(loader *l, const list *from, size_t item_size) {
    return copy_of(allocate_in_scene(l, from->count, item_size), from->items,
                   from->count * item_size);
}

void finish_take(take *t, const char *name, list *animations) {
    if (!t->tracks.count) return;
    *(animation *)append(t->loader, animations, sizeof(animation)) = (animation){
        keep_name(t->loader, name), as_float(t->end_s - t->start_s),
        keep_list(t->loader, &t->tracks, sizeof(track)), .track_count = (uint32_t)t->tracks.count};
}

void keep_animations_and_cameras(loader *l, const list *animations, const list *cameras) {
    l->scene->animations = keep_list(l, animations, sizeof(animation));
    l->scene->facts.animation_count = (uint32_t)animations->count;
    l->scene->viewpoints = keep_list(l, cameras, sizeof(viewpoint));
    l->scene->facts.camera_count = (uint32_t)cameras->count;
}
