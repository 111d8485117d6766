#include "takes.h"

#include "meshes.h"

#include <string.h>

/* The curve node of the current layer that moves a property, or NULL. */
static const fbx_object *curves_for(const fbx_object *target, const char *name,
                                    const fbx_object *layer) {
    const fbx_object *curves;
    for (size_t place = 0; (curves = next_linked(target, &place, "AnimationCurveNode", NULL));)
        if (curves->made == layer && span_is(curves->owner_property, name)) break;
    return curves;
}

static bool bind_transform(fbx_file *f, fbx_model *m, const fbx_object *layer) {
    static const char *const names[] = {"Lcl Translation", "Lcl Rotation", "Lcl Scaling"},
                             *const channels[] = {"d|X", "d|Y", "d|Z"};
    bool moves = false;
    for (property what = TRANSLATION; what <= SCALE; what++) {
        const fbx_object *curves = curves_for(m->source, names[what], layer);
        for (int k = 0; k < 3; k++)
            m->now[what][k] = curves ? curve_of(f, curves, channels[k]) : (curve){0};
        moves |= curves != NULL;
    }
    return moves;
}

/* It depends on the scales above it too, as far as it undoes them. */
static void note_model(take *t, const fbx_model *m) {
    for (int i = 0; i < 9; i++) note_keys(t, m->now[i / 3][i % 3], i / 3 == ROTATION);
    for (; m->unscaler; m = m->parent)
        for (int k = 0; k < 3; k++) note_keys(t, m->parent->now[SCALE][k], true);
}

static bool inherits_moving_scale(const fbx_model *m) {
    for (; m->unscaler; m = m->parent)
        if (m->parent->scale_varies) return true;
    return false;
}

static void bake_model(fbx_file *f, take *t, fbx_model *m, const fbx_object *layer) {
    if (bind_transform(f, m, layer) || inherits_moving_scale(m)) {
        note_model(t, m);
        bake_transform(t, m->node, place_model, m);
        if (m->unscaler) note_model(t, m);
        if (m->unscaler) bake_transform(t, m->unscaler, place_unscaler, m);
    }
    const fbx_object *curves = curves_for(m->source, "Visibility", layer);
    if (curves) bake_visibility(t, m->node, curve_of(f, curves, "d|Visibility"));
    bool morphs = false;
    if (m->holder->morph_count) {
        for (size_t i = 0; i < m->sliders.count; i++) {
            slider *s = (slider *)m->sliders.items + i;
            curves = curves_for(s->source, "DeformPercent", layer);
            s->now = curves ? curve_of(f, curves, "d|DeformPercent") : (curve){0};
            note_keys(t, s->now, s->shape_count > 1);
            morphs |= curves != NULL;
        }
    }
    if (morphs) bake_weights(t, m->holder, weigh_blend_shapes, m);
}

/* Marks the layer's curve nodes as its own, and widens the take to their keys. False if it has
 * none. */
static bool claim_curves(fbx_file *f, fbx_object *layer, take *t) {
    bool any = false;
    fbx_object *curves;
    for (size_t i = 0; (curves = next_linked(layer, &i, "AnimationCurveNode", NULL));) {
        curves->made = layer;
        for (size_t k = 0; k < curves->links.count && k < 4; k++) {
            span channel = ((const fbx_link *)curves->links.items)[k].property;
            curve c = curve_of(f, curves, borrow_text(f->loader, channel.data, channel.size));
            if (!c.count) continue;
            t->start_s = fmin(t->start_s, c.keys[0].time_s);
            t->end_s = fmax(t->end_s, c.keys[c.count - 1].time_s);
            any = true;
        }
    }
    return any;
}

static void read_take(fbx_file *f, const fbx_object *stack, const list *models, list *animations) {
    take t = {f->loader, INFINITY, .end_s = -INFINITY};
    fbx_object *layer, *first = NULL;
    for (size_t place = 0; (layer = next_linked(stack, &place, "AnimationLayer", NULL));) {
        if (!claim_curves(f, layer, &t)) continue;
        if (first)
            warn(f->loader, "of the layers of its animation %.200s, only the first is played",
                 stack->name);
        if (!first) first = layer;
    }
    if (!first) return;
    double start_s = number_of(stack, "LocalStart", 0) * seconds_a_tick(f),
           end_s = number_of(stack, "LocalStop", 0) * seconds_a_tick(f);
    if (end_s > start_s) t = (take){f->loader, start_s, .end_s = end_s};
    spend(f->loader, models->count, 16); /* the time is held to the file's size, as memory is */
    for (size_t i = 0; i < models->count; i++)
        bake_model(f, &t, ((fbx_model **)models->items)[i], first);
    finish_take(&t, stack->name, animations);
}

void read_takes(fbx_file *f, const list *models, list *animations) {
    for (size_t i = 0; i < f->objects.count; i++) {
        const fbx_object *stack = ((fbx_object **)f->objects.items)[i];
        if (is_a(stack, "AnimationStack", NULL)) read_take(f, stack, models, animations);
    }
}
