/* Meshes: each primitive's attributes, indices, skin weights and morph targets. */
#include "document.h"
#include "draco.h"
#include "model/read/shared/tangents.h"
#include "model/read/shared/weld.h"

#include <string.h>

enum { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN };
enum { MAX_JOINT_SETS = 16 };

typedef struct primitive {
    document *document;
    const json_t *json, *attributes;
    const json_t *draco_ids;
    void *draco;
    adj_mesh_desc *geometry;
} primitive;

static void open_draco(primitive *p) {
#ifdef HAVE_DRACO
    document *d = p->document;
    const json_t *packed = get_extension(d, p->json, "KHR_draco_mesh_compression");
    if (!packed) return;
    span data = read_view(d, need_entry(d, packed, "bufferView", "bufferViews"));
    uint32_t triangles = 0;
    p->draco = draco_decode(data.data, data.size, &p->geometry->vertex_count, &triangles);
    if (!p->draco) refuse_at(d, packed, NULL, "the compressed data is damaged");
    release_later(d->loader, p->draco, draco_release);
    if (triangles > MAX_PART_CORNERS / 3)
        refuse_at(d, packed, NULL, "%u triangles are over the limit", triangles);
    p->draco_ids = get_object(d, packed, "attributes");
    uint32_t *indices = allocate_temporary(d->loader, triangles, 3 * sizeof *indices);
    draco_read_indices(p->draco, indices);
    p->geometry->indices = indices;
    p->geometry->index_count = 3 * triangles;
#else
    (void)p;
#endif
}

static numbers read_values(const primitive *p, const json_t *set, const char *name, entry accessor,
                           uint32_t widths) {
    document *d = p->document;
    if (set != p->attributes || !json_object_get(p->draco_ids, name))
        return read_accessor(d, accessor, widths);
    numbers n = {.count = p->geometry->vertex_count,
                 .width = accessor_width(d, accessor.json, widths)};
    float *values = allocate_temporary(d->loader, n.count, n.width * sizeof *values);
#ifdef HAVE_DRACO
    if (!draco_read_attribute(p->draco, (uint32_t)get_size(d, p->draco_ids, name, REQUIRED),
                              n.width, values))
        refuse_at(d, p->draco_ids, name, "the compressed data has no such attribute");
#endif
    normalize_values(d, accessor.json, values, (size_t)n.count * n.width);
    n.values = values;
    return n;
}

/* The first attribute that is read sets the number of vertices. */
static numbers read_attribute(const primitive *p, const json_t *set, const char *name,
                              uint32_t widths) {
    entry accessor = get_entry(p->document, set, name, "accessors");
    if (!accessor.json) return (numbers){0};
    numbers n = read_values(p, set, name, accessor, widths);
    if (!p->geometry->positions) p->geometry->vertex_count = n.count;
    if (n.count < p->geometry->vertex_count)
        refuse_at(p->document, set, name, "has %u elements, but POSITION has %u", n.count,
                  p->geometry->vertex_count);
    return n;
}

static const float *read_colours(const primitive *p) {
    numbers n = read_attribute(p, p->attributes, "COLOR_0", VEC3 | VEC4);
    if (n.width != 3) return n.values;
    vec4 *opaque = allocate_temporary(p->document->loader, n.count, sizeof *opaque);
    for (size_t i = 0; i < n.count; i++) glm_vec4((float *)n.values + 3 * i, 1, opaque[i]);
    return (float *)opaque;
}

/* Quantized weights rarely add up to one, which would pull a vertex towards the origin. */
static void balance_weights(float *weights, size_t count) {
    float sum = 0;
    for (size_t k = 0; k < count; k++) sum += weights[k];
    bool usable = sum > 0 && isfinite(sum);
    for (size_t k = 0; k < count; k++) weights[k] = usable ? weights[k] / sum : k == 0 ? 1 : 0;
}

