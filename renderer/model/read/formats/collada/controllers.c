#include "controllers.h"

#include "geometry.h"
#include "model/read/shared/rig/deformation.h"
#include "transforms.h"

#include <string.h>

static node *made_node(const xml *e) { return is_element(e, "node") ? e->made : NULL; }

/* It should be named by its sid, below one of the instance's skeletons. Programs use its id and its
 * name too. */
static node *find_joint(collada_file *f, const xml *scene_element, const xml *instance,
                        const char *name) {
    node *found = NULL;
    for (const xml *skeleton = child_of(instance, "skeleton"); skeleton && !found;
         skeleton = next_like(skeleton)) {
        const xml *root = look_up(f, "node", skeleton->text);
        found = made_node(
            strcmp(attribute_of(root, "sid"), name) ? descendant_with(f, root, "sid", name) : root);
    }
    if (!found) found = made_node(look_up(f, "node", name));
    if (!found) found = made_node(descendant_with(f, scene_element, "sid", name));
    return found ? found : made_node(descendant_with(f, scene_element, "name", name));
}

static void read_influences(collada_file *f, const xml *element, size_t joint_count, list *out) {
    const source *weights = source_for(f, element, "WEIGHT");
    number_list counts = numbers_of(f, child_of(element, "vcount")),
                indices = numbers_of(f, child_of(element, "v"));
    size_t stride = indices_a_corner(element), at = 0;
    size_t joint_offset = offset_of(input_for(element, "JOINT")),
           weight_offset = offset_of(input_for(element, "WEIGHT"));
    for (size_t position = 0; position < counts.count; position++) {
        for (size_t k = 0; (double)k < counts.values[position] && at + stride <= indices.count;
             k++, at += stride) {
            uint32_t joint = index_below(indices.values[at + joint_offset], joint_count);
            uint32_t weight = index_below(indices.values[at + weight_offset], weights->count);
            if (weight == ADJ_NONE) continue;
            *(influence *)append(f->loader, out, sizeof(influence)) =
                (influence){(uint32_t)position, joint == ADJ_NONE ? (uint32_t)joint_count : joint,
                            as_float(value_in(weights, weight, 0))};
        }
    }
}

static bool is_nearly(affine a, affine b) {
    for (int i = 0; i < 16; i++)
        if (fabs(a.m[i] - b.m[i]) > 1e-4 * (1 + fabs(a.m[i]))) return false;
    return true;
}

/* Blender writes the mesh's place in its parent as the bind shape, where its place in the world is
 * due. */
static affine bind_shape_in_world(const collada_file *f, const xml *node_element,
                                  affine bind_shape) {
    const char *tool =
        text_of(child_of(child_of(child_of(f->root, "asset"), "contributor"), "authoring_tool"));
    if (!mentions(tool, 16, "Blender") || !is_nearly(bind_shape, place_at_rest(f, node_element)))
        return bind_shape;
    for (const xml *e = node_element->parent; is_element(e, "node"); e = e->parent)
        bind_shape = affine_product(place_at_rest(f, e), bind_shape);
    return bind_shape;
}

/* What has no joint stays with the node, in the bind shape. */
static void read_skin(collada_file *f, const xml *scene_element, const xml *instance,
                      const xml *skin_element, node *n, size_t position_count) {
    const source *names = source_for(f, child_of(skin_element, "joints"), "JOINT"),
                 *binds = source_for(f, child_of(skin_element, "joints"), "INV_BIND_MATRIX");
    affine bind_shape = matrix_at(numbers_of(f, child_of(skin_element, "bind_shape_matrix")), 0);
    affine in_world = bind_shape_in_world(f, instance->parent, bind_shape);
    list bones = {0}, influences = {0};
    for (size_t i = 0; i <= names->count; i++) {
        node *joint =
            i < names->count ? find_joint(f, scene_element, instance, name_in(f, names, i)) : NULL;
        if (!joint && i < names->count)
            warn(f->loader, "the joint %.200s is not in the scene", name_in(f, names, i));
        *(bone *)append(f->loader, &bones, sizeof(bone)) =
            joint ? (bone){joint, affine_product(matrix_at(binds->numbers, i), in_world)}
                  : (bone){n, bind_shape};
    }
    read_influences(f, child_of(skin_element, "vertex_weights"), names->count, &influences);
    skin_node(f->loader, n, position_count, &influences, &bones);
}

static const source *positions_of(collada_file *f, const xml *geometry) {
    return source_for(f, child_of(child_of(geometry, "mesh"), "vertices"), "POSITION");
}

static source *read_morph(collada_file *f, const xml *morph, const xml *geometry, node *n,
                          size_t position_count) {
    const source *base = positions_of(f, geometry),
                 *targets = source_for(f, child_of(morph, "targets"), "MORPH_TARGET");
    source *weights = source_for(f, child_of(morph, "targets"), "MORPH_WEIGHT");
    bool is_relative = is_one_of(attribute_of(morph, "method"), "RELATIVE");
    list shapes = {0};
    for (size_t i = 0; i < targets->count && i < weights->count; i++) {
        const source *target = positions_of(f, look_up(f, "geometry", name_in(f, targets, i)));
        blend_shape *shape = append(f->loader, &shapes, sizeof *shape);
        shape->rest_weight = as_float(value_in(weights, i, 0));
        for (size_t v = 0; v < target->count && v < base->count; v++) {
            shift *s = append(f->loader, &shape->shifts, sizeof *s);
            s->position = (uint32_t)v;
            for (size_t k = 0; k < 3; k++)
                s->offset[k] =
                    as_float(value_in(target, v, k) - (is_relative ? 0 : value_in(base, v, k)));
        }
    }
    morph_node(f->loader, n, position_count, &shapes);
    return n->morph_count ? weights : NULL;
}

source *attach_controller(collada_file *f, const xml *scene_element, const xml *instance, node *n) {
    const xml *controller = look_up(f, "controller", attribute_of(instance, "url")),
              *skin_element = child_of(controller, "skin");
    const xml *morph = child_of(
        skin_element ? look_up(f, "controller", attribute_of(skin_element, "source")) : controller,
        "morph");
    const xml *geometry =
        look_up(f, "geometry", attribute_of(morph ? morph : skin_element, "source"));
    size_t position_count = attach_deformable(f, geometry, instance, n);
    if (skin_element && n->part_count)
        read_skin(f, scene_element, instance, skin_element, n, position_count);
    return morph ? read_morph(f, morph, geometry, n, position_count) : NULL;
}
