/* Animations: a track for each channel that changes something. */
#include "document.h"

#include <string.h>

/* Channels share accessors, so each is copied into the scene only once. */
static const float *keep_values(document *d, entry accessor, numbers n, const float **kept) {
    size_t size = sizeof(float) * n.count * n.width;
    if (!kept[accessor.index])
        kept[accessor.index] = copy_of(allocate_in_scene(d->loader, size, 1), n.values, size);
    return kept[accessor.index];
}

static void read_keys(document *d, const json_t *sampler, track *t, const float **kept) {
    static const uint32_t widths[] = {
        [TRANSLATION] = 3, [ROTATION] = 4, [SCALE] = 3, [WEIGHTS] = 1, [VISIBILITY] = 1};
    uint32_t element = t->field ? t->width : widths[t->property];
    t->interpolation = (interpolation)get_choice(
        d, sampler, "interpolation", (const char *[]){"LINEAR", "STEP", "CUBICSPLINE", NULL});
    if (!t->width) t->width = t->property == WEIGHTS ? t->node->morph_count : element;
    entry input = need_entry(d, sampler, "input", "accessors");
    entry output = need_entry(d, sampler, "output", "accessors");
    numbers times = read_accessor(d, input, 1 << 1);
    numbers values = read_accessor(d, output, 1U << element);
    if (!times.count) refuse_at(d, sampler, "input", "has no keyframes");
    if (!kept[input.index])
        for (size_t i = 0; i < times.count; i++)
            if (!isfinite(times.values[i]) || (i && times.values[i] < times.values[i - 1]))
                refuse_at(d, sampler, "input",
                          "the time of keyframe %zu is out of order or not a number", i);
    size_t needed = (size_t)times.count * t->width * (t->interpolation == CUBIC_SPLINE ? 3 : 1);
    if ((size_t)values.count * values.width < needed)
        refuse_at(d, sampler, "output", "has %u elements, but its keyframes need %zu", values.count,
                  needed / values.width);
    t->key_count = times.count;
    t->times_s = keep_values(d, input, times, kept);
    t->values = keep_values(d, output, values, kept);
}

static void read_animation(document *d, const json_t *json, animation *a, const float **kept) {
    static const char *const paths[] = {"translation", "rotation", "scale", "weights", NULL};
    const json_t *channels = get_array(d, json, "channels");
    const json_t *samplers = get_array(d, json, "samplers");
    a->name = keep_name(d->loader, get_string(d, json, "name", ""));
    a->tracks = allocate_in_scene(d->loader, json_array_size(channels), sizeof *a->tracks);
    for (size_t i = 0; i < json_array_size(channels); i++) {
        const json_t *channel = object_at(d, channels, i);
        const json_t *target = get_object(d, channel, "target");
        size_t sampler = get_size(d, channel, "sampler", REQUIRED);
        if (sampler >= json_array_size(samplers))
            refuse_at(d, channel, "sampler",
                      "index %zu is out of range: the animation has %zu samplers", sampler,
                      json_array_size(samplers));
        entry moved = get_entry(d, target, "node", "nodes");
        const char *pointer =
            get_string(d, get_extension(d, target, "KHR_animation_pointer"), "pointer", NULL);
        track t = {0};
        if (pointer ? !follow_pointer(d, pointer, &t) : !moved.json) continue;
        if (!pointer)
            t = (track){.node = d->nodes[moved.index],
                        .property = (property)get_choice(d, target, "path", paths)};
        if (t.property == WEIGHTS && !t.node->morph_count) continue;
        read_keys(d, object_at(d, samplers, sampler), &t, kept);
        if (t.property == ROTATION || t.property == SCALE) split_shear(t.node);
        a->duration_s = fmax(a->duration_s, t.times_s[t.key_count - 1]);
        a->tracks[a->track_count++] = t;
    }
}

void read_animations(document *d) {
    scene *s = d->loader->scene;
    const json_t *list = get_array(d, d->root, "animations");
    const float **kept = allocate_temporary(d->loader, list_length(d, "accessors"), sizeof *kept);
    s->facts.animation_count = (uint32_t)json_array_size(list);
    s->animations = allocate_in_scene(d->loader, s->facts.animation_count, sizeof *s->animations);
    for (size_t i = 0; i < s->facts.animation_count; i++)
        read_animation(d, object_at(d, list, i), &s->animations[i], kept);
}
