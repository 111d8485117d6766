#include "surface.h"

#include "model/read/image/recipes.h"
#include "model/read/soup/parts.h"

#include <string.h>

/* What a corner's properties come to. A texture lies over the colour. */
typedef struct coat {
    uint8_t colour[4];
    vec2 uv;
    resource *texture;
    const entry *finish;
    bool coloured;
} coat;

typedef struct style {
    resource *texture;
    const entry *finish;
    uint32_t ground; /* under the texture; that of the first triangle serves for all */
    bool translucent;
} style;

typedef struct painter {
    loader *loader;
    const archive *archive;
    resource *object, *recent[4];
    list styles;
    name_table style_numbers;
    soup soup;
    coat only; /* if the vertices need no colours */
} painter;

static resource *group_with(painter *p, uint32_t id) {
    resource **recent = &p->recent[id % COUNT_OF(p->recent)];
    if (id != ADJ_NONE && (!*recent || (*recent)->id != id))
        *recent = find_resource(p->loader, p->object->file, id);
    return id == ADJ_NONE ? NULL : *recent;
}

static const entry *entry_of(const resource *group, resource_kind kind, uint32_t index) {
    return group && group->kind == kind && index < group->entries.count
               ? (const entry *)group->entries.items + index
               : NULL;
}

static void lay_colour(coat *c, const uint8_t colour[4], bool multiplies) {
    unsigned alpha = c->coloured && !multiplies ? colour[3] : 255;
    for (int k = 0; k < 4; k++) {
        unsigned own = multiplies              ? colour[k] * c->colour[k] / 255U
                       : k == 3 && c->coloured ? 255
                                               : colour[k];
        c->colour[k] = (uint8_t)((own * alpha + c->colour[k] * (255 - alpha) + 127) / 255);
    }
    if (c->coloured && !multiplies && alpha == 255) c->texture = NULL;
    c->coloured = true;
}

static void mix_composite(const resource *group, const resource *materials, const entry *shares,
                          uint8_t out[4]) {
    float sum[4] = {0}, total = 0;
    for (uint32_t i = 0; i < group->layer_count; i++) {
        const entry *material = entry_of(materials, COLOURS, group->layers[i]);
        float share = fmaxf(shares->numbers[i], 1e-6f);
        for (int k = 0; k < 4 && material; k++) sum[k] += share * (float)material->colour[k];
        total += material ? share : 0;
    }
    for (int k = 0; k < 4; k++) out[k] = colour_byte(sum[k] / total);
}

static void lay_property(painter *p, uint32_t id, uint32_t index, bool multiplies, bool in_layers,
                         coat *c) {
    const resource *group = group_with(p, id);
    const entry *e = group ? entry_of(group, group->kind, index) : NULL;
    if (!e) {
        if (id != ADJ_NONE && index != ADJ_NONE)
            warn(p->loader, "some colours are left out: their group or index is not in the file");
        return;
    }
    resource *other = group_with(p, group->group);
    uint8_t colour[4];
    memcpy(colour, e->colour, sizeof colour);
    if (group->kind == COMPOSITES) mix_composite(group, other, e, colour);
    if (group->kind == COLOURS || group->kind == COMPOSITES) lay_colour(c, colour, multiplies);
    if (entry_of(other, FINISHES, index)) c->finish = entry_of(other, FINISHES, index);
    if (group->kind == TEXTURE_POINTS && other && other->kind == TEXTURE) {
        c->texture = other;
        glm_vec2_copy((vec2){e->numbers[0], 1 - e->numbers[1]}, c->uv);
    }
    for (uint32_t i = 0; group->kind == LAYERS && !in_layers && i < group->layer_count; i++)
        lay_property(p, group->layers[i], e->indices[i], group->multiplying >> i & 1, true, c);
}

static coat coat_of(painter *p, const facet *f, size_t corner, const uint8_t filament[4]) {
    coat c = {.colour = {196, 196, 196, 255}};
    bool own = f->properties[0] != ADJ_NONE;
    uint32_t index =
        !own ? p->object->property : f->properties[f->properties[corner] != ADJ_NONE ? corner : 0];
    if (filament[3] && !own)
        lay_colour(&c, filament, false);
    else
        lay_property(p, own && f->group != ADJ_NONE ? f->group : p->object->group, index, false,
                     false, &c);
    if (!c.colour[3]) c.colour[3] = 255; /* some writers leave it at zero */
    return c;
}

static uint32_t style_number(painter *p, const coat *c, uint32_t previous) {
    style wanted = {c->texture, c->finish, .translucent = c->colour[3] < 255};
    memcpy(&wanted.ground, c->colour, sizeof wanted.ground);
    const style *last = p->styles.count ? (style *)p->styles.items + previous : NULL;
    if (last && last->texture == wanted.texture && last->finish == wanted.finish &&
        last->translucent == wanted.translucent)
        return previous;
    char key[64];
    snprintf(key, sizeof key, "%p %p %d", (void *)wanted.texture, (const void *)wanted.finish,
             wanted.translucent);
    void **known = named(p->loader, &p->style_numbers, key);
    if (!*known) {
        *known = copy_of(allocate_temporary(p->loader, 1, sizeof(size_t)), &p->styles.count,
                         sizeof(size_t));
        *(style *)append(p->loader, &p->styles, sizeof wanted) = wanted;
    }
    return (uint32_t) * (size_t *)*known;
}

