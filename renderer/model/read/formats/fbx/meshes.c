#include "meshes.h"

#include "materials.h"
#include "model/read/shared/rig/deformation.h"
#include "model/read/shared/soup/parts.h"
#include "model/read/shared/soup/polygons.h"

#include <string.h>

/* One kind of value, such as normals, and how a corner finds its own. */
typedef struct layer {
    enum { ALL_THE_SAME, BY_POSITION, BY_CORNER, BY_POLYGON } mapping;
    number_list values, indices; /* with no indices, the mapping leads straight to a value */
    size_t count;
} layer;

typedef struct mesh_reading {
    fbx_file *file;
    list materials; /* pointers to objects */
    soup soup;
} mesh_reading;

static layer read_layer(loader *l, const fbx_record *r, const char *values, const char *indices,
                        size_t width) {
    span mapping = string_in(r, "MappingInformationType");
    layer out = {span_is(mapping, "ByPolygonVertex") ? BY_CORNER
                 : span_is(mapping, "ByPolygon")     ? BY_POLYGON
                 : span_is(mapping, "AllSame")       ? ALL_THE_SAME
                                                     : BY_POSITION,
                 .values = numbers_in(l, r, values)};
    if (!span_is(string_in(r, "ReferenceInformationType"), "Direct"))
        out.indices = numbers_in(l, r, indices);
    out.count = out.values.count / width;
    return out;
}

static uint32_t index_in_layer(const layer *from, size_t position, size_t corner, size_t polygon) {
    size_t place = (const size_t[]){0, position, corner, polygon}[from->mapping];
    if (!from->indices.count) return index_below((double)place, from->count);
    return place < from->indices.count ? index_below(from->indices.values[place], from->count)
                                       : ADJ_NONE;
}

/* The set that the first textured material names, or else the first. */
static const fbx_record *choose_uv_set(const fbx_record *geometry, const fbx_object *texture) {
    span wanted =
        value_at(texture ? property_of(texture, "UVSet") : NULL, FIRST_PROPERTY_VALUE).data;
    if (wanted.size) {
        for (const fbx_record *r = geometry->first_child; r; r = r->next) {
            span name = string_in(r, "Name");
            if (span_is(r->name, "LayerElementUV") && name.size == wanted.size &&
                !memcmp(name.data, wanted.data, name.size))
                return r;
        }
    }
    return child_named(geometry, "LayerElementUV");
}

/* Programs fill a layer that was never painted with white or with black. */
static bool is_painted(const layer *colours) {
    for (size_t i = 0; i < 4 * colours->count; i++)
        if (i % 4 != 3 && (colours->values.values[i] != colours->values.values[0] ||
                           fmod(colours->values.values[0], 1) != 0))
            return true;
    return false;
}

/* Beside a texture, vertex colours are a game's masks, and are not to be seen. */
static void read_layers(mesh_reading *r, const fbx_record *geometry, layer layers[ATTRIBUTES]) {
    loader *l = r->file->loader;
    soup *s = &r->soup;
    const fbx_object *texture = NULL;
    for (size_t i = 0; i < r->materials.count && !texture; i++)
        texture = colour_texture_of(r->file, ((fbx_object **)r->materials.items)[i]);
    layers[NORMAL] =
        read_layer(l, child_named(geometry, "LayerElementNormal"), "Normals", "NormalsIndex", 3);
    layers[UV] = read_layer(l, choose_uv_set(geometry, texture), "UV", "UVIndex", 2);
    layers[COLOUR] = read_layer(l, texture ? NULL : child_named(geometry, "LayerElementColor"),
                                "Colors", "ColorIndex", 4);
    if (!is_painted(&layers[COLOUR])) layers[COLOUR].count = 0;
    for (attribute a = NORMAL; a < ATTRIBUTES; a++) allocate_values(l, s, a, layers[a].count);
    for (size_t i = 0; i < 3 * layers[NORMAL].count; i++)
        ((float *)s->values[NORMAL])[i] = as_float(layers[NORMAL].values.values[i]);
    for (size_t i = 0; i < 2 * layers[UV].count; i++)
        ((float *)s->values[UV])[i] =
            as_float(i % 2 ? 1 - layers[UV].values.values[i] : layers[UV].values.values[i]);
    for (size_t i = 0; i < 4 * layers[COLOUR].count; i++)
        ((uint8_t *)s->values[COLOUR])[i] =
            i % 4 == 3 ? 255 : colour_byte(255 * layers[COLOUR].values.values[i]);
}