/* Returns how many joints a skin must have. */
static uint32_t read_influences(const primitive *p) {
    numbers joint_sets[MAX_JOINT_SETS], weight_sets[MAX_JOINT_SETS];
    size_t sets = 0;
    for (char name[32]; sets < MAX_JOINT_SETS; sets++) {
        snprintf(name, sizeof name, "JOINTS_%zu", sets);
        joint_sets[sets] = read_attribute(p, p->attributes, name, VEC4);
        snprintf(name, sizeof name, "WEIGHTS_%zu", sets);
        weight_sets[sets] = read_attribute(p, p->attributes, name, VEC4);
        if (!joint_sets[sets].values || !weight_sets[sets].values) break;
    }
    if (!sets) return 0;
    adj_mesh_desc *g = p->geometry;
    uint32_t needed = 0;
    g->influences = (uint32_t)(4 * sets);
    uint16_t *joints =
        allocate_temporary(p->document->loader, g->vertex_count, g->influences * sizeof *joints);
    float *weights =
        allocate_temporary(p->document->loader, g->vertex_count, g->influences * sizeof *weights);
    g->joints = joints;
    g->weights = weights;
    for (size_t i = 0; i < g->vertex_count;
         i++, joints += g->influences, weights += g->influences) {
        for (size_t k = 0; k < g->influences; k++)
            weights[k] = weight_sets[k / 4].values[4 * i + k % 4];
        balance_weights(weights, g->influences);
        for (size_t k = 0; k < g->influences; k++) {
            float joint = weights[k] != 0 ? joint_sets[k / 4].values[4 * i + k % 4] : 0;
            if (!(joint >= 0 && joint <= UINT16_MAX))
                refuse_at(p->document, p->attributes, "JOINTS_0", "joint %g is out of range",
                          joint);
            joints[k] = (uint16_t)joint;
            if (joints[k] >= needed) needed = joints[k] + 1U;
        }
    }
    return needed;
}

static void read_targets(const primitive *p) {
    document *d = p->document;
    const json_t *list = get_array(d, p->json, "targets");
    size_t count = json_array_size(list);
    if (count > MAX_MORPH_TARGETS)
        refuse_at(d, list, NULL, "%zu morph targets are over the limit of %d", count,
                  MAX_MORPH_TARGETS);
    adj_morph_target *targets = allocate_temporary(d->loader, count, sizeof *targets);
    if (count)
        allow_for_morph_targets(d->loader, p->geometry->vertex_count,
                                3 * count * json_object_size(object_at(d, list, 0)));
    for (size_t i = 0; i < count; i++) {
        const json_t *target = object_at(d, list, i);
        targets[i].positions = read_attribute(p, target, "POSITION", VEC3).values;
        targets[i].normals = read_attribute(p, target, "NORMAL", VEC3).values;
        targets[i].tangents = read_attribute(p, target, "TANGENT", VEC3).values;
        if (json_object_get(target, "TEXCOORD_0") || json_object_get(target, "COLOR_0"))
            warn(d->loader, "morphing of texture coordinates and colours is not supported");
    }
    p->geometry->morph_targets = targets;
    p->geometry->morph_target_count = (uint32_t)count;
}

/* Strips, fans and loops become plain lists. */
static void unroll(loader *l, adj_mesh_desc *g, size_t mode) {
    size_t count = corner_total(g), corners = mode > TRIANGLES ? 3 : 2;
    size_t primitives = count < corners ? 0 : mode == LINE_LOOP ? count : count - corners + 1;
    uint32_t *indices = allocate_temporary(l, primitives, corners * sizeof *indices),
             *out = indices;
    for (size_t i = 0; i < primitives; i++) {
        const size_t line[] = {i, (i + 1) % count};
        const size_t strip[] = {i, i + 1 + i % 2, i + 2 - i % 2};
        const size_t fan[] = {i + 1, i + 2, 0};
        const size_t *order = corners == 2 ? line : mode == TRIANGLE_FAN ? fan : strip;
        for (size_t k = 0; k < corners; k++) *out++ = (uint32_t)corner_index(g, order[k]);
    }
    g->indices = indices;
    g->index_count = (uint32_t)(primitives * corners);
}

static void read_topology(const primitive *p) {
    document *d = p->document;
    adj_mesh_desc *g = p->geometry;
    size_t mode = p->draco ? TRIANGLES : get_size(d, p->json, "mode", TRIANGLES);
    if (mode > TRIANGLE_FAN) refuse_at(d, p->json, "mode", "unknown value %zu", mode);
    entry accessor = get_entry(d, p->json, "indices", "accessors");
    if (accessor.json && !p->draco) g->indices = read_indices(d, accessor, &g->index_count);
    for (size_t i = 0; i < g->index_count; i++)
        if (g->indices[i] >= g->vertex_count)
            refuse_at(d, p->json, "indices", "index %u is out of range: there are %u vertices",
                      g->indices[i], g->vertex_count);

    g->topology = mode == POINTS ? ADJ_POINTS : mode < TRIANGLES ? ADJ_LINES : ADJ_TRIANGLES;
    if (mode != POINTS && mode != LINES && mode != TRIANGLES) unroll(d->loader, g, mode);
    uint32_t spare = corner_total(g) % (mode == POINTS ? 1 : mode < TRIANGLES ? 2 : 3);
    if (spare)
        warn(d->loader, "a primitive ends with an incomplete triangle or line, which is left out");
    if (g->indices)
        g->index_count -= spare;
    else
        g->vertex_count -= spare;
}

