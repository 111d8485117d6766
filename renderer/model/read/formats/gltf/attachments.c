/* What a node carries: a mesh with its skin, weights and instances; a light; a camera. */
#include "document.h"
#include "model/scene/animated_fields.h"

#include <string.h>

static const skin *read_skin(document *d, entry source) {
    skin *s = &d->skins[source.index];
    if (s->joints) return s;
    const json_t *joints = get_array(d, source.json, "joints");
    if (!json_array_size(joints)) refuse_at(d, source.json, "joints", "is missing or empty");
    s->joint_count = (uint32_t)json_array_size(joints);
    s->joints = allocate_in_scene(d->loader, s->joint_count, sizeof(node *));
    s->inverse_binds = allocate_in_scene(d->loader, s->joint_count, sizeof(mat4));
    glm_mat4_identity_array(s->inverse_binds, s->joint_count);
    for (uint32_t i = 0; i < s->joint_count; i++)
        s->joints[i] = d->nodes[entry_at(d, joints, i, "nodes").index];
    entry accessor = get_entry(d, source.json, "inverseBindMatrices", "accessors");
    if (!accessor.json) return s;
    numbers matrices = read_accessor(d, accessor, 1 << 16);
    if (matrices.count < s->joint_count)
        refuse_at(d, source.json, "inverseBindMatrices", "has %u matrices for %u joints",
                  matrices.count, s->joint_count);
    memcpy(s->inverse_binds, matrices.values, s->joint_count * sizeof(mat4));
    return s;
}

/* EXT_mesh_gpu_instancing: the mesh moves to a child for each instance. */
static void add_instances(document *d, const json_t *attributes, node *n) {
    static const char *const keys[] = {"TRANSLATION", "ROTATION", "SCALE"};
    numbers values[3] = {{0}};
    uint32_t count = 0;
    for (property p = TRANSLATION; p <= SCALE; p++) {
        entry accessor = get_entry(d, attributes, keys[p], "accessors");
        if (!accessor.json) continue;
        values[p] = read_accessor(d, accessor, p == ROTATION ? 1 << 4 : 1 << 3);
        if (count && values[p].count != count)
            refuse_at(d, attributes, keys[p], "has %u instances, not %u like the others",
                      values[p].count, count);
        count = values[p].count;
        if (!count || count > MAX_NODES)
            refuse_at(d, attributes, keys[p], "%u instances are outside the limit of 1 to %d",
                      count, MAX_NODES);
    }
    for (size_t i = 0; i < count; i++) {
        node *copy = add_node(d->loader, n);
        copy->name = n->name;
        copy->parts = n->parts;
        copy->part_count = n->part_count;
        copy->morph_count = n->morph_count;
        copy->first_weight = n->first_weight;
        for (size_t k = 0; k < 4; k++) {
            if (values[TRANSLATION].values && k < 3)
                copy->rest.translation[k] = values[TRANSLATION].values[3 * i + k];
            if (values[ROTATION].values)
                copy->rest.rotation[k] = values[ROTATION].values[4 * i + k];
            if (values[SCALE].values && k < 3)
                copy->rest.scale[k] = values[SCALE].values[3 * i + k];
        }
    }
    if (count) n->part_count = 0;
}

static void attach_mesh(document *d, const json_t *json, entry source, node *n) {
    const gltf_mesh *mesh = read_mesh(d, source);
    const char *name = json_string_value(json_object_get(source.json, "name"));
    if (name && !n->name) n->name = keep_name(d->loader, name);
    n->parts = mesh->parts;
    n->part_count = mesh->part_count;
    n->morph_count = mesh->morph_count;
    if (n->morph_count) {
        float *rest = allocate_in_scene(d->loader, n->morph_count, sizeof(float));
        if (!get_floats(d, json, "weights", n->morph_count, rest))
            get_floats(d, source.json, "weights", n->morph_count, rest);
        n->rest_weights = rest;
        n->first_weight =
            claim_places(d->loader, &d->loader->scene->weight_count, n->morph_count, sizeof(float));
    }
    entry bones = get_entry(d, json, "skin", "skins");
    if (bones.json && mesh->joints_needed) {
        n->skin = read_skin(d, bones);
        n->first_joint = claim_places(d->loader, &d->loader->scene->joint_count,
                                      n->skin->joint_count, sizeof(mat4));
        if (mesh->joints_needed > n->skin->joint_count)
            refuse_at(d, json, "skin", "joint %u of its mesh is out of range: the skin has %u",
                      mesh->joints_needed - 1, n->skin->joint_count);
    }
    const json_t *instancing = get_extension(d, json, "EXT_mesh_gpu_instancing");
    if (instancing && !n->skin) add_instances(d, get_object(d, instancing, "attributes"), n);
}

