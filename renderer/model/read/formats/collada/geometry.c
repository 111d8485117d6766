#include "geometry.h"

#include "effects.h"
#include "model/read/shared/soup/parts.h"
#include "model/read/shared/soup/polygons.h"
#include "sources.h"

#include <string.h>

typedef struct mesh_reading {
    collada_file *file;
    uint32_t number;         /* among the file's, from 1 */
    list values[ATTRIBUTES]; /* doubles for positions, and a soup's own kind for the rest */
    list materials;          /* pointers to elements */
    polygon_list polygons;
    list corners, float_positions; /* for the polygon in hand, and for any that has holes */
} mesh_reading;

/* How a <triangles> or the like finds the values of its corners. */
typedef struct primitive {
    const xml *element;
    size_t stride, offsets[ATTRIBUTES], counts[ATTRIBUTES];
    uint32_t first_values[ATTRIBUTES], material;
} primitive;

static uint32_t take_values(mesh_reading *r, attribute a, source *s) {
    uint32_t mesh = r->number * ATTRIBUTES + a;
    if (s->mesh == mesh) return s->first_value;
    s->mesh = mesh;
    s->first_value = (uint32_t)r->values[a].count;
    for (size_t i = 0; i < s->count; i++) {
        void *to = append(r->file->loader, &r->values[a],
                          a == POSITION ? sizeof(double[3]) : attribute_bytes(a));
        for (size_t k = 0; k < (a == UV ? 2 : 3); k++) {
            double value = value_in(s, i, k);
            if (a == POSITION)
                ((double *)to)[k] = value;
            else if (a == COLOUR)
                ((uint8_t *)to)[k] = colour_byte(255 * value);
            else
                ((float *)to)[k] = as_float(a == UV && k ? 1 - value : value);
        }
        if (a == COLOUR) ((uint8_t *)to)[3] = 255;
    }
    return s->first_value;
}

/* MakeHuman names no symbol, and means the only one. */
static const xml *binding_of(const collada_file *f, const xml *instance, const xml *element) {
    if (!*attribute_of(element, "material")) return descendant_of(instance, "instance_material");
    return descendant_with(f, instance, "symbol", attribute_of(element, "material"));
}

/* Without a binding, the symbol is often the material's id. */
static xml *material_of(collada_file *f, const xml *binding, const xml *element) {
    return look_up(f, "material",
                   binding ? attribute_of(binding, "target") : attribute_of(element, "material"));
}

static const xml *uv_input(collada_file *f, const xml *element, const xml *binding,
                           const xml *texture) {
    const char *set = attribute_of(
        descendant_with(f, binding, "semantic", attribute_of(texture, "texcoord")), "input_set");
    EACH_CHILD (input, element, "input")
        if (*set && is_one_of(attribute_of(input, "semantic"), "TEXCOORD") &&
            !strcmp(attribute_of(input, "set"), set))
            return input;
    return input_for(element, "TEXCOORD");
}

/* Beside a texture, vertex colours are a game's masks, and are not to be seen. */
static primitive start_primitive(mesh_reading *r, const xml *element, const xml *instance) {
    static const char *const semantics[ATTRIBUTES] = {"POSITION", "NORMAL", "TEXCOORD", "COLOR"};
    collada_file *f = r->file;
    const xml *binding = binding_of(f, instance, element),
              *vertices = child_of(element->parent, "vertices");
    xml *material = material_of(f, binding, element);
    const xml *texture = colour_texture_in(f, material);
    primitive p = {element, indices_a_corner(element), .material = 0};
    while (p.material < r->materials.count && ((xml **)r->materials.items)[p.material] != material)
        p.material++;
    spend(f->loader, p.material, 1);
    if (p.material == r->materials.count)
        *(xml **)append(f->loader, &r->materials, sizeof(xml *)) = material;
    for (attribute a = 0; a < (texture ? COLOUR : ATTRIBUTES); a++) {
        const xml *own =
            a == UV ? uv_input(f, element, binding, texture) : input_for(element, semantics[a]);
        source *s = source_of_input(f, own ? own : input_for(vertices, semantics[a]));
        p.offsets[a] = offset_of(own ? own : input_for(element, "VERTEX"));
        p.counts[a] = s->count;
        p.first_values[a] = take_values(r, a, s);
    }
    return p;
}

static void read_corners(const mesh_reading *r, const primitive *p, const xml *indices_element,
                         list *out) {
    number_list indices = numbers_of(r->file, indices_element);
    for (size_t i = 0; i + p->stride <= indices.count; i += p->stride) {
        polygon_corner *c = append(r->file->loader, out, sizeof *c);
        for (attribute a = 0; a < ATTRIBUTES; a++) {
            uint32_t index = index_below(indices.values[i + p->offsets[a]], p->counts[a]);
            c->indices[a] = index == ADJ_NONE ? ADJ_NONE : p->first_values[a] + index;
        }
        if (c->indices[POSITION] == ADJ_NONE)
            refuse(r->file->loader, "its mesh %.200s has a vertex index that is out of range",
                   attribute_of(p->element->parent->parent, "id"));
    }
}

static void add_holed_polygon(mesh_reading *r, const primitive *p, const xml *element) {
    loader *l = r->file->loader;
    list outline = {0}, holes = {0};
    read_corners(r, p, child_of(element, "p"), &outline);
    EACH_CHILD (hole, element, "h") read_corners(r, p, hole, append(l, &holes, sizeof(list)));
    const double(*positions)[3] = r->values[POSITION].items;
    for (size_t i = r->float_positions.count; i < r->values[POSITION].count; i++) {
        float *to = append(l, &r->float_positions, sizeof(vec3));
        for (int k = 0; k < 3; k++) to[k] = as_float(positions[i][k] - positions[0][k]);
    }
    join_holes(l, r->float_positions.items, &outline, holes.items, holes.count);
    add_polygon(l, &r->polygons, outline.items, outline.count, p->material);
}