/* A polygon's last index is stored as its complement, and so is a line's. */
static void read_polygons(mesh_reading *r, const fbx_object *geometry, polygon_list *out) {
    loader *l = r->file->loader;
    bool is_line = span_is(geometry->kind, "Line");
    layer layers[ATTRIBUTES] = {{0}},
          materials = read_layer(l, child_named(geometry->record, "LayerElementMaterial"),
                                 "Materials", "", 1);
    read_layers(r, geometry->record, layers);
    number_list indices =
        numbers_in(l, geometry->record, is_line ? "PointsIndex" : "PolygonVertexIndex");
    list corners = {0};
    for (size_t i = 0, polygon = 0; i < indices.count; i++) {
        bool is_last = indices.values[i] < 0;
        uint32_t position = index_below(is_last ? -1 - indices.values[i] : indices.values[i],
                                        r->soup.value_counts[POSITION]);
        if (position == ADJ_NONE)
            refuse(l, "a polygon of its mesh %.200s has a vertex index that is out of range",
                   geometry->name);
        polygon_corner *c = append(l, &corners, sizeof *c);
        for (attribute a = 0; a < ATTRIBUTES; a++)
            c->indices[a] =
                a == POSITION ? position : index_in_layer(&layers[a], position, i, polygon);
        if (is_line && corners.count > 1) add_polygon(l, out, c - 1, 2, 0);
        if (!is_last) continue;
        uint32_t material = index_below(
            number_at(materials.values, index_in_layer(&materials, position, i, polygon++)),
            r->materials.count);
        if (!is_line)
            add_polygon(l, out, corners.items, corners.count, material == ADJ_NONE ? 0 : material);
        corners.count = 0;
    }
}

static adj_material *make_material(void *context, uint32_t index) {
    mesh_reading *r = context;
    return convert_fbx_material(
        r->file, index < r->materials.count ? ((fbx_object **)r->materials.items)[index] : NULL,
        r->soup.values[COLOUR] != NULL);
}

/* A cluster's Transform takes the mesh's node to its bone. A vertex with no bone stays with the
 * node. */
static void read_skin(fbx_file *f, const fbx_model *m, const fbx_object *skin_object,
                      size_t position_count) {
    loader *l = f->loader;
    list influences = {0}, bones = {0};
    affine geometric = geometric_transform(m->source);
    span method = string_in(skin_object->record, "SkinningType");
    if (span_is(method, "DualQuaternion") || span_is(method, "Blend"))
        warn(l, "its dual-quaternion skins are blended linearly, so twisted joints look thinner");
    const fbx_object *cluster;
    for (size_t place = 0; (cluster = next_linked(skin_object, &place, "Deformer", "Cluster"));) {
        const fbx_object *joint = first_linked(cluster, "Model", NULL);
        number_list indices = numbers_in(l, cluster->record, "Indexes"),
                    weights = numbers_in(l, cluster->record, "Weights"),
                    bind = numbers_in(l, cluster->record, "Transform");
        if (!joint || !joint->made || bind.count != 16) continue;
        affine to_bone;
        memcpy(to_bone.m, bind.values, sizeof to_bone.m);
        for (size_t i = 0; i < indices.count; i++)
            *(influence *)append(l, &influences, sizeof(influence)) =
                (influence){index_below(indices.values[i], position_count), (uint32_t)bones.count,
                            as_float(number_at(weights, i))};
        *(bone *)append(l, &bones, sizeof(bone)) =
            (bone){((const fbx_model *)joint->made)->node, affine_product(to_bone, geometric)};
    }
    *(bone *)append(l, &bones, sizeof(bone)) = (bone){m->node, geometric};
    skin_node(l, m->holder, position_count, &influences, &bones);
}

static double full_percent(const slider *s, size_t shape) {
    return s->full_percents.count >= s->shape_count
               ? s->full_percents.values[shape]
               : 100.0 * (double)(shape + 1) / (double)s->shape_count;
}

void weigh_blend_shapes(const void *context, double time_s, float *weights) {
    const fbx_model *m = context;
    for (size_t i = 0; i < m->sliders.count; i++) {
        const slider *s = (const slider *)m->sliders.items + i;
        double percent = curve_at(s->now, time_s, s->rest_percent);
        size_t next = 0;
        while (next + 1 < s->shape_count && percent > full_percent(s, next)) next++;
        double from = next ? full_percent(s, next - 1) : 0, range = full_percent(s, next) - from;
        float share = range > 0 ? as_float((percent - from) / range) : 0;
        for (size_t k = 0; k < s->shape_count; k++)
            *weights++ = k == next ? share : k + 1 == next ? 1 - share : 0;
    }
}