/* Clusters copy every channel that they use, however much the file's accessors are shared. */
static void reserve_cluster_memory(loader *l, const adj_mesh_desc *g) {
    size_t vertices = g->vertex_count < corner_total(g) ? g->vertex_count : corner_total(g);
    spend(l, vertices + 64, sizeof(float) * (12 + 2 * g->influences + 3 * g->morph_target_count));
}

/* Every map that was read has a strength. */
static const adj_map *tangent_map(const adj_material *m) {
    if (m && m->normal_map.strength != 0) return &m->normal_map;
    if (m && m->clearcoat_normal_map.strength != 0) return &m->clearcoat_normal_map;
    return m && m->layers && m->layers->anisotropy > 0 ? &m->layers->anisotropy_map : NULL;
}

static void add_missing_tangents(loader *l, part *p) {
    const adj_map *map = tangent_map(p->material);
    for (uint32_t i = 0; !map && i < p->variant_count; i++)
        map = tangent_map(p->variants[i].material);
    if (map) make_tangents(l, &p->geometry, map->uv_set);
}

/* The helper for STEP and IGES gives them in the primitive's extras. */
static void read_true_edges(const primitive *p, part *out) {
    document *d = p->document;
    entry accessor = get_entry(d, json_object_get(p->json, "extras"), "adjugateEdges", "accessors");
    if (!accessor.json) return;
    numbers ends = read_accessor(d, accessor, VEC3);
    out->has_true_edges = true;
    out->edge_geometry =
        (adj_mesh_desc){ends.values, .vertex_count = ends.count / 2 * 2, .topology = ADJ_LINES};
}

static uint32_t read_primitive(document *d, const json_t *json, part *out) {
    adj_mesh_desc *g = &out->geometry;
    primitive p = {d, json, get_object(d, json, "attributes"), .geometry = g};
    if (!p.attributes) refuse_at(d, json, "attributes", "is missing");
    out->material = read_material(d, get_entry(d, json, "material", "materials"));
    read_variants(d, json, out);
    if (read_splats(d, json, g)) return 0;
    if (!json_object_get(p.attributes, "POSITION")) {
        warn(d->loader, "a primitive has no POSITION, and is left out");
        return 0;
    }
    open_draco(&p);
    need_entry(d, p.attributes, "POSITION", "accessors");
    g->positions = read_attribute(&p, p.attributes, "POSITION", VEC3).values;
    g->normals = read_attribute(&p, p.attributes, "NORMAL", VEC3).values;
    g->tangents = read_attribute(&p, p.attributes, "TANGENT", VEC4).values;
    g->uvs[0] = read_attribute(&p, p.attributes, "TEXCOORD_0", VEC2).values;
    g->uvs[1] = read_attribute(&p, p.attributes, "TEXCOORD_1", VEC2).values;
    g->colours = read_colours(&p);
    uint32_t joints_needed = read_influences(&p);
    read_targets(&p);
    read_topology(&p);
    read_true_edges(&p, out);
    weld(d->loader, g);
    add_missing_tangents(d->loader, out);
    reserve_cluster_memory(d->loader, g);
    return joints_needed;
}

const gltf_mesh *read_mesh(document *d, entry mesh) {
    gltf_mesh *m = &d->meshes[mesh.index];
    if (m->parts) return m;
    const json_t *primitives = get_array(d, mesh.json, "primitives");
    if (!primitives) refuse_at(d, mesh.json, "primitives", "is missing");
    m->part_count = (uint32_t)json_array_size(primitives);
    m->parts = add_parts(d->loader, m->part_count);
    for (uint32_t i = 0; i < m->part_count; i++) {
        uint32_t joints = read_primitive(d, object_at(d, primitives, i), &m->parts[i]);
        uint32_t targets = m->parts[i].geometry.morph_target_count;
        if (joints > m->joints_needed) m->joints_needed = joints;
        if (targets > m->morph_count) m->morph_count = targets;
    }
    return m;
}