void get_light_colour(document *d, const json_t *light, float out[FIELD_NUMBERS]) {
    if (!get_floats(d, light, "color", 3, out)) glm_vec3_one(out);
    out[3] = get_float(d, light, "intensity", 1);
}

static const owned_light *read_light(document *d, const json_t *reference) {
    const json_t *lights = get_array(d, get_extension(d, d->root, "KHR_lights_punctual"), "lights");
    size_t index = get_size(d, reference, "light", REQUIRED);
    if (index >= json_array_size(lights))
        refuse_at(d, reference, "light", "index %zu is out of range: the file has %zu lights",
                  index, json_array_size(lights));
    const json_t *json = object_at(d, lights, index), *spot = get_object(d, json, "spot");
    if (d->lights[index]) return d->lights[index];
    d->lights[index] = allocate_in_scene(d->loader, 1, sizeof(owned_light));
    adj_light *light = &d->lights[index]->light;
    light->kind = (adj_light_kind)get_choice(
        d, json, "type", (const char *[]){"directional", "point", "spot", NULL});
    float colour[FIELD_NUMBERS];
    get_light_colour(d, json, colour);
    set_animated_field(TO_SCALED_COLOUR, colour, 4, light->colour);
    light->range = get_float(d, json, "range", 0);
    light->inner_cone_cos = (float)cosine(get_float(d, spot, "innerConeAngle", 0) / TURN);
    light->outer_cone_cos =
        (float)cosine(get_float(d, spot, "outerConeAngle", (float)(TURN / 8)) / TURN);
    return d->lights[index];
}

void read_attachments(document *d, const json_t *json, node *n) {
    entry mesh = get_entry(d, json, "mesh", "meshes");
    if (mesh.json) attach_mesh(d, json, mesh, n);
    const json_t *light = get_extension(d, json, "KHR_lights_punctual");
    if (light) n->light = read_light(d, light);
}

static lens read_lens(document *d, const json_t *json) {
    bool flat = get_choice(d, json, "type", (const char *[]){"perspective", "orthographic", NULL});
    const json_t *shape = get_object(d, json, flat ? "orthographic" : "perspective");
    lens l = {.near = get_float(d, shape, "znear", 0), .far = get_float(d, shape, "zfar", 0)};
    if (flat)
        l.half_height = fabsf(get_float(d, shape, "ymag", 0));
    else
        l.fov_deg = (float)(get_float(d, shape, "yfov", 0) * 360.0 / TURN);
    if (flat ? l.half_height > 0 && l.far > l.near
             : l.fov_deg > 0 && l.fov_deg < 180 && l.near >= 0 && (l.far == 0 || l.far > l.near))
        return l;
    warn(d->loader, "a camera's lens is impossible, and the default one stands in for it");
    return (lens){0};
}

/* Cameras keep the file's numbers. Each stands at the first node that carries it, if any does. */
void read_viewpoints(document *d) {
    scene *s = d->loader->scene;
    const json_t *cameras = get_array(d, d->root, "cameras");
    const json_t *nodes = get_array(d, d->root, "nodes");
    s->facts.camera_count = (uint32_t)json_array_size(cameras);
    s->viewpoints = allocate_in_scene(d->loader, s->facts.camera_count, sizeof *s->viewpoints);
    for (size_t i = 0; i < s->facts.camera_count; i++) {
        const json_t *json = object_at(d, cameras, i);
        s->viewpoints[i] =
            (viewpoint){.name = keep_name(d->loader, get_string(d, json, "name", "")),
                        .lens = read_lens(d, json)};
    }
    for (size_t i = json_array_size(nodes); i-- > 0;) {
        entry carried = get_entry(d, json_array_get(nodes, i), "camera", "cameras");
        if (carried.json) s->viewpoints[carried.index].node = d->nodes[i];
    }
}
