/* 3MF: finds the root model, and builds its items from their components. */
#include "model/read/formats/readers.h"
#include "model/read/shared/xml.h"
#include "surface.h"

#include <string.h>

enum { MAX_COMPONENT_DEPTH = 256 };

typedef struct build {
    loader *loader;
    const archive *archive;
    name_table files;
    model_file *root;
    slicer_notes slicer;
    char root_path[PATH_SIZE];
} build;

typedef struct made_mesh {
    uint32_t extruder;
    const node *first;
} made_mesh;

static void visit_relationship(void *context, const element *e) {
    if (e->attributes && is_one_of(file_name_of(attribute_text(e, "Type", "")), "3dmodel"))
        snprintf(((build *)context)->root_path, PATH_SIZE, "%s", attribute_text(e, "Target", ""));
}

static resource *object_of(build *b, model_file *from, const component *c) {
    model_file *file = c->path ? read_model_file(b->loader, b->archive, &b->files, c->path) : from;
    resource *object = find_resource(b->loader, file, c->id);
    if (!object || object->kind != OBJECT)
        refuse(b->loader, "it refers to object %d, which is not in the file", (int)c->id);
    return object;
}

/* Before anything is built, for a few lines can ask for more instances than there are atoms. */
static uint64_t count_instances(build *b, model_file *file, const list *components, int depth) {
    uint64_t total = 0;
    if (depth > MAX_COMPONENT_DEPTH)
        refuse(b->loader, "its components are nested deeper than the limit of %d",
               MAX_COMPONENT_DEPTH);
    for (size_t i = 0; i < components->count; i++) {
        resource *object = object_of(b, file, (component *)components->items + i);
        if (object->counting)
            refuse(b->loader, "its components form a cycle: object %u holds itself", object->id);
        object->counting = true;
        if (!object->instances)
            object->instances =
                1 + count_instances(b, object->file, &object->components, depth + 1);
        object->counting = false;
        total += object->instances;
        if (total > MAX_NODES)
            refuse(b->loader, "it has more than the limit of %d nodes and instances", MAX_NODES);
    }
    return total;
}

static void attach_mesh(build *b, resource *object, printing how, node *n) {
    for (size_t i = 0; i < object->meshes.count; i++) {
        const made_mesh *made = (made_mesh *)object->meshes.items + i;
        if (made->extruder != how.extruder) continue;
        n->parts = made->first->parts;
        n->part_count = made->first->part_count;
        return;
    }
    add_painted_mesh(b->loader, b->archive, object, how, n);
    *(made_mesh *)append(b->loader, &object->meshes, sizeof(made_mesh)) =
        (made_mesh){how.extruder, n};
}

/* One mesh may be two parts of an object, so its place in the list counts before its id. */
static volume volume_of(const object_notes *notes, const component *c, size_t place) {
    const volume *volumes = notes ? notes->volumes.items : NULL;
    for (size_t i = 0, count = volumes ? notes->volumes.count : 0; i < count && i < 1024; i++)
        if (volumes[(place + i) % count].component_id == c->id) return volumes[(place + i) % count];
    return (volume){0};
}

static void place(build *b, model_file *from, component c, volume as, node *parent) {
    resource *object = object_of(b, from, &c);
    node *n = add_node(b->loader, parent);
    if (object->file != from)
        for (int i = 0; i < 12; i++) c.matrix[i] *= object->file->unit_mm / from->unit_mm;
    set_matrix(b->loader, n, c.matrix);
    const object_notes *notes =
        object->file == b->root ? notes_on(b->loader, &b->slicer, object->id) : NULL;
    uint32_t extruder = as.extruder || !notes ? as.extruder : notes->extruder;
    n->name = as.name ? as.name : notes && notes->name ? notes->name : object->name;
    if (!n->name && parent) n->name = parent->name;
    if (object->facets.count)
        attach_mesh(b, object,
                    (printing){&b->slicer, notes, extruder <= MAX_FILAMENTS ? extruder : 0}, n);
    for (size_t i = 0; i < object->components.count; i++) {
        const component *part = (component *)object->components.items + i;
        volume v = volume_of(notes, part, i);
        if (!v.extruder) v.extruder = extruder;
        if (!v.unprinted) place(b, object->file, *part, v, n);
    }
}

void read_3mf(loader *l, const archive *package) {
    build b = {l, package, .root_path = "3D/3dmodel.model"};
    int64_t relationships = find_member(package, "_rels/.rels");
    if (relationships != NO_MEMBER) read_xml(l, package, relationships, visit_relationship, &b, 0);
    b.root = read_model_file(l, package, &b.files, b.root_path);
    read_slicer_notes(l, package, &b.slicer);
    if (!b.root->items.count)
        refuse(l,
               "it holds no triangles, like a sliced 3MF, which has only G-code; save the slicer's "
               "project, or export STL, in its place");
    count_instances(&b, b.root, &b.root->items, 0);
    for (size_t i = 0; i < b.root->items.count; i++)
        place(&b, b.root, ((component *)b.root->items.items)[i], (volume){0}, NULL);
    l->scene->facts.format = "3MF";
    l->scene->facts.unit = b.root->unit;
    l->scene->facts.up_axis = ADJ_AXIS_Z;
}
