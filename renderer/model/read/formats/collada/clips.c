#include "clips.h"

#include "model/read/shared/rig/baking.h"
#include "transforms.h"

#include <stdlib.h>
#include <string.h>

typedef struct clip {
    collada_file *file;
    take take;
    list bound; /* pointers to the `curves` that have been given something */
} clip;

/* A tangent is a time and a value for each member. Older files give only the value, a third of the
 * way along. */
static void read_control(const source *tangents, size_t key, size_t member, size_t members,
                         double time_s, double out[2]) {
    bool has_times = tangents->stride >= 2 * members;
    out[0] = has_times ? value_in(tangents, key, 2 * member) : time_s;
    out[1] = value_in(tangents, key, has_times ? 2 * member + 1 : member);
}

/* Hermite's tangents are derivatives across the piece, and Bézier's controls lie a third along
 * them. */
static void shape_hermite(const source *outs, const source *ins, size_t key, size_t member,
                          size_t members, curve_key *k) {
    for (int end = 0; end < 2; end++) {
        double tangent[2], third = end ? -1.0 / 3 : 1.0 / 3;
        read_control(end ? ins : outs, key + (size_t)end, member, members, k[1].time_s - k->time_s,
                     tangent);
        k->controls[end][0] = k[end].time_s + third * tangent[0];
        k->controls[end][1] = k[end].value + third * tangent[1];
    }
}

static curve_end end_named(const char *behaviour) {
    return (curve_end){is_one_of(behaviour, "CYCLE")             ? REPEATS
                       : is_one_of(behaviour, "OSCILLATE")       ? REPEATS_MIRRORED
                       : is_one_of(behaviour, "CYCLE_RELATIVE")  ? REPEATS_ONWARDS
                       : is_one_of(behaviour, "GRADIENT LINEAR") ? KEEPS_SLOPE
                                                                 : HOLDS,
                       INFINITY};
}

/* Version 1.5 has an attribute for it, and Maya writes an element into version 1.4. */
static curve_end read_end(collada_file *f, const xml *sampler, const char *attribute,
                          const char *element) {
    const char *stated = attribute_of(sampler, attribute);
    const xml *times = look_up(f, "source", attribute_of(input_for(sampler, "INPUT"), "source"));
    if (!*stated) stated = text_of(descendant_of(times, element));
    return end_named(stated);
}

static span kind_of_key(const source *kinds, size_t key) {
    return key < kinds->names.count ? ((const span *)kinds->names.items)[key] : (span){"", 0};
}

static curve read_curve(clip *c, const xml *sampler, size_t member) {
    collada_file *f = c->file;
    const source *times = source_for(f, sampler, "INPUT"),
                 *values = source_for(f, sampler, "OUTPUT"),
                 *kinds = source_for(f, sampler, "INTERPOLATION"),
                 *ins = source_for(f, sampler, "IN_TANGENT"),
                 *outs = source_for(f, sampler, "OUT_TANGENT");
    size_t count = times->count < values->count ? times->count : values->count;
    curve_key *keys = allocate_temporary(f->loader, count, sizeof *keys);
    for (size_t i = 0; i < count; i++) {
        span kind = kind_of_key(kinds, i);
        double time_s = as_float(value_in(times, i, 0)),
               third_s = (value_in(times, i + 1, 0) - time_s) / 3;
        keys[i] = (curve_key){
            i ? fmax(time_s, keys[i - 1].time_s) : time_s, value_in(values, i, member),
            .onwards = span_is(kind, "STEP")                                  ? STEP
                       : span_is(kind, "BEZIER") && ins->count && outs->count ? CUBIC_SPLINE
                                                                              : LINEAR};
        read_control(outs, i, member, values->stride, time_s + third_s, keys[i].controls[0]);
        read_control(ins, i + 1, member, values->stride, time_s + 2 * third_s, keys[i].controls[1]);
        c->take.start_s = fmin(c->take.start_s, time_s);
        c->take.end_s = fmax(c->take.end_s, time_s);
    }
    for (size_t i = 0; i + 1 < count; i++) {
        span kind = kind_of_key(kinds, i);
        if (span_is(kind, "HERMITE") && ins->count && outs->count) {
            keys[i].onwards = CUBIC_SPLINE;
            shape_hermite(outs, ins, i, member, values->stride, keys + i);
        } else if (keys[i].onwards == LINEAR && kind.size && !span_is(kind, "LINEAR")) {
            warn(f->loader, "its %.*s keys are played as straight lines",
                 (int)fmin((double)kind.size, 20), kind.data);
        }
    }
    return (curve){keys, count, read_end(f, sampler, "pre_behavior", "pre_infinity"),
                   read_end(f, sampler, "post_behavior", "post_infinity")};
}

/* From "", ".X", ".ANGLE", "(2)" or "(3)(0)". The last is a matrix's column and row. */
static size_t first_member(const char *selector) {
    if (*selector == '.')
        return is_one_of(selector + 1, "ANGLE W") ? 3
               : is_one_of(selector + 1, "Z")     ? 2
                                                  : is_one_of(selector + 1, "Y");
    if (*selector != '(') return 0;
    const char *second = strchr(selector + 1, '(');
    return strtoul(selector + 1, NULL, 10) + (second ? 4 * strtoul(second + 1, NULL, 10) : 0);
}

