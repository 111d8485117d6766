/* An AnimationCurve has times and values, and attributes that each serve a run of keys. */
#include "curves.h"

#include <string.h>

enum {
    IS_CONSTANT = 2,
    IS_CUBIC = 8,
    TAKES_NEXT_VALUE = 1 << 8, /* of a constant key */
    HAS_AUTOMATIC_SLOPE = 1 << 8,
    HAS_TCB_SLOPE = 1 << 9,
    HAS_OWN_SLOPE = 1 << 10,
    IS_CLAMPED = 1 << 12,
    IS_TIME_INDEPENDENT = 1 << 13,
    NEVER_OVERSHOOTS = 1 << 14,
    HAS_RIGHT_WEIGHT = 1 << 24,
    HAS_NEXT_LEFT_WEIGHT = 1 << 25,
    FULL_WEIGHT = 9999
};

double seconds_a_tick(const fbx_file *f) {
    enum { OLD_TICKS = 127 };
    const fbx_record *header = child_named(f->root, "FBXHeaderExtension");
    const fbx_record *stated = child_named(child_named(header, "OtherFlags"), "TCDefinition");
    return stated && value_at(stated, 0).number != OLD_TICKS ? 1 / 141120000.0 : 1 / 46186158000.0;
}

/* In text, these floats are written as the integers that have their bits. */
static uint32_t bits_of(const fbx_file *f, double number) {
    uint32_t bits;
    if (f->is_text && fabs(number) >= 1e6 && fabs(number) < 5e9 && number == floor(number))
        return (uint32_t)(int64_t)number;
    memcpy(&bits, &(float){as_float(number)}, sizeof bits);
    return bits;
}

/* The data are the slopes at this key and before the next, and then their weights as halves of a
 * word. For a TCB key they are the tension, the continuity and the bias. */
typedef struct key_attributes {
    uint32_t flags, data[3];
} key_attributes;

static double float_in(const key_attributes *a, int index) {
    float number;
    memcpy(&number, &a->data[index], sizeof number);
    return isfinite(number) ? number : 0;
}

static double chord_slope(const curve_key *from, const curve_key *to) {
    return to->time_s > from->time_s ? (to->value - from->value) / (to->time_s - from->time_s) : 0;
}

/* Kochanek and Bartels, "Interpolating splines with local tension, continuity, and bias control".
 */
static double tcb_slope(const key_attributes *a, double before, double after, bool is_leaving) {
    double tension = float_in(a, 0), bias = float_in(a, 2),
           continuity = is_leaving ? float_in(a, 1) : -float_in(a, 1);
    return (1 - tension) / 2 *
           ((1 + bias) * (1 + continuity) * before + (1 - bias) * (1 - continuity) * after);
}

/* A slope that follows from the key's neighbours. At an end, the one chord stands for both. */
static double derived_slope(curve c, size_t index, const key_attributes *a, bool is_leaving) {
    const curve_key *k = c.keys + index, *previous = index ? k - 1 : k,
                    *next = index + 1 < c.count ? k + 1 : k;
    double before = chord_slope(previous, k), after = chord_slope(k, next);
    bool is_extreme = before * after <= 0;
    if (previous == k) before = after;
    if (next == k) after = before;
    if (a->flags & HAS_TCB_SLOPE) return tcb_slope(a, before, after, is_leaving);
    if (a->flags & IS_CLAMPED && (before == 0 || after == 0)) return 0;
    double slope = chord_slope(previous, next), span_s = next->time_s - previous->time_s;
    if (!(a->flags & IS_TIME_INDEPENDENT) && span_s > 0)
        slope = (slope + before + (after - before) * (k->time_s - previous->time_s) / span_s) / 2;
    if (!(a->flags & NEVER_OVERSHOOTS)) return slope;
    return is_extreme ? 0 : copysign(fmin(fabs(slope), 3 * fmin(fabs(before), fabs(after))), slope);
}

static bool derives_slope(const key_attributes *a) {
    return a->flags & IS_CUBIC && !(a->flags & HAS_OWN_SLOPE) &&
           a->flags & (HAS_AUTOMATIC_SLOPE | HAS_TCB_SLOPE);
}

