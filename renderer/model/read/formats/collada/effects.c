#include "effects.h"

#include "model/read/shared/companions.h"
#include "model/read/shared/loose_material.h"

#include <ctype.h>
#include <string.h>

typedef struct effect {
    collada_file *file;
    const xml *element, *shader; /* the last is <phong> or the like */
} effect;

typedef struct made_material {
    loose_material loose;
    bool is_unlit;
} made_material;

static effect effect_of(collada_file *f, const xml *material) {
    effect e = {f, look_up(f, "effect", attribute_of(child_of(material, "instance_effect"), "url")),
                NULL};
    const xml *technique = child_of(child_of(e.element, "profile_COMMON"), "technique");
    for (const xml *c = technique ? technique->first_child : NULL; c && !e.shader; c = c->next)
        if (is_one_of(c->name, "constant lambert phong blinn")) e.shader = c;
    return e;
}

/* The <color> or <float> of a property, which may be in a parameter that it refers to. */
static const xml *value_of(const effect *e, const char *property) {
    const xml *holder = child_of(e->shader, property), *reference = child_of(holder, "param");
    if (reference)
        holder = descendant_with(e->file, e->element, "sid", attribute_of(reference, "ref"));
    for (const xml *c = holder ? holder->first_child : NULL; c; c = c->next)
        if (is_one_of(c->name, "color float float3 float4")) return c;
    return NULL;
}

static void read_colour(const effect *e, const char *property, size_t count, float *out) {
    number_list numbers = numbers_of(e->file, value_of(e, property));
    for (size_t k = 0; k < count && k < numbers.count; k++)
        out[k] = fmaxf(as_float(numbers.values[k]), 0);
}

static span decode_hex(loader *l, const char *text) {
    char *data = allocate_temporary(l, strlen(text) / 2 + 1, 1);
    size_t digits = 0;
    for (; *text; text++) {
        if (!isxdigit((unsigned char)*text)) continue;
        data[digits / 2] = (char)((unsigned char)data[digits / 2] << 4 |
                                  (*text <= '9' ? *text - '0' : (*text | ' ') - 'a' + 10));
        digits++;
    }
    return (span){data, digits / 2};
}

static image *read_image(collada_file *f, xml *e) {
    if (e->made) return e->made;
    const xml *origin = child_of(e, "init_from"),
              *hex = origin ? child_of(origin, "hex") : child_of(e, "data");
    if (hex) {
        image *picture = e->made = add_image(f->loader, attribute_of(e, "id"));
        picture->encoded = decode_hex(f->loader, hex->text);
        return picture;
    }
    const char *url = text_of(child_of(origin, "ref") ? child_of(origin, "ref") : origin);
    if (!strncmp(url, "file://", 7)) url += 7;
    char *path = allocate_temporary(f->loader, strlen(url) + 1, 1);
    decode_percents(url, path);
    if (*path) return e->made = find_texture(f->loader, path);
    warn(f->loader, "a texture is left out: the image %.200s names no file", attribute_of(e, "id"));
    return NULL;
}

/* A texture leads to its image by a sampler and a surface, in version 1.5 by a sampler, or
 * straight. */
static image *image_of(const effect *e, const xml *sampler, const char *name) {
    const xml *surface =
        descendant_with(e->file, e->element, "sid", text_of(child_of(sampler, "source")));
    const char *ids[] = {text_of(descendant_of(surface, "init_from")),
                         attribute_of(child_of(sampler, "instance_image"), "url"),
                         text_of(child_of(sampler, "source")), name};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        xml *found = look_up(e->file, "image", ids[i]);
        if (found) return read_image(e->file, found);
    }
    warn(e->file->loader, "a texture is left out: %.200s names no image", name);
    return NULL;
}

static adj_wrap wrap_of(const xml *sampler, const char *name) {
    const char *mode = text_of(child_of(sampler, name));
    return is_one_of(mode, "CLAMP BORDER") ? ADJ_WRAP_CLAMP
           : is_one_of(mode, "MIRROR")     ? ADJ_WRAP_MIRROR
                                           : ADJ_WRAP_REPEAT;
}

