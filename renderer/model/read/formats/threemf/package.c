#include "package.h"

#include "model/read/shared/text/scan.h"
#include "model/read/shared/xml.h"

#include <stdlib.h>

typedef struct reading {
    loader *loader;
    model_file *file;
    resource *current;
    bool in_mesh;
    name_table paints;
} reading;

static void **place_of(loader *l, model_file *file, uint32_t id) {
    char key[16];
    snprintf(key, sizeof key, "%u", id);
    return named(l, &file->resources, key);
}

resource *find_resource(loader *l, model_file *file, uint32_t id) { return *place_of(l, file, id); }

bool parse_colour(const char *text, uint8_t out[4]) {
    size_t digits = *text == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    if (digits != 6 && digits != 8) return false;
    for (size_t k = 0; k < 4; k++)
        out[k] = 2 * k < digits
                     ? (uint8_t)strtoul((char[]){text[1 + 2 * k], text[2 + 2 * k], 0}, NULL, 16)
                     : 255;
    return true;
}

static size_t numbers_in(const element *e, const char *name, double *out, size_t most) {
    const char *text = attribute_text(e, name, "");
    return scan_numbers(&(line){text, text, text + strlen(text), false}, out, most);
}

static double number_or(const element *e, const char *name, double fallback) {
    numbers_in(e, name, &fallback, 1);
    return fallback;
}

static uint32_t as_index(double x) { return x >= 0 && x < ADJ_NONE ? (uint32_t)x : ADJ_NONE; }
static uint32_t index_in(const element *e, const char *name) {
    return as_index(number_or(e, name, -1));
}

static uint32_t indices_in(const element *e, const char *name, uint32_t out[MAX_LAYERS]) {
    double values[MAX_LAYERS];
    size_t count = numbers_in(e, name, values, MAX_LAYERS);
    for (size_t i = 0; i < count; i++) out[i] = as_index(values[i]);
    return (uint32_t)count;
}

static const char *borrow_attribute(loader *l, const element *e, const char *name) {
    const char *text = attribute_text(e, name, NULL);
    return text ? borrow_text(l, text, strlen(text)) : NULL;
}

static void read_root(reading *r, const element *e) {
    static const struct {
        const char *name;
        double mm;
    } units[] = {{"millimeter", 1}, {"micron", 0.001}, {"centimeter", 10},
                 {"inch", 25.4},    {"foot", 304.8},   {"meter", 1000}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (i && !is_one_of(attribute_text(e, "unit", ""), units[i].name)) continue;
        r->file->unit = units[i].name;
        r->file->unit_mm = units[i].mm;
    }
    const char *required = attribute_text(e, "requiredextensions", "");
    line prefixes = {required, required, required + strlen(required), false};
    for (char prefix[32]; has_more(&prefixes);) {
        span word = next_token(&prefixes);
        snprintf(prefix, sizeof prefix, "%.*s", (int)(word.size % 32), word.data);
        const char *address = attribute_text(e, prefix, prefix);
        if (!strstr(address, "/material/") && !strstr(address, "/production/"))
            warn(r->loader,
                 "it requires the extension %.200s, which is not read, so it may be shown wrongly",
                 address);
    }
}

static adj_wrap wrap_in(const element *e, const char *name) {
    const char *style = attribute_text(e, name, "wrap");
    return is_one_of(style, "mirror")       ? ADJ_WRAP_MIRROR
           : is_one_of(style, "clamp none") ? ADJ_WRAP_CLAMP
                                            : ADJ_WRAP_REPEAT;
}

static void start_resource(reading *r, const element *e) {
    static const char *const names[] = {"object",
                                        "basematerials colorgroup",
                                        "texture2d",
                                        "texture2dgroup",
                                        "compositematerials",
                                        "multiproperties",
                                        "pbmetallicdisplayproperties pbspeculardisplayproperties"};
    static const char *const references[] = {"pid", "displaypropertiesid", "", "texid", "matid", "",
                                             ""};
    resource_kind kind = OBJECT;
    while (kind <= FINISHES && !is_one_of(e->name, names[kind])) kind++;
    resource *made = r->current =
        kind <= FINISHES ? allocate_temporary(r->loader, 1, sizeof *made) : NULL;
    if (!made) return;
    *made = (resource){
        kind,
        index_in(e, "id"),
        r->file,
        .group = index_in(e, references[kind]),
        .property = index_in(e, "pindex"),
        .name = kind == OBJECT && *attribute_text(e, "name", "")
                    ? keep_name(r->loader, attribute_text(e, "name", ""))
                    : NULL,
        .path = borrow_attribute(r->loader, e, "path"),
        .is_decal = is_one_of(attribute_text(e, "tilestyleu", ""), "none") ||
                    is_one_of(attribute_text(e, "tilestylev", ""), "none"),
        .is_material = is_named(e, "basematerials"),
        .sampler = {.wrap_u = wrap_in(e, "tilestyleu"), .wrap_v = wrap_in(e, "tilestylev")}};
    if (is_one_of(attribute_text(e, "filter", ""), "nearest"))
        made->sampler.magnify = ADJ_FILTER_NEAREST;
    made->layer_count = indices_in(e, kind == LAYERS ? "pids" : "matindices", made->layers);
    const char *methods = attribute_text(e, "blendmethods", "");
    line words = {methods, methods, methods + strlen(methods), false};
    for (uint32_t i = 1; i < MAX_LAYERS; i++)
        made->multiplying |= (uint32_t)token_is(next_token(&words), "multiply") << i;
    if (made->id != ADJ_NONE) *place_of(r->loader, r->file, made->id) = made;
}

