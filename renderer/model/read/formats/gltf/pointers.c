/* KHR_animation_pointer: from a JSON pointer to the part of a node, material, light or camera that
 * it names. */
#include "document.h"
#include "properties.h"

#include <stdlib.h>
#include <string.h>

/* What follows the prefix, or NULL if the text is NULL or lacks it. */
static const char *after(const char *text, const char *prefix) {
    return text && !strncmp(text, prefix, strlen(prefix)) ? text + strlen(prefix) : NULL;
}

static bool is(const char *text, const char *wanted) { return text && !strcmp(text, wanted); }

/* What follows "N/", if N is in the array. */
static const char *after_index(const char *text, const json_t *array, size_t *index) {
    char *end = NULL;
    *index = text ? strtoul(text, &end, 10) : 0;
    return end != text && *index < json_array_size(array) ? after(end, "/") : NULL;
}

static const char *inside_extension(const char *text, const char *extension) {
    return extension ? after(after(after(text, "extensions/"), extension), "/") : text;
}

/* The thing that a pointer leads into. */
typedef struct owner {
    document *document;
    const void *thing;
    size_t size;
    animated_object **animated;
    track *track;
} owner;

/* The track gets `width` of the field's numbers, from `first`. */
static bool animate_field(owner o, animated_field wanted, uint32_t first, uint32_t width) {
    loader *l = o.document->loader;
    scene *s = l->scene;
    if (!*o.animated) {
        *o.animated = allocate_in_scene(l, 1, sizeof(animated_object));
        **o.animated = (animated_object){
            o.thing, o.size, claim_places(l, &s->animated_count, 1, sizeof(owned_material)),
            .next = s->animated_objects};
        s->animated_objects = *o.animated;
    }
    animated_field *k = (*o.animated)->fields;
    while (k && k->offset != wanted.offset) k = k->next;
    if (!k) {
        k = copy_of(allocate_in_scene(l, 1, sizeof *k), &wanted, sizeof wanted);
        k->animated = *o.animated;
        k->first_weight = claim_places(l, &s->weight_count, k->count, sizeof(float));
        k->next = (*o.animated)->fields;
        (*o.animated)->fields = k;
    }
    *o.track = (track){.field = k, .first_number = first, .property = FIELD, .width = width};
    return true;
}

static bool take_field(owner o, field_conversion kind, size_t offset, uint32_t count) {
    return animate_field(o, (animated_field){kind, .offset = offset, .count = count}, 0, count);
}

static bool into_map(owner o, const json_t *json, const map_property *p, const char *rest) {
    rest = inside_extension(after(after(inside_extension(rest, p->extension), p->key), "/"),
                            "KHR_texture_transform");
    if (!is(rest, "offset") && !is(rest, "rotation") && !is(rest, "scale")) return false;
    const char *inner = after(p->key, "pbrMetallicRoughness/");
    if (p->extension) json = get_extension(o.document, json, p->extension);
    if (inner) json = get_object(o.document, json, "pbrMetallicRoughness");
    animated_field k = {TO_UV_TRANSFORM, .offset = p->offset + offsetof(adj_map, transform),
                        .count = FIELD_NUMBERS};
    get_uv_transform(o.document, get_object(o.document, json, inner ? inner : p->key), k.rest);
    return animate_field(o, k, *rest == 'o' ? 0 : *rest == 'r' ? 2 : 3, *rest == 'r' ? 1 : 2);
}

static bool into_material(owner o, const json_t *json, const char *rest) {
    for (const number_property *p = number_properties; p->key; p++)
        if (is(inside_extension(rest, p->extension), p->key))
            return take_field(o, p->kind, p->offset, p->count);
    for (const map_property *p = map_properties; p->key; p++)
        if (into_map(o, json, p, rest)) return true;
    animated_field k = {TO_SCALED_COLOUR, .offset = offsetof(adj_material, emissive), .count = 4};
    get_emission(o.document, json, k.rest);
    if (is(rest, "emissiveFactor")) return animate_field(o, k, 0, 3);
    return is(rest, "extensions/KHR_materials_emissive_strength/emissiveStrength") &&
           animate_field(o, k, 3, 1);
}

static bool into_light(owner o, const json_t *json, const char *rest) {
    animated_field k = {TO_SCALED_COLOUR, .offset = offsetof(adj_light, colour), .count = 4};
    get_light_colour(o.document, json, k.rest);
    if (is(rest, "color")) return animate_field(o, k, 0, 3);
    if (is(rest, "intensity")) return animate_field(o, k, 3, 1);
    if (is(rest, "range")) return take_field(o, AS_GIVEN, offsetof(adj_light, range), 1);
    if (is(rest, "spot/innerConeAngle"))
        return take_field(o, TO_COSINE, offsetof(adj_light, inner_cone_cos), 1);
    return is(rest, "spot/outerConeAngle") &&
           take_field(o, TO_COSINE, offsetof(adj_light, outer_cone_cos), 1);
}

static bool into_lens(owner o, const char *rest) {
    const char *key = strchr(rest, '/');
    if (is(key, "/yfov")) return take_field(o, TO_DEGREES, offsetof(lens, fov_deg), 1);
    if (is(key, "/ymag")) return take_field(o, AS_GIVEN, offsetof(lens, half_height), 1);
    if (is(key, "/znear")) return take_field(o, AS_GIVEN, offsetof(lens, near), 1);
    return is(key, "/zfar") && take_field(o, AS_GIVEN, offsetof(lens, far), 1);
}

static bool into_node(node *n, const char *rest, track *t) {
    static const char *const paths[] = {"translation", "rotation", "scale", "weights",
                                        "extensions/KHR_node_visibility/visible"};
    *t = (track){.node = n};
    const char *number = after(rest, "weights/");
    if (number && *number && !number[strspn(number, "0123456789")]) {
        unsigned long index = strtoul(number, NULL, 10);
        *t = (track){n, WEIGHTS, .width = 1, .first_number = (uint32_t)index};
        return index < n->morph_count;
    }
    while (t->property < FIELD && !is(rest, paths[t->property])) t->property++;
    return t->property < FIELD;
}

bool follow_pointer(document *d, const char *pointer, track *t) {
    const json_t *materials = get_array(d, d->root, "materials");
    const json_t *lights = get_array(d, get_extension(d, d->root, "KHR_lights_punctual"), "lights");
    const char *rest;
    size_t i;
    bool known = false;
    if ((rest = after_index(after(pointer, "/nodes/"), get_array(d, d->root, "nodes"), &i))) {
        known = into_node(d->nodes[i], rest, t);
    } else if ((rest = after_index(after(pointer, "/materials/"), materials, &i))) {
        owned_material *m = (owned_material *)d->materials[i];
        if (!m) return false;
        known = into_material((owner){d, m, sizeof *m, &m->animated, t}, object_at(d, materials, i),
                              rest);
    } else if ((rest = after_index(after(pointer, "/extensions/KHR_lights_punctual/lights/"),
                                   lights, &i))) {
        owned_light *l = d->lights[i];
        if (!l) return false;
        known =
            into_light((owner){d, l, sizeof *l, &l->animated, t}, object_at(d, lights, i), rest);
    } else if ((rest = after_index(after(pointer, "/cameras/"), get_array(d, d->root, "cameras"),
                                   &i))) {
        viewpoint *v = &d->loader->scene->viewpoints[i];
        known = into_lens((owner){d, &v->lens, sizeof v->lens, &v->animated, t}, rest);
    }
    if (!known)
        warn(d->loader, "the animation of %.200s is not supported, and is ignored", pointer);
    return known;
}
