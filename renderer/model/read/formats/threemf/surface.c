#include "surface.h"

#include "model/read/shared/image/layers.h"
#include "model/read/shared/image/recipes.h"
#include "model/read/shared/soup/parts.h"
#include "subdivision.h"

#include <string.h>

/* Each way of stacking textures is a picture of its own, so there are only so many. */
enum { MOST_STYLES_BY_GROUND = 32 };

/* What the triangles of one material share. It has no padding, so that two can be compared whole.
 */
typedef struct style {
    resource *textures[2]; /* the lower one first */
    const entry *finish;
    blending blendings[2];
    uint8_t ground[4]; /* under the textures */
    uint32_t translucent;
} style;

/* What a corner's properties come to. With a texture, its colour only tints that. */
typedef struct coat {
    style style;
    uint8_t colour[4];
    vec2 uv;
    bool coloured;
} coat;

typedef struct painter {
    loader *loader;
    const archive *archive;
    resource *object, *recent[4];
    list styles;
    name_table style_numbers;
    soup soup;
    coat only;                /* if the vertices need no colours */
    const char **brush_codes; /* for each triangle, once any is painted in part */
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

/* Only the lowest layer's alpha makes it see-through, and only if that is a material. */
static void lay_colour(coat *c, const uint8_t colour[4], blending how, bool is_material) {
    if (how == COVERS && is_material) c->colour[3] = colour[3];
    if (how == COVERS || (how == MIXES_BY_ALPHA && colour[3] == 255)) {
        c->style.textures[0] = c->style.textures[1] = NULL;
        memcpy(c->colour, colour, 3);
    } else {
        blend_layer(how, colour, c->colour);
    }
    c->coloured = true;
}

static void lay_texture(painter *p, coat *c, resource *texture, const entry *point, blending how) {
    style *s = &c->style;
    const vec2 uv = {point->numbers[0], 1 - point->numbers[1]};
    bool stacks =
        s->textures[0] && !s->textures[1] && glm_vec2_distance((float *)uv, c->uv) < 1e-5f;
    if (s->textures[0] && !stacks)
        warn(p->loader, "some lower textures are left out: only two are stacked, and only with the "
                        "same coordinates");
    if (!s->textures[0] && (how != COVERS || texture->is_decal)) memcpy(s->ground, c->colour, 3);
    if (!s->textures[0]) memset(c->colour, 255, 3);
    s->textures[1] = NULL;
    s->textures[stacks] = texture;
    s->blendings[stacks] = how;
    memcpy(c->uv, uv, sizeof uv);
}

static void mix_composite(const resource *group, const resource *materials, const entry *shares,
                          uint8_t out[4]) {
    float sum[4] = {0}, total = 0;
    for (uint32_t i = 0; i < group->layer_count; i++) {
        const entry *material = entry_of(materials, COLOURS, group->layers[i]);
        float share = fmaxf(shares->numbers[i], 1e-6f);
        if (material)
            for (int k = 0; k < 4; k++) sum[k] += share * (float)material->colour[k];
        total += material ? share : 0;
    }
    for (int k = 0; k < 4; k++) out[k] = colour_byte(sum[k] / total);
}

static void lay_property(painter *p, uint32_t id, uint32_t index, blending how, bool in_layers,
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
    if (group->kind == COLOURS || group->kind == COMPOSITES)
        lay_colour(c, colour, how, group->is_material || group->kind == COMPOSITES);
    if (entry_of(other, FINISHES, index)) c->style.finish = entry_of(other, FINISHES, index);
    if (group->kind == TEXTURE_POINTS && other && other->kind == TEXTURE)
        lay_texture(p, c, other, e, how);
    if (group->kind != LAYERS || in_layers) return;
    for (uint32_t i = 0; i < group->layer_count; i++)
        lay_property(p, group->layers[i], e->indices[i],
                     !i                            ? COVERS
                     : group->multiplying >> i & 1 ? MULTIPLIES
                                                   : MIXES_BY_ALPHA,
                     true, c);
}

static coat coat_of(painter *p, const facet *f, size_t corner, const uint8_t filament[4]) {
    coat c = {.colour = {196, 196, 196, 255}};
    bool own = f->properties[0] != ADJ_NONE;
    uint32_t index =
        !own ? p->object->property : f->properties[f->properties[corner] != ADJ_NONE ? corner : 0];
    if (filament[3] && !own)
        lay_colour(&c, filament, COVERS, true);
    else
        lay_property(p, own && f->group != ADJ_NONE ? f->group : p->object->group, index, COVERS,
                     false, &c);
    if (!c.colour[3]) c.colour[3] = 255; /* some writers leave it at zero */
    c.style.translucent = c.colour[3] < 255;
    return c;
}

static uint32_t style_number(painter *p, style wanted, uint32_t previous) {
    const style *last = p->styles.count ? (style *)p->styles.items + previous : NULL;
    if (last && p->styles.count > MOST_STYLES_BY_GROUND && wanted.textures[0])
        memcpy(wanted.ground, last->ground, sizeof wanted.ground);
    if (last && !memcmp(last, &wanted, sizeof wanted)) return previous;
    char key[2 * sizeof wanted + 1];
    for (size_t i = 0; i < sizeof wanted; i++)
        snprintf(key + 2 * i, 3, "%02x", ((const uint8_t *)&wanted)[i]);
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

static void attach_textures(painter *p, const style *s, adj_map *map) {
    recipe layers = {IN_LAYERS, .number = s->ground[0] | (uint32_t)s->ground[1] << 8 |
                                          (uint32_t)s->ground[2] << 16};
    for (int i = 0; i < 2 && s->textures[i]; i++)
        layers.ingredients[i] =
            (ingredient){image_of(p, s->textures[i]), .blending = s->blendings[i],
                         .is_decal = s->textures[i]->is_decal};
    if (!layers.ingredients[0].image && !layers.ingredients[1].image) return;
    adj_texture_desc sampler = s->textures[0]->sampler;
    if (has_margin(&layers)) {
        sampler.wrap_u = sampler.wrap_v = ADJ_WRAP_CLAMP;
        memcpy(map->transform, (float[2][3]){{0.5f, 0, 0.25f}, {0, 0.5f, 0.25f}},
               sizeof map->transform);
    }
    use_image(p->loader, mix_images(p->loader, layers), map, sampler);
}

static adj_material *make_material(void *context, uint32_t index) {
    painter *p = context;
    const style *s = (style *)p->styles.items + index;
    bool per_vertex = p->soup.values[COLOUR] != NULL;
    adj_material *m = add_default_material(p->loader, per_vertex);
    if (!per_vertex && (p->only.coloured || s->textures[0]))
        for (int k = 0; k < 4; k++)
            m->base_colour[k] = k < 3 ? srgb_to_linear((float)p->only.colour[k] / 255)
                                      : (float)p->only.colour[k] / 255;
    if (s->translucent) m->alpha_mode = ADJ_ALPHA_BLEND;
    if (s->finish) m->metallic = s->finish->numbers[0];
    if (s->finish) m->roughness = s->finish->numbers[1];
    attach_textures(p, s, &m->base_colour_map);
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
        if (k == 0) s->materials[t] = style_number(p, c.style, t ? s->materials[t - 1] : 0);
        if (t + k == 0) p->only = c;
        if (memcmp(c.colour, p->only.colour, 4) != 0)
            memcpy((char *)corner_values(p, COLOUR, p->only.colour) + 4 * (3 * t + k), c.colour, 4);
        if (c.style.textures[0])
            glm_vec2_copy(c.uv, ((vec2 *)corner_values(p, UV, (vec2){0}))[3 * t + k]);
    }
    if (!f->paint || plain_extruder(f->paint)) return;
    if (!p->brush_codes)
        p->brush_codes =
            allocate_temporary(p->loader, p->object->facets.count, sizeof *p->brush_codes);
    p->brush_codes[t] = f->paint;
    corner_values(p, COLOUR, p->only.colour);
}

void add_painted_mesh(loader *l, const archive *a, resource *object, printing how, node *n) {
    painter p = {l, a, object, .soup = {.make_material = make_material, .context = &p}};
    soup *s = &p.soup;
    take_positions(l, s, object->vertices.items, object->vertices.count, false);
    allocate_triangles(l, s, object->facets.count);
    s->materials = allocate_temporary(l, s->triangle_count, sizeof *s->materials);
    s->triangle_count = 0;
    const volume *volumes = how.notes ? how.notes->volumes.items : NULL;
    for (size_t t = 0, v = 0, count = volumes ? how.notes->volumes.count : 0;
         t < object->facets.count; t++) {
        while (v < count && (volumes[v].first == ADJ_NONE || volumes[v].last < t)) v++;
        const volume *within = v < count && volumes[v].first <= t ? &volumes[v] : &(volume){0};
        const facet *f = (facet *)object->facets.items + t;
        uint32_t extruder = plain_extruder(f->paint);
        if (!extruder) extruder = within->extruder ? within->extruder : how.extruder;
        if (!within->unprinted)
            add_facet(&p, f,
                      how.slicer->colours[extruder && extruder <= MAX_FILAMENTS ? extruder : 1]);
    }
    s->material_count = (uint32_t)p.styles.count;
    size_t in_file = s->triangle_count;
    subdivide(l, s, (brushwork){p.brush_codes, how.slicer->colours});
    add_soup(l, s, n);
    if (n->part_count) n->parts->added_triangles = (uint32_t)(s->triangle_count - in_file);
}
