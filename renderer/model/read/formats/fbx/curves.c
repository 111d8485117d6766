/* An AnimationCurve has times and values, and attributes that each serve a run of keys. */
#include "curves.h"

#include <string.h>

enum {
    IS_CONSTANT = 2,
    IS_CUBIC = 8,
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
 * word. */
static void shape_spline(const fbx_file *f, uint32_t flags, const double data[3], curve_key *k) {
    double span_s = k[1].time_s - k->time_s;
    uint32_t weights = bits_of(f, data[2]);
    for (int end = 0; end < 2; end++) {
        float slope;
        memcpy(&slope, &(uint32_t){bits_of(f, data[end])}, sizeof slope);
        bool weighted = flags & (end ? HAS_NEXT_LEFT_WEIGHT : HAS_RIGHT_WEIGHT);
        double reach_s =
            (end ? -span_s : span_s) *
            (weighted ? fmin((double)(weights >> 16 * end & 0xffff) / FULL_WEIGHT, 1) : 1.0 / 3);
        k->controls[end][0] = k[end].time_s + reach_s;
        k->controls[end][1] = k[end].value + (isfinite(slope) ? reach_s * slope : 0);
    }
}

static curve read_curve(const fbx_file *f, const fbx_record *r) {
    loader *l = f->loader;
    number_list times = numbers_in(l, r, "KeyTime"), values = numbers_in(l, r, "KeyValueFloat"),
                flags = numbers_in(l, r, "KeyAttrFlags"),
                data = numbers_in(l, r, "KeyAttrDataFloat"),
                runs = numbers_in(l, r, "KeyAttrRefCount");
    size_t count = times.count < values.count ? times.count : values.count, run = 0;
    curve_key *keys = allocate_temporary(l, count, sizeof *keys);
    double tick_s = seconds_a_tick(f), run_end = number_at(runs, 0);
    for (size_t i = 0; i < count; i++)
        keys[i] = (curve_key){fmax(times.values[i] * tick_s, i ? keys[i - 1].time_s : -INFINITY),
                              .value = values.values[i]};
    for (size_t i = 0; i + 1 < count; i++) {
        while ((double)i >= run_end && run + 1 < runs.count) run_end += runs.values[++run];
        uint32_t own = (uint32_t)(int64_t)fmod(number_at(flags, run), 4294967296.0);
        keys[i].onwards = own & IS_CONSTANT                             ? STEP
                          : own & IS_CUBIC && 4 * run + 3 <= data.count ? CUBIC_SPLINE
                                                                        : LINEAR;
        if (keys[i].onwards == CUBIC_SPLINE) shape_spline(f, own, data.values + 4 * run, &keys[i]);
    }
    return (curve){keys, count};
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
    return (curve){only, 1};
}
