#include "objects.h"

#include <string.h>

bool is_a(const fbx_object *o, const char *class_name, const char *kind) {
    return o && o->record && span_is(o->record->name, class_name) &&
           (!kind || span_is(o->kind, kind));
}

fbx_object *next_linked(const fbx_object *o, size_t *place, const char *class_name,
                        const char *kind) {
    while (o && *place < o->links.count) {
        fbx_object *linked = ((const fbx_link *)o->links.items)[(*place)++].object;
        if (is_a(linked, class_name, kind)) return linked;
    }
    return NULL;
}

static const fbx_record *search_properties(const fbx_record *owner, const char *name) {
    const fbx_record *all = child_named(owner, "Properties70"), *p = all ? all->first_child : NULL;
    while (p && !span_is(value_at(p, 0).data, name)) p = p->next;
    return p;
}

const fbx_record *property_of(const fbx_object *o, const char *name) {
    const fbx_record *own = search_properties(o->record, name);
    return own ? own : search_properties(o->defaults, name);
}

double number_of(const fbx_object *o, const char *name, double otherwise) {
    const fbx_record *p = property_of(o, name);
    return p && p->value_count > FIRST_PROPERTY_VALUE ? p->values[FIRST_PROPERTY_VALUE].number
                                                      : otherwise;
}

void vector_of(const fbx_object *o, const char *name, double otherwise, double out[3]) {
    const fbx_record *p = property_of(o, name);
    for (size_t k = 0; k < 3; k++)
        out[k] = p && p->value_count > FIRST_PROPERTY_VALUE + k
                     ? p->values[FIRST_PROPERTY_VALUE + k].number
                     : otherwise;
}

/* It is "Class::name" in text, and "name", a zero, a one and the class in binary. */
static const char *name_of(const fbx_file *f, span full) {
    const char *name = borrow_text(f->loader, full.data, full.size), *colons = strstr(name, "::");
    return f->is_text && colons ? colons + 2 : name;
}

static void **place_of_id(loader *l, name_table *by_id, value id) {
    char key[24];
    snprintf(key, sizeof key, "%lld", (long long)id.whole);
    return named(l, by_id, key);
}

static void read_defaults(const fbx_file *f, name_table *by_class) {
    const fbx_record *definitions = child_named(f->root, "Definitions");
    for (const fbx_record *r = definitions ? definitions->first_child : NULL; r; r = r->next) {
        span class_name = value_at(r, 0).data;
        *named(f->loader, by_class, borrow_text(f->loader, class_name.data, class_name.size)) =
            (void *)child_named(r, "PropertyTemplate");
    }
}

static void connect(loader *l, name_table *by_id, const fbx_record *connection) {
    fbx_object *from = *place_of_id(l, by_id, value_at(connection, 1)),
               *to = *place_of_id(l, by_id, value_at(connection, 2));
    span how = value_at(connection, 0).data,
         property = span_is(how, "OP") ? value_at(connection, 3).data : (span){"", 0};
    if (!from || !to || !(span_is(how, "OO") || span_is(how, "OP"))) return;
    *(fbx_link *)append(l, &to->links, sizeof(fbx_link)) = (fbx_link){from, property};
    if (!property.size || from->owner) return;
    from->owner = to;
    from->owner_property = property;
}

void read_objects(loader *l, bytes data, fbx_file *out) {
    *out = (fbx_file){.loader = l};
    out->root = read_records(l, data, &out->is_text);
    const fbx_record *objects = child_named(out->root, "Objects"),
                     *connections = child_named(out->root, "Connections");
    if (!objects || !connections)
        refuse(l, "the file is cut off, or is not FBX: it has no %s",
               objects ? "Connections" : "Objects");
    span creator = string_in(child_named(out->root, "FBXHeaderExtension"), "Creator");
    out->is_by_blender = mentions(creator.data, creator.size, "Blender");
    out->settings.record = child_named(out->root, "GlobalSettings");
    name_table by_id = {0}, by_class = {0};
    read_defaults(out, &by_class);
    for (const fbx_record *r = objects->first_child; r; r = r->next) {
        char class_name[32];
        snprintf(class_name, sizeof class_name, "%.*s", (int)(r->name.size % sizeof class_name),
                 r->name.data);
        fbx_object *o = allocate_temporary(l, 1, sizeof *o);
        *o = (fbx_object){r, find_named(&by_class, class_name), value_at(r, 2).data,
                          .name = name_of(out, value_at(r, 1).data)};
        *place_of_id(l, &by_id, value_at(r, 0)) = o;
        *(fbx_object **)append(l, &out->objects, sizeof(fbx_object *)) = o;
    }
    *place_of_id(l, &by_id, (value){.whole = 0}) = &out->scene;
    for (const fbx_record *c = connections->first_child; c; c = c->next) connect(l, &by_id, c);
}