/* Tiling is an extra, under the names that Maya gives it. */
static loose_map map_of(const effect *e, const xml *holder) {
    loose_map map = {.is_moved = false};
    const xml *texture = child_of(holder, "texture");
    if (!texture) return map;
    const char *name = attribute_of(texture, "texture");
    const xml *sampler = child_of(descendant_with(e->file, e->element, "sid", name), "sampler2D");
    map.picture.image = image_of(e, sampler, name);
    map.wrap_u = wrap_of(sampler, "wrap_s");
    map.wrap_v = wrap_of(sampler, "wrap_t");
    static const char *const extras[] = {"repeatU", "repeatV", "offsetU", "offsetV", "rotateUV"};
    double numbers[COUNT_OF(extras)];
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        numbers[i] = number_in(e->file, descendant_of(texture, extras[i]), i < 2);
    place_map(&map, numbers, fmod(numbers[4], 360) / 360, numbers + 2);
    return map;
}

/* The mode says whether alpha or brightness counts, and whether one or zero of it is opaque. */
static void read_opacity(const effect *e, loose_material *out) {
    const xml *transparent = child_of(e->shader, "transparent");
    const char *mode = attribute_of(transparent, "opaque");
    bool by_brightness = is_one_of(mode, "RGB_ZERO RGB_ONE"),
         is_inverted = is_one_of(mode, "RGB_ZERO A_ZERO");
    float colour[4] = {1, 1, 1, 1}, factor = 1;
    read_colour(e, "transparent", 4, colour);
    read_colour(e, "transparency", 1, &factor);
    float level = factor * (by_brightness ? 0.212671f * colour[0] + 0.715160f * colour[1] +
                                                0.072169f * colour[2]
                                          : colour[3]);
    out->opacity = is_inverted ? 1 - level : level;
    out->opacity_map = map_of(e, transparent);
    if (!out->opacity_map.picture.image) return;
    /* Programs put the colour's own picture there in any mode, and mean its alpha. */
    bool is_colour_map = out->opacity_map.picture.image == out->colour_map.picture.image;
    out->opacity_map.picture.channel = (char)(is_colour_map ? 'm' : by_brightness ? 'l' : 0);
    out->has_clarity_map = is_inverted && !is_colour_map;
    if (is_inverted) out->opacity = 1;
}

static void read_effect(const effect *e, made_material *made) {
    loose_material *out = &made->loose;
    float shininess = 0;
    made->is_unlit = is_element(e->shader, "constant");
    const char *colour = made->is_unlit ? "emission" : "diffuse";
    *out = (loose_material){.bump_scale = 1, .colour_map = map_of(e, child_of(e->shader, colour))};
    glm_vec3_fill(out->colour, 0.6f);
    if (made->is_unlit)
        read_colour(e, "transparent", 3, out->colour); /* SketchUp's lines have no other */
    read_colour(e, colour, 3, out->colour);
    read_colour(e, "shininess", 1, &shininess);
    out->roughness = roughness_of_shininess(shininess);
    read_opacity(e, out);
    if (made->is_unlit) return;
    read_colour(e, "emission", 3, out->emission);
    out->emission_map = map_of(e, child_of(e->shader, "emission"));
    out->bump_map = map_of(e, descendant_of(e->element, "bump"));
}

const xml *colour_texture_in(collada_file *f, const xml *material) {
    return child_of(child_of(effect_of(f, material).shader, "diffuse"), "texture");
}

adj_material *convert_collada_material(collada_file *f, xml *material, bool has_vertex_colours) {
    if (!material) return add_default_material(f->loader, has_vertex_colours);
    if (material->made) {
        f->loader->scene->facts.material_count--; /* each mesh has a copy, but the file has one */
    } else {
        effect e = effect_of(f, material);
        if (e.element && !e.shader) warn(f->loader, "its shader programs are left out");
        read_effect(&e, material->made = allocate_temporary(f->loader, 1, sizeof(made_material)));
    }
    made_material made = *(const made_material *)material->made;
    made.loose.has_vertex_colours = has_vertex_colours;
    adj_material *out = add_loose_material(f->loader, &made.loose);
    const char *name = attribute_of(material, "name");
    out->unlit = made.is_unlit;
    return name_material(f->loader, out, *name ? name : attribute_of(material, "id"));
}