static void shape_spline(curve c, size_t index, const key_attributes a[2], curve_key *k) {
    double span_s = k[1].time_s - k->time_s;
    for (int end = 0; end < 2; end++) {
        /* A TCB key has no room for the next key's slope. */
        bool is_derived = derives_slope(&a[end]) || (a->flags & HAS_TCB_SLOPE && derives_slope(a));
        double slope = is_derived ? derived_slope(c, index + (size_t)end,
                                                  derives_slope(&a[end]) ? &a[end] : a, !end)
                                  : float_in(a, end);
        bool weighted = a->flags & (end ? HAS_NEXT_LEFT_WEIGHT : HAS_RIGHT_WEIGHT);
        double reach_s =
            (end ? -span_s : span_s) *
            (weighted ? fmin((double)(a->data[2] >> 16 * end & 0xffff) / FULL_WEIGHT, 1) : 1.0 / 3);
        k->controls[end][0] = k[end].time_s + reach_s;
        k->controls[end][1] = k[end].value + reach_s * slope;
    }
}

static key_attributes *read_attributes(const fbx_file *f, const fbx_record *r, size_t count) {
    loader *l = f->loader;
    number_list flags = numbers_in(l, r, "KeyAttrFlags"),
                data = numbers_in(l, r, "KeyAttrDataFloat"),
                runs = numbers_in(l, r, "KeyAttrRefCount");
    key_attributes *all = allocate_temporary(l, count, sizeof *all);
    double run_end = number_at(runs, 0);
    for (size_t i = 0, run = 0; i < count; i++) {
        while ((double)i >= run_end && run + 1 < runs.count) run_end += runs.values[++run];
        all[i].flags = (uint32_t)(int64_t)fmod(number_at(flags, run), 4294967296.0);
        if (4 * run + 3 > data.count && !derives_slope(&all[i]))
            all[i].flags &= ~(uint32_t)IS_CUBIC;
        for (size_t k = 0; k < 3; k++) all[i].data[k] = bits_of(f, number_at(data, 4 * run + k));
    }
    return all;
}

/* Its type is one letter, and -1 repetitions are endless. */
static curve_end read_end(const fbx_record *r) {
    double letter = value_at(child_named(r, "Type"), 0).number;
    const fbx_record *repetitions = child_named(r, "Repetition");
    double cycles = repetitions ? value_at(repetitions, 0).number : -1;
    return (curve_end){letter == 'R'   ? REPEATS
                       : letter == 'M' ? REPEATS_MIRRORED
                       : letter == 'K' ? KEEPS_SLOPE
                       : letter == 'A' ? REPEATS_ONWARDS
                                       : HOLDS,
                       cycles < 0 ? INFINITY : cycles};
}

static curve read_curve(const fbx_file *f, const fbx_record *r) {
    loader *l = f->loader;
    number_list times = numbers_in(l, r, "KeyTime"), values = numbers_in(l, r, "KeyValueFloat");
    size_t count = times.count < values.count ? times.count : values.count;
    curve_key *keys = allocate_temporary(l, count, sizeof *keys);
    double tick_s = seconds_a_tick(f);
    for (size_t i = 0; i < count; i++)
        keys[i] = (curve_key){fmax(times.values[i] * tick_s, i ? keys[i - 1].time_s : -INFINITY),
                              .value = values.values[i]};
    curve c = {keys, count, read_end(child_named(r, "Pre-Extrapolation")),
               read_end(child_named(r, "Post-Extrapolation"))};
    const key_attributes *attributes = read_attributes(f, r, count);
    for (size_t i = 0; i + 1 < count; i++) {
        uint32_t flags = attributes[i].flags;
        keys[i].onwards = flags & IS_CONSTANT ? STEP : flags & IS_CUBIC ? CUBIC_SPLINE : LINEAR;
        keys[i].steps_early = flags & IS_CONSTANT && flags & TAKES_NEXT_VALUE;
        if (keys[i].onwards == CUBIC_SPLINE) shape_spline(c, i, attributes + i, keys + i);
    }
    return c;
}

/* A channel with no curve holds the curve node's own value. */
curve curve_of(fbx_file *f, const fbx_object *curve_node, const char *channel) {
    for (size_t i = 0; i < curve_node->links.count; i++) {
        const fbx_link *link = (const fbx_link *)curve_node->links.items + i;
        fbx_object *o = link->object;
        if (!is_a(o, "AnimationCurve", NULL) || !span_is(link->property, channel)) continue;
        if (!o->made) {
            curve read = read_curve(f, o->record);
            o->made = copy_of(allocate_temporary(f->loader, 1, sizeof read), &read, sizeof read);
        }
        if (((const curve *)o->made)->count) return *(const curve *)o->made;
    }
    if (!property_of(curve_node, channel)) return (curve){0};
    curve_key *only = allocate_temporary(f->loader, 1, sizeof *only);
    only->value = number_of(curve_node, channel, 0);
    return (curve){only, .count = 1};
}
