/* Collada 1.4 and 1.5. The model keeps the file's own units and axes. */
#include "clips.h"
#include "controllers.h"
#include "geometry.h"
#include "model/read/formats/readers.h"
#include "model/read/shared/rig/baking.h"
#include "model/read/shared/soup/parts.h"
#include "transforms.h"

#include <string.h>

typedef struct tree {
    collada_file *file;
    list movables, cameras;
} tree;

/* Its magnifications are half the view's height and width. */
static lens orthographic_lens(collada_file *f, const xml *optics, double aspect) {
    float half_height = as_float(fabs(number_in(
        f, child_of(optics, "ymag"), number_in(f, child_of(optics, "xmag"), 1) / aspect)));
    return (lens){.half_height = half_height > 0 ? half_height : 1};
}

static lens lens_of(collada_file *f, const xml *camera) {
    const xml *optics = descendant_of(camera, "technique_common"),
              *flat = child_of(optics, "orthographic");
    double aspect = number_in(f, descendant_of(optics, "aspect_ratio"), flat ? 1 : 16.0 / 9);
    if (flat) return orthographic_lens(f, flat, aspect);
    double half_turns = fmin(fmax(number_in(f, descendant_of(optics, "xfov"), 60), 1), 179) / 720;
    double degrees =
        number_in(f, descendant_of(optics, "yfov"),
                  720 * adj_angle_of(cosine(half_turns) * aspect, adj_sine(half_turns)));
    return (lens){.fov_deg = degrees > 0 && degrees < 180 ? (float)degrees : 0};
}

static void add_camera(tree *t, const xml *camera, node *n) {
    *(viewpoint *)append(t->file->loader, &t->cameras, sizeof(viewpoint)) =
        (viewpoint){n->name, n, .lens = lens_of(t->file, camera)};
}

static bool is_among_ancestors(const xml *element, const xml *e) {
    while (e && e != element) e = e->parent;
    return e != NULL;
}

static void add_subtree(tree *t, xml *element, node *parent, int depth) {
    collada_file *f = t->file;
    if (depth > MAX_NESTING)
        refuse(f->loader, "its nodes are nested deeper than the limit of %d", MAX_NESTING);
    node *n = add_node(f->loader, parent);
    const char *name = attribute_of(element, "name");
    n->name = keep_name(f->loader, *name ? name : attribute_of(element, "id"));
    if (!element->made) element->made = n;
    set_matrix(f->loader, n, place_at_rest(f, element).m);
    *(movable *)append(f->loader, &t->movables, sizeof(movable)) = (movable){n, .element = element};
    attach_geometries(f, element, n);
    for (xml *e = element->first_child; e; e = e->next) {
        const char *url = attribute_of(e, "url");
        xml *child = is_element(e, "node")            ? e
                     : is_element(e, "instance_node") ? look_up(f, "node", url)
                                                      : NULL;
        if (child && (child == e || !is_among_ancestors(child, element)))
            add_subtree(t, child, n, depth + 1);
        if (!child && is_element(e, "instance_node"))
            warn(f->loader, "a part is left out: %.200s is not in this file", url);
        if (is_element(e, "instance_camera") && look_up(f, "camera", url))
            add_camera(t, look_up(f, "camera", url), n);
    }
}

/* They come last, since their joints may be anywhere. */
static void attach_controllers(tree *t, const xml *scene_element) {
    loader *l = t->file->loader;
    for (size_t i = 0, count = t->movables.count; i < count; i++) {
        movable owner = ((const movable *)t->movables.items)[i];
        EACH_CHILD (instance, owner.element, "instance_controller") {
            node *n = owner.node->part_count ? add_node(l, owner.node) : owner.node;
            n->name = owner.node->name;
            const source *weights = attach_controller(t->file, scene_element, instance, n);
            if (weights)
                *(movable *)append(l, &t->movables, sizeof(movable)) =
                    (movable){n, .weights = weights};
        }
    }
}

/* A line leads to each node from its parent. */
static void draw_skeleton(const tree *t) {
    loader *l = t->file->loader;
    for (size_t i = 0; i < t->movables.count; i++) {
        const node *n = ((const movable *)t->movables.items)[i].node;
        const double *end = n->rest.translation;
        soup s = {.loose_parent = n->parent};
        take_positions(l, &s, (const double[6]){0, 0, 0, end[0], end[1], end[2]}, 2, false);
        add_loose_part(l, &s, ADJ_LINES, NULL, 2, 0);
    }
    if (t->movables.count) warn(l, "it holds no mesh, so its nodes are shown as lines");
}

void read_collada(loader *l, bytes file) {
    collada_file f;
    read_document(l, file, &f);
    const char *up = text_of(child_of(child_of(f.root, "asset"), "up_axis"));
    const xml *shown =
        look_up(&f, "visual_scene",
                attribute_of(child_of(child_of(f.root, "scene"), "instance_visual_scene"), "url"));
    if (!shown) shown = child_of(child_of(f.root, "library_visual_scenes"), "visual_scene");
    if (!shown && !strncmp(attribute_of(f.root, "version"), "1.3", 3))
        refuse(l, "it is Collada 1.3, which is not read; export version 1.4 or glTF in its place");
    node *root = is_one_of(up, "X_UP") ? add_node(l, NULL) : NULL;
    if (root) set_matrix(l, root, (double[16]){0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    tree t = {.file = &f};
    EACH_CHILD (element, shown, "node") add_subtree(&t, element, root, 1);
    attach_controllers(&t, shown);
    list animations = {0};
    read_clips(&f, &t.movables, &animations);
    if (!l->scene->parts) draw_skeleton(&t);
    keep_animations_and_cameras(l, &animations, &t.cameras);
    l->scene->facts.format = "DAE";
    l->scene->facts.up_axis = is_one_of(up, "Z_UP") ? ADJ_AXIS_Z : ADJ_AXIS_DEFAULT;
}