/* Finds the curves that "node/sid.X" or "source(2)" means, and what follows their name. NULL if
 * they are not ours. */
static curve **find_target(collada_file *f, const char *target, size_t *count,
                           const char **selector) {
    const char *slash = strrchr(target, '/');
    *selector = slash ? slash + strcspn(slash, ".(") : target + strcspn(target, "(");
    const char *id = borrow_text(f->loader, target, (size_t)((slash ? slash : *selector) - target));
    if (!slash) {
        xml *element = look_up(f, "source", id);
        source *weights = element ? element->made : NULL;
        *count = weights ? weights->count : 0;
        return weights ? &weights->curves : NULL;
    }
    const char *sid = borrow_text(f->loader, slash + 1, (size_t)(*selector - slash - 1));
    transform_step *step = step_of(f, descendant_with(f, look_up(f, "node", id), "sid", sid));
    *count = 16;
    return step ? &step->curves : NULL;
}

static void bind_channel(clip *c, const xml *channel) {
    collada_file *f = c->file;
    const xml *sampler = look_up(f, "sampler", attribute_of(channel, "source"));
    const char *selector;
    size_t count;
    curve **curves = find_target(f, attribute_of(channel, "target"), &count, &selector);
    if (!curves) {
        warn(f->loader, "of its animation, only that of places and of morph weights is played");
        return;
    }
    if (!*curves) {
        *curves = allocate_temporary(f->loader, count, sizeof(curve));
        *(curve ***)append(f->loader, &c->bound, sizeof(curve **)) = curves;
    }
    size_t first = first_member(selector), members = source_for(f, sampler, "OUTPUT")->stride;
    if (first < count)
        for (size_t k = 0; k < members && k < count - first; k++)
            (*curves)[first + k] = read_curve(c, sampler, k);
}

static void bind_channels(clip *c, const xml *root) {
    for (const xml *e = root; e; e = next_below(e, root)) {
        spend(c->file->loader, 1, 16); /* the time is held to the file's size, as memory is */
        if (is_element(e, "channel")) bind_channel(c, e);
    }
}

static void weigh_targets(const void *context, double time_s, float *weights) {
    const movable *m = context;
    for (size_t i = 0; i < m->node->morph_count; i++)
        weights[i] = as_float(curve_at(m->weights->curves[i], time_s, value_in(m->weights, i, 0)));
}

static void bake_movable(clip *c, const movable *m) {
    if (m->weights && m->weights->curves) {
        for (size_t i = 0; i < m->node->morph_count; i++)
            note_keys(&c->take, m->weights->curves[i], false);
        bake_weights(&c->take, m->node, weigh_targets, m);
    }
    bool moves = false;
    for (xml *e = m->element ? m->element->first_child : NULL; e; e = e->next) {
        const transform_step *step = step_of(c->file, e);
        spend(c->file->loader, 1, 16);
        if (!step || !step->curves) continue;
        for (size_t k = 0; k < 16; k++)
            note_keys(&c->take, step->curves[k], is_element(e, "rotate"));
        moves = true;
    }
    if (moves) bake_transform(&c->take, m->node, place_element, m->element);
}

static void read_clip(collada_file *f, const xml *element, const list *movables, list *animations) {
    clip c = {f, .take = {f->loader, INFINITY, .end_s = -INFINITY}};
    EACH_CHILD (instance, element, "instance_animation")
        bind_channels(&c, look_up(f, "animation", attribute_of(instance, "url")));
    EACH_CHILD (library, element ? NULL : f->root, "library_animations") bind_channels(&c, library);
    const char *start = attribute_of(element, "start"), *end = attribute_of(element, "end"),
               *name = attribute_of(element, "name");
    double start_s =
        as_float(number_at(read_number_list(f->loader, (span){start, strlen(start)}), 0));
    double end_s = as_float(number_at(read_number_list(f->loader, (span){end, strlen(end)}), 0));
    bool has_keys = c.take.end_s >= c.take.start_s;
    if (end_s > start_s) c.take = (take){f->loader, start_s, .end_s = end_s};
    if (!element) c.take.start_s = fmin(c.take.start_s, 0);
    if (has_keys)
        for (size_t i = 0; i < movables->count; i++)
            bake_movable(&c, (const movable *)movables->items + i);
    finish_take(&c.take, *name ? name : attribute_of(element, "id"), animations);
    for (size_t i = 0; i < c.bound.count; i++) *((curve ***)c.bound.items)[i] = NULL;
}

void read_clips(collada_file *f, const list *movables, list *animations) {
    EACH_CHILD (element, child_of(f->root, "library_animation_clips"), "animation_clip")
        read_clip(f, element, movables, animations);
    if (!animations->count) read_clip(f, NULL, movables, animations);
}