static void read_shape(loader *l, const fbx_record *r, blend_shape *out) {
    number_list indices = numbers_in(l, r, "Indexes"), offsets = numbers_in(l, r, "Vertices"),
                normals = numbers_in(l, r, "Normals");
    for (size_t i = 0; i < indices.count; i++) {
        shift *s = append(l, &out->shifts, sizeof *s);
        s->position = index_below(indices.values[i], ADJ_NONE);
        for (size_t k = 0; k < 3; k++) {
            s->offset[k] = as_float(number_at(offsets, 3 * i + k));
            s->normal_offset[k] = as_float(number_at(normals, 3 * i + k));
        }
    }
}

static void read_blend_shapes(fbx_file *f, fbx_model *m, const fbx_object *geometry,
                              size_t position_count) {
    loader *l = f->loader;
    list shapes = {0};
    const fbx_object *deformer, *channel, *shape;
    for (size_t i = 0; (deformer = next_linked(geometry, &i, "Deformer", "BlendShape"));) {
        for (size_t k = 0;
             (channel = next_linked(deformer, &k, "Deformer", "BlendShapeChannel"));) {
            slider s = {
                channel,
                number_of(channel, "DeformPercent",
                          value_at(child_named(channel->record, "DeformPercent"), 0).number),
                .full_percents = numbers_in(l, channel->record, "FullWeights")};
            for (size_t n = 0; (shape = next_linked(channel, &n, "Geometry", "Shape"));
                 s.shape_count++)
                read_shape(l, shape->record, append(l, &shapes, sizeof(blend_shape)));
            if (s.shape_count == 1)
                s.full_percents.count = 0; /* Blender keeps a number for each vertex there */
            if (s.shape_count) *(slider *)append(l, &m->sliders, sizeof s) = s;
        }
    }
    float *rest = allocate_temporary(l, shapes.count, sizeof *rest);
    weigh_blend_shapes(m, 0, rest);
    for (size_t i = 0; i < shapes.count; i++)
        ((blend_shape *)shapes.items)[i].rest_weight = rest[i];
    morph_node(l, m->holder, position_count, &shapes);
}

/* The parts that a geometry was first made into, for other models with the same materials to share.
 */
typedef struct made_mesh {
    list materials;
    const node *holder;
} made_mesh;

static bool share_parts(const made_mesh *made, const list *materials, node *n) {
    if (!made || made->materials.count != materials->count ||
        (materials->count && memcmp(made->materials.items, materials->items,
                                    materials->count * sizeof(fbx_object *)) != 0))
        return false;
    n->parts = made->holder->parts;
    n->part_count = made->holder->part_count;
    return true;
}

void attach_geometry(fbx_file *f, fbx_model *m, fbx_object *geometry) {
    loader *l = f->loader;
    const fbx_object *skin_object = first_linked(geometry, "Deformer", "Skin");
    bool deforms = first_linked(geometry, "Deformer", NULL) != NULL;
    mesh_reading r = {
        f, .soup = {.keeps_sources = deforms, .make_material = make_material, .context = &r}};
    fbx_object *material;
    for (size_t place = 0; (material = next_linked(m->source, &place, "Material", NULL));)
        *(fbx_object **)append(l, &r.materials, sizeof(fbx_object *)) = material;
    if (!is_identity(geometric_transform(m->source))) {
        m->holder = add_node(l, m->node);
        m->holder->name = m->node->name;
        set_matrix(l, m->holder, geometric_transform(m->source).m);
    }
    if (share_parts(geometry->made, &r.materials, m->holder)) return;
    number_list positions =
        numbers_in(l, geometry->record, span_is(geometry->kind, "Line") ? "Points" : "Vertices");
    polygon_list polygons = {.line_material = 0};
    take_positions(l, &r.soup, positions.values, positions.count / 3, skin_object != NULL);
    read_polygons(&r, geometry, &polygons);
    r.soup.material_count = (uint32_t)r.materials.count;
    add_polygons(l, &polygons, &r.soup, m->holder);
    if (first_linked(geometry, "Deformer", "VertexCacheDeformer"))
        warn(l, "its point caches are left out");
    if (deforms) read_blend_shapes(f, m, geometry, positions.count / 3);
    if (skin_object && m->holder->part_count) read_skin(f, m, skin_object, positions.count / 3);
    if (!deforms && !polygons.line_ends.count)
        geometry->made = copy_of(allocate_temporary(l, 1, sizeof(made_mesh)),
                                 &(made_mesh){r.materials, m->holder}, sizeof(made_mesh));
}