static image *image_of(painter *p, resource *texture) {
    int64_t member =
        texture->image || !texture->path ? NO_MEMBER : find_member(p->archive, texture->path);
    if (member != NO_MEMBER) {
        bytes file = unpack_member(p->loader, p->archive, member);
        texture->image = add_image(p->loader, texture->path);
        texture->image->encoded = (span){file.data, file.size};
    }
    if (!texture->image)
        warn(p->loader, "a texture is left out: %.200s is not in the package",
             texture->path ? texture->path : "its path");
    return texture->image;
}

static adj_material *make_material(void *context, uint32_t index) {
    painter *p = context;
    const style *s = (style *)p->styles.items + index;
    bool per_vertex = p->soup.values[COLOUR] != NULL;
    adj_material *m = add_default_material(p->loader, per_vertex || s->texture);
    for (int k = 0; k < 4 && !per_vertex && !s->texture && p->only.coloured; k++)
        m->base_colour[k] =
            k < 3 ? srgb_to_linear((float)p->only.colour[k] / 255) : (float)p->only.colour[k] / 255;
    if (s->translucent) m->alpha_mode = ADJ_ALPHA_BLEND;
    if (s->finish) m->metallic = s->finish->numbers[0];
    if (s->finish) m->roughness = s->finish->numbers[1];
    image *picture = s->texture ? image_of(p, s->texture) : NULL;
    if (picture)
        use_image(p->loader,
                  mix_images(p->loader, (recipe){OVER_COLOUR, {{picture, 0}}, s->ground}),
                  &m->base_colour_map, s->texture->sampler);
    return m;
}

/* Makes a list for the corners only once they turn out to need it. */
static void *corner_values(painter *p, attribute a, const void *so_far) {
    soup *s = &p->soup;
    if (s->values[a]) return s->values[a];
    allocate_values(p->loader, s, a, 3 * p->object->facets.count);
    s->corners[a] = allocate_temporary(p->loader, s->value_counts[a], sizeof(uint32_t));
    for (uint32_t c = 0; c < s->value_counts[a]; c++) {
        s->corners[a][c] = c;
        memcpy((char *)s->values[a] + c * attribute_bytes(a), so_far, attribute_bytes(a));
    }
    return s->values[a];
}

static void add_facet(painter *p, const facet *f, const uint8_t filament[4]) {
    soup *s = &p->soup;
    size_t t = s->triangle_count++;
    for (size_t k = 0; k < 3; k++) {
        if (f->vertices[k] >= p->object->vertices.count)
            refuse(p->loader, "a triangle of object %u has a vertex index that is out of range",
                   p->object->id);
        s->corners[POSITION][3 * t + k] = f->vertices[k];
        coat c = coat_of(p, f, k, filament);
        if (k == 0) s->materials[t] = style_number(p, &c, t ? s->materials[t - 1] : 0);
        if (c.texture) memset(c.colour, 255, 3);
        if (t + k == 0) p->only = c;
        if (memcmp(c.colour, p->only.colour, 4) != 0)
            memcpy((char *)corner_values(p, COLOUR, p->only.colour) + 4 * (3 * t + k), c.colour, 4);
        if (c.texture) glm_vec2_copy(c.uv, ((vec2 *)corner_values(p, UV, (vec2){0}))[3 * t + k]);
    }
}

static void take_positions(loader *l, const resource *object, soup *s) {
    const double(*vertices)[3] = object->vertices.items;
    choose_soup_origin(l, s, vertices, object->vertices.count < 256 ? object->vertices.count : 256);
    allocate_values(l, s, POSITION, object->vertices.count);
    for (size_t i = 0; i < 3 * object->vertices.count; i++)
        ((float *)s->values[POSITION])[i] = (float)(vertices[i / 3][i % 3] - s->origin[i % 3]);
}

void add_painted_mesh(loader *l, const archive *a, resource *object, printing how, node *n) {
    painter p = {l, a, object, .soup = {.make_material = make_material, .context = &p}};
    soup *s = &p.soup;
    take_positions(l, object, s);
    allocate_triangles(l, s, object->facets.count);
    s->materials = allocate_temporary(l, s->triangle_count, sizeof *s->materials);
    s->triangle_count = 0;
    const volume *volumes = how.notes ? how.notes->volumes.items : NULL;
    for (size_t t = 0, v = 0, count = volumes ? how.notes->volumes.count : 0;
         t < object->facets.count; t++) {
        while (v < count && (volumes[v].first == ADJ_NONE || volumes[v].last < t)) v++;
        const volume *within = v < count && volumes[v].first <= t ? &volumes[v] : &(volume){0};
        const facet *f = (facet *)object->facets.items + t;
        uint32_t extruder = f->extruder        ? f->extruder
                            : within->extruder ? within->extruder
                                               : how.extruder;
        if (!within->unprinted)
            add_facet(&p, f,
                      how.slicer->colours[extruder && extruder <= MAX_FILAMENTS ? extruder : 1]);
    }
    s->material_count = (uint32_t)p.styles.count;
    add_soup(l, s, n);
}