/* The corners of one <p> are a polygon, a strip, or several polygons in a row. */
static void add_corners(mesh_reading *r, const primitive *p, const polygon_corner *c,
                        size_t count) {
    loader *l = r->file->loader;
    const char *kind = p->element->name;
    if (is_one_of(kind, "polygons")) add_polygon(l, &r->polygons, c, count, p->material);
    if (is_element(p->element, "linestrips"))
        for (size_t i = 1; i < count; i++) add_polygon(l, &r->polygons, c + i - 1, 2, p->material);
    if (is_one_of(kind, "tristrips trifans")) {
        bool is_fan = is_element(p->element, "trifans");
        for (size_t i = 2; i < count; i++) {
            size_t first = is_fan ? 0 : i - 2 + i % 2, second = is_fan ? i - 1 : i - 1 - i % 2;
            add_polygon(l, &r->polygons, (polygon_corner[]){c[first], c[second], c[i]}, 3,
                        p->material);
        }
    }
    if (!is_one_of(kind, "triangles lines polylist")) return;
    number_list sizes = numbers_of(r->file, child_of(p->element, "vcount"));
    size_t usual_size = is_element(p->element, "lines") ? 2 : 3;
    for (size_t i = 0, used = 0; sizes.count ? i < sizes.count : used + usual_size <= count; i++) {
        size_t size = sizes.count ? index_below(sizes.values[i], count - used + 1) : usual_size;
        if (size == ADJ_NONE)
            refuse(l, "its mesh %.200s has fewer indices than its polygons need",
                   attribute_of(p->element->parent->parent, "id"));
        add_polygon(l, &r->polygons, c + used, size, p->material);
        used += size;
    }
}

static void read_geometry(mesh_reading *r, const xml *geometry, const xml *instance) {
    const xml *mesh = child_of(geometry, "mesh");
    if (!geometry)
        warn(r->file->loader, "a mesh is left out: %.200s is not in this file",
             attribute_of(instance, "url"));
    if (geometry && !mesh)
        warn(r->file->loader,
             "its splines and other curved geometry are left out; convert them to polygons");
    for (const xml *e = mesh ? mesh->first_child : NULL; e; e = e->next) {
        if (!is_one_of(e->name, "triangles polylist polygons tristrips trifans lines linestrips"))
            continue;
        primitive p = start_primitive(r, e, instance);
        EACH_CHILD (indices, e, "p") {
            r->corners.count = 0;
            read_corners(r, &p, indices, &r->corners);
            if (r->corners.count) add_corners(r, &p, r->corners.items, r->corners.count);
        }
        EACH_CHILD (holed, e, "ph") add_holed_polygon(r, &p, holed);
    }
}

static adj_material *make_material(void *context, uint32_t index) {
    mesh_reading *r = context;
    xml *material = index < r->materials.count ? ((xml **)r->materials.items)[index] : NULL;
    return convert_collada_material(
        r->file, material, r->values[COLOUR].count && !colour_texture_in(r->file, material));
}

static void finish_mesh(mesh_reading *r, node *n, bool deforms) {
    soup s = {.keeps_sources = deforms,
              .material_count = (uint32_t)r->materials.count,
              .make_material = make_material,
              .context = r};
    take_positions(r->file->loader, &s, r->values[POSITION].items, r->values[POSITION].count,
                   deforms);
    for (attribute a = NORMAL; a < ATTRIBUTES; a++) {
        allocate_values(r->file->loader, &s, a, r->values[a].count);
        copy_of(s.values[a], r->values[a].items, r->values[a].count * attribute_bytes(a));
    }
    add_polygons(r->file->loader, &r->polygons, &s, n);
}

size_t attach_deformable(collada_file *f, const xml *geometry, const xml *instance, node *n) {
    mesh_reading r = {f, .number = ++f->mesh_count};
    read_geometry(&r, geometry, instance);
    finish_mesh(&r, n, true);
    return r.values[POSITION].count;
}

/* Every URL, symbol and target in its instances. */
static const char *describe_instances(loader *l, const xml *owner) {
    static const char *const attributes[] = {"url", "symbol", "target", "input_set"};
    list text = {0};
    EACH_CHILD (instance, owner, "instance_geometry")
        for (const xml *e = instance; e; e = next_below(e, instance))
            for (size_t i = 0; i < COUNT_OF(attributes); i++)
                for (const char *c = attribute_of(e, attributes[i]); *c; c++)
                    *(char *)append(l, &text, 1) = *c;
    *(char *)append(l, &text, 1) = 0;
    return text.items;
}

typedef struct made_mesh {
    const node *surface, *lines;
} made_mesh;

static void share_parts(const node *from, node *to) {
    to->parts = from->parts;
    to->part_count = from->part_count;
}

void attach_geometries(collada_file *f, const xml *owner, node *n) {
    loader *l = f->loader;
    if (!child_of(owner, "instance_geometry")) return;
    const char *key = describe_instances(l, owner);
    made_mesh *made = find_named(&f->meshes, key);
    if (made) {
        share_parts(made->surface, n);
        if (made->lines) share_parts(made->lines, add_node(l, n));
        return;
    }
    mesh_reading r = {f, .number = ++f->mesh_count};
    node **next_node = l->next_node;
    EACH_CHILD (instance, owner, "instance_geometry")
        read_geometry(&r, look_up(f, "geometry", attribute_of(instance, "url")), instance);
    finish_mesh(&r, n, false);
    made = allocate_temporary(l, 1, sizeof *made);
    *made = (made_mesh){n, *next_node};
    *named(l, &f->meshes, key) = made;
}