static void read_entry(reading *r, const element *e) {
    entry *added = append(r->loader, &r->current->entries, sizeof *added);
    double values[MAX_LAYERS] = {0};
    if (!parse_colour(attribute_text(e, "color", attribute_text(e, "displaycolor", "")),
                      added->colour))
        parse_colour("#c4c4c4", added->colour);
    indices_in(e, "pindices", added->indices);
    numbers_in(e, "values", values, MAX_LAYERS);
    numbers_in(e, r->current->kind == FINISHES ? "metallicness" : "u", values, 1);
    if (r->current->kind == FINISHES)
        values[1] = number_or(e, "roughness", 1 - number_or(e, "glossiness", 0));
    numbers_in(e, "v", values + 1, 1);
    for (size_t i = 0; i < MAX_LAYERS; i++) added->numbers[i] = (float)values[i];
}

/* The file's matrices take row vectors, so their rows are our columns. */
static void read_component(reading *r, const element *e, list *to) {
    double m[12] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    size_t count = numbers_in(e, "transform", m, 12);
    if (count % 12) refuse(r->loader, "a transform has %zu numbers, and not 12", count);
    component c = {borrow_attribute(r->loader, e, "path"), index_in(e, "objectid"), {[15] = 1}};
    for (size_t i = 0; i < 12; i++) c.matrix[i / 3 * 4 + i % 3] = m[i];
    *(component *)append(r->loader, to, sizeof c) = c;
}

static void read_vertex(reading *r, const element *e) {
    double *v = append(r->loader, &r->current->vertices, 3 * sizeof *v);
    if (!numbers_in(e, "x", v, 1) || !numbers_in(e, "y", v + 1, 1) || !numbers_in(e, "z", v + 2, 1))
        refuse(r->loader, "vertex %zu of object %u: expected numbers x, y and z",
               r->current->vertices.count - 1, r->current->id);
}

static void read_facet(reading *r, const element *e) {
    facet *f = append(r->loader, &r->current->facets, sizeof *f);
    *f = (facet){{index_in(e, "v1"), index_in(e, "v2"), index_in(e, "v3")},
                 ADJ_NONE,
                 {ADJ_NONE, ADJ_NONE, ADJ_NONE},
                 NULL};
    if (!e->attributes[0] || !e->attributes[2] || !e->attributes[4] || !e->attributes[6]) return;
    f->group = index_in(e, "pid");
    memcpy(f->properties, (uint32_t[]){index_in(e, "p1"), index_in(e, "p2"), index_in(e, "p3")},
           sizeof f->properties);
    const char *code = attribute_text(e, "paint_color", attribute_text(e, "mmu_segmentation", ""));
    if (!*code) return;
    void **known = named(r->loader, &r->paints, code); /* most triangles share a few */
    if (!*known) *known = borrow_text(r->loader, code, strlen(code));
    f->paint = *known;
}

static void visit(void *context, const element *e) {
    reading *r = context;
    if (is_named(e, "mesh") || is_named(e, "displacementmesh"))
        r->in_mesh = e->attributes && r->current;
    if (!e->attributes) return;
    if (r->in_mesh) {
        if (is_named(e, "triangle"))
            read_facet(r, e);
        else if (is_named(e, "vertex"))
            read_vertex(r, e);
        else if (is_named(e, "beamlattice"))
            warn(r->loader, "its beam lattices are left out");
    } else if (!*e->parent) {
        read_root(r, e);
    } else if (!strcmp(e->parent, "resources")) {
        start_resource(r, e);
    } else if (is_named(e, "item")) {
        read_component(r, e, &r->file->items);
    } else if (r->current && is_named(e, "component")) {
        read_component(r, e, &r->current->components);
    } else if (r->current &&
               is_one_of(e->name, "base color tex2coord composite multi pbmetallic pbspecular")) {
        read_entry(r, e);
    }
}

model_file *read_model_file(loader *l, const archive *a, name_table *files, const char *path) {
    if (*named(l, files, path)) return *named(l, files, path);
    int64_t member = find_member(a, path);
    if (member == NO_MEMBER) refuse(l, "its package has no part %.200s", path);
    char key[32]; /* one member has many spellings */
    snprintf(key, sizeof key, "\n%lld", (long long)member);
    reading r = {l, *named(l, files, key), .current = NULL};
    if (!r.file) {
        *named(l, files, key) = r.file = allocate_temporary(l, 1, sizeof *r.file);
        read_xml(l, a, member, visit, &r, l->progress + (0.5f - l->progress) / 2);
    }
    return *named(l, files, path) = r.file;
}
