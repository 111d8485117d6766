/* The node tree: its shape, its transforms, and which of it the chosen scene shows. */
#include "document.h"

#include <string.h>

typedef struct family {
    uint32_t parent, depth; /* ADJ_NONE for a root; 0 until the node is added */
    bool shown;
} family;

static family *find_parents(document *d, const json_t *list) {
    size_t count = json_array_size(list);
    family *families = allocate_temporary(d->loader, count, sizeof *families);
    for (size_t i = 0; i < count; i++) families[i].parent = ADJ_NONE;
    for (size_t i = 0; i < count; i++) {
        const json_t *children = get_array(d, object_at(d, list, i), "children");
        for (size_t k = 0; k < json_array_size(children); k++) {
            size_t child = entry_at(d, children, k, "nodes").index;
            if (families[child].parent != ADJ_NONE)
                refuse_at(d, children, NULL,
                          "node %zu has two parents or is in a cycle; nodes must form a tree",
                          child);
            families[child].parent = (uint32_t)i;
        }
    }
    return families;
}

static void mark_scene(document *d, family *families, size_t count) {
    const json_t *scenes = get_array(d, d->root, "scenes");
    size_t scene_count = json_array_size(scenes), wanted = d->loader->request.scene;
    if (wanted > scene_count)
        refuse(d->loader, "there is no scene %zu: the file has %zu", wanted - 1, scene_count);
    if (!scene_count)
        for (size_t i = 0; i < count; i++) families[i].shown = true;
    if (!scene_count) return;
    d->loader->scene->facts.scene_count = (uint32_t)scene_count;
    size_t index = wanted ? wanted - 1 : get_entry(d, d->root, "scene", "scenes").index;
    const json_t *roots = get_array(d, object_at(d, scenes, index), "nodes");
    for (size_t k = 0; k < json_array_size(roots); k++)
        families[entry_at(d, roots, k, "nodes").index].shown = true;
}

static void read_transform(document *d, const json_t *json, node *n) {
    double matrix[16];
    if (get_doubles(d, json, "matrix", 16, matrix)) set_matrix(d->loader, n, matrix);
    get_doubles(d, json, "translation", 3, n->rest.translation);
    get_floats(d, json, "rotation", 4, n->rest.rotation);
    get_floats(d, json, "scale", 3, n->rest.scale);
    const json_t *visibility = get_extension(d, json, "KHR_node_visibility");
    n->rest.hidden = json_is_false(json_object_get(visibility, "visible"));
}

static void add_subtree(document *d, family *families, entry top, uint32_t depth) {
    family *f = &families[top.index];
    if (depth > MAX_NESTING)
        refuse_at(d, top.json, NULL, "nodes are nested deeper than the limit of %d", MAX_NESTING);
    f->depth = depth;
    f->shown |= depth > 1 && families[f->parent].shown;
    d->nodes[top.index] = add_node(d->loader, depth > 1 ? d->nodes[f->parent] : NULL);
    const char *name = json_string_value(json_object_get(top.json, "name"));
    if (name && *name) d->nodes[top.index]->name = keep_name(d->loader, name);
    read_transform(d, top.json, d->nodes[top.index]);
    const json_t *children = get_array(d, top.json, "children");
    for (size_t k = 0; k < json_array_size(children); k++)
        add_subtree(d, families, entry_at(d, children, k, "nodes"), depth + 1);
}

/* CESIUM_RTC moves the whole model, by an offset in the Earth's axes, which have Z up. */
static node *add_centre(document *d) {
    double centre[3];
    if (!get_doubles(d, get_extension(d, d->root, "CESIUM_RTC"), "center", 3, centre)) return NULL;
    node *n = add_node(d->loader, NULL);
    memcpy(n->rest.translation, (double[]){centre[0], centre[2], -centre[1]}, sizeof centre);
    return n;
}

/* Nodes outside the scene are kept, though bare, for a skin may use them as joints. */
void read_nodes(document *d) {
    const json_t *list = get_array(d, d->root, "nodes");
    size_t count = json_array_size(list);
    family *families = find_parents(d, list);
    mark_scene(d, families, count);
    node *centre = add_centre(d);
    for (size_t i = 0; i < count; i++) {
        if (families[i].parent != ADJ_NONE) continue;
        add_subtree(d, families, (entry){json_array_get(list, i), i}, 1);
        d->nodes[i]->parent = centre;
    }
    for (size_t i = 0; i < count; i++)
        if (!families[i].depth)
            refuse_at(d, json_array_get(list, i), NULL, "it is in or below a cycle of nodes");
    for (size_t i = 0; i < count; i++)
        if (families[i].shown) read_attachments(d, json_array_get(list, i), d->nodes[i]);
}
